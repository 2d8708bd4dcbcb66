"""A map layer as a table: each feature's geometry becomes the cells of its place."""

from collections.abc import Iterable, Mapping
from functools import reduce
from typing import Any

import shapely

from drt_core.files.readers.sheet import Cell, Sheet, sheet_of_records, too_many_rows
from drt_core.limits import MAX_TABLE_ROWS
from drt_core.words import counted

Feature = tuple[Any, Mapping[str, Cell]]  # a Shapely geometry or None, and the attributes


def sheet_of_features(
    name: str, features: Iterable[Feature], source: str, crs: str | None = None
) -> Sheet:
    """Return a map layer as a sheet, with columns for each feature's place and attributes."""
    records: list[dict[str, Cell]] = []
    shapes, drawn, areas = [], 0, 0
    for geometry, attributes in features:
        if len(records) == MAX_TABLE_ROWS:
            raise too_many_rows(source)
        shapes.append(geometry)
        place = _place(geometry)
        drawn += bool(place)
        areas += bool(place) and "Polygon" in geometry.geom_type
        place = place or {"x": "no point", "y": "no point"}
        records.append({f"geometry {key}": cell for key, cell in place.items()} | {**attributes})
    if not drawn:  # a plain table, whose places may stand in its columns
        records = [{k: v for k, v in r.items() if not k.startswith("geometry ")} for r in records]
    notes = (f"Took a point in the middle of {counted(areas, 'polygon')}.",) if areas else ()
    sheet = sheet_of_records(name, records, source, "feature")
    return sheet._replace(notes=notes, crs=crs, shapes=shapes)


def _place(geometry: Any) -> dict[str, Cell]:
    """Return the coordinate cells for a geometry, or none if it has no usable point.

    A line gives an origin and a destination; any other shape gives one point.
    """
    if geometry is None or geometry.is_empty:
        return {}
    if geometry.geom_type == "GeometryCollection":
        geometry = min(geometry.geoms, key=lambda part: part.geom_type != "Point")
    points = shapely.get_coordinates(geometry).tolist()
    if not points:
        return {}
    if "Line" in geometry.geom_type:
        keys = ("x", "y", "destination x", "destination y")
        return dict(zip(keys, [*points[0], *points[-1]], strict=True))
    if len(points) > 1:
        try:
            points = shapely.get_coordinates(geometry.representative_point()).tolist() or points
        except shapely.errors.ShapelyError:
            return {}
    return dict(zip("xy", points[0], strict=True))


def even_odd(polygons: list[Any]) -> Any:
    """Combine polygons into one shape, in which a polygon inside another is a hole.

    Return None if any of them is broken.
    """
    if not polygons or any(polygon is None for polygon in polygons):
        return None
    try:
        return reduce(shapely.symmetric_difference, shapely.make_valid(polygons))
    except shapely.errors.ShapelyError:
        return None


def geometry_of(shape: Any) -> Any:
    """Return a GeoJSON geometry as a Shapely one.

    A broken one gives None, which then shows as a fault of its row.
    """
    try:
        return shapely.geometry.shape(shape)
    except (shapely.errors.ShapelyError, ValueError, TypeError, LookupError, AttributeError):
        return None
