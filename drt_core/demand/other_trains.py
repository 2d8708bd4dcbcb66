"""Which other trains a known party might as well have taken."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import pairwise

from drt_core.demand.trips import trains_of
from drt_core.model.clock import merged
from drt_core.model.party import Party
from drt_core.model.scenario import Scenario

_LUCK = 2  # standard deviations, by which two trains' parties may differ by chance
_LONGEST_STEP_S = 3600
_LULL_S = 3 * 3600  # without a rider, after which those hours count as having no demand

# By a train's time and a step of -1 or 1, the time of the train before it or after it.
TrainSteps = dict[tuple[float | None, int], float]


def train_steps(scenario: Scenario, parties: Sequence[Party]) -> list[TrainSteps]:
    """Return for each party the steps that it may take between the trains of its hub and direction.

    There is none between trains whose riders differ by more than chance, or out of the hours in
    which these parties travel. Each has its way back, so that a level demand stays level.
    """
    ways = [(scenario.hub_by_id(party.hub), party.from_hub) for party in parties]
    taken: dict[object, Counter[float]] = defaultdict(Counter)
    for way, party in zip(ways, parties, strict=True):
        if party.train_s:
            taken[way][party.train_s] += 1
    trains = trains_of(scenario.model_copy(update={"demand": parties}))
    steps: dict[object, TrainSteps] = defaultdict(dict)
    for own, counts in taken.items():
        hours_s = merged(((time_s, time_s) for time_s in counts), _LULL_S)
        times_s = [train.time_s for train in trains if (train.hub, train.from_hub) == own]
        for early_s, late_s in pairwise(times_s):
            one, other = counts[early_s], counts[late_s]
            if (
                late_s - early_s <= _LONGEST_STEP_S
                and abs(one - other) <= _LUCK * math.sqrt(one + other)
                and any(first_s <= early_s and late_s <= last_s for first_s, last_s in hours_s)
            ):
                steps[own] |= {(early_s, 1): late_s, (late_s, -1): early_s}
    return [steps[way] for way in ways]
