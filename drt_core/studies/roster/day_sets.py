"""Part a study's days into those that choose its roster, and those that give its figures."""

from typing import NamedTuple

import numpy as np

from drt_core.demand.seeded_days import Days, days_of, source_of
from drt_core.limits import MAX_DAYS
from drt_core.model.scenario import Scenario
from drt_core.roads.prepared_area import Area

_LEAST_CHOOSING_DAYS, _MOST_CHOOSING_DAYS = 10, 60
_LEAST_LOGGED_DAYS = 6
_OTHER_SEED = 2**32  # beyond any that a user can give


class DaySets(NamedTuple):
    """Two sets of days with none in common."""

    choosing: Days
    trying: Days
    described: Days  # what to say of where both come from


def day_sets(scenario: Scenario, area: Area | None, seed: int, riders: float | None) -> DaySets:
    """Return a study's days. A log is halved; a very short one lends its open day's riders."""
    log, study = scenario.log, scenario.study

    def days(seed: int, study_keys: dict[str, object], **changes: object) -> Days:
        own = scenario.replace(study=study.replace(**study_keys), **changes)
        return days_of(own, area, seed, riders)

    n_choosing = min(max(study.days, _LEAST_CHOOSING_DAYS), _MOST_CHOOSING_DAYS)
    is_logged = source_of(scenario) == "log"
    if not (log and is_logged and len(log.days) >= _LEAST_LOGGED_DAYS):
        source: dict[str, object] = {"source": "riders"} if is_logged else {}
        trying = days(seed, source)
        return DaySets(days(seed + _OTHER_SEED, source | {"days": n_choosing}), trying, trying)
    # Of each two days that are about as busy, one goes to either half.
    rng, by_size = np.random.default_rng(seed), sorted(log.days, key=lambda day: -day.persons)
    pairs = [by_size[n : n + 2] for n in range(0, len(by_size), 2)]
    pairs = [pair[::-1] if rng.random() < 0.5 else pair for pair in pairs]
    choosing = days(
        seed, {"days": n_choosing}, log=log.replace(days=[p[1] for p in pairs if p[1:]])
    )
    trying = days(seed, {}, log=log.replace(days=[pair[0] for pair in pairs]))
    n_days = min(len(choosing.names) + len(trying.names), MAX_DAYS)
    return DaySets(choosing, trying, days(seed, {"days": n_days}))
