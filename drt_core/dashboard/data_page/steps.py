"""The Data page's sections: first the steps of a study in their order, then the others."""

from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st

from drt_core.dashboard.parts.frame import go_to
from drt_core.dashboard.parts.study_controls import BEST_OPTION, WHICH_ROSTER, question_for
from drt_core.dashboard.parts.text import say
from drt_core.dashboard.state.study_jobs import has_answer
from drt_core.dashboard.state.workspace import Workspace
from drt_core.demand.trips import trains_of

Section = Callable[[Workspace], None]
_KEY = "section"  # in the page's address too
_FIRST = {
    "Map area": "Choose a map area and its hub first.",
    "Trains": "Riders are spread over the trains, so choose those first. One typed time is enough.",
}
_EARLIER_NAMES = {"Make up riders": "Demand"}  # addresses that people may have kept


def _inputs(workspace: Workspace) -> dict[str, bool]:
    """Return the steps that the scenario itself holds, each with whether it is done."""
    scenario = workspace.scenario
    return {
        "Map area": bool(scenario.hub and (scenario.matrices or workspace.area())),
        "Trains": bool(trains_of(scenario)),
        "Demand": bool(scenario.demand),
        "Vans": bool(scenario.cars),
    }


def show_section(name: str) -> None:
    st.query_params[_KEY] = st.session_state[_KEY] = name


def lacks_a_step(workspace: Workspace, name: str) -> bool:
    """Return whether a step is still to do. If so, say that, and draw a button that leads there."""
    if is_lacking := not _inputs(workspace)[name]:
        say(_FIRST[name], "info")
        st.button(f"Go to {name}", type="primary", on_click=show_section, args=[name])
    return is_lacking


def way_on() -> Any:
    """Return the container for the one button that ends a step."""
    return st.session_state.way_on


def _button(label: str, name: str, sections: Mapping[str, Section], **looks: Any) -> None:
    show = show_section if name in sections else None
    if st.button(label, on_click=show, args=[name], **looks) and not show:
        go_to("sensitivity", question=name)


def chosen(workspace: Workspace, sections: Mapping[str, Section]) -> Section:
    """Draw the row of steps and sections, and return the chosen section."""
    wanted = st.query_params.get(_KEY) or st.session_state.get(_KEY, "")
    wanted = _EARLIER_NAMES.get(wanted, str(wanted))
    first, *_ = sections
    show_section(shown := wanted if wanted in sections else first)
    # The questions are on the Sensitivity page.
    steps = _inputs(workspace) | {question_for(workspace): has_answer(workspace)}
    if WHICH_ROSTER in steps:
        scenario = workspace.own_scenario
        steps[BEST_OPTION] = steps[WHICH_ROSTER] and bool(
            scenario.options.suggested or scenario.lines
        )
    steps["Export"] = False

    def button(name: str, icon: str | None = None) -> None:
        done = "-done" if steps.get(name) else ""
        key = f"section-{name.rstrip('?')}{done}"
        kind = "secondary" if name == shown else "tertiary"
        _button(name, name, sections, key=key, type=kind, icon=icon and f":material/{icon}:")

    with st.container(horizontal=True, vertical_alignment="center", key="sections"):
        button(first)
        with st.container(horizontal=True, width="content", key="steps", gap=None):
            for number, (name, is_done) in enumerate(steps.items(), 1):
                button(name, "check_circle" if is_done else f"counter_{number}")
        for name in sections:
            if name != first and name not in steps:
                button(name)
        st.session_state.way_on = st.container(horizontal_alignment="right")
    if steps.get(shown):
        later = list(steps)[list(steps).index(shown) + 1 :]
        following = next(name for name in later if not steps[name])
        with way_on():
            _button(f"Next: {following}", following, sections, type="primary")
    return sections[shown]
