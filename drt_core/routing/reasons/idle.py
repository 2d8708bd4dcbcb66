"""Why a car has no run."""

from functools import cached_property

import numpy as np

from drt_core.routing.problem import NO_WAY, Problem
from drt_core.routing.reasons.breaches import breaches_of
from drt_core.routing.reasons.causes import Cause, Reason
from drt_core.routing.segments import Segment, Violation, chain_duty, run_segment, violation
from drt_core.routing.solution import Duty, Run, Solution, Visit

# A van is told by the shift that comes nearest to being used.
_NEARLY_USED = (Cause.SEARCH_TOO_SHORT, Cause.NOT_NEEDED, Cause.NONE_TO_SPARE)


def why_idle(problem: Problem, solution: Solution) -> dict[int, Reason]:
    """Return a reason for each car that has no run in any shift, by its place in the fleet."""
    used = {problem.owners[duty.vehicle].car for duty in solution}
    explainer, reasons = _IdleExplainer(problem, solution), dict[int, list[Reason]]()
    for vehicle, owner in enumerate(problem.owners):
        if owner.car not in used:
            reason = explainer.explain(vehicle)._replace(car=vehicle, about_car=True)
            reasons.setdefault(owner.car, []).append(reason)
    return {
        car: next((each for cause in _NEARLY_USED for each in own if each.cause is cause), own[0])
        for car, own in reasons.items()
    }


class _Runs:
    """Many runs, each to be tried as a vehicle's whole duty."""

    def __init__(self, problem: Problem, runs: list[Run]) -> None:
        self.problem, self.runs = problem, runs
        segments = [run_segment(problem, run) for run in runs]
        self.together = Segment(*map(np.array, zip(*segments, strict=True))) if runs else None

    def violations(self, car: int) -> Violation:
        if self.together is None:
            return Violation(np.empty(0), np.empty(0))
        vehicle = self.problem.vehicles[car]
        return violation(self.problem, vehicle, chain_duty(self.problem, vehicle, [self.together]))


class _IdleExplainer:
    def __init__(self, problem: Problem, solution: Solution) -> None:
        self.problem, self.solution = problem, solution

    def _alone(self, parties: list[int]) -> _Runs:
        p = self.problem
        return _Runs(p, [(Visit(kerb, (n,)),) for n in parties for kerb in p.kerbs_of(n)])

    @cached_property
    def everyone(self) -> _Runs:
        return self._alone(list(range(self.problem.n_parties)))

    @cached_property
    def unserved(self) -> _Runs:
        served = {rider for day in self.solution for rider in day.riders}
        return self._alone([n for n in range(self.problem.n_parties) if n not in served])

    @cached_property
    def driven(self) -> _Runs:
        return _Runs(self.problem, [run for day in self.solution for run in day.runs])

    def explain(self, car: int) -> Reason:
        p = self.problem
        if plain := _plain_cause(p, car):
            return plain
        # A refused booking may well have come too late for a car that could have taken it.
        waiting = np.flatnonzero(not p.is_dispatched and self.unserved.violations(car).fits)
        if waiting.size:
            return Reason(Cause.SEARCH_TOO_SHORT, self.unserved.runs[waiting[0]][0].riders[0])
        spare = Reason(Cause.NONE_TO_SPARE if p.rules.use_every_car else Cause.NOT_NEEDED)
        if self._could_stand_in(car):
            return spare
        misses_s = sum(self.everyone.violations(car), np.zeros(len(self.everyone.runs)))
        if not len(misses_s):
            return Reason(Cause.NO_STOPS)
        if misses_s.min() == 0:
            return spare
        if misses_s.min() > NO_WAY / 4:
            return Reason(Cause.NO_ROAD_BY_A_RIDER)
        run = self.everyone.runs[misses_s.argmin()]
        breaches = breaches_of(p, Duty(car, (run,)))
        return Reason(Cause.NO_PARTY_SUITS, run[0].riders[0], breaches=breaches)

    def _could_stand_in(self, car: int) -> bool:
        """Return whether this vehicle could drive one run of the plan, or a whole duty."""
        p, vehicle = self.problem, self.problem.vehicles[car]
        return self.driven.violations(car).fits.any() or any(
            violation(
                p, vehicle, chain_duty(p, vehicle, [run_segment(p, run) for run in day.runs])
            ).fits
            for day in self.solution
            if 1 < len(day.runs) <= vehicle.max_runs
        )


def _plain_cause(problem: Problem, car: int) -> Reason | None:
    p, vehicle = problem, problem.vehicles[car]
    hubs = sorted({rider.hub for rider in p.riders} or {p.main_hub})
    if all(p.nodes[hub].id in p.travel.off_road for hub in hubs):
        return Reason(Cause.HUB_OFF_ROAD, node=hubs[0])
    for cause, node in (
        (Cause.ORIGIN_OFF_ROAD, vehicle.origin),
        (Cause.DESTINATION_OFF_ROAD, vehicle.destination),
    ):
        if p.nodes[node].id in p.travel.off_road:
            return Reason(cause, node=node)
    if p.n_parties == 0:
        return Reason(Cause.ALL_ON_FOOT if p.on_foot else Cause.NO_RIDERS)
    ends_at_a_hub = not any(rider.from_hub for rider in p.riders)
    if ends_at_a_hub and (p.drive_s[hubs, vehicle.destination] >= NO_WAY).all():
        return Reason(Cause.NO_ROAD_TO_DESTINATION)
    if vehicle.arrive_latest_s < vehicle.depart_earliest_s:
        return Reason(Cause.ARRIVES_BEFORE_LEAVING)
    return None
