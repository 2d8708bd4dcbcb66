"""Read what a GTFS feed says about one place, and make a day's timetable from it."""

import datetime as dt
import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from drt_core.errors import InputError
from drt_core.files.archives import open_zip
from drt_core.files.gtfs.calendar import Calendar, read_calendar
from drt_core.files.gtfs.feed import Feed, seconds_of
from drt_core.files.gtfs.stop_times import calls_at
from drt_core.folders import check_size
from drt_core.jobs import Reporter, silent
from drt_core.limits import MAX_FEED_BYTES, MAX_FEED_TABLE_BYTES, MAX_TABLE_ROWS
from drt_core.model.distance import Point, m_per_degree

NEAR_M = 200
COLUMNS = ["kind", "time", "line", "destination", "origin", "mode", "stop", "estimated", "trip_id"]
# By route_type, and for the extended types by their hundreds.
_MODES = {0: "tram", 1: "metro", 2: "rail", 3: "bus", 4: "ferry", 5: "tram", 11: "bus", 12: "metro"}
_EXTENDED = {1: "rail", 2: "bus", 3: "rail", 4: "metro", 7: "bus", 8: "bus", 9: "tram", 10: "ferry"}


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
    check_size(len(content), MAX_FEED_BYTES, source)
    if not content.startswith(b"PK"):
        raise InputError(f"{source} is not a ZIP file, as a GTFS feed is.")
    report("Reading the stops and trips", 0)
    # Shapes can be most of a feed, and are never unpacked.
    with open_zip(content, source, 5 * MAX_FEED_TABLE_BYTES) as archive:
        feed = Feed(archive, source)
        stops = feed.table("stops.txt", "stop_id stop_lat stop_lon", "stop_name parent_station")
        stops = stops.drop_duplicates("stop_id")
        degrees = stops[["stop_lat", "stop_lon"]].apply(pd.to_numeric, errors="coerce")
        stops_m = (degrees.to_numpy(float).clip(-360, 360) - near) * m_per_degree(near[0])
        is_near = _near(stops, np.hypot(*stops_m.T), within_m, source)
        trips = _trips(feed)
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


def _near(stops: pd.DataFrame, gaps_m: np.ndarray, within_m: float, source: str) -> np.ndarray:
    """Return which stops count as near, or raise `InputError` if none does.

    A near station's platforms all count, however far they reach.
    """
    is_near = gaps_m <= within_m
    if not is_near.any():
        text = f"{source} has no stop within {within_m:,g} m of the hub."
        if not np.isnan(gaps_m).all():
            nearest, gap_m = stops.iloc[np.nanargmin(gaps_m)], np.nanmin(gaps_m)
            away = f"{math.ceil(gap_m):,} m" if gap_m < 10_000 else f"{gap_m / 1000:,.0f} km"
            place = f"{nearest['stop_lat']},{nearest['stop_lon']}"
            name = nearest["stop_name"] or nearest["stop_id"]
            text += f" The nearest is {name} at {place}, {away} away."
        raise InputError(text)
    return np.asarray(is_near | stops["parent_station"].isin(stops["stop_id"][is_near]))


def _trips(feed: Feed) -> pd.DataFrame:
    trips = feed.table("trips.txt", "trip_id route_id service_id", "trip_headsign")
    routes = feed.table("routes.txt", "route_id", "route_short_name route_long_name route_type")
    routes = routes.drop_duplicates("route_id").set_index("route_id")
    lines = routes["route_short_name"].where(
        routes["route_short_name"] != "", routes["route_long_name"]
    )
    return trips.drop_duplicates("trip_id").assign(
        line=lambda own: own["route_id"].map(lines).astype("str").fillna(""),
        mode=lambda own: (
            own["route_id"].map(routes["route_type"]).astype("str").fillna("").map(_mode)
        ),
    )


def _mode(route_type: str) -> str:
    code = int(route_type) if route_type.isdecimal() and len(route_type) < 9 else -1
    return _MODES.get(code) or _EXTENDED.get(code // 100, "other")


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
