"""Place riders and cars on the map, and see the plan."""

import streamlit as st

from drt_core.dashboard import frame
from drt_core.dashboard.views import booking_log, many_days, plan, selection, settings

with frame.page(shows_visits=True) as workspace:
    current = frame.await_plan(workspace)
    with st.container(key="stage"):
        stage, side = st.columns([3, 1], gap="medium")
    with stage:
        plan.headline(workspace, current)
        plan.editable_map(workspace, current)
    with side, st.container(key="side"):
        frame.scenario_title(workspace)
        many_days.visited_day(workspace)
        booking_log.day_picker(workspace)
        settings.sliders(workspace)
        selection.editor(workspace, current)
        plan.status(workspace, current)
        settings.other_settings(workspace)
        plan.start_afresh(workspace)
    plan.tables(workspace, current)
