"""Put a map on a page. The frame is made once; after that only its contents change."""

import hashlib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, Literal

import folium
import streamlit as st
from streamlit.components.v1 import declare_component
from streamlit_folium import st_folium

from drt_core.dashboard.map_events import Event, new_events
from drt_core.dashboard.workspace import Workspace
from drt_core.folders import cache_folder, write_file
from drt_core.maps.layers import ASSETS, EDITOR_SCRIPTS, LEAFLET, SCRIPTS, blank_map, fill_group
from drt_core.maps.scene import Scene
from drt_core.model.scenario import Box, Scenario
from drt_core.roads.area import Area
from drt_core.roads.areas import known_area
from drt_core.roads.geo import box_around, centre_of

Mode = Literal["edit", "play", "box", "still"]
_HOME_M = 1500  # how far an empty map shows round the area's first station


class _LiveGroup(folium.FeatureGroup):
    def render(self, **_: Any) -> str:
        """streamlit-folium writes the script itself, and folium's own pass takes far longer."""
        return ""


def show_map(
    workspace: Workspace,
    name: str,
    mode: Mode,
    scenario: Scenario,
    scene: Scene,
    on_event: Callable[[Event], None] | None = None,
    **state: Any,
) -> None:
    area = known_area(scenario)
    leaflet_map = blank_map({"mode": mode, "baseUrl": area and _base_map_url(area)})
    leaflet, assets = _served("leaflet", LEAFLET), _served("assets", ASSETS)
    scripts = [f"{assets}/{script}?{_assets_version()}" for script in (*SCRIPTS, *EDITOR_SCRIPTS)]
    leaflet_map.default_js = [(url, url) for url in (f"{leaflet}/leaflet.js", *scripts)]
    styles = (f"{leaflet}/leaflet.css", f"{assets}/map.css?{_assets_version()}")
    leaflet_map.default_css = [(url, url) for url in styles]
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
            feature_group_to_add=fill_group(_LiveGroup(), scene, "Drt.show", **state),
            on_change=on_change,
        )


def corners(box: Box) -> list[list[float]]:
    return [[box.south, box.west], [box.north, box.east]]


def _home(scenario: Scenario, area: Area | None) -> Box:
    if first := next(iter(scenario.places().values()), None):
        return box_around([(first.lat, first.lon)], _HOME_M)
    if area is None:
        return Box(south=-50, west=-120, north=65, east=140)
    lat, lon = centre_of(area.box)
    hub = min(area.hubs, key=lambda hub: abs(hub.lat - lat) + abs(hub.lon - lon), default=None)
    return box_around([(hub.lat, hub.lon)], _HOME_M) if hub else area.box


def _served(name: str, folder: Path) -> str:
    """Streamlit serves a component's folder, which is how files reach a frame with no internet."""
    return f"../{declare_component(name, path=folder).name}"


def _base_map_url(area: Area) -> str:
    folder = cache_folder("base-maps")
    path = folder / f"{area.id}-{len(area.base_map)}.json"
    if not path.is_file() or path.stat().st_size != len(area.base_map):
        write_file(path, area.base_map)
    return f"{_served('base_maps', folder)}/{path.name}"


@cache
def _assets_version() -> str:
    """Keeps browsers from using an older release's scripts."""
    sources = (path.read_bytes() for path in sorted(ASSETS.iterdir()))
    return hashlib.sha256(b"".join(sources)).hexdigest()[:8]
