"""The exact solver's tuning values. They change how soon a proof ends, never what it says."""

from typing import NamedTuple


class ProofParameters(NamedTuple):
    """The shares of time and the limits on work in the exact solver."""

    heuristic_share: float = 0.2  # of the time, at most, for the first plan
    heuristic_iterations_per_party: int = 16
    proof_share: float = 0.35  # of the time by which the levels before minutes must end
    smoothing: float = 0.7  # how far the duals that are priced stay with the best ones so far
    narrowing: float = 0.9  # how closely pricing's threshold follows its best route
    routes_per_round: int = 30  # for each kind of car
    first_nodes: int = 3_000  # for each kind of car in one round
    most_nodes: int = 200_000_000
    shorter_tries: int = 3  # after a list of routes has turned out too long
    remembered_neighbours: int = 10  # the size of an ng-route's memory, at most
    completion_work: float = 1.5e8  # table entries times the stops that each can go on to
