"""A plan's map as a folium map that stands alone, for a notebook or an HTML file."""

import json
from collections.abc import Iterable
from typing import Any

import folium
from branca.element import Element

from drt_core.figures.result import Result
from drt_core.model.distance import Point
from drt_core.model.map_area import Box
from drt_core.presentation.maps.layers import (
    blank_map,
    fill_group,
    map_script,
    map_style,
    script_json,
)
from drt_core.presentation.maps.scene import Scene, played_scene
from drt_core.presentation.sentences.small_print import made_up_note
from drt_core.roads.base_map import crop_base_map
from drt_core.roads.geo import box_around, corners
from drt_core.roads.prepared_area import Area

_MARGIN_M = 1500


def box_for(points: Iterable[Point], scenes: Iterable[Scene]) -> Box:
    """Return a box round these points and all lines and homes of these scenes, with a margin."""
    points = list(points)
    for scene in scenes:
        lines = (line["geometry"]["coordinates"] for line in scene.lines)
        points += [(lat, lon) for line in lines for lon, lat in line]
        points += [point for group in scene.homes for point in group["points"]]
    return box_around(points, _MARGIN_M)


class _Verbatim(Element):
    """HTML that folium passes on as it is. It would run any other text through Jinja."""

    def __init__(self, html: str) -> None:
        super().__init__()
        self.html = html

    def render(self, **kwargs: Any) -> str:
        return self.html


def base_map_json(area: Area | None, box: Box) -> str:
    """Return the streets within a box, as JSON for the scripts that paint the offline map."""
    return script_json(area and crop_base_map(json.loads(area.base_map), box))


def standalone_map(result: Result, area: Area | None) -> folium.Map:
    """Return the plan's map with its playback, and with its scripts and streets inside it."""
    scene = played_scene(result)
    box = box_for([(result.hub.lat, result.hub.lon)], [scene])
    leaflet_map, group = blank_map({"mode": "report"}), folium.FeatureGroup()
    hint = made_up_note(result.scenario) or None
    leaflet_map.add_child(fill_group(group, scene, "Drt.show", True, home=corners(box), hint=hint))
    script = f"{map_script(live=False)}\n;Drt.embeddedBase = {base_map_json(area, box)};"
    page: Any = leaflet_map.get_root()
    page.header.add_child(_Verbatim(f"<style>{map_style()}</style><script>{script}</script>"))
    return leaflet_map
