"""The pieces that a sweep's sentences are made of."""

from collections.abc import Mapping

from drt_core.model.scenario import Scenario
from drt_core.model.settings import EVENING_BEFORE_MIN, Settings
from drt_core.presentation.figure_format import show
from drt_core.presentation.sentences.names import fleet_in_words, unserved_word
from drt_core.presentation.sentences.small_print import balance_in_words
from drt_core.studies.sweep import SweepCell
from drt_core.words import counted, duration, listed, vehicle_noun

_SPECIAL: dict[tuple[str, float], str] = {
    ("max_walk_m", 0): "no walks",
    ("book_ahead_min", 0): "riders taken as they book",
    ("book_ahead_min", EVENING_BEFORE_MIN): "all trips booked the evening before",
    ("pickup_window_min", 0): "exact pick-up times",
}


def value_in_words(scenario: Scenario, key: str, value: float) -> str:
    """Return a swept value as the words that follow "with", such as "300 m walks"."""
    if key == "fleet_size":
        return fleet_in_words(scenario.with_settings(fleet_size=value))
    if key == "hour_worth":
        words = balance_in_words(value, scenario.rates.currency).replace(" is worth", " worth")
        return words[0].lower() + words[1:]
    if key == "seats":
        return f"{counted(int(value), 'seat')} in each {vehicle_noun(scenario.cars)}"
    if (key, value) in _SPECIAL:
        return _SPECIAL[key, value]
    if key == "book_ahead_min":
        return f"bookings at least {duration(value)} ahead"
    return Settings.declared()[key].phrase.format(f"{value:,g}")


def changes_in_words(scenario: Scenario, changes: Mapping[str, float]) -> str:
    return listed(value_in_words(scenario, key, value) for key, value in changes.items())


def terms(scenario: Scenario, cell: SweepCell, cars: bool = True) -> str:
    """Return a cell's minutes, cars and cost, such as "5.6 min a rider, 6 cars and €8.20"."""
    figures = cell.figures
    if not figures["served_persons"]:
        return "nobody is served"
    parts = [f"{figures['min_per_rider']:.1f} min a rider"]
    if cars:
        parts.append(counted(int(figures["cars_used"]), vehicle_noun(scenario.cars)))
    parts.append(show("service_cost", figures["service_cost"], scenario.rates.currency))
    return listed(parts)


def outcome(scenario: Scenario, cell: SweepCell) -> str:
    """Return a cell's terms, and how many riders are left behind."""
    behind = int(cell.figures["unserved_persons"]) if cell.figures["served_persons"] else 0
    text, fate = terms(scenario, cell), "refused" if cell.plan.offers else unserved_word(scenario)
    return f"{text}, with {counted(behind, 'rider')} {fate}" if behind > 0 else text


def who_is_served(cell: SweepCell) -> str:
    """Return the words that follow "serves": "everyone", or such as "all but 2 riders"."""
    behind = int(cell.figures["unserved_persons"])
    return f"all but {counted(behind, 'rider')}" if behind else "everyone"
