"""An area's stations, halts, bus stations and airports."""

from collections.abc import Iterator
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


def _same(one: Hub, other: Hub) -> bool:
    apart_m = np.hypot(*np.subtract(one[2:], other[2:]) * m_per_degree(one.lat))
    return one.name == other.name and bool(apart_m < _SAME_HUB_M)


def _objects(extract: Extract) -> Iterator[tuple[Tags, list[int]]]:
    yield from ((tags, [node]) for node, tags in extract.node_tags.items())
    yield from ((way.tags, way.nodes) for way in extract.ways.values())
    for relation in extract.relations.values():
        ways = [extract.ways.get(m.ref) for m in relation.members if m.kind == "w"]
        yield relation.tags, [node for way in ways if way for node in way.nodes]
