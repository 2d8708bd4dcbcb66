"""A planner's questions, each answered in a sentence with a chart behind it."""

import streamlit as st

from drt_core.dashboard.parts import frame
from drt_core.dashboard.parts.study_controls import (
    BEST_OPTION,
    HOW_MANY,
    WHICH_ROSTER,
    question_for,
)
from drt_core.dashboard.sensitivity_page import (
    best_option,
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
from drt_core.editing.rosters import has_only_vans

with frame.page() as workspace:
    frame.heading(workspace, "Sensitivity")
    frame.require_inputs(workspace)
    question = question_for(workspace)
    questions = {
        "Does walking help?": does_walking_help.does_it_help,
        "How far to walk?": one_setting.walk,
        question: which_roster.roster if question == WHICH_ROSTER else how_many.cars,
        BEST_OPTION: None,  # it needs no plan of one day, which each edit would renew
        "Both together": two_settings.heat,
        "Booking rules": which_booking_rules.booking_rules,
        "Time or cost?": time_or_cost.time_or_cost,
        "Other settings": one_setting.other,
        "Will they be on time?": punctuality.reliability,
        "Compare two plans": pinned_plans.pinned,
    }
    if not has_only_vans(workspace.scenario):
        del questions[BEST_OPTION]
    if not workspace.scenario.has_booking_times:
        del questions["Booking rules"]
    chosen = frame.section("question", questions, also={HOW_MANY: question, WHICH_ROSTER: question})
    if chosen is None:
        best_option.options(workspace)
    else:
        current, planned = frame.require_plan(workspace, with_door=True)
        with st.container():
            frame.planning_progress(current)
        chosen(workspace, planned)
