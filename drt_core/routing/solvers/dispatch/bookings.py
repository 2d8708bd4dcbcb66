"""Turn a party of the problem into the booking that the dispatcher is handed."""

import math
import zlib

import numpy as np

from drt_core.compiled import Records
from drt_core.routing.problem import Problem
from drt_core.routing.solvers.compiled_segments import Model
from drt_core.routing.solvers.dispatch.dispatch_tuning import DispatchParameters
from drt_core.routing.solvers.dispatch.dispatcher import Booking
from drt_core.routing.timetable import UNTIMED_START_S


def booking_of(problem: Problem, model: Model, party: int, tuning: DispatchParameters) -> Booking:
    """Return what a party says when it books, from its own rows of the problem and the model."""
    p, rider = problem, problem.riders[party]
    booked_s = p.booked_s.get(p.parties[party].id, -math.inf)
    trip, walked_s = model.parties[party : party + 1].copy(), np.full(p.n_kerbs, -math.inf)
    at_stop, at_hub = rider.windows(p.rules)
    first_s, last_s = at_hub if rider.from_hub else at_stop
    first_s = max(first_s, booked_s)
    if not (rider.from_hub and rider.has_train):
        last_s = p.last_call_s(party)
    if booked_s > -math.inf:
        _narrow(trip, booked_s, math.inf)
        if not rider.from_hub:
            walked_s = booked_s + p.walk_m[party] * (60 / p.scenario.settings.walk_speed_m_per_min)
    # As in `timetable.py`: late for a train or a deadline, and else as soon as it is ready.
    is_for_a_train = rider.has_train and not rider.from_hub
    likes_late = last_s < math.inf and (is_for_a_train or rider.earliest_s is None)
    wished_s = math.inf if likes_late else first_s or UNTIMED_START_S
    # Where no promise keeps it near that time, the search would as soon seat it hours away.
    loose_s = min(last_s - first_s, at_hub.closes_s - at_hub.opens_s)
    waits_s = [wait_s for wait_s in tuning.waits_s if loose_s > 2 * wait_s]
    trips = np.repeat(trip, len(waits_s) + 1)
    for rung, wait_s in enumerate(waits_s):
        span_s = (last_s - wait_s, math.inf) if likes_late else (wished_s, wished_s + wait_s)
        _narrow(trips[rung : rung + 1], *span_s)
    luck = zlib.crc32(f"{p.parties[party].lat} {p.parties[party].lon}".encode())
    kerbs = p.kerbs_of(party)
    return Booking(party, trips, model.walk_cost[party], walked_s, kerbs, wished_s, luck)


def _narrow(trip: Records, first_s: float, last_s: float) -> None:
    """Keep the boarding of the one trip in an array between two times as well."""
    opens, closes = "earliest_s", "latest_s"
    if trip["from_hub"][0]:
        opens, closes, first_s, last_s = "hub_earliest_s", "hub_latest_s", -last_s, -first_s
    trip[opens], trip[closes] = max(trip[opens][0], first_s), min(trip[closes][0], last_s)
