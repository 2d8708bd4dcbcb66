"""Check a plan against every rule. It shares no code with the solvers or the timetable."""

import math
from collections import Counter, defaultdict
from itertools import pairwise
from typing import NamedTuple

from drt_core.model.car import Car
from drt_core.model.clock import parse_clock
from drt_core.model.party import Party
from drt_core.model.plan import Plan, Route, Stop
from drt_core.model.scenario import Scenario
from drt_core.model.settings import EVENING_BEFORE_MIN
from drt_core.model.travel import Travel

_SLACK = 0.005  # seconds, metres or minutes: plans round their times to a thousandth

_Span = tuple[float, float]


class BrokenRule(NamedTuple):
    rule: str
    subject: str = ""  # the id of a party, car or stop
    value: float | None = None  # with the span that it should lie in, for rules about amounts
    allowed: _Span = (0, 0)


class _Moment(NamedTuple):
    """A point of a car's day, and how long the car stands before and after it."""

    place: str
    time_s: float
    before_s: float = 0
    after_s: float = 0


def broken_rules(scenario: Scenario, travel: Travel, plan: Plan) -> list[BrokenRule]:
    """Return everything that is wrong with `plan`; empty if it keeps every rule."""
    verifier = _Verifier(scenario, travel)
    verifier.check_names(plan)
    if not verifier.found:
        verifier.check_amounts(plan)
        verifier.check_bookings(plan)
    return verifier.found


def _limit(value: float | None, unit: float = 1) -> float:
    return math.inf if value is None else value * unit


class _Verifier:
    def __init__(self, scenario: Scenario, travel: Travel) -> None:
        assert scenario.hub is not None
        self.scenario, self.rules, self.travel = scenario, scenario.settings, travel
        self.main_hub = scenario.hub.id
        self.parties = {party.id: party for party in scenario.demand}
        self.cars = {car.id: car for car in scenario.fleet()}
        self.listed = {stop.id for stop in scenario.stops}
        self.found: list[BrokenRule] = []

    def require(self, holds: bool, rule: str, subject: str = "") -> None:
        if not holds:
            self.found.append(BrokenRule(rule, subject))

    def within(
        self, rule: str, subject: str, value: float, allowed: _Span, slack: float = _SLACK
    ) -> None:
        if not (math.isfinite(value) and allowed[0] - slack <= value <= allowed[1] + slack):
            self.found.append(BrokenRule(rule, subject, value, allowed))

    def drive(self, start: str, end: str) -> tuple[float, float]:
        """Return a drive's seconds and metres."""
        travel, leg = self.travel, (self.travel.index[start], self.travel.index[end])
        factor = self.rules.traffic_factor / travel.traffic_factor
        return float(travel.drive_s[leg]) * factor, float(travel.drive_m[leg])

    def walk_m(self, start: str, end: str) -> float:
        return float(self.travel.walk_m[self.travel.index[start], self.travel.index[end]])

    def check_names(self, plan: Plan) -> None:
        named = [rider for route in plan.routes for stop in route.stops for rider in stop.riders]
        named += [*(entry.id for entry in plan.unserved), *plan.on_foot]
        self.require(Counter(named) == Counter(self.parties.keys()), "parties")
        self.require({route.car for route in plan.routes} <= self.cars.keys(), "fleet")
        if self.found:
            return
        on_foot = set(plan.on_foot)
        for party in self.parties.values():
            self.require((party.id in on_foot) == self.lives_near(party), "on_foot", party.id)
        for route in plan.routes:
            self.require(bool(route.stops), "stops", route.car)
            shifts = range(len(self.cars[route.car].shifts)) or [None]
            self.require(route.shift in shifts, "shift", route.car)
            for stop in route.stops:
                self.require(self.is_stop(stop), "stop", stop.at)
                named_s = stop.board_s if route.direction == "to_hub" else stop.alight_s
                self.require(named_s is not None, "stop_time", stop.at)
                for party in (self.parties[rider] for rider in stop.riders):
                    trip = (route.hub or self.main_hub, route.direction)
                    self.require(
                        trip == (party.hub or self.main_hub, party.direction), "trip", party.id
                    )

    def lives_near(self, party: Party) -> bool:
        if self.rules.walk_to_hub_m is None:
            return False
        longest_m = min(self.rules.walk_to_hub_m, _limit(party.max_walk_m))
        return self.walk_m(party.id, party.hub or self.main_hub) <= longest_m

    def is_stop(self, stop: Stop) -> bool:
        if stop.at in self.listed:
            return bool(stop.riders)
        return stop.at in stop.riders and (
            self.rules.door_stops or self.parties[stop.at].max_walk_m == 0
        )

    def check_amounts(self, plan: Plan) -> None:
        rules, days = self.rules, defaultdict(list)
        for route in plan.routes:
            days[route.car, route.shift].append(route)
        cost = sum(self.check_day(self.cars[car], runs) for (car, _), runs in days.items())
        for van in (car for car in self.cars.values() if car.shifts):
            rates = self.scenario.rates_of(van)
            hours = sum(shift.end_s - shift.start_s for shift in van.shifts) / 3600
            cost += rates.cost_per_day + rates.cost_per_hour * hours
        minutes = sum(self.check_stop(stop, run) for run in plan.routes for stop in run.stops)
        objective = rules.rider_weight * minutes + rules.cost_weight * cost
        # The rounding of times is multiplied by what a second weighs.
        persons = sum(party.persons for party in self.parties.values())
        per_hour = sum(self.scenario.rates_of(self.cars[car]).cost_per_hour for car, _ in days)
        per_s = rules.rider_weight * persons / 60 + rules.cost_weight * per_hour / 3600
        slack = _SLACK + per_s / 1000 + abs(objective) * 1e-9
        self.within("objective", "", plan.objective_min, (objective, objective), slack)
        if plan.lower_bound_min is not None:
            self.within("bound", "", plan.lower_bound_min, (-math.inf, objective), slack)

    def moments(self, run: Route) -> list[_Moment]:
        hub, dwell_s = _Moment(run.hub or self.main_hub, run.hub_s), self.rules.dwell_s
        if run.direction == "to_hub":
            return [*(_Moment(stop.at, stop.time_s, after_s=dwell_s) for stop in run.stops), hub]
        return [hub, *(_Moment(stop.at, stop.time_s, before_s=dwell_s) for stop in run.stops)]

    def check_day(self, car: Car, runs: list[Route]) -> float:
        """Check a car's day, or one shift. Return what it costs beyond the roster."""
        rules, depart_s, arrive_s = self.rules, runs[0].depart_s, runs[-1].arrive_s
        path = [_Moment(car.origin.id, depart_s)]
        for number, run in enumerate(runs):
            if number:  # the run before is done, and after its layover the car sets off again
                done = path[-1]
                self.within("done", car.id, runs[number - 1].arrive_s, (done.time_s, done.time_s))
                path[-1] = done._replace(after_s=rules.layover_s)
                last_s = (
                    self.moments(run)[0].time_s
                    - self.drive(done.place, self.moments(run)[0].place)[0]
                )
                self.within(
                    "sets_off", car.id, run.depart_s, (done.time_s + rules.layover_s, last_s)
                )
            path += self.moments(run)
            load = sum(self.parties[rider].persons for stop in run.stops for rider in stop.riders)
            self.within("load", car.id, load, (1, car.seats))
        path.append(_Moment(car.destination.id, arrive_s))

        busy_s, day_m = -rules.layover_s * (len(runs) - 1), 0.0
        for start, end in pairwise(path):
            leg_s, leg_m = self.drive(start.place, end.place)
            leg_s += start.after_s + end.before_s
            longest_s = math.inf if rules.allow_waiting else leg_s
            self.within("leg", car.id, end.time_s - start.time_s, (leg_s, longest_s))
            busy_s, day_m = busy_s + leg_s, day_m + leg_m
        self.within("runs", car.id, len(runs), (1, car.max_runs))
        may_depart, may_arrive = car.depart_window_s, car.arrive_window_s
        if (shift := runs[0].shift) is not None:
            may_depart = may_arrive = car.shifts[shift].start_s, car.shifts[shift].end_s
        self.within("departure", car.id, depart_s, may_depart)
        self.within("arrival", car.id, arrive_s, may_arrive)
        self.within("duration", car.id, busy_s, (0, _limit(rules.max_route_min, 60)))
        span_m = (rules.min_route_km * 1000, _limit(rules.max_route_km, 1000))
        self.within("distance", car.id, day_m, span_m)

        rates = self.scenario.rates_of(car)
        if car.shifts:
            return rates.cost_per_km * day_m / 1000
        own_s, own_m = self.drive(path[0].place, path[-1].place)
        if car.max_runs > 1 or math.isinf(own_s + own_m):
            own_s = own_m = 0
        km, hours = (day_m - own_m) / 1000, (arrive_s - depart_s - own_s) / 3600
        return rates.cost_per_day + rates.cost_per_km * km + rates.cost_per_hour * hours

    def check_stop(self, stop: Stop, run: Route) -> float:
        """Check a stop and its riders, and return their weighted minutes."""
        rules, hub, minutes = self.rules, run.hub or self.main_hub, 0.0
        if run.direction == "to_hub":
            on_s, off_s, direct_s = stop.time_s, run.hub_s, self.drive(stop.at, hub)[0]
        else:
            on_s, off_s, direct_s = run.hub_s, stop.time_s, self.drive(hub, stop.at)[0]
        longest_s = rules.dwell_s + direct_s + _limit(rules.max_detour_min, 60)
        self.within("ride", stop.at, off_s - on_s, (0, longest_s))
        for party in (self.parties[rider] for rider in stop.riders):
            walk_m, own_kerb_m = self.walk_m(party.id, stop.at), self.walk_m(party.id, party.id)
            longest_m = max(min(rules.max_walk_m, _limit(party.max_walk_m)), own_kerb_m)
            may_board, may_get_off = self.spans(party, hub)
            self.within("walk", party.id, walk_m, (0, longest_m))
            self.within("boarding", party.id, on_s, may_board)
            self.within("getting_off", party.id, off_s, may_get_off)
            walk_min = rules.walk_weight * walk_m / rules.walk_speed_m_per_min
            minutes += party.persons * (walk_min + (off_s - on_s) / 60)
        return minutes

    def spans(self, party: Party, hub: str) -> tuple[_Span, _Span]:
        rules, buffer_s = self.rules, self.rules.buffer_min * 60
        first_s, last_s = party.board_window_s
        last_s, due_s = max(first_s, last_s - buffer_s), party.arrive_by_s - buffer_s
        inside_m, wait_s = self.walk_m(hub, hub), _limit(rules.max_wait_min, 60)
        inside_s = 0 if math.isinf(inside_m) else inside_m / rules.walk_speed_m_per_min * 60
        if party.direction == "to_hub" and party.arrive_by:
            return (first_s, last_s), (max(due_s - inside_s - wait_s, 0), due_s - inside_s)
        if party.direction == "from_hub" and party.earliest:
            ready_s = first_s + rules.exit_min * 60 + inside_s
            return (ready_s, min(last_s, ready_s + wait_s)), (0, due_s)
        return (first_s, last_s), (0, due_s)

    def booked_s(self, party: Party) -> float:
        """Return when a party books, with the notice that it must give. Below 0 is beforehand."""
        rules, hub = self.rules, party.hub or self.main_hub
        if not party.booked_at or rules.book_ahead_min >= EVENING_BEFORE_MIN:
            return -math.inf
        own_s = parse_clock(party.booked_at)
        if not rules.book_ahead_min or self.lives_near(party):
            return own_s
        (_, last_s), (_, due_s) = self.spans(party, hub)
        drive_s = self.drive(*((hub, party.id) if party.from_hub else (party.id, hub)))[0]
        last_s = min(last_s, due_s - (rules.dwell_s + drive_s if drive_s < math.inf else 0))
        if party.from_hub and party.earliest:
            last_s = party.board_window_s[0]
        if last_s == math.inf:
            return own_s
        return min(own_s, (last_s - rules.book_ahead_min * 60) // 60 * 60)

    def check_bookings(self, plan: Plan) -> None:
        """Check that offers are kept, and that nothing is done for a booking before it is made."""
        booked_s = {party.id: self.booked_s(party) for party in self.parties.values()}
        if max(booked_s.values(), default=-1) < 0:
            return
        booked_s = {party: s if s >= 0 else -math.inf for party, s in booked_s.items()}
        offers = {offer.id: offer for offer in plan.offers}
        carried = [rider for run in plan.routes for stop in run.stops for rider in stop.riders]
        if Counter(offer.id for offer in plan.offers) != Counter(carried):
            self.found.append(BrokenRule("offers"))
            return
        for run in plan.routes:
            to_hub, at_stops = run.direction == "to_hub", [stop.riders for stop in run.stops]
            everyone = tuple(rider for riders in at_stops for rider in riders)
            wanted = [*at_stops, everyone] if to_hub else [everyone, *at_stops]
            calls = self.moments(run)
            left_s = [run.depart_s]
            left_s += [
                call.time_s - call.before_s - self.drive(last.place, call.place)[0]
                for last, call in pairwise(calls)
            ]
            for call, riders, time_s in zip(calls, wanted, left_s, strict=True):
                known_s = min(booked_s[rider] for rider in riders)
                self.within("foresight", call.place, time_s, (known_s, math.inf))
            for stop in run.stops:
                on_s = stop.time_s if to_hub else run.hub_s
                for rider in stop.riders:
                    walk_m, offer = self.walk_m(rider, stop.at) if to_hub else 0, offers[rider]
                    walk_s = walk_m / self.rules.walk_speed_m_per_min * 60
                    self.within("booked", rider, on_s, (booked_s[rider] + walk_s, math.inf))
                    told_s = offer.from_s, offer.from_s + self.rules.pickup_window_min * 60
                    self.within("told", rider, on_s, told_s)
                    self.require(offer.stop == stop.at, "promised_stop", rider)
