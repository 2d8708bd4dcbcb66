"""Choose a box: by two clicks on a map, or by typing its sides."""

import streamlit as st

from drt_core.dashboard.parts.live_map import show_map
from drt_core.dashboard.parts.map_events import Event
from drt_core.dashboard.parts.widgets import acting
from drt_core.dashboard.state.workspace import Workspace
from drt_core.model.map_area import Box
from drt_core.presentation.maps.scene import plan_scene
from drt_core.roads.geo import corners


def box_map(workspace: Workspace) -> None:
    """Show the map on which two clicks set the workspace's box."""

    def on_event(event: Event) -> None:
        sides = {side: round(event[side], 5) for side in Box.model_fields}
        workspace.box = Box.from_dict(sides, "The box")

    box, scenario = workspace.box, workspace.scenario
    show_map(
        workspace,
        "area",
        "box",
        scenario,
        plan_scene(scenario, None),
        on_event,
        box=box and corners(box),
    )


def box_fields(workspace: Workspace) -> None:
    """Show a form in which to type the four sides of the box."""
    box = workspace.box
    keys = {side: f"area-{side}-{box}" for side in Box.model_fields}

    def take() -> None:
        sides = {side: st.session_state[key] for side, key in keys.items()}
        workspace.box = Box.from_dict(sides, "The box")

    with (
        st.popover("Type the box's sides", width="stretch"),
        st.form("area-sides", border=False),
    ):
        for side, key in keys.items():
            label = f"{side.capitalize()} (degrees)"
            st.number_input(
                label, value=getattr(box, side, None), format="%.5f", step=0.01, key=key
            )
        st.form_submit_button("Use this box", on_click=acting(workspace, take))
