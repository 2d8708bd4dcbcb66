"""Put riders and cars on one day's clock.

They come in separate tables, each of which may start its day at another midnight.
"""

import math
from typing import TypeVar

from drt_core.editing.booking_times import with_booking_moved
from drt_core.model.car import CAR_TIMES, Car
from drt_core.model.clock import DAY_S, NIGHT_ENDS_S, parse_clock, write_clock
from drt_core.model.party import PARTY_TIMES, Party
from drt_core.model.scenario import Scenario
from drt_core.model.shift import Shift

Entry = TypeVar("Entry", Party, Car)
_SLACK_S = 2 * 3600  # by which a car's hours and a rider's times may miss, and still be one night


def on_one_day(scenario: Scenario) -> tuple[Scenario, list[Party | Car]]:
    """Return the scenario with its small hours moved past 24:00, and the entries that moved.

    A party or car moves if it is out only in the small hours, and meets the other kind only a day
    later.
    """
    cars_s = {_span_s(car) for car in scenario.cars}
    demand = [_later(p) if _belongs_later(p, cars_s) else p for p in scenario.demand]
    parties_s = {_span_s(party) for party in demand}
    cars = [_later(car) if _belongs_later(car, parties_s) else car for car in scenario.cars]
    pairs = zip([*demand, *cars], [*scenario.demand, *scenario.cars], strict=True)
    moved: list[Party | Car] = [new for new, old in pairs if new is not old]  # type: ignore[misc]
    return scenario.replace(demand=demand, cars=cars) if moved else scenario, moved


def times_s(entry: Party | Car) -> list[float]:
    """Return every time that a party or a car names."""
    if isinstance(entry, Car) and entry.shifts:
        return [time_s for span_s in entry.on_duty_s for time_s in span_s]
    return list(_times_by_key_s(entry).values())


def _times_by_key_s(entry: Party | Car) -> dict[str, float]:
    keys = PARTY_TIMES if isinstance(entry, Party) else CAR_TIMES
    return {key: parse_clock(time) for key in keys if (time := getattr(entry, key))}


def _span_s(entry: Party | Car) -> tuple[float, float]:
    if isinstance(entry, Car) and entry.shifts:
        return entry.shifts[0].start_s, entry.shifts[-1].end_s
    if isinstance(entry, Car):
        ends_s = [s for s in (entry.depart_window_s[1], entry.arrive_window_s[1]) if s < math.inf]
        return entry.depart_window_s[0], max(ends_s, default=math.inf)
    if not times_s(entry):
        return 0, math.inf
    ends_s = [s for s in (entry.board_window_s[1], entry.arrive_by_s) if s < math.inf]
    first_s = entry.board_window_s[0] if entry.earliest else min(ends_s)
    return first_s, max(ends_s, default=first_s)


def _belongs_later(entry: Party | Car, others_s: set[tuple[float, float]]) -> bool:
    first_s, last_s = _span_s(entry)

    def meets_any(shift_s: int) -> bool:
        return any(
            start_s - _SLACK_S <= last_s + shift_s and first_s + shift_s <= end_s + _SLACK_S
            for start_s, end_s in others_s
        )

    return last_s < NIGHT_ENDS_S and not meets_any(0) and meets_any(DAY_S)


def _later(entry: Entry) -> Entry:
    """Return the entry with all its times a day later."""
    changes: dict[str, object] = {
        key: write_clock(time_s + DAY_S) for key, time_s in _times_by_key_s(entry).items()
    }
    if isinstance(entry, Car) and entry.shifts:
        changes["shifts"] = [Shift.between(a + DAY_S, b + DAY_S) for a, b in entry.on_duty_s]
    if isinstance(entry, Party) and parse_clock(entry.booked_at or "24:00") < NIGHT_ENDS_S:
        changes["booked_at"] = with_booking_moved(entry, DAY_S).booked_at
    return entry.replace(**changes)
