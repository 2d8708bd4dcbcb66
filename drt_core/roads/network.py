"""Travel times and lines on an area's roads. An edit costs only what it changes."""

import threading
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from drt_core.model.matrices import Floats, Ints
from drt_core.model.scenario import Box, Place
from drt_core.model.travel import Kerb, Line, OffRoad, Travel
from drt_core.roads.geo import contains
from drt_core.roads.router import Point, Router, Snap
from drt_core.roads.streets import UNREACHED, Streets, pack_cost, unpack_cost

FARTHEST_FROM_ROAD_M = 500
LEAST_WALK_REACH_M = 2000
_FRONT_DOOR_M = 20  # a place uses its street unless a footpath is this much nearer
_ON_A_STREET_M = 100
_REMEMBERED_CELLS = 8_000_000
_REMEMBERED_TABLES = 20


class _Anchor(NamedTuple):
    """How one place meets the streets."""

    kerb: Snap  # on the roads
    door: Snap  # on the walkers' network
    kerb_on_foot: Snap
    to_kerb: int = 0  # the cost from `door` to `kerb_on_foot`, however far
    fault: OffRoad | None = None


class _Table(NamedTuple):
    row_of: dict[Point, int]
    reach_m: float
    drive: Ints
    walk: Ints


class RoadNetwork:
    follows_roads = True

    def __init__(self, box: Box, drive: Streets, walk: Streets, names: list[str]) -> None:
        self.box, self.names = box, names
        self.roads, self.paths = Router(drive), Router(walk)
        self._tables: list[_Table] = []
        self._lock = threading.Lock()
        self._anchor = lru_cache(maxsize=30_000)(self._find_anchor)
        self._line = lru_cache(maxsize=10_000)(self._find_line)

    def travel(self, places: Sequence[Place], walk_reach_m: float) -> Travel:
        points = [(place.lat, place.lon) for place in places]
        table = self._table(list(dict.fromkeys(points)), max(walk_reach_m, LEAST_WALK_REACH_M))
        between = np.ix_(*[np.array([table.row_of[point] for point in points], np.int64)] * 2)
        drive_s, drive_m = unpack_cost(table.drive[between])
        anchors = [self._anchor(point) for point in points]
        walk_m = unpack_cost(table.walk[between])[1]
        walk_m += np.array([anchor.door.gap_m for anchor in anchors])[:, None]
        walk_m += np.array([anchor.kerb_on_foot.gap_m for anchor in anchors])
        off_road = {}
        for row, (place, anchor) in enumerate(zip(places, anchors, strict=True)):
            if anchor.fault:
                off_road[place.id] = anchor.fault
                for matrix in (drive_s, drive_m, walk_m):
                    matrix[row] = matrix[:, row] = np.inf
        ids = tuple(place.id for place in places)
        return Travel(ids, drive_s, drive_m, walk_m.round(1), off_road=off_road)

    def kerb(self, place: Place) -> Kerb:
        anchor = self._anchor((place.lat, place.lon))
        if anchor.fault:
            return Kerb(place.lat, place.lon, None)
        names = (self.names[self.roads.streets.name[spot.edge]] for spot in anchor.kerb.spots)
        return Kerb(*anchor.kerb.point, next(filter(None, names), None))

    def drive_line(self, start: Place, end: Place) -> Line:
        return self._line((start.lat, start.lon), (end.lat, end.lon), False)

    def walk_line(self, start: Place, end: Place) -> Line:
        return self._line((start.lat, start.lon), (end.lat, end.lon), True)

    def _find_anchor(self, point: Point) -> _Anchor:
        kerb, door = self.roads.snap(point), self.paths.snap(point)
        kerb_on_foot = self.paths.snap(kerb.point)
        straight = _Anchor(
            kerb, kerb_on_foot._replace(gap_m=kerb.gap_m + kerb_on_foot.gap_m), kerb_on_foot
        )
        if fault := self._fault(point, kerb):
            return straight._replace(fault=fault)
        if kerb.gap_m <= door.gap_m + _FRONT_DOOR_M:
            return straight
        to_kerb = int(self.paths.costs([door], [kerb_on_foot])[0, 0])
        on_a_street = self.paths.streets.residential[door.spots[0].edge]
        if to_kerb == UNREACHED and not on_a_street and kerb.gap_m <= FARTHEST_FROM_ROAD_M:
            return straight  # the footpath was never joined to the street on the map
        return _Anchor(kerb, door, kerb_on_foot, to_kerb)

    def _fault(self, point: Point, kerb: Snap) -> OffRoad | None:
        """Someone on a street that cars cannot get into may still walk to one that they can."""
        if kerb.gap_m <= FARTHEST_FROM_ROAD_M:
            return None
        if not contains(self.box, *point):
            return OffRoad(kerb.gap_m, outside_area=True)
        if kerb.gap_m > LEAST_WALK_REACH_M or not self.roads.is_near(point, _ON_A_STREET_M):
            return OffRoad(kerb.gap_m)
        return None

    def _find_line(self, start: Point, end: Point, on_foot: bool) -> Line:
        here, there = self._anchor(start), self._anchor(end)
        if on_foot:
            path = self.paths.path(here.door, there.kerb_on_foot)
        else:
            path = self.roads.path(here.kerb, there.kerb)
        if path is None:
            return Line(np.array([start, end]), np.array([0.0, 1.0]))
        points, seconds = path
        if on_foot:
            points = np.vstack([start, points, there.kerb.point])
            last_s = seconds[-1] + there.kerb_on_foot.gap_m
            seconds = np.concatenate([[-here.door.gap_m], seconds, [last_s]]) + here.door.gap_m
        return Line(points, _as_shares(seconds))

    def _table(self, points: list[Point], reach_m: float) -> _Table:
        with self._lock:
            usable = [table for table in self._tables if table.reach_m == reach_m]
            known = max(usable, key=lambda t: len(t.row_of.keys() & points), default=None)
            if known and all(point in known.row_of for point in points):
                return known
            table = self._extend(known, points, reach_m)
            self._tables = [table, *self._tables[: _REMEMBERED_TABLES - 1]]
            while sum(older.drive.size for older in self._tables[1:]) > _REMEMBERED_CELLS:
                self._tables.pop()
            return table

    def _extend(self, known: _Table | None, points: list[Point], reach_m: float) -> _Table:
        old = [point for point in points if known and point in known.row_of]
        new = [point for point in points if not known or point not in known.row_of]
        anchors, kept = [self._anchor(point) for point in old + new], len(old)
        drive, walk = np.empty((2, len(points), len(points)), np.int64)
        if known and old:
            between = np.ix_(*[[known.row_of[point] for point in old]] * 2)
            drive[:kept, :kept], walk[:kept, :kept] = known.drive[between], known.walk[between]
        kerbs, doors = [a.kerb for a in anchors], [a.door for a in anchors]
        kerbs_on_foot, limit = [a.kerb_on_foot for a in anchors], int(pack_cost(reach_m + 1, 0))
        for rows, columns in ((slice(kept, None), slice(None)), (slice(kept), slice(kept, None))):
            drive[rows, columns] = self.roads.costs(kerbs[rows], kerbs[columns])
            walk[rows, columns] = self.paths.costs(doors[rows], kerbs_on_foot[columns], limit)
        for row, anchor in enumerate(anchors[kept:], kept):
            walk[row, row] = anchor.to_kerb
        walk[walk.diagonal() == UNREACHED] = UNREACHED  # no way to its own kerb, so to no other
        return _Table({point: row for row, point in enumerate(old + new)}, reach_m, drive, walk)


def _as_shares(seconds: Floats) -> Floats:
    rising = np.maximum.accumulate(seconds)
    return rising / rising[-1] if rising[-1] > 0 else np.linspace(0, 1, len(seconds))
