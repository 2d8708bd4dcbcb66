"""A planner's questions, each answered in a sentence with a chart behind it."""

import streamlit as st

from drt_core.dashboard.parts import frame
from drt_core.dashboard.parts.study_controls import HOW_MANY, WHICH_ROSTER, question_for
from drt_core.dashboard.sensitivity_page import (
    does_walking_help,
    how_many,
    one_setting,
    pinned_plans,
    punctuality,
    time_or_cost,
    two_settings,
    which_booking_rules,
    which_roster,
)

with frame.page() as workspace:
    frame.heading(workspace, "Sensitivity")
    current, planned = frame.require_plan(workspace, with_door=True)
    question = question_for(workspace)
    questions = {
        "Does walking help?": does_walking_help.does_it_help,
        "How far to walk?": one_setting.walk,
        question: which_roster.roster if question == WHICH_ROSTER else how_many.cars,
        "Both together": two_settings.heat,
        "Booking rules": which_booking_rules.booking_rules,
        "Time or cost?": time_or_cost.time_or_cost,
        "Other settings": one_setting.other,
        "Will they be on time?": punctuality.reliability,
        "Compare two plans": pinned_plans.pinned,
    }
    if not workspace.scenario.has_booking_times:
        del questions["Booking rules"]
    chosen = frame.section("question", questions, also={HOW_MANY: question, WHICH_ROSTER: question})
    with st.container():
        frame.planning_progress(current)
    chosen(workspace, planned)
