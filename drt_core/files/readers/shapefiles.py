"""Shapefiles in a ZIP, read from memory and without GDAL, so that no other path can be reached."""

import codecs
import io
import logging
import warnings
import zipfile
from collections.abc import Iterator
from itertools import repeat
from pathlib import PurePosixPath
from typing import Any

from drt_core.errors import InputError
from drt_core.files.readers.decoding import decode
from drt_core.files.readers.features import Feature, geometry_of, sheet_of_features
from drt_core.files.readers.sheet import Sheet

SHAPEFILE = b"\x00\x00\x27\x0a"
_BYTE_FOR_BYTE = "latin-1"


def read_shapefiles(
    archive: zipfile.ZipFile, paths: list[str], source: str, encoding: str | None
) -> list[Sheet]:
    """Return a sheet for each of the .shp files at `paths` in the archive."""
    by_lower_case = {name.lower(): name for name in archive.namelist()}
    sheets = []
    for path in paths:
        names = {e: by_lower_case.get(f"{path[:-3].lower()}{e}") for e in ("dbf", "prj", "cpg")}
        parts = {ending: archive.read(name) for ending, name in names.items() if name}
        features = _features(archive.read(path), parts.get("dbf"), f"{source}: {path}")
        # The attributes are decoded together, since one name says little about its code page.
        texts = [c for _, row in features for pair in row.items() for c in pair if type(c) is str]
        texts = list(dict.fromkeys(text.replace("\n", " ") for text in texts))
        raw = "\n".join(texts).encode(_BYTE_FOR_BYTE).replace(b"\0", b" ")
        text, encodings = decode(raw, source, encoding or _code_page(parts.get("cpg", b"")))
        read = dict(zip(texts, text.split("\n"), strict=False))

        def decoded(cell: Any, read: dict[str, str] = read) -> Any:
            return read.get(cell.replace("\n", " "), cell) if type(cell) is str else cell

        layer = ((shape, {decoded(k): decoded(v) for k, v in r.items()}) for shape, r in features)
        crs = parts.get("prj", b"").decode("utf-8-sig", "replace").strip() or None
        sheet = sheet_of_features(PurePosixPath(path).stem, layer, source, crs)
        notes = sheet.notes
        if "dbf" not in parts:
            notes += (f"{path} has no .dbf beside it, so only its places were read.",)
        sheets.append(sheet._replace(encodings=encodings, notes=notes))
    return sheets


def _features(shapes: bytes, attributes: bytes | None, where: str) -> list[Feature]:
    import shapefile

    logging.getLogger("shapefile").setLevel(logging.ERROR)  # it remarks on every odd ring

    def read() -> Iterator[Feature]:
        dbf = {"dbf": io.BytesIO(attributes)} if attributes else {}
        reader = shapefile.Reader(shp=io.BytesIO(shapes), encoding=_BYTE_FOR_BYTE, **dbf)
        records = reader.iterRecords(deleted_as_None=True) if dbf else repeat({})
        for shape, record in zip(reader.iterShapes(), records, strict=bool(dbf)):
            if record is not None:
                geometry = geometry_of(shape.__geo_interface__) if shape.points else None
                yield geometry, record.as_dict() if dbf else {}

    try:
        if not shapes.startswith(SHAPEFILE):
            raise ValueError("it does not start as one")
        with warnings.catch_warnings(action="ignore"):
            return list(read())
    except Exception as error:  # the reader raises what it pleases
        raise InputError(f"{where} is damaged, or no shapefile ({error}).") from None


def _code_page(cpg: bytes) -> str | None:
    name = cpg.decode("ascii", "ignore").strip().removeprefix("ANSI ")
    name = f"iso8859-{name[4:].lstrip('-')}" if name.startswith("8859") else name
    try:
        return codecs.lookup(f"cp{name}" if name.isdigit() else name).name
    except (LookupError, ValueError):
        return None
