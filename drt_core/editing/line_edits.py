"""Adding, moving and removing the stops of fixed lines. Each edit returns a new scenario.

An edit of a line or a stop that is no longer there changes nothing.
"""

from itertools import count, pairwise
from typing import Any

from drt_core.editing.additions import nearest_hub
from drt_core.editing.edits import check_movable, spot, taken_ids
from drt_core.model.bus_line import BusLine
from drt_core.model.distance import apart_m
from drt_core.model.place import Place
from drt_core.model.scenario import Scenario, hub_of


def add_line_stop(scenario: Scenario, lat: float, lon: float, name: str | None) -> Scenario:
    """Add a stop where it lengthens a line least as the crow flies, or else start a line."""
    if not scenario.lines:
        return start_line(scenario, lat, lon, name)
    stop, choices = _new_stop(scenario, lat, lon, name), []
    for number, line in enumerate(scenario.lines):
        hub = scenario.hub_by_id(line.hub) or hub_of(scenario)
        points = [(place.lat, place.lon) for place in (hub, *line.stops, hub)]
        for rank, (start, end) in enumerate(pairwise(points)):
            added_m = apart_m(start, (lat, lon)) + apart_m((lat, lon), end) - apart_m(start, end)
            choices.append((added_m, number, rank))
    _, number, rank = min(choices)
    line = scenario.lines[number]
    return _change(scenario, line.id, stops=(*line.stops[:rank], stop, *line.stops[rank:]))


def start_line(scenario: Scenario, lat: float, lon: float, name: str | None) -> Scenario:
    """Add a loop from the nearest hub to one stop."""
    stop, hub = _new_stop(scenario, lat, lon, name), nearest_hub(scenario, lat, lon)
    taken = {word for line in scenario.lines for word in (line.id, line.name)}
    serial = next(n for n in count(1) if not taken & {f"L{n}", f"Loop {n}"})
    hub_id = hub.id if hub and hub != hub_of(scenario) else None
    line = BusLine(id=f"L{serial}", name=f"Loop {serial}", hub=hub_id, stops=(stop,))
    return scenario.replace(lines=(*scenario.lines, line))


def move_line_stop(
    scenario: Scenario, line_id: str, stop_id: str, lat: float, lon: float, name: str | None
) -> Scenario:
    """Move and rename all calls of one line at a stop. Whatever else has its id stays behind."""
    moved, others = _new_stop(scenario, lat, lon, name), remove_line(scenario, line_id)
    if stop_id not in _ids_in_use(others):
        moved = moved.replace(id=stop_id)
    stops = [moved if stop.id == stop_id else stop for stop in _stops_of(scenario, line_id)]
    return _change(scenario, line_id, stops=stops)


def remove_line_stop(scenario: Scenario, line_id: str, stop_id: str) -> Scenario:
    """Remove all calls of one line at a stop, and the line too if it has no other."""
    stops = [stop for stop in _stops_of(scenario, line_id) if stop.id != stop_id]
    return _change(scenario, line_id, stops=stops) if stops else remove_line(scenario, line_id)


def remove_line(scenario: Scenario, line_id: str) -> Scenario:
    return scenario.replace(lines=[line for line in scenario.lines if line.id != line_id])


def set_buses(scenario: Scenario, line_id: str, buses: int) -> Scenario:
    return _change(scenario, line_id, buses=buses)


def _change(scenario: Scenario, line_id: str, **changes: Any) -> Scenario:
    lines = [line.replace(**changes) if line.id == line_id else line for line in scenario.lines]
    return scenario.replace(lines=lines)


def _stops_of(scenario: Scenario, line_id: str) -> tuple[Place, ...]:
    return next((line.stops for line in scenario.lines if line.id == line_id), ())


def _ids_in_use(scenario: Scenario) -> set[str]:
    return taken_ids(scenario) | {stop.id for line in scenario.lines for stop in line.stops}


def _new_stop(scenario: Scenario, lat: float, lon: float, name: str | None) -> Place:
    check_movable(scenario)
    taken = _ids_in_use(scenario)
    stop_id = next(f"LS{n}" for n in count(1) if f"LS{n}" not in taken)
    return Place.from_dict({"id": stop_id, "name": name or None, **spot(lat, lon)})
