"""Tell a party its stop and its window, and bind the rest of the day to them."""

import numpy as np

from drt_core.compiled import helper, kernel
from drt_core.compiled.references import by_reference
from drt_core.model.matrices import Ints
from drt_core.routing.problem import TOLERANCE
from drt_core.routing.solvers.compiled_segments import Model
from drt_core.routing.solvers.dispatch.desk import (
    Desk,
    Drafts,
    boarding_s,
    make_alike,
    narrow_boarding,
)
from drt_core.routing.solvers.dispatch.driving import start_span_s, stop_time_s
from drt_core.routing.solvers.dispatch.neighbourhood import pressure
from drt_core.routing.solvers.genome import NOBODY
from drt_core.routing.solvers.hybrid.draft import Draft, regroup
from drt_core.routing.solvers.hybrid.draft_changes import update_run
from drt_core.routing.solvers.hybrid.guide import Guide
from drt_core.routing.solvers.hybrid.transcribe import read_genome


@kernel
def take_over(model: Model, genome: Ints, in_order: Ints, drafts: Drafts) -> None:
    """Fill new drafts with the evening's plan."""
    draft = by_reference(drafts.tried)
    read_genome(by_reference(model), genome, in_order, draft)
    make_alike(draft, by_reference(drafts.kept), by_reference(drafts.safe))


@kernel
def promise(
    model: Model, guide: Guide, desk: Desk, drafts: Drafts, party: int, window: tuple[float, float]
) -> float:
    """Promise a seated party its present stop and a window, and return when that opens.

    `window` is its length, and the time from which the party would like it; infinity means as late
    as can be.
    """
    shared, draft = by_reference(model), by_reference(drafts.tried)
    stop = draft.parties[party].stop
    kerb, me = draft.parties[stop].kerb, model.parties[party]
    narrow_boarding(me, model.walked_s[party, kerb], np.inf)
    from_s = _place_window(shared, by_reference(desk), draft, party, window[0], window[1])
    narrow_boarding(me, from_s, from_s + window[0])
    desk.trips[party].in_hand_s = np.inf
    if window[1] == np.inf:
        least_s, most_s = desk.tuning.in_hand_s
        busy = pressure(shared, by_reference(desk), draft, party)
        desk.trips[party].in_hand_s = least_s + busy * (most_s - least_s)
    for other in range(len(guide.may_walk_to)):
        guide.may_walk_to[other, party] = False
        if other != kerb:
            model.walk_cost[party, other] = np.inf
    is_a_neighbours = kerb != party and kerb < len(model.parties)  # which only they can open
    guide.kerbs[party, 0], guide.kerbs[party, 1] = NOBODY if is_a_neighbours else kerb, NOBODY
    regroup(shared, draft, stop, kerb)
    update_run(shared, draft, draft.parties[stop].run)
    make_alike(draft, by_reference(drafts.kept), by_reference(drafts.safe))
    return from_s


@helper
def _place_window(
    model: Model, desk: Desk, draft: Draft, party: int, length_s: float, wished_s: float
) -> float:
    """Return the start of a window that holds a time at which the present plan can collect it.

    No part of it lies where the party could not board anyway. On the way to a train it ends at the
    last such time, so that all of it is room for the stops of later bookings.
    """
    me, stop = model.parties[party], draft.parties[draft.parties[party].stop]
    run, (opens_s, closes_s) = draft.runs[stop.run], boarding_s(me)
    first_s, last_s = start_span_s(model, desk, draft, run)
    direct_s = model.rules.dwell_s + model.legs[run.from_hub, stop.kerb, run.hub].s
    if run.from_hub:
        closes_s = min(closes_s, -me.earliest_s - direct_s)
    else:
        first_s, last_s = stop_time_s(run, stop, first_s), stop_time_s(run, stop, last_s)
        closes_s = min(closes_s, me.hub_latest_s - direct_s)
    closes_s = max(closes_s, last_s)  # the way by other stops may be the quicker one
    if closes_s - opens_s <= length_s + TOLERANCE:  # as after a train; rounding would lose some
        return float(opens_s)
    from_s = last_s - length_s if wished_s == np.inf else max(first_s, wished_s)
    from_s = min(max(min(from_s, closes_s - length_s), opens_s, first_s - length_s, 0.0), last_s)
    nearest_s = np.floor(from_s / 60 + 0.5) * 60
    for whole_s in (nearest_s, nearest_s - 60, nearest_s + 60):  # people are told whole minutes
        if max(first_s - length_s, 0.0) <= whole_s <= last_s:
            return float(whole_s)
    return float(from_s)
