"""Join a route's trips into a round, and cut it into arms that leave a hub and come back.

It goes by where the stops lie, since many feeds have no direction_id.
"""

from collections import defaultdict
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from drt_core.files.gtfs.feed import BLANK
from drt_core.model.matrices import Floats, Ints

_SAME_END = 0.25  # two ends are one place if they are within this share of the trip's extent
_AT_THE_HUB_M = 250  # beyond the route's nearest stop
_SHORTEST_ARM_M = 800  # from the hub; a shorter one is a turn round the town centre


class FeedTrip(NamedTuple):
    number: int  # among the feed's trips
    stops: Ints  # among the feed's stops
    times_s: Ints


class Arm(NamedTuple):
    """Some calls in a row."""

    stops: Ints
    trips: Ints  # the trip that makes each call
    times_s: Floats  # comparable only within a trip; NaN if the feed has none
    is_one_way: bool  # the feed has no way back


def arms_of(trips: list[FeedTrip], stops_m: Floats) -> list[Arm]:
    """Return the arms of a route's commonest round. `stops_m` are measured from the hub."""
    first, *others = _patterns(trips)
    back = None if _is_circular(stops_m[first.stops]) else _way_back(first, others, stops_m)
    is_one_way = back is None and not _is_circular(stops_m[first.stops])
    parts = [first, back] if back else [first]
    stops = np.concatenate([part.stops for part in parts])
    numbers = np.concatenate([np.full(len(part.stops), part.number) for part in parts])
    times_s = np.concatenate([_filled_s(part, stops_m) for part in parts])
    gaps_m = np.hypot(*stops_m[stops].T)
    near_m = gaps_m.min() + _AT_THE_HUB_M
    is_nearest = gaps_m <= np.minimum(np.roll(gaps_m, 1), np.roll(gaps_m, -1))
    cuts = np.flatnonzero(is_nearest & (gaps_m <= near_m)).tolist()
    cuts = [0, *cuts, len(stops) - 1] if is_one_way else [*cuts, cuts[0] + len(stops)]
    pieces = (np.arange(start, end + 1) % len(stops) for start, end in pairwise(cuts))
    return [
        Arm(stops[piece], numbers[piece], times_s[piece], is_one_way)
        for piece in pieces
        if len(piece) > 1 and gaps_m[piece].max() > max(near_m, _SHORTEST_ARM_M)
    ]


def _patterns(trips: list[FeedTrip]) -> list[FeedTrip]:
    """Return a trip of middling duration for each order of stops, the commonest first."""
    alike = defaultdict(list)
    for trip in trips:
        alike[trip.stops.tobytes()].append(trip)
    groups = sorted(alike.values(), key=lambda own: (-len(own), -len(own[0].stops)))
    return [
        sorted(group, key=lambda trip: trip.times_s[-1] - trip.times_s[0])[len(group) // 2]
        for group in groups
    ]


def _apart_m(one_m: Floats, other_m: Floats) -> float:
    """Return the greatest distance between points, of which either side may have several."""
    return float(np.linalg.norm(one_m - other_m, axis=-1).max())


def _is_circular(points_m: Floats) -> bool:
    return _apart_m(points_m[0], points_m[-1]) <= _SAME_END * _apart_m(points_m[0], points_m)


def _way_back(out: FeedTrip, others: list[FeedTrip], stops_m: Floats) -> FeedTrip | None:
    """Return the commonest trip between the same ends the other way, or else a shorter one."""
    ends_m = stops_m[out.stops[[0, -1]]]

    def miss_m(trip: FeedTrip, order: int) -> float:
        return _apart_m(stops_m[trip.stops[[0, -1]]], ends_m[::order])

    opposite = [trip for trip in others if miss_m(trip, -1) < miss_m(trip, 1)]
    whole = [trip for trip in opposite if miss_m(trip, -1) <= _SAME_END * _apart_m(*ends_m)]
    return next(iter(whole or opposite), None)


def _filled_s(trip: FeedTrip, stops_m: Floats) -> Floats:
    """Return a trip's times, with blank ones spread by distance between the others."""
    if not (is_timed := trip.times_s != BLANK).any():
        return np.full(len(trip.stops), np.nan)
    along_m = np.append(0, (np.hypot(*np.diff(stops_m[trip.stops], axis=0).T) + 1).cumsum())
    return np.asarray(np.interp(along_m, along_m[is_timed], trip.times_s[is_timed], np.nan, np.nan))
