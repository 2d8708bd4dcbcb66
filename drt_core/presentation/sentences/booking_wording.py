"""A day's bookings in words: when they were made, what riders were told, and by which rules."""

import math
from typing import NamedTuple

from drt_core.figures.plan_figures import stop_wait_min
from drt_core.figures.result import Result
from drt_core.model.clock import show_clock
from drt_core.model.party import Party
from drt_core.model.scenario import Scenario
from drt_core.model.settings import EVENING_BEFORE_MIN
from drt_core.presentation.sentences.log_wording import booking_times_in_words
from drt_core.words import agreeing, counted, duration

AS_THEY_CAME = (
    "Bookings are taken as they come. Each is answered at once, with no knowledge of later ones, "
    "and nobody who was accepted is dropped."
)
BY_LUCK = "This is one day, with bookings taken as they came, so small differences may be luck."


class Bookings(NamedTuple):
    """A report's small print on bookings."""

    is_dispatched: bool
    story: str  # that they were taken as they came, or known beforehand
    terms: list[tuple[str, str]]


def booked_in_words(result: Result, party: Party) -> str:
    """Return when a party of a dispatched day booked: "07:02", or "the evening before"."""
    time_s = result.problem.booked_s.get(party.id)
    return "the evening before" if time_s is None else show_clock(time_s)


def told_clocks(result: Result, party: Party) -> tuple[str, str]:
    """Return the two ends of the window that a party was told; empty if it was told none."""
    window_s = result.told_s.get(party.id)
    return (show_clock(window_s[0]), show_clock(window_s[1])) if window_s else ("", "")


def dispatch_story(result: Result) -> str:
    """Return that the day was dispatched, and how many booked on it; empty for any other day."""
    if not result.problem.is_dispatched:
        return ""
    parties = counted(len(result.parties), "party")
    return (
        f"The day was dispatched as the bookings came: {len(result.problem.booked_s):,} of "
        f"{parties} booked on the day."
    )


def no_show_story(result: Result) -> str:
    """Return how many did not turn up; empty if all did."""
    if not (persons := sum(party.persons for party in result.no_shows)):
        return ""
    return (
        f"{counted(persons, 'person')} booked and did not turn up, and "
        f"{agreeing(persons, 'counts', 'count')} in no figure on riders."
    )


def known_before(scenario: Scenario) -> str:
    """Return the caveat for days without bookings on the day, and how to have some."""
    how = "say when they book under Data › Demand, or give them booking times (booked_at)"
    notice_min = scenario.settings.book_ahead_min
    if notice_min >= EVENING_BEFORE_MIN or (notice_min and scenario.has_bookings):
        how = "shorten the notice that they must give (book_ahead_min)"
    return (
        "Every trip is known the evening before, and a day is planned as a whole. Where riders "
        f"book on the day, the same fleet usually serves fewer. To try that, {how}."
    )


def notice_in_words(notice_min: float) -> str:
    """Return the notice rule, and what it assumes of those who would book later."""
    if not notice_min:
        return "Riders may book at any time."
    rule = "by the evening before"
    if notice_min < EVENING_BEFORE_MIN:
        rule = f"{duration(notice_min)} before their last possible pick-up or their train's arrival"
    return (
        f"Riders must book {rule}. Those who would have booked later are assumed to book in time, "
        "and not to stay away."
    )


def window_in_words(window_min: float) -> str:
    if not window_min:
        return "Riders are told a stop, and the time at which they are collected."
    return (
        f"Riders are told a stop, and a window of {window_min:g} min in which they are collected. "
        "Their wait in it is not part of the minutes per rider."
    )


def booking_terms(result: Result, anonymous: bool = False) -> list[tuple[str, str]]:
    """Return the assumptions on bookings, as pairs of label and value.

    The `anonymous` ones have no count, since those follow from the riders' booking times.
    """
    scenario, settings = result.scenario, result.scenario.settings
    if not scenario.has_bookings:
        return []
    terms = {"Booking times": booking_times_in_words(scenario)}
    if scenario.has_booking_times:
        terms["Notice"] = notice_in_words(settings.book_ahead_min)
        if settings.book_ahead_min and not anonymous:
            moved = sum(result.books_sooner(party) for party in scenario.demand)
            terms["Notice"] += f" That is {moved:,} of {counted(len(result.parties), 'party')}."
    if result.problem.is_dispatched:
        terms["Pick-up window"] = window_in_words(settings.pickup_window_min)
        if not (anonymous or math.isnan(wait_min := stop_wait_min(result))):
            terms["Pick-up window"] += f" Those going to a hub wait {wait_min:.1f} min on average."
    if result.no_shows:
        terms["No-shows"] = "They are planned for and called at, and count in no figure on riders."
    return list(terms.items())


def bookings_of(result: Result, anonymous: bool = False) -> Bookings:
    is_dispatched = result.problem.is_dispatched
    story = AS_THEY_CAME if is_dispatched else known_before(result.scenario)
    return Bookings(is_dispatched, story, booking_terms(result, anonymous))
