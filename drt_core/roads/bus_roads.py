"""The roads as a bus takes them. It keeps to streets that fit it, and seldom turns in them."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from drt_core.model.distance import Point
from drt_core.model.matrices import Ints
from drt_core.model.travel import Line
from drt_core.roads.access.kerbs import Kerbs
from drt_core.roads.graph.cost_tables import as_shares
from drt_core.roads.graph.router import Router
from drt_core.roads.graph.street_shapes import Shapes, Snap
from drt_core.roads.graph.streets import ENTERS_RESTRICTED, Flags, pack_cost, unpack_cost

_SLOWER_IN_ESTATES = 1.15  # than a car, between parked ones
_A_BLOCK_M, _IN_TOWN_KMH = 250, 36  # where junctions are this close, a bus gets no faster
# To turn at the end of a through road, or by backing into a side road, which a bus does only where
# no roundabout or block is near.
_TURNING_S, _BACKING_S = 60, 180
_FORECOURT_M = 200  # round a hub, a bus may use any lane, and has room to turn
_AROUND_A_HUB_M = 1000
_LEAST_SHARE = 0.1  # of a hub's roads; where fewer fit a bus, the map's tags tell us nothing
_TO_A_BUS_ROAD_M = 100  # a stop that is farther off one stays in its own street
_AS_NEAR_M, _FROM_A_JUNCTION_M = 12, 15
_ACROSS_THE_ROAD_M, _MOST_SIDES = 30, 6  # a stop may be served from another carriageway or arm
_WORTH_AVOIDING_S = 180  # a line with given stops takes an awkward way, if that saves more


class BusLeg(NamedTuple):
    """A bus's way from one call to the next."""

    start: Snap
    end: Snap
    cost: int
    is_awkward: bool  # it takes a lane, or turns in a side street


class BusRoads:
    """Finds a bus's kerbs, and its ways between them in traffic.

    The costs of `router` count each awkward step as `ENTERS_RESTRICTED`.
    """

    def __init__(self, kerbs: Kerbs, hub_kerbs: tuple[Point, ...], traffic_factor: float) -> None:
        cars, self._usable = kerbs.ground.roads, kerbs.usable
        s, hubs = cars.streets, shapely.multipoints(np.array(hub_kerbs) * cars.scale)
        came, goes = s.edge_of[cars.arc_from], s.edge_of[s.arc_to]
        last_step, first_step = (
            s.points[s.point_start[came + 1] - 2],
            s.points[s.point_start[goes] + 1],
        )
        turns_back = (last_step == first_step).all(axis=1)
        to_hub_m = shapely.distance(cars.lines, hubs)
        at_a_hub = to_hub_m <= _FORECOURT_M
        is_through = s.fits_a_bus & ~s.residential
        goes_on = np.bincount(cars.arc_from, is_through[goes] & ~turns_back)[cars.arc_from] > 0
        turning_s = np.where(goes_on & ~at_a_hub[came], _BACKING_S, _TURNING_S)
        is_awkward = ~(s.fits_a_bus | at_a_hub)[goes] | s.arc_restricted
        is_awkward |= turns_back & ~(is_through | at_a_hub)[came]
        self.fit = self._usable & _joined(cars, ~is_awkward, to_hub_m <= _AROUND_A_HUB_M)
        if s.length_m[self.fit].sum() < _LEAST_SHARE * s.length_m[self._usable].sum():
            self.fit, is_awkward = self._usable, s.arc_restricted
        slower = traffic_factor * np.where(s.residential, _SLOWER_IN_ESTATES, 1)
        least_s = np.where(s.length_m < _A_BLOCK_M, 3.6 * s.length_m / _IN_TOWN_KMH, 0)
        own = s._replace(
            time_s=np.maximum(s.time_s * slower, least_s),
            arc_delay_s=np.where(turns_back, turning_s, traffic_factor * s.arc_delay_s),
            arc_restricted=is_awkward,
        )
        self.shapes = Shapes(own, cars.scale)
        self.router = Router(self.shapes)
        self._anyhow = Router(self.shapes, np.ones(len(is_awkward), bool))
        self.sides = lru_cache(20_000)(self._sides)
        self.kerb = lru_cache(20_000)(self._kerb)
        self._leg = lru_cache(5000)(self._find_leg)
        self.path = lru_cache(5000)(self._path)

    def _kerb(self, point: Point) -> Snap | None:
        """Return where a bus stands for a stop, clear of junctions; None far from any road."""
        shapes, here = self.shapes, point * self.shapes.scale
        for edges, within_m in ((self.fit, _TO_A_BUS_ROAD_M), (self._usable, 500)):
            near = shapes.beside(here, within_m)
            gaps_m = np.where(edges[near.edge], np.hypot(*(near.foot - here).T), np.inf)
            if np.isfinite(gaps_m).any():
                best = np.argmin(gaps_m + _AS_NEAR_M * shapes.streets.residential[near.edge])
                line = shapes.lines[near.edge[best]]
                clear = min(_FROM_A_JUNCTION_M / max(line.length, 1), 0.5)
                share = np.clip(near.share[best], clear, 1 - clear)
                foot = np.array(line.interpolate(share, normalized=True).coords[0])
                return shapes.snap(foot, self._usable)
        return None

    def _sides(self, kerb: Snap) -> tuple[Snap, ...]:
        """Return each way to pass a kerb: its own directions, then those of the streets by it."""
        here = kerb.point * self.shapes.scale
        near = self.shapes.beside(here, _ACROSS_THE_ROAD_M)
        sides = {spot.edge: Snap(kerb.point, (spot,)) for spot in kerb.spots}
        for n in np.argsort(np.hypot(*(near.foot - here).T), kind="stable"):
            if self.fit[edge := int(near.edge[n])] and len(sides) < _MOST_SIDES:
                point, spots = self.shapes.snap(near.foot[n], self.fit)
                sides.setdefault(edge, Snap(point, tuple(s for s in spots if s.edge == edge)))
        return tuple(sides.values())

    def _find_leg(self, starts: tuple[Snap, ...], ends: tuple[Snap, ...]) -> tuple[Ints, Flags]:
        """Return the costs between the sides of two stops, and which of those ways are awkward."""
        proper, anyhow = self.router.costs(starts, ends), self._anyhow.costs(starts, ends)
        is_awkward = proper >= np.minimum(
            anyhow + pack_cost(_WORTH_AVOIDING_S, 0), ENTERS_RESTRICTED
        )
        return np.where(is_awkward, anyhow, proper), is_awkward

    def at(self, kerb: Point) -> Snap:
        """Return a car's kerb, such as a hub's, on these roads."""
        return self.shapes.snap(kerb * self.shapes.scale, self._usable)

    def quickest_round(self, hub: Snap, stops: Sequence[Snap]) -> list[BusLeg]:
        """Return the legs of the quickest round from a hub along these stops.

        A bus leaves a stop in the direction in which it came.
        """
        choices = [(hub,), *map(self.sides, stops), (hub,)]
        legs = [self._leg(*pair) for pair in pairwise(choices)]
        so_far_s, came_from = np.zeros(1), []
        for costs, is_awkward in legs:
            leg_s = np.minimum(unpack_cost(costs)[0], 1e7) + _WORTH_AVOIDING_S * is_awkward
            totals_s = so_far_s[:, None] + leg_s
            so_far_s = totals_s.min(axis=0)
            came_from.append(totals_s.argmin(axis=0))
        chosen = [0]
        for earlier in reversed(came_from):
            chosen.insert(0, int(earlier[chosen[0]]))
        return [
            BusLeg(starts[a], ends[b], int(costs[a, b]), bool(is_awkward[a, b]))
            for (starts, ends), (a, b), (costs, is_awkward) in zip(
                pairwise(choices), pairwise(chosen), legs, strict=True
            )
        ]

    def _path(self, leg: BusLeg) -> Line:
        if (path := (self._anyhow if leg.is_awkward else self.router).path(*leg[:2])) is None:
            return Line(np.array([leg.start.point, leg.end.point]), np.array([0.0, 1.0]))
        return Line(path[0], as_shares(path[1]))


@lru_cache(maxsize=3)
def bus_roads(kerbs: Kerbs, hub_kerbs: tuple[Point, ...], traffic_factor: float) -> BusRoads:
    return BusRoads(kerbs, hub_kerbs, traffic_factor)


def _joined(roads: Shapes, open_arcs: Flags, near_a_hub: Flags) -> Flags:
    """Return the edges of the large networks near hubs in which a bus can get there and back."""
    from scipy.sparse import coo_array  # too slow to import with the Plan page
    from scipy.sparse.csgraph import connected_components

    n_states = len(roads.streets.edge_of)
    arcs = roads.arc_from[open_arcs], roads.streets.arc_to[open_arcs]
    links = coo_array((np.ones(len(arcs[0])), arcs), shape=(n_states, n_states))
    part = connected_components(links, connection="strong")[1][: len(near_a_hub)]
    sizes, near = np.bincount(part), np.unique(part[near_a_hub])
    return np.isin(part, near[sizes[near] >= max(sizes[near].max(initial=0) / 5, 2)])
