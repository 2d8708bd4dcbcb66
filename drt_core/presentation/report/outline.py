"""All that an anonymous report may know of a plan. Whatever is not copied here cannot reach it.

A stop is somebody's front door and a car's origin is its driver's, so every place but a hub is
known only by its square of a grid. No party's time or distance is copied: with the public map,
one exact figure would tell where in its square a home lies. Nor is any booking time, any window
that was told, or any count that follows from them.
"""

import math
from typing import NamedTuple

from drt_core.figures.definitions import Figures
from drt_core.figures.plan_figures import figures_alone, figures_of
from drt_core.figures.result import Result
from drt_core.model.car import CAR_TIMES, Car
from drt_core.model.distance import M_PER_DEGREE, Point
from drt_core.model.party import PARTY_TIMES, Party
from drt_core.model.place import Place
from drt_core.model.scenario import Scenario
from drt_core.presentation.sentences.booking_wording import Bookings, bookings_of
from drt_core.presentation.sentences.names import hub_name
from drt_core.routing.assemble import solution_from
from drt_core.routing.solution import Solution
from drt_core.words import vehicle_noun

CELL_M = 300
LEAST_PARTIES_FOR_TOTALS = 10
_CELL_DEG = CELL_M / M_PER_DEGREE
_A_STEP_DEG = 1e-6

_OF_THE_SCENARIO = ("name", "made_up", "made_up_only", "settings", "rates", "observed_traffic")
# Times and no-shows serve only the estimates, and are never shown.
_OF_A_PARTY = ("persons", "direction", "no_show", *PARTY_TIMES)
_OF_A_CAR = ("seats", *CAR_TIMES, *Car.service_keys())
COUNTS = ("served_persons", "unserved_persons", "on_foot_persons", "cars_used", "runs")


class Grid(NamedTuple):
    """The squares by which an anonymous report knows places, with their sides in degrees."""

    lat_deg: float
    lon_deg: float

    def middle(self, place: Place) -> dict[str, float]:
        lat = (place.lat // self.lat_deg + 0.5) * self.lat_deg
        lon = (place.lon // self.lon_deg + 0.5) * self.lon_deg
        return {"lat": min(max(lat, -90), 90), "lon": min(max(lon, -180), 180)}

    def corners(self, middle: Point) -> tuple[Point, Point]:
        """Return the south-west and north-east corners of the square with this middle."""
        (lat, lon), half_lat, half_lon = middle, self.lat_deg / 2, self.lon_deg / 2
        return (lat - half_lat, lon - half_lon), (lat + half_lat, lon + half_lon)


class Outline(NamedTuple):
    """A plan without names, with each place but the hubs moved to the middle of its square."""

    scenario: Scenario  # without those who go on foot
    solution: Solution  # which car calls where, and in which order
    car_numbers: list[int]  # by the solution's vehicles, which for a van are its shifts
    counts: Figures
    grid: Grid
    follows_roads: bool  # or else the scenario has travel times of its own
    bookings: Bookings
    totals: tuple[Figures, Figures] | None  # only on request: the plan's, and if all drive


def may_give_totals(result: Result) -> bool:
    """Return whether enough parties are served for an anonymous report to give real totals."""
    return len(result.ridden) >= LEAST_PARTIES_FOR_TOTALS


def outline_of(result: Result, own_totals: bool = False) -> Outline:
    real = result.scenario
    grid = Grid(_CELL_DEG, _CELL_DEG / max(math.cos(math.radians(result.hub.lat)), 0.01))
    hubs = {
        hub.id: Place(id=f"M{n}", name=hub_name(real, hub), lat=hub.lat, lon=hub.lon)
        for n, hub in enumerate(real.all_hubs())
    }

    def party(number: int, own: Party) -> Party:
        trip = {"id": f"D{number}", "hub": own.hub and hubs[own.hub].id}
        return Party.from_dict(_copied(own, _OF_A_PARTY) | trip | grid.middle(own))

    def car(number: int, own: Car) -> Car:
        origin, destination = (
            hubs.get(end.id) or Place.from_dict({"id": f"{role}{number}"} | grid.middle(end))
            for role, end in (("S", own.origin), ("A", own.destination))
        )
        ends = {"origin": origin, "destination": destination}
        label = {"id": f"{vehicle_noun([own]).capitalize()} {number}"}
        copy = Car.from_dict(_copied(own, _OF_A_CAR) | label | ends)
        return with_own_trip(copy) if own.has_own_trip else copy

    main_hub, *further_hubs = hubs.values()
    lists = {
        "hub": main_hub,
        "hubs": further_hubs,
        "set_downs": [each.replace(hub=hubs[each.hub].id) for each in real.set_downs],
        "stops": [{"id": f"B{n}"} | grid.middle(stop) for n, stop in enumerate(real.stops)],
        "demand": [party(*each) for each in enumerate(result.problem.parties)],
        "cars": [car(*each) for each in enumerate(real.cars, 1)],
        "study": {"confirmed": real.study.confirmed},  # or the user's rates would be placeholders
    }
    scenario, figures = (
        Scenario.from_dict(_copied(real, _OF_THE_SCENARIO) | lists),
        figures_of(result),
    )
    counts = {key: figures[key] for key in COUNTS}
    solution = solution_from(result.problem, result.plan)
    totals = (figures, figures_alone(result)) if own_totals and may_give_totals(result) else None
    car_numbers = [owner.car for owner in result.problem.owners]
    follows_roads, bookings = result.network.follows_roads, bookings_of(result, anonymous=True)
    return Outline(scenario, solution, car_numbers, counts, grid, follows_roads, bookings, totals)


def with_own_trip(car: Car) -> Car:
    """Return a private car with its ends apart, or a trip within one square would count as none."""
    if car.has_own_trip:
        return car
    end = car.destination
    lat = end.lat - math.copysign(_A_STEP_DEG, end.lat)
    return car.replace(destination=end.replace(id=f"End of {car.id}", lat=lat))


def _copied(record: object, keys: tuple[str, ...]) -> dict[str, object]:
    return {key: getattr(record, key) for key in keys}
