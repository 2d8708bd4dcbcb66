"""Neighbours' cars: commuters take riders to the hub on their way to work, and home from it.

Every commuter drives on every day, and takes whomever they are given. None stands and waits, and
each is paid only for the kilometres and minutes of the detour. Riders get the same promises as in
a van, and those who book on the day are answered one by one. A ride out promises no ride home.
"""

import json
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from drt_core.demand.seeded_days import Days
from drt_core.editing.corner_stops import with_corners, without_corners
from drt_core.editing.edits import with_made_up
from drt_core.editing.logged_days import without_log
from drt_core.editing.option_prices import neighbour_rates
from drt_core.errors import CancelledError
from drt_core.figures.result import Result
from drt_core.model.option_terms import OptionTerms
from drt_core.model.place import Place
from drt_core.model.plan import LeftOut
from drt_core.model.scenario import Scenario
from drt_core.model.settings import Rates, Settings
from drt_core.planning import problem_for, run_solver
from drt_core.roads.prepared_area import Area
from drt_core.routing.problem import build_problem, exit_s, or_unlimited
from drt_core.routing.reasons.out_of_reach import NO_ROAD, TOO_MANY
from drt_core.routing.solvers.search import Search
from drt_core.studies.days.day_cache import recall, remember
from drt_core.studies.options.commuters import Commute, commutes_of, network_of
from drt_core.studies.options.journey_minutes import person_minutes
from drt_core.studies.options.needed_trips import NeededTrip, needed_trips, trips_of_day
from drt_core.studies.options.option_figures import Minutes, OptionFigures, Served
from drt_core.words import sentence_case

NO_HOUR = "no commuter drives their way at their hour"
NOT_NEAR = "no commuter passes near enough with a free seat"
TOO_LATE = "they book after the commuters of their hour have set off"
_IDLE = "No rider suits its way and its hour."
# The search for a day that is known beforehand, and for each booking. Few riders have a choice.
_ITERATIONS, _STEPS = 8, 20
_RIDERS_AT_ONCE = 1500  # of as many days as share one table of travel times


class _Matches(NamedTuple):
    """One day in numbers. It holds no place and no name."""

    causes: list[str]  # for each trip; empty if it is carried
    person_min: list[float]
    detour_km: float
    detour_h: float


def neighbours_option(
    days: Days,
    terms: OptionTerms,
    rates: Rates,
    search: Search,
    n_days: int,
    scale: float = 1,
    on_day: Callable[[], None] = lambda: None,
) -> OptionFigures:
    """Return the figures of the first so many days, at `scale` times the demand."""
    pool = _CarPool(days.own.replace(rates=rates), days.area, terms, search)
    parties, found = list[Served](), list[_Matches]()
    at_once = max(int(_RIDERS_AT_ONCE / (scale * days.riders_per_day)), 1)
    for first in range(0, n_days, at_once):
        pool.check_stop()
        batch = [trips_of_day(days, n, scale) for n in range(first, min(first + at_once, n_days))]
        for trips, day in zip(batch, pool.matches(batch), strict=True):
            found.append(day)
            parties += [
                Served(trip.party.lat, trip.party.lon, trip.party.persons, cause)
                for trip, cause in zip(trips, day.causes, strict=True)
                if not trip.party.no_show
            ]
            on_day()
    km, hours = np.mean([(day.detour_km, day.detour_h) for day in found], axis=0).tolist()
    return OptionFigures(
        kind="neighbours",
        rates=rates,
        n_days=n_days,
        parties=parties,
        person_min=Minutes(*np.sum([day.person_min for day in found], axis=0).tolist()),
        running_cost=km * rates.cost_per_km + hours * rates.cost_per_hour,
        co2_kg=km * rates.co2_g_per_km / 1000,
        vehicles=terms.neighbours,
    )


def neighbours_result(scenario: Scenario, area: Area | None, search: Search) -> Result:
    """Return the scenario's own day, with the commuters in place of its cars."""
    pool = _CarPool(
        scenario.replace(rates=neighbour_rates(scenario)), area, scenario.options, search
    )
    trips = needed_trips(scenario, network_of(scenario, area), scenario.demand)
    matched = pool.matched(pool.asking(trips))
    day = pool.day(scenario.demand, scenario.demand)
    problem = problem_for(day, network := network_of(day, area))
    causes = zip(trips, pool.causes(trips, matched), strict=True)
    others = {
        "unserved": tuple(
            LeftOut(id=t.party.id, reason=f"{sentence_case(c)}.") for t, c in causes if c
        ),
        "on_foot": tuple(party.id for party in problem.on_foot),
    }
    return Result(problem, matched.plan.model_copy(update=others), network)


class _CarPool:
    """Matches any day's trips with the same commuters."""

    def __init__(
        self, scenario: Scenario, area: Area | None, terms: OptionTerms, search: Search
    ) -> None:
        self._commutes = commutes_of(scenario, area, terms, search.seed)
        self._area, self._terms, self._search = area, terms, search
        self._matrices, self._lists_corners = scenario.matrices, scenario.study.corners
        own = without_corners(scenario) if self._lists_corners else scenario
        own = without_log(own).replace(demand=(), cars=(), forecast=None, matrices=None)
        self._empty = with_made_up(own, "cars").with_settings(
            fleet_size=None,
            use_every_car=False,
            allow_waiting=False,
            min_route_km=0,
            max_route_km=None,
            max_route_min=None,
        )
        self._question = (
            f"neighbours {area and area.id} {self._matrices and self._matrices.digest} "
            f"{self._empty.digest('plan')} {self._lists_corners} {terms.neighbour_detour_min} "
            f"{self._commutes} {search.seed}"
        )

    def check_stop(self) -> None:
        if self._search.cancelled():
            raise CancelledError

    def matches(self, batch: Sequence[Sequence[NeededTrip]]) -> Iterator[_Matches]:
        """Yield the trips of each of some days in numbers, which are kept."""
        asked = ([(t.party.model_dump_json(), t.home.id) for t in trips] for trips in batch)
        questions = [f"{self._question} {each}" for each in asked]
        answers = list(map(recall, questions))
        days = {n: self.asking(batch[n]) for n, answer in enumerate(answers) if not answer}
        if days and self._area and not self._matrices:
            # Days share most of their stops, so the roads between them are searched only once.
            places = {(p.lat, p.lon): p for day in days.values() for p in day.places().values()}
            roads, reach_m = self._area.network(self._empty), self._empty.settings.walk_reach_m
            roads.travel(list(places.values()), reach_m)
        for number, answer in enumerate(answers):
            if not answer:
                answer = json.dumps(self._in_numbers(batch[number], self.matched(days[number])))
                remember(questions[number], answer)
            yield _Matches(*json.loads(answer))

    def _in_numbers(self, trips: Sequence[NeededTrip], result: Result) -> _Matches:
        return _Matches(
            self.causes(trips, result),
            list(person_minutes(result)),
            # A way by the hub can be shorter than the quickest, but nobody pays to give a lift.
            sum(max(day.extra_km, 0) for day in result.days),
            sum(max(day.extra_min, 0) for day in result.days) / 60,
        )

    def asking(self, trips: Sequence[NeededTrip]) -> Scenario:
        """Return the scenario of those trips whose hour suits any commuter."""
        asked = [trip for trip in trips if self._at_the_hour(trip)]
        return self.day([trip.party for trip in asked], [trip.home for trip in asked])

    def matched(self, day: Scenario) -> Result:
        """Return a day's plan, in which no commuter's detour is too long."""
        problem = problem_for(day, network := network_of(day, self._area))
        # A scenario has one limit on the length of all cars' trips. So the solver sees each
        # destination as much farther off as makes all own trips equally long.
        travel, longest_s = problem.travel, max((c.own_s for c in self._commutes), default=0)
        further_s = {commute.car.id: longest_s - commute.own_s for commute in self._commutes}
        drive_s, per_s = travel.drive_s.copy(), travel.traffic_factor / day.settings.traffic_factor
        for car in day.cars:
            drive_s[:, travel.index[car.destination.id]] += further_s[car.id] * per_s
        limited = day.with_settings(max_route_min=longest_s / 60 + self._terms.neighbour_detour_min)
        evened = build_problem(limited, replace(travel, drive_s=drive_s))
        effort = _STEPS if evened.is_dispatched else _ITERATIONS
        search = Search(seed=self._search.seed, iterations=effort, threads=1, explains=False)
        plan = run_solver(evened, "hybrid", replace(search, cancelled=self._search.cancelled))
        self.check_stop()  # its search may have been cut short
        routes = tuple(
            run.model_copy(update={"arrive_s": round(run.arrive_s - further_s[run.car], 3)})
            for run in plan.routes
        )
        idle = tuple(LeftOut(id=car.id, reason=_IDLE) for car in plan.idle)
        return Result(problem, plan.model_copy(update={"routes": routes, "idle": idle}), network)

    def day(self, parties: Sequence[Place], homes: Sequence[Place]) -> Scenario:
        """Return the scenario of these parties, whom any matrices know as `homes`."""
        if matrices := self._matrices:
            stands_for = {place: place for place in self._empty.places()}
            stands_for |= {party.id: home.id for party, home in zip(parties, homes, strict=True)}
            stands_for |= {new: old for c in self._commutes for new, old in c.stands_for.items()}
            matrices = matrices.for_places(stands_for)
        cars = [commute.car for commute in self._commutes]
        day = self._empty.replace(demand=parties, cars=cars, matrices=matrices)
        return with_corners(day, self._area) if self._area and self._lists_corners else day

    def causes(self, trips: Sequence[NeededTrip], result: Result) -> list[str]:
        """Return why each trip is left out, or nothing if it is carried."""
        return ["" if t.party.id in result.journeys else self._cause(t, result) for t in trips]

    def _cause(self, trip: NeededTrip, result: Result) -> str:
        if trip.direct_s == math.inf:
            return NO_ROAD
        if trip.party.persons > self._terms.neighbour_seats:
            return TOO_MANY
        if not (commutes := self._at_the_hour(trip)):
            return NO_HOUR
        gone_s = max(commute.car.depart_window_s[1] for commute in commutes)
        return TOO_LATE if result.problem.booked_s.get(trip.party.id, 0) > gone_s else NOT_NEAR

    def _at_the_hour(self, trip: NeededTrip) -> list[Commute]:
        """Return the commuters who go a trip's way, and could be at its hub at the right time."""
        detour_s = 0 if trip.party.from_hub else self._terms.neighbour_detour_min * 60
        first_s, last_s = _at_the_hub_s(self._empty.settings, trip, detour_s)
        return [
            each
            for each in self._commutes
            if each.is_homeward == trip.party.from_hub and each.hub.id == trip.hub.id
            for soonest_s, latest_s in [each.car.depart_window_s]
            if first_s - detour_s - latest_s <= each.to_hub_s <= last_s - soonest_s
        ]


def _at_the_hub_s(settings: Settings, trip: NeededTrip, detour_s: float) -> tuple[float, float]:
    """Return times between which a party's car must be at its hub's kerb."""
    party, wait_s = trip.party, or_unlimited(settings.max_wait_min) * 60
    first_s, last_s = party.board_window_s
    if party.from_hub:
        if party.earliest:
            first_s += exit_s(settings, party) + trip.hub_walk_s
            last_s = min(last_s, first_s + wait_s)
        return first_s, min(last_s, party.arrive_by_s)
    due_s = party.arrive_by_s - settings.buffer_min * 60 - trip.hub_walk_s
    if party.arrive_by:
        first_s = max(first_s, due_s - wait_s)
    return first_s, min(due_s, last_s + trip.direct_s + detour_s)
