"""The solution that local search works on, and how its figures are kept up to date.

A stop goes by the number of one of its riders, whose record holds the stop's figures. At a door
stop that is the party who lives there.
"""

from typing import NamedTuple

import numpy as np

from drt_core.compiled import Records, helper, inlined
from drt_core.model.matrices import Ints
from drt_core.routing.solvers.compiled_segments import (
    GROUP_FIELDS,
    SEGMENT_FIELDS,
    CompiledSegment,
    Model,
    add_party,
    arrival,
    chain,
    departure,
    idling_s,
    objective,
    run_segment,
    start_group,
    violation,
)
from drt_core.routing.solvers.genome import NOBODY

# All but the first two fields hold only while a stop goes by this party's number.
_PARTY = np.dtype(
    [
        ("stop", "i8"),
        ("next_rider", "i8"),  # a stop's riders form a chain
        ("run", "i8"),
        ("rank", "i8"),
        ("aboard", "i8"),  # persons in the car between this stop and the next one inwards
        ("to_hub_s", "f8"),
        ("onward_m", "f8"),  # to the next stop inwards
        ("ready_s", "f8"),  # the earliest time at the hub that this and the outer stops allow
        ("due_s", "f8"),  # the latest that this and the inner stops allow
        ("spare_s", "f8"),  # the further detour that this and the outer stops can take
        *GROUP_FIELDS,
    ]
)
_RUN = np.dtype(
    [
        ("count", "i8"),  # of stops; 0 for a record that is free
        ("car", "i8"),
        ("position", "i8"),
        ("hub", "i8"),
        ("from_hub", "i8"),
        ("hub_earliest_s", "f8"),
        ("hub_latest_s", "f8"),
        ("waiting_cost", "f8"),  # the part of the riders' cost that is spent waiting on board
        ("segment", SEGMENT_FIELDS),
    ]
)
# The place before each run of a day, and the one after its last.
_GAP = np.dtype(
    [
        ("run", "i8"),  # the one that follows; the next four fields are its own, seen inwards
        ("outer", "i8"),  # the node next to its outermost stop
        ("ready_s", "f8"),  # when the car can leave that node
        ("due_s", "f8"),  # when it must be at the hub
        ("before", SEGMENT_FIELDS),  # the day up to here
        ("after", SEGMENT_FIELDS),  # the day from here on
    ]
)
_DAY = np.dtype(
    [
        ("count", "i8"),  # of runs
        ("persons", "i8"),
        ("cost", "f8"),
        ("idling_s", "f8"),
        ("excess_s", "f8"),
        ("lack_s", "f8"),
        # In a dispatched day, of the first run: the calls that are made, and those that are made
        # or being driven to. With any of the second kind, the run is under way.
        ("made_calls", "i8"),
        ("held_calls", "i8"),
    ]
)
# A set of numbers: `member` lists them, and `held` is 1 at each. The last row holds the size.
_SET = np.dtype([("member", "i8"), ("held", "i8")])


class Draft(NamedTuple):
    """A solution in the mutable form that local search works on, with its undo log."""

    parties: Records
    runs: Records
    order: Ints  # run × rank: its stops, inwards
    days: Records  # by car
    gaps: Records  # car × position
    # The undo log: what a step has changed, so that only that is kept or undone.
    changed_cars: Records
    changed_runs: Records
    loose: Records  # parties that the step may seat
    scratch: Ints  # rows in which to try things out


def new_draft(model: Model) -> Draft:
    n_parties, n_cars, max_runs = len(model.parties), len(model.cars), model.cars["max_runs"]
    n_runs = min(n_parties, int(max_runs.sum())) + 1
    parties = np.zeros(n_parties, _PARTY)
    parties["stop"] = parties["next_rider"] = NOBODY
    return Draft(
        parties=parties,
        runs=np.zeros(n_runs, _RUN),
        order=np.zeros((n_runs, min(n_parties, int(model.cars["seats"].max())) + 1), np.int64),
        days=np.zeros(n_cars, _DAY),
        gaps=np.zeros((n_cars, min(n_parties, int(max_runs.max())) + 1), _GAP),
        changed_cars=np.zeros(n_cars + 1, _SET),
        changed_runs=np.zeros(n_runs + 1, _SET),
        loose=np.zeros(n_parties + 1, _SET),
        scratch=np.zeros((5, n_parties + 2), np.int64),
    )


@inlined
def size_of(numbers: Records) -> int:
    """Return how many numbers a set holds."""
    return int(numbers[len(numbers) - 1].member)


@inlined
def note(numbers: Records, number: int) -> None:
    """Add a number to a set, unless it is there already."""
    if not numbers[number].held:
        numbers[number].held = 1
        numbers[size_of(numbers)].member = number
        numbers[len(numbers) - 1].member += 1


@inlined
def _clear(numbers: Records) -> None:
    for entry in range(size_of(numbers)):
        numbers[numbers[entry].member].held = 0
    numbers[len(numbers) - 1].member = 0


@inlined
def stored(row: Records) -> CompiledSegment:
    """Return the segment that a record holds."""
    return CompiledSegment(
        row.first, row.last, row.runs, row.load, row.opens_s, row.closes_s,
        row.duration_s, row.busy_s, row.distance_m, row.rider_cost, row.late_s,
    )  # fmt: skip


@inlined
def _store(row: Records, segment: CompiledSegment) -> None:
    (
        row.first, row.last, row.runs, row.load, row.opens_s, row.closes_s,
        row.duration_s, row.busy_s, row.distance_m, row.rider_cost, row.late_s,
    ) = segment  # fmt: skip


@helper
def day_with(
    model: Model, draft: Draft, car: int, start: int, end: int, run: CompiledSegment
) -> CompiledSegment:
    """Return the segment of a car's day with `run` in place of positions `start` up to `end`."""
    head = chain(model, stored(draft.gaps[car, start].before), run)
    return chain(model, head, stored(draft.gaps[car, end].after))


@helper
def regroup(model: Model, draft: Draft, stop: int, kerb: int) -> None:
    """Work out a stop's totals again from its chain of riders."""
    group, rider = draft.parties[stop], stop
    start_group(group, kerb)
    while rider != NOBODY:
        draft.parties[rider].stop = stop
        add_party(model, group, rider)
        rider = draft.parties[rider].next_rider


@helper
def refresh_run(model: Model, draft: Draft, number: int) -> None:
    """Recompute a run's figures after its stops or riders have changed. It must have a stop."""
    run, order, parties, rules = draft.runs[number], draft.order[number], draft.parties, model.rules
    note(draft.changed_runs, number)
    _store(run.segment, run_segment(model, parties, order, run.count))
    run.hub, run.from_hub = parties[order[0]].hub, parties[order[0]].from_hub
    run.hub_earliest_s, run.hub_latest_s = -np.inf, np.inf
    run.waiting_cost = run.segment.rider_cost
    legs, direct = model.legs[run.from_hub], model.legs[1 - run.from_hub, run.hub]
    inner, to_hub_s, due_s = run.hub, 0.0, np.inf
    for rank in range(run.count - 1, -1, -1):
        stop = parties[order[rank]]
        to_hub_s += rules.dwell_s + legs[stop.kerb, inner].s
        due_s = min(due_s, stop.latest_s + to_hub_s)
        stop.to_hub_s, stop.onward_m, stop.due_s = to_hub_s, legs[stop.kerb, inner].m, due_s
        run.hub_earliest_s = max(run.hub_earliest_s, stop.hub_earliest_s)
        run.hub_latest_s = min(run.hub_latest_s, stop.hub_latest_s)
        run.waiting_cost -= stop.walk_cost + rules.rider_weight * stop.persons * to_hub_s
        inner = stop.kerb
    aboard, ready_s, spare_s = 0, -np.inf, np.inf
    for rank in range(run.count):
        stop = parties[order[rank]]
        aboard += stop.persons
        ready_s = max(ready_s, stop.earliest_s + stop.to_hub_s)
        detour_s = stop.to_hub_s - rules.dwell_s - direct[stop.kerb].s
        spare_s = min(spare_s, rules.max_detour_s - detour_s)
        stop.run, stop.rank, stop.aboard = number, rank, aboard
        stop.ready_s, stop.spare_s = ready_s, spare_s


@helper
def refresh_day(model: Model, draft: Draft, car: int) -> None:
    """Recompute the figures of a car's day after its runs, or their order, have changed."""
    day, gaps, vehicle = draft.days[car], draft.gaps[car], model.cars[car]
    note(draft.changed_cars, car)
    rest = arrival(vehicle)
    for position in range(day.count, -1, -1):
        if position < day.count:
            rest = chain(model, stored(draft.runs[gaps[position].run].segment), rest)
        _store(gaps[position].after, rest)
    so_far, day.persons = departure(vehicle), 0
    whole = chain(model, so_far, rest)
    for position in range(day.count):
        gap, run = gaps[position], draft.runs[gaps[position].run]
        _store(gap.before, so_far)
        _note_leeway(model, gap, run, gaps[position + 1].after)
        run.car, run.position = car, position
        day.persons += run.segment.load
        so_far = chain(model, so_far, stored(run.segment))
    _store(gaps[day.count].before, so_far)
    day.cost = day.idling_s = day.excess_s = day.lack_s = 0.0
    if day.count:
        day.cost, day.idling_s = objective(vehicle, whole), idling_s(model, whole)
        day.excess_s, day.lack_s = violation(model, vehicle, whole)


@inlined
def free_from_s(model: Model, before: Records) -> float:
    """Return the earliest time at which the car can set off for a run after `before`."""
    return float(
        before.opens_s + before.duration_s + (model.rules.layover_s if before.runs else 0.0)
    )


@inlined
def needed_at_s(model: Model, after: Records) -> float:
    """Return the latest time for the car to be where `after` starts, allowing for a layover."""
    return float(after.closes_s - (model.rules.layover_s if after.runs else 0.0))


@inlined
def _note_leeway(model: Model, gap: Records, run: Records, after: Records) -> None:
    free_s, needed_s = free_from_s(model, gap.before), needed_at_s(model, after)
    if run.from_hub:
        gap.outer, gap.ready_s = after.first, -needed_s
        gap.due_s = -free_s - model.legs[1, run.hub, gap.before.last].s
    else:
        gap.outer, gap.ready_s = gap.before.last, free_s
        gap.due_s = needed_s - model.legs[0, run.hub, after.first].s


@helper
def copy_changes(source: Draft, target: Draft, logged: Draft) -> None:
    """Make `target` equal `source` wherever the undo log of `logged` says, and clear the log."""
    for entry in range(size_of(logged.changed_runs)):
        run = logged.changed_runs[entry].member
        target.runs[run] = source.runs[run]
        for rank in range(source.runs[run].count):
            rider = target.order[run, rank] = source.order[run, rank]
            while rider != NOBODY:
                target.parties[rider] = source.parties[rider]
                rider = source.parties[rider].next_rider
    for entry in range(size_of(logged.changed_cars)):
        car = logged.changed_cars[entry].member
        target.days[car] = source.days[car]
        for position in range(source.days[car].count + 1):
            target.gaps[car, position] = source.gaps[car, position]
            if position < source.days[car].count:
                moved = target.runs[source.gaps[car, position].run]
                moved.car, moved.position = car, position
    for entry in range(size_of(logged.loose)):
        target.parties[logged.loose[entry].member] = source.parties[logged.loose[entry].member]
    _clear(logged.changed_runs)
    _clear(logged.changed_cars)
    _clear(logged.loose)


@helper
def is_broken(draft: Draft, car: int) -> bool:
    """Whether a car's day breaks any rule."""
    return bool(draft.days[car].excess_s + draft.days[car].lack_s > 0)
