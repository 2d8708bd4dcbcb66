"""Prices all kinds of car at one set of duals, and turns the result into a valid bound."""

from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np

from drt_core.model.matrices import Floats
from drt_core.routing.problem import NO_WAY, Problem
from drt_core.routing.solvers.compiled_segments import Model, kinds_of_car
from drt_core.routing.solvers.exact.best_case import Reach
from drt_core.routing.solvers.exact.completion import NgMemory, fill_bounds
from drt_core.routing.solvers.exact.partition import Duals, Goal
from drt_core.routing.solvers.exact.pricing import Priced, PricingContext, Query, price
from drt_core.routing.solvers.search import Tracker


class Bound(NamedTuple):
    """A lower bound, with the duals and the pricing results that prove it."""

    value: float
    duals: Duals
    least_values: Floats  # for each kind of car


class Effort(NamedTuple):
    """The limits on one round of pricing. `Query` explains the first two."""

    narrowing: float
    most_nodes: int
    most_routes: int


class Pricer:
    """Solves the pricing problem for each kind of car, on a pool of threads."""

    def __init__(
        self,
        problem: Problem,
        model: Model,
        memory: NgMemory,
        tracker: Tracker,
        pool: ThreadPoolExecutor,
    ) -> None:
        self.model, self.memory, self.tracker, self.pool = model, memory, tracker, pool
        self.persons, self.reach = problem.persons, Reach(problem)
        self.kinds, self._hub = kinds_of_car(model), problem.main_hub
        self.possible = self.reach.possible()
        self.room = np.minimum(problem.all_vehicles.seats, self.possible @ self.persons)  # by car
        self._loads = problem.most_aboard
        self._keys = np.random.default_rng(0).integers(1, 2**63, problem.n_parties)

    def context_for(self, goal: Goal, duals: Duals) -> PricingContext:
        """Compute the prizes and completion bounds for one round of pricing at these duals."""
        n, bits = self.memory.near.shape
        prizes = np.where(self.possible.any(axis=0), duals.parties, -NO_WAY)
        completions = np.full((n, max(self._loads, 1), 1 << bits), np.inf)
        weight, halt = goal.per_minute / 60, self.tracker.halt
        job = self.pool.submit(
            fill_bounds, self.model, self.memory, prizes, weight, completions, halt
        )
        self.tracker.gather([job])
        return PricingContext(
            self.memory,
            completions,
            prizes,
            weight,
            self._keys,
            self._hub,
            int(goal.most_unserved),
            halt,
        )

    def price(self, context: PricingContext, thresholds: Floats, effort: Effort) -> list[Priced]:
        """For each kind of car, the routes whose cost less prizes is under its threshold."""
        jobs = []
        for car, threshold in zip(self.kinds, thresholds.tolist(), strict=True):
            approach = self.reach.approach_s[car].copy(), self.reach.approach_m[car].copy()
            possible = self.possible[car].astype(np.int64)
            query = Query(
                car,
                *approach,
                possible,
                self._least_load(car, context),
                threshold,
                effort.narrowing,
                effort.most_nodes,
            )
            jobs.append(self.pool.submit(price, self.model, context, query, effort.most_routes))
        return self.tracker.gather(jobs)

    def _least_load(self, car: int, context: PricingContext) -> int:
        """Return the fewest persons that a route of this car must carry.

        Where seats are short, it must carry those whom all the other cars together cannot.
        """
        served = int(self.persons.sum()) - context.most_unserved
        return served - int(self.room.sum() - self.room[car])

    def bound(self, goal: Goal, duals: Duals, least_values: Floats) -> float:
        """The Lagrangian bound. It holds for any duals, given a floor on each car's routes."""
        leaving = (goal.per_unserved_person - duals.unserved) * self.persons - duals.parties
        driving = np.minimum(least_values + goal.per_day - duals.days, 0)
        limits = duals.unserved * goal.most_unserved + duals.days * goal.fewest_days
        sizes = [len(cars) for cars in self.kinds.values()]
        return float(duals.parties.sum() + limits + np.minimum(leaving, 0).sum() + driving @ sizes)
