"""Prices all kinds of car at one set of duals, and turns the result into a valid bound."""

from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np

from drt_core.model.matrices import Floats
from drt_core.model.problem import Problem
from drt_core.solvers.evaluation import NO_WAY, Model
from drt_core.solvers.exact.heads import Memory, fill_heads
from drt_core.solvers.exact.pricing import Market, Priced, Query, price
from drt_core.solvers.exact.reach import Reach
from drt_core.solvers.partition import Duals, Goal
from drt_core.solvers.search import Tracker


class Bound(NamedTuple):
    value: float
    duals: Duals
    least_values: Floats  # for each kind of car


class Effort(NamedTuple):
    narrowing: float
    most_nodes: int
    most_routes: int


class Pricer:
    def __init__(
        self,
        problem: Problem,
        model: Model,
        memory: Memory,
        tracker: Tracker,
        pool: ThreadPoolExecutor,
    ) -> None:
        self.model, self.memory, self.tracker, self.pool = model, memory, tracker, pool
        self.persons, self.reach = problem.persons, Reach(problem)
        alike: dict[object, list[int]] = {}
        for car, features in enumerate(model.cars.tolist()):
            alike.setdefault(features, []).append(car)
        self.kinds = {cars[0]: cars for cars in alike.values()}  # the first car stands for its kind
        self.possible = self.reach.possible()
        self._loads = problem.most_aboard
        self._keys = np.random.default_rng(0).integers(1, 2**63, problem.n_parties)

    def open_market(self, goal: Goal, duals: Duals) -> Market:
        n, bits = self.memory.near.shape
        prizes = np.where(self.possible.any(axis=0), duals.parties, -NO_WAY)
        heads = np.full((n, max(self._loads, 1), 1 << bits), np.inf)
        weight, halt = float(goal.per_person_second), self.tracker.halt
        job = self.pool.submit(fill_heads, self.model, self.memory, prizes, weight, heads, halt)
        self.tracker.gather([job])
        return Market(self.memory, heads, prizes, weight, self._keys, halt)

    def price(self, market: Market, thresholds: Floats, effort: Effort) -> list[Priced]:
        """For each kind of car, the routes whose cost less prizes is under its threshold."""
        jobs = []
        for car, threshold in zip(self.kinds, thresholds.tolist(), strict=True):
            approach = self.reach.approach_s[car].copy(), self.reach.approach_m[car].copy()
            possible = self.possible[car].astype(np.int64)
            query = Query(car, *approach, possible, threshold, effort.narrowing, effort.most_nodes)
            jobs.append(self.pool.submit(price, self.model, market, query, effort.most_routes))
        return self.tracker.gather(jobs)

    def bound(self, goal: Goal, duals: Duals, least_values: Floats) -> float:
        """The Lagrangian bound. It holds for any duals, given a floor on each car's routes."""
        leaving = (goal.per_unserved_person - duals.unserved) * self.persons - duals.parties
        driving = np.minimum(least_values + goal.per_route - duals.routes, 0)
        limits = duals.unserved * goal.most_unserved + duals.routes * goal.fewest_routes
        sizes = [len(cars) for cars in self.kinds.values()]
        return float(duals.parties.sum() + limits + np.minimum(leaving, 0).sum() + driving @ sizes)
