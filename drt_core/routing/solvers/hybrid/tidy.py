"""Make sensible days of the best runs, where cost has no weight.

Riders' minutes are then the same whichever van does a run, and whenever. So the search leaves
that to chance, and a rider may be brought hours early while other vans stand about.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from drt_core.model.matrices import Ints
from drt_core.routing.problem import Problem
from drt_core.routing.segments import score_of
from drt_core.routing.solution import Score, Solution
from drt_core.routing.solvers.compiled_segments import Model, parties_alone, priced_cars
from drt_core.routing.solvers.genome import CAR, NOBODY, RUN, decode, encode
from drt_core.routing.solvers.hybrid.improve import Schedule
from drt_core.routing.solvers.hybrid.tuning import TidyParameters

# Improves a genome in place.
Improver = Callable[[Ints, Schedule, Model], object]


def tidied(
    problem: Problem,
    model: Model,
    best: tuple[Score, Solution],
    improve: Improver,
    tuning: TidyParameters,
) -> Solution:
    """As good a solution, with short waits at the hub, then few vans, then a low cost."""
    score, solution = best
    cars, everyone = priced_cars(problem, cost_weight=1), np.arange(problem.n_parties)
    temperature = max(float(cars["cost_per_s"].max()) * tuning.temperature_s, 1.0)
    cars["fixed_cost"] += tuning.van_cost * 60
    steps = min(tuning.steps_per_run * sum(len(day.runs) for day in solution), tuning.most_steps)
    polish = Schedule(0, steps, temperature, 1.0, everyone, only_runs=True)

    def as_good(genome: Ints) -> Solution | None:
        found = decode(problem, genome)
        return found if (own := score_of(problem, found)) and not score.beats(own) else None

    given, given_s = encode(problem, solution), problem.rules.max_wait_s
    for wait_s in (*(s for s in tuning.waits_s if s < given_s), given_s):
        stricter = replace(problem, rules=problem.rules._replace(max_wait_s=wait_s))
        priced = model._replace(cars=cars, parties=parties_alone(stricter, model.walk_cost))
        genome = _without_cars(given, priced)
        improve(genome, polish._replace(steps=0), priced)
        if as_good(genome):
            break
    else:
        genome = given
    improve(genome, polish, priced)
    return as_good(genome) or solution


def _without_cars(genome: Ints, model: Model) -> Ints:
    """With the runs in the order of their trains, in which they are then handed to cars."""
    parties, served, loose = model.parties, genome[RUN] != NOBODY, genome.copy()
    at_hub_s = np.where(parties["from_hub"], -parties["hub_latest_s"], parties["hub_latest_s"])
    due_s = np.full(genome[RUN].max() + 1, np.inf)
    np.minimum.at(due_s, genome[RUN, served], at_hub_s[served])
    loose[RUN, served] = np.argsort(np.argsort(due_s, kind="stable"))[genome[RUN, served]]
    loose[CAR, model.cars["max_runs"][genome[CAR]] > 1] = NOBODY
    return loose
