"""A scenario as arrays, which is all that a solver sees."""

import hashlib
import math
from dataclasses import dataclass, fields
from functools import cached_property

import numpy as np

from drt_core.errors import InputError
from drt_core.model.matrices import Floats, Ints
from drt_core.model.scenario import Car, Place, Scenario
from drt_core.model.travel import Travel

TOLERANCE = 1e-6  # seconds or metres: room for floating-point rounding, nothing more


@dataclass(frozen=True, eq=False)
class Problem:
    """Nodes are the parties (0 … n-1), the hub (n), then the cars' origins and destinations.

    The traffic factor, the safety buffer and the fleet size are already applied.
    Infinity stands for "no way" and "no limit".
    """

    scenario: Scenario
    travel: Travel
    fleet: tuple[Car, ...]
    nodes: tuple[Place, ...]
    # node × node
    drive_s: Floats
    drive_m: Floats
    # party × party: from the row's place to the column's kerb
    walk_m: Floats
    walk_cost_min: Floats  # the whole party's weighted minutes; infinite where it may not walk
    # by party
    persons: Ints
    earliest_s: Floats
    latest_s: Floats
    arrive_by_s: Floats
    # by car
    seats: Ints
    origin: Ints
    destination: Ints
    depart_earliest_s: Floats
    depart_latest_s: Floats
    arrive_earliest_s: Floats
    arrive_latest_s: Floats
    # rules
    dwell_s: float
    min_route_m: float
    max_route_m: float
    max_route_s: float
    allow_waiting: bool
    use_every_car: bool

    @property
    def n_parties(self) -> int:
        return len(self.persons)

    @property
    def n_cars(self) -> int:
        return len(self.seats)

    @property
    def hub(self) -> int:
        return self.n_parties

    @property
    def most_aboard(self) -> int:
        """The most persons that any one car could ever carry."""
        return int(min(self.seats.max(), self.persons.sum()))

    @cached_property
    def key(self) -> str:
        """Equal for two problems that have the same plans, whatever their names and rates."""
        ids = [entry.id for entry in (*self.nodes, *self.fleet)]
        digest = hashlib.sha256(repr(ids).encode())
        for field in fields(self):
            value = getattr(self, field.name)
            if isinstance(value, np.ndarray | float | int) and field.name != "walk_m":
                digest.update(np.ascontiguousarray(value, dtype=np.float64).tobytes())
        return digest.hexdigest()[:32]


def hub_of(scenario: Scenario) -> Place:
    if scenario.hub is None:
        raise InputError("hub: is missing. A scenario needs the place where all riders are going.")
    return scenario.hub


def build_problem(scenario: Scenario, travel: Travel) -> Problem:
    settings, parties, fleet = scenario.settings, scenario.demand, scenario.fleet()
    ends = {place.id: place for car in fleet for place in (car.origin, car.destination)}
    end_node = {place_id: len(parties) + 1 + number for number, place_id in enumerate(ends)}
    nodes = (*parties, hub_of(scenario), *ends.values())
    rows = np.array([travel.index[place.id] for place in nodes])
    between_nodes = np.ix_(rows, rows)
    drive_s = travel.drive_s[between_nodes] * (settings.traffic_factor / travel.traffic_factor)
    drive_m = travel.drive_m[between_nodes]
    no_way = np.isinf(drive_s) | np.isinf(drive_m)
    drive_s[no_way] = drive_m[no_way] = np.inf
    walk_m = travel.walk_m[np.ix_(rows[: len(parties)], rows[: len(parties)])]
    persons = np.array([party.persons for party in parties], dtype=np.int64)
    earliest_s, latest_s = _columns([party.board_window_s for party in parties])
    depart_s = _columns([car.depart_window_s for car in fleet])
    arrive_s = _columns([car.arrive_window_s for car in fleet])
    buffer_s = settings.buffer_min * 60
    return Problem(
        scenario=scenario,
        travel=travel,
        fleet=fleet,
        nodes=nodes,
        drive_s=drive_s,
        drive_m=drive_m,
        walk_m=walk_m,
        walk_cost_min=_walk_cost_min(scenario, walk_m, persons),
        persons=persons,
        earliest_s=earliest_s,
        latest_s=np.maximum(earliest_s, latest_s - buffer_s),
        arrive_by_s=np.array([party.arrive_by_s - buffer_s for party in parties], dtype=float),
        seats=np.array([car.seats for car in fleet], dtype=np.int64),
        origin=np.array([end_node[car.origin.id] for car in fleet], dtype=np.int64),
        destination=np.array([end_node[car.destination.id] for car in fleet], dtype=np.int64),
        depart_earliest_s=depart_s[0],
        depart_latest_s=depart_s[1],
        arrive_earliest_s=arrive_s[0],
        arrive_latest_s=arrive_s[1],
        dwell_s=settings.dwell_s,
        min_route_m=settings.min_route_km * 1000,
        max_route_m=or_unlimited(settings.max_route_km) * 1000,
        max_route_s=or_unlimited(settings.max_route_min) * 60,
        allow_waiting=settings.allow_waiting,
        use_every_car=settings.use_every_car,
    )


def or_unlimited(limit: float | None) -> float:
    return math.inf if limit is None else limit


def _columns(windows: list[tuple[float, float]]) -> tuple[Floats, Floats]:
    table = np.array(windows, dtype=np.float64).reshape(-1, 2)
    return table[:, 0].copy(), table[:, 1].copy()


def _walk_cost_min(scenario: Scenario, walk_m: Floats, persons: Ints) -> Floats:
    settings = scenario.settings
    own_limit_m = np.array([or_unlimited(party.max_walk_m) for party in scenario.demand])
    # A walk no longer than the way to one's own kerb is allowed whatever W is. A party with
    # no way to its own kerb may thus walk to any stop that it has a way to.
    reach_m = np.maximum(np.minimum(own_limit_m, settings.max_walk_m), walk_m.diagonal())
    allowed = np.isfinite(walk_m) & (walk_m <= reach_m[:, None] + TOLERANCE)
    min_per_m = persons[:, None] * settings.walk_weight / settings.walk_speed_m_per_min
    return np.where(allowed, np.where(allowed, walk_m, 0) * min_per_m, np.inf)
