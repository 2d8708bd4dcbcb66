"""The two weights of the objective as one number: what a rider's hour is worth in money.

Infinity stands for "riders' time only", and 0 for "cost only".
"""

import math
import statistics

from drt_core.model.scenario import Scenario
from drt_core.model.settings import Rates

_STEPS = (200, 100, 50, 30, 20, 15, 12, 8, 5, 3, 1)
_USUAL_WORTH = 12
_USUAL_HOURLY_RATE = 35  # of a car, in a currency for which the steps are right as they stand
_KM_PER_HOUR = 30


def hour_worth(scenario: Scenario) -> float:
    settings = scenario.settings
    if not settings.cost_weight:
        return math.inf
    return float(f"{60 * settings.rider_weight / settings.cost_weight:.6g}")


def with_hour_worth(scenario: Scenario, worth: float) -> Scenario:
    if worth == 0:
        return scenario.with_settings(rider_weight=0, cost_weight=1)
    return scenario.with_settings(rider_weight=1, cost_weight=60 / worth)


def usual_hour_worth(scenario: Scenario) -> float:
    return _USUAL_WORTH * _money_scale(scenario)


def hour_worth_steps(scenario: Scenario) -> list[float]:
    """Return the worths to choose from, from riders' time only to cost only.

    The scenario's own value is among them.
    """
    scale = _money_scale(scenario)
    steps = {float(f"{step * scale:.6g}") for step in _STEPS}
    return sorted({math.inf, *steps, 0.0, hour_worth(scenario)}, reverse=True)


def _money_scale(scenario: Scenario) -> float:
    """Return the power of ten that suits the scenario's rates, such as 100 for rates in yen."""

    def hourly(rates: Rates) -> float:
        return rates.cost_per_hour or rates.cost_per_km * _KM_PER_HOUR

    own = [car.cost_per_hour for car in scenario.cars if car.cost_per_hour]
    rate = statistics.median(own) if own else hourly(scenario.rates)
    return float(10 ** max(round(math.log10((rate or 1) / _USUAL_HOURLY_RATE)), 0))
