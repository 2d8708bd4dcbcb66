"""Choose among listed routes by trying their combinations, cheapest first.

With a handful of cars the bound is weak and the list long, which HiGHS takes badly. But a plan
within reach of the bound has only that reach to spend on reduced costs, so this search is short.
"""

from typing import NamedTuple

import numpy as np

from drt_core.compiled import Records, kernel
from drt_core.model.matrices import Ints

MOST_CARS, MOST_PARTIES = 6, 62  # a set of parties is the bits of one integer

# A route, or the leaving behind of one party, whose `kind` is then LEFT_BEHIND.
OPTION = np.dtype(
    [("parties", "i8"), ("kind", "i8"), ("persons", "i8"), ("cost", "f8"), ("reduced", "f8")]
)
LEFT_BEHIND = -1


class Allowance(NamedTuple):
    """The limits within which a combination of options must stay."""

    cars: Ints  # of each kind
    unserved_persons: int
    fewest_days: int
    bound: float  # a plan costs at least this plus the reduced costs of its options
    cutoff: float


def pack(options: Records, n_parties: int, allowance: Allowance, halt: Ints) -> tuple[Ints, float]:
    """Return the cheapest options that hold each party once, and their cost.

    If nothing beats the cutoff, return no options and the cutoff.
    """
    # Parties are settled in turn, the one with the fewest options first. An option can then only
    # be taken at the turn of its first party.
    holds = [(options["parties"] >> party & 1).astype(bool) for party in range(n_parties)]
    order = np.argsort([held.sum() for held in holds], kind="stable")
    turn = np.zeros(len(options), np.int64)
    for place in reversed(range(n_parties)):
        turn[holds[order[place]]] = place
    by_turn = np.lexsort((options["reduced"], turn))
    start = np.searchsorted(turn[by_turn], np.arange(n_parties + 1))
    best = np.full(n_parties, -1)
    cost = _combine(options[by_turn], start, 1 << order, allowance, best, halt)
    return by_turn[best[best >= 0]], cost


@kernel
def _combine(
    options: Records, start: Ints, party_bits: Ints, allowance: Allowance, best: Ints, halt: Ints
) -> float:
    n, cutoff, cars = len(party_bits), allowance.cutoff, allowance.cars.copy()
    taken, turns = np.empty(n, np.int64), np.empty(n, np.int64)
    depth = turn = candidate = settled = unserved = routes = 0
    cost, least = 0.0, allowance.bound
    while not halt[0]:
        found = False
        while turn < n and candidate < start[turn + 1] and not found:
            option = options[candidate]
            if least + option.reduced >= cutoff:
                break
            candidate += 1
            if option.parties & settled == 0:
                if option.kind == LEFT_BEHIND:
                    found = unserved + option.persons <= allowance.unserved_persons
                else:
                    found = cars[option.kind] > 0
        if found:
            taken[depth], turns[depth], sign = candidate - 1, turn, 1
        elif depth:
            sign = -1
        else:
            break

        # Take the option, or put the last one back.
        option = options[taken[depth - (not found)]]
        depth += sign
        settled ^= option.parties
        cost, least = cost + sign * option.cost, least + sign * option.reduced
        if option.kind == LEFT_BEHIND:
            unserved += sign * option.persons
        else:
            cars[option.kind] -= sign
            routes += sign
        if not found:
            turn, candidate = turns[depth], taken[depth] + 1
            continue
        while turn < n and settled & party_bits[turn]:
            turn += 1
        candidate = start[turn]
        if turn == n and routes >= allowance.fewest_days and cost < cutoff:
            cutoff = cost
            for level in range(n):
                best[level] = taken[level] if level < depth else -1
    return cutoff
