"""The Present page's switch, sentence, playback and figures."""

import streamlit as st

from drt_core.dashboard.parts.frame import section
from drt_core.dashboard.parts.live_map import show_map
from drt_core.dashboard.parts.settings_panel import rates
from drt_core.dashboard.parts.study_controls import offer_the_roster
from drt_core.dashboard.parts.text import figure_tile, say, tiles, warn_of_long_ways
from drt_core.dashboard.parts.timeline_panel import timeline
from drt_core.dashboard.parts.widgets import table
from drt_core.dashboard.present_page.option_view import Studied
from drt_core.dashboard.state.plan_jobs import Planned
from drt_core.dashboard.state.workspace import Workspace
from drt_core.figures.result import Result
from drt_core.model.option_terms import OPTION_KINDS, OptionKind
from drt_core.presentation.figure_format import long_hub_walk, show, worth_showing
from drt_core.presentation.findings.option_findings import NAMES
from drt_core.presentation.maps.alternatives import ALTERNATIVES, Alternative
from drt_core.presentation.plan_tables import journeys_table
from drt_core.presentation.sentences.budget_wording import quote_in_words
from drt_core.presentation.sentences.small_print import (
    alone_assumption,
    made_up_note,
    placeholder_note,
)
from drt_core.presentation.sentences.verdicts import cost_story
from drt_core.studies.roster.quotes import current_quote
from drt_core.words import plural, vehicle_noun

_BESIDE_THE_MAP = ("cars_on_road", "road_km", "co2_kg")


def switch(study: Studied) -> tuple[str, OptionKind | None]:
    """Draw the switch between the plan's alternatives, or between a study's options.

    Return the chosen alternative's key, which is empty unless the scenario's own cars are on show,
    and the chosen option. An address may name an alternative even where the options are shown.
    """
    ways: dict[str, tuple[str, OptionKind | None]] = {
        label: (key, None) for key, label in ALTERNATIVES.items()
    }
    usual, vans = ALTERNATIVES["walks"], NAMES["vans"]
    if not study.jobs:
        return section("way", ways, -1, ALTERNATIVES | dict.fromkeys(NAMES.values(), usual))
    asked = {st.query_params.get("way"), st.session_state.get("way")}
    choices: dict[str, tuple[str, OptionKind | None]] = {
        NAMES[kind]: ("walks" if kind == "vans" else "", kind) for kind in OPTION_KINDS
    }
    if not study.figures("vans"):  # until then, the figures of their own day
        choices[vans] = ways[usual]
    choices |= {n: way for n, way in ways.items() if n != usual and asked & {n, way[0]}}
    return section("way", choices, also=ALTERNATIVES | {"walks": vans, usual: vans})


def story(planned: Planned, way: str) -> None:
    say(planned.ways[way].story, "story")


def playback(workspace: Workspace, planned: Planned, way: str) -> None:
    show_map(workspace, "present", "play", planned.result.scenario, planned.ways[way].scene())


def large_figures(workspace: Workspace, planned: Planned, way: str) -> None:
    figures, alone = planned.ways[way].figures, planned.ways["alone"].figures
    scenario = planned.result.scenario
    notes = {key: f"{show(key, alone[key])} if all drive" for key in Alternative.HEADLINE}
    notes["served_persons"] = f"in shared {plural(vehicle_noun(scenario.cars))}"
    if way == "alone":
        notes = dict.fromkeys(notes, "\N{NO-BREAK SPACE}") | {
            "served_persons": "driving themselves"
        }
    if scenario.vans():
        cost = "for this one day" if figures.get("service_cost") else "not counted"
        notes = {"served_persons": "", "service_cost": cost} | notes
        del notes["cars_on_road"]  # it counts refused riders' cars, and would be read as vans
    shown = {key: figure_tile(key, figures, scenario)._replace(note=n) for key, n in notes.items()}
    if walk := long_hub_walk(figures):  # these tiles are too narrow for a sum
        key = "min_per_rider"
        shown[key] = shown[key]._replace(value=show(key, figures[key]), note=f"+ {walk} on foot")
    tiles(shown.values(), "large vans" if scenario.vans() else "large")
    if way != "alone" and (quote := current_quote(workspace.own_scenario)):
        say(quote_in_words(workspace.own_scenario, quote), "label")
    unset = placeholder_note(scenario) if scenario.vans() else ""
    if note := f"{made_up_note(scenario)} {unset}".strip():
        say(note, "soft")


def small_print(workspace: Workspace, planned: Planned, against_alone: bool) -> None:
    """Draw what changes with the sliders, below them so that they stay under the hand."""
    offer_the_roster(workspace, "stage")
    if against_alone:
        say(alone_assumption(planned.result), "soft")


def long_ways(planned: Planned, way: str) -> None:
    if way != "alone":
        warn_of_long_ways(_result_of(planned, way))


def _result_of(planned: Planned, way: str) -> Result:
    return planned.door if way == "door" and planned.door else planned.result


def details(workspace: Workspace, planned: Planned, way: str, beside_the_map: bool) -> None:
    """Draw the shared service's timeline, its journeys, and the figures not `beside_the_map`.

    Driving alone has no stops or run sheets, so the service with walks stands in for it.
    """
    way = "walks" if way == "alone" else way
    result = _result_of(planned, way)
    figures, scenario = planned.ways[way].figures, result.scenario
    say(f"{ALTERNATIVES[way] if beside_the_map else 'The day on the map'}, in figures", "title")
    shown = _BESIDE_THE_MAP if beside_the_map else ("cars_on_road",)
    keys = [key for key in worth_showing(scenario, figures) if key not in shown]
    tiles((figure_tile(key, figures, scenario) for key in keys), "all")
    say(cost_story(result), "soft")
    with st.expander("Rates for cost and CO₂"):
        rates(workspace)
    if result.days:
        timeline(result)
    say("Each rider's journey", "title")
    table(journeys_table(result), "journeys", scenario)
