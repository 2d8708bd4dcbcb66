"""Run solvers side by side over several seeds: the paper's Figure 5 and Table 8."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from drt_core.model.plan import Plan
from drt_core.planning import SolverName, run_solver
from drt_core.routing.assemble import plan_score
from drt_core.routing.problem import Problem
from drt_core.routing.solvers.search import Progress, Search

WITH_WALKS, DOOR_TO_DOOR = "With walks", "Door to door"
_FIRST_TICK_S = 0.005  # a logarithmic axis has no zero


@dataclass
class Trial:
    """One run of one solver with one seed, and its progress over time."""

    solver: SolverName
    service: str
    problem: Problem
    search: Search
    history: list[Progress] = field(default_factory=list)
    plan: Plan | None = None

    def run(self, watch: Callable[[Progress], None] = lambda _: None) -> Plan:
        def on_progress(progress: Progress) -> None:
            self.history.append(progress._replace(solution=()))
            watch(progress)

        search = replace(self.search, on_progress=on_progress)
        self.plan = run_solver(self.problem, self.solver, search)
        return self.plan


def plan_trials(
    problems: Mapping[str, Problem], searches: Mapping[SolverName, Search], seeds: int
) -> list[Trial]:
    """Return a trial for each solver, problem and seed.

    A proof does not depend on luck, so the exact solver runs once.
    """
    return [
        Trial(solver, service, problem, replace(search, seed=seed))
        for solver, search in searches.items()
        for service, problem in problems.items()
        for seed in range(1, 1 + (1 if solver == "exact" else seeds))
    ]


def curves(trials: list[Trial], service: str) -> pd.DataFrame:
    """Return each solver's best, median and worst run over time.

    Minutes compare only between plans that serve as many, so a solver has a curve only from when
    most of its runs serve as many as the best of all.
    """
    runs = [t for t in trials if t.plan and t.history and t.service == service]
    fewest_left = min((run.history[-1].score.shortfall for run in runs), default=None)
    rows = []
    for solver in dict.fromkeys(run.solver for run in runs):
        own = [run.history for run in runs if run.solver == solver]
        times_s = {max(step.elapsed_s, _FIRST_TICK_S) for history in own for step in history}
        for time_s in sorted(times_s):
            scores = ([s.score for s in history if s.elapsed_s <= time_s][-1:] for history in own)
            minutes = [
                s.objective_min for last in scores for s in last if s.shortfall == fewest_left
            ]
            if 2 * len(minutes) > len(own):
                rows.append((solver, time_s, min(minutes), np.median(minutes), max(minutes)))
    return pd.DataFrame(rows, columns=["Solver", "Seconds", "Best", "Median", "Worst"])


def bound_of(trials: list[Trial], service: str) -> float | None:
    """Return the highest lower bound that any trial has proved for this service."""
    bounds = (t.plan.lower_bound_min for t in trials if t.plan and t.service == service)
    return max(filter(None, bounds), default=None)


def summary(trials: list[Trial]) -> pd.DataFrame:
    """Return a table with a row for each service and solver, as in the paper's Table 8."""
    groups = dict.fromkeys((trial.service, trial.solver) for trial in trials if trial.plan)
    return pd.DataFrame(
        [dict(_row(trials, *group)) for group in sorted(groups, key=lambda g: g[0], reverse=True)]
    )


def _row(trials: list[Trial], service: str, solver: str) -> Iterator[tuple[str, object]]:
    done = [(t, plan_score(t.problem, t.plan)) for t in trials if t.plan and t.service == service]
    own = [(trial, score) for trial, score in done if trial.solver == solver]
    most_served, bound_min = min(score.shortfall for _, score in done), bound_of(trials, service)
    behind = sorted({score.unserved_persons for _, score in own})
    yield from {"Service": service, "Solver": solver, "Runs": len(own)}.items()
    yield "Left behind", "–".join(map(str, dict.fromkeys((behind[0], behind[-1]))))
    # Only runs that serve as many as the best of all have minutes that compare.
    minutes = [score.objective_min for _, score in own if score.shortfall == most_served] or [
        np.nan
    ]
    for name, value in (
        ("Best", min(minutes)),
        ("Mean", np.mean(minutes)),
        ("Worst", max(minutes)),
    ):
        yield f"{name} (min)", round(float(value), 2)
    yield "Bound (min)", bound_min and round(bound_min, 2)
    yield (
        "Mean over bound (%)",
        bound_min and round(100 * (float(np.mean(minutes)) / bound_min - 1), 2),
    )
    yield "Proven", any(trial.plan and trial.plan.optimal for trial, _ in own)
    yield (
        "Time (s)",
        round(float(np.mean([t.history[-1].elapsed_s if t.history else 0 for t, _ in own])), 1),
    )
