"""Place riders and cars on the map, and see the plan."""

import streamlit as st

from drt_core.dashboard.parts import frame, log_picker, settings_panel, study_controls
from drt_core.dashboard.plan_page import plan_view, selection

with frame.page(shows_visits=True) as workspace:
    current = frame.await_plan(workspace)
    with st.container(key="stage"):
        stage, side = st.columns([3, 1], gap="medium")
    with stage:
        plan_view.headline(workspace, current)
        plan_view.editable_map(workspace, current)
    with side, st.container(key="side"):
        frame.scenario_title(workspace)
        study_controls.visited_day(workspace)
        log_picker.day_picker(workspace)
        settings_panel.sliders(workspace)
        selection.editor(workspace, current)
        plan_view.status(workspace, current)
        settings_panel.other_settings(workspace)
        plan_view.start_afresh(workspace)
    plan_view.tables(workspace, current)
