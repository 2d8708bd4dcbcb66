"""Gather a result's map, figures, charts and tables into the report's template."""

from itertools import count
from typing import Any

import folium

from drt_core.figures.definitions import DEFINITIONS, Figures
from drt_core.figures.result import CarDay, DrivenRun, Result
from drt_core.model.distance import m_per_degree
from drt_core.model.scenario import Scenario
from drt_core.presentation import plan_tables
from drt_core.presentation.charts import timeline_chart
from drt_core.presentation.charts.booking_rule_chart import rule_chart
from drt_core.presentation.charts.comparison_charts import walking_chart, winners_chart
from drt_core.presentation.comparison import CHANGE, rider_changes, winners_story
from drt_core.presentation.figure_format import show, with_hub_walk, worth_showing
from drt_core.presentation.findings.booking_rule_findings import (
    charts_note,
    rules_answer,
    window_answer,
)
from drt_core.presentation.findings.reliability_findings import reliability_finding
from drt_core.presentation.maps.alternatives import ALTERNATIVES, Alternative, alternatives_of
from drt_core.presentation.maps.layers import blank_map, fill_group
from drt_core.presentation.maps.palette import car_colour
from drt_core.presentation.maps.scene import Scene
from drt_core.presentation.maps.standalone import box_for
from drt_core.presentation.report.anonymous import write_anonymous_report
from drt_core.presentation.report.drawings import svg
from drt_core.presentation.report.fleet_section import fleet_part
from drt_core.presentation.report.html_page import embedded, render
from drt_core.presentation.report.options_section import options_part
from drt_core.presentation.report.outline import outline_of
from drt_core.presentation.report.roster_section import roster_part
from drt_core.presentation.sentences import names, stories, verdicts
from drt_core.presentation.sentences.booking_wording import (
    bookings_of,
    dispatch_story,
    no_show_story,
)
from drt_core.presentation.sentences.hints import hints_for
from drt_core.presentation.sentences.long_ways import long_ways
from drt_core.roads.geo import corners
from drt_core.roads.prepared_area import Area
from drt_core.studies.days.booking_rules import NOTICE, WINDOW, RuleStudy
from drt_core.studies.days.questions import FleetStudy
from drt_core.studies.options.compared import Comparison
from drt_core.studies.reliability import replay, spread_of
from drt_core.studies.roster.roster_study import RosterStudy

_SKETCH_SIZE = 100  # the side of a driver's route sketch, in its own units

# For each leg its points, whether it is driven with riders, and the mark at its end.
_Sketch = list[tuple[list[list[float]], bool, str]]


def write_report(
    result: Result,
    door: Result,
    area: Area | None,
    anonymous: bool = False,
    title: str | None = None,
    own_totals: bool = False,
    study: FleetStudy | RosterStudy | None = None,
    rules: RuleStudy | None = None,
    options: Comparison | None = None,
) -> bytes:
    """Return the report as HTML. `door` is the same scenario planned without walks."""
    opening = _opening(study, result.scenario, anonymous)
    part = options_part(options, anonymous) if opening and options else None
    if opening:
        opening["options"] = part
    if anonymous:
        return write_anonymous_report(outline_of(result, own_totals), area, title, opening)
    ways = alternatives_of(result, door)
    scenes = {key: way.scene() for key, way in ways.items()}
    scenario, changes = result.scenario, rider_changes(door, result)
    figures, door_figures = ways["walks"].figures, ways["door"].figures
    return render(
        "report.html",
        scenario,
        result.network.follows_roads,
        title,
        bookings_of(result),
        booked=f"{dispatch_story(result)} {no_show_story(result)}".strip(),
        opening=opening,
        rules=rules and _rules_part(rules),
        result=result,
        names=names,
        stories=stories,
        proof=verdicts.proof_story(result.plan),
        long_ways=long_ways(result),
        hints=[hint.text for hint in hints_for(result)],
        ways=[
            (key, ALTERNATIVES[key], way.story, _headline(way, result)) for key, way in ways.items()
        ],
        figures=_figures(result, figures, worth_showing(scenario, figures)),
        walking=verdicts.walking_story(scenario, figures, door_figures),
        walking_chart=svg(walking_chart(figures, door_figures)),
        winners_chart=svg(winners_chart(changes)) if changes[CHANGE].abs().max() > 0 else "",
        winners=winners_story(changes),
        timeline="".join(map(svg, timeline_chart.timeline_charts(result))) if result.days else "",
        cost=verdicts.cost_story(result),
        on_time=reliability_finding(result, replay(result, spread_of(scenario))),
        spread_percent=round(100 * spread_of(scenario)),
        timeline_caption=timeline_chart.CAPTION,
        tables={
            k: plan_tables.for_reading(t, result) for k, t in plan_tables.all_tables(result).items()
        },
        journeys=plan_tables.journeys_table(result),
        sheets=[(day, car_colour(day.number), _sheet(result, day)) for day in result.days],
        **_map(result, scenes, area, part["scenes"] if part else []),
    )


def _opening(
    study: FleetStudy | RosterStudy | None, shown: Scenario, anonymous: bool
) -> dict[str, Any] | None:
    """Return the values of the study with which the report opens, if it may and has an answer."""
    if study is None:
        return None
    days = study.sets.described if isinstance(study, RosterStudy) else study.usual.days
    if anonymous and days.source != "forecast":  # any other days rest on the real homes
        return None
    if isinstance(study, RosterStudy):
        return roster_part(study, shown) if study.answer.riders else None
    return fleet_part(study) if study.usual.carries_anyone else None


def _headline(way: Alternative, result: Result) -> list[tuple[str, str, str]]:
    keys = [*way.HEADLINE, "service_cost"] if result.scenario.vans() else way.HEADLINE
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


def _map(
    result: Result, scenes: dict[str, Scene], area: Area | None, stills: list[Scene]
) -> dict[str, Any]:
    """Return the playback's map, with streets that also reach round the `stills`."""
    box = box_for([(result.hub.lat, result.hub.lon)], scenes.values())
    leaflet_map = blank_map({"mode": "report"})
    home = corners(box)
    for key, scene in scenes.items():
        group = folium.FeatureGroup(show=False)
        leaflet_map.add_child(fill_group(group, scene, "Drt.offer", True, way=key, home=home))
    whole = box_for([(result.hub.lat, result.hub.lon)], [*scenes.values(), *stills])
    return embedded(leaflet_map, whole, area)


def _sheet(result: Result, day: CarDay) -> list[tuple[str, list[stories.SheetLine], _Sketch]]:
    """Return the title, the calls and the sketch of each of a car's runs."""
    calls = stories.run_sheet(result, day)
    return [
        (
            stories.run_title(result, run) if day.car.is_van else "",
            [call for call in calls if call.run == run.serial],
            _sketch(result, run),
        )
        for run in day.runs
    ]


def _sketch(result: Result, run: DrivenRun) -> _Sketch:
    """Return a run's legs, scaled to fit a square with north up."""
    scale, legs = m_per_degree(result.hub.lat) * [-1, 1], run.all_legs
    lines = [
        (result.network.drive_line(leg.start, leg.end).points * scale)[:, ::-1] for leg in legs
    ]
    low = [min(line[:, axis].min() for line in lines) for axis in (0, 1)]
    side_m = max(max((line - low).max() for line in lines), 1)
    numbers = count(1)
    marks = [str(next(numbers)) if leg.stop else "" if leg is run.onward else "H" for leg in legs]
    return [
        (((line - low) * _SKETCH_SIZE / side_m).round(1).tolist(), leg.aboard > 0, mark)
        for line, leg, mark in zip(lines, legs, marks, strict=True)
    ]


def _rules_part(study: RuleStudy) -> dict[str, object]:
    answers = {NOTICE: rules_answer(study), WINDOW: window_answer(study)}
    return {
        "answers": [(text, svg(rule_chart(study, key))) for key, text in answers.items()],
        "note": charts_note(study),
    }
