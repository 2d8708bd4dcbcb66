"""The compiled evaluation of a route, which all three solvers share.

Riders' minutes run from boarding to the hub, so a route costs the same in any car. It is therefore
summed up once (`summarise`) and then tried against a car in constant time (`misfit`).
Costs are person-seconds. `model/timetable.py` is the plain twin of this file.
"""

from typing import Any, NamedTuple

import numpy as np

from drt_core.compiled import Records, helper
from drt_core.model.matrices import Floats, Ints
from drt_core.model.problem import TOLERANCE, Problem

NO_WAY = 1e8  # seconds or metres; finite, so that differences of legs stay numbers
_SECONDS_PER_M = 0.1  # puts broken distance limits on the scale of broken time limits

# The riders of one stop, taken together. A party alone at its own kerb is the smallest.
GROUP_FIELDS = [
    ("kerb", "i8"),
    ("persons", "i8"),
    ("earliest_s", "f8"),
    ("latest_s", "f8"),
    ("arrive_by_s", "f8"),
    ("walk_cost", "f8"),
]


class Model(NamedTuple):
    """A `Problem` in the form that kernels take."""

    parties: Records
    cars: Records
    drive_s: Floats
    drive_m: Floats
    walk_cost: Floats
    hub: int
    dwell_s: float
    min_route_m: float
    max_route_m: float
    max_route_s: float
    allow_waiting: bool
    use_every_car: bool


class Summary(NamedTuple):
    """A route from its first stop to the hub.

    Times are those of the first boarding, for a car that never idles afterwards.
    """

    cost: float
    first_kerb: int
    persons: int
    duration_s: float
    distance_m: float
    opens_s: float  # any earlier, and the car must wait for someone
    closes_s: float  # any later, and it misses a window or a train
    late_s: float  # by how much the stops' own order breaks a window, in any car


def compile_model(problem: Problem) -> Model:
    p = problem
    drive_s, drive_m = np.minimum(p.drive_s, NO_WAY), np.minimum(p.drive_m, NO_WAY)
    walk_cost = p.walk_cost_min * 60
    own = (p.persons, p.earliest_s, p.latest_s, p.arrive_by_s, walk_cost.diagonal())
    names = [name for name, _ in GROUP_FIELDS]
    party_fields = dict(zip(names, (np.arange(p.n_parties), *own), strict=True))
    car_fields = {
        "seats": p.seats,
        "origin": p.origin,
        "onward_s": drive_s[p.hub, p.destination],
        "onward_m": drive_m[p.hub, p.destination],
        "depart_earliest_s": p.depart_earliest_s,
        "depart_latest_s": p.depart_latest_s,
        "arrive_earliest_s": p.arrive_earliest_s,
        "arrive_latest_s": p.arrive_latest_s,
    }
    return Model(
        parties=_records(party_fields),
        cars=_records(car_fields),
        drive_s=np.ascontiguousarray(drive_s),
        drive_m=np.ascontiguousarray(drive_m),
        walk_cost=np.ascontiguousarray(walk_cost),
        hub=p.hub,
        dwell_s=float(p.dwell_s),
        min_route_m=float(p.min_route_m),
        max_route_m=float(p.max_route_m),
        max_route_s=float(min(p.max_route_s, NO_WAY / 2)),
        allow_waiting=p.allow_waiting,
        use_every_car=p.use_every_car,
    )


def _records(columns: dict[str, Any]) -> Records:
    fields = [(name, column.dtype) for name, column in columns.items()]
    return np.array(list(zip(*columns.values(), strict=True)), fields)


@helper
def start_group(group: Records, kerb: int) -> None:
    group.kerb, group.persons, group.walk_cost = kerb, 0, 0.0
    group.earliest_s, group.latest_s, group.arrive_by_s = 0.0, np.inf, np.inf


@helper
def join_group(group: Records, riders: Records, walk_cost: float) -> None:
    """Add a party, or a whole other group."""
    group.persons += riders.persons
    group.walk_cost += walk_cost
    group.earliest_s = max(group.earliest_s, riders.earliest_s)
    group.latest_s = min(group.latest_s, riders.latest_s)
    group.arrive_by_s = min(group.arrive_by_s, riders.arrive_by_s)


@helper
def summarise(model: Model, groups: Records, order: Ints, count: int) -> Summary:
    """Sum up the route that calls at `groups[order[0]]` … `groups[order[count - 1]]`."""
    cost = offset_s = distance_m = 0.0
    opens_s, closes_s, train_s, late_s = -np.inf, np.inf, np.inf, 0.0
    persons = 0
    for place in range(count):
        group = groups[order[place]]
        opens_s = max(opens_s, group.earliest_s - offset_s)
        closes_s = min(closes_s, group.latest_s - offset_s)
        late_s = max(late_s, opens_s - (group.latest_s - offset_s))
        train_s = min(train_s, group.arrive_by_s)
        following = groups[order[place + 1]].kerb if place + 1 < count else model.hub
        leg_s = model.dwell_s + model.drive_s[group.kerb, following]
        persons += group.persons
        cost += group.walk_cost + persons * leg_s
        offset_s += leg_s
        distance_m += model.drive_m[group.kerb, following]

    if model.allow_waiting and opens_s > closes_s:
        # Backwards: a stop that cannot be put off leaves its riders, and all before, waiting.
        back_s, put_off_s, following = offset_s, opens_s, model.hub
        for place in range(count - 1, -1, -1):
            group = groups[order[place]]
            back_s -= model.dwell_s + model.drive_s[group.kerb, following]
            put_off_s = min(put_off_s, group.latest_s - back_s)
            cost += group.persons * (opens_s - put_off_s)
            following = group.kerb

    train_s -= offset_s
    first_kerb, late_s = groups[order[0]].kerb, max(late_s, opens_s - train_s)
    closes_s = min(closes_s, train_s)
    return Summary(cost, first_kerb, persons, offset_s, distance_m, opens_s, closes_s, late_s)


@helper
def misfit(model: Model, route: Summary, car_number: int) -> tuple[float, float]:
    """By how many seconds a route is too much for a car, and by how many too little.

    Both are 0 for a route that keeps every rule. The second kind can be cured by another stop.
    """
    leg = model.cars[car_number].origin, route.first_kerb
    return misfit_after(model, route, car_number, model.drive_s[leg], model.drive_m[leg])


@helper
def misfit_after(
    model: Model, route: Summary, car_number: int, approach_s: float, approach_m: float
) -> tuple[float, float]:
    """`misfit` for a given way from the car's origin to the first stop."""
    car = model.cars[car_number]
    distance_m = approach_m + route.distance_m + car.onward_m
    rest_s = route.duration_s + car.onward_s
    ready_s = car.depart_earliest_s + approach_s
    excess_s = max(
        route.late_s,
        ready_s - route.closes_s,
        max(ready_s, route.opens_s) + rest_s - car.arrive_latest_s,
        approach_s + rest_s - model.max_route_s,
        (distance_m - model.max_route_m) * _SECONDS_PER_M,
        (route.persons - car.seats) * 600.0,
    )
    lack_s = (model.min_route_m - distance_m) * _SECONDS_PER_M
    if not model.allow_waiting:
        not_before_s = max(route.opens_s, car.arrive_earliest_s - rest_s)
        lack_s = max(lack_s, not_before_s - min(route.closes_s, car.depart_latest_s + approach_s))
    slack_s = TOLERANCE * _SECONDS_PER_M / 2  # tighter than the timetable's, so that it agrees
    return (excess_s if excess_s > slack_s else 0.0), (lack_s if lack_s > slack_s else 0.0)


@helper
def fits(model: Model, route: Summary, car_number: int) -> bool:
    if route.persons > model.cars[car_number].seats or route.cost == np.inf:
        return False
    excess_s, lack_s = misfit(model, route, car_number)
    return excess_s + lack_s == 0
