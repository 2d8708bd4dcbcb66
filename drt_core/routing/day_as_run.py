"""A dispatched day as it ran: its duties with their times, and what each party was told."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from drt_core.routing.problem import Problem
from drt_core.routing.reasons.causes import Reason
from drt_core.routing.solution import Duty
from drt_core.routing.timetable import RunTimes


class NextRun(NamedTuple):
    """A vehicle's next run, as it was planned from some moment on."""

    vehicle: int
    runs_before: int
    from_s: float
    calls: tuple[int, ...]  # nodes, in driving order


class DayAsRun(NamedTuple):
    """What the dispatcher did. Unlike a solution's, its times do not follow from its runs."""

    duties: Mapping[Duty, Sequence[RunTimes]]  # in the order of the vehicles
    told_s: Mapping[int, float]  # by accepted party: when its window opens
    refused: Mapping[int, Reason | None]  # by party; None where no reason was asked for
    next_runs: Sequence[NextRun]  # in the order of time


def objective_as_run(problem: Problem, day: DayAsRun) -> float:
    """Return the day's objective in minutes, by the times at which things happened."""
    p, rider_min, cost = problem, 0.0, 0.0
    for duty, timed in day.duties.items():
        vehicle = p.vehicles[duty.vehicle]
        path = [vehicle.origin]
        for run, times in zip(duty.runs, timed, strict=True):
            trip, stops = p.riders[run[0].riders[0]], [visit.at for visit in run]
            path += [trip.hub, *stops] if trip.from_hub else [*stops, trip.hub]
            for (at, riders), stop_s in zip(run, times.stops_s, strict=True):
                ride_min = abs(times.hub_s - stop_s) / 60
                rider_min += sum(
                    p.walk_cost_min[n, at] + p.riders[n].persons * ride_min for n in riders
                )
        distance_m = p.drive_m[path, [*path[1:], vehicle.destination]].sum()
        cost += vehicle.fixed_cost + vehicle.cost_per_m * distance_m
        cost += vehicle.cost_per_s * (timed[-1].arrive_s - timed[0].depart_s)
    return float(p.roster_min + p.rules.rider_weight * rider_min + p.rules.cost_weight * cost)
