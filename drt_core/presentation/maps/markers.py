"""What stands on the map: one marker for each place, and one legend entry for each car."""

from collections import defaultdict
from typing import Any

import numpy as np

from drt_core.editing.corner_stops import is_corner
from drt_core.figures.result import Result
from drt_core.model.car import Car
from drt_core.model.clock import show_clock
from drt_core.model.party import Party
from drt_core.model.place import Place
from drt_core.model.scenario import Scenario
from drt_core.presentation.maps.palette import car_colour
from drt_core.presentation.sentences.long_ways import set_down_story, why_long
from drt_core.presentation.sentences.names import given_name, stop_name, train_name
from drt_core.presentation.sentences.stories import day_story, party_story, run_sheet, run_title
from drt_core.routing.reasons.reason_wording import shifts_in_words
from drt_core.words import counted, listed, sentence_case

Json = dict[str, Any]
_MOST_LINES = 6  # of a tooltip


def markers_of(scenario: Scenario, result: Result | None) -> list[Json]:
    """Return a marker for each place and set-down point, but for no corner that is unused.

    `result` may belong to an earlier state of the scenario, or be missing.
    """
    starts, ends = defaultdict(list), defaultdict(list)
    for car in scenario.cars:
        starts[car.origin.id].append(car)
        ends[car.destination.id].append(car)
    cars_from, cars_to, calls = defaultdict(list), defaultdict(list), _calls(result)
    for day in result.days if result else ():
        cars_from[day.car.origin.id].append(day.number)
        cars_to[day.car.destination.id].append(day.number)
    hubs = {hub.id for hub in scenario.all_hubs()}
    in_fleet = {car.id for car in scenario.fleet()}
    at_stops = _calls_in_words(result) if result and scenario.stops else {}
    markers = []
    for place in scenario.places().values():
        cars, own_calls = [], calls.get(place.id, [])
        if place.id in hubs:
            marker = _hub(place, scenario, starts.get(place.id, []))
        elif isinstance(place, Party):
            marker = _rider(place, result)
        elif place.id in starts:
            marker, cars = _origin(starts[place.id], result, in_fleet), cars_from[place.id]
        elif place.id in ends:
            marker, cars = _destination(place, ends[place.id]), cars_to[place.id]
        elif is_corner(place) and not own_calls:  # hundreds of them would hide the riders
            continue
        else:
            marker = _listed_stop(place, result, at_stops.get(place.id, []))
        cars = cars or list(dict.fromkeys(call["car"] for call in own_calls))
        colour = car_colour(cars[0]) if len(cars) == 1 else None
        where = {"id": place.id, "at": [place.lat, place.lon]}
        markers.append(marker | where | {"cars": cars, "colour": colour, "calls": own_calls})
    return markers + (_set_downs(scenario, result) if result else [])


def _set_downs(scenario: Scenario, result: Result) -> list[Json]:
    """Return a marker for each set-down point, with its way to the hub.

    One that was just moved stands where it was dropped.
    """
    planned, markers = result.scenario, []
    for hub in scenario.all_hubs() if result.network.follows_roads else ():
        if hub not in planned.all_hubs() or hub.id in result.problem.travel.off_road:
            continue
        at, way = result.network.kerb(hub)[:2], result.network.walk_line(hub, hub).points
        if (own := scenario.set_down_of(hub.id)) and own not in planned.set_downs:
            at, way = own.point, way[:0]
        about = {"title": "Set-down point", "text": set_down_story(result, hub)}
        where = {"at": np.round(at, 6).tolist(), "way": way.round(6).tolist()}
        whose = {"id": f"{hub.id} set-down", "hub": hub.id, "cars": [], "calls": []}
        markers.append({"kind": "set-down"} | about | where | whose)
    return markers


def _calls(result: Result | None) -> dict[str, list[Json]]:
    """Return the runs that concern each rider or stop, with their car and the stop's number."""
    calls: dict[str, list[Json]] = defaultdict(list)
    for day in result.days if result else ():
        for run in day.runs:
            call = {"run": run.serial, "car": day.number, "colour": car_colour(day.number)}
            for rank, stop in enumerate(run.route.stops, 1):
                for place_id in {stop.at, *stop.riders}:
                    calls[place_id].append(call | {"badge": rank if place_id == stop.at else ""})
    return calls


def hub_marker(scenario: Scenario, hub: Place) -> Json:
    """Return a hub's marker for a map that shows none of the scenario's cars."""
    return _hub(hub, scenario, []) | _unvisited(hub)


def rider_marker(party: Party) -> Json:
    """Return a party's marker, with nothing yet on how it travels."""
    return _rider(party, None) | _unvisited(party)


def _unvisited(place: Place) -> Json:
    return {"id": place.id, "at": [place.lat, place.lon], "cars": [], "calls": []}


def _hub(place: Place, scenario: Scenario, cars: list[Car]) -> Json:
    text = (
        "Where riders meet their train." if scenario.is_service else "Where all riders are going."
    )
    if cars:
        text += f" Also the start of {listed(car.label for car in cars)}."
    return {"kind": "hub", "title": given_name(place) or f"Hub {place.id}", "text": text}


def _rider(party: Party, result: Result | None) -> Json:
    title = f"{party.label} · {counted(party.persons, 'person')}"
    marker = {"kind": "rider", "title": title, "persons": party.persons, "home": party.from_hub}
    if result is None or party.id not in result.parties:
        return marker | {"text": "Not planned yet."}
    planned = result.parties[party.id]
    train = result.train_of(planned)
    marker |= {"text": party_story(result, planned), "train": train and train_name(result, train)}
    if (journey := result.journeys.get(party.id)) is None:
        if party.id in result.unserved and result.problem.is_dispatched:
            marker["refused"] = True
        return marker | {"state": "unserved" if party.id in result.unserved else "foot"}
    if planned.no_show:
        marker["absent"] = True
    walker = journey.stop.id != party.id and journey.has_a_walk
    return marker | {
        "state": "walker" if walker else "stop",
        "far": bool(why_long(result, journey)),
        "times": [journey.leave_s, journey.board_s, journey.alight_s, journey.arrive_s],
    }


def _origin(cars: list[Car], result: Result | None, in_fleet: set[str]) -> Json:
    idle = result.idle if result else {}

    def note(car: Car) -> str:
        if car.id not in in_fleet:
            return f"{car.label} is beyond the cars available."
        if car.id in idle:
            return f"{car.label} is idle: {idle[car.id]}."
        hours = f", and is on duty {shifts_in_words(car.shifts)}" if car.shifts else ""
        return f"{car.label} has {counted(car.seats, 'seat')}{hours}."

    available = [car for car in cars if car.id in in_fleet]
    state = "spare" if not available else "idle" if all(c.id in idle for c in available) else ""
    kind, role = ("van", "Depot") if cars[0].is_van else ("origin", "Start")
    return {
        "kind": kind,
        "title": f"{role} of {listed(car.label for car in cars)}",
        "text": "\n".join(note(car) for car in cars[:_MOST_LINES]),
        "state": state,
    }


def _destination(place: Place, cars: list[Car]) -> Json:
    whose = f"Destination of {listed(car.label for car in cars)}"
    name = given_name(place)
    return {"kind": "destination", "title": name or whose, "text": f"{whose}." if name else ""}


def _calls_in_words(result: Result) -> dict[str, list[str]]:
    lines = defaultdict(list)
    calls = ((s, run, day.car) for day in result.days for run in day.runs for s in run.route.stops)
    for stop, run, car in sorted(calls, key=lambda call: call[0].time_s):
        parties = (result.parties[rider] for rider in stop.riders)
        riders = listed(f"{p.label} (no-show)" if p.no_show else p.label for p in parties)
        action = "sets down" if run.from_hub else "collects"
        lines[stop.at].append(f"{show_clock(stop.time_s)} {car.label} {action} {riders}.")
    return lines


def _listed_stop(place: Place, result: Result | None, calls: list[str]) -> Json:
    if len(calls) > _MOST_LINES:
        calls = [*calls[: _MOST_LINES - 1], f"And {len(calls) - _MOST_LINES + 1} more calls."]
    name = stop_name(result, place) if result and calls else given_name(place) or f"stop {place.id}"
    text = "\n".join(calls) or "A listed stop at which no car calls."
    return {"kind": "listed", "title": sentence_case(name), "text": text}


def legend_of(result: Result) -> list[Json]:
    days = {day.car.id: day for day in result.days}
    entries = []
    for number, car in enumerate(result.problem.fleet):
        entry: Json = {"number": number, "title": car.label, "seats": car.seats, "van": car.is_van}
        if day := days.get(car.id):
            sheet = [(*call[:3], call.run) for call in run_sheet(result, day)]
            titles = {run.serial: run_title(result, run) for run in day.runs if car.is_van}
            entry |= {"colour": car_colour(number), "text": day_story(day)}
            entry |= {"sheet": sheet, "titles": titles}
        else:
            entry |= {"state": "idle", "text": f"Idle: {result.idle[car.id]}."}
        entries.append(entry)
    return entries
