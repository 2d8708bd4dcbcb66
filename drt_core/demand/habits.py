"""The habits of known riders, measured in the terms of a forecast."""

import datetime as dt
import math
import statistics
from collections.abc import Sequence

import numpy as np

from drt_core.editing.booking_times import notice_ends_s
from drt_core.editing.logged_days import has_own_booking_times, logged_parties
from drt_core.limits import MAX_RIDERS_A_DAY
from drt_core.model.booking_log import LogDay
from drt_core.model.clock import DAY_S, parse_clock
from drt_core.model.party import Party
from drt_core.model.scenario import Scenario

Habits = dict[str, float]  # by a forecast's keys, without those that the riders do not show

_LEAST_DAYS = 5  # for a spread
_ENOUGH_PARTIES = 2000  # of a long log, which is slow to unpack
_SATURDAY = 5
_LARGEST_MEAN_PARTY = 10


def habits_of(scenario: Scenario, parties: Sequence[Party]) -> Habits:
    """Return what these parties show of direction, party size, no-shows and notice."""
    if not (riders := sum(party.travellers for party in parties)):
        return {}
    bookings = sum(not party.no_show for party in parties)
    habits: Habits = {
        "from_hub_percent": round(100 * sum(p.travellers for p in parties if p.from_hub) / riders),
        "persons_per_booking": min(round(riders / bookings, 2), _LARGEST_MEAN_PARTY),
    }
    # A log without any may just not record them.
    if absent := sum(party.persons for party in parties) - riders:
        habits["no_show_percent"] = min(round(100 * absent / riders, 1), 100)
    if has_own_booking_times(scenario):
        before = sum(not party.booked_at for party in parties)
        habits["booked_before_percent"] = round(100 * before / len(parties))
        ahead_s = (
            notice_ends_s(scenario, p) - parse_clock(p.booked_at) for p in parties if p.booked_at
        )
        if notices_min := [min(max(s, 0), DAY_S) / 60 for s in ahead_s if s < math.inf]:
            habits["notice_min"] = round(statistics.median(notices_min))
            habits["least_notice_min"] = round(min(notices_min))
    return habits


def is_weekend(day: LogDay) -> bool:
    try:
        return dt.date.fromisoformat(day.day).weekday() >= _SATURDAY
    except ValueError:
        return False


def working_days(days: Sequence[LogDay]) -> Sequence[LogDay]:
    """Return the days from Monday to Friday, or all if there are no such."""
    return [day for day in days if not is_weekend(day)] or days


def logged_habits(scenario: Scenario, days: Sequence[LogDay]) -> Habits:
    """Return the habits on these days of the log, with their riders a day and their spread.

    The spread is that of the working days, since a quiet Sunday is no surprise.
    """
    parties: list[Party] = []
    for row in np.random.default_rng(0).permutation(len(days)):
        if len(parties) < _ENOUGH_PARTIES:
            parties += logged_parties(scenario, days[row])
    if not (habits := habits_of(scenario, parties)):
        return habits
    riders = round(statistics.mean(day.persons for day in days))
    habits["riders_per_day"] = min(max(riders, 1), MAX_RIDERS_A_DAY)
    counts = [day.parties for day in working_days(days)]
    if len(counts) >= _LEAST_DAYS and (mean := statistics.mean(counts)):
        beyond_chance = max(statistics.variance(counts) - mean, 0)  # chance's variance is the mean
        habits["day_spread_percent"] = min(round(100 * math.sqrt(beyond_chance) / mean), 100)
    return habits


def fitted_habits(scenario: Scenario) -> Habits:
    """Return what a forecast can take from the working days of the scenario's log, if any."""
    return logged_habits(scenario, working_days(scenario.log.days)) if scenario.log else {}
