"""Cached costs and lines between places on one road network.

After an edit, only the rows and columns of new places are computed.
"""

import threading
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from drt_core.model.distance import Point
from drt_core.model.matrices import Floats, Ints
from drt_core.model.travel import Line
from drt_core.roads.access.kerbs import Anchor, Kerbs
from drt_core.roads.graph.router import Router
from drt_core.roads.graph.streets import pack_cost

_REMEMBERED_CELLS = 8_000_000
_REMEMBERED_TABLES = 20


class Site(NamedTuple):
    """All that decides a place's kerb, which makes it the key of the caches."""

    point: Point
    is_hub: bool = False
    set_down: Point | None = None


class CostTable(NamedTuple):
    """The packed costs of driving and of walking between each two sites."""

    row_of: dict[Site, int]
    reach_m: float
    drive: Ints  # from kerb to kerb
    walk: Ints  # from door to kerb


class CostTables:
    """A cache of anchors, cost tables and lines on one road network."""

    def __init__(self, cars: Router, kerbs: Kerbs, anchor_of: Callable[[Site], Anchor]) -> None:
        self.cars, self.kerbs = cars, kerbs
        self._tables: list[CostTable] = []
        self._lock = threading.Lock()
        self.anchor = lru_cache(maxsize=30_000)(anchor_of)
        self.line = lru_cache(maxsize=10_000)(self._find_line)

    def table(self, sites: list[Site], reach_m: float) -> CostTable:
        """Return a table with all the sites and walks up to `reach_m`, reusing known costs."""
        with self._lock:
            usable = [table for table in self._tables if table.reach_m == reach_m]
            known = max(usable, key=lambda t: len(t.row_of.keys() & sites), default=None)
            if known and all(site in known.row_of for site in sites):
                return known
            table = self._extend(known, sites, reach_m)
            self._tables = [table, *self._tables[: _REMEMBERED_TABLES - 1]]
            while sum(older.drive.size for older in self._tables[1:]) > _REMEMBERED_CELLS:
                self._tables.pop()
            return table

    def _extend(self, known: CostTable | None, sites: list[Site], reach_m: float) -> CostTable:
        old = [site for site in sites if known and site in known.row_of]
        new = [site for site in sites if not known or site not in known.row_of]
        anchors, kept = [self.anchor(site) for site in old + new], len(old)
        drive, walk = np.empty((2, len(sites), len(sites)), np.int64)
        if known and old:
            between = np.ix_(*[[known.row_of[site] for site in old]] * 2)
            drive[:kept, :kept], walk[:kept, :kept] = known.drive[between], known.walk[between]
        kerbs, doors = [a.kerb for a in anchors], [a.door for a in anchors]
        kerbs_on_foot, limit = [a.kerb_on_foot for a in anchors], int(pack_cost(reach_m + 1, 0))
        walkers = self.kerbs.walkers
        for rows, columns in ((slice(kept, None), slice(None)), (slice(kept), slice(kept, None))):
            drive[rows, columns] = self.cars.costs(kerbs[rows], kerbs[columns])
            walk[rows, columns] = walkers.costs(doors[rows], kerbs_on_foot[columns], limit)
        for row, anchor in enumerate(anchors[kept:], kept):
            walk[row, row] = pack_cost(anchor.along_paths_m, anchor.along_paths_m)
        return CostTable({site: row for row, site in enumerate(old + new)}, reach_m, drive, walk)

    def _find_line(self, start: Site, end: Site, on_foot: bool) -> Line:
        here, there = self.anchor(start), self.anchor(end)
        if on_foot:
            path = self.kerbs.walkers.path(here.door, there.kerb_on_foot)
            points = np.vstack([here.lead_in, *([path[0]] if path else []), there.kerb.point])
            steps_m = np.hypot(*(np.diff(points, axis=0) * self.cars.shapes.scale).T)
            return Line(points, as_shares(np.append(0, steps_m.cumsum())))
        if (path := self.cars.path(here.kerb, there.kerb)) is None:
            return Line(np.array([start.point, end.point]), np.array([0.0, 1.0]))
        return Line(path[0], as_shares(path[1]))


def as_shares(seconds: Floats) -> Floats:
    """Return the times at a path's vertices as shares of the whole, from 0 to 1."""
    rising = np.maximum.accumulate(seconds)
    return rising / rising[-1] if rising[-1] > 0 else np.linspace(0, 1, len(seconds))
