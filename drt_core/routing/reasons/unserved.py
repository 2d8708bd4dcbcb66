"""Why a party has no seat. Each reason rests on a duty that was really tried."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import islice
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from drt_core.model.matrices import Floats
from drt_core.routing.problem import NO_WAY, Problem, has_door_stop
from drt_core.routing.reasons.breaches import breaches_of
from drt_core.routing.reasons.causes import Breach, Cause, Reason
from drt_core.routing.reasons.out_of_reach import outside_shifts
from drt_core.routing.segments import Segment, chain_duty, run_segment, violation
from drt_core.routing.solution import Duty, Run, Solution, Visit

# How widely a place among the other riders is sought.
_RUNS_TRIED = 3  # with a free seat, and as many without
_CARS_TRIED = 3
_KERBS_TRIED = 2
_PLACES_TRIED = 3
_ATTEMPTS_EXPLAINED = 3

_CAPACITY = {"seats", "max_runs"}
_CURABLE = {"min_route_km", "arrive_earliest", "depart_latest"}  # by a further stop

_Flags = NDArray[np.bool_]  # by car
# A run of the plan, with when it could be at its hub.
_RUN_ROW = [
    *((name, "i8") for name in ("car", "position", "hub", "from_hub", "free_seats", "outermost")),
    *((name, "f8") for name in ("opens_s", "closes_s")),
]


class _Attempt(NamedTuple):
    """A duty that was tried, and by how much it misses the rules. The closest sorts first."""

    miss_s: float
    day: Duty


def why_unserved(problem: Problem, solution: Solution) -> dict[int, Reason]:
    """Return a reason for each party that has no seat, by its number."""
    served, explainer = (
        {r for day in solution for r in day.riders},
        _UnservedExplainer(problem, solution),
    )
    return {
        party: explainer.explain(party)._replace(party=party)
        for party in range(problem.n_parties)
        if party not in served
    }


def why_never(problem: Problem, party: int) -> Reason | None:
    """Return why no car could take a party even if it had nobody else, or None if one could."""
    p, kerbs, cars = problem, problem.kerbs_of(party), problem.all_vehicles
    if plain := _plain_cause(p, party, kerbs):
        return plain
    alone, misses_s = [], []
    for kerb in kerbs:
        alone.append(run_segment(p, (Visit(kerb, (party,)),)))
        excess_s, lack_s = violation(p, cars, chain_duty(p, cars, alone[-1:]))
        if not excess_s.all():
            return None
        misses_s.append(excess_s + lack_s)
    return _why_not_alone(p, party, kerbs, alone, np.array(misses_s))


def _closest(problem: Problem, days: Iterable[Duty]) -> tuple[tuple[Breach, ...], Duty] | None:
    """Return the first of the duties that breaks the fewest rules, with its breaches.

    A trip that is only too short says little, since other riders could lengthen it.
    """
    tried = []
    for day in islice(days, _ATTEMPTS_EXPLAINED):
        breaches = breaches_of(problem, day)
        rules = {breach.rule for breach in breaches}
        if len(rules) <= 1 and not rules & _CURABLE:
            return breaches, day
        tried.append(((bool(rules & _CURABLE), len(rules)), (breaches, day)))
    return min(tried, key=lambda each: each[0])[1] if tried else None


class _UnservedExplainer:
    def __init__(self, problem: Problem, solution: Solution) -> None:
        self.problem = problem
        self.runs = {day.vehicle: day.runs for day in solution}

    @cached_property
    def segments(self) -> dict[Run, Segment]:
        return {run: run_segment(self.problem, run) for runs in self.runs.values() for run in runs}

    @cached_property
    def table(self) -> NDArray[Any]:
        p, rows = self.problem, []
        for car, runs in self.runs.items():
            for position, run in enumerate(runs):
                rider, own = p.riders[run[0].riders[0]], self.segments[run]
                lead_s, free = (
                    0 if rider.from_hub else own.duration_s,
                    p.vehicles[car].seats - own.load,
                )
                at_hub_s = own.opens_s + lead_s, own.closes_s + lead_s
                outermost = run[-1].at if rider.from_hub else run[0].at
                rows.append((car, position, rider.hub, rider.from_hub, free, outermost, *at_hub_s))
        return np.array(rows, _RUN_ROW)

    def _runs_its_way(self, party: int) -> NDArray[Any]:
        rider, runs = self.problem.riders[party], self.table
        same: NDArray[np.bool_] = (runs["hub"] == rider.hub) & (runs["from_hub"] == rider.from_hub)
        return runs[same]

    def explain(self, party: int) -> Reason:
        p, kerbs = self.problem, self.problem.kerbs_of(party)
        if plain := _plain_cause(p, party, kerbs):
            return plain
        # kerb × car, for the party alone
        alone = [run_segment(p, (Visit(kerb, (party,)),)) for kerb in kerbs]
        violations = [
            violation(p, p.all_vehicles, chain_duty(p, p.all_vehicles, [run])) for run in alone
        ]
        excess_s, lack_s = np.array(violations).transpose(1, 0, 2)
        able, misses_s = (excess_s == 0).any(axis=0), excess_s + lack_s

        promising = np.argsort(misses_s.min(axis=1), kind="stable")[:_KERBS_TRIED]
        days = [*self._joining(party, [kerbs[k] for k in promising], able)]
        days += self._with_own_run(party, kerbs, alone, misses_s, able)
        attempts = sorted(map(self._attempt, days))
        closest = _closest(p, (a.day for a in attempts if a.miss_s < NO_WAY / 4))
        if closest is None and able.any():
            car = int(able.argmax())
            may_join = p.vehicles[car].max_runs > 1 or car in self._runs_its_way(party)["car"]
            cause = Cause.NO_ROAD_TO_OTHER_STOPS if may_join else Cause.NO_RUN_ITS_WAY
            return Reason(cause, car=car)
        rules = {breach.rule for breach in closest[0]} if closest else set()
        if closest is None or not (able.any() or rules <= _CAPACITY):
            return _why_not_alone(p, party, kerbs, alone, misses_s)
        if not rules:
            cause = Cause.SEARCH_TOO_SHORT
        elif not rules & _CAPACITY:
            cause = Cause.CAR_HAS_ROOM
        else:
            cause = Cause.ALL_SEATS_TAKEN if self._all_full(party, able) else Cause.CAR_LACKS_ROOM
        return Reason(cause, car=closest[1].vehicle, breaches=closest[0])

    def _attempt(self, day: Duty) -> _Attempt:
        p, vehicle = self.problem, self.problem.vehicles[day.vehicle]
        runs = [self.segments.get(run) or run_segment(p, run) for run in day.runs]
        total = chain_duty(p, vehicle, runs)
        # Seats count only as a tie-break, so that a party that lacks nothing else is found.
        roomy = vehicle._replace(seats=total.load, max_runs=total.runs)
        short = max(total.load - vehicle.seats, 0) + max(total.runs - vehicle.max_runs, 0)
        return _Attempt(float(sum(violation(p, roomy, total)) + short / 1000), day)

    def _all_full(self, party: int, able: _Flags) -> bool:
        runs, cars = self._runs_its_way(party), self.problem.all_vehicles
        spare_run = np.bincount(self.table["car"], minlength=len(able)) < cars.max_runs
        spare_seat = (runs["free_seats"] > 0) & able[runs["car"]]
        return bool(able.any() and not (spare_run & able).any() and not spare_seat.any())

    def _joining(self, party: int, kerbs: list[int], able: _Flags) -> Iterator[Duty]:
        """Yield duties with the party added to the likeliest runs, with a free seat and without."""
        p, runs, rider = self.problem, self._runs_its_way(party), self.problem.riders[party]
        opens_s, closes_s = rider.windows(p.rules)[1]
        apart_s = np.maximum(np.maximum(runs["opens_s"] - closes_s, opens_s - runs["closes_s"]), 0)
        runs = runs[
            np.lexsort((p.drive_s[runs["outermost"], kerbs[0]], apart_s, ~able[runs["car"]]))
        ]
        has_room = runs["free_seats"] >= rider.persons
        for row in (*runs[has_room][:_RUNS_TRIED], *runs[~has_room][:_RUNS_TRIED]):
            car, position = int(row["car"]), int(row["position"])
            day = self.runs[car]
            for run in _ways_to_join(p, party, kerbs, day[position]):
                yield Duty(car, (*day[:position], run, *day[position + 1 :]))

    def _with_own_run(
        self, party: int, kerbs: list[int], alone: list[Segment], misses_s: Floats, able: _Flags
    ) -> Iterator[Duty]:
        """Yield duties with a run for the party alone, in the cars that have the fewest runs."""
        p = self.problem
        spare = [
            (len(self.runs.get(car, ())), float(misses_s[:, car].min()), car)
            for car in np.flatnonzero(able).tolist()
            if car not in self.runs or p.vehicles[car].max_runs > 1
        ]
        for *_, car in sorted(spare)[:_CARS_TRIED]:
            best, runs = int(misses_s[:, car].argmin()), self.runs.get(car, ())
            over = sum(self.segments[run].closes_s < alone[best].closes_s for run in runs)
            for position in range(max(over - 1, 0), min(over + 1, len(runs)) + 1):
                yield Duty(
                    car, (*runs[:position], (Visit(kerbs[best], (party,)),), *runs[position:])
                )


def _ways_to_join(problem: Problem, party: int, kerbs: list[int], run: Run) -> Iterator[Run]:
    p, rider = problem, problem.riders[party]
    for rank, (at, riders) in enumerate(run):
        if np.isfinite(p.walk_cost_min[party, at]):
            yield (*run[:rank], Visit(at, (*riders, party)), *run[rank + 1 :])
    # Seen towards the hub, so that both directions are handled alike.
    drive_s, step = (p.drive_s.T, -1) if rider.from_hub else (p.drive_s, 1)
    inwards = run[::step]
    path = [*(visit.at for visit in inwards), rider.hub]
    for kerb in kerbs:
        detours_s = drive_s[kerb, path]
        detours_s[1:] += drive_s[path[:-1], kerb] - drive_s[path[:-1], path[1:]]
        for rank in np.argsort(detours_s, kind="stable")[:_PLACES_TRIED].tolist():
            yield (*inwards[:rank], Visit(kerb, (party,)), *inwards[rank:])[::step]


def _plain_cause(problem: Problem, party: int, kerbs: list[int]) -> Reason | None:
    p, rider = problem, problem.riders[party]
    for cause, node in ((Cause.HUB_OFF_ROAD, rider.hub), (Cause.PLACE_OFF_ROAD, party)):
        if p.nodes[node].id in p.travel.off_road:
            return Reason(cause, node=node)
    if p.n_vehicles == 0:
        return Reason(Cause.FLEET_SIZE_ZERO if p.scenario.cars else Cause.NO_CARS)
    if rider.persons > p.all_vehicles.seats.max():
        return Reason(Cause.TOO_LARGE, car=int(p.all_vehicles.seats.argmax()))
    if kerbs:
        return None
    if has_door_stop(p.parties[party], p.scenario.settings):
        return Reason(Cause.NO_PATH_TO_KERB)
    walks_m = p.walk_m[party, p.n_parties :]
    nearest = p.n_parties + int(walks_m.argmin()) if np.isfinite(walks_m).any() else None
    return Reason(Cause.NO_STOP_IN_REACH, node=nearest)


def _why_not_alone(
    problem: Problem,
    party: int,
    kerbs: list[int],
    alone: list[Segment],
    misses_s: Floats,
) -> Reason:
    """Return why no car could take the party even if it had nobody else."""
    p, cars = problem, problem.all_vehicles
    if misses_s.min() > NO_WAY / 4:
        drivable = [run for run in alone if run.busy_s < NO_WAY]
        if not drivable:
            return Reason(
                Cause.NO_ROAD_FROM_HUB if p.riders[party].from_hub else Cause.NO_ROAD_TO_HUB
            )
        if all((p.drive_s[cars.origin, run.first] >= NO_WAY).all() for run in drivable):
            return Reason(Cause.NO_ROAD_FROM_ORIGINS)
        return Reason(Cause.NO_ROAD_TO_DESTINATIONS)
    if off_duty := outside_shifts(p, party):
        return off_duty
    order = np.argsort(misses_s, axis=None, kind="stable")[
        : np.count_nonzero(misses_s <= NO_WAY / 4)
    ]
    pairs = (divmod(int(flat), p.n_vehicles) for flat in order)
    closest = _closest(p, (Duty(car, ((Visit(kerbs[n], (party,)),),)) for n, car in pairs))
    assert closest is not None
    breaches, (car, ((visit,),)) = closest
    arrivals_s = np.array([cars.depart_earliest_s + p.drive_s[cars.origin, r.first] for r in alone])
    is_first = (
        cars.depart_earliest_s[car] + p.drive_s[cars.origin[car], visit.at] == arrivals_s.min()
    )
    only_late = [breach.rule for breach in breaches] == ["latest"] and not p.riders[party].from_hub
    cause = Cause.NO_CAR_IN_TIME if only_late and is_first else Cause.NO_CAR_SUITS
    return Reason(cause, car=car, breaches=breaches)
