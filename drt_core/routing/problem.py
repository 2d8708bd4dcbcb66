"""A scenario as numbers, which is all that a solver sees."""

import hashlib
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from drt_core.model.car import Car
from drt_core.model.clock import parse_clock
from drt_core.model.matrices import Floats, Ints
from drt_core.model.party import Party
from drt_core.model.place import Place
from drt_core.model.scenario import Scenario, hub_of
from drt_core.model.settings import Settings
from drt_core.model.travel import Travel

TOLERANCE = 1e-6  # seconds or metres: room for floating-point rounding, nothing more
NO_WAY = 1e8  # seconds or metres; finite, so that differences of legs stay numbers


class Rules(NamedTuple):
    """The settings in seconds and metres. Infinity stands for no limit."""

    dwell_s: float
    layover_s: float
    buffer_s: float
    max_wait_s: float
    max_detour_s: float
    min_route_m: float
    max_route_m: float
    max_route_s: float
    allow_waiting: bool
    use_every_car: bool
    rider_weight: float
    cost_weight: float


class Window(NamedTuple):
    opens_s: float
    closes_s: float


class Rider(NamedTuple):
    """A party's trip, with the times as the party gave them."""

    persons: int
    hub: int  # a node
    from_hub: bool
    earliest_s: float | None
    latest_s: float
    arrive_by_s: float
    hub_walk_s: float  # between its hub's kerb and the hub; from a train, with getting off it

    @property
    def has_train(self) -> bool:
        return self.earliest_s is not None if self.from_hub else self.arrive_by_s < math.inf

    def windows(self, rules: Rules) -> tuple[Window, Window]:
        """Return when the car may be at the party's stop, and when at its hub's kerb."""
        first_s = self.earliest_s or 0.0
        last_s = max(first_s, self.latest_s - rules.buffer_s)
        due_s = self.arrive_by_s - rules.buffer_s
        if self.from_hub:
            if self.has_train:
                first_s += self.hub_walk_s
                last_s = min(last_s, first_s + rules.max_wait_s)
            return Window(0.0, due_s), Window(first_s, last_s)
        due_s -= self.hub_walk_s
        not_before_s = max(due_s - rules.max_wait_s, 0.0) if self.has_train else 0.0
        return Window(first_s, last_s), Window(not_before_s, due_s)


class Vehicle(NamedTuple):
    """What a solver gives runs to: a car, or one shift of a rostered van.

    With an array in each field it stands for many. A shift's day and hours are paid anyway, so
    only its kilometres have a rate here. Kernels call a vehicle a car.
    """

    seats: Any
    max_runs: Any
    origin: Any  # a node
    destination: Any
    depart_earliest_s: Any
    depart_latest_s: Any
    arrive_earliest_s: Any
    arrive_latest_s: Any
    fixed_cost: Any  # the day's rate, less what the driver's own direct trip would cost
    cost_per_m: Any
    cost_per_s: Any


class Owner(NamedTuple):
    """The car, and the shift of it, that a vehicle stands for."""

    car: int  # its place in the fleet
    shift: int | None  # None for a car that has no shifts


@dataclass(frozen=True, eq=False)
class Problem:
    """A scenario and its travel times as numbered nodes, riders and vehicles.

    Nodes are the parties, the listed stops, the hubs, then the cars' origins and destinations. The
    first two kinds are the kerbs, where riders get on or off. The traffic factor and the fleet size
    are already applied.
    """

    scenario: Scenario
    travel: Travel
    parties: tuple[Party, ...]  # those who need a car
    on_foot: tuple[Party, ...]
    fleet: tuple[Car, ...]
    nodes: tuple[Place, ...]
    riders: tuple[Rider, ...]  # by party
    vehicles: tuple[Vehicle, ...]  # in the order of the fleet, and of each van's shifts
    owners: tuple[Owner, ...]  # by vehicle
    rules: Rules
    # node × node
    drive_s: Floats
    drive_m: Floats
    # party × kerb
    walk_m: Floats
    walk_cost_min: Floats  # the whole party's weighted minutes; infinite where it may not walk
    # When each party that books on the day does so, by its id, after the notice that it must give.
    booked_s: Mapping[str, float] = field(default_factory=dict)

    @property
    def n_parties(self) -> int:
        return len(self.parties)

    @property
    def n_kerbs(self) -> int:
        return self.n_parties + len(self.scenario.stops)

    @property
    def n_vehicles(self) -> int:
        return len(self.vehicles)

    @property
    def is_rostered(self) -> bool:
        """Whether any car of the fleet has shifts."""
        return any(car.shifts for car in self.fleet)

    @property
    def is_dispatched(self) -> bool:
        """Whether any party books on the day, so that the plan takes the bookings as they come."""
        return bool(self.booked_s)

    @cached_property
    def roster_min(self) -> float:
        """The part of every plan's objective that pays the roster."""
        return self.rules.cost_weight * sum(map(self.scenario.standing_cost, self.fleet))

    def car_of(self, vehicle: int) -> Car:
        return self.fleet[self.owners[vehicle].car]

    @property
    def main_hub(self) -> int:
        return self.n_kerbs

    @cached_property
    def persons(self) -> Ints:
        return np.array([rider.persons for rider in self.riders], dtype=np.int64)

    @cached_property
    def all_vehicles(self) -> Vehicle:
        return Vehicle(
            *(np.array([v[n] for v in self.vehicles]) for n in range(len(Vehicle._fields)))
        )

    @property
    def most_aboard(self) -> int:
        """The most persons that any one run could ever carry."""
        return int(min(self.all_vehicles.seats.max(), self.persons.sum()))

    def kerbs_of(self, party: int) -> list[int]:
        """Return where a car could stop for this party alone, nearest first."""
        kerbs = np.append(party, np.arange(self.n_parties, self.n_kerbs))
        kerbs = kerbs[np.isfinite(self.walk_cost_min[party, kerbs])]
        return [int(k) for k in kerbs[np.argsort(self.walk_m[party, kerbs], kind="stable")]]

    def last_call_s(self, party: int) -> float:
        """Return what a party's notice is counted to: its last possible pick-up, or its train."""
        rider = self.riders[party]
        if rider.from_hub and rider.earliest_s is not None:
            return rider.earliest_s
        ends = (rider.hub, party) if rider.from_hub else (party, rider.hub)
        ride_s = (
            self.rules.dwell_s + float(self.drive_s[ends]) if self.drive_s[ends] < NO_WAY else 0
        )
        boards, gets_off = rider.windows(self.rules)[:: -1 if rider.from_hub else 1]
        return min(boards.closes_s, gets_off.closes_s - ride_s)

    def with_only(self, parties: Sequence[int]) -> "Problem":
        """Return the problem of these parties alone, all known beforehand and numbered anew."""
        nodes = [*parties, *range(self.n_parties, len(self.nodes))]
        kerbs, shift = (
            nodes[: len(parties) + len(self.scenario.stops)],
            self.n_parties - len(parties),
        )
        return replace(
            self,
            parties=tuple(self.parties[party] for party in parties),
            nodes=tuple(self.nodes[node] for node in nodes),
            riders=tuple(self.riders[n]._replace(hub=self.riders[n].hub - shift) for n in parties),
            vehicles=tuple(
                v._replace(origin=v.origin - shift, destination=v.destination - shift)
                for v in self.vehicles
            ),
            drive_s=self.drive_s[np.ix_(nodes, nodes)],
            drive_m=self.drive_m[np.ix_(nodes, nodes)],
            walk_m=self.walk_m[np.ix_(parties, kerbs)],
            walk_cost_min=self.walk_cost_min[np.ix_(parties, kerbs)],
            booked_s={},
        )

    @cached_property
    def key(self) -> str:
        """A digest that is equal for two problems with the same plans, whatever their names."""
        ids = [entry.id for entry in (*self.nodes, *self.fleet)]
        vehicles = self.vehicles
        if self.rules.cost_weight == 0:  # rates then price a plan without changing it
            vehicles = tuple(v._replace(fixed_cost=0, cost_per_m=0, cost_per_s=0) for v in vehicles)
        digest = hashlib.sha256(repr(ids).encode())
        for table in (self.riders, vehicles, self.rules, self.drive_s, self.drive_m):
            digest.update(np.array(table, dtype=np.float64).tobytes())
        digest.update(self.walk_cost_min.tobytes())
        if self.is_rostered:  # any other problem keeps the key under which stores hold its plan
            digest.update(repr((self.owners, self.roster_min)).encode())
        if self.is_dispatched:  # its reasons cannot be worked out again, so their names count too
            labels = [entry.label for entry in (*self.nodes, *self.fleet)]
            digest.update(repr((self.booked_s, self.scenario.settings, labels)).encode())
        return digest.hexdigest()[:32]


def hub_walk_s(settings: Settings, travel: Travel, hub_id: str) -> float:
    """Return the time on foot between a hub's kerb and the hub."""
    walk_m = float(travel.walk_m[travel.index[hub_id], travel.index[hub_id]])
    return walk_m / settings.walk_speed_m_per_min * 60 if walk_m < math.inf else 0.0


def exit_s(settings: Settings, party: Party) -> float:
    """Return the time that a party takes to leave its train: 0 unless it comes off one."""
    return settings.exit_min * 60 if party.from_hub and party.earliest else 0.0


def or_unlimited(limit: float | None) -> float:
    return math.inf if limit is None else limit


def build_problem(scenario: Scenario, travel: Travel) -> Problem:
    settings, fleet, main_hub = scenario.settings, scenario.fleet(), hub_of(scenario).id
    near = {p.id for p in scenario.demand if _goes_on_foot(p, p.hub or main_hub, settings, travel)}
    parties = tuple(party for party in scenario.demand if party.id not in near)
    kerbs, hubs = (*parties, *scenario.stops), scenario.all_hubs()
    ends = {place.id: place for car in fleet for place in (car.origin, car.destination)}
    hub_node = {hub.id: node for node, hub in enumerate(hubs, len(kerbs))}
    end_node = {end: node for node, end in enumerate(ends, len(kerbs) + len(hubs))}
    nodes = (*kerbs, *hubs, *ends.values())
    rows = np.array([travel.index[place.id] for place in nodes])
    drive_s, drive_m = _drives(settings, travel, rows)
    walk_m = travel.walk_m[np.ix_(rows[: len(parties)], rows[: len(kerbs)])]

    def rider(party: Party) -> Rider:
        hub, (earliest_s, latest_s) = party.hub or main_hub, party.board_window_s
        return Rider(
            persons=party.persons,
            hub=hub_node[hub],
            from_hub=party.from_hub,
            earliest_s=None if party.earliest is None else earliest_s,
            latest_s=latest_s,
            arrive_by_s=party.arrive_by_s,
            hub_walk_s=hub_walk_s(settings, travel, hub) + exit_s(settings, party),
        )

    def vehicle(car: Car, shift: int | None) -> Vehicle:
        rates = scenario.rates_of(car)
        trip = end_node[car.origin.id], end_node[car.destination.id]
        per_m, per_s = rates.cost_per_km / 1000, rates.cost_per_hour / 3600
        windows_s = (*car.depart_window_s, *car.arrive_window_s)
        costs = rates.cost_per_day, per_m, per_s
        if shift is not None:
            windows_s = car.shifts[shift].start_s, math.inf, 0, car.shifts[shift].end_s
            costs = 0, per_m, 0
        elif not car.is_van and drive_s[trip] < NO_WAY:
            own_cost = per_m * drive_m[trip] + per_s * drive_s[trip]
            costs = rates.cost_per_day - own_cost, per_m, per_s
        return Vehicle(car.seats, car.max_runs, *trip, *map(float, (*windows_s, *costs)))

    owners = tuple(
        Owner(number, shift)
        for number, car in enumerate(fleet)
        for shift in (range(len(car.shifts)) if car.shifts else [None])
    )
    problem = Problem(
        scenario=scenario,
        travel=travel,
        parties=parties,
        on_foot=tuple(party for party in scenario.demand if party.id in near),
        fleet=fleet,
        nodes=nodes,
        riders=tuple(map(rider, parties)),
        vehicles=tuple(vehicle(fleet[car], shift) for car, shift in owners),
        owners=owners,
        rules=_rules(settings),
        drive_s=drive_s,
        drive_m=drive_m,
        walk_m=walk_m,
        walk_cost_min=_walk_cost_min(parties, settings, walk_m),
    )
    return replace(problem, booked_s=_booking_times_s(problem))


def _booking_times_s(problem: Problem) -> dict[str, float]:
    """Return when each party books on the day: at its own time, or sooner if it must."""
    p, ahead_min = problem, problem.scenario.settings.book_ahead_min
    if not p.scenario.takes_bookings:
        return {}
    booked_s = {q.id: float(parse_clock(q.booked_at)) for q in p.scenario.demand if q.booked_at}
    for number, party in enumerate(p.parties if ahead_min else ()):
        if party.booked_at and (cut_off_s := p.last_call_s(number) - ahead_min * 60) < math.inf:
            booked_s[party.id] = min(booked_s[party.id], cut_off_s // 60 * 60)
    return {party: time_s for party, time_s in booked_s.items() if time_s >= 0}


def has_door_stop(party: Party, settings: Settings) -> bool:
    """Return whether a car may stop at this party's own kerb."""
    return settings.door_stops or party.max_walk_m == 0


def _goes_on_foot(party: Party, hub_id: str, settings: Settings, travel: Travel) -> bool:
    if settings.walk_to_hub_m is None:
        return False
    walk_m = travel.walk_m[travel.index[party.id], travel.index[hub_id]]
    return bool(walk_m <= min(settings.walk_to_hub_m, or_unlimited(party.max_walk_m)))


def _drives(settings: Settings, travel: Travel, rows: Ints) -> tuple[Floats, Floats]:
    between = np.ix_(rows, rows)
    drive_s = travel.drive_s[between] * (settings.traffic_factor / travel.traffic_factor)
    drive_m = travel.drive_m[between]
    no_way = (drive_s >= NO_WAY) | (drive_m >= NO_WAY)
    drive_s[no_way] = drive_m[no_way] = NO_WAY
    return drive_s, drive_m


def _rules(settings: Settings) -> Rules:
    return Rules(
        dwell_s=float(settings.dwell_s),
        layover_s=float(settings.layover_s),
        buffer_s=settings.buffer_min * 60.0,
        max_wait_s=or_unlimited(settings.max_wait_min) * 60.0,
        max_detour_s=or_unlimited(settings.max_detour_min) * 60.0,
        min_route_m=settings.min_route_km * 1000.0,
        max_route_m=or_unlimited(settings.max_route_km) * 1000.0,
        # Below NO_WAY, so that a duty with a leg that has no way always breaks this limit.
        max_route_s=min(or_unlimited(settings.max_route_min) * 60.0, NO_WAY / 2),
        allow_waiting=settings.allow_waiting,
        use_every_car=settings.use_every_car,
        rider_weight=float(settings.rider_weight),
        cost_weight=float(settings.cost_weight),
    )


def _walk_cost_min(parties: tuple[Party, ...], settings: Settings, walk_m: Floats) -> Floats:
    own_limit_m = np.array([or_unlimited(party.max_walk_m) for party in parties])
    # A walk no longer than the way to one's own kerb is allowed whatever W is. A party with
    # no way to its own kerb may thus walk to any stop that it has a way to.
    reach_m = np.maximum(np.minimum(own_limit_m, settings.max_walk_m), walk_m.diagonal())
    allowed = np.isfinite(walk_m) & (walk_m <= reach_m[:, None] + TOLERANCE)
    allowed[:, [n for n, party in enumerate(parties) if not has_door_stop(party, settings)]] = False
    persons = np.array([party.persons for party in parties])
    min_per_m = persons[:, None] * settings.walk_weight / settings.walk_speed_m_per_min
    return np.where(allowed, np.where(allowed, walk_m, 0) * min_per_m, np.inf)
