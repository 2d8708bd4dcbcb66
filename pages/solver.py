"""Run the three solvers side by side."""

import streamlit as st

from drt_core.dashboard import frame
from drt_core.dashboard.views import solvers

with frame.page() as workspace:
    frame.heading(workspace, "Solver")
    current, planned = frame.require_plan(workspace)
    side, stage = st.columns([1, 3], gap="large")
    with side:
        solvers.controls(workspace, planned)
    with stage:
        with st.container():
            frame.planning_progress(current)
        solvers.outcome(workspace, planned)
