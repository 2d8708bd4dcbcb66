"""The genetic algorithm: found a population, then select, cross, improve and keep."""

import math
from collections import deque
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from drt_core.model.matrices import Ints
from drt_core.routing.problem import Problem
from drt_core.routing.solution import Score, Solution
from drt_core.routing.solvers.compiled_segments import Model, compile_model, kinds_of_car
from drt_core.routing.solvers.genome import CAR, NOBODY, decode, encode, in_order
from drt_core.routing.solvers.hybrid.archive import Archive
from drt_core.routing.solvers.hybrid.child_fleets import Fleets
from drt_core.routing.solvers.hybrid.draft import new_draft
from drt_core.routing.solvers.hybrid.guide import make_guide, mark_hopeless, twins_of
from drt_core.routing.solvers.hybrid.improve import Child, Schedule, improve
from drt_core.routing.solvers.hybrid.population import (
    Individual,
    crossover,
    pick_parents,
    survivors,
)
from drt_core.routing.solvers.hybrid.tidy import leaves_ties, tidied
from drt_core.routing.solvers.hybrid.tuning import Annealing, GeneticParameters
from drt_core.routing.solvers.search import Outcome, Search, start_tracking

_STEPS_PER_ITERATION = 250
_BROOD = 2  # children under way, while one more waits; fixed, so that cores never change a plan
_TUNING = GeneticParameters()


class _Task(NamedTuple):
    genome: Ints
    schedule: Schedule
    model: Model  # with the cars that it may use
    record: deque[Score] | None = None  # where its score is noted

    @property
    def iterations(self) -> int:
        return self.schedule.steps // _STEPS_PER_ITERATION


def default_seconds(n_parties: int) -> float:
    """Return the time budget beyond which a search gains little."""
    return min(max(n_parties / 20 - 0.75, 0.5), 60)


def is_warm() -> bool:
    """Return whether this process has its kernels, compiled or from the cache."""
    return bool(getattr(improve, "signatures", True))


def solve(problem: Problem, search: Search) -> Outcome:
    if search.seconds is None and search.iterations is None:
        search = replace(search, seconds=default_seconds(problem.n_parties))
    with ThreadPoolExecutor(search.threads) as pool:
        evolution = _Evolution(problem, search, _TUNING, pool)
        try:
            evolution.run()
        finally:
            evolution.tracker.halt[0] = 1
    evolution.tracker.report()
    return Outcome(evolution.result())


class _Evolution:
    def __init__(
        self, problem: Problem, search: Search, tuning: GeneticParameters, pool: ThreadPoolExecutor
    ) -> None:
        self.problem, self.search, self.tuning, self.pool = problem, search, tuning, pool
        self.rng = np.random.default_rng(search.seed)
        self.tracker = start_tracking(problem, search)
        self.model = compile_model(problem)
        self.guide, self.apart_s = make_guide(problem, self.model, tuning, self.tracker.halt)
        self.everyone = np.arange(problem.n_parties)
        self.archive = Archive(problem, kinds_of_car(self.model), tuning.dive)
        self.fleets = Fleets(self.model, tuning.fleet)
        self.under_way: dict[Future[Individual], _Task] = {}
        self.dived, self.crossed = (
            deque[Score](maxlen=tuning.dive.compared_children) for _ in range(2)
        )
        self.best = encode(problem, self.tracker.solution)
        self.stop_cost = 300.0  # the unit of temperatures, until a first solution gives it

    def run(self) -> None:
        population = self._sketch()
        population += self._found()
        size, tuning = len(population) + len(self.under_way) - _BROOD, self.tuning
        while not self._spent:
            spacing = tuning.first_spacing * max(1 - self._used / tuning.spacing_ends_at, 0)
            population = survivors(population, max(size, _BROOD), spacing)
            population += self._raise(self._offspring(population))
        self._collect(leaving=0)

    def _sketch(self) -> list[Individual]:
        """Return a short first generation from the warm start, to put a fair plan on screen."""
        start, model = encode(self.problem, self.search.warm_start or ()), self.model
        greedy = self._improve(
            _Task(start, Schedule(self.search.seed, 0, 1.0, 1.0, self.everyone), model)
        )
        self.tracker.start_clock()
        self._note(greedy)
        if sum(len(day.runs) for day in self.tracker.solution) < self.tuning.many_runs:
            self.guide = self.guide._replace(tuning=self.guide.tuning._replace(near_rate=0.0))
        mark_hopeless(self.problem, self.guide, np.flatnonzero(start[CAR] == NOBODY).tolist())
        for _ in range(_BROOD):
            self._raise(
                _Task(start.copy(), self._schedule(self.everyone, self.tuning.sketch), model)
            )
        sketches = self._collect(leaving=0)
        self.tracker.report()
        return sketches

    def _found(self) -> list[Individual]:
        tuning, founders = self.tuning, []
        for size in range(tuning.largest_population):
            if self._spent or (self._used >= tuning.founding_share and size % _BROOD == 0):
                break
            genome = encode(self.problem, ())
            model, _ = self.fleets.draw(genome, self.best, self.rng)
            founders += self._raise(
                _Task(genome, self._schedule(self.everyone, tuning.founder), model)
            )
        return founders

    def _offspring(self, population: list[Individual]) -> _Task:
        tuning, rng = self.tuning, self.rng
        # A child works on one district, since gains and losses all over a plan would cancel.
        apart_s = self.apart_s[rng.integers(len(self.everyone))]
        district = focus = np.argsort(apart_s, kind="stable")[: tuning.largest_focus]
        genome = self.archive.dive(self.tracker, rng) if rng.random() < self._dive_rate else None
        like, annealing, record = self.best, tuning.dived, self.dived
        if genome is None:
            sizes = np.log([min(tuning.smallest_focus, len(district)), len(district)])
            focus = district[: round(math.exp(rng.uniform(*sizes)))]
            like, donor = pick_parents(population, rng)
            genome = crossover(like, donor, focus, self.problem.all_vehicles.max_runs, rng)
            annealing, record = tuning.crossed, self.crossed
        model, fewer = self.fleets.draw(genome, like, rng)
        if fewer:
            return _Task(genome, self._schedule(district, tuning.fewer_vans), model)
        return _Task(genome, self._schedule(focus, annealing), model, record)

    @property
    def _dive_rate(self) -> float:
        """The share of children that come from dives: larger while theirs are the better ones."""
        if self.problem.n_parties > self.tuning.dive.most_parties:
            return 0
        rare, often = self.tuning.dive.rates
        behind = self.dived and self.crossed and min(self.crossed).beats(min(self.dived))
        return rare if behind else often

    @property
    def _promised(self) -> int:
        return sum(task.iterations for task in self.under_way.values())

    @property
    def _used(self) -> float:
        """The share of the budget that is spent, or promised to children under way."""
        return self.tracker.used_after(self._promised)

    @property
    def _spent(self) -> bool:
        return self._used >= 1 or self.tracker.over

    def _schedule(self, focus: Ints, annealing: Annealing) -> Schedule:
        wanted = math.ceil(annealing.steps_per_party * len(focus) / _STEPS_PER_ITERATION)
        # A child that the budget cut short would still be hot, so give it only what is left.
        left = math.ceil((self.tracker.iterations_left - self._promised) / _BROOD)
        seed, steps = (
            int(self.rng.integers(2**32)),
            max(min(wanted, left), 1) * _STEPS_PER_ITERATION,
        )
        first = math.exp(
            self.rng.uniform(*np.log([annealing.coolest_start, annealing.hottest_start]))
        )
        # The denser the parties, the less there is between one plan and the next.
        unit = self.stop_cost * min(self.tuning.largest_focus / len(self.everyone), 1)
        return Schedule(seed, steps, first * unit, self.tuning.last_temperature * unit, focus)

    def _raise(self, task: _Task) -> list[Individual]:
        """Start on a child, and return an earlier one if that is due."""
        self.under_way[self.pool.submit(self._improve, task)] = task
        return self._collect(leaving=_BROOD)

    def _collect(self, *, leaving: int) -> list[Individual]:
        """Wait for children until only `leaving` are under way, and return the finished ones.

        Under a limit on iterations they are taken by age, so that threads never change a seeded
        search.
        """
        children = []
        while len(self.under_way) > leaving:
            waiting = list(self.under_way)
            done = self.tracker.first_done(waiting[:1] if self.search.iterations else waiting)
            children.append(done.result())
            task = self.under_way.pop(done)
            self.tracker.iterations += task.iterations
            if task.record is not None:
                task.record.append(children[-1].score)
            self._note(children[-1])
            self.archive.keep(children[-1].genome)
        return children

    def _improve(self, task: _Task) -> Individual:
        (genome, schedule, model, _), guide = task, self.guide
        if model is not self.model:
            guide = guide._replace(twin=twins_of(model))
        drafts = new_draft(self.model), new_draft(self.model)
        unserved, idle, cost = improve(
            model, guide, schedule, Child(genome, in_order(genome)), *drafts
        )
        cost += self.fleets.waived_cost(model, genome)
        return Individual.of(Score(unserved, idle, cost / 60 + self.problem.roster_min), genome)

    def _note(self, individual: Individual) -> None:
        if self.tracker.score.beats(individual.score):
            return
        cost = abs(individual.score.objective_min - self.problem.roster_min) * 60
        served = individual.genome[CAR] != NOBODY
        avoidable = max(cost - self.guide.floor[served].sum(), cost * self.tuning.least_avoidable)
        self.stop_cost = avoidable / individual.n_stops if avoidable else self.stop_cost
        if individual.score.beats(self.tracker.score):
            self.best = individual.genome
            self.tracker.offer(individual.score, decode(self.problem, individual.genome))

    def result(self) -> Solution:
        """Return the best solution, tidied where many are equally good."""
        tracker = self.tracker
        if not (self.guide.has_long_days and tracker.solution and leaves_ties(self.problem)):
            return tracker.solution
        tracker.halt[0] = self.search.cancelled()
        best = tracker.score, tracker.solution
        return tidied(
            self.problem,
            self.model,
            best,
            lambda *task: self._improve(_Task(*task)),
            self.tuning.tidy,
        )
