"""Refusals against time, from insertion alone upwards: python -m benchmarks.dispatch [SCENARIO …]

Without arguments, the days are drawn round two stations of the shipped map. None of them had a
part in the tuning. A scenario with a forecast gives as many days, and any other gives itself.
Times are one core's, from the matrices to the verified plan.
"""

import multiprocessing
import resource
import statistics
import sys
import time
from collections.abc import Iterator
from pathlib import Path

from benchmarks.scenarios import print_table
from drt_core import Scenario, load_scenario
from drt_core.demand.seeded_days import days_of
from drt_core.editing.promises import with_usual_promises
from drt_core.editing.van_type import van_type_of, with_vans
from drt_core.model.clock import write_clock
from drt_core.model.travel import Travel
from drt_core.planning import open_network, problem_for, run_solver
from drt_core.roads.area_lookup import area_for
from drt_core.routing.assemble import plan_score
from drt_core.routing.problem import build_problem
from drt_core.routing.solvers.search import Search

_DAYS = 12
_STEPS = {"Insertion": 0, "10 steps": 10, "Usual": None, "400 steps": 400}
_FORESIGHT_ITERATIONS_PER_PARTY = 2

_Day = tuple[Scenario, Travel]


def booked_service(example: str, riders: int, vans: int, **habits: float) -> Scenario:
    """Return a service round an example's hub, with a train each way every half hour."""
    trains = [
        {"kind": kind, "time": write_clock(time_s + later_s)}
        for time_s in range(6 * 3600, 20 * 3600, 1800)
        for kind, later_s in (("departure", 0), ("arrival", 600))
    ]
    forecast = {"riders_per_day": riders, "within_m": 4000, "booked_before_percent": 45} | habits
    own = load_scenario(example)
    zone = Scenario(area=own.area, hub=own.hub, trains=trains, forecast=forecast)
    return with_vans(with_usual_promises(zone), van_type_of(zone), vans)


def _days(scenario: Scenario, count: int = _DAYS) -> list[_Day]:
    days = [scenario]
    if scenario.forecast:
        drawn = days_of(scenario, area_for(scenario))
        days = [drawn.scenario(number) for number in range(count)]
    return [(day, problem_for(day, open_network(day)).travel) for day in days]


def _cases() -> Iterator[tuple[str, Scenario]]:
    if sys.argv[1:]:
        yield from ((Path(path).stem, load_scenario(path)) for path in sys.argv[1:])
        return
    short = {"booked_before_percent": 10, "notice_min": 22}
    yield "Nendeln, 150 riders, 2 vans", booked_service("service", 150, 2)
    yield "The same at short notice", booked_service("service", 150, 2, **short)
    yield "Schaan, 150 riders, 1 van", booked_service("demo", 150, 1)
    yield "Schaan, 150 riders, 4 vans", booked_service("demo", 150, 4)
    yield "Schaan, 400 riders, 4 vans", booked_service("demo", 400, 4)


def _run(day: _Day, iterations: int | None) -> tuple[int, float]:
    """Return the persons refused, and the seconds that the day took."""
    started_s = time.process_time()
    problem = build_problem(*day)
    plan = run_solver(problem, "hybrid", Search(seed=1, iterations=iterations, threads=1))
    return plan_score(problem, plan).unserved_persons, time.process_time() - started_s


def _row(name: str, days: list[_Day]) -> dict[str, object]:
    persons = sum(party.persons for day, _ in days for party in day.demand)
    row: dict[str, object] = {"Days": name, "Persons": persons}
    for label, steps in _STEPS.items():
        refused, seconds = zip(*(_run(day, steps) for day in days), strict=True)
        row[label] = f"{sum(refused)} in {statistics.median(seconds):.2f} s"
        if steps is None:
            row["Its slowest day (s)"] = round(max(seconds), 2)
    row["Foresight"] = sum(
        _run((day.with_foresight(), travel), _FORESIGHT_ITERATIONS_PER_PARTY * len(day.demand))[0]
        for day, travel in days
    )
    return row


def _large_day(within_m: int) -> dict[str, object]:
    _run(_days(load_scenario("service"))[0], None)  # loads the kernels
    (day,) = _days(booked_service("demo", 2000, 25, within_m=within_m), 1)
    refused, seconds = _run(day, None)
    row = {"Parties": len(day[0].demand), "Zone (km)": within_m // 1000, "Refused": refused}
    peak_mb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
    return row | {"Time (s)": round(seconds, 1), "Peak memory (MB)": peak_mb}


if __name__ == "__main__":
    _run(_days(load_scenario("service"))[0], None)
    if not sys.argv[1:]:
        with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
            print_table(
                "A day of 2,000 riders and 25 vans", pool.map(_large_day, (4000, 15_000), 1)
            )
    rows = [_row(name, _days(scenario)) for name, scenario in _cases()]
    print_table("Persons refused, and the median time of a day", rows)
