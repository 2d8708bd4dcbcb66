"""The list of scenarios, and adding to it from examples or files."""

from functools import partial
from itertools import groupby

import streamlit as st

from drt_core.dashboard.data_page.steps import show_section
from drt_core.dashboard.parts.frame import link_to
from drt_core.dashboard.parts.text import ago, say
from drt_core.dashboard.parts.widgets import acting, bound, confirmed_button
from drt_core.dashboard.state.local_roads import NO_MAP, network_of, restore
from drt_core.dashboard.state.tabs import forget_upload
from drt_core.dashboard.state.workspace import NEW_NAME, Workspace
from drt_core.files.bundle import parse_upload
from drt_core.files.exports.spreadsheets import file_stem
from drt_core.limits import MAX_TEXT_LENGTH
from drt_core.model.plan import Plan
from drt_core.model.scenario_file import load_example
from drt_core.storage import damaged
from drt_core.storage.copies import differences, in_order
from drt_core.storage.library import Listing
from drt_core.storage.memory import is_better
from drt_core.storage.set_aside import PLAN, SCENARIO
from drt_core.words import listed

_EXAMPLES = {
    "demo": "Example: morning trains",
    "service": "Example: a van service",
    "paper": "Example: the paper's case",
}
_MOST_SET_ASIDE_SHOWN = 20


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
        _set_aside(workspace)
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
        warning = _erasing_warning(workspace, listing.id, listing.name)
        confirmed_button(workspace, "Delete for good", listing.id, warning, delete_for_good)


def _erasing_warning(workspace: Workspace, scenario_id: str, name: str) -> str:
    pins = listed(f"“{pin}”" for pin in workspace.library.pin_names(scenario_id))
    also_pins = f", also those pinned as {pins}" if pins else ""
    return (
        f"This erases “{name}” with its riders' addresses and all its plans{also_pins}. "
        "It cannot be undone. Copies of it, and files that you have exported, stay."
    )


def _set_aside(workspace: Workspace) -> None:
    """List the scenarios, pins and plans that cannot be read, if there are any."""
    if not (items := damaged.items(workspace.library)):
        return
    with st.expander(f"Set aside ({len(items)})", expanded=True):
        say(
            "These cannot be read. They stay stored, with any addresses, until you delete them "
            "for good. A download holds their files as they are stored.",
            "soft",
        )
        for item in items[:_MOST_SET_ASIDE_SHOWN]:
            _set_aside_row(workspace, item)
        if more := items[_MOST_SET_ASIDE_SHOWN:]:
            say(f"And {len(more):,} more, which are listed as you delete these.", "soft")


def _set_aside_row(workspace: Workspace, item: damaged.Item) -> None:
    library, key = workspace.library, f"set-aside-{item.id}"

    def erase() -> None:
        damaged.erase(library, item)
        workspace.tell("success", f"{item.title} is deleted for good.")

    with st.container(gap=None):
        say(item.title, "label")
        say("\n".join(item.reason.splitlines()[:3]), "soft")
    with st.container(horizontal=True, vertical_alignment="center"):
        st.download_button(
            "Download",
            partial(damaged.as_zip, library, item),
            f"{file_stem(item.name)}-set-aside.zip",
            key=f"download-{key}",
            on_click="ignore",
            icon=":material/download:",
        )
        if item.kind != PLAN:  # a plan is simply searched for anew
            try_again = acting(workspace, partial(damaged.try_again, library, item))
            st.button("Try again", f"retry-{key}", on_click=try_again)
        if item.kind == SCENARIO:
            warning = _erasing_warning(workspace, str(item.scenario_id), item.name)
        else:
            warning = "This erases it, with any addresses that it holds. It cannot be undone."
        confirmed_button(workspace, "Delete for good", key, warning, erase)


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
