"""A table's rows as plain values by column, with every fault and its place."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from drt_core.files.readers.sheet import Cell
from drt_core.files.tables import cells, time_cells
from drt_core.files.tables.columns import COLUMNS, DROP_OFF_KEYS, REPEATABLE_KEYS, STOP_KEYS, Column
from drt_core.files.tables.headers import lon_comes_first, squeezed, unit_in
from drt_core.files.tables.import_findings import Fault, Findings
from drt_core.files.tables.notation import Notation
from drt_core.files.tables.shift_cells import has_several_shifts, read_shifts
from drt_core.files.tables.table import Table
from drt_core.words import listed

_READERS: dict[str, Callable[[Cell], Any]] = {
    **dict.fromkeys(("text", "status"), cells.read_text),
    **dict.fromkeys(("count", "metres", "rate", "minutes"), cells.read_amount),
    **dict.fromkeys(("lat", "lon"), cells.read_coordinate),
    "direction": cells.read_direction,
    "call": cells.read_call_kind,
    "shifts": read_shifts,
    "flag": cells.read_flag,
    "duration": lambda cell: cell,  # its unit follows from the whole table
}
# The column that a value comes from, where the table has none of the value's own.
_STAND_INS = {
    "earliest": "pickup_time",
    "latest": "pickup_time",
    "arrive_by": "dropoff_time",
    "shifts": "shift",
    "lat": "pickup_stop",
    "dropoff_lat": "dropoff_stop",
}
_PLACE_KEYS = {"cars": ("origin_lat", "origin_lon"), "trains": ("kind", "time")}
_OTHER_WAYS_TO_A_PLACE = (*STOP_KEYS, *DROP_OFF_KEYS, "origin_id")
_ADDRESS = re.compile("add?ress|street|stra(ss|ß)e|postcode|postal|zip|plz|地址|住所|주소|адрес")


@dataclass(slots=True)
class RowValues:
    """One row of a table: its cells, the values that were read from them, and its faults."""

    number: int
    cells: list[Cell]
    table: Table
    values: dict[str, Any] = field(default_factory=dict)
    faults: tuple[Fault, ...] = ()

    def source(self, key: str) -> tuple[str, str]:
        """Return the file's own header for a value, and the cell as it stands there."""
        table, columns = self.table, COLUMNS[self.table.kind]
        for wanted in (key, _STAND_INS.get(key)):
            for place, own in enumerate(table.columns):
                if own and wanted in (own, *columns[own].fills):
                    return table.header[place], "".join(map(str, self.cells[place : place + 1]))
        return columns[key].label if key in columns else key, ""

    def fault(self, key: str, problem: str) -> None:
        header, raw = self.source(key)
        self.faults += (Fault(self.number, header, raw[:60], problem),)

    def require(self, *keys: str) -> None:
        """Note the first absent key as a fault, unless the row has a fault already."""
        lacking = [key for key in keys if key not in self.values]
        if lacking and not self.faults:
            self.fault(lacking[0], "is missing")

    def point(self, prefix: str = "") -> tuple[float, float] | None:
        lat, lon = self.values.get(f"{prefix}lat"), self.values.get(f"{prefix}lon")
        return None if lat is None or lon is None else (lat, lon)


def check_header(table: Table, findings: Findings) -> None:
    """Refuse a table that has two columns for one value, or lacks one that it needs."""
    columns = COLUMNS[table.kind]
    headers: dict[str, list[str]] = {}
    for header, key in zip(table.header, table.columns, strict=True):
        for filled in (columns[key].fills or (key,)) if key else ():
            headers.setdefault(filled, []).append(header)
    for key, named in headers.items():
        if len(named) > 1 and key not in REPEATABLE_KEYS:
            problem = f"each could be “{columns[key].label}”; keep or assign only one"
            findings.refuse(problem, listed(named))
    needed = _PLACE_KEYS.get(table.kind, ("lat", "lon"))
    lacking = [columns[key].label for key in needed if key not in headers]
    addresses = [header for header in table.header if _ADDRESS.search(squeezed(header))]
    if len(lacking) == len(needed) and table.has(*_OTHER_WAYS_TO_A_PLACE):
        return
    if len(lacking) == len(needed) and addresses:
        findings.refuse(
            "the planner does not look addresses up, since it works offline and they are private. "
            "Each row needs a latitude and a longitude, which a geocoder such as the one in QGIS "
            "can add, or else the id of a stop in a second table",
            listed(addresses),
        )
    elif lacking:
        findings.refuse(
            f"no column is named or assigned as {listed(f'“{label}”' for label in lacking)}; "
            f"the headers are {listed(table.header, 20)}"
        )


def read_rows(table: Table, notation: Notation) -> list[RowValues]:
    rows = [RowValues(number, raw, table) for number, raw in table.rows]
    for place, (header, key) in enumerate(zip(table.header, table.columns, strict=True)):
        if key:
            _read_column(rows, place, key, _reader(table, key, header, notation))
    for row in rows:
        if len(row.cells) > len(table.header):
            problem = "lies beyond the last header; is there a comma inside a value?"
            surplus = str(row.cells[-1])[:60]
            row.faults += (Fault(row.number, f"column {len(row.cells)}", surplus, problem),)
        if any(map(_swallows_rows, row.cells)):
            problem = "seems to swallow the rows below; is a quote left open?"
            row.faults += (Fault(row.number, "", "", problem),)
    return rows


def _swallows_rows(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.count("\n") > 1 and cell.count(",") + cell.count(";") > 5


def _reader(
    table: Table, key: str, header: str, notation: Notation
) -> Callable[[Cell], dict[str, Any]]:
    columns = COLUMNS[table.kind]
    column: Column = columns[key]
    unit = unit_in(header) or notation.unit
    readers: dict[str, Callable[[Cell], Any]] = {
        **_READERS,
        "time": partial(time_cells.read_time, unit=unit, day_first=notation.day_first),
        "date": partial(time_cells.read_date, day_first=notation.day_first),
    }
    lon_first, is_utc = lon_comes_first(header), bool(re.search("(utc|gmt)$", squeezed(header)))

    def read(cell: Cell) -> dict[str, Any]:
        if cell == "" or (column.content != "text" and cells.is_blank(cell)):
            return {}
        if key == "shift" and has_several_shifts(cell):
            return {"shifts": read_shifts(cell)}
        if column.fills:
            is_pair = column.content == "pair"
            parts = cells.split_pair(cell, lon_first) if is_pair else time_cells.split_window(cell)
            filled = zip(column.fills, parts, strict=True)
            values = {own: readers[columns[own].content](part) for own, part in filled if part}
        else:
            values = {key: readers[column.content](cell)}
        if is_utc and column.content in ("time", "window"):
            return {own: m._replace(offset_s=m.offset_s or 0) for own, m in values.items()}
        return values

    return read


def _read_column(
    rows: list[RowValues], place: int, key: str, read: Callable[[Cell], dict[str, Any]]
) -> None:
    known: dict[Cell, dict[str, Any]] = {}  # a long log repeats its stops, times and statuses
    for row in rows:
        cell = row.cells[place] if place < len(row.cells) else ""
        try:
            values = known[cell] if cell in known else known.setdefault(cell, read(cell))
        except (ValueError, OverflowError) as error:
            problem = str(error) if isinstance(error, ValueError) else "is too large"
            row.faults += (Fault(row.number, row.table.header[place], str(cell)[:60], problem),)
            continue
        if key == "status" and values:  # there may be several
            row.values[key] = (*row.values.get(key, ()), values[key])
        elif key != "cancelled" or values.get(key):
            row.values |= values
