"""The second half of the mutation: seat each loose party where it costs least.

A party can open a stop, walk to a stop, or take a stop over so that its riders walk instead.
Each option is priced in constant time, and only a promising one is evaluated in full.
"""

from typing import NamedTuple

import numpy as np

from drt_core.compiled import helper
from drt_core.model.matrices import Floats
from drt_core.model.problem import TOLERANCE
from drt_core.solvers.chance import below, chance
from drt_core.solvers.evaluation import Model, join_group, misfit, start_group, summarise
from drt_core.solvers.genome import NOBODY
from drt_core.solvers.hybrid.draft import Desk, Draft, hub_due_s, refresh, regroup, touch

_OPEN, _WALK, _TAKE_OVER = 0, 1, 2
_IDLE_CAR_COST = 1e5
_WORST_MISFIT_S = 3600.0


class Mood(NamedTuple):
    """How one step weighs its options. A new one is drawn for each step.

    A route can become valid by gaining a stop, so half-built routes may break rules at a price.
    """

    lack_price: float
    excess_price: float  # infinite in most steps
    idle_cost: float
    oversight: float  # the chance that a good option is passed over


class _Option(NamedTuple):
    added_cost: float
    car: int
    rank: int
    kind: int


@helper
def draw_mood(model: Model, desperate: bool, careful: bool) -> Mood:
    lack_price = 0.0 if chance() < 0.2 else 0.05 * 1000 ** chance()
    idle_cost = _IDLE_CAR_COST if model.use_every_car and chance() < 0.5 else 0.0
    if careful:
        return Mood(max(lack_price, 1.0), np.inf, idle_cost, 0.0)
    if chance() < (0.2 if desperate else 0.03):
        return Mood(lack_price, 0.01 * 1000 ** chance(), idle_cost, 0.4 * chance())
    return Mood(lack_price, np.inf, idle_cost, 0.1 * chance())


@helper
def recreate(
    model: Model, draft: Draft, desk: Desk, drive_to_s: Floats, mood: Mood, spare_persons: int
) -> bool:
    """Seat the loose parties. Give up once more than `spare_persons` have found no seat."""
    _shuffle_loose(model, desk)
    for entry in range(desk.tally[0].loose):
        party = desk.loose[entry]
        if draft.parties[party].stop != NOBODY:
            continue
        option = _cheapest_option(model, draft, desk, drive_to_s, mood, party)
        if option.car != NOBODY:
            _seat(model, draft, desk, party, option)
        else:
            spare_persons -= model.parties[party].persons
            if spare_persons < 0:
                return False
    return True


@helper
def seat_bargains(
    model: Model, draft: Draft, desk: Desk, drive_to_s: Floats, mood: Mood, cost_per_person: float
) -> None:
    """Where seats are short, let those go first who cost little, so that they get the seats."""
    _shuffle_loose(model, desk)
    for entry in range(desk.tally[0].loose):
        party = desk.loose[entry]
        option = _cheapest_option(model, draft, desk, drive_to_s, mood, party)
        if option.added_cost < cost_per_person * model.parties[party].persons:
            _seat(model, draft, desk, party, option)


@helper
def _shuffle_loose(model: Model, desk: Desk) -> None:
    """Into random order, or with large, far or near parties first."""
    loose, count, draw = desk.loose, desk.tally[0].loose, chance()
    for entry in range(1, count):
        other = below(entry + 1)
        loose[entry], loose[other] = loose[other], loose[entry]
    if draw < 0.4:
        return
    for entry in range(1, count):
        party, priority = loose[entry], _priority(model, loose[entry], draw)
        slot = entry
        while slot > 0 and _priority(model, loose[slot - 1], draw) < priority:
            loose[slot] = loose[slot - 1]
            slot -= 1
        loose[slot] = party


@helper
def _priority(model: Model, party: int, draw: float) -> float:
    if draw < 0.65:
        return float(model.parties[party].persons)
    return float(model.drive_s[party, model.hub]) * (1 if draw < 0.85 else -1)


@helper
def _penalty(mood: Mood, excess_s: float, lack_s: float) -> float:
    # The flat minute makes a step finish one short route before it starts another.
    penalty = mood.lack_price * (60 + min(lack_s, 10 * _WORST_MISFIT_S)) if lack_s else 0.0
    return penalty + (mood.excess_price * (60 + min(excess_s, _WORST_MISFIT_S)) if excess_s else 0)


@helper
def _cheapest_option(
    model: Model, draft: Draft, desk: Desk, drive_to_s: Floats, mood: Mood, party: int
) -> _Option:
    me, n_cars = model.parties[party], len(model.cars)
    from_me_s, to_me_s, my_walks = model.drive_s[party], drive_to_s[party], model.walk_cost[party]
    leeway_s = TOLERANCE if mood.excess_price == np.inf else np.inf
    best = _Option(np.inf, NOBODY, 0, _OPEN)
    car = below(n_cars)  # so that equal cars take turns
    for _ in range(n_cars):
        car = car + 1 if car + 1 < n_cars else 0
        route = draft.routes[car]
        if route.persons + me.persons > model.cars[car].seats:
            continue
        # What the route is charged now beyond walking and driving; a new rider may undo that.
        charged = route.waiting_cost if route.count else mood.idle_cost
        if route.excess_s + route.lack_s > 0:
            charged += min(_penalty(mood, route.excess_s, route.lack_s), _IDLE_CAR_COST * 100)
        after, after_to_hub_s, after_due_s = model.hub, 0.0, hub_due_s(model, car)
        for rank in range(route.count, -1, -1):  # the gap before the stop of this rank
            if me.persons * after_to_hub_s - charged >= best.added_cost:
                break
            before, leaves_s = model.cars[car].origin, model.cars[car].depart_earliest_s
            aboard, before_to_hub_s, before_due_s = 0, 0.0, 0.0
            if rank > 0:
                before = draft.order[car, rank - 1]
                stop = draft.parties[before]
                leaves_s, aboard = stop.ready_s + model.dwell_s, stop.aboard
                before_to_hub_s, before_due_s = stop.to_hub_s, stop.due_s

            my_ride_s = model.dwell_s + from_me_s[after] + after_to_hub_s
            delay_s = model.dwell_s + to_me_s[before] + my_ride_s - before_to_hub_s
            least = me.walk_cost + me.persons * my_ride_s + aboard * delay_s - charged
            if least < best.added_cost:
                board_s = max(me.earliest_s, leaves_s + to_me_s[before]) - leeway_s
                if board_s <= me.latest_s and board_s + my_ride_s <= min(
                    me.arrive_by_s, after_due_s + after_to_hub_s
                ):
                    option = _Option(-charged, car, rank, _OPEN)
                    best = _better(model, draft, desk, mood, party, option, best)
            if rank == 0:
                break

            least = my_walks[before] + me.persons * before_to_hub_s - charged
            if least < best.added_cost and me.earliest_s - leeway_s <= before_due_s:
                option = _Option(-charged, car, rank - 1, _WALK)
                best = _better(model, draft, desk, mood, party, option, best)
            if my_walks[before] < np.inf or leeway_s == np.inf:  # walks are mostly mutual
                least = _take_over_cost(model, draft, party, before, my_ride_s) - charged
                if least < best.added_cost:
                    option = _Option(-charged, car, rank - 1, _TAKE_OVER)
                    best = _better(model, draft, desk, mood, party, option, best)
            after, after_to_hub_s, after_due_s = before, before_to_hub_s, before_due_s
    return best


@helper
def _take_over_cost(model: Model, draft: Draft, party: int, stop: int, ride_s: float) -> float:
    """What walking and driving gain if `stop` moves to the party's kerb, `ride_s` from the hub."""
    if model.walk_cost[stop, party] == np.inf:
        return np.inf
    old, me = draft.parties[stop], model.parties[party]
    added = me.walk_cost + me.persons * ride_s + old.persons * (ride_s - old.to_hub_s)
    if old.rank > 0:
        before = draft.parties[draft.order[old.car, old.rank - 1]]
        leg_s = model.dwell_s + model.drive_s[before.kerb, party]
        added += before.aboard * (leg_s + ride_s - before.to_hub_s)
    return float(added + _chain_walk_cost(model, draft, stop, party) - old.walk_cost)


@helper
def _chain_walk_cost(model: Model, draft: Draft, stop: int, kerb: int) -> float:
    walk_cost, rider = 0.0, stop
    while rider != NOBODY:
        walk_cost += model.walk_cost[rider, kerb]
        rider = draft.parties[rider].next_rider
    return walk_cost


@helper
def _better(
    model: Model, draft: Draft, desk: Desk, mood: Mood, party: int, option: _Option, best: _Option
) -> _Option:
    """Evaluate `option` in full, with the party's own record standing in for the changed stop."""
    if chance() < mood.oversight:
        return best
    route, order = draft.routes[option.car], draft.order[option.car]
    group, opens = draft.parties[party], int(option.kind == _OPEN)
    start_group(group, order[option.rank] if option.kind == _WALK else party)
    join_group(group, model.parties[party], model.walk_cost[party, group.kerb])
    if not opens:
        stop = order[option.rank]
        join_group(group, draft.parties[stop], _chain_walk_cost(model, draft, stop, group.kerb))
    for rank in range(route.count):
        desk.first[rank + (opens if rank >= option.rank else 0)] = order[rank]
    desk.first[option.rank] = party

    summary = summarise(model, draft.parties, desk.first, route.count + opens)
    excess_s, lack_s = misfit(model, summary, option.car)
    added_cost = option.added_cost + summary.cost - (route.cost - route.waiting_cost)
    added_cost += _penalty(mood, excess_s, lack_s)
    if added_cost < best.added_cost - TOLERANCE:
        return _Option(added_cost, option.car, option.rank, option.kind)
    return best


@helper
def _seat(model: Model, draft: Draft, desk: Desk, party: int, option: _Option) -> None:
    route, order, me = draft.routes[option.car], draft.order[option.car], draft.parties[party]
    if option.kind == _WALK:
        stop = draft.parties[order[option.rank]]
        me.next_rider, stop.next_rider = stop.next_rider, party
    elif option.kind == _TAKE_OVER:
        me.next_rider, order[option.rank] = order[option.rank], party
    else:
        for rank in range(route.count, option.rank, -1):
            order[rank] = order[rank - 1]
        me.next_rider, order[option.rank] = NOBODY, party
        route.count += 1
    regroup(model, draft, order[option.rank])
    touch(draft, desk, option.car)
    refresh(model, draft, option.car)
