"""Make sensible duties of the best runs, where a van's time has no price.

That is so where cost has no weight, or where the hours are rostered and so paid anyway. The
objective is then much the same whichever van does a run, and whenever. So the search leaves that to
chance, and a rider may be brought hours early while other vans stand about.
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


def leaves_ties(problem: Problem) -> bool:
    """Return whether the objective is blind to how long the vans are out."""
    return not problem.rules.cost_weight or all(car.shifts for car in problem.fleet)


def tidied(
    problem: Problem,
    model: Model,
    best: tuple[Score, Solution],
    improve: Improver,
    tuning: TidyParameters,
) -> Solution:
    """Return as good a solution, with short waits at the hub, then few vans, then a low cost."""
    score, solution = best
    cars, everyone = priced_cars(problem, cost_weight=1), np.arange(problem.n_parties)
    temperature = max(float(cars["cost_per_s"].max()) * tuning.temperature_s, 1.0)
    if not problem.rules.cost_weight:  # else parking a van, which is paid anyway, may cost more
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
    """Return the genome with vans' runs loose, in the order of their trains, to be dealt anew."""
    parties, served, loose = model.parties, genome[RUN] != NOBODY, genome.copy()
    at_hub_s = np.where(parties["from_hub"], -parties["hub_latest_s"], parties["hub_latest_s"])
    due_s = np.full(genome[RUN].max() + 1, np.inf)
    np.minimum.at(due_s, genome[RUN, served], at_hub_s[served])
    loose[RUN, served] = np.argsort(np.argsort(due_s, kind="stable"))[genome[RUN, served]]
    loose[CAR, model.cars["max_runs"][genome[CAR]] > 1] = NOBODY
    return loose
