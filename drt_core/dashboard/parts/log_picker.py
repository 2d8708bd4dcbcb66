"""The days of the booking log that a scenario keeps."""

import streamlit as st

from drt_core.dashboard.parts.text import say
from drt_core.dashboard.parts.widgets import acting, bound_choice
from drt_core.dashboard.state.workspace import Workspace
from drt_core.editing.logged_days import with_logged_day, without_log
from drt_core.presentation.sentences.log_wording import day_with_counts
from drt_core.words import counted


def day_picker(workspace: Workspace) -> None:
    log, shown = workspace.scenario.log, workspace.scenario.logged_day
    if log is None:
        return
    labels = {day.day: day_with_counts(day) for day in log.days}
    own = shown.day if shown and shown.day in labels else ""
    labels = labels if own else {"": "None of them"} | labels
    st.selectbox(
        "Day of the booking log",
        help="Its bookings become the riders. Each day keeps the changes that you make to it.",
        **bound_choice(workspace, "logged-day", labels, own, with_logged_day),
    )


def logged_days(workspace: Workspace) -> None:
    """Draw what the scenario keeps of a booking log, with its picker and a button to forget it."""
    if (log := workspace.scenario.log) is None:
        return
    parties = counted(sum(day.parties for day in log.days), "party")
    say(f"This scenario keeps {counted(len(log.days), 'day')} of {log.source}", "label")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        day_picker(workspace)
        forget = acting(workspace, lambda: workspace.edit(without_log))
        st.button("Forget the other days", on_click=forget, icon=":material/delete:")
    say(f"They hold {parties}, and go along in a file for a colleague.", "soft")
