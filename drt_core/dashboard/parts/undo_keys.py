"""Undo and redo from the keyboard, outside the Plan page's map, which has its own keys."""

from pathlib import Path
from typing import Any

import streamlit as st

from drt_core.dashboard.state.workspace import Workspace
from drt_core.storage.copies import changes, contents_of

_SCRIPT = Path(__file__).with_name("undo_keys.js").read_text("utf-8")


def listen_for_undo(workspace: Workspace) -> None:
    def on_press() -> None:
        take_steps(workspace, st.session_state["keys"].get("pressed") or {})

    with st.container(key="unseen-keys"):
        listener = st.components.v2.component("keys", js=_SCRIPT)
        listener(key="keys", data=workspace.last_key, on_pressed_change=on_press)


def take_steps(workspace: Workspace, message: dict[str, Any]) -> None:
    """Apply each undo and redo that the browser sent, exactly once."""
    with workspace.action():
        for step in message.get("steps", ()):
            page, number = workspace.last_key
            if page == message["page"] and step["number"] <= number:
                continue
            workspace.last_key, before = (message["page"], step["number"]), workspace.scenario
            is_undo = step["type"] == "undo"
            workspace.undo() if is_undo else workspace.redo()
            if workspace.scenario is not before and not step["onTheMap"]:
                things, settings = changes(contents_of(workspace.scenario), contents_of(before))
                verb = "Undid" if is_undo else "Redid"
                where = f" to the {things}" if things else ""
                workspace.tell("success", f"{verb} a change{where}. {settings}".strip())
