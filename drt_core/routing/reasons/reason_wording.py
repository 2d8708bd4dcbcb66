"""The one place where reasons and broken rules become words. A reason is one short sentence."""

import math
from collections.abc import Iterable, Sequence

from drt_core.model.car import Car
from drt_core.model.clock import show_clock, write_clock
from drt_core.model.shift import Shift
from drt_core.model.travel import LONG_HUB_WALK_MIN, OffRoad
from drt_core.routing.problem import Problem, or_unlimited
from drt_core.routing.reasons.causes import Breach, Cause, Reason
from drt_core.routing.verifier import BrokenRule
from drt_core.words import counted, listed, plural, vehicle_noun

AT_BOOKING = "at the time of booking, "  # opens a refusal that rests on that moment
_MOST_CLAUSES = 3
_MOST_VIOLATIONS = 5

_SENTENCES = {
    Cause.HUB_OFF_ROAD: "the hub {off_road}",
    Cause.PLACE_OFF_ROAD: "this place {off_road}",
    Cause.ORIGIN_OFF_ROAD: "its origin {off_road}",
    Cause.DESTINATION_OFF_ROAD: "its destination {off_road}",
    Cause.NO_CARS: "there are no cars",
    Cause.FLEET_SIZE_ZERO: "the fleet size is 0",
    Cause.TOO_LARGE: "{persons}, but the largest {noun} has {seats}",
    Cause.NO_PATH_TO_KERB: "no path leads from there to its kerb",
    Cause.NO_ROAD_TO_HUB: "no road leads from there to the hub",
    Cause.NO_ROAD_FROM_HUB: "no road leads there from the hub",
    Cause.NO_ROAD_FROM_ORIGINS: "no road leads {run_start} from any {noun}'s origin",
    Cause.NO_ROAD_TO_DESTINATIONS: "no road leads from {run_end} to the destination of any "
    "{noun} that could get there",
    Cause.NO_ROAD_TO_OTHER_STOPS: "{car} could take it alone, but no road links it with its "
    "other stops",
    Cause.NO_RUN_ITS_WAY: "{car} could take it alone, but makes only one run, which goes the "
    "other way or to another hub",
    Cause.NO_CAR_SUITS: "no {noun} can take it; {car} comes closest, but {breaches}",
    Cause.ALL_SEATS_TAKEN: "all seats that could reach it are taken; to add it, {breaches}",
    Cause.CAR_LACKS_ROOM: "to add it, {breaches}",
    Cause.CAR_HAS_ROOM: "{car} has room, but with this party too, {breaches}",
    Cause.NO_RUN_LEFT: AT_BOOKING + "no {noun} had a run left for this trip",
    Cause.NO_RIDERS: "there are no riders",
    Cause.ALL_ON_FOOT: "everyone goes on foot",
    Cause.NO_STOPS: "no party has a stop within its walk",
    Cause.NO_ROAD_TO_DESTINATION: "no road leads from the hub to its destination",
    Cause.NO_ROAD_BY_A_RIDER: "no road leads from its origin, by one party and its hub, to its "
    "destination",
    Cause.NO_PARTY_SUITS: "no single party suits it; {party} comes closest, but {breaches}",
    Cause.NONE_TO_SPARE: "no plan was found in which the other {nouns} can spare it a party",
}
# With `needed` and `limit`. `who` is the car, or the party whom it concerns most.
_CLAUSES = {
    "seats": "{who} would need {seats}, not {limit}",
    "max_runs": "{who} would need {needed} runs, not {limit}",
    "max_route_min": "{who} would drive {needed} min, over the limit of {limit}",
    "max_route_km": "{who} would drive {needed} km, over the limit of {limit}",
    "min_route_km": "{who} would drive {needed} km, under the minimum of {limit}",
    "max_wait_min": "{who} would wait {needed} min at the hub, over the limit of {limit}",
    "max_detour_min": "{who} would have a detour of {needed} min, over the limit of {limit}",
    "arrive_latest": "{who} would reach its destination at {needed}, after {limit}",
    "shift_end": "{who} would finish at {needed}, after its shift ends at {limit}",
    "depart_latest": "{who} may not wait and would have to leave at {needed}, after {limit}",
    "arrive_earliest": "{who} may not wait and would reach its destination at {needed}, before "
    "{limit}",
    "told": "{who} would be collected at {needed}, after being told {limit} at the latest",
    "latest": "{who} would {event} at {needed}{buffer}, after {limit}",
    "arrive_by": "{who} would {event} at {needed}{buffer}, after {limit}",
}
_OWN_TIMES = ("latest", "arrive_by")
_CLOCKS = (*_OWN_TIMES, "told", "depart_latest", "arrive_earliest", "arrive_latest")
_VIOLATIONS = {
    "parties": "a party is missing, unknown or named twice",
    "fleet": "a car is outside the fleet",
    "on_foot": "{} goes on foot and should not, or should and does not",
    "stops": "a run of {} has no stop",
    "stop": "{} is neither a listed stop in use nor the door stop of one of its riders",
    "shift": "a run of {} names none of its shifts, or one that it lacks",
    "stop_time": "the stop at {} has no time",
    "trip": "{} is on a run of another hub or direction",
    "objective": "the objective",
    "bound": "the lower bound",
    "done": "the end of a run of {}",
    "sets_off": "the start of a run of {}",
    "leg": "{}'s time to its next call",
    "runs": "{}'s number of runs",
    "ride": "the ride at {}",
    "getting_off": "{}'s getting off",
    "offers": "the offers are not those of the parties carried",
    "promised_stop": "{} does not use the stop that it was told",
    "told": "{}'s boarding, against its window,",
    "booked": "{}'s boarding, against its booking,",
    "foresight": "the setting off for {}",
}


def reason_in_words(problem: Problem, reason: Reason) -> str:
    """Return why a party is unserved or a car idle, in one sentence without a capital or a stop."""
    p, (cause, party, car, node, breaches, about_car, needed_s) = problem, reason
    noun = vehicle_noun(p.fleet)
    parts = {"noun": noun, "nouns": plural(noun)}
    if party is not None:
        rider = p.riders[party]
        parts |= {"party": p.nodes[party].label, "persons": counted(rider.persons, "person")}
        parts["run_start"] = "to its hub" if rider.from_hub else "there"
        parts["run_end"] = "there" if rider.from_hub else "the hub"
    if car is not None:
        parts |= {"car": p.car_of(car).label, "seats": counted(p.car_of(car).seats, "seat")}
        parts["breaches"] = _breaches_in_words(p, p.car_of(car), breaches)
    if node is not None and (fault := p.travel.off_road.get(p.nodes[node].id)):
        parts["off_road"] = off_road_in_words(fault)

    match cause:
        case Cause.SEARCH_TOO_SHORT:
            taker, taken = ("it", parts["party"]) if about_car else (parts["car"], "it")
            return f"the search stopped too soon: {taker} could still take {taken}"
        case Cause.OUTSIDE_SHIFTS:
            assert car is not None
            assert needed_s is not None
            start, end = show_clock(needed_s[0]), show_clock(math.ceil(needed_s[1] / 60) * 60)
            return (
                f"no shift covers this trip; {parts['car']} would be out from {start} to {end}, "
                f"and is on duty {shifts_in_words(p.car_of(car).shifts)}"
            )
        case Cause.NO_ROOM_THEN:
            assert car is not None
            late = _breaches_in_words(p, p.car_of(car), breaches, by_how_much=True)
            nearest = f"in {parts['car']}, which came closest," if len(p.fleet) > 1 else "with it,"
            is_full = any(breach.rule == "seats" for breach in breaches)
            lack = "had enough seats left" if is_full else "could fit this trip in"
            return f"{AT_BOOKING}no {noun} {lack}; {nearest} {late}"
        case Cause.BOOKED_TOO_LATE:
            assert needed_s is not None
            return f"the booking came after the last possible pick-up, at {show_clock(needed_s[0])}"
        case Cause.NOT_NEEDED if car is not None and p.car_of(car).shifts:
            return "not needed on this day, though its shifts are paid"
        case Cause.NOT_NEEDED:
            gain = "is worth its cost" if p.rules.cost_weight else "saves the riders a minute"
            return f"not needed: no plan was found in which it {gain}"
        case Cause.NO_CAR_IN_TIME:
            limit, needed = show_clock(breaches[0].limit), show_clock(breaches[0].needed)
            earliest = f"the earliest is {needed}{_buffer(p)} ({parts['car']})"
            return f"no {parts['noun']} can get there before {limit}; {earliest}"
        case Cause.NO_STOP_IN_REACH:
            assert party is not None
            return _nearest_stop_in_words(p, party, node)
        case Cause.ARRIVES_BEFORE_LEAVING:
            assert car is not None
            vehicle = p.vehicles[car]
            return (
                f"it must arrive by {write_clock(vehicle.arrive_latest_s)}, before it may leave "
                f"({write_clock(vehicle.depart_earliest_s)}); write a time after midnight as 24:10"
            )
    return _SENTENCES[cause].format(**parts)


def shifts_in_words(shifts: Iterable[Shift]) -> str:
    """Return shifts for a sentence, such as "05:30–09:30 and 15:30–19:30"."""
    return listed(f"{show_clock(shift.start_s)}–{show_clock(shift.end_s)}" for shift in shifts)


def off_road_in_words(fault: OffRoad) -> str:
    """Return why no car can use a place, in words that follow its name."""
    if fault.on_other_roads:
        return "is on another road network, which the map does not join to the hub's"
    if fault.cut_off_by:
        return f"is cut off from the nearest road by {fault.cut_off_by}, with no way across mapped"
    gap = f"{fault.gap_m:.0f} m" if fault.gap_m < 1000 else f"{fault.gap_m / 1000:,.1f} km"
    if fault.outside_area:
        return f"is outside the map area, {gap} from its nearest road"
    return f"is {gap} from the nearest road that cars can use"


def violations_in_words(violations: Sequence[BrokenRule]) -> str:
    clauses = []
    for rule, subject, value, (low, high) in violations[:_MOST_VIOLATIONS]:
        what = _VIOLATIONS.get(rule, f"{{}}'s {rule}").format(subject)
        clauses.append(
            what if value is None else f"{what} is {value:.3f}, outside {low:.3f} to {high:.3f}"
        )
    return "; ".join(clauses)


def _nearest_stop_in_words(problem: Problem, party: int, stop: int | None) -> str:
    lead = f"{plural(vehicle_noun(problem.fleet))} do not stop at its door, and"
    if stop is None:
        if problem.scenario.stops:
            return f"{lead} no listed stop is within a walk"
        return f"{lead} no stop is listed"
    own_m = or_unlimited(problem.parties[party].max_walk_m)
    limit_m, walk_m = min(problem.scenario.settings.max_walk_m, own_m), problem.walk_m[party, stop]
    return (
        f"{lead} the nearest stop, {problem.nodes[stop].label}, is a walk of "
        f"{math.ceil(walk_m):,} m, over the limit of {limit_m:,g}"
    )


def _breaches_in_words(
    problem: Problem, car: Car, breaches: Sequence[Breach], by_how_much: bool = False
) -> str:
    """Return one clause for each broken rule, however many riders it concerns.

    With `by_how_much`, a late rider is told in minutes, and not by the time that would let it in.
    """
    by_rule: dict[str, list[Breach]] = {}
    for breach in breaches:
        by_rule.setdefault(breach.rule, []).append(breach)
    clauses = [_clause(problem, car, same_rule, by_how_much) for same_rule in by_rule.values()]
    if len(clauses) > _MOST_CLAUSES:
        clauses[_MOST_CLAUSES - 1 :] = [
            f"{len(clauses) - _MOST_CLAUSES + 1} more rules would be broken"
        ]
    return ", and ".join(clauses)


def _clause(problem: Problem, car: Car, breaches: list[Breach], by_how_much: bool) -> str:
    rule, party, limit, needed = max(breaches, key=lambda each: abs(each.needed - each.limit))
    who, event = car.label, "board"
    if party is not None:
        who = problem.nodes[party].label
        if rule == "arrive_by":
            event = "get off" if problem.riders[party].from_hub else "reach the hub"
    counting = _buffer(problem, party if event == "reach the hub" else None)
    late_min = math.ceil((needed - limit) / 60)
    if rule in _OWN_TIMES and by_how_much and len(breaches) == 1:
        return f"{who} would {event} {late_min:,} min late for {show_clock(limit)}{counting}"
    if rule in _OWN_TIMES and len(breaches) > 1:
        return f"{len(breaches)} parties would {event} up to {late_min:,} min late{counting}"
    if rule == "told" and len(breaches) > 1:
        return f"{len(breaches)} parties would be collected up to {late_min:,} min later than told"
    amounts = [
        show_clock(value) if rule in _CLOCKS else f"{round(value, 3):,.10g}"
        for value in (limit, needed)
    ]
    return _CLAUSES["shift_end" if rule == "arrive_latest" and car.shifts else rule].format(
        who=who,
        event=event,
        seats=counted(round(needed), "seat"),
        buffer=counting,
        limit=amounts[0],
        needed=amounts[1],
    )


def _buffer(problem: Problem, walker: int | None = None) -> str:
    buffer_min = problem.scenario.settings.buffer_min
    walk_min = 0 if walker is None else problem.riders[walker].hub_walk_s / 60
    parts = []
    if walk_min >= LONG_HUB_WALK_MIN:
        parts.append(f"the {walk_min:.0f} min walk from the set-down point")
    if buffer_min:
        parts.append(f"the {buffer_min:g} min buffer")
    return f", counting {' and '.join(parts)}" if parts else ""
