"""Best option? Vans beside a fixed line, taxis and neighbours' cars."""

import streamlit as st

from drt_core.dashboard.parts.frame import section
from drt_core.dashboard.parts.option_map import show_option_map
from drt_core.dashboard.parts.text import say, text_table
from drt_core.dashboard.parts.widgets import table, watch
from drt_core.dashboard.sensitivity_page import option_inputs
from drt_core.dashboard.sensitivity_page.which_roster import running_study
from drt_core.dashboard.state.compared_options import OPTIONS, comparison_of, options_job
from drt_core.dashboard.state.study_jobs import current_job
from drt_core.dashboard.state.workspace import ROSTER, Workspace
from drt_core.model.option_terms import OptionKind
from drt_core.presentation.charts.option_chart import demand_chart
from drt_core.presentation.findings import option_findings, option_small_print, option_tables
from drt_core.presentation.line_tables import line_summary_table, timetable_by_stop
from drt_core.studies.options.compared import Comparison

_NO_VERDICT = {  # by whether all four are known
    False: "The answer comes once all four options are worked out.",
    True: "The vans carry nobody. Check their hours and seats under Data › Vans.",
}


def options(workspace: Workspace) -> None:
    """Draw the comparison, beside the map and the inputs of one option."""
    left, right = st.columns([1, 1], gap="medium")
    # Progress stands on the left, so that the map never moves under the hand.
    with left, st.container(gap="xsmall"):
        running_study(workspace)
        if current_job(workspace, ROSTER) is None:
            return
        job = options_job(workspace)
        version, found = job.version, comparison_of(workspace)
        with st.container():
            watch(job, version, OPTIONS, stoppable=False)
    if found is None:
        return
    with right, st.container(gap="xsmall"):
        kind = section("option", {name: kind for kind, name in option_findings.NAMES.items()}, 1)
        _one_option(workspace, found, kind)
    with left, st.container(gap="xsmall"):
        _answer(found)
    if kind == "line" and found.timetables:
        _timetables(found)
    with st.expander("What this assumes"):
        say("\n".join(f"• {line}" for line in option_small_print.option_assumptions(found)))


def _answer(found: Comparison) -> None:
    verdict = option_findings.verdict(found)
    say(verdict or _NO_VERDICT[len(found.options) == len(option_findings.NAMES)], "finding")
    with st.container():
        if verdict and (unset := option_small_print.placeholders_behind(found)):
            say(unset, "soft")
    text_table(option_tables.options_table(found), chosen=(found.best or "") if verdict else "")
    say(option_tables.table_note(found), "soft")
    if crossings := option_findings.crossings(found):
        say(crossings)
    if found.by_demand:
        st.altair_chart(demand_chart(found), width="stretch")
    say(option_findings.others_story(found))


def _one_option(workspace: Workspace, found: Comparison, kind: OptionKind) -> None:
    option_inputs.inputs(workspace, kind)
    if (option := found.options.get(kind)) is None:
        say("This option is still being worked out.", "info")
        return
    is_line = kind == "line"
    show_option_map(workspace, option, found.timetables if is_line else (), editable=is_line)
    say(f"{option_findings.option_story(found, kind)} {option_findings.left_out_story(option)}")
    if is_line and (short := option_small_print.about_the_line(found)):
        say(short)
    if kind == "taxi":
        say(option_findings.taxi_story(found), "soft")


def _timetables(found: Comparison) -> None:
    say("The line's timetable", "title")
    text_table(line_summary_table(found.scenario, found.timetables), chosen="")
    timetables = found.timetables
    number = st.selectbox(
        "Loop",
        range(len(timetables)),
        format_func=lambda n: timetables[n].line.label,
        label_visibility="collapsed",
        width=400,
    )
    table(timetable_by_stop(timetables[number or 0]), "timetable", None)
