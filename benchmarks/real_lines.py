"""Our bus's time and length along real routes, against those in their feed.

Usage: python -m benchmarks.real_lines MAP FEED LAT LON [TRAFFIC_FACTOR ...]

Both sides count the same legs: those between two of the line's stops that a trip of the feed
drives. The feed's lengths are along its shapes, and leave out the trips that have none.
"""

import os
import sys
import tempfile
from itertools import pairwise
from pathlib import Path

import numpy as np
import pandas as pd
import shapely

from benchmarks.scenarios import print_table
from drt_core.errors import InputError
from drt_core.files.gtfs.bus_routes import BusRoute, on_the_map, read_bus_routes
from drt_core.files.gtfs.feed import open_feed
from drt_core.model.distance import m_per_degree
from drt_core.model.matrices import Floats
from drt_core.model.place import Place
from drt_core.model.scenario import Scenario
from drt_core.roads.area_lookup import area_from_file
from drt_core.roads.geo import box_for_places
from drt_core.roads.prepared_area import Area
from drt_core.studies.lines.line_timetables import timetables_of

_STEP_M, _ON_THE_SHAPE_M = 5, 100
_RATIOS = ["min ratio", "km ratio"]


def shapes_of(content: bytes, source: str) -> dict[str, Floats]:
    """Return the (lat, lon) points of each trip that has a shape."""
    with open_feed(content, source) as feed:
        if not feed.has("shapes.txt"):
            return {}
        trips = feed.table("trips.txt", "trip_id", "shape_id")
        keys = ["shape_pt_sequence", "shape_pt_lat", "shape_pt_lon"]
        points = feed.table("shapes.txt", " ".join(["shape_id", *keys]))
    points = points.astype(dict.fromkeys(keys, float)).sort_values(keys[0])
    shapes = {key: own[keys[1:]].to_numpy() for key, own in points.groupby("shape_id")}
    pairs = zip(trips["trip_id"], trips["shape_id"], strict=True)
    return {trip: shapes[key] for trip, key in pairs if key in shapes and len(shapes[key]) > 1}


def _along_m(shape: Floats, stops: list[Place]) -> Floats:
    """Return how far along a shape each stop lies, in their order; NaN for one that is off it."""
    scale = m_per_degree(stops[0].lat)
    path = shapely.LineString(shape * scale)
    along_m = np.arange(0, path.length + _STEP_M, _STEP_M)
    points = shapely.get_coordinates(shapely.line_interpolate_point(path, along_m))
    gaps_m = [np.hypot(*(points - np.multiply((s.lat, s.lon), scale)).T) for s in stops]
    totals = [gaps_m[0]]  # the least sum of gaps, with this stop at each point
    for own in gaps_m[1:]:
        totals.append(np.minimum.accumulate(totals[-1]) + own)
    found, last = np.full(len(stops), np.nan), len(points)
    for n in reversed(range(len(stops))):
        last = int(totals[n][: last + 1].argmin())
        if gaps_m[n][last] <= _ON_THE_SHAPE_M:
            found[n] = along_m[last]
    return found


def feed_legs_m(route: BusRoute, shapes: dict[str, Floats]) -> Floats:
    """Return the length of each leg between stops along its trip's shape, or NaN."""
    legs_m = np.full(len(route.legs_s), np.nan)
    trips = [trip for _, trip in pairwise(route.trip_ids)]  # that of the stop at a leg's end
    for trip in shapes.keys() & trips:
        legs = np.flatnonzero(np.equal(trips, trip) & np.isfinite(route.legs_s))
        if len(calls := np.union1d(legs, legs + 1)):
            along_m = _along_m(shapes[trip], [route.stops[n] for n in calls])
            legs_m[legs] = np.diff(along_m)[np.searchsorted(calls, legs)]
    return legs_m


def measure(scenario: Scenario, area: Area, route: BusRoute, real_m: Floats) -> dict[str, object]:
    [ours] = timetables_of(scenario.replace(lines=[route.as_line("L1")]), area)
    timed, traced = np.isfinite(route.legs_s), np.isfinite(real_m)
    row: dict[str, object] = {"route": route.label, "legs": int(timed.sum())}
    for unit, own, real in (
        ("min", np.diff(ours.arrives_s[:-1])[timed] / 60, route.legs_s[timed] / 60),
        ("km", ours.loop.drive_m[1:-1][traced] / 1000, real_m[traced] / 1000),
    ):
        own_sum, real_sum = (own.sum(), real.sum()) if real.any() else (np.nan, np.nan)
        row |= {f"our {unit}": round(own_sum, 1), f"feed's {unit}": round(real_sum, 1)}
        row[f"{unit} ratio"] = round(own_sum / real_sum, 2)
    return row | {"awkward legs": len(ours.loop.awkward)}


def main(osm: Path, feed: Path, hub: Place, factors: list[float]) -> None:
    area, content = area_from_file(osm, box_for_places(hub, [hub])), feed.read_bytes()
    is_on_the_map = on_the_map(Scenario(hub=hub), area)
    routes = read_bus_routes(content, feed.name, (hub.lat, hub.lon), is_on_the_map)
    shapes = shapes_of(content, feed.name)
    lengths_m = [feed_legs_m(route, shapes) for route in routes]
    for factor in factors:
        scenario, rows = Scenario(hub=hub).with_settings(traffic_factor=factor), []
        for route, real_m in zip(routes, lengths_m, strict=True):
            try:
                rows.append(measure(scenario, area, route, real_m))
            except InputError as error:
                print(f"{route.label} is left out. {error}")
        print_table(f"At a traffic factor of {factor:g}", rows)
        medians = pd.DataFrame(rows, columns=_RATIOS).median()
        print(", ".join(f"median {name} {value:.2f}" for name, value in medians.items()))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.environ["DRT_CACHE_DIR"] = os.environ["DRT_DATA_DIR"] = folder
        osm, feed, lat, lon, *factors = sys.argv[1:]
        hub = Place(id="M", lat=float(lat), lon=float(lon))
        main(Path(osm), Path(feed), hub, list(map(float, factors)) or [1, 1.3])
