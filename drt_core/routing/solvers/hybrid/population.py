"""The population: who breeds, how two solutions cross, and who survives."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from drt_core.model.matrices import Ints
from drt_core.routing.solution import Score
from drt_core.routing.solvers.genome import CAR, KERB, NOBODY, RANK, RUN, in_order

_KERBS = 1 << 20  # more than any problem has


class Individual(NamedTuple):
    """A member of the population: a scored genome, with the links that measure its diversity."""

    score: Score
    genome: Ints
    links: Ints  # for each party, its stop's kerb and the next one inwards
    n_stops: int

    @classmethod
    def of(cls, score: Score, genome: Ints) -> "Individual":
        """Make an individual from a genome, working out its links.

        Cars are left out of `links`, since the same runs in other cars are nothing new.
        """
        served, links = in_order(genome), genome[KERB].copy()
        _, runs, ranks, kerbs = genome[:, served]
        starts_stop = np.ones(len(served), bool)
        starts_stop[1:] = (runs[1:] != runs[:-1]) | (ranks[1:] != ranks[:-1])
        runs, kerbs = runs[starts_stop], kerbs[starts_stop]
        onward = np.append(np.where(runs[1:] == runs[:-1], kerbs[1:] + 1, 0), 0)
        links[served] += _KERBS * onward[starts_stop.cumsum() - 1]
        return cls(score, genome, links, len(kerbs))


def survivors(candidates: list[Individual], size: int, spacing: float) -> list[Individual]:
    """Select up to `size` of the best candidates that differ enough, best first.

    Any two differ in more than the share `spacing` of the parties, unless that would leave only
    one.
    """
    chosen: list[Individual] = []
    crowded: list[Individual] = []
    for candidate in sorted(candidates, key=lambda individual: individual.score):
        differences = (np.count_nonzero(candidate.links != kept.links) for kept in chosen)
        distance = min(differences, default=np.inf) / len(candidate.links)
        if distance > spacing:
            chosen.append(candidate)
        elif distance > 0:
            crowded.append(candidate)
        if len(chosen) == size:
            break
    # Crossover needs two parents, however alike they are.
    return chosen if len(chosen) > 1 else [*chosen, *crowded[:1]]


def pick_parents(ranked: list[Individual], rng: np.random.Generator) -> tuple[Ints, Ints]:
    """Return two parents' genomes: the winner of a tournament of two, and any other."""
    first = int(rng.integers(len(ranked), size=2).min())
    second = (first + 1 + int(rng.integers(max(len(ranked) - 1, 1)))) % len(ranked)
    return ranked[first].genome, ranked[second].genome


def crossover(
    host: Ints, donor: Ints, focus: Ints, max_runs: Ints, rng: np.random.Generator
) -> Ints:
    """Graft the donor's runs round one party onto the host. Local search repairs the seams.

    `focus` lists that party and its neighbours, nearest first.
    """
    donor_runs = [run for run in dict.fromkeys(donor[RUN, focus].tolist()) if run != NOBODY]
    child, graft = host.copy(), donor.copy()
    if len(donor_runs) == 1 and len(np.unique(host[RUN])) <= 1 + (host[RUN] == NOBODY).any():
        # Where both have a single run, the donor gives only its last stops.
        grafted = (donor[RUN] == donor_runs[0]) & (
            donor[RANK] >= rng.integers(donor[RANK].max() + 1)
        )
        graft[RANK] += host.shape[1]
        graft[CAR], graft[RUN] = host[CAR].max(), max(host[RUN].max(), 0)
    else:
        donor_runs = donor_runs[: rng.integers(1, max(len(donor_runs) // 2, 1) + 1)]
        grafted = np.isin(donor[RUN], donor_runs)
        _clear_runs(child, grafted, len(donor_runs))
        graft[RUN] += host[RUN].max() + 1
        # A private car is often the only one that can do its run, whereas any van may.
        graft[CAR, max_runs[graft[CAR]] > 1] = NOBODY
        child[CAR, np.isin(child[CAR], graft[CAR, grafted])] = NOBODY
    child[:, grafted] = graft[:, grafted]
    return child


def _clear_runs(child: Ints, grafted: NDArray[np.bool_], count: int) -> None:
    """Unseat the runs that lose most to the graft."""
    served = np.flatnonzero(child[RUN] != NOBODY)
    runs, number = np.unique(child[RUN, served], return_inverse=True)
    staying = np.bincount(number, ~grafted[served], len(runs)) / np.bincount(
        number, None, len(runs)
    )
    cleared = np.argsort(staying, kind="stable")[:count]
    child[:, np.isin(child[RUN], runs[cleared[staying[cleared] < 1]])] = NOBODY
