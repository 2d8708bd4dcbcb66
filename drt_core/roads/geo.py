"""Boxes and zones on the globe. A shape's x is the latitude, as in every point here."""

from collections.abc import Iterable
from functools import reduce
from typing import Any

import numpy as np
import shapely

from drt_core.errors import InputError
from drt_core.limits import MAX_AREA_SIDE_KM
from drt_core.model.distance import Point, m_per_degree
from drt_core.model.forecast import Forecast, Rings
from drt_core.model.map_area import Box
from drt_core.model.place import Place


def box_around(points: Iterable[Point], margin_m: float) -> Box:
    corners = np.array(list(points))
    margin = margin_m / m_per_degree(corners[:, 0].mean())
    south, west = np.maximum(corners.min(axis=0) - margin, [-90, -180]).round(5).tolist()
    north, east = np.minimum(corners.max(axis=0) + margin, [90, 180]).round(5).tolist()
    return Box(south=south, west=west, north=north, east=east)


def corners(box: Box) -> list[list[float]]:
    """Return the box's south-west and north-east corners, each as [lat, lon]."""
    return [[box.south, box.west], [box.north, box.east]]


def centre_of(box: Box) -> tuple[float, float]:
    return (box.south + box.north) / 2, (box.west + box.east) / 2


def sides_km(box: Box) -> tuple[float, float]:
    """Return the box's width from east to west, and its height from north to south."""
    north_m, east_m = m_per_degree(centre_of(box)[0])
    return (box.east - box.west) * east_m / 1000, (box.north - box.south) * north_m / 1000


def contains(box: Box, lat: float, lon: float) -> bool:
    return box.south <= lat <= box.north and box.west <= lon <= box.east


def check_area_size(box: Box) -> None:
    width_km, height_km = sides_km(box)
    if max(width_km, height_km) > MAX_AREA_SIDE_KM:
        raise InputError(
            f"The area is {width_km:,.0f} × {height_km:,.0f} km, and the limit is "
            f"{MAX_AREA_SIDE_KM} × {MAX_AREA_SIDE_KM} km. Choose a smaller box."
        )


def shape_of(rings: Rings) -> Any:
    """Return rings as one Shapely shape, in which a ring inside another is a hole.

    A ring that crosses itself gives each of its loops.
    """
    shapes = (shapely.make_valid(shapely.Polygon(ring)).buffer(0) for ring in rings)
    return reduce(shapely.symmetric_difference, shapes, shapely.Polygon())


def rings_of(shape: Any) -> Rings:
    """Return the outlines and holes of a shape's polygons as rings."""
    parts = [part for part in shapely.get_parts(shape) if part.geom_type == "Polygon"]
    rings = (
        shapely.get_coordinates(ring)[:-1].round(6) for ring in shapely.get_rings(parts or None)
    )
    return tuple(tuple(map(tuple, ring.tolist())) for ring in rings)


def area_km2(shape: Any) -> float:
    return float(shape.area * m_per_degree(shape.centroid.x).prod() / 1e6) if shape.area else 0


def zone_of(forecast: Forecast, hubs: Iterable[Point]) -> Any:
    """Return the forecast's zone as a shape: its own outline, or circles round the hubs."""
    if forecast.zone:
        return shape_of(forecast.zone)
    circle = shapely.get_coordinates(shapely.Point(0, 0).buffer(forecast.within_m))
    return shapely.union_all([shapely.Polygon(hub + circle / m_per_degree(hub[0])) for hub in hubs])


def box_for_places(hub: Place, places: Iterable[Place]) -> Box:
    """Return a box round the hub and the places, with a generous margin.

    Outlying places that would take it past the size limit stay outside.
    """
    margin_m, grid = 4000, 0.01  # on a grid, so that moving a place seldom makes a new area
    scale = m_per_degree(hub.lat)
    low = high = centre = np.array([hub.lat, hub.lon])
    points = (np.array([place.lat, place.lon]) for place in places)
    for point in sorted(points, key=lambda point: float(np.hypot(*(point - centre) * scale))):
        wider = np.minimum(low, point), np.maximum(high, point)
        if ((wider[1] - wider[0]) * scale).max() <= MAX_AREA_SIDE_KM * 1000 - 3 * margin_m:
            low, high = wider
    corners = np.floor(low / grid) * grid, np.ceil(high / grid) * grid
    return box_around(((lat, lon) for lat, lon in corners), margin_m)
