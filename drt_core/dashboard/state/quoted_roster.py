"""The roster that a tab quotes, and keeping its yearly figure in the scenario."""

from drt_core.dashboard.state.study_jobs import answers, current_job, was_finished
from drt_core.dashboard.state.workspace import ROSTER, Workspace
from drt_core.demand.sample import has_own_riders
from drt_core.editing.edits import with_study
from drt_core.editing.rosters import with_roster, works
from drt_core.editing.van_type import are_alike, are_one_type
from drt_core.model.scenario import Scenario
from drt_core.routing.solvers.search import Search
from drt_core.studies.roster.roster_study import RosterStudy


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
    finished: list[RosterStudy] = list(answers(scenario, ROSTER, Search()))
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
            workspace.record(with_study(scenario, quote=quote))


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
