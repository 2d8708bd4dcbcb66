"""Whether a duty keeps the rules, and what it costs, for all three solvers' kernels.

`routing/segments.py` is the plain twin. Costs here are the objective's seconds.

A run from the hub is a run to the hub with time running backwards. So kernels hold every run
*inwards*, from its outermost stop to the hub: one from the hub has its times negated and its legs
read the other way. Only `run_segment` turns that back into the duty's own time.
"""

from typing import Any, NamedTuple

import numpy as np

from drt_core.compiled import Records, helper, inlined
from drt_core.model.matrices import Floats, Ints
from drt_core.routing.problem import TOLERANCE, Problem, Rider, Rules
from drt_core.routing.segments import SECONDS_PER_M, SECONDS_PER_SEAT

_SLACK_S = TOLERANCE * SECONDS_PER_M / 2  # tighter than the twin's, so that it agrees

LEG = np.dtype([("s", "f8"), ("m", "f8")])
# The riders of one stop, taken together. A party alone is the smallest group.
GROUP_FIELDS = [
    ("kerb", "i8"),
    ("persons", "i8"),
    ("hub", "i8"),
    ("from_hub", "i8"),
    ("earliest_s", "f8"),  # at the stop
    ("latest_s", "f8"),
    ("hub_earliest_s", "f8"),
    ("hub_latest_s", "f8"),
    ("walk_cost", "f8"),
]


class Model(NamedTuple):
    """A `Problem` in the form that kernels take."""

    parties: Records
    cars: Records  # the fields of `Vehicle`, with its rates times their weight
    legs: Records  # node × node twice: forwards, and backwards as [to, from]
    walk_cost: Floats  # party × kerb
    rules: Rules
    # party × kerb: when it has booked and walked there. Empty unless the day is dispatched.
    walked_s: Floats = np.empty((0, 0))


class CompiledSegment(NamedTuple):
    """A stretch of a duty: a run, an end of the duty, or several of these in a row."""

    first: int  # nodes
    last: int
    runs: int
    load: int  # persons on its fullest run
    opens_s: float  # the starts at which it is shortest
    closes_s: float
    duration_s: float
    busy_s: float  # driving and dwelling
    distance_m: float
    rider_cost: float
    late_s: float  # by how much it breaks a window or a promise, in any car


SEGMENT_FIELDS = [(name, np.dtype(kind)) for name, kind in CompiledSegment.__annotations__.items()]


def compile_model(problem: Problem) -> Model:
    p, rules = problem, problem.rules
    legs = np.empty((2, *p.drive_s.shape), LEG)
    legs["s"][0], legs["m"][0] = p.drive_s, p.drive_m
    legs[1] = legs[0].T
    allowed = np.isfinite(p.walk_cost_min)
    walk_cost = np.where(allowed, p.walk_cost_min, 0) * (60 * rules.rider_weight)
    walk_cost[~allowed] = np.inf
    return Model(
        parties=parties_alone(p, walk_cost),
        cars=priced_cars(p, cost_weight=rules.cost_weight),
        legs=legs,
        walk_cost=walk_cost,
        rules=rules,
    )


def parties_alone(problem: Problem, walk_cost: Floats) -> Records:
    """Return each party as a group at its own kerb."""

    def alone(party: int, rider: Rider) -> tuple[Any, ...]:
        windows = rider.windows(problem.rules)
        stop, hub = ((-w.closes_s, -w.opens_s) if rider.from_hub else w for w in windows)
        return party, rider.persons, rider.hub, rider.from_hub, *stop, *hub, walk_cost[party, party]

    return np.array([alone(*each) for each in enumerate(problem.riders)], GROUP_FIELDS)


def priced_cars(problem: Problem, *, cost_weight: float) -> Records:
    """Return the vehicles as records, with their rates in the objective's seconds."""
    vehicles = problem.all_vehicles._asdict()
    for rate in ("fixed_cost", "cost_per_m", "cost_per_s"):
        vehicles[rate] = vehicles[rate] * (60.0 * cost_weight)
    # What a dispatched car has driven before the runs that are still to be planned.
    vehicles["driven_s"] = vehicles["driven_m"] = np.zeros(problem.n_vehicles)
    vehicles["cost_per_busy_s"] = np.zeros(problem.n_vehicles)  # the dispatcher's price on time
    fields = [(name, column.dtype) for name, column in vehicles.items()]
    return np.array(list(zip(*vehicles.values(), strict=True)), fields)


def kinds_of_car(model: Model) -> dict[int, list[int]]:
    """Return the groups of cars that are alike in everything, each under its first car."""
    alike: dict[object, list[int]] = {}
    for car, features in enumerate(model.cars.tolist()):
        alike.setdefault(features, []).append(car)
    return {cars[0]: cars for cars in alike.values()}


@inlined
def start_group(group: Records, kerb: int) -> None:
    group.kerb, group.persons, group.walk_cost = kerb, 0, 0.0
    group.earliest_s = group.hub_earliest_s = -np.inf
    group.latest_s = group.hub_latest_s = np.inf


@inlined
def join_group(group: Records, riders: Records, walk_cost: float) -> None:
    """Add a party, or a whole other group."""
    group.hub, group.from_hub = riders.hub, riders.from_hub
    group.persons += riders.persons
    group.walk_cost += walk_cost
    group.earliest_s = max(group.earliest_s, riders.earliest_s)
    group.latest_s = min(group.latest_s, riders.latest_s)
    group.hub_earliest_s = max(group.hub_earliest_s, riders.hub_earliest_s)
    group.hub_latest_s = min(group.hub_latest_s, riders.hub_latest_s)


@inlined
def add_party(model: Model, group: Records, party: int) -> None:
    """Add a party that walks to the group's kerb."""
    join_group(group, model.parties[party], model.walk_cost[party, group.kerb])
    if len(model.walked_s):
        group.earliest_s = max(group.earliest_s, model.walked_s[party, group.kerb])


@helper
def run_segment(model: Model, groups: Records, order: Ints, count: int) -> CompiledSegment:
    """Sum up the run whose stops are, inwards, `groups[order[0]]` … `groups[order[count - 1]]`."""
    rules, outermost = model.rules, groups[order[0]]
    hub, legs = outermost.hub, model.legs[outermost.from_hub]
    direct = model.legs[1 - outermost.from_hub, hub]
    # From the hub outwards. Times are those at the hub, for a car that never idles.
    opens_s, closes_s, hub_closes_s = -np.inf, np.inf, np.inf
    busy_s = distance_m = walk_cost = riding_s = late_s = 0.0
    load, inner = 0, hub
    for rank in range(count - 1, -1, -1):
        stop = groups[order[rank]]
        busy_s += rules.dwell_s + legs[stop.kerb, inner].s
        distance_m += legs[stop.kerb, inner].m
        closes_s = min(closes_s, stop.latest_s + busy_s)
        hub_closes_s = min(hub_closes_s, stop.hub_latest_s)
        opens_s = max(opens_s, stop.earliest_s + busy_s, stop.hub_earliest_s)
        detour_s = busy_s - rules.dwell_s - direct[stop.kerb].s
        late_s = max(late_s, stop.earliest_s + busy_s - closes_s, detour_s - rules.max_detour_s)
        load += stop.persons
        walk_cost += stop.walk_cost
        riding_s += stop.persons * busy_s
        inner = stop.kerb
    late_s = max(late_s, opens_s - hub_closes_s)

    if opens_s > closes_s and rules.allow_waiting:
        # A stop that cannot be put off leaves its riders, and all before it, waiting on board.
        to_hub_s, put_off_s, inner = 0.0, opens_s, hub
        for rank in range(count - 1, -1, -1):
            stop = groups[order[rank]]
            to_hub_s += rules.dwell_s + legs[stop.kerb, inner].s
            put_off_s = min(put_off_s, stop.latest_s + to_hub_s)
            riding_s += stop.persons * (opens_s - put_off_s)
            detour_s = to_hub_s + opens_s - put_off_s - rules.dwell_s - direct[stop.kerb].s
            late_s = max(late_s, detour_s - rules.max_detour_s)
            inner = stop.kerb

    closes_s = min(closes_s, hub_closes_s)
    duration_s = busy_s + max(opens_s - closes_s, 0.0)
    if outermost.from_hub:
        first, last, from_s, until_s = hub, inner, -max(opens_s, closes_s), -opens_s
    else:
        first, last, from_s, until_s = (
            inner,
            hub,
            min(opens_s, closes_s) - busy_s,
            closes_s - busy_s,
        )
    rider_cost = walk_cost + rules.rider_weight * riding_s
    return CompiledSegment(
        first, last, 1, load, from_s, until_s, duration_s, busy_s, distance_m, rider_cost, late_s
    )


@inlined
def chain(model: Model, before: CompiledSegment, after: CompiledSegment) -> CompiledSegment:
    leg = model.legs[0, before.last, after.first]
    return chain_by(model, before, after, leg.s, leg.m)


@inlined
def chain_by(
    model: Model, before: CompiledSegment, after: CompiledSegment, leg_s: float, leg_m: float
) -> CompiledSegment:
    """Return the segment of `before` and then `after`, with a given drive between the two."""
    layover_s = model.rules.layover_s if before.runs and after.runs else 0.0
    lead_s = before.duration_s + layover_s + leg_s
    wait_s = max(after.opens_s - lead_s - before.closes_s, 0.0)
    late_s = max(before.opens_s + lead_s - after.closes_s, 0.0)
    return CompiledSegment(
        before.first,
        after.last,
        before.runs + after.runs,
        max(before.load, after.load),
        max(after.opens_s - lead_s, before.opens_s) - wait_s,
        min(after.closes_s - lead_s, before.closes_s) + late_s,
        lead_s + wait_s + after.duration_s,
        before.busy_s + leg_s + after.busy_s,
        before.distance_m + leg_m + after.distance_m,
        before.rider_cost + after.rider_cost,
        before.late_s + late_s + after.late_s,
    )


@inlined
def departure(car: Records) -> CompiledSegment:
    return _end_of_day(car.origin, car.depart_earliest_s, car.depart_latest_s)


@inlined
def arrival(car: Records) -> CompiledSegment:
    return _end_of_day(car.destination, car.arrive_earliest_s, car.arrive_latest_s)


@inlined
def _end_of_day(node: int, opens_s: float, closes_s: float) -> CompiledSegment:
    return CompiledSegment(node, node, 0, 0, opens_s, closes_s, 0.0, 0.0, 0.0, 0.0, 0.0)


@helper
def as_whole_day(model: Model, car: Records, run: CompiledSegment) -> CompiledSegment:
    return chain(model, chain(model, departure(car), run), arrival(car))


@inlined
def idling_s(model: Model, day: CompiledSegment) -> float:
    return day.duration_s - day.busy_s - model.rules.layover_s * max(day.runs - 1, 0)


@inlined
def violation(model: Model, car: Records, day: CompiledSegment) -> tuple[float, float]:
    """Return by how many seconds a duty is too much for a car, and by how many too little.

    Both are 0 for a duty that keeps every rule. The second kind can be cured by another stop.
    """
    rules, distance_m = model.rules, car.driven_m + day.distance_m
    excess_s = max(
        day.late_s,
        car.driven_s + day.busy_s - rules.max_route_s,
        (distance_m - rules.max_route_m) * SECONDS_PER_M,
        max(day.load - car.seats, day.runs - car.max_runs) * SECONDS_PER_SEAT,
    )
    lack_s = (rules.min_route_m - distance_m) * SECONDS_PER_M
    if not rules.allow_waiting:
        lack_s = max(lack_s, idling_s(model, day))
    return (excess_s if excess_s > _SLACK_S else 0.0), (lack_s if lack_s > _SLACK_S else 0.0)


@inlined
def objective(car: Records, day: CompiledSegment) -> float:
    driving = car.cost_per_m * day.distance_m + car.cost_per_s * day.duration_s
    return float(day.rider_cost + car.fixed_cost + driving + car.cost_per_busy_s * day.busy_s)


@helper
def cost_if_valid(model: Model, car: Records, day: CompiledSegment) -> float:
    """Return a duty's cost: infinite if it breaks a rule, and 0 if it has no run."""
    if day.runs == 0:
        return 0.0
    excess_s, lack_s = violation(model, car, day)
    return objective(car, day) if excess_s + lack_s == 0 else np.inf
