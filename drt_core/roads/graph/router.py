"""Cost tables and paths on one mode's streets."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np

from drt_core.model.matrices import Floats, Ints
from drt_core.roads.graph.dijkstra import Links, PathTree, fill_costs, new_path_tree
from drt_core.roads.graph.street_shapes import Shapes, Snap, Spot
from drt_core.roads.graph.streets import ENTERS_RESTRICTED, UNREACHED, Flags, pack_cost

NO_LIMIT = UNREACHED - 1
_THREADS = 2


class Field(NamedTuple):
    """The way from every edge to the nearest of some goals."""

    cost: Ints  # from the edge's start
    next_edge: Ints  # below 0 on the last


class Router:
    """Finds least costs and paths on one mode's streets."""

    def __init__(self, shapes: Shapes, open_arcs: Flags | None = None) -> None:
        """Use only `open_arcs` if given; otherwise use all, restricted ones as a last resort."""
        self.shapes, self.streets = shapes, shapes.streets
        s = shapes.streets
        # A state's cost is that of getting to the start of its edge.
        arc_from, arc_to = shapes.arc_from, s.arc_to
        cost = pack_cost(s.time_s, s.length_m)[s.edge_of[arc_from]] + pack_cost(s.arc_delay_s, 0)
        if open_arcs is None:
            cost += s.arc_restricted * ENTERS_RESTRICTED
        else:
            arc_from, arc_to, cost = arc_from[open_arcs], arc_to[open_arcs], cost[open_arcs]
        states, order = np.arange(len(s.edge_of) + 1), np.argsort(arc_to, kind="stable")
        self._arcs = Links(np.searchsorted(arc_from, states), arc_to, cost)
        self._arcs_back = Links(
            np.searchsorted(arc_to[order], states), arc_from[order], cost[order]
        )
        self._more_states: dict[int, list[int]] = defaultdict(list)
        for state in range(len(s.time_s), len(s.edge_of)):
            self._more_states[int(s.edge_of[state])].append(state)

    def field(self, edges: Ints, costs: Ints) -> Field:
        """Return the way from every edge to the nearest goal.

        Each goal lies on one of `edges`, at its cost along that edge. This is for walkers only,
        whose states are just edges.
        """
        goals = Links(np.array([0, len(edges)]), edges.astype(np.int64), costs)
        n_states = len(self.streets.edge_of)
        everywhere = Links(
            np.array([0, n_states]), np.arange(n_states), np.zeros(n_states, np.int64)
        )
        search, found = new_path_tree(self._arcs_back, goals), np.empty((1, 1), np.int64)
        fill_costs(self._arcs_back, goals, everywhere, np.arange(1), NO_LIMIT, search, found)
        return Field(search.cost, search.came_from)

    def costs(self, starts: Sequence[Snap], ends: Sequence[Snap], limit: int = NO_LIMIT) -> Ints:
        """Return the matrix of least costs from each start to each end.

        It searches from whichever side has fewer points.
        """
        ways_out, ways_in = _links(map(self._ways_out, starts)), _links(map(self._ways_in, ends))
        if len(ends) < len(starts):
            costs = _table(self._arcs_back, ways_in, ways_out, limit).T
        else:
            costs = _table(self._arcs, ways_out, ways_in, limit)
        on_edge: dict[int, list[tuple[int, Spot]]] = defaultdict(list)
        for column, end in enumerate(ends):
            for spot in end.spots:
                on_edge[spot.edge].append((column, spot))
        for row, start in enumerate(starts):
            for spot in start.spots:
                for column, ahead in on_edge.get(spot.edge, ()):
                    if spot.share <= ahead.share and ahead.cost - spot.cost <= limit:
                        costs[row, column] = min(costs[row, column], ahead.cost - spot.cost)
        return costs

    def path(self, start: Snap, end: Snap) -> tuple[Floats, Floats] | None:
        """Return the points of the path that `costs` measures, and the seconds used at each.

        Return None if there is no path.
        """
        ways_out, ways_in = _links([self._ways_out(start)]), _links([self._ways_in(end)])
        search, found = new_path_tree(self._arcs, ways_out), np.empty((1, 1), np.int64)
        fill_costs(self._arcs, ways_out, ways_in, np.arange(1), NO_LIMIT, search, found)
        direct = [
            (ahead.cost - spot.cost, spot.edge, spot.share, ahead.share)
            for spot in start.spots
            for ahead in end.spots
            if spot.edge == ahead.edge and spot.share <= ahead.share
        ]
        if direct and min(direct)[0] <= found[0, 0]:
            stretches = [(0, *min(direct)[1:])]
        elif found[0, 0] < UNREACHED:
            stretches = self._trace(search, start, end, ways_in)
        else:
            return None
        return self.shapes.follow(*map(np.array, zip(*stretches, strict=True)))

    def _trace(
        self, search: PathTree, start: Snap, end: Snap, ways_in: Links
    ) -> list[tuple[int, int, float, float]]:
        """(cost so far, edge, from share, to share) for each edge of the way."""
        state = int(ways_in.state[np.argmin(search.cost[ways_in.state] + ways_in.cost)])
        last_edge = int(self.streets.edge_of[state])
        to_share, stretches = next(spot.share for spot in end.spots if spot.edge == last_edge), []
        while state >= 0:
            stretches.append(
                (int(search.cost[state]), int(self.streets.edge_of[state]), 0.0, to_share)
            )
            state, to_share = int(search.came_from[state]), 1.0
        first = [spot for spot in start.spots for _ in self._arcs_of(spot.edge)][-1 - state]
        return [(0, first.edge, first.share, 1.0), *reversed(stretches)]

    def _arcs_of(self, state: int) -> range:
        return range(self._arcs.start[state], self._arcs.start[state + 1])

    def _ways_out(self, snap: Snap) -> list[tuple[int, int]]:
        arcs = self._arcs
        return [
            (arcs.state[arc], arcs.cost[arc] - spot.cost)
            for spot in snap.spots
            for arc in self._arcs_of(spot.edge)
        ]

    def _ways_in(self, snap: Snap) -> list[tuple[int, int]]:
        return [
            (state, spot.cost)
            for spot in snap.spots
            for state in (spot.edge, *self._more_states.get(spot.edge, ()))
        ]


def _links(runs: Iterable[list[tuple[int, int]]]) -> Links:
    listed = list(runs)
    flat = np.array([link for run in listed for link in run], np.int64).reshape(-1, 2)
    return Links(np.cumsum([0, *map(len, listed)]), flat[:, 0].copy(), flat[:, 1].copy())


def _table(arcs: Links, sources: Links, targets: Links, limit: int) -> Ints:
    n_rows = len(sources.start) - 1
    costs = np.empty((n_rows, len(targets.start) - 1), np.int64)

    def fill(first_row: int) -> None:
        rows = np.arange(first_row, n_rows, _THREADS)
        fill_costs(arcs, sources, targets, rows, limit, new_path_tree(arcs, sources), costs)

    with ThreadPoolExecutor(_THREADS) as pool:
        list(pool.map(fill, range(min(_THREADS, n_rows))))
    return costs
