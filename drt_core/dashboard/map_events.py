"""Apply what a map sends (see maps/assets/channel.js), each event exactly once."""

from collections.abc import Iterator
from typing import Any

from drt_core.dashboard.workspace import Workspace
from drt_core.model import edits

Event = dict[str, Any]
_FRAMES_REMEMBERED = 8


def new_events(workspace: Workspace, message: dict[str, Any]) -> Iterator[Event]:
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
        case {"type": "rider", "lat": lat, "lon": lon}:
            workspace.edit(lambda s: edits.add_party(s, lat, lon))
        case {"type": "origin", "lat": lat, "lon": lon}:
            before = workspace.scenario.places()
            workspace.edit(lambda s: edits.add_car(s, lat, lon))
            # Selected, so that a destination placed next is this car's.
            workspace.selected = next(iter(workspace.scenario.places().keys() - before))
        case {"type": "destination", "lat": lat, "lon": lon}:
            cars = edits.cars_at(workspace.scenario, selected)
            car_id = next(
                (c.id for c in cars if c.id == workspace.selected_car), cars[0].id if cars else None
            )
            workspace.edit(lambda s: edits.place_destination(s, car_id, lat, lon))
        case {"type": "hub", "lat": lat, "lon": lon}:
            workspace.edit(lambda s: edits.place_hub(s, lat, lon))
        case {"type": "move", "id": place_id, "lat": lat, "lon": lon}:
            workspace.edit(lambda s: edits.move_place(s, place_id, lat, lon))
        case {"type": "delete", "id": place_id}:
            workspace.edit(lambda s: edits.delete_place(s, place_id))
        case {"type": "select", "id": place_id}:
            workspace.selected = place_id
        case {"type": "undo"}:
            workspace.undo()
        case {"type": "redo"}:
            workspace.redo()
