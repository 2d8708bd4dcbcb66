"""Shifts that cover a scenario's riders, for vans whose hours nobody has given."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise

from drt_core.editing.logged_days import parties_of
from drt_core.errors import InputError
from drt_core.limits import MAX_CLOCK_H, MAX_SHIFTS
from drt_core.model.clock import LONG_BREAK_S, merged, window_s
from drt_core.model.party import Party
from drt_core.model.scenario import Scenario
from drt_core.model.shift import Shift
from drt_core.model.train_call import TrainCall

_ROUND_A_TRAIN_S, HALF_HOUR_S = 3600, 1800
_SHORTEST_SHIFT_S, _WORKING_DAY_S = 3 * 3600, 8 * 3600
_JOINED_S = 2 * 3600  # a trip nearer than this to a shift lengthens it
_LAST_S = MAX_CLOCK_H * 3600 - 60
_LOGGED_DAYS_READ = 10  # reading all of a long log would take seconds

MORNING_TRAIN_S, EVENING_TRAIN_S = 7.5 * 3600, 17.5 * 3600  # assumed where no time is known


def trip_times_s(parties: Iterable[Party]) -> list[float]:
    """Return when these parties travel: each one's train, or else the middle of its window."""
    times_s = []
    for party in parties:
        named_s = [time_s for time_s in party.board_window_s if 0 < time_s < math.inf]
        if party.train_s is not None:
            times_s.append(party.train_s)
        elif named_s:
            times_s.append(sum(named_s) / len(named_s))
    return times_s


def service_times_s(scenario: Scenario) -> list[float]:
    """Return the times at which riders travel, on this day and on the scenario's other days."""
    times_s = trip_times_s(scenario.demand)
    trains_s: list[float] = [call.time_s for call in scenario.trains]
    if forecast := scenario.forecast:
        first_s, last_s = window_s(forecast.first_train, forecast.last_train)
        times_s += [time_s for time_s in trains_s if first_s <= time_s <= last_s]
    if log := scenario.log:
        for day in log.days[:: math.ceil(len(log.days) / _LOGGED_DAYS_READ)]:
            times_s += trip_times_s(parties_of(day))
    return sorted(set(times_s or trains_s))


def shifts_for(times_s: Sequence[float], around_s: float = _ROUND_A_TRAIN_S) -> tuple[Shift, ...]:
    """Return shifts from `around_s` before these times to as long after, with breaks in lulls.

    They start and end on the half hour, and last three hours at least. With no times, they cover
    the morning's and the evening's rush.
    """
    times_s = times_s or [MORNING_TRAIN_S, EVENING_TRAIN_S]
    spans_s = []
    for first_s, last_s in merged(((s, s) for s in times_s), LONG_BREAK_S):
        margin_s = max(around_s, (_SHORTEST_SHIFT_S - (last_s - first_s)) / 2)
        spans_s.append(on_the_half_hour(first_s - margin_s, last_s + margin_s))
    return as_shifts(spans_s)


def widened(shifts: Sequence[Shift], needed_s: Iterable[tuple[float, float]]) -> tuple[Shift, ...]:
    """Return the shifts lengthened, on the half hour, to cover these spans of time too.

    A span that is far from all of them gets a shift of its own, of the shortest usual length.
    """
    own_s = [(shift.start_s, shift.end_s) for shift in shifts]
    spans_s = merged([*own_s, *(on_the_half_hour(*span_s) for span_s in needed_s)], _JOINED_S)
    return as_shifts(
        (start_s, end_s)
        if any(start_s <= shift.start_s <= end_s for shift in shifts)
        else (start_s, min(max(end_s, start_s + _SHORTEST_SHIFT_S), _LAST_S))
        for start_s, end_s in spans_s
    )


def on_the_half_hour(start_s: float, end_s: float) -> tuple[float, float]:
    """Return a span rounded outwards, within the times that a scenario can have."""
    start_s = math.floor(start_s / HALF_HOUR_S) * HALF_HOUR_S
    end_s = math.ceil(end_s / HALF_HOUR_S) * HALF_HOUR_S
    return max(start_s, 0), min(end_s, _LAST_S)


def shifts_within(start_s: float, end_s: float, fitted: Sequence[Shift]) -> tuple[Shift, ...]:
    """Return shifts for hours that are open at their start (0), their end (infinity), or both.

    The `fitted` shifts fill in what is open. Hours that have both ends are one shift as they are.
    """
    if start_s > 0 and end_s < math.inf:
        return (Shift.between(start_s, end_s),)
    spans_s = [[max(each.start_s, start_s), min(each.end_s, end_s)] for each in fitted]
    spans_s = [span_s for span_s in spans_s if span_s[0] < span_s[1]]
    if not spans_s:
        spans_s = [[max(end_s - _WORKING_DAY_S, 0), min(start_s + _WORKING_DAY_S, _LAST_S)]]
    if start_s > 0:
        spans_s[0][0] = start_s
    if end_s < math.inf:
        spans_s[-1][1] = end_s
    return tuple(Shift.between(*span_s) for span_s in spans_s)


def as_shifts(spans_s: Iterable[tuple[float, float]]) -> tuple[Shift, ...]:
    """Join spans that overlap or nearly do, and then the closest until a van can have them all."""
    joined_s = merged(spans_s, _ROUND_A_TRAIN_S)
    while len(joined_s) > MAX_SHIFTS:
        least_gap_s = min(later[0] - earlier[1] for earlier, later in pairwise(joined_s))
        joined_s = merged(joined_s, least_gap_s + 1)
    return tuple(Shift.between(*span_s) for span_s in joined_s)


def with_trains_in(scenario: Scenario, shifts: Sequence[Shift]) -> Scenario:
    """Return the scenario with only those trains that leave time for a trip within a shift."""

    def is_met(call: TrainCall) -> bool:
        start_s = call.time_s - HALF_HOUR_S if call.kind == "departure" else call.time_s
        return any(each.start_s <= start_s <= each.end_s - HALF_HOUR_S for each in shifts)

    if not (trains := list(filter(is_met, scenario.trains))):
        raise InputError("No train runs within these shifts. Nothing was changed.")
    return scenario.replace(trains=trains)
