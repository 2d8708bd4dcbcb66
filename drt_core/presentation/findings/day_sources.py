"""Where a study's days come from, in words."""

from drt_core.demand.seeded_days import BookedDays, Days, ForecastDays, SimilarDays
from drt_core.editing.logged_days import has_own_booking_times, without_log
from drt_core.model.forecast import REAL_HABITS, Forecast
from drt_core.model.settings import EVENING_BEFORE_MIN
from drt_core.presentation.sentences.booking_wording import (
    AS_THEY_CAME,
    known_before,
    notice_in_words,
    window_in_words,
)
from drt_core.presentation.sentences.log_wording import habits_in_words
from drt_core.words import counted

_HOMES = {"buildings": "the map's houses", "streets": "the map's residential streets"}


def days_story(days: Days) -> str:
    """Return a few sentences on where the days and their riders come from."""
    if isinstance(days, ForecastDays):
        return _forecast_story(days)
    if isinstance(days, SimilarDays):
        story, scenario = _similar_story(days), without_log(days.own)
    else:
        assert isinstance(days, BookedDays)
        story, scenario = _booked_story(days), days.own
    if scenario.study.drawn_bookings:
        story += f" Their booking times are made up: {habits_in_words(REAL_HABITS)}"
    elif has_own_booking_times(scenario):
        story += " Each party keeps its booking time."
    else:
        story += f" {habits_in_words(Forecast())}"
    if any(p.no_show for p in scenario.demand) or (
        scenario.log and any(day.has("no_show") for day in scenario.log.days)
    ):
        story += " No-shows come on top."
    return story


def are_dispatched(days: Days) -> bool:
    """Return whether the riders of a study book on the day."""
    if days.own.settings.book_ahead_min >= EVENING_BEFORE_MIN:
        return False
    if isinstance(days, ForecastDays):
        return days.forecast.booked_before_percent < 100
    scenario = without_log(days.own) if isinstance(days, SimilarDays) else days.own
    return scenario.study.drawn_bookings or has_own_booking_times(scenario)


def unserved_word_of(days: Days) -> str:
    """Return the word for a study's riders without a ride: "refused" or "left behind"."""
    return "refused" if are_dispatched(days) else "left behind"


def bookings_story(days: Days) -> str:
    """Return by which rules a study takes bookings, or that it knows every trip beforehand."""
    if not are_dispatched(days):
        return known_before(days.own)
    settings = days.own.settings
    window = window_in_words(settings.pickup_window_min)
    return f"{AS_THEY_CAME} {window} {notice_in_words(settings.book_ahead_min)}"


def _forecast_story(days: ForecastDays) -> str:
    scenario, forecast = days.own, days.forecast
    zone = f"within {forecast.within_m / 1000:g} km of {'a' if scenario.hubs else 'the'} hub"
    if forecast.zone:
        zone = f"in the zone “{forecast.zone_name}”" if forecast.zone_name else "in a drawn zone"
    homes = _HOMES.get(forecast.homes)
    if days.homes.are_often_unmapped:
        homes = f"{homes}, or its residential streets where it lacks those"
    if homes is None and forecast.population:
        homes = f"the population in {forecast.population.source}"
    arrivals = sum(train.from_hub for train in days.trains)
    counts = {"departure": len(days.trains) - arrivals, "arrival": arrivals}
    kinds = [counted(count, kind) for kind, count in counts.items() if count]
    trains = " and ".join(kinds)
    if scenario.trains_source:
        trains += f" ({scenario.trains_source})"
    home = f"; {forecast.from_hub_percent:g} % are going home" if len(kinds) > 1 else ""
    share = forecast.no_show_percent
    no_shows = f" Another {share:g} % book, and do not turn up." if share else ""
    return (
        f"The riders are made up: {days.riders_per_day:,g} a day on average, each making one "
        f"trip. They live {zone}, placed like {homes}. They are spread over {trains}, "
        f"{'mostly in the rush hours' if forecast.rush_hours else 'each as often'}{home}. "
        f"{forecast.cannot_walk_percent:g} % cannot walk. {habits_in_words(forecast)}{no_shows}"
    )


def _similar_story(days: SimilarDays) -> str:
    where = "at the places of" if days.own.matrices else "near"
    return (
        f"The riders are made up: {days.riders_per_day:,g} a day on average, {where} the "
        f"scenario's own {days.own_riders_per_day:,}, with their mix of times, directions and "
        "party sizes."
    )


def _booked_story(days: BookedDays) -> str:
    log, riders = days.log, f"{days.riders_per_day:,.0f} riders a day on average"
    if days.asked_riders:
        return f"The days are made up from the bookings of {log.source}, with {riders}."
    which = f"all {counted(len(log.days), 'day')}"
    if len(days.log_days) < len(log.days):
        which = f"{counted(len(days.log_days), 'day')}, taken at random from the {len(log.days):,}"
    return (
        f"The days are {which} of {log.source}, as they were booked, with {riders}. Only "
        "trips to or from a hub count."
    )
