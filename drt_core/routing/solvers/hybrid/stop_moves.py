"""Moves that shift whole stops, with their riders, within and between runs."""

import numpy as np

from drt_core.compiled import helper
from drt_core.model.matrices import Ints
from drt_core.routing.solvers.compiled_segments import (
    CompiledSegment,
    Model,
    chain,
    cost_if_valid,
    run_segment,
)
from drt_core.routing.solvers.genome import NOBODY
from drt_core.routing.solvers.hybrid.draft import Draft, day_with, is_broken, stored
from drt_core.routing.solvers.hybrid.draft_changes import set_stops
from drt_core.routing.solvers.hybrid.guide import IN_TIME, Guide
from drt_core.routing.solvers.random_draws import below, chance

_Stretch = tuple[int, int, int]  # a run, and the ranks from which and up to which


@helper
def move_stops(model: Model, guide: Guide, draft: Draft, party: int, allowance: float) -> bool:
    """Try a move that brings a party's stop and a neighbour's together, for less than `allowance`.

    False means that the draft is left broken, and must be undone.
    """
    closest = min(guide.tuning.moves.close_neighbours, guide.neighbours.shape[2])
    neighbour = guide.neighbours[IN_TIME, party, below(closest)]
    one, other = draft.parties[party].stop, draft.parties[neighbour].stop
    if one == other or NOBODY in (one, other):
        return True
    first, second = draft.parties[one], draft.parties[other]
    if first.run == second.run:
        _reorder(model, guide, draft, first.run, first.rank, second.rank, allowance)
    elif first.hub == second.hub and first.from_hub == second.from_hub:
        car = draft.runs[first.run].car
        _exchange(model, guide, draft, one, other, allowance)
        return not is_broken(draft, car)
    return True


@helper
def _reorder(
    model: Model, guide: Guide, draft: Draft, run: int, rank: int, other_rank: int, allowance: float
) -> None:
    """Between two stops of a run, reverse the stretch or swap two parts of it."""
    count, order, tried = draft.runs[run].count, draft.order[run], draft.scratch[0]
    start, end = min(rank, other_rank), max(rank, other_rank) + 1
    # Mostly one of the two stays put, so that they end up side by side.
    draw = below(10)
    start, end = start + int(draw < 5), end - int(5 <= draw < 9)
    if below(10) == 0:
        start = 0
    if end - start < 2:
        return
    for place in range(count):
        tried[place] = order[place]
    cut = (
        start if chance() < guide.tuning.moves.reversal_rate else start + 1 + below(end - start - 1)
    )
    filled = _append(tried, start, order, cut, end, cut == start or below(4) == 0)
    _append(tried, filled, order, start, cut, below(4) == 0)
    if _added_cost(model, draft, run, run_segment(model, draft.parties, tried, count)) < allowance:
        set_stops(model, draft, run, tried, count)


@helper
def _exchange(
    model: Model, guide: Guide, draft: Draft, one: int, other: int, allowance: float
) -> None:
    """Swap the outer parts of two runs, or short stretches, so that `one` comes next to `other`."""
    run_a, end_a = draft.parties[one].run, draft.parties[one].rank + 1
    run_b, end_b = draft.parties[other].run, draft.parties[other].rank + below(2)
    start_a = start_b = 0
    if chance() < guide.tuning.moves.stretch_rate:
        longest = guide.tuning.moves.longest_stretch
        start_a, start_b = max(end_a - 1 - below(longest), 0), max(end_b - below(longest), 0)
    stops_a, stops_b = draft.scratch[0], draft.scratch[1]
    count_a = _splice(draft, stops_a, (run_a, start_a, end_a), (run_b, start_b, end_b))
    count_b = _splice(draft, stops_b, (run_b, start_b, end_b), (run_a, start_a, end_a))
    new_b = run_segment(model, draft.parties, stops_b, count_b)
    if new_b.late_s > 1e-3:
        return
    new_a = run_segment(model, draft.parties, stops_a, count_a) if count_a else new_b
    for _ in range(2):  # each in its own car's day, then in the other's
        added = _added_cost(model, draft, run_b, new_b)
        if added < np.inf:
            added += (
                _added_cost(model, draft, run_a, new_a)
                if count_a
                else _added_cost_without(model, draft, run_a)
            )
        if added < allowance:
            set_stops(model, draft, run_a, stops_a, count_a)
            set_stops(model, draft, run_b, stops_b, count_b)
            return
        run_a, run_b = run_b, run_a


@helper
def _added_cost(model: Model, draft: Draft, run: int, changed: CompiledSegment) -> float:
    car, position = draft.runs[run].car, draft.runs[run].position
    if changed.load > model.cars[car].seats:
        return np.inf
    day = day_with(model, draft, car, position, position + 1, changed)
    return float(cost_if_valid(model, model.cars[car], day) - draft.days[car].cost)


@helper
def _added_cost_without(model: Model, draft: Draft, run: int) -> float:
    """Return the change in a day's cost if the run is removed, which is usually negative."""
    car, position = draft.runs[run].car, draft.runs[run].position
    day = chain(
        model, stored(draft.gaps[car, position].before), stored(draft.gaps[car, position + 1].after)
    )
    return float(cost_if_valid(model, model.cars[car], day) - draft.days[car].cost)


@helper
def _splice(draft: Draft, into: Ints, cut: _Stretch, gift: _Stretch) -> int:
    """Write a run's stops into `into`, with `gift` in place of `cut`. Return their number."""
    filled = 0
    for run, start, end in ((cut[0], 0, cut[1]), gift, (cut[0], cut[2], draft.runs[cut[0]].count)):
        for rank in range(start, end):
            into[filled] = draft.order[run, rank]
            filled += 1
    return filled


@helper
def _append(into: Ints, filled: int, order: Ints, start: int, end: int, backwards: bool) -> int:
    for step in range(end - start):
        into[filled + step] = order[end - 1 - step if backwards else start + step]
    return filled + end - start
