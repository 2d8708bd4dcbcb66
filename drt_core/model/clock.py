"""Times of day: `HH:MM[:SS]` in files, seconds after midnight inside."""

import math
import re
from collections.abc import Iterable
from functools import lru_cache

from drt_core.limits import MAX_CLOCK_H

DAY_S = 86_400
LONG_BREAK_S = 4 * 3600  # a lull that parts a morning from an evening
NIGHT_ENDS_S = 4 * 3600  # a time before this may belong to the evening before
# An end before its start lies on the next day only if that makes a window this short.
_LONGEST_OVERNIGHT_S = 12 * 3600
_CLOCK = re.compile(r"(\d{1,3}):([0-5]\d)(?::([0-5]\d))?", re.ASCII)


@lru_cache(maxsize=100_000)  # a long log has each time of day many times
def parse_clock(text: str) -> int:
    """Return `HH:MM[:SS]` as seconds after midnight, or raise a `ValueError`."""
    match = _CLOCK.fullmatch(text.strip())
    if not match:
        raise ValueError(f"{text[:40]!r} is not a time; write HH:MM, such as 06:30")
    hours, minutes, seconds = (int(part or 0) for part in match.groups())
    if hours >= MAX_CLOCK_H:
        raise ValueError(f"{text!r} is too late; hours run up to {MAX_CLOCK_H - 1}")
    return hours * 3600 + minutes * 60 + seconds


def write_clock(time_s: float) -> str:
    """Return a time as files have it: seconds only where needed, and hours past 24 kept."""
    minutes, seconds = divmod(round(time_s), 60)
    return f"{minutes // 60:02}:{minutes % 60:02}" + (f":{seconds:02}" if seconds else "")


def clock_minutes(time_s: float) -> int:
    """Return the minute that is shown. Rounding down never makes anyone late."""
    return math.floor(time_s + 0.5) // 60


def show_clock(time_s: float) -> str:
    """Return a time as a wall clock shows it."""
    minutes = clock_minutes(time_s)
    return f"{minutes // 60 % 24:02}:{minutes % 60:02}"


def window_s(first: str | None, last: str | None) -> tuple[float, float]:
    """Return a window in seconds: open where a time is absent, and across midnight if need be."""
    start_s = 0 if first is None else parse_clock(first)
    end_s = math.inf if last is None else parse_clock(last)
    if end_s < start_s:
        end_s += DAY_S
        if not 0 <= end_s - start_s <= _LONGEST_OVERNIGHT_S:
            raise ValueError(f"{first}–{last} ends before it starts")
    return start_s, end_s


def merged(spans_s: Iterable[tuple[float, float]], gap_s: float) -> list[tuple[float, float]]:
    """Return the spans in order, with those that are less than `gap_s` apart made one."""
    result: list[tuple[float, float]] = []
    for start_s, end_s in sorted(spans_s):
        if result and start_s - result[-1][1] < gap_s:
            result[-1] = result[-1][0], max(result[-1][1], end_s)
        else:
            result.append((start_s, end_s))
    return result
