"""Remembers the children's runs, and breeds from all at once by diving into a covering LP.

A private car's run is its whole day, so its cost is exact. What a van's run costs depends on the
runs beside it. It is priced as a round trip from its hub, and no more runs may be under way at
once than there are vans. Local search then makes real days of the runs that were chosen.
"""

from typing import NamedTuple

import highspy
import numpy as np

from drt_core.model.matrices import Floats, Ints
from drt_core.model.problem import Problem
from drt_core.model.solution import Day, Solution
from drt_core.model.summary import chain_day, objective_min, summarise
from drt_core.solvers.genome import CAR, NOBODY, decode, encode
from drt_core.solvers.hybrid.parameters import GeneticParameters
from drt_core.solvers.hybrid.population import Individual
from drt_core.solvers.search import Tracker

_MOMENTS = 30  # at which the vans of each kind are counted
_WHOLE = 1 - 1e-6


class _Column(NamedTuple):
    cost_min: float
    busy_from_s: float = 0.0  # when a van is taken by it, however it is timed
    busy_until_s: float = 0.0


class Archive:
    """Each run is held as a day of its own, in the first car of its kind."""

    def __init__(
        self, problem: Problem, kinds: dict[int, list[int]], tuning: GeneticParameters
    ) -> None:
        self.problem, self.kinds, self.tuning = problem, kinds, tuning
        self._kind_of = {car: kind for kind, cars in kinds.items() for car in cars}
        self._one_way = len({rider.from_hub for rider in problem.riders}) == 1
        self._unread: list[Individual] = []
        self._columns: dict[Day, _Column] = {}
        self._cover: _Cover | None = None

    def keep(self, child: Individual) -> None:
        self._unread.append(child)

    def dive(self, tracker: Tracker, rng: np.random.Generator) -> Ints | None:
        """A genome of runs that promise to beat the best solution. It may leave parties loose."""
        best, tuning = self._runs_of(tracker.solution), self.tuning
        cover = self._updated_cover(best, tracker)
        best_min = sum(self._column(run).cost_min for run in best)
        cutoff_min = best_min + abs(best_min) * tuning.dive_slack - 1e-3
        if (shares := cover.dive(cutoff_min, tuning, tracker, rng)) is None:
            return None
        max_runs, seated, chosen = self.problem.all_vehicles.max_runs, set[int](), []
        free = {kind: cars[::-1] for kind, cars in self.kinds.items()}
        for number in np.argsort(-shares, kind="stable")[
            : np.count_nonzero(shares > 1e-6)
        ].tolist():
            run = cover.runs[number]
            if free[run.car] and (shares[number] > _WHOLE or seated.isdisjoint(run.riders)):
                seated.update(run.riders)
                chosen.append(
                    (
                        self._column(run).busy_from_s,
                        run if max_runs[run.car] > 1 else run._replace(car=free[run.car].pop()),
                    )
                )
        genome = encode(self.problem, tuple(run for _, run in sorted(chosen)))
        genome[CAR, max_runs[genome[CAR]] > 1] = NOBODY
        return genome

    def _updated_cover(self, best: list[Day], tracker: Tracker) -> "_Cover":
        runs = [
            run
            for child in self._unread
            for run in self._runs_of(decode(self.problem, child.genome))
        ]
        self._unread.clear()
        if self._cover is None or len(self._cover.runs) > self.tuning.archived_runs:
            runs += (
                self._cover.most_promising(self.tuning.archived_runs // 2) if self._cover else []
            )
            self._columns = {run: self._column(run) for run in (*best, *runs)}
            self._cover = _Cover(self.problem, self.kinds, self._columns)
        self._cover.add({run: self._column(run) for run in (*best, *runs)})
        self._cover.require(tracker.score.unserved_persons, len(tracker.solution))
        return self._cover

    def _runs_of(self, solution: Solution) -> list[Day]:
        return [Day(self._kind_of[day.car], (run,)) for day in solution for run in day.runs]

    def _column(self, day: Day) -> _Column:
        if day not in self._columns:
            self._columns[day] = self._price(day)
        return self._columns[day]

    def _price(self, day: Day) -> _Column:
        p, vehicle = self.problem, self.problem.vehicles[day.car]
        run = summarise(p, day.runs[0])
        if vehicle.max_runs == 1:
            return _Column(float(objective_min(p, vehicle, chain_day(p, vehicle, [run]))))
        empty_s, empty_m = (
            float(p.drive_s[run.last, run.first]),
            float(p.drive_m[run.last, run.first]),
        )
        trip = run._replace(
            duration_s=run.duration_s + empty_s, distance_m=run.distance_m + empty_m
        )
        cost_min = objective_min(p, vehicle._replace(fixed_cost=0), trip)
        # With trips both ways, a run the other way may take the place of the empty leg.
        sure_s, from_hub = empty_s * self._one_way, run.first >= p.n_kerbs
        until_s = run.opens_s + run.duration_s + sure_s * from_hub
        return _Column(cost_min, run.closes_s - sure_s * (not from_hub), until_s)


class _Cover:
    """Rows: the parties, the unserved persons, the runs, then each kind of car's own."""

    def __init__(
        self, problem: Problem, kinds: dict[int, list[int]], sample: dict[Day, _Column]
    ) -> None:
        self.problem, n = problem, problem.n_parties
        self.runs: list[Day] = []
        self._cheapest: dict[frozenset[int], float] = {}
        self._reduced_costs: Floats = np.empty(0)
        self._highs = highspy.Highs()
        self._highs.setOptionValue("output_flag", False)
        self._highs.setOptionValue("presolve", "off")
        bounds = [(1.0, np.inf)] * n + [(0.0, np.inf)] * 2
        self._rows: dict[int, tuple[int, Floats]] = {}  # a kind's first row, and its moments
        for kind, cars in kinds.items():
            starts_s = np.unique(
                [
                    c.busy_from_s
                    for r, c in sample.items()
                    if r.car == kind and c.busy_from_s < c.busy_until_s
                ]
            )
            self._rows[kind] = len(bounds), starts_s[:: len(starts_s) // _MOMENTS + 1]
            bounds += [(0, len(cars) * problem.vehicles[kind].max_runs)]
            bounds += [(0, len(cars))] * len(self._rows[kind][1])
        for low, high in bounds:
            self._highs.addRow(low, high, 0, np.empty(0, np.int32), np.empty(0))
        for party, persons in enumerate(problem.persons.tolist()):  # leaving it behind
            self._highs.addCol(0, 0, 1, 2, np.array([party, n], np.int32), np.array([1.0, persons]))

    def add(self, columns: dict[Day, _Column]) -> None:
        for run, (cost_min, from_s, until_s) in columns.items():
            first_row, moments_s = self._rows[run.car]
            key = frozenset([*run.riders, first_row])
            if cost_min < self._cheapest.get(key, np.inf) - 1e-9:
                self._cheapest[key] = cost_min
                self.runs.append(run)
                busy = first_row + 1 + np.flatnonzero((from_s <= moments_s) & (moments_s < until_s))
                rows = np.array([*sorted(key), self.problem.n_parties + 1, *busy], np.int32)
                self._highs.addCol(cost_min, 0, 1, len(rows), rows, np.ones(len(rows)))

    def require(self, most_unserved: int, days: int) -> None:
        n = self.problem.n_parties
        self._highs.changeRowBounds(n, 0, most_unserved)
        self._highs.changeRowBounds(n + 1, days * self.problem.rules.use_every_car, np.inf)

    def most_promising(self, count: int) -> list[Day]:
        return [
            self.runs[number] for number in np.argsort(self._reduced_costs, kind="stable")[:count]
        ]

    def dive(
        self,
        cutoff_min: float,
        tuning: GeneticParameters,
        tracker: Tracker,
        rng: np.random.Generator,
    ) -> Floats | None:
        """Fix runs, a few at a time, for as long as the rest can come in under the cutoff.

        Return each run's share in the last solution that did.
        """
        shares = self._solve(cutoff_min)
        self._reduced_costs = np.array(self._highs.getSolution().col_dual[self.problem.n_parties :])
        basis, touched, failures = self._highs.getBasis(), [], 0
        at_once = 0 if shares is None else 1 + int(shares.sum()) // (2 * tuning.dive_rounds)
        while shares is not None and failures <= tuning.dive_backtracks and not tracker.over:
            split = np.flatnonzero((shares > 1e-6) & (shares < _WHOLE))
            if not len(split):
                break
            fixed, riders = [], set[int]()
            for number in split[
                np.argsort(-shares[split] * rng.uniform(0.5, 1, len(split)))[:at_once]
            ].tolist():
                if riders.isdisjoint(self.runs[number].riders):
                    riders.update(self.runs[number].riders)
                    fixed.append(number)
            touched += fixed
            self._bound(fixed, 1, 1)
            if (deeper := self._solve(cutoff_min)) is None:
                self._bound(fixed[:1], 0, 0)
                self._bound(fixed[1:], 0, 1)
                failures += 1
                deeper = self._solve(cutoff_min)
            if deeper is None:
                break
            shares = deeper
        self._bound(touched, 0, 1)
        self._highs.setBasis(basis)
        return shares

    def _bound(self, runs: list[int], low: float, high: float) -> None:
        for number in runs:
            self._highs.changeColBounds(self.problem.n_parties + number, low, high)

    def _solve(self, cutoff_min: float) -> Floats | None:
        self._highs.run()
        solved = self._highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        if not solved or self._highs.getObjectiveValue() > cutoff_min:
            return None
        return np.array(self._highs.getSolution().col_value[self.problem.n_parties :])
