"""Read and write OpenStreetMap files. Reading streams, and keeps only what lies in the box."""

from array import array
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import osmium
from osmium.osm import NODE, RELATION, WAY, mutable

from drt_core.errors import InputError
from drt_core.jobs import Reporter
from drt_core.limits import MAX_AREA_NODES, MEGABYTE
from drt_core.model.scenario import Box
from drt_core.roads.extract import (
    FEATURE_KEYS,
    Extract,
    Member,
    Relation,
    Way,
    is_feature,
    is_wanted_relation,
    kept_tags,
)
from drt_core.roads.geo import box_around, check_area_size

_FORMATS = {".pbf": "pbf", ".gz": "osm.gz", ".bz2": "osm.bz2", ".osm": "osm", ".xml": "osm"}
_REPORT_EVERY = 50_000
_TOWN_FILE_BYTES = 50 * MEGABYTE


@contextmanager
def _reading(path: Path) -> Iterator[Any]:
    if path.suffix.lower() not in _FORMATS:
        raise InputError(
            f"{path.name} is not a map file. Use .osm.pbf, .osm, .osm.gz, .osm.bz2 or .graphml."
        )
    try:
        # Absolute, because osmium would fetch a name that looks like a web address.
        yield osmium.io.File(str(path.absolute()), _FORMATS[path.suffix.lower()])
    except InputError:
        raise
    except (RuntimeError, ValueError, IndexError, osmium.InvalidLocationError) as error:
        raise InputError(f"{path.name} is damaged, cut off or no map file ({error}).") from None


def _counted(objects: Any, report: Reporter, doing: str, share: float) -> Iterator[Any]:
    for number, item in enumerate(objects):
        if number % _REPORT_EVERY == 0:
            report(f"{doing} ({number:,} so far)" if number else doing, share)
        yield item


def extent_of(path: Path, report: Reporter) -> Box:
    """The box round a file's contents, without the strays that long ways leave far outside."""
    with _reading(path) as file:
        stated = osmium.FileProcessor(file, NODE).header.box()
        if stated.valid() and stated.size() and path.stat().st_size > _TOWN_FILE_BYTES:
            corners = [(c.lat, c.lon) for c in (stated.bottom_left, stated.top_right)]
            check_area_size(box_around(corners, 0))
        sample: list[tuple[float, float]] = []
        stride = 1
        nodes = _counted(osmium.FileProcessor(file, NODE), report, "Measuring the map", 0.0)
        for number, node in enumerate(nodes):
            if number % stride == 0 and node.location.valid():
                sample.append((node.lat, node.lon))
                if len(sample) == 100_000:
                    sample, stride = sample[::2], stride * 2
    if not sample:
        raise InputError(f"{path.name} holds no map data.")
    points = np.array(sample)
    low, high = np.quantile(points, [0.01, 0.99], axis=0)
    leeway = (high - low) / 4 + 0.01
    near = points[((points >= low - leeway) & (points <= high + leeway)).all(axis=1)]
    return box_around(map(tuple, near.tolist()), 200)


def read_osm(path: Path, box: Box, report: Reporter) -> Extract:
    extract = Extract(box)
    with _reading(path) as file:
        some_outside = _read_nodes(file, extract, report)
        relations = _read_relations(file, report)
        _read_ways(file, extract, relations, report)
        missing = {node for way in extract.ways.values() for node in way.nodes}
        missing -= extract.points.keys()
        if missing and some_outside:  # a lake or a wood needs its whole outline
            for node in _counted(osmium.FileProcessor(file, NODE), report, "Reading outlines", 0.4):
                if node.id in missing and node.location.valid():
                    extract.points[node.id] = (node.lat, node.lon)
    return extract


def _read_nodes(file: Any, extract: Extract, report: Reporter) -> bool:
    box, points, some_outside = extract.box, extract.points, False
    south, west, north, east = box.south, box.west, box.north, box.east
    for node in _counted(osmium.FileProcessor(file, NODE), report, "Reading points", 0.05):
        location = node.location
        lat, lon = location.lat_without_check(), location.lon_without_check()
        if south <= lat <= north and west <= lon <= east:
            points[node.id] = (lat, lon)
            if len(points) > MAX_AREA_NODES:
                raise InputError(
                    f"The area has more than {MAX_AREA_NODES:,} map points. Choose a smaller box."
                )
        else:
            some_outside = True
    tagged = osmium.FileProcessor(file, NODE).with_filter(osmium.filter.KeyFilter(*FEATURE_KEYS))
    for node in _counted(tagged, report, "Reading signals and stations", 0.15):
        if node.id in points:
            extract.node_tags[node.id] = kept_tags(node.tags)
    return some_outside


def _read_relations(file: Any, report: Reporter) -> dict[int, Relation]:
    found = {}
    for relation in _counted(
        osmium.FileProcessor(file, RELATION), report, "Reading turn rules", 0.2
    ):
        if is_wanted_relation(tags := kept_tags(relation.tags)):
            members = [Member(m.type, m.ref, m.role) for m in relation.members if m.type != "r"]
            found[relation.id] = Relation(members, tags)
    return found


def _read_ways(
    file: Any, extract: Extract, relations: dict[int, Relation], report: Reporter
) -> None:
    members = {m.ref for relation in relations.values() for m in relation.members if m.kind == "w"}
    outside: dict[int, array[int]] = {}
    inside = extract.points.keys()
    for way in _counted(osmium.FileProcessor(file, WAY), report, "Reading streets", 0.25):
        nodes = [node.ref for node in way.nodes]
        if not inside.isdisjoint(nodes):
            if is_feature(tags := kept_tags(way.tags)) or way.id in members:
                extract.ways[way.id] = Way(nodes, tags)
        elif way.id in members:
            outside[way.id] = array("q", nodes)
    extract.relations = {
        number: relation
        for number, relation in relations.items()
        if any(m.kind == "w" and m.ref in extract.ways for m in relation.members)
    }
    for relation in extract.relations.values():
        for member in relation.members:
            if member.kind == "w" and member.ref in outside:
                extract.ways[member.ref] = Way(list(outside[member.ref]), {})


def write_osm(extract: Extract, path: Path) -> None:
    """A PBF file with the box in its header. Equal extracts give equal bytes."""
    box, header = extract.box, osmium.io.Header()
    header.add_box(osmium.osm.Box(box.west, box.south, box.east, box.north))
    header.set("generator", "drt-planner")
    used = {node for way in extract.ways.values() for node in way.nodes} | extract.node_tags.keys()
    file = osmium.io.File(str(path), "pbf,add_metadata=false")
    with osmium.SimpleWriter(file, header=header) as writer:
        for node in sorted(used & extract.points.keys()):
            location, tags = extract.points[node][::-1], extract.node_tags.get(node)
            writer.add_node(mutable.Node(id=node, location=location, tags=tags))
        for number, way in sorted(extract.ways.items()):
            writer.add_way(mutable.Way(id=number, nodes=way.nodes, tags=way.tags))
        for number, (members, tags) in sorted(extract.relations.items()):
            parts = [(kind, ref, role) for kind, ref, role in members]
            writer.add_relation(mutable.Relation(id=number, members=parts, tags=tags))


def stated_box(path: Path) -> Box:
    """The box that `write_osm` put into the header."""
    with _reading(path) as file:
        stated = osmium.FileProcessor(file, NODE).header.box()
        return box_around([(c.lat, c.lon) for c in (stated.bottom_left, stated.top_right)], 0)
