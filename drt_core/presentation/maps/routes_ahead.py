"""The run that each car of a dispatched day knew of, from moment to moment, for the playback."""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from drt_core.figures.result import DrivenRun, Result
from drt_core.model.car import Car
from drt_core.presentation.maps.markers import Json
from drt_core.presentation.maps.palette import car_colour

_BEFORE_A_SHIFT_S = 3600  # an evening's first run would otherwise lie on the map all day

# From which time on a run has which calls.
_Versions = list[tuple[float, tuple[str, ...]]]
_Key = tuple[str, int | None, int]  # a car, its shift, and the number of runs before in that shift


def routes_ahead(result: Result) -> tuple[list[Json], list[tuple[str, str]]]:
    """Return each car's successive routes, and the drives in them that it never made.

    A route holds until the next, and is `changed` if a booking made it out of the last. For each
    call, `ways` has the place of the drive to it in the second list, or None for the run's own leg.
    """
    runs = {
        (day.car.id, run.route.shift, before): run
        for day in result.days
        for duty in day.duties
        for before, run in enumerate(duty)
    }
    versions: dict[_Key, _Versions] = defaultdict(list)
    for outlook in result.plan.outlooks:
        versions[outlook.car, outlook.shift, outlook.run].append((outlook.from_s, outlook.calls))
    if not versions:
        versions |= {key: _as_booked(result, run) for key, run in runs.items()}
    drives: dict[tuple[str, str], int] = {}

    def route(from_s: float, calls: tuple[str, ...], start: str, run: DrivenRun | None) -> Json:
        made = {(n, leg.start.id, leg.end.id) for n, leg in enumerate(run.legs if run else ())}
        ways = [
            None if (n, *ends) in made else drives.setdefault(ends, len(drives))
            for n, ends in enumerate(pairwise((start, *calls)))
        ]
        return {"from": from_s, "run": run and run.serial, "calls": calls, "ways": ways}

    cars = []
    for number, car in enumerate(result.problem.fleet):
        routes = []
        for key, start, first_s, done_s in _turns(car, runs):
            held = [calls for from_s, calls in versions[key] if from_s <= first_s]
            later = {from_s: calls for from_s, calls in versions[key] if first_s < from_s < done_s}
            for from_s, calls in ({first_s: held[-1] if held else ()} | later).items():
                changed = {"changed": from_s in later}
                routes.append(route(from_s, calls, start, runs.get(key)) | changed)
        cars.append({"colour": car_colour(number), "routes": routes})
    return cars, list(drives)


def _turns(car: Car, runs: dict[_Key, DrivenRun]) -> Iterator[tuple[_Key, str, float, float]]:
    """Yield each of a car's runs with where it starts, and from when to when it is the next.

    After a shift's last run comes one that was at most planned.
    """
    done_s = 0.0
    spans_s = {n: (shift.start_s, shift.end_s) for n, shift in enumerate(car.shifts or ())}
    for shift, (start_s, end_s) in spans_s.items() or [(None, (0, math.inf))]:
        first_s, start, before = max(done_s, start_s - _BEFORE_A_SHIFT_S), car.origin.id, 0
        while run := runs.get((car.id, shift, before)):
            done_s = run.legs[-1].arrive_s
            yield (car.id, shift, before), start, first_s, done_s
            first_s, start, before = done_s, run.legs[-1].end.id, before + 1
        done_s = end_s
        yield (car.id, shift, before), start, first_s, done_s


def _as_booked(result: Result, run: DrivenRun) -> _Versions:
    """Return a run as it grew with its own riders' bookings, for a plan without outlooks."""
    booked_s = result.problem.booked_s
    known_s = [
        min(booked_s.get(rider, 0) for rider in (leg.stop.riders if leg.stop else run.riders))
        for leg in run.legs
    ]
    calls = list(zip(known_s, (leg.end.id for leg in run.legs), strict=True))
    return [(t, tuple(at for since_s, at in calls if since_s <= t)) for t in sorted(set(known_s))]
