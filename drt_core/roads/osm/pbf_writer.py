"""Write an extract as the bytes of a PBF file.

libosmium writes only to a path, and cannot do so in folders of every name.

The numbers are those of the format's protocol buffers: wiki.openstreetmap.org/wiki/PBF_Format.
"""

import zlib
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import count, pairwise

from drt_core.roads.osm.extract import Extract, Tags

_OBJECTS_PER_BLOCK = 8000
_STEPS_PER_DEGREE = 10**7
_NANODEGREES_PER_STEP = 100
_MEMBER_TYPES = {"n": 0, "w": 1}

_Strings = defaultdict[str, int]  # a block's texts, numbered as they come


def dump_pbf(extract: Extract) -> bytes:
    """Return an extract as PBF, with its box in the header. Equal extracts give equal bytes."""
    used = {node for way in extract.ways.values() for node in way.nodes} | extract.node_tags.keys()
    return b"".join(
        [
            _block(b"OSMHeader", _header(extract)),
            *_data_blocks(extract, sorted(used & extract.points.keys()), _nodes),
            *_data_blocks(extract, sorted(extract.ways), _ways),
            *_data_blocks(extract, sorted(extract.relations), _relations),
        ]
    )


def _header(extract: Extract) -> bytes:
    box = extract.box
    sides = (
        _number(field, _zigzag(_steps(degrees) * _NANODEGREES_PER_STEP))
        for field, degrees in enumerate((box.west, box.east, box.north, box.south), 1)
    )
    features = _bytes(4, b"OsmSchema-V0.6") + _bytes(4, b"DenseNodes")
    return _bytes(1, b"".join(sides)) + features + _bytes(16, b"drt-planner")


def _data_blocks(
    extract: Extract, ids: list[int], group: Callable[[Extract, list[int], _Strings], bytes]
) -> Iterator[bytes]:
    for first in range(0, len(ids), _OBJECTS_PER_BLOCK):
        strings: _Strings = defaultdict(count(1).__next__)  # 0 ends a node's tags
        objects = group(extract, ids[first : first + _OBJECTS_PER_BLOCK], strings)
        table = b"".join(_bytes(1, text.encode(errors="replace")) for text in ("", *strings))
        yield _block(b"OSMData", _bytes(1, table) + _bytes(2, objects))


def _nodes(extract: Extract, ids: list[int], strings: _Strings) -> bytes:
    lats, lons = ([_steps(extract.points[node][axis]) for node in ids] for axis in (0, 1))
    tags: list[int] = []
    for node in ids:
        if node in extract.node_tags:
            tags += (strings[text] for tag in extract.node_tags[node].items() for text in tag)
        tags.append(0)
    return _bytes(2, _deltas(1, ids) + _deltas(8, lats) + _deltas(9, lons) + _packed(10, tags))


def _ways(extract: Extract, ids: list[int], strings: _Strings) -> bytes:
    return b"".join(
        _bytes(3, _tagged(way_id, tags, strings) + _deltas(8, nodes))
        for way_id in ids
        for nodes, tags in [extract.ways[way_id]]
    )


def _relations(extract: Extract, ids: list[int], strings: _Strings) -> bytes:
    return b"".join(
        _bytes(
            4,
            _tagged(relation_id, tags, strings)
            + _packed(8, (strings[member.role] for member in members))
            + _deltas(9, [member.ref for member in members])
            + _packed(10, (_MEMBER_TYPES[member.kind] for member in members)),
        )
        for relation_id in ids
        for members, tags in [extract.relations[relation_id]]
    )


def _tagged(object_id: int, tags: Tags, strings: _Strings) -> bytes:
    keys, values = (map(strings.__getitem__, texts) for texts in (tags, tags.values()))
    # An editor gives new objects negative ids, which this field holds in two's complement.
    return _number(1, object_id % 2**64) + _packed(2, keys) + _packed(3, values)


def _block(kind: bytes, content: bytes) -> bytes:
    blob = _number(2, len(content)) + _bytes(3, zlib.compress(content))
    header = _bytes(1, kind) + _number(3, len(blob))
    return len(header).to_bytes(4) + header + blob


def _steps(degrees: float) -> int:
    return round(degrees * _STEPS_PER_DEGREE)


def _deltas(field: int, numbers: Sequence[int]) -> bytes:
    return _packed(field, (_zigzag(b - a) for a, b in pairwise((0, *numbers))))


def _zigzag(number: int) -> int:
    return 2 * number if number >= 0 else -2 * number - 1


def _packed(field: int, numbers: Iterable[int]) -> bytes:
    return _bytes(field, b"".join(map(_varint, numbers)))


def _bytes(field: int, content: bytes) -> bytes:
    return _varint(field * 8 + 2) + _varint(len(content)) + content


def _number(field: int, number: int) -> bytes:
    return _varint(field * 8) + _varint(number)


@lru_cache(maxsize=1 << 14)
def _varint(number: int) -> bytes:
    """Encode a number as a protocol buffer's varint.

    That has seven bits to a byte, the lowest first; the eighth says that more follow.
    """
    coded = bytearray()
    while number > 0x7F:
        coded.append(number & 0x7F | 0x80)
        number >>= 7
    coded.append(number)
    return bytes(coded)
