"""Who rides which bus. Each party takes the shortest journey on which it finds seats."""

import heapq
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache

import numpy as np

from drt_core.model.matrices import Floats
from drt_core.model.place import Place
from drt_core.model.scenario import Scenario
from drt_core.roads.prepared_area import Area
from drt_core.routing.problem import TOLERANCE, exit_s, or_unlimited
from drt_core.studies.lines.departures import LONGEST_WAIT_S
from drt_core.studies.lines.line_ground import LineGround, ground_of
from drt_core.studies.lines.line_records import BusRide, LineTimetable
from drt_core.studies.lines.line_timetables import timetables_of
from drt_core.studies.options.needed_trips import NeededTrip, needed_trips

EARLY_S = 120  # at the stop, since a bus waits for nobody
TOO_FAR, CANNOT_WALK, BY_THE_HUB, NO_BUS, FULL = (
    "no stop is within their walk",
    "they need a ride from their door",
    "they live near enough to walk to the hub instead",
    "no bus meets their train",
    "the bus is full",
)
_Offer = tuple[float, BusRide]  # with the seconds of its whole journey


class Passengers:
    """Some days' trips, with their walks to any stop that has been asked about."""

    def __init__(self, trips: Sequence[NeededTrip], ground: LineGround, walk_m: float) -> None:
        self.trips, self._ground, self._walk_m = trips, ground, walk_m
        self._homes = [trip.home for trip in trips]
        self.from_hub = np.array([trip.party.from_hub for trip in trips], bool)
        self.hub_ids = np.array([trip.hub.id for trip in trips], str)
        own_m = np.array([or_unlimited(trip.party.max_walk_m) for trip in trips])
        kerb_m = np.array([trip.kerb_walk_m for trip in trips])
        # As for a van, the way to one's own kerb is always allowed.
        self._reach_m = np.maximum(own_m, np.where(np.isfinite(kerb_m), kerb_m, 0)) + TOLERANCE
        self._if_no_stop: list[BusRide | str] = list(map(self._why_no_stop, trips))
        self._walks_m = lru_cache(2000)(self._find_walks_m)

    def walks_m(self, stop: Place) -> Floats:
        """Return each trip's walk to a stop; infinite beyond the line's limit or its own."""
        return self._walks_m(stop)

    def _find_walks_m(self, stop: Place) -> Floats:
        walks_m = self._ground.walks_m(self._homes, stop, self._walk_m)
        return np.where(walks_m <= self._reach_m, walks_m, np.inf)

    def rides(self, scenario: Scenario, timetables: Sequence[LineTimetable]) -> list[BusRide | str]:
        """Return each trip's ride, or why it gets none. Nobody books, so no-shows take no seat."""
        offers, rides = self._offers(scenario, timetables, len(self.trips)), self._if_no_stop.copy()
        for row, own in offers.items():
            rides[row] = FULL if own else NO_BUS
        for row, ride in _seated(self.trips, timetables, offers):
            rides[row] = ride
        return rides

    def seated_when_crowded(
        self,
        scenario: Scenario,
        timetables: Sequence[LineTimetable],
        n_days: int,
        crowds: Sequence[int],
    ) -> dict[int, int]:
        """Return how many of the first days' riders find seats if so many days come at once."""
        offers = self._offers(scenario, timetables, sum(trip.day < n_days for trip in self.trips))
        return {
            crowd: sum(
                self.trips[row].party.travellers
                for row, _ in _seated(self.trips, timetables, offers, crowd)
            )
            for crowd in crowds
        }

    def _offers(
        self, scenario: Scenario, timetables: Sequence[LineTimetable], n_trips: int
    ) -> dict[int, list[_Offer]]:
        """Return the rides that are open to each of the first trips that can reach a stop."""
        offers = defaultdict[int, list[_Offer]](list)
        for number, timetable in enumerate(timetables):
            for row, stop, walk_m in self._best_stops(scenario, timetable):
                if row < n_trips:
                    trip = self.trips[row]
                    offers[row] += _from_a_stop(scenario, trip, timetable, number, stop, walk_m)
        return offers

    def _why_no_stop(self, trip: NeededTrip) -> str:
        if or_unlimited(trip.party.max_walk_m) < self._walk_m / 2:
            return CANNOT_WALK
        reach_m = min(self._walk_m, or_unlimited(trip.party.max_walk_m))
        return BY_THE_HUB if trip.on_foot_m <= reach_m else TOO_FAR

    def _best_stops(
        self, scenario: Scenario, timetable: LineTimetable
    ) -> Iterator[tuple[int, int, float]]:
        """Yield each trip that can reach a line, with its quickest stop and the walk there."""
        walks_m = np.column_stack([self.walks_m(stop) for stop in timetable.line.stops])
        out_s = timetable.arrives_s[:-1]
        ride_s = np.where(self.from_hub[:, None], out_s, timetable.round_s - out_s)
        ways_s = ride_s + 60 * walks_m / scenario.settings.walk_speed_m_per_min
        reach = np.isfinite(ways_s).any(axis=1) & (self.hub_ids == timetable.loop.hub.id)
        stops = ways_s[rows := np.flatnonzero(reach)].argmin(axis=1)
        return zip(rows.tolist(), stops.tolist(), walks_m[rows, stops].tolist(), strict=True)


def _from_a_stop(
    scenario: Scenario,
    trip: NeededTrip,
    timetable: LineTimetable,
    line: int,
    stop: int,
    walk_m: float,
) -> Iterator[_Offer]:
    """Yield a party's rides from one stop that keep it waiting no longer than is allowed.

    One that names no train takes a bus that near its window, and the shift counts as a wait.
    """
    party, settings, train_s = trip.party, scenario.settings, trip.party.train_s
    walk_s, at_stop_s = (
        60 * walk_m / settings.walk_speed_m_per_min,
        float(timetable.arrives_s[stop]),
    )
    # All four are after the bus has left the hub.
    times_s = -trip.hub_walk_s, 0.0, at_stop_s, at_stop_s + walk_s
    if not party.from_hub:
        back_s = timetable.round_s
        times_s = at_stop_s - walk_s - EARLY_S, at_stop_s, back_s, back_s + trip.hub_walk_s
    if train_s is None:
        opens_s, closes_s = (time_s - times_s[1] for time_s in party.board_window_s)
        first_s, last_s = opens_s - LONGEST_WAIT_S, closes_s + LONGEST_WAIT_S
    elif party.from_hub:
        first_s = train_s + exit_s(settings, party) + trip.hub_walk_s
        last_s = first_s + LONGEST_WAIT_S
    else:
        first_s = train_s - times_s[3] - LONGEST_WAIT_S
        last_s = train_s - times_s[3] - 60 * settings.buffer_min
    for number in range(*timetable.departs_s.searchsorted((first_s - 1e-6, last_s + 1e-6))):
        departs_s = float(timetable.departs_s[number])
        ride = BusRide(line, number, stop, walk_m, *(departs_s + time_s for time_s in times_s))
        yield journey_s(trip, ride), ride


def journey_s(trip: NeededTrip, ride: BusRide) -> float:
    """Return the time from the door to the train's departure, or from its arrival to the door."""
    party, train_s = trip.party, trip.party.train_s
    if train_s is not None:
        return ride.arrive_s - train_s if party.from_hub else train_s - ride.leave_s
    opens_s, closes_s = party.board_window_s
    return ride.arrive_s - ride.leave_s + max(opens_s - ride.board_s, ride.board_s - closes_s, 0)


def _seated(
    trips: Sequence[NeededTrip],
    timetables: Sequence[LineTimetable],
    offers: Mapping[int, list[_Offer]],
    days_at_once: int = 1,
) -> Iterator[tuple[int, BusRide]]:
    """Let parties board as their buses come. One that finds no seats tries a later bus."""
    left = {row: sorted(own) for row, own in offers.items() if own}
    queue = sorted((own[0][1].board_s, row) for row, own in left.items())
    loads: dict[tuple[int, int, int], list[int]] = {}  # on each leg, by day, line and trip
    while queue:
        now_s, row = heapq.heappop(queue)
        trip, (_, ride) = trips[row], left[row].pop(0)
        timetable, persons = timetables[ride.line], trip.party.travellers
        bus = trip.day // days_at_once, ride.line, ride.trip
        load = loads.setdefault(bus, [0] * len(timetable.arrives_s))
        legs = slice(ride.stop + 1) if trip.party.from_hub else slice(ride.stop + 1, None)
        if max(load[legs]) + persons <= timetable.bus.seats:
            load[legs] = [aboard + persons for aboard in load[legs]]
            yield row, ride
        elif later := [each for each in left[row] if each[1].board_s >= now_s]:
            left[row] = later
            heapq.heappush(queue, (later[0][1].board_s, row))


def own_day_by_bus(
    scenario: Scenario, area: Area | None
) -> tuple[list[LineTimetable], list[NeededTrip], list[BusRide | str]]:
    """Return the scenario's lines, the trips of its own riders, and each one's ride or cause."""
    ground, timetables = ground_of(scenario, area), timetables_of(scenario, area)
    riders = [party for party in scenario.demand if not party.no_show]
    trips = needed_trips(scenario, ground.network, riders)
    passengers = Passengers(trips, ground, scenario.options.line_walk_m)
    return timetables, trips, passengers.rides(scenario, timetables)
