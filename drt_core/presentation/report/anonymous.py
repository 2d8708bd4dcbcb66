"""The report for handing on. It is made from a plan's outline, and never sees the plan itself."""

import math
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import folium
import numpy as np

from drt_core.figures.definitions import DEFINITIONS, Figures
from drt_core.figures.plan_figures import figures_alone, figures_of
from drt_core.figures.result import Result
from drt_core.model.place import Place
from drt_core.model.travel import Line
from drt_core.presentation.figure_format import long_hub_walk, show, worth_showing
from drt_core.presentation.maps.layers import blank_map, fill_group
from drt_core.presentation.maps.markers import Json
from drt_core.presentation.maps.palette import car_colour
from drt_core.presentation.maps.scene import Scene, line_feature
from drt_core.presentation.maps.standalone import box_for
from drt_core.presentation.report.estimate import estimated
from drt_core.presentation.report.html_page import embedded, render
from drt_core.presentation.report.outline import CELL_M, COUNTS, Outline
from drt_core.presentation.sentences.names import cars_used_in_words, figure_label
from drt_core.roads.geo import box_around, corners
from drt_core.roads.prepared_area import Area
from drt_core.words import agreeing, counted, listed, money

ESTIMATES = (
    *("min_per_rider", "hub_walk_min", "service_cost", "service_cost_per_rider"),
    *("paid_hours", "road_km", "co2_kg"),
)
_CHECKED = {"min_per_rider": "a rider", "road_km": "driven", "service_cost": "a day"}
_FAR_SHARE = 0.2
_LEAST_WALKERS = 5  # fewer are not worth a sentence, which would single them out
_IF_ALL_DRIVE = ("min_per_rider", "cars_on_road", "road_km", "co2_kg")
_SQUARES = "#5d4a66"  # no car has this colour, and no lake
_SHADES = {"1 to 4": (1, 0.16), "5 to 9": (5, 0.36), "10 or more": (10, 0.6)}  # riders, opacity


def write_anonymous_report(
    outline: Outline, area: Area | None, title: str | None, opening: dict[str, Any] | None = None
) -> bytes:
    scenario, estimate = outline.scenario, estimated(outline, area)
    figures, alone = outline.counts, Figures()
    if outline.totals:
        figures, alone = outline.totals
    elif estimate:
        figures, alone = figures_of(estimate) | outline.counts, figures_alone(estimate)
    keys = [
        key
        for key in worth_showing(scenario, figures | {"far_from_kerb_persons": 0})
        if key in figures
        and key in (*COUNTS, "cars_on_road", *ESTIMATES)
        and (key != "hub_walk_min" or long_hub_walk(figures))
    ]
    currency = scenario.rates.currency
    labels = {"unserved_persons": f"Riders {_unserved_word(outline)}"}
    rows = {
        key: (
            labels.get(key) or figure_label(scenario, key),
            roughly(key, figures[key], currency),
            roughly(key, alone[key], currency) if key in _IF_ALL_DRIVE else "",
            DEFINITIONS[key].meaning,
        )
        for key in keys
    }
    last = "service_cost" if scenario.vans() else "co2_kg"
    headline = ("served_persons", "cars_used", "min_per_rider", "hub_walk_min", "road_km", last)
    return render(
        "anonymous.html",
        scenario,
        outline.follows_roads,
        title,
        outline.bookings,
        opening=opening,
        story=_story(outline, figures, alone),
        headline=[rows[key] for key in headline if key in rows],
        figures=rows.values(),
        compares=bool(alone),
        own_totals=bool(outline.totals),
        cell_m=CELL_M,
        shades=[(words, _SQUARES, opacity) for words, (_, opacity) in _SHADES.items()],
        **_map(outline, estimate, area),
    )


def roughly(key: str, value: float, currency: str) -> str:
    """Write a figure, or if it is an estimate "about" its first two digits.

    Minutes are whole, and so are kilometres, to add up.
    """
    if key not in ESTIMATES or math.isnan(value):
        return show(key, value, currency)
    unit = DEFINITIONS[key].unit
    value = round(value) if unit in ("min", "km") and value >= 1 else float(f"{value:.2g}")
    if unit == "$":
        return f"about {money(value, currency, cents=value % 1 != 0)}"
    return f"about {value:,.10g} {unit}"


def estimates_against(outline: Outline, area: Area | None, exact: Figures) -> tuple[str, bool]:
    """Return the report's estimates beside the exact figures in words, and whether any is far off.

    This is for whoever hands the report on, never for the file.
    """
    if (estimate := estimated(outline, area)) is None or not exact["served_persons"]:
        return "This one gives no minutes, kilometres or costs.", False
    figures, currency = figures_of(estimate), outline.scenario.rates.currency
    pairs = (
        f"{roughly(key, figures[key], currency)} {what} (yours: {show(key, exact[key], currency)})"
        for key, what in _CHECKED.items()
    )
    is_far = any(abs(figures[key] - exact[key]) > _FAR_SHARE * abs(exact[key]) for key in _CHECKED)
    warning = " That is far off." if is_far else ""
    return f"This one says {listed(pairs)}.{warning}", is_far


def _unserved_word(outline: Outline) -> str:
    return "refused" if outline.bookings.is_dispatched else "left behind"


def _story(outline: Outline, figures: Figures, alone: Figures) -> str:
    if not figures["served_persons"]:
        return "No car takes any of the riders."
    scenario, cars = outline.scenario, int(figures["cars_used"])
    story = (
        f"{cars_used_in_words(scenario, cars)} {agreeing(cars, 'carries', 'carry')} "
        f"{counted(int(figures['served_persons']), 'rider')}."
    )
    if behind := int(figures["unserved_persons"]):
        story += f" {behind:,} more {agreeing(behind, 'is', 'are')} {_unserved_word(outline)}."
    if alone:
        story += _against_driving(outline, figures, alone)
    visits = [visit for day in outline.solution for run in day.runs for visit in run]
    walking = sum(scenario.demand[r].travellers for at, riders in visits for r in riders if r != at)
    if walking >= _LEAST_WALKERS:
        doors = sum(len(visit.riders) for visit in visits)
        saving = ""
        if len(visits) < doors:
            saving = f", which makes {counted(len(visits), 'stop')} instead of {doors:,}"
        story += f" {walking:,} riders walk to a stop{saving}."
    return story


def _against_driving(outline: Outline, figures: Figures, alone: Figures) -> str:
    fewer, effects = int(alone["cars_on_road"] - figures["cars_on_road"]), []
    if fewer > 0:
        effects.append(f"takes {counted(fewer, 'car')} off the road")
    saved_km = round(alone["road_km"]) - round(figures["road_km"])
    # An estimate cannot tell the sign of a small difference.
    if abs(saved_km) > (0 if outline.totals else _FAR_SHARE * figures["road_km"]):
        km = roughly("road_km", abs(saved_km), "")
        effects.append(f"{'saves' if saved_km > 0 else 'adds'} {km} of driving")
    return f" Against driving alone, that {listed(effects)}." if effects else ""


def _map(outline: Outline, estimate: Result | None, area: Area | None) -> dict[str, object]:
    scenario, leaflet_map = outline.scenario, blank_map({"mode": "report", "still": True})
    riders = Counter[tuple[float, float]]()
    for party in scenario.demand:  # no-shows too, or a line to a blank square would give one away
        riders[party.lat, party.lon] += party.persons
    for middle, persons in sorted(riders.items()):
        opacity = max(shade for least, shade in _SHADES.values() if persons >= least)
        bounds = np.round(outline.grid.corners(middle), 6).tolist()
        square = folium.Rectangle(
            bounds, color=_SQUARES, weight=0.5, fill=True, fill_opacity=opacity
        )
        leaflet_map.add_child(square)
    hubs = [
        {"id": hub.id, "kind": "hub", "at": [hub.lat, hub.lon], "title": hub.name}
        | {"text": "", "cars": [], "calls": []}
        for hub in scenario.all_hubs()
    ]
    scene = Scene(hubs, _legend(outline), list(_rides(outline, estimate)), estimate is None)
    points = [*sorted(riders), *((hub.lat, hub.lon) for hub in scenario.all_hubs())]
    shown = corners(box_around(points, CELL_M))
    group = folium.FeatureGroup(show=False)
    leaflet_map.add_child(fill_group(group, scene, "Drt.offer", False, way="walks", box=shown))
    return embedded(leaflet_map, box_for(points, [scene]), area)


def _legend(outline: Outline) -> list[Json]:
    used = {outline.car_numbers[day.vehicle] for day in outline.solution}
    return [
        {"number": number, "title": car.label, "seats": car.seats, "van": car.is_van}
        | ({"colour": car_colour(number)} if number in used else {"state": "idle"})
        | {"text": f"{counted(car.seats, 'seat')}{'' if number in used else ', and no rider'}."}
        for number, car in enumerate(outline.scenario.fleet())
    ]


def _rides(outline: Outline, estimate: Result | None) -> Iterator[Json]:
    """Yield a line for each leg with riders on board, once. So none leads to a driver's home."""
    scenario = estimate.scenario if estimate else outline.scenario
    kerbs: tuple[Place, ...] = (*scenario.demand, *scenario.stops)
    legs = set()
    for day in outline.solution:
        for run in day.runs:
            party = scenario.demand[run[0].riders[0]]
            hub, stops = scenario.hub_by_id(party.hub), [kerbs[visit.at] for visit in run]
            places = [hub, *stops] if party.from_hub else [*stops, hub]
            car = outline.car_numbers[day.vehicle]
            legs |= {(car, a.id, b.id) for a, b in pairwise(filter(None, places))}
    by_id = scenario.places()
    for car, *ids in sorted(legs):
        start, end = (by_id[each] for each in ids)
        if (start.lat, start.lon) != (end.lat, end.lon):
            line = estimate.network.drive_line(start, end) if estimate else Line.between(start, end)
            yield line_feature(line, 0, 0, kind="ride", car=car, colour=car_colour(car))
