"""A feed's bus routes at a hub, each of which can become a scenario's line."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from itertools import count
from typing import NamedTuple

import numpy as np
import pandas as pd

from drt_core.editing.edits import check_movable
from drt_core.errors import InputError
from drt_core.files.gtfs.feed import open_feed
from drt_core.files.gtfs.route_arms import Arm, FeedTrip, arms_of
from drt_core.files.gtfs.stop_times import trips_calling
from drt_core.files.gtfs.stops_and_trips import near_stops, read_stops, read_trips
from drt_core.jobs import Reporter, silent
from drt_core.limits import MAX_BUSES, MAX_LINE_STOPS, MAX_LINES, MAX_TEXT_LENGTH
from drt_core.model.bus_line import BusLine
from drt_core.model.distance import Point, apart_m, m_per_degree
from drt_core.model.matrices import Floats
from drt_core.model.place import Place
from drt_core.model.scenario import Scenario
from drt_core.roads.geo import contains
from drt_core.roads.prepared_area import Area
from drt_core.studies.lines.line_ground import LineRoads
from drt_core.words import agreeing, counted

REACH_M = 800  # a town's bus station is often some streets from its railway station
_BY_THE_HUB_M = 200  # the hub itself stands for such a stop
_LONGEST_HEADWAY_S = 30 * 60
_USUAL_M_PER_S = 4  # in a straight line, for a route without times
_TO_A_ROAD_M = 120


class BusRoute(NamedTuple):
    """A route's way out from a hub and back. One that passes through has one for each arm."""

    label: str
    source: str
    stops: tuple[Place, ...]
    trip_ids: tuple[str, ...]  # the feed's trip that calls at each stop
    legs_s: Floats  # from each stop to the next; NaN where no trip drives that
    round_s: float  # from the hub to the hub, with such legs at the route's usual speed
    cut_off: int  # stops beyond the map area, or too many for a line
    is_one_way: bool

    @property
    def note(self) -> str:
        """What the user should know of how it differs from the feed's route, if anything."""
        notes = []
        if self.cut_off:
            why = "the map area" if len(self.stops) < MAX_LINE_STOPS else "what a line can hold"
            stops = f"{counted(self.cut_off, 'stop')} beyond {why}"
            notes.append(f"{stops} {agreeing(self.cut_off, 'is', 'are')} left out")
        if self.is_one_way:
            notes.append("only one direction calls here, so the other way has no stops")
        return f"{self.label}: {'; '.join(notes)}." if notes else ""

    def as_line(self, line_id: str, hub_id: str | None = None) -> BusLine:
        """Return it as a line, with the buses for about a half-hourly service."""
        return BusLine(
            id=line_id,
            name=self.label,
            hub=hub_id,
            stops=self.stops,
            buses=min(max(math.ceil(self.round_s / _LONGEST_HEADWAY_S), 1), MAX_BUSES),
            source=self.source[:MAX_TEXT_LENGTH],
        )


def on_the_map(scenario: Scenario, area: Area) -> Callable[[Point], bool]:
    """Return a test of whether a stop lies in the area, by a road that leads to the hub.

    The box alone will not do, since an extract may end within it, and its edge severs roads.
    """
    roads = LineRoads(scenario, area).roads

    def has(stop: Point) -> bool:
        kerb = roads.kerb(stop) if contains(area.box, *stop) else None
        return kerb is not None and apart_m(stop, kerb.point) <= _TO_A_ROAD_M

    return has


def read_bus_routes(
    content: bytes,
    source: str,
    hub: Point,
    is_on_the_map: Callable[[Point], bool] = lambda _: True,
    report: Reporter = silent,
) -> list[BusRoute]:
    """Return a zipped feed's bus routes that call near a hub, cut to the map, in order of label.

    It raises an `InputError` if there is none.
    """
    with open_feed(content, source) as feed:
        report("Reading the stops and trips", 0)
        stops, stops_m = read_stops(feed, hub)
        trips = read_trips(feed)
        if (trips := trips[trips["mode"] == "bus"]).empty:
            raise InputError(f"{source} has no bus routes.")
        is_near = near_stops(stops, np.hypot(*stops_m.T), REACH_M, source)
        ids = pd.Index(trips["trip_id"]), pd.Index(stops["stop_id"])
        times = trips_calling(feed, *ids, is_near, report)
    degrees = (stops_m / m_per_degree(hub[0]) + hub).round(6)
    called = np.unique(times["stop"][times["stop"] >= 0])
    is_inside = np.zeros(len(stops), bool)
    is_inside[called] = [
        abs(lat) <= 90 and abs(lon) <= 180 and is_on_the_map((lat, lon))
        for lat, lon in degrees[called].tolist()
    ]
    stops = stops.assign(lat=degrees[:, 0], lon=degrees[:, 1], is_inside=is_inside)
    routes = []
    for own in _by_route(times, trips, stops_m, is_near):
        arms = arms_of(own, stops_m)
        for arm in arms:
            label = _label(arm, len(arms) == 1, trips, stops, stops_m)
            routes.append(_route(arm, label, source, trips, stops, stops_m))
    if not (routes := [route for route in routes if route.stops]):
        raise InputError(
            f"{source} has no bus route that calls within {REACH_M} m of the hub and serves the "
            "map area beyond."
        )
    return _told_apart(sorted(routes, key=lambda route: _in_natural_order(route.label)))


def with_routes(
    scenario: Scenario, routes: Sequence[BusRoute], hub_id: str | None = None, add: bool = False
) -> Scenario:
    """Return the scenario with these routes in place of its lines, or with `add` beside them.

    A route that is among its lines already is not added again.
    """
    check_movable(scenario)
    kept = scenario.lines if add else ()
    new = [r for r in routes if not any((k.hub, k.stops) == (hub_id, r.stops) for k in kept)]
    if (total := len(kept) + len(new)) > MAX_LINES:
        raise InputError(f"That makes {total:,} lines; the limit is {MAX_LINES}.")
    ids = (f"L{n}" for n in count(1) if all(line.id != f"L{n}" for line in kept))
    return scenario.replace(lines=[*kept, *(route.as_line(next(ids), hub_id) for route in new)])


def _by_route(
    times: dict[str, np.ndarray], trips: pd.DataFrame, stops_m: Floats, is_near: np.ndarray
) -> list[list[FeedTrip]]:
    """Return each route's trips, without the calls that nobody can use or that have no place."""
    has_place = np.append(np.isfinite(stops_m).all(axis=1), False)  # an unknown stop is -1
    usable = has_place[times["stop"]] & (times["takes_on"] | times["lets_off"])
    trip, stop, times_s = (times[key][usable] for key in ("trip", "stop", "departure_s"))
    route_ids, routes = trips["route_id"].tolist(), defaultdict(list)
    for number in np.unique(trip[is_near[stop]]):
        calls = slice(trip.searchsorted(number), trip.searchsorted(number, "right"))
        routes[route_ids[number]].append(FeedTrip(number, stop[calls], times_s[calls]))
    return list(routes.values())


def _label(
    arm: Arm, is_whole: bool, trips: pd.DataFrame, stops: pd.DataFrame, stops_m: Floats
) -> str:
    """Return a route's number with its name. An arm, or a route without one, gets its far end."""
    far = int(np.hypot(*stops_m[arm.stops].T).argmax())
    trip = trips.iloc[arm.trips[0]]
    line, long_name = trip["line"] or trip["route_id"], trip["long_name"]
    if is_whole and long_name:
        label = line if line == long_name else f"{line} {long_name}"
    else:
        ends_out_there = arm.trips[0] != arm.trips[-1]
        end = (ends_out_there and trip["trip_headsign"]) or stops["stop_name"].iloc[arm.stops[far]]
        label = f"{line} to {end}" if end else line
    return " ".join(label.split())[: MAX_TEXT_LENGTH - 10]


def _route(
    arm: Arm, label: str, source: str, trips: pd.DataFrame, stops: pd.DataFrame, stops_m: Floats
) -> BusRoute:
    gaps_m = np.hypot(*stops_m[arm.stops].T)
    # Where one trip ends and the next starts, the bus calls once.
    is_again = np.append(False, np.diff(arm.stops) == 0)
    wanted = np.flatnonzero((gaps_m > _BY_THE_HUB_M) & ~is_again)
    kept = wanted[stops["is_inside"].to_numpy()[arm.stops[wanted]]]
    kept = np.sort(kept[np.argsort(gaps_m[kept], kind="stable")[:MAX_LINE_STOPS]])
    left = kept + np.append(is_again[1:], False)[kept]  # the call from which the bus goes on
    is_driven = (kept[1:] == left[:-1] + 1) & (arm.trips[kept[1:]] == arm.trips[left[:-1]])
    legs_s = np.where(is_driven, arm.times_s[kept[1:]] - arm.times_s[left[:-1]], np.nan)
    legs_s[legs_s < 0] = np.nan
    rows = stops.iloc[arm.stops[kept]]
    places = (
        Place(
            id=f"feed-{row['stop_id']}"[:MAX_TEXT_LENGTH],
            name=row["stop_name"][:MAX_TEXT_LENGTH] or None,
            lat=row["lat"],
            lon=row["lon"],
        )
        for row in rows.to_dict("records")
    )
    return BusRoute(
        label,
        source,
        tuple(places),
        tuple(trips["trip_id"].iloc[arm.trips[kept]]),
        legs_s,
        _round_s(stops_m[arm.stops[kept]], legs_s),
        len(wanted) - len(kept),
        arm.is_one_way,
    )


def _round_s(points_m: Floats, legs_s: Floats) -> float:
    """Return the time from the hub to the hub, at the speed of the legs that have a time."""
    legs_m = np.hypot(*np.diff(points_m, axis=0, prepend=0, append=0).T)
    timed_m, timed_s = legs_m[1:-1][np.isfinite(legs_s)].sum(), np.nansum(legs_s)
    return float(legs_m.sum() / (timed_m / timed_s if timed_m and timed_s else _USUAL_M_PER_S))


def _in_natural_order(label: str) -> str:
    """Return a key by which route 2 comes before route 10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(9), label.casefold())


def _told_apart(routes: list[BusRoute]) -> list[BusRoute]:
    """Number the routes that share a label, from the second on."""
    seen, result = Counter[str](), []
    for route in routes:
        seen[route.label] += 1
        mark = f" ({seen[route.label]})" if seen[route.label] > 1 else ""
        result.append(route._replace(label=route.label + mark))
    return result
