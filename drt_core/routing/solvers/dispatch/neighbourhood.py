"""What goes on round a booking: who travels at about its time, and how busy the vans are then."""

from drt_core.compiled import helper, inlined
from drt_core.routing.solvers.compiled_segments import Model
from drt_core.routing.solvers.dispatch.desk import Desk
from drt_core.routing.solvers.dispatch.driving import go_on_from, start_span_s
from drt_core.routing.solvers.genome import NOBODY
from drt_core.routing.solvers.hybrid.draft import Draft, refresh_day
from drt_core.routing.solvers.random_draws import chance


@inlined
def _trip_span_s(model: Model, party: int) -> tuple[float, float]:
    """Return from when to when a party could be on its way."""
    me = model.parties[party]
    direct_s = model.legs[me.from_hub, party, me.hub].s
    first_s = max(me.earliest_s, me.hub_earliest_s - direct_s)
    last_s = min(me.hub_latest_s, me.latest_s + direct_s)
    return (-last_s, -first_s) if me.from_hub else (first_s, last_s)


@helper
def list_near(model: Model, desk: Desk, draft: Draft, party: int) -> int:
    """List the party, then those nearest in time that may still be moved. Return their number."""
    near, apart_s, count = desk.near, desk.apart_s, 1
    near[0], apart_s[0], desk.trips[party].misses = party, -1.0, 0
    first_s, last_s = _trip_span_s(model, party)
    for other in desk.accepted:
        if other == NOBODY:
            break
        if draft.parties[other].stop == NOBODY or desk.trips[other].held:
            continue
        desk.trips[other].misses = 0
        opens_s, closes_s = _trip_span_s(model, other)
        gap_s = max(opens_s - last_s, first_s - closes_s, 0.0) + desk.tuning.jitter_s * chance()
        slot = count
        while apart_s[slot - 1] > gap_s:
            near[slot], apart_s[slot] = near[slot - 1], apart_s[slot - 1]
            slot -= 1
        near[slot], apart_s[slot] = other, gap_s
        count = min(count + 1, len(near) - 1)
    return count


@helper
def price_vans_time(model: Model, desk: Desk, draft: Draft, party: int) -> None:
    """Put a price on the vans' time, which is the higher the busier they are round this trip.

    Time saved then is room for somebody who has yet to book. While the vans are calm there is room
    anyway, and the plan is judged by the scenario's own objective alone.
    """
    price = desk.tuning.busy_price * pressure(model, desk, draft, party) * rider_second(model)
    for car in range(len(model.cars)):
        vehicle = model.cars[car]
        if desk.duties[car].is_van and vehicle.cost_per_busy_s != price:
            vehicle.cost_per_busy_s = price
            if desk.duties[car].runs and not draft.days[car].held_calls:
                go_on_from(model, desk, car, vehicle.depart_earliest_s)
            refresh_day(model, draft, car)


@inlined
def rider_second(model: Model) -> float:
    """Return what a rider's second adds to the objective; 1 where only the cost counts."""
    return model.rules.rider_weight if model.rules.rider_weight else 1.0


@helper
def pressure(model: Model, desk: Desk, draft: Draft, party: int) -> float:
    """Return how busy the vans are round a party's trip, from 0 for calm to 1 for tight."""
    tuning, (first_s, last_s) = desk.tuning, _trip_span_s(model, party)
    middle_s = (first_s + min(last_s, first_s + 2 * tuning.reach_s)) / 2
    share = _busy_share(model, desk, draft, middle_s - tuning.reach_s, middle_s + tuning.reach_s)
    return min(max((share - tuning.calm) / (tuning.tight - tuning.calm), 0.0), 1.0)


@helper
def _busy_share(model: Model, desk: Desk, draft: Draft, first_s: float, last_s: float) -> float:
    """Return the share of the vans' open time between two moments that planned runs take."""
    open_s = busy_s = 0.0
    for car in range(len(model.cars)):
        vehicle = model.cars[car]
        from_s, to_s = max(first_s, vehicle.depart_earliest_s), min(last_s, vehicle.arrive_latest_s)
        if not desk.duties[car].is_van or to_s <= from_s:
            continue
        open_s += to_s - from_s
        for position in range(draft.days[car].count):
            gap = draft.gaps[car, position]
            run = draft.runs[gap.run]
            start_s = start_span_s(model, desk, draft, run)[0]
            depart_s = start_s - model.legs[0, gap.before.last, run.segment.first].s
            busy_s += max(min(start_s + run.segment.duration_s, to_s) - max(depart_s, from_s), 0.0)
    return busy_s / max(open_s, 1.0)
