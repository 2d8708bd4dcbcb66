"""Turn a graph that osmnx saved back into ways, so that it passes the same rules as any file."""

from collections.abc import Iterator
from itertools import count
from pathlib import Path
from typing import Any

import networkx as nx
import osmnx as ox

from drt_core.errors import InputError
from drt_core.model.distance import Point, apart_m
from drt_core.model.map_area import Box
from drt_core.roads.geo import box_around
from drt_core.roads.graph.merged_edges import Edge, as_stretches, variants_of
from drt_core.roads.osm.car_rules import car_directions, is_road, is_roundabout
from drt_core.roads.osm.extract import Extract, Way, as_stored, is_wanted_node, kept_tags

_ADVICE = (
    "Search for the town instead, or ask for a graph for driving. In osmnx that is "
    'ox.save_graphml(ox.graph_from_place(place, network_type="all"), path).'
)
_ONE_WAY = {"true", "yes", "1", "-1", "reverse"}  # osmnx has already turned the last two round
_MANY_STREETS = 100  # few towns of this size are without a one-way street


def read_graphml(path: Path, box: Box | None) -> Extract:
    try:
        graph = ox.load_graphml(path, edge_dtypes={"oneway": str})
        directed = graph.is_directed()  # after projecting, any graph says that it is
        if ox.projection.is_projected(graph.graph["crs"]):
            graph = ox.project_graph(graph, to_latlong=True)
        points = {node: as_stored(data["y"], data["x"]) for node, data in graph.nodes(data=True)}
        edges = list(_edges(graph, points, directed))
        bends = (point for edge in edges for point in edge.line)
        extract = Extract(box or box_around([*points.values(), *bends], 200), points)
    except InputError as error:
        raise InputError(f"{path.name} {error} {_ADVICE}") from None
    except Exception as error:  # XML, networkx, pyproj and shapely each raise their own kinds
        raise InputError(f"{path.name} is not a GraphML file saved by osmnx ({error}).") from None
    if fault := _why_not_for_cars(edges):
        raise InputError(f"{path.name} {fault} {_ADVICE}")
    for node, data in graph.nodes(data=True):
        if is_wanted_node(tags := kept_tags((key, str(value)) for key, value in data.items())):
            extract.node_tags[node] = tags
    _add_ways(extract, edges)
    return extract


def _add_ways(extract: Extract, edges: list[Edge]) -> None:
    new_ids = count(max(extract.points) + 1)
    for edge, stretches in zip(edges, as_stretches(edges), strict=True):
        last = edge.start
        for number, (line, tags) in enumerate(stretches, 1):
            nodes = [last, *(next(new_ids) for _ in line[1:])]
            last = nodes[-1] = edge.end if number == len(stretches) else nodes[-1]
            extract.points.update(zip(nodes[1:], line[1:], strict=True))
            if any(map(extract.inside, nodes)):
                extract.ways[len(extract.ways) + 1] = Way(nodes, tags)


def _edges(graph: nx.MultiGraph, points: dict[int, Point], directed: bool) -> Iterator[Edge]:
    """Yield each street once, and a one-way street in the direction of its traffic."""
    seen = set()
    for start, end, data in graph.edges(data=True):
        one_way = not _ONE_WAY.isdisjoint(value.lower() for value in _values(data.get("oneway")))
        drawn = data["geometry"].coords if "geometry" in data else ()
        line = [as_stored(lat, lon) for lon, lat, *_ in drawn]
        if {data.get("from"), data.get("to")} == {str(start), str(end)}:  # from `to_undirected`
            start, end = int(data["from"]), int(data["to"])
        elif one_way and not directed:
            raise InputError("is undirected, and does not say which way its one-way streets go.")
        if line and start != end and _is_backwards(line, points[start]):
            line.reverse()
        line = [points[start], *line[1:-1], points[end]]
        if not one_way and data.get("reversed") is True:  # for the tags that name a direction
            start, end, line = end, start, line[::-1]
        way_ids = frozenset(_values(data.get("osmid")))
        key = (way_ids, tuple(line if one_way else min(line, line[::-1])))
        if key not in seen:
            seen.add(key)
            lists = {name: _values(value) for name, value in data.items() if name != "geometry"}
            if "oneway" in data:  # or else a roundabout implies it
                lists["oneway"] = ["yes" if one_way else "no"]
            yield Edge(start, end, line, way_ids, variants_of(lists, merged=len(way_ids) > 1))


def _is_backwards(line: list[Point], start: Point) -> bool:
    return line[0] != start and apart_m(line[-1], start) < apart_m(line[0], start)


def _values(value: Any) -> list[str]:
    """Return an edge attribute's distinct values as sorted text.

    An edge that joins several ways lists their values, in no order.
    """
    listed = value if isinstance(value, list) else [value]
    return sorted({str(each) for each in listed} - {"None", "nan", ""})


def _why_not_for_cars(edges: list[Edge]) -> str | None:
    every = [tags for edge in edges for tags in edge.variants]
    roads = [tags for tags in every if any(car_directions(tags))]
    if not roads:
        return "holds no street that cars can use."
    if any(tags.get("oneway") == "yes" for tags in every):
        return None
    has_paths = any("highway" in tags and not is_road(tags) for tags in every)
    two_way_roundabout = any(is_roundabout(tags) and "oneway" in tags for tags in roads)
    if two_way_roundabout or (has_paths and len(roads) >= _MANY_STREETS):
        return "seems to be a graph for walking: all its streets go both ways, so cars would too."
    return None
