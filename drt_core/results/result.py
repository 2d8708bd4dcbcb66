"""A plan read as journeys of riders and runs of cars."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from drt_core.model.plan import Plan, Route
from drt_core.model.problem import Problem, hub_of
from drt_core.model.scenario import Car, Party, Place, Scenario
from drt_core.model.travel import Network


class Journey(NamedTuple):
    party: Party
    car: Car
    stop: Party  # at whose kerb it boards
    walk_m: float
    leave_s: float
    board_s: float
    hub_s: float
    direct_s: float  # the drive from its own kerb to the hub

    @property
    def walks(self) -> bool:
        """To a neighbour's stop."""
        return self.stop.id != self.party.id

    @property
    def walk_min(self) -> float:
        return (self.board_s - self.leave_s) / 60

    @property
    def ride_min(self) -> float:
        return (self.hub_s - self.board_s) / 60

    @property
    def total_min(self) -> float:
        return (self.hub_s - self.leave_s) / 60


class Leg(NamedTuple):
    start: Place
    end: Place
    leave_s: float
    arrive_s: float
    distance_m: float
    aboard: int


class Run(NamedTuple):
    car: Car
    number: int  # the car's place in the fleet, which gives it its colour
    route: Route
    legs: tuple[Leg, ...]  # to each stop, to the hub, then to the destination
    direct_s: float  # the driver's own trip, without riders
    direct_m: float

    @property
    def persons(self) -> int:
        return self.legs[-2].aboard

    @property
    def km(self) -> float:
        return sum(leg.distance_m for leg in self.legs) / 1000

    @property
    def minutes(self) -> float:
        return (self.route.arrive_s - self.route.depart_s) / 60

    @property
    def extra_km(self) -> float:
        return self.km - self.direct_m / 1000

    @property
    def extra_min(self) -> float:
        return self.minutes - self.direct_s / 60


@dataclass(frozen=True, eq=False)
class Result:
    problem: Problem
    plan: Plan
    network: Network

    @property
    def scenario(self) -> Scenario:
        return self.problem.scenario

    @property
    def hub(self) -> Place:
        return hub_of(self.scenario)

    @cached_property
    def parties(self) -> dict[str, Party]:
        return {party.id: party for party in self.scenario.demand}

    @cached_property
    def _node_of(self) -> dict[str, int]:
        # Backwards, so that a party keeps its own node where a car starts at the same place.
        return {place.id: node for node, place in reversed(list(enumerate(self.problem.nodes)))}

    def drive(self, start: Place, end: Place) -> tuple[float, float]:
        """Seconds and metres; not a number where there is no way."""
        leg = self._node_of[start.id], self._node_of[end.id]
        seconds, metres = float(self.problem.drive_s[leg]), float(self.problem.drive_m[leg])
        return (seconds, metres) if math.isfinite(seconds) else (math.nan, math.nan)

    def walk(self, party: Party, stop: Party) -> tuple[float, float]:
        """Seconds and metres."""
        metres = float(self.problem.walk_m[self._node_of[party.id], self._node_of[stop.id]])
        return metres / self.scenario.settings.walk_speed_m_per_min * 60, metres

    @cached_property
    def runs(self) -> tuple[Run, ...]:
        numbers = {car.id: number for number, car in enumerate(self.problem.fleet)}
        return tuple(self._run(numbers[route.car], route) for route in self.plan.routes)

    def _run(self, number: int, route: Route) -> Run:
        car, dwell_s = self.problem.fleet[number], self.problem.dwell_s
        places = [car.origin, *(self.parties[s.at] for s in route.stops), self.hub, car.destination]
        # Any waiting for the driver's own arrival window is done at the hub.
        onward_s = route.arrive_s - self.drive(self.hub, car.destination)[0]
        leaves_s = [route.depart_s, *(stop.board_s + dwell_s for stop in route.stops), onward_s]
        loads = [0]
        for stop in route.stops:
            loads.append(loads[-1] + sum(self.parties[rider].persons for rider in stop.riders))
        legs = []
        for (start, end), leave_s, aboard in zip(
            pairwise(places), leaves_s, [*loads, 0], strict=True
        ):
            seconds, metres = self.drive(start, end)
            legs.append(Leg(start, end, leave_s, leave_s + seconds, metres, aboard))
        return Run(car, number, route, tuple(legs), *self.drive(car.origin, car.destination))

    @cached_property
    def journeys(self) -> dict[str, Journey]:
        """By party, in the order of cars and stops."""
        journeys = {}
        for run in self.runs:
            for stop in run.route.stops:
                for party in (self.parties[rider] for rider in stop.riders):
                    walk_s, walk_m = self.walk(party, self.parties[stop.at])
                    times_s = stop.board_s - walk_s, stop.board_s, run.route.hub_s
                    direct_s = self.drive(party, self.hub)[0]
                    at = self.parties[stop.at]
                    journeys[party.id] = Journey(party, run.car, at, walk_m, *times_s, direct_s)
        return journeys

    @cached_property
    def unserved(self) -> dict[str, str]:
        return {entry.id: entry.reason for entry in self.plan.unserved}

    @cached_property
    def idle(self) -> dict[str, str]:
        return {entry.id: entry.reason for entry in self.plan.idle}
