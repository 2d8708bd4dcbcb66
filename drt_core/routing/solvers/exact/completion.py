"""Completion bounds: the least that the first part of a route can cost, to prune pricing.

First parts are relaxed as ng-routes. One remembers only the riders that live near its last stop,
so it may collect others twice. Of the time windows it knows only which parties can never follow
each other, and of the objective only the riders' minutes.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from drt_core.compiled import helper, kernel
from drt_core.model.matrices import Floats, Ints
from drt_core.routing.problem import NO_WAY, Problem
from drt_core.routing.segments import Segment, chain
from drt_core.routing.solvers.compiled_segments import Model
from drt_core.routing.solvers.exact.proof_parameters import ProofParameters

_ROUNDING_S = 1e-3


class NgMemory(NamedTuple):
    """The neighbours that an ng-route remembers at each stop, with the legs and walks allowed."""

    near: Ints  # stop × bit: the parties that it remembers, besides its own
    bit: Ints  # stop × party: the party's mask at that stop, or 0
    leg_s: Floats  # stop × stop, with the dwell; infinite where the second cannot follow
    walk_cost: Floats  # party × stop; infinite also where they can never ride together


def plan_memory(problem: Problem, model: Model, tuning: ProofParameters) -> NgMemory | None:
    """Choose the largest ng-route memory whose completion table is affordable.

    Return None if even a table without memory would take too long.
    """
    parties, n = model.parties, problem.n_parties
    affordable = tuning.completion_work / (n * n * (problem.most_aboard + 1))
    bits = min(int(np.floor(np.log2(affordable))), tuning.remembered_neighbours, n - 1)
    if bits < 0:
        return None
    opens_s, closes_s = (
        parties["earliest_s"],
        np.minimum(parties["latest_s"], parties["hub_latest_s"]),
    )
    dwell_s, nodes = problem.rules.dwell_s, np.arange(n)
    stops = Segment(
        nodes, nodes, 0, 0, opens_s, np.maximum(opens_s, closes_s), dwell_s, dwell_s, 0, 0, 0
    )
    pairs = chain(problem, Segment(*(np.reshape(field, (-1, 1)) for field in stops)), stops)
    other_trains = _disjoint(parties["hub_earliest_s"], parties["hub_latest_s"])
    leg_s = problem.drive_s[:n, :n] + dwell_s
    leg_s[(pairs.late_s > _ROUNDING_S) | (leg_s >= NO_WAY) | other_trains] = np.inf
    np.fill_diagonal(leg_s, np.inf)
    walk_cost = np.where(_disjoint(opens_s, closes_s) | other_trains, np.inf, model.walk_cost)
    walk_s = (
        np.where(np.isfinite(walk_cost), problem.walk_cost_min * 60, np.inf)
        / problem.persons[:, None]
    )
    apart_s = np.minimum((leg_s + leg_s.T) / 2, walk_s.T)
    np.fill_diagonal(apart_s, -1)
    near = np.argsort(apart_s, kind="stable")[:, 1 : bits + 1].copy()
    bit = np.zeros((n, n), np.int64)
    np.put_along_axis(bit, near, 1 << np.arange(bits), axis=1)
    return NgMemory(near, bit, leg_s, walk_cost)


def _disjoint(opens_s: Floats, closes_s: Floats) -> NDArray[np.bool_]:
    later = opens_s[:, None] > closes_s + _ROUNDING_S
    either: NDArray[np.bool_] = later | later.T
    return either


@kernel
def fill_bounds(
    model: Model, memory: NgMemory, prizes: Floats, weight: float, completions: Floats, halt: Ints
) -> None:
    """Fill `completions[stop, load, allowed]`, which must come full of infinity.

    An entry is the least cost, less prizes, of bringing `load` persons to `stop` by car or on foot,
    without its own party and with only the `allowed` ones of its neighbours.
    """
    n, loads, masks = completions.shape
    strangers = np.full((n, loads), np.inf)
    for stop in range(n):
        _pack_strangers(model, memory, prizes, weight, stop, strangers[stop])
    by_car = np.full((n, loads, masks), np.inf)
    for stop in range(n):
        by_car[stop, 0, 0] = 0.0
    for load in range(loads):
        for stop in range(n):
            if halt[0]:
                return
            for walking in range(load + 1):
                if strangers[stop, walking] < np.inf:
                    for mask in range(masks):
                        cost = by_car[stop, load - walking, mask] + strangers[stop, walking]
                        completions[stop, load, mask] = min(completions[stop, load, mask], cost)
            _add_neighbours(model, memory, prizes, weight, completions[stop], stop, load)
            leaving = load + model.parties[stop].persons
            own_walk = memory.walk_cost[stop, stop]
            for mask in range(masks):
                useful = _keep_if_useful(completions[stop, load], mask)
                if useful and leaving < loads and own_walk < np.inf:
                    cost = completions[stop, load, mask] + weight * own_walk - prizes[stop]
                    _drive_on(
                        memory,
                        weight * model.rules.rider_weight,
                        by_car,
                        (stop, leaving, mask),
                        cost,
                    )


@helper
def _pack_strangers(
    model: Model, memory: NgMemory, prizes: Floats, weight: float, stop: int, by_load: Floats
) -> None:
    """Fill `by_load` by a knapsack over the walkers whom the stop does not remember."""
    by_load[0] = 0.0
    for party in range(len(prizes)):
        if party != stop and not memory.bit[stop, party] and memory.walk_cost[party, stop] < np.inf:
            persons = model.parties[party].persons
            cost = weight * memory.walk_cost[party, stop] - prizes[party]
            for load in range(len(by_load) - 1, persons - 1, -1):
                by_load[load] = min(by_load[load], by_load[load - persons] + cost)


@helper
def _add_neighbours(
    model: Model,
    memory: NgMemory,
    prizes: Floats,
    weight: float,
    completions: Floats,
    stop: int,
    load: int,
) -> None:
    """Improve the bounds for `load` at `stop` by adding one more remembered walker."""
    for party in memory.near[stop]:
        before, bit = load - model.parties[party].persons, memory.bit[stop, party]
        if before >= 0 and memory.walk_cost[party, stop] < np.inf:
            cost = weight * memory.walk_cost[party, stop] - prizes[party]
            for mask in range(completions.shape[1]):
                if mask & bit:
                    completions[load, mask] = min(
                        completions[load, mask], completions[before, mask ^ bit] + cost
                    )


@helper
def _keep_if_useful(by_mask: Floats, mask: int) -> bool:
    """Lower `mask`'s cost to the best of its subsets, and return whether it beat them all.

    The subsets must have been processed already.
    """
    best, rest = np.inf, mask
    while rest:
        best = min(best, by_mask[mask ^ (rest & -rest)])
        rest &= rest - 1
    useful = by_mask[mask] < best
    by_mask[mask] = min(by_mask[mask], best)
    return bool(useful)


@helper
def _drive_on(
    memory: NgMemory, weight: float, by_car: Floats, state: tuple[int, int, int], cost: float
) -> None:
    stop, load, mask = state
    for following in range(len(by_car)):
        leg_s = memory.leg_s[stop, following]
        if leg_s < np.inf and not mask & memory.bit[stop, following]:
            remembered = memory.bit[following, stop]
            for place in range(memory.near.shape[1]):
                if mask >> place & 1:
                    remembered |= memory.bit[following, memory.near[stop, place]]
            reached = cost + weight * load * leg_s
            by_car[following, load, remembered] = min(by_car[following, load, remembered], reached)
