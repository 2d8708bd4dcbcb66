"""Taxi vouchers: each party rides alone, between its own kerb and its hub.

A taxi is always to be had, comes on the minute and seats any party. It is based at the hub, so it
drives each trip's way a second time empty.
"""

import math
from collections.abc import Sequence
from itertools import accumulate
from statistics import median_high
from typing import NamedTuple

from drt_core.editing.option_prices import TaxiFares, taxi_fares
from drt_core.model.scenario import Scenario
from drt_core.routing.problem import exit_s
from drt_core.routing.reasons.out_of_reach import NO_ROAD
from drt_core.routing.timetable import UNTIMED_START_S
from drt_core.studies.options.needed_trips import NeededTrip
from drt_core.studies.options.option_figures import Minutes, OptionFigures, Served


class TaxiTimes(NamedTuple):
    leave_s: float  # from the door, or from the hub once off the train
    board_s: float
    alight_s: float
    arrive_s: float  # at the hub, or at the door


def taxi_option(scenario: Scenario, trips: Sequence[NeededTrip], n_days: int) -> OptionFigures:
    """Return the figures of taxis for the trips of so many days, which are numbered from 0."""
    fares = taxi_fares(scenario)
    called = [(trip, taxi_times(scenario, trip)) for trip in trips if has_road(trip)]
    ridden = [(trip, times) for trip, times in called if not trip.party.no_show]
    walk_s = ride_s = wait_s = 0.0
    for trip, (leave_s, board_s, alight_s, arrive_s) in ridden:
        party = trip.party
        walk_s += party.persons * (board_s - leave_s + arrive_s - alight_s)
        ride_s += party.persons * (alight_s - board_s)
        if party.train_s is not None:
            wait_s += party.persons * abs(party.train_s - (leave_s if party.from_hub else arrive_s))
    # For a no-show at the hub, the taxi need not move.
    driven = [(t, times) for t, times in called if not (t.party.no_show and t.party.from_hub)]
    km = sum(2 * trip.direct_m for trip, _ in driven) / 1000
    return OptionFigures(
        kind="taxi",
        rates=scenario.rates,
        n_days=n_days,
        parties=[
            Served(trip.party.lat, trip.party.lon, persons, "" if has_road(trip) else NO_ROAD)
            for trip in trips
            if (persons := trip.party.travellers)
        ],
        person_min=Minutes(walk_s / 60, ride_s / 60, wait_s / 60),
        running_cost=sum(taxi_fare(fares, trip) for trip, _ in called) / n_days,
        co2_kg=km * scenario.rates.co2_g_per_km / 1000 / n_days,
        vehicles=_most_at_once(driven, n_days),
    )


def has_road(trip: NeededTrip) -> bool:
    """Return whether a party can reach its own kerb, and a car can drive its way."""
    return math.isfinite(trip.kerb_walk_m + trip.direct_s + trip.direct_m)


def taxi_fare(fares: TaxiFares, trip: NeededTrip) -> float:
    """Return what a trip costs: only the base fare for a no-show, and nothing without a road."""
    if not has_road(trip):
        return 0.0
    return fares.base + (0 if trip.party.no_show else fares.per_km * trip.direct_m / 1000)


def taxi_times(scenario: Scenario, trip: NeededTrip) -> TaxiTimes:
    """Return the times of a trip that has a road.

    A party rides as near to its train as it may. With no train it boards as soon as it may, or
    else as late.
    """
    party, settings = trip.party, scenario.settings
    walks_s = trip.kerb_walk_m / settings.walk_speed_m_per_min * 60, trip.hub_walk_s
    before_s, after_s = walks_s[::-1] if party.from_hub else walks_s
    ride_s, buffer_s = settings.dwell_s + trip.direct_s, settings.buffer_min * 60
    first_s, last_s = party.board_window_s
    due_s = party.arrive_by_s - buffer_s - (0 if party.from_hub else after_s)
    board_s = min(max(first_s, last_s - buffer_s), due_s - ride_s)
    if party.from_hub and party.earliest:
        board_s = first_s + exit_s(settings, party) + before_s
    elif party.earliest and not party.arrive_by:
        board_s = first_s
    elif board_s == math.inf:
        board_s = UNTIMED_START_S
    return TaxiTimes(board_s - before_s, board_s, board_s + ride_s, board_s + ride_s + after_s)


def _most_at_once(driven: Sequence[tuple[NeededTrip, TaxiTimes]], n_days: int) -> int:
    """Return the most taxis that are away from the hub at once, on the median day."""
    changes: list[list[tuple[float, int]]] = [[] for _ in range(n_days)]
    for trip, times in driven:
        out_s, back_s = (0, trip.direct_s) if trip.party.from_hub else (trip.direct_s, 0)
        changes[trip.day] += (times.board_s - out_s, 1), (times.alight_s + back_s, -1)
    return median_high(
        max(accumulate((step for _, step in sorted(day)), initial=0)) for day in changes
    )
