"""A table's rows as plain values by column, with every fault and its place."""

import datetime as dt
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from drt_core.exchange import cells
from drt_core.exchange.cells import Cell
from drt_core.exchange.columns import COLUMNS, Column, lon_comes_first
from drt_core.exchange.table import Table
from drt_core.model.clock import DAY_S, parse_clock, write_clock
from drt_core.words import listed

_READERS = {
    "text": cells.read_text,
    "count": cells.read_amount,
    "metres": cells.read_amount,
    "rate": cells.read_amount,
    "direction": cells.read_direction,
    "lat": cells.read_degrees,
    "lon": cells.read_degrees,
    "time": cells.read_time,
}


class Fault(NamedTuple):
    row: int | None
    column: str
    value: str
    problem: str


@dataclass
class RowValues:
    number: int
    values: dict[str, Any] = field(default_factory=dict)
    sources: dict[str, tuple[str, str]] = field(default_factory=dict)  # the header and the raw cell
    faults: list[Fault] = field(default_factory=list)

    def fault(self, key: str, problem: str) -> None:
        header, raw = self.sources.get(key, (key, ""))
        self.faults.append(Fault(self.number, header, raw[:60], problem))


def header_faults(table: Table) -> list[Fault]:
    columns, faults = COLUMNS[table.kind], []
    headers: dict[str, list[str]] = {}
    for header, key in zip(table.header, table.columns, strict=True):
        for filled in (columns[key].fills or (key,)) if key else ():
            headers.setdefault(filled, []).append(header)
    for key, named in headers.items():
        if len(named) > 1:
            problem = f"each could be “{columns[key].label}”; keep or assign only one"
            faults.append(Fault(None, listed(named), "", problem))
    for key in ("origin_lat", "origin_lon") if table.kind == "cars" else ("lat", "lon"):
        if key not in headers:
            problem = (
                f"no column is named or assigned so; the headers are {listed(table.header, 12)}"
            )
            faults.append(Fault(None, key, "", problem))
    return faults


def read_rows(table: Table) -> list[RowValues]:
    columns, rows = COLUMNS[table.kind], []
    for number, raw in table.rows:
        row = RowValues(number)
        for header, key, cell in zip(table.header, table.columns, raw, strict=False):
            if key:
                _read_cell(row, columns, key, header, cell)
        if surplus := raw[len(table.header) :]:
            problem = "lies beyond the last header; is there a comma inside a value?"
            row.faults.append(Fault(number, f"column {len(raw)}", str(surplus[-1])[:60], problem))
        if any(
            isinstance(cell, str) and cell.count("\n") > 1 and cell.count(",") + cell.count(";") > 5
            for cell in raw
        ):
            row.faults.append(
                Fault(number, "", "", "seems to swallow the rows below; is a quote left open?")
            )
        rows.append(row)
    _settle_dates(rows)
    return rows


def _read_cell(
    row: RowValues, columns: dict[str, Column], key: str, header: str, cell: Cell
) -> None:
    content, keys = columns[key].content, columns[key].fills or (key,)
    row.sources |= dict.fromkeys(keys, (header, str(cell)))
    if cell == "" or (content != "text" and cells.is_blank(cell)):
        return
    try:
        parts: tuple[Cell, ...] = (cell,)
        if content == "pair":
            parts = cells.split_pair(cell, lon_comes_first(header))
        elif content == "window":
            parts = cells.split_window(cell)
        for filled, part in zip(keys, parts, strict=True):
            if part != "":
                row.values[filled] = _READERS[columns[filled].content](part)
    except (ValueError, OverflowError) as error:
        row.fault(keys[0], str(error))


def _settle_dates(rows: list[RowValues]) -> None:
    """Times count from the first day's midnight, so that those on the next day run past 24:00."""
    times = [(r, key, v) for r in rows for key, v in r.values.items() if isinstance(v, cells.Time)]
    dates = {time.date for _, _, time in times if time.date}
    first = min((date for date in dates if isinstance(date, dt.date)), default=None)
    for row, key, (seconds, date) in times:
        days = (date - first).days if first and isinstance(date, dt.date) else 0
        try:
            if days > 1 or (isinstance(date, str) and len(dates) > 1):
                raise ValueError("the dates differ, but a scenario is one day; keep only the times")
            row.values[key] = write_clock(parse_clock(write_clock(seconds + days * DAY_S)))
        except ValueError as error:
            del row.values[key]
            row.fault(key, str(error))
