"""Convert between a genome and a draft."""

import numpy as np

from drt_core.compiled import helper
from drt_core.model.matrices import Ints
from drt_core.routing.solvers.compiled_segments import Model
from drt_core.routing.solvers.genome import CAR, KERB, NOBODY, RANK, RUN
from drt_core.routing.solvers.hybrid.draft import Draft, refresh_day
from drt_core.routing.solvers.hybrid.draft_changes import (
    add_rider,
    add_stop,
    drop_stops,
    give_to_car,
    new_run,
    set_loose,
)
from drt_core.routing.solvers.hybrid.insertion import shares_trip
from drt_core.routing.solvers.hybrid.run_moves import give_to_cheapest_car


@helper
def read_genome(model: Model, genome: Ints, in_order: Ints, draft: Draft) -> None:
    """Fill an empty draft from a genome. Whoever has no stop, seat or car is set loose."""
    for car in range(len(model.cars)):
        refresh_day(model, draft, car)
    for party in range(len(model.parties)):
        set_loose(draft, party)
    start = 0
    while start < len(in_order):
        end = start
        while end < len(in_order) and genome[RUN, in_order[end]] == genome[RUN, in_order[start]]:
            end += 1
        run, car = (
            _read_run(model, genome, in_order[start:end], draft),
            genome[CAR, in_order[start]],
        )
        start = end
        if draft.runs[run].count == 0:
            continue
        if car != NOBODY and draft.days[car].count < model.cars[car].max_runs:
            give_to_car(model, draft, run, car, draft.days[car].count)
        elif not give_to_cheapest_car(model, draft, run):
            drop_stops(model, draft, run, 0, draft.runs[run].count)


@helper
def _read_run(model: Model, genome: Ints, riders: Ints, draft: Draft) -> int:
    run, last_rank = new_run(draft), NOBODY
    for party in riders:
        kerb, count = genome[KERB, party], draft.runs[run].count
        if model.walk_cost[party, kerb] == np.inf or (
            count and not shares_trip(model.parties[party], draft.runs[run])
        ):
            continue
        if genome[RANK, party] == last_rank:
            add_rider(model, draft, party, run, count - 1, kerb)
        elif (kerb == party or kerb >= len(model.parties)) and count + 1 < draft.order.shape[1]:
            add_stop(model, draft, party, run, count, kerb)
            last_rank = genome[RANK, party]
    return run


@helper
def write_genome(draft: Draft, genome: Ints) -> None:
    """Write the draft's solution into `genome`."""
    for party in range(len(draft.parties)):
        genome[CAR, party] = genome[RUN, party] = genome[RANK, party] = genome[KERB, party] = NOBODY
        if draft.parties[party].stop != NOBODY:
            stop = draft.parties[draft.parties[party].stop]
            run = draft.runs[stop.run]
            genome[CAR, party], genome[RANK, party], genome[KERB, party] = (
                run.car,
                stop.rank,
                stop.kerb,
            )
            genome[RUN, party] = run.car * draft.gaps.shape[1] + run.position
