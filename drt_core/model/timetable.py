"""The best timetable for a tour, in plain Python. The solvers' kernels must agree with it."""

import math
from itertools import accumulate, pairwise
from typing import NamedTuple

from drt_core.model.problem import TOLERANCE, Problem
from drt_core.model.solution import Score, Solution, Tour

_IN_HAND_S = 180  # left before the riders' deadlines wherever that costs nothing
_UNTIMED_START_S = 7 * 3600  # for a tour on which nobody names any time


class Timetable(NamedTuple):
    depart_s: float
    board_s: tuple[float, ...]
    hub_s: float
    arrive_s: float
    objective_min: float


def best_timetable(problem: Problem, tour: Tour) -> Timetable | None:
    """The timetable with the fewest passenger minutes, or None if the tour breaks a rule."""
    p, car = problem, tour.car
    path = [p.origin[car], *(pickup.at for pickup in tour.pickups), p.hub, p.destination[car]]
    legs_s = [float(p.drive_s[leg]) for leg in pairwise(path)]
    for after_stop in range(1, len(legs_s) - 1):
        legs_s[after_stop] += p.dwell_s
    riders = tour.riders
    walk_min = sum(p.walk_cost_min[r, at] for at, boarding in tour.pickups for r in boarding)
    route_m = sum(p.drive_m[leg] for leg in pairwise(path))
    if not (
        math.isfinite(walk_min + sum(legs_s))
        and sum(p.persons[rider] for rider in riders) <= p.seats[car]
        and p.min_route_m - TOLERANCE <= route_m <= p.max_route_m + TOLERANCE
        and sum(legs_s) <= p.max_route_s + TOLERANCE
    ):
        return None

    # Each window, as the time at which a car that never idles would have to leave its origin.
    offsets_s = list(accumulate(legs_s))
    stop_offsets_s, (hub_offset_s, end_offset_s) = offsets_s[:-2], offsets_s[-2:]
    stops = list(zip(tour.pickups, stop_offsets_s, strict=True))
    opens_s = [max(p.earliest_s[r] for r in stop.riders) - offset for stop, offset in stops]
    closes_s = [min(p.latest_s[r] for r in stop.riders) - offset for stop, offset in stops]
    train_s = min(p.arrive_by_s[rider] for rider in riders) - hub_offset_s
    # A start later than the first of these, or earlier than the second, makes the driver idle.
    idle_after_s, idle_before_s = p.depart_latest_s[car], p.arrive_earliest_s[car] - end_offset_s

    ready_s = list(accumulate(opens_s, max, initial=p.depart_earliest_s[car]))[1:]
    first_s, last_s = ready_s[-1], min(train_s, p.arrive_latest_s[car] - end_offset_s)
    if not p.allow_waiting:
        first_s, last_s = max(first_s, idle_before_s), min(last_s, idle_after_s, *closes_s)
    if first_s > last_s + TOLERANCE or any(
        ready > closes + TOLERANCE for ready, closes in zip(ready_s, closes_s, strict=True)
    ):
        return None

    # Any start up to `last_s` costs the same, as long as it makes nobody wait on board.
    last_s = max(first_s, min(last_s, *closes_s))
    if math.isfinite(train_s) or not all(p.earliest_s[rider] for rider in riders):
        wish_s = min(train_s, *closes_s) - _IN_HAND_S
    else:
        wish_s = first_s
    if math.isinf(wish_s):
        wish_s = first_s if first_s > 0 else _UNTIMED_START_S
    wish_s = _clamp(wish_s, *sorted((idle_before_s, idle_after_s)))
    start_s = _clamp(wish_s, first_s, last_s)

    # Backwards from the last stop, put every earlier boarding off as far as it will go.
    starts_s = list(accumulate(reversed(closes_s), min, initial=start_s))[:0:-1]
    board_s = tuple(float(s + offset) for s, offset in zip(starts_s, stop_offsets_s, strict=True))
    hub_s = float(start_s + hub_offset_s)
    riding_s = sum(
        p.persons[rider] * (hub_s - boards_s)
        for pickup, boards_s in zip(tour.pickups, board_s, strict=True)
        for rider in pickup.riders
    )
    return Timetable(
        depart_s=float(min(starts_s[0], idle_after_s)),
        board_s=board_s,
        hub_s=hub_s,
        arrive_s=float(max(start_s, idle_before_s) + end_offset_s),
        objective_min=float(walk_min + riding_s / 60),
    )


def _clamp(value: float, low: float, high: float) -> float:
    return max(low, min(value, high))


def score_of(problem: Problem, solution: Solution) -> Score | None:
    """The solution's score, or None if one of its tours breaks a rule."""
    objective_min, served = 0.0, 0
    for tour in solution:
        timetable = best_timetable(problem, tour)
        if timetable is None:
            return None
        objective_min += timetable.objective_min
        served += sum(problem.persons[r] for r in tour.riders)
    idle_cars = problem.n_cars - len(solution) if problem.use_every_car else 0
    return Score(int(problem.persons.sum() - served), idle_cars, objective_min)
