"""Open a stored plan whose roads or rules have since been corrected."""

from typing import NamedTuple

from drt_core.model.plan import Plan
from drt_core.routing.assemble import adopt_plan, assemble_plan, dispatched_plan, solution_from
from drt_core.routing.problem import Problem
from drt_core.routing.segments import duty_segment, violation
from drt_core.routing.solution import Duty, Visit
from drt_core.routing.solvers.search import Search
from drt_core.words import agreeing, counted, listed

_NOTICEABLE_S = 1.0


class Retimed(NamedTuple):
    """A stored plan that was timed anew, and the parties for whom that changes something."""

    plan: Plan
    dropped: tuple[str, ...]  # parties that had a seat, and have none now
    moved: tuple[str, ...]  # parties that get on or off at another time
    most_moved_s: float


def retime(problem: Problem, stored: Plan) -> Retimed:
    """Time a stored plan anew, keeping its cars, stops and order.

    A broken duty loses its most harmful parties, one by one. A dispatched day's times follow from
    its bookings, so it either still holds or is dispatched again.
    """
    if problem.is_dispatched:
        plan = adopt_plan(problem, stored) or dispatched_plan(problem, Search())
    else:
        days = (_made_valid(problem, day) for day in solution_from(problem, stored))
        plan = assemble_plan(problem, tuple(day for day in days if day.runs), stored.solver)
    before, after = _times_s(stored), _times_s(plan)
    shifts_s = {
        party: max(abs(new - old) for old, new in zip(before[party], times, strict=True))
        for party, times in after.items()
        if party in before
    }
    dropped = tuple(entry.id for entry in plan.unserved if entry.id in before)
    moved = tuple(party for party, shift_s in shifts_s.items() if shift_s >= _NOTICEABLE_S)
    return Retimed(plan, dropped, moved, max(shifts_s.values(), default=0))


def changes_in_words(problem: Problem, retimed: Retimed) -> str | None:
    """Return a sentence on what timing a plan anew has changed, or None if nothing."""
    labels, changes = {party.id: party.label for party in problem.parties}, []
    if retimed.dropped:
        names = listed(labels[party] for party in retimed.dropped)
        changes.append(f"{names} no longer {agreeing(len(retimed.dropped), 'fits', 'fit')}")
    if retimed.moved:
        by_s = retimed.most_moved_s
        by = f"{by_s:.0f} s" if by_s < 90 else f"{by_s / 60:.0f} min"
        changes.append(f"the times of {counted(len(retimed.moved), 'party')} moved by up to {by}")
    if not changes:
        return None
    done = "The day was dispatched anew" if problem.is_dispatched else "The plan was timed anew"
    return f"{done} on today's roads and rules: {', and '.join(changes)}."


def _times_s(plan: Plan) -> dict[str, tuple[float, float]]:
    return {
        rider: (stop.time_s, route.hub_s)
        for route in plan.routes
        for stop in route.stops
        for rider in stop.riders
    }


def _made_valid(problem: Problem, day: Duty) -> Duty:
    def miss_s(day: Duty) -> float:
        vehicle = problem.vehicles[day.vehicle]
        return (
            float(sum(violation(problem, vehicle, duty_segment(problem, day)))) if day.runs else 0
        )

    def persons(day: Duty) -> int:
        return sum(problem.riders[rider].persons for rider in day.riders)

    while miss_s(day):
        day = min(
            (_without(day, rider) for rider in day.riders),
            key=lambda d: (not d.runs, miss_s(d), -persons(d)),
        )
    return day


def _without(day: Duty, party: int) -> Duty:
    """Return the duty without this party, and without those who walk to its door."""
    runs = (
        tuple(
            Visit(at, staying)
            for at, riders in run
            if at != party and (staying := tuple(rider for rider in riders if rider != party))
        )
        for run in day.runs
    )
    return Duty(day.vehicle, tuple(run for run in runs if run))
