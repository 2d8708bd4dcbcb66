"""Let the cars drive on to a given time, and settle what can no longer change.

A run that starts early has room for a further stop, and frees its van sooner. But its riders wait
longer for their train, so the calmer the vans are, the later it starts. A car sets off no sooner
than it must for that start, since its first call is fixed from then on.
"""

import numpy as np

from drt_core.compiled import Records, helper, inlined, kernel
from drt_core.compiled.references import by_reference
from drt_core.routing.solvers.compiled_segments import Model
from drt_core.routing.solvers.dispatch.desk import (
    Desk,
    Drafts,
    make_alike,
    narrow_boarding,
    set_boarding,
)
from drt_core.routing.solvers.genome import NOBODY
from drt_core.routing.solvers.hybrid.draft import (
    Draft,
    free_from_s,
    refresh_day,
    regroup,
)
from drt_core.routing.solvers.hybrid.draft_changes import drop_stops, update_run

_HASH_BASE, _HASH_LIMIT = 8191, 562_949_953_421_231  # primes whose product fits 63 bits


@kernel
def drive_until(model: Model, desk: Desk, drafts: Drafts, now_s: float) -> None:
    """Carry out the plan up to `now_s`. What would start at that very moment can still change."""
    draft = by_reference(drafts.tried)
    _drive_all(by_reference(model), by_reference(desk), draft, now_s)
    make_alike(draft, by_reference(drafts.kept), by_reference(drafts.safe))


@helper
def _drive_all(model: Model, desk: Desk, draft: Draft, now_s: float) -> None:
    desk.n_outlooks[0] = 0
    for car in range(len(model.cars)):
        _note_outlook(desk, draft, car)
        while draft.days[car].count and _drive_first_run(model, desk, draft, car, now_s):
            _note_outlook(desk, draft, car)
        if not draft.days[car].held_calls and now_s < np.inf:
            _stand_by(model, desk, draft, car, now_s)


@helper
def start_span_s(model: Model, desk: Desk, draft: Draft, run: Records) -> tuple[float, float]:
    """Return the first and the last time at which a run can start, in its car's present day."""
    own, gaps, is_rigid = run.segment, draft.gaps[run.car], not model.rules.allow_waiting
    before, after = gaps[run.position].before, gaps[run.position + 1].after
    ready_s = free_from_s(model, before) + model.legs[0, before.last, own.first].s
    on_s = own.duration_s + model.legs[0, own.last, after.first].s
    on_s += model.rules.layover_s if after.runs else 0.0
    first_s, last_s = max(own.opens_s, ready_s), min(own.closes_s, after.closes_s - on_s)
    if is_rigid or (run.position == 0 and not desk.duties[run.car].is_rostered):
        # Idling is forbidden, or paid. So start no sooner than what follows has any use for.
        without_idling_s = min(last_s, ready_s + before.closes_s - before.opens_s)
        first_s = max(first_s, min(after.opens_s - on_s, without_idling_s))
        last_s = without_idling_s if is_rigid else last_s
    return first_s, max(first_s, last_s)


@inlined
def hub_time_s(run: Records, start_s: float) -> float:
    """Return when a run with this start is at its hub."""
    return float(start_s + (0.0 if run.from_hub else run.segment.duration_s))


@inlined
def stop_time_s(run: Records, stop: Records, start_s: float) -> float:
    """Return when a stop's riders get on or off, on a run with this start."""
    sign = -1 if run.from_hub else 1
    return float(sign * (min(sign * hub_time_s(run, start_s), stop.due_s) - stop.to_hub_s))


@helper
def _drive_first_run(model: Model, desk: Desk, draft: Draft, car: int, now_s: float) -> bool:
    """Take a car's first run as far as it gets by `now_s`. Return whether that settles it."""
    day, vehicle, number = draft.days[car], model.cars[car], draft.gaps[car, 0].run
    run, order = draft.runs[number], draft.order[number]
    start_s, last_s = start_span_s(model, desk, draft, run)
    if not day.held_calls:
        if not run.from_hub and last_s < np.inf:
            start_s = max(start_s, last_s - _wanted_in_hand_s(desk, draft, number))
        approach_s = model.legs[0, vehicle.origin, run.segment.first].s
        depart_s = max(start_s - approach_s, vehicle.depart_earliest_s)  # against rounding
        if not desk.duties[car].runs:  # a driver may have to leave sooner, and wait on the way
            depart_s = min(depart_s, vehicle.depart_latest_s)
        if depart_s >= now_s:
            return False
        vehicle.depart_earliest_s = vehicle.depart_latest_s = depart_s
    made, held = 0, 1
    while not run.from_hub and made < run.count:
        board_s = stop_time_s(run, draft.parties[order[made]], start_s)
        if board_s >= now_s:
            break
        made += 1
        held = made + int(board_s + model.rules.dwell_s < now_s)
    if held > run.count or (run.from_hub and start_s < now_s):  # nobody can join it any more
        _settle(model, desk, draft, car, start_s)
        return True
    for rank in range(run.count if run.from_hub else held):
        stop, rider = draft.parties[order[rank]], order[rank]
        board_s = stop_time_s(run, stop, start_s)
        while rider != NOBODY:
            desk.trips[rider].held = 1
            if rank < made:
                set_boarding(model.parties[rider], board_s, board_s)
            else:
                narrow_boarding(model.parties[rider], now_s, np.inf)
            rider = draft.parties[rider].next_rider
        regroup(model, draft, order[rank], stop.kerb)
    day.made_calls, day.held_calls = made, held
    update_run(model, draft, number)
    return False


@helper
def _wanted_in_hand_s(desk: Desk, draft: Draft, run: int) -> float:
    """Return how much sooner than it must a run should start, for the sake of all its riders."""
    in_hand_s = 0.0
    for rank in range(draft.runs[run].count):
        rider = draft.order[run, rank]
        while rider != NOBODY:
            in_hand_s = max(in_hand_s, desk.trips[rider].in_hand_s)
            rider = draft.parties[rider].next_rider
    return in_hand_s


@helper
def _settle(model: Model, desk: Desk, draft: Draft, car: int, start_s: float) -> None:
    """Write down a car's first run, take it out of the draft, and start the car from its end."""
    vehicle, duty, number = model.cars[car], desk.duties[car], draft.gaps[car, 0].run
    run, own = draft.runs[number], draft.runs[number].segment
    for rank in range(run.count):
        rider = draft.order[number, rank]
        stop = draft.parties[rider]
        while rider != NOBODY:
            trip = desk.trips[rider]
            trip.car, trip.run, trip.kerb = car, duty.runs, stop.kerb
            trip.rank = run.count - 1 - rank if run.from_hub else rank
            trip.depart_s, trip.hub_s = vehicle.depart_earliest_s, hub_time_s(run, start_s)
            trip.stop_s = stop_time_s(run, stop, start_s)
            rider = draft.parties[rider].next_rider
    approach = model.legs[0, vehicle.origin, own.first]
    vehicle.driven_s += approach.s + own.busy_s
    vehicle.driven_m += approach.m + own.distance_m
    vehicle.origin, vehicle.max_runs = own.last, vehicle.max_runs - 1
    duty.runs, duty.done_s = duty.runs + 1, start_s + own.duration_s
    draft.days[car].made_calls = draft.days[car].held_calls = 0
    go_on_from(model, desk, car, duty.done_s + model.rules.layover_s)
    drop_stops(model, draft, number, 0, run.count)


@helper
def go_on_from(model: Model, desk: Desk, car: int, time_s: float) -> None:
    """Let a car that has done a run go on from this time, priced against going straight home."""
    vehicle = model.cars[car]
    home = model.legs[0, vehicle.origin, vehicle.destination]
    vehicle.depart_earliest_s = vehicle.depart_latest_s = time_s
    paid_s = time_s - desk.duties[car].done_s - home.s
    spared = vehicle.cost_per_m * home.m + vehicle.cost_per_busy_s * home.s
    vehicle.fixed_cost = vehicle.cost_per_s * paid_s - spared


@helper
def _stand_by(model: Model, desk: Desk, draft: Draft, car: int, now_s: float) -> None:
    """Keep a car that has not set off from doing so before `now_s`."""
    vehicle, duty = model.cars[car], desk.duties[car]
    if duty.runs and not model.rules.allow_waiting:
        if not draft.days[car].count and duty.done_s < now_s:
            vehicle.max_runs = 0  # it could not wait, and is on its way home
    elif vehicle.depart_earliest_s < now_s and vehicle.max_runs:
        if duty.runs:
            go_on_from(model, desk, car, now_s)
        elif vehicle.depart_latest_s < now_s:
            vehicle.max_runs = 0
        else:
            vehicle.depart_earliest_s = now_s
        refresh_day(model, draft, car)


@helper
def _note_outlook(desk: Desk, draft: Draft, car: int) -> None:
    """Write down a car's next run, unless that is as it was last written down."""
    duty, row, count = desk.duties[car], desk.outlooks[desk.n_outlooks[0]], 0
    if draft.days[car].count:
        number = draft.gaps[car, 0].run
        run, order, count = draft.runs[number], draft.order[number], draft.runs[number].count + 1
        for call in range(count):
            rank = run.count - call if run.from_hub else call
            row[2 + call] = run.hub if rank == run.count else draft.parties[order[rank]].kerb
    row[0], row[1], row[2 + count] = car, duty.runs, NOBODY
    digest = duty.runs + 1 if count else 0
    for call in range(count):
        digest = (digest * _HASH_BASE + row[2 + call]) % _HASH_LIMIT
    desk.n_outlooks[0] += digest != duty.outlook
    duty.outlook = digest
