"""Gather a result's map, figures, charts and tables into the report's template."""

import json
from itertools import count
from pathlib import Path
from typing import Any

import altair as alt
import folium
import jinja2
import vl_convert

from drt_core.charts import timeline
from drt_core.charts.plans import walking_chart, winners_chart
from drt_core.maps.layers import blank_map, fill_group, map_script, map_style, script_json
from drt_core.maps.palette import car_colour
from drt_core.maps.scene import Scene, without_homes
from drt_core.maps.ways import WAYS, Way, ways_of
from drt_core.model.distance import m_per_degree
from drt_core.results import names, notes, stories, tables, verdicts
from drt_core.results.anonymous import CELL_M, anonymise
from drt_core.results.comparison import CHANGE, rider_changes, winners_story
from drt_core.results.definitions import DEFINITIONS, Figures, show
from drt_core.results.figures import with_hub_walk, worth_showing
from drt_core.results.hints import hints_for
from drt_core.results.long_ways import long_ways
from drt_core.results.result import CarDay, Result, Run
from drt_core.roads.area import Area
from drt_core.roads.base_map import crop_base_map
from drt_core.roads.geo import box_around
from drt_core.studies.reliability import USUAL_SPREAD, reliability_finding, replay
from drt_core.words import listed

_HERE = Path(__file__).parent
_MARGIN_M = 1500
_CHART_WIDTHS = {"on-desk": 860, "on-phone": 290}
_SKETCH_SIZE = 100  # the side of a driver's route sketch, in its own units

# For each leg its points, whether it is driven with riders, and the mark at its end.
_Sketch = list[tuple[list[list[float]], bool, str]]


def write_report(result: Result, door: Result, area: Area | None, anonymous: bool = False) -> bytes:
    if anonymous:
        result, door = anonymise(result), anonymise(door)
    ways = ways_of(result, door)
    scenes = {key: way.scene() for key, way in ways.items()}
    if anonymous:
        scenes = {key: without_homes(scene) for key, scene in scenes.items()}
    scenario, changes = result.scenario, rider_changes(door, result)
    figures, door_figures = ways["walks"].figures, ways["door"].figures
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(_HERE), autoescape=True, undefined=jinja2.StrictUndefined
    )
    page = environment.get_template("report.html").render(
        result=result,
        scenario=scenario,
        names=names,
        notes=notes,
        stories=stories,
        hubs=listed(names.hub_name(scenario, hub) for hub in scenario.all_hubs()),
        proof=verdicts.proof_story(result.plan),
        long_ways=long_ways(result),
        hints=[hint.text for hint in hints_for(result)],
        ways=[(key, WAYS[key], way.story, _headline(way, result)) for key, way in ways.items()],
        figures=_figures(result, figures, worth_showing(scenario, figures)),
        walking=verdicts.walking_story(scenario, figures, door_figures),
        walking_chart=_svg(walking_chart(figures, door_figures)),
        winners_chart=_svg(winners_chart(changes)) if changes[CHANGE].abs().max() > 0 else "",
        winners=winners_story(changes),
        timeline="".join(map(_svg, timeline.timeline_charts(result))) if result.days else "",
        cost=verdicts.cost_story(result),
        on_time=reliability_finding(result, replay(result, USUAL_SPREAD)),
        spread_percent=round(100 * USUAL_SPREAD),
        timeline_caption=timeline.CAPTION,
        tables={k: tables.for_reading(t, result) for k, t in tables.all_tables(result).items()},
        journeys=tables.journeys_table(result),
        sheets=[(day, car_colour(day.number), _sheet(result, day)) for day in result.days],
        blurred_m=CELL_M if anonymous else None,
        **_map(result, scenes, area),
    )
    return page.encode()


def _headline(way: Way, result: Result) -> list[tuple[str, str, str]]:
    keys = [*way.HEADLINE, *["service_cost"] * bool(result.scenario.vans())]
    return _figures(result, way.figures, [key for key in keys if key in way.figures])


def _figures(result: Result, figures: Figures, keys: list[str]) -> list[tuple[str, str, str]]:
    currency = result.scenario.rates.currency
    return [
        (
            names.figure_label(result.scenario, key),
            with_hub_walk(key, figures, show(key, figures[key], currency)),
            DEFINITIONS[key].meaning,
        )
        for key in keys
    ]


def _svg(chart: alt.Chart | alt.LayerChart) -> str:
    """In two widths, since text that is scaled down to a phone cannot be read. Vega escapes it."""
    drawings = []
    with alt.data_transformers.disable_max_rows():
        spec = chart.configure_view(stroke=None).to_dict()
    for screen, width in _CHART_WIDTHS.items():
        svg = vl_convert.vegalite_to_svg(spec | {"width": width}, allowed_base_urls=[])
        drawings.append(f'<div class="{screen}">{svg}</div>')
    return "".join(drawings)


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


def _sheet(result: Result, day: CarDay) -> list[tuple[str, list[stories.Call], _Sketch]]:
    """For each run its title, its calls and its sketch."""
    calls = stories.run_sheet(result, day)
    return [
        (
            stories.run_title(result, run) if day.car.is_van else "",
            [call for call in calls if call.run == run.serial],
            _sketch(result, day, run),
        )
        for run in day.runs
    ]


def _sketch(result: Result, day: CarDay, run: Run) -> _Sketch:
    """In a square with north up."""
    scale, legs = m_per_degree(result.hub.lat) * [-1, 1], day.legs_of(run)
    lines = [
        (result.network.drive_line(leg.start, leg.end).points * scale)[:, ::-1] for leg in legs
    ]
    low = [min(line[:, axis].min() for line in lines) for axis in (0, 1)]
    side_m = max(max((line - low).max() for line in lines), 1)
    numbers = count(1)
    marks = [str(next(numbers)) if leg.stop else "" if leg is day.onward else "H" for leg in legs]
    return [
        (((line - low) * _SKETCH_SIZE / side_m).round(1).tolist(), leg.aboard > 0, mark)
        for line, leg, mark in zip(lines, legs, marks, strict=True)
    ]
