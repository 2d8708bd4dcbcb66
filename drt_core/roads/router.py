"""Snapping, cost tables and paths on one mode's streets."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np
import shapely

from drt_core.model.matrices import Floats, Ints
from drt_core.roads.dijkstra import Links, Search, fill_costs, new_search
from drt_core.roads.geo import m_per_degree
from drt_core.roads.streets import UNREACHED, Streets, pack_cost, unpack_cost

Point = tuple[float, float]
NO_LIMIT = UNREACHED - 1
_SAME_POINT_M = 0.05
_THREADS = 2


class Spot(NamedTuple):
    edge: int
    share: float  # of the edge that lies behind it
    cost: int  # from the edge's start


class Snap(NamedTuple):
    point: Point
    gap_m: float  # from the place that was snapped
    spots: tuple[Spot, ...]  # one for each direction, and for each street at a junction


class Router:
    def __init__(self, streets: Streets) -> None:
        self.streets = s = streets
        self.scale = m_per_degree(float(s.points[:, 0].mean()))
        owners = np.repeat(np.arange(len(s.time_s)), np.diff(s.point_start))
        self.lines = shapely.linestrings(s.points * self.scale, indices=owners)
        along_m = np.append(0, np.hypot(*(np.diff(s.points, axis=0) * self.scale).T).cumsum())
        along_m -= along_m[s.point_start[:-1]][owners]
        # How far along its edge each vertex lies, from 0 to 1.
        self._shares = along_m / np.maximum(along_m[s.point_start[1:] - 1], 1e-9)[owners]
        self._boardable = np.flatnonzero(s.boardable)
        self._tree = shapely.STRtree(self.lines[self._boardable])
        # A state's cost is that of getting to the start of its edge.
        arc_from = np.repeat(np.arange(len(s.edge_of)), np.diff(s.arc_start))
        cost = pack_cost(s.time_s, s.length_m)[s.edge_of[arc_from]] + pack_cost(s.arc_delay_s, 0)
        self._arcs = Links(s.arc_start, s.arc_to, cost)
        order = np.argsort(s.arc_to, kind="stable")
        start = np.searchsorted(s.arc_to[order], np.arange(len(s.edge_of) + 1))
        self._arcs_back = Links(start, arc_from[order], cost[order])
        self._more_states: dict[int, list[int]] = defaultdict(list)
        for state in range(len(s.time_s), len(s.edge_of)):
            self._more_states[int(s.edge_of[state])].append(state)

    def snap(self, point: Point) -> Snap:
        """The nearest point along a street where one can board."""
        place = shapely.Point(np.multiply(point, self.scale))
        line = self.lines[self._boardable[self._tree.query_nearest(place).min()]]
        foot = line.interpolate(line.project(place))
        edges = np.sort(self._boardable[self._tree.query(foot, "dwithin", _SAME_POINT_M)])
        shares = np.nan_to_num(shapely.line_locate_point(self.lines[edges], foot, normalized=True))
        costs = pack_cost(
            self.streets.time_s[edges] * shares, self.streets.length_m[edges] * shares
        )
        lat, lon = (shapely.get_coordinates(foot)[0] / self.scale).tolist()
        spots = tuple(map(Spot, edges.tolist(), shares.tolist(), costs.tolist()))
        return Snap((lat, lon), place.distance(foot), spots)

    def is_near(self, point: Point, within_m: float) -> bool:
        """Whether any street is this near, even one where nobody can board."""
        place = shapely.Point(np.multiply(point, self.scale))
        return bool(shapely.dwithin(self.lines, place, within_m).any())

    def costs(self, starts: Sequence[Snap], ends: Sequence[Snap], limit: int = NO_LIMIT) -> Ints:
        """Start × end. It searches from whichever side has fewer points."""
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
        """The points of the way that `costs` measures, and the seconds used at each."""
        ways_out, ways_in = _links([self._ways_out(start)]), _links([self._ways_in(end)])
        search, found = new_search(self._arcs, ways_out), np.empty((1, 1), np.int64)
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
        return self._follow(*map(np.array, zip(*stretches, strict=True)))

    def _trace(
        self, search: Search, start: Snap, end: Snap, ways_in: Links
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

    def _follow(
        self, costs: Ints, edges: Ints, starts: Floats, ends: Floats
    ) -> tuple[Floats, Floats]:
        """The vertices of the stretches; those beyond a stretch's ends are moved onto the ends."""
        s = self.streets
        sizes = s.point_start[edges + 1] - s.point_start[edges]
        stretch = np.repeat(np.arange(len(edges)), sizes)
        vertices = np.arange(sizes.sum()) + (s.point_start[edges] - sizes.cumsum() + sizes)[stretch]
        shares = np.clip(self._shares[vertices], starts[stretch], ends[stretch])
        points, moved = s.points[vertices], shares != self._shares[vertices]
        cuts = shapely.line_interpolate_point(
            self.lines[edges[stretch[moved]]], shares[moved], normalized=True
        )
        points[moved] = shapely.get_coordinates(cuts) / self.scale
        along_s = (shares - starts[stretch]) * s.time_s[edges][stretch]
        return points, unpack_cost(costs)[0][stretch] + along_s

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
        fill_costs(arcs, sources, targets, rows, limit, new_search(arcs, sources), costs)

    with ThreadPoolExecutor(_THREADS) as pool:
        list(pool.map(fill, range(min(_THREADS, n_rows))))
    return costs
