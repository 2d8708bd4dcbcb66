"""Sort rows into service days, and write their times as that day's local clock."""

import datetime as dt
import re
from functools import cache, lru_cache
from itertools import pairwise
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from drt_core.errors import InputError
from drt_core.files.tables.columns import COLUMNS
from drt_core.files.tables.headers import squeezed
from drt_core.files.tables.import_findings import Choices, Findings, Offer
from drt_core.files.tables.row_values import RowValues
from drt_core.files.tables.table import Table
from drt_core.files.tables.time_cells import Moment
from drt_core.model.clock import DAY_S, NIGHT_ENDS_S, show_clock, write_clock
from drt_core.model.distance import Point
from drt_core.words import counted

# Rows by their day: a date, a name, or "" in a table that has none. None holds the rows whose
# day is not known.
RowsOfDays = dict[str | None, list[RowValues]]

DAY_STARTS_S = 3 * 3600
_HALF_DAY_S, _MORNING_S = DAY_S // 2, 5 * 3600
_ONE_NIGHT_S, _QUIET_S = 4 * 3600, 2 * 3600  # the gap at midnight, and the one before the morning
_UNIX_ORDINAL = dt.date(1970, 1, 1).toordinal()


def time_keys(table: Table) -> list[str]:
    """Return the keys that hold the times of a trip or a car, in the order in which they happen."""
    first = ("earliest", "pickup_time", "latest")
    keys = [key for key, column in COLUMNS[table.kind].items() if column.content == "time"]
    others = [key for key in keys if key not in (*first, "booked_at")]
    return [key for key in first if key in keys] + others


def localise(
    table: Table, rows: list[RowValues], near: Point | None, choices: Choices, findings: Findings
) -> None:
    """Convert each row's times to seconds on the local clock, in place.

    They count from the year 1 if the row has a date, and otherwise from midnight. A booking's time
    stays a `Moment`, since its date has no say in the row's day.
    """
    keys, zone = time_keys(table), cache(lambda: _zone(near, choices, findings))

    def local_s(row: RowValues, key: str, time_s: int, offset_s: int | None, day: object) -> int:
        if offset_s is None:
            return time_s
        own_zone, is_dated = zone(), bool(day)
        try:
            return (
                time_s + _local_offset_s(own_zone, time_s - offset_s, is_dated, offset_s) - offset_s
            )
        except (ValueError, OverflowError) as error:
            row.fault(key, str(error))
            return time_s

    service_dates = re.search("service|operat|betrieb", squeezed(table.header_of("date")))
    for row in rows:
        own: dict[str, Moment] = {key: row.values[key] for key in keys if key in row.values}
        dates = [moment.date for moment in own.values() if moment.date]
        if date := dates[0] if dates else row.values.get("date"):
            row.values["date"] = date
        before_s = None
        for key, (seconds, its_date, offset_s) in own.items():
            time_s = seconds + (day.toordinal() * DAY_S if (day := its_date or date) else 0)
            is_after_midnight = before_s is not None and time_s < before_s - _HALF_DAY_S
            # A party reads its other times from `earliest` by itself, and those stay as written.
            if is_after_midnight and not its_date and (day or "earliest" not in own):
                time_s += DAY_S if day or table.kind == "riders" else 0
            elif service_dates and not dates and before_s is None and seconds < DAY_STARTS_S:
                time_s += DAY_S if date else 0
            before_s = time_s
            time_s = local_s(row, key, time_s, offset_s, day)
            row.values[key] = time_s if day or time_s >= 0 else time_s + DAY_S
        if booked := row.values.get("booked_at"):
            its_date = booked.date or row.values.get("booked_on")
            start_s = day.toordinal() * DAY_S if (day := its_date or date) else 0
            time_s = local_s(row, "booked_at", start_s + booked.seconds, booked.offset_s, day)
            row.values["booked_at"] = Moment(time_s - start_s, its_date)


def _zone(near: Point | None, choices: Choices, findings: Findings) -> ZoneInfo:
    from tzfpy import get_tz  # holds the world's borders, and most tables name no zone

    name = choices.timezone or (near and get_tz(near[1], near[0])) or "UTC"
    try:
        zone = ZoneInfo(name)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        raise InputError(f"There is no time zone {name!r}. Write it like Europe/London.") from None
    text = f"The times state their zone, or are Unix times. They are now local time in {name}."
    findings.offers["timezone"] = Offer(text, name)
    return zone


def _local_offset_s(zone: ZoneInfo, utc_s: int, is_dated: bool, own_offset_s: int) -> int:
    if is_dated:
        return _offset_s(zone, (utc_s - _UNIX_ORDINAL * DAY_S) // 900)
    year = dt.date.today().year
    seasons = (dt.datetime(year, month, 15, tzinfo=zone).utcoffset() for month in (1, 7))
    offsets_s = {round(offset.total_seconds()) for offset in seasons if offset is not None}
    if len(offsets_s) == 1:
        return offsets_s.pop()
    if own_offset_s and own_offset_s in offsets_s:
        return own_offset_s
    raise ValueError(
        f"has no date, so its time in {zone.key} depends on the season; add the date, or choose "
        "the time zone UTC to keep it as it is"
    )


@lru_cache(maxsize=4096)
def _offset_s(zone: ZoneInfo, unix_quarters: int) -> int:
    moment = dt.datetime(1970, 1, 1, tzinfo=dt.UTC) + dt.timedelta(minutes=15 * unix_quarters)
    return round((moment.astimezone(zone).utcoffset() or dt.timedelta()).total_seconds())


def sort_into_days(
    table: Table, rows: list[RowValues], may_shift: bool, findings: Findings
) -> RowsOfDays:
    """Group the rows by service day.

    Their times become seconds after the midnight with which their day's date begins.
    """
    keys, days = time_keys(table), RowsOfDays()
    spans_s = {id(row): _span_s(row, keys) for row in rows if "date" in row.values}
    if not spans_s:
        unnamed = None if any("day_name" in row.values for row in rows) else ""
        for row in rows:
            days.setdefault(row.values.get("day_name", unnamed), []).append(row)
        for own in days.values() if may_shift else ():
            _carry_over_midnight(own, keys, findings)
        return days
    starts_s = [first_s for first_s, _ in spans_s.values()]
    first, last = min(starts_s), max(starts_s)
    is_one_night = last - first <= _HALF_DAY_S and last % DAY_S < _MORNING_S
    is_one_day = first // DAY_S == last // DAY_S or is_one_night
    late = 0
    for row in rows:
        name = None
        if span_s := spans_s.get(id(row)):
            by_middle = (sum(span_s) // 2 - DAY_STARTS_S) // DAY_S
            ordinal = max(first // DAY_S if is_one_day else min(span_s[0] // DAY_S, by_middle), 1)
            late += ordinal < span_s[0] // DAY_S
            name = dt.date.fromordinal(min(ordinal, dt.date.max.toordinal())).isoformat()
            for key in keys:
                if key in row.values:
                    row.values[key] -= ordinal * DAY_S
        days.setdefault(name, []).append(row)
    if late:
        until = "midnight" if is_one_day else f"midnight, up to {show_clock(DAY_STARTS_S)},"
        findings.notes.append(
            f"{counted(late, table.row_word)} after {until} went to the day before, "
            "with times past 24:00."
        )
    return days


def _span_s(row: RowValues, keys: list[str]) -> tuple[int, int]:
    times_s = [row.values[key] for key in keys if key in row.values]
    times_s = times_s or [row.values["date"].toordinal() * DAY_S + _HALF_DAY_S]
    return min(times_s), max(times_s)


def _carry_over_midnight(rows: list[RowValues], keys: list[str], findings: Findings) -> None:
    """Move undated rows in the small hours past 24:00 if they continue the evening.

    So 00:15 beside 23:55 is the same night, provided that a quiet stretch follows it.
    """
    times_s = sorted({row.values[key] for row in rows for key in keys if key in row.values})
    gaps = [(b - a, a) for a, b in pairwise(times_s) if a < NIGHT_ENDS_S]
    if not gaps or times_s[0] >= DAY_STARTS_S:
        return
    (quiet_s, last_early_s), across_s = max(gaps), times_s[0] + DAY_S - times_s[-1]
    if across_s > _ONE_NIGHT_S or quiet_s < max(across_s, _QUIET_S):
        return
    moved = 0
    for row in rows:
        own = [key for key in keys if key in row.values]
        # A car that may leave from 00:00 on is out all day.
        if own not in ([], ["depart_earliest"]) and all(row.values[k] <= last_early_s for k in own):
            row.values |= {key: row.values[key] + DAY_S for key in own}
            moved += 1
    if moved:
        findings.notes.append(
            f"Took {counted(moved, rows[0].table.row_word)} in the small hours as the end of the "
            f"same night: {show_clock(times_s[0])} is {write_clock(times_s[0] + DAY_S)}."
        )
