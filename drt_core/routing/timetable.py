"""Choose, among a duty's timetables of least cost, the one that people would want.

Times are handled as *starts*: when a car that never idled would have had to leave its origin. Along
the duty a start can only rise, and it rises by what the car waits.
"""

import math
from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from drt_core.routing.problem import Problem, Window
from drt_core.routing.segments import between_s, calls_of, elapsed_s, run_segment, with_ends
from drt_core.routing.solution import Duty, Run, riders_of

_IN_HAND_S = 180  # left before the riders' deadlines in the paper's model, where it costs nothing
UNTIMED_START_S = 7 * 3600  # for a duty in which nobody names any time


class RunTimes(NamedTuple):
    depart_s: float
    stops_s: tuple[float, ...]  # boarding on the way to the hub, getting off on the way from it
    hub_s: float
    arrive_s: float


class _PreferredStart(NamedTuple):
    start_s: float
    persons: int  # who wait at the hub for as long as the run is off this start


def timetable(problem: Problem, day: Duty) -> list[RunTimes]:
    """Return the times of each run of a duty, which must keep the rules."""
    p, vehicle = problem, problem.vehicles[day.vehicle]
    stretches = with_ends(vehicle, [run_segment(p, run) for run in day.runs])
    leads_s = (a.duration_s + float(between_s(p, a, b)) for a, b in pairwise(stretches))
    offsets_s = list(accumulate(leads_s, initial=0.0))
    own = [
        Window(stretch.opens_s - offset_s, stretch.closes_s - offset_s)
        for stretch, offset_s in zip(stretches, offsets_s, strict=True)
    ]
    opens_s = list(accumulate((window.opens_s for window in own), max))
    closes_s = list(accumulate((window.closes_s for window in reversed(own)), min))[::-1]
    ready_s = opens_s if p.rules.allow_waiting else [opens_s[-1]] * len(own)
    preferred = {
        n: _preferred_start(p, run, own[n], ready_s[n]) for n, run in enumerate(day.runs, 1)
    }
    if for_trains := {n: preference for n, preference in preferred.items() if preference.persons}:
        preferred = for_trains
    else:
        preferred = {n: preference._replace(persons=1) for n, preference in preferred.items()}

    idling_is_free = p.rules.allow_waiting and p.rules.cost_weight * vehicle.cost_per_s == 0
    if idling_is_free and for_trains and p.scenario.is_service:
        starts_s = _nearest_rising(list(map(Window, opens_s, closes_s)), preferred)
    elif opens_s[-1] <= closes_s[0]:  # the car need never idle, so the duty moves as one
        starts_s = [_nearest(Window(opens_s[-1], closes_s[0]), list(preferred.values()))] * len(own)
    else:  # it leaves as late, and is back as early, as it can
        shortest = [
            Window(max(opens, closes_s[0]), min(closes, opens_s[-1]))
            for opens, closes in zip(opens_s, closes_s, strict=True)
        ]
        starts_s = _nearest_rising(shortest, preferred)

    times_s = [start_s + offset_s for start_s, offset_s in zip(starts_s, offsets_s, strict=True)]
    timed = [
        _run_times(p, run, stretches[n - 1].last, times_s[n]) for n, run in enumerate(day.runs, 1)
    ]
    timed[0] = timed[0]._replace(depart_s=times_s[0])
    timed[-1] = timed[-1]._replace(arrive_s=times_s[-1])
    return timed


def _run_times(problem: Problem, run: Run, coming_from: int, start_s: float) -> RunTimes:
    calls = calls_of(problem, run)
    times_s = [start_s + since_s for since_s in elapsed_s(calls)]
    depart_s, done_s = start_s - float(problem.drive_s[coming_from, calls[0].node]), times_s[-1]
    hub_s = times_s.pop(0 if problem.riders[run[0].riders[0]].from_hub else -1)
    return RunTimes(depart_s, tuple(times_s), hub_s, done_s)


def _preferred_start(problem: Problem, run: Run, window: Window, ready_s: float) -> _PreferredStart:
    riders = [problem.riders[rider] for rider in riders_of(run)]
    persons = sum(rider.persons for rider in riders if rider.has_train)
    if riders[0].from_hub:
        as_late_as_can_be = not persons
    else:  # nobody who names no earliest time is collected at midnight
        as_late_as_can_be = bool(persons) or not all(rider.earliest_s for rider in riders)
    if not as_late_as_can_be:
        return _PreferredStart(window.opens_s, persons)
    if window.closes_s == math.inf:
        return _PreferredStart(ready_s if ready_s > 0 else UNTIMED_START_S, persons)
    return _PreferredStart(
        window.closes_s - (0 if problem.scenario.is_service else _IN_HAND_S), persons
    )


def _nearest(window: Window, preferred: Sequence[_PreferredStart]) -> float:
    """Return the start in the window that is nearest to all preferred: their weighted median."""
    half, ranked = sum(preference.persons for preference in preferred) / 2, sorted(preferred)
    totals = accumulate(preference.persons for preference in ranked)
    median_s = next(w.start_s for w, total in zip(ranked, totals, strict=True) if total >= half)
    return _clamp(median_s, window)


def _nearest_rising(
    windows: Sequence[Window], preferred: dict[int, _PreferredStart]
) -> list[float]:
    """Return the starts nearest to the preferred that never fall, by pooling adjacent violators.

    The windows' ends must never fall.
    """
    pools: list[tuple[float, list[int]]] = []
    for number in preferred:
        members = [number]
        while True:
            shared = Window(windows[members[-1]].opens_s, windows[members[0]].closes_s)
            start_s = _nearest(shared, [preferred[member] for member in members])
            if not pools or pools[-1][0] <= start_s:
                break
            members = pools.pop()[1] + members
        pools.append((start_s, members))
    chosen_s = {member: start_s for start_s, members in pools for member in members}
    # Whatever has no preference follows on without idling.
    latest_s, starts_s = pools[0][0], []
    for number, window in enumerate(windows):
        latest_s = chosen_s.get(number, latest_s)
        starts_s.append(_clamp(latest_s, window))
    return starts_s


def _clamp(time_s: float, window: Window) -> float:
    return max(window.opens_s, min(time_s, window.closes_s))
