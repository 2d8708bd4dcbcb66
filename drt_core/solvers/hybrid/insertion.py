"""Find where one party is cheapest to seat.

It can join a stop, move a stop to a kerb that suits it too, open a stop, or start a run. Each
option is first priced from below in constant time, and only a promising one is evaluated in full.
"""

from typing import NamedTuple

import numpy as np

from drt_core.compiled import Records, helper, inlined
from drt_core.model.problem import TOLERANCE
from drt_core.solvers.chance import below, chance
from drt_core.solvers.evaluation import (
    Model,
    Summary,
    join_group,
    misfit,
    objective,
    start_group,
    summarise,
)
from drt_core.solvers.genome import NOBODY
from drt_core.solvers.hybrid.draft import Draft, day_with, free_from_s, needed_at_s
from drt_core.solvers.hybrid.edits import add_rider, add_stop, give_to_car, new_run
from drt_core.solvers.hybrid.guide import IN_TIME, Guide

JOIN_STOP, OPEN_STOP, START_RUN = range(3)
_RUNS, _SEEN = 1, 4  # rows of the scratch
_WORST_MISFIT_S = 3600.0
_LARGEST_PENALTY = 1e7


class PenaltyWeights(NamedTuple):
    """A day can become valid by gaining a stop, so half-built days may break rules at a price."""

    lack: float
    excess: float  # infinite in most steps
    idle_car: float


class Policy(NamedTuple):
    """How one step weighs and restricts its options."""

    penalties: PenaltyWeights
    blink_rate: float  # the chance that a good option is passed over
    only_near: bool  # runs without a near neighbour are tried only if no other will do
    closed_kerb: int  # no stop may open here


class Insertion(NamedTuple):
    added_cost: float
    kind: int
    car: int  # NOBODY if there is no option
    position: int
    rank: int
    kerb: int


@helper
def cheapest_insertion(
    model: Model,
    guide: Guide,
    draft: Draft,
    policy: Policy,
    party: int,
    least_kind: int,
    only_kerb: int,
) -> Insertion:
    """Among the options from `least_kind` on, and at `only_kerb` unless that is NOBODY."""
    best = Insertion(np.inf, JOIN_STOP, NOBODY, 0, 0, 0)
    for only_near in range(int(policy.only_near), -1, -1):
        n_runs = _list_runs(model, guide, draft, party, only_near) if least_kind < START_RUN else 0
        for entry in range(n_runs):
            run = draft.runs[draft.scratch[_RUNS, entry]]
            if least_kind == JOIN_STOP and guide.walks[party]:
                best = _join_stop(model, draft, policy, party, run, best)
            for kerb in guide.kerbs[party]:
                if kerb == NOBODY:
                    break
                if kerb != policy.closed_kerb and only_kerb in (NOBODY, kerb):
                    best = _open_stop(model, guide, draft, policy, party, kerb, run, best)
        if best.car != NOBODY:
            break
    if best.car != NOBODY and model.rules.cost_weight and chance() >= guide.tuning.own_run_rate:
        return best
    # A run of its own starts at the nearest stop, or at one other.
    other = guide.kerbs[party, below(guide.kerbs.shape[1])] if guide.has_listed_stops else NOBODY
    for kerb in (guide.kerbs[party, 0], other) if only_kerb == NOBODY else (only_kerb, NOBODY):
        if kerb not in (NOBODY, policy.closed_kerb):
            best = _start_run(model, guide, draft, policy, party, kerb, best)
    return best


@helper
def _list_runs(model: Model, guide: Guide, draft: Draft, party: int, only_near: int) -> int:
    """List the runs that go the party's way and have room for it. Return how many there are."""
    me, parties, listed, count = model.parties[party], draft.parties, draft.scratch[_RUNS], 0
    if only_near:
        seen = draft.scratch[_SEEN]
        seen[len(seen) - 1] += 1  # this call's mark
        for neighbour in guide.neighbours[IN_TIME, party, 1 : guide.tuning.near_neighbours]:
            stop = parties[neighbour].stop
            if stop != NOBODY:  # written without branches, since they would be unpredictable
                listed[count] = run = parties[stop].run
                count += seen[run] != seen[len(seen) - 1]
                seen[run] = seen[len(seen) - 1]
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
        kept += (run.summary.load + me.persons <= model.cars[run.car].seats) & shares_trip(me, run)
    return kept


@helper
def insert(model: Model, draft: Draft, party: int, option: Insertion) -> None:
    run = (
        new_run(draft) if option.kind == START_RUN else draft.gaps[option.car, option.position].run
    )
    if option.kind == JOIN_STOP:
        add_rider(model, draft, party, run, option.rank, option.kerb)
    else:
        add_stop(model, draft, party, run, option.rank, option.kerb)
    if option.kind == START_RUN:
        give_to_car(model, draft, run, option.car, option.position)


@inlined
def shares_trip(party: Records, run: Records) -> bool:
    """The same hub and direction, and a time at the hub that suits both."""
    opens_s = max(party.hub_earliest_s, run.hub_earliest_s)
    in_time = opens_s <= min(party.hub_latest_s, run.hub_latest_s) + TOLERANCE
    return bool(in_time & (party.hub == run.hub) & (party.from_hub == run.from_hub))


@inlined
def _penalty(weights: PenaltyWeights, excess_s: float, lack_s: float) -> float:
    # The flat minute makes a step finish one short day before it starts another.
    penalty = weights.lack * (60 + min(lack_s, 10 * _WORST_MISFIT_S)) if lack_s else 0.0
    return penalty + (weights.excess * (60 + min(excess_s, _WORST_MISFIT_S)) if excess_s else 0.0)


@inlined
def _present_penalty(weights: PenaltyWeights, day: Records) -> float:
    if day.count == 0:
        return weights.idle_car
    return min(_penalty(weights, day.excess_s, day.lack_s), _LARGEST_PENALTY)


@inlined
def _leeway_s(policy: Policy) -> float:
    """How late an option may look and still be evaluated."""
    return TOLERANCE if policy.penalties.excess == np.inf else np.inf


@inlined
def _least_driving_cost(car: Records, day: Records, more_s: float, more_m: float) -> float:
    """More driving costs no time where the car would have idled."""
    paid_s = max(more_s - day.idling_s, min(more_s, 0.0))
    return float(car.cost_per_m * more_m + car.cost_per_s * paid_s)


@helper
def _join_stop(
    model: Model, draft: Draft, policy: Policy, party: int, run: Records, best: Insertion
) -> Insertion:
    me, gap = model.parties[party], draft.gaps[run.car, run.position]
    refund = run.waiting_cost + _present_penalty(policy.penalties, draft.days[run.car])
    per_s, due_s = model.rules.rider_weight * me.persons, min(gap.due_s, run.hub_latest_s)
    for rank in range(run.count):
        stop = draft.parties[draft.order[gap.run, rank]]
        least = model.walk_cost[party, stop.kerb] + per_s * stop.to_hub_s - refund
        if least < best.added_cost - TOLERANCE and (
            me.earliest_s + stop.to_hub_s <= min(stop.due_s, due_s) + _leeway_s(policy)
        ):
            option = Insertion(0.0, JOIN_STOP, run.car, run.position, rank, stop.kerb)
            best = _better_in_run(model, draft, policy, party, option, best)
    return best


@helper
def _open_stop(
    model: Model,
    guide: Guide,
    draft: Draft,
    policy: Policy,
    party: int,
    kerb: int,
    run: Records,
    best: Insertion,
) -> Insertion:
    """Open a stop at `kerb` between two others, or move one of the run's stops there."""
    me, rules, gap = model.parties[party], model.rules, draft.gaps[run.car, run.position]
    car, day, order = model.cars[run.car], draft.days[run.car], draft.order[gap.run]
    inwards, outwards = model.legs[run.from_hub, kerb], model.legs[1 - run.from_hub, kerb]
    base = model.walk_cost[party, kerb] - run.waiting_cost - _present_penalty(policy.penalties, day)
    per_s, leeway_s = rules.rider_weight * me.persons, _leeway_s(policy)
    longest_s = rules.dwell_s + inwards[run.hub].s + rules.max_detour_s + leeway_s
    if per_s and base + per_s * (rules.dwell_s + inwards[run.hub].s) >= best.added_cost + leeway_s:
        return best
    outermost = draft.parties[order[0]]
    approach = model.legs[run.from_hub, gap.outer, outermost.kerb]
    day_ready_s = gap.ready_s + approach.s + outermost.to_hub_s  # at the hub
    day_due_s = min(gap.due_s, run.hub_latest_s, me.hub_latest_s) + leeway_s

    inner, inner_s, due_s = run.hub, 0.0, day_due_s
    # The same, one stop further in, for when the inner stop itself is moved.
    beyond_ride_s = beyond_m = 0.0
    for rank in range(run.count, -1, -1):  # the gap outside the stop of this rank
        if per_s and base + per_s * inner_s >= best.added_cost:  # its own ride only gets longer
            break
        outer, outer_s, old_m = gap.outer, approach.s + inner_s, approach.m
        leaves_s, aboard, spare_s = gap.ready_s, 0, np.inf
        if rank > 0:
            stop = draft.parties[order[rank - 1]]
            outer, outer_s, old_m = stop.kerb, stop.to_hub_s - rules.dwell_s, stop.onward_m
            leaves_s, aboard, spare_s = (
                max(stop.ready_s, day_ready_s) - outer_s,
                stop.aboard,
                stop.spare_s,
            )
        board_s = max(me.earliest_s, leaves_s + outwards[outer].s)

        ride_s = rules.dwell_s + inwards[inner].s + inner_s
        delay_s, more_m = (
            outwards[outer].s + ride_s - outer_s,
            outwards[outer].m + inwards[inner].m - old_m,
        )
        least = base + per_s * ride_s + rules.rider_weight * aboard * delay_s
        least += _least_driving_cost(car, day, delay_s, more_m)
        if (
            least < best.added_cost - TOLERANCE
            and board_s <= min(me.latest_s + leeway_s, due_s - ride_s)
            and ride_s <= longest_s
            and delay_s <= spare_s + leeway_s
        ):
            option = Insertion(0.0, OPEN_STOP, run.car, run.position, rank, kerb)
            best = _better_in_run(model, draft, policy, party, option, best)

        if rank < run.count and guide.may_walk_to[kerb, order[rank]] and inner != kerb:
            moved = draft.parties[order[rank]]
            delay_s = outwards[outer].s + beyond_ride_s - outer_s
            more_m = outwards[outer].m + beyond_m - old_m - moved.onward_m
            riding_s = aboard * delay_s + moved.persons * (beyond_ride_s - inner_s)
            least = base + per_s * beyond_ride_s + rules.rider_weight * riding_s - moved.walk_cost
            least += _least_driving_cost(car, day, delay_s, more_m)
            if least + _walk_cost_to(model, draft, order[rank], kerb) < best.added_cost - TOLERANCE:
                option = Insertion(0.0, JOIN_STOP, run.car, run.position, rank, kerb)
                best = _better_in_run(model, draft, policy, party, option, best)

        if rank > 0:
            beyond_ride_s, beyond_m = ride_s, inwards[inner].m
            stop = draft.parties[order[rank - 1]]
            inner, inner_s, due_s = stop.kerb, stop.to_hub_s, min(day_due_s, stop.due_s + leeway_s)
    return best


@helper
def _start_run(
    model: Model, guide: Guide, draft: Draft, policy: Policy, party: int, kerb: int, best: Insertion
) -> Insertion:
    start_group(draft.parties[party], kerb)
    join_group(draft.parties[party], model.parties[party], model.walk_cost[party, kerb])
    draft.scratch[0, 0] = party
    run = summarise(model, draft.parties, draft.scratch[0], 1)
    there, back = model.legs[1, run.first], model.legs[0, run.last]
    n_cars, first_car, leeway_s = len(model.cars), below(len(model.cars)), _leeway_s(policy)
    for turn in range(n_cars):
        number = first_car + turn - (n_cars if first_car + turn >= n_cars else 0)
        car, day, twin = model.cars[number], draft.days[number], guide.twin[number]
        if day.count >= car.max_runs or run.load > car.seats:
            continue
        if day.count == 0 and twin != NOBODY and draft.days[twin].count == 0:
            continue
        base = run.rider_cost - _present_penalty(policy.penalties, day)
        for position in range(day.count + 1):
            before, after = draft.gaps[number, position].before, draft.gaps[number, position].after
            start_s = max(free_from_s(model, before) + there[before.last].s, run.opens_s) - leeway_s
            if free_from_s(model, before) - leeway_s > run.closes_s:
                break
            if start_s > min(
                run.closes_s, needed_at_s(model, after) - back[after.first].s - run.duration_s
            ):
                continue
            more_s = there[before.last].s + run.busy_s + back[after.first].s
            more_m = there[before.last].m + run.distance_m + back[after.first].m
            least = base + car.fixed_cost
            if day.count:
                saved = model.legs[0, before.last, after.first]
                least, more_s, more_m = (
                    base,
                    more_s - saved.s + model.rules.layover_s,
                    more_m - saved.m,
                )
            if least + _least_driving_cost(car, day, more_s, more_m) < best.added_cost - TOLERANCE:
                option = Insertion(0.0, START_RUN, number, position, 0, kerb)
                best = _better(model, draft, policy, run, option, best)
    return best


@helper
def _walk_cost_to(model: Model, draft: Draft, stop: int, kerb: int) -> float:
    walk_cost, rider = 0.0, stop
    while rider != NOBODY and walk_cost < np.inf:
        walk_cost += model.walk_cost[rider, kerb]
        rider = draft.parties[rider].next_rider
    return walk_cost


@helper
def _better_in_run(
    model: Model, draft: Draft, policy: Policy, party: int, option: Insertion, best: Insertion
) -> Insertion:
    """The party's own record, which is free while it is loose, stands in for the changed stop."""
    run = draft.gaps[option.car, option.position].run
    count, order, tried = draft.runs[run].count, draft.order[run], draft.scratch[0]
    group, opens = draft.parties[party], int(option.kind == OPEN_STOP)
    start_group(group, option.kerb)
    join_group(group, model.parties[party], model.walk_cost[party, option.kerb])
    if not opens:
        stop = draft.parties[order[option.rank]]
        stays = stop.kerb == option.kerb
        join_group(
            group,
            stop,
            stop.walk_cost
            if stays
            else _walk_cost_to(model, draft, order[option.rank], option.kerb),
        )
    for rank in range(count):
        tried[rank + (opens if rank >= option.rank else 0)] = order[rank]
    tried[option.rank] = party
    return _better(
        model, draft, policy, summarise(model, draft.parties, tried, count + opens), option, best
    )


@helper
def _better(
    model: Model, draft: Draft, policy: Policy, run: Summary, option: Insertion, best: Insertion
) -> Insertion:
    _, kind, car, position, rank, kerb = option
    day = day_with(model, draft, car, position, position + int(kind != START_RUN), run)
    excess_s, lack_s = misfit(model, model.cars[car], day)
    added = objective(model.cars[car], day) + _penalty(policy.penalties, excess_s, lack_s)
    added -= draft.days[car].cost + _present_penalty(policy.penalties, draft.days[car])
    if added < best.added_cost - TOLERANCE and chance() >= policy.blink_rate:
        return Insertion(added, kind, car, position, rank, kerb)
    return best
