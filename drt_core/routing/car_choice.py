"""Give each duty the vehicle in which it costs least, or which it takes least out of its way.

Riders' minutes are the same in any vehicle that can do a duty, so solvers may leave this to chance.
"""

import numpy as np

from drt_core.routing.problem import NO_WAY, Problem
from drt_core.routing.segments import chain_duty, run_segment, service_cost, violation
from drt_core.routing.solution import Solution

_EARLIER_CAR = 1e-8  # kilometres or money: between equal cars, the one listed first drives
_NEARER_CAR = 1e-6  # money for a kilometre, between cars that cost the same


def with_cheapest_cars(problem: Problem, solution: Solution) -> Solution:
    """Return the same duties, each in the vehicle that suits it best."""
    if not solution or (problem.rules.use_every_car and problem.is_rostered):
        return solution  # in the second case, an exchange of shifts could leave a van idle
    from scipy.optimize import linear_sum_assignment  # too slow to import with the package

    p, cars = problem, problem.all_vehicles
    direct_m = p.drive_m[cars.origin, cars.destination]
    direct_m[direct_m >= NO_WAY] = 0
    burden = np.empty((len(solution), p.n_vehicles))
    starts_s = []
    for row, day in zip(burden, solution, strict=True):
        runs = [run_segment(p, run) for run in day.runs]
        driven = chain_duty(p, cars, runs)
        starts_s.append(runs[0].opens_s)
        row[:] = (driven.distance_m - direct_m) / 1000
        if p.scenario.is_service:
            row[:] = service_cost(cars, driven) + _NEARER_CAR * row
        able = violation(p, cars, driven).fits
        if not able[day.vehicle]:  # a broken duty, which assembling the plan will name
            return solution
        row[~able] = np.inf
    urge = np.ones(len(solution))
    if p.scenario.is_service:  # the first van starts first, so that colours stay from plan to plan
        urge[np.argsort(starts_s, kind="stable")] = np.linspace(2, 1, len(solution))
    burden += _EARLIER_CAR * np.outer(urge, range(p.n_vehicles))
    chosen = linear_sum_assignment(burden)[1].tolist()
    return tuple(day._replace(vehicle=car) for day, car in zip(solution, chosen, strict=True))
