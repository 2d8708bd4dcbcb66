"""A scenario's own day by bus, by taxi and with neighbours, as scenes that can be played back."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from drt_core.figures.result import WORTH_A_WORD_M, Result
from drt_core.model.clock import show_clock
from drt_core.model.matrices import Floats
from drt_core.model.party import Party
from drt_core.model.place import Place
from drt_core.model.travel import Line
from drt_core.presentation.line_tables import line_stop_name
from drt_core.presentation.maps.day_steps import steps_by_hour, trains_of
from drt_core.presentation.maps.markers import Json, hub_marker, rider_marker
from drt_core.presentation.maps.option_scene import round_in_words, stop_markers
from drt_core.presentation.maps.palette import TAXI, line_colour
from drt_core.presentation.maps.scene import Scene, line_feature, played_scene
from drt_core.presentation.sentences.names import hub_name
from drt_core.roads.prepared_area import Area
from drt_core.routing.reasons.out_of_reach import NO_ROAD
from drt_core.routing.solvers.search import Search
from drt_core.studies.lines.boarding import own_day_by_bus
from drt_core.studies.lines.line_records import BusRide, LineTimetable
from drt_core.studies.options.needed_trips import NeededTrip, needed_trips
from drt_core.studies.options.neighbours import neighbours_result
from drt_core.studies.options.taxis import has_road, taxi_times


def bus_scene(result: Result, area: Area | None) -> Scene:
    """Return the day of a plan's riders with the scenario's lines in place of its cars."""
    timetables, trips, rides = own_day_by_bus(result.scenario, area)
    buses, lines, stops = list[Json](), list[Json](), list[Json]()
    calls: dict[tuple[int, int], Json] = {}  # by line and trip
    for number, each in enumerate(timetables):
        colour, way = line_colour(number), _way_round(each)
        own = list(range(len(buses), len(buses) + len(each.shifts)))
        about = {"text": f"{each.line.label}. {round_in_words(each)}", "colour": colour}
        about_a_bus = about | {"seats": each.bus.seats, "van": True}
        buses += [{"number": bus, "title": f"Bus {bus + 1}"} | about_a_bus for bus in own]
        stops += stop_markers(each, colour, own)
        for trip, depart_s in enumerate(each.departs_s.tolist()):
            call = {"run": len(calls), "car": own[each.bus_of_trip[trip]], "colour": colour}
            timed = {"times": np.round(depart_s + way[:, 2], 1).tolist()}
            geometry = {"type": "LineString", "coordinates": way[:, :2].tolist()}
            properties = call | timed | {"kind": "loop", "lane": number}
            lines.append({"type": "Feature", "geometry": geometry, "properties": properties})
            calls[number, trip] = call
    riders = {}
    for needed, ride in zip(trips, rides, strict=True):
        if isinstance(ride, str):
            riders[needed.party.id] = _left_out(ride)
            continue
        call, timetable = calls[ride.line, ride.trip], timetables[ride.line]
        story = _bus_story(result, needed, ride, timetable.line.stops[ride.stop])
        times_s = ride.leave_s, ride.board_s, ride.alight_s, ride.arrive_s
        riders[needed.party.id] = _carried(call, times_s, story) | {"state": "walker"}
        lat, lon = timetable.loop.kerbs[ride.stop]
        kerb = timetable.line.stops[ride.stop].replace(lat=lat, lon=lon)
        lines.append(_walk(result, needed.party, kerb, times_s, call))
    return _scene(result, riders, lines, buses, stops)


def taxi_scene(result: Result) -> Scene:
    """Return the day of a plan's riders with a taxi from the hub for each party."""
    scenario, network, riders, lines = result.scenario, result.network, {}, []
    travelling = [party for party in scenario.demand if not party.no_show]
    for number, trip in enumerate(needed_trips(scenario, network, travelling)):
        party, call = trip.party, {"run": number, "car": number, "colour": TAXI}
        if not has_road(trip):
            riders[party.id] = _left_out(NO_ROAD)
            continue
        times_s = _, board_s, alight_s, _ = taxi_times(scenario, trip)
        start, end = result.ends_of(party)
        empty_s = alight_s if party.from_hub else board_s - trip.direct_s
        ride = (network.drive_line(start, end), alight_s - trip.direct_s, alight_s, "ride")
        empty = (network.drive_line(end, start), empty_s, empty_s + trip.direct_s, "empty")
        legs = (ride, empty) if party.from_hub else (empty, ride)
        look = call | {"lane": 0, "label": "Taxi"}
        lines += [line_feature(way, a, b, kind=kind, **look) for way, a, b, kind in legs]
        if trip.kerb_walk_m >= WORTH_A_WORD_M and network.follows_roads:
            lines.append(_walk(result, party, party, times_s, call))
        goal = "home" if party.from_hub else f"at {hub_name(scenario, trip.hub)}"
        story = f"Takes a taxi at {show_clock(board_s)}, {goal} {show_clock(times_s.arrive_s)}."
        riders[party.id] = _carried(call, times_s, story) | {"state": "door"}
    return _scene(result, riders, lines)


def neighbours_scene(result: Result, area: Area | None) -> Scene:
    """Return the day of a plan's riders with commuters, whose homes would hide the riders'."""
    scene = played_scene(neighbours_result(result.scenario, area, Search()))
    markers = [each for each in scene.markers if each["kind"] not in ("origin", "destination")]
    return scene._replace(markers=markers)


def _way_round(timetable: LineTimetable) -> Floats:
    """Return a round's vertices: longitude, latitude and the seconds since leaving the hub."""
    legs = zip(timetable.loop.paths(), timetable.loop.drive_s, timetable.arrives_s, strict=True)
    drawn = (line_feature(path, end_s - drive_s, end_s) for path, drive_s, end_s in legs)
    return np.vstack(
        [np.c_[leg["geometry"]["coordinates"], leg["properties"]["times"]] for leg in drawn]
    )


def _bus_story(result: Result, trip: NeededTrip, ride: BusRide, stop: Place) -> str:
    hub, name, walk = (
        hub_name(result.scenario, trip.hub),
        line_stop_name(stop),
        f"{ride.walk_m:.0f} m",
    )
    boards, arrives = show_clock(ride.board_s), show_clock(ride.arrive_s)
    if trip.party.from_hub:
        return f"Takes the {boards} bus from {hub} to {name}, walks {walk}, home {arrives}."
    return f"Walks {walk} to {name} for the {boards} bus, at {hub} {arrives}."


def _carried(call: Json, times_s: Sequence[float], story: str) -> Json:
    return {"text": story, "times": list(times_s), "cars": [call["car"]], "calls": [call]}


def _left_out(cause: str) -> Json:
    return {"state": "left-out", "text": f"Left out because {cause}."}


def _walk(result: Result, party: Party, stop: Place, times_s: Sequence[float], call: Json) -> Json:
    line = result.network.walk_line(party, stop)
    if party.from_hub:
        line, times_s = Line(line.points[::-1], 1 - line.progress[::-1]), times_s[2:]
    return line_feature(line, times_s[0], times_s[1], kind="walk", party=party.id, **call)


def _scene(
    result: Result,
    riders: dict[str, Json],
    lines: list[Json],
    cars: Sequence[Json] = (),
    stops: Sequence[Json] = (),
) -> Scene:
    """Put a day together. Those who travel and are not among the `riders` go on foot."""
    scenario, on_foot = result.scenario, {"state": "foot", "text": "Walks all the way."}
    markers = [hub_marker(scenario, hub) for hub in scenario.all_hubs()] + list(stops)
    markers += [
        rider_marker(party) | riders.get(party.id, on_foot)
        for party in scenario.demand
        if not party.no_show
    ]
    spans_s = defaultdict[int, list[float]](list)
    for properties in (line["properties"] for line in lines):
        spans_s[properties["run"]] += properties["times"][0], properties["times"][-1]
    hours = steps_by_hour({run: (min(own), max(own)) for run, own in spans_s.items()})
    steps = {"trains": [], "hours": hours, "cars": {}, "runs": len(spans_s)} if hours else None
    # The vans' bookings say nothing of these.
    trains = [train | {"booked": 0} for train in trains_of(result)]
    return Scene(markers, list(cars), lines, not result.network.follows_roads, steps, trains)
