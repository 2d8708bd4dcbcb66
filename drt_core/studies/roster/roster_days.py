"""Runs any of a study's days with any roster, once, and keeps it as numbers."""

import json
import math
from collections.abc import Callable, Iterable
from concurrent.futures import Executor
from typing import NamedTuple

import numpy as np

from drt_core.demand.seeded_days import Days
from drt_core.editing.rosters import vans_of
from drt_core.model.car import CAR_RATES
from drt_core.model.matrices import Floats
from drt_core.model.scenario import Scenario
from drt_core.model.shift import Roster, write_shifts
from drt_core.routing.problem import build_problem
from drt_core.routing.solvers.search import Search
from drt_core.studies.days.day_cache import recall, remember
from drt_core.studies.days.day_planner import DayPlanner, Variant
from drt_core.studies.days.day_plans import DayPlan, day_plan_from, day_plan_of
from drt_core.studies.days.questions import USUAL, question_of
from drt_core.studies.options.journey_minutes import person_minutes
from drt_core.studies.options.option_figures import Minutes
from drt_core.studies.reliability import replay, spread_of
from drt_core.studies.roster.half_hours import busy_s, by_half_hour

_EFFORT = 0.07  # of the usual for a day that is known beforehand; about that of a dispatched one
_REPLAYS = 300  # of each day, in random traffic


class RosterDay(NamedTuple):
    """One day as it ran with one roster. It holds no place and no name."""

    plan: DayPlan
    riders: Floats  # persons within reach, by the half hours in which they need a van
    refused: Floats  # likewise
    has_only_trains: bool  # every rider names one
    person_min: Minutes  # of all who were carried
    for_trains: int  # persons carried who have a train to catch
    caught: float  # of those, in random traffic; not a number unless the day was replayed

    @property
    def refused_percent(self) -> float:
        return 100 - self.plan.served_percent


class RosterPlanner(DayPlanner):
    """Runs a study's days with rosters. Their scenario has one van, for the hours of service."""

    def __init__(
        self,
        days: Days,
        search: Search,
        cluster: Executor | None = None,
        replays: bool = False,
        on_day: Callable[[], None] = lambda: None,
    ) -> None:
        """Prepare to run these days. With `replays`, each is also driven in random traffic."""
        super().__init__(days, search, cluster, _EFFORT)
        own = days.own
        self._spread, self._on_day = spread_of(own) if replays else None, on_day
        self._runs: dict[tuple[Variant, int, Roster], RosterDay] = {}
        # A day is known by how it is drawn, so that a kept one need not be drawn again.
        drawn = days.area and days.area.id, days.seed, days.asked_riders, _without_budget(own)
        self._question = f"{drawn} {search.seed, search.seconds, search.iterations} {self._spread}"

    def with_other_bookings(self, days: Days) -> "RosterPlanner":
        """Return a planner for days whose riders are the same, but book at other times."""
        other = RosterPlanner(days, self._search, self._cluster, on_day=self._on_day)
        other._travel = self._travel
        return other

    def run_days(self, roster: Roster, n_days: int, variant: Variant = USUAL) -> list[RosterDay]:
        """Return the first so many days with this roster."""
        return self.each(lambda number: self.run(roster, number, variant), range(n_days))

    def run(self, roster: Roster, number: int, variant: Variant = USUAL) -> RosterDay:
        if (key := (variant, number, roster)) not in self._runs:
            self._check_stop()
            day = self.days.names[number], variant, list(map(write_shifts, roster))
            if known := recall(question := f"{self._question} {day}"):
                self._runs[key] = _parsed(known)
                self.reused += 1
            else:
                self._runs[key] = self._run(roster, number, variant)
                remember(question, json.dumps(self._runs[key], default=np.ndarray.tolist))
                self.solved += 1
            self._on_day()
        return self._runs[key]

    def _run(self, roster: Roster, number: int, variant: Variant) -> RosterDay:
        day = self.day(variant, number)
        result = self._solve(variant, number, day.replace(cars=vans_of(day, roster)))
        # Or a roster could put riders out of reach, and so out of its share, by going home early.
        all_hours = build_problem(day, result.problem.travel)
        plan = day_plan_of(result, all_hours)
        beyond = {day.demand[party].id for party, *_ in plan.out_of_reach}
        trips = {
            party.id: (busy_s(all_hours, n), party.travellers)
            for n, party in enumerate(all_hours.parties)
            if party.id not in beyond
        }
        for_trains = sum(j.party.persons for j in result.ridden if j.party.arrive_by)
        in_time_percent = math.nan
        if self._spread is not None and for_trains:
            in_time_percent = replay(result, self._spread, _REPLAYS, number).in_time_percent
        return RosterDay(
            plan,
            by_half_hour(trips.values()).round(4),
            by_half_hour(trips[day.demand[party].id] for party in plan.left_behind).round(4),
            all(party.train_s is not None for party in day.demand),
            person_minutes(result),
            for_trains,
            for_trains * in_time_percent / 100 if for_trains else 0,
        )


def _without_budget(scenario: Scenario) -> str:
    """Return a digest of all that shapes a day's run, which the target and most prices do not."""
    study, rates = scenario.study, scenario.rates_of(scenario.cars[0])
    drawing = ("source", "drawn_bookings", "corners", "day_spread_percent")
    return question_of(
        scenario.replace(
            cars=[scenario.cars[0].replace(**dict.fromkeys(CAR_RATES))],
            rates={"cost_per_km": rates.cost_per_km},
            study={key: getattr(study, key) for key in drawing},
        )
    )


def _parsed(text: str) -> RosterDay:
    plan, riders, refused, only_trains, minutes, *rest = json.loads(text)
    half_hours = np.array(riders), np.array(refused)
    return RosterDay(day_plan_from(plan), *half_hours, only_trains, Minutes(*minutes), *rest)


def refused_percent(days: Iterable[RosterDay]) -> float:
    """Return the share that is refused over all these days, of the riders within reach."""
    counts = [(day.plan.left_behind_persons, day.plan.figures["served_persons"]) for day in days]
    refused, served = np.sum(counts, axis=0)
    return float(100 * refused / (refused + served)) if refused else 0.0
