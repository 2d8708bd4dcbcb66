"""Excel and OpenDocument workbooks, with the rows that a filter hides."""

import io
import posixpath
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property, partial
from typing import Any
from xml.etree import ElementTree
from xml.parsers import expat

from python_calamine import CalamineWorkbook

from drt_core.errors import InputError
from drt_core.files.readers.sheet import Row, Sheet, tidy_rows
from drt_core.limits import MAX_TABLE_ROWS

OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_XLSX, _ODS = "xl/workbook.xml", "content.xml"
_LARGE_SHEET_BYTES = 3_000_000
_HIDDEN_ROW = re.compile(rb"""<(?:\w+:)?row\b(?=[^>]*\bhidden=["'][1t])[^>]*\br=["'](\d+)""")
# A cell past column AZ or row 299,999, or one that does not say where it is.
_FAR_CELL = re.compile(rb'<c (?!r="A?[A-Z](?:[12]?\d{1,5})")|<c>|<\w+:c\b')


def is_workbook(archive: zipfile.ZipFile) -> bool:
    return bool({_XLSX, _ODS, "xl/workbook.bin"} & set(archive.namelist()))


@contextmanager
def _guarded(source: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except (InputError, KeyboardInterrupt, GeneratorExit):
        raise
    except BaseException as error:  # the readers raise what they please, and one of them panics
        raise InputError(f"{source} is damaged, protected or no workbook ({error}).") from None


class _Book:
    """A workbook that is opened only once, though it is read several times.

    First the head of each sheet is read, and then the whole of one sheet.
    """

    def __init__(self, content: bytes, source: str) -> None:
        self.content, self.source = content, source
        self._parsed: dict[str, Any] = {}

    @cached_property
    def fast(self) -> CalamineWorkbook:
        return CalamineWorkbook.from_filelike(io.BytesIO(self.content))

    @cached_property
    def careful(self) -> Any:
        import openpyxl  # slow to import

        return openpyxl.load_workbook(io.BytesIO(self.content), read_only=True, data_only=True)

    def rows_at_once(self, name: str) -> Iterator[Row]:
        with _guarded(self.source):
            if name not in self._parsed:
                self._parsed[name] = self.fast.get_sheet_by_name(name).to_python(
                    skip_empty_area=False
                )
            yield from tidy_rows(enumerate(self._parsed[name], 1), self.source)

    def rows_one_by_one(self, name: str) -> Iterator[Row]:
        with _guarded(self.source):
            sheet = self.careful[name]
            sheet.reset_dimensions()  # some programs state a wrong size, which would hide rows
            rows = (map(_as_shown, row) for row in sheet.iter_rows())
            yield from tidy_rows(enumerate(rows, 1), self.source)


def _as_shown(cell: Any) -> Any:
    if type(cell.value) is int and re.fullmatch("00+", cell.number_format):
        return f"{cell.value:0{len(cell.number_format)}}"
    return cell.value


def read_workbook(content: bytes, source: str) -> list[Sheet]:
    def hidden(find: Any, *where: Any) -> set[int]:
        with _guarded(source):
            return set(find(*where))

    book = _Book(content, source)
    with _guarded(source):
        archive = None if content.startswith(OLD_EXCEL) else zipfile.ZipFile(io.BytesIO(content))
        if archive and _XLSX in archive.namelist():
            return _xlsx_sheets(book, archive)
        find = partial(_hidden_in_ods, archive) if archive else partial(_hidden_in_xls, content)
        return [
            Sheet(name, partial(book.rows_at_once, name), hidden=partial(hidden, find, name))
            for name in book.fast.sheet_names
        ]


def _xlsx_sheets(book: _Book, archive: zipfile.ZipFile) -> list[Sheet]:
    relations = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    paths = {each.get("Id"): posixpath.join("xl", each.get("Target", "")) for each in relations}
    sheets = []
    for sheet in ElementTree.fromstring(archive.read(_XLSX)).iterfind(".//{*}sheet"):
        name = sheet.get("name", "")
        path = next(paths[value] for key, value in sheet.items() if key.endswith("}id"))
        if "chartsheets/" not in path:
            xml = archive.read(posixpath.normpath(path).lstrip("/"))
            rows = (
                book.rows_at_once if _suits_the_fast_reader(archive, xml) else book.rows_one_by_one
            )
            numbers = _HIDDEN_ROW.findall(xml) if b"hidden=" in xml else []
            hidden = {int(number) for number in numbers}.copy
            sheets.append(Sheet(name, partial(rows, name), hidden=hidden))
    return sheets


def _suits_the_fast_reader(archive: zipfile.ZipFile, xml: bytes) -> bool:
    """Whether a sheet is large, and safe to read with the fast reader, calamine.

    That reader holds the sheet's whole rectangle in memory, and ignores number formats that show 7
    as 007.
    """
    if len(xml) < _LARGE_SHEET_BYTES or _FAR_CELL.search(xml):
        return False
    styles = archive.read("xl/styles.xml") if "xl/styles.xml" in archive.namelist() else b""
    return not re.search(rb'formatCode="00+"', styles)


def _hidden_in_xls(content: bytes, name: str) -> list[int]:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=content, formatting_info=True, on_demand=True, logfile=io.StringIO()
    )
    return [row + 1 for row, info in book.sheet_by_name(name).rowinfo_map.items() if info.hidden]


def _hidden_in_ods(archive: zipfile.ZipFile, name: str) -> list[int]:
    xml = archive.read(_ODS) if _ODS in archive.namelist() else b""
    hidden: list[int] = []
    table, done = "", 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal table, done
        if tag == "table:table":
            table, done = attributes.get("table:name", ""), 0
        elif tag == "table:table-row" and table == name:
            repeats = int(attributes.get("table:number-rows-repeated", 1))
            if attributes.get("table:visibility", "visible") != "visible":
                hidden.extend(range(done + 1, min(done + repeats, 2 * MAX_TABLE_ROWS) + 1))
            done += repeats

    if b"table:visibility" in xml:
        parser = expat.ParserCreate()
        parser.StartElementHandler = start
        parser.Parse(xml, True)
    return hidden
