"""Which of a scenario's figures are still the planner's placeholders, and not the user's own."""

from drt_core.editing.van_type import van_rates
from drt_core.model.scenario import Scenario
from drt_core.model.settings import Rates

_PRICES = ("cost_per_hour", "cost_per_day", "cost_per_km")


def placeholders(scenario: Scenario) -> list[str]:
    """Return the keys of the prices and of the traffic that nobody has set.

    Prices are those of the first van, or without vans of the first car.
    """
    cars, found = scenario.vans() or scenario.cars, []
    rates = scenario.rates_of(cars[0]) if cars else scenario.rates
    for key in _PRICES:
        price = getattr(rates, key)
        if price and price in (getattr(Rates(), key), van_rates(Rates())[key]):
            found.append(key)
    if scenario.settings.traffic_factor == 1 and not scenario.matrices:
        is_fitted = scenario.observed_traffic and scenario.observed_traffic.factor == 1
        found += [] if is_fitted else ["traffic_factor"]
    return [key for key in found if key not in scenario.study.confirmed]


def with_confirmed(scenario: Scenario, key: str) -> Scenario:
    """Return the scenario with this key's value marked as the user's own, if it needs that."""
    if key not in placeholders(scenario):
        return scenario
    confirmed = (*scenario.study.confirmed, key)
    return scenario.replace(study=scenario.study.replace(confirmed=confirmed))
