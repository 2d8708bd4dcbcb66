"""Signs that a zone will not give the riders that are hoped of it."""

from collections import defaultdict

import numpy as np
import shapely

from drt_core.demand.homes import Spots
from drt_core.model.distance import apart_m, m_per_degree
from drt_core.model.forecast import Forecast
from drt_core.model.scenario import Scenario
from drt_core.roads.geo import corners, zone_of
from drt_core.roads.prepared_area import Area

_SAME_STATION_M = 400  # a hub may stand at a station's far entrance
_SAMPLES = 2000
# Between villages, up to a third of the land is 500 m from a road, but hardly any is this far.
_REMOTE_M, _MUCH_REMOTE = 1000, 0.15


def shares_of_other_stations(scenario: Scenario, homes: Spots, area: Area) -> dict[str, float]:
    """Return the share of homes that are nearest to each railway station that is no hub.

    The largest share comes first. Distances are as the crow flies.
    """
    from scipy.spatial import KDTree  # too slow to import with the Plan page

    hubs = [(hub.lat, hub.lon) for hub in scenario.all_hubs()]
    stations = [
        each
        for each in area.hubs
        if each.kind in ("station", "halt")
        and all(apart_m(hub, (each.lat, each.lon)) > _SAME_STATION_M for hub in hubs)
    ]
    scale = m_per_degree(hubs[0][0])
    places = np.array([*((each.lat, each.lon) for each in stations), *hubs])
    nearest = KDTree(places * scale).query(homes.points * scale)[1]
    weights = np.bincount(nearest, homes.weights, len(places)) / homes.weights.sum()
    shares: dict[str, float] = defaultdict(float)
    for station, share in zip(stations, weights.tolist(), strict=False):
        shares[station.name] += share
    return {name: shares[name] for name in sorted(shares, key=lambda n: -shares[n]) if shares[name]}


def roadless_share(scenario: Scenario, forecast: Forecast, area: Area) -> float:
    """Return the share of the zone that lies on the map, but in wide stretches without a road.

    It is 0 where those are no more than the fields and woods of ordinary countryside.
    """
    from scipy.spatial import KDTree

    whole = zone_of(forecast, [(hub.lat, hub.lon) for hub in scenario.all_hubs()])
    zone = whole & shapely.box(*np.ravel(corners(area.box)))
    points = np.random.default_rng(0).uniform(zone.bounds[:2], zone.bounds[2:], (_SAMPLES, 2))
    points = points[shapely.intersects_xy(zone, *points.T)]
    kerbs = area.network(scenario).tables.kerbs
    is_remote, metres = kerbs.gaps_m(points) > _REMOTE_M, points * kerbs.ground.roads.scale
    if is_remote.sum() <= _MUCH_REMOTE * len(points):
        return 0
    # All round a remote point is roadless too, which takes a lake in up to its shore.
    is_roadless = KDTree(metres[is_remote]).query(metres)[0] <= _REMOTE_M
    return float(is_roadless.mean() * zone.area / whole.area)
