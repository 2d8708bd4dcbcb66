"""The ways to seat one party: join a stop, move a stop to it, open a stop, or start a run.

Each function returns the cheaper of `best` and its own options. An option is first priced from
below, in constant time. Only a promising one is evaluated in full, which alone decides.
"""

from typing import NamedTuple

import numpy as np

from drt_core.compiled import Records, helper, inlined
from drt_core.routing.problem import TOLERANCE
from drt_core.routing.solvers.compiled_segments import (
    CompiledSegment,
    Model,
    add_party,
    join_group,
    objective,
    run_segment,
    start_group,
    violation,
)
from drt_core.routing.solvers.genome import NOBODY
from drt_core.routing.solvers.hybrid.draft import Draft, day_with, free_from_s, needed_at_s
from drt_core.routing.solvers.hybrid.guide import Guide
from drt_core.routing.solvers.hybrid.policy import Policy, leeway_s, penalty, present_penalty
from drt_core.routing.solvers.random_draws import below, chance

JOIN_STOP, OPEN_STOP, START_RUN = range(3)


class Option(NamedTuple):
    """One way to seat a party, and what it adds to the cost."""

    added_cost: float
    kind: int
    car: int  # NOBODY if there is no option
    position: int
    rank: int
    kerb: int  # to which a stop that is joined moves, if it is not there


@helper
def join_stop(
    model: Model, draft: Draft, policy: Policy, party: int, run: Records, best: Option
) -> Option:
    """Try adding the party to each of a run's stops."""
    me, gap = model.parties[party], draft.gaps[run.car, run.position]
    refund = run.waiting_cost + present_penalty(policy.penalties, draft.days[run.car])
    per_s, due_s = model.rules.rider_weight * me.persons, min(gap.due_s, run.hub_latest_s)
    for rank in range(run.count):
        stop = draft.parties[draft.order[gap.run, rank]]
        least = model.walk_cost[party, stop.kerb] + per_s * stop.to_hub_s - refund
        if least < best.added_cost - TOLERANCE and (
            me.earliest_s + stop.to_hub_s <= min(stop.due_s, due_s) + leeway_s(policy)
        ):
            option = Option(0.0, JOIN_STOP, run.car, run.position, rank, stop.kerb)
            best = _better_in_run(model, draft, policy, party, option, best)
    return best


@helper
def open_stop(
    model: Model,
    guide: Guide,
    draft: Draft,
    policy: Policy,
    party: int,
    kerb: int,
    run: Records,
    best: Option,
) -> Option:
    """Try opening a stop at `kerb` anywhere in a run, or moving one of its stops there."""
    me, rules, gap = model.parties[party], model.rules, draft.gaps[run.car, run.position]
    car, day, order = model.cars[run.car], draft.days[run.car], draft.order[gap.run]
    inwards, outwards = model.legs[run.from_hub, kerb], model.legs[1 - run.from_hub, kerb]
    base = model.walk_cost[party, kerb] - run.waiting_cost - present_penalty(policy.penalties, day)
    per_s, slack_s = rules.rider_weight * me.persons, leeway_s(policy)
    direct_s = rules.dwell_s + inwards[run.hub].s
    if per_s and base + per_s * direct_s >= best.added_cost + slack_s:
        return best
    outermost = draft.parties[order[0]]
    approach = model.legs[run.from_hub, gap.outer, outermost.kerb]
    day_ready_s = gap.ready_s + approach.s + outermost.to_hub_s  # both at the hub
    day_due_s = min(gap.due_s, run.hub_latest_s, me.hub_latest_s)

    # From the hub outwards, each gap lies between an `inner` and an `outer` node.
    inner, inner_s, due_s = run.hub, 0.0, day_due_s
    past_inner_s = past_inner_m = 0.0  # the ride, and the next leg, if `inner` is left out
    for rank in range(run.count, -1, -1):
        if per_s and base + per_s * inner_s >= best.added_cost:  # its own ride only gets longer
            break
        stop = draft.parties[order[max(rank - 1, 0)]]
        if rank > 0:
            outer, outer_s, outer_m = stop.kerb, stop.to_hub_s - rules.dwell_s, stop.onward_m
            leaves_s, aboard, spare_s = (
                max(stop.ready_s, day_ready_s) - outer_s,
                stop.aboard,
                stop.spare_s,
            )
        else:
            outer, outer_s, outer_m = gap.outer, approach.s + inner_s, approach.m
            leaves_s, aboard, spare_s = gap.ready_s, 0, np.inf
        coming, ride_s = outwards[outer], rules.dwell_s + inwards[inner].s + inner_s

        delay_s, more_m = coming.s + ride_s - outer_s, coming.m + inwards[inner].m - outer_m
        least = base + per_s * ride_s + rules.rider_weight * aboard * delay_s
        if (
            least + _least_driving_cost(car, day, delay_s, more_m) < best.added_cost - TOLERANCE
            and max(me.earliest_s, leaves_s + coming.s)
            <= min(me.latest_s, due_s - ride_s) + slack_s
            and max(ride_s - direct_s - rules.max_detour_s, delay_s - spare_s) <= slack_s
        ):
            option = Option(0.0, OPEN_STOP, run.car, run.position, rank, kerb)
            best = _better_in_run(model, draft, policy, party, option, best)

        if rank < run.count and guide.may_walk_to[kerb, order[rank]] and inner != kerb:
            moved, delay_s = draft.parties[order[rank]], coming.s + past_inner_s - outer_s
            riding_s = aboard * delay_s + moved.persons * (past_inner_s - inner_s)
            least = base + per_s * past_inner_s + rules.rider_weight * riding_s - moved.walk_cost
            more_m = coming.m + past_inner_m - outer_m - moved.onward_m
            least += _least_driving_cost(car, day, delay_s, more_m)
            if least + _walk_cost_to(model, draft, order[rank], kerb) < best.added_cost - TOLERANCE:
                option = Option(0.0, JOIN_STOP, run.car, run.position, rank, kerb)
                best = _better_in_run(model, draft, policy, party, option, best)

        past_inner_s, past_inner_m = ride_s, inwards[inner].m
        inner, inner_s, due_s = stop.kerb, stop.to_hub_s, min(day_due_s, stop.due_s)
    return best


@helper
def start_run(
    model: Model, guide: Guide, draft: Draft, policy: Policy, party: int, kerb: int, best: Option
) -> Option:
    """Try a new run for the party alone, with its stop at `kerb`, in each car's day."""
    start_group(draft.parties[party], kerb)
    add_party(model, draft.parties[party], party)
    draft.scratch[0, 0] = party
    run = run_segment(model, draft.parties, draft.scratch[0], 1)
    n_cars, first_car = len(model.cars), below(len(model.cars))  # equal cars take turns
    for turn in range(n_cars):
        car = first_car + turn - (n_cars if first_car + turn >= n_cars else 0)
        runs, twin = draft.days[car].count, guide.twin[car]
        spare = runs == 0 and twin != NOBODY and draft.days[twin].count == 0
        if runs < model.cars[car].max_runs and run.load <= model.cars[car].seats and not spare:
            best = _into_day(model, draft, policy, run, car, kerb, best)
    return best


@inlined
def _into_day(
    model: Model,
    draft: Draft,
    policy: Policy,
    run: CompiledSegment,
    car: int,
    kerb: int,
    best: Option,
) -> Option:
    vehicle, day, slack_s = model.cars[car], draft.days[car], leeway_s(policy)
    base = run.rider_cost - present_penalty(policy.penalties, day)
    for position in range(day.count + 1):
        before, after = draft.gaps[car, position].before, draft.gaps[car, position].after
        free_s = free_from_s(model, before) - slack_s
        if free_s > run.closes_s:
            break
        there, back = model.legs[1, run.first, before.last], model.legs[0, run.last, after.first]
        latest_start_s = min(run.closes_s, needed_at_s(model, after) - back.s - run.duration_s)
        if max(free_s + there.s, run.opens_s - slack_s) > latest_start_s:
            continue
        more_s, more_m = there.s + run.busy_s + back.s, there.m + run.distance_m + back.m
        if day.count:
            saved = model.legs[0, before.last, after.first]
            more_s, more_m = more_s + model.rules.layover_s - saved.s, more_m - saved.m
        least = base + (0.0 if day.count else vehicle.fixed_cost)
        if least + _least_driving_cost(vehicle, day, more_s, more_m) < best.added_cost - TOLERANCE:
            best = _better(
                model, draft, policy, run, Option(0.0, START_RUN, car, position, 0, kerb), best
            )
    return best


@inlined
def _least_driving_cost(car: Records, day: Records, more_s: float, more_m: float) -> float:
    """Return a lower bound on what extra driving adds to a day's cost.

    It costs no paid time where the car would have idled.
    """
    paid_s = max(more_s - day.idling_s, min(more_s, 0.0))
    return float(car.cost_per_m * more_m + car.cost_per_s * paid_s + car.cost_per_busy_s * more_s)


@helper
def _walk_cost_to(model: Model, draft: Draft, stop: int, kerb: int) -> float:
    if kerb == draft.parties[stop].kerb:
        return float(draft.parties[stop].walk_cost)
    walk_cost, rider = 0.0, stop
    while rider != NOBODY and walk_cost < np.inf:
        walk_cost += model.walk_cost[rider, kerb]
        rider = draft.parties[rider].next_rider
    return walk_cost


@helper
def _better_in_run(
    model: Model, draft: Draft, policy: Policy, party: int, option: Option, best: Option
) -> Option:
    """Evaluate an option in an existing run in full, and return it if it beats `best`.

    The party's own record, which is free while it is loose, stands in for the changed stop.
    """
    run = draft.gaps[option.car, option.position].run
    count, order, tried = draft.runs[run].count, draft.order[run], draft.scratch[0]
    group, opens = draft.parties[party], int(option.kind == OPEN_STOP)
    start_group(group, option.kerb)
    add_party(model, group, party)
    if not opens:
        stop = order[option.rank]
        join_group(group, draft.parties[stop], _walk_cost_to(model, draft, stop, option.kerb))
    for rank in range(count):
        tried[rank + (opens if rank >= option.rank else 0)] = order[rank]
    tried[option.rank] = party
    changed = run_segment(model, draft.parties, tried, count + opens)
    return _better(model, draft, policy, changed, option, best)


@helper
def _better(
    model: Model, draft: Draft, policy: Policy, run: CompiledSegment, option: Option, best: Option
) -> Option:
    _, kind, car, position, rank, kerb = option
    if draft.days[car].held_calls and position == 0 and _comes_too_late(draft, option):
        return best
    day = day_with(model, draft, car, position, position + int(kind != START_RUN), run)
    excess_s, lack_s = violation(model, model.cars[car], day)
    added = objective(model.cars[car], day) + penalty(policy.penalties, excess_s, lack_s)
    added -= draft.days[car].cost + present_penalty(policy.penalties, draft.days[car])
    if added < best.added_cost - TOLERANCE and chance() >= policy.blink_rate:
        return Option(added, kind, car, position, rank, kerb)
    return best


@inlined
def _comes_too_late(draft: Draft, option: Option) -> bool:
    """Whether an option would change what a car that is under way has already set out to do."""
    day = draft.days[option.car]
    if option.kind == START_RUN:
        return True
    if draft.runs[draft.gaps[option.car, 0].run].from_hub:
        return False  # it is still on its way to the hub
    return bool(option.rank < (day.held_calls if option.kind == OPEN_STOP else day.made_calls))
