"""How many cars? The answer over many days, and where and when a fleet falls short."""

from typing import Any

import streamlit as st

from drt_core.dashboard.parts import study_controls
from drt_core.dashboard.parts.frame import go_to, link_to
from drt_core.dashboard.parts.live_map import show_shaded_map
from drt_core.dashboard.parts.text import say
from drt_core.dashboard.parts.widgets import table
from drt_core.dashboard.sensitivity_page import one_setting
from drt_core.dashboard.state.plan_jobs import Planned
from drt_core.dashboard.state.study_days import open_day
from drt_core.dashboard.state.study_jobs import FLEETS
from drt_core.dashboard.state.workspace import Workspace
from drt_core.editing.van_type import with_fleet_size
from drt_core.presentation.charts.day_charts import (
    DAY,
    SPREAD,
    calendar_chart,
    demand_chart,
    fleet_charts,
)
from drt_core.presentation.figure_format import heading
from drt_core.presentation.findings import fleet_findings
from drt_core.presentation.findings.day_sources import unserved_word_of
from drt_core.presentation.maps.shading import left_behind_shading
from drt_core.studies.days.day_tables import days_table, trips_of
from drt_core.studies.days.questions import FleetStudy
from drt_core.studies.days.sizing import Sizing
from drt_core.words import plural, vehicle_noun

_FIGURES = ("served_persons", "service_cost", "min_per_rider", "mean_hub_wait_min", "runs")


def cars(workspace: Workspace, planned: Planned) -> None:
    """Draw the answer to "How many cars?", over many days or for this day alone."""
    if not study_controls.controls(workspace, FLEETS):
        one_setting.fleet(workspace, planned)
        return
    study: FleetStudy | None = study_controls.run(workspace, FLEETS)
    if study is None:
        return
    if not study.usual.carries_anyone:
        say(fleet_findings.answer(study.usual), "warning")
        return
    _answer(workspace, study)
    charts = [*fleet_charts(study.usual), demand_chart(study)]
    for column, chart in zip(st.columns(len(charts), gap="medium"), charts, strict=True):
        column.altair_chart(chart, width="stretch")
    say(f"{SPREAD} {fleet_findings.how_sure(study.usual)}", "soft")
    left, right = st.columns([2, 3], gap="large")
    with left:
        size = _where(workspace, study.usual)
    with right:
        _when(workspace, study.usual, size)
    say("What this assumes", "label")
    with st.container(width=1100):
        say("\n".join(f"• {line}" for line in fleet_findings.assumptions(study)), "soft")
    _numbers(workspace, study.usual)


def _answer(workspace: Workspace, study: FleetStudy) -> None:
    sizing = study.usual
    words, actions = st.columns([4, 1], gap="medium")
    with words, st.container(gap="xsmall"):
        study_controls.finding(fleet_findings.answer(sizing), sizing)
        say(f"{fleet_findings.what_it_costs(sizing)} {fleet_findings.at_other_demand(study)}")
        if fleet_findings.is_much_out_of_reach(sizing):
            say(fleet_findings.out_of_reach(sizing), "warning")
            link_to("data", "Check the shifts and the seats", section="Vans")
        if cheaper := fleet_findings.cheaper_fleet(sizing):
            say(cheaper, "info")
    fleet = fleet_findings.fleet_name(sizing, sizing.chosen)
    if actions.button(
        f"Take {fleet} to the report",
        type="primary",
        width="stretch",
        disabled=not sizing.is_complete,
        help="The scenario gets this fleet, and its report opens with this answer.",
    ):
        with workspace.action():
            workspace.edit(lambda scenario: with_fleet_size(scenario, sizing.chosen))
        go_to("data", section="Export")


def _where(workspace: Workspace, sizing: Sizing) -> int:
    """Draw the map of where riders are left behind, and return the size of the fleet on it."""
    sizes = list(sizing.plans)
    with st.container(horizontal=True, vertical_alignment="center"):
        say(f"Where riders are {unserved_word_of(sizing.days)}, with", "label")
        size = st.selectbox(
            "Fleet on the map",
            sizes,
            max(sizes.index(sizing.chosen) - 1, 0),
            lambda own: fleet_findings.fleet_name(sizing, own),
            f"mapped-{sizes}-{sizing.chosen}",
            label_visibility="collapsed",
            width=150,
        )
    shading = left_behind_shading(trips_of(sizing.plans[size], sizing.riders))
    show_shaded_map(
        workspace, "behind", shading, viewKey=f"{workspace.opened} {sizing.is_complete}"
    )
    return size


def _when(workspace: Workspace, sizing: Sizing, mapped: int) -> None:
    plans = sizing.plans[mapped]
    with st.container(horizontal=True, vertical_alignment="center"):
        fate = unserved_word_of(sizing.days).capitalize()
        say(f"{fate} on each day. Click one to open it.", "label")
        worst = st.button(f"Open the hardest day with {fleet_findings.fleet_name(sizing, mapped)}")
    picked: Any = st.altair_chart(
        calendar_chart(sizing), width="stretch", on_select="rerun", key=f"days-{workspace.opened}"
    )
    cells = [(int(cell["number"]), int(cell["size"])) for cell in picked.selection.get(DAY) or ()]
    if worst:
        hardest = min(plans, key=lambda p: (p.served_percent, -p.figures["served_persons"]))
        cells = [(plans.index(hardest), mapped)]
    for number, size in cells:
        if number < len(sizing.plans.get(size, ())):
            open_day(workspace, sizing, number, size)
            go_to("plan")


def _numbers(workspace: Workspace, sizing: Sizing) -> None:
    scenario = workspace.scenario
    labels = {
        "day": "Day",
        "vehicles": plural(vehicle_noun(scenario.cars)).capitalize(),
        "persons": "Riders",
        "out_of_reach_persons": "Out of reach",
        "served_percent": "Carried (%)",
    } | {key: heading(key, scenario.rates.currency) for key in _FIGURES}
    days = days_table(sizing)
    shown = days[list(labels)].round(1).rename(columns=labels)
    table(days, "days", sizing.days.scenario(0), shown)
