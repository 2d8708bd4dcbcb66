"""Every figure that the planner reports, with its definition. All pages and exports read these."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from drt_core.model.assemble import solution_from
from drt_core.model.summary import service_cost, summarise_day
from drt_core.results.result import CarDay, Result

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
    journeys, days, rates_of = list(result.journeys.values()), result.days, result.scenario.rates_of
    walkers = [journey for journey in journeys if journey.walks]
    timed = [journey for journey in journeys if math.isfinite(journey.direct_s)]
    served, on_foot = (sum(j.party.persons for j in group) for group in (journeys, walkers))
    walk_min = sum(j.party.persons * j.walk_min for j in journeys)
    ride_min = sum(j.party.persons * j.ride_min for j in journeys)
    direct_min = sum(j.party.persons * j.direct_s / 60 for j in timed)
    detour_min = sum(j.party.persons * j.ride_min for j in timed) - direct_min
    km, hours = sum(day.km for day in days), sum(day.minutes for day in days) / 60
    cost = sum(
        rates.cost_per_day + day.km * rates.cost_per_km + day.minutes / 60 * rates.cost_per_hour
        for day in days
        for rates in [rates_of(day.car)]
    )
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
        "cars_used": len(days),
        "vehicle_km": km,
        "empty_km": sum(leg.distance_m for day in days for leg in day.legs if not leg.aboard)
        / 1000,
        "riders_per_hour": _ratio(served, hours),
        "occupancy_percent": 100
        * _ratio(served, sum(day.car.seats * len(day.runs) for day in days)),
        "extra_km": _mean(day.extra_km for day in days),
        "extra_min": _mean(day.extra_min for day in days),
        "cost": cost,
        "cost_per_rider": _ratio(cost, served),
    } | _traffic(result, days, result.unserved, result.idle)


def service_cost_of(result: Result) -> float:
    """What the cars used cost beyond their drivers' own trips, as the objective counts it."""
    p = result.problem
    days = solution_from(p, result.plan)
    return float(sum(service_cost(p.vehicles[day.car], summarise_day(p, day)) for day in days))


def figures_alone(result: Result) -> Figures:
    """If nobody shared: each party drives one car to the hub, and each driver their own way."""
    trips = [
        (
            party.persons,
            (result.walk(party, party)[0] + result.drive(*result.ends_of(party))[0]) / 60,
        )
        for party in result.problem.parties
    ]
    persons = sum(size for size, minutes in trips if math.isfinite(minutes))
    total_min = sum(_known(size * minutes for size, minutes in trips))
    riding = [party.id for party in result.problem.parties]
    everyone = _traffic(result, (), riding, [car.id for car in result.problem.fleet])
    return {"served_persons": persons, "min_per_rider": _ratio(total_min, persons)} | everyone


def _traffic(
    result: Result, shared: Iterable[CarDay], parties: Iterable[str], cars: Iterable[str]
) -> Figures:
    """All driving, when the named parties and cars go on their own."""
    fleet = {car.id: car for car in result.problem.fleet}
    scenario, own = result.scenario, [fleet[car] for car in cars]
    trips = [(day.km, scenario.rates_of(day.car)) for day in shared]
    trips += [(result.drive(c.origin, c.destination)[1] / 1000, scenario.rates_of(c)) for c in own]
    trips += [
        (result.drive(*result.ends_of(result.parties[p]))[1] / 1000, scenario.rates)
        for p in parties
    ]
    trips = [(km, rates) for km, rates in trips if math.isfinite(km)]
    return {
        "cars_on_road": len(trips),
        "road_km": sum(km for km, _ in trips),
        "co2_kg": sum(km * rates.co2_g_per_km for km, rates in trips) / 1000,
    }
