"""Work out a plan's figures, and those of everyone driving alone."""

import math
from collections import Counter
from collections.abc import Iterable

from drt_core.editing.version_2_vans import count_vehicles
from drt_core.figures.definitions import DEFINITIONS, Figures
from drt_core.figures.result import CarDay, Journey, Result
from drt_core.model.car import Car
from drt_core.model.distance import Point
from drt_core.model.party import Party
from drt_core.model.place import Place


def _ratio(top: float, bottom: float) -> float:
    return top / bottom if bottom else math.nan


def _mean(values: Iterable[float]) -> float:
    known = [value for value in values if math.isfinite(value)]
    return _ratio(sum(known), len(known))


def _persons(journeys: Iterable[Journey]) -> int:
    return sum(journey.party.persons for journey in journeys)


def figures_of(result: Result) -> Figures:
    """Return every figure of `DEFINITIONS`, in its order. One that has no value is NaN."""
    unserved = [result.parties[party] for party in result.left_behind]
    figures = _of_riders(result.ridden)
    figures |= _of_cars(result, figures["served_persons"])
    figures |= _traffic(result, result.days, unserved)
    figures["unserved_persons"] = sum(party.persons for party in unserved)
    figures["on_foot_persons"] = sum(party.persons for party in result.on_foot)
    return {key: figures[key] for key in DEFINITIONS}


def _of_riders(journeys: list[Journey]) -> Figures:
    walkers = [journey for journey in journeys if journey.walks]
    timed = [journey for journey in journeys if math.isfinite(journey.direct_s)]
    for_trains = [journey for journey in journeys if journey.party.train_s is not None]
    walk_min = sum(j.party.persons * j.walk_min for j in journeys)
    ride_min = sum(j.party.persons * j.ride_min for j in journeys)
    direct_min = sum(j.party.persons * j.direct_s / 60 for j in timed)
    detour_min = sum(j.party.persons * j.ride_min for j in timed) - direct_min
    hub_walk_min = sum(j.party.persons * j.hub_walk_s / 60 for j in journeys)
    wait_min = sum(j.party.persons * j.hub_wait_s / 60 for j in for_trains)
    return {
        "served_persons": _persons(journeys),
        "min_per_rider": _ratio(walk_min + ride_min, _persons(journeys)),
        "walk_min": walk_min,
        "ride_min": ride_min,
        "total_min": walk_min + ride_min,
        "hub_walk_min": _ratio(hub_walk_min, _persons(journeys)),
        "walkers": _persons(walkers),
        "mean_walk_m": _ratio(sum(j.party.persons * j.walk_m for j in walkers), _persons(walkers)),
        "longest_walk_m": max((journey.walk_m for journey in journeys), default=0),
        "far_from_kerb_persons": _persons(j for j in journeys if j.far_from_kerb),
        "detour_percent": 100 * _ratio(detour_min, direct_min),
        "longest_detour_min": max((j.detour_s / 60 for j in journeys), default=math.nan),
        "mean_hub_wait_min": _ratio(wait_min, _persons(for_trains)),
        "longest_hub_wait_min": max((j.hub_wait_s / 60 for j in for_trains), default=math.nan),
    }


def stop_wait_min(result: Result) -> float:
    """Return the mean wait of riders to a hub, from the start of the window that they were told."""
    told = [j for j in result.ridden if not j.from_hub and j.party.id in result.told_s]
    wait_s = sum(j.party.persons * (j.board_s - result.told_s[j.party.id][0]) for j in told)
    return _ratio(wait_s / 60, _persons(told))


def _of_cars(result: Result, served: float) -> Figures:
    days, scenario = result.days, result.scenario
    private = [day for day in days if day.car.has_own_trip]
    cost = sum(cost_parts(result))
    own_trips_cost = sum(
        day.direct_m / 1000 * rates.cost_per_km + day.direct_s / 3600 * rates.cost_per_hour
        for day in days
        if not math.isnan(day.direct_s)
        for rates in [scenario.rates_of(day.car)]
    )
    paid_hours = sum(hours for _, hours in _paid_cars(result))
    empty_m = sum(leg.distance_m for day in days for leg in day.legs if not leg.aboard)
    seats = sum(day.car.seats * len(day.runs) for day in days)
    return {
        "cars_used": count_vehicles(day.car for day in days),
        "runs": len(result.plan.routes),
        "vehicle_km": sum(day.km for day in days),
        "empty_km": empty_m / 1000,
        "riders_per_hour": _ratio(served, sum(day.minutes for day in days) / 60),
        "paid_hours": paid_hours,
        "riders_per_paid_hour": _ratio(served, round(paid_hours, 6)),
        "occupancy_percent": 100 * _ratio(served, seats),
        "extra_km": _mean(day.extra_km for day in private),
        "extra_min": _mean(day.extra_min for day in private),
        "cost": cost + own_trips_cost,
        "cost_per_rider": _ratio(cost + own_trips_cost, served),
        "service_cost": cost,
        "service_cost_per_rider": _ratio(cost, served),
        "service_cost_per_year": cost * scenario.rates.days_per_year,
    }


def _paid_cars(result: Result) -> list[tuple[Car, float]]:
    """Return each car that is paid, with its paid hours: those used, and all rostered vans."""
    paid = [(day.car, day.paid_hours) for day in result.days]
    return paid + [(car, car.rostered_hours) for car in result.idle_cars if car.shifts]


def cost_parts(result: Result) -> tuple[float, float, float]:
    """Return the service cost of having the cars, of their paid hours, and of their paid km."""
    rates_of = result.scenario.rates_of
    of_days = of_hours = of_km = 0.0
    for car, hours in _paid_cars(result):
        of_days += rates_of(car).cost_per_day
        of_hours += rates_of(car).cost_per_hour * hours
    for day in result.days:
        paid_km = day.km if math.isnan(day.direct_m) else day.extra_km
        of_km += rates_of(day.car).cost_per_km * paid_km
    return of_days, of_hours, of_km


def figures_alone(result: Result) -> Figures:
    """Return the figures if nobody shared.

    Each party drives itself, and each private driver goes their own way.
    Those who live near enough to go on foot do so either way, and no-shows make no trip.
    """
    parties = [party for party in result.problem.parties if not party.no_show]
    trips = [
        (party.persons, (result.walk(party, party)[0] + result.drive(*result.ends_of(party))[0]))
        for party in parties
    ]
    persons = sum(size for size, trip_s in trips if math.isfinite(trip_s))
    total_min = sum(size * trip_s / 60 for size, trip_s in trips if math.isfinite(trip_s))
    everyone = _traffic(result, (), parties)
    return {"served_persons": persons, "min_per_rider": _ratio(total_min, persons)} | everyone


def _traffic(result: Result, shared: Iterable[CarDay], driving: Iterable[Party]) -> Figures:
    """Sum up all driving. Listed private drivers go in any case; others only with riders."""
    scenario, used = result.scenario, {day.car.id: day for day in shared}
    alone = [car for car in scenario.cars if car.has_own_trip and car.id not in used]
    drivers = [(car, result.drive(car.origin, car.destination)[1] / 1000) for car in alone]
    drivers = [(car, km) for car, km in drivers if math.isfinite(km)]
    parties = [(party, result.drive(*result.ends_of(party))[1] / 1000) for party in driving]
    parties = [(party, km) for party, km in parties if math.isfinite(km)]
    cars = count_vehicles(day.car for day in used.values()) + len(drivers) + len(parties)
    drivers += [(day.car, day.km) for day in used.values()]
    if scenario.is_service:  # the paper's morning goes one way
        cars -= _trips_back(result, (result.ends_of(party) for party, _ in parties))
        cars -= _trips_back(
            result, ((c.origin, c.destination) for c, _ in drivers if c.has_own_trip)
        )
    trips = [(km, scenario.rates_of(car)) for car, km in drivers]
    trips += [(km, scenario.rates) for _, km in parties]
    return {
        "cars_on_road": cars,
        "road_km": sum(km for km, _ in trips),
        "co2_kg": sum(km * rates.co2_g_per_km for km, rates in trips) / 1000,
    }


def _trips_back(result: Result, trips: Iterable[tuple[Place, Place]]) -> int:
    """Return how many of these trips can be made in the car of another, which goes the other way.

    Nothing says whose trip home follows whose trip out, so any two at the same hub are a pair.
    """
    hubs = {(hub.lat, hub.lon) for hub in result.scenario.all_hubs()}
    ways = Counter[tuple[Point | None, ...]]()
    for trip in trips:
        ends = [(place.lat, place.lon) for place in trip]
        ways[tuple(end if end in hubs or hubs.isdisjoint(ends) else None for end in ends)] += 1
    return sum(min(count, ways[way[::-1]]) for way, count in ways.items() if way != way[::-1]) // 2


def rounded(value: float, decimals: int = 1) -> float:
    return round(value, decimals) + 0  # adding turns −0 into 0
