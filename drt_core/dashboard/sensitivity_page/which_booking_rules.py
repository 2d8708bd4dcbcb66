"""Which notice, and which pick-up window? Each is tried on many days."""

import pandas as pd
import streamlit as st

from drt_core.dashboard.parts import study_controls
from drt_core.dashboard.parts.frame import link_to
from drt_core.dashboard.parts.text import say
from drt_core.dashboard.parts.widgets import table
from drt_core.dashboard.state.plan_jobs import Planned
from drt_core.dashboard.state.study_jobs import RULES
from drt_core.dashboard.state.workspace import Workspace
from drt_core.model.settings import Settings
from drt_core.presentation.charts.booking_rule_chart import rule_chart
from drt_core.presentation.findings.booking_rule_findings import (
    charts_note,
    rule_label,
    rules_answer,
    window_answer,
)
from drt_core.presentation.findings.day_sources import days_story
from drt_core.studies.days.booking_rules import NOTICE, WINDOW, RuleStudy, rule_table
from drt_core.words import counted

_WIDTHS = [3, 2]
_COLUMNS = {
    "refused_percent": "Refused (%)",
    "refused_a_day": "Refused a day",
    "sooner_percent": "Must book sooner (%)",
    "min_per_rider": "Minutes per rider",
}


def booking_rules(workspace: Workspace, _: Planned) -> None:
    study: RuleStudy | None = study_controls.run(workspace, RULES)
    if study is None:
        return
    so_far = f"So far, after {counted(study.n_days, 'day')}: " if study.doing else ""
    answers = {NOTICE: so_far + rules_answer(study), WINDOW: window_answer(study)}
    for column, answer in zip(st.columns(_WIDTHS, gap="large"), answers.values(), strict=True):
        with column:
            say(answer, "finding")
    for column, key in zip(st.columns(_WIDTHS, gap="large"), answers, strict=True):
        column.altair_chart(rule_chart(study, key), width="stretch")
    say(charts_note(study), "soft")
    say(f"{days_story(study.days)} Riders whom no fleet could reach are left out.", "soft")
    with st.container(horizontal=True):
        link_to("plan", "Set the notice, or the window under Promises to riders")
        link_to("data", "Where the days come from", section="Demand")
    rows = [
        {"Rule": Settings.declared()[key].label, "Value": rule_label(key, row["value"])}
        | {label: round(row[name], 1) for name, label in _COLUMNS.items()}
        for key in (NOTICE, WINDOW)
        for row in rule_table(study, key).to_dict("records")
    ]
    table(pd.DataFrame(rows), "booking rules", study.days.scenario(0))
