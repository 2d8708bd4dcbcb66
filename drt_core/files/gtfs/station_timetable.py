"""Read what a GTFS feed says about one place, and make a day's timetable from it."""

import datetime as dt
from dataclasses import dataclass

import numpy as np
import pandas as pd

from drt_core.errors import InputError
from drt_core.files.gtfs.calendar import Calendar, read_calendar
from drt_core.files.gtfs.feed import Feed, open_feed, seconds_of
from drt_core.files.gtfs.stop_times import calls_at
from drt_core.files.gtfs.stops_and_trips import near_stops, read_stops, read_trips
from drt_core.jobs import Reporter, silent
from drt_core.limits import MAX_TABLE_ROWS
from drt_core.model.distance import Point

NEAR_M = 200
COLUMNS = ["kind", "time", "line", "destination", "origin", "mode", "stop", "estimated", "trip_id"]


@dataclass(frozen=True, eq=False)
class StationTimetable:
    """The calls of a feed's trips at the stops near one place, on all days."""

    source: str
    calendar: Calendar
    calls: pd.DataFrame  # on any day; a trip that runs by frequency stands here once
    frequencies: pd.DataFrame  # trip_id, from_s, to_s, every_s

    def timetable(self, day: dt.date) -> pd.DataFrame:
        """Return a day's departures and arrivals that a rider can use, each with its `time_s`."""
        first, last = self.calendar.first, self.calendar.last
        if not first <= day <= last:
            raise InputError(f"{self.source} covers {first} to {last}, and not {day}.")
        calls = self._repeated(self._calls_on(day))
        kinds = [
            calls.assign(kind=kind, time_s=calls[f"{kind}_s"])[calls[f"is_{kind}"]]
            for kind in ("arrival", "departure")
        ]
        table = pd.concat(kinds).sort_values("time_s", kind="stable", ignore_index=True)
        times = [f"{s // 3600:02}:{s // 60 % 60:02}:{s % 60:02}" for s in table["time_s"]]
        return table.assign(time=pd.Series(times, dtype="str"))[[*COLUMNS, "time_s"]]

    def usual_day(self, today: dt.date) -> dt.date:
        """Return a typical day: a weekday with the commonest number of calls.

        It looks at three weeks from today, or from the feed's first day if the feed does not cover
        today.
        """
        first, last = self.calendar.first, self.calendar.last
        start = today if first <= today <= last else first
        days = [start + dt.timedelta(n) for n in range(min((last - start).days + 1, 21))]
        sizes = {day: len(self._calls_on(day)) for day in days}
        weekdays = [sizes[day] for day in days if day.weekday() < 5 and sizes[day]]
        return max(
            days, key=lambda day: (weekdays.count(sizes[day]), day.weekday() < 5, sizes[day])
        )

    def _calls_on(self, day: dt.date) -> pd.DataFrame:
        return self.calls[self.calls["service_id"].isin(self.calendar.services_on(day))]

    def _repeated(self, calls: pd.DataFrame) -> pd.DataFrame:
        spans = calls.merge(self.frequencies, on="trip_id")
        counts = np.ceil((spans["to_s"] - spans["from_s"]) / spans["every_s"]).clip(0).astype(int)
        if counts.sum() > MAX_TABLE_ROWS:
            raise InputError(f"{self.source} has more than {MAX_TABLE_ROWS:,} calls on that day.")
        runs = spans.loc[spans.index.repeat(counts)]
        shift_s = (
            runs["from_s"] - runs["start_s"] + runs.groupby(level=0).cumcount() * runs["every_s"]
        )
        runs = runs.assign(
            arrival_s=runs["arrival_s"] + shift_s, departure_s=runs["departure_s"] + shift_s
        )
        single = calls[~calls["trip_id"].isin(self.frequencies["trip_id"])]
        return pd.concat([single, runs[calls.columns]], ignore_index=True)


def read_station(
    content: bytes, source: str, near: Point, within_m: float = NEAR_M, report: Reporter = silent
) -> StationTimetable:
    """Read from a zipped GTFS feed all calls at the stops within `within_m` of a point."""
    with open_feed(content, source) as feed:
        report("Reading the stops and trips", 0)
        stops, stops_m = read_stops(feed, near)
        is_near = near_stops(stops, np.hypot(*stops_m.T), within_m, source)
        trips = read_trips(feed)
        calendar = read_calendar(feed, trips["service_id"])
        ids = pd.Index(trips["trip_id"]), pd.Index(stops["stop_id"])
        calls = calls_at(feed, *ids, stops_m, is_near, report).reset_index(drop=True)
        names = np.append(stops["stop_name"].to_numpy(object), "")
        calls = calls.join(trips.iloc[calls["trip"]].reset_index(drop=True))
        headsigns = calls["trip_headsign"]
        calls = calls.assign(
            stop=names[calls["stop"]],
            origin=names[calls["first_stop"]],
            destination=headsigns.where(headsigns != "", names[calls["last_stop"]]),
        )
        return StationTimetable(source, calendar, calls, _frequencies(feed, calls["trip_id"]))


def _frequencies(feed: Feed, trip_ids: "pd.Series[str]") -> pd.DataFrame:
    name, rows = "frequencies.txt", []
    if feed.has(name):
        table = feed.table(name, "trip_id start_time end_time headway_secs")
        table = table[table["trip_id"].isin(trip_ids)].drop_duplicates()
        for row, own in zip(table.index, table.to_dict("records"), strict=True):
            span_s = seconds_of(own["start_time"]), seconds_of(own["end_time"])
            every_s = pd.to_numeric(own["headway_secs"], errors="coerce")
            if min(span_s) < 0 or not 1 <= every_s < 1e6:
                raise feed.fault(name, row, "needs two times like 06:30:00, and a headway above 0")
            rows.append((own["trip_id"], *span_s, int(every_s)))
    kinds = {"trip_id": "str", "from_s": "int64", "to_s": "int64", "every_s": "int64"}
    return pd.DataFrame(rows, columns=list(kinds)).astype(kinds)
