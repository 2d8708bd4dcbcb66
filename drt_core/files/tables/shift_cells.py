"""A van's shifts as people type them, such as "05:30-09:30, 15:30-19:30"."""

import re
from contextlib import suppress

from drt_core.errors import InputError
from drt_core.files.readers.sheet import Cell
from drt_core.files.tables.time_cells import read_time, split_window
from drt_core.limits import MAX_SHIFTS
from drt_core.model.clock import DAY_S, NIGHT_ENDS_S
from drt_core.model.shift import Roster, Shift, check_order

_BETWEEN_SHIFTS = re.compile(r"[,;&+/|\n]|\band\b|\bund\b|(?<=\d)\s+(?=\d)", re.IGNORECASE)
_EXAMPLE = "write shifts like 05:30-09:30, 15:30-19:30"


def read_shifts(cell: Cell) -> tuple[Shift, ...]:
    """Return the shifts in the order of time. A fault raises a `ValueError` with the cure."""
    shifts: list[Shift] = []
    for start_s, end_s in _spans_s(cell):
        if shifts and max(start_s, end_s) <= NIGHT_ENDS_S < shifts[-1].start_s:
            start_s, end_s = start_s + DAY_S, end_s + DAY_S  # the small hours after an evening
        try:
            shifts.append(Shift.between(start_s, end_s))
        except ValueError as error:
            raise ValueError(f"cannot be worked: {error}") from None
    if len(shifts) > MAX_SHIFTS:
        raise ValueError(f"are {len(shifts)} shifts, and a van can have {MAX_SHIFTS}")
    shifts.sort(key=lambda shift: shift.start_s)
    try:
        check_order(shifts)
    except ValueError as error:
        raise ValueError(f"cannot be worked by one van: {error}") from None
    return tuple(shifts)


def read_roster(text: str) -> Roster:
    """Return a roster from a line of shifts for each van, or raise an `InputError`."""
    roster = []
    for number, line in enumerate(filter(str.strip, text.splitlines()), 1):
        try:
            roster.append(read_shifts(line))
        except ValueError as error:
            raise InputError(
                f"Van {number}: {line.strip()[:60]!r} {error}. Nothing was changed."
            ) from None
    if not roster:
        raise InputError(f"A roster needs at least one van; {_EXAMPLE}. Nothing was changed.")
    return tuple(roster)


def has_several_shifts(cell: Cell) -> bool:
    with suppress(ValueError):
        return len(_spans_s(cell)) > 1
    return False


def _spans_s(cell: Cell) -> list[tuple[float, float]]:
    """Return each shift's start and end as they are written."""
    parts = [part for part in _BETWEEN_SHIFTS.split(str(cell)) if part.strip()]
    with suppress(ValueError, OverflowError):
        if windows := [split_window(part) for part in parts]:
            return [(read_time(start).seconds, read_time(end).seconds) for start, end in windows]
    raise ValueError(f"cannot be read; {_EXAMPLE}")
