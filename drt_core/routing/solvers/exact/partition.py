"""The set-partitioning model on HiGHS: choose duties so that each party rides at most once."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import highspy
import numpy as np

from drt_core.model.matrices import Floats, Ints
from drt_core.routing.problem import Problem
from drt_core.routing.segments import duty_objective_min
from drt_core.routing.solution import Duty
from drt_core.routing.solvers.search import Tracker

_INFINITY = highspy.kHighsInf
_MOST_NODES = 100_000


class Goal(NamedTuple):
    """One level of the lexicographic objective, with the levels above it held as limits."""

    most_unserved: int
    fewest_days: int = 0
    per_unserved_person: float = 0.0
    per_day: float = 0.0
    per_minute: float = 0.0


class Duals(NamedTuple):
    """The master problem's dual values: by party, for unserved persons and for duties."""

    parties: Floats
    unserved: float  # at most 0
    days: float  # at least 0


class Master:
    """The master problem of column generation, with a column for each known duty.

    Its rows are the parties, the kinds of car, the unserved persons, and the number of duties.
    """

    def __init__(self, goal: Goal, persons: Ints, kinds: dict[int, list[int]]) -> None:
        self.goal, self.n_parties = goal, len(persons)
        self.row_of_car = {
            car: len(persons) + row for row, cars in enumerate(kinds.values()) for car in cars
        }
        self.unserved_row = len(persons) + len(kinds)
        self.days: list[Duty] = []
        self._cheapest: dict[frozenset[int], float] = {}
        self.highs = highspy.Highs()
        self._set(
            output_flag=False, presolve="off", simplex_strategy=4
        )  # primal: columns are added
        bounds = [(1.0, 1.0)] * len(persons) + [(-_INFINITY, len(cars)) for cars in kinds.values()]
        bounds += [(-_INFINITY, goal.most_unserved), (goal.fewest_days, _INFINITY)]
        for low, high in bounds:
            self.highs.addRow(low, high, 0, np.empty(0, np.int32), np.empty(0))
        for party, size in enumerate(persons.tolist()):
            rows, values = np.array([party, self.unserved_row], np.int32), np.array([1.0, size])
            self.highs.addCol(goal.per_unserved_person * size, 0, _INFINITY, 2, rows, values)

    def _set(self, **options: Any) -> None:
        for name, value in options.items():
            self.highs.setOptionValue(name, value)

    def add(self, days: Iterable[tuple[Duty, float]]) -> int:
        """Add duties with their costs in minutes. Return how many were new."""
        costs: list[float] = []
        starts: list[int] = []
        entries: list[int] = []
        for day, minutes in days:
            rows = [*day.riders, self.row_of_car[day.vehicle], self.unserved_row + 1]
            cost = self.goal.per_day + self.goal.per_minute * minutes
            if cost < self._cheapest.get(frozenset(rows), np.inf) - 1e-9:
                self._cheapest[frozenset(rows)] = cost
                self.days.append(day)
                costs.append(cost)
                starts.append(len(entries))
                entries += rows
        count = len(costs)
        self.highs.addCols(
            *(count, np.array(costs), np.zeros(count), np.full(count, _INFINITY), len(entries)),
            *(np.array(starts, np.int32), np.array(entries, np.int32), np.ones(len(entries))),
        )
        return count

    def relax(self) -> tuple[float, Duals, Floats] | None:
        """Solve the linear relaxation, and return None if it finds no optimum.

        Otherwise return its value, its duals, and the dual of each kind of car.
        """
        self.highs.run()
        if self.highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return None
        duals, row = np.array(self.highs.getSolution().row_dual), self.unserved_row
        chosen = Duals(duals[: self.n_parties], min(duals[row], 0.0), max(duals[row + 1], 0.0))
        return self.highs.getObjectiveValue(), chosen, duals[self.n_parties : row]

    def choose(self, cutoff: float, tracker: Tracker) -> tuple[list[Duty] | None, float]:
        """Solve the integer programme over the known duties.

        Return the best duties found, if any, and a lower bound on all choices that is at most
        `cutoff`.
        """
        count = self.n_parties + len(self.days)
        whole = np.full(count, highspy.HighsVarType.kInteger)
        self.highs.changeColsIntegrality(count, np.arange(count, dtype=np.int32), whole)
        self._set(mip_rel_gap=0.0, mip_abs_gap=1e-6, objective_bound=cutoff, simplex_strategy=1)
        self._set(mip_max_nodes=_MOST_NODES, mip_detect_symmetry=False)
        if seconds := tracker.search.seconds:
            # HiGHS looks at the clock only now and then, so it never gets all that is left.
            left_s = 0.8 * (seconds - tracker.elapsed_s)
            self._set(time_limit=max(left_s, 0.01))

        def watch(event: Any) -> None:
            tracker.pulse()
            if tracker.over:
                event.interrupt()

        self.highs.cbMipInterrupt.subscribe(watch)
        self.highs.run()
        status, solution = self.highs.getModelStatus(), self.highs.getSolution()
        days = None
        if self.highs.getInfo().primal_solution_status == highspy.kSolutionStatusFeasible:
            values = solution.col_value[self.n_parties :]
            days = [day for day, value in zip(self.days, values, strict=True) if value > 0.5]
        if status == highspy.HighsModelStatus.kInfeasible:
            return days, cutoff
        if status == highspy.HighsModelStatus.kOptimal:
            return days, min(self.highs.getObjectiveValue(), cutoff)
        return days, min(self.highs.getInfo().mip_dual_bound, cutoff)


def with_costs(problem: Problem, days: Iterable[Duty]) -> list[tuple[Duty, float]]:
    """Return the valid duties, each with its minutes of the objective."""
    priced = ((day, duty_objective_min(problem, day)) for day in days)
    return [(day, minutes) for day, minutes in priced if minutes is not None]
