"""Two settings at once, as a heat map whose cells open on a map."""

from typing import Any

import streamlit as st

from drt_core.dashboard.sensitivity_page.one_setting import (
    conclusion,
    numbers,
    run_sweep,
    values_input,
)
from drt_core.dashboard.sensitivity_page.picked_plan import picked_plan
from drt_core.dashboard.state.plan_jobs import Planned
from drt_core.dashboard.state.workspace import Workspace
from drt_core.presentation.charts.sweep_charts import CELL, heat_map
from drt_core.studies.sweep import SWEEPABLE, sweep_table
from drt_core.studies.sweep_values import worth_varying


def heat(workspace: Workspace, planned: Planned) -> None:
    """Draw the heat map of two settings, and the plan of the cell that was clicked."""
    answer, (left, right) = st.container(), st.columns(2)
    with left:
        across = _axis(workspace, "Across", "max_walk_m", None)
        axes = {across: values_input(planned.result, "across", across)}
    with right:
        up = _axis(workspace, "Up", "fleet_size", across)
        axes[up] = values_input(planned.result, "up", up, most=5)
    with answer:
        if (sweep := run_sweep(workspace, "grid", axes)) is None:
            return
        cells = sweep_table(sweep)
        conclusion(sweep)
        figure = "service_cost" if sweep.scenario.settings.cost_weight else "total_min"
        chart_column, plan_column = st.columns([3, 2], gap="medium")
        picked: Any = chart_column.altair_chart(
            heat_map(cells, across, up, figure, sweep.scenario.rates.currency),
            width="stretch",
            on_select="rerun",
            key=f"heat-{across}-{up}",
        )
        for point in picked.selection.get(CELL) or ():
            st.session_state.picked_cell = (point[across], point[up])
        with plan_column:
            picked_plan(workspace, sweep, st.session_state.get("picked_cell"), "cell")
    numbers(sweep, "grid", cells)


def _axis(workspace: Workspace, label: str, usual: str, taken: str | None) -> str:
    keys = sorted(
        (key for key in worth_varying(workspace.scenario) if key != taken),
        key=lambda key: key != usual,
    )
    return st.selectbox(
        label,
        keys,
        format_func=SWEEPABLE.__getitem__,
        key=f"axis-{label}-{taken}",
        persist_state="session",
    )
