"""Everything that can be saved from a plan. Files are made only when they are asked for."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from drt_core.dashboard.frame import planning_progress, require_plan
from drt_core.dashboard.planner import Planned
from drt_core.dashboard.text import say
from drt_core.dashboard.workspace import Workspace
from drt_core.exchange.bundle import dump_bundle
from drt_core.exchange.exports import EXPORTS
from drt_core.exchange.spreadsheets import file_stem
from drt_core.model.plan import Plan
from drt_core.model.scenario_file import dump_scenario
from drt_core.report.document import write_report


def _download(
    workspace: Workspace, label: str, ending: str, make: Callable[[], bytes], ready: bool = True
) -> None:
    name = file_stem(workspace.scenario.name) + ending
    st.download_button(
        label, make, name, on_click="ignore", icon=":material/download:", disabled=not ready
    )


def offer(workspace: Workspace) -> None:
    scenario, area, job = workspace.scenario, workspace.area(), workspace.planning()

    def bundle() -> bytes:
        plan: Plan | None = job.value.result.plan if job and job.value else None
        return dump_bundle(scenario, area.id if area else None, plan)

    say("For a colleague", "title")
    say(
        "One file with the scenario, its map area and its plan. It opens under Scenarios on any "
        "computer, also offline.",
        "soft",
    )
    with st.container(horizontal=True):
        _download(workspace, "Scenario with map and plan", ".drt", bundle)
        _download(workspace, "Scenario alone, as JSON", ".json", lambda: dump_scenario(scenario))
    say("The plan", "title")
    current, planned = require_plan(workspace)
    planning_progress(current)
    with st.container(horizontal=True):
        for export in EXPORTS.values():
            _download(
                workspace,
                export.label,
                export.ending,
                partial(export.write, planned.result),
                not current.stale,
            )
    report(workspace, planned)


def report(workspace: Workspace, planned: Planned) -> None:
    say("The report", "title")
    say(
        "One HTML file with the map, the playback, all figures and a page for each driver. It "
        "opens with no internet, and prints well.",
        "soft",
    )
    anonymous = st.toggle(
        "Leave out names and home locations", key="anonymous", persist_state="session"
    )
    area, door = workspace.area(), planned.door
    ready = door is not None and planned.result.scenario is workspace.scenario

    def make() -> bytes:
        return write_report(planned.result, door or planned.result, area, anonymous)

    # The file's name differs, so that the two kinds of report are never mistaken for each other.
    _download(
        workspace, "Report", "-report-anonymous.html" if anonymous else "-report.html", make, ready
    )
