"""One feature of a GeoJSON layer."""

from typing import Any

import numpy as np

GeoJsonFeature = dict[str, Any]


def geojson_feature(kind: str, points: Any, **properties: Any) -> GeoJsonFeature:
    """Return a point for one (lat, lon), and a path for several."""
    coordinates = np.flip(np.round(points, 6), -1)
    shape = "Point" if coordinates.ndim == 1 else "LineString"
    geometry = {"type": shape, "coordinates": coordinates.tolist()}
    return {"type": "Feature", "geometry": geometry, "properties": {"kind": kind} | properties}
