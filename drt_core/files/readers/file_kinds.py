"""Tell a file's kind by its contents, never by its name, and hand it to its reader."""

import csv
import io
import re
import zipfile
from collections.abc import Iterator
from functools import partial
from pathlib import PurePosixPath

from drt_core.errors import InputError
from drt_core.files.archives import members, open_zip
from drt_core.files.readers.decoding import decode
from drt_core.files.readers.geopackage import read_geopackage
from drt_core.files.readers.json_records import read_json
from drt_core.files.readers.kml import read_kml
from drt_core.files.readers.shapefiles import SHAPEFILE, read_shapefiles
from drt_core.files.readers.sheet import Row, Sheet, tidy_rows
from drt_core.files.readers.workbooks import OLD_EXCEL, is_workbook, read_workbook
from drt_core.folders import check_size
from drt_core.limits import MAX_TABLE_BYTES, MAX_WORKBOOK_BYTES

ENDINGS = ["csv", "tsv", "txt", "xlsx", "xlsm", "xls", "ods", "json", "jsonl", "geojson"]
ENDINGS += ["zip", "gpkg", "kml", "kmz"]
_MOST_MEMBERS = 60


def read_sheets(content: bytes, source: str, encoding: str | None = None) -> list[Sheet]:
    """Return every way to read a file as a table: its sheets, layers or likely separators."""
    check_size(len(content), MAX_TABLE_BYTES, source)
    if content.startswith(OLD_EXCEL):
        return read_workbook(content, source)
    if content.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        with open_zip(content, source, MAX_WORKBOOK_BYTES) as archive:
            if not is_workbook(archive):
                return _read_archive(archive, source, encoding)
        return read_workbook(content, source)
    if content.startswith(b"SQLite format 3\0"):
        return read_geopackage(content, source)
    if content.startswith(SHAPEFILE):
        raise InputError(
            f"{source} is only one part of a shapefile. Put it into a ZIP with its .dbf and .prj."
        )
    return _read_text(content, source, encoding)


def _read_archive(archive: zipfile.ZipFile, source: str, encoding: str | None) -> list[Sheet]:
    def ending_in(*endings: str) -> list[str]:
        return [name for name in members(archive) if name.lower().endswith(endings)]

    if shapes := ending_in(".shp"):
        return read_shapefiles(archive, shapes[:_MOST_MEMBERS], source, encoding)
    names = ending_in(".kml", ".gpkg") or ending_in(".csv", ".tsv", ".txt", ".geojson", ".json")
    if is_a_feed := any(PurePosixPath(name).name == "stop_times.txt" for name in names):
        names = [name for name in names if PurePosixPath(name).name == "stops.txt"]
    if not names:
        raise InputError(f"{source} is a ZIP with no workbook, shapefile, KML or CSV in it.")
    sheets = []
    for name in names[:_MOST_MEMBERS]:
        content, stem = archive.read(name), PurePosixPath(name).stem
        is_text = not name.lower().endswith(".gpkg")
        own = _read_text(content, source, encoding) if is_text else read_geopackage(content, source)
        sheets += [sheet._replace(name=sheet.name or stem, is_of_a_feed=is_a_feed) for sheet in own]
    return sheets


def _read_text(content: bytes, source: str, encoding: str | None) -> list[Sheet]:
    declared = re.match(rb"""\s*<\?xml[^>]*encoding=["']([\w-]+)""", content)
    text, encodings = decode(content, source, encoding or (declared and declared[1].decode()))
    start = text[:200].lstrip()
    if re.match(r'\{\s*["}]|\[\s*[\[{\]]', start):
        sheets = read_json(text, source)
    elif re.match(r"<[?!]|<(\w+:)?(kml|Document|html)\b", start):
        sheets = read_kml(text, source)
    else:
        separators = [mark for mark in ",;\t|" if mark in text[:20_000]] or [","]
        sheets = [Sheet("", partial(_split, text, mark, source)) for mark in separators]
    return [sheet._replace(encodings=encodings) for sheet in sheets]


def _split(text: str, separator: str, source: str) -> Iterator[Row]:
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=separator, skipinitialspace=True)
    try:
        yield from tidy_rows(enumerate(reader, 1), source)
    except csv.Error as error:
        raise InputError(
            f"{source}, line {reader.line_num}: {error}. Is a quote left open?"
        ) from None
