"""Put a log's booking times on their service day's clock, and keep the no-shows that it places."""

import datetime as dt
from collections import defaultdict

from drt_core.files.tables.headers import squeezed
from drt_core.files.tables.import_findings import Findings
from drt_core.files.tables.left_out import leave_out, named
from drt_core.files.tables.row_values import RowValues
from drt_core.files.tables.service_days import RowsOfDays, time_keys
from drt_core.files.tables.table import Table
from drt_core.model.clock import DAY_S, write_clock
from drt_core.model.party import BOOKED
from drt_core.words import counted

_OWN_TIMES = ("latest", "pickup_time", "arrive_by", "dropoff_time", "earliest")  # the first counts
_LATE_S = 3600  # a booking may follow its trip's time by this much, and still be for that trip
_AS_EARLIER = "Took as booked the evening before: {}."
# Each doubt about a booking time, with what is done about it.
_LATE = (
    "booked after the trip's own time",
    "Kept as they are, though perhaps too late for a ride: {}.",
)
_FAR_TOO_LATE = "booked over an hour after the trip's own time", _AS_EARLIER
_UNDATED = "the booking has a date, but the trip has none", _AS_EARLIER
_UNTIMED = "booked on the day, but at no given time", _AS_EARLIER


def usable_no_shows(table: Table, rows: list[RowValues], findings: Findings) -> list[RowValues]:
    """Return the rows without those no-shows of which the log lacks the time or the place."""
    keys = [key for key in time_keys(table) if table.has(key, "window")]

    def is_incomplete(row: RowValues) -> bool:
        return bool(row.faults or not row.point() or (keys and not row.values.keys() & keys))

    rows, sentence = leave_out(
        rows,
        lambda row: row.values.get("no_show") and is_incomplete(row),
        "a no-show that lacks its time or place",
        findings,
    )
    if sentence:
        findings.notes.append(sentence)
    kept = [row for row in rows if row.values.get("no_show")]
    for row in kept:
        if row.values.get("persons") == 0:  # the log counts who got on
            del row.values["persons"]
    if kept:
        findings.notes.append(
            f"Kept {named(kept, 'no-show')}. A car calls for them, but they do not count as riders."
        )
    return rows


def settle_booking_times(
    table: Table, days: RowsOfDays, is_exact: bool, findings: Findings
) -> None:
    """Write each booking's time on its service day's clock, or remove it if it lies before that."""
    if squeezed(header := table.header_of("date")) in BOOKED.split():
        findings.notes.append(
            f"Column {header} is taken for the day of the trip, since no other column gives one."
        )
    if not any("booked_at" in row.values for rows in days.values() for row in rows):
        return
    doubtful, on_the_day, in_all = defaultdict(list), 0, 0
    for name, rows in days.items():
        for row in rows:
            day = dt.date.fromisoformat(name) if name and "date" in row.values else None
            time_s, doubt = _booked_s(row, day, is_exact)
            row.values["booked_at"] = None if time_s < 0 else write_clock(time_s)
            on_the_day, in_all = on_the_day + (time_s >= 0), in_all + 1
            if doubt:
                doubtful[doubt].append(row)
    findings.notes.append(
        f"By column {table.header_of('booked_at')}, {on_the_day:,} of {counted(in_all, 'trip')} "
        "had a booking on the day. Any others count as known the evening before."
    )
    findings.notes += [done.format(named(rows, why)) for (why, done), rows in doubtful.items()]


def _booked_s(
    row: RowValues, day: dt.date | None, is_exact: bool
) -> tuple[int, tuple[str, str] | None]:
    """Return a row's booking time, which is below 0 for an earlier day, and any doubt about it."""
    if (booked := row.values.get("booked_at")) is None:
        return -1, _UNTIMED if day and row.values.get("booked_on") == day else None
    own_s = next((row.values[key] for key in _OWN_TIMES if key in row.values), DAY_S - _LATE_S)
    time_s, last_s = booked.seconds, own_s + _LATE_S
    if booked.date and day is None:
        return -1, _UNDATED
    if booked.date:
        time_s += (booked.date - day).days * DAY_S
    elif not is_exact:  # a clock alone means its last showing before the trip
        time_s = last_s - (last_s - time_s) % DAY_S
        if time_s < 0:
            return -1, _FAR_TOO_LATE
    if time_s > last_s and (booked.date or not is_exact):
        return -1, _FAR_TOO_LATE
    return time_s, _LATE if time_s > own_s else None
