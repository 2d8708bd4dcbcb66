"""A solution as one small array, which is how kernels take and return it.

Each party has a column of three genes: its car, the party at whose kerb it boards, and the rank
of that stop along the route. An unserved party has NOBODY in all three.
"""

import numpy as np

from drt_core.model.matrices import Ints
from drt_core.model.solution import Pickup, Solution, Tour

CAR, STOP, RANK = 0, 1, 2
NOBODY = -1


def encode(solution: Solution, n_parties: int) -> Ints:
    genome = np.full((3, n_parties), NOBODY, dtype=np.int64)
    for car, pickups in solution:
        for rank, (at, riders) in enumerate(pickups):
            genome[:, list(riders)] = [[car], [at], [rank]]
    return genome


def decode(genome: Ints) -> Solution:
    tours: dict[int, dict[int, list[int]]] = {}
    cars, stops, _ = genome.tolist()
    for party in np.lexsort((genome[RANK], genome[CAR])).tolist():
        if cars[party] != NOBODY:
            tours.setdefault(cars[party], {}).setdefault(stops[party], []).append(party)
    return tuple(
        Tour(car, tuple(Pickup(at, tuple(riders)) for at, riders in pickups.items()))
        for car, pickups in tours.items()
    )
