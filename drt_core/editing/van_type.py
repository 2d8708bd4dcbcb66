"""Vans that are described once: one depot, size, shift and set of rates for all of them."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from drt_core.editing.additions import VAN_SEATS, ready_for_vans, van_rates
from drt_core.editing.edits import fresh_ids, with_real
from drt_core.editing.fleet_sizes import pattern_of
from drt_core.editing.version_2_vans import LONG_BREAK_S, vehicles_for
from drt_core.errors import InputError
from drt_core.limits import MAX_CLOCK_H, MAX_RUNS
from drt_core.model.car import Car
from drt_core.model.clock import DAY_S, parse_clock, write_clock
from drt_core.model.place import Place
from drt_core.model.scenario import Scenario, hub_of

RATES = ("cost_per_hour", "cost_per_km", "cost_per_day", "co2_g_per_km")
_ROUND_A_TRAIN_S, _HALF_HOUR_S = 3600, 1800
_USUAL_TRAINS_S = (7 * 3600, 19 * 3600)


class Shift(NamedTuple):
    start: str | None = None
    end: str | None = None
    split: str | None = None  # the van is back at its depot by then, and is called out again

    def in_order(self) -> "Shift":
        """An end or a split in the small hours belongs to the next day."""
        start_s = parse_clock(self.start or "00:00")
        end, split = (
            time and write_clock(parse_clock(time) + DAY_S * (parse_clock(time) <= start_s))
            for time in (self.end, self.split)
        )
        if end and split and parse_clock(split) >= parse_clock(end):
            raise InputError(f"The split at {self.split} must lie within the shift.")
        return Shift(self.start, end, split)


class VanType(NamedTuple):
    depot: Place
    seats: int
    shift: Shift
    rates: dict[str, float]  # of a whole day, also where that has two shifts

    def cars(self, van_id: str, name: str | None) -> list[Car]:
        start, end, split = self.shift
        own = {"id": van_id, "name": name, "origin": self.depot, "destination": self.depot}
        size = {"seats": self.seats, "max_runs": MAX_RUNS, **self.rates}
        van = Car.from_dict(own | size | {"depart_earliest": start, "arrive_latest": end})
        if split is None:
            return [van]
        half = van.replace(cost_per_day=self.rates["cost_per_day"] / 2)
        late = {"id": f"{van_id[:190]} late", "name": name and f"{name[:190]} late"}
        return [half.replace(arrive_latest=split), half.replace(**late, depart_earliest=split)]


def shift_for(trains_s: Sequence[float]) -> Shift:
    """From an hour before the first train to an hour after the last, split in a long lull."""
    times_s = sorted(trains_s) or _USUAL_TRAINS_S
    start_s = math.floor((times_s[0] - _ROUND_A_TRAIN_S) / _HALF_HOUR_S) * _HALF_HOUR_S
    end_s = math.ceil((times_s[-1] + _ROUND_A_TRAIN_S) / _HALF_HOUR_S) * _HALF_HOUR_S
    before_s, after_s = max(pairwise(sorted(trains_s)), key=lambda p: p[1] - p[0], default=(0, 0))
    middle = write_clock(round((before_s + after_s) / 2 / _HALF_HOUR_S) * _HALF_HOUR_S)
    return Shift(
        write_clock(max(start_s, 0)),
        write_clock(min(end_s, MAX_CLOCK_H * 3600 - 1)),
        middle if after_s - before_s >= LONG_BREAK_S else None,
    )


def van_type_of(scenario: Scenario, trains_s: Sequence[float] = ()) -> VanType:
    """That of the first van. Without one, a usual van that meets these trains from the hub."""
    if not (vans := scenario.vans()):
        return VanType(hub_of(scenario), VAN_SEATS, shift_for(trains_s), van_rates(scenario.rates))
    first = vans[0]
    rates = {key: getattr(scenario.rates_of(first), key) for key in RATES}
    shift = Shift(first.depart_earliest, first.arrive_latest)
    if _has_two_shifts(vans):
        shift = Shift(first.depart_earliest, vans[1].arrive_latest, first.arrive_latest)
        rates["cost_per_day"] += scenario.rates_of(vans[1]).cost_per_day
    return VanType(first.origin, first.seats, shift, rates)


def _has_two_shifts(vans: Sequence[Car]) -> bool:
    pair = vans[:2]
    return (
        len(pair) == 2
        and vehicles_for(pair) == 1
        and pair[0].depart_window_s < pair[1].depart_window_s
    )


def are_alike(scenario: Scenario) -> bool:
    """Whether one type says all there is to say about its vans."""
    own = [
        van.replace(**{k: getattr(scenario.rates_of(van), k) for k in RATES})
        for van in scenario.vans()
    ]
    return not own or pattern_of(own) == pattern_of(van_type_of(scenario).cars("V", None))


def has_only_like_vans(scenario: Scenario) -> bool:
    return bool(scenario.vans()) and not scenario.private_cars() and are_alike(scenario)


def van_count(scenario: Scenario) -> int:
    return vehicles_for(car for car in scenario.fleet() if car.is_van)


def with_vans(scenario: Scenario, kind: VanType, count: int) -> Scenario:
    """They take the place of the scenario's vans, and keep their names."""
    old = scenario.vans()
    names = [(van.id, van.name) for van in old[:: 2 if _has_two_shifts(old) else 1]][:count]
    names += [(van_id, None) for van_id in fresh_ids(scenario, "V", count - len(names))]
    vans = [car for van_id, name in names for car in kind.cars(van_id, name)]
    if not scenario.cars:
        scenario = with_real(ready_for_vans(scenario), "cars")
    settings = scenario.settings.replace(fleet_size=None)
    return scenario.replace(cars=[*scenario.private_cars(), *vans], settings=settings)


def with_fleet_size(scenario: Scenario, size: int) -> Scenario:
    """Vans of one type are listed by name. Any other fleet goes round its list."""
    if size and has_only_like_vans(scenario):
        kind = van_type_of(scenario)
        count, odd_shift = divmod(size, 2 if kind.shift.split else 1)
        listed = with_vans(scenario, kind, max(count, 1))
        # Vans that leave their rates to the scenario go on doing so.
        if not odd_shift and pattern_of(listed.cars) == pattern_of(scenario.cars):
            return listed
    return scenario.with_settings(fleet_size=size)
