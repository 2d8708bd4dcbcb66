"""The job that runs a study's other options, and the comparison as it stands."""

from functools import partial
from typing import Any, NamedTuple

from drt_core.dashboard.state.background import Job
from drt_core.dashboard.state.job_queues import STUDIES
from drt_core.dashboard.state.study_jobs import current_job, start_study, was_finished
from drt_core.dashboard.state.workspace import ROSTER, Workspace
from drt_core.editing.rosters import has_only_vans
from drt_core.editing.suggested_lines import wants_a_suggestion
from drt_core.model.scenario import Scenario
from drt_core.roads.area_lookup import known_area
from drt_core.routing.solvers.search import Search
from drt_core.studies.options.compared import Comparison
from drt_core.studies.options.option_study import (
    OptionStudy,
    Searched,
    line_question,
    with_lines_found,
)
from drt_core.studies.roster.quotes import roster_question
from drt_core.studies.roster.roster_study import RosterStudy

OPTIONS = "options"
_PATIENCE_S = 0.5


class _Asked(NamedTuple):
    roster: str
    neighbours: tuple[float | None, ...]
    line: str  # empty if no suggestion is wanted


def _asked(scenario: Scenario) -> _Asked:
    terms, line = scenario.options, line_question(scenario)
    cars = terms.neighbours, terms.neighbour_seats, terms.neighbour_detour_min
    pay = terms.neighbour_per_km, terms.neighbour_per_hour
    is_wanted = wants_a_suggestion(scenario, line)
    return _Asked(roster_question(scenario), (*cars, *pay), line if is_wanted else "")


def _search(scenario: Scenario, study: OptionStudy | None, kept: Searched, job: Job[Any]) -> None:
    study = study or OptionStudy(scenario, known_area(scenario))
    for found in study.search(scenario, Search(cancelled=job.cancelled), job.report):
        job.publish((study, found._replace(neighbours={**kept.neighbours, **found.neighbours})))
    job.share = 1


def options_job(workspace: Workspace) -> Job[tuple[OptionStudy, Searched]]:
    """Return the job for the scenario's present terms, which is started if need be."""
    scenario, job = workspace.own_scenario, workspace.jobs.get(OPTIONS)
    asked, study, kept = _asked(scenario), None, Searched()
    if job and isinstance(job.about, _Asked) and job.about.roster == asked.roster:
        if job.about.neighbours == asked.neighbours and asked.line in ("", job.about.line):
            return job
        if job.value:
            study = job.value[0]
            kept = job.value[1] if job.about.neighbours == asked.neighbours else kept

    def applies_to(edited: Scenario) -> bool:
        return has_only_vans(edited) and roster_question(edited) == asked.roster

    work = partial(_search, scenario, study, kept)
    workspace.start(OPTIONS, job := Job(asked, work, STUDIES, workspace.library.owner, applies_to))
    if study:  # its first answer is then there at once, and the page need not go blank
        job.wait(_PATIENCE_S, lambda _: True)
    return job


def comparison_of(workspace: Workspace) -> Comparison | None:
    """Return the options as far as they are known; None unless the vans have been studied."""
    if workspace.visit or not has_only_vans(scenario := workspace.scenario):
        return None
    if (rosters := current_job(workspace, ROSTER)) is None:
        if not was_finished(scenario, ROSTER):
            return None
        rosters = start_study(workspace, ROSTER)
    if not (value := (job := options_job(workspace)).value):
        return None
    study, found = value
    with workspace.lock:
        scenario = workspace.scenario
        is_wanted = isinstance(job.about, _Asked) and job.about.line == line_question(scenario)
        found = found if is_wanted else found._replace(lines=None)
        if (kept := with_lines_found(scenario, found)) is not scenario:
            workspace.record(scenario := kept)
    roster: RosterStudy | None = rosters.value
    return study.compare(scenario, roster and roster.picking(scenario.study.pick), found)


def finished_comparison(workspace: Workspace) -> Comparison | None:
    """Wait for the other options of a study that has its roster, and return all four."""
    comparison_of(workspace)  # which starts both jobs
    if (rosters := current_job(workspace, ROSTER)) is None or workspace.visit:
        return None
    rosters.wait(None, lambda study: study.has_all_rosters)
    options_job(workspace).wait(None)
    return comparison_of(workspace)
