"""Where a study's days come from, and what speaks against them, in words."""

import statistics

from drt_core.demand.habits import Habits, habits_of, is_weekend, logged_habits, working_days
from drt_core.demand.homes import Homes
from drt_core.demand.seeded_days import BookedDays, Days, ForecastDays, SimilarDays
from drt_core.demand.zone_checks import roadless_share, shares_of_other_stations
from drt_core.editing.logged_days import has_own_booking_times, without_log
from drt_core.model.forecast import REAL_HABITS, Forecast
from drt_core.model.scenario import Scenario
from drt_core.model.settings import EVENING_BEFORE_MIN
from drt_core.presentation.sentences.booking_wording import (
    AS_THEY_CAME,
    known_before,
    notice_in_words,
    window_in_words,
)
from drt_core.presentation.sentences.habit_wording import (
    origins_in_words,
    parties_in_words,
    spread_in_words,
)
from drt_core.presentation.sentences.log_wording import habits_in_words
from drt_core.roads.prepared_area import Area
from drt_core.words import agreeing, counted, listed

_HOMES = {"buildings": "the map's houses", "streets": "the map's residential streets"}
_MANY_HOMES = 0.1
_MOST_STRETCH = 2  # times the known riders, beyond which new ones pool clearly too well


def days_story(days: Days) -> str:
    """Return a few sentences on where the days come from, and on their riders' habits."""
    if isinstance(days, ForecastDays):
        return _forecast_story(days)
    if isinstance(days, SimilarDays):
        return _similar_story(days)
    assert isinstance(days, BookedDays)
    return _booked_story(days)


def demand_doubts(days: Days) -> list[str]:
    """Return what a reader should know before trusting a study's demand, each in a few words."""
    if isinstance(days, ForecastDays):
        assert days.area
        return zone_doubts(days.own, days.forecast, days.area, days.homes)
    if (stretch := days.riders_per_day / days.own_riders_per_day) <= _MOST_STRETCH:
        return []
    return [
        f"The days have {stretch:.1f} times as many riders as are known. So many made-up riders "
        "share rides more easily than real ones would."
    ]


def zone_doubts(scenario: Scenario, forecast: Forecast, area: Area, homes: Homes) -> list[str]:
    """Return the doubts about a forecast's zone, which need no trains and no days."""
    doubts = list(homes.doubts)
    if roadless := roadless_share(scenario, forecast, area):
        doubts.append(
            f"About {5 * max(round(20 * roadless), 1)} % of the zone is water, wild land or off "
            "the map, and gets no riders."
        )
    shares = shares_of_other_stations(scenario, homes.spots, area)
    if (share := sum(shares.values())) >= _MANY_HOMES:
        doubts.append(
            f"{100 * share:.0f} % of the homes are nearer to another station: {listed(shares, 4)}. "
            "Their riders may go there instead, and the service then carries fewer."
        )
    return doubts


def trips_per_resident(riders_per_day: float, homes: Homes) -> str:
    """Return the trips a day for each 1,000 residents; empty where no population is known."""
    if homes.residents < 1:
        return ""
    rate = float(f"{1000 * riders_per_day / homes.residents:.2g}")
    return (
        f"That is {rate:,g} {agreeing(rate, 'trip')} a day for each 1,000 of the zone's "
        f"{homes.residents:,.0f} residents."
    )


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
    sentences = (
        f"The riders are made up: {days.riders_per_day:,g} a day on average, each making one trip.",
        trips_per_resident(days.riders_per_day, days.homes),
        f"They live {zone}, placed like {homes}. They are spread over {trains}, "
        f"{'mostly in the rush hours' if forecast.rush_hours else 'each as often'}{home}.",
        f"{forecast.cannot_walk_percent:g} % cannot walk.",
        habits_in_words(forecast),
        parties_in_words(forecast),
        spread_in_words(forecast.day_spread_percent),
        origins_in_words(scenario, forecast),
    )
    return " ".join(filter(None, sentences))


def _similar_story(days: SimilarDays) -> str:
    scenario = without_log(days.own)
    return (
        f"The riders are made up: {days.riders_per_day:,g} a day on average, "
        f"{'at the places of' if scenario.matrices else 'near'} the scenario's own "
        f"{days.own_riders_per_day:,}, with their mix of times, directions and party sizes. "
        f"{_measured_story(scenario, habits_of(scenario, scenario.demand))} "
        f"{spread_in_words(scenario.study.day_spread_percent)}"
    )


def _booked_story(days: BookedDays) -> str:
    log, riders = days.log, f"{days.riders_per_day:,.0f} riders a day on average"
    which = f"all {counted(len(log.days), 'day')}"
    if len(days.log_days) < len(log.days):
        which = f"{counted(len(days.log_days), 'day')}, taken at random from the {len(log.days):,}"
    story = (
        f"The days are {which} of {log.source}, as they were booked, with {riders}. Only "
        "trips to or from a hub count."
    )
    if days.asked_riders:
        story = f"The days are made up from the bookings of {log.source}, with {riders}."
    taken = list(dict.fromkeys(days.log_days))
    habits, working = logged_habits(days.own, taken), working_days(taken)
    story += f" {_measured_story(days.own, habits)}"
    if has_weekends := len(working) < len(taken):
        weekend = statistics.mean(day.persons for day in taken if is_weekend(day))
        story += (
            f" The log has {statistics.mean(day.persons for day in working):,.0f} riders on a "
            f"working day, and {weekend:,.0f} on a Saturday or Sunday."
        )
    if (spread := habits.get("day_spread_percent")) is None:
        return f"{story} There are too few days to tell how much they differ."
    return f"{story} {spread_in_words(spread, 'Working days' if has_weekends else 'Days')}"


def _measured_story(scenario: Scenario, habits: Habits) -> str:
    """Return the notice, party size and no-shows of known riders."""
    measured = Forecast.from_dict(habits)
    notice = habits_in_words(measured)
    if scenario.study.drawn_bookings:
        notice = f"Their booking times are made up: {habits_in_words(REAL_HABITS)}"
    elif measured.booked_before_percent < 100 and "notice_min" not in habits:  # they name no time
        notice = f"{measured.booked_before_percent:g} % book on an earlier day."
    return f"{notice} {parties_in_words(measured)}"
