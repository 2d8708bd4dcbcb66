"""Riders' habits in words: party size, no-shows, the spread between days, and whence they come."""

from drt_core.demand.habits import Habits, fitted_habits, working_days
from drt_core.model.forecast import REAL_HABITS, Forecast
from drt_core.model.scenario import Scenario
from drt_core.words import listed

_NAMES = {
    "riders_per_day": "riders a day",
    "from_hub_percent": "the share going home",
    "persons_per_booking": "party size",
    "booked_before_percent": "the share booked earlier",
    "notice_min": "notice",
    "no_show_percent": "no-shows",
    "day_spread_percent": "the spread between days",
}


def parties_in_words(habits: Forecast) -> str:
    """Return two sentences, on party size and on no-shows."""
    size, absent = habits.persons_per_booking, habits.no_show_percent
    persons = "one person" if size == 1 else f"{size:g} persons on average"
    no_shows = f"Another {absent:g} % book, and do not turn up." if absent else "All turn up."
    return f"A booking is for {persons}. {no_shows}"


def spread_in_words(spread_percent: float, days: str = "Days") -> str:
    if not spread_percent:
        return f"{days} differ by chance alone."
    return f"{days} differ by chance, and typically by {spread_percent:g} % beyond it."


def origins_in_words(scenario: Scenario, forecast: Forecast) -> str:
    """Return which of a forecast's values are fitted to the log, and which are real services'.

    A value that the user has changed is neither.
    """

    def taken_from(habits: Habits) -> list[str]:
        return [name for key, name in _NAMES.items() if habits.get(key) == getattr(forecast, key)]

    fitted, sentences = taken_from(fitted_habits(scenario)), []
    if fitted and (log := scenario.log):
        which = "the working days of " if len(working_days(log.days)) < len(log.days) else ""
        sentences.append(f"Fitted to {which}{log.source}: {listed(fitted, len(_NAMES))}.")
    real = taken_from({key: getattr(REAL_HABITS, key) for key in REAL_HABITS.keys_in_use(_NAMES)})
    if borrowed := [name for name in real if name not in fitted]:
        sentences.append(f"Borrowed from real services: {listed(borrowed)}.")
    if sentences and forecast.booked_before_percent < 100 and "notice" not in fitted:
        sentences.append("The notice is a guess.")
    return " ".join(sentences)
