"""The days of a booking log, in words."""

import statistics

from drt_core.editing.logged_days import day_in_words
from drt_core.model.booking_log import LogDay
from drt_core.model.scenario import Scenario
from drt_core.words import counted


def day_with_counts(day: LogDay) -> str:
    """Return a day's label in a list, such as "Tue 2031-01-14: 12 parties, 15 riders"."""
    parties = counted(day.parties, "party")
    return f"{day_in_words(day.day)}: {parties}, {counted(day.persons, 'rider')}"


def logged_day_in_words(scenario: Scenario) -> str:
    """Return which day of the log the riders are from; empty if they are from none.

    It names the log's median day too, since a year's cost is worked out from this one.
    """
    if (shown := scenario.logged_day) is None:
        return ""
    text = day_in_words(shown.day)
    if log := scenario.log:
        usual = round(statistics.median(day.persons for day in log.days))
        text += (
            f", one of {len(log.days):,} days, of which the median has {counted(usual, 'rider')}"
        )
    return f"{text}. Only trips to or from a hub are planned."
