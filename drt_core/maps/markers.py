"""What stands on the map: one marker for each place, and one legend entry for each car."""

from collections import defaultdict
from typing import Any

from drt_core.maps.palette import car_colour
from drt_core.model.scenario import Car, Party, Place, Scenario
from drt_core.results.result import Result
from drt_core.results.stories import day_story, party_story, run_sheet
from drt_core.words import counted, listed

Json = dict[str, Any]


def markers_of(scenario: Scenario, result: Result | None) -> list[Json]:
    """`result` may belong to an earlier state of the scenario, or be missing."""
    starts, ends = defaultdict(list), defaultdict(list)
    for car in scenario.cars:
        starts[car.origin.id].append(car)
        ends[car.destination.id].append(car)
    days, routes = (result.days, result.plan.routes) if result else ((), ())
    numbers = {day.car.id: day.number for day in days}
    ranks = {stop.at: rank for route in routes for rank, stop in enumerate(route.stops, 1)}
    hubs = {hub.id for hub in scenario.all_hubs()}
    in_fleet = {car.id for car in scenario.fleet()}
    markers = []
    for place in scenario.places().values():
        if place.id in hubs:
            marker: Json = {
                "kind": "hub",
                "title": place.label,
                "text": "A hub." if scenario.is_service else "Where all riders are going.",
            }
        elif isinstance(place, Party):
            marker = _rider(place, result, numbers) | {"badge": ranks.get(place.id, "")}
        elif place.id in starts:
            marker = _origin(starts[place.id], result, numbers, in_fleet)
        elif place.id in ends:
            marker = _destination(place, ends[place.id], numbers)
        else:
            marker = {"kind": "destination", "title": place.label, "text": "A listed stop."}
        colour = car_colour(marker["cars"][0]) if marker.get("cars") else None
        markers.append(marker | {"id": place.id, "at": [place.lat, place.lon], "colour": colour})
    return markers


def _rider(party: Party, result: Result | None, numbers: dict[str, int]) -> Json:
    title = f"{party.label} · {counted(party.persons, 'person')}"
    marker = {"kind": "rider", "title": title, "persons": party.persons}
    if result is None or party.id not in result.parties:
        return marker | {"text": "Not planned yet."}
    marker["text"] = party_story(result, party)
    if (journey := result.journeys.get(party.id)) is None:
        return marker | {"state": "unserved" if party.id in result.unserved else "walker"}
    return marker | {
        "state": "walker" if journey.walks else "stop",
        "cars": [numbers[journey.car.id]],
        "times": [journey.leave_s, journey.board_s, journey.alight_s],
    }


def _origin(
    cars: list[Car], result: Result | None, numbers: dict[str, int], in_fleet: set[str]
) -> Json:
    idle = result.idle if result else {}

    def note(car: Car) -> str:
        if car.id not in in_fleet:
            return f"{car.label} is beyond the cars available."
        if car.id in idle:
            return f"{car.label} is idle: {idle[car.id]}."
        return f"{car.label} has {counted(car.seats, 'seat')}."

    state = "" if any(car.id in in_fleet for car in cars) else "spare"
    return {
        "kind": "origin",
        "title": f"Start of {listed(car.label for car in cars)}",
        "text": "\n".join(note(car) for car in cars[:6]),
        "state": "idle" if any(car.id in idle for car in cars) else state,
        "cars": [numbers[car.id] for car in cars if car.id in numbers],
    }


def _destination(place: Place, cars: list[Car], numbers: dict[str, int]) -> Json:
    return {
        "kind": "destination",
        "title": place.label,
        "text": f"Destination of {listed(car.label for car in cars)}.",
        "cars": [numbers[car.id] for car in cars if car.id in numbers],
    }


def legend_of(result: Result) -> list[Json]:
    days = {day.car.id: day for day in result.days}
    entries = []
    for number, car in enumerate(result.problem.fleet):
        entry: Json = {"number": number, "title": car.label, "seats": car.seats}
        if day := days.get(car.id):
            sheet = [call[:3] for call in run_sheet(result, day)]
            entry |= {"colour": car_colour(number), "text": day_story(day), "sheet": sheet}
        else:
            entry |= {"state": "idle", "text": f"Idle: {result.idle[car.id]}."}
        entries.append(entry)
    return entries
