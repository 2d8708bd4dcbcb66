"""The keys under which the first release remembered plans, so that those are still found."""

import hashlib
import math

import numpy as np

from drt_core.routing.problem import NO_WAY, Problem, or_unlimited


def first_key(problem: Problem) -> str | None:
    """Return a problem's key in the first release, or None if that could not have planned it.

    Never change the digest.
    """
    if problem.scenario.is_service:
        return None
    p, cars, rules = problem, problem.all_vehicles, problem.rules
    boarding = [rider.windows(rules)[0] for rider in p.riders]
    parts = (
        *(np.where(drives >= NO_WAY, math.inf, drives) for drives in (p.drive_s, p.drive_m)),
        p.walk_cost_min,
        p.persons,
        [window.opens_s for window in boarding],
        [window.closes_s for window in boarding],
        [rider.arrive_by_s - rules.buffer_s for rider in p.riders],
        *(cars.seats, cars.origin, cars.destination),
        *(
            cars.depart_earliest_s,
            cars.depart_latest_s,
            cars.arrive_earliest_s,
            cars.arrive_latest_s,
        ),
        *(rules.dwell_s, rules.min_route_m, rules.max_route_m),
        or_unlimited(p.scenario.settings.max_route_min) * 60,
        *(rules.allow_waiting, rules.use_every_car),
    )
    digest = hashlib.sha256(repr([entry.id for entry in (*p.nodes, *p.fleet)]).encode())
    for part in parts:
        digest.update(np.ascontiguousarray(part, dtype=np.float64).tobytes())
    return digest.hexdigest()[:32]
