"""The small changes that all moves are made of. Each leaves the draft consistent, and logged."""

from drt_core.compiled import helper, inlined
from drt_core.model.matrices import Ints
from drt_core.routing.solvers.compiled_segments import Model
from drt_core.routing.solvers.genome import NOBODY
from drt_core.routing.solvers.hybrid.draft import Draft, note, refresh_day, refresh_run, regroup


@inlined
def set_loose(draft: Draft, party: int) -> None:
    """Mark a party as unseated, and list it among those that this step may seat."""
    draft.parties[party].stop = NOBODY
    note(draft.loose, party)


@helper
def new_run(draft: Draft) -> int:
    """Return the number of a free record, for a run that has no stop and no car yet."""
    run = 0
    while draft.runs[run].count:
        run += 1
    draft.runs[run].car = NOBODY
    return run


@helper
def give_to_car(model: Model, draft: Draft, run: int, car: int, position: int) -> None:
    """Insert a run into a car's day at `position`."""
    gaps = draft.gaps[car]
    for later in range(draft.days[car].count, position, -1):
        gaps[later].run = gaps[later - 1].run
    gaps[position].run = run
    draft.days[car].count += 1
    refresh_day(model, draft, car)


@helper
def take_from_car(model: Model, draft: Draft, run: int) -> None:
    """Take a run out of its car's day, leaving it without a car."""
    car = draft.runs[run].car
    note(draft.changed_runs, run)
    draft.days[car].count -= 1
    for later in range(draft.runs[run].position, draft.days[car].count):
        draft.gaps[car, later].run = draft.gaps[car, later + 1].run
    draft.runs[run].car = NOBODY
    refresh_day(model, draft, car)


@helper
def update_run(model: Model, draft: Draft, run: int) -> None:
    """Recompute a run and its day after its stops have changed.

    A run that has no stop left is taken out of its day.
    """
    note(draft.changed_runs, run)
    if draft.runs[run].count:
        refresh_run(model, draft, run)
    if draft.runs[run].car == NOBODY:
        return
    if draft.runs[run].count:
        refresh_day(model, draft, draft.runs[run].car)
    else:
        take_from_car(model, draft, run)


@helper
def set_stops(model: Model, draft: Draft, run: int, stops: Ints, count: int) -> None:
    """Replace a run's stops with the first `count` of `stops`."""
    for rank in range(count):
        draft.order[run, rank] = stops[rank]
    draft.runs[run].count = count
    update_run(model, draft, run)


@helper
def drop_stops(model: Model, draft: Draft, run: int, start: int, count: int) -> None:
    """Take `count` stops off a run, and set all their riders loose."""
    order = draft.order[run]
    for rank in range(start, start + count):
        rider = order[rank]
        while rider != NOBODY:
            set_loose(draft, rider)
            rider = draft.parties[rider].next_rider
    draft.runs[run].count -= count
    for rank in range(start, draft.runs[run].count):
        order[rank] = order[rank + count]
    update_run(model, draft, run)


@inlined
def holds_stop(draft: Draft, party: int) -> bool:
    """Whether removing a party removes its stop too: it lives there, or is the only rider."""
    me = draft.parties[party]
    return bool(me.stop == party and (me.kerb == party or me.next_rider == NOBODY))


@helper
def drop_rider(model: Model, draft: Draft, party: int) -> None:
    """Take a party off its stop and set it loose. It must not hold the stop (`holds_stop`)."""
    parties, stop = draft.parties, draft.parties[party].stop
    run, rank, kerb = parties[stop].run, parties[stop].rank, parties[stop].kerb
    if stop == party:
        stop = draft.order[run, rank] = parties[party].next_rider
    else:
        before = stop
        while parties[before].next_rider != party:
            before = parties[before].next_rider
        parties[before].next_rider = parties[party].next_rider
    set_loose(draft, party)
    regroup(model, draft, stop, kerb)
    update_run(model, draft, run)


@helper
def add_rider(model: Model, draft: Draft, party: int, run: int, rank: int, kerb: int) -> None:
    """Add a party to a stop, which moves to `kerb` if that is not where it is."""
    parties, stop = draft.parties, draft.order[run, rank]
    if kerb == parties[stop].kerb and kerb != party:
        parties[party].next_rider, parties[stop].next_rider = parties[stop].next_rider, party
    else:
        parties[party].next_rider = stop
        stop = draft.order[run, rank] = party
    regroup(model, draft, stop, kerb)
    update_run(model, draft, run)


@helper
def add_stop(model: Model, draft: Draft, party: int, run: int, rank: int, kerb: int) -> None:
    """Insert a new stop at `kerb` into a run, with the party as its only rider."""
    order = draft.order[run]
    for later in range(draft.runs[run].count, rank, -1):
        order[later] = order[later - 1]
    order[rank], draft.parties[party].next_rider = party, NOBODY
    draft.runs[run].count += 1
    regroup(model, draft, party, kerb)
    update_run(model, draft, run)
