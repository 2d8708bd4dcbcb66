"""Find the table in a file: its sheet or separator, its header, and what each column means."""

from collections import Counter
from dataclasses import dataclass

from drt_core.errors import InputError
from drt_core.exchange.columns import Kind, guess_columns
from drt_core.exchange.sheets import Row, Sheet, read_sheets
from drt_core.words import counted, listed

_HEADER_WITHIN = 30  # rows


@dataclass(frozen=True)
class Table:
    kind: Kind
    source: str
    header: list[str]
    columns: list[str | None]  # what each header means; the user may overrule it
    rows: list[Row]
    notes: tuple[str, ...] = ()
    row_word: str = "row"
    sheet_names: tuple[str, ...] = ()


def find_table(
    kind: Kind,
    content: bytes,
    source: str,
    encoding: str | None = None,
    sheet_name: str | None = None,
) -> Table:
    sheets = read_sheets(content, source, encoding)
    names = tuple(sheet.name for sheet in sheets if sheet.name)
    if sheet_name and sheet_name not in names:
        raise InputError(f"{source} has no sheet {sheet_name!r}; it has {listed(names) or 'none'}.")
    candidates = [
        (_promise(kind, sheet, place), sheet, place)
        for sheet in sheets
        if sheet_name in (None, sheet.name)
        for place in range(min(len(sheet.rows), _HEADER_WITHIN))
    ]
    _, sheet, place = max(candidates, key=lambda candidate: candidate[0])
    header, rows = sheet.rows[place][1], sheet.rows[place + 1 :]
    notes = [sheet.note] if sheet.note else []
    if len(names) > 1:
        notes.append(f"Read the sheet “{sheet.name}”, one of {len(names)}.")
    if place:
        notes.append(f"Passed over {counted(place, 'row')} above the header.")
    if repeats := [str(number) for number, cells in rows if cells == header]:
        notes.append(f"Passed over the repeated header in row {listed(repeats)}.")
    rows = [row for row in rows if row[1] != header]
    if not any(
        isinstance(cell, str) and any(map(str.isalpha, cell)) for cell in header[1:] or header
    ):
        rows, header = [sheet.rows[place], *rows], [""] * len(header)  # a table without a header
    labels = [str(cell) or f"column {number}" for number, cell in enumerate(header, 1)]
    columns = guess_columns(kind, header)
    return Table(kind, source, labels, columns, rows, tuple(notes), sheet.row_word, names)


def _promise(kind: Kind, sheet: Sheet, place: int) -> tuple[int, bool, int]:
    """A header names many known columns; failing that, it is the first row of the usual width."""
    cells = sheet.rows[place][1]
    known = len(set(guess_columns(kind, cells)) - {None})
    [(usual_width, _)] = Counter(len(cells) for _, cells in sheet.rows[:100]).most_common(1)
    return (
        known if len(cells) > 1 or usual_width == 1 else 0,
        len(cells) >= usual_width > 1,
        usual_width,
    )
