"""Two settings at once, as a heat map whose cells open on a map."""

from typing import Any

import streamlit as st

from drt_core.charts.studies import CELL, heat_map
from drt_core.dashboard.live_map import show_map
from drt_core.dashboard.planner import Planned
from drt_core.dashboard.text import say
from drt_core.dashboard.views.sweeps import conclusion, numbers, run_sweep, values_input
from drt_core.dashboard.widgets import acting
from drt_core.dashboard.workspace import Workspace
from drt_core.maps.scene import plan_scene
from drt_core.studies.findings import in_words, sweep_table
from drt_core.studies.sweep import SWEEPABLE, Sweep, Values, sweepable_in, vary
from drt_core.words import counted, listed


def heat(workspace: Workspace, planned: Planned) -> None:
    answer, (left, right) = st.container(), st.columns(2)
    with left:
        across = _axis(workspace, "Across", "max_walk_m", None)
        axes = {across: values_input(workspace.scenario, "across", across)}
    with right:
        up = _axis(workspace, "Up", "fleet_size", across)
        axes[up] = values_input(workspace.scenario, "up", up, most=5)
    with answer:
        if (sweep := run_sweep(workspace, planned, "grid", axes)) is None:
            return
        cells = sweep_table(sweep)
        conclusion(sweep)
        chart_column, plan_column = st.columns([3, 2], gap="medium")
        picked: Any = chart_column.altair_chart(
            heat_map(cells, across, up),
            width="stretch",
            on_select="rerun",
            key=f"heat-{across}-{up}",
        )
        for point in picked.selection.get(CELL) or ():
            st.session_state.picked_cell = (point[across], point[up])
        with plan_column:
            _cell(workspace, sweep, st.session_state.get("picked_cell"))
    numbers(sweep, "grid", cells)


def _axis(workspace: Workspace, label: str, usual: str, taken: str | None) -> str:
    keys = sorted(
        (key for key in sweepable_in(workspace.scenario) if key != taken),
        key=lambda key: key != usual,
    )
    return st.selectbox(
        label,
        keys,
        format_func=SWEEPABLE.__getitem__,
        key=f"axis-{label}-{taken}",
        persist_state="session",
    )


def _cell(workspace: Workspace, sweep: Sweep, values: Values | None) -> None:
    if values is None or values not in sweep.cells:
        say("Click a cell to see its plan on the map.", "info")
        return
    result, changes = sweep.result(values), sweep.changes(values)
    figures = sweep.cells[values].figures
    behind = listed(result.parties[party].label for party in result.unserved)

    def adopt() -> None:
        workspace.memory.offer(result.problem, result.plan, settled=True)
        workspace.edit(lambda scenario: vary(scenario, changes))
        workspace.tell("success", "This is now the current plan.")

    with st.container(horizontal=True, vertical_alignment="center"):
        settings = in_words(changes).capitalize()
        outcome = (
            f"{counted(int(figures['served_persons']), 'rider')}, {figures['total_min']:,.1f} min"
        )
        say(f"{settings}\n{outcome}{f'; left behind: {behind}' * bool(behind)}", "soft")
        st.button("Make it current", type="primary", on_click=acting(workspace, adopt))
    show_map(workspace, "cell", "still", result.scenario, plan_scene(result.scenario, result))
