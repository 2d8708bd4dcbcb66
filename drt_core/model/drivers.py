"""Give each route the driver whom it takes least out of their way.

Riders' minutes are the same in any car that can do a route, so solvers leave this to chance.
"""

import numpy as np

from drt_core.model.breaches import measure_breaches, severity
from drt_core.model.problem import Problem
from drt_core.model.solution import Solution
from drt_core.model.timetable import score_of

_EARLIER_CAR_M = 1e-4  # between equal cars, the one listed first drives


def with_nearest_drivers(problem: Problem, solution: Solution) -> Solution:
    if not solution:
        return solution
    from scipy.optimize import linear_sum_assignment  # too slow to import with the package

    p, cars = problem, np.arange(problem.n_cars)
    direct_m = np.nan_to_num(p.drive_m[p.origin, p.destination], posinf=0)
    onward_m = p.drive_m[p.hub, p.destination] - direct_m + _EARLIER_CAR_M * cars
    extra_m = np.empty((len(solution), p.n_cars))
    for row, tour in zip(extra_m, solution, strict=True):
        able = (severity(measure_breaches(p, cars, tour.pickups)) == 0) | (cars == tour.car)
        row[:] = np.where(able, p.drive_m[p.origin, tour.pickups[0].at] + onward_m, np.inf)
    if np.isinf(extra_m).all(axis=1).any():  # a broken tour, which the verifier will name
        return solution
    chosen = linear_sum_assignment(extra_m)[1].tolist()
    handed = tuple(tour._replace(car=car) for tour, car in zip(solution, chosen, strict=True))
    return handed if score_of(p, handed) else solution
