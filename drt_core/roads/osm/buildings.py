"""The buildings of an extract in which people may live. Most maps say only `building=yes`."""

import numpy as np
import shapely

from drt_core.model.distance import m_per_degree
from drt_core.model.matrices import Floats
from drt_core.roads.geo import centre_of
from drt_core.roads.osm.extract import Extract, Tags, Way

# By the value of `building`: how many floors are lived on, against a house's.
_FLOORS = {"apartments": 3.0, "dormitory": 3.0, "residential": 1.5} | dict.fromkeys(
    ("house", "detached", "semidetached_house", "terrace", "bungalow", "farm", "static_caravan"),
    1.0,
)
_OTHER_USES = ("amenity", "leisure", "railway", "aeroway", "public_transport")
_NO_HOMES = ("industrial", "commercial", "retail", "railway", "cemetery", "allotments", "military")
# A building of no stated kind is a shed below the first, and a hall above the second.
_LEAST_M2, _MOST_M2 = 35, 1500
_HOUSE_M2 = 300  # the most that such a building counts for


def find_homes(extract: Extract) -> Floats:
    """Return a row for each likely home: latitude, longitude and square metres lived in."""
    scale = m_per_degree(centre_of(extract.box)[0])
    ways = [(way.tags, [way]) for way in extract.ways.values()]
    outlined = [
        *ways,
        *((each.tags, extract.outlines(each)) for each in extract.relations.values()),
    ]

    def hull(own: list[Way]) -> shapely.Geometry:
        points = [extract.points[n] for way in own for n in way.nodes if n in extract.points]
        if len(own) == 1 and len(points) > 3:
            return shapely.polygons(points * scale)
        return shapely.convex_hull(shapely.multipoints(np.reshape(points, (-1, 2)) * scale))

    buildings = [(tags["building"], hull(own)) for tags, own in outlined if _may_be_a_home(tags)]
    buildings = [(kind, shape) for kind, shape in buildings if shape.area]
    if not buildings:
        return np.empty((0, 3))
    kinds, shapes = zip(*buildings, strict=True)
    area_m2, middles = shapely.area(shapes), shapely.centroid(shapes)
    works = [hull(own) for tags, own in outlined if tags.get("landuse") in _NO_HOMES]
    is_a_house = (area_m2 >= _LEAST_M2) & (area_m2 <= _MOST_M2)
    if works:
        is_a_house[shapely.STRtree(middles).query(works, "contains")[1]] = False
    floors = np.array([_FLOORS.get(kind, 0) for kind in kinds])
    lived_m2 = np.where(floors, floors * area_m2, np.minimum(area_m2, _HOUSE_M2) * is_a_house)
    homes = np.column_stack([shapely.get_coordinates(middles) / scale, lived_m2])
    return np.asarray(homes[lived_m2 > 0])


def _may_be_a_home(tags: Tags) -> bool:
    kind = tags.get("building")
    return kind in _FLOORS or (kind == "yes" and tags.keys().isdisjoint(_OTHER_USES))
