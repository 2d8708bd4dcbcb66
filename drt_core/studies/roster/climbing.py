"""Climb a ladder of rosters to the cheapest that is enough."""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from drt_core.model.shift import Roster
from drt_core.model.study import Study
from drt_core.studies.days.day_planner import Variant
from drt_core.studies.days.questions import USUAL
from drt_core.studies.days.sizing import days_wanted, meets
from drt_core.studies.roster.ladder import Ladder, ladder_for
from drt_core.studies.roster.roster_days import RosterDay, RosterPlanner, refused_percent

# A roster that only just did on the days that chose it would fail on others half of the time. So
# it may miss the target on only this share of the days that the target allows: 4 in 100, not 10.
_MARGIN = 0.4
_RAREST = 0.02  # "every day" is taken as 49 in 50
_MEAN_PER_BAD_DAY = 0.35  # an average day refuses about this share of what a bad one does
_NEARLY_PERCENT = 1


class ChosenRung(NamedTuple):
    """A rung of a ladder, as a study chooses one."""

    ladder: Ladder
    rung: int
    # What is refused however many vans there are, if that alone misses the target.
    hopeless_percent: float | None

    @property
    def roster(self) -> Roster:
        return self.ladder.roster(self.rung)


def is_safely_enough(target: Study, days: Sequence[RosterDay]) -> bool:
    """Return whether these days meet the target, with a margin for the luck of the draw.

    The margin goes by a gamma curve through all days' refusals, which is steadier than the worst
    two or three days alone.
    """
    from scipy.special import gammaincinv  # too slow to import with the page

    if sum(meets(target, day.plan) for day in days) < days_wanted(target, len(days)):
        return False
    shares = np.array([day.refused_percent for day in days])
    if len(days) < 2 or not (variance := shares.var(ddof=1)):
        return True
    rare = max(_MARGIN * (1 - target.days_in_10 / 10), _RAREST)
    bad_percent = gammaincinv(shares.mean() ** 2 / variance, 1 - rare) * variance / shares.mean()
    half_a_rider_percent = 50 / np.mean([day.riders.sum() for day in days])
    return bool(bad_percent <= 100 - target.riders_percent + half_a_rider_percent)


def lowest_rung(ladder: Ladder, guess: int, is_enough: Callable[[int], bool]) -> int:
    """Return the lowest rung that is enough, or else the top.

    It strides away from the guess until the answer changes, and then halves the gap.
    """
    high, stride = min(max(guess, 0), ladder.top), 2
    low = high - stride
    if not is_enough(high):
        while high < ladder.top:
            low, high, stride = high, min(high + stride, ladder.top), 2 * stride
            if is_enough(high):
                break
        else:
            return ladder.top
    else:
        while low >= 0 and is_enough(low):
            low, high, stride = low - 2 * stride, low, 2 * stride
    rungs = range(max(low + 1, 0), high)
    return rungs.start + bisect_left(rungs, True, key=is_enough)


def likely_choice(planner: RosterPlanner, n_days: int, variant: Variant = USUAL) -> ChosenRung:
    """Return the rung that should meet the target, without running any."""
    target = planner.days.own.study
    ladder, fullest = ladder_for(planner, n_days, variant)
    least_percent = refused_percent(fullest)
    is_hopeless = not is_safely_enough(target, fullest)
    room_percent = usual_refused_percent(target) - least_percent / 2
    riders = float(np.mean([day.riders.sum() for day in fullest]))
    rung = ladder.rung_for(riders * (_NEARLY_PERCENT if is_hopeless else room_percent) / 100)
    return ChosenRung(ladder, min(rung, ladder.top), least_percent if is_hopeless else None)


def choose(planner: RosterPlanner, n_days: int, variant: Variant = USUAL) -> ChosenRung:
    """Return the cheapest rung that meets the target on the first so many days.

    Where none can, it is the cheapest that comes within a point of what any number of vans carry.
    """
    ladder, guess, hopeless_percent = likely_choice(planner, n_days, variant)

    def is_enough(rung: int) -> bool:
        days = planner.run_days(ladder.roster(rung), n_days, variant)
        if hopeless_percent is None:
            return is_safely_enough(planner.days.own.study, days)
        return refused_percent(days) <= hopeless_percent + _NEARLY_PERCENT

    return ChosenRung(ladder, lowest_rung(ladder, guess, is_enough), hopeless_percent)


def usual_refused_percent(target: Study) -> float:
    """Return about how many an average day refuses, with a roster that only just does."""
    return _MEAN_PER_BAD_DAY * (100 - target.riders_percent)
