"""How fast cars go round a hub, as a figure that a local can check."""

import numpy as np

from drt_core.model.place import Place
from drt_core.roads.graph.cost_tables import Site
from drt_core.roads.graph.streets import unpack_cost
from drt_core.roads.network import RoadNetwork

_CORNERS = 100  # in a town they reach about 2 km, and in the country much farther


def free_speed_kmh(network: RoadNetwork, hub: Place) -> float | None:
    """Return the mean speed on empty roads from the nearest street corners to a hub, if any."""
    tables, points, at = network.tables, network.corners.points, (hub.lat, hub.lon)
    gaps_m = np.hypot(*((points - at) * tables.cars.shapes.scale).T)
    nearest = points[np.argsort(gaps_m)[:_CORNERS]].tolist()
    if not nearest or (end := tables.anchor(Site(at, is_hub=True))).fault:
        return None
    starts = [tables.anchor(Site((lat, lon))).kerb for lat, lon in nearest]
    drive_s, drive_m = unpack_cost(tables.cars.costs(starts, [end.kerb]))
    driven = np.isfinite(drive_s) & (drive_s > 0)
    return float(3.6 * drive_m[driven].sum() / drive_s[driven].sum()) if driven.any() else None
