"""The population: who breeds, how two solutions cross, and who survives."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from drt_core.model.matrices import Ints
from drt_core.model.solution import Score
from drt_core.solvers.genome import CAR, NOBODY, RANK, STOP


class Individual(NamedTuple):
    score: Score
    genome: Ints
    onward: Ints  # for each party, the stop that it walks to or that its car calls at next

    @classmethod
    def of(cls, score: Score, genome: Ints) -> "Individual":
        """Cars are left out of `onward`: the same routes in other cars are nothing new."""
        n_parties = genome.shape[1]
        stops = np.flatnonzero(genome[STOP] == np.arange(n_parties))
        stops = stops[np.lexsort((genome[RANK, stops], genome[CAR, stops]))]
        onward = genome[STOP].copy()
        same_car = genome[CAR, stops[:-1]] == genome[CAR, stops[1:]]
        onward[stops[:-1][same_car]] = n_parties + stops[1:][same_car]
        return cls(score, genome, onward)


def survivors(candidates: list[Individual], size: int, spacing: float) -> list[Individual]:
    """The best, in order, of whom any two differ in more than the share `spacing` of parties."""
    chosen: list[Individual] = []
    crowded: list[Individual] = []
    for candidate in sorted(candidates, key=lambda individual: individual.score):
        distance = min((np.mean(candidate.onward != kept.onward) for kept in chosen), default=1)
        if distance > spacing:
            chosen.append(candidate)
        elif distance > 0:
            crowded.append(candidate)
        if len(chosen) == size:
            break
    # Crossover needs two parents, however alike they are.
    return chosen if len(chosen) > 1 else [*chosen, *crowded[:1]]


def pick_parents(ranked: list[Individual], rng: np.random.Generator) -> tuple[Ints, Ints]:
    """The winner of a tournament of two, and any other."""
    first = int(rng.integers(len(ranked), size=2).min())
    second = (first + 1 + int(rng.integers(max(len(ranked) - 1, 1)))) % len(ranked)
    return ranked[first].genome, ranked[second].genome


def crossover(host: Ints, donor: Ints, focus: Ints, rng: np.random.Generator) -> Ints:
    """Graft the donor's routes round one party onto the host. Local search repairs the seams.

    `focus` lists that party and its neighbours, nearest first.
    """
    nearest_first = donor[CAR, focus].tolist()
    donor_cars = [car for car in dict.fromkeys(nearest_first) if car != NOBODY]
    child = host.copy()
    if len(donor_cars) == 1:  # a single route gives only its last stops
        grafted = donor[RANK] >= rng.integers(donor[RANK].max() + 1)
        child[:, grafted] = donor[:, grafted]
        child[RANK, grafted] += host.shape[1]
    elif donor_cars:
        donor_cars = donor_cars[: rng.integers(1, len(donor_cars) // 2 + 1)]
        grafted = np.isin(donor[CAR], donor_cars)
        _make_room(child, grafted, donor_cars)
        child[:, grafted] = donor[:, grafted]
    return child


def _make_room(child: Ints, grafted: NDArray[np.bool_], needed_cars: list[int]) -> None:
    """Clear the routes that lose most to the graft, and move others off the cars that it needs."""
    cars = child[CAR]
    n_cars = max(int(cars.max()), *needed_cars) + 1
    riders = np.bincount(cars[cars != NOBODY], minlength=n_cars)
    staying = np.bincount(cars[(cars != NOBODY) & ~grafted], minlength=n_cars)
    cleared = np.argsort(staying / np.maximum(riders, 1), kind="stable")[: len(needed_cars)]
    child[:, np.isin(cars, cleared)] = NOBODY
    freed = [car for car in cleared.tolist() if car not in needed_cars]
    displaced = [car for car in needed_cars if car not in cleared]
    for old, new in zip(displaced, freed, strict=True):
        cars[cars == old] = new
