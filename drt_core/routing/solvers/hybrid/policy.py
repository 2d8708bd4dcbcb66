"""How one step of ruin and recreate weighs and restricts its options. Each step draws its own."""

from typing import NamedTuple

import numpy as np

from drt_core.compiled import Records, helper, inlined
from drt_core.routing.problem import TOLERANCE
from drt_core.routing.solvers.compiled_segments import Model
from drt_core.routing.solvers.hybrid.guide import Guide
from drt_core.routing.solvers.random_draws import chance

_FLAT_S = 60.0  # for any broken rule, so that a step finishes one short day before starting another
_WORST_EXCESS_S, _WORST_LACK_S = 3_600.0, 36_000.0
_LARGEST_PENALTY = 1e7


class PenaltyWeights(NamedTuple):
    """The prices of breaking rules, and of leaving a car idle, in one step.

    A day can become valid by gaining a stop, so half-built days may break rules at a price.
    """

    lack: float
    excess: float  # infinite in most steps
    idle_car: float


class Policy(NamedTuple):
    """The penalties and restrictions under which one step seats its parties."""

    penalties: PenaltyWeights
    blink_rate: float  # the chance that a good option is passed over
    only_near: bool  # runs without a near neighbour are tried only if no other will do
    closed_kerb: int  # no stop may open here


@helper
def draw_policy(
    model: Model, guide: Guide, falls_short: bool, first: bool, closed_kerb: int
) -> Policy:
    """Draw a random policy for one step.

    The first step of a child takes no risks, since it has everyone to seat.
    """
    tuning = guide.tuning.penalties
    lack, excess = tuning.least_lack * tuning.span ** chance(), np.inf
    lack = 0.0 if chance() < tuning.free_lack_rate else lack
    idle_car = tuning.idle_car if model.rules.use_every_car and chance() < 0.5 else 0.0
    blink_rate, only_near = guide.tuning.most_blinks * chance(), chance() < guide.tuning.near_rate
    if first:
        lack, blink_rate, only_near = max(lack, 1.0), 0.0, False
    elif chance() < (tuning.soft_rate_when_short if falls_short else tuning.soft_rate):
        excess, blink_rate = (
            tuning.least_excess * tuning.span ** chance(),
            tuning.soft_blinks * chance(),
        )
    return Policy(PenaltyWeights(lack, excess, idle_car), blink_rate, only_near, closed_kerb)


@inlined
def penalty(weights: PenaltyWeights, excess_s: float, lack_s: float) -> float:
    """Return the charge for a day that breaks the rules by these amounts."""
    for_lack = weights.lack * (_FLAT_S + min(lack_s, _WORST_LACK_S)) if lack_s else 0.0
    return for_lack + (
        weights.excess * (_FLAT_S + min(excess_s, _WORST_EXCESS_S)) if excess_s else 0.0
    )


@inlined
def present_penalty(weights: PenaltyWeights, day: Records) -> float:
    """Return the penalty that a day is charged now, which a further rider may undo."""
    if day.count == 0:
        return weights.idle_car
    return min(penalty(weights, day.excess_s, day.lack_s), _LARGEST_PENALTY)


@inlined
def leeway_s(policy: Policy) -> float:
    """Return how late an option may look in the quick check and still be evaluated in full."""
    return TOLERANCE if policy.penalties.excess == np.inf else np.inf
