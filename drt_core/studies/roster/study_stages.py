"""The stages of a roster study, and how much of its work is done."""

import math

from drt_core.jobs import Reporter

# Each stage's share of the time, as measured on 150 riders, and the days that it usually runs.
_STAGES = {
    "Making a first guess": (0.02, 8),
    "Finding when vans are needed": (0.14, 90),
    "Choosing the roster": (0.1, 110),
    "Trying it on other days": (0.09, 30),
    "Trying thriftier and more generous rosters": (0.09, 90),
    "Trying the edited roster": (0.01, 30),
    "Pricing a safety buffer": (0.06, 80),
    "Comparing walks with door to door": (0.1, 100),
    "Trying slower traffic": (0.08, 70),
    "Trying later bookings": (0.08, 70),
    "Trying half the demand": (0.04, 40),
    "Trying twice the demand": (0.14, 60),
    "Trying a quarter of the demand": (0.01, 30),
    "Trying four times the demand": (0.04, 6),
}


class Stages:
    """Reports a study's stage, and its share of the work by the days that have run."""

    def __init__(self, report: Reporter, n_days: int) -> None:
        self._report, self._scale = report, n_days / 30
        self._stage, self._days_run = next(iter(_STAGES)), 0

    def begin(self, stage: str) -> None:
        self._stage, self._days_run = stage, -1
        self.count_a_day()

    def count_a_day(self) -> None:
        self._days_run += 1
        names, (share, usual_days) = list(_STAGES), _STAGES[self._stage]
        before = sum(_STAGES[name][0] for name in names[: names.index(self._stage)])
        # How many days a search takes is not known beforehand, so its end is only approached.
        done = math.tanh(1.3 * self._days_run / (usual_days * self._scale))
        self._report(self._stage, before + share * done)
