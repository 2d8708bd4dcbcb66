"""Find a seat for one booking, by moving the parties round it within their promises.

The party is first put where it adds least. Ruin and recreate then improves on that. If it has no
seat, the search goes on for longer, and may pass the lack of one from party to party until it
finds a plan in which everyone has one. Only such a plan is ever kept.
"""

import numpy as np

from drt_core.compiled import helper, kernel
from drt_core.compiled.references import by_reference
from drt_core.routing.problem import TOLERANCE
from drt_core.routing.solvers.compiled_segments import Model, arrival, chain, departure, violation
from drt_core.routing.solvers.dispatch.desk import Desk, Drafts, make_alike, share_log
from drt_core.routing.solvers.dispatch.neighbourhood import list_near, price_vans_time, rider_second
from drt_core.routing.solvers.genome import NOBODY
from drt_core.routing.solvers.hybrid.draft import Draft, copy_changes, is_broken, note, size_of
from drt_core.routing.solvers.hybrid.draft_changes import drop_rider, drop_stops, holds_stop
from drt_core.routing.solvers.hybrid.guide import Guide
from drt_core.routing.solvers.hybrid.insertion import cheapest_option, insert
from drt_core.routing.solvers.hybrid.options import JOIN_STOP, Option
from drt_core.routing.solvers.hybrid.policy import PenaltyWeights, Policy, draw_policy
from drt_core.routing.solvers.hybrid.recreate import FREE_CHOICE, shuffle_loose
from drt_core.routing.solvers.hybrid.run_moves import move_runs
from drt_core.routing.solvers.random_draws import below, chance

_STEEP_PENALTY = 1e3  # for each second of a broken rule, so that the nearest miss costs least


@kernel
def find_seat(
    model: Model, guide: Guide, desk: Desk, drafts: Drafts, party: int, seed: int, steps: int
) -> tuple[float, int, int, int, int, int]:
    """Seat a party in all drafts. Failing that, return the fields of the option that misses least.

    Their car is NOBODY if the party has a seat, or if there is nothing to try.
    """
    np.random.seed(seed)
    shared = by_reference(model), by_reference(guide), by_reference(desk)
    draft, kept, safe = (
        by_reference(drafts.tried),
        by_reference(drafts.kept),
        by_reference(drafts.safe),
    )
    _search(*shared, draft, kept, safe, party, steps)
    return _nearest_miss(shared[0], shared[1], draft, party)[:]


@helper
def _nearest_miss(model: Model, guide: Guide, draft: Draft, party: int) -> Option:
    if draft.parties[party].stop != NOBODY:
        return Option(0.0, JOIN_STOP, NOBODY, 0, 0, 0)
    # With seats lent to every car, a run that lacks nothing else is found too.
    for car in range(len(model.cars)):
        model.cars[car].seats += model.parties[party].persons
    option = _cheapest(model, guide, draft, party, _STEEP_PENALTY)
    for car in range(len(model.cars)):
        model.cars[car].seats -= model.parties[party].persons
    return option


@helper
def _cheapest(model: Model, guide: Guide, draft: Draft, party: int, penalty: float) -> Option:
    """Return the cheapest of all ways to seat a party, with none passed over by chance."""
    policy = Policy(PenaltyWeights(penalty, penalty, 0.0), 0.0, False, NOBODY)
    best = cheapest_option(model, guide, draft, policy, party, FREE_CHOICE)
    for kerb in guide.kerbs[party, 1:]:
        if kerb == NOBODY:
            break
        option = cheapest_option(model, guide, draft, policy, party, (JOIN_STOP, kerb))
        if option.added_cost < best.added_cost:
            best = option
    return best


@helper
def _search(
    model: Model,
    guide: Guide,
    desk: Desk,
    draft: Draft,
    kept: Draft,
    safe: Draft,
    party: int,
    steps: int,
) -> None:
    price_vans_time(model, desk, draft, party)
    option, left_out = _cheapest(model, guide, draft, party, np.inf), party
    note(draft.loose, party)
    if option.car != NOBODY:
        insert(model, draft, party, option)
        left_out = NOBODY
    make_alike(draft, kept, safe)
    n_near, cost = list_near(model, desk, draft, party), 0.0
    best_cost, steps_left = 0.0, steps
    if left_out != NOBODY:
        best_cost, steps_left = np.inf, steps * desk.tuning.rescue_factor
    while steps_left > 0:
        steps_left -= 1
        allowance = -desk.tuning.temperature_s * rider_second(model) * np.log(1 - chance())
        missing, whole = _step(model, guide, desk, draft, n_near, left_out, allowance)
        added = _added_cost(model, desk, draft, kept) if whole else np.inf
        if missing == left_out:
            accepted = added < allowance
        else:  # whoever has been left out for longer is the harder to seat, and keeps the seat
            accepted = added < np.inf and (
                missing == NOBODY or desk.trips[missing].misses < desk.trips[left_out].misses
            )
        if accepted:
            share_log(draft, safe)
            copy_changes(draft, kept, draft)
            cost, left_out = cost + added, missing
        else:
            copy_changes(kept, draft, draft)
        if left_out != NOBODY:
            desk.trips[left_out].misses += 1
        elif cost < best_cost - TOLERANCE:
            copy_changes(kept, safe, safe)
            best_cost, steps_left = cost, min(steps_left, steps)
    make_alike(safe, kept, draft)


@helper
def _step(
    model: Model,
    guide: Guide,
    desk: Desk,
    draft: Draft,
    n_near: int,
    left_out: int,
    allowance: float,
) -> tuple[int, bool]:
    """Change the draft once. Return who is then left out, and False if it must be undone."""
    if chance() < desk.tuning.run_move_rate:
        return left_out, move_runs(model, guide, draft, desk.near[below(n_near)], allowance, False)
    if left_out != NOBODY:
        note(draft.loose, left_out)
    _ruin(desk, model, draft, n_near)
    return _recreate(model, guide, desk, draft, left_out)


@helper
def _ruin(desk: Desk, model: Model, draft: Draft, n_near: int) -> None:
    """Unseat a few of the near parties, the nearest most often, some with all of their run."""
    tuning = desk.tuning
    if chance() < tuning.newcomer_rate:
        _unseat(model, desk, draft, desk.near[0])
    wanted = size_of(draft.loose) + 1 + below(tuning.most_removed)
    for _ in range(2 * tuning.most_removed):
        if size_of(draft.loose) >= wanted:
            break
        party = desk.near[int(n_near * chance() * chance())]
        if draft.parties[party].stop != NOBODY and chance() < tuning.whole_run_rate:
            number = draft.parties[draft.parties[party].stop].run
            run = draft.runs[number]
            if run.position or not draft.days[run.car].held_calls:
                drop_stops(model, draft, number, 0, run.count)
        _unseat(model, desk, draft, party)


@helper
def _unseat(model: Model, desk: Desk, draft: Draft, party: int) -> None:
    if draft.parties[party].stop == NOBODY or desk.trips[party].held:
        return
    stop = draft.parties[draft.parties[party].stop]
    if holds_stop(draft, party):
        drop_stops(model, draft, stop.run, stop.rank, 1)
    else:
        drop_rider(model, draft, party)


@helper
def _recreate(
    model: Model, guide: Guide, desk: Desk, draft: Draft, left_out: int
) -> tuple[int, bool]:
    """Seat the loose parties. Return who is left out, and False if that is more than before.

    Those who walk to a neighbour's door come last, since the neighbour must open that stop.
    """
    policy, missing = draw_policy(model, guide, False, False, NOBODY), NOBODY
    shuffle_loose(model, guide, draft)
    first = left_out if chance() < desk.tuning.left_out_first_rate else NOBODY
    for turn in range(3):
        for entry in range(size_of(draft.loose)):
            party = draft.loose[entry].member
            if turn != (2 if guide.kerbs[party, 0] == NOBODY else int(party != first)):
                continue
            option = cheapest_option(model, guide, draft, policy, party, FREE_CHOICE)
            if option.car != NOBODY:
                insert(model, draft, party, option)
            elif missing != NOBODY or left_out == NOBODY:
                return missing, False
            else:
                missing = party
    return missing, True


@helper
def _added_cost(model: Model, desk: Desk, draft: Draft, kept: Draft) -> float:
    """Return what a step adds to the cost: infinite if it breaks a rule, or calls a car back."""
    added = 0.0
    for entry in range(size_of(draft.changed_cars)):
        car = draft.changed_cars[entry].member
        new, old, vehicle = draft.days[car], kept.days[car], model.cars[car]
        if is_broken(draft, car):
            return np.inf
        if old.held_calls and not (new.count and draft.gaps[car, 0].run == kept.gaps[car, 0].run):
            return np.inf
        if old.count and not new.count and desk.duties[car].runs:  # its day would end here
            going_home = chain(model, departure(vehicle), arrival(vehicle))
            excess_s, lack_s = violation(model, vehicle, going_home)
            if excess_s + lack_s or not model.rules.allow_waiting:
                return np.inf
        added += new.cost - old.cost
    return added
