"""Run the three solvers side by side."""

import streamlit as st

from drt_core.dashboard.parts import frame
from drt_core.dashboard.solver_page import solver_view

with frame.page() as workspace:
    frame.heading(workspace, "Solver")
    current, planned = frame.require_plan(workspace)
    side, stage = st.columns([1, 3], gap="large")
    with side:
        solver_view.controls(workspace, planned)
    with stage:
        with st.container():
            frame.planning_progress(current)
        solver_view.outcome(workspace, planned)
