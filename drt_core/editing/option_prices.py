"""What a bus, a taxi and a neighbour cost: the user's own figures, or else placeholders."""

from typing import NamedTuple

from drt_core.editing.van_type import van_rates, van_type_of
from drt_core.model.bus_line import BusLine, BusType
from drt_core.model.scenario import Scenario
from drt_core.model.settings import Rates

_BUS_SEATS = 25
# A small bus against a van of the same operator. Most of an hour's cost is its driver.
_BUS_PER_VAN = {"cost_per_hour": 1.2, "cost_per_day": 1.5, "cost_per_km": 1.5, "co2_g_per_km": 2.5}
_TAXI_BASE, _TAXI_PER_KM = 5.0, 2.0
_OTHER_MONEY = 3  # a van this many times dearer or cheaper than the usual is in other money
_VAN_DAY_H, _VAN_KMH = 15, 20


class Bus(NamedTuple):
    seats: int
    cost_per_hour: float
    cost_per_day: float
    cost_per_km: float
    co2_g_per_km: float


class TaxiFares(NamedTuple):
    base: float
    per_km: float


def bus_of(scenario: Scenario, line: BusLine | None = None) -> Bus:
    """Return the seats and rates of a line's buses, or of any line that has none of its own."""
    van = van_type_of(scenario).rates
    usual = {key: round(times * van[key], 4) for key, times in _BUS_PER_VAN.items()}
    own = scenario.options.bus.to_dict() | (line.bus.to_dict() if line and line.bus else {})
    if "cost_per_hour" in own:  # an hourly rate is all-in, as a van's is
        usual |= {"cost_per_day": 0, "cost_per_km": 0}
    return Bus(own.pop("seats", _BUS_SEATS), **usual | own)


def taxi_fares(scenario: Scenario) -> TaxiFares:
    rates, times = scenario.rates, _money_scale(scenario)
    return TaxiFares(
        _round(times * _TAXI_BASE) if rates.taxi_base is None else rates.taxi_base,
        _round(times * _TAXI_PER_KM) if rates.taxi_per_km is None else rates.taxi_per_km,
    )


def neighbour_rates(scenario: Scenario) -> Rates:
    """Return the scenario's rates, with what a commuter is paid for a detour."""
    terms, rates, usual = scenario.options, scenario.rates, Rates()
    own = {"cost_per_km": terms.neighbour_per_km, "cost_per_hour": terms.neighbour_per_hour}
    for key, amount in own.items():
        if amount is None:
            # Where the first van goes by the general rate, that is no private driver's.
            is_of_cars = getattr(scenario.vans()[0], key) is not None if scenario.vans() else True
            is_set = is_of_cars and (general := getattr(rates, key)) != getattr(usual, key)
            own[key] = general if is_set else _round(_money_scale(scenario) * getattr(usual, key))
    return rates.replace(**own)


def _money_scale(scenario: Scenario) -> float:
    """Return what scales placeholders: 1, unless the van's rates are far from dollars or euros."""
    times = _all_in(van_type_of(scenario).rates) / _all_in(van_rates(Rates()))
    return 1 if not times or 1 / _OTHER_MONEY < times < _OTHER_MONEY else times


def _all_in(rates: dict[str, float]) -> float:
    per_hour = rates["cost_per_hour"] + rates["cost_per_day"] / _VAN_DAY_H
    return per_hour + rates["cost_per_km"] * _VAN_KMH


def _round(amount: float) -> float:
    return float(f"{amount:.2g}")


def has_own_taxi_fares(scenario: Scenario) -> bool:
    return None not in (scenario.rates.taxi_base, scenario.rates.taxi_per_km)


def has_own_bus_rates(scenario: Scenario) -> bool:
    kinds = [line.bus or BusType() for line in scenario.lines] or [BusType()]
    is_general = scenario.options.bus.cost_per_hour is not None
    return is_general or all(kind.cost_per_hour is not None for kind in kinds)
