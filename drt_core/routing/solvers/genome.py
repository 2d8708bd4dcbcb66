"""A solution as one small array, which is how kernels take and return it.

Each party has a column of four genes: its car, its run, the rank of its stop along the run
(inwards, as kernels hold it), and that stop's kerb. Runs have numbers that rise through a car's
day. An unserved party has NOBODY in all four; a run whose car is NOBODY has yet to be given one.
"""

import numpy as np

from drt_core.model.matrices import Ints
from drt_core.routing.problem import Problem
from drt_core.routing.solution import Duty, Solution, Visit

CAR, RUN, RANK, KERB = range(4)
NOBODY = -1


def encode(problem: Problem, solution: Solution) -> Ints:
    """Return a solution as a genome."""
    genome = np.full((4, problem.n_parties), NOBODY, dtype=np.int64)
    runs = ((day.vehicle, run) for day in solution for run in day.runs)
    for number, (car, run) in enumerate(runs):
        inwards = run[::-1] if problem.riders[run[0].riders[0]].from_hub else run
        for rank, (kerb, riders) in enumerate(inwards):
            genome[:, list(riders)] = [[car], [number], [rank], [kerb]]
    return genome


def decode(problem: Problem, genome: Ints) -> Solution:
    """Return the solution that a genome stands for."""
    days: dict[int, dict[int, dict[tuple[int, int], list[int]]]] = {}
    cars, runs, ranks, kerbs = genome.tolist()
    for party in np.lexsort((genome[RUN], genome[CAR])).tolist():
        if cars[party] != NOBODY:
            place = -ranks[party] if problem.riders[party].from_hub else ranks[party]
            visits = days.setdefault(cars[party], {}).setdefault(runs[party], {})
            visits.setdefault((place, kerbs[party]), []).append(party)
    return tuple(
        Duty(
            car,
            tuple(
                tuple(Visit(kerb, tuple(riders)) for (_, kerb), riders in sorted(visits.items()))
                for visits in day.values()
            ),
        )
        for car, day in days.items()
    )


def in_order(genome: Ints) -> Ints:
    """Return the served parties, sorted by run and rank.

    Runs without a car come last, and within a stop so do the walkers.
    """
    served = np.flatnonzero(genome[RUN] != NOBODY)
    cars, runs, ranks, kerbs = genome[:, served]
    ordered: Ints = served[np.lexsort((kerbs != served, ranks, runs, cars == NOBODY))]
    return ordered
