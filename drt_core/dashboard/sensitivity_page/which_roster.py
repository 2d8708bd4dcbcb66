"""Which roster? The answer with its budget, its rivals, and what it rests on."""

import math

import streamlit as st

from drt_core.dashboard.parts import study_controls
from drt_core.dashboard.parts.frame import go_to, link_to
from drt_core.dashboard.parts.live_map import show_shaded_map
from drt_core.dashboard.parts.text import Tile, say, tiles
from drt_core.dashboard.parts.widgets import acting, watch
from drt_core.dashboard.sensitivity_page import one_setting, roster_choice
from drt_core.dashboard.state.compared_options import OPTIONS, comparison_of, options_job
from drt_core.dashboard.state.plan_jobs import Planned
from drt_core.dashboard.state.study_days import open_roster_day
from drt_core.dashboard.state.workspace import ROSTER, Workspace
from drt_core.editing.rosters import with_roster
from drt_core.presentation.charts.roster_charts import movers_chart, roster_chart
from drt_core.presentation.figure_format import show
from drt_core.presentation.findings import roster_findings, what_if_findings
from drt_core.presentation.findings.day_sources import unserved_word_of
from drt_core.presentation.findings.option_findings import verdict
from drt_core.presentation.findings.option_small_print import placeholders_behind
from drt_core.presentation.findings.real_services import (
    RIDERS_AN_HOUR,
    USD_A_RIDER,
    against_real_services,
)
from drt_core.presentation.maps.shading import left_behind_shading
from drt_core.presentation.sentences.budget_wording import budget_note
from drt_core.presentation.sentences.roster_wording import percent_down
from drt_core.studies.days.day_tables import trips_of
from drt_core.studies.days.questions import USUAL
from drt_core.studies.roster.roster_study import RosterStudy
from drt_core.studies.roster.what_ifs import ON_TIME_PERCENT


def roster(workspace: Workspace, planned: Planned) -> None:
    """Draw the answer to "Which roster?", or for this day alone what each number of vans does."""
    if not study_controls.controls(workspace, ROSTER):
        one_setting.fleet(workspace, planned)
        return
    if (study := running_study(workspace)) is None:
        return
    if not study.answer.riders:
        say(roster_findings.answer(study), "warning")
        link_to("data", "Check the hours and the seats", section="Vans")
        return
    _answer(workspace, study)
    if not study.is_chosen:
        st.altair_chart(roster_chart(study), width="stretch")
        return
    left, right = st.columns([1, 1], gap="medium")
    left.altair_chart(roster_chart(study), width="stretch")
    with right, st.container(gap="small"):
        _tiles(study)
        roster_choice.rosters(workspace, study)
    _cautions(workspace, study)
    say(f"{roster_findings.how_sure(study)} {roster_findings.journey_story(study.answer)}")
    left, right = st.columns([1, 1], gap="medium")
    with left:
        _where(workspace, study)
    with right:
        _movers(study)
    with st.expander("What this assumes"):
        say("\n".join(f"• {line}" for line in roster_findings.assumptions(study)))


def running_study(workspace: Workspace) -> RosterStudy | None:
    """Start or rejoin the roster study, and return it with the scenario's pick once it has one."""
    with st.container():
        roster_choice.held_sliders(workspace)
    study: RosterStudy | None = study_controls.run(workspace, ROSTER)
    return study and study.picking(workspace.scenario.study.pick)


def _answer(workspace: Workspace, study: RosterStudy) -> None:
    words, actions = st.columns([5, 1], gap="medium")
    with words, st.container(gap=None):
        _if_not_best(workspace)
        say(roster_findings.answer(study), "finding")
        say(budget_note(workspace.scenario), "soft")
    if actions.button(
        "Take it to the report",
        type="primary",
        width="stretch",
        disabled=not study.is_chosen,
        help="The scenario's vans get this roster, and its report opens with this answer.",
    ):
        with workspace.action():
            workspace.edit(lambda scenario: with_roster(scenario, study.answer.roster))
        go_to("data", section="Export")
    with actions:
        link_to("sensitivity", "Why not a bus or taxis?", question=study_controls.BEST_OPTION)


def _if_not_best(workspace: Workspace) -> None:
    """Say so first if another option is better. They are run once the roster's study has ended."""
    with st.container(gap=None, key="not-best"):
        if OPTIONS in workspace.jobs or not workspace.jobs[ROSTER].running:
            job = options_job(workspace)
            version, found = job.version, comparison_of(workspace)
            watch(job, version, OPTIONS, stoppable=False)
            if found and verdict(found) and found.best != "vans":
                say(f"{verdict(found)} {placeholders_behind(found)}", "warning")


def _tiles(study: RosterStudy) -> None:
    trial, on_time_percent = study.answer, study.answer.on_time_percent
    carried = Tile(
        "Carried",
        percent_down(trial.carried_percent, 1),
        f"Of all who need a ride, on all days together. That is {trial.riders:,.0f} a day.",
        f"{margin} by chance" if (margin := roster_findings.margin_of(trial)) else "on all days",
    )
    on_time = Tile(
        "Catch their train",
        percent_down(on_time_percent),
        "Of those who are taken to a train, when driving times vary.",
        f"{trial.scenario.settings.buffer_min:g} min in hand",
        "bad" if on_time_percent < ON_TIME_PERCENT else "",
    )
    busy = Tile(
        "Riders a van-hour",
        f"{trial.riders_per_van_hour:.1f}",
        "Riders carried, divided by all the hours that are paid, beside real on-demand services.",
        f"Real vans: {RIDERS_AN_HOUR[0]}–{RIDERS_AN_HOUR[1]}",
    )
    each = Tile(
        "Cost a rider",
        show("service_cost_per_rider", trial.cost_per_rider, trial.scenario.rates.currency),
        "With the overhead and before fares, beside real on-demand services.",
        f"Real vans: US${USD_A_RIDER[0]}–{USD_A_RIDER[1]}",
    )
    tiles([carried, *([] if math.isnan(on_time_percent) else [on_time]), busy, each], "row")


def _cautions(workspace: Workspace, study: RosterStudy) -> None:
    real, is_unlike = against_real_services(study)
    with st.container(gap="xsmall"):
        if offer := study.buffer:
            with st.container(horizontal=True, vertical_alignment="center", key="offer-buffer"):
                say(what_if_findings.buffer_story(study), "warning")
                st.button(
                    f"Take a buffer of {offer.buffer_min:g} min",
                    help="The study then runs again with it.",
                    on_click=acting(
                        workspace,
                        lambda: workspace.edit(
                            lambda s: s.with_settings(buffer_min=offer.buffer_min)
                        ),
                    ),
                )
        for text in [*roster_findings.cautions(study), *([real] if is_unlike else [])]:
            say(text, "warning")


def _where(workspace: Workspace, study: RosterStudy) -> None:
    """Draw the map of where riders get no ride, and the buttons that open one of the days."""
    plans = study.answer.plans
    ranked = sorted(
        range(len(plans)),
        key=lambda n: (plans[n].served_percent, -plans[n].figures["served_persons"]),
    )
    days = {"Open a usual day": ranked[len(plans) // 2], "Open the hardest": ranked[0]}
    with st.container(horizontal=True, vertical_alignment="center"):
        say(f"Where riders are {unserved_word_of(study.sets.described)}", "label")
        for label, number in days.items():
            if st.button(label):
                open_roster_day(workspace, study, number)
                go_to("plan")
    riders = (study.trying.day(USUAL, number).demand for number in range(len(plans)))
    shading = left_behind_shading(trips_of(plans, riders))
    show_shaded_map(workspace, "behind", shading, viewKey=str(workspace.opened))


def _movers(study: RosterStudy) -> None:
    if movers := what_if_findings.movers(study):
        say("What would move the yearly cost", "label")
        st.altair_chart(movers_chart(movers), width="stretch")
        say(what_if_findings.CAPTION, "soft")
