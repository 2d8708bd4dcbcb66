"""Cut a map file into pieces that are each a whole small file.

libosmium cannot open a path with letters beyond ASCII on every system, and it copies any buffer
that it is given. So Python reads the file, and hands it over a piece at a time.
"""

import bz2
import gzip
import re
from collections.abc import Iterator
from itertools import count
from pathlib import Path
from typing import IO

_PBF_PIECE_BYTES = 2 << 20
_XML_PIECE_BYTES = 2 << 20
_MOST_HEADER_BYTES = 64 << 10  # as the PBF format says
_MOST_BYTES = 64 << 20  # of a PBF block, or of XML that cannot be cut
_DATA_SIZE = 3  # the number of that field in a PBF block's header
_Stream = IO[bytes] | gzip.GzipFile


def is_pbf(path: Path) -> bool:
    return path.suffix.lower() == ".pbf"


def unpacked(path: Path) -> _Stream:
    """Open a file for reading, decompressing it if it is gzip or bzip2."""
    with path.open("rb") as file:
        start = file.read(3)
    if start.startswith(b"\x1f\x8b"):
        return gzip.open(path)
    return bz2.open(path) if start == b"BZh" else path.open("rb")


def pieces(path: Path) -> Iterator[bytes]:
    """Yield a map file as one or more small files, each complete in itself.

    Raises ValueError or EOFError for a file that is damaged.
    """
    with unpacked(path) as file:
        yield from _pbf_pieces(file) if is_pbf(path) else _xml_pieces(file)


def _pbf_pieces(file: _Stream) -> Iterator[bytes]:
    """Yield groups of a PBF file's blocks, each headed by the file's first block.

    All the other blocks stand alone.
    """
    piece = head = _pbf_block(file)
    while block := _pbf_block(file):
        if len(piece) > len(head) + _PBF_PIECE_BYTES:
            yield piece
            piece = head
        piece += block
    yield piece


def _pbf_block(file: _Stream) -> bytes:
    if not (length := file.read(4)):
        return b""
    header = _exactly(file, int.from_bytes(length), _MOST_HEADER_BYTES)
    return length + header + _exactly(file, _data_size(header), _MOST_BYTES)


def _exactly(file: _Stream, size: int, most: int) -> bytes:
    if size > most:
        raise ValueError("a block is too large")
    if len(content := file.read(size)) < size:
        raise EOFError("it ends in the middle of a block")
    return content


def _data_size(header: bytes) -> int:
    """Return the size of a PBF block's data, as its header states it.

    The header is a protocol buffer of numbers, and of texts that begin with their length.
    """
    position = 0

    def varint() -> int:
        nonlocal position
        number = 0
        for shift in count(step=7):
            byte, position = header[position], position + 1
            number |= (byte & 0x7F) << shift
            if byte < 0x80:
                break
        return number

    while position < len(header):
        field, wire_type = divmod(varint(), 8)
        number = varint()
        if field == _DATA_SIZE:
            return number
        position += number if wire_type else 0
    raise ValueError("a block does not state its size")


def _xml_pieces(file: _Stream) -> Iterator[bytes]:
    """Cut before a node, way or relation, and give each piece the file's own head."""
    text, head = file.read(_XML_PIECE_BYTES), b""
    encoding = "utf-8"  # or any other that writes ASCII as it is
    if b"\0" in text[:4]:
        encoding = "utf-16-be" if text.startswith((b"\xfe\xff", b"\0")) else "utf-16-le"
    while more := file.read(_XML_PIECE_BYTES):
        if starts := _object_starts(text, encoding):
            head = head or text[: starts[0]]
            yield text[: starts[-1]] + "</osm>".encode(encoding)
            text = head + text[starts[-1] :]
        if len(text) > _MOST_BYTES:
            raise ValueError("an element is too large")
        text += more
    yield text


def _object_starts(text: bytes, encoding: str) -> list[int]:
    """Return the offsets of the first and the last node, way or relation in XML, if it has any.

    A plain search will do, since XML has "<" only where a tag opens, or inside a comment.
    """
    names = [f"<{name}".encode(encoding) for name in ("node", "way", "relation")]
    opens, closes = (re.escape(mark.encode(encoding)) for mark in ("<!--", "-->"))
    comment = re.compile(rb"%b.*?(?:%b|\Z)" % (opens, closes), re.DOTALL)
    bare = comment.sub(lambda found: bytes(len(found[0])), text)
    firsts = [start for name in names if (start := bare.find(name)) >= 0]
    return [min(firsts), max(map(bare.rfind, names))] if firsts else []
