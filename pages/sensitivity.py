"""A planner's questions, each answered in a sentence with a chart behind it."""

import streamlit as st

from drt_core.dashboard import frame
from drt_core.dashboard.views import compare, frontier, grid, how_many, sweeps, traffic, walking

with frame.page() as workspace:
    frame.heading(workspace, "Sensitivity")
    current, planned = frame.require_plan(workspace, with_door=True)
    questions = {
        "Does walking help?": walking.does_it_help,
        "How far to walk?": sweeps.walk,
        "How many cars?": how_many.cars,
        "Both together": grid.heat,
        "Time or cost?": frontier.time_or_cost,
        "Other settings": sweeps.other,
        "Will they be on time?": traffic.reliability,
        "Compare two plans": compare.pinned,
    }
    chosen = frame.section("question", questions)
    with st.container():
        frame.planning_progress(current)
    chosen(workspace, planned)
