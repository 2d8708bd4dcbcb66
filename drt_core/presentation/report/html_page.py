"""What both reports have: a template, and a map that needs nothing from outside the file."""

import re
from collections import defaultdict
from itertools import count
from pathlib import Path
from typing import Any

import folium
import jinja2

from drt_core.model.map_area import Box
from drt_core.model.scenario import Scenario
from drt_core.presentation.maps.layers import map_script, map_style
from drt_core.presentation.maps.standalone import base_map_json
from drt_core.presentation.sentences import names, small_print
from drt_core.presentation.sentences.booking_wording import Bookings
from drt_core.roads.prepared_area import Area
from drt_core.words import listed, plural, vehicle_noun

_HERE = Path(__file__).parent


def render(
    template: str,
    scenario: Scenario,
    follows_roads: bool,
    title: str | None,
    bookings: Bookings,
    **values: Any,
) -> bytes:
    """Fill a report's template with `values`, and with what both reports show."""
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(_HERE), autoescape=True, undefined=jinja2.StrictUndefined
    )
    environment.filters["plural"] = plural
    page = environment.get_template(template).render(
        scenario=scenario,
        title=title or scenario.name,
        noun=vehicle_noun(scenario.cars),
        notes=small_print,
        fleet=names.fleet_in_words(scenario),
        hubs=listed(names.hub_name(scenario, hub) for hub in scenario.all_hubs()),
        assumptions=small_print.assumptions(scenario, follows_roads) + bookings.terms,
        bookings=bookings,
        traffic=small_print.traffic_in_words(scenario, follows_roads),
        scripts=[map_script(live=False), (_HERE / "report.js").read_text("utf-8")],
        styles=[map_style(), (_HERE / "report.css").read_text("utf-8")],
        **values,
    )
    return page.encode()


def embedded(leaflet_map: folium.Map, box: Box, area: Area | None) -> dict[str, Any]:
    """Return the template's values for a map: its id, its script, and the streets in `box`."""
    root: Any = leaflet_map.get_root()
    root.render()
    # folium names things at random. Numbered instead, equal reports are equal files.
    numbers: defaultdict[str, int] = defaultdict(count().__next__)
    map_id, script = (
        re.sub(r"(?<=[a-z]_)[0-9a-f]{32}", lambda name: str(numbers[name[0]]), text)
        for text in (leaflet_map.get_name(), root.script.render())
    )
    return {"map_id": map_id, "map_script": script, "base_map": base_map_json(area, box)}
