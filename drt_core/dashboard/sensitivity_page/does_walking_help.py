"""Does walking help? On the scenario's own day, and on many."""

import streamlit as st

from drt_core.dashboard.parts import study_controls
from drt_core.dashboard.parts.text import say, text_table
from drt_core.dashboard.parts.widgets import table
from drt_core.dashboard.sensitivity_page.pinned_plans import differences
from drt_core.dashboard.sensitivity_page.which_roster import running_study
from drt_core.dashboard.state.plan_jobs import Planned
from drt_core.dashboard.state.study_jobs import WALKING
from drt_core.dashboard.state.workspace import Workspace
from drt_core.editing.rosters import has_only_vans
from drt_core.figures.plan_figures import figures_of
from drt_core.presentation.charts.comparison_charts import walking_chart, winners_chart
from drt_core.presentation.charts.day_charts import gain_charts
from drt_core.presentation.comparison import CHANGE, rider_changes, winners_story
from drt_core.presentation.findings import what_if_findings
from drt_core.presentation.findings.day_sources import bookings_story, days_story
from drt_core.presentation.findings.walking_findings import walking_answer, walking_range
from drt_core.presentation.sentences.budget_wording import budget_note
from drt_core.presentation.sentences.verdicts import walking_story
from drt_core.studies.days.questions import WalkingStudy
from drt_core.studies.days.walking_gains import gains
from drt_core.words import plural, vehicle_noun


def does_it_help(workspace: Workspace, planned: Planned) -> None:
    if not study_controls.controls(workspace, WALKING):
        _on_this_day(planned)
    elif has_only_vans(workspace.scenario):
        _for_the_roster(workspace)
    else:
        _over_days(workspace)


def _for_the_roster(workspace: Workspace) -> None:
    study = running_study(workspace)
    if study and not study.recommended.riders:
        say("Nobody is carried, with or without walks.", "finding")
    elif not (study and (story := what_if_findings.walking_story(study))):
        say("The roster is found first, and then run again without walks.", "soft")
    else:
        say(story, "finding")
        if study.walks:
            with st.container(width=760):
                text_table(what_if_findings.walking_table(study), "With walks")
        scenario = study.recommended.scenario
        stops = "Street corners and neighbours' kerbs serve as stops."
        if not scenario.study.corners:
            stops = "Street corners are not offered as stops; Data › Vans can offer them."
        say(f"{stops} {days_story(study.sets.described)} {budget_note(scenario)}", "soft")


def _over_days(workspace: Workspace) -> None:
    study: WalkingStudy | None = study_controls.run(workspace, WALKING)
    if study is None:
        return
    scenario, days = workspace.scenario, gains(study)
    study_controls.finding(walking_answer(study), study.walks)
    say(walking_range(study))
    charts = gain_charts(days, scenario.rates.currency, vehicle_noun(scenario.cars))
    for column, chart in zip(st.columns(len(charts), gap="medium"), charts, strict=True):
        column.altair_chart(chart, width="stretch")
    source = study.walks.days
    say(f"Below 0, walks gain. {days_story(source)} {bookings_story(source)}", "soft")
    labels = {
        "day": "Day",
        "served_persons": "Riders served",
        "more_served_persons": "More than door to door",
        "walkers": "Riders who walk",
        "saved_min": "Minutes saved",
        "saved_percent": "Minutes saved (%)",
        "saved_cost": "Cost saved",
        "saved_vehicles": f"{plural(vehicle_noun(scenario.cars)).capitalize()} saved",
    }
    table(days.rename(columns=labels), "walking over days", study.walks.days.scenario(0))


def _on_this_day(planned: Planned) -> None:
    assert planned.door
    door, changes = figures_of(planned.door), rider_changes(planned.door, planned.result)
    say(
        f"{walking_story(planned.result.scenario, planned.figures, door)} {winners_story(changes)}",
        "finding",
    )
    left, right = st.columns(2, gap="large")
    left.altair_chart(walking_chart(planned.figures, door), width="stretch")
    if changes[CHANGE].abs().max() > 0:
        right.altair_chart(winners_chart(changes), width="stretch")
    differences(planned.door, planned.result, "Door to door", "With walks")
