"""Take an area's own bus stops and stations into a scenario."""

import numpy as np
import shapely

from drt_core.editing.additions import add_stops
from drt_core.errors import InputError
from drt_core.limits import MAX_STOPS
from drt_core.model.distance import m_per_degree
from drt_core.model.matrices import Floats
from drt_core.model.scenario import Scenario
from drt_core.roads.geo import zone_of
from drt_core.roads.prepared_area import Area

_LEAST_REACH_M = 500  # so that the list still serves when the longest walk is raised
_LISTED_ALREADY_M = 25
_AT_A_STATION_M = 200


def with_bus_stops(scenario: Scenario, area: Area) -> Scenario:
    """List each bus stop near a rider or in the zone, unless it is listed already."""
    if not area.bus_stops:
        raise InputError("This map has no bus stops. Place stops with the Stop tool instead.")
    if not scenario.demand:
        raise InputError("Place some riders first; the bus stops near them are then listed.")
    reach_m = max(scenario.settings.max_walk_m, _LEAST_REACH_M)
    points = [(stop.lat, stop.lon) for stop in area.bus_stops]
    to_rider_m = gaps_m(points, [(party.lat, party.lon) for party in scenario.demand])
    if scenario.forecast:  # on other days they live elsewhere in the zone
        zone = zone_of(scenario.forecast, [(hub.lat, hub.lon) for hub in scenario.all_hubs()])
        in_zone = shapely.intersects_xy(zone, *np.transpose(points))
        to_rider_m[in_zone] = np.minimum(to_rider_m[in_zone], reach_m)
    to_listed_m = gaps_m(points, [(stop.lat, stop.lon) for stop in scenario.stops])
    if to_rider_m.min() > reach_m:
        raise InputError(
            f"No bus stop lies within {reach_m:,.0f} m of a rider; the nearest is "
            f"{to_rider_m.min():,.0f} m away. Place stops with the Stop tool instead."
        )
    new = np.flatnonzero((to_rider_m <= reach_m) & (to_listed_m > _LISTED_ALREADY_M))
    nearest_first = new[np.argsort(to_rider_m[new], kind="stable")]
    stops = [area.bus_stops[n] for n in nearest_first[: MAX_STOPS - len(scenario.stops)]]
    return add_stops(scenario, [(stop.lat, stop.lon, stop.name) for stop in sorted(stops)])


def station_at(area: Area, lat: float, lon: float) -> str | None:
    """Return the name of the station at this point, for a hub that is placed here; or None."""
    named = [hub for hub in area.hubs if not hub.name.startswith("Unnamed")]
    if not named:
        return None
    apart_m = gaps_m([(hub.lat, hub.lon) for hub in named], [(lat, lon)])
    near = (hub.name for hub, m in zip(named, apart_m, strict=True) if m <= _AT_A_STATION_M)
    return next(near, None)  # railway stations stand first


def gaps_m(points: list[tuple[float, float]], others: list[tuple[float, float]]) -> Floats:
    """Return the distance from each point to the nearest of the others."""
    from scipy.spatial import KDTree  # too slow to import with the Plan page

    if not others:
        return np.full(len(points), np.inf)
    scale = m_per_degree(points[0][0])
    return np.asarray(KDTree(np.array(others) * scale).query(np.array(points) * scale)[0])
