"""The first half of the mutation: unseat a handful of parties that travel near each other."""

from drt_core.compiled import helper
from drt_core.routing.solvers.compiled_segments import Model
from drt_core.routing.solvers.genome import NOBODY
from drt_core.routing.solvers.hybrid.draft import Draft, note, size_of
from drt_core.routing.solvers.hybrid.draft_changes import drop_rider, drop_stops, holds_stop
from drt_core.routing.solvers.hybrid.guide import IN_SPACE, IN_TIME, Guide
from drt_core.routing.solvers.random_draws import below, chance


@helper
def ruin(model: Model, guide: Guide, draft: Draft, centre: int) -> int:
    """Unseat parties near `centre`. Return a listed stop that is to stay closed, or NOBODY."""
    tuning, closed_kerb = guide.tuning, NOBODY
    if draft.parties[centre].stop != NOBODY:
        stop = draft.parties[draft.parties[centre].stop]
        if model.rules.cost_weight and chance() < tuning.whole_run_rate:
            drop_stops(model, draft, stop.run, 0, draft.runs[stop.run].count)
        elif stop.kerb >= len(model.parties) and chance() < tuning.closed_stop_rate:
            closed_kerb = stop.kerb
            drop_stops(model, draft, stop.run, stop.rank, 1)
    _remove_neighbours(model, guide, draft, centre)
    return closed_kerb


@helper
def _remove_neighbours(model: Model, guide: Guide, draft: Draft, centre: int) -> None:
    """Unseat the neighbours of `centre`, nearest first: singly, or in strings of stops."""
    tuning = guide.tuning
    wanted, skip_rate = 1 + below(tuning.most_removed), tuning.most_skipped * chance()
    in_strings, several_runs = chance() < tuning.string_rate, len(draft.runs) > 3
    for party in guide.neighbours[IN_TIME if chance() < tuning.in_time_rate else IN_SPACE, centre]:
        if wanted <= 0:
            break
        if draft.parties[party].stop == NOBODY or chance() < skip_rate:
            continue
        stop, loose = draft.parties[draft.parties[party].stop], size_of(draft.loose)
        run, rank, count, length = stop.run, stop.rank, draft.runs[stop.run].count, 1
        if in_strings:
            if draft.changed_runs[run].held and several_runs:
                continue
            length += below(min(count, tuning.longest_string))
            drop_stops(model, draft, run, min(max(rank - below(length), 0), count - length), length)
        elif holds_stop(draft, party):
            drop_stops(model, draft, run, rank, length)
        else:
            drop_rider(model, draft, party)
        wanted -= min(size_of(draft.loose) - loose, length * tuning.riders_per_stop)


@helper
def retry_unserved(guide: Guide, draft: Draft) -> int:
    """Set some unserved parties loose, at random. Return one of them, or NOBODY."""
    unserved, found = draft.scratch[0], 0
    with_hopeless = chance() * len(draft.parties) < guide.tuning.hopeless_retries
    for party in range(len(draft.parties)):
        if draft.parties[party].stop == NOBODY and (with_hopeless or not guide.hopeless[party]):
            unserved[found] = party
            found += 1
    for entry in range(min(found, 1 + below(guide.tuning.most_retried))):
        other = entry + below(found - entry)
        unserved[entry], unserved[other] = unserved[other], unserved[entry]
        note(draft.loose, unserved[entry])
    return int(unserved[0]) if found else NOBODY
