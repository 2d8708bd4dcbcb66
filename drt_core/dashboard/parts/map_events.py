"""Apply what a map sends (see maps/assets/channel.js), each event exactly once."""

from collections.abc import Callable, Iterator
from typing import Any

from drt_core.dashboard.state.local_roads import NO_MAP, network_of
from drt_core.dashboard.state.workspace import Workspace
from drt_core.editing import additions, edits
from drt_core.editing.corner_stops import with_corners, without_corners
from drt_core.editing.mapped_stops import station_at, with_bus_stops
from drt_core.errors import InputError
from drt_core.model.distance import apart_m
from drt_core.model.party import Direction
from drt_core.model.scenario import Scenario
from drt_core.words import counted

Event = dict[str, Any]
_FRAMES_REMEMBERED = 8
_BESIDE_A_STREET_M = 60
_DIRECTIONS: dict[str, Direction] = {"rider": "to_hub", "home": "from_hub"}


def new_events(workspace: Workspace, message: dict[str, Any]) -> Iterator[Event]:
    """Yield those of a map's events that have not been seen yet, and note them as seen."""
    frame = message.get("frame", "")
    for event in message.get("events", ()):
        if event["number"] > workspace.seen.get(frame, 0):
            others = [item for item in workspace.seen.items() if item[0] != frame]
            workspace.seen = dict([*others[-_FRAMES_REMEMBERED:], (frame, event["number"])])
            if event["type"] != "hello":
                yield event


def apply_edit(workspace: Workspace, event: Event) -> None:
    selected = workspace.selected
    match event:
        case {"type": "rider" | "home" as tool, "lat": lat, "lon": lon}:
            like = (event.get("like"), selected)
            # In a service each rider has a train to pick, and the next ones then take after it.
            add = _add_and_select if workspace.shows_a_service else Workspace.edit
            add(workspace, lambda s: additions.add_party(s, lat, lon, _DIRECTIONS[tool], like))
        case {"type": "origin", "lat": lat, "lon": lon}:
            # Selected, so that a destination placed next is this car's.
            _add_and_select(workspace, lambda s: additions.add_car(s, lat, lon))
        case {"type": "van", "lat": lat, "lon": lon}:
            _add_and_select(workspace, lambda s: additions.add_van(s, lat, lon))
        case {"type": "van", "at": place_id} if place_id in workspace.scenario.places():
            _add_and_select(workspace, lambda s: additions.add_van_at(s, s.places()[place_id]))
        case {"type": "destination", "lat": lat, "lon": lon}:
            cars = [car for car in edits.cars_at(workspace.scenario, selected) if not car.is_van]
            car_id = next(
                (c.id for c in cars if c.id == workspace.selected_car), cars[0].id if cars else None
            )
            workspace.edit(lambda s: additions.place_destination(s, car_id, lat, lon))
        case {"type": "hub", "lat": lat, "lon": lon}:
            name = _station(workspace, lat, lon)
            workspace.edit(lambda s: additions.place_hub(s, lat, lon, name))
        case {"type": "further", "lat": lat, "lon": lon}:
            name = _station(workspace, lat, lon)
            _add_and_select(workspace, lambda s: additions.add_hub(s, lat, lon, name))
        case {"type": "listed", "lat": lat, "lon": lon}:
            _add_and_select(workspace, lambda s: additions.add_stops(s, [(lat, lon, None)]))
        case {"type": "bus-stops"}:
            list_bus_stops(workspace)
        case {"type": "move", "id": place_id, "lat": lat, "lon": lon}:
            workspace.edit(lambda s: edits.move_place(s, place_id, lat, lon))
        case {"type": "set-down", "id": hub_id, "lat": lat, "lon": lon}:
            workspace.edit(lambda s: _on_a_street(edits.move_set_down(s, hub_id, lat, lon), hub_id))
        case {"type": "reset-set-down", "id": hub_id}:
            workspace.edit(lambda s: edits.forget_set_down(s, hub_id))
        case {"type": "delete", "id": place_id}:
            workspace.edit(lambda s: edits.delete_place(s, place_id))
        case {"type": "select", "id": place_id}:
            workspace.selected = place_id
        case {"type": "undo"}:
            workspace.undo()
        case {"type": "redo"}:
            workspace.redo()


def _on_a_street(scenario: Scenario, hub_id: str) -> Scenario:
    """Return the scenario, or raise an `InputError` if the hub's set-down point is by no street.

    The point would else jump to some far road.
    """
    hub, network = scenario.places().get(hub_id), network_of(scenario)
    if hub and network and (wished := scenario.set_down_of(hub_id)):
        gap_m = apart_m(network.kerb(hub)[:2], wished.point)
        if gap_m > _BESIDE_A_STREET_M:
            raise InputError(
                "Cars cannot stop there, so the set-down point stays. Choose a street that is "
                "open to cars, and no bridge, ramp or expressway."
            )
    return scenario


def _station(workspace: Workspace, lat: float, lon: float) -> str | None:
    return station_at(area, lat, lon) if (area := workspace.area()) else None


def _add_and_select(workspace: Workspace, add: Callable[[Scenario], Scenario]) -> None:
    before = workspace.scenario
    workspace.edit(add)
    after, old_cars = workspace.scenario, {car.id for car in before.cars}
    if car := next((car for car in after.cars if car.id not in old_cars), None):
        workspace.selected, workspace.selected_car = car.origin.id, car.id
    else:
        workspace.selected = next(iter(without_corners(after).places().keys() - before.places()))


def list_bus_stops(workspace: Workspace) -> None:
    if (area := workspace.area()) is None:
        raise InputError(NO_MAP)

    def add(scenario: Scenario) -> Scenario:
        # A bus stop takes the place of a corner beside it.
        listing = with_bus_stops(without_corners(scenario), area)
        return with_corners(listing, area) if scenario.study.corners else listing

    before = len(without_corners(workspace.scenario).stops)
    workspace.edit(add)
    added = len(without_corners(workspace.scenario).stops) - before
    text = f"Listed {counted(added, 'bus stop')}." if added else "They are all listed already."
    if workspace.scenario.settings.door_stops:
        text += " Cars still stop at doors too; to end that, see “Promises to riders”."
    workspace.tell("success", text)
