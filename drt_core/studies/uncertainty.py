"""How far other days could move a figure. Each range holds in 9 studies out of 10."""

import math

import numpy as np

from drt_core.model.matrices import Floats
from drt_core.model.study import Study

_ONE_SIDE = 0.95
_LEAST_DAYS, _MISSES_SEEN = 10, 2


def margin_of_mean(values: Floats, one_side: float = _ONE_SIDE) -> float:
    """Return how far the mean of these days' values may be off, by Student's t."""
    from scipy.special import stdtrit  # too slow to import with the page

    if (n_days := len(values)) < 2:
        return math.inf
    return float(stdtrit(n_days - 1, one_side) * np.std(values, ddof=1) / math.sqrt(n_days))


def margin_of_ratio(tops: Floats, bottoms: Floats) -> float:
    """Return how far the ratio of two sums over these days may be off."""
    if not bottoms.any():
        return math.inf
    return margin_of_mean(tops - bottoms * tops.sum() / bottoms.sum()) / float(bottoms.mean())


def range_of_share(hits: int, n_days: int) -> tuple[float, float]:
    """Return between which shares of all days something happens, after Clopper and Pearson."""
    from scipy.special import betaincinv

    low = betaincinv(hits, n_days - hits + 1, 1 - _ONE_SIDE) if hits else 0
    high = betaincinv(hits + 1, n_days - hits, _ONE_SIDE) if hits < n_days else 1
    return float(low), float(high)


def days_to_say(target: Study) -> float:
    """Return how many days it takes to say "on so many days in 10". None say "on every day"."""
    misses = 10 - target.days_in_10
    return max(_MISSES_SEEN * 10 / misses, _LEAST_DAYS) if misses else math.inf
