"""Seat a party on a full run by an ejection chain.

One of that run's riders walks to a stop of another run instead, and so on until a run has room.
Where many can choose between stops, this fills the cars without any new stop.
"""

import numpy as np

from drt_core.compiled import Records, helper
from drt_core.routing.problem import TOLERANCE
from drt_core.routing.solvers.compiled_segments import Model
from drt_core.routing.solvers.genome import NOBODY
from drt_core.routing.solvers.hybrid.draft import Draft
from drt_core.routing.solvers.hybrid.draft_changes import add_rider, drop_rider, holds_stop
from drt_core.routing.solvers.hybrid.insertion import shares_trip
from drt_core.routing.solvers.random_draws import below

# Rows of the scratch: the runs, those reached first; and by run, who would join at which rank.
_QUEUE, _JOINER, _RANK = 1, 2, 3


@helper
def seat_by_ejection(model: Model, draft: Draft, party: int, most_cost: float) -> bool:
    """Seat a party by the shortest ejection chain, and return whether that was done.

    The chain is found breadth first, and used only if it costs less than `most_cost`.
    """
    queue, n_runs = draft.scratch[_QUEUE], 0
    for car in range(len(model.cars)):
        for position in range(draft.days[car].count):
            run = draft.gaps[car, position].run
            if shares_trip(model.parties[party], draft.runs[run]):
                other = below(n_runs + 1)  # in random order
                queue[n_runs] = queue[other]
                queue[other] = run
                n_runs += 1
    reached, end = _reach_from(model, draft, party, 0, n_runs)
    for searched in range(n_runs):
        if end != NOBODY or searched >= reached or reached == n_runs:
            break
        run = queue[searched]
        lacking = _lacking_seats(model, draft, run)
        for rank in range(draft.runs[run].count):
            rider = draft.order[run, rank]
            while rider != NOBODY and end == NOBODY:
                if model.parties[rider].persons >= lacking and not holds_stop(draft, rider):
                    reached, end = _reach_from(model, draft, rider, reached, n_runs)
                rider = draft.parties[rider].next_rider
    if end == NOBODY or _chain_cost(model, draft, end) >= most_cost - TOLERANCE:
        return False
    while end != NOBODY:
        rider, rank, left = draft.scratch[_JOINER, end], draft.scratch[_RANK, end], NOBODY
        if rider != party:
            left = draft.parties[draft.parties[rider].stop].run
            drop_rider(model, draft, rider)
        add_rider(model, draft, rider, end, rank, draft.parties[draft.order[end, rank]].kerb)
        end = left
    return True


@helper
def _reach_from(
    model: Model, draft: Draft, party: int, reached: int, n_runs: int
) -> tuple[int, int]:
    """Queue the new runs that the party could join. Return their number, and one that has room."""
    queue, me = draft.scratch[_QUEUE], model.parties[party]
    for entry in range(reached, n_runs):
        run = queue[entry]
        for rank in range(draft.runs[run].count):
            stop = draft.parties[draft.order[run, rank]]
            if _seat_cost(model, party, stop) < np.inf and shares_trip(me, draft.runs[run]):
                queue[entry], queue[reached] = queue[reached], run
                draft.scratch[_JOINER, run], draft.scratch[_RANK, run] = party, rank
                reached += 1
                if _lacking_seats(model, draft, run) <= 0:
                    return reached, run
                break
    return reached, NOBODY


@helper
def _lacking_seats(model: Model, draft: Draft, run: int) -> int:
    load = draft.runs[run].segment.load + model.parties[draft.scratch[_JOINER, run]].persons
    return int(load - model.cars[draft.runs[run].car].seats)


@helper
def _seat_cost(model: Model, party: int, stop: Records) -> float:
    me = model.parties[party]
    if me.earliest_s + stop.to_hub_s > stop.due_s or me.latest_s + stop.to_hub_s < stop.ready_s:
        return np.inf
    return float(
        model.walk_cost[party, stop.kerb] + model.rules.rider_weight * me.persons * stop.to_hub_s
    )


@helper
def _chain_cost(model: Model, draft: Draft, run: int) -> float:
    cost = 0.0
    while True:
        rider = draft.scratch[_JOINER, run]
        cost += _seat_cost(model, rider, draft.parties[draft.order[run, draft.scratch[_RANK, run]]])
        if draft.parties[rider].stop == NOBODY:
            return cost
        old = draft.parties[draft.parties[rider].stop]
        per_s = model.rules.rider_weight * model.parties[rider].persons
        cost, run = cost - model.walk_cost[rider, old.kerb] - per_s * old.to_hub_s, old.run
