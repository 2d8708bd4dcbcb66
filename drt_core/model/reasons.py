"""Why a party is unserved, or a car idle: the rule, and the amount by which it is missed."""

import math
from collections.abc import Iterator

import numpy as np

from drt_core.model.breaches import Breach, broken, measure_breaches, severity
from drt_core.model.clock import show_clock, write_clock
from drt_core.model.plan import LeftOut
from drt_core.model.problem import TOLERANCE, Problem
from drt_core.model.solution import Pickup, Solution, Tour
from drt_core.words import counted

_CARS_TRIED = 3  # for a party that only the other riders keep out
_PLACES_TRIED = 3


def explain_unserved(problem: Problem, solution: Solution) -> tuple[LeftOut, ...]:
    tours = {tour.car: tour for tour in solution}
    free_seats = problem.seats.copy()
    for tour in solution:
        free_seats[tour.car] -= problem.persons[tour.riders].sum()
    served = {rider for tour in solution for rider in tour.riders}
    return tuple(
        LeftOut(id=party.id, reason=_why_unserved(problem, number, tours, free_seats))
        for number, party in enumerate(problem.scenario.demand)
        if number not in served
    )


def explain_idle(problem: Problem, solution: Solution) -> tuple[LeftOut, ...]:
    used = {tour.car for tour in solution}
    unserved = np.ones(problem.n_parties, dtype=bool)
    unserved[[rider for tour in solution for rider in tour.riders]] = False
    return tuple(
        LeftOut(id=car.id, reason=_why_idle(problem, number, unserved))
        for number, car in enumerate(problem.fleet)
        if number not in used
    )


def _off_road(problem: Problem, **nodes: int) -> str | None:
    for role, node in nodes.items():
        if fault := problem.travel.off_road.get(problem.nodes[node].id):
            return f"{role.replace('_', ' ')} {fault}"
    return None


def _why_unserved(
    problem: Problem, party: int, tours: dict[int, Tour], free_seats: np.ndarray
) -> str:
    p, persons = problem, int(problem.persons[party])
    if fault := _off_road(p, the_hub=p.hub, this_place=party):
        return fault
    if p.n_cars == 0:
        return "there are no cars" if not p.scenario.cars else "the fleet size is 0"
    if persons > p.seats.max():
        largest = counted(int(p.seats.max()), "seat")
        return f"{counted(persons, 'person')}, but the largest car has {largest}"
    if np.isinf(p.walk_m[party, party]):
        return "no path leads from there to its kerb"
    if np.isinf(p.drive_s[party, p.hub]):
        return "no road leads from there to the hub"
    alone = [(party, (party,))]
    breaches = measure_breaches(p, np.arange(p.n_cars), alone)
    misses = severity(breaches)
    car = int(misses.argmin())
    if misses[car] == 0:
        return _why_crowded_out(p, party, np.flatnonzero(misses == 0), tours, free_seats)
    if np.isinf(p.drive_s[p.origin, party]).all():
        return "no road leads there from any car's origin"
    if np.isinf(misses[car]):
        return "no road leads from the hub to the destination of any car that could get there"
    faults, label = broken(p, car, alone), p.fleet[car].label
    arrivals_s = next(breach.needed for breach in breaches if breach.rule == "latest")
    if [fault.rule for fault in faults] == ["latest"] and arrivals_s[car] == arrivals_s.min():
        limit, needed = _clocks(faults[0])
        return (
            f"no car can get there before {limit}{_buffer(p)}; the earliest is {needed} ({label})"
        )
    return f"no car can take it; {label} comes closest, but {_in_words(p, car, faults)}"


def _why_crowded_out(
    problem: Problem, party: int, able: np.ndarray, tours: dict[int, Tour], free_seats: np.ndarray
) -> str:
    """Each of the `able` cars could serve the party alone."""
    roomiest = able[np.argsort(-free_seats[able], kind="stable")][:_CARS_TRIED].tolist()
    has_room = free_seats >= problem.persons[party]
    attempts = [
        (float(severity(measure_breaches(problem, car, pickups))), car, pickups)
        for car in roomiest
        if has_room[car] == has_room[roomiest[0]]
        for pickups in _ways_to_add(problem, party, tours.get(car, Tour(car, ())))
    ]
    miss, car, pickups = min(attempts)
    label = problem.fleet[car].label
    if miss == 0:
        return f"the search stopped too soon: {label} could still take it"
    lead = f"{label} has room" if has_room[car] else "all seats that could reach it are taken"
    if math.isinf(miss):
        return f"{lead}, and no road links it with the stops of {label}"
    faults = _in_words(problem, car, broken(problem, car, pickups))
    return (
        f"{lead}, but with this party too, {faults}"
        if has_room[car]
        else f"{lead}; to add it, {faults}"
    )


def _ways_to_add(problem: Problem, party: int, tour: Tour) -> Iterator[tuple[Pickup, ...]]:
    stops, drive_s = tour.pickups, problem.drive_s
    path = [problem.origin[tour.car], *(stop.at for stop in stops), problem.hub]
    detours_s = drive_s[path[:-1], party] + drive_s[party, path[1:]]
    detours_s -= drive_s[path[:-1], path[1:]] if stops else 0
    for rank in np.argsort(detours_s, kind="stable")[:_PLACES_TRIED].tolist():
        yield (*stops[:rank], Pickup(party, (party,)), *stops[rank:])
    for rank, (at, riders) in enumerate(stops):
        if np.isfinite(problem.walk_cost_min[party, at]):
            yield (*stops[:rank], Pickup(at, (*riders, party)), *stops[rank + 1 :])


def _why_idle(problem: Problem, car: int, unserved: np.ndarray) -> str:
    p = problem
    if fault := _off_road(
        p, the_hub=p.hub, its_origin=p.origin[car], its_destination=p.destination[car]
    ):
        return fault
    if p.n_parties == 0:
        return "there are no riders"
    if np.isinf(p.drive_s[p.hub, p.destination[car]]):
        return "no road leads from the hub to its destination"
    if p.arrive_latest_s[car] < p.depart_earliest_s[car]:
        return (
            f"it must arrive by {write_clock(p.arrive_latest_s[car])}, before it may leave "
            f"({write_clock(p.depart_earliest_s[car])}); write a time after midnight as 24:10"
        )
    everyone = np.arange(p.n_parties)
    misses = severity(measure_breaches(p, car, [(everyone, (everyone,))]))
    misses[np.isinf(p.walk_m.diagonal())] = np.inf
    party = int(misses.argmin())
    if np.isinf(misses[party]):
        return "no road leads from its origin by a rider to the hub"
    if misses[party] > 0:
        faults = _in_words(p, car, broken(p, car, [(party, (party,))]))
        return f"it suits no party; {p.nodes[party].label} comes closest, but {faults}"
    if (waiting := np.flatnonzero((misses == 0) & unserved)).size:
        return f"the search stopped too soon: it could still take {p.nodes[waiting[0]].label}"
    if p.use_every_car:
        return "the other cars cannot spare any party that it could take"
    return "not needed: no plan was found in which it saves the riders a minute"


def _in_words(problem: Problem, car: int, faults: list[Breach]) -> str:
    return ", and ".join(_clause(problem, problem.fleet[car].label, fault) for fault in faults)


def _clause(problem: Problem, car: str, fault: Breach) -> str:
    """Amounts are rounded away from the limit, so that granting them is always enough."""
    rule, limit, needed = fault.rule, float(fault.limit), float(fault.needed)
    if rule == "seats":
        return f"{car} would need {needed:.0f} seats, not {limit:.0f}"
    if rule == "max_route_min":
        return (
            f"{car} would drive {math.ceil(needed / 6) / 10:g} min, over the limit of "
            f"{limit / 60:g}"
        )
    if rule == "max_route_km":
        return (
            f"{car} would drive {math.ceil(needed / 100) / 10:g} km, over the limit of "
            f"{limit / 1000:g}"
        )
    if rule == "min_route_km":
        return (
            f"{car} would drive {math.floor(needed / 100) / 10:g} km, under the minimum of "
            f"{limit / 1000:g}"
        )
    by, at = _clocks(fault)
    if rule == "arrive_latest":
        return f"{car} would reach its destination at {at}, after {by}"
    if rule == "depart_latest":
        return f"{car} may not wait and would have to leave at {at}, after {by}"
    if rule == "arrive_earliest":
        return f"{car} may not wait and would reach its destination at {at}, before {by}"
    event = "board" if rule == "latest" else "reach the hub"
    return f"{problem.nodes[fault.party].label} would {event} at {at}, after {by}{_buffer(problem)}"


def _clocks(fault: Breach) -> tuple[str, str]:
    minutes = float(fault.needed) / 60
    whole = (
        math.ceil(minutes - TOLERANCE / 60) if fault.needed > fault.limit else math.floor(minutes)
    )
    return show_clock(float(fault.limit)), show_clock(whole * 60)


def _buffer(problem: Problem) -> str:
    buffer_min = problem.scenario.settings.buffer_min
    return f" (with the {buffer_min:g} min buffer)" if buffer_min else ""
