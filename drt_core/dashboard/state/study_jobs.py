"""Studies of many days as background jobs."""

import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from drt_core.dashboard.state.background import Job
from drt_core.dashboard.state.job_queues import STUDIES
from drt_core.dashboard.state.workspace import ROSTER, Workspace
from drt_core.demand.seeded_days import days_of
from drt_core.editing.rosters import has_only_vans
from drt_core.jobs import Reporter, silent
from drt_core.model.scenario import Scenario
from drt_core.roads.area_lookup import known_area
from drt_core.routing.solvers.search import Search
from drt_core.studies.days.booking_rules import RuleStudy, study_rules
from drt_core.studies.days.day_cache import recall, remember
from drt_core.studies.days.day_planner import DayPlanner
from drt_core.studies.days.questions import FleetStudy, question_of, study_fleets, study_walking
from drt_core.studies.roster.quotes import roster_question
from drt_core.studies.roster.roster_study import study_rosters

FLEETS, WALKING, RULES = "fleets-over-days", "walking-over-days", "rules-over-days"
_STUDIES: dict[str, Callable[[DayPlanner], Iterator[Any]]] = {
    FLEETS: study_fleets,
    WALKING: study_walking,
    RULES: study_rules,
}
_TELLING_S, _TELLING_SHARE = 6, 0.04  # from then on a study's pace is known
_REDRAW_EVERY_S = 1.5  # plans that come from the cache would else make the page flicker


def _question(scenario: Scenario, name: str) -> str:
    """Return what a study's answer depends on. Booking rules are tried with the fleet as it is."""
    if name == ROSTER:
        return roster_question(scenario) if has_only_vans(scenario) else ""
    return question_of(scenario) + (f" {len(scenario.fleet())}" if name == RULES else "")


def current_job(workspace: Workspace, name: str) -> Job[Any] | None:
    """Return a study's job, unless the scenario has since changed its question."""
    job = workspace.jobs.get(name)
    return job if job and job.about == _question(workspace.own_scenario, name) else None


def was_finished(scenario: Scenario, name: str = FLEETS) -> bool:
    """Return whether this study was once finished, so that the cache answers it in a moment."""
    return bool(scenario.cars and recall(f"{name} {_question(scenario, name)}"))


def answers(
    scenario: Scenario, name: str, search: Search, report: Reporter = silent
) -> Iterator[Any]:
    """Yield a study's ever fuller answers, and note in the cache when it is finished."""
    area = known_area(scenario)
    if name == ROSTER:
        yield from study_rosters(scenario, area, search, report=report)
    else:
        yield from _STUDIES[name](DayPlanner(days_of(scenario, area), search))
    remember(f"{name} {_question(scenario, name)}", "finished")


def _time_to_go(started_s: float, share: float) -> str:
    """Return the time that is left, such as ", about 2 min to go"; empty until it can be told."""
    if (spent_s := time.monotonic() - started_s) < _TELLING_S or not _TELLING_SHARE < share < 1:
        return ""
    left_min = spent_s / 60 * (1 / share - 1)
    return f", about {left_min:.0f} min to go" if left_min >= 1 else ", under a minute to go"


def _fill_in(scenario: Scenario, name: str, job: Job[Any]) -> None:
    """Run a study of fleets, walks or rules, whose answers carry their own progress."""
    job.report("Planning the first days", 0)
    shown_s = started_s = time.monotonic()
    found = job.value
    try:
        for found in answers(scenario, name, Search(cancelled=job.cancelled)):
            left = _time_to_go(started_s, found.share)
            job.doing, job.share = f"{found.doing}{left}" if found.doing else job.doing, found.share
            is_news = job.value is None or found[:2] != job.value[:2]
            if is_news and time.monotonic() - shown_s >= _REDRAW_EVERY_S:
                job.publish(found)
                shown_s = time.monotonic()
    finally:
        job.value = found


def _find_roster(scenario: Scenario, name: str, job: Job[Any]) -> None:
    started_s, kept_share = time.monotonic(), 0.0

    def report(doing: str, share: float) -> None:
        nonlocal kept_share
        if time.monotonic() - started_s < _REDRAW_EVERY_S:  # days from the cache set no pace
            kept_share = share
        job.report(doing + _time_to_go(started_s, (share - kept_share) / (1 - kept_share)), share)

    for found in answers(scenario, name, Search(cancelled=job.cancelled), report):
        if found.is_chosen or found.trying.solved:  # a guess from the cache is soon outdated
            job.publish(found)
    job.share = 1


def start_study(workspace: Workspace, name: str) -> Job[Any]:
    scenario, question = workspace.scenario, _question(workspace.scenario, name)

    def applies_to(edited: Scenario) -> bool:
        return _question(edited, name) == question

    work = partial(_find_roster if name == ROSTER else _fill_in, scenario, name)
    workspace.start(name, job := Job(question, work, STUDIES, workspace.library.owner, applies_to))
    return job


def _whole(job: Job[Any] | None) -> FleetStudy | None:
    study: FleetStudy | None = job.value if job else None
    return study if study and study.usual.is_complete else None


def has_answer(workspace: Workspace) -> bool:
    """Return whether the study with which a report would open has its answer."""
    if has_only_vans(scenario := workspace.own_scenario):
        job = current_job(workspace, ROSTER)
        return bool(job and job.value and job.value.is_chosen) or was_finished(scenario, ROSTER)
    return bool(_whole(current_job(workspace, FLEETS))) or was_finished(scenario)


def _finished(workspace: Workspace, name: str) -> Any:
    """Return a study that was once finished, from its job or else from the cache; or None."""
    job, scenario = current_job(workspace, name), workspace.own_scenario
    if job and job.value and not job.value.doing:
        return job.value
    return list(answers(scenario, name, Search()))[-1] if was_finished(scenario, name) else None


def fleet_study(workspace: Workspace) -> FleetStudy | None:
    """Return the study of fleets if it has all its days, or else None."""
    return _finished(workspace, FLEETS) or _whole(current_job(workspace, FLEETS))


def rule_study(workspace: Workspace) -> RuleStudy | None:
    """Return the study of booking rules if it was finished for this very fleet, or else None."""
    study: RuleStudy | None = _finished(workspace, RULES)
    return study
