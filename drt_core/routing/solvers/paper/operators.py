"""The paper's operators: Algorithm 1, one generation, and our repair of the result."""

from typing import NamedTuple

import numpy as np

from drt_core.compiled import helper, kernel
from drt_core.model.matrices import Floats, Ints
from drt_core.routing.solvers.compiled_segments import Model, join_group, start_group
from drt_core.routing.solvers.genome import CAR, KERB, NOBODY, RANK, RUN
from drt_core.routing.solvers.paper.stages import (
    Decoder,
    Layout,
    cheapest_rank,
    decode_chromosome,
    insert,
    judge,
    nearest_stop,
    remove,
    route_fitness,
)
from drt_core.routing.solvers.random_draws import below, chance


class Generation(NamedTuple):
    """A population's chromosomes and their fitness, where lower is better."""

    chromosomes: Ints
    fitness: Floats


class Breeding(NamedTuple):
    """The fields of `PaperParameters` that the breeding kernel needs."""

    crossover_rate: float
    mutation_rate: float
    mutated_genes: float
    tournament: int
    crowding: int


@kernel
def found(
    model: Model, decoder: Decoder, population: Generation, layout: Layout, seed: int
) -> None:
    """Fill the first generation, by running the paper's Algorithm 1 for each chromosome."""
    np.random.seed(seed)
    n = len(model.parties)
    turns = np.arange(n)
    for member, chromosome in enumerate(population.chromosomes):
        layout.length[:] = 0
        for turn in range(n):
            other = turn + below(n - turn)
            turns[turn], turns[other] = turns[other], turns[turn]
            chromosome[turns[turn]] = 1
            chromosome[n + turns[turn]] = _give_to_a_car(model, decoder, layout, turns[turn])
        eagerness = chance() / 2
        for car in range(len(model.cars)):
            _thin_out(model, decoder, layout, chromosome, car, eagerness)
        population.fitness[member] = decode_chromosome(model, decoder, chromosome, layout)
        if decoder.halt[0]:
            return


@helper
def _give_to_a_car(model: Model, decoder: Decoder, layout: Layout, party: int) -> int:
    """Make the party a stop of the car to which it adds least, and return that car (step 2)."""
    start_group(layout.groups[party], party)
    join_group(layout.groups[party], model.parties[party], 0.0)
    best, best_car, best_rank = np.inf, 0, 0
    for car in range(len(model.cars)):
        rank, fitness = cheapest_rank(model, decoder, layout, car, party)
        added = fitness - route_fitness(model, decoder, layout, car)
        if added < best:
            best, best_car, best_rank = added, car, rank
    insert(layout, best_car, best_rank, party)
    return best_car


@helper
def _thin_out(
    model: Model, decoder: Decoder, layout: Layout, chromosome: Ints, car: int, eagerness: float
) -> None:
    """Step 3: while the route breaks a rule, turn stops into walkers. Decoding does step 4.

    Some go by chance as well, or a scenario with loose rules would start with no walker at all.
    """
    for _ in range(layout.length[car]):
        if judge(model, layout, car)[1] == 0 and chance() >= eagerness:
            continue
        rank = below(layout.length[car])
        if nearest_stop(model, decoder, chromosome, layout.order[car, rank]) != NOBODY:
            chromosome[remove(layout, car, rank)] = 0


@kernel
def breed(
    model: Model, decoder: Decoder, population: Generation, layout: Layout, how: Breeding, seed: int
) -> None:
    """Breed one generation in place, with as many children as there are chromosomes."""
    np.random.seed(seed)
    size, genes = population.chromosomes.shape
    children = np.empty((2, genes), np.int64)
    for _ in range(size // 2):
        first, second = _tournament(population, how), _tournament(population, how)
        crossed = chance() < how.crossover_rate
        for gene in range(genes):
            side = int(crossed and chance() < 0.5)
            children[side, gene] = population.chromosomes[first, gene]
            children[1 - side, gene] = population.chromosomes[second, gene]
        for child in children:
            mutated = chance() < how.mutation_rate
            for gene in range(genes if mutated else 0):
                if chance() * genes < how.mutated_genes:
                    child[gene] = below(2 if gene < genes // 2 else len(model.cars))
            if crossed or mutated:
                _crowd_in(population, how, child, decode_chromosome(model, decoder, child, layout))
        if decoder.halt[0]:
            return


@helper
def _tournament(population: Generation, how: Breeding) -> int:
    winner = below(len(population.fitness))
    for _ in range(how.tournament - 1):
        rival = below(len(population.fitness))
        winner = rival if population.fitness[rival] < population.fitness[winner] else winner
    return winner


@helper
def _crowd_in(population: Generation, how: Breeding, child: Ints, fitness: float) -> None:
    """Replace the most alike of a few random rivals with the child, if the child is fitter."""
    closest, fewest = 0, len(child) + 1
    for _ in range(how.crowding):
        rival, differences = below(len(population.fitness)), 0
        for gene in range(len(child)):
            differences += child[gene] != population.chromosomes[rival, gene]
        if differences < fewest:
            closest, fewest = rival, differences
    if fitness < population.fitness[closest]:
        population.fitness[closest] = fitness
        for gene in range(len(child)):
            population.chromosomes[closest, gene] = child[gene]


@kernel
def repair(model: Model, decoder: Decoder, chromosome: Ints, layout: Layout, genome: Ints) -> None:
    """Drop parties until every route keeps every rule, and write the rest into `genome`."""
    decode_chromosome(model, decoder, chromosome, layout)
    genome[:] = NOBODY
    for car in range(len(model.cars)):
        while judge(model, layout, car)[1] > 0:
            _drop(model, layout, car, _best_to_drop(model, layout, car))
        for rank in range(layout.length[car]):
            stop = layout.order[car, rank]
            for party in range(len(model.parties)):
                if layout.stop_of[party] == stop:
                    genome[CAR, party] = genome[RUN, party] = car
                    genome[RANK, party], genome[KERB, party] = rank, stop


@helper
def _best_to_drop(model: Model, layout: Layout, car: int) -> int:
    """Return the party whose removal mends a route most for each person lost.

    A party that is a stop takes its walkers with it.
    """
    broken_s, best, most_mended = judge(model, layout, car)[1], NOBODY, -np.inf
    for rank in range(layout.length[car]):
        stop = layout.order[car, rank]
        for party in range(len(model.parties)):
            if layout.stop_of[party] == stop:
                lost = (
                    layout.groups[stop].persons if party == stop else model.parties[party].persons
                )
                _drop(model, layout, car, party)
                mended = (broken_s - judge(model, layout, car)[1] + 1) / lost
                if party == stop:
                    insert(layout, car, rank, stop)
                layout.stop_of[party] = stop
                _regroup(model, layout, stop)
                if mended > most_mended:
                    best, most_mended = party, mended
    return best


@helper
def _drop(model: Model, layout: Layout, car: int, party: int) -> None:
    stop, layout.stop_of[party] = layout.stop_of[party], NOBODY
    _regroup(model, layout, stop)
    for rank in range(layout.length[car]):
        if layout.order[car, rank] == party:
            remove(layout, car, rank)
            return


@helper
def _regroup(model: Model, layout: Layout, stop: int) -> None:
    start_group(layout.groups[stop], stop)
    for party in range(len(model.parties)):
        if layout.stop_of[party] == stop:
            join_group(layout.groups[stop], model.parties[party], model.walk_cost[party, stop])
