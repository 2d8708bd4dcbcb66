"""An area's stations, halts, bus stations and airports, and its bus stops."""

from collections.abc import Callable, Iterator
from itertools import compress
from typing import NamedTuple

import numpy as np
import shapely

from drt_core.model.distance import Point, apart_m, m_per_degree
from drt_core.roads.car_rules import is_road
from drt_core.roads.extract import Extract, Tags
from drt_core.roads.foot_rules import has_kerb
from drt_core.roads.geo import box_around, contains

_KINDS = {
    ("railway", "station"): "station",
    ("railway", "halt"): "halt",
    ("aeroway", "aerodrome"): "airport",
    ("amenity", "bus_station"): "bus station",
    ("amenity", "ferry_terminal"): "ferry terminal",
    ("public_transport", "station"): "station",
}
_NO_TERMINAL = "edge of an airfield with no mapped terminal"
_SAME_HUB_M = 300  # one station is often mapped both as a point and as an outline
_AIRFIELD_M = 2000  # from its middle, where only that is mapped
_AIRFIELD_EDGE_M = 500
_SAME_STOP_M = 150  # a bus stop has a pole on each side of the road
_SAME_NAMELESS_STOP_M = 50


class Hub(NamedTuple):
    name: str
    kind: str
    lat: float
    lon: float


class Mapped(NamedTuple):
    """A point, a way or a multipolygon."""

    tags: Tags
    nodes: list[int]
    centre: Point
    radius_m: float


def kind_of(tags: Tags) -> str | None:
    if tags.items().isdisjoint(_KINDS):  # far quicker, and nearly always so
        return None
    return next(kind for (key, value), kind in _KINDS.items() if tags.get(key) == value)


def find_hubs(extract: Extract) -> list[Hub]:
    """An airport stands at its terminals, since nobody goes to the middle of the airfield."""
    hubs: list[Hub] = []
    for site in mapped(extract, kind_of):
        kind = str(kind_of(site.tags))
        name = site.tags.get("name", f"Unnamed {kind}")
        spots = terminals_of(extract, site) if kind == "airport" else [site]
        for each in spots:
            label = f"{name}, {each.tags['name']}" if len(spots) > 1 else name
            hub = Hub(label[:150], kind if each.tags else _NO_TERMINAL, *each.centre)
            if contains(extract.box, *each.centre) and not any(_same(hub, h) for h in hubs):
                hubs.append(hub)
    kinds = list(_KINDS.values())
    kinds.insert(kinds.index("airport") + 1, _NO_TERMINAL)
    return sorted(hubs, key=lambda h: (h.name.startswith("Unnamed"), kinds.index(h.kind), h.name))


def airfield_reach_m(airfield: Mapped) -> float:
    return airfield.radius_m or _AIRFIELD_M


def terminals_of(extract: Extract, airfield: Mapped) -> list[Mapped]:
    """The largest first. If none is mapped, the point of its edge that is nearest to a street."""
    found = [
        each
        for each in mapped(extract, lambda tags: tags.get("aeroway") == "terminal")
        if apart_m(each.centre, airfield.centre) <= airfield_reach_m(airfield)
    ]
    found.sort(key=lambda terminal: -terminal.radius_m)
    named = [terminal for terminal in found if "name" in terminal.tags]  # others are mostly piers
    return named or found[:1] or [Mapped({}, [], _edge_by_a_street(extract, airfield), 0)]


def _edge_by_a_street(extract: Extract, airfield: Mapped) -> Point:
    box = box_around([airfield.centre], airfield.radius_m + _AIRFIELD_EDGE_M)
    near = {node: point for node, point in extract.points.items() if contains(box, *point)}
    ways = (way for way in extract.ways.values() if not near.keys().isdisjoint(way.nodes))
    kerbs = [near[n] for way in ways if _is_a_street(way.tags) for n in way.nodes if n in near]
    edge = [extract.points[node] for node in airfield.nodes if extract.inside(node)]
    if not kerbs or len(edge) < 2:
        return airfield.centre
    scale = m_per_degree(airfield.centre[0])
    tree, corners = shapely.STRtree(shapely.points(kerbs * scale)), shapely.points(edge * scale)
    return edge[
        int(tree.query_nearest(corners, return_distance=True, all_matches=False)[1].argmin())
    ]


def _is_a_street(tags: Tags) -> bool:
    return is_road(tags) and tags["highway"] != "service" and has_kerb(tags)


def find_bus_stops(extract: Extract) -> list[Hub]:
    """One for each stop, however many poles it has. Those without a name have an empty one."""
    poles = [
        Hub(tags.get("name", "")[:150], "bus stop", *extract.points[node])
        for node, tags in sorted(extract.node_tags.items())
        if _is_bus_stop(tags) and extract.inside(node)
    ]
    poles.sort(key=lambda pole: not pole.name)
    metres = np.reshape([pole[2:] for pole in poles], (-1, 2)) * m_per_degree(extract.box.south)
    names, kept = np.array([pole.name for pole in poles]), np.zeros(len(poles), dtype=bool)
    for number, pole in enumerate(poles):
        rivals, within_m = kept, _SAME_NAMELESS_STOP_M
        if pole.name:
            rivals, within_m = kept & (names == pole.name), _SAME_STOP_M
        kept[number] = (np.hypot(*(metres[rivals] - metres[number]).T) >= within_m).all()
    return list(compress(poles, kept))


def _is_bus_stop(tags: Tags) -> bool:
    platform = tags.get("public_transport") == "platform" and tags.get("bus") == "yes"
    return platform or tags.get("highway") == "bus_stop"


def _same(one: Hub, other: Hub) -> bool:
    return one.name == other.name and apart_m(one[2:], other[2:]) < _SAME_HUB_M


def mapped(extract: Extract, wanted: Callable[[Tags], object]) -> Iterator[Mapped]:
    objects = [(tags, [node]) for node, tags in extract.node_tags.items() if wanted(tags)]
    objects += [(way.tags, way.nodes) for way in extract.ways.values() if wanted(way.tags)]
    for relation in extract.relations.values():
        if wanted(relation.tags):
            ways = extract.outlines(relation)
            objects.append((relation.tags, [node for way in ways for node in way.nodes]))
    for tags, listed in objects:
        if nodes := [node for node in dict.fromkeys(listed) if node in extract.points]:
            points = np.array([extract.points[node] for node in nodes])
            lat, lon = points.mean(axis=0).round(6).tolist()
            radius_m = np.hypot(*((points - points.mean(axis=0)) * m_per_degree(lat)).T).max()
            yield Mapped(tags, nodes, (lat, lon), float(radius_m))
