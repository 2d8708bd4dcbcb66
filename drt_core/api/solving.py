"""Plan one day."""

from dataclasses import replace
from pathlib import Path

from drt_core.api.evaluation import Evaluation
from drt_core.api.inputs import Source, network_for, open_source, search_with, with_riders
from drt_core.api.messages import note
from drt_core.errors import InputError
from drt_core.figures.result import Result
from drt_core.model.plan import Plan
from drt_core.model.scenario import Scenario
from drt_core.planning import SOLVERS, SolverName, problem_for, run_solver
from drt_core.routing.assemble import solution_from
from drt_core.routing.problem import Problem
from drt_core.routing.retiming import changes_in_words, retime
from drt_core.routing.solvers.search import Search
from drt_core.words import listed


def solve(
    scenario: Source,
    *,
    solver: SolverName = "hybrid",
    seconds: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    osm: str | Path | None = None,
    warm_start: Plan | None = None,
    foresight: bool = False,
) -> Plan:
    """Plan stops, walks and routes. The same scenario, seed and iterations give the same plan.

    `osm` names a map file to take the roads from. `warm_start` is an earlier plan to build on.
    A scenario that has a forecast and no riders gets a day drawn from it.

    Where riders book on the day, they are answered one by one, and `iterations` is the work for
    each. `foresight` plans as if all had booked the evening before.
    """
    search = search_with(seconds, iterations, seed)
    own, carried = with_foresight_if(foresight, open_source(scenario), osm)
    return plan_day(own, warm_start or carried, solver, search, osm, keep=not warm_start).plan


def evaluate(
    scenario: Source,
    plan: Plan | None = None,
    *,
    solver: SolverName = "hybrid",
    seconds: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    osm: str | Path | None = None,
    foresight: bool = False,
) -> Evaluation:
    """Return a plan with its figures, tables, map, report and exports.

    Without `plan`, the scenario is solved as by `solve`. A plan that is given, or that a .drt file
    carries, is kept; with a budget or another solver, it is where the search starts.
    """
    search = search_with(seconds, iterations, seed)
    own, carried = with_foresight_if(foresight, open_source(scenario), osm)
    if plan:
        own = with_riders(own, osm)
        _check_belongs(plan, own)
    return Evaluation(plan_day(own, plan or carried, solver, search, osm), search=search, osm=osm)


def with_foresight_if(
    wanted: bool, opened: tuple[Scenario, Plan | None], osm: str | Path | None
) -> tuple[Scenario, Plan | None]:
    """Return a scenario and its plan; if `wanted`, with every trip known and so with no plan."""
    return (with_riders(opened[0], osm).with_foresight(), None) if wanted else opened


def plan_day(
    scenario: Scenario,
    earlier: Plan | None,
    solver: SolverName,
    search: Search,
    osm: str | Path | None,
    keep: bool = True,
) -> Result:
    """Plan the scenario's day. With `keep`, an earlier plan stays unless a search is asked for."""
    if solver not in SOLVERS:
        raise InputError(f"There is no solver {solver!r}; choose from {', '.join(SOLVERS)}.")
    scenario = with_riders(scenario, osm)
    network = network_for(scenario, osm)
    problem = problem_for(scenario, network)
    asks_for_a_search = solver != "hybrid" or search.seconds or search.iterations
    if earlier and keep and not asks_for_a_search:
        return Result(problem, _timed_anew(problem, earlier), network)
    search = replace(search, warm_start=solution_from(problem, earlier) if earlier else None)
    return Result(problem, run_solver(problem, solver, search), network)


def _timed_anew(problem: Problem, plan: Plan) -> Plan:
    retimed = retime(problem, plan)
    if changes := changes_in_words(problem, retimed):
        note(changes)
    return retimed.plan


def _check_belongs(plan: Plan, scenario: Scenario) -> None:
    """Refuse another scenario's plan, whose figures would only show everyone left behind."""
    named = {rider for route in plan.routes for stop in route.stops for rider in stop.riders}
    named |= {*(entry.id for entry in plan.unserved), *plan.on_foot}
    if odd := named ^ {party.id for party in scenario.demand}:
        raise InputError(
            f"The plan is for other riders than the scenario's: only one of the two has "
            f"{listed(sorted(odd))}. To build on it, give it to solve as warm_start."
        )
