"""Every figure that the planner reports, with its definition. All pages and exports read these."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from drt_core.results.result import Result

Figures = dict[str, float]


class Definition(NamedTuple):
    label: str
    unit: str  # "$" stands for the scenario's currency
    decimals: int
    meaning: str


# fmt: off
DEFINITIONS = {
    "served_persons": Definition("Riders served", "", 0,
        "Persons whom a car brings to the hub."),
    "unserved_persons": Definition("Riders left behind", "", 0,
        "Persons for whom the plan has no seat."),
    "min_per_rider": Definition("Minutes per rider", "min", 1,
        "Walking and riding, from the front door to the hub, averaged over the riders served."),
    "walk_min": Definition("Walking", "min", 0,
        "All riders' minutes on foot, including the way to their own kerb."),
    "ride_min": Definition("Riding", "min", 0,
        "All riders' minutes from boarding to the hub, including stops and waiting on board."),
    "total_min": Definition("Passenger minutes", "min", 1,
        "Walking plus riding, summed over all riders served."),
    "walkers": Definition("Riders who walk", "", 0,
        "Persons who walk to a neighbour's stop."),
    "mean_walk_m": Definition("Mean walk", "m", 0,
        "Averaged over the persons who walk to a neighbour's stop."),
    "longest_walk_m": Definition("Longest walk", "m", 0,
        "The longest way that anyone walks to a neighbour's stop."),
    "detour_percent": Definition("Detour", "%", 0,
        "How much longer riders are in the car than on a direct drive from their own kerb."),
    "cars_used": Definition("Cars used", "", 0,
        "Cars that carry at least one rider."),
    "vehicle_km": Definition("Vehicle-km", "km", 1,
        "The whole trips of the cars used: origin, stops, hub and destination."),
    "empty_km": Definition("Empty km", "km", 1,
        "Vehicle-km with no rider on board: to the first stop, and on from the hub."),
    "riders_per_hour": Definition("Riders per vehicle-hour", "", 1,
        "Riders served, divided by the hours from each used car's departure to its arrival."),
    "occupancy_percent": Definition("Occupancy", "%", 0,
        "The share of the used cars' passenger seats that is taken on reaching the hub."),
    "extra_km": Definition("Extra km per driver", "km", 1,
        "How much farther a driver goes than on their own direct trip, on average."),
    "extra_min": Definition("Extra minutes per driver", "min", 1,
        "How much longer a driver takes than on their own direct trip, on average."),
    "cost": Definition("Cost", "$", 2,
        "Vehicle-km and driver-hours of the cars used, at the scenario's rates."),
    "cost_per_rider": Definition("Cost per rider", "$", 2,
        "Vehicle-km and driver-hours at the scenario's rates, divided by the riders served."),
    "cars_on_road": Definition("Cars on the road", "", 0,
        "All drivers, with or without riders, plus a car for each party that drives itself."),
    "road_km": Definition("Kilometres driven", "km", 0,
        "Everyone's driving: the shared trips, idle drivers' own trips, and parties without a seat "
        "driving to the hub themselves."),
    "co2_kg": Definition("CO₂", "kg", 1,
        "Everyone's driving (shared trips, idle drivers' own trips, and parties without a seat "
        "driving themselves) times the scenario's grams per kilometre."),
}
# fmt: on


def show(key: str, value: float, currency: str = "", sign: str = "") -> str:
    """A figure with its unit; a dash where it has no value. `sign="+"` marks a change."""
    definition = DEFINITIONS[key]
    if math.isnan(value):
        return "–"
    number = f"{value:{sign}z,.{definition.decimals}f}".replace("-", "−")
    if sign and not number.strip("+0."):
        return "the same"
    return f"{number} {definition.unit.replace('$', currency)}".strip()


def _ratio(top: float, bottom: float) -> float:
    return top / bottom if bottom else math.nan


def _known(values: Iterable[float]) -> list[float]:
    return [value for value in values if math.isfinite(value)]


def _mean(values: Iterable[float]) -> float:
    known = _known(values)
    return _ratio(sum(known), len(known))


def figures_of(result: Result) -> Figures:
    journeys, runs, rates = list(result.journeys.values()), result.runs, result.scenario.rates
    walkers = [journey for journey in journeys if journey.walks]
    timed = [journey for journey in journeys if math.isfinite(journey.direct_s)]
    served, on_foot = (sum(j.party.persons for j in group) for group in (journeys, walkers))
    walk_min = sum(j.party.persons * j.walk_min for j in journeys)
    ride_min = sum(j.party.persons * j.ride_min for j in journeys)
    direct_min = sum(j.party.persons * j.direct_s / 60 for j in timed)
    detour_min = sum(j.party.persons * j.ride_min for j in timed) - direct_min
    km, hours = sum(run.km for run in runs), sum(run.minutes for run in runs) / 60
    cost = km * rates.cost_per_km + hours * rates.cost_per_hour
    return {
        "served_persons": served,
        "unserved_persons": sum(result.parties[party].persons for party in result.unserved),
        "min_per_rider": _ratio(walk_min + ride_min, served),
        "walk_min": walk_min,
        "ride_min": ride_min,
        "total_min": walk_min + ride_min,
        "walkers": on_foot,
        "mean_walk_m": _ratio(sum(j.party.persons * j.walk_m for j in walkers), on_foot),
        "longest_walk_m": max((journey.walk_m for journey in walkers), default=0),
        "detour_percent": 100 * _ratio(detour_min, direct_min),
        "cars_used": len(runs),
        "vehicle_km": km,
        "empty_km": sum(run.legs[0].distance_m + run.legs[-1].distance_m for run in runs) / 1000,
        "riders_per_hour": _ratio(served, hours),
        "occupancy_percent": 100 * _ratio(served, sum(run.car.seats for run in runs)),
        "extra_km": _mean(run.extra_km for run in runs),
        "extra_min": _mean(run.extra_min for run in runs),
        "cost": cost,
        "cost_per_rider": _ratio(cost, served),
    } | _traffic(result, [run.km for run in runs], result.unserved, result.idle)


def figures_alone(result: Result) -> Figures:
    """If nobody shared: each party drives one car to the hub, and each driver their own way."""
    trips = [
        (party.persons, (result.walk(party, party)[0] + result.drive(party, result.hub)[0]) / 60)
        for party in result.scenario.demand
    ]
    persons = sum(size for size, minutes in trips if math.isfinite(minutes))
    total_min = sum(_known(size * minutes for size, minutes in trips))
    everyone = _traffic(result, [], result.parties, [car.id for car in result.problem.fleet])
    return {"served_persons": persons, "min_per_rider": _ratio(total_min, persons)} | everyone


def _traffic(
    result: Result, shared_km: list[float], parties: Iterable[str], cars: Iterable[str]
) -> Figures:
    """All driving, when the named parties and cars go on their own."""
    fleet = {car.id: car for car in result.problem.fleet}
    ends = [(result.parties[party], result.hub) for party in parties]
    own = [*ends, *((fleet[car].origin, fleet[car].destination) for car in cars)]
    trips_km = shared_km + _known(result.drive(*trip)[1] / 1000 for trip in own)
    co2_kg = sum(trips_km) * result.scenario.rates.co2_g_per_km / 1000
    return {"cars_on_road": len(trips_km), "road_km": sum(trips_km), "co2_kg": co2_kg}
