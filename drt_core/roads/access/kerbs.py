"""The way on foot from a place to its kerb.

It has two parts: a straight line across open ground, then perhaps the mapped drives and paths.
"""

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from drt_core.model.distance import Point
from drt_core.model.map_area import Box
from drt_core.model.matrices import Floats, Ints
from drt_core.model.travel import OffRoad
from drt_core.roads.access.obstacles import Obstacles
from drt_core.roads.access.ways_out import (
    FARTHEST_FROM_ROAD_M,
    FRONT_DOOR_M,
    LONGEST_WAY_OUT_M,
    Options,
    choose,
    fault_of,
    is_on_other_roads,
)
from drt_core.roads.geo import contains
from drt_core.roads.graph.router import Field, Router
from drt_core.roads.graph.street_shapes import Shapes, Snap
from drt_core.roads.graph.streets import FOOTPATH, UNREACHED, Flags, pack_cost, unpack_cost

_SEARCH_RADII_M = (60, 160, FARTHEST_FROM_ROAD_M)
_PAVEMENT_M = 12  # from the middle of its street


class Ground(NamedTuple):
    """An area's roads, footpaths and obstacles."""

    box: Box
    roads: Shapes
    paths: Shapes
    obstacles: Obstacles


class Anchor(NamedTuple):
    """The way on foot from one place to its kerb, and where it meets both networks."""

    lead_in: tuple[Point, ...]  # straight lines, from the place up to the door
    lead_in_m: float
    door: Snap  # on the walkers' network
    along_paths_m: float
    kerb_on_foot: Snap  # has no spots beside a road that nobody may walk along
    lead_out_m: float  # straight, from there to the kerb
    kerb: Snap  # on the roads
    effort_m: float = 0  # its metres as they are weighed
    on_other_roads: bool = False  # its own street is not joined to the kerb's
    fault: OffRoad | None = None

    @property
    def walk_m(self) -> float:
        return self.lead_in_m + self.along_paths_m + self.lead_out_m


class Kerbs:
    """Finds kerbs for places, on those connected parts of the roads that the hubs are on."""

    def __init__(self, ground: Ground, parts: frozenset[int]) -> None:
        self.ground, self._scale, roads = ground, ground.roads.scale, ground.roads.streets
        self.usable: Flags = roads.open_sided & np.isin(roads.part, list(parts))
        self._lines = ground.roads.lines[self.usable]
        self._tree = shapely.STRtree(self._lines)

    @cached_property
    def walkers(self) -> Router:
        """The router for walking.

        Whoever is shut in may leave by a private way or gate, but nobody goes in by one.
        """
        paths = self.ground.paths
        vertices, first = as_keys(paths.streets.points), paths.streets.point_start[:-1]
        kerbs, on_one_edge = self._vertices
        # An edge is on a road if its first step is. Its ends alone may be two gates.
        on_a_road = np.isin(
            vertices[first] + vertices[first + 1], (kerbs[:-1] + kerbs[1:])[on_one_edge]
        )
        part = paths.streets.part
        is_public = np.isin(part, part[on_a_road]) & (part >= 0)
        return Router(paths, ~(paths.streets.arc_restricted & is_public[paths.arc_from]))

    @cached_property
    def _vertices(self) -> tuple[Ints, Flags]:
        """The keys of the usable roads' vertices, and whether each shares an edge with the next."""
        roads = self.ground.roads
        kept = self.usable[roads.edge_of_vertex]
        return as_keys(roads.streets.points[kept]), np.diff(roads.edge_of_vertex[kept]) == 0

    @cached_property
    def _to_any_kerb(self) -> Field:
        s = self.ground.paths.streets
        last = as_keys(s.points[s.point_start[1:] - 1])
        edges = np.flatnonzero(np.isin(last, self._vertices[0]))
        return self.walkers.field(edges, pack_cost(s.time_s[edges], s.length_m[edges]))

    def anchor(self, point: Point) -> Anchor:
        """Return the best way on foot from a point to a kerb.

        If there is none, the anchor has a fault and the nearest kerb as the crow flies.
        """
        here = point * self._scale
        nearest = self.nearest(here)
        gap_m = float(np.hypot(*(nearest - here)))
        if gap_m <= FRONT_DOOR_M and self._is_clear(here, nearest):
            anchor = self._straight(point, nearest)
            if not any(self.ground.roads.streets.unsafe[spot.edge] for spot in anchor.kerb.spots):
                return anchor
        if gap_m > FARTHEST_FROM_ROAD_M and not contains(self.ground.box, *point):
            return self._straight(point, nearest)._replace(fault=OffRoad(gap_m, outside_area=True))
        options, best, effort_m = self._search(here, self._to_any_kerb, None)
        if fault := fault_of(options, best, gap_m):
            return self._straight(point, nearest)._replace(effort_m=np.inf, fault=fault)
        assert best is not None
        anchor = self._by(point, options, best, None)
        return anchor._replace(effort_m=effort_m, on_other_roads=is_on_other_roads(options))

    def anchors_at(self, wished_kerb: Point) -> Callable[[Point], Anchor]:
        """Return a function like `anchor` that leads every place to the one given kerb.

        One search serves all the places.
        """
        kerb = self.nearest(wished_kerb * self._scale)
        gap_m = float(np.hypot(*(kerb - wished_kerb * self._scale)))
        if gap_m > FARTHEST_FROM_ROAD_M:
            return lambda point: self._straight(point, kerb)._replace(fault=OffRoad(gap_m))
        spots = np.array([(s.edge, s.cost) for s in self.ground.paths.snap(kerb).spots], np.int64)
        field = self.walkers.field(*spots.reshape(-1, 2).T.copy())

        def anchor(point: Point) -> Anchor:
            options, best, effort_m = self._search(point * self._scale, field, kerb)
            if best is None:  # the map shows no way, so the user knows of one
                straight = self._straight(point, kerb)
                return straight._replace(effort_m=straight.walk_m + LONGEST_WAY_OUT_M)
            return self._by(point, options, best, kerb)._replace(effort_m=effort_m)

        return anchor

    def nearest(self, here: Floats) -> Floats:
        """Return the nearest kerb as the crow flies. Both points are in metres."""
        place = shapely.Point(here)
        line = self._lines[self._tree.query_nearest(place).min()]
        return np.asarray(shapely.get_coordinates(shapely.shortest_line(line, place))[0])

    def gaps_m(self, points: Floats) -> Floats:
        """Return the straight distance from each (lat, lon) to its nearest kerb."""
        places = shapely.points(points * self._scale)
        return np.asarray(
            self._tree.query_nearest(places, return_distance=True, all_matches=False)[1]
        )

    def _straight(self, point: Point, kerb: Floats) -> Anchor:
        gap_m = float(np.hypot(*(kerb - point * self._scale)))
        by_car, on_foot = self.ground.roads.snap(kerb, self.usable), self.ground.paths.snap(kerb)
        return Anchor((point,), gap_m, on_foot, 0.0, on_foot, 0.0, by_car, gap_m)

    def _by(self, point: Point, options: Options, best: int, kerb: Floats | None) -> Anchor:
        if options.path[best] < 0:
            return self._straight(point, options.foot[best])
        paths, onward_m = self.ground.paths, float(options.onward_m[best])
        if kerb is None:
            last, kerb, spared_m = self._first_kerb_after(int(options.path[best]))
        else:
            last, spared_m = kerb, 0.0
        return Anchor(
            lead_in=(point,),
            lead_in_m=float(options.gap_m[best]),
            door=paths.snap(options.foot[best]),
            along_paths_m=max(onward_m - spared_m, 0),
            kerb_on_foot=paths.snap(last),
            lead_out_m=float(np.hypot(*(kerb - last))),
            kerb=self.ground.roads.snap(kerb, self.usable),
        )

    def _first_kerb_after(self, edge: int) -> tuple[Floats, Floats, float]:
        """Follow the paths from `edge` to the first point where one can step over to a kerb.

        Return that point, the kerb, and the metres of path that stepping over saves.

        A pavement that is mapped on its own joins its street only at the crossings.
        """
        paths, field, edges = self.ground.paths.streets, self._to_any_kerb, [edge]
        while field.next_edge[edges[-1]] >= 0:
            edges.append(int(field.next_edge[edges[-1]]))
        ends = paths.points[paths.point_start[np.add(edges, 1)] - 1] * self._scale
        for end, onward in zip(ends, edges[1:], strict=False):
            if paths.rank[onward] == FOOTPATH and paths.open_sided[onward]:
                kerb, left_m = self.nearest(end), float(unpack_cost(field.cost[onward])[1])
                is_beside = np.hypot(*(kerb - end)) <= min(_PAVEMENT_M, left_m - _PAVEMENT_M)
                if is_beside and self._is_clear(end, kerb):
                    return end, kerb, left_m
        return ends[-1], ends[-1], 0.0

    def _is_clear(self, here: Floats, there: Floats) -> bool:
        return not self.ground.obstacles.between(here, there[None]).counts.any()

    def _search(
        self, here: Floats, field: Field, kerb: Floats | None
    ) -> tuple[Options, int | None, float]:
        """Search in widening circles for the best way out, until none farther off could win.

        Return the options, the index of the best if there is one, and its effort.
        """
        for radius_m in _SEARCH_RADII_M:
            options = self._options(here, radius_m, field, kerb)
            choice = choose(options, radius_m)
            if choice.is_final:
                break
        return options, choice.best, choice.effort_m

    def _options(self, here: Floats, radius_m: float, field: Field, kerb: Floats | None) -> Options:
        roads, paths = self.ground.roads.streets, self.ground.paths.streets
        road, path = (
            each.beside(here, radius_m) for each in (self.ground.roads, self.ground.paths)
        )
        cost = field.cost[path.edge]
        onward_m = unpack_cost(cost)[1] - path.share * paths.length_m[path.edge]
        # Below 0 it is past the kerb, and the edge in the other direction leads there.
        onward_m = np.where((cost < UNREACHED) & (onward_m > -0.1), onward_m.clip(0), np.inf)
        if kerb is None:
            feet, at_kerb = road.foot, self.usable[road.edge]
            rank, unsafe = roads.rank[road.edge], roads.unsafe[road.edge]
        else:  # the only point of any road that counts
            feet, at_kerb = kerb[None], np.array([True])
            rank, unsafe = np.array([FOOTPATH]), np.array([False])
        feet = np.concatenate([feet, path.foot])
        return Options(
            foot=feet,
            gap_m=np.hypot(*(feet - here).T),
            onward_m=np.concatenate([np.where(at_kerb, 0, np.inf), onward_m]),
            path=np.concatenate([np.full(len(rank), -1), path.edge]),
            rank=np.concatenate([rank, paths.rank[path.edge]]),
            unsafe=np.concatenate([unsafe, paths.unsafe[path.edge]]),
            crossings=self.ground.obstacles.between(here, feet),
        )


def as_keys(points: Floats) -> Ints:
    """Pack each (lat, lon) into one integer, so that a sum of two identifies their midpoint."""
    lat, lon = np.rint(points * 1e7).astype(np.int64).T
    return np.asarray((lat << 32) + lon)
