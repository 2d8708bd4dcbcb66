"""What all children of one search share: who is near whom, and where each party could be met."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from drt_core.model.matrices import Floats, Ints
from drt_core.routing.problem import NO_WAY, Problem
from drt_core.routing.segments import chain_duty, run_segment, violation
from drt_core.routing.solution import Visit
from drt_core.routing.solvers.compiled_segments import Model, kinds_of_car
from drt_core.routing.solvers.genome import NOBODY
from drt_core.routing.solvers.hybrid.tuning import GeneticParameters, LocalSearchParameters

IN_SPACE, IN_TIME = 0, 1
_OTHER_TRIP_S = 600  # parties of another hub or direction are this much farther apart


class Guide(NamedTuple):
    """Lookup tables and settings that local search reads, shared by all children."""

    neighbours: Ints  # (IN_SPACE or IN_TIME) × party × closeness, starting with the party itself
    kerbs: Ints  # party × closeness: the stops that it could open, then NOBODY
    may_walk_to: NDArray[np.bool_]  # kerb × party
    walks: NDArray[np.bool_]  # by party: whether it may walk to any kerb but its own
    floor: Floats  # by party: about the least that seating it can cost
    twin: Ints  # by car: the previous one that is alike in everything, or NOBODY
    owner: Ints  # by car: the van whose shift it is, or its own place in the fleet
    hopeless: Ints  # by party: 1 if no car could take it alone
    persons: int
    has_listed_stops: bool
    has_long_days: bool
    tuning: LocalSearchParameters
    halt: Ints  # one flag; any thread may raise it


def make_guide(
    problem: Problem, model: Model, tuning: GeneticParameters, halt: Ints
) -> tuple[Guide, Floats]:
    """Return the search's `Guide`, and how far apart any two parties are in space and time."""
    options = [problem.kerbs_of(party)[: tuning.kerbs] for party in range(problem.n_parties)]
    kerbs = np.full((problem.n_parties, max(map(len, options)) + 1), NOBODY)
    for row, own in zip(kerbs, options, strict=True):
        row[: len(own)] = own
    apart_s, may_walk = _apart_s(problem, kerbs[:, 0]), np.isfinite(model.walk_cost)
    guide = Guide(
        neighbours=np.argsort(apart_s, kind="stable")[:, :, : tuning.neighbours].copy(),
        kerbs=kerbs,
        may_walk_to=may_walk.T.copy(),
        walks=may_walk.sum(axis=1) > may_walk.diagonal(),
        floor=_floor(model),
        twin=twins_of(model),
        owner=np.array([owner.car for owner in problem.owners]),
        hopeless=np.zeros(problem.n_parties, np.int64),
        persons=int(problem.persons.sum()),
        has_listed_stops=problem.n_kerbs > problem.n_parties,
        has_long_days=bool(problem.all_vehicles.max_runs.max() > 1),
        tuning=tuning.local_search,
        halt=halt,
    )
    return guide, apart_s[IN_TIME].copy()


def twins_of(model: Model) -> Ints:
    """Return, for each car, the previous one that is alike in everything, or NOBODY."""
    twin = np.full(len(model.cars), NOBODY)
    for cars in kinds_of_car(model).values():
        twin[cars[1:]] = cars[:-1]
    return twin


def mark_hopeless(problem: Problem, guide: Guide, unserved: list[int]) -> None:
    """Flag those of the unserved parties that no car could take alone.

    They are tried less often, since only other parties' stops can help them.
    """
    cars = problem.all_vehicles
    for party in unserved:
        runs = (run_segment(problem, (Visit(kerb, (party,)),)) for kerb in problem.kerbs_of(party))
        excesses_s = (
            violation(problem, cars, chain_duty(problem, cars, [run])).excess_s for run in runs
        )
        guide.hopeless[party] = all(excess_s.all() for excess_s in excesses_s)


def _floor(model: Model) -> Floats:
    """Return about the least that each party can cost: its best walk and direct drive."""
    parties, n_kerbs = model.parties, model.walk_cost.shape[1]
    direct_s = (
        model.legs["s"][1 - parties["from_hub"], parties["hub"], :n_kerbs] + model.rules.dwell_s
    )
    riding = model.rules.rider_weight * parties["persons"][:, None] * direct_s
    least = np.where(direct_s < NO_WAY, model.walk_cost + riding, np.inf).min(axis=1)
    floor: Floats = np.nan_to_num(least, posinf=0)
    return floor


def _apart_s(problem: Problem, nearest_kerb: Ints) -> Floats:
    p = problem
    kerb = np.where(nearest_kerb == NOBODY, np.arange(p.n_parties), nearest_kerb)
    drive_s = p.drive_s[np.ix_(kerb, kerb)]
    trip = np.array([2 * rider.hub + rider.from_hub for rider in p.riders])
    in_space_s = np.minimum(drive_s, drive_s.T) + _OTHER_TRIP_S * (trip[:, None] != trip)
    gap_s = np.zeros_like(in_space_s)
    for opens_s, closes_s in np.array([r.windows(p.rules) for r in p.riders]).transpose(1, 2, 0):
        gap_s = np.maximum(gap_s, opens_s[:, None] - closes_s)
    apart_s: Floats = np.array([in_space_s, in_space_s + np.maximum(gap_s, gap_s.T) / 2])
    apart_s[:, np.arange(p.n_parties), np.arange(p.n_parties)] = -1
    return apart_s
