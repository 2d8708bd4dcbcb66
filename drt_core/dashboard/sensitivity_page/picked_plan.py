"""One plan of a sweep on a map, ready to become the current one."""

import streamlit as st

from drt_core.dashboard.parts.live_map import show_map
from drt_core.dashboard.parts.text import say, warn_of_long_ways
from drt_core.dashboard.parts.widgets import acting
from drt_core.dashboard.state.workspace import Workspace
from drt_core.presentation.findings.sweep_phrases import changes_in_words, terms
from drt_core.presentation.maps.scene import plan_scene
from drt_core.presentation.sentences.names import unserved_word
from drt_core.studies.sweep import Sweep, Values, vary
from drt_core.words import listed, sentence_case


def picked_plan(workspace: Workspace, sweep: Sweep, values: Values | None, what: str) -> None:
    if values is None or values not in sweep.cells:
        say(f"Click a {what} to see its plan on the map.", "info")
        return
    result, changes = sweep.result(values), sweep.changes(values)
    behind = listed(result.parties[party].label for party in result.left_behind)

    def adopt() -> None:
        workspace.memory.offer(result.problem, result.plan, settled=True)
        workspace.replan()  # even if the settings are these already
        workspace.edit(lambda scenario: vary(scenario, changes))
        workspace.tell("success", "This is now the current plan.")

    with st.container(horizontal=True, vertical_alignment="center"):
        settings = sentence_case(changes_in_words(sweep.scenario, changes))
        outcome = sentence_case(terms(sweep.scenario, sweep.cells[values]))
        if behind:
            outcome += f"; {unserved_word(sweep.scenario)}: {behind}"
        say(f"{settings}\n{outcome}", "soft")
        st.button("Make it current", type="primary", on_click=acting(workspace, adopt))
    show_map(workspace, "cell", "still", result.scenario, plan_scene(result.scenario, result))
    warn_of_long_ways(result)
