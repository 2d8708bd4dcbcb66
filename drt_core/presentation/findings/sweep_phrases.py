"""The pieces that a sweep's sentences are made of."""

from collections.abc import Mapping

from drt_core.model.scenario import Scenario
from drt_core.presentation.figure_format import show
from drt_core.presentation.sentences.names import car_word, fleet_in_words
from drt_core.presentation.sentences.small_print import balance_in_words
from drt_core.studies.sweep import SweepCell
from drt_core.words import counted, listed

_VALUES = {
    "max_walk_m": "{} m walks",
    "walk_speed_m_per_min": "riders walking {} m a minute",
    "walk_weight": "a minute's walk counted as {}",
    "dwell_s": "{} s at each stop",
    "traffic_factor": "a traffic factor of {}",
    "buffer_min": "a buffer of {} min",
    "min_route_km": "trips of at least {} km",
    "max_route_km": "trips of up to {} km",
    "max_route_min": "trips of up to {} min",
    "rider_weight": "a rider's minute counted as {}",
    "cost_weight": "a cost weight of {}",
    "layover_s": "{} s between runs",
    "max_detour_min": "detours of up to {} min",
    "max_wait_min": "waits of up to {} min",
    "walk_to_hub_m": "those within {} m on foot",
}


def value_in_words(scenario: Scenario, key: str, value: float) -> str:
    """To follow "with"."""
    if key == "fleet_size":
        return fleet_in_words(scenario.with_settings(fleet_size=value))
    if key == "hour_worth":
        words = balance_in_words(value, scenario.rates.currency).replace(" is worth", " worth")
        return words[0].lower() + words[1:]
    if key == "seats":
        return f"{counted(int(value), 'seat')} in each {car_word(scenario)}"
    if (key, value) == ("max_walk_m", 0):
        return "no walks"
    return _VALUES[key].format(f"{value:,g}")


def changes_in_words(scenario: Scenario, changes: Mapping[str, float]) -> str:
    return listed(value_in_words(scenario, key, value) for key, value in changes.items())


def terms(scenario: Scenario, cell: SweepCell, cars: bool = True) -> str:
    """Such as "5.6 min a rider, 6 cars and €8.20"."""
    figures = cell.figures
    if not figures["served_persons"]:
        return "nobody is served"
    parts = [f"{figures['min_per_rider']:.1f} min a rider"]
    parts += [counted(int(figures["cars_used"]), car_word(scenario))] * cars
    parts.append(show("service_cost", figures["service_cost"], scenario.rates.currency))
    return listed(parts)


def outcome(scenario: Scenario, cell: SweepCell) -> str:
    """The terms, and how many are left behind."""
    behind = cell.score.unserved_persons if cell.figures["served_persons"] else 0
    return terms(scenario, cell) + f", with {counted(behind, 'rider')} left behind" * (behind > 0)


def who_is_served(cell: SweepCell) -> str:
    """To follow "serve"."""
    behind = cell.score.unserved_persons
    return f"all but {counted(behind, 'rider')}" if behind else "everyone"
