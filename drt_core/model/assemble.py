"""Between a solver's solution and the plan that users see."""

from drt_core.errors import BrokenPlanError
from drt_core.model.plan import Plan, Route, Stop
from drt_core.model.problem import Problem
from drt_core.model.reasons import explain_idle, explain_unserved
from drt_core.model.solution import Pickup, Score, Solution, Tour
from drt_core.model.timetable import best_timetable, score_of
from drt_core.model.verify import broken_rules


def assemble_plan(
    problem: Problem,
    solution: Solution,
    solver: str,
    lower_bound_min: float | None = None,
    optimal: bool = False,
) -> Plan:
    """Time the tours, explain who is left out, and verify. Every plan is made here."""
    routes, objective_min = [], 0.0
    for tour in sorted(solution):
        route, minutes = _timed_route(problem, tour)
        routes.append(route)
        objective_min += minutes
    plan = Plan(
        solver=solver,
        objective_min=round(objective_min, 4),
        lower_bound_min=lower_bound_min and round(min(lower_bound_min, objective_min), 4),
        optimal=optimal,
        routes=tuple(routes),
        unserved=explain_unserved(problem, solution),
        idle=explain_idle(problem, solution),
    )
    if faults := broken_rules(problem.scenario, problem.travel, plan):
        raise BrokenPlanError(f"The {solver} solver's plan breaks a rule: {'; '.join(faults[:5])}")
    return plan


def _timed_route(problem: Problem, tour: Tour) -> tuple[Route, float]:
    car_id, timetable = problem.fleet[tour.car].id, best_timetable(problem, tour)
    if timetable is None:
        raise BrokenPlanError(f"No timetable keeps every rule for the route of {car_id}.")
    stops = tuple(
        Stop(
            at=problem.nodes[at].id,
            board_s=round(board_s, 3),
            riders=tuple(problem.nodes[r].id for r in sorted(riders, key=lambda r: (r != at, r))),
        )
        for (at, riders), board_s in zip(tour.pickups, timetable.board_s, strict=True)
    )
    route = Route(
        car=car_id,
        depart_s=round(timetable.depart_s, 3),
        hub_s=round(timetable.hub_s, 3),
        arrive_s=round(timetable.arrive_s, 3),
        stops=stops,
    )
    return route, timetable.objective_min


def solution_from(problem: Problem, plan: Plan) -> Solution:
    """What `problem` still knows of a plan, perhaps an older scenario's. It may break rules."""
    parties = {party.id: number for number, party in enumerate(problem.scenario.demand)}
    cars = {car.id: number for number, car in enumerate(problem.fleet)}
    tours = []
    for route in plan.routes:
        pickups = tuple(
            Pickup(parties[stop.at], tuple(parties.pop(r) for r in stop.riders if r in parties))
            for stop in route.stops
            if stop.at in parties and stop.at in stop.riders
        )
        if pickups and route.car in cars:
            tours.append(Tour(cars.pop(route.car), pickups))
    return tuple(tours)


def adopt_plan(problem: Problem, plan: Plan) -> Plan | None:
    """The same routes under this problem, timed and verified anew; None if they break a rule."""
    solution = solution_from(problem, plan)
    if score_of(problem, solution) is None:
        return None
    return assemble_plan(problem, solution, plan.solver)


def plan_score(problem: Problem, plan: Plan) -> Score:
    unserved = {entry.id for entry in plan.unserved}
    persons = sum(party.persons for party in problem.scenario.demand if party.id in unserved)
    idle_cars = problem.n_cars - len(plan.routes) if problem.use_every_car else 0
    return Score(persons, idle_cars, plan.objective_min)
