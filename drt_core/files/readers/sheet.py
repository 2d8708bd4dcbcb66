"""What every reader gives: numbered rows of cells."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from drt_core.errors import InputError
from drt_core.limits import MAX_TABLE_COLUMNS, MAX_TABLE_ROWS

Cell = Any  # text, a number, or one of Python's times
Row = tuple[int, list[Cell]]  # with its number as the user sees it

_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\x00\x1a"))


class Sheet(NamedTuple):
    """One way to read a file: a sheet, a layer, or text split at one separator."""

    name: str  # empty where the file has only one table
    read: Callable[[], Iterator[Row]]  # lazy, since only the chosen sheet is read to its end
    row_word: str = "row"
    notes: tuple[str, ...] = ()
    hidden: Callable[[], set[int]] = set  # the numbers of its hidden rows
    crs: str | None = None  # as the file names it
    encodings: tuple[tuple[str, str], ...] = ()  # each with a sample, if the first is a guess
    is_of_a_feed: bool = False
    shapes: Sequence[Any] = ()  # of a map layer: each row's Shapely geometry, or None


def tidy_rows(numbered: Iterable[tuple[int, Iterable[Cell]]], source: str) -> Iterator[Row]:
    """Yield the rows that are not empty, with trimmed cells, and enforce the size limits."""
    kept = 0
    for number, raw in numbered:
        cells = [_trimmed(cell) for cell in raw]
        while cells and cells[-1] == "":
            cells.pop()
        if len(cells) > MAX_TABLE_COLUMNS:
            raise InputError(f"{source}, row {number}: more than {MAX_TABLE_COLUMNS} columns.")
        if cells:
            if (kept := kept + 1) > MAX_TABLE_ROWS + 1:
                raise too_many_rows(source)
            yield number, cells


def too_many_rows(source: str) -> InputError:
    return InputError(f"{source} has more than {MAX_TABLE_ROWS:,} rows.")


def _trimmed(cell: Cell) -> Cell:
    if isinstance(cell, str):
        return (cell if cell.isprintable() else cell.translate(_INVISIBLE)).strip()
    return "" if cell is None else str(cell) if isinstance(cell, list | dict) else cell


def sheet_of_records(
    name: str, records: Sequence[Mapping[str, Cell]], source: str, row_word: str
) -> Sheet:
    """Return records as a sheet whose header lists all their keys."""

    def read() -> Iterator[Row]:
        header = list(dict.fromkeys(key for record in records for key in record))
        yield from tidy_rows([(0, header)], source)
        rows = ((n, map(record.get, header)) for n, record in enumerate(records, 1))
        yield from tidy_rows(rows, source)

    return Sheet(name, read, row_word)
