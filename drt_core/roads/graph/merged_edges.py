"""Split the edges of a simplified osmnx graph back into stretches of road and of path.

osmnx merges the ways between two junctions into one edge, and forgets where each of them lay. So a
street that goes on as steps is one edge that is both. No car may pass through it, but cars should
still get into its street.
"""

from collections import defaultdict
from collections.abc import Iterator
from statistics import harmonic_mean
from typing import NamedTuple

import shapely
from shapely.ops import substring

from drt_core.model.distance import Point, m_per_degree
from drt_core.roads.osm.car_rules import MINOR, car_directions, is_road
from drt_core.roads.osm.extract import Tags, as_stored, kept_tags
from drt_core.roads.osm.foot_rules import use_on_foot
from drt_core.roads.osm.speeds import SHARE_OF_LIMIT, speed_kmh

_Stretch = tuple[list[Point], Tags]
_OF_A_LANE = ("service", "access")  # where only one of the ways had these, it was not the street
_OF_A_SPAN = ("bridge", "tunnel", "layer")
_STREET_SHARE = 0.45  # of a mixed edge, from an end that is known to be its street
_CLASSES = ("motorway", "motorway_link", "residential", "living_street")  # these stand for a mix


class Edge(NamedTuple):
    """An edge of a simplified graph, which may be made of several ways."""

    start: int
    end: int
    line: list[Point]
    way_ids: frozenset[str]
    variants: list[Tags]  # what its ways may have been tagged as


def variants_of(lists: dict[str, list[str]], merged: bool) -> list[Tags]:
    """Return sets of tags that an edge's ways may have had, given its lists of values.

    There are enough of them for each value to appear with each class of way.
    """
    lists = {key: values for key, values in lists.items() if values and kept_tags([(key, "")])}
    classes, variants = lists.pop("highway", [""]), []
    for highway in classes:
        for turn in range(max(map(len, lists.values()), default=1)):
            tags = kept_tags((key, values[turn % len(values)]) for key, values in lists.items())
            tags |= {"highway": highway} if highway else {}
            is_street = is_road(tags) and highway != "service"
            if is_street and not all(is_road({"highway": c}) and c != "service" for c in classes):
                tags = {key: value for key, value in tags.items() if key not in _OF_A_LANE}
            # On a small street that is a brook's bridge, and would cost the whole street its kerbs.
            if merged and highway in (*MINOR, "tertiary"):
                tags = {key: value for key, value in tags.items() if key not in _OF_A_SPAN}
            variants.append(tags)
    return variants


def as_stretches(edges: list[Edge]) -> Iterator[list[_Stretch]]:
    """Yield each edge's stretches with their tags, from its start to its end."""
    drivable = [[tags for tags in edge.variants if any(car_directions(tags))] for edge in edges]
    streets_at: dict[int, list[Edge]] = defaultdict(list)
    for edge, roads in zip(edges, drivable, strict=True):
        if len(roads) == len(edge.variants):
            streets_at[edge.start].append(edge)
            streets_at[edge.end].append(edge)
    for edge, roads in zip(edges, drivable, strict=True):
        if len(roads) == len(edge.variants):
            yield [(edge.line, _one_road(roads))]
            continue
        closed = (tags for tags in edge.variants if tags not in roads)
        path = min(closed, key=lambda tags: ("closed", "own", "public").index(use_on_foot(tags)))
        ends = _street_ends(edge, streets_at) if roads else (False, False)
        yield _cut(edge.line, ends, _one_road(roads), path) if any(ends) else [(edge.line, path)]


def _one_road(variants: list[Tags]) -> Tags:
    """Merge variants into the tags of one road, as if each made up an equal part of its length."""
    tags = min(variants, key=lambda each: _class_rank(each["highway"]))
    speeds = {speed_kmh(each, True) for each in variants}
    if len(speeds) == 1:
        return tags
    return tags | {"maxspeed": f"{harmonic_mean(speeds) / SHARE_OF_LIMIT:.1f}"}


def _class_rank(highway: str) -> int:
    if highway in _CLASSES:
        return _CLASSES.index(highway)
    return len(_CLASSES) + (highway == "service")


def _street_ends(edge: Edge, streets_at: dict[int, list[Edge]]) -> tuple[bool, bool]:
    """Return whether the start, and the end, of a mixed edge is its street and not its path.

    That is so if only this end meets other streets, or if a way or a name of the edge goes on
    there.
    """
    at_start, at_end = streets_at[edge.start], streets_at[edge.end]
    if not (at_start and at_end):
        return bool(at_start), bool(at_end)
    names = {tags["name"] for tags in edge.variants if "name" in tags}

    def goes_on(streets: list[Edge]) -> bool:
        named = (tags.get("name") in names for street in streets for tags in street.variants)
        return any(named) or any(street.way_ids & edge.way_ids for street in streets)

    return goes_on(at_start), goes_on(at_end)


def _cut(line: list[Point], ends: tuple[bool, bool], road: Tags, path: Tags) -> list[_Stretch]:
    scale = m_per_degree(line[0][0])
    whole = shapely.LineString(line * scale)
    if whole.length < 1:
        return [(line, path)]
    first = _STREET_SHARE if ends[0] else 0.0
    last = 1 - _STREET_SHARE if ends[1] else 1.0
    stretches = []
    for start, end, tags in ((0, first, road), (first, last, path), (last, 1, road)):
        if start < end:
            piece = shapely.get_coordinates(substring(whole, start, end, normalized=True)) / scale
            stretches.append(([as_stored(lat, lon) for lat, lon in piece.tolist()], tags))
    return stretches
