"""Choose among the ways out of a place, or say why there is none.

Open ground is a guess, so a way that needs little of it is preferred, even if it is longer.
"""

from typing import NamedTuple

import numpy as np

from drt_core.model.matrices import Floats, Ints
from drt_core.model.travel import OffRoad
from drt_core.roads.access.obstacles import Crossings
from drt_core.roads.graph.streets import FOOTPATH, STREET, Flags

FARTHEST_FROM_ROAD_M = 500
LONGEST_WAY_OUT_M = 2000  # for a place that is farther from the road than that, but on a path
FRONT_DOOR_M = 20  # open ground counts in full up to this much beyond the nearest way
_OPEN_GROUND_WEIGHT = 6  # and this many times more after that
_ON_A_STREET_M = 100
_FENCE_M = 300  # the detour that one makes rather than count on a gate that is not mapped
_UNSAFE_KERB_M = 100  # and rather than get in beside a fast road without a pavement


class Options(NamedTuple):
    """The points where one could step onto a road or a path."""

    foot: Floats
    gap_m: Floats
    onward_m: Floats  # from there to a kerb; infinite if there is no way
    path: Ints  # the walkers' edge, or -1 for a road
    rank: Ints
    unsafe: Flags
    crossings: Crossings


class Choice(NamedTuple):
    """The best of some `Options`, by its index, or None if none is possible."""

    best: int | None
    effort_m: float  # its metres as they are weighed
    is_final: bool  # no way farther off could be better


def choose(options: Options, searched_m: float) -> Choice:
    """Choose the way out that takes least effort, among those found within `searched_m`."""
    efforts_m, nearest_m = _efforts_m(options)
    if not np.isfinite(efforts_m).any():
        return Choice(None, np.inf, False)
    best, crossed = int(efforts_m.argmin()), options.crossings
    may_go_round = crossed.fences[best] and options.gap_m[best] + _ON_A_STREET_M > searched_m
    is_sure = efforts_m[best] <= _weighed_m(np.array(searched_m), nearest_m)
    is_final = bool(is_sure and not (crossed.grave[best] or may_go_round))
    return Choice(best, float(efforts_m[best]), is_final)


def _efforts_m(options: Options) -> tuple[Floats, float]:
    """Return each option's effort, and the gap to the nearest option that is possible.

    The effort is infinite for the options that are ruled out.
    """
    gap_m, fences, grave = options.gap_m, options.crossings.fences, options.crossings.grave
    possible = np.isfinite(options.onward_m) & ~options.crossings.barred
    on_this_side = ~grave & (options.rank == STREET)
    if (possible & ~grave).any() or on_this_side.any():
        possible &= ~grave
    # From a street one does not set off across country, even if that street leads nowhere.
    if (street_m := _least(gap_m, on_this_side & (fences == 0))) <= _ON_A_STREET_M:
        possible &= gap_m <= street_m + _ON_A_STREET_M
    # Nor does one climb a fence if there is a drive or a street on this side of it.
    drive_m = _least(gap_m, possible & (fences == 0) & (options.rank != FOOTPATH))
    possible &= (fences == 0) | (gap_m + _ON_A_STREET_M < drive_m)
    nearest_m = _least(gap_m, possible)
    efforts_m = _weighed_m(gap_m, nearest_m) + options.onward_m
    efforts_m += _FENCE_M * fences + _UNSAFE_KERB_M * options.unsafe
    return np.where(possible, efforts_m, np.inf), nearest_m


def _weighed_m(gap_m: Floats, nearest_m: float) -> Floats:
    beyond_m: Floats = np.maximum(gap_m - nearest_m - FRONT_DOOR_M, 0)
    return gap_m + _OPEN_GROUND_WEIGHT * beyond_m


def _least(values: Floats, among: Flags) -> float:
    return float(values.min(where=among, initial=np.inf))


def is_on_other_roads(options: Options) -> bool:
    """Whether the place's own street is one that is not joined to the usable roads."""
    streets = (options.path < 0) & (options.rank == STREET) & ~options.crossings.grave
    usable = np.isfinite(options.onward_m)
    other_m = _least(options.gap_m, streets & ~usable)
    return other_m <= _ON_A_STREET_M and other_m < _least(options.gap_m, streets & usable)


def fault_of(options: Options, best: int | None, road_gap_m: float) -> OffRoad | None:
    """Return why a place cannot reach a kerb, or None if its best way out will do."""
    gap_m, leads_on = options.gap_m, np.isfinite(options.onward_m)
    if best is not None:
        is_short = gap_m[best] + options.onward_m[best] <= LONGEST_WAY_OUT_M
        if is_short and (road_gap_m <= FARTHEST_FROM_ROAD_M or gap_m[best] <= _ON_A_STREET_M):
            return None
    if is_on_other_roads(options):
        return OffRoad(road_gap_m, on_other_roads=True)
    if best is None and (barred := leads_on & options.crossings.grave).any():
        nearest = int(np.where(barred, gap_m, np.inf).argmin())
        return OffRoad(road_gap_m, cut_off_by=options.crossings.in_words(nearest))
    return OffRoad(road_gap_m) if best is None or road_gap_m > FARTHEST_FROM_ROAD_M else None
