"""A plan read as journeys of riders, and as days and runs of cars."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, pairwise
from typing import NamedTuple

from drt_core.model.car import Car
from drt_core.model.clock import LONG_BREAK_S, merged, parse_clock
from drt_core.model.party import Party
from drt_core.model.place import Place
from drt_core.model.plan import Plan, Route, Stop
from drt_core.model.scenario import Scenario, hub_of
from drt_core.model.train_call import TrainCall
from drt_core.model.travel import Network
from drt_core.routing.problem import Problem, exit_s, hub_walk_s

_BEYOND_THE_KERB_M = 10  # a stop no farther than this past one's own kerb is at the same door
FAR_FROM_KERB_M = 100
WORTH_A_WORD_M = 30  # a shorter way to a stop is just stepping outside
_A_WAIT_S = 180
MOST_TRAINS_SHOWN = 80  # more would be a grey wash


class Train(NamedTuple):
    """A train at a hub, known from the scenario's list or from the riders who name it."""

    time_s: float
    from_hub: bool  # it brings its riders, rather than taking them away
    hub: str


class Journey(NamedTuple):
    """One served party's trip between its own place and its hub; for a no-show, as planned."""

    party: Party
    car: Car
    run: "DrivenRun"
    stop: Place  # a listed stop, or the party at whose kerb it gets on or off
    hub: Place
    walk_m: float  # between its own place and the stop
    walk_s: float
    own_kerb_m: float  # between its own place and its own kerb
    hub_walk_s: float  # between the hub's kerb and the hub
    exit_s: float  # to get off its train and the platform
    board_s: float
    alight_s: float
    direct_s: float  # the drive between its own kerb and the hub
    detour_s: float  # beyond the dwell and the direct drive between its stop and the hub

    @property
    def from_hub(self) -> bool:
        return self.party.from_hub

    @property
    def walks(self) -> bool:
        """Whether it walks farther than to its own kerb, which any car would ask of it."""
        own_m = self.own_kerb_m if math.isfinite(self.own_kerb_m) else 0
        return self.walk_m > own_m + _BEYOND_THE_KERB_M

    @property
    def far_from_kerb(self) -> bool:
        """Whether it has a long walk only because no car gets nearer."""
        return not self.walks and self.walk_m >= FAR_FROM_KERB_M

    @property
    def has_a_walk(self) -> bool:
        return self.walks or self.far_from_kerb

    @property
    def leave_s(self) -> float:
        return self.board_s - (self.hub_walk_s if self.from_hub else self.walk_s)

    @property
    def arrive_s(self) -> float:
        return self.alight_s + (self.walk_s if self.from_hub else self.hub_walk_s)

    @property
    def hub_s(self) -> float:
        """The time at which it reaches or leaves the hub itself."""
        return self.leave_s if self.from_hub else self.arrive_s

    @property
    def hub_wait_s(self) -> float:
        """The wait at the hub for its train, or after it. 0 for a party that names none."""
        train_s = self.party.train_s
        return 0 if train_s is None else abs(train_s + self.exit_s - self.hub_s)

    @property
    def walk_min(self) -> float:
        return self.walk_s / 60

    @property
    def ride_min(self) -> float:
        return (self.alight_s - self.board_s) / 60

    @property
    def total_min(self) -> float:
        return self.walk_min + self.ride_min


class Leg(NamedTuple):
    """One drive of a car, from one place to the next."""

    start: Place
    end: Place
    leave_s: float
    arrive_s: float
    distance_m: float
    aboard: int  # without those who did not turn up
    stop: Stop | None = None  # what happens at its end, unless that is a hub or the destination


class DrivenRun(NamedTuple):
    """A plan's run with the legs that are driven for it."""

    route: Route
    legs: tuple[Leg, ...]  # to each stop and the hub, in driving order
    serial: int  # its place among all runs of the plan
    number: int  # in its car's day, from 1
    onward: Leg | None  # to the car's destination, after the last run of a day or a shift

    @property
    def all_legs(self) -> tuple[Leg, ...]:
        """Its legs, and the onward drive if one follows."""
        return (*self.legs, self.onward) if self.onward else self.legs

    @property
    def from_hub(self) -> bool:
        return self.route.direction == "from_hub"

    @property
    def persons(self) -> int:
        return max(leg.aboard for leg in self.legs)

    @property
    def riders(self) -> list[str]:
        return [rider for stop in self.route.stops for rider in stop.riders]

    @property
    def loaded_s(self) -> tuple[float, float]:
        """The times at which the first rider gets on, and the last gets off."""
        stops, hub_s = self.route.stops, self.route.hub_s
        return (hub_s, stops[-1].time_s) if self.from_hub else (stops[0].time_s, hub_s)

    @property
    def km(self) -> float:
        return sum(leg.distance_m for leg in self.legs) / 1000


class CarDay(NamedTuple):
    """All that one car or van does in a day, through all its shifts."""

    car: Car
    number: int  # the car's place in the fleet, which gives it its colour
    runs: tuple[DrivenRun, ...]
    direct_s: float  # the driver's own trip, without riders; 0 for a van
    direct_m: float

    @property
    def legs(self) -> tuple[Leg, ...]:
        return tuple(leg for run in self.runs for leg in run.all_legs)

    @property
    def duties(self) -> list[list[DrivenRun]]:
        """Its runs by shift. A car without shifts has one such list."""
        return [list(runs) for _, runs in groupby(self.runs, lambda run: run.route.shift)]

    @property
    def depart_s(self) -> float:
        return self.runs[0].route.depart_s

    @property
    def arrive_s(self) -> float:
        return self.runs[-1].route.arrive_s

    @property
    def persons(self) -> int:
        return sum(run.persons for run in self.runs)

    @property
    def km(self) -> float:
        return sum(leg.distance_m for leg in self.legs) / 1000

    @property
    def minutes(self) -> float:
        """The time from leaving its origin to reaching its destination, summed over its shifts."""
        return sum(runs[-1].route.arrive_s - runs[0].route.depart_s for runs in self.duties) / 60

    @property
    def extra_km(self) -> float:
        return self.km - self.direct_m / 1000

    @property
    def extra_min(self) -> float:
        return self.minutes - self.direct_s / 60

    @property
    def paid_hours(self) -> float:
        """The hours of its shifts; without any, its time out less the driver's own direct trip."""
        if self.car.shifts:
            return self.car.rostered_hours
        return (self.minutes if math.isnan(self.direct_s) else self.extra_min) / 60

    @property
    def waits_s(self) -> list[tuple[float, float]]:
        """The spans of time in which it stands for longer than a stop would take."""
        legs = ([leg for run in runs for leg in run.all_legs] for runs in self.duties)
        gaps = ((leg.arrive_s, after.leave_s) for own in legs for leg, after in pairwise(own))
        return [(start_s, end_s) for start_s, end_s in gaps if end_s - start_s >= _A_WAIT_S]


@dataclass(frozen=True, eq=False)
class Result:
    """A plan with its problem and its network, from which journeys and cars' days follow."""

    problem: Problem
    plan: Plan
    network: Network

    @property
    def scenario(self) -> Scenario:
        return self.problem.scenario

    @property
    def hub(self) -> Place:
        """The main hub."""
        return hub_of(self.scenario)

    @cached_property
    def parties(self) -> dict[str, Party]:
        return {party.id: party for party in self.scenario.demand}

    @cached_property
    def stops(self) -> dict[str, Place]:
        """Every place that a plan's stop can name, by id."""
        return {place.id: place for place in (*self.scenario.demand, *self.scenario.stops)}

    def hub_for(self, trip: Party | Route | Train | TrainCall) -> Place:
        return self.scenario.hub_by_id(trip.hub) or self.hub

    def ends_of(self, party: Party) -> tuple[Place, Place]:
        """Return the place that a party comes from, and the place that it goes to."""
        hub = self.hub_for(party)
        return (hub, party) if party.from_hub else (party, hub)

    def drive(self, start: Place, end: Place) -> tuple[float, float]:
        """Return a drive's seconds and metres; NaN where there is no way."""
        travel = self.problem.travel
        leg = travel.index[start.id], travel.index[end.id]
        factor = self.scenario.settings.traffic_factor / travel.traffic_factor
        seconds, metres = float(travel.drive_s[leg]) * factor, float(travel.drive_m[leg])
        return (seconds, metres) if math.isfinite(seconds + metres) else (math.nan, math.nan)

    def walk(self, start: Place, stop: Place) -> tuple[float, float]:
        """Return the seconds and metres of the walk from a place to a stop's kerb."""
        travel = self.problem.travel
        metres = float(travel.walk_m[travel.index[start.id], travel.index[stop.id]])
        return metres / self.scenario.settings.walk_speed_m_per_min * 60, metres

    def persons_at(self, stop: Stop) -> int:
        """Return how many get on or off at a stop, which no-shows do not."""
        return sum(self.parties[rider].travellers for rider in stop.riders)

    @cached_property
    def days(self) -> tuple[CarDay, ...]:
        numbers = {car.id: number for number, car in enumerate(self.problem.fleet)}
        by_car = groupby(enumerate(self.plan.routes), lambda numbered: numbered[1].car)
        return tuple(self._day(numbers[car], list(routes)) for car, routes in by_car)

    def _day(self, number: int, routes: list[tuple[int, Route]]) -> CarDay:
        car, runs = self.problem.fleet[number], list[DrivenRun]()
        for _, duty in groupby(routes, lambda numbered: numbered[1].shift):
            here = car.origin
            for serial, route in duty:
                legs = self._legs(here, route)
                runs.append(DrivenRun(route, legs, serial, len(runs) + 1, None))
                here = legs[-1].end
            # Any waiting for the driver's own arrival window is done where the last run ends.
            leave_s = runs[-1].route.arrive_s - self.drive(here, car.destination)[0]
            runs[-1] = runs[-1]._replace(onward=self._leg(here, car.destination, leave_s, 0, None))
        own_trip = (0.0, 0.0) if car.is_van else self.drive(car.origin, car.destination)
        return CarDay(car, number, tuple(runs), *own_trip)

    @cached_property
    def idle_cars(self) -> list[Car]:
        """The cars of the fleet that have no run. Rostered ones are paid all the same."""
        used = {day.car.id for day in self.days}
        return [car for car in self.problem.fleet if car.id not in used]

    def _legs(self, here: Place, route: Route) -> tuple[Leg, ...]:
        hub, leave_s, aboard, legs = self.hub_for(route), route.depart_s, 0, []
        from_hub = route.direction == "from_hub"
        if from_hub:
            legs.append(self._leg(here, hub, leave_s, 0, None))
            here, leave_s, aboard = hub, route.hub_s, sum(map(self.persons_at, route.stops))
        for stop in route.stops:
            legs.append(self._leg(here, self.stops[stop.at], leave_s, aboard, stop))
            here, leave_s = self.stops[stop.at], stop.time_s
            leave_s += 0 if from_hub else self.scenario.settings.dwell_s
            aboard += self.persons_at(stop) * (-1 if from_hub else 1)
        if not from_hub:
            legs.append(self._leg(here, hub, leave_s, aboard, None))
        return tuple(legs)

    def _leg(self, start: Place, end: Place, leave_s: float, aboard: int, stop: Stop | None) -> Leg:
        seconds, metres = self.drive(start, end)
        return Leg(start, end, leave_s, leave_s + seconds, metres, aboard, stop)

    @cached_property
    def journeys(self) -> dict[str, Journey]:
        """Each served party's journey by its id, in the order of cars, runs and stops."""
        return {
            rider: self._journey(self.parties[rider], day.car, run, stop)
            for day in self.days
            for run in day.runs
            for stop in run.route.stops
            for rider in stop.riders
        }

    @cached_property
    def ridden(self) -> list[Journey]:
        """The journeys of those who turn up. Figures on riders count no others."""
        return [journey for journey in self.journeys.values() if not journey.party.no_show]

    @cached_property
    def told_s(self) -> dict[str, tuple[float, float]]:
        """The pick-up window that each accepted party of a dispatched day was told, by its id."""
        length_s = self.scenario.settings.pickup_window_min * 60
        return {offer.id: (offer.from_s, offer.from_s + length_s) for offer in self.plan.offers}

    def _journey(self, party: Party, car: Car, run: DrivenRun, stop: Stop) -> Journey:
        hub, place, settings = self.hub_for(party), self.stops[stop.at], self.scenario.settings
        walk_s, walk_m = self.walk(party, place)
        board_s, alight_s = sorted((stop.time_s, run.route.hub_s))
        straight_s = (self.drive(hub, place) if run.from_hub else self.drive(place, hub))[0]
        return Journey(
            party=party,
            car=car,
            run=run,
            stop=place,
            hub=hub,
            walk_m=walk_m,
            walk_s=walk_s,
            own_kerb_m=self.walk(party, party)[1],
            hub_walk_s=hub_walk_s(settings, self.problem.travel, hub.id),
            exit_s=exit_s(settings, party),
            board_s=board_s,
            alight_s=alight_s,
            direct_s=self.drive(*self.ends_of(party))[0],
            detour_s=max(0.0, alight_s - board_s - settings.dwell_s - straight_s),
        )

    def train_of(self, party: Party) -> Train | None:
        """Return a party's train, or None if it has none.

        Where the scenario lists the trains, any other time is only the party's own wish.
        """
        if party.train_s is None:
            return None
        train = Train(party.train_s, party.from_hub, self.hub_for(party).id)
        return train if train in self.timetable or train[1:] not in self._timetabled else None

    @cached_property
    def _timetabled(self) -> set[tuple[bool, str]]:
        return {train[1:] for train in self.timetable}

    def trains_met_by(self, run: DrivenRun) -> list[Train]:
        return sorted({train for r in run.riders if (train := self.train_of(self.parties[r]))})

    @cached_property
    def trains(self) -> list[Train]:
        """The trains of all who need a car, in the order of time."""
        return sorted({train for p in self.problem.parties if (train := self.train_of(p))})

    @cached_property
    def timetable(self) -> dict[Train, str]:
        """The scenario's own trains, each with its line and its other end in words."""
        return {
            Train(call.time_s, call.kind == "arrival", self.hub_for(call).id): call.in_words
            for call in self.scenario.trains
        }

    def trains_between(self, first_s: float, last_s: float) -> list[Train]:
        """Return the trains in a span of time, with untaken ones unless they make too many."""
        trains = [
            t for t in sorted({*self.trains, *self.timetable}) if first_s <= t.time_s <= last_s
        ]
        return (
            trains if len(trains) <= MOST_TRAINS_SHOWN else sorted(set(trains) & set(self.trains))
        )

    @cached_property
    def spells_s(self) -> list[tuple[float, float]]:
        """The parts of the day in which any car is driving or on a shift, between long breaks."""
        spans_s = [(route.depart_s, route.arrive_s) for route in self.plan.routes]
        spans_s += [span_s for car in self.problem.fleet if car.shifts for span_s in car.on_duty_s]
        return merged(spans_s, LONG_BREAK_S)

    @property
    def has_many_runs(self) -> bool:
        """Whether any car makes more than one run."""
        return len(self.plan.routes) > len(self.days)

    @cached_property
    def unserved(self) -> dict[str, str]:
        return {entry.id: entry.reason for entry in self.plan.unserved}

    def books_sooner(self, party: Party) -> bool:
        """Return whether the notice rule makes a party book before its own time."""
        booked_s = self.problem.booked_s.get(party.id, -1)
        return party.booked_at is not None and booked_s < parse_clock(party.booked_at)

    @cached_property
    def left_behind(self) -> dict[str, str]:
        """The reasons of the unserved parties that would have turned up, by id."""
        return {
            party: why for party, why in self.unserved.items() if self.parties[party].travellers
        }

    @cached_property
    def no_shows(self) -> list[Party]:
        """The parties that do not turn up, whether or not a car calls for them."""
        return [party for party in self.scenario.demand if party.no_show]

    @cached_property
    def on_foot(self) -> list[Party]:
        """The parties that walk to or from their hub, without the no-shows."""
        return [party for party in self.problem.on_foot if not party.no_show]

    @cached_property
    def idle(self) -> dict[str, str]:
        return {entry.id: entry.reason for entry in self.plan.idle}
