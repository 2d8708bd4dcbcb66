"""What an editor such as JOSM has marked as deleted in an XML file. libosmium ignores the mark."""

from pathlib import Path
from xml.parsers import expat

from drt_core.roads.osm.file_pieces import is_pbf, unpacked

Deleted = dict[str, set[int]]  # by "node", "way" and "relation"
_BLOCK_BYTES = 1 << 20
_MARKS = (b'"delete"', b"'delete'")


def marked_as_deleted(path: Path) -> Deleted:
    deleted: Deleted = {"node": set(), "way": set(), "relation": set()}

    def note(element: str, attributes: dict[str, str]) -> None:
        if element in deleted and attributes.get("action") == "delete":
            deleted[element].add(int(attributes.get("id", "")))

    if not is_pbf(path) and _has_a_mark(path):
        parser = expat.ParserCreate()
        parser.StartElementHandler = note
        with unpacked(path) as file:
            parser.ParseFile(file)
    return deleted


def _has_a_mark(path: Path) -> bool:
    """Whether the file's bytes hold a deletion mark anywhere.

    Looking for one is far quicker than parsing, and few files have one.
    """
    with unpacked(path) as file:
        block = b""
        while more := file.read(_BLOCK_BYTES):
            block = block[-len(_MARKS[0]) :] + more.replace(b"\0", b"")  # in case of UTF-16
            if any(mark in block for mark in _MARKS):
                return True
    return False
