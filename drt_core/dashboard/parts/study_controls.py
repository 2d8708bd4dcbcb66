"""What both studies of many days have: their controls, their progress, and a day that is open."""

from functools import partial
from typing import Any

import streamlit as st

from drt_core.dashboard.parts.frame import link_to, section
from drt_core.dashboard.parts.text import say
from drt_core.dashboard.parts.widgets import acting, bound_field, watch
from drt_core.dashboard.state.study_jobs import WALKING, current_job, start_study, was_finished
from drt_core.dashboard.state.workspace import ROSTER, Workspace
from drt_core.demand.sample import with_forecast
from drt_core.demand.seeded_days import source_of
from drt_core.editing.edits import with_study
from drt_core.editing.rosters import with_roster, works
from drt_core.model.scenario import Scenario
from drt_core.presentation.sentences.budget_wording import OTHER_DAY
from drt_core.presentation.sentences.small_print import made_up_note
from drt_core.studies.days.sizing import Sizing
from drt_core.studies.roster.quotes import current_quote
from drt_core.words import counted

HOW_MANY, WHICH_ROSTER, BEST_OPTION = "How many cars?", "Which roster?", "Best option?"
_STARTS_ALONE = 6_000  # riders in all days; more would keep the computer busy for many minutes
_FIELD_PX = 150
_PATIENCE_S = 1.0


def question_for(workspace: Workspace) -> str:
    """Return the question that ends a study's steps, which is its section on Sensitivity."""
    return HOW_MANY if workspace.own_scenario.private_cars() else WHICH_ROSTER


def controls(workspace: Workspace, name: str) -> bool:
    """Draw a study's controls, and return whether many days are asked about, or this one alone."""
    scenario = workspace.scenario

    def change(before: Scenario, value: Any, key: str) -> Scenario:
        return with_study(before, **{key: value})

    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        scopes = {"Over many days": True, "This day alone": False}
        # Walking is what the page opens with, and that must not set the computer to work.
        is_idle = name == WALKING and not (ROSTER in workspace.jobs or current_quote(scenario))
        if not section(name, scopes, default=1 if is_idle else 0):
            say("One day answers by luck. Many days show what is typical.", "soft")
            return False
        if scenario.forecast and source_of(scenario) == "forecast":
            bound_field(
                workspace,
                scenario.forecast,
                "riders_per_day",
                lambda before, riders: with_forecast(before, riders_per_day=riders),
                width=_FIELD_PX,
            )
        for field in ("riders_percent", "days_in_10", "days"):
            edit = partial(change, key=field)
            bound_field(workspace, scenario.study, field, edit, width=_FIELD_PX)
        link_to("data", "Where the days come from", section="Demand")
    return True


def run(workspace: Workspace, name: str) -> Any:
    """Start or rejoin a study and show its progress. Return it once it has a first answer."""
    scenario, job = workspace.scenario, current_job(workspace, name)
    start = acting(workspace, lambda: start_study(workspace, name))
    riders = max(sum(party.travellers for party in scenario.demand), 1)
    if scenario.forecast and source_of(scenario) == "forecast":
        riders = round(scenario.forecast.riders_per_day)
    if job is None and (
        riders * scenario.study.days <= _STARTS_ALONE or was_finished(scenario, name)
    ):
        job = start_study(workspace, name)
        job.wait(_PATIENCE_S)
    with st.container():
        if job is None:
            say(
                "With this many riders it takes some minutes. Results fill in as they come.", "info"
            )
            st.button(f"Plan {counted(scenario.study.days, 'day')}", type="primary", on_click=start)
            return None
        version, study = job.version, job.value
        watch(job, version, name)
        if job.cancelled() and not job.running and job.share < 1:
            st.button("Go on with the days", f"resume-{name}", on_click=start)
    return study


def finding(text: str, sizing: Sizing) -> None:
    """Show a study's finding, marked "So far" while days are still to come."""
    so_far = "" if sizing.is_complete else f"So far, after {counted(sizing.n_days, 'day')}: "
    say(so_far + text, "finding")


def offer_the_roster(workspace: Workspace, key: str) -> None:
    """Say so if the day on show is not one of the quoted roster, and offer to make it one."""
    quote = None if workspace.visit else current_quote(workspace.scenario)
    if quote and not works(workspace.scenario, quote.roster):
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            say(OTHER_DAY, "warning")
            take = partial(workspace.edit, partial(with_roster, roster=quote.roster))
            st.button("Use the study's", f"roster-for-{key}", on_click=acting(workspace, take))


def visited_day(workspace: Workspace) -> None:
    """Say which day of a study is open, if one is, and offer to go back or to keep it."""
    if (visit := workspace.visit) is None:
        return
    say(f"{visit.title}. {made_up_note(workspace.scenario)}".strip(), "info")
    with st.container(horizontal=True, vertical_alignment="center"):
        link_to("sensitivity", "Back to the study", question=question_for(workspace))
        st.button(
            "Keep it",
            help="As a scenario of its own. Until then, the sliders only try things out on it.",
            on_click=acting(workspace, lambda: workspace.create(workspace.scenario)),
        )
