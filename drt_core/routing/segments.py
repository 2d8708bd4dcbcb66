"""Whether a duty keeps the rules, and what it costs.

`solvers/compiled_segments.py` is the compiled twin of this module.

A run's cheapest timetable does not depend on the rest of the duty. So a run is summed up once, and
a duty is a chain of segments. From `chain` on, any field may be an array, so that one call tries
a duty in all cars, or many runs in one.
"""

from collections.abc import Sequence
from functools import partial, reduce
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np

from drt_core.routing.problem import NO_WAY, TOLERANCE, Problem, Vehicle
from drt_core.routing.solution import Duty, Run, Score, Solution, riders_of

# These put other broken limits on the scale of broken times.
SECONDS_PER_M = 0.1
SECONDS_PER_SEAT = 600.0  # and for each run too many


class RunCall(NamedTuple):
    """A stop or the hub, on a run that never idles."""

    node: int
    riders: Sequence[int]  # who gets on or off
    offset_s: float  # of that moment, from the run's start
    offset_m: float
    opens_s: float  # the window that its riders leave, as times at which the run would start
    closes_s: float


class Segment(NamedTuple):
    """A stretch of a duty: a run, an end of the duty, or several of these in a row."""

    first: Any  # nodes
    last: Any
    runs: Any
    load: Any  # persons on its fullest run
    opens_s: Any  # the starts at which it is shortest
    closes_s: Any
    duration_s: Any
    busy_s: Any  # driving and dwelling
    distance_m: Any
    rider_min: Any  # weighted walking, and riding
    late_s: Any  # by how much it breaks a window or a promise, in any car


class Violation(NamedTuple):
    """The seconds by which a duty breaks the rules."""

    excess_s: Any
    lack_s: Any  # the kind that a further stop can cure: too short, or idle where it may not wait

    @property
    def fits(self) -> Any:
        return (self.excess_s == 0) & (self.lack_s == 0)


def calls_of(problem: Problem, run: Run) -> list[RunCall]:
    """Return a run's stops and its hub in driving order.

    The dwell lies between each stop's moment and the hub.
    """
    p, riders = problem, riders_of(run)
    trip = p.riders[riders[0]]
    windows = {rider: p.riders[rider].windows(p.rules) for rider in riders}
    points = [(at, boarding, [windows[r][0] for r in boarding]) for at, boarding in run]
    hub = (trip.hub, tuple(riders), [windows[rider][1] for rider in riders])
    calls: list[RunCall] = []
    offset_s = offset_m = 0.0
    for node, users, spans in [hub, *points] if trip.from_hub else [*points, hub]:
        if calls:
            offset_s += p.rules.dwell_s + float(p.drive_s[calls[-1].node, node])
            offset_m += float(p.drive_m[calls[-1].node, node])
        opens_s, closes_s = max(span.opens_s for span in spans), min(s.closes_s for s in spans)
        calls.append(
            RunCall(node, users, offset_s, offset_m, opens_s - offset_s, closes_s - offset_s)
        )
    return calls


def elapsed_s(calls: Sequence[RunCall]) -> list[float]:
    """Return each call's moment from the run's start, with the least waiting on board.

    The last call is as early as it can be, and each one before it as late as it can be.
    """
    opens_s = max(call.opens_s for call in calls)
    put_off_s = list(accumulate((c.closes_s for c in reversed(calls)), min, initial=opens_s))[:0:-1]
    return [call.offset_s + s - put_off_s[0] for call, s in zip(calls, put_off_s, strict=True)]


def rides_s(problem: Problem, calls: Sequence[RunCall]) -> list[tuple[RunCall, float, float]]:
    """Return each stop, with its riders' time on board and the part of that which is a detour."""
    from_hub, timed = (
        calls[0].node >= problem.n_kerbs,
        list(zip(calls, elapsed_s(calls), strict=True)),
    )
    hub, hub_s = timed.pop(0 if from_hub else -1)
    rides = []
    for stop, stop_s in timed:
        direct_s = problem.drive_s[(hub.node, stop.node) if from_hub else (stop.node, hub.node)]
        ride_s = abs(hub_s - stop_s)
        rides.append((stop, ride_s, ride_s - problem.rules.dwell_s - float(direct_s)))
    return rides


def run_segment(problem: Problem, run: Run) -> Segment:
    """Sum up one run as a segment."""
    p, calls = problem, calls_of(problem, run)
    ready_s = list(accumulate((call.opens_s for call in calls), max))
    late_s = max(0.0, *(ready - call.closes_s for ready, call in zip(ready_s, calls, strict=True)))
    closes_s, rider_min = min(call.closes_s for call in calls), 0.0
    for stop, ride_s, detour_s in rides_s(p, calls):
        late_s = max(late_s, detour_s - p.rules.max_detour_s)
        for rider in stop.riders:
            rider_min += p.walk_cost_min[rider, stop.node] + p.riders[rider].persons * ride_s / 60
    if rider_min == np.inf:
        late_s = rider_min = NO_WAY
    return Segment(
        first=calls[0].node,
        last=calls[-1].node,
        runs=1,
        load=sum(p.riders[rider].persons for rider in riders_of(run)),
        opens_s=min(ready_s[-1], closes_s),  # where somebody must wait, there is one start
        closes_s=closes_s,
        duration_s=calls[-1].offset_s + max(ready_s[-1] - closes_s, 0),
        busy_s=calls[-1].offset_s,
        distance_m=calls[-1].offset_m,
        rider_min=float(rider_min),
        late_s=late_s,
    )


def between_s(problem: Problem, before: Segment, after: Segment) -> Any:
    """Return the least time from the end of one segment to the start of the next."""
    layover_s = problem.rules.layover_s * ((before.runs > 0) & (after.runs > 0))
    return layover_s + problem.drive_s[before.last, after.first]


def chain(problem: Problem, before: Segment, after: Segment) -> Segment:
    """Return the segment of driving `before` and then `after`."""
    leg, lead_s = (before.last, after.first), before.duration_s + between_s(problem, before, after)
    wait_s = np.maximum(after.opens_s - lead_s - before.closes_s, 0)
    late_s = np.maximum(before.opens_s + lead_s - after.closes_s, 0)
    return Segment(
        first=before.first,
        last=after.last,
        runs=before.runs + after.runs,
        load=np.maximum(before.load, after.load),
        opens_s=np.maximum(after.opens_s - lead_s, before.opens_s) - wait_s,
        closes_s=np.minimum(after.closes_s - lead_s, before.closes_s) + late_s,
        duration_s=lead_s + wait_s + after.duration_s,
        busy_s=before.busy_s + problem.drive_s[leg] + after.busy_s,
        distance_m=before.distance_m + problem.drive_m[leg] + after.distance_m,
        rider_min=before.rider_min + after.rider_min,
        late_s=before.late_s + late_s + after.late_s,
    )


def with_ends(vehicle: Vehicle, runs: Sequence[Segment]) -> list[Segment]:
    """Return the segments of a duty: leaving the origin, the runs, and reaching the destination."""

    def end(node: Any, opens_s: Any, closes_s: Any) -> Segment:
        return Segment(node, node, 0, 0, opens_s, closes_s, 0.0, 0.0, 0.0, 0.0, 0.0)

    return [
        end(vehicle.origin, vehicle.depart_earliest_s, vehicle.depart_latest_s),
        *runs,
        end(vehicle.destination, vehicle.arrive_earliest_s, vehicle.arrive_latest_s),
    ]


def chain_duty(problem: Problem, vehicle: Vehicle, runs: Sequence[Segment]) -> Segment:
    """Return the one segment of a vehicle's duty with these runs, from origin to destination."""
    return reduce(partial(chain, problem), with_ends(vehicle, runs))


def violation(problem: Problem, vehicle: Vehicle, day: Segment) -> Violation:
    """Return by how much a whole duty's segment breaks the rules in this vehicle."""
    rules = problem.rules
    excesses_s = (
        day.late_s,
        day.busy_s - rules.max_route_s,
        (day.distance_m - rules.max_route_m) * SECONDS_PER_M,
        (day.load - vehicle.seats) * SECONDS_PER_SEAT,
        (day.runs - vehicle.max_runs) * SECONDS_PER_SEAT,
    )
    excess_s = reduce(np.maximum, excesses_s)
    lack_s = (rules.min_route_m - day.distance_m) * SECONDS_PER_M
    if not rules.allow_waiting:
        lack_s = np.maximum(lack_s, day.duration_s - day.busy_s - rules.layover_s * (day.runs - 1))
    return Violation(excess_s * (excess_s > TOLERANCE), lack_s * (lack_s > TOLERANCE))


def service_cost(vehicle: Vehicle, day: Segment) -> Any:
    """Return what a duty costs in money, beyond the driver's own direct trip."""
    driving = vehicle.cost_per_m * day.distance_m + vehicle.cost_per_s * day.duration_s
    return vehicle.fixed_cost + driving


def objective_min(problem: Problem, vehicle: Vehicle, day: Segment) -> Any:
    rules = problem.rules
    return rules.rider_weight * day.rider_min + rules.cost_weight * service_cost(vehicle, day)


def duty_segment(problem: Problem, day: Duty) -> Segment:
    return chain_duty(
        problem, problem.vehicles[day.vehicle], [run_segment(problem, r) for r in day.runs]
    )


def duty_objective_min(problem: Problem, day: Duty) -> float | None:
    """Return a duty's part of the objective, or None if it breaks a rule."""
    vehicle, segment = problem.vehicles[day.vehicle], duty_segment(problem, day)
    if violation(problem, vehicle, segment).fits:
        return float(objective_min(problem, vehicle, segment))
    return None


def score_of(problem: Problem, solution: Solution) -> Score | None:
    """Return a solution's score, or None if one of its duties breaks a rule."""
    total_min, unserved = problem.roster_min, int(problem.persons.sum())
    for duty in solution:
        if (duty_min := duty_objective_min(problem, duty)) is None:
            return None
        total_min += duty_min
        unserved -= sum(problem.riders[rider].persons for rider in duty.riders)
    used = {problem.owners[duty.vehicle].car for duty in solution}
    idle_cars = len(problem.fleet) - len(used) if problem.rules.use_every_car else 0
    return Score(unserved, idle_cars, total_min)
