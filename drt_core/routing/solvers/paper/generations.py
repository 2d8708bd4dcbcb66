"""The paper's main loop and its stopping rules. One iteration is one generation."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np

from drt_core.model.matrices import Ints
from drt_core.routing.problem import Problem
from drt_core.routing.segments import score_of
from drt_core.routing.solvers.compiled_segments import compile_model
from drt_core.routing.solvers.genome import NOBODY, decode, encode
from drt_core.routing.solvers.paper.operators import Breeding, Generation, breed, found, repair
from drt_core.routing.solvers.paper.stages import Decoder, new_layout
from drt_core.routing.solvers.search import Outcome, Search, start_tracking

_REPAIRED = 3  # the fittest chromosomes of each generation that are turned into plans


def solve(problem: Problem, search: Search) -> Outcome:
    """Run the paper's genetic algorithm, and return the best valid plan that it finds."""
    given, n = search.paper, problem.n_parties
    model, tracker = compile_model(problem), start_tracking(problem, search)
    decoder, layout = (
        Decoder(_nearest_kerbs(problem), given.penalty * problem.rules.rider_weight, tracker.halt),
        new_layout(model),
    )
    how = Breeding(*(getattr(given, name) for name in Breeding._fields))
    population = Generation(
        np.zeros((given.population, 2 * n), np.int64), np.full(given.population, np.inf)
    )
    rng, genome = np.random.default_rng(search.seed), encode(problem, ())

    def offer_the_fittest() -> None:
        for member in np.argsort(population.fitness, kind="stable")[:_REPAIRED]:
            repair(model, decoder, population.chromosomes[member], layout, genome)
            solution = decode(problem, genome)
            if score := score_of(problem, solution):
                tracker.offer(score, solution)

    def advance(step: Callable[..., None], *more: Any) -> None:
        seed = int(rng.integers(2**32))
        tracker.gather([pool.submit(step, model, decoder, population, layout, *more, seed)])
        offer_the_fittest()

    # With nothing to do, these calls only compile the kernels, off the clock.
    nobody = Generation(population.chromosomes[:0], population.fitness[:0])
    found(model, decoder, nobody, layout, 0)
    breed(model, decoder, nobody, layout, how, 0)
    repair(model, decoder, population.chromosomes[0], layout, genome)
    tracker.start_clock()
    with ThreadPoolExecutor(1) as pool:
        advance(found)
        while not tracker.over and tracker.iterations < (search.iterations or given.generations):
            if _diversity(population) <= given.least_diversity:
                break
            advance(breed, how)
            tracker.iterations += 1
    tracker.report()
    return Outcome(tracker.solution)


def _nearest_kerbs(problem: Problem) -> Ints:
    allowed_m = np.where(np.isfinite(problem.walk_cost_min), problem.walk_m, np.inf)
    nearest = np.argsort(allowed_m, kind="stable")
    nearest[np.isinf(np.take_along_axis(allowed_m, nearest, axis=1))] = NOBODY
    return nearest


def _diversity(population: Generation) -> float:
    """The share of all genes that differ from the fittest chromosome's."""
    fittest = population.chromosomes[population.fitness.argmin()]
    return float(np.mean(population.chromosomes != fittest))
