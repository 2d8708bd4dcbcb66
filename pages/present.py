"""The plan for a room full of people, and the report to leave behind."""

import streamlit as st

from drt_core.dashboard import frame
from drt_core.dashboard.views import downloads, many_days, present, settings

with frame.page(shows_visits=True) as workspace:
    current, planned = frame.require_plan(workspace, with_door=True)
    with st.container(key="stage"):
        stage, side = st.columns([3, 1], gap="medium")
    with stage:
        way = present.switch()
        present.story(planned, way)
        present.playback(workspace, planned, way)
    with side, st.container(key="side"):
        many_days.visited_day(workspace)
        present.large_figures(planned, way)
        settings.sliders(workspace)
        present.long_ways(planned, way)
        frame.planning_progress(current)
    present.details(workspace, planned, way)
    downloads.report(workspace, current)
