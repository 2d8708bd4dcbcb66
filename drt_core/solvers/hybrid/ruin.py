"""The first half of the mutation: unseat a handful of parties that live near each other."""

from drt_core.compiled import helper
from drt_core.model.matrices import Ints
from drt_core.solvers.chance import below, chance
from drt_core.solvers.evaluation import Model
from drt_core.solvers.genome import NOBODY
from drt_core.solvers.hybrid.draft import (
    Desk,
    Draft,
    drop_stops,
    refresh,
    regroup,
    set_loose,
    touch,
)

_MOST_UNSEATED = 12
_LONGEST_STRING = 8
_MOST_RETRIED = 14  # unserved parties that one step tries again


@helper
def ruin(
    model: Model, draft: Draft, desk: Desk, neighbours: Ints, centre: int, unserved: bool
) -> None:
    """Unseat single parties or strings of stops round the party `centre`, nearest first."""
    if unserved:
        centre = _retry_unserved(draft, desk, centre)
    wanted = desk.tally[0].loose + 1 + below(_MOST_UNSEATED)
    in_strings, passed_over = chance() < 0.5, 0.5 * chance()
    for party in neighbours[centre]:
        stop = draft.parties[party].stop
        if desk.tally[0].loose >= wanted:
            break
        if stop == NOBODY or chance() < passed_over:
            continue
        car, rank = draft.parties[stop].car, draft.parties[stop].rank
        count = draft.routes[car].count
        if in_strings:
            if draft.routes[car].touched and len(draft.routes) > 2:
                continue
            length = 1 + below(min(count, _LONGEST_STRING))
            start = min(max(rank - below(length), 0), count - length)
            drop_stops(draft, desk, car, start, length)
        elif stop == party:
            drop_stops(draft, desk, car, rank, min(count, 1))
        else:
            _drop_walker(model, draft, desk, party)
    for entry in range(desk.tally[0].touched):
        refresh(model, draft, desk.touched[entry])


@helper
def _retry_unserved(draft: Draft, desk: Desk, start: int) -> int:
    """Set some unserved parties loose. Half the time, return one of them as the place to ruin."""
    n_parties, found = len(draft.parties), 0
    for party in range(n_parties):
        if draft.parties[party].stop == NOBODY:
            desk.loose[found] = party
            found += 1
    desk.tally[0].loose = min(found, 1 + below(_MOST_RETRIED))
    for entry in range(desk.tally[0].loose):
        other = entry + below(found - entry)
        desk.loose[entry], desk.loose[other] = desk.loose[other], desk.loose[entry]
    return int(desk.loose[0]) if found and chance() < 0.5 else start


@helper
def _drop_walker(model: Model, draft: Draft, desk: Desk, party: int) -> None:
    stop = before = draft.parties[party].stop
    while draft.parties[before].next_rider != party:
        before = draft.parties[before].next_rider
    draft.parties[before].next_rider = draft.parties[party].next_rider
    set_loose(draft, desk, party)
    regroup(model, draft, stop)
    touch(draft, desk, draft.parties[stop].car)
