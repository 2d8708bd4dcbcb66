"""Open one day of a study in the workspace, just as the study planned it."""

from drt_core.dashboard.state.workspace import Workspace
from drt_core.demand.seeded_days import Days
from drt_core.editing.edits import with_options_of
from drt_core.editing.rosters import with_roster
from drt_core.editing.van_type import with_fleet_size
from drt_core.limits import MAX_TEXT_LENGTH
from drt_core.model.scenario import Scenario
from drt_core.planning import problem_for
from drt_core.presentation.findings.fleet_findings import fleet_name
from drt_core.routing.assemble import assemble_plan
from drt_core.studies.days.day_plans import DayPlan
from drt_core.studies.days.sizing import Sizing
from drt_core.studies.roster.roster_study import RosterStudy


def open_day(workspace: Workspace, sizing: Sizing, number: int, size: int) -> None:
    """Open one day of a study in the workspace, with the very plan that the study found."""
    day = sizing.days.scenario(number).replace(cars=workspace.own_scenario.cars)
    fleet, plan = fleet_name(sizing, size), sizing.plans[size][number]
    _visit(workspace, sizing.days, number, with_fleet_size(day, size), plan, fleet)


def open_roster_day(workspace: Workspace, study: RosterStudy, number: int) -> None:
    """Open one of the days that tried the picked roster, as it ran."""
    days, trial = study.sets.trying, study.answer
    day = with_roster(days.scenario(number), trial.roster)
    _visit(workspace, days, number, day, trial.plans[number], "its roster")


def _visit(
    workspace: Workspace, days: Days, number: int, day: Scenario, found: DayPlan, fleet: str
) -> None:
    workspace.end_visit()
    title = days.title(number)
    name = f"{workspace.scenario.name[: MAX_TEXT_LENGTH - 40]}, {title[:30]}"
    day = day.replace(name=name).with_settings(use_every_car=False)
    day = with_options_of(day, workspace.scenario)  # they may have changed since the study
    problem = problem_for(day, days.network(day))
    if not problem.is_dispatched:  # else it is dispatched again, and runs just as it did
        workspace.memory.offer(
            problem, assemble_plan(problem, found.solution, "hybrid"), settled=True
        )
    workspace.visit_day(day, f"{title} of the study, opened with {fleet}")
