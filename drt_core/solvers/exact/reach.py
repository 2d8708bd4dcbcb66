"""What each car could do for each party at the very best, by any way and at any stop."""

import numpy as np
from numpy.typing import NDArray

from drt_core.model.matrices import Floats
from drt_core.model.problem import Problem

_ROUNDING = 1e-3


class Reach:
    """Matrices may break the triangle inequality, so a way by other stops can be the shortest."""

    def __init__(self, problem: Problem) -> None:
        p, n = problem, problem.n_parties
        self.problem = problem
        legs_s, legs_m = p.drive_s[:n, :n] + p.dwell_s, p.drive_m[:n, :n]
        # car × kerb
        self.approach_s = _by_any_way(p.drive_s[p.origin, :n], legs_s)
        self.approach_m = _by_any_way(p.drive_m[p.origin, :n], legs_m)
        # by kerb
        self.to_hub_s = _by_any_way(p.drive_s[None, :n, p.hub] + p.dwell_s, legs_s.T)[0]
        self.to_hub_m = _by_any_way(p.drive_m[None, :n, p.hub], legs_m.T)[0]

    def possible(self) -> NDArray[np.bool_]:
        """Car × party: False only where no valid route of the car has the party on board."""
        p = self.problem
        possible = np.zeros((p.n_cars, p.n_parties), dtype=bool)
        onward_s, onward_m = (m[p.hub, p.destination, None] for m in (p.drive_s, p.drive_m))
        for party in range(p.n_parties):
            kerbs = np.flatnonzero(np.isfinite(p.walk_cost_min[party]))
            approach_s, to_hub_s = self.approach_s[:, kerbs], self.to_hub_s[kerbs]
            board_s = np.maximum(p.depart_earliest_s[:, None] + approach_s, p.earliest_s[party])
            trip_s = approach_s + to_hub_s + onward_s
            trip_m = self.approach_m[:, kerbs] + self.to_hub_m[kerbs] + onward_m
            possible[:, party] = (p.seats >= p.persons[party]) & (
                np.isfinite(trip_s)
                & (board_s <= p.latest_s[party] + _ROUNDING)
                & (board_s + to_hub_s <= p.arrive_by_s[party] + _ROUNDING)
                & (board_s + to_hub_s + onward_s <= p.arrive_latest_s[:, None] + _ROUNDING)
                & (trip_s <= p.max_route_s + _ROUNDING)
                & (trip_m <= p.max_route_m + _ROUNDING)
            ).any(axis=1)
        return possible


def _by_any_way(direct: Floats, legs: Floats) -> Floats:
    """Shorten each row of `direct` by going on along `legs`, until nothing changes."""
    least = direct.copy()
    for row in least:
        changed = np.isfinite(row)
        while changed.any():
            onward = (row[changed, None] + legs[changed]).min(axis=0)
            changed = onward < row
            row[changed] = onward[changed]
    return least
