"""Read OpenStreetMap files. Reading streams, and keeps only what lies in the box."""

import zlib
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import Any
from xml.parsers.expat import ExpatError

import numpy as np
import osmium
from osmium.osm import NODE, RELATION, WAY

from drt_core.errors import InputError
from drt_core.jobs import Reporter
from drt_core.limits import MAX_AREA_NODES, MEGABYTE
from drt_core.model.map_area import Box
from drt_core.roads.geo import box_around, check_area_size
from drt_core.roads.osm.deleted_objects import Deleted, marked_as_deleted
from drt_core.roads.osm.extract import (
    NODE_KEYS,
    Extract,
    Member,
    Relation,
    Way,
    is_feature,
    is_wanted_relation,
    kept_tags,
)
from drt_core.roads.osm.file_pieces import is_pbf, pieces

_ENDINGS = (".pbf", ".gz", ".bz2", ".osm", ".xml")
_DAMAGE = (
    *(RuntimeError, ValueError, IndexError, osmium.InvalidLocationError),  # from libosmium
    *(OSError, EOFError, zlib.error, ExpatError),
)
_PIECES_AHEAD = 3
_REPORT_EVERY = 50_000
_TOWN_FILE_BYTES = 50 * MEGABYTE


@contextmanager
def _reading(path: Path) -> Iterator[None]:
    if path.suffix.lower() not in _ENDINGS:
        raise InputError(
            f"{path.name} is not a map file. Use .osm.pbf, .osm, .osm.gz, .osm.bz2 or .graphml."
        )
    try:
        yield
    except InputError:
        raise
    except _DAMAGE as error:
        raise InputError(f"{path.name} is damaged, cut off or no map file ({error}).") from None


def _buffers(path: Path) -> Iterator[Any]:
    return (osmium.io.FileBuffer(piece, "pbf" if is_pbf(path) else "osm") for piece in pieces(path))


def _objects(path: Path, kind: Any, keys: tuple[str, ...] = ()) -> Iterator[Any]:
    """Yield a file's objects of one kind; given `keys`, only those with one of these tags."""
    filters, pool = [osmium.filter.KeyFilter(*keys)] if keys else [], osmium.io.ThreadPool()
    # A reader parses on its own threads from when it is made, so the next ones are made early.
    readers = (osmium.io.Reader(buffer, kind, pool) for buffer in _buffers(path))
    ahead = deque(islice(readers, _PIECES_AHEAD))
    while ahead:
        with ahead.popleft() as reader:
            yield from osmium.OsmFileIterator(reader, *filters)
        ahead.extend(islice(readers, 1))


def _counted(objects: Any, report: Reporter, doing: str, share: float) -> Iterator[Any]:
    for number, item in enumerate(objects):
        if number % _REPORT_EVERY == 0:
            report(f"{doing} ({number:,} so far)" if number else doing, share)
        yield item


def extent_of(path: Path, report: Reporter) -> Box:
    """The box round a file's contents, without the strays that long ways leave far outside."""
    with _reading(path):
        stated = _header_box(path)
        if stated.valid() and stated.size() and path.stat().st_size > _TOWN_FILE_BYTES:
            check_area_size(_box_of(stated))
        sample: list[tuple[float, float]] = []
        stride = 1
        nodes = _counted(_objects(path, NODE), report, "Measuring the map", 0.0)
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
    """Read the part of a map file that lies in the box.

    It reads nodes, ways and relations in separate passes. Each keeps only what touches the objects
    found before it.
    """
    extract = Extract(box)
    with _reading(path):
        deleted = marked_as_deleted(path)
        some_outside = _read_nodes(path, extract, deleted["node"], report)
        plain = _read_ways(path, extract, deleted["way"], report)
        _read_relations(path, extract, plain, deleted["relation"], report)
        if some_outside:
            _read_outlines(path, extract, deleted, report)
    return extract


def _read_nodes(path: Path, extract: Extract, deleted: set[int], report: Reporter) -> bool:
    box, points, some_outside = extract.box, extract.points, False
    south, west, north, east = box.south, box.west, box.north, box.east
    for node in _counted(_objects(path, NODE), report, "Reading points", 0.05):
        location = node.location
        lat, lon = location.lat_without_check(), location.lon_without_check()
        if not node.visible:
            points.pop(node.id, None)  # a file with history has its earlier versions before it
        elif south <= lat <= north and west <= lon <= east:
            points[node.id] = (lat, lon)
            if len(points) > MAX_AREA_NODES:
                raise InputError(
                    f"The area has more than {MAX_AREA_NODES:,} map points. Choose a smaller box."
                )
        else:
            some_outside = True
    for node_id in deleted:
        points.pop(node_id, None)
    tagged = _objects(path, NODE, NODE_KEYS)
    for node in _counted(tagged, report, "Reading signals and stations", 0.15):
        if node.id in points:
            extract.node_tags[node.id] = kept_tags(node.tags)
    return some_outside


def _read_ways(path: Path, extract: Extract, deleted: set[int], report: Reporter) -> dict[int, Way]:
    """Add the features among the ways that touch the box to the extract.

    Return the other ways that touch it, which matter only if a relation names them.
    """
    plain: dict[int, Way] = {}
    inside = extract.points.keys()
    for way in _counted(_objects(path, WAY), report, "Reading streets", 0.2):
        number, nodes = way.id, [node.ref for node in way.nodes]
        if not way.visible or number in deleted:
            extract.ways.pop(number, None)
        elif not inside.isdisjoint(nodes):
            tags = kept_tags(way.tags)
            (extract.ways if is_feature(tags) else plain)[number] = Way(nodes, tags)
    return plain


def _read_relations(
    path: Path, extract: Extract, plain: dict[int, Way], deleted: set[int], report: Reporter
) -> None:
    relations = _objects(path, RELATION)
    for relation in _counted(relations, report, "Reading turn rules", 0.35):
        if not relation.visible or relation.id in deleted:
            extract.relations.pop(relation.id, None)
        elif is_wanted_relation(tags := kept_tags(relation.tags)):
            members = [Member(m.type, m.ref, m.role) for m in relation.members if m.type != "r"]
            ways = [member.ref for member in members if member.kind == "w"]
            extract.ways |= {way: plain[way] for way in ways if way in plain}
            if any(way in extract.ways for way in ways):
                extract.relations[relation.id] = Relation(members, tags)


def _read_outlines(path: Path, extract: Extract, deleted: Deleted, report: Reporter) -> None:
    """Add the ways and nodes outside the box that complete the extract's objects.

    A lake or a wood that reaches into the box needs its whole outline.
    """

    def all_of(kind: Any) -> Iterator[Any]:
        return _counted(_objects(path, kind), report, "Reading outlines", 0.4)

    members = (member for relation in extract.relations.values() for member in relation.members)
    missing = {m.ref for m in members if m.kind == "w"} - extract.ways.keys() - deleted["way"]
    for way in all_of(WAY) if missing else ():
        if way.id in missing and way.visible:
            extract.ways[way.id] = Way([node.ref for node in way.nodes], {})
    missing = {node for way in extract.ways.values() for node in way.nodes}
    missing -= extract.points.keys() | deleted["node"]
    for node in all_of(NODE) if missing else ():
        if node.id in missing and node.visible and node.location.valid():
            extract.points[node.id] = (node.lat, node.lon)


def stated_box(path: Path) -> Box:
    """The box that `dump_pbf` put into the header."""
    with _reading(path):
        return _box_of(_header_box(path))


def _header_box(path: Path) -> Any:
    return osmium.FileProcessor(next(_buffers(path)), NODE).header.box()


def _box_of(stated: Any) -> Box:
    return box_around([(c.lat, c.lon) for c in (stated.bottom_left, stated.top_right)], 0)
