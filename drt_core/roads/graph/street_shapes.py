"""Where one mode's streets lie: what is near a point, and the line along some edges."""

from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from drt_core.model.distance import Point
from drt_core.model.matrices import Floats, Ints
from drt_core.roads.graph.streets import Flags, Streets, pack_cost, unpack_cost

_SAME_POINT_M = 0.05


class Spot(NamedTuple):
    """A position on one directed edge."""

    edge: int
    share: float  # of the edge that lies behind it
    cost: int  # from the edge's start


class Snap(NamedTuple):
    """A point on the streets, with its position on each edge through it."""

    point: Point
    spots: tuple[Spot, ...]  # one for each direction, and for each street at a junction


class Nearby(NamedTuple):
    """Edges near a place, with the nearest point on each."""

    edge: Ints
    share: Floats
    foot: Floats  # in metres


class Shapes:
    """The geometry of one mode's streets, as lines in metres on a plane."""

    def __init__(self, streets: Streets, scale: Floats) -> None:
        self.streets, self.scale = streets, scale
        self.arc_from = np.repeat(np.arange(len(streets.edge_of)), np.diff(streets.arc_start))
        self.edge_of_vertex = np.repeat(
            np.arange(len(streets.time_s)), np.diff(streets.point_start)
        )
        self.lines = shapely.linestrings(streets.points * scale, indices=self.edge_of_vertex)
        self._tree = shapely.STRtree(self.lines)

    @cached_property
    def _shares(self) -> Floats:
        """How far along its edge each vertex lies, from 0 to 1."""
        s, owners = self.streets, self.edge_of_vertex
        along_m = np.append(0, np.hypot(*(np.diff(s.points, axis=0) * self.scale).T).cumsum())
        along_m -= along_m[s.point_start[:-1]][owners]
        return np.asarray(along_m / np.maximum(along_m[s.point_start[1:] - 1], 1e-9)[owners])

    def beside(self, metres: Floats, within_m: float) -> Nearby:
        """Return the edges within `within_m` of a point that one can step onto."""
        place = shapely.Point(metres)
        edges = self._tree.query(place, "dwithin", within_m)
        edges = np.sort(edges[self.streets.open_sided[edges]])
        shares = self._shares_at(edges, place)
        feet = shapely.line_interpolate_point(self.lines[edges], shares, normalized=True)
        return Nearby(edges, shares, shapely.get_coordinates(feet))

    def snap(self, metres: Floats, usable: Flags | None = None) -> Snap:
        """Return a point's position on each of the `usable` edges through it.

        Without `usable`, all edges count but those that pass over or under the point.
        """
        place = shapely.Point(metres)
        edges = np.sort(self._tree.query(place, "dwithin", _SAME_POINT_M))
        shares, s = self._shares_at(edges, place), self.streets
        lengths_m = s.length_m[edges]
        if usable is None:
            at_an_end = np.minimum(shares, 1 - shares) * lengths_m <= _SAME_POINT_M
            kept = s.open_sided[edges] | at_an_end
        else:
            kept = usable[edges]
        costs = pack_cost(s.time_s[edges] * shares, lengths_m * shares)
        lat, lon = (metres / self.scale).tolist()
        spots = map(Spot, *(column[kept].tolist() for column in (edges, shares, costs)))
        return Snap((lat, lon), tuple(spots))

    def _shares_at(self, edges: Ints, place: shapely.Point) -> Floats:
        shares = shapely.line_locate_point(self.lines[edges], place, normalized=True)
        return np.where(np.isnan(shares), 0.0, shares)

    def follow(
        self, costs: Ints, edges: Ints, starts: Floats, ends: Floats
    ) -> tuple[Floats, Floats]:
        """Return the vertices along stretches of edges, and the seconds used at each.

        Vertices beyond a stretch's ends are moved onto those ends.
        """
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
