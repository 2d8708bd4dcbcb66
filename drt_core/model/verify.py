"""Check a plan against every rule. It shares no code with the solvers or the timetable."""

import math
from collections import Counter
from itertools import pairwise

from drt_core.model.plan import Plan, Route, Stop
from drt_core.model.scenario import Scenario
from drt_core.model.travel import Travel

_SLACK = 0.005  # seconds, metres or minutes: plans round their times to a thousandth


def broken_rules(scenario: Scenario, travel: Travel, plan: Plan) -> list[str]:
    """Everything that is wrong with `plan`; empty if it keeps every rule."""
    return _Verifier(scenario, travel).check(plan)


class _Verifier:
    def __init__(self, scenario: Scenario, travel: Travel) -> None:
        self.rules, self.travel, self.hub = scenario.settings, travel, scenario.hub
        self.parties = {party.id: party for party in scenario.demand}
        self.cars = {car.id: car for car in scenario.fleet()}
        self.faults: list[str] = []

    def check(self, plan: Plan) -> list[str]:
        stops = [stop for route in plan.routes for stop in route.stops]
        named = [rider for stop in stops for rider in stop.riders] + [u.id for u in plan.unserved]
        if Counter(named) != Counter(self.parties.keys()):
            self.faults.append("a party is missing, unknown or named twice")
        if not Counter(route.car for route in plan.routes) <= Counter(self.cars.keys()):
            self.faults.append("a car is outside the fleet or used twice")
        self.faults += [f"{s.at} does not board at its stop" for s in stops if s.at not in s.riders]
        if self.faults:
            return self.faults
        minutes = 0.0
        for route in plan.routes:
            self.check_route(route)
            minutes += sum(self.check_stop(stop, route.hub_s) for stop in route.stops)
        self.within("the objective", plan.objective_min, minutes, minutes)
        self.within("the lower bound", plan.lower_bound_min or 0, 0, minutes)
        return self.faults

    def within(self, what: str, value: float, low: float, high: float | None) -> None:
        high = math.inf if high is None else high
        if not (math.isfinite(value) and low - _SLACK <= value <= high + _SLACK):
            self.faults.append(f"{what} is {value:.3f}, outside {low:.3f} to {high:.3f}")

    def check_route(self, route: Route) -> None:
        assert self.hub is not None
        car, rules, travel = self.cars[route.car], self.rules, self.travel
        calls = [
            (car.origin.id, route.depart_s, 0.0),
            *((stop.at, stop.board_s, rules.dwell_s) for stop in route.stops),
            (self.hub.id, route.hub_s, 0.0),
            (car.destination.id, route.arrive_s, 0.0),
        ]
        busy_s = route_m = 0.0
        for (start, start_s, dwell_s), (end, end_s, _) in pairwise(calls):
            leg = travel.index[start], travel.index[end]
            leg_s = dwell_s + travel.drive_s[leg] * rules.traffic_factor / travel.traffic_factor
            longest_s = None if rules.allow_waiting else leg_s
            self.within(f"{car.id}'s time to {end}", end_s - start_s, leg_s, longest_s)
            busy_s += leg_s
            route_m += travel.drive_m[leg]
        load = sum(self.parties[rider].persons for stop in route.stops for rider in stop.riders)
        most_s = rules.max_route_min and rules.max_route_min * 60
        most_m = rules.max_route_km and rules.max_route_km * 1000
        self.within(f"{car.id}'s load", load, 1, car.seats)
        self.within(f"{car.id}'s departure", route.depart_s, *car.depart_window_s)
        self.within(f"{car.id}'s arrival", route.arrive_s, *car.arrive_window_s)
        self.within(f"{car.id}'s duration", busy_s, 0, most_s)
        self.within(f"{car.id}'s distance", route_m, rules.min_route_km * 1000, most_m)

    def check_stop(self, stop: Stop, hub_s: float) -> float:
        """Return the weighted minutes of those who board here."""
        rules, index, minutes = self.rules, self.travel.index, 0.0
        buffer_s = rules.buffer_min * 60
        for party in (self.parties[rider] for rider in stop.riders):
            walks_m = self.travel.walk_m[index[party.id]]
            walk_m, own_kerb_m = walks_m[index[stop.at]], walks_m[index[party.id]]
            limit_m = rules.max_walk_m
            if party.max_walk_m is not None:
                limit_m = min(limit_m, party.max_walk_m)
            opens_s, closes_s = party.board_window_s
            closes_s = max(opens_s, closes_s - buffer_s)
            self.within(f"{party.id}'s walk", walk_m, 0, max(limit_m, own_kerb_m))
            self.within(f"{party.id}'s boarding", stop.board_s, opens_s, closes_s)
            self.within(f"{party.id}'s time at the hub", hub_s, 0, party.arrive_by_s - buffer_s)
            walk_min = rules.walk_weight * walk_m / rules.walk_speed_m_per_min
            minutes += party.persons * (walk_min + (hub_s - stop.board_s) / 60)
        return minutes
