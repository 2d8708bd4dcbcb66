"""Plans any day with any fleet, once. Each plan is a seeded search of its own.

So a study gives the same figures on any number of cores, on a cluster, and after an interruption.
"""

import json
import threading
from collections.abc import Callable, Iterable
from concurrent.futures import Executor, ThreadPoolExecutor
from dataclasses import replace
from functools import cache, lru_cache
from itertools import cycle, islice
from os import cpu_count
from typing import NamedTuple, TypeVar

from drt_core.demand.seeded_days import Days
from drt_core.editing.corner_stops import without_corners
from drt_core.editing.fleet_sizes import pattern_of, whole_fleets
from drt_core.errors import CancelledError, InputError
from drt_core.figures.result import Result
from drt_core.model.scenario import Scenario
from drt_core.model.travel import Travel
from drt_core.routing.problem import build_problem
from drt_core.routing.solvers.search import Search
from drt_core.studies.days.day_cache import recall, remember
from drt_core.studies.days.day_plans import DayPlan, day_plan_from, day_plan_of
from drt_core.studies.sweep import solve_cell

Item = TypeVar("Item")
Found = TypeVar("Found")

_ITERATIONS_PER_PARTY, _LEAST_ITERATIONS, _MOST_ITERATIONS = 0.8, 20, 600
_CLUSTER_TASKS = 64
_HELD_PAIRS = 6_000_000  # of places, in the travel times of all days that are kept at hand


class Variant(NamedTuple):
    """A way of changing a study's days: another demand, no walks, or other booking rules."""

    scale: float = 1  # of the demand
    door_to_door: bool = False
    settings: tuple[tuple[str, float], ...] = ()  # keys, each with its value


class DayPlanner:
    """Plans a study's days with fleets of any size, and keeps each plan."""

    def __init__(
        self,
        days: Days,
        search: Search,
        cluster: Executor | None = None,
        effort: float = 1,
    ) -> None:
        """Prepare to plan these days, on this computer or on `cluster`.

        `effort` scales the usual budget, which holds unless `search` has its own.
        """
        if not days.own.cars:
            raise InputError("The scenario has no car or van. Describe one, and it is copied.")
        self.days, self.cars = days, pattern_of(days.own.cars)
        self.sizes = whole_fleets(self.cars)
        self.workers = _CLUSTER_TASKS if cluster else cpu_count() or 1
        self.solved = self.reused = 0
        self._search, self._cluster, self._effort = search, cluster, effort
        self._stop = threading.Event()
        self._plans: dict[tuple[Variant, int], dict[int, DayPlan]] = {}
        self.day, self._digest = cache(self._day), cache(self._digest_of)
        places = len(days.own.places()) + days.riders_per_day
        self._travel = lru_cache(max(int(_HELD_PAIRS / places**2), 4))(self._find_travel)

    def _day(self, variant: Variant, number: int) -> Scenario:
        day = self.days.scenario(number, variant.scale).replace(cars=self.cars)
        # If every car had to be used, a larger fleet could be worse.
        day = day.with_settings(fleet_size=None, use_every_car=False, **dict(variant.settings))
        if variant.door_to_door:
            return without_corners(day).with_settings(max_walk_m=0, door_stops=True)
        return day

    def _find_travel(self, scale: float, number: int) -> Travel:
        day = self.day(Variant(scale), number)
        return self.days.network(day).travel(list(day.places().values()), day.settings.walk_reach_m)

    def _digest_of(self, variant: Variant, number: int) -> str:
        """Return a digest of all that shapes the day's plans, its roads included."""
        area = self.days.area
        return f"{area and area.id} {self.day(variant, number).digest('plan')}"

    def has(self, variant: Variant, number: int, size: int) -> bool:
        return size in self._plans.get((variant, number), ())

    def best(self, variant: Variant, number: int, size: int) -> DayPlan:
        """Return the best of the day's plans so far that this fleet can drive, at its own cost.

        So a larger fleet never carries fewer by the search's bad luck. A dispatched day stays as it
        fell, since choosing the luckiest would be hindsight.
        """
        if not self.has(variant, number, size):
            plan = self._plan(variant, number, size)
            self._plans.setdefault((variant, number), {})[size] = plan
        if self.day(variant, number).takes_bookings:
            return self._plans[variant, number][size]
        known = sorted(self._plans[variant, number].copy().items())
        plans = (self._repriced(plan, own, size) for own, plan in known if plan.least_fleet <= size)
        return min(plans, key=lambda plan: plan.rank)

    def _repriced(self, plan: DayPlan, own_size: int, size: int) -> DayPlan:
        """Return one fleet's plan with the roster of another, which may be larger or smaller."""
        scenario, sign = self.days.own, 1 if size > own_size else -1
        others = list(islice(cycle(self.cars), *sorted((own_size, size))))
        hours = sum(car.rostered_hours for car in others)
        cost = sum(map(scenario.standing_cost, others))
        return plan.with_idle_vans(sign * hours, sign * cost, scenario.settings.cost_weight)

    def _plan(self, variant: Variant, number: int, size: int) -> DayPlan:
        search = self._search_for(variant, number)
        self._check_stop()
        budget = search.seed, search.seconds, search.iterations
        question = f"{self._digest(variant, number)} {size} {budget}"
        if known := recall(question):
            self.reused += 1
            return day_plan_from(json.loads(known))
        day = self.day(variant, number).with_settings(fleet_size=size)
        plan = day_plan_of(self._solve(variant, number, day))
        remember(question, json.dumps(plan))
        self.solved += 1
        return plan

    def _search_for(self, variant: Variant, number: int) -> Search:
        """Return the search with the usual budget of a day, unless it has its own."""
        day, search = self.day(variant, number), self._search
        if search.seconds is None and search.iterations is None and not day.takes_bookings:
            parties = len(day.demand) / max(variant.scale, 1)  # a side question gets no more
            usual = max(_ITERATIONS_PER_PARTY * parties, _LEAST_ITERATIONS)
            search = replace(search, iterations=round(self._effort * min(usual, _MOST_ITERATIONS)))
        return search

    def _solve(self, variant: Variant, number: int, day: Scenario) -> Result:
        """Plan one of the days, which `day` gives its fleet."""
        own = self._search_for(variant, number)
        search = Search(
            seed=own.seed, seconds=own.seconds, iterations=own.iterations, threads=1, explains=False
        )
        travel, network = self._travel(variant.scale, number), self.days.network(day)
        day = day.replace(matrices=None)
        if self._cluster:
            found = self._cluster.submit(solve_cell, day, travel, search).result()
        else:
            found = solve_cell(day, travel, replace(search, cancelled=self._is_stopped))
            self._check_stop()  # its search may have been cut short
        return Result(build_problem(day, travel), found, network)

    def _is_stopped(self) -> bool:
        return self._stop.is_set() or self._search.cancelled()

    def _check_stop(self) -> None:
        if self._is_stopped():
            raise CancelledError

    def each(self, work: Callable[[Item], Found], items: Iterable[Item]) -> list[Found]:
        """Run `work` on all items in parallel, and return the results in their order.

        The first failure, or Ctrl+C, ends the others.
        """
        pool = ThreadPoolExecutor(self.workers)
        try:
            return list(pool.map(work, items))
        except BaseException:
            self._stop.set()
            raise
        finally:
            pool.shutdown(wait=not self._stop.is_set(), cancel_futures=True)
