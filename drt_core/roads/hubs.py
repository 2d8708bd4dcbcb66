"""An area's stations, halts, bus stations and airports, and its bus stops."""

from collections.abc import Iterator
from itertools import compress
from typing import NamedTuple

import numpy as np

from drt_core.roads.extract import Extract, Tags
from drt_core.roads.geo import contains, m_per_degree

_KINDS = {
    ("railway", "station"): "station",
    ("railway", "halt"): "halt",
    ("amenity", "bus_station"): "bus station",
    ("aeroway", "aerodrome"): "airport",
    ("amenity", "ferry_terminal"): "ferry terminal",
    ("public_transport", "station"): "station",
}
_SAME_HUB_M = 300  # one station is often mapped both as a point and as an outline
_SAME_STOP_M = 150  # a bus stop has a pole on each side of the road
_SAME_NAMELESS_STOP_M = 50


class Hub(NamedTuple):
    name: str
    kind: str
    lat: float
    lon: float


def find_hubs(extract: Extract) -> list[Hub]:
    hubs: list[Hub] = []
    for tags, nodes in _objects(extract):
        kind = next((kind for (key, value), kind in _KINDS.items() if tags.get(key) == value), None)
        if kind and (points := [extract.points[n] for n in set(nodes) if n in extract.points]):
            lat, lon = np.mean(points, axis=0).round(6).tolist()
            hub = Hub(tags.get("name", f"Unnamed {kind}")[:150], kind, lat, lon)
            if contains(extract.box, lat, lon) and not any(_same(hub, other) for other in hubs):
                hubs.append(hub)
    kinds = list(_KINDS.values())
    return sorted(hubs, key=lambda h: (h.name.startswith("Unnamed"), kinds.index(h.kind), h.name))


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
    apart_m = np.hypot(*np.subtract(one[2:], other[2:]) * m_per_degree(one.lat))
    return one.name == other.name and bool(apart_m < _SAME_HUB_M)


def _objects(extract: Extract) -> Iterator[tuple[Tags, list[int]]]:
    yield from ((tags, [node]) for node, tags in extract.node_tags.items())
    yield from ((way.tags, way.nodes) for way in extract.ways.values())
    for relation in extract.relations.values():
        ways = [extract.ways.get(m.ref) for m in relation.members if m.kind == "w"]
        yield relation.tags, [node for way in ways if way for node in way.nodes]
