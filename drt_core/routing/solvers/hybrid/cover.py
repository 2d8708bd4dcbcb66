"""The linear programme that covers all parties with archived runs, and dives into it."""

from collections.abc import Callable
from typing import NamedTuple

import highspy
import numpy as np

from drt_core.model.matrices import Floats
from drt_core.routing.problem import Problem
from drt_core.routing.solution import Duty
from drt_core.routing.solvers.hybrid.tuning import DiveParameters

NONE, WHOLE = 1e-6, 1 - 1e-6  # of a run's share in a solution


class RunColumn(NamedTuple):
    """A run's column in the linear programme: its cost, and when it occupies a van."""

    cost_min: float
    busy_from_s: float = 0.0  # when a van is taken by the run, however it is timed
    busy_until_s: float = 0.0


class Cover:
    """The set-covering linear programme over archived runs.

    Its rows are the parties, the unserved persons, the runs, then those of each kind of car. A kind
    has a row for its runs, and one for each moment at which its vans are counted.
    """

    def __init__(
        self,
        problem: Problem,
        kinds: dict[int, list[int]],
        sample: dict[Duty, RunColumn],
        tuning: DiveParameters,
    ) -> None:
        self.problem, self.tuning, n = problem, tuning, problem.n_parties
        self.runs: list[Duty] = []
        self._cheapest: dict[frozenset[int], float] = {}
        self._reduced_costs: Floats = np.empty(0)
        self._rows: dict[int, tuple[int, Floats]] = {}  # a kind's first row, and its moments
        self._highs = highspy.Highs()
        self._highs.setOptionValue("output_flag", False)
        self._highs.setOptionValue("presolve", "off")
        self._highs.setOptionValue("simplex_iteration_limit", tuning.most_pivots)
        starts_s: dict[int, list[float]] = {kind: [] for kind in kinds}
        for run, column in sample.items():
            if column.busy_from_s < column.busy_until_s:
                starts_s[run.vehicle].append(column.busy_from_s)
        bounds = [(1.0, np.inf)] * n + [(0.0, np.inf)] * 2
        for kind, cars in kinds.items():
            moments_s = np.unique(starts_s[kind])
            moments_s = moments_s[:: len(moments_s) // tuning.moments + 1]
            self._rows[kind] = len(bounds), moments_s
            bounds += [(0, len(cars) * problem.vehicles[kind].max_runs)]
            bounds += [(0, len(cars))] * len(moments_s)
        for low, high in bounds:
            self._highs.addRow(low, high, 0, np.empty(0, np.int32), np.empty(0))
        for party, persons in enumerate(problem.persons.tolist()):  # leaving it behind
            self._highs.addCol(0, 0, 1, 2, np.array([party, n], np.int32), np.array([1.0, persons]))

    def add(self, columns: dict[Duty, RunColumn]) -> None:
        """Add a column for each run that is the cheapest so far for its riders and kind of car."""
        for run, (cost_min, from_s, until_s) in columns.items():
            first_row, moments_s = self._rows[run.vehicle]
            key = frozenset([*run.riders, first_row])
            if cost_min < self._cheapest.get(key, np.inf) - 1e-9:
                self._cheapest[key] = cost_min
                self.runs.append(run)
                busy = first_row + 1 + np.flatnonzero((from_s <= moments_s) & (moments_s < until_s))
                rows = np.array([*sorted(key), self.problem.n_parties + 1, *busy], np.int32)
                self._highs.addCol(cost_min, 0, 1, len(rows), rows, np.ones(len(rows)))

    def require(self, *, most_unserved: int, fewest_runs: int) -> None:
        self._highs.changeRowBounds(self.problem.n_parties, 0, most_unserved)
        self._highs.changeRowBounds(self.problem.n_parties + 1, fewest_runs, np.inf)

    def most_promising(self, count: int) -> list[Duty]:
        """Return the `count` runs with the lowest reduced costs at the start of the last dive."""
        return [self.runs[n] for n in np.argsort(self._reduced_costs, kind="stable")[:count]]

    def dive(
        self, cutoff_min: float, rng: np.random.Generator, stopped: Callable[[], bool]
    ) -> Floats | None:
        """Fix runs, a few at a time, for as long as the rest can come in under the cutoff.

        Return each run's share in the last solution that did.
        """
        shares = self._solve(cutoff_min)
        self._reduced_costs = np.array(self._highs.getSolution().col_dual[self.problem.n_parties :])
        if shares is None:
            return None
        basis, at_once = self._highs.getBasis(), 1 + int(shares.sum()) // self.tuning.rounds
        touched, failures = list[int](), 0
        while failures <= self.tuning.backtracks and not stopped():
            if not (fixed := self._to_fix(shares, at_once, rng)):
                break
            touched += fixed
            self._bound(fixed, 1, 1)
            if (deeper := self._solve(cutoff_min)) is None:
                self._bound(fixed[:1], 0, 0)
                self._bound(fixed[1:], 0, 1)
                deeper, failures = self._solve(cutoff_min), failures + 1
            if deeper is None:
                break
            shares = deeper
        self._bound(touched, 0, 1)
        self._highs.setBasis(basis)
        return shares

    def _to_fix(self, shares: Floats, most: int, rng: np.random.Generator) -> list[int]:
        """Choose fractional runs to fix next: with large shares and no rider in common.

        Random noise makes each dive different.
        """
        split = np.flatnonzero((shares > NONE) & (shares < WHOLE))
        largest = np.argsort(-shares[split] * rng.uniform(0.5, 1, len(split)))[:most]
        fixed, riders = [], set[int]()
        for number in split[largest].tolist():
            if riders.isdisjoint(self.runs[number].riders):
                riders.update(self.runs[number].riders)
                fixed.append(number)
        return fixed

    def _bound(self, runs: list[int], low: float, high: float) -> None:
        for number in runs:
            self._highs.changeColBounds(self.problem.n_parties + number, low, high)

    def _solve(self, cutoff_min: float) -> Floats | None:
        self._highs.run()
        solved = self._highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        if not solved or self._highs.getObjectiveValue() > cutoff_min:
            return None
        return np.array(self._highs.getSolution().col_value[self.problem.n_parties :])
