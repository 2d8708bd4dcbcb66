"""An extract as osmnx graphs, one for cars and one for walkers.

`osmnx.graph_from_xml` reads no PBF, filters nothing and fails on clipped files, so the graphs are
built here, in osmnx's own form: simplified, with `x`, `y`, `length` and `geometry`.
"""

from collections import Counter
from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import Literal

import networkx as nx
import numpy as np
import osmnx as ox
import shapely

from drt_core.roads import rules
from drt_core.roads.extract import Extract, Tags

Mode = Literal["drive", "walk"]


def street_graph(extract: Extract, mode: Mode) -> nx.MultiDiGraph:
    graph = nx.MultiDiGraph(crs=ox.settings.default_crs, simplified=True)
    segments = list(_segments(extract, mode))
    if not segments:
        return graph
    # All lengths and shapes at once, which is far quicker than one edge at a time.
    owners = np.repeat(np.arange(len(segments)), [len(nodes) for _, nodes, _ in segments])
    points = np.array([extract.points[node] for _, nodes, _ in segments for node in nodes])
    steps_m = ox.distance.great_circle(*points[:-1].T, *points[1:].T) * (np.diff(owners) == 0)
    lengths_m = np.bincount(owners[1:], steps_m).tolist()
    forwards = shapely.linestrings(points[:, ::-1], indices=owners)
    shapes = {1: forwards, -1: shapely.reverse(forwards)}
    for street, (way_id, nodes, (along, against)) in enumerate(segments):
        tags = extract.ways[way_id].tags
        for node in (nodes[0], nodes[-1]):
            _add_node(graph, extract, node, tags, mode)
        shared = {
            "osmid": way_id,
            "name": tags.get("name") or tags.get("ref") or "",
            "highway": tags["highway"],
            "oneway": along != against,
            "length": lengths_m[street],
            "kerb": rules.has_kerb(tags),
            "residential": rules.is_residential(tags),
            "street": street,  # the same for both directions
        }
        for allowed, step in ((along, 1), (against, -1)):
            if allowed:
                speed_kmh = rules.speed_kmh(tags, step == 1) if mode == "drive" else 3.6
                graph.add_edge(
                    nodes[::step][0],
                    nodes[::step][-1],
                    geometry=shapes[step][street],
                    travel_time=shared["length"] * 3.6 / speed_kmh,
                    **shared,
                )
    return graph


def _add_node(graph: nx.MultiDiGraph, extract: Extract, node: int, way: Tags, mode: Mode) -> None:
    (lat, lon), tags = extract.points[node], extract.node_tags.get(node, {})
    blocked = rules.stops_cars(tags, way) if mode == "drive" else rules.stops_walkers(tags)
    blocked |= node in graph and graph.nodes[node]["blocked"]
    graph.add_node(node, y=lat, x=lon, blocked=blocked, delay_s=rules.node_delay_s(tags))


def _segments(extract: Extract, mode: Mode) -> Iterator[tuple[int, list[int], tuple[bool, bool]]]:
    """Usable ways, cut at the box, at missing nodes, and wherever something can happen."""
    runs = []
    for way_id, way in sorted(extract.ways.items()):
        walkable = rules.is_walkable(way.tags)
        directions = rules.car_directions(way.tags) if mode == "drive" else (walkable, walkable)
        if any(directions):
            runs += [(way_id, run, directions) for run in _runs_inside(extract, way.nodes)]
    visits = Counter(node for _, run, _ in runs for node in run)
    for way_id, run, directions in runs:
        cuts = [
            place
            for place, node in enumerate(run[1:-1], 1)
            if visits[node] > 1 or _matters(extract.node_tags.get(node))
        ]
        for start, end in pairwise([0, *cuts, len(run) - 1]):
            yield way_id, run[start : end + 1], directions


def _matters(tags: Tags | None) -> bool:
    return tags is not None and ("barrier" in tags or rules.node_delay_s(tags) > 0)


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
