"""Trains from what a user types, from a table, or from the ticked rows of a timetable."""

import re
from collections.abc import Sequence

import pandas as pd

from drt_core.errors import InputError
from drt_core.files.imports.rows_by_day import read_values
from drt_core.files.tables.import_findings import Choices, Findings
from drt_core.files.tables.service_days import DAY_STARTS_S
from drt_core.files.tables.table import Table
from drt_core.files.tables.time_cells import read_time
from drt_core.limits import MAX_CLOCK_H, MAX_TEXT_LENGTH, MAX_TRAINS
from drt_core.model.clock import DAY_S, write_clock
from drt_core.model.train_call import CallKind, TrainCall
from drt_core.words import plural

_TIME = r"\d{1,2}(?:[:.h]?\d\d){0,2}(?:\s*[ap]\.?m\.?)?"
_EVERY = re.compile(
    r"(?:every|each|alle)\s*(?P<number>\d+)?\s*(?P<half>half\s+(?:an\s+)?)?"
    r"(?P<unit>min(?:ute[sn]?|s)?|m|hours?|hrs?|h)\b\.?|(?P<twice>half[\s-])?hourly"
)
_SPAN = re.compile(
    rf"(?:(?:from|starting(?: at)?|between|ab|von)\s+)?({_TIME})"
    rf"(?:\s*(?:to|until|till|and|bis|[-–])\s*({_TIME}))?"
)
_PLACE = re.compile(
    r"(?i)(?:to|towards|from)\s+([^\d:]+?)(?::|\s(?=\d|every|hourly|half|from|at ))"
)
_MORNING_OR_EVENING = re.compile(r"(?<![\d:.])([1-9]|1[0-2])[:.]\d\d(?!\d|\s*[ap])")
_HOW = "Write “06:12, 06:42”, or “to Buchs: every 30 minutes from 06:12 to 09:00”"
_WORDS = ("line", "destination", "origin")


def typed_calls(text: str, kind: CallKind) -> list[TrainCall]:
    """Parse trains that a user typed, as a list of times or as a series with an interval.

    A series without an end goes on until midnight. A named place applies until the next is named.
    """
    trains: list[tuple[int, str | None]] = []
    place, text = None, re.sub(r"(?i),\s*(?=(from|to|until|till|starting)\s+\d)", " ", text)
    for part in filter(None, map(str.strip, re.split(r"[,;\n]", text))):
        if named := _PLACE.match(part):
            place = named[1].strip()[:MAX_TEXT_LENGTH]
        times = re.sub(
            r"\b(about|around|at)\b", " ", part[named.end() if named else 0 :].casefold()
        )
        try:
            times_s = _series_s(times) if _EVERY.search(times) else _listed_s(times)
            if re.search(r"\d\s*p\.?m", text.casefold()) and _MORNING_OR_EVENING.search(times):
                raise ValueError("needs its am or pm too")
        except ValueError as error:
            raise InputError(f"{plural(kind).capitalize()}: “{part[:60]}” {error}.") from None
        for time_s in times_s:
            is_next_day = trains and time_s < min(DAY_STARTS_S, trains[-1][0] - DAY_S / 2)
            trains.append((time_s + DAY_S if is_next_day else time_s, place))  # 00:12 after 23:42
        if len(trains) > MAX_TRAINS:
            raise InputError(
                f"{plural(kind).capitalize()}: that is more than {MAX_TRAINS:,} trains."
            )
    end = "destination" if kind == "departure" else "origin"
    return [
        TrainCall.from_dict({"kind": kind, "time": write_clock(time_s), end: place})
        for time_s, place in sorted(dict.fromkeys(trains), key=lambda train: train[0])
    ]


def _time_s(text: str) -> int:
    try:
        time_s = read_time(text).seconds
    except ValueError:
        time_s = -1
    if not 0 <= time_s < 2 * DAY_S:
        raise ValueError(f"has “{text}”, which is not a time. {_HOW}")
    return time_s


def _listed_s(part: str) -> list[int]:
    if re.sub(rf"{_TIME}|\band\b|\s", "", part):
        raise ValueError(f"is not understood. {_HOW}")
    return [_time_s(text) for text in re.findall(rf"{_TIME}(?!\d)", part)]


def _series_s(part: str) -> list[int]:
    [every, *others] = _EVERY.finditer(part)
    span = _SPAN.fullmatch(" ".join(_EVERY.sub(" ", part).split()))
    if others or not span:
        raise ValueError(f"needs one interval and a first time. {_HOW}")
    unit_s = 60 if (every["unit"] or "h")[0] == "m" else 3600
    every_s = int(every["number"] or 1) * unit_s // (2 if every["half"] or every["twice"] else 1)
    first_s = _time_s(span[1])
    last_s = _time_s(span[2]) if span[2] else max(DAY_S - 1, first_s)
    if last_s < first_s and last_s <= DAY_STARTS_S:
        last_s += DAY_S
    if every_s < 60 or last_s < first_s:
        raise ValueError("has no interval" if every_s < 60 else "ends before it starts")
    return list(range(first_s, last_s + 1, every_s))


def calls_of(timetable: pd.DataFrame) -> list[TrainCall]:
    """Return the train calls in a timetable's rows.

    Each row needs `kind` and `time_s`, and may have a line, an origin and a destination.
    """
    if len(timetable) > MAX_TRAINS:
        raise InputError(f"That is {len(timetable):,} trains, and the limit is {MAX_TRAINS:,}.")
    calls = []
    for row in timetable.fillna("").to_dict("records"):
        words = {key: str(row.get(key, ""))[:MAX_TEXT_LENGTH] or None for key in _WORDS}
        calls.append(
            TrainCall.from_dict({"kind": row["kind"], "time": write_clock(row["time_s"])} | words)
        )
    return calls


def timetable_of(calls: Sequence[TrainCall]) -> pd.DataFrame:
    """Return train calls as a timetable with one row for each."""
    rows = [call.to_dict() | {"time_s": call.time_s} for call in calls]
    return pd.DataFrame(rows, columns=["kind", "time", "time_s", *_WORDS], dtype=object).fillna("")


def calls_in(table: Table) -> list[TrainCall]:
    """Read train calls from a table such as `drt trains` writes."""
    findings = Findings()
    rows = read_values(table, None, Choices(), findings)
    for row in rows:
        row.require("kind", "time")
        if "date" in row.values and not row.faults:
            row.values["time"] -= rows[0].values.get("date", row.values["date"]).toordinal() * DAY_S
        if not 0 <= row.values.get("time", 0) < MAX_CLOCK_H * 3600:
            row.fault("time", "is not on the day of the first row, or is too late")
        findings.faults += row.faults
    if findings.is_blocked:
        raise InputError("\n".join(findings.messages(table)))
    records = [row.values | {"time_s": row.values["time"]} for row in rows]
    return calls_of(pd.DataFrame(records, columns=["kind", "time_s", *_WORDS], dtype=object))
