"""Observed direct trips: where each began and ended, when, and how long it took."""

import datetime as dt
import math
from collections.abc import Sequence

import numpy as np
import pandas as pd

from drt_core.files.imports.rows_by_day import read_values
from drt_core.files.imports.trip_ends import look_up_stops
from drt_core.files.readers.sheet import Cell
from drt_core.files.tables import cells, time_cells
from drt_core.files.tables.columns import DROP_OFF_KEYS
from drt_core.files.tables.headers import unit_in
from drt_core.files.tables.import_findings import Choices, Findings
from drt_core.files.tables.left_out import leave_out
from drt_core.files.tables.row_values import RowValues
from drt_core.files.tables.table import Table
from drt_core.model.clock import DAY_S
from drt_core.model.distance import Point, apart_m
from drt_core.model.place import Place

TRIP_COLUMNS = ["lat", "lon", "end_lat", "end_lon", "start_s", "observed_s"]
# Any car's pace as the crow flies is within a factor of 7 of this, and a wrong unit is 60 off.
_MIDDLING_M_PER_S = 5


def read_trips(
    table: Table, near: Point | None, choices: Choices, stops: Sequence[Place] = ()
) -> tuple[pd.DataFrame, Findings]:
    """Read a table of observed trips into `TRIP_COLUMNS`, and return it with the findings.

    The trips are a sample, so a faulty row is left out and does not block the import. `start_s` is
    the time of day.
    """
    findings, by_clock = Findings(), table.has("pickup_time") and table.has("dropoff_time")
    if not table.has(*DROP_OFF_KEYS):
        findings.refuse(
            "each trip needs the place where it ended, such as dropoff_lat and dropoff_lon"
        )
    elif not (by_clock or table.has("duration")):
        findings.refuse("each trip needs a duration, or both a pick-up and a drop-off time")
    rows = read_values(table, near, choices, findings)
    look_up_stops(table, rows, (), stops, findings)
    if findings.is_blocked:
        return pd.DataFrame(columns=TRIP_COLUMNS), findings
    for row in rows:
        _check(row, by_clock)
    first_fault = next((row.faults[0].in_words(table) for row in rows if row.faults), None)
    rows, sentence = leave_out(rows, lambda row: row.faults, "a fault", findings)
    if sentence:
        findings.notes.append(f"{sentence} The first: {first_fault}.")
    trips = pd.DataFrame(
        [
            (
                *(row.values[key] for key in ("lat", "lon", "dropoff_lat", "dropoff_lon")),
                row.values.get("pickup_time", math.nan) % DAY_S,
                row.values["observed_s"],
            )
            for row in rows
        ],
        columns=TRIP_COLUMNS,
        dtype=float,
    )
    if rows and not by_clock:
        trips["observed_s"] *= _duration_unit_s(table, rows, trips, findings)
    return trips, findings


def _check(row: RowValues, by_clock: bool) -> None:
    times = ("pickup_time", "dropoff_time") if by_clock else ("duration",)
    row.require("lat", "lon", "dropoff_lat", "dropoff_lon", *times)
    if row.faults:
        return
    try:
        if by_clock:
            length = row.values["dropoff_time"] - row.values["pickup_time"]
            if length < -DAY_S / 2:
                length += DAY_S
        else:
            length = _length(row.values["duration"])
        if length <= 0:
            raise ValueError("leaves the trip no time")
        row.values["observed_s"] = length
    except (ValueError, OverflowError) as error:
        row.fault(times[-1], str(error))


def _is_a_clock(cell: Cell) -> bool:
    return ":" in str(cell) or isinstance(cell, dt.timedelta)


def _length(cell: Cell) -> float:
    return time_cells.read_time(cell).seconds if _is_a_clock(cell) else cells.read_number(cell)


def _duration_unit_s(
    table: Table, rows: list[RowValues], trips: pd.DataFrame, findings: Findings
) -> float:
    header, example = str(table.header_of("duration")), rows[0].values["duration"]
    units: dict[str, float] = {"seconds": 1, "minutes": 60}
    if _is_a_clock(example):
        units = {"hours and minutes": 1, "minutes and seconds": 1 / 60}
    elif (named := unit_in(header)) in units:
        return units[str(named)]
    crow_m = [apart_m((a, b), (c, d)) for a, b, c, d, *_ in trips.head(1000).to_numpy()]
    pace = max(float(np.median(crow_m / trips["observed_s"].head(1000))), 1e-9)
    unit = min(units, key=lambda unit: abs(math.log(pace / units[unit] / _MIDDLING_M_PER_S)))
    findings.notes.append(f"Read column {header} as {unit}, going by the distances.")
    return units[unit]
