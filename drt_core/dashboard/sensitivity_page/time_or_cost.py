"""Riders' minutes against cost, as a curve whose points open on a map."""

from typing import Any

import pandas as pd
import streamlit as st

from drt_core.dashboard.parts.text import say
from drt_core.dashboard.sensitivity_page.one_setting import conclusion, numbers, run_sweep
from drt_core.dashboard.sensitivity_page.picked_plan import picked_plan
from drt_core.dashboard.state.plan_jobs import Planned
from drt_core.dashboard.state.workspace import Workspace
from drt_core.presentation.charts.sweep_charts import CELL, frontier_chart
from drt_core.presentation.sentences.small_print import balance_in_words
from drt_core.studies.frontier import frontier_of
from drt_core.studies.sweep import sweep_table
from drt_core.studies.sweep_values import usual_values
from drt_core.words import counted, vehicle_noun

_AXIS = "hour_worth"


def time_or_cost(workspace: Workspace, planned: Planned) -> None:
    sweep = run_sweep(workspace, "frontier", {_AXIS: usual_values(planned.result, _AXIS)})
    if sweep is None:
        return
    conclusion(sweep)
    if not (frontier := frontier_of(sweep)):
        return
    scenario, currency = sweep.scenario, sweep.scenario.rates.currency
    points = pd.DataFrame(
        point.cell.figures
        | {
            "worth": str(point.values[0]),
            "left_behind": int(point.cell.figures["unserved_persons"]),
        }
        | {"Balance": balance_in_words(point.values[0], currency)}
        | {"label": counted(int(point.cell.figures["cars_used"]), vehicle_noun(scenario.cars))}
        for point in frontier
    )
    points["label"] = points["label"].where(points["label"] != points["label"].shift(), "")
    chart_column, plan_column = st.columns([3, 2], gap="medium")
    with chart_column:
        picked: Any = st.altair_chart(
            frontier_chart(points, currency), width="stretch", on_select="rerun", key="frontier"
        )
        say("No plan of this sweep is both quicker and cheaper than one on the curve.", "soft")
    for point in picked.selection.get(CELL) or ():
        st.session_state.picked_point = (float(point["worth"]),)
    with plan_column:
        picked_plan(workspace, sweep, st.session_state.get("picked_point"), "point")
    cells = sweep_table(sweep).iloc[::-1]
    cells[_AXIS] = [balance_in_words(worth, currency) for worth in cells[_AXIS]]
    numbers(sweep, "frontier", cells)
