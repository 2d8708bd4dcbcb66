"""The map of whom an option leaves out, on which a fixed line can be edited."""

from collections.abc import Sequence
from functools import partial

from drt_core.dashboard.parts.live_map import show_map
from drt_core.dashboard.parts.map_events import Event, apply_edit
from drt_core.dashboard.state.local_roads import NO_MAP
from drt_core.dashboard.state.workspace import Workspace
from drt_core.editing import line_edits
from drt_core.editing.edits import check_movable
from drt_core.errors import InputError
from drt_core.model.distance import apart_m
from drt_core.model.place import Place
from drt_core.model.scenario import Scenario
from drt_core.presentation.maps.option_scene import option_scene
from drt_core.roads.area_lookup import known_area
from drt_core.studies.lines.line_ground import LineRoads
from drt_core.studies.lines.line_records import LineTimetable
from drt_core.studies.lines.line_timetables import timetables_of
from drt_core.studies.options.option_figures import OptionFigures

_ONTO_A_BUS_STOP_M = 60
_DRAGGED_ONTO_M = 25  # less, so that a stop can be dragged round the corner


def show_option_map(
    workspace: Workspace,
    option: OptionFigures,
    timetables: Sequence[LineTimetable] = (),
    editable: bool = False,
) -> None:
    """Draw the homes that an option carries and leaves out, and the loops of any timetables."""
    scenario = workspace.scenario
    scene = option_scene(scenario, option, timetables)
    state = {"editable": editable and not scenario.matrices, "canUndo": bool(workspace.undo_stack)}
    on_event = partial(apply_line_edit, workspace)
    show_map(workspace, "options", "options", scenario, scene, on_event, **state)


def apply_line_edit(workspace: Workspace, event: Event) -> None:
    """Apply what the map's line editor sends (see maps/assets/line_editor.js)."""
    match event:
        case {"type": "add-line-stop" | "start-line" as kind, "lat": lat, "lon": lon}:
            add = line_edits.start_line if kind == "start-line" else line_edits.add_line_stop
            site = _stop_site(workspace, lat, lon, _ONTO_A_BUS_STOP_M)
            workspace.edit(lambda s: _drivable(add(s, *site)))
        case {"type": "move-line-stop", "line": line, "stop": stop, "lat": lat, "lon": lon}:
            site = _stop_site(workspace, lat, lon, _DRAGGED_ONTO_M)
            workspace.edit(lambda s: _drivable(line_edits.move_line_stop(s, line, stop, *site)))
        case {"type": "remove-line-stop", "line": line, "stop": stop}:
            workspace.edit(lambda s: line_edits.remove_line_stop(s, line, stop))
        case {"type": "remove-line", "line": line}:
            workspace.edit(lambda s: line_edits.remove_line(s, line))
        case {"type": "undo" | "redo"}:
            apply_edit(workspace, event)


def _drivable(scenario: Scenario) -> Scenario:
    """Return the scenario, or raise an `InputError` if a bus cannot get round one of its lines."""
    timetables_of(scenario, known_area(scenario))
    return scenario


def _stop_site(
    workspace: Workspace, lat: float, lon: float, snap_m: float
) -> tuple[float, float, str | None]:
    """Return where a bus would stand, and the name of a mapped bus stop there or of the street."""
    check_movable(workspace.scenario)
    if (area := workspace.area()) is None:
        raise InputError(NO_MAP)
    name, clicked = None, (lat, lon)
    mapped = min(area.bus_stops, key=lambda s: apart_m(clicked, (s.lat, s.lon)), default=None)
    if mapped and apart_m(clicked, (mapped.lat, mapped.lon)) <= snap_m:
        lat, lon, name = mapped.lat, mapped.lon, mapped.name
    ground = LineRoads(workspace.scenario, area)
    if (kerb := ground.roads.kerb((lat, lon))) is None:
        raise InputError("No road that leads to the hub is near there. Choose a street.")
    lat, lon = kerb.point
    return lat, lon, name or ground.network.kerb(Place(id="stop", lat=lat, lon=lon)).street
