"""From a scenario to a verified plan."""

import importlib
from collections.abc import Callable
from pathlib import Path
from typing import Literal, get_args

from drt_core.errors import InputError
from drt_core.jobs import Reporter, silent
from drt_core.model.plan import Plan
from drt_core.model.scenario import Scenario
from drt_core.model.travel import MatrixNetwork, Network
from drt_core.routing.assemble import assemble_plan, dispatched_plan
from drt_core.routing.car_choice import with_cheapest_cars
from drt_core.routing.problem import Problem, build_problem
from drt_core.routing.solvers.scope import why_declined
from drt_core.routing.solvers.search import Outcome, Search

SolverName = Literal["hybrid", "paper", "exact"]
SOLVERS: tuple[SolverName, ...] = get_args(SolverName)


def open_network(
    scenario: Scenario,
    osm: Path | None = None,
    report: Reporter = silent,
    tell: Callable[[str], None] = lambda _: None,
) -> Network:
    """Return the scenario's own matrices if it has them, else its roads."""
    if scenario.matrices:
        return MatrixNetwork(scenario.matrices)
    from drt_core.roads.area_lookup import area_for  # slow to import, and not needed with matrices

    area = area_for(scenario, osm, report)
    for remark in area.remarks:
        tell(remark)
    return area.network(scenario)


def problem_for(scenario: Scenario, network: Network) -> Problem:
    """Return the scenario as a solver sees it, with its travel times from the network."""
    travel = network.travel(list(scenario.places().values()), scenario.settings.walk_reach_m)
    return build_problem(scenario, travel)


def run_solver(problem: Problem, solver: SolverName, search: Search) -> Plan:
    """Return the verified plan that a solver finds, or raise an `InputError` if it declines.

    Where riders book on the day, `hybrid` dispatches it, and takes no warm start.
    """
    if declined := why_declined(problem, solver):
        raise InputError(declined)
    if problem.is_dispatched:
        return dispatched_plan(problem, search)
    if problem.n_parties and problem.n_vehicles:
        # Imported on demand: each solver brings kernels or a library that the others do not need.
        outcome = importlib.import_module(f"drt_core.routing.solvers.{solver}").solve(
            problem, search
        )
    else:
        outcome = Outcome((), lower_bound_min=problem.roster_min, optimal=True)
    solution = with_cheapest_cars(problem, outcome.solution)
    return assemble_plan(
        problem,
        solution,
        solver,
        lower_bound_min=outcome.lower_bound_min,
        optimal=outcome.optimal,
        explains=search.explains,
    )
