"""Which of a scenario's figures are still the planner's placeholders, and not the user's own."""

from drt_core.editing.edits import change_vans, with_study
from drt_core.editing.van_type import van_rates
from drt_core.model.car import Car
from drt_core.model.scenario import Scenario
from drt_core.model.settings import Rates

PRICES = ("cost_per_hour", "cost_per_day", "cost_per_km")
TRAFFIC = "traffic_factor"


def placeholders(scenario: Scenario) -> list[str]:
    """Return the keys of the prices and of the traffic that nobody has set.

    Prices are those of the first van, or without vans of the first car.
    """
    found = placeholder_prices(scenario, next(iter(scenario.vans() or scenario.cars), None))
    fitted = scenario.observed_traffic and scenario.observed_traffic.factor
    is_known = scenario.matrices or fitted == 1 or TRAFFIC in scenario.study.confirmed
    return found if is_known or scenario.settings.traffic_factor != 1 else [*found, TRAFFIC]


def placeholder_prices(scenario: Scenario, car: Car | None) -> list[str]:
    """Return the keys of those of a car's prices that nobody has set. A price of 0 is none."""
    rates, usual = scenario.rates_of(car) if car else scenario.rates, [dict(Rates())]
    if car and car.is_van:  # its first rates were multiples of the private cars', as they then were
        usual += [van_rates(Rates()), van_rates(scenario.rates.replace(cost_per_day=0))]
    unset = (key for key in PRICES if key not in scenario.study.confirmed)
    return [key for key in unset if 0 < getattr(rates, key) in [each[key] for each in usual]]


def with_confirmed(scenario: Scenario, key: str) -> Scenario:
    """Return the scenario with this key's value marked as the user's own, if it needs that."""
    if key not in placeholders(scenario):
        return scenario
    confirmed = (*scenario.study.confirmed, key)
    return with_study(scenario, confirmed=confirmed)


def with_traffic(scenario: Scenario, factor: float) -> Scenario:
    """Return the scenario with a traffic factor that the user has chosen, even if that is 1."""
    return with_confirmed(scenario.with_settings(traffic_factor=factor), TRAFFIC)


def with_van_rate(scenario: Scenario, key: str, amount: float) -> Scenario:
    """Return the scenario with one of the user's own rates for all vans.

    An hourly rate is all-in, so it ends the placeholders for a day and a kilometre.
    """
    unset = placeholders(scenario) if key == "cost_per_hour" else []
    changes = {price: 0.0 for price in PRICES if price in unset} | {key: amount}
    return with_confirmed(change_vans(scenario, **changes), key)
