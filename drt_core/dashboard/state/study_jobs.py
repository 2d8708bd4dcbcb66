"""Studies of many days as background jobs, and opening one of their days."""

import time
from collections.abc import Callable, Iterator
from typing import Any

from drt_core.dashboard.state.background import Job
from drt_core.dashboard.state.job_queues import STUDIES
from drt_core.dashboard.state.workspace import Workspace
from drt_core.demand.seeded_days import days_of
from drt_core.editing.van_type import with_fleet_size
from drt_core.limits import MAX_TEXT_LENGTH
from drt_core.model.scenario import Scenario
from drt_core.planning import problem_for
from drt_core.presentation.findings.fleet_findings import fleet_name
from drt_core.roads.area_lookup import known_area
from drt_core.routing.assemble import assemble_plan
from drt_core.routing.solvers.search import Search
from drt_core.studies.days.booking_rules import RuleStudy, study_rules
from drt_core.studies.days.day_cache import recall, remember
from drt_core.studies.days.day_planner import DayPlanner
from drt_core.studies.days.questions import FleetStudy, question_of, study_fleets, study_walking
from drt_core.studies.days.sizing import Sizing

FLEETS, WALKING, RULES = "fleets-over-days", "walking-over-days", "rules-over-days"
_STUDIES: dict[str, Callable[[DayPlanner], Iterator[Any]]] = {
    FLEETS: study_fleets,
    WALKING: study_walking,
    RULES: study_rules,
}
_REDRAW_EVERY_S = 1.5  # plans that come from the cache would else make the page flicker


def _question(scenario: Scenario, name: str) -> str:
    """Return what a study's answer depends on. Booking rules are tried with the fleet as it is."""
    return question_of(scenario) + (f" {len(scenario.fleet())}" if name == RULES else "")


def current_job(workspace: Workspace, name: str) -> Job[Any] | None:
    """Return a study's job, unless the scenario has since changed its question."""
    job = workspace.jobs.get(name)
    return job if job and job.about == _question(workspace.own_scenario, name) else None


def was_finished(scenario: Scenario, name: str = FLEETS) -> bool:
    """Return whether this study was once finished, so that the cache answers it in a moment."""
    return bool(scenario.cars and recall(f"{name} {_question(scenario, name)}"))


def _answers(scenario: Scenario, name: str, search: Search) -> Iterator[Any]:
    yield from _STUDIES[name](DayPlanner(days_of(scenario, known_area(scenario)), search))
    remember(f"{name} {_question(scenario, name)}", "finished")


def start_study(workspace: Workspace, name: str) -> Job[Any]:
    scenario, question = workspace.scenario, _question(workspace.scenario, name)

    def work(job: Job[Any]) -> None:
        job.report("Planning the first days", 0)
        shown_s = started_s = time.monotonic()
        found = job.value
        try:
            for found in _answers(scenario, name, Search(cancelled=job.cancelled)):
                left_min = (time.monotonic() - started_s) / 60 * (1 / found.share - 1)
                left = f", about {left_min:.0f} min to go" if left_min >= 1 else ""
                job.doing, job.share = f"{found.doing}{left}" or job.doing, found.share
                is_news = job.value is None or found[:2] != job.value[:2]
                if is_news and time.monotonic() - shown_s >= _REDRAW_EVERY_S:
                    job.publish(found)
                    shown_s = time.monotonic()
        finally:
            job.value = found

    def applies_to(edited: Scenario) -> bool:
        return _question(edited, name) == question

    workspace.start(name, job := Job(question, work, STUDIES, workspace.library.owner, applies_to))
    return job


def _whole(job: Job[Any] | None) -> FleetStudy | None:
    study: FleetStudy | None = job.value if job else None
    return study if study and study.usual.is_complete else None


def has_answer(workspace: Workspace) -> bool:
    return bool(_whole(current_job(workspace, FLEETS))) or was_finished(workspace.own_scenario)


def _finished(workspace: Workspace, name: str) -> Any:
    """Return a study that was once finished, from its job or else from the cache; or None."""
    job, scenario = current_job(workspace, name), workspace.own_scenario
    if job and job.value and not job.value.doing:
        return job.value
    return list(_answers(scenario, name, Search()))[-1] if was_finished(scenario, name) else None


def fleet_study(workspace: Workspace) -> FleetStudy | None:
    """Return the study of fleets if it has all its days, or else None."""
    return _finished(workspace, FLEETS) or _whole(current_job(workspace, FLEETS))


def rule_study(workspace: Workspace) -> RuleStudy | None:
    """Return the study of booking rules if it was finished for this very fleet, or else None."""
    study: RuleStudy | None = _finished(workspace, RULES)
    return study


def open_day(workspace: Workspace, sizing: Sizing, number: int, size: int) -> None:
    """Open one day of a study in the workspace, with the very plan that the study found."""
    workspace.end_visit()
    own, title = workspace.scenario, sizing.days.title(number)
    day = with_fleet_size(sizing.days.scenario(number).replace(cars=own.cars), size)
    name = f"{own.name[: MAX_TEXT_LENGTH - 40]}, {title[:30]}"
    day = day.replace(name=name).with_settings(use_every_car=False)
    problem = problem_for(day, sizing.days.network(day))
    if not problem.is_dispatched:  # else it is dispatched again, and runs just as it did
        plan = assemble_plan(problem, sizing.plans[size][number].solution, "hybrid")
        workspace.memory.offer(problem, plan, settled=True)
    workspace.visit_day(day, f"{title} of the study, opened with {fleet_name(sizing, size)}")
