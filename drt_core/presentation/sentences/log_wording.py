"""The days of a booking log, and where booking times come from, in words."""

import statistics

from drt_core.editing.logged_days import day_in_words
from drt_core.model.booking_log import LogDay
from drt_core.model.forecast import REAL_HABITS, Forecast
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


def habits_in_words(forecast: Forecast) -> str:
    """Return a sentence on how long ahead a forecast's riders book."""
    before, usual, least = (
        forecast.booked_before_percent,
        forecast.notice_min,
        forecast.least_notice_min,
    )
    if before == 100:
        return "All book by the evening before."
    who = (
        f"{before:g} % book on an earlier day, and the others" if before else "All book on the day,"
    )
    if usual == least:
        return f"{who} {usual:g} min ahead."
    return f"{who} typically {usual:g} min ahead, and at least {least:g}."


def booking_times_in_words(scenario: Scenario) -> str:
    """Return whether the booking times are a forecast's, drawn for a log, or the riders' own.

    It is empty without bookings, and names no file, rider or time of day.
    """
    if not scenario.has_bookings:
        return ""
    if scenario.study.drawn_bookings:
        lack = "the log has none" if scenario.logged_day else "none were given"
        return f"The booking times are made up, since {lack}: {habits_in_words(REAL_HABITS)}"
    if not scenario.has_booking_times:
        return "Every trip is booked by the evening before."
    if not scenario.made_up or scenario.made_up_only == "cars":
        return "The booking times are the riders' own."
    is_drawn = scenario.forecast and scenario.forecast.sample
    return f"The booking times are made up{', from the forecast' if is_drawn else ''}."
