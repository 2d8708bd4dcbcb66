"""The fleets that a scenario's list of cars can make, as `fleet_size` goes round it."""

import math
from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import accumulate, cycle, islice
from typing import NamedTuple

from drt_core.editing.version_2_vans import vehicles_by_size
from drt_core.limits import MAX_CARS
from drt_core.model.car import Car
from drt_core.model.scenario import Scenario

_A_RUN_S = 1800  # out and back, roughly
_PARTIES_A_RUN = 3  # about as many as the promises let a van collect


class FleetNeed(NamedTuple):
    """The smallest fleet that is enough, or else the one beyond which none gains."""

    is_unmet: bool
    step: int  # among the sizes


def pattern_of(cars: Sequence[Car]) -> tuple[Car, ...]:
    """Return the shortest list of cars that gives the same fleets, without their names.

    Three like vans are one.
    """
    plain = [car.model_copy(update={"id": "C", "name": None}) for car in cars]
    periods = (n for n in range(1, len(plain) + 1) if plain[:n] * (len(plain) // n) == plain)
    return tuple(
        car.model_copy(update={"id": f"C{number}"})
        for number, car in enumerate(plain[: next(periods, 0)], 1)
    )


def whole_fleets(cars: Sequence[Car], most: int = MAX_CARS) -> list[int]:
    """Return the values of `fleet_size` that end on a whole vehicle.

    That is every value, except in a version 2 file that lists a split shift as two cars.
    """
    vehicles = vehicles_by_size(islice(cycle(cars), min(most, MAX_CARS)))
    return [size for size, n in enumerate(vehicles, 1) if vehicles[size : size + 1] != [n]]


def likely_fleet(scenario: Scenario) -> int:
    """Return a `fleet_size` that might serve everyone, by the seats and the busiest half hour."""
    persons, parties = Counter[object](), Counter[object]()
    has_vans = bool(scenario.vans())
    for party in scenario.demand:
        time_s = party.train_s or party.board_window_s[0]
        when = time_s // _A_RUN_S if has_vans else None
        persons[when] += party.persons
        parties[when] += 1
    if not (persons and any(car.seats for car in scenario.cars)):
        return 1
    seats = accumulate(car.seats for car in islice(cycle(scenario.cars), MAX_CARS))
    by_seats = next((n for n, s in enumerate(seats, 1) if s >= max(persons.values())), MAX_CARS)
    if not has_vans:
        return by_seats
    is_timed = any(party.train_s for party in scenario.demand)
    vans = max(by_seats, math.ceil(max(parties.values()) / _PARTIES_A_RUN)) if is_timed else 1
    sizes = whole_fleets(scenario.cars, (vans + 1) * len(scenario.cars))
    return sizes[min(vans, len(sizes)) - 1]


def largest_fleet_to_offer(scenario: Scenario) -> int:
    """Return the top of the fleet's slider.

    It lies well beyond what is likely needed, and always beyond the present size.
    """
    most = max(2 * len(scenario.cars), len(scenario.cars) + 5, 2 * likely_fleet(scenario))
    while most <= len(scenario.fleet()):
        most *= 2
    return min(most, MAX_CARS)


def smallest_fleet(
    sizes: Sequence[int], guess: float, kinds: int, shortfall: Callable[[int], int]
) -> FleetNeed:
    """Find the smallest of `sizes` that is enough, or else the one beyond which none gains.

    It strides away from the guess until the answer changes, and then halves the gap. `shortfall` is
    0 for a step that is enough. `kinds` is the length of the cars' pattern.
    """
    high, stride = min(bisect_left(sizes, guess - 0.5), len(sizes) - 1), 1
    low, gained = high - 1, high
    while short := shortfall(high):
        if short < shortfall(gained):
            gained = high
        if high == len(sizes) - 1 or sizes[high] - sizes[gained] >= kinds:
            as_few = bisect_left(range(gained), True, key=lambda step: shortfall(step) <= short)
            return FleetNeed(True, as_few)
        low, high, stride = high, min(high + stride, len(sizes) - 1), 2 * stride
    while low >= 0 and not shortfall(low):
        low, high, stride = max(low - stride, -1), low, 2 * stride
    steps = range(low + 1, high)
    return FleetNeed(
        False, low + 1 + bisect_left(steps, True, key=lambda step: not shortfall(step))
    )
