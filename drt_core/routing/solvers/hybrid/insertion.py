"""Find where one party is cheapest to seat, and seat it."""

import numpy as np

from drt_core.compiled import Records, helper, inlined
from drt_core.routing.problem import TOLERANCE
from drt_core.routing.solvers.compiled_segments import Model
from drt_core.routing.solvers.genome import NOBODY
from drt_core.routing.solvers.hybrid.draft import Draft
from drt_core.routing.solvers.hybrid.draft_changes import add_rider, add_stop, give_to_car, new_run
from drt_core.routing.solvers.hybrid.guide import IN_TIME, Guide
from drt_core.routing.solvers.hybrid.options import (
    JOIN_STOP,
    START_RUN,
    Option,
    join_stop,
    open_stop,
    start_run,
)
from drt_core.routing.solvers.hybrid.policy import Policy
from drt_core.routing.solvers.random_draws import below, chance

_RUNS, _SEEN = 1, 4  # rows of the scratch

# The first kind of option that is allowed, and the only kerb that is, or NOBODY.
Restriction = tuple[int, int]


@helper
def cheapest_option(
    model: Model, guide: Guide, draft: Draft, policy: Policy, party: int, restriction: Restriction
) -> Option:
    """Return the cheapest way found to seat a party. Its car is NOBODY if there is none."""
    best, (least_kind, only_kerb) = Option(np.inf, JOIN_STOP, NOBODY, 0, 0, 0), restriction
    kerbs = guide.kerbs[party]
    for only_near in range(int(policy.only_near), -1, -1):
        n_runs = _list_runs(model, guide, draft, party, only_near) if least_kind < START_RUN else 0
        for entry in range(n_runs):
            run = draft.runs[draft.scratch[_RUNS, entry]]
            if least_kind == JOIN_STOP and guide.walks[party]:
                best = join_stop(model, draft, policy, party, run, best)
            for kerb in kerbs:
                if kerb == NOBODY:
                    break
                if kerb != policy.closed_kerb and only_kerb in (NOBODY, kerb):
                    best = open_stop(model, guide, draft, policy, party, kerb, run, best)
        if best.car != NOBODY:
            break
    if best.car != NOBODY and model.rules.cost_weight and chance() >= guide.tuning.own_run_rate:
        return best
    # A run of its own starts at the nearest stop or at one other, unless it has no other seat.
    lucky = below(len(kerbs)) if guide.has_listed_stops else 0
    for rank, kerb in enumerate(kerbs):
        if kerb == NOBODY:
            break
        wanted = only_kerb == kerb or (
            only_kerb == NOBODY and (rank in (0, lucky) or best.car == NOBODY)
        )
        if wanted and kerb != policy.closed_kerb:
            best = start_run(model, guide, draft, policy, party, kerb, best)
    return best


@helper
def insert(model: Model, draft: Draft, party: int, option: Option) -> None:
    """Seat a party as `option` says."""
    _, kind, car, position, rank, kerb = option
    run = new_run(draft) if kind == START_RUN else draft.gaps[car, position].run
    if kind == JOIN_STOP:
        add_rider(model, draft, party, run, rank, kerb)
    else:
        add_stop(model, draft, party, run, rank, kerb)
    if kind == START_RUN:
        give_to_car(model, draft, run, car, position)


@inlined
def shares_trip(party: Records, run: Records) -> bool:
    """Whether a party and a run have the same hub and direction, and a common time at the hub."""
    opens_s = max(party.hub_earliest_s, run.hub_earliest_s)
    in_time = opens_s <= min(party.hub_latest_s, run.hub_latest_s) + TOLERANCE
    return bool(in_time & (party.hub == run.hub) & (party.from_hub == run.from_hub))


@helper
def _list_runs(model: Model, guide: Guide, draft: Draft, party: int, only_near: int) -> int:
    """List the runs that go the party's way and have room for it. Return how many there are.

    Entries are kept by counting and not by branching, since those branches are unpredictable.
    """
    me, parties, listed, count = model.parties[party], draft.parties, draft.scratch[_RUNS], 0
    if only_near:
        seen = draft.scratch[_SEEN]
        mark = seen[len(seen) - 1] = seen[len(seen) - 1] + 1  # new for each call
        for neighbour in guide.neighbours[IN_TIME, party, 1 : guide.tuning.near_neighbours]:
            if parties[neighbour].stop != NOBODY:
                listed[count] = run = parties[parties[neighbour].stop].run
                count += seen[run] != mark
                seen[run] = mark
    else:
        n_cars, first_car = len(model.cars), below(len(model.cars))  # equal cars take turns
        for turn in range(n_cars):
            car = first_car + turn - (n_cars if first_car + turn >= n_cars else 0)
            for position in range(draft.days[car].count):
                listed[count] = draft.gaps[car, position].run
                count += 1
    kept = 0
    for entry in range(count):
        listed[kept] = listed[entry]
        run = draft.runs[listed[entry]]
        kept += (run.segment.load + me.persons <= model.cars[run.car].seats) & shares_trip(me, run)
    return kept
