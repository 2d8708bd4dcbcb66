"""Vans that are described once: one depot, size, set of shifts and set of rates for all of them."""

from collections.abc import Iterable
from typing import NamedTuple

from drt_core.editing.edits import change_vans, fresh_ids, with_real
from drt_core.editing.fleet_sizes import pattern_of
from drt_core.editing.hour_worth import usual_hour_worth, with_hour_worth
from drt_core.editing.promises import with_usual_promises
from drt_core.editing.shift_fitting import service_times_s, shifts_for
from drt_core.editing.version_2_vans import with_rostered_vans
from drt_core.model.car import CAR_RATES, Car
from drt_core.model.place import Place
from drt_core.model.scenario import Scenario, hub_of
from drt_core.model.settings import Rates
from drt_core.model.shift import Shift

VAN_SEATS = 8
_LAYOVER_S = 60


class VanType(NamedTuple):
    """What like vans share: their depot, seats, shifts and rates."""

    depot: Place
    seats: int
    shifts: tuple[Shift, ...]
    rates: dict[str, float]

    def van(self, van_id: str) -> Car:
        own = {"id": van_id, "origin": self.depot, "destination": self.depot}
        return Car.from_dict(own | {"seats": self.seats, "shifts": self.shifts} | self.rates)


def usual_van(scenario: Scenario, depot: Place) -> VanType:
    """Return the type of a first van, whose shifts cover the scenario's riders."""
    shifts = shifts_for(service_times_s(scenario))
    return VanType(depot, VAN_SEATS, shifts, van_rates(scenario.rates))


def van_rates(rates: Rates) -> dict[str, float]:
    """Return a van's usual rates. They are multiples of a car's, so that they suit any currency."""
    return {
        "cost_per_km": round(2 * rates.cost_per_km, 4),
        "cost_per_hour": round(3 * rates.cost_per_hour, 4),
        "cost_per_day": rates.cost_per_day or round(10 * rates.cost_per_hour, 4),
        "co2_g_per_km": round(1.6 * rates.co2_g_per_km, 0),
    }


def ready_for_vans(scenario: Scenario) -> Scenario:
    """Return the scenario with the settings that a van service starts with, if cost has no weight.

    Without a weight on cost each rider would get a run of their own, and without promises riders
    could be fetched hours before their train.
    """
    if scenario.settings.cost_weight:
        return scenario
    scenario = with_usual_promises(with_hour_worth(scenario, usual_hour_worth(scenario)))
    return scenario.with_settings(layover_s=scenario.settings.layover_s or _LAYOVER_S)


def van_type_of(scenario: Scenario) -> VanType:
    """Return the type of the first van, or without one a usual van that is based at the hub."""
    if not (vans := with_rostered_vans(scenario).vans()):
        return usual_van(scenario, hub_of(scenario))
    return VanType(vans[0].origin, vans[0].seats, vans[0].shifts, _rates(scenario, vans[0]))


def _rates(scenario: Scenario, van: Car) -> dict[str, float]:
    return {name: getattr(scenario.rates_of(van), name) for name in CAR_RATES}


def are_alike(scenario: Scenario) -> bool:
    """Return whether one type says all there is to say about the scenario's vans."""
    vans = [van.replace(**_rates(scenario, van)) for van in scenario.vans()]
    return not vans or pattern_of(vans) == pattern_of([van_type_of(scenario).van("V")])


def are_one_type(scenario: Scenario) -> bool:
    """Return whether the vans differ in nothing but their shifts, as those of a roster do."""
    shifts = van_type_of(scenario).shifts
    return are_alike(change_vans(with_rostered_vans(scenario), shifts=shifts))


def has_only_like_vans(scenario: Scenario) -> bool:
    return bool(scenario.vans()) and not scenario.private_cars() and are_alike(scenario)


def with_vans(scenario: Scenario, kind: VanType, count: int) -> Scenario:
    """Return the scenario with so many new vans of this type in place of any that it has."""
    ids = fresh_ids(scenario.replace(cars=scenario.private_cars()), "V", count)
    if not scenario.cars:
        scenario = with_real(ready_for_vans(scenario), "cars")
    return _replace_vans(scenario, map(kind.van, ids))


def with_fleet_size(scenario: Scenario, size: int) -> Scenario:
    """Return the scenario with so many cars: like vans by name, and any others round their list."""
    if size and has_only_like_vans(scenario) and len(pattern_of(scenario.cars)) == 1:
        return with_van_count(scenario, size)
    return scenario.with_settings(fleet_size=size)


def with_van_count(scenario: Scenario, count: int) -> Scenario:
    """Return the scenario with its first so many vans, and further ones like the first."""
    scenario = with_rostered_vans(scenario)
    vans = scenario.vans()[:count]
    further = (
        vans[0].replace(id=i, name=None) for i in fresh_ids(scenario, "V", count - len(vans))
    )
    return _replace_vans(scenario, [*vans, *further])


def _replace_vans(scenario: Scenario, vans: Iterable[Car]) -> Scenario:
    """Return the scenario with its private cars and these vans, all of them in the fleet."""
    cars = [*scenario.private_cars(), *vans]
    return scenario.replace(cars=cars, settings=scenario.settings.replace(fleet_size=None))
