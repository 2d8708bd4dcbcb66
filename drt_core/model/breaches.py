"""Which limits a route breaks, and what each would have to become to let it through."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from drt_core.model.problem import TOLERANCE, Problem

# One index or an array of them, so that one call can try all cars or all parties.
Index = Any


class Breach(NamedTuple):
    rule: str  # the key in the scenario file
    party: Index  # whose limit it is; None for the car's and the settings'
    limit: Any
    needed: Any
    by: Any  # how far it is broken; at most 0 where it is kept


def measure_breaches(
    problem: Problem, car: Index, pickups: Sequence[tuple[Index, Sequence[Index]]]
) -> list[Breach]:
    """Every limit of a route. Moving all broken ones to `needed` makes the route valid."""
    p = problem
    offset_s: Any = 0.0
    route_m: Any = 0.0
    here, stand_s = p.origin[car], 0.0
    # As in the timetable, times are those at which a car that never idles leaves its origin.
    start_s, boardings = p.depart_earliest_s[car], []
    for at, riders in pickups:
        offset_s = offset_s + stand_s + p.drive_s[here, at]
        route_m, here, stand_s = route_m + p.drive_m[here, at], at, p.dwell_s
        for rider in riders:
            start_s = np.maximum(start_s, p.earliest_s[rider] - offset_s)
        boardings += [(rider, start_s, offset_s) for rider in riders]
    hub_offset_s = offset_s + stand_s + p.drive_s[here, p.hub]
    trip_s = hub_offset_s + p.drive_s[p.hub, p.destination[car]]
    route_m = route_m + p.drive_m[here, p.hub] + p.drive_m[p.hub, p.destination[car]]

    breaches, last_start_s = [], p.depart_latest_s[car]

    def at_most(rule: str, limit: Any, needed: Any, party: Index = None) -> None:
        breaches.append(Breach(rule, party, limit, needed, needed - limit))

    def at_least(rule: str, limit: Any, needed: Any) -> None:
        breaches.append(Breach(rule, None, limit, needed, limit - needed))

    with np.errstate(invalid="ignore"):  # infinity less infinity, where there is no way
        at_most("seats", p.seats[car], sum(p.persons[rider] for rider, _, _ in boardings))
        for rider, ready_s, offset_s in boardings:
            board_s = (ready_s if p.allow_waiting else start_s) + offset_s
            at_most("latest", p.latest_s[rider], board_s, rider)
            at_most("arrive_by", p.arrive_by_s[rider], start_s + hub_offset_s, rider)
            last_start_s = np.minimum(last_start_s, p.latest_s[rider] - offset_s)
            last_start_s = np.minimum(last_start_s, p.arrive_by_s[rider] - hub_offset_s)
        at_most("arrive_latest", p.arrive_latest_s[car], start_s + trip_s)
        at_most("max_route_min", p.max_route_s, trip_s)
        at_most("max_route_km", p.max_route_m, route_m)
        at_least("min_route_km", p.min_route_m, route_m)
        if not p.allow_waiting:
            at_most("depart_latest", p.depart_latest_s[car], start_s)
            last_arrival_s = np.maximum(start_s, last_start_s) + trip_s
            at_least("arrive_earliest", p.arrive_earliest_s[car], last_arrival_s)
    return breaches


def severity(breaches: list[Breach]) -> Any:
    """0 for a valid route and infinite where there is no way; fewer broken limits come first."""
    total: Any = 0.0
    for breach in breaches:
        by = np.where(breach.by > TOLERANCE, breach.by, 0)
        total = total + np.where(by > 0, 1e9 + by * (600 if breach.rule == "seats" else 1), 0)
        if breach.rule == "max_route_min":
            total = np.where(np.isinf(breach.needed), np.inf, total)
    return total


def broken(
    problem: Problem, car: int, pickups: Sequence[tuple[int, Sequence[int]]]
) -> list[Breach]:
    return [breach for breach in measure_breaches(problem, car, pickups) if breach.by > TOLERANCE]
