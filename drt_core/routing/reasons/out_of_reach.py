"""Parties whom no number of cars could serve, and who thus say nothing about the fleet's size."""

from collections import Counter
from collections.abc import Iterable

import numpy as np

from drt_core.routing.problem import NO_WAY, Problem, build_problem
from drt_core.routing.reasons.causes import Cause, Reason
from drt_core.routing.segments import chain_duty, run_segment, violation
from drt_core.routing.solution import Visit

NO_ROAD, NO_STOP, TOO_MANY, NO_TIME = (
    "no road leads to their home",
    "no listed stop is within their walk",
    "their party is too large for the seats",
    "their trip fits no driver's hours or limits",
)
NO_SHIFT = "they travel outside the vans' shifts"


def out_of_reach(problem: Problem, party_ids: Iterable[str]) -> dict[str, str]:
    """Return those of these parties whom no listed car could take even alone, with the cause."""
    scenario, wanted = problem.scenario, set(party_ids)
    if not (wanted and scenario.cars):
        return {}
    if len(problem.fleet) != len(scenario.cars):
        problem = build_problem(scenario.with_settings(fleet_size=None), problem.travel)
    causes = {p.id: _cause(problem, n) for n, p in enumerate(problem.parties) if p.id in wanted}
    return {party_id: cause for party_id, cause in causes.items() if cause}


def because(causes: Counter[str]) -> str:
    """Return the commonest cause as the end of a sentence, such as "because no road leads …"."""
    lead = "mostly because" if len(causes) > 1 else "because"
    return f"{lead} {causes.most_common(1)[0][0]}"


def _cause(problem: Problem, party: int) -> str | None:
    p, cars = problem, problem.all_vehicles
    off_road = p.travel.off_road
    if p.nodes[p.riders[party].hub].id in off_road:
        return "no road leads to their hub"
    if all(car.origin.id in off_road or car.destination.id in off_road for car in p.fleet):
        return "no road leads to where the cars start or end"
    if p.riders[party].persons > cars.seats.max():
        return TOO_MANY
    if not (kerbs := p.kerbs_of(party)):
        is_cut_off = p.scenario.settings.door_stops or p.parties[party].id in off_road
        return NO_ROAD if is_cut_off else NO_STOP
    least_s = NO_WAY
    for kerb in kerbs:
        day = chain_duty(p, cars, [run_segment(p, (Visit(kerb, (party,)),))])
        # A duty that is only too short is no obstacle, since other riders lengthen it.
        if not (least_s := min(least_s, violation(p, cars, day).excess_s.min())):
            return None
    if least_s > NO_WAY / 4:
        return NO_ROAD
    return NO_SHIFT if outside_shifts(p, party) else NO_TIME


def outside_shifts(problem: Problem, party: int) -> Reason | None:
    """Return the shift that lacks least, if only the vans' hours keep a party from a ride alone."""
    if not problem.is_rostered:
        return None
    p, shifts = problem, problem.all_vehicles
    always = shifts._replace(depart_earliest_s=0.0, arrive_latest_s=np.inf)
    has_shift, options = np.array([owner.shift is not None for owner in p.owners]), []
    for kerb in p.kerbs_of(party):
        run = run_segment(p, (Visit(kerb, (party,)),))
        if (violation(p, shifts, chain_duty(p, shifts, [run])).excess_s == 0).any():
            return None
        duty = chain_duty(p, always, [run])
        starts_s = np.clip(shifts.depart_earliest_s, duty.opens_s, duty.closes_s)
        ends_s = starts_s + duty.duration_s
        lacks_s = np.maximum(shifts.depart_earliest_s - starts_s, ends_s - shifts.arrive_latest_s)
        able = np.flatnonzero(has_shift & violation(p, always, duty).fits).tolist()
        options += [(lacks_s[n], n, float(starts_s[n]), float(ends_s[n])) for n in able]
    if not options:
        return None
    _, vehicle, start_s, end_s = min(options)
    return Reason(Cause.OUTSIDE_SHIFTS, car=vehicle, needed_s=(start_s, end_s))
