"""Compiled shortest paths between points that lie part-way along edges."""

from typing import NamedTuple

import numpy as np

from drt_core.compiled import helper, kernel
from drt_core.model.matrices import Ints
from drt_core.roads.graph.streets import UNREACHED


class Links(NamedTuple):
    """Lists of states with costs, in compressed sparse rows.

    A list holds one state's arcs, or one point's ways in or out.
    """

    start: Ints
    state: Ints
    cost: Ints


class PathTree(NamedTuple):
    """The working arrays of one search, which afterwards hold its shortest-path tree."""

    cost: Ints
    came_from: Ints
    heap_cost: Ints
    heap_state: Ints
    wanted: Ints


def new_path_tree(arcs: Links, sources: Links) -> PathTree:
    states, pushes = len(arcs.start) - 1, len(arcs.state) + len(sources.state) + 1
    return PathTree(
        *(np.zeros(size, np.int64) for size in (states, states, pushes, pushes, states))
    )


@kernel
def fill_costs(
    arcs: Links,
    sources: Links,
    targets: Links,
    rows: Ints,
    limit: int,
    search: PathTree,
    costs: Ints,
) -> None:
    """Fill `costs[row]` with the least cost from that source to each target, up to `limit`."""
    n_wanted = 0
    for state in targets.state:
        n_wanted += 1 - search.wanted[state]
        search.wanted[state] = 1
    for row in rows:
        _grow_tree(arcs, sources, row, limit, n_wanted, search)
        for target in range(len(targets.start) - 1):
            best = UNREACHED
            for link in range(targets.start[target], targets.start[target + 1]):
                best = min(best, search.cost[targets.state[link]] + targets.cost[link])
            costs[row, target] = best if best <= limit else UNREACHED


@helper
def _grow_tree(
    arcs: Links, sources: Links, source: int, limit: int, n_wanted: int, search: PathTree
) -> None:
    search.cost[:] = UNREACHED
    size = np.int64(0)
    for link in range(sources.start[source], sources.start[source + 1]):
        if sources.cost[link] < search.cost[sources.state[link]]:
            search.came_from[sources.state[link]] = -1 - link
            size = _push(search, size, sources.state[link], sources.cost[link])
    while size and n_wanted and search.heap_cost[0] <= limit:
        cost, state = search.heap_cost[0], search.heap_state[0]
        size = _pop(search, size)
        if cost == search.cost[state]:
            n_wanted -= search.wanted[state]
            for arc in range(arcs.start[state], arcs.start[state + 1]):
                if cost + arcs.cost[arc] < search.cost[arcs.state[arc]]:
                    search.came_from[arcs.state[arc]] = state
                    size = _push(search, size, arcs.state[arc], cost + arcs.cost[arc])


@helper
def _push(search: PathTree, size: np.int64, state: int, cost: int) -> np.int64:
    search.cost[state], place = cost, size
    while place and search.heap_cost[(place - 1) >> 1] > cost:
        parent = (place - 1) >> 1
        search.heap_cost[place] = search.heap_cost[parent]
        search.heap_state[place] = search.heap_state[parent]
        place = parent
    search.heap_cost[place], search.heap_state[place] = cost, state
    return size + 1


@helper
def _pop(search: PathTree, size: np.int64) -> np.int64:
    size -= 1
    cost, state, place = search.heap_cost[size], search.heap_state[size], 0
    while 2 * place + 1 < size:
        child = 2 * place + 1
        child += search.heap_cost[child + 1] < search.heap_cost[child]
        if search.heap_cost[child] >= cost:
            break
        search.heap_cost[place] = search.heap_cost[child]
        search.heap_state[place] = search.heap_state[child]
        place = child
    search.heap_cost[place], search.heap_state[place] = cost, state
    return size
