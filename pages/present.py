"""The plan for a room full of people, and the report to leave behind."""

import streamlit as st

from drt_core.dashboard.parts import downloads, frame, settings_panel, study_controls
from drt_core.dashboard.present_page import option_view, present_view

with frame.page(shows_visits=True) as workspace:
    study = option_view.studied(workspace)  # first, since it may give the scenario a line
    current, planned = frame.require_plan(workspace, with_door=True)
    with st.container(key="stage"):
        stage, side = st.columns([3, 1], gap="medium")
    with stage:
        # `way` is the plan's own alternative, and `kind` the study's option. Vans are both.
        way, kind = present_view.switch(study)
        if kind:
            option_view.story(study, kind)
            option_view.playback(workspace, planned, kind)
        else:
            present_view.story(planned, way)
            present_view.playback(workspace, planned, way)
    with side, st.container(key="side"):
        study_controls.visited_day(workspace)
        with st.container():
            if kind:
                option_view.large_figures(workspace, study, kind)
            else:
                present_view.large_figures(workspace, planned, way)
        if way:
            settings_panel.sliders(workspace)
            present_view.small_print(workspace, planned, kind is None)
            present_view.long_ways(planned, way)
        frame.planning_progress(current)
        option_view.progress(study)
    with st.container():
        if kind:
            option_view.side_by_side(study)
        if way:
            present_view.details(workspace, planned, way, kind is None)
        elif kind == "line":
            option_view.timetables(workspace)
    downloads.report(workspace, current)
