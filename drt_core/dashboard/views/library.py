"""The list of scenarios, and adding to it from examples or files."""

import time
from functools import partial

import streamlit as st

from drt_core.dashboard.frame import link_to
from drt_core.dashboard.text import say
from drt_core.dashboard.widgets import acting, bound
from drt_core.dashboard.workspace import NO_MAP, Workspace, network_of, restore
from drt_core.exchange.bundle import parse_upload
from drt_core.limits import MAX_TEXT_LENGTH
from drt_core.model.scenario_file import load_example
from drt_core.storage.library import Listing
from drt_core.words import counted

_EXAMPLES = {
    "demo": "Example: morning trains",
    "service": "Example: a van service",
    "paper": "Example: the paper's case",
}


def scenarios(workspace: Workspace) -> None:
    listings = sorted(workspace.library.listings(), key=lambda listing: listing.name.casefold())
    left, right = st.columns([3, 2], gap="large")
    with left:
        say("Your scenarios", "label")
        for listing in listings:
            if not listing.deleted:
                _row(workspace, listing)
        if deleted := [listing for listing in listings if listing.deleted]:
            with st.expander(f"Deleted ({len(deleted)})", expanded=True):
                for listing in deleted:
                    _deleted_row(workspace, listing)
    with right:
        _about(workspace)
        _new(workspace)


def _row(workspace: Workspace, listing: Listing) -> None:
    is_open = listing.id == workspace.saved.id
    actions = {
        "Open": lambda: workspace.open(listing.id),
        "Duplicate": lambda: workspace.create(workspace.library.open(listing.id).scenario),
        "Delete": lambda: workspace.delete(listing.id),
    }
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        with st.container(gap=None):
            say(listing.name, "label")
            say(f"{'Open now · ' * is_open}saved {_ago(listing.saved_at)}", "soft")
        for label, action in actions.items():
            disabled = is_open and label == "Open"
            st.button(
                label,
                f"{label}-{listing.id}",
                on_click=acting(workspace, action),
                disabled=disabled,
            )


def _deleted_row(workspace: Workspace, listing: Listing) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        say(listing.name)
        bring_back = partial(workspace.library.set_deleted, listing.id, False)
        st.button("Bring back", f"restore-{listing.id}", on_click=acting(workspace, bring_back))


def _ago(moment_s: float) -> str:
    seconds = time.time() - moment_s
    for unit, length_s in (("day", 86_400), ("hour", 3600), ("minute", 60)):
        if seconds >= length_s:
            return f"{counted(int(seconds // length_s), unit)} ago"
    return "just now"


def _about(workspace: Workspace) -> None:
    scenario = workspace.scenario
    say("The open scenario", "label")
    rename = bound(
        workspace, "name", scenario.name, lambda s, new: s.replace(name=new.strip() or None)
    )
    st.text_input("Name", max_chars=MAX_TEXT_LENGTH, **rename)
    describe = bound(
        workspace,
        "about",
        scenario.description or "",
        lambda s, new: s.replace(description=new or None),
    )
    st.text_area("Description, shown in the report", height=90, **describe)
    st.toggle(
        "Some riders or cars are made up",
        help="While this is on, every page, export and report says so.",
        **bound(
            workspace,
            "made-up",
            scenario.made_up,
            lambda s, new: s.replace(made_up=new, made_up_only=None),
        ),
    )
    link_to("plan", "See it on the map")


def _new(workspace: Workspace) -> None:
    say("Add a scenario", "label")
    with st.container(horizontal=True):
        empty = partial(workspace.create_empty, "New scenario", workspace.scenario.area)
        st.button("Empty", on_click=acting(workspace, empty))
        for name, label in _EXAMPLES.items():
            st.button(label, on_click=acting(workspace, partial(_add_example, workspace, name)))
    key = f"scenario-file-{workspace.opened}"
    open_file = acting(workspace, lambda: _open_file(workspace, key))
    st.file_uploader("From a file (.drt or .json)", ["drt", "json"], key=key, on_change=open_file)


def _add_example(workspace: Workspace, name: str) -> None:
    workspace.create(load_example(name))


def _open_file(workspace: Workspace, key: str) -> None:
    if (file := st.session_state[key]) is None:
        return
    with st.spinner("Opening the file and preparing its map …"):
        scenario, plan = parse_upload(file.getvalue(), file.name)
    workspace.create(scenario)
    workspace.tell("success", f"Opened “{workspace.scenario.name}” as a new scenario.")
    if network_of(scenario) is None:
        workspace.tell("warning", NO_MAP)
    elif plan:
        result, changes = restore(scenario, plan)
        if changes:
            workspace.tell("warning", changes)
        workspace.memory.keep(result.problem, result.plan)
