"""The second half of the mutation: seat the loose parties, one by one, where each costs least."""

from typing import NamedTuple

import numpy as np

from drt_core.compiled import helper
from drt_core.routing.solvers.compiled_segments import Model
from drt_core.routing.solvers.genome import NOBODY
from drt_core.routing.solvers.hybrid.draft import Draft, size_of
from drt_core.routing.solvers.hybrid.ejection import seat_by_ejection
from drt_core.routing.solvers.hybrid.guide import Guide
from drt_core.routing.solvers.hybrid.insertion import Restriction, cheapest_option, insert
from drt_core.routing.solvers.hybrid.options import JOIN_STOP, OPEN_STOP, START_RUN
from drt_core.routing.solvers.hybrid.policy import Policy
from drt_core.routing.solvers.random_draws import below, chance

FREE_CHOICE = (JOIN_STOP, NOBODY)


class Limits(NamedTuple):
    """How many persons a step may leave unserved, and how much cost it may add.

    Past either limit the step would be rejected, so it is given up early.
    """

    unserved_persons: int
    added_cost: float


@helper
def seat_cheap_ones(
    model: Model, guide: Guide, draft: Draft, policy: Policy, per_person: float
) -> None:
    """Seat the loose parties that add less than `per_person` for each of their persons.

    Where seats are short, this lets those who cost little get the seats.
    """
    shuffle_loose(model, guide, draft)
    for entry in range(size_of(draft.loose)):
        party = draft.loose[entry].member
        option = cheapest_option(model, guide, draft, policy, party, FREE_CHOICE)
        if option.added_cost < per_person * model.parties[party].persons:
            insert(model, draft, party, option)


@helper
def recreate(model: Model, guide: Guide, draft: Draft, policy: Policy, limits: Limits) -> bool:
    """Seat each loose party where it costs least. Return False on giving up at a limit."""
    spare_persons, spare_cost = limits
    for entry in range(size_of(draft.loose) if spare_cost < np.inf else 0):
        spare_cost -= guide.floor[draft.loose[entry].member]
    ejecting = guide.has_listed_stops and chance() < guide.tuning.ejection_rate
    shuffle_loose(model, guide, draft)
    for entry in range(size_of(draft.loose)):
        party = draft.loose[entry].member
        if draft.parties[party].stop != NOBODY:
            continue
        restriction = _forced_opening(model, guide, party) if entry == 0 else FREE_CHOICE
        option = cheapest_option(model, guide, draft, policy, party, restriction)
        if option.car == NOBODY and restriction != FREE_CHOICE:
            restriction = FREE_CHOICE
            option = cheapest_option(model, guide, draft, policy, party, restriction)
        joins = option.car != NOBODY and option.kind == JOIN_STOP
        may_eject = ejecting and not joins and restriction == FREE_CHOICE
        if may_eject and seat_by_ejection(model, draft, party, option.added_cost):
            continue
        if option.car == NOBODY:
            spare_persons -= model.parties[party].persons
        else:
            spare_cost -= option.added_cost - guide.floor[party]
        if spare_persons < 0 or spare_cost < 0:
            return False
        if option.car != NOBODY:
            insert(model, draft, party, option)
    return True


@helper
def _forced_opening(model: Model, guide: Guide, party: int) -> Restriction:
    """Return a restriction that now and then forces a party to open a new stop or run.

    A run or a stop seldom pays for its first rider, so it would otherwise rarely be opened.
    """
    kerbs, least_kind, kerb = guide.kerbs[party], JOIN_STOP, NOBODY
    if guide.has_listed_stops and kerbs[0] != NOBODY and chance() < guide.tuning.new_stop_rate:
        least_kind = OPEN_STOP
        while kerb == NOBODY:
            kerb = kerbs[below(len(kerbs))]
    if model.rules.cost_weight and chance() < guide.tuning.new_run_rate:
        least_kind = START_RUN
    return least_kind, kerb


@helper
def shuffle_loose(model: Model, guide: Guide, draft: Draft) -> None:
    """Shuffle the loose parties, then most often sort large, far or near ones to the front."""
    loose, count = draft.loose, size_of(draft.loose)
    for entry in range(1, count):
        other = below(entry + 1)
        loose[entry].member, loose[other].member = loose[other].member, loose[entry].member
    draw, (large, far, near) = chance(), guide.tuning.order_rates
    if draw >= large + far + near:
        return
    by_distance = 0 if draw < large else 1 if draw < large + far else -1
    for entry in range(1, count):
        party, slot = loose[entry].member, entry
        priority = _priority(model, guide, party, by_distance)
        while slot and _priority(model, guide, loose[slot - 1].member, by_distance) < priority:
            loose[slot].member = loose[slot - 1].member
            slot -= 1
        loose[slot].member = party


@helper
def _priority(model: Model, guide: Guide, party: int, by_distance: int) -> float:
    me = model.parties[party]
    if by_distance == 0:
        return float(me.persons)
    return float(by_distance * model.legs[1 - me.from_hub, me.hub, guide.kerbs[party, 0]].s)
