"""Everything that can be saved from a plan. Files are made only when they are asked for."""

import time
from collections.abc import Callable
from functools import partial
from io import BytesIO
from typing import Any
from weakref import WeakKeyDictionary

import streamlit as st

from drt_core.api.evaluation import Evaluation
from drt_core.api.many_days import ManyDays
from drt_core.api.roster_budget import RosterBudget
from drt_core.dashboard.parts.frame import Current, link_to, planning_progress, require_plan
from drt_core.dashboard.parts.study_controls import offer_the_roster, question_for
from drt_core.dashboard.parts.text import say
from drt_core.dashboard.parts.widgets import watch
from drt_core.dashboard.state.compared_options import finished_comparison
from drt_core.dashboard.state.plan_jobs import Planned
from drt_core.dashboard.state.quoted_roster import roster_study
from drt_core.dashboard.state.study_jobs import (
    FLEETS,
    current_job,
    fleet_study,
    has_answer,
    rule_study,
)
from drt_core.dashboard.state.workspace import ROSTER, Workspace
from drt_core.demand.seeded_days import source_of
from drt_core.editing.rosters import has_only_vans
from drt_core.files.bundle import dump_bundle
from drt_core.files.exports.plan_exports import EXPORTS
from drt_core.files.exports.scenario_tables import own_tables
from drt_core.files.exports.spreadsheets import file_stem, tables_workbook
from drt_core.limits import MAX_TEXT_LENGTH
from drt_core.model.scenario_file import dump_scenario
from drt_core.presentation.report.anonymous import estimates_against
from drt_core.presentation.report.outline import CELL_M, may_give_totals, outline_of
from drt_core.roads.area_lookup import known_area
from drt_core.studies.days.booking_rules import RuleStudy
from drt_core.studies.options.compared import Comparison

_Choices = dict[str, Any]
_ESTIMATES: WeakKeyDictionary[Planned, tuple[str, bool]] = WeakKeyDictionary()
_IN_FLIGHT_S = 0.5  # for a title that the click itself has sent off
_FULL_CONTENTS = (
    "It has the map, the playback, all figures and a page for each driver. It shows each "
    "rider's place on the map."
)
_ANONYMOUS_CONTENTS = (
    f"It has the title, the hubs, the settings, the {CELL_M} m squares in which riders live, and "
    "the routes between those. In thinly settled country a square may hold just one house."
)


def _download(
    workspace: Workspace,
    label: str,
    ending: str,
    make: Callable[[], bytes],
    ready: bool = True,
    **looks: Any,
) -> None:
    name = file_stem(workspace.scenario.name) + ending
    st.download_button(
        label,
        make,
        name,
        on_click="ignore",
        icon=":material/download:",
        disabled=not ready,
        **looks,
    )


def _evaluation(
    planned: Planned, rules: RuleStudy | None = None, options: Comparison | None = None
) -> Evaluation:
    return Evaluation(
        planned.result, planned.door, find_area=known_area, rules=rules, options=options
    )


def _bundle(workspace: Workspace) -> bytes:
    """Return the .drt file, which has no plan while the scenario lacks a hub or a map."""
    if workspace.planning():
        return _export(workspace, "drt")
    area = workspace.area()
    return dump_bundle(workspace.scenario, area.id if area else None, None)


def _export(workspace: Workspace, kind: Any) -> bytes:
    has_options = kind in ("xlsx", "csv") and has_answer(workspace)
    options = finished_comparison(workspace) if has_options else None
    _evaluation(workspace.finished_plan(), options=options).export(file := BytesIO(), kind)
    return file.getvalue()


def _report(workspace: Workspace, drawn: _Choices, since: _Choices) -> bytes:
    """Return the report, by the choices `drawn` with its button and those made `since`.

    A click can overtake the redrawing of its button. Of the two, the more private one holds.
    """
    time.sleep(_IN_FLIGHT_S)
    planned, now = workspace.finished_plan(), drawn | since
    anonymous = drawn["anonymous"] or now["anonymous"]
    own_totals = drawn["totals"] and now["totals"]
    _evaluation(planned, rule_study(workspace)).report(
        file := BytesIO(),
        title=now["title"].strip(),
        anonymous=anonymous,
        own_totals=own_totals,
        days=_opening_study(workspace) or False,
    )
    return file.getvalue()


def _opening_study(workspace: Workspace) -> RosterBudget | ManyDays | None:
    if has_only_vans(scenario := workspace.own_scenario):
        rosters = roster_study(workspace)
        return RosterBudget(rosters, scenario, finished_comparison(workspace)) if rosters else None
    fleets = fleet_study(workspace)
    return ManyDays(fleets) if fleets else None


def offer(workspace: Workspace) -> None:
    """Draw the buttons for every download: the report, the plan and the scenario."""
    of_the_plan = st.container()
    say("For a colleague", "title")
    say(
        "One file with the scenario, its map area and its plan. It opens under Scenarios on any "
        "computer, also offline.",
        "soft",
    )
    with st.container(horizontal=True):
        _download(workspace, "Scenario with map and plan", ".drt", partial(_bundle, workspace))
        _download(
            workspace, "Scenario alone, as JSON", ".json", lambda: dump_scenario(workspace.scenario)
        )
        _download(
            workspace,
            "Riders, cars and stops, for Excel",
            "-tables.xlsx",
            lambda: tables_workbook(own_tables(workspace.scenario)),
        )
    with of_the_plan:
        current, _ = require_plan(workspace)
        report(workspace, current)
        with st.container():
            planning_progress(current)
        say("The plan", "title")
        with st.container(horizontal=True):
            for kind, export in EXPORTS.items():
                make = partial(_export, workspace, kind)
                _download(workspace, export.label, export.ending, make, not current.pending)


def _about_the_answer(workspace: Workspace, anonymous: bool) -> None:
    scenario, question = workspace.own_scenario, question_for(workspace)
    job = current_job(workspace, name := ROSTER if has_only_vans(scenario) else FLEETS)
    if job and job.running:
        watch(job, job.version, name, stoppable=False)
    if anonymous and source_of(scenario) != "forecast":
        return
    if has_answer(workspace):
        what = "the options and the roster" if name == ROSTER else f"the answer to “{question}”"
        say(f"It opens with {what}, with charts and assumptions.", "soft")
        offer_the_roster(workspace, "report")
    else:
        link_to(
            "sensitivity",
            f"Answer “{question}” first, and the report opens with that",
            question=question,
        )


def report(workspace: Workspace, current: Current) -> None:
    """Draw the report's choices and its download button."""
    say("The report", "title")
    say("One HTML file that opens with no internet, and prints well.", "soft")
    since: _Choices = {}
    usual_title = workspace.library.title_for(workspace.own_scenario.name)
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        noted = _noted(since, "title", f"title-{workspace.saved.id}-{usual_title}")
        title = st.text_input("Title", usual_title, MAX_TEXT_LENGTH, width=380, **noted)
        anonymous = st.toggle(
            "Leave out names and home locations",
            bind="query-params",
            **_noted(since, "anonymous", "anonymous"),
        )
    with st.container(width=900, gap="xsmall"):
        say(_ANONYMOUS_CONTENTS if anonymous else _FULL_CONTENTS, "soft")
        with st.container():
            _about_the_answer(workspace, anonymous)
        own_totals = anonymous and _choose_figures(workspace, current, since)
    # The file's name differs, so that the two kinds of report are never mistaken for each other.
    ending = "-report-anonymous.html" if anonymous else "-report.html"
    drawn = {"title": title, "anonymous": anonymous, "totals": own_totals}
    make = partial(_report, workspace, drawn, since)
    _download(workspace, "Report", ending, make, not current.pending, type="primary")


def _noted(since: _Choices, choice: str, key: str) -> dict[str, Any]:
    """Return the arguments for a widget that writes its changes into `since`."""

    def note() -> None:
        since[choice] = st.session_state[key]

    return {"key": key, "on_change": note, "persist_state": "session"}


def _estimates(workspace: Workspace, planned: Planned) -> tuple[str, bool]:
    """Return `estimates_against`, worked out once for each plan and not at every redrawing."""
    if planned not in _ESTIMATES:
        outline = outline_of(planned.result)
        _ESTIMATES[planned] = estimates_against(outline, workspace.area(), planned.figures)
    return _ESTIMATES[planned]


def _choose_figures(workspace: Workspace, current: Current, since: _Choices) -> bool:
    """Draw the choice of an anonymous report's figures, and return whether it is own totals."""
    if (planned := current.planned) is None:
        return False
    about = st.container()
    own_totals = may_give_totals(planned.result) and st.checkbox(
        "Give my own totals instead, rounded",
        help="They rest on the real homes. Someone who knew all homes but one, or had two reports "
        "that differ by one rider, could learn a little from them.",
        **_noted(since, "totals", "own-totals"),
    )
    with about:
        if own_totals:
            say("Its figures are your own totals, rounded.", "info")
        elif not current.pending:
            estimates, is_far = _estimates(workspace, planned)
            why = (
                "An exact figure could give a home away, so figures are estimated from the squares."
            )
            say(f"{why} {estimates}", "warning" if is_far else "info")
    return own_totals
