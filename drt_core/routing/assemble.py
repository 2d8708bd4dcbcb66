"""Turn a solver's solution into the plan that users see, and a plan back into a solution."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, get_args

from drt_core.errors import BrokenPlanError
from drt_core.model.car import Car
from drt_core.model.plan import LeftOut, Outlook, PickupOffer, Plan, PlanFormat, Route, Stop
from drt_core.routing.day_as_run import objective_as_run
from drt_core.routing.problem import Problem
from drt_core.routing.reasons.causes import Reason
from drt_core.routing.reasons.idle import why_idle
from drt_core.routing.reasons.reason_wording import reason_in_words, violations_in_words
from drt_core.routing.reasons.unserved import why_unserved
from drt_core.routing.segments import score_of
from drt_core.routing.solution import Duty, Run, Score, Solution, Visit
from drt_core.routing.solvers.search import Search
from drt_core.routing.timetable import RunTimes, timetable
from drt_core.routing.verifier import broken_rules

_BOUND_ROUNDING_MIN = 1e-3
_FORMATS: dict[int, PlanFormat] = dict(enumerate(get_args(PlanFormat), 1))


def assemble_plan(
    problem: Problem,
    solution: Solution,
    solver: str,
    *,
    lower_bound_min: float | None = None,
    optimal: bool = False,
    explains: bool = True,
) -> Plan:
    """Time the duties, explain who is left out, and verify."""
    p = problem
    if (score := score_of(p, solution)) is None:
        raise BrokenPlanError(f"No timetable keeps every rule for the {solver} solver's plan.")
    objective_min = round(score.objective_min, 4)
    if lower_bound_min is not None:  # a bound that is false by more than rounding must show
        meets = abs(lower_bound_min - objective_min) < _BOUND_ROUNDING_MIN
        lower_bound_min = objective_min if meets else round(lower_bound_min, 4)
    duties = {duty: timetable(p, duty) for duty in sorted(solution)}
    proof = {"objective_min": objective_min, "lower_bound_min": lower_bound_min, "optimal": optimal}
    served = {rider for duty in solution for rider in duty.riders}
    unserved: Mapping[int, Reason | None] = {n: None for n in range(p.n_parties) if n not in served}
    return _verified_plan(
        p, solver, duties, why_unserved(p, solution) if explains else unserved, **proof
    )


def dispatched_plan(problem: Problem, search: Search) -> Plan:
    """Dispatch a day, and return it as a verified plan with its offers and outlooks."""
    from drt_core.routing.solvers.dispatch.whole_day import dispatch  # brings its kernels

    if not (problem.n_parties and problem.n_vehicles):
        return assemble_plan(problem, (), "hybrid")
    p, day = problem, dispatch(problem, search)
    stops = {n: at for duty in day.duties for run in duty.runs for at, own in run for n in own}
    offers = tuple(
        PickupOffer(id=p.parties[party].id, stop=p.nodes[stops[party]].id, from_s=round(from_s, 3))
        for party, from_s in day.told_s.items()
    )
    outlooks = tuple(
        Outlook(
            car=p.car_of(vehicle).id,
            shift=p.owners[vehicle].shift,
            run=runs_before,
            from_s=from_s,
            calls=tuple(p.nodes[node].id for node in calls),
        )
        for vehicle, runs_before, from_s, calls in day.next_runs
    )
    more = {"objective_min": round(objective_as_run(p, day), 4), "offers": offers}
    return _verified_plan(p, "hybrid", day.duties, day.refused, **more, outlooks=outlooks)


def _verified_plan(
    problem: Problem,
    solver: str,
    duties: Mapping[Duty, Sequence[RunTimes]],
    unserved: Mapping[int, Reason | None],
    **more: Any,
) -> Plan:
    """Return the plan of these timed duties, if it keeps every rule. Every plan is made here."""
    p = problem
    plan = Plan(
        format=_FORMATS[p.scenario.version],
        made_up=p.scenario.made_up and p.scenario.version > 1,
        solver=solver,
        routes=tuple(route for each in duties.items() for route in routes_of(p, *each)),
        unserved=tuple(
            LeftOut(id=p.parties[party].id, reason=reason_in_words(p, reason) if reason else "")
            for party, reason in unserved.items()
        ),
        idle=tuple(
            LeftOut(id=p.fleet[car].id, reason=reason_in_words(p, reason))
            for car, reason in why_idle(p, tuple(duties)).items()
        ),
        on_foot=tuple(party.id for party in p.on_foot),
        **more,
    )
    if violations := broken_rules(p.scenario, p.travel, plan):
        raise BrokenPlanError(
            f"The {solver} solver's plan breaks a rule: {violations_in_words(violations)}"
        )
    return plan


def routes_of(problem: Problem, day: Duty, timed: Sequence[RunTimes] = ()) -> Iterator[Route]:
    """Yield a duty's runs as a plan has them: with ids, and with these times or the best ones."""
    nodes = problem.nodes
    for run, times in zip(day.runs, timed or timetable(problem, day), strict=True):
        trip = problem.riders[run[0].riders[0]]
        yield Route(
            car=problem.car_of(day.vehicle).id,
            shift=problem.owners[day.vehicle].shift,
            hub=nodes[trip.hub].id if problem.scenario.version > 1 else None,
            direction="from_hub" if trip.from_hub else "to_hub",
            depart_s=round(times.depart_s, 3),
            hub_s=round(times.hub_s, 3),
            arrive_s=round(times.arrive_s, 3),
            stops=tuple(
                Stop(
                    at=nodes[at].id,
                    board_s=None if trip.from_hub else round(time_s, 3),
                    alight_s=round(time_s, 3) if trip.from_hub else None,
                    riders=tuple(nodes[r].id for r in sorted(riders, key=lambda r: (r != at, r))),
                )
                for (at, riders), time_s in zip(run, times.stops_s, strict=True)
            ),
        )


def solution_from(problem: Problem, plan: Plan) -> Solution:
    """Return what `problem` knows of a plan, perhaps an older scenario's. It may break rules."""
    p = problem
    kerbs = {place.id: node for node, place in enumerate(p.nodes[: p.n_kerbs])}
    unseated = {party.id: number for number, party in enumerate(p.parties)}
    first_vehicle = {p.car_of(n).id: n for n, owner in enumerate(p.owners) if not owner.shift}
    main_hub = p.nodes[p.main_hub].id
    trips = {party.id: (party.hub or main_hub, party.direction) for party in p.parties}

    def run_of(route: Route) -> Run:
        trip, visits = (route.hub or main_hub, route.direction), []
        for stop in route.stops:
            riders = [r for r in dict.fromkeys(stop.riders) if r in unseated and trips[r] == trip]
            if riders and stop.at in kerbs and (kerbs[stop.at] >= p.n_parties or stop.at in riders):
                visits.append(Visit(kerbs[stop.at], tuple(map(unseated.pop, riders))))
        return tuple(visits)

    days: dict[int, list[Run]] = {}
    for route in plan.routes:
        if route.car in first_vehicle and (run := run_of(route)):
            first = first_vehicle[route.car]
            days.setdefault(first + _shift_for(p.car_of(first), route), []).append(run)
    return tuple(Duty(car, tuple(runs)) for car, runs in days.items())


def _shift_for(car: Car, route: Route) -> int:
    """Return the car's shift that is nearest to a run, since shifts may have been edited."""

    def misses(number: int) -> tuple[float, bool]:
        shift = car.shifts[number]
        return max(shift.start_s - route.hub_s, route.hub_s - shift.end_s, 0), number != route.shift

    return min(range(len(car.shifts)), key=misses, default=0)


def adopt_plan(problem: Problem, plan: Plan) -> Plan | None:
    """Return the same runs under this problem, timed and verified anew; None if they break it.

    A dispatched day is a record of what happened, so it is only verified.
    """
    if problem.is_dispatched:
        return None if broken_rules(problem.scenario, problem.travel, plan) else plan
    solution = solution_from(problem, plan)
    if score_of(problem, solution) is None:
        return None
    return assemble_plan(problem, solution, plan.solver)


def plan_score(problem: Problem, plan: Plan) -> Score:
    unserved = {entry.id for entry in plan.unserved}
    persons = sum(party.persons for party in problem.parties if party.id in unserved)
    idle_cars = len(problem.fleet) - len({route.car for route in plan.routes})
    return Score(persons, idle_cars if problem.rules.use_every_car else 0, plan.objective_min)
