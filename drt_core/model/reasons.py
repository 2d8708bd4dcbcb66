"""Why a party is unserved, or a car idle."""

from drt_core.model.plan import LeftOut
from drt_core.model.problem import Problem
from drt_core.model.solution import Solution


def explain_unserved(problem: Problem, solution: Solution) -> tuple[LeftOut, ...]:
    served = {rider for tour in solution for pickup in tour.pickups for rider in pickup.riders}
    return tuple(
        LeftOut(id=party.id, reason="no car can take this party within the rules")
        for number, party in enumerate(problem.scenario.demand)
        if number not in served
    )


def explain_idle(problem: Problem, solution: Solution) -> tuple[LeftOut, ...]:
    used = {tour.car for tour in solution}
    return tuple(
        LeftOut(id=car.id, reason="using it would save no minutes")
        for number, car in enumerate(problem.fleet)
        if number not in used
    )
