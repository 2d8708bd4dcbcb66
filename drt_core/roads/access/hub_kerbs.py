"""Which roads a hub is on, and where cars set down for it."""

from collections.abc import Callable, Sequence

import numpy as np

from drt_core.model.distance import Point, apart_m
from drt_core.roads.access.kerbs import Anchor, Kerbs
from drt_core.roads.access.station_entrances import Station
from drt_core.roads.graph.streets import STREET, Streets

_LEAST_NETWORK_M = 2000  # of streets, counted in each direction; less is a yard or a scrap
_LANE_WEIGHT = 0.001  # an airfield has miles of them
_LARGER_NETWORK_M = 150  # a hub goes this much farther to be on the largest
_ON_THE_SPOT_M = 30  # a hub this near a station's own point was taken from the map
_ON_THE_KERB_M = 15
_ON_THE_AIRFIELD_M = 150  # this near its middle, or this far from any kerb
_INDOOR_WEIGHT = 0.5  # so that the kerb is near its entrance, more than near the platforms
_NO_ENTRANCE_M = 200  # the detour that one makes to go in by an entrance that is mapped


class HubKerbs:
    """Finds the road network that a hub is on, and the kerb at which cars stop for it."""

    def __init__(
        self,
        roads: Streets,
        stations: Sequence[Station],
        kerbs_on: Callable[[frozenset[int]], Kerbs],
    ) -> None:
        self._roads, self._stations, self._kerbs_on = roads, stations, kerbs_on
        kept = roads.part >= 0
        part, length_m = roads.part[kept], roads.length_m[kept]
        has_kerbs = np.bincount(part, roads.open_sided[kept]) > 0
        weights = np.where(roads.rank[kept] == STREET, 1, _LANE_WEIGHT)
        self._sizes_m = np.bincount(part, length_m * weights) * has_kerbs
        self.largest = int(self._sizes_m.argmax())
        self._parts = frozenset(np.flatnonzero(has_kerbs).tolist())
        networks = np.flatnonzero(self._sizes_m >= _LEAST_NETWORK_M).tolist()
        self._networks = frozenset([self.largest, *networks])

    def part_of(self, hub: Point, set_down: Point | None) -> int:
        """Return the connected part of the roads that serves a hub: the nearest on foot.

        A scrap of road serves only if no real network is in reach.
        """

        def on(parts: frozenset[int]) -> Anchor:
            kerbs = self._kerbs_on(parts)
            return kerbs.anchor(set_down) if set_down else self.anchor(kerbs, hub, None)

        on_largest = on(frozenset([self.largest]))
        if not on_largest.fault and on_largest.effort_m <= _LARGER_NETWORK_M:
            return self.largest
        anchor = on(self._networks)
        if anchor.fault:
            anchor = on(self._parts)
        if anchor.fault or on_largest.effort_m <= anchor.effort_m + _LARGER_NETWORK_M:
            return self.largest
        parts = (int(self._roads.part[spot.edge]) for spot in anchor.kerb.spots)
        return max(parts, key=lambda part: self._sizes_m[part])

    def anchor(self, kerbs: Kerbs, hub: Point, set_down: Point | None) -> Anchor:
        """Return the way from a hub to its kerb, through a station's entrance if it has one."""
        from_ = kerbs.anchors_at(set_down) if set_down else kerbs.anchor
        if self._station_at(hub) is None:
            hub = self._terminal_for(kerbs, hub) or hub
        station, direct = self._station_at(hub), from_(hub)
        if station is None:
            return direct
        placed_by_hand = apart_m(hub, station.centre) > _ON_THE_SPOT_M
        if placed_by_hand and not direct.fault and direct.walk_m <= _ON_THE_KERB_M:
            return direct
        best, least_m = direct, direct.effort_m + _NO_ENTRANCE_M
        indoors = ((apart_m(hub, each[:2]), each) for each in station.entrances)
        for indoors_m, entrance in sorted(indoors):
            before_m = _INDOOR_WEIGHT * indoors_m + entrance.lesser_m
            if before_m >= least_m:
                continue
            outside = from_(entrance[:2])
            if not outside.fault and before_m + outside.effort_m < least_m:
                least_m = before_m + outside.effort_m
                best = outside._replace(
                    lead_in=(hub, *outside.lead_in),
                    lead_in_m=indoors_m + outside.lead_in_m,
                    effort_m=least_m,
                )
        return best

    def _station_at(self, hub: Point, airfield: bool = False) -> Station | None:
        stations = (each for each in self._stations if (each.terminal is not None) == airfield)
        near = (each for each in stations if apart_m(hub, each.centre) <= each.reach_m)
        return min(near, key=lambda each: apart_m(hub, each.centre), default=None)

    def _terminal_for(self, kerbs: Kerbs, hub: Point) -> Point | None:
        """Return the terminal that a hub out on an airfield stands for, and otherwise None."""
        if (airfield := self._station_at(hub, airfield=True)) is None:
            return None
        in_the_middle = apart_m(hub, airfield.centre) <= _ON_THE_AIRFIELD_M
        is_out = in_the_middle or kerbs.anchor(hub).effort_m > _ON_THE_AIRFIELD_M
        return airfield.terminal if is_out else None
