"""The folium side of a map. folium escapes nothing, so users' text never reaches it raw."""

import json
import re
from functools import cache
from pathlib import Path
from typing import Any

import folium
from branca.element import MacroElement
from folium.template import Template
from xstatic.pkg import leaflet

from drt_core.presentation.maps.scene import Scene

_ASSETS = Path(__file__).parent / "assets"
_LEAFLET = Path(leaflet.BASE_DIR)
_SCRIPTS = (
    "dom.js",
    "base_map.js",
    "lines.js",
    "markers.js",
    "legend.js",
    "homes.js",
    "view.js",
    "set_downs.js",
    "steps.js",
    "ahead.js",
    "feed.js",
    "knowledge.js",
    "playback.js",
)
_LIVE_SCRIPTS = ("channel.js", "editor.js", "line_editor.js", "box.js", "picker.js", "shading.js")

_STRING = re.compile(r'"(?:[^"\\]|\\.)*"')
# What ends a script, opens Jinja or a template string, or looks like one of folium's variables.
_RISKY = re.compile(r"[<>&{}$`'_]")


@cache
def map_script(live: bool) -> str:
    """Return Leaflet and our own scripts as one. Only a live map can talk to Python."""
    names = (*_SCRIPTS, *_LIVE_SCRIPTS) if live else _SCRIPTS
    own = (_ASSETS / name for name in names)
    return "\n;".join(path.read_text("utf-8") for path in (_LEAFLET / "leaflet.js", *own))


@cache
def map_style() -> str:
    return "\n".join(p.read_text("utf-8") for p in (_LEAFLET / "leaflet.css", _ASSETS / "map.css"))


def script_json(value: Any) -> str:
    """Return JSON that is safe inside a script, also after folium has run it through Jinja."""

    def guarded(string: re.Match[str]) -> str:
        return _RISKY.sub(lambda risky: f"\\u{ord(risky[0]):04x}", string[0])

    return _STRING.sub(guarded, json.dumps(value, separators=(",", ":"), allow_nan=False))


class ScriptCall(MacroElement):
    """Calls a function of our scripts with the parent layer, some data and perhaps some lines."""

    _template = Template(
        "{% macro script(this, kwargs) %}"
        "{{ this.function }}({{ this._parent.get_name() }}, {{ this.data }}, "
        "{{ this.lines.get_name() if this.lines else 'null' }});"
        "{% endmacro %}"
    )

    def __init__(self, function: str, data: Any, lines: folium.GeoJson | None = None) -> None:
        super().__init__()  # type: ignore[no-untyped-call]
        self.function, self.data, self.lines = function, script_json(data), lines


def blank_map(options: dict[str, Any]) -> folium.Map:
    """Return a map with no tiles and no outside links, on which our scripts then work."""
    leaflet_map = folium.Map(
        tiles=None, prefer_canvas=True, zoom_control=False, zoom_snap=0.25, max_zoom=19
    )
    leaflet_map.default_js, leaflet_map.default_css = [], []
    leaflet_map.add_child(ScriptCall("Drt.start", options))
    return leaflet_map


def fill_group(
    group: folium.FeatureGroup, scene: Scene, function: str, timed: bool, **more: Any
) -> folium.FeatureGroup:
    """Draw the scene's lines, and hand the rest of it to `function` in the browser.

    Only a playback needs the lines `timed`.
    """
    lines = folium.GeoJson(_lines_of(scene, timed)) if scene.lines else None
    if lines:
        group.add_child(lines)
    group.add_child(ScriptCall(function, _state_of(scene, timed) | more, lines))
    return group


def still_script(element_id: str, scene: Scene) -> str:
    """Return a script that draws a scene into an element, as a further map of a report."""
    data = (element_id, _state_of(scene, False), _lines_of(scene, False))
    return f"Drt.still({', '.join(map(script_json, data))});"


def _state_of(scene: Scene, timed: bool) -> dict[str, Any]:
    state = {key: getattr(scene, key) for key in ("markers", "cars", "straight", "steps", "homes")}
    state["trains"] = scene.trains if timed else ()
    if timed and scene.dispatch:
        state["dispatch"] = scene.dispatch
    return state


def _lines_of(scene: Scene, timed: bool) -> dict[str, Any]:
    # A party's id is user's text, so lines name their walker by its place among the markers.
    place_of = {marker["id"]: place for place, marker in enumerate(scene.markers)}
    features = [_for_browser(line, place_of, timed) for line in scene.lines]
    return {"type": "FeatureCollection", "features": features}


def _for_browser(line: dict[str, Any], place_of: dict[str, int], timed: bool) -> dict[str, Any]:
    properties = {k: v for k, v in line["properties"].items() if timed or k != "times"}
    if "party" in properties:
        properties["party"] = place_of.get(properties["party"], -1)
    return line | {"properties": properties}
