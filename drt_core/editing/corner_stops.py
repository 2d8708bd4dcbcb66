"""List an area's street corners as a scenario's stops, and take them out again."""

import zlib
from itertools import compress

import numpy as np

from drt_core.editing.edits import taken_ids
from drt_core.editing.mapped_stops import gaps_m
from drt_core.limits import MAX_STOPS, MAX_TEXT_LENGTH
from drt_core.model.place import Place
from drt_core.model.scenario import Scenario
from drt_core.roads.prepared_area import Area
from drt_core.routing.problem import or_unlimited

_SAME_STOP_M = 75
_LEAST_RIDE_M = 250  # from a corner to a hub
_ROUNDING_M = 1


def is_corner(stop: Place) -> bool:
    """Return whether a stop was listed as a corner. One that the user has moved is their own."""
    return stop.id == _id_at(stop.lat, stop.lon)


def _id_at(lat: float, lon: float) -> str:
    return f"C-{zlib.crc32(f'{lat:.7f} {lon:.7f}'.encode()):08X}"


def with_corners(scenario: Scenario, area: Area) -> Scenario:
    """Return the scenario with its own stops, and every corner to which a rider might walk.

    With all of those listed, and always in the same order, a rider's choice of stops says nothing
    about who else books. A scenario's own matrices know no corners, so it gets none.
    """
    own = without_corners(scenario)
    if own.matrices or not own.demand:
        return own
    corners, taken = area.network(own).corners, taken_ids(own)
    listed = {stop.id: stop for stop in scenario.stops}  # the user may have renamed one
    stops = {stop.id: stop for stop in own.stops}
    for number in _of_use(own, area):
        lat, lon = corners.points[number].tolist()
        if len(stops) < MAX_STOPS and (new := _id_at(lat, lon)) not in taken:
            name = corners.names[number][:MAX_TEXT_LENGTH]
            stops[new] = listed.get(new) or Place(id=new, name=name, lat=lat, lon=lon)
    return own.replace(stops=list(stops.values()))


def without_corners(scenario: Scenario) -> Scenario:
    """Return the scenario with the user's own stops only."""
    stops = [stop for stop in scenario.stops if not is_corner(stop)]
    return scenario if len(stops) == len(scenario.stops) else scenario.replace(stops=stops)


def _of_use(scenario: Scenario, area: Area) -> list[int]:
    """Return the numbers of the corners within a rider's walk, but not by a hub or a stop.

    Distances are as the crow flies, which no walk beats.
    """
    from scipy.spatial import KDTree  # too slow to import with the Plan page

    network, settings = area.network(scenario), scenario.settings
    points, scale = network.corners.points, area.road_map.ground.roads.scale
    # Anyone may walk as far as their own kerb is.
    reach_m = [
        max(min(settings.max_walk_m, or_unlimited(party.max_walk_m)), network.kerb_walk_m(party))
        for party in scenario.demand
    ]
    homes = np.array([(party.lat, party.lon) for party in scenario.demand]) * scale
    within = KDTree(points * scale).query_ball_point(homes, np.add(reach_m, _ROUNDING_M))
    if not (near := sorted(set().union(*within))):
        return []
    to_hub_m, to_stop_m = (
        gaps_m(points[near].tolist(), [(place.lat, place.lon) for place in places])
        for places in (scenario.all_hubs(), scenario.stops)
    )
    is_apart = to_hub_m > max(settings.walk_to_hub_m or 0, _LEAST_RIDE_M)
    return list(compress(near, is_apart & (to_stop_m > _SAME_STOP_M)))
