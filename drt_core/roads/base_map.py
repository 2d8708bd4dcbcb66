"""The offline base map, as compact JSON that `presentation/maps/assets/base_map.js` paints.

A feature is `[kind, name, ring, …]`. A ring is latitudes and longitudes in turn, in millionths of
a degree: the first pair in full, each later one as a step from the pair before.
"""

from collections.abc import Iterator
from itertools import groupby
from typing import Any

import numpy as np
import shapely

from drt_core.model.map_area import Box
from drt_core.roads.geo import centre_of, corners
from drt_core.roads.osm.extract import Extract, Tags

DrawnFeature = list[Any]
_Points = list[tuple[float, float]]

_LINES = {
    "motorway": "highway motorway motorway_link",
    "main": "highway trunk trunk_link primary primary_link secondary secondary_link",
    "through": "highway tertiary tertiary_link",
    "street": "highway residential unclassified living_street road pedestrian",
    "lane": "highway service",
    "path": "highway footway path steps cycleway track bridleway",
    "rail": "railway rail light_rail narrow_gauge tram",
    "river": "waterway river canal; natural coastline",
    "stream": "waterway stream",
}
_AREAS = {
    "water": "natural water; waterway riverbank dock; landuse reservoir basin",
    "wood": "landuse forest; natural wood scrub",
    "green": "landuse grass meadow cemetery recreation_ground village_green vineyard allotments "
    "orchard; leisure park garden pitch golf_course playground; natural grassland heath wetland",
    "built": "landuse residential industrial commercial retail",
}
_PLACES = {"town": "place city town", "village": "place village suburb"}
_MOST_BUILDINGS = 120_000  # nearest the centre; more would make the map slow to open
_SIMPLIFY_DEG = 4e-6


def _lookup(table: dict[str, str]) -> dict[tuple[str, str], str]:
    groups = ((kind, group.split()) for kind, text in table.items() for group in text.split(";"))
    return {(key, value): kind for kind, (key, *values) in groups for value in values}


_LINE_KINDS, _AREA_KINDS, _PLACE_KINDS = _lookup(_LINES), _lookup(_AREAS), _lookup(_PLACES)


def _kind(tags: Tags, kinds: dict[tuple[str, str], str]) -> str | None:
    return next((kinds[tag] for tag in tags.items() if tag in kinds), None)


def _area_kind(tags: Tags) -> str | None:
    return "building" if tags.get("building", "no") != "no" else _kind(tags, _AREA_KINDS)


def draw_base_map(extract: Extract) -> dict[str, Any]:
    """Return an extract's base map: its box and the features to paint."""
    features = [
        [kind, name, *map(_encode, rings)] for kind, name, rings in _shapes(extract) if rings
    ]
    lat, lon = np.multiply(centre_of(extract.box), 1e6).tolist()
    buildings = [feature for feature in features if feature[0] == "building"]
    buildings.sort(key=lambda feature: abs(feature[2][0] - lat) + abs(feature[2][1] - lon))
    others = [feature for feature in features if feature[0] != "building"]
    return {"box": extract.box.to_dict(), "features": others + buildings[:_MOST_BUILDINGS]}


def _shapes(extract: Extract) -> Iterator[tuple[str, str, list[_Points]]]:
    points = extract.points
    for way in extract.ways.values():
        if kind := _kind(way.tags, _LINE_KINDS):
            if way.tags.get("tunnel", "no") == "no" or "highway" in way.tags:
                runs = (
                    list(run) for known, run in groupby(way.nodes, points.__contains__) if known
                )
                lines = [[points[node] for node in run] for run in runs if len(run) > 1]
                yield from ((kind, way.tags.get("name", ""), [line]) for line in lines)
        elif (kind := _area_kind(way.tags)) and way.nodes[:1] == way.nodes[-1:]:
            ring = [points[node] for node in way.nodes if node in points]
            yield kind, "", [ring] if len(ring) > 3 else []
    for relation in extract.relations.values():
        if kind := _area_kind(relation.tags):
            ways = extract.outlines(relation)
            parts = [[points[node] for node in way.nodes if node in points] for way in ways]
            joined = shapely.line_merge(shapely.MultiLineString([p for p in parts if len(p) > 1]))
            yield kind, "", [list(ring.coords) for ring in shapely.get_parts(joined)]
    for node, tags in extract.node_tags.items():
        if (kind := _kind(tags, _PLACE_KINDS)) and "name" in tags:
            yield kind, tags["name"], [[points[node]]]


def _encode(ring: _Points) -> list[int]:
    if len(ring) > 30:
        ring = shapely.get_coordinates(
            shapely.simplify(shapely.linestrings(ring), _SIMPLIFY_DEG)
        ).tolist()
    steps, last = [], (0, 0)
    for lat, lon in ring:
        point = round(lat * 1e6), round(lon * 1e6)
        steps += [point[0] - last[0], point[1] - last[1]]
        last = point
    return steps


def crop_base_map(base_map: dict[str, Any], box: Box) -> dict[str, Any]:
    """Return the base map with only the features that reach into `box`."""
    low, high = np.multiply(corners(box), 1e6)

    def reaches(feature: DrawnFeature) -> bool:
        points = np.concatenate([np.reshape(ring, (-1, 2)).cumsum(axis=0) for ring in feature[2:]])
        return bool((points.max(axis=0) >= low).all() and (points.min(axis=0) <= high).all())

    return {"box": box.to_dict(), "features": list(filter(reaches, base_map["features"]))}
