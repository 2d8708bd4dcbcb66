"""What every page has: the navigation, the workspace, notices, and error handling."""

import logging
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple, NoReturn, TypeVar

import streamlit as st

from drt_core.dashboard.hosting import visitor
from drt_core.dashboard.hosting.server import forgo_address_lookup
from drt_core.dashboard.parts.text import say
from drt_core.dashboard.parts.undo_keys import listen_for_undo
from drt_core.dashboard.parts.widgets import watch
from drt_core.dashboard.state import tabs
from drt_core.dashboard.state.background import OUR_FAULT, Job
from drt_core.dashboard.state.local_roads import NO_MAP
from drt_core.dashboard.state.memos import forget_unused
from drt_core.dashboard.state.plan_jobs import SMALL, Planned
from drt_core.dashboard.state.quoted_roster import keep_quote
from drt_core.dashboard.state.workspace import Workspace
from drt_core.errors import InputError
from drt_core.folders import shipped_root
from drt_core.model.scenario import Scenario
from drt_core.presentation.sentences.small_print import made_up_note, placeholder_note
from drt_core.presentation.sentences.verdicts import proof_story
from drt_core.routing.solvers.hybrid.evolution import is_warm

Choice = TypeVar("Choice")

_PAGES = {
    "plan": "map",
    "data": "database",
    "sensitivity": "monitoring",
    "solver": "function",
    "present": "co_present",
}
_GOOD_NEWS_S = 8
_PATIENCE_S = 1.5  # a plan that comes this fast is drawn in one go, with no stale step between


class Current(NamedTuple):
    """The planning job as one run of a page sees it."""

    job: Job[Planned] | None
    version: int
    planned: Planned | None  # of an earlier state of the scenario while `stale`
    stale: bool

    @property
    def pending(self) -> bool:
        """Whether a newer or more complete plan may still replace the one that is shown."""
        return self.stale or bool(self.job and not (self.planned and self.planned.door))


def _page(name: str, **options: Any) -> Any:
    path = shipped_root() / "pages" / f"{name}.py"
    return st.Page(path, title=name.capitalize(), icon=f":material/{_PAGES[name]}:", **options)


def _navigation() -> Any:
    st.set_page_config("Feeder planner", Path(__file__).with_name("icon.svg"), "wide")
    home = st.Page(
        lambda: st.switch_page(_page("plan"), query_params=st.query_params.to_dict()),
        title="Feeder planner",
        url_path="home",
        default=True,
        visibility="hidden",
    )
    return st.navigation([home, *map(_page, _PAGES)], position="top")


def run_chosen_page() -> None:
    forgo_address_lookup()  # under `streamlit run`, this is the first chance
    chosen = _navigation()
    st.session_state.navigated = True
    chosen.run()


def link_to(name: str, label: str, **address: str) -> None:
    st.page_link(_page(name), label=label, icon=":material/arrow_forward:", query_params=address)


def go_to(name: str, **address: str) -> NoReturn:
    st.switch_page(_page(name), query_params=address)


@contextmanager
def page(shows_visits: bool = False) -> Iterator[Workspace]:
    """Set up a page, yield the tab's workspace, and show any error as a message.

    Unless `shows_visits` is set, a visited day is closed first: such a page is about the scenario
    itself, not about a day of its study.
    """
    # On a fresh server, Streamlit runs a page that is opened by its own link without app.py.
    if not st.session_state.pop("navigated", False):
        _navigation()
        if "rerouted" not in st.session_state:
            # Later runs do go through app.py, where widgets have other ids; a click would be lost.
            st.session_state.rerouted = True
            st.rerun()
    st.html(Path(__file__).with_name("style.css"))
    try:
        workspace = _workspace()
    except InputError as error:
        say(str(error), "error")
        st.stop()
    except Exception:
        logging.getLogger(__name__).exception("Opening the workspace failed")
        say(OUR_FAULT, "error")
        st.stop()
    try:
        if not shows_visits:
            workspace.end_visit()
        keep_quote(workspace)
        workspace.tell_of_damage()
        listen_for_undo(workspace)
        with st.container(key="notices", horizontal=True, vertical_alignment="center"):
            _notices(workspace)
        _prepare_area(workspace)
        yield workspace
        forget_unused()
    except InputError as error:
        say(str(error), "error")
    except Exception:
        logging.getLogger(__name__).exception("A page failed")
        say(OUR_FAULT, "error")


def _workspace() -> Workspace:
    owner = visitor.owner()
    st.session_state.plan_pending = False
    if "workspace" not in st.session_state:
        tabs.all_tabs().check_room()
        st.session_state.workspace = Workspace(owner, st.query_params.get("scenario"))
    workspace: Workspace = st.session_state.workspace
    tabs.all_tabs().note_use(tabs.this_tab(), workspace)
    workspace.catch_up()
    if st.query_params.get("scenario") != workspace.saved.id:  # so that a reload finds it again
        st.query_params["scenario"] = workspace.saved.id
    return workspace


def _notices(workspace: Workspace) -> None:
    """Draw the workspace's notices, with a button to dismiss them.

    Good news fades by itself; anything else stays until the next action, or the next page.
    """
    page_url = st.context.url
    if st.session_state.get("page_url", page_url) != page_url:
        workspace.notices = [notice for notice in workspace.notices if notice.age_s < 1]
    st.session_state.page_url = page_url
    shown = [n for n in workspace.notices if n.kind != "success" or n.age_s < _GOOD_NEWS_S]
    if shown:
        with st.container(gap="xsmall"):
            for notice in shown:
                say(notice.text, notice.kind)
        st.button("OK", "dismiss", on_click=workspace.notices.clear)


def _prepare_area(workspace: Workspace) -> None:
    slot = st.empty()

    def report(doing: str, share: float) -> None:
        slot.progress(share, f"Preparing the map, which is needed only once. {doing} …")

    workspace.area(report)
    slot.empty()


def _subtitle(scenario: Scenario) -> str:
    unset = placeholder_note(scenario) if scenario.vans() else ""
    return f"{made_up_note(scenario)} {unset}".strip() or "Every change is saved as you go."


def scenario_title(workspace: Workspace) -> None:
    with st.container(gap=None):
        say(workspace.own_scenario.name, "title")
        if not workspace.visit:
            say(_subtitle(workspace.scenario), "soft")


def heading(workspace: Workspace, page_name: str) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom", key="heading"):
        say(f"{page_name}: {workspace.scenario.name}", "title")
        say(_subtitle(workspace.scenario), "soft")


def section(
    key: str, choices: Mapping[str, Choice], default: int = 0, also: Mapping[str, str] | None = None
) -> Choice:
    """Draw a switch between a page's sections, and return the chosen one.

    It is like tabs, but only the chosen part runs, and the choice outlasts a reload. An
    address may `also` call a section by another name.
    """
    labels = list(choices)
    first: str | None = labels[default]
    for asked in (st.query_params.get(key), st.session_state.get(key)):
        if also and asked and asked in also and asked not in choices:
            st.session_state[key], first = also[asked], None
    chosen = st.segmented_control(
        key,
        labels,
        default=first,
        required=True,
        key=key,
        label_visibility="collapsed",
        persist_state="session",
        bind="query-params",
    )
    return choices[chosen or labels[default]]


def await_plan(workspace: Workspace, with_door: bool = False) -> Current:
    """Wait a moment for the scenario's plan, and return the planning job as it then stands."""
    proof = workspace.jobs.get("proof")
    if proof and not proof.running and not proof.error:
        workspace.stop("proof")
        if not (proof.value and proof_story(proof.value)):
            workspace.tell("info", "The search ended before it could say how good the plan is.")
        workspace.replan()
    if (job := workspace.planning()) is None:
        return Current(None, 0, None, False)
    if is_warm() or workspace.last_planned:  # at the start, let the map load meanwhile
        both = with_door and len(workspace.scenario.demand) <= SMALL
        job.wait(_PATIENCE_S, lambda planned: bool(planned.door) or not both)
    version, planned = job.version, job.value
    current = Current(job, version, planned or workspace.last_planned, planned is None)
    st.session_state.plan_pending = current.pending  # see `widgets.table`
    return current


def planning_progress(current: Current) -> None:
    if current.job:
        watch(current.job, current.version, "plan", stoppable=False)


def next_step(workspace: Workspace) -> str | None:
    """Return a hint at what the scenario lacks for a plan, or None if it lacks nothing."""
    scenario = workspace.scenario
    if not scenario.matrices and workspace.area() is None:
        return NO_MAP
    if scenario.hub is None:
        return "Pick Hub, then click where everyone is going, such as a station."
    if not scenario.demand:
        return "Pick Rider, then click where someone lives. Or describe them under Data › Demand."
    if not scenario.cars:
        return "Pick Car, then click where a driver starts. Or pick Van, and click its depot."
    return None


def require_inputs(workspace: Workspace) -> None:
    """If the scenario lacks what a plan needs, say what to do and end the page there."""
    if step := next_step(workspace):
        no_map = step == NO_MAP
        scenario, lacks = workspace.scenario, ("a hub", "Map area")
        if scenario.hub and not no_map:
            lacks = ("cars", "Vans") if scenario.demand else ("riders", "Demand")
        say(step if no_map else f"There is no plan to show yet, for want of {lacks[0]}.", "info")
        link_to("data", f"Go to Data › {lacks[1]}", section=lacks[1])
        if not no_map:
            link_to("plan", "Or use the map on the Plan page")
        st.stop()


def require_plan(workspace: Workspace, with_door: bool = False) -> tuple[Current, Planned]:
    """Return the plan, or else say what to do or what is being done and end the page there."""
    require_inputs(workspace)
    current = await_plan(workspace, with_door)
    candidates = (current.planned, workspace.last_planned)
    planned = next((each for each in candidates if each and (each.door or not with_door)), None)
    if planned is None:
        planning_progress(current)
        st.stop()
    return current, planned
