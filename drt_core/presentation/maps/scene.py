"""Everything that one map shows. Each vertex of a line carries its time, for the playback."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from drt_core.figures.result import WORTH_A_WORD_M, Result
from drt_core.model.clock import show_clock
from drt_core.model.place import Place
from drt_core.model.scenario import Scenario
from drt_core.model.travel import Line
from drt_core.presentation.maps.booking_feed import bookings_of
from drt_core.presentation.maps.day_steps import steps_of, trains_of
from drt_core.presentation.maps.markers import Json, legend_of, markers_of
from drt_core.presentation.maps.palette import DRIVING_ALONE, car_colour
from drt_core.presentation.maps.routes_ahead import routes_ahead
from drt_core.presentation.sentences.names import hub_name
from drt_core.presentation.sentences.stories import party_story

_SIMPLIFY_DEG = 1e-5  # about a metre


class Scene(NamedTuple):
    """The markers, legend, lines and steps of one map."""

    markers: list[Json]
    cars: list[Json]
    lines: list[Json]  # GeoJSON features
    straight: bool = False
    steps: Json | None = None
    trains: Sequence[Json] = ()
    dispatch: Json | None = None  # who booked when, and what the cars knew
    homes: Sequence[Json] = ()  # dots, in groups that the legend names


def plan_scene(scenario: Scenario, result: Result | None) -> Scene:
    """Return the map of a plan, or without a result only the scenario's markers."""
    if result is None:
        return Scene(markers_of(scenario, None), [], [])
    network, lines, colours = result.network, [], {}
    for day in result.days:
        colours[day.car.id] = own = {"car": day.number, "colour": car_colour(day.number)}
        legs = [(run.serial, leg) for run in day.runs for leg in run.all_legs]
        for serial, leg in legs:
            line, kind = network.drive_line(leg.start, leg.end), "ride" if leg.aboard else "empty"
            lines.append(
                line_feature(line, leg.leave_s, leg.arrive_s, kind=kind, run=serial, **own)
            )
    for j in result.journeys.values():
        if j.walks or (j.walk_m >= WORTH_A_WORD_M and network.follows_roads):
            line, own = (
                network.walk_line(j.party, j.stop),
                colours[j.car.id] | {"run": j.run.serial},
            )
            if j.far_from_kerb:  # its numbered marker is at the home, so mark where the car stops
                own["kerb"] = np.round(line.points[-1], 6).tolist()
            start_s, end_s = j.leave_s, j.board_s
            if j.from_hub:
                line = Line(line.points[::-1], 1 - line.progress[::-1])
                start_s, end_s = j.alight_s, j.arrive_s
            lines.append(line_feature(line, start_s, end_s, kind="walk", party=j.party.id, **own))
    markers = markers_of(scenario, result)
    straight = not network.follows_roads
    return Scene(markers, legend_of(result), lines, straight, steps_of(result), trains_of(result))


def played_scene(result: Result) -> Scene:
    """Return the map of a plan with all that its playback needs, which takes longer to draw."""
    scene = plan_scene(result.scenario, result)
    if not result.problem.is_dispatched:
        return scene
    places, (cars, drives) = result.scenario.places(), routes_ahead(result)
    lines = (result.network.drive_line(places[start], places[end]) for start, end in drives)
    ways = [line_feature(line, 0, 0)["geometry"]["coordinates"] for line in lines]
    return scene._replace(dispatch={"bookings": bookings_of(result), "cars": cars, "ways": ways})


def alone_scene(result: Result) -> Scene:
    """Return the map on which everyone drives, arriving when the shared plan would bring them."""
    scenario = result.scenario
    everything = markers_of(scenario, None)
    markers = {m["id"]: m for m in everything if m["kind"] not in ("van", "listed")}
    for party in result.problem.on_foot:
        markers[party.id] |= {"state": "foot", "text": party_story(result, party)}
    usual_s = float(np.median([route.hub_s for route in result.plan.routes] or [7 * 3600]))
    departs_s = {day.car.id: day.depart_s for day in result.days}
    trips: list[tuple[Place, Place, float, float]] = []
    for party in result.problem.parties:
        if party.no_show:
            markers[party.id] |= {"absent": True, "text": "Does not travel."}
            continue
        start, end = result.ends_of(party)
        drive_s = result.drive(start, end)[0]
        if math.isnan(drive_s):
            markers[party.id] |= {"state": "unserved", "text": "No road leads to the hub."}
            continue
        there_s = party.train_s or usual_s
        if journey := result.journeys.get(party.id):
            there_s = journey.alight_s
        leave_s = max(there_s - drive_s, party.board_window_s[0])
        if party.from_hub and party.train_s is not None:
            leave_s = party.train_s
        there_s, goal = (
            leave_s + drive_s,
            "home" if party.from_hub else f"at {hub_name(scenario, end)}",
        )
        story = f"Drives at {show_clock(leave_s)}, {goal} {show_clock(there_s)}."
        markers[party.id] |= {"text": story, "times": [leave_s, leave_s, there_s, there_s]}
        trips.append((start, end, leave_s, drive_s))
    for car in (car for car in scenario.cars if car.has_own_trip):
        leave_s = departs_s.get(car.id, car.depart_window_s[0] or usual_s)
        trips.append(
            (car.origin, car.destination, leave_s, result.drive(car.origin, car.destination)[0])
        )
    lines = [
        line_feature(
            result.network.drive_line(start, end),
            *(leave_s, leave_s + drive_s),
            kind="alone",
            car=number,
            colour=DRIVING_ALONE,
        )
        for number, (start, end, leave_s, drive_s) in enumerate(trips)
        if math.isfinite(drive_s)
    ]
    return Scene(list(markers.values()), [], lines, not result.network.follows_roads)


def line_feature(line: Line, start_s: float, end_s: float, **properties: object) -> Json:
    """Return a simplified line as a GeoJSON feature, with the time at each vertex."""
    times_s = start_s + line.progress * (end_s - start_s)
    full = shapely.linestrings(np.column_stack([line.points[:, ::-1], times_s]))
    kept = shapely.get_coordinates(
        shapely.simplify(full, _SIMPLIFY_DEG, preserve_topology=False), include_z=True
    )
    kept[[0, -1], 2] = start_s, end_s
    return {
        "type": "Feature",
        "geometry": {"type": "LineString", "coordinates": kept[:, :2].round(6).tolist()},
        "properties": properties | {"times": kept[:, 2].round(1).tolist()},
    }
