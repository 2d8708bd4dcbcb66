"""The solution that local search works on, and the small edits that keep it consistent."""

from typing import NamedTuple

import numpy as np

from drt_core.compiled import Records, helper
from drt_core.model.matrices import Ints
from drt_core.solvers.evaluation import (
    GROUP_FIELDS,
    Model,
    Summary,
    join_group,
    misfit,
    start_group,
    summarise,
)
from drt_core.solvers.genome import CAR, NOBODY, RANK, STOP

# One for each party. All but `stop` and `next_rider` hold only while its kerb is a stop.
_SEAT = np.dtype(
    [
        ("stop", "i8"),  # where the party boards
        ("next_rider", "i8"),  # a stop's riders form a chain that starts at its own party
        ("car", "i8"),
        ("rank", "i8"),
        ("aboard", "i8"),  # persons in the car as it leaves
        ("to_hub_s", "f8"),
        ("ready_s", "f8"),  # the earliest boarding that the stops before allow
        ("due_s", "f8"),  # the latest boarding that the stops after allow
        *GROUP_FIELDS,
    ]
)
_ROUTE = np.dtype(
    [
        ("count", "i8"),
        ("persons", "i8"),
        ("cost", "f8"),
        ("waiting_cost", "f8"),  # the part of `cost` that is spent waiting on board
        ("excess_s", "f8"),
        ("lack_s", "f8"),
        ("touched", "i8"),
    ]
)
_TALLY = np.dtype([("touched", "i8"), ("loose", "i8")])


class Draft(NamedTuple):
    parties: Records
    routes: Records  # by car
    order: Ints  # car × rank: the stops


class Desk(NamedTuple):
    """What a step has changed, so that only that is kept or undone, and room to try routes."""

    touched: Ints  # cars
    loose: Ints  # parties that the step may seat
    tally: Records  # one row: the lengths of both lists
    first: Ints
    second: Ints


def new_draft(model: Model) -> Draft:
    n_parties, n_cars = len(model.parties), len(model.cars)
    longest = min(n_parties, int(model.cars["seats"].max())) + 1
    parties = np.zeros(n_parties, _SEAT)
    parties["stop"] = parties["next_rider"] = NOBODY
    return Draft(parties, np.zeros(n_cars, _ROUTE), np.zeros((n_cars, longest), np.int64))


def new_desk(model: Model) -> Desk:
    loose, first, second = np.zeros((3, len(model.parties) + 1), np.int64)
    return Desk(np.zeros(len(model.cars), np.int64), loose, np.zeros(1, _TALLY), first, second)


@helper
def touch(draft: Draft, desk: Desk, car: int) -> None:
    if not draft.routes[car].touched:
        draft.routes[car].touched = 1
        desk.touched[desk.tally[0].touched] = car
        desk.tally[0].touched += 1


@helper
def set_loose(draft: Draft, desk: Desk, party: int) -> None:
    draft.parties[party].stop = NOBODY
    desk.loose[desk.tally[0].loose] = party
    desk.tally[0].loose += 1


@helper
def regroup(model: Model, draft: Draft, stop: int) -> None:
    """Work out a stop's totals again from its chain of riders."""
    group, rider = draft.parties[stop], stop
    start_group(group, stop)
    while rider != NOBODY:
        draft.parties[rider].stop = stop
        join_group(group, model.parties[rider], model.walk_cost[rider, stop])
        rider = draft.parties[rider].next_rider


@helper
def summary_of(model: Model, draft: Draft, car: int) -> Summary:
    return summarise(model, draft.parties, draft.order[car], draft.routes[car].count)


@helper
def hub_due_s(model: Model, car: int) -> float:
    return float(model.cars[car].arrive_latest_s - model.cars[car].onward_s)


@helper
def refresh(model: Model, draft: Draft, car: int) -> None:
    """Bring a route's figures up to date after its stops or riders have changed."""
    route, order = draft.routes[car], draft.order[car]
    if route.count == 0:
        route.persons, route.cost, route.waiting_cost = 0, 0.0, 0.0
        route.excess_s = route.lack_s = 0.0
        return
    summary = summary_of(model, draft, car)
    route.persons, route.cost, route.waiting_cost = summary.persons, summary.cost, summary.cost
    route.excess_s, route.lack_s = misfit(model, summary, car)

    previous, leaves_s = model.cars[car].origin, model.cars[car].depart_earliest_s
    aboard, due_s = 0, hub_due_s(model, car)
    for rank in range(route.count):
        stop = draft.parties[order[rank]]
        aboard += stop.persons
        stop.car, stop.rank, stop.aboard = car, rank, aboard
        stop.ready_s = max(stop.earliest_s, leaves_s + model.drive_s[previous, stop.kerb])
        previous, leaves_s = stop.kerb, stop.ready_s + model.dwell_s
        due_s = min(due_s, stop.arrive_by_s)
    following, to_hub_s = model.hub, 0.0
    for rank in range(route.count - 1, -1, -1):
        stop = draft.parties[order[rank]]
        leg_s = model.dwell_s + model.drive_s[stop.kerb, following]
        following, to_hub_s = stop.kerb, to_hub_s + leg_s
        due_s = min(stop.latest_s, due_s - leg_s)
        stop.to_hub_s, stop.due_s = to_hub_s, due_s
        route.waiting_cost -= stop.walk_cost + stop.persons * to_hub_s


@helper
def drop_stops(draft: Draft, desk: Desk, car: int, start: int, count: int) -> None:
    """Take `count` stops off a route, with all who board there."""
    route, order = draft.routes[car], draft.order[car]
    touch(draft, desk, car)
    for rank in range(start, start + count):
        rider = order[rank]
        while rider != NOBODY:
            set_loose(draft, desk, rider)
            rider = draft.parties[rider].next_rider
    route.count -= count
    for rank in range(start, route.count):
        order[rank] = order[rank + count]
        draft.parties[order[rank]].rank = rank


@helper
def copy_changes(source: Draft, target: Draft, desk: Desk) -> None:
    """Make `target` equal `source` wherever the step has touched either, and clear the desk."""
    for entry in range(desk.tally[0].touched):
        car = desk.touched[entry]
        source.routes[car].touched = 0
        target.routes[car] = source.routes[car]
        for rank in range(source.routes[car].count):
            rider = target.order[car, rank] = source.order[car, rank]
            while rider != NOBODY:
                target.parties[rider] = source.parties[rider]
                rider = source.parties[rider].next_rider
    for entry in range(desk.tally[0].loose):
        target.parties[desk.loose[entry]] = source.parties[desk.loose[entry]]
    desk.tally[0].touched = desk.tally[0].loose = 0


@helper
def read_genome(model: Model, genome: Ints, draft: Draft, desk: Desk) -> None:
    """Fill an empty draft. Whoever has no stop to board at, or no seat there, is set loose."""
    for stop in range(len(draft.parties)):
        car = genome[CAR, stop]
        if genome[STOP, stop] == stop and model.walk_cost[stop, stop] < np.inf:
            route, order = draft.routes[car], draft.order[car]
            if route.persons + model.parties[stop].persons <= model.cars[car].seats:
                rank = route.count
                while rank > 0 and genome[RANK, order[rank - 1]] > genome[RANK, stop]:
                    order[rank] = order[rank - 1]
                    rank -= 1
                order[rank], draft.parties[stop].stop = stop, stop
                route.count += 1
                route.persons += model.parties[stop].persons
    for party in range(len(draft.parties)):
        stop = genome[STOP, party]
        if draft.parties[party].stop == party:
            continue
        if (
            stop == NOBODY
            or draft.parties[stop].stop != stop
            or model.walk_cost[party, stop] == np.inf
        ):
            set_loose(draft, desk, party)
        else:
            draft.parties[party].next_rider = draft.parties[stop].next_rider
            draft.parties[stop].next_rider = party
    for car in range(len(draft.routes)):
        touch(draft, desk, car)
        for rank in range(draft.routes[car].count):
            regroup(model, draft, draft.order[car, rank])
        refresh(model, draft, car)


@helper
def write_genome(draft: Draft, genome: Ints) -> None:
    for party in range(len(draft.parties)):
        stop = genome[STOP, party] = draft.parties[party].stop
        genome[CAR, party] = NOBODY if stop == NOBODY else draft.parties[stop].car
        genome[RANK, party] = NOBODY if stop == NOBODY else draft.parties[stop].rank
