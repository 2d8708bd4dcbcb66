"""Why a booking was refused, by what was in the way at that moment."""

import math
from dataclasses import replace

from drt_core.routing.problem import NO_WAY, Problem, Vehicle
from drt_core.routing.reasons.breaches import breaches_of
from drt_core.routing.reasons.causes import Breach, Cause, Reason
from drt_core.routing.reasons.unserved import why_never
from drt_core.routing.segments import duty_segment
from drt_core.routing.solution import Duty
from drt_core.routing.solvers.dispatch.dispatcher import Dispatcher, Miss

_RULES_TOLD = 2  # a rider wants the gist
_RUNS_TRIED = 2  # from the one that would take the party; a delay seldom reaches further
_DRIVEN = {  # limits on a whole duty: what counts towards each, and its unit
    "max_route_min": ("driven_s", 60),
    "max_route_km": ("driven_m", 1000),
    "min_route_km": ("driven_m", 1000),
}


def why_refused(problem: Problem, dispatcher: Dispatcher, party: int, miss: Miss | None) -> Reason:
    """Return why a party that the dispatcher has just tried has no seat."""
    p = problem
    if reason := why_never(p, party):
        return reason._replace(party=party)
    booked_s = p.booked_s.get(p.parties[party].id, -math.inf)
    last_s = (
        dispatcher.boarding_s(party, party)[1] if p.riders[party].from_hub else p.last_call_s(party)
    )
    if booked_s > last_s:
        return Reason(Cause.BOOKED_TOO_LATE, party, needed_s=(last_s, booked_s))
    if miss is None or not (breaches := _breaches(p, dispatcher, miss)):
        return Reason(Cause.NO_RUN_LEFT, party)
    told = {breach.party for breach in breaches if breach.rule == "told"}
    breaches = [b for b in breaches if b.rule != "max_wait_min" or b.party not in told]
    rules = list(dict.fromkeys(breach.rule for breach in breaches))[:_RULES_TOLD]
    kept = tuple(breach for breach in breaches if breach.rule in rules)
    return Reason(Cause.NO_ROOM_THEN, party, miss.duty.vehicle, breaches=kept)


def _breaches(problem: Problem, dispatcher: Dispatcher, miss: Miss) -> list[Breach]:
    """Return the limits that the nearest miss breaks, from as few of its runs as show them."""
    rules = problem.rules
    on_whole_duty = rules.min_route_m or min(rules.max_route_m, 2 * rules.max_route_s) < NO_WAY
    for is_whole in (True,) if on_whole_duty or not rules.allow_waiting else (False, True):
        then, duty = _as_it_stood(problem, dispatcher, miss, is_whole)
        if duty_segment(then, duty).busy_s >= NO_WAY / 4:
            break
        if found := breaches_of(then, duty):
            return [_as_promised(problem, miss, breach) for breach in found]
    return []


def _as_it_stood(
    problem: Problem, dispatcher: Dispatcher, miss: Miss, is_whole: bool
) -> tuple[Problem, Duty]:
    """Return the problem with that moment's car and promises, and the runs that were tried."""
    p, (duty, position, car, free_s), rules = problem, miss, problem.rules
    vehicle = Vehicle(*(car[name].item() for name in Vehicle._fields))
    if position and not is_whole:
        last = duty.runs[position - 1][-1]
        rider = p.riders[last.riders[0]]
        vehicle = vehicle._replace(
            origin=last.at if rider.from_hub else rider.hub,
            depart_earliest_s=free_s + rules.layover_s,
            depart_latest_s=math.inf,
        )
    duty = duty if is_whole else duty._replace(runs=duty.runs[position : position + _RUNS_TRIED])
    riders, vehicles = list(p.riders), list(p.vehicles)
    vehicles[duty.vehicle] = vehicle
    for party, kerb in ((n, at) for run in duty.runs for at, own in run for n in own):
        (first_s, last_s), rider = dispatcher.boarding_s(party, kerb), riders[party]
        if party in dispatcher.told_s:
            rider = rider._replace(latest_s=min(rider.latest_s, last_s + rules.buffer_s))
        if not rider.from_hub:
            rider = rider._replace(earliest_s=first_s)
        elif party in dispatcher.told_s:
            rider = rider._replace(earliest_s=first_s - rider.hub_walk_s)
        riders[party] = rider
    rules = rules._replace(
        max_route_s=rules.max_route_s - car["driven_s"],
        max_route_m=rules.max_route_m - car["driven_m"],
        min_route_m=max(rules.min_route_m - car["driven_m"], 0),
    )
    return replace(p, riders=tuple(riders), vehicles=tuple(vehicles), rules=rules), duty


def _as_promised(problem: Problem, miss: Miss, breach: Breach) -> Breach:
    """Return a breach in the terms that the scenario and the riders know."""
    rule, party, limit, needed = breach
    if rule in _DRIVEN:
        driven = float(miss.car[_DRIVEN[rule][0]]) / _DRIVEN[rule][1]
        return Breach(rule, party, limit + driven, round(needed + driven, 1))
    if rule == "latest" and party is not None and limit < problem.riders[party].latest_s:
        buffer_s = problem.rules.buffer_s
        return Breach("told", party, limit - buffer_s, needed - buffer_s)
    return breach
