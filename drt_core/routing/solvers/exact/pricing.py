"""Find one car's routes of low reduced cost, by a depth-first search backwards from the hub.

Backwards, a rider's time in the car is known on boarding. A branch ends when even its best
completion (see completion.py) cannot bring it under the threshold. Nothing else is cut, so the
search is exact.
"""

from itertools import takewhile
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from drt_core.compiled import Records, helper, kernel
from drt_core.compiled.references import by_reference
from drt_core.model.matrices import Floats, Ints
from drt_core.routing.solution import Duty, Visit
from drt_core.routing.solvers.compiled_segments import (
    GROUP_FIELDS,
    Model,
    arrival,
    as_whole_day,
    chain,
    chain_by,
    cost_if_valid,
    departure,
    join_group,
    objective,
    run_segment,
    start_group,
    violation,
)
from drt_core.routing.solvers.exact.completion import NgMemory

# A node of the search: the tail of a route, of which `party` is the rider added last.
_NODE = np.dtype(
    [
        ("bound", "f8"),
        ("value", "f8"),  # the least that the route so far can cost, less the prizes
        ("prizes", "f8"),
        ("prizes_left", "f8"),
        ("to_hub_s", "f8"),
        ("depth", "i8"),
        ("stops", "i8"),
        ("party", "i8"),
        ("kerb", "i8"),
        ("load", "i8"),
        ("key", "i8"),  # a hash of the riders
    ]
)


_Room = tuple[Records, Records, Records, Ints, Ints]


class PricingContext(NamedTuple):
    """The pricing data that all cars share in one round."""

    memory: NgMemory
    completions: Floats
    prizes: Floats  # for collecting each party
    weight: float  # of a second of the objective
    keys: Ints  # a random number for each party
    hub: int
    most_unserved: int
    halt: Ints


class Query(NamedTuple):
    """One car's pricing problem, and the limits on its search."""

    car: int
    approach_s: Floats  # the least time and distance from its origin to each kerb, by any way
    approach_m: Floats
    possible: Ints  # 1 for each party that might ride in this car
    least_load: int
    threshold: float  # only routes of lower value are wanted
    narrowing: float  # 0 lists them all; above 0 the threshold follows the best one found
    most_nodes: int


class Finds(NamedTuple):
    """An open hash table that holds the cheapest route found for each set of riders."""

    keys: Ints
    costs: Floats
    riders: Ints  # slot × depth, last stop first: party + 1 at its own kerb, negated for a walker


class Priced(NamedTuple):
    """The routes that pricing found for one car, and whether its search was complete."""

    car: int
    riders: Ints  # a row for each route, as in `Finds`
    costs: Floats  # in minutes of the objective
    least_value: float  # no route of this car has a lower one
    complete: bool

    def day(self, number: int) -> Duty:
        """Return one of the routes as a duty."""
        stops: list[list[int]] = []
        for code in takewhile(bool, self.riders[number].tolist()):
            if code > 0:
                stops.append([])
            stops[-1].append(abs(code) - 1)
        return Duty(self.car, (tuple(Visit(group[0], tuple(group)) for group in reversed(stops)),))

    def days(self) -> list[tuple[Duty, float]]:
        """Return all the routes as duties, each with its cost in minutes."""
        return [(self.day(number), cost) for number, cost in enumerate(self.costs.tolist())]

    def total(self, by_party: NDArray[Any]) -> NDArray[Any]:
        """Return, for each route, the sum of `by_party` over its riders."""
        codes, totals = np.abs(self.riders), np.zeros(len(self.riders), by_party.dtype)
        for column, going in zip(
            codes.T, np.logical_and.accumulate(codes > 0, axis=1).T, strict=True
        ):
            totals += by_party[column - 1] * going
        return totals


def price(model: Model, context: PricingContext, query: Query, most_routes: int) -> Priced:
    """Find a car's routes whose cost less prizes is under the query's threshold."""
    n = len(model.parties)
    depth = min(n, int(model.cars["seats"][query.car])) + 1
    slots = 2 * most_routes
    finds = Finds(np.zeros(slots, np.int64), np.zeros(slots), np.zeros((slots, depth), np.int64))
    room = (
        np.zeros(2 * n * depth, _NODE),
        np.zeros(depth, _NODE),
        np.zeros(depth, GROUP_FIELDS),
        np.zeros(depth, np.int64),
        query.possible.copy(),
    )
    least_value, complete = _search(model, context, query, finds, room)
    found = np.flatnonzero(finds.keys)
    return Priced(query.car, finds.riders[found], finds.costs[found] / 60, least_value, complete)


@kernel
def _search(
    model: Model,
    context: PricingContext,
    query: Query,
    finds: Finds,
    room: _Room,
) -> tuple[float, bool]:
    return _depth_first(
        by_reference(model), by_reference(context), by_reference(query), finds, room
    )


@helper
def _depth_first(
    model: Model, context: PricingContext, query: Query, finds: Finds, room: _Room
) -> tuple[float, bool]:
    stack, path, groups, order, free = room
    threshold, least_value, stored = query.threshold, np.inf, 0
    root, car = path[0], model.cars[query.car]
    root.kerb = root.party = context.hub
    root.value = context.weight * car.fixed_cost
    for party in range(len(free)):
        root.prizes_left += max(context.prizes[party], 0.0) * free[party]
    height, depth = _branch(model, context, query, root, free, stack, threshold), 0

    for _ in range(query.most_nodes):
        while height and stack[height - 1].bound >= threshold:
            height -= 1
        if height == 0 or context.halt[0]:
            break
        height -= 1
        while depth >= stack[height].depth:
            free[path[depth].party] = 1
            depth -= 1
        depth += 1
        path[depth] = stack[height]
        node = path[depth]
        free[node.party] = 0

        # `order` fills from its end, since each new stop comes before the others.
        start_group(groups[depth], node.kerb)
        if node.party != node.kerb:
            join_group(groups[depth], groups[depth - 1], groups[depth - 1].walk_cost)
        elif depth > 1:
            order[len(order) - node.stops + 1] = depth - 1
        join_group(groups[depth], model.parties[node.party], model.walk_cost[node.party, node.kerb])
        order[len(order) - node.stops] = depth
        tail = run_segment(model, groups, order[len(order) - node.stops :], node.stops)
        approach = query.approach_s[node.kerb], query.approach_m[node.kerb]
        at_best = chain(model, chain_by(model, departure(car), tail, *approach), arrival(car))
        if violation(model, car, at_best)[0] > 0:
            continue

        node.value = context.weight * objective(car, at_best) - node.prizes
        cost = np.inf
        if node.value < threshold and node.load >= query.least_load:
            cost = cost_if_valid(model, car, as_whole_day(model, car, tail))
        value = context.weight * cost - node.prizes if cost < np.inf else np.inf
        if value < threshold:
            full = 2 * stored >= len(finds.keys)
            if full and query.narrowing == 0:
                return -np.inf, False
            if full and value < least_value:  # the best find must never be lost
                finds.keys[:], stored, full = 0, 0, False
            if not full:
                stored += _store(finds, path, depth, cost)
            least_value = min(least_value, value)
            threshold = min(threshold, _narrowed(query, least_value))
        height += _branch(model, context, query, node, free, stack[height:], threshold)

    least_value = min(least_value, threshold)
    for entry in range(height):
        least_value = min(least_value, stack[entry].bound)
    return least_value, height == 0


@helper
def _narrowed(query: Query, least_value: float) -> float:
    return query.threshold + query.narrowing * (least_value - query.threshold)


@helper
def _branch(
    model: Model,
    context: PricingContext,
    query: Query,
    node: Records,
    free: Ints,
    stack: Records,
    threshold: float,
) -> int:
    """Push the node's children, with the most promising on top. Return how many there are."""
    seats, memory, count = model.cars[query.car].seats, context.memory, 0
    for party in range(len(free)):
        persons = model.parties[party].persons
        if not free[party] or node.load + persons > seats:
            continue
        for walks in range(2):
            if walks:
                # Walkers join a stop in rising order, so that each group is built once.
                if node.depth == 0 or (node.party != node.kerb and party < node.party):
                    continue
                kerb, leg_s = node.kerb, 0.0
            elif node.depth:
                kerb, leg_s = party, memory.leg_s[party, node.kerb]
            else:
                kerb, leg_s = party, model.rules.dwell_s + model.legs[0, party, context.hub].s
            if memory.walk_cost[party, kerb] + leg_s == np.inf:
                continue
            riding = model.rules.rider_weight * persons * (node.to_hub_s + leg_s)
            cost = memory.walk_cost[party, kerb] + riding
            child = stack[count]
            child.party, child.kerb, child.to_hub_s = party, kerb, node.to_hub_s + leg_s
            child.load = node.load + persons
            child.value = node.value + context.weight * cost - context.prizes[party]
            child.prizes_left = node.prizes_left - max(context.prizes[party], 0.0)
            loads = query.least_load - child.load, seats - child.load
            completion = _completion_bound(model, context, child, free, loads)
            child.bound = child.value + max(completion, -child.prizes_left)
            if child.bound < threshold:
                child.depth, child.stops = node.depth + 1, node.stops + 1 - walks
                child.prizes = node.prizes + context.prizes[party]
                child.key = node.key ^ context.keys[party]
                count += 1
                _sink_last(stack, count)
    return count


@helper
def _completion_bound(
    model: Model, context: PricingContext, node: Records, free: Ints, loads: tuple[int, int]
) -> float:
    """Return a lower bound on what the rest of a route can add to a node's value.

    `loads` holds the fewest and the most persons who can still be added.
    """
    allowed = 0
    for place, neighbour in enumerate(context.memory.near[node.kerb]):
        allowed |= (free[neighbour] & (neighbour != node.party)) << place
    best = 0.0 if loads[0] <= 0 else np.inf
    for load in range(max(loads[0], 1), min(loads[1] + 1, context.completions.shape[1])):
        riding = context.weight * model.rules.rider_weight * load * node.to_hub_s
        best = min(best, context.completions[node.kerb, load, allowed] + riding)
    return best


@helper
def _sink_last(stack: Records, count: int) -> None:
    """Move the last entry to its place in a stack that is sorted by falling bound.

    This is one step of an insertion sort; `stack[count]` serves as spare room.
    """
    stack[count] = stack[count - 1]
    place = count - 1
    while place and stack[place - 1].bound < stack[count].bound:
        stack[place] = stack[place - 1]
        place -= 1
    stack[place] = stack[count]


@helper
def _store(finds: Finds, path: Records, depth: int, cost: float) -> bool:
    """Keep the route if it is the cheapest for its riders. Say whether the riders are a new set."""
    key = path[depth].key
    slot = key % len(finds.keys)
    while finds.keys[slot] != 0 and finds.keys[slot] != key:
        slot = (slot + 1) % len(finds.keys)
    new = bool(finds.keys[slot] == 0)
    if new or cost < finds.costs[slot]:
        finds.keys[slot], finds.costs[slot], finds.riders[slot, depth] = key, cost, 0
        for level in range(depth):
            node = path[level + 1]
            finds.riders[slot, level] = (node.party + 1) * (1 if node.party == node.kerb else -1)
    return new
