"""Will they be on time when traffic varies, and what does a buffer buy?"""

import math

import streamlit as st

from drt_core.dashboard.parts.text import say
from drt_core.dashboard.parts.widgets import bound, field_input, table
from drt_core.dashboard.sensitivity_page.one_setting import run_sweep
from drt_core.dashboard.state.plan_jobs import Planned
from drt_core.dashboard.state.workspace import Workspace
from drt_core.model.settings import Settings
from drt_core.presentation.charts.sweep_charts import buffer_chart, chances_chart
from drt_core.presentation.findings.reliability_findings import (
    buffer_finding,
    reliability_finding,
    replay_assumptions,
)
from drt_core.presentation.sentences.names import unserved_word
from drt_core.presentation.sentences.verdicts import cost_matters
from drt_core.studies.reliability import MOST_SPREAD, buffer_table, replay, spread_of
from drt_core.studies.sweep_values import usual_values


def reliability(workspace: Workspace, planned: Planned) -> None:
    answer, (left, right) = st.container(), st.columns(2, gap="large")
    with left:
        meaning = (
            "How much driving times vary from day to day: their standard deviation, as a share "
            "of the usual time. Observed trips under Data › Traffic set where it starts."
        )
        usual_percent = round(100 * spread_of(workspace.scenario))
        spread = (
            st.slider(
                "Spread of driving times",
                0,
                round(100 * MOST_SPREAD),
                usual_percent,
                1,
                "%d %%",
                f"spread-{usual_percent}",
                meaning,
                persist_state="session",
            )
            / 100
        )
    with right:
        buffer_min = workspace.scenario.settings.buffer_min
        field_input(
            Settings,
            "buffer_min",
            **bound(
                workspace, "buffer", buffer_min, lambda s, new: s.with_settings(buffer_min=new)
            ),
        )
    replayed = replay(planned.result, spread)
    with answer:
        say(reliability_finding(planned.result, replayed), "finding")
    if math.isnan(replayed.on_time_percent):
        return
    left, right = st.columns(2, gap="large")
    left.altair_chart(chances_chart(replayed.riders), width="stretch")
    with right:
        sweep = run_sweep(
            workspace,
            "buffer",
            {"buffer_min": usual_values(planned.result, "buffer_min")},
        )
        if sweep:
            buffers = buffer_table(sweep, spread)
            say(buffer_finding(sweep.scenario, buffers))
            price = "service_cost" if cost_matters(sweep.scenario) else "total_min"
            st.altair_chart(
                buffer_chart(buffers, price, sweep.scenario.rates.currency), width="stretch"
            )
    say(replay_assumptions(planned.result), "soft")
    left, right = st.columns([2, 1], gap="large")
    with left:
        table(replayed.riders, "chances of riders", workspace.scenario)
    with right:
        table(replayed.cars, "chances of cars", workspace.scenario)
        if sweep:
            columns = {
                "buffer_min": "Buffer (min)",
                "on_time_percent": "On time (%)",
                "total_min": "Minutes",
                "unserved_persons": unserved_word(sweep.scenario).capitalize(),
            }
            table(
                buffers[list(columns)].round(1).rename(columns=columns), "buffers", sweep.scenario
            )
