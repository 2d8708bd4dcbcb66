"""Turn a graph that osmnx saved back into ways, so that it passes the same rules as any file."""

from itertools import count
from pathlib import Path
from typing import Any

import osmnx as ox

from drt_core.errors import InputError
from drt_core.model.scenario import Box
from drt_core.roads.extract import Extract, Tags, Way, as_stored, is_feature, kept_tags
from drt_core.roads.geo import box_around


def read_graphml(path: Path, box: Box | None) -> Extract:
    try:
        graph = ox.load_graphml(path)
        if ox.projection.is_projected(graph.graph["crs"]):
            graph = ox.project_graph(graph, to_latlong=True)
        points = {node: as_stored(data["y"], data["x"]) for node, data in graph.nodes(data=True)}
        extract = Extract(box or box_around(points.values(), 200), points)
    except Exception as error:  # XML, networkx, pyproj and shapely each raise their own kinds
        raise InputError(f"{path.name} is not a GraphML file saved by osmnx ({error}).") from None
    for node, data in graph.nodes(data=True):
        if is_feature(tags := _tags(data)):
            extract.node_tags[node] = tags
    new_ids, seen = count(max(points) + 1), set()
    for start, end, data in graph.edges(data=True):
        tags = _tags(data)
        tags["oneway"] = "yes" if tags.get("oneway") == "True" else "no"
        street = (min(start, end), max(start, end), round(data.get("length", 0), 1))
        if tags["oneway"] == "no" and street in seen:  # the graph holds it once for each direction
            continue
        seen.add(street)
        bends = list(data["geometry"].coords)[1:-1] if "geometry" in data else []
        between = {next(new_ids): as_stored(lat, lon) for lon, lat in bends}
        points.update(between)
        nodes = [start, *between, end]
        if any(map(extract.inside, nodes)):
            backwards = tags["oneway"] == "no" and data.get("reversed") is True
            extract.ways[len(extract.ways) + 1] = Way(nodes[::-1] if backwards else nodes, tags)
    return extract


def _tags(data: dict[str, Any]) -> Tags:
    """An edge that joins several ways lists their values; one has to stand for all."""
    return kept_tags(
        (key, min(map(str, value), default="") if isinstance(value, list) else str(value))
        for key, value in data.items()
    )
