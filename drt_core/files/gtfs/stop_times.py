"""The calls that trips make at some stops. All stop times are held once, as small integers."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from drt_core.errors import InputError
from drt_core.files.gtfs.feed import BLANK, NO_TIME, Feed, seconds_of
from drt_core.jobs import Reporter
from drt_core.limits import MAX_STOP_TIMES
from drt_core.model.matrices import Floats, Ints

_NAME = "stop_times.txt"
_Columns = dict[str, np.ndarray]


def calls_at(
    feed: Feed,
    trip_ids: pd.Index,
    stop_ids: pd.Index,
    stops_m: Floats,
    is_near: np.ndarray,
    report: Reporter,
) -> pd.DataFrame:
    """Return one row for each call at a near stop, on any day.

    Trips and stops are given by their positions in `trip_ids` and `stop_ids`.
    """
    times = trips_calling(feed, trip_ids, stop_ids, is_near, report)
    trip, stop, arrival_s, departure_s = (
        times[key] for key in ("trip", "stop", "arrival_s", "departure_s")
    )
    here = np.flatnonzero(np.append(is_near, False)[stop])
    first = np.searchsorted(trip, trip[here])
    last = np.searchsorted(trip, trip[here], "right") - 1
    calls = pd.DataFrame(
        {
            "trip": trip[here],
            "stop": stop[here],
            "first_stop": stop[first],
            "last_stop": stop[last],
            "start_s": departure_s[first],
            "arrival_s": arrival_s[here],
            "departure_s": departure_s[here],
            "is_departure": (here < last) & times["takes_on"][here],
            "is_arrival": (here > first) & times["lets_off"][here],
            "estimated": arrival_s[here] == BLANK,
        }
    )
    if (blank := calls["estimated"].to_numpy()).any():
        points_m = np.vstack([stops_m, [np.nan, np.nan]]).astype(np.float32)[stop]
        between_s = _between(
            here[blank], first[blank], last[blank], arrival_s, departure_s, points_m
        )
        calls.loc[blank, "arrival_s"] = calls.loc[blank, "departure_s"] = between_s.astype(np.int32)
    return calls[calls["arrival_s"] != BLANK]


def trips_calling(
    feed: Feed, trip_ids: pd.Index, stop_ids: pd.Index, is_near: np.ndarray, report: Reporter
) -> _Columns:
    """Return all stop times of those of `trip_ids` that call at a near stop, trip by trip."""
    times = _read(feed, trip_ids, stop_ids, report)
    report("Finding the trips", 0.95)
    is_near = np.append(is_near, False)  # an unknown stop or trip has the position -1
    calls_here = np.zeros(len(trip_ids) + 1, bool)
    calls_here[times["trip"][is_near[times["stop"]]]] = True
    calls_here[-1] = False
    rows = np.flatnonzero(calls_here[times["trip"]])
    rows = rows[np.lexsort((times["sequence"][rows], times["trip"][rows]))]
    times = {key: times.pop(key)[rows] for key in list(times)}
    for key, problem in (
        ("sequence", "stop_sequence is not a whole number"),
        ("arrival_s", "arrival_time is no time like 06:30:00"),
        ("departure_s", "departure_time is no time like 06:30:00"),
    ):
        if (faulty := rows[times[key] == NO_TIME]).size:
            raise feed.fault(_NAME, int(faulty.min()), problem)
    arrival_s = np.where(times["arrival_s"] == BLANK, times["departure_s"], times["arrival_s"])
    departure_s = np.where(times["departure_s"] == BLANK, arrival_s, times["departure_s"])
    return times | {"arrival_s": arrival_s, "departure_s": departure_s}


def _read(feed: Feed, trip_ids: pd.Index, stop_ids: pd.Index, report: Reporter) -> _Columns:
    def place_in(ids: pd.Index) -> Callable[[pd.Index], Any]:
        return lambda texts: ids.get_indexer(texts.str.strip())

    def each(read: Callable[[str], object]) -> Callable[[pd.Index], Any]:
        return lambda texts: list(map(read, texts.tolist()))

    def is_allowed(text: str) -> bool:
        return text.strip() != "1"

    readers = {
        "trip": ("trip_id", place_in(trip_ids), np.int32),
        "stop": ("stop_id", place_in(stop_ids), np.int32),
        "sequence": ("stop_sequence", each(_sequence), np.int32),
        "arrival_s": ("arrival_time", each(seconds_of), np.int32),
        "departure_s": ("departure_time", each(seconds_of), np.int32),
        "takes_on": ("pickup_type", each(is_allowed), np.bool),
        "lets_off": ("drop_off_type", each(is_allowed), np.bool),
    }
    parts: dict[str, list[np.ndarray]] = {key: [] for key in readers}
    needed, rows = "trip_id stop_id stop_sequence arrival_time departure_time", 0
    for piece, share in feed.pieces(_NAME, needed, "pickup_type drop_off_type"):
        if (rows := rows + len(piece)) > MAX_STOP_TIMES:
            raise InputError(
                f"{feed.source} has more than {MAX_STOP_TIMES:,} stop times. Take a region's feed."
            )
        report(f"Reading the stop times ({rows:,} so far)", 0.05 + 0.85 * share)
        for key, (name, read, kind) in readers.items():
            column = piece[name].cat
            parts[key].append(np.array(read(column.categories.astype("str")), kind)[column.codes])
    return {key: np.concatenate(parts.pop(key)) for key in readers}


def _sequence(text: str) -> int:
    digits = text.strip().removesuffix(".0")
    return int(digits) if digits.isascii() and digits.isdigit() and len(digits) < 10 else NO_TIME


def _between(
    rows: Ints, first: Ints, last: Ints, arrival_s: Ints, departure_s: Ints, points_m: np.ndarray
) -> Floats:
    """Interpolate times for calls that have none, by distance between the timed calls."""
    timed = np.flatnonzero(arrival_s != BLANK)
    timed = np.concatenate([[-1], timed, [len(arrival_s)]])
    next_timed = np.searchsorted(timed, rows)
    before, after = timed[next_timed - 1], timed[next_timed]
    is_enclosed = (before >= first) & (after <= last)
    before, after = np.where(is_enclosed, before, rows), np.where(is_enclosed, after, rows)
    # At least a metre for each step, so that stops without places are spread evenly.
    steps_m = np.nan_to_num(np.hypot(*np.diff(points_m, axis=0).T)) + 1
    along_m = np.append(0, steps_m.cumsum(dtype=float))
    share = (along_m[rows] - along_m[before]) / np.maximum(along_m[after] - along_m[before], 1)
    between_s = departure_s[before] + share * (arrival_s[after] - departure_s[before])
    return np.where(is_enclosed, between_s.round(), BLANK)
