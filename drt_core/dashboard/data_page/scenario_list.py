"""The list of scenarios, and adding to it from examples or files."""

from functools import partial
from itertools import groupby

import streamlit as st

from drt_core.dashboard.data_page.steps import show_section
from drt_core.dashboard.parts.frame import link_to
from drt_core.dashboard.parts.text import ago, say
from drt_core.dashboard.parts.widgets import acting, bound, confirmed_button
from drt_core.dashboard.state.tabs import forget_upload
from drt_core.dashboard.state.workspace import NEW_NAME, NO_MAP, Workspace, network_of, restore
from drt_core.files.bundle import parse_upload
from drt_core.limits import MAX_TEXT_LENGTH
from drt_core.model.plan import Plan
from drt_core.model.scenario_file import load_example
from drt_core.storage.copies import differences, in_order
from drt_core.storage.library import Listing
from drt_core.storage.memory import is_better
from drt_core.words import listed

_EXAMPLES = {
    "demo": "Example: morning trains",
    "service": "Example: a van service",
    "paper": "Example: the paper's case",
}


def scenarios(workspace: Workspace) -> None:
    listings = sorted(workspace.library.listings(), key=lambda listing: in_order(listing.name))
    kept = [listing for listing in listings if not listing.deleted]
    left, right = st.columns([3, 2], gap="large")
    with left:
        say("Your scenarios", "label")
        for _, group in groupby(kept, lambda listing: in_order(listing.name)[0]):
            namesakes = list(group)
            for number, listing in enumerate(namesakes):
                _row(workspace, listing, namesakes[:number])
        if deleted := [listing for listing in listings if listing.deleted]:
            with st.expander(f"Deleted ({len(deleted)})", expanded=True):
                say(
                    "They stay stored, with their addresses, until you delete them for good.",
                    "soft",
                )
                for listing in deleted:
                    _deleted_row(workspace, listing)
    with right:
        _new(workspace)
        _about(workspace)


def _describe(workspace: Workspace, listing: Listing, namesakes: list[Listing]) -> None:
    own = workspace.library.contents(listing)
    earlier = [(n.name, other) for n in namesakes if (other := workspace.library.contents(n))]
    is_open = listing.id == workspace.saved.id
    lines = [f"{'Open now, saved' if is_open else 'Saved'} {ago(listing.saved_at)}"]
    if own:
        lines.insert(0, own.in_words)
    if own and earlier:
        lines.insert(1, differences(own, earlier))
    with st.container(gap=None):
        say(listing.name, "label")
        say("\n".join(lines), "soft")


def _row(workspace: Workspace, listing: Listing, namesakes: list[Listing]) -> None:
    actions = {
        "Open": lambda: workspace.open(listing.id),
        "Duplicate": lambda: workspace.create(workspace.library.open(listing.id).scenario),
        "Delete": lambda: workspace.delete(listing.id),
    }
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        _describe(workspace, listing, namesakes)
        for label, action in actions.items():
            disabled = label == "Open" and listing.id == workspace.saved.id
            st.button(
                label,
                f"{label}-{listing.id}",
                on_click=acting(workspace, action),
                disabled=disabled,
            )


def _deleted_row(workspace: Workspace, listing: Listing) -> None:
    library = workspace.library

    def delete_for_good() -> None:
        library.delete_for_good(listing.id)
        workspace.tell("success", f"“{listing.name}” and its plans are deleted for good.")

    with st.container(horizontal=True, vertical_alignment="center"):
        _describe(workspace, listing, [])
        bring_back = partial(library.bring_back, listing.id)
        st.button("Bring back", f"restore-{listing.id}", on_click=acting(workspace, bring_back))
        pins = listed(f"“{name}”" for name in library.pin_names(listing.id))
        warning = (
            f"This erases “{listing.name}” with its riders' addresses and all its plans"
            f"{f', also those pinned as {pins}' * bool(pins)}. It cannot be undone. Copies of it, "
            "and files that you have exported, stay."
        )
        confirmed_button(workspace, "Delete for good", listing.id, warning, delete_for_good)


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
        start = acting(workspace, partial(_start_a_study, workspace))
        st.button("Start a new study", type="primary", on_click=start)
        for name, label in _EXAMPLES.items():
            st.button(label, on_click=acting(workspace, partial(_add_example, workspace, name)))
    key = f"scenario-file-{workspace.opened}"
    open_file = acting(workspace, lambda: _open_file(workspace, key))
    st.file_uploader("From a file (.drt or .json)", ["drt", "json"], key=key, on_change=open_file)


def _start_a_study(workspace: Workspace) -> None:
    workspace.create_empty(NEW_NAME, workspace.scenario.area)
    show_section("Map area")


def _add_example(workspace: Workspace, name: str) -> None:
    workspace.create(load_example(name))


def _open_file(workspace: Workspace, key: str) -> None:
    if (file := st.session_state[key]) is None:
        return
    with st.spinner("Opening the file and preparing its map …"):
        scenario, plan = parse_upload(file.getvalue(), file.name)
    forget_upload(file.file_id)
    workspace.create(scenario)
    workspace.tell("success", f"Opened “{workspace.scenario.name}” as a new scenario.")
    if network_of(scenario) is None:
        workspace.tell("warning", NO_MAP)
    elif plan:
        _take_plan(workspace, plan)


def _take_plan(workspace: Workspace, plan: Plan) -> None:
    result, changes = restore(workspace.scenario, plan)
    best = workspace.memory.offer(result.problem, result.plan, settled=True)
    if is_better(result.problem, best, result.plan):
        text = "You already had a better plan for these riders, cars and settings. Yours is shown."
        workspace.tell("info", text)
    elif changes:
        workspace.tell("warning", changes)
