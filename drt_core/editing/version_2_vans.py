"""Split shifts. The model knows each as a car of its own, though a council counts one van."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable
from itertools import accumulate

from drt_core.editing.edits import fresh_ids
from drt_core.model.car import Car
from drt_core.model.clock import write_clock
from drt_core.model.scenario import Scenario

LONG_BREAK_S = 4 * 3600


def vehicles_for(cars: Iterable[Car]) -> int:
    """Vans of one depot and size whose shifts never overlap can be the same vehicle."""
    return max(vehicles_by_size(cars), default=0)


def vehicles_by_size(cars: Iterable[Car]) -> list[int]:
    """For the first car, the first two, and so on."""
    changes = defaultdict[object, Counter[float]](Counter)  # in the number on duty, by time
    most, total, totals = Counter[object](), 0, []
    for car in cars:
        start_s, end_s = car.depart_window_s[0], car.arrive_window_s[1]
        if car.is_van and start_s < end_s:
            kind = car.origin.lat, car.origin.lon, car.seats
            changes[kind].update({start_s: 1, end_s: -1})
            total -= most[kind]
            most[kind] = max(accumulate(n for _, n in sorted(changes[kind].items())))
            total += most[kind]
        else:
            total += 1
        totals.append(total)
    return totals


def spans(van: Car, time_s: float) -> bool:
    return van.depart_window_s[0] < time_s < van.arrive_window_s[1]


def split_shifts(scenario: Scenario, van_ids: Collection[str], at_s: float) -> Scenario:
    """Give each of these vans an early and a late shift, which share its rate for a day."""
    fresh, time = iter(fresh_ids(scenario, "V", len(van_ids))), write_clock(at_s)
    cars = []
    for car in scenario.cars:
        if car.id not in van_ids:
            cars.append(car)
            continue
        half = car.replace(cost_per_day=scenario.rates_of(car).cost_per_day / 2)
        late = {"id": next(fresh), "name": f"{car.label[:190]} late"}
        cars.append(half.replace(arrive_earliest=None, arrive_latest=time))
        cars.append(half.replace(**late, depart_earliest=time, depart_latest=None))
    size = scenario.settings.fleet_size
    if size is not None:
        size += sum(car.id.partition("#")[0] in van_ids for car in scenario.fleet())
    return scenario.replace(cars=cars, settings=scenario.settings.replace(fleet_size=size))
