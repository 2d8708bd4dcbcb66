"""Find the table in a file: its sheet or separator, its header, and what each column means."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from drt_core.errors import InputError
from drt_core.files.readers.file_kinds import read_sheets
from drt_core.files.readers.sheet import Row, Sheet
from drt_core.files.tables.columns import Kind
from drt_core.files.tables.headers import guess_columns, known_columns
from drt_core.words import counted, listed

_HEADER_WITHIN = 30  # rows
_HEAD_ROWS = 100
OWN_SHEET = "input {}"  # how an export names the scenario's own tables, beside the plan's
_SHEET_NAMES = {
    "riders": "rider|booking|demand|request|passenger|part(y|ies)",
    "cars": "car|van|vehicle|fleet|driver",
    "stops": "stop|halte",
    "people": "pop|census|grid|einwohner",
}


@dataclass(frozen=True, eq=False)
class Table:
    """A table found in a file: its header, what each column means, and its rows."""

    kind: Kind
    source: str
    header: list[str]
    columns: list[str | None]  # what each header means; the user may overrule it
    rows: list[Row]
    notes: tuple[str, ...] = ()
    row_word: str = "row"
    sheet_names: tuple[str, ...] = ()
    sheet_name: str = ""
    hidden: set[int] = field(default_factory=set)
    crs: str | None = None
    encodings: tuple[tuple[str, str], ...] = ()
    shapes: Sequence[Any] = ()

    def header_of(self, key: str) -> str | None:
        return self.header[self.columns.index(key)] if key in self.columns else None

    def has(self, *keys: str) -> bool:
        """Whether the table has a column for any of these keys."""
        return not set(keys).isdisjoint(self.columns)

    def has_a_sheet_of(self, kind: Kind) -> bool:
        """Whether another sheet in the same file is named like a table of this kind."""
        return any(_is_named_for(kind, n) for n in self.sheet_names if n != self.sheet_name)


def find_table(
    kind: Kind,
    content: bytes,
    source: str,
    encoding: str | None = None,
    sheet_name: str | None = None,
) -> Table:
    """Read a file and return its likeliest table of this kind, with the columns guessed."""
    sheets = read_sheets(content, source, encoding)
    if kind != "stops" and any(sheet.is_of_a_feed for sheet in sheets):
        raise InputError(
            f"{source} is a GTFS timetable, which holds trains and stops, but no such table. "
            "Open it under Data › Trains, or on the command line with drt trains."
        )
    names = tuple(dict.fromkeys(sheet.name for sheet in sheets if sheet.name))
    if sheet_name:
        sheets = [s for s in sheets if s.name == sheet_name] or [
            s for s in sheets if s.name.strip().casefold() == sheet_name.strip().casefold()
        ]
        if not sheets:
            having = listed(names, 30) or "none"
            raise InputError(f"{source} has no sheet {sheet_name!r}; it has {having}.")
    sheet, place = _likeliest(kind, sheets, source)
    rows = list(sheet.read())
    header_row, rows = rows[place], rows[place + 1 :]
    header, notes = header_row[1], list(sheet.notes)
    if place:
        notes.append(f"Passed over {counted(place, 'row')} above the header.")
    if repeats := [str(number) for number, cells in rows if cells == header]:
        notes.append(f"Passed over the repeated header in row {listed(repeats)}.")
    rows = [row for row in rows if row[1] != header]
    if not any(
        isinstance(cell, str) and any(map(str.isalpha, cell)) for cell in header[1:] or header
    ):
        rows, header = [header_row, *rows], [""] * len(header)  # a table without a header
    labels = [str(cell) or f"column {number}" for number, cell in enumerate(header, 1)]
    return Table(
        *(kind, source, labels, guess_columns(kind, header, rows), rows, tuple(notes)),
        *(sheet.row_word, names, sheet.name, sheet.hidden(), sheet.crs, sheet.encodings),
        sheet.shapes,
    )


def _likeliest(kind: Kind, sheets: list[Sheet], source: str) -> tuple[Sheet, int]:
    """Return the sheet that most likely holds the table, and the index of its header row."""
    heads, failure = [], None
    for sheet in sheets:
        try:
            heads.append((sheet, list(islice(sheet.read(), _HEAD_ROWS))))
        except InputError as error:  # as with a wrong separator
            failure = error
    if failure and not any(len(cells) > 1 for _, head in heads for _, cells in head):
        raise failure
    candidates = [
        (_promise(kind, sheet, head, place), sheet, place)
        for sheet, head in heads
        for place in range(min(len(head), _HEADER_WITHIN if sheet.row_word == "row" else 1))
    ]
    if not candidates:
        raise InputError(f"{source} is empty.")
    return max(candidates, key=lambda candidate: candidate[0])[1:]


def _is_named_for(kind: Kind, sheet_name: str) -> bool:
    return bool(re.match(_SHEET_NAMES.get(kind, kind), sheet_name.casefold()))


def _promise(kind: Kind, sheet: Sheet, head: list[Row], place: int) -> tuple[int, ...]:
    """Score a row as the table's header; higher is likelier.

    The sheet's name counts first. Then a header names many known columns; failing that, it is the
    first row of the usual width.
    """
    cells, name = head[place][1], sheet.name.casefold().replace("-", " ")
    [(usual_width, _)] = Counter(len(cells) for _, cells in head).most_common(1)
    known = known_columns(kind, cells) if len(cells) > 1 or usual_width == 1 else 0
    is_named = known > 1 and _is_named_for(kind, name)
    is_own = name == OWN_SHEET.format(kind)
    return is_own, is_named, known, len(cells) >= usual_width > 1, usual_width
