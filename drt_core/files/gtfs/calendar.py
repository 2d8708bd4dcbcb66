"""On which days each of a feed's services runs."""

import datetime as dt
from dataclasses import dataclass

import pandas as pd

from drt_core.errors import InputError
from drt_core.files.gtfs.feed import Feed

_WEEKDAYS = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"]
_WEEKLY = f"service_id {' '.join(_WEEKDAYS)} start_date end_date"
_EXCEPTIONS = "service_id date exception_type"
_ADDED, _REMOVED = "1", "2"


@dataclass(frozen=True, eq=False)
class Calendar:
    """The days on which a feed's services run: weekly patterns and their exceptions.

    The tables keep dates as the feed's YYYYMMDD text, which sorts in date order.
    """

    weekly: pd.DataFrame
    exceptions: pd.DataFrame
    first: dt.date
    last: dt.date

    def services_on(self, day: dt.date) -> set[str]:
        date, weekly = day.isoformat().replace("-", ""), self.weekly
        runs = (weekly["start_date"] <= date) & (date <= weekly["end_date"])
        usual = set(weekly["service_id"][runs & (weekly[_WEEKDAYS[day.weekday()]] == "1")])
        today = self.exceptions[self.exceptions["date"] == date]
        added, removed = (
            set(today["service_id"][today["exception_type"] == kind]) for kind in (_ADDED, _REMOVED)
        )
        return usual - removed | added


def read_calendar(feed: Feed, services: "pd.Series[str]") -> Calendar:
    """Read the feed's calendar for `services`, which are those that have trips."""
    weekly = _table(feed, "calendar.txt", _WEEKLY, services)
    exceptions = _table(feed, "calendar_dates.txt", _EXCEPTIONS, services)
    running = weekly[(weekly[_WEEKDAYS] == "1").any(axis=1)]
    added = exceptions["date"][exceptions["exception_type"] == _ADDED]
    dates = {*running["start_date"], *running["end_date"], *added}
    if not dates:
        raise InputError(
            f"{feed.source} has no day of service in calendar.txt or calendar_dates.txt."
        )
    first, last = (dt.date.fromisoformat(pick(dates)) for pick in (min, max))
    return Calendar(weekly, exceptions, first, last)


def _table(feed: Feed, name: str, keys: str, services: "pd.Series[str]") -> pd.DataFrame:
    if not feed.has(name):
        return pd.DataFrame(columns=keys.split(), dtype="str")
    table = feed.table(name, keys)
    table = table[table["service_id"].isin(services)]
    for key in (key for key in keys.split() if key.endswith("date")):
        texts = table[key].drop_duplicates()
        for row, text in zip(texts.index, texts, strict=True):
            try:
                date = dt.date.fromisoformat(text)
            except ValueError:
                raise feed.fault(
                    name, row, f"{key} {text[:40]!r} is no date like 20310114"
                ) from None
            if text != (plain := date.isoformat().replace("-", "")):
                table[key] = table[key].replace(text, plain)
    return table
