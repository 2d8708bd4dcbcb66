"""The genetic algorithm: found a population, then select, cross, improve and keep."""

import math
from collections import deque
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import replace

import numpy as np

from drt_core.model.matrices import Ints
from drt_core.model.problem import Problem
from drt_core.model.solution import Score
from drt_core.solvers.evaluation import compile_model, kinds_of_car
from drt_core.solvers.genome import CAR, NOBODY, decode, encode, in_order
from drt_core.solvers.hybrid.archive import Archive
from drt_core.solvers.hybrid.draft import new_draft
from drt_core.solvers.hybrid.guide import make_guide, mark_hopeless
from drt_core.solvers.hybrid.improve import Child, Schedule, improve
from drt_core.solvers.hybrid.parameters import Annealing, GeneticParameters
from drt_core.solvers.hybrid.population import Individual, crossover, pick_parents, survivors
from drt_core.solvers.search import Outcome, Search, start_tracking

_STEPS_PER_ITERATION = 250
_BROOD = 2  # children under way, and one more waits; fixed, so that cores never change a plan
_TUNING = GeneticParameters()

_Task = tuple[Ints, Schedule]


def default_seconds(n_parties: int) -> float:
    """A budget beyond which more time gains little."""
    return min(max(n_parties / 20 - 0.75, 0.5), 60)


def is_warm() -> bool:
    """Whether this process has its kernels, compiled or from the cache."""
    return bool(getattr(improve, "signatures", True))


def solve(problem: Problem, search: Search, *, tuning: GeneticParameters = _TUNING) -> Outcome:
    if search.seconds is None and search.iterations is None:
        search = replace(search, seconds=default_seconds(problem.n_parties))
    with ThreadPoolExecutor(search.threads) as pool:
        evolution = _Evolution(problem, search, tuning, pool)
        try:
            evolution.run()
        finally:
            evolution.tracker.halt[0] = 1
    evolution.tracker.report()
    return Outcome(evolution.tracker.solution)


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
        self.archive = Archive(problem, kinds_of_car(self.model), tuning)
        self.under_way: deque[tuple[Future[Individual], int]] = deque()  # with its iterations
        self.stop_cost = 300.0  # until a first solution gives the real figure

    def run(self) -> None:
        tracker, tuning = self.tracker, self.tuning
        start = encode(self.problem, self.search.warm_start or ())
        greedy = self._improve(
            (start, Schedule(self.search.seed, 0, 1.0, 1.0, self.everyone, False))
        )
        tracker.start_clock()
        self._note(greedy)
        mark_hopeless(
            self.problem, self.guide, np.flatnonzero(greedy.genome[CAR] == NOBODY).tolist()
        )
        for _ in range(_BROOD):
            self._submit(self._task(start.copy(), self.everyone, tuning.sketch))
        population = self._collect_all()
        tracker.report()
        size = 0
        while (
            not self._spent
            and (self._used < tuning.founding_share or size % _BROOD)
            and size < tuning.largest_population
        ):
            self._submit(self._founder())
            population += self._collect_due()
            size += 1
        while not self._spent:
            spacing = tuning.first_spacing * max(1 - self._used / tuning.spacing_ends_at, 0)
            population = survivors(population, max(size, _BROOD), spacing)
            self._submit(self._offspring(population))
            population += self._collect_due()
        self._collect_all()

    @property
    def _used(self) -> float:
        """The share of the budget that is spent, or promised to children under way."""
        promised = sum(iterations for _, iterations in self.under_way)
        return self.tracker.used_after(promised)

    @property
    def _spent(self) -> bool:
        return self._used >= 1 or self.tracker.over

    def _founder(self) -> _Task:
        return self._task(encode(self.problem, ()), self.everyone, self.tuning.founder)

    def _offspring(self, population: list[Individual]) -> _Task:
        if (
            self.rng.random() < self.tuning.dive_rate
            and (genome := self.archive.dive(self.tracker, self.rng)) is not None
        ):
            return self._task(genome, self.everyone, self.tuning.dived)
        host, donor = pick_parents(population, self.rng)
        # In a large scenario a child changes one district, since its gains and losses would cancel.
        apart_s = self.apart_s[self.rng.integers(len(self.everyone))]
        focus = np.argsort(apart_s, kind="stable")[: self.tuning.largest_focus]
        genome = crossover(host, donor, focus, self.problem.all_vehicles.max_runs, self.rng)
        return self._task(genome, focus, self.tuning.child)

    def _task(self, genome: Ints, focus: Ints, annealing: Annealing) -> _Task:
        iterations = math.ceil(annealing.steps_per_party * len(focus) / _STEPS_PER_ITERATION)
        # A child that the budget cut short would still be hot, so give it only what is left.
        left = self.tracker.iterations_left - sum(promised for _, promised in self.under_way)
        iterations = max(min(iterations, math.ceil(left / _BROOD)), 1)
        seed, steps = int(self.rng.integers(2**32)), iterations * _STEPS_PER_ITERATION
        share = math.exp(
            self.rng.uniform(math.log(annealing.coolest_start), math.log(annealing.hottest_start))
        )
        # The denser the parties, the less there is between one plan and the next.
        unit = self.stop_cost * min(self.tuning.largest_focus / len(self.everyone), 1)
        return genome, Schedule(
            seed, steps, share * unit, self.tuning.last_temperature * unit, focus, False
        )

    def _submit(self, task: _Task) -> None:
        self.under_way.append(
            (self.pool.submit(self._improve, task), task[1].steps // _STEPS_PER_ITERATION)
        )

    def _collect_due(self) -> list[Individual]:
        return [self._collect()] if len(self.under_way) > _BROOD else []

    def _collect_all(self) -> list[Individual]:
        return [self._collect() for _ in range(len(self.under_way))]

    def _collect(self) -> Individual:
        """In the order of their birth, so that threads never change a seeded search."""
        future, iterations = self.under_way.popleft()
        [child] = self.tracker.gather([future])
        self.tracker.iterations += iterations
        self._note(child)
        self.archive.keep(child)
        return child

    def _improve(self, task: _Task) -> Individual:
        genome, schedule = task
        child = Child(genome, in_order(genome), new_draft(self.model), new_draft(self.model))
        unserved, idle, cost = improve(self.model, self.guide, schedule, child)
        return Individual.of(Score(unserved, idle, cost / 60), genome)

    def _note(self, individual: Individual) -> None:
        if not self.tracker.score.beats(individual.score):
            cost, served = (
                abs(individual.score.objective_min) * 60,
                individual.genome[CAR] != NOBODY,
            )
            avoidable = max(
                cost - self.guide.floor[served].sum(), cost * self.tuning.least_avoidable
            )
            self.stop_cost = avoidable / individual.n_stops if avoidable else self.stop_cost
            if individual.score.beats(self.tracker.score):
                self.tracker.offer(individual.score, decode(self.problem, individual.genome))
