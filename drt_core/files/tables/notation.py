"""Work out how a table writes its times and dates.

One cell seldom shows that, but all of them together may.
"""

import calendar
from collections.abc import Iterator
from contextlib import suppress
from itertools import filterfalse
from typing import NamedTuple

from drt_core.files.readers.sheet import Cell
from drt_core.files.tables import time_cells
from drt_core.files.tables.columns import COLUMNS
from drt_core.files.tables.headers import unit_in
from drt_core.files.tables.import_findings import Choices, DateOrder, Findings, Offer
from drt_core.files.tables.table import Table
from drt_core.files.tables.time_cells import TimeUnit
from drt_core.limits import MAX_CLOCK_H
from drt_core.model.clock import show_clock

UNITS: dict[TimeUnit, str] = {
    "clock": "hours and minutes without a colon",
    "minutes": "minutes after midnight",
    "seconds": "seconds after midnight",
    "hours": "hours after midnight",
    "days": "a spreadsheet's days",
}
_LATEST_MIN = 30 * 60
_EXCEL_DAYS = (36_526, 62_000)  # the years 2000 to 2069
_LONGEST_LOG_DAYS = 1100


class Notation(NamedTuple):
    """What a table's bare numbers mean as times, and whether its dates put the day first."""

    unit: TimeUnit = "clock"
    day_first: bool = True


def notation_of(table: Table, choices: Choices, findings: Findings) -> Notation:
    """Work out the table's notation from its cells, asking the user where it is ambiguous."""
    if choices.as_typed:
        return Notation()
    return Notation(_unit(table, choices, findings), _is_day_first(table, choices, findings))


def _cells(table: Table, *contents: str) -> Iterator[tuple[str, Cell]]:
    """Yield each distinct cell of these contents that may be ambiguous, with its header."""
    for place, (header, key) in enumerate(zip(table.header, table.columns, strict=True)):
        if key and (content := COLUMNS[table.kind][key].content) in contents:
            own = dict.fromkeys(row[place] for _, row in table.rows if place < len(row))
            for cell in filterfalse(time_cells.is_iso, own):
                parts: tuple[Cell, ...] = (cell,)
                with suppress(ValueError):
                    parts = time_cells.split_window(cell) if content == "window" else parts
                yield from ((header, part) for part in parts)


def _unit(table: Table, choices: Choices, findings: Findings) -> TimeUnit:
    unitless = {header for header in table.header if not unit_in(header)}
    numbers: dict[str, str] = {}
    for header, cell in _cells(table, "time", "window"):
        number = time_cells.bare_number(cell) if header in unitless else None
        if number and float(number) < time_cells.LEAST_UNIX_S:
            numbers.setdefault(number, header)
    likely = _likely_units(list(numbers))
    if not numbers or not (likely or choices.time_unit or _may_be_decimal_hours(list(numbers))):
        return "clock"
    example = next((number for number in numbers if float(number) >= 100), next(iter(numbers)))
    options = {}
    for unit, words in UNITS.items():
        with suppress(ValueError, OverflowError):
            moment = time_cells.read_time(example, unit)
            is_dated = moment.date and _EXCEL_DAYS[0] < float(example) < _EXCEL_DAYS[1]
            if moment.seconds < MAX_CLOCK_H * 3600 and (unit != "days" or is_dated):
                options[unit] = f"{show_clock(moment.seconds)} ({words})"
    subject = f"{example} in column {numbers[example]}"
    if len(likely) > 1 and not choices.time_unit:
        readings = " or ".join(options[unit] for unit in likely if unit in options)
        findings.ask("time_unit", f"{subject} may be {readings}.", options)
        return "clock"
    unit = choices.time_unit or (likely[0] if likely else "clock")
    text = f"Read {subject} as {options.get(unit, UNITS[unit])}."
    findings.offers["time_unit"] = Offer(text, unit, {unit: UNITS[unit]} | options)
    return unit


def _may_be_decimal_hours(numbers: list[str]) -> bool:
    return any(2 <= float(number) < 48 and float(number) % 1 for number in numbers)


def _likely_units(numbers: list[str]) -> list[TimeUnit]:
    """Return the time units that a table's bare numbers are likely to be in.

    The list is empty if all are small, such as 7, 6.30 or a share of a day.
    """
    values = [float(number) for number in numbers]
    if (most := max(values, default=0)) < 100:
        return []
    if _EXCEL_DAYS[0] < min(values) <= most < min(
        _EXCEL_DAYS[1], min(values) + _LONGEST_LOG_DAYS
    ) and 2 * sum(not value.is_integer() for value in values) > len(values):
        return ["days"]
    if any(number.startswith("0") and len(number) > 2 and "." not in number for number in numbers):
        return ["clock"]
    long_ones = (value for value in values if value >= 100)
    fits_a_clock = all(
        value.is_integer() and time_cells.clock_digits_s(str(int(value))) is not None
        for value in long_ones
    )
    if most >= 3000:  # past 30:00 on a clock, and in minutes
        with_seconds = fits_a_clock and min(values) >= 40_000 and "." not in "".join(numbers)
        return ["seconds", "clock"] if with_seconds else ["seconds"]
    if most < _LATEST_MIN:
        return ["clock", "minutes"] if fits_a_clock else ["minutes"]
    return ["clock"] if fits_a_clock else ["clock", "minutes", "seconds"]


def _is_day_first(table: Table, choices: Choices, findings: Findings) -> bool:
    dates: dict[tuple[int, int, int], str] = {}  # each with the first header that has it
    for header, cell in _cells(table, "time", "window", "date"):
        if date := time_cells.day_and_month(cell):
            dates.setdefault(date, header)
    shown = {first > 12 for first, second, _ in dates if max(first, second) > 12}
    doubtful = [
        date for date in dates if date[0] != date[1] and 0 < min(date[:2]) <= max(date[:2]) <= 12
    ]
    if choices.date_order is None and len(shown) == 1:
        return shown.pop()
    if not doubtful:
        return choices.date_order != "month-first"
    first, second, _ = example = doubtful[0]
    options: dict[DateOrder, str] = {
        "day-first": f"{first} {calendar.month_name[second]}",
        "month-first": f"{second} {calendar.month_name[first]}",
    }
    subject = f"{first:02}/{second:02} in column {dates[example]}"
    order = choices.date_order
    if order is None and len(dates) == 1:  # for one day the order changes no time
        asked_month = (choices.day or "")[5:7]
        order = "month-first" if asked_month == f"{first:02}" else "day-first"
    if order is None:
        findings.ask("date_order", f"{subject} may be {' or '.join(options.values())}.", options)
        return True
    findings.offers["date_order"] = Offer(f"Read {subject} as {options[order]}.", order, options)
    return order == "day-first"
