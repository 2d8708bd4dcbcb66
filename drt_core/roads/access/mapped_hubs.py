"""An area's stations, halts, bus stations and airports, and its bus stops."""

from collections.abc import Callable, Iterator
from functools import cache
from itertools import compress
from typing import NamedTuple

import numpy as np
import shapely

from drt_core.model.distance import Point, apart_m, m_per_degree
from drt_core.model.map_area import Box
from drt_core.model.matrices import Floats
from drt_core.roads.geo import box_around, contains
from drt_core.roads.osm.car_rules import is_road
from drt_core.roads.osm.extract import Extract, Tags
from drt_core.roads.osm.foot_rules import has_kerb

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
    """A named place on the map that could be a hub, or a bus stop."""

    name: str
    kind: str
    lat: float
    lon: float


class Mapped(NamedTuple):
    """A mapped point, way or multipolygon, with its centre and its radius."""

    tags: Tags
    nodes: list[int]
    centre: Point
    radius_m: float


class Facility(NamedTuple):
    """A station, airport or the like that could be a hub."""

    site: Mapped
    kind: str
    # An airport's, the largest first. If none is mapped, its edge by a street stands in, untagged.
    terminals: list[Mapped]


def _kind_of(tags: Tags) -> str | None:
    if tags.items().isdisjoint(_KINDS):  # far quicker, and nearly always so
        return None
    return next(kind for (key, value), kind in _KINDS.items() if tags.get(key) == value)


def find_facilities(extract: Extract) -> list[Facility]:
    terminals = list(mapped(extract, lambda tags: tags.get("aeroway") == "terminal"))
    kerbs = cache(lambda: _street_points(extract))  # slow, and few areas need it
    facilities = []
    for site in mapped(extract, _kind_of):
        kind, own = str(_kind_of(site.tags)), []
        if kind == "airport":
            own = _own_terminals(site, terminals)
            own = own or [Mapped({}, [], _edge_by_a_street(extract, site, kerbs()), 0)]
        facilities.append(Facility(site, kind, own))
    return facilities


def hubs_of(facilities: list[Facility], box: Box) -> list[Hub]:
    """Return the hubs to offer for the facilities in the box, without duplicates.

    An airport stands at its terminals, since nobody goes to the middle of the airfield.
    """
    hubs: list[Hub] = []
    for site, kind, terminals in facilities:
        name = site.tags.get("name", f"Unnamed {kind}")
        for each in terminals or [site]:
            label = f"{name}, {each.tags['name']}" if len(terminals) > 1 else name
            hub = Hub(label[:150], kind if each.tags else _NO_TERMINAL, *each.centre)
            if contains(box, *each.centre) and not any(_same(hub, h) for h in hubs):
                hubs.append(hub)
    kinds = list(_KINDS.values())
    kinds.insert(kinds.index("airport") + 1, _NO_TERMINAL)
    return sorted(hubs, key=lambda h: (h.name.startswith("Unnamed"), kinds.index(h.kind), h.name))


def airfield_reach_m(airfield: Mapped) -> float:
    """Return how far from its centre an airfield extends, or a default if it is a point."""
    return airfield.radius_m or _AIRFIELD_M


def _own_terminals(airfield: Mapped, terminals: list[Mapped]) -> list[Mapped]:
    reach_m = airfield_reach_m(airfield)
    own = [each for each in terminals if apart_m(each.centre, airfield.centre) <= reach_m]
    own.sort(key=lambda terminal: -terminal.radius_m)
    named = [terminal for terminal in own if "name" in terminal.tags]  # others are mostly piers
    return named or own[:1]


def _edge_by_a_street(extract: Extract, airfield: Mapped, kerbs: Floats) -> Point:
    box = box_around([airfield.centre], airfield.radius_m + _AIRFIELD_EDGE_M)
    near = kerbs[((kerbs >= (box.south, box.west)) & (kerbs <= (box.north, box.east))).all(axis=1)]
    edge = [extract.points[node] for node in airfield.nodes if extract.inside(node)]
    if not len(near) or len(edge) < 2:
        return airfield.centre
    scale = m_per_degree(airfield.centre[0])
    tree, corners = shapely.STRtree(shapely.points(near * scale)), shapely.points(edge * scale)
    gaps_m = tree.query_nearest(corners, return_distance=True, all_matches=False)[1]
    return edge[int(gaps_m.argmin())]


def _street_points(extract: Extract) -> Floats:
    nodes = (node for way in extract.ways.values() if _is_a_street(way.tags) for node in way.nodes)
    return np.reshape([extract.points[node] for node in nodes if node in extract.points], (-1, 2))


def _is_a_street(tags: Tags) -> bool:
    return is_road(tags) and tags["highway"] != "service" and has_kerb(tags)


def find_bus_stops(extract: Extract) -> list[Hub]:
    """Return the area's bus stops, one for each however many poles it has.

    A stop without a name has an empty one.
    """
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
    """Yield the extract's points, ways and relations whose tags are `wanted`."""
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
