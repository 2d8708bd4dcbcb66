"""Gather a result's map, figures, charts and tables into the report's template."""

import json
from itertools import count
from pathlib import Path
from typing import Any

import altair as alt
import folium
import jinja2
import vl_convert

from drt_core.charts.plans import timeline_chart, walking_chart, winners_chart
from drt_core.maps.layers import blank_map, fill_group, map_script, map_style, script_json
from drt_core.maps.palette import car_colour
from drt_core.maps.scene import Scene, without_homes
from drt_core.maps.ways import WAYS, Way, ways_of
from drt_core.results import stories, tables
from drt_core.results.anonymous import CELL_M, anonymise
from drt_core.results.comparison import CHANGE, rider_changes, winners_story
from drt_core.results.figures import DEFINITIONS, figures_of, show
from drt_core.results.result import CarDay, Result
from drt_core.roads.area import Area
from drt_core.roads.base_map import crop_base_map
from drt_core.roads.geo import box_around, m_per_degree

_HERE = Path(__file__).parent
_MARGIN_M = 1500
_CHART_WIDTH = 760
_SKETCH_SIZE = 100  # the side of a driver's route sketch, in its own units


def write_report(result: Result, door: Result, area: Area | None, anonymous: bool = False) -> bytes:
    if anonymous:
        result, door = anonymise(result), anonymise(door)
    ways = ways_of(result, door)
    scenes = {key: way.scene() for key, way in ways.items()}
    if anonymous:
        scenes = {key: without_homes(scene) for key, scene in scenes.items()}
    changes = rider_changes(door, result)
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(_HERE), autoescape=True, undefined=jinja2.StrictUndefined
    )
    page = environment.get_template("report.html").render(
        result=result,
        scenario=result.scenario,
        stories=stories,
        ways=[(key, WAYS[key], way.story, _headline(way, result)) for key, way in ways.items()],
        figures=_figures(result, figures_of(result)),
        walking_chart=_svg(walking_chart(figures_of(result), figures_of(door))),
        winners_chart=_svg(winners_chart(changes)) if changes[CHANGE].abs().max() > 0 else "",
        winners=winners_story(changes),
        timeline=_svg(timeline_chart(result)) if result.days else "",
        tables=tables.all_tables(result),
        journeys=tables.journeys_table(result),
        sheets=[(day, car_colour(day.number), _sketch(result, day)) for day in result.days],
        blurred_m=CELL_M if anonymous else None,
        **_map(result, scenes, area),
    )
    return page.encode()


def _headline(way: Way, result: Result) -> list[tuple[str, str, str]]:
    return _figures(result, {key: way.figures[key] for key in way.HEADLINE})


def _figures(result: Result, figures: dict[str, float]) -> list[tuple[str, str, str]]:
    currency = result.scenario.rates.currency
    return [
        (DEFINITIONS[key].label, show(key, value, currency), DEFINITIONS[key].meaning)
        for key, value in figures.items()
    ]


def _svg(chart: alt.Chart | alt.LayerChart) -> str:
    """Vega escapes the text in it."""
    with alt.data_transformers.disable_max_rows():
        sized = chart.properties(width=_CHART_WIDTH).configure_view(stroke=None)
        return str(vl_convert.vegalite_to_svg(sized.to_dict(), allowed_base_urls=[]))


def _map(result: Result, scenes: dict[str, Scene], area: Area | None) -> dict[str, Any]:
    hub = result.hub
    points = [(hub.lat, hub.lon)]
    for scene in scenes.values():
        points += [
            (lat, lon) for line in scene.lines for lon, lat in line["geometry"]["coordinates"]
        ]
    box = box_around(points, _MARGIN_M)
    leaflet_map = blank_map({"mode": "report"})
    home = [[box.south, box.west], [box.north, box.east]]
    for key, scene in scenes.items():
        group = folium.FeatureGroup(show=False)
        leaflet_map.add_child(fill_group(group, scene, "Drt.offer", True, way=key, home=home))
    root: Any = leaflet_map.get_root()
    root.render()
    return {
        "map_id": leaflet_map.get_name(),
        "map_script": root.script.render(),
        "base_map": script_json(area and crop_base_map(json.loads(area.base_map), box)),
        "scripts": [map_script(live=False), (_HERE / "report.js").read_text("utf-8")],
        "styles": [map_style(), (_HERE / "report.css").read_text("utf-8")],
    }


def _sketch(result: Result, day: CarDay) -> list[tuple[list[list[float]], bool, str]]:
    """The day's legs in a square with north up: points, whether loaded, and the mark at its end."""
    scale = m_per_degree(result.hub.lat) * [-1, 1]
    legs = [
        (result.network.drive_line(leg.start, leg.end).points * scale)[:, ::-1] for leg in day.legs
    ]
    low = [min(leg[:, axis].min() for leg in legs) for axis in (0, 1)]
    side_m = max(max((leg - low).max() for leg in legs), 1)
    numbers = count(1)
    marks = [str(next(numbers)) if leg.stop else "H" for leg in day.legs[:-1]]
    return [
        (((points - low) * _SKETCH_SIZE / side_m).round(1).tolist(), leg.aboard > 0, mark)
        for points, leg, mark in zip(legs, day.legs, [*marks, ""], strict=True)
    ]
