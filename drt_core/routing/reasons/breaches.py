"""Which limits a broken duty runs into, and what each would have to become to let it through.

`segments.violation` alone says whether a duty is broken. Here the blame is handed out: limits are
granted, a few at a time, until it says that the duty fits. So the amounts are always enough.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import accumulate
from typing import Any, NamedTuple

from drt_core.routing.problem import TOLERANCE, Problem
from drt_core.routing.reasons.causes import Breach
from drt_core.routing.segments import calls_of, duty_segment, rides_s, violation
from drt_core.routing.solution import Duty


class _Limit(NamedTuple):
    record: str  # "rider", "vehicle" or "rules"
    field: str
    unit: float  # of the scenario's value, in the field's seconds or metres
    step: float  # to which the scenario's value is rounded


_LIMITS = {
    "seats": _Limit("vehicle", "seats", 1, 1),
    "max_runs": _Limit("vehicle", "max_runs", 1, 1),
    "depart_latest": _Limit("vehicle", "depart_latest_s", 1, 60),
    "arrive_earliest": _Limit("vehicle", "arrive_earliest_s", 1, 60),
    "arrive_latest": _Limit("vehicle", "arrive_latest_s", 1, 60),
    "latest": _Limit("rider", "latest_s", 1, 60),
    "arrive_by": _Limit("rider", "arrive_by_s", 1, 60),
    "max_wait_min": _Limit("rules", "max_wait_s", 60, 0.1),
    "max_detour_min": _Limit("rules", "max_detour_s", 60, 0.1),
    "max_route_min": _Limit("rules", "max_route_s", 60, 0.1),
    "max_route_km": _Limit("rules", "max_route_m", 1000, 0.1),
    "min_route_km": _Limit("rules", "min_route_m", 1000, 0.1),
}
_ROUNDING = TOLERANCE / 100  # far below what makes a duty broken

# A rule, whom it concerns, and the value that its field needs.
_Need = tuple[str, int | None, float]


class _Event(NamedTuple):
    """A moment of a duty: somebody gets on or off, or the duty starts or ends."""

    call: int  # events of one call happen at one time
    offset_s: float  # from leaving the origin, without idling
    party: int | None
    boards: bool
    at_hub: bool
    opens_s: float
    closes_s: float


def breaches_of(problem: Problem, day: Duty) -> tuple[Breach, ...]:
    """Return the limits that a duty breaks; none if it keeps the rules.

    All of its legs must have a way.
    """
    found: dict[tuple[str, int | None], Breach] = {}
    eased = problem
    while not violation(eased, eased.vehicles[day.vehicle], duty_segment(eased, day)).fits:
        needs = next(filter(None, (list(blame(eased, day)) for blame in _IN_ORDER_OF_BLAME)))
        for rule, party, value in needs:
            limit = _LIMITS[rule]
            given = getattr(_record(problem, day.vehicle, rule, party), limit.field) / limit.unit
            steps = value / limit.unit / limit.step
            whole = (
                math.ceil(steps - 1e-11)
                if value / limit.unit > given
                else math.floor(steps + 1e-11)
            )
            found[rule, party] = Breach(rule, party, given, round(max(whole, 0) * limit.step, 1))
        eased = granted(problem, day.vehicle, tuple(found.values()))
    return tuple(found.values())


def granted(problem: Problem, car: int, breaches: tuple[Breach, ...]) -> Problem:
    """Return the problem with each breached limit eased to what is needed."""
    riders, vehicles, rules = list(problem.riders), list(problem.vehicles), problem.rules
    for breach in sorted(breaches, key=lambda each: abs(each.needed - each.limit)):
        limit = _LIMITS[breach.rule]
        change: dict[str, Any] = {limit.field: breach.needed * limit.unit}
        if limit.record == "rules":
            rules = rules._replace(**change)
        elif limit.record == "vehicle":
            vehicles[car] = vehicles[car]._replace(**change)
        else:
            assert breach.party is not None
            riders[breach.party] = riders[breach.party]._replace(**change)
    return replace(problem, riders=tuple(riders), vehicles=tuple(vehicles), rules=rules)


def _record(problem: Problem, car: int, rule: str, party: int | None) -> Any:
    kind = _LIMITS[rule].record
    if kind == "rider":
        assert party is not None
        return problem.riders[party]
    return problem.rules if kind == "rules" else problem.vehicles[car]


def _totals(problem: Problem, day: Duty) -> Iterator[_Need]:
    total = duty_segment(problem, day)
    for rule, value, sign in (
        ("seats", total.load, 1),
        ("max_runs", total.runs, 1),
        ("max_route_min", total.busy_s, 1),
        ("max_route_km", total.distance_m, 1),
        ("min_route_km", total.distance_m, -1),
    ):
        limit = getattr(_record(problem, day.vehicle, rule, None), _LIMITS[rule].field)
        if sign * (value - limit) > _ROUNDING:
            yield rule, None, float(value)


def _too_late(problem: Problem, day: Duty) -> Iterator[_Need]:
    """Yield the windows that close before the car can be there.

    The car waits for nothing but riders to be ready.
    """
    rules, events = problem.rules, _events(problem, day)
    ready_s = [event.opens_s - event.offset_s if event.boards else -math.inf for event in events]
    for event, start_s in zip(events, _carried(problem, ready_s, max, events), strict=True):
        time_s = start_s + event.offset_s
        if time_s <= event.closes_s + _ROUNDING:
            continue
        if event.party is None:
            yield "depart_latest" if event.boards else "arrive_latest", None, time_s
            continue
        rider = problem.riders[event.party]
        if not event.boards:
            walk_s = rider.hub_walk_s if event.at_hub else 0
            yield "arrive_by", event.party, time_s + walk_s + rules.buffer_s
            continue
        if time_s + rules.buffer_s > rider.latest_s + _ROUNDING:
            yield "latest", event.party, time_s + rules.buffer_s
        if event.at_hub and rider.has_train and time_s - event.opens_s > rules.max_wait_s:
            yield "max_wait_min", event.party, time_s - event.opens_s


def _too_early(problem: Problem, day: Duty) -> Iterator[_Need]:
    """Yield the windows that open only after the car must have moved on."""
    events = _events(problem, day)[::-1]
    due_s = [event.closes_s - event.offset_s for event in events]
    for event, start_s in zip(events, _carried(problem, due_s, min, events), strict=True):
        time_s = start_s + event.offset_s
        if time_s < event.opens_s - _ROUNDING:
            if event.party is None:
                yield "arrive_earliest", None, time_s
            else:
                yield "max_wait_min", event.party, event.closes_s - time_s


def _detours(problem: Problem, day: Duty) -> Iterator[_Need]:
    for run in day.runs:
        for stop, _, detour_s in rides_s(problem, calls_of(problem, run)):
            if detour_s > problem.rules.max_detour_s + _ROUNDING:
                yield from (("max_detour_min", party, detour_s) for party in stop.riders)


_IN_ORDER_OF_BLAME = (_totals, _too_late, _too_early, _detours)


def _carried(
    problem: Problem, starts_s: list[float], tighter: Callable[..., float], events: list[_Event]
) -> list[float]:
    """Return for each event the tightest bound on the duty's start that holds there.

    A bound holds for all later events, and where cars may not wait for the whole duty.
    """
    if not problem.rules.allow_waiting:
        return [tighter(starts_s)] * len(starts_s)
    carried = list(accumulate(starts_s, tighter))
    at_once = {event.call: start_s for event, start_s in zip(events, carried, strict=True)}
    return [at_once[event.call] for event in events]


def _events(problem: Problem, day: Duty) -> list[_Event]:
    p, car = problem, problem.vehicles[day.vehicle]
    events = [_Event(0, 0.0, None, True, False, car.depart_earliest_s, car.depart_latest_s)]
    here, done_s = car.origin, -p.rules.layover_s
    for run in day.runs:
        calls = calls_of(p, run)
        start_s = done_s + p.rules.layover_s + float(p.drive_s[here, calls[0].node])
        for call in calls:
            number, at_hub = events[-1].call + 1, call.node >= p.n_kerbs
            for party in call.riders:
                stop_window, hub_window = p.riders[party].windows(p.rules)
                window = hub_window if at_hub else stop_window
                boards = p.riders[party].from_hub == at_hub
                events.append(
                    _Event(number, start_s + call.offset_s, party, boards, at_hub, *window)
                )
        here, done_s = calls[-1].node, start_s + calls[-1].offset_s
    end_s, window_s = (
        done_s + float(p.drive_s[here, car.destination]),
        (car.arrive_earliest_s, car.arrive_latest_s),
    )
    return [*events, _Event(events[-1].call + 1, end_s, None, False, False, *window_s)]
