"""The second half of the mutation: seat the loose parties, one by one, where each costs least."""

import numpy as np

from drt_core.compiled import helper
from drt_core.solvers.chance import below, chance
from drt_core.solvers.evaluation import Model
from drt_core.solvers.genome import NOBODY
from drt_core.solvers.hybrid.draft import Draft, size_of
from drt_core.solvers.hybrid.ejection import seat_by_ejection
from drt_core.solvers.hybrid.guide import Guide
from drt_core.solvers.hybrid.insertion import (
    JOIN_STOP,
    OPEN_STOP,
    START_RUN,
    PenaltyWeights,
    Policy,
    cheapest_insertion,
    insert,
)

_IDLE_CAR_COST = 1e5


@helper
def draw_policy(
    model: Model, guide: Guide, falls_short: bool, first: bool, closed_kerb: int
) -> Policy:
    """Weights are drawn over three orders of magnitude, since no one value suits every day."""
    tuning = guide.tuning
    lack, excess = 0.0 if chance() < 0.2 else 0.05 * 1000 ** chance(), np.inf
    idle_car = _IDLE_CAR_COST if model.rules.use_every_car and chance() < 0.5 else 0.0
    blink_rate = tuning.most_blinks * chance()
    near = not first and chance() < tuning.near_rate
    if first:
        lack, blink_rate = max(lack, 1.0), 0.0
    elif chance() < (tuning.soft_rate_when_short if falls_short else tuning.soft_rate):
        excess, blink_rate = 0.01 * 1000 ** chance(), 4 * blink_rate
    return Policy(PenaltyWeights(lack, excess, idle_car), blink_rate, near, closed_kerb)


@helper
def recreate(
    model: Model,
    guide: Guide,
    draft: Draft,
    policy: Policy,
    spare_persons: int,
    cheap_cost: float,
    budget: float,
) -> bool:
    """Give up, with False, once more than `spare_persons` have found no seat.

    Likewise once it is plain that seating them all would cost more than `budget`.
    Where seats are short, those go first who cost less than `cheap_cost` for each person.
    """
    tuning = guide.tuning
    ejecting = guide.has_listed_stops and chance() < tuning.ejection_rate
    for entry in range(size_of(draft.loose) if budget < np.inf else 0):
        budget -= guide.floor[draft.loose[entry].member]
    for cheap_ones in range(int(cheap_cost > 0), -1, -1):
        _shuffle_loose(model, guide, draft)
        for entry in range(size_of(draft.loose)):
            party = draft.loose[entry].member
            if draft.parties[party].stop != NOBODY:
                continue
            least_kind, kerb = (
                _forced_opening(model, guide, party) if entry == 0 else (JOIN_STOP, NOBODY)
            )
            option = cheapest_insertion(model, guide, draft, policy, party, least_kind, kerb)
            if option.car == NOBODY and least_kind != JOIN_STOP:
                least_kind = JOIN_STOP
                option = cheapest_insertion(model, guide, draft, policy, party, least_kind, NOBODY)
            if cheap_ones and option.added_cost >= cheap_cost * model.parties[party].persons:
                continue
            needs_a_stop = least_kind == JOIN_STOP and (
                option.car == NOBODY or option.kind != JOIN_STOP
            )
            if (
                ejecting
                and needs_a_stop
                and seat_by_ejection(model, draft, party, option.added_cost)
            ):
                continue
            if option.car != NOBODY:
                budget -= option.added_cost - guide.floor[party]
                if budget < 0:
                    return False
                insert(model, draft, party, option)
            else:
                spare_persons -= model.parties[party].persons
                if spare_persons < 0:
                    return False
    return True


@helper
def _forced_opening(model: Model, guide: Guide, party: int) -> tuple[int, int]:
    """A run or a stop seldom pays for its first rider, so now and then one is opened regardless."""
    kerbs, least_kind, kerb = guide.kerbs[party], JOIN_STOP, NOBODY
    if guide.has_listed_stops and kerbs[0] != NOBODY and chance() < guide.tuning.new_stop_rate:
        least_kind = OPEN_STOP
        while kerb == NOBODY:
            kerb = kerbs[below(len(kerbs))]
    if model.rules.cost_weight and chance() < guide.tuning.new_run_rate:
        least_kind = START_RUN
    return least_kind, kerb


@helper
def _shuffle_loose(model: Model, guide: Guide, draft: Draft) -> None:
    """Into random order, and then most often by one of the priorities."""
    loose, count, draw = draft.loose, size_of(draft.loose), chance()
    for entry in range(1, count):
        other = below(entry + 1)
        loose[entry].member, loose[other].member = loose[other].member, loose[entry].member
    for entry in range(1, count if draw >= 0.4 else 0):
        party, slot = loose[entry].member, entry
        priority = _priority(model, guide, party, draw)
        while slot > 0 and _priority(model, guide, loose[slot - 1].member, draw) < priority:
            loose[slot].member = loose[slot - 1].member
            slot -= 1
        loose[slot].member = party


@helper
def _priority(model: Model, guide: Guide, party: int, draw: float) -> float:
    """Large, far or near parties first."""
    me = model.parties[party]
    if draw < 0.65:
        return float(me.persons)
    to_hub_s = model.legs[1 - me.from_hub, me.hub, guide.kerbs[party, 0]].s
    return float(to_hub_s if draw < 0.85 else -to_hub_s)
