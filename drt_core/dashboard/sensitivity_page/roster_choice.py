"""Choose among a study's rosters, edit one, and say which sliders' values the study keeps."""

import streamlit as st

from drt_core.dashboard.parts.text import say, text_table
from drt_core.dashboard.parts.widgets import acting, bound_choice
from drt_core.dashboard.state.workspace import Workspace
from drt_core.editing.edits import with_study
from drt_core.files.tables.shift_cells import read_roster
from drt_core.model.shift import write_shifts
from drt_core.presentation.findings.roster_findings import NAMES, rosters_table
from drt_core.presentation.sentences.roster_wording import held_in_words
from drt_core.studies.roster.roster_study import RosterStudy


def rosters(workspace: Workspace, study: RosterStudy) -> None:
    """Draw the table of rosters, the switch between them, and the editor."""
    text_table(rosters_table(study), chosen=study.pick)
    labels: dict[str, str] = {name: NAMES[name] for name in study.trials}
    choice = bound_choice(workspace, "pick", labels, study.pick, lambda s, n: with_study(s, pick=n))
    with st.container(horizontal=True, vertical_alignment="center"):
        with st.container(width="content"):
            say("Quote", "label")
        st.radio("Roster to quote", horizontal=True, label_visibility="collapsed", **choice)
        with st.container(horizontal_alignment="right"):
            _editor(workspace, study)


def _editor(workspace: Workspace, study: RosterStudy) -> None:
    lines = "\n".join(map(write_shifts, study.answer.roster))
    key = f"roster-{hash(lines)}"

    def try_it() -> None:
        own = read_roster(st.session_state[key])
        workspace.edit(lambda scenario: with_study(scenario, own_roster=own, pick="own"))

    with (
        st.popover("Edit", icon=":material/edit:", key=f"edit-{key}"),
        st.form(f"form-{key}", border=False, width=380),
    ):
        st.text_area("A line of shifts for each van", lines, key=key)
        st.form_submit_button(
            "Try it on the same days", type="primary", on_click=acting(workspace, try_it)
        )


def held_sliders(workspace: Workspace) -> None:
    """Say so if a slider has moved since the study began, and offer to study its new value."""
    if held := held_in_words(workspace.scenario):
        with st.container(horizontal=True, vertical_alignment="center", key="offer-held"):
            say(held, "info")
            release = acting(workspace, lambda: workspace.edit(lambda s: with_study(s, held=None)))
            st.button("Study the sliders' values", on_click=release)
