"""Decode a chromosome: n bits (is this party a stop?) and n car numbers."""

from typing import NamedTuple

import numpy as np

from drt_core.compiled import Records, helper
from drt_core.model.matrices import Ints
from drt_core.routing.solvers.compiled_segments import (
    GROUP_FIELDS,
    Model,
    as_whole_day,
    join_group,
    run_segment,
    start_group,
    violation,
)
from drt_core.routing.solvers.genome import NOBODY

_LEFT_OUT_S = 1200.0  # a person with no stop, or an idle car, counts as a rule broken by this much
_WORST_BREAK_S = 1e6


class Decoder(NamedTuple):
    """What decoding a chromosome needs besides the model."""

    nearest: Ints  # party × closeness: the kerbs that it may walk to, then NOBODY
    penalty: float
    halt: Ints


class Layout(NamedTuple):
    """A decoded chromosome."""

    stop_of: Ints
    groups: Records
    order: Ints  # car × rank
    length: Ints  # by car: its number of stops


def new_layout(model: Model) -> Layout:
    n, cars = len(model.parties), len(model.cars)
    order = np.zeros((cars, n + 1), np.int64)
    return Layout(np.zeros(n, np.int64), np.zeros(n, GROUP_FIELDS), order, np.zeros(cars, np.int64))


@helper
def decode_chromosome(model: Model, decoder: Decoder, chromosome: Ints, layout: Layout) -> float:
    """Fill `layout` and return the fitness. Stage II runs first: the order depends on the loads."""
    n, fitness = len(model.parties), 0.0
    for party in range(n):
        start_group(layout.groups[party], party)
    for party in range(n):
        stop = (
            party
            if is_stop(model, chromosome, party)
            else nearest_stop(model, decoder, chromosome, party)
        )
        layout.stop_of[party] = stop
        if stop == NOBODY:
            fitness += decoder.penalty * _LEFT_OUT_S * model.parties[party].persons
        else:
            join_group(layout.groups[stop], model.parties[party], model.walk_cost[party, stop])
    layout.length[:] = 0
    for party in range(n):
        if layout.stop_of[party] == party:
            car = chromosome[n + party]
            insert(layout, car, cheapest_rank(model, decoder, layout, car, party)[0], party)
    for car in range(len(model.cars)):
        _reconsider_order(model, decoder, layout, car)
        fitness += route_fitness(model, decoder, layout, car)
    return fitness


@helper
def is_stop(model: Model, chromosome: Ints, party: int) -> bool:
    """Whether the chromosome makes a party a stop, and the party can board at its own kerb."""
    return bool(chromosome[party] and model.walk_cost[party, party] < np.inf)


@helper
def nearest_stop(model: Model, decoder: Decoder, chromosome: Ints, party: int) -> int:
    """Return the nearest other stop that a party may walk to, or NOBODY (stage II)."""
    for kerb in decoder.nearest[party]:
        if kerb == NOBODY or (kerb != party and is_stop(model, chromosome, kerb)):
            return int(kerb)
    return NOBODY


@helper
def _reconsider_order(model: Model, decoder: Decoder, layout: Layout, car: int) -> None:
    """Move each of a car's stops once more to its cheapest place, which ends stage I."""
    for rank in range(layout.length[car] if layout.length[car] > 2 else 0):
        stop = remove(layout, car, rank)
        insert(layout, car, cheapest_rank(model, decoder, layout, car, stop)[0], stop)


@helper
def cheapest_rank(
    model: Model, decoder: Decoder, layout: Layout, car: int, stop: int
) -> tuple[int, float]:
    """Return the best rank for a new stop in a car's route, and the route's fitness with it."""
    order, last = layout.order[car], layout.length[car]
    order[last], layout.length[car] = stop, last + 1
    best_rank, best = last, route_fitness(model, decoder, layout, car)
    for rank in range(last - 1, -1, -1):
        order[rank], order[rank + 1] = stop, order[rank]
        fitness = route_fitness(model, decoder, layout, car)
        if fitness < best:
            best_rank, best = rank, fitness
    remove(layout, car, 0)
    return best_rank, best


@helper
def route_fitness(model: Model, decoder: Decoder, layout: Layout, car: int) -> float:
    """Return a route's cost plus the penalty for the rules that it breaks."""
    if layout.length[car] == 0:
        return decoder.penalty * _LEFT_OUT_S if model.rules.use_every_car else 0.0
    cost, broken_s = judge(model, layout, car)
    return cost + decoder.penalty * broken_s


@helper
def judge(model: Model, layout: Layout, car: int) -> tuple[float, float]:
    """A route's cost, and by how many seconds it breaks rules."""
    if layout.length[car] == 0:
        return 0.0, 0.0
    segment = run_segment(model, layout.groups, layout.order[car], layout.length[car])
    vehicle = model.cars[car]
    excess_s, lack_s = violation(model, vehicle, as_whole_day(model, vehicle, segment))
    # The flat minute keeps a slightly broken route from passing for a good one.
    return segment.rider_cost, min(
        60 + excess_s + lack_s, _WORST_BREAK_S
    ) if excess_s + lack_s else 0.0


@helper
def insert(layout: Layout, car: int, rank: int, stop: int) -> None:
    for later in range(layout.length[car], rank, -1):
        layout.order[car, later] = layout.order[car, later - 1]
    layout.order[car, rank] = stop
    layout.length[car] += 1


@helper
def remove(layout: Layout, car: int, rank: int) -> int:
    stop = layout.order[car, rank]
    layout.length[car] -= 1
    for later in range(rank, layout.length[car]):
        layout.order[car, later] = layout.order[car, later + 1]
    return int(stop)
