"""The plan for a room full of people, and the report to leave behind."""

import streamlit as st

from drt_core.dashboard.parts import downloads, frame, settings_panel, study_controls
from drt_core.dashboard.present_page import present_view

with frame.page(shows_visits=True) as workspace:
    current, planned = frame.require_plan(workspace, with_door=True)
    with st.container(key="stage"):
        stage, side = st.columns([3, 1], gap="medium")
    with stage:
        way = present_view.switch()
        present_view.story(planned, way)
        present_view.playback(workspace, planned, way)
    with side, st.container(key="side"):
        study_controls.visited_day(workspace)
        present_view.large_figures(workspace, planned, way)
        settings_panel.sliders(workspace)
        present_view.small_print(workspace, planned)
        present_view.long_ways(planned, way)
        frame.planning_progress(current)
    present_view.details(workspace, planned, way)
    downloads.report(workspace, current)
