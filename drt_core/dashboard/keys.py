"""Undo and redo from the keyboard, outside the Plan page's map, which has its own keys."""

from pathlib import Path

import streamlit as st

from drt_core.dashboard.map_events import apply_edit, new_events
from drt_core.dashboard.workspace import Workspace

_SCRIPT = Path(__file__).with_name("keys.js").read_text("utf-8")
_DONE = {"undo": "Undid the last change. Ctrl+Y brings it back.", "redo": "Made the change again."}


def listen_for_undo(workspace: Workspace) -> None:
    def on_press() -> None:
        with workspace.action():
            for event in new_events(workspace, st.session_state["keys"].get("pressed") or {}):
                before = workspace.scenario
                apply_edit(workspace, event)
                if workspace.scenario is not before and not event.get("seen"):
                    workspace.tell("success", _DONE[event["type"]])

    with st.container(key="unseen-keys"):
        st.components.v2.component("keys", js=_SCRIPT)(key="keys", on_pressed_change=on_press)
