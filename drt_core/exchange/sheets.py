"""Any table file as grids of cells. This is the only place that decodes and unpacks."""

import codecs
import csv
import io
import re
import warnings
from collections.abc import Iterable
from typing import Any, NamedTuple

import openpyxl
from python_calamine import CalamineWorkbook

from drt_core.errors import InputError
from drt_core.exchange.archives import open_zip
from drt_core.exchange.cells import Cell
from drt_core.folders import check_size
from drt_core.limits import MAX_TABLE_BYTES, MAX_TABLE_COLUMNS, MAX_TABLE_ROWS, MAX_WORKBOOK_BYTES
from drt_core.model.json_file import parse_json

Row = tuple[int, list[Cell]]  # with its number as the user sees it

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\x00\x1a"))


class Sheet(NamedTuple):
    """One way to read a file: a sheet of a workbook, or text split at one separator."""

    name: str  # empty for text
    rows: list[Row]  # without the empty ones
    note: str = ""
    row_word: str = "row"


def read_sheets(content: bytes, source: str, encoding: str | None = None) -> list[Sheet]:
    check_size(len(content), MAX_TABLE_BYTES, source)
    if content.startswith((b"PK\x03\x04", _OLD_EXCEL)):
        sheets = _read_workbook(content, source)
    else:
        text, note = _decode(content, source, encoding)
        if text.lstrip().startswith("{"):
            sheets = [_read_geojson(text, source)]
        else:
            sheets = _split(text, source, note)
    if not (sheets := [sheet for sheet in sheets if sheet.rows]):
        raise InputError(f"{source} is empty.")
    return sheets


def _rows(numbered: Iterable[tuple[int, Iterable[Cell]]], source: str) -> list[Row]:
    rows = []
    for number, raw in numbered:
        cells = [_trimmed(cell) for cell in raw]
        while cells and cells[-1] == "":
            cells.pop()
        if len(cells) > MAX_TABLE_COLUMNS:
            raise InputError(f"{source}, row {number}: more than {MAX_TABLE_COLUMNS} columns.")
        if cells:
            rows.append((number, cells))
        if len(rows) > MAX_TABLE_ROWS:
            raise InputError(f"{source} has more than {MAX_TABLE_ROWS:,} rows.")
    return rows


def _trimmed(cell: Cell) -> Cell:
    return (
        ""
        if cell is None
        else cell.translate(_INVISIBLE).strip()
        if isinstance(cell, str)
        else cell
    )


def _decode(content: bytes, source: str, encoding: str | None) -> tuple[str, str]:
    """The text, and a note if the encoding had to be guessed."""
    chosen = encoding or next(
        (name for mark, name in _MARKS.items() if content.startswith(mark)), None
    )
    if chosen is None and content[:200].count(0) > 1:
        chosen = (
            "utf-16-le" if content[1:200:2].count(0) > content[:200:2].count(0) else "utf-16-be"
        )
    readings = {}
    for name in [chosen] if chosen else ["utf-8", "gb18030", "windows-1252"]:
        try:
            readings[name] = content.decode(name).removeprefix("\ufeff")
        except LookupError:
            raise InputError(f"There is no encoding called {name!r}.") from None
        except ValueError:
            if not chosen and name == "utf-8":
                _check_not_damaged_utf8(content, source)
            continue
        if chosen or name == "utf-8":
            return readings[name], ""
    if not readings:
        tried = chosen or "UTF-8, UTF-16, Windows-1252 or GB18030"
        raise InputError(
            f"{source} is not text in {tried}. Name its encoding, or save it as UTF-8."
        )
    if len(readings) == 2 and not _looks_chinese(readings["gb18030"]):
        del readings["gb18030"]
    name, text = next(iter(readings.items()))
    return text, f"Read as {name}. If names look wrong, choose another encoding."


def _check_not_damaged_utf8(content: bytes, source: str) -> None:
    """One stray byte must not turn all the other accents into nonsense."""
    text = content.decode(errors="replace")
    strays = text.count("\ufffd")
    if sum(not letter.isascii() for letter in text) > 4 * strays:
        line = text.count("\n", 0, text.index("\ufffd")) + 1
        raise InputError(
            f"{source}, line {line}: a character is not UTF-8, as the rest is. Retype it."
        )


def _looks_chinese(text: str) -> bool:
    """Western accents misread as Chinese come singly and cling to letters; real words do not."""
    foreign = len(re.findall(r"[^\x00-\x7f]", text))
    clinging = re.findall(
        r"(?<=[A-Za-z])[^\x00-\x7f](?![^\x00-\x7f])|(?<![^\x00-\x7f])[^\x00-\x7f](?=[A-Za-z])", text
    )
    return 2 * len(clinging) < foreign


def _split(text: str, source: str, note: str) -> list[Sheet]:
    sheets, failure = [], None
    for separator in [mark for mark in ",;\t|" if mark in text[:20_000]] or [","]:
        reader = csv.reader(
            io.StringIO(text, newline=None), delimiter=separator, skipinitialspace=True
        )
        try:
            sheets.append(Sheet("", _rows(enumerate(reader, 1), source), note))
        except csv.Error as error:
            failure = InputError(
                f"{source}, line {reader.line_num}: {error}. Is a quote left open?"
            )
        except InputError as error:
            failure = error
    if failure and not any(len(cells) > 1 for sheet in sheets for _, cells in sheet.rows[:50]):
        raise failure
    return sheets


def _read_workbook(content: bytes, source: str) -> list[Sheet]:
    is_xlsx = False
    if not content.startswith(_OLD_EXCEL):
        with open_zip(content, source, MAX_WORKBOOK_BYTES) as archive:
            is_xlsx = "xl/workbook.xml" in archive.namelist()
    try:
        if is_xlsx:  # openpyxl streams, and knows the format that shows 7 as 007
            with warnings.catch_warnings(action="ignore"):
                book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
                grids = {sheet.title: _xlsx_rows(sheet) for sheet in book.worksheets}
        else:
            other = CalamineWorkbook.from_filelike(io.BytesIO(content))
            grids = {
                name: other.get_sheet_by_name(name).to_python(skip_empty_area=False)
                for name in other.sheet_names
            }
        return [Sheet(name, _rows(enumerate(grid, 1), source)) for name, grid in grids.items()]
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException as error:  # both readers raise what they please, and one of them panics
        raise InputError(f"{source} is damaged, protected or no workbook ({error}).") from None


def _xlsx_rows(sheet: Any) -> Any:
    sheet.reset_dimensions()  # some programs state a wrong size, which would hide rows
    for row in sheet.iter_rows():
        yield [
            f"{cell.value:0{len(cell.number_format)}}"
            if type(cell.value) is int and re.fullmatch("00+", cell.number_format)
            else cell.value
            for cell in row
        ]


def _read_geojson(text: str, source: str) -> Sheet:
    document = parse_json(text.encode(errors="replace"), source)
    features = [document] if document.get("type") == "Feature" else document.get("features")
    if not isinstance(features, list):
        raise InputError(f"{source} is JSON, but not a GeoJSON FeatureCollection.")
    records = [_feature_record(feature) for feature in features]
    header = list(dict.fromkeys(key for record in records for key in record))
    rows = ((n, [record.get(key) for key in header]) for n, record in enumerate(records, 1))
    return Sheet("", _rows([(0, header)], source) + _rows(rows, source), row_word="feature")


def _feature_record(feature: Any) -> dict[str, Cell]:
    """A point gives the place. A line gives a car's origin and destination."""
    match feature:
        case {"geometry": {"type": "Point", "coordinates": [lon, lat, *_]}} | {
            "geometry": {"type": "MultiPoint", "coordinates": [[lon, lat, *_]]}
        }:
            place = {"lat": lat, "lon": lon}
        case {"geometry": {"type": "LineString", "coordinates": [[lon, lat, *_], *_, [x, y, *_]]}}:
            place = {"lat": lat, "lon": lon, "destination_lat": y, "destination_lon": x}
        case _:
            place = {"lat": "no point", "lon": "no point"}
    given = feature if isinstance(feature, dict) else {}
    properties = given["properties"] if isinstance(given.get("properties"), dict) else {}
    if "id" in given and "id" not in map(str.casefold, properties):
        properties = {"feature id": given["id"]} | properties
    return {f"geometry {key}": value for key, value in place.items()} | properties
