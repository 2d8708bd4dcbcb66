"""Vans without shifts, as version 2 files have them. Nothing else guesses which cars are one van.

Such a file lists a split shift as two cars. It keeps them, and its results. Here they are only
counted as one van, and turned into a rostered one when the user asks for that.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import accumulate, pairwise

from drt_core.editing.shift_fitting import service_times_s, shifts_for, shifts_within
from drt_core.limits import MAX_SHIFTS
from drt_core.model.car import Car
from drt_core.model.scenario import Scenario
from drt_core.model.shift import Shift


def lacks_shifts(car: Car) -> bool:
    """Return whether this is a van that is paid only from its first trip to its last."""
    return car.is_van and not car.shifts


def count_vehicles(cars: Iterable[Car]) -> int:
    """Return how many vehicles these cars are. Only in a version 2 file can that be fewer."""
    return max(vehicles_by_size(cars), default=0)


def vehicles_by_size(cars: Iterable[Car]) -> list[int]:
    """Return the number of vehicles among the first car, the first two, and so on.

    Cars of one depot and size whose hours never overlap can be the same vehicle.
    """
    changes = defaultdict[object, Counter[float]](Counter)  # in the number on duty, by time
    most, total, totals = Counter[object](), 0, []
    for car in cars:
        start_s, end_s = car.on_duty_s[0]
        if not (car.shifts or car.has_own_trip) and start_s < end_s:
            kind = car.origin.lat, car.origin.lon, car.seats
            changes[kind].update({start_s: 1, end_s: -1})
            total -= most[kind]
            most[kind] = max(accumulate(n for _, n in sorted(changes[kind].items())))
            total += most[kind]
        else:
            total += 1
        totals.append(total)
    return totals


def with_rostered_vans(scenario: Scenario) -> Scenario:
    """Return the scenario with shifts for each van that lacks them, and split shifts made one."""
    if not any(map(lacks_shifts, scenario.cars)):
        return scenario
    fitted, size = shifts_for(service_times_s(scenario)), scenario.settings.fleet_size
    cars = [
        _rostered(scenario, group, fitted) if lacks_shifts(group[0]) else group[0]
        for group in _by_vehicle(scenario, scenario.cars)
    ]
    size = size and len(_by_vehicle(scenario, scenario.fleet()))
    return scenario.replace(cars=cars, settings=scenario.settings.replace(fleet_size=size))


def _by_vehicle(scenario: Scenario, cars: Sequence[Car]) -> list[list[Car]]:
    """Group the cars that can be one van: alike but for their hours, which do not overlap."""
    groups: list[list[Car]] = []
    alike = defaultdict[object, list[list[Car]]](list)
    for car in cars:
        ends = [(end.lat, end.lon) for end in (car.origin, car.destination)]
        rates = scenario.rates_of(car).model_copy(update={"cost_per_day": 0})
        others = alike[*ends, car.seats, car.max_runs, rates] if lacks_shifts(car) else []
        if group := next((group for group in others if _has_room(group, car)), None):
            group.append(car)
        else:
            groups.append([car])
            others.append(groups[-1])
    return groups


def _has_room(group: list[Car], car: Car) -> bool:
    spans_s = sorted(each.on_duty_s[0] for each in (*group, car))
    is_apart = all(earlier[1] <= later[0] for earlier, later in pairwise(spans_s))
    return len(group) < MAX_SHIFTS and is_apart


def _rostered(scenario: Scenario, group: list[Car], fitted: Sequence[Shift]) -> Car:
    """Return one van for these cars. It keeps their hours, and the sum of their rates for a day."""
    spans_s = sorted([*car.on_duty_s[0]] for car in group)
    # Two cars that meet at midday were a way to leave the lull unpaid, so that becomes a break.
    for earlier, later in pairwise(spans_s):
        for before, after in pairwise(fitted):
            if earlier[0] < before.end_s <= earlier[1] == later[0] <= after.start_s < later[1]:
                earlier[1], later[0] = before.end_s, after.start_s
    shifts = [
        shift for start_s, end_s in spans_s for shift in shifts_within(start_s, end_s, fitted)
    ]
    van = group[0].replace(shifts=shifts[:MAX_SHIFTS])
    if len(group) == 1:
        return van
    return van.replace(cost_per_day=sum(scenario.rates_of(car).cost_per_day for car in group))
