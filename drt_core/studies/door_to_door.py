"""The yardstick for walking: the same scenario with W = 0, and cars that stop at doors."""

from dataclasses import replace

from drt_core.figures.result import Result
from drt_core.planning import run_solver
from drt_core.routing.assemble import adopt_plan, plan_score, solution_from
from drt_core.routing.problem import Problem, build_problem
from drt_core.routing.solvers.search import Search


def without_walks(problem: Problem) -> Problem:
    scenario = problem.scenario.with_settings(max_walk_m=0, door_stops=True)
    return build_problem(scenario, problem.travel)


def door_to_door(result: Result, search: Search) -> Result:
    """Plan the same scenario without walks, starting from this result's plan."""
    problem = without_walks(result.problem)
    if problem.key == result.problem.key:
        return replace(result, problem=problem)
    search = replace(search, warm_start=solution_from(problem, result.plan))
    return Result(problem, run_solver(problem, "hybrid", search), result.network)


def no_worse_than(result: Result, door: Result) -> Result:
    """Return the result, with the door-to-door plan instead if that is better and allowed too.

    Walking must never look worse by chance. But a dispatched day stays as it fell, since choosing
    the luckier of two would be hindsight.
    """
    if result.problem.is_dispatched:
        return result
    if plan_score(door.problem, door.plan).beats(plan_score(result.problem, result.plan)):
        return replace(result, plan=adopt_plan(result.problem, door.plan) or result.plan)
    return result
