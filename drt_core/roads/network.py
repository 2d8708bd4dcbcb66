"""An area's roads as a scenario sees them: those that its hubs are on."""

import math
from collections.abc import Sequence
from functools import cached_property, lru_cache
from itertools import compress

import numpy as np

from drt_core.model.distance import Point, apart_m
from drt_core.model.matrices import Floats
from drt_core.model.place import Place
from drt_core.model.scenario import Scenario
from drt_core.model.travel import Kerb, Line, Travel
from drt_core.roads.access.hub_kerbs import HubKerbs
from drt_core.roads.access.kerbs import Anchor, Ground, Kerbs
from drt_core.roads.access.station_entrances import Station
from drt_core.roads.access.street_corners import Corners, find_corners
from drt_core.roads.graph.cost_tables import CostTables, Site
from drt_core.roads.graph.router import Router
from drt_core.roads.graph.streets import pack_cost, unpack_cost

LEAST_WALK_REACH_M = 2000
_NETWORKS_KEPT = 5
_BESIDE_A_ROAD_M = 150


class RoadMap:
    """An area's roads with their caches, which all scenarios in the area share."""

    def __init__(self, ground: Ground, names: list[str], stations: Sequence[Station]) -> None:
        self.ground, self.names = ground, names
        self.tables_on = lru_cache(maxsize=_NETWORKS_KEPT)(self._new_tables)
        self.hubs = HubKerbs(ground.roads.streets, stations, lambda on: self.tables_on(on).kerbs)
        self.part_of = lru_cache(maxsize=1000)(self.hubs.part_of)
        self.corners_on = lru_cache(_NETWORKS_KEPT)(lambda kerbs: find_corners(kerbs, names))
        self._cars = Router(ground.roads)

    def _new_tables(self, parts: frozenset[int]) -> CostTables:
        kerbs = Kerbs(self.ground, parts)

        def anchor_of(site: Site) -> Anchor:
            if site.is_hub:
                return self.hubs.anchor(kerbs, site.point, site.set_down)
            return kerbs.anchor(site.point)

        return CostTables(self._cars, kerbs, anchor_of)


class RoadNetwork:
    """Travel times, kerbs and lines on the roads that a scenario's hubs are on.

    It is cheap to make. Without a hub it uses the area's largest network.
    """

    follows_roads = True

    def __init__(self, road_map: RoadMap, scenario: Scenario | None = None) -> None:
        self.map = road_map
        wished = {each.hub: each.point for each in scenario.set_downs} if scenario else {}
        self._hubs = {
            hub.id: Site((hub.lat, hub.lon), True, wished.get(hub.id))
            for hub in (scenario.all_hubs() if scenario else ())
        }
        # A car that ends at a hub's own point, under whatever id, ends at its kerb.
        self._hubs_at = {site.point: site for site in reversed(self._hubs.values())}

    @cached_property
    def tables(self) -> CostTables:
        parts = {self.map.part_of(site.point, site.set_down) for site in self._hubs.values()}
        return self.map.tables_on(frozenset(parts or [self.map.hubs.largest]))

    @property
    def corners(self) -> Corners:
        """The street corners of these roads, which do not depend on any rider."""
        return self.map.corners_on(self.tables.kerbs)

    def _site(self, place: Place) -> Site:
        point, hub = (place.lat, place.lon), self._hubs.get(place.id)
        return hub if hub and hub.point == point else self._hubs_at.get(point) or Site(point)

    def travel(self, places: Sequence[Place], walk_reach_m: float) -> Travel:
        """Return the matrices for driving and walking between the places."""
        sites = [self._site(place) for place in places]
        reach_m = max(walk_reach_m, LEAST_WALK_REACH_M)
        table = self.tables.table(list(dict.fromkeys(sites)), reach_m)
        between = np.ix_(*[np.array([table.row_of[site] for site in sites], np.int64)] * 2)
        drive_s, drive_m = unpack_cost(table.drive[between])
        anchors = [self.tables.anchor(site) for site in sites]
        walk_m = unpack_cost(table.walk[between])[1]
        walk_m += np.array([anchor.lead_in_m for anchor in anchors])[:, None]
        walk_m += np.array([anchor.lead_out_m for anchor in anchors])
        off_road = {}
        for row, (place, anchor) in enumerate(zip(places, anchors, strict=True)):
            if anchor.fault:
                off_road[place.id] = anchor.fault
                for matrix in (drive_s, drive_m, walk_m):
                    matrix[row] = matrix[:, row] = np.inf
        ids = tuple(place.id for place in places)
        apart = frozenset(compress(ids, (anchor.on_other_roads for anchor in anchors)))
        return Travel(
            ids, drive_s, drive_m, walk_m.round(1), off_road=off_road, on_other_roads=apart
        )

    def anchor(self, place: Place) -> Anchor:
        return self.tables.anchor(self._site(place))

    def walks_m(self, places: Sequence[Place], goal: Anchor, reach_m: float) -> Floats:
        """Return the walk from each place to one kerb. Beyond `reach_m` it is infinite."""
        walks_m, scale = np.full(len(places), np.inf), self.map.ground.roads.scale
        points = np.reshape([(place.lat, place.lon) for place in places], (-1, 2))
        near = np.flatnonzero(np.hypot(*((points - goal.kerb.point) * scale).T) <= reach_m)
        anchors = {row: own for row in near.tolist() if not (own := self.anchor(places[row])).fault}
        if anchors and not goal.fault:
            doors, limit = [a.door for a in anchors.values()], int(pack_cost(reach_m + 1, 0))
            costs = self.tables.kerbs.walkers.costs(doors, [goal.kerb_on_foot], limit)[:, 0]
            ends_m = np.array([own.lead_in_m for own in anchors.values()]) + goal.lead_out_m
            walks_m[list(anchors)] = (unpack_cost(costs)[1] + ends_m).round(1)
        return np.where(walks_m <= reach_m, walks_m, np.inf)

    def direct_drive_s(self, start: Point, end: Point) -> float:
        """Return the seconds that it takes to drive from one point to another.

        They are infinite if a point is not beside a road, as beyond the edge of the map.
        """
        anchors = [self.tables.anchor(Site(point)) for point in (start, end)]
        for point, anchor in zip((start, end), anchors, strict=True):
            if anchor.fault or apart_m(point, anchor.kerb.point) > _BESIDE_A_ROAD_M:
                return math.inf
        cost = self.tables.cars.costs([anchors[0].kerb], [anchors[1].kerb])
        return float(unpack_cost(cost)[0].item())

    def kerb_walk_m(self, place: Place) -> float:
        """Return the walk from a place to its own kerb: 0 if it has none."""
        anchor = self.anchor(place)
        return 0 if anchor.fault else anchor.walk_m

    def kerb(self, place: Place) -> Kerb:
        """Return where a car stops for a place, with the street's name."""
        anchor = self.anchor(place)
        if anchor.fault:
            return Kerb(place.lat, place.lon, None)
        roads = self.map.ground.roads.streets
        names = (self.map.names[roads.name[spot.edge]] for spot in anchor.kerb.spots)
        return Kerb(*anchor.kerb.point, next(filter(None, names), None))

    def drive_line(self, start: Place, end: Place) -> Line:
        return self.tables.line(self._site(start), self._site(end), False)

    def walk_line(self, start: Place, end: Place) -> Line:
        return self.tables.line(self._site(start), self._site(end), True)
