"""A feed's stops and trips, and which stops are near a place."""

import math

import numpy as np
import pandas as pd

from drt_core.errors import InputError
from drt_core.files.gtfs.feed import Feed
from drt_core.model.distance import Point, m_per_degree
from drt_core.model.matrices import Floats

# By route_type, and for the extended types by their hundreds.
_MODES = {0: "tram", 1: "metro", 2: "rail", 3: "bus", 4: "ferry", 5: "tram", 11: "bus", 12: "metro"}
_EXTENDED = {1: "rail", 2: "bus", 3: "rail", 4: "metro", 7: "bus", 8: "bus", 9: "tram", 10: "ferry"}


def read_stops(feed: Feed, near: Point) -> tuple[pd.DataFrame, Floats]:
    """Return the stops, and how far north and east of a point each lies; NaN if it has no place."""
    stops = feed.table("stops.txt", "stop_id stop_lat stop_lon", "stop_name parent_station")
    stops = stops.drop_duplicates("stop_id")
    degrees = stops[["stop_lat", "stop_lon"]].apply(pd.to_numeric, errors="coerce")
    return stops, (degrees.to_numpy(float).clip(-360, 360) - near) * m_per_degree(near[0])


def near_stops(stops: pd.DataFrame, gaps_m: np.ndarray, within_m: float, source: str) -> np.ndarray:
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


def read_trips(feed: Feed) -> pd.DataFrame:
    """Return the trips, each with its route's `line`, `long_name` and `mode`."""
    trips = feed.table("trips.txt", "trip_id route_id service_id", "trip_headsign")
    routes = feed.table("routes.txt", "route_id", "route_short_name route_long_name route_type")
    routes = routes.drop_duplicates("route_id").set_index("route_id")
    lines = routes["route_short_name"].where(
        routes["route_short_name"] != "", routes["route_long_name"]
    )
    return trips.drop_duplicates("trip_id").assign(
        line=lambda own: own["route_id"].map(lines).astype("str").fillna(""),
        long_name=lambda own: (
            own["route_id"].map(routes["route_long_name"]).astype("str").fillna("")
        ),
        mode=lambda own: (
            own["route_id"].map(routes["route_type"]).astype("str").fillna("").map(_mode)
        ),
    )


def _mode(route_type: str) -> str:
    code = int(route_type) if route_type.isdecimal() and len(route_type) < 9 else -1
    return _MODES.get(code) or _EXTENDED.get(code // 100, "other")
