"""What each car could do for each party at the very best, by any way and at any stop."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from drt_core.model.matrices import Floats
from drt_core.routing.problem import Problem
from drt_core.routing.segments import chain_duty, run_segment, violation
from drt_core.routing.solution import Visit


class Reach:
    """Lower bounds on each car's drives, and from them the parties that it could serve.

    Matrices may break the triangle inequality, so a way by other stops can be the shortest.
    """

    def __init__(self, problem: Problem) -> None:
        p, n, origins = problem, problem.n_parties, problem.all_vehicles.origin
        drive_s, drive_m = p.drive_s.copy(), p.drive_m.copy()
        for drives, legs in (
            (drive_s, p.drive_s[:n, :n] + p.rules.dwell_s),
            (drive_m, p.drive_m[:n, :n]),
        ):
            starts = np.unique(origins)
            drives[starts, :n] = _by_any_way(drives[starts, :n], legs)
            drives[:n, p.main_hub] = _by_any_way(drives[None, :n, p.main_hub], legs.T)[0]
        self.approach_s, self.approach_m = drive_s[origins, :n], drive_m[origins, :n]  # car × kerb
        # A detour is measured against the direct drive, which this problem no longer knows.
        rules = p.rules._replace(max_detour_s=np.inf)
        self._at_best = replace(p, drive_s=drive_s, drive_m=drive_m, rules=rules)

    def possible(self) -> NDArray[np.bool_]:
        """Return a car × party matrix, False only where no valid route can carry the party."""
        p, cars = self._at_best, self._at_best.all_vehicles
        possible = np.zeros((p.n_vehicles, p.n_parties), dtype=bool)
        for party, able in enumerate(possible.T):
            for kerb in np.flatnonzero(np.isfinite(p.walk_cost_min[party])).tolist():
                day = chain_duty(p, cars, [run_segment(p, (Visit(kerb, (party,)),))])
                able |= violation(p, cars, day).excess_s == 0
                if able.all():
                    break
        return possible


def _by_any_way(direct: Floats, legs: Floats) -> Floats:
    """Shorten each row of `direct` by going on along `legs`, until nothing changes."""
    least = direct.copy()
    for row in least:
        changed = np.ones(len(row), dtype=bool)
        while changed.any():
            onward = (row[changed, None] + legs[changed]).min(axis=0)
            changed = onward < row
            row[changed] = onward[changed]
    return least
