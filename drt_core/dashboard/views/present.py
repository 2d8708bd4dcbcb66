"""The Present page's switch, sentence, playback and figures."""

import streamlit as st

from drt_core.charts.plans import timeline_chart
from drt_core.dashboard.frame import section
from drt_core.dashboard.live_map import show_map
from drt_core.dashboard.planner import Planned
from drt_core.dashboard.text import figure_tile, say, tiles
from drt_core.dashboard.views.settings import rates
from drt_core.dashboard.widgets import table
from drt_core.dashboard.workspace import Workspace
from drt_core.maps.ways import WAYS, Way
from drt_core.results.figures import show
from drt_core.results.stories import MADE_UP
from drt_core.results.tables import journeys_table


def switch() -> str:
    return section("way", {label: key for key, label in WAYS.items()}, default=-1)


def story(planned: Planned, way: str) -> None:
    say(planned.ways[way].story, "story")


def playback(workspace: Workspace, planned: Planned, way: str) -> None:
    show_map(workspace, "present", "play", planned.result.scenario, planned.ways[way].scene())


def large_figures(planned: Planned, way: str) -> None:
    figures, alone = planned.ways[way].figures, planned.ways["alone"].figures
    shown = [figure_tile(key, figures) for key in Way.HEADLINE]
    notes = [
        "driving themselves" if way == "alone" else "in shared cars",
        *(
            "\N{NO-BREAK SPACE}" if way == "alone" else f"{show(key, alone[key])} if all drive"
            for key in Way.HEADLINE[1:]
        ),
    ]
    tiles((tile._replace(note=note) for tile, note in zip(shown, notes, strict=True)), "large")
    if planned.result.scenario.made_up:
        say(MADE_UP, "soft")


def details(workspace: Workspace, planned: Planned, way: str) -> None:
    """Of the shared service; driving alone has no stops or run sheets."""
    way = "walks" if way == "alone" else way
    result = planned.door if way == "door" and planned.door else planned.result
    figures, currency = planned.ways[way].figures, result.scenario.rates.currency
    say(f"{WAYS[way]}, in figures", "title")
    tiles((figure_tile(key, figures, currency) for key in figures), "all")
    with st.expander("Rates for cost and CO₂"):
        rates(workspace)
    if result.days:
        say("The cars' morning", "title")
        say(
            "Each bar is a drive. It grows with the number on board, which stands above it.", "soft"
        )
        st.altair_chart(timeline_chart(result), width="stretch")
    say("Each rider's journey", "title")
    table(journeys_table(result), "journeys")
