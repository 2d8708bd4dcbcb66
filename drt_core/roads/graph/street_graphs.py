"""An extract as osmnx graphs, one for cars and one for walkers.

`osmnx.graph_from_xml` reads no PBF, filters nothing and fails on clipped files, so the graphs are
built here, in osmnx's own form: simplified, with `x`, `y`, `length` and `geometry`.
"""

from collections import Counter
from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import Any, Literal, NamedTuple

import networkx as nx
import numpy as np
import osmnx as ox
import shapely

from drt_core.roads.osm import car_rules, foot_rules, speeds
from drt_core.roads.osm.extract import Extract, Tags

Mode = Literal["drive", "walk"]
_WALKING_KMH = 3.6  # so that seconds are metres


class _Passage(NamedTuple):
    """One direction in which a way can be used."""

    step: int  # 1 along it, -1 against it
    speed_kmh: float
    data: dict[str, Any]


def street_graph(extract: Extract, mode: Mode) -> nx.MultiDiGraph:
    """Build the graph of the ways that cars, or walkers, may use."""
    graph = nx.MultiDiGraph(crs=ox.settings.default_crs, simplified=True)
    passages = {
        way_id: found
        for way_id, way in sorted(extract.ways.items())
        if (found := _passages(way.tags, mode))
    }
    segments = list(_segments(extract, list(passages)))
    if not segments:
        return graph
    # All lengths and shapes at once, which is far quicker than one edge at a time.
    owners = np.repeat(np.arange(len(segments)), [len(nodes) for _, nodes in segments])
    points = np.array([extract.points[node] for _, nodes in segments for node in nodes])
    steps_m = ox.distance.great_circle(*points[:-1].T, *points[1:].T) * (np.diff(owners) == 0)
    lengths_m = np.bincount(owners[1:], steps_m).tolist()
    forwards = shapely.linestrings(points[:, ::-1], indices=owners)
    shapes = {1: forwards, -1: shapely.reverse(forwards)}
    for street, (way_id, nodes) in enumerate(segments):
        for node in (nodes[0], nodes[-1]):
            _add_node(graph, extract, node, extract.ways[way_id].tags, mode)
        for step, speed_kmh, data in passages[way_id]:
            graph.add_edge(
                *(nodes[0], nodes[-1])[::step],
                osmid=way_id,
                street=street,  # the same for both directions
                length=lengths_m[street],
                geometry=shapes[step][street],
                travel_time=lengths_m[street] * 3.6 / speed_kmh,
                **data,
            )
    return graph


def _passages(tags: Tags, mode: Mode) -> list[_Passage]:
    """Return the directions in which a mode may use a way, with their speeds and edge data.

    In the data, `restricted` marks what is not for passing through, and `open_sided` where one can
    step on from beside.
    """
    if "highway" not in tags:
        is_platform = tags.get("railway") == "platform"
        return _passages(tags | {"highway": "platform"}, mode) if is_platform else []
    name, fits_a_bus = tags.get("name") or tags.get("ref") or "", car_rules.fits_a_bus(tags)
    data = {"name": name, "highway": tags["highway"], "fits_a_bus": fits_a_bus}
    if mode == "walk":
        if (use := foot_rules.use_on_foot(tags)) == "closed":
            return []
        level = foot_rules.is_at_ground_level(tags)
        both = data | {"open_sided": level, "restricted": use == "own", "unsafe": False}
        return [_Passage(step, _WALKING_KMH, both) for step in (1, -1)]
    along, against = car_rules.car_directions(tags)
    if not (along or against):
        return []
    both = data | {"open_sided": foot_rules.has_kerb(tags), "unsafe": foot_rules.is_unsafe(tags)}
    return [
        _Passage(
            step,
            speeds.speed_kmh(tags, step == 1),
            both | {"restricted": car_rules.is_local(tags, step == 1)},
        )
        for allowed, step in ((along, 1), (against, -1))
        if allowed
    ]


def _add_node(graph: nx.MultiDiGraph, extract: Extract, node: int, way: Tags, mode: Mode) -> None:
    tags = extract.node_tags.get(node)
    if node not in graph:
        lat, lon = extract.points[node]
        graph.add_node(node, y=lat, x=lon, blocked=False, restricted=False, delay_s=0.0)
    if tags and mode == "drive":
        graph.nodes[node]["blocked"] |= car_rules.stops_cars(tags, way)
        graph.nodes[node]["delay_s"] = speeds.node_delay_s(tags)
    elif tags:
        use = foot_rules.use_of_barrier(tags)
        graph.nodes[node].update(blocked=use == "closed", restricted=use == "own")


def _segments(extract: Extract, way_ids: list[int]) -> Iterator[tuple[int, list[int]]]:
    """Yield the ways' pieces, cut at the box, missing nodes, junctions, barriers and delays."""
    runs = [(way, run) for way in way_ids for run in _runs_inside(extract, extract.ways[way].nodes)]
    visits = Counter(node for _, run in runs for node in run)
    for way_id, run in runs:
        cuts = [
            place
            for place, node in enumerate(run[1:-1], 1)
            if visits[node] > 1 or _matters(extract.node_tags.get(node))
        ]
        for start, end in pairwise([0, *cuts, len(run) - 1]):
            yield way_id, run[start : end + 1]


def _matters(tags: Tags | None) -> bool:
    if tags is None:
        return False
    return "barrier" in tags or speeds.node_delay_s(tags) > 0 or car_rules.stops_cars(tags, {})


def _runs_inside(extract: Extract, nodes: list[int]) -> Iterator[list[int]]:
    """Stretches of the way whose every step has both its nodes, and one of them in the box."""
    steps = pairwise(node for node, _ in groupby(nodes))
    points, inside = extract.points, extract.inside
    for usable, stretch in groupby(
        steps, lambda s: s[0] in points and s[1] in points and (inside(s[0]) or inside(s[1]))
    ):
        if usable:
            first, *rest = stretch
            yield [*first, *(end for _, end in rest)]
