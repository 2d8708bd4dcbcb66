"""When a loop's buses should leave the hub, so that riders wait least for their trains."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from drt_core.model.matrices import Floats, Ints

LONGEST_WAIT_S = 30 * 60  # at the hub
# Against a minute's wait for the riders of a usual train:
_A_TRIP, _A_MISSED_TRAIN = 6, 1000
_AN_ODD_GAP, _A_CREEPING_GAP = 3, 12  # such as 22 minutes; and 29, by which trips drift all day
_EVEN_GAP_MIN, _A_PAUSE_MIN = 15, 75  # riders remember even gaps; after a pause it is all one
_LEAST_FOR_A_MISS = 60  # so that even the quietest train is worth a trip, at any gap


class Wish(NamedTuple):
    """The departure from the hub that would suit one train best."""

    minute: int  # of the day
    from_hub: bool  # then no sooner trip will do; to the hub, no later one
    weight: float  # its riders, against those of a usual train
    slack_min: int  # how far from it a trip may be


@lru_cache(maxsize=200)
def best_departures(wishes: tuple[Wish, ...], headway_min: int) -> Ints:
    """Return the minutes at which trips leave, at least `headway_min` apart.

    It is a shortest path over the minutes of the day. Riders off a train take the next trip, and
    riders to one the last that is in time, so each step's cost depends on its two ends alone.
    """
    if not wishes:
        return np.zeros(0, np.int64)
    spare_min = LONGEST_WAIT_S // 60
    first = max(min(wish.minute for wish in wishes) - spare_min, 0)
    minutes = np.arange(first, max(max(wish.minute for wish in wishes), 0) + spare_min + 1)
    # Entry [n, t] is what a trip at minute t costs those of the first n wishes who take it.
    (off_at, off), (on_at, on) = (
        _summed_costs([wish for wish in wishes if wish.from_hub == way], minutes)
        for way in (True, False)
    )
    in_by = np.searchsorted(off_at, minutes, "right")  # trains that are in by each minute
    gone_by = np.searchsorted(on_at, minutes, "left")  # and those for which it is too late
    columns = np.arange(len(minutes))
    on_before = on[gone_by, columns]
    costs = off[in_by, columns] + on_before + _A_TRIP  # as the day's first trip
    odd_gaps = _gap_costs(columns)
    before = np.full(len(minutes), -1)
    for t in range(headway_min, len(minutes)):
        n = t - headway_min + 1
        steps = (
            costs[:n] + off[in_by[t], t] - off[in_by[:n], t] + on[gone_by[t], :n] - on_before[:n]
        )
        steps += odd_gaps[t - columns[:n]]
        if steps[best := int(steps.argmin())] + _A_TRIP < costs[t]:
            costs[t], before[t] = steps[best] + _A_TRIP, best
    trips = [int(np.argmin(costs + off[-1] - off[in_by, columns] + on[-1] - on_before))]
    while before[trips[-1]] >= 0:
        trips.append(before[trips[-1]])
    return minutes[trips[::-1]]


def _gap_costs(gaps_min: Ints) -> Ints:
    off_min = np.minimum(gaps_min % _EVEN_GAP_MIN, -gaps_min % _EVEN_GAP_MIN)
    is_free = (off_min == 0) | (gaps_min >= _A_PAUSE_MIN)
    return np.select([is_free, off_min <= 2], [0, _A_CREEPING_GAP], _AN_ODD_GAP)


def _summed_costs(wishes: Sequence[Wish], minutes: Ints) -> tuple[Ints, Floats]:
    """Return the wishes' minutes in order, and the running sums of their costs for each trip."""
    at, from_hub, weight, slack_min = np.array(sorted(wishes), float).reshape(-1, 4).T[:, :, None]
    waits_min = np.where(from_hub, minutes - at, at - minutes)
    missed = np.maximum(_A_MISSED_TRAIN * weight, _LEAST_FOR_A_MISS)
    costs = np.where((waits_min >= 0) & (waits_min <= slack_min), weight * waits_min, missed)
    return at[:, 0].astype(np.int64), np.vstack([np.zeros(len(minutes)), costs.cumsum(axis=0)])


def headway_min(cycle_s: float, buses: int) -> int:
    """Return the least time between trips that so many buses can keep."""
    return max(math.ceil(cycle_s / buses / 60 - 1e-9), 1)
