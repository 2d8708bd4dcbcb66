"""Studies of many days as background jobs, and opening one of their days."""

import time
from collections.abc import Callable, Iterator
from typing import Any

from drt_core.dashboard.state.background import Job
from drt_core.dashboard.state.job_queues import STUDIES
from drt_core.dashboard.state.workspace import ROSTER, Workspace
from drt_core.demand.sample import has_own_riders
from drt_core.demand.seeded_days import days_of
from drt_core.editing.rosters import has_only_vans, with_roster, works
from drt_core.editing.van_type import are_alike, are_one_type
from drt_core.jobs import Reporter, silent
from drt_core.model.scenario import Scenario
from drt_core.roads.area_lookup import known_area
from drt_core.routing.solvers.search import Search
from drt_core.studies.days.booking_rules import RuleStudy, study_rules
from drt_core.studies.days.day_cache import recall, remember
from drt_core.studies.days.day_planner import DayPlanner
from drt_core.studies.days.questions import FleetStudy, question_of, study_fleets, study_walking
from drt_core.studies.roster.quotes import roster_question
from drt_core.studies.roster.roster_study import RosterStudy, study_rosters

FLEETS, WALKING, RULES = "fleets-over-days", "walking-over-days", "rules-over-days"
_STUDIES: dict[str, Callable[[DayPlanner], Iterator[Any]]] = {
    FLEETS: study_fleets,
    WALKING: study_walking,
    RULES: study_rules,
}
_TELLING_S = 6  # from then on a study's pace is known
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


def _answers(
    scenario: Scenario, name: str, search: Search, report: Reporter = silent
) -> Iterator[Any]:
    area = known_area(scenario)
    if name == ROSTER:
        yield from study_rosters(scenario, area, search, report=report)
    else:
        yield from _STUDIES[name](DayPlanner(days_of(scenario, area), search))
    remember(f"{name} {_question(scenario, name)}", "finished")


def _time_to_go(started_s: float, share: float) -> str:
    """Return the time that is left, such as ", about 2 min to go"; empty until it can be told."""
    if (spent_s := time.monotonic() - started_s) < _TELLING_S or not 0 < share < 1:
        return ""
    left_min = spent_s / 60 * (1 / share - 1)
    return f", about {left_min:.0f} min to go" if left_min >= 1 else ", under a minute to go"


def start_study(workspace: Workspace, name: str) -> Job[Any]:
    scenario, question = workspace.scenario, _question(workspace.scenario, name)

    def work(job: Job[Any]) -> None:
        job.report("Planning the first days", 0)
        shown_s = started_s = time.monotonic()
        found = job.value
        try:
            for found in _answers(scenario, name, Search(cancelled=job.cancelled)):
                left = _time_to_go(started_s, found.share)
                job.doing, job.share = f"{found.doing}{left}" or job.doing, found.share
                is_news = job.value is None or found[:2] != job.value[:2]
                if is_news and time.monotonic() - shown_s >= _REDRAW_EVERY_S:
                    job.publish(found)
                    shown_s = time.monotonic()
        finally:
            job.value = found

    def find_roster(job: Job[RosterStudy]) -> None:
        started = [time.monotonic(), 0.0]  # when the work began, and its share that was kept

        def report(doing: str, share: float) -> None:
            if time.monotonic() - started[0] < _REDRAW_EVERY_S:
                started[1] = share
            job.report(
                doing + _time_to_go(started[0], (share - started[1]) / (1 - started[1])), share
            )

        for found in _answers(scenario, name, Search(cancelled=job.cancelled), report):
            if found.is_chosen or found.trying.solved:  # a guess from the cache is soon outdated
                job.publish(found)
        job.share = 1

    def applies_to(edited: Scenario) -> bool:
        return _question(edited, name) == question

    job = Job(
        question,
        find_roster if name == ROSTER else work,
        STUDIES,
        workspace.library.owner,
        applies_to,
    )
    workspace.start(name, job)
    return job


def _whole(job: Job[Any] | None) -> FleetStudy | None:
    study: FleetStudy | None = job.value if job else None
    return study if study and study.usual.is_complete else None


def _chosen_roster(workspace: Workspace) -> RosterStudy | None:
    """Return the running study with the scenario's pick, once that roster has had all its days."""
    job, pick = current_job(workspace, ROSTER), workspace.own_scenario.study.pick
    study: RosterStudy | None = job.value if job else None
    is_ready = study and study.is_chosen and (pick in study.trials or study.has_all_rosters)
    return study.picking(pick) if study and is_ready else None


def roster_study(workspace: Workspace) -> RosterStudy | None:
    """Return the roster study if it has its answer, from its job or else from the cache."""
    scenario = workspace.own_scenario
    if (study := _chosen_roster(workspace)) or not was_finished(scenario, ROSTER):
        return study
    finished: list[RosterStudy] = list(_answers(scenario, ROSTER, Search()))
    return finished[-1]


def keep_quote(workspace: Workspace) -> None:
    """Write the study's yearly figure into the scenario, where every page and file finds it."""
    with workspace.lock:
        if workspace.visit or not (study := _chosen_roster(workspace)) or not study.answer.riders:
            return
        scenario = workspace.scenario
        if (quote := study.quote(scenario)) != scenario.study.quote:
            if _follows_its_study(scenario):
                scenario = with_roster(scenario, quote.roster)
            workspace.record(scenario.replace(study=scenario.study.replace(quote=quote)))


def _follows_its_study(scenario: Scenario) -> bool:
    """Return whether the scenario's day only shows a forecast, with nothing of the user's to lose.

    Its vans are then still the first guess, or the roster that was last quoted.
    """
    if has_own_riders(scenario) or scenario.study.held or scenario.settings.fleet_size is not None:
        return False
    quote = scenario.study.quote
    return are_alike(scenario) or bool(
        quote and works(scenario, quote.roster) and are_one_type(scenario)
    )


def has_answer(workspace: Workspace) -> bool:
    if has_only_vans(workspace.own_scenario):
        return bool(_chosen_roster(workspace)) or was_finished(workspace.own_scenario, ROSTER)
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
