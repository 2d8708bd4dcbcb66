"""One plan against another, such as a pinned one."""

from functools import partial
from itertools import count

import streamlit as st

from drt_core.dashboard.parts.live_map import show_map
from drt_core.dashboard.parts.settings_panel import sliders
from drt_core.dashboard.parts.text import say, warn_of_long_ways
from drt_core.dashboard.parts.widgets import acting, table
from drt_core.dashboard.state.local_roads import restore
from drt_core.dashboard.state.plan_jobs import Planned
from drt_core.dashboard.state.workspace import Workspace
from drt_core.errors import InputError
from drt_core.figures.result import Result
from drt_core.limits import MAX_TEXT_LENGTH
from drt_core.presentation.comparison import (
    figure_changes,
    fleet_story,
    rider_changes,
    winners_story,
)
from drt_core.presentation.maps.scene import plan_scene
from drt_core.presentation.sentences.booking_wording import BY_LUCK


def differences(before: Result, after: Result, *names: str) -> None:
    """Draw the tables of how two plans differ, in their figures and for their riders."""
    renamed = dict(zip(("Before", "After"), names, strict=True))
    left, right = st.columns([2, 3], gap="large")
    with left:
        table(
            figure_changes(before, after).rename(columns=renamed),
            "figures compared",
            after.scenario,
        )
    with right:
        table(
            rider_changes(before, after).rename(columns=renamed), "riders affected", after.scenario
        )


def pinned(workspace: Workspace, planned: Planned) -> None:
    """Draw the current plan beside a pinned one, with the controls to pin and unpin."""
    library, result = workspace.library, planned.result
    names = library.pin_names()

    usual_name = next(name for n in count(len(names) + 1) if (name := f"Plan {n}") not in names)

    def pin() -> None:
        name = st.session_state["pin-name"].strip() or usual_name
        with st.spinner("Finishing the plan, to pin it …"):
            now = workspace.finished_plan().result
        library.pin(name, workspace.saved.id, now.scenario, now.plan)
        st.session_state["pin"] = name

    left, right = st.columns(2, gap="large")
    with right, st.container(horizontal=True, gap="medium"):
        sliders(workspace)
    with left, st.container(horizontal=True, vertical_alignment="bottom"):
        chosen = (
            st.selectbox("Pinned plan", names, key="pin", persist_state="session")
            if names
            else None
        )
        if chosen:
            st.button("Unpin", on_click=acting(workspace, partial(library.unpin, chosen)))
        st.text_input(
            "Name for the current plan",
            placeholder=usual_name,
            max_chars=MAX_TEXT_LENGTH,
            key="pin-name",
        )
        st.button("Pin it", type="primary", on_click=acting(workspace, pin))
    if not chosen:
        say(
            "Pin the current plan, then change anything, here or on any other page. Both plans "
            "will stand side by side.",
            "info",
        )
        return
    try:
        before, changes = restore(*library.pinned(chosen))
    except InputError as error:
        say(str(error), "error")
        return
    if changes:
        say(changes, "warning")
    winners = winners_story(rider_changes(before, result))
    say(f"Now, against “{chosen}”: {fleet_story(before, result)} {winners}", "finding")
    if before.problem.is_dispatched or result.problem.is_dispatched:
        say(BY_LUCK, "soft")
    sides = (("pinned", f"Pinned: {chosen}", before), ("current", "Now", result))
    for column, (name, title, shown) in zip(st.columns(2), sides, strict=True):
        with column:
            say(title, "label")
            view = f"{workspace.opened} {chosen}"
            show_map(
                workspace,
                name,
                "still",
                shown.scenario,
                plan_scene(shown.scenario, shown),
                viewKey=view,
            )
            warn_of_long_ways(shown)
    differences(before, result, "Pinned", "Now")
