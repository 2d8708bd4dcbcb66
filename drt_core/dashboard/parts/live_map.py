"""Put a map on a page. The frame is made once; after that only its contents change."""

import zlib
from collections.abc import Callable
from typing import Any, Literal

import folium
import numpy as np
import streamlit as st
from streamlit.components.v1 import declare_component
from streamlit_folium import st_folium

from drt_core.dashboard.parts.map_events import Event, new_events
from drt_core.dashboard.state.workspace import Workspace
from drt_core.folders import cache_folder, write_file
from drt_core.model.map_area import Box
from drt_core.model.scenario import Scenario
from drt_core.presentation.maps.layers import blank_map, fill_group, map_script, map_style
from drt_core.presentation.maps.markers import markers_of
from drt_core.presentation.maps.scene import Scene
from drt_core.presentation.maps.shading import Shading
from drt_core.roads.area_lookup import known_area
from drt_core.roads.geo import box_around, corners
from drt_core.roads.prepared_area import Area

MapMode = Literal["edit", "play", "box", "zone", "shaded", "options", "still"]
_HOME_M = 1500  # how far an empty map shows round the most central station


class _LiveGroup(folium.FeatureGroup):
    def render(self, **_: Any) -> str:
        """Render nothing: streamlit-folium writes the script, and folium's pass is far slower."""
        return ""


def show_map(
    workspace: Workspace,
    name: str,
    mode: MapMode,
    scenario: Scenario,
    scene: Scene,
    on_event: Callable[[Event], None] | None = None,
    **state: Any,
) -> None:
    """Draw a scene on a live map, and pass each event that it sends to `on_event`."""
    area = known_area(scenario)
    base_url = _served(area.id, ".json", area.base_map) if area else None
    leaflet_map = blank_map({"mode": mode, "baseUrl": base_url})
    leaflet_map.default_js = [("map", _served("map", ".js", map_script(live=True).encode()))]
    leaflet_map.default_css = [("map", _served("map", ".css", map_style().encode()))]
    key = f"map-{name}-{area.id if area else 'bare'}"

    def on_change() -> None:
        with workspace.lock:
            for event in new_events(workspace, st.session_state.get(key) or {}):
                with workspace.action():
                    if on_event:
                        on_event(event)

    state = {
        "seen": workspace.seen,
        "home": corners(_home(scenario, area)),
        "viewKey": workspace.opened,
    } | state
    with st.container(key=f"frame-{name}"):
        st_folium(
            leaflet_map,
            key=key,
            height=520,  # the style sheet stretches it to the window
            use_container_width=True,
            returned_objects=[],
            feature_group_to_add=fill_group(
                _LiveGroup(), scene, "Drt.show", mode == "play", **state
            ),
            on_change=on_change,
        )


def show_shaded_map(workspace: Workspace, name: str, shading: Shading, **more: Any) -> None:
    scenario = workspace.scenario
    markers = markers_of(scenario.replace(demand=(), stops=()), None)
    mode: MapMode = "zone" if "picks" in more else "shaded"
    more = shading._asdict() | {"viewKey": f"{workspace.opened} {shading.box}"} | more
    show_map(workspace, name, mode, scenario, Scene(markers, [], []), **more)


def _home(scenario: Scenario, area: Area | None) -> Box:
    if first := next(iter(scenario.places().values()), None):
        return box_around([(first.lat, first.lon)], _HOME_M)
    if area is None:
        return Box(south=-50, west=-120, north=65, east=140)
    streets = area.road_map.ground.roads.streets
    lat, lon = np.median(streets.points[streets.point_start[:-1]], axis=0)  # where the town is
    hub = min(area.hubs, key=lambda hub: abs(hub.lat - lat) + abs(hub.lon - lon), default=None)
    return box_around([(hub.lat, hub.lon)], _HOME_M) if hub else box_around([(lat, lon)], _HOME_M)


def _served(name: str, ending: str, content: bytes) -> str:
    """Store `content` as a file, and return the address at which a browser can fetch it.

    Streamlit serves any folder that is declared a component.
    """
    folder = cache_folder("served")
    # The checksum keeps browsers from using an older release's copy.
    path = folder / f"{name}-{zlib.crc32(content):08x}{ending}"
    if not path.is_file() or path.stat().st_size != len(content):
        write_file(path, content)
    return f"../{declare_component('files', path=folder).name}/{path.name}"
