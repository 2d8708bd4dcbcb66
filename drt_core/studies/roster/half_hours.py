"""The half hours of a day, in which rosters are made: when trips need a van, and who is on duty."""

import math
from collections.abc import Iterable

import numpy as np

from drt_core.demand.trips import trains_of
from drt_core.editing.shift_fitting import HALF_HOUR_S, as_shifts, on_the_half_hour
from drt_core.limits import MAX_CLOCK_H
from drt_core.model.clock import merged
from drt_core.model.matrices import Floats, Ints
from drt_core.model.scenario import Scenario
from drt_core.model.shift import Roster, Shift
from drt_core.routing.problem import NO_WAY, Problem

N_HALF_HOURS = 2 * MAX_CLOCK_H
_EDGES_S: Floats = np.arange(N_HALF_HOURS + 1.0) * HALF_HOUR_S
_FOR_OTHERS_S = 300  # a shared run takes longer than a party's own
WORTH_A_BREAK_S = 2 * 3600

Span = tuple[float, float]


def busy_s(problem: Problem, party: int) -> Span:
    """Return when, within the hours of service, a party's trip keeps a van from its depot."""
    opens_s, closes_s = problem.vehicles[0].depart_earliest_s, problem.vehicles[-1].arrive_latest_s
    start_s, end_s = _trip_s(problem, party)
    start_s = min(max(start_s, opens_s), closes_s - 1)
    return start_s, max(min(end_s, closes_s), start_s + 1)


def _trip_s(problem: Problem, party: int) -> Span:
    p, rider, van = problem, problem.riders[party], problem.vehicles[0]
    start, end = (rider.hub, party) if rider.from_hub else (party, rider.hub)
    there_s, ride_s, back_s = (
        drive_s if (drive_s := float(p.drive_s[leg])) < NO_WAY else 0.0
        for leg in ((van.origin, start), (start, end), (end, van.destination))
    )
    ride_s += p.rules.dwell_s
    if rider.from_hub and rider.has_train:
        boards_s = rider.windows(p.rules)[1].opens_s
        return boards_s - there_s, boards_s + ride_s + back_s + _FOR_OTHERS_S
    if (boards_s := p.last_call_s(party)) == math.inf:
        if rider.earliest_s is None:
            return 0, math.inf  # with no times, it may ride at any
        boards_s = rider.earliest_s + there_s + _FOR_OTHERS_S
    return boards_s - there_s - _FOR_OTHERS_S, boards_s + ride_s + back_s


def by_half_hour(trips: Iterable[tuple[Span, int]]) -> Floats:
    """Return the persons of these trips, each shared among the half hours that it takes."""
    persons = np.zeros(N_HALF_HOURS)
    for (start_s, end_s), count in trips:
        persons += count * np.diff(np.clip(_EDGES_S, start_s, end_s)) / (end_s - start_s)
    return persons


def on_duty(roster: Roster) -> Ints:
    """Return how many of a roster's vans are on duty through each half hour."""
    vans = np.zeros(N_HALF_HOURS, np.int64)
    for shift in (shift for shifts in roster for shift in shifts):
        vans[math.ceil(shift.start_s / HALF_HOUR_S) : shift.end_s // HALF_HOUR_S] += 1
    return vans


def least_shift_s(scenario: Scenario) -> int:
    return math.ceil(scenario.study.min_shift_h * 2) * HALF_HOUR_S


def trains_in_service_s(scenario: Scenario) -> list[float]:
    """Return the times of the trains that run within the shifts of the scenario's one van."""
    hours = scenario.cars[0].shifts
    times_s = (train.time_s for train in trains_of(scenario))
    return [t for t in times_s if any(each.start_s <= t <= each.end_s for each in hours)]


def first_van_shifts(scenario: Scenario, riders: Floats | None = None) -> tuple[Shift, ...]:
    """Return the hours of service as shifts that keep a roster's rules.

    Given the `riders` of each half hour, they are cut down to what those and the trains need.
    """
    hours_s = merged((on_the_half_hour(s.start_s, s.end_s) for s in scenario.cars[0].shifts), 1)
    needed_s = hours_s
    if riders is not None:
        needed_s = [(_EDGES_S[n], _EDGES_S[n + 1]) for n in np.flatnonzero(riders)]
        needed_s += [on_the_half_hour(t, t) for t in trains_in_service_s(scenario)]
    spans_s = []
    for opens_s, closes_s in hours_s:
        inside_s = [(max(a, opens_s), min(b, closes_s)) for a, b in needed_s]
        for start_s, end_s in merged((s for s in inside_s if s[0] <= s[1]), WORTH_A_BREAK_S):
            # One that is too short goes on longer, or at the end of service starts sooner.
            start_s = max(min(start_s, closes_s - least_shift_s(scenario)), opens_s)
            spans_s.append((start_s, max(end_s, start_s + least_shift_s(scenario))))
    return as_shifts(spans_s) if spans_s else first_van_shifts(scenario)
