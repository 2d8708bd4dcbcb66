"""Solve a scenario over a grid of settings, on any standard executor."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from functools import lru_cache
from itertools import product
from typing import Any, NamedTuple

import pandas as pd

from drt_core.editing.hour_worth import hour_worth, with_hour_worth
from drt_core.errors import InputError
from drt_core.figures.definitions import Figures
from drt_core.figures.plan_figures import figures_of, rounded
from drt_core.figures.result import Result
from drt_core.model.plan import Plan
from drt_core.model.scenario import Scenario, hub_of
from drt_core.model.settings import Settings
from drt_core.model.travel import Network, Travel
from drt_core.planning import run_solver
from drt_core.routing.assemble import assemble_plan, plan_score, solution_from
from drt_core.routing.car_choice import with_cheapest_cars
from drt_core.routing.problem import Problem, build_problem
from drt_core.routing.segments import score_of
from drt_core.routing.solution import Score
from drt_core.routing.solvers.search import Search
from drt_core.storage.memory import PlanMemory
from drt_core.words import listed

SWEEPABLE = {
    key: field.title or key
    for key, field in Settings.model_fields.items()
    if field.annotation is not bool
} | {"seats": "Seats in each car", "hour_worth": "Worth of a rider's hour"}
MOST_CELLS = 2_000
_WATCH_S = 0.1

Values = tuple[float, ...]  # one for each axis


class SweepCell(NamedTuple):
    plan: Plan
    score: Score
    figures: Figures


def own_value(scenario: Scenario, key: str) -> Any:
    """Return the scenario's value of a swept key, or None where it has no one value."""
    return hour_worth(scenario) if key == "hour_worth" else getattr(scenario.settings, key, None)


def vary(scenario: Scenario, changes: Mapping[str, float]) -> Scenario:
    """Return the scenario with these values for keys of `SWEEPABLE`."""
    settings = {key: value for key, value in changes.items() if key in Settings.model_fields}
    if (worth := changes.get("hour_worth")) is not None:
        if not worth >= 0:
            raise InputError(f"hour_worth: {worth} must be at least 0")
        scenario = with_hour_worth(scenario, worth)
    if "seats" in changes:
        scenario = scenario.replace(
            cars=[car.replace(seats=changes["seats"]) for car in scenario.cars]
        )
    return scenario.with_settings(**settings)


def parse_values(text: str, of_what: str) -> list[float]:
    try:
        values = [float(part) for part in re.split(r"[,;\s]+", text.strip(",; "))]
    except ValueError:
        raise InputError(f"{of_what}: {text!r} is not a list of numbers, such as 3,4,5.") from None
    return [int(value) if value.is_integer() else value for value in values]


def cell_iterations(n_parties: int) -> int:
    """Return the budget of one cell.

    It is less than one plan gets on its own, because cells hand their plans to each other.
    """
    return min(max(4 * n_parties, 40), 1_500)


def solve_cell(scenario: Scenario, travel: Travel, search: Search) -> Plan:
    """Plan one scenario on a worker, which needs no map and no files."""
    return run_solver(build_problem(scenario, travel), "hybrid", search)


class Sweep:
    """A grid of settings for one scenario, with the plan of each cell that is finished."""

    def __init__(
        self, scenario: Scenario, network: Network, axes: Mapping[str, Sequence[float]]
    ) -> None:
        hub_of(scenario)
        self.scenario, self.network = scenario, network
        self.axes = {key: sorted(set(values)) for key, values in axes.items()}
        self._check_axes()
        self.grid: list[Values] = list(product(*self.axes.values()))
        self.cells: dict[Values, SweepCell] = {}
        self.reused = 0  # cells that came from memory
        walks = ("max_walk_m", "walk_to_hub_m")
        reach_m = max(
            m or 0 for key in walks for m in self.axes.get(key, [getattr(scenario.settings, key)])
        )
        self._travel = network.travel(list(scenario.places().values()), reach_m)
        self.problem = lru_cache(maxsize=8)(self._problem)

    def _check_axes(self) -> None:
        size = 1
        for key, values in self.axes.items():
            if key not in SWEEPABLE:
                raise InputError(f"{key!r} cannot be swept; choose from {', '.join(SWEEPABLE)}.")
            size *= len(values)
            if size > MOST_CELLS:
                raise InputError(f"A sweep may have up to {MOST_CELLS:,} cells. Take fewer values.")
            for value in values:
                vary(self.scenario, {key: value})

    @property
    def complete(self) -> bool:
        return len(self.cells) == len(self.grid)

    def changes(self, values: Values) -> dict[str, float]:
        return dict(zip(self.axes, values, strict=True))

    def _problem(self, values: Values) -> Problem:
        return build_problem(vary(self.scenario, self.changes(values)), self._travel)

    def result(self, values: Values) -> Result:
        return Result(self.problem(values), self.cells[values].plan, self.network)

    def run(
        self,
        executor: Executor,
        memory: PlanMemory,
        search: Search,
        cancelled: Callable[[], bool] = lambda: False,
    ) -> Iterator[Values]:
        """Yield each cell as it finishes. Cells that `memory` holds are not solved again."""
        waiting: dict[Future[Plan], list[Values]] = {}
        by_key: dict[str, Future[Plan]] = {}  # settings that allow the same plans are solved once
        try:
            for values in self.grid:
                if cancelled():
                    return
                problem = self.problem(values)
                if known := memory.recall(problem):
                    self.reused += 1
                    self._finish(values, known.plan, memory)
                    yield values
                    continue
                if problem.key not in by_key:
                    light = problem.scenario.replace(matrices=None, log=None)
                    own = search.with_usual(problem, cell_iterations(len(self.scenario.demand)))
                    by_key[problem.key] = executor.submit(solve_cell, light, self._travel, own)
                waiting.setdefault(by_key[problem.key], []).append(values)
            while waiting:
                for future in wait(waiting, _WATCH_S, FIRST_COMPLETED).done:
                    for values in waiting.pop(future):
                        if cancelled():  # its search may have been cut short
                            return
                        plan = memory.offer(self.problem(values), future.result(), settled=False)
                        self._finish(values, plan, memory)
                        yield values
                if cancelled():
                    return
        finally:
            for future in waiting:
                future.cancel()

    def _finish(self, values: Values, plan: Plan, memory: PlanMemory) -> None:
        """Trade plans with the neighbours until none gains, so that no curve is solver noise."""
        self._put(values, plan)
        offers = [(other, values) for other in self._neighbours(values)]
        offers += [(taker, giver) for giver, taker in offers]
        while offers:
            giver, taker = offers.pop()
            if (problem := self.problem(taker)).is_dispatched:  # another day's runs are hindsight
                continue
            solution = solution_from(problem, self.cells[giver].plan)
            score, held = score_of(problem, solution), self.cells[taker].score
            if score and score._replace(objective_min=round(score.objective_min, 4)).beats(held):
                better = assemble_plan(problem, with_cheapest_cars(problem, solution), "hybrid")
                memory.offer(problem, better, settled=False)
                self._put(taker, better)
                offers += [(taker, other) for other in self._neighbours(taker)]

    def _put(self, values: Values, plan: Plan) -> None:
        problem = self.problem(values)
        figures = figures_of(Result(problem, plan, self.network))
        # A new dictionary, so that a page can read the old one while the sweep goes on.
        self.cells = self.cells | {values: SweepCell(plan, plan_score(problem, plan), figures)}

    def _neighbours(self, values: Values) -> Iterator[Values]:
        """Yield the nearest finished cell in each direction."""
        for axis, steps in enumerate(self.axes.values()):
            place = steps.index(values[axis])
            for side in (steps[:place][::-1], steps[place + 1 :]):
                line = ((*values[:axis], step, *values[axis + 1 :]) for step in side)
                if nearest := next((other for other in line if other in self.cells), None):
                    yield nearest


def sweep_table(sweep: Sweep) -> pd.DataFrame:
    scenario, cells = sweep.scenario, sweep.cells
    labels = {party.id: party.label for party in scenario.demand if party.travellers}
    usual = {"max_walk_m": scenario.settings.max_walk_m, "fleet_size": len(scenario.fleet())}
    rows = [
        usual
        | sweep.changes(values)
        | cell.score._asdict()
        | {key: rounded(value, 3) for key, value in cell.figures.items()}
        | {"left_behind": listed((labels[e.id] for e in cell.plan.unserved if e.id in labels), 50)}
        for values, cell in sorted(cells.items())
    ]
    return pd.DataFrame(rows)
