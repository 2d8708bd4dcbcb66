"""How many parties a drawn day has.

The days' counts are spread evenly over their distribution, so that thirty days have their due
share of busy ones.
"""

import math
from typing import Any

import numpy as np

from drt_core.errors import InputError
from drt_core.limits import MAX_PARTIES

_GOLDEN = (math.sqrt(5) - 1) / 2
_NO_SPREAD = 1e-6  # of the variance that chance makes


def low_discrepancy(number: Any, start: float = 0.5) -> Any:
    """Return term `number` of a sequence whose first few are always spread evenly from 0 to 1."""
    return (start + number * _GOLDEN) % 1


def busyness(seed: int, number: int) -> float:
    """Return the share of all days that are quieter than this one.

    Seed 0 starts in the middle, since its first day is a scenario's sample.
    """
    start = np.random.default_rng(seed).spawn(1)[0].random() if seed else 0.5
    return float(low_discrepancy(number, start))


def drawn_count(busy: float, mean: float, spread_percent: float = 0) -> int:
    """Return the parties of a day of that busyness.

    By chance alone the count is Poisson. With a spread, the days' means follow a gamma distribution
    with that coefficient of variation, which makes it negative binomial.
    """
    from scipy.special import nbdtrik, pdtrik  # too slow to import with the Plan page

    if (excess := mean * (spread_percent / 100) ** 2) < _NO_SPREAD:
        return math.ceil(pdtrik(busy, mean)) if busy > math.exp(-mean) else 0
    shape, chance = mean / excess, 1 / (1 + excess)
    return math.ceil(nbdtrik(busy, shape, chance)) if busy > chance**shape else 0


def thinned_count(busy: float, parties: int, share: float) -> int:
    """Return how many of a day's parties remain if each does so with this chance.

    A fixed share of them would make quieter days more alike than chance allows.
    """
    from scipy.special import bdtr

    return int(np.searchsorted(bdtr(np.arange(parties), parties, share), busy))


def check_count(parties: int) -> None:
    if parties > MAX_PARTIES:
        raise InputError(
            f"A day would have {parties:,} parties, and the limit is {MAX_PARTIES:,}. "
            "Take fewer riders a day."
        )
