"""The genetic algorithm: found a population, then select, cross, improve and keep."""

import math
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np

from drt_core.model.matrices import Floats, Ints
from drt_core.model.problem import Problem
from drt_core.model.solution import Score
from drt_core.solvers.evaluation import Model, compile_model
from drt_core.solvers.genome import NOBODY, decode, encode
from drt_core.solvers.hybrid.archive import Archive
from drt_core.solvers.hybrid.draft import new_desk, new_draft
from drt_core.solvers.hybrid.improve import Guide, Schedule, improve
from drt_core.solvers.hybrid.population import Individual, crossover, pick_parents, survivors
from drt_core.solvers.search import Outcome, Search, start_tracking

_STEPS_PER_ITERATION = 250
_BROOD = 2  # children in a generation; fixed, so that the number of cores never changes a plan
_NEIGHBOURS = 100
_LARGEST_FOCUS = 200  # parties
_FOUNDING_SHARE = 0.25  # of the budget, so that a longer search has a larger population
_LARGEST_POPULATION = 24
_FIRST_SPACING = 0.3  # how unlike survivors must be; it falls to 0 as the budget runs out
_RECOMBINE_AT = (0.45, 0.65, 0.85)  # shares of the budget
# Local-search steps for each party, and temperatures as shares of an average party's cost.
_SKETCH_STEPS, _FOUNDER_STEPS, _CHILD_STEPS = 1, 60, 20
_SKETCH_HEAT, _FOUNDER_HEAT, _CHILD_HEATS, _LAST_HEAT = 0.05, 0.4, (0.02, 0.4), 0.01

_Child = tuple[Ints, Schedule]


def default_seconds(n_parties: int) -> float:
    """A budget beyond which more time gains little."""
    return min(max(n_parties / 20 - 0.75, 0.5), 60)


def is_warm() -> bool:
    """Whether this process has its kernels, compiled or from the cache."""
    return bool(getattr(improve, "signatures", True))


def solve(problem: Problem, search: Search) -> Outcome:
    if search.seconds is None and search.iterations is None:
        search = replace(search, seconds=default_seconds(problem.n_parties))
    with ThreadPoolExecutor(search.threads) as pool:
        evolution = _Evolution(problem, search, pool)
        evolution.run()
    evolution.tracker.report()
    return Outcome(evolution.tracker.solution)


class _Evolution:
    def __init__(self, problem: Problem, search: Search, pool: ThreadPoolExecutor) -> None:
        self.search, self.pool, self.n_parties = search, pool, problem.n_parties
        self.rng = np.random.default_rng(search.seed)
        self.tracker = start_tracking(problem, search)
        self.model = compile_model(problem)
        self.apart_s = _remoteness_s(self.model)
        self.guide = Guide(
            neighbours=np.argsort(self.apart_s, kind="stable")[:, :_NEIGHBOURS].copy(),
            drive_to_s=self.model.drive_s.T.copy(),
            persons=int(problem.persons.sum()),
            halt=self.tracker.halt,
        )
        self.everyone = np.arange(self.n_parties)
        self.archive = Archive(problem)
        self.party_cost = 300.0  # until a first solution gives the real figure

    def run(self) -> None:
        tracker = self.tracker
        start = encode(self.search.warm_start or (), self.n_parties)
        greedy = self._improve((start, Schedule(self.search.seed, 0, 1.0, 1.0, self.everyone)))
        tracker.start_clock()
        self._note(greedy)
        # A short first generation puts a fair plan on the screen at once.
        population = self._raise(
            [
                self._child(start.copy(), self.everyone, _SKETCH_STEPS, _SKETCH_HEAT)
                for _ in range(_BROOD)
            ]
        )
        tracker.report()
        size = 0
        while not tracker.over and tracker.used < _FOUNDING_SHARE and size < _LARGEST_POPULATION:
            population += self._raise([self._founder() for _ in range(_BROOD)])
            size += _BROOD
        recombine_at = list(_RECOMBINE_AT)
        while not tracker.over:
            if recombine_at and tracker.used > recombine_at[0]:
                recombine_at = [share for share in recombine_at if share > tracker.used]
                population += self._recombine()
            spacing = _FIRST_SPACING * max(1 - tracker.used / 0.9, 0)
            population = survivors(population, max(size, _BROOD), spacing)
            population += self._raise([self._offspring(population) for _ in range(_BROOD)])

    def _founder(self) -> _Child:
        return self._child(encode((), self.n_parties), self.everyone, _FOUNDER_STEPS, _FOUNDER_HEAT)

    def _offspring(self, population: list[Individual]) -> _Child:
        host, donor = pick_parents(population, self.rng)
        # In a large scenario a child changes one district, since its gains and losses would cancel.
        apart_s = self.apart_s[self.rng.integers(self.n_parties)]
        focus = np.argsort(apart_s, kind="stable")[:_LARGEST_FOCUS]
        heat = math.exp(self.rng.uniform(*np.log(_CHILD_HEATS)))
        return self._child(crossover(host, donor, focus, self.rng), focus, _CHILD_STEPS, heat)

    def _child(self, genome: Ints, focus: Ints, steps_per_party: int, heat: float) -> _Child:
        iterations = math.ceil(steps_per_party * len(focus) / _STEPS_PER_ITERATION)
        # A child that the budget cut short would still be hot, so give it only what is left.
        iterations = min(iterations, math.ceil(self.tracker.iterations_left / _BROOD))
        seed, steps = int(self.rng.integers(2**32)), iterations * _STEPS_PER_ITERATION
        # The denser the parties, the less there is between one plan and the next.
        unit = self.party_cost * min(_LARGEST_FOCUS / self.n_parties, 1)
        return genome, Schedule(seed, steps, heat * unit, _LAST_HEAT * unit, focus)

    def _raise(self, children: list[_Child]) -> list[Individual]:
        raised = self.tracker.gather([self.pool.submit(self._improve, c) for c in children])
        self.tracker.iterations += sum(plan.steps for _, plan in children) // _STEPS_PER_ITERATION
        self._note(min(raised, key=lambda individual: individual.score))
        self.archive.keep(raised)
        return raised

    def _recombine(self) -> list[Individual]:
        found = self.archive.recombine(self.tracker)
        for individual in found:
            self._note(individual)
        return found

    def _improve(self, child: _Child) -> Individual:
        genome, schedule = child
        room = (new_draft(self.model), new_draft(self.model), new_desk(self.model))
        unserved, idle, cost = improve(self.model, self.guide, schedule, genome, room)
        return Individual.of(Score(unserved, idle, cost / 60), genome)

    def _note(self, individual: Individual) -> None:
        if not self.tracker.score.beats(individual.score):
            served = max(int(np.count_nonzero(individual.onward != NOBODY)), 1)
            self.party_cost = max(individual.score.objective_min * 60 / served, 1.0)
            if individual.score.beats(self.tracker.score):
                self.tracker.offer(individual.score, decode(individual.genome))


def _remoteness_s(model: Model) -> Floats:
    """How far apart two parties are, on the road and in time."""
    parties = model.parties
    drive_s = model.drive_s[: len(parties), : len(parties)]
    gap_s = np.maximum(parties["earliest_s"][:, None] - parties["latest_s"], 0)
    apart_s: Floats = np.minimum(drive_s, drive_s.T) + (gap_s + gap_s.T) / 2
    np.fill_diagonal(apart_s, -1)
    return apart_s
