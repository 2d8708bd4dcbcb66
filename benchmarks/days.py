"""Many days for each fleet: python -m benchmarks.days [SCENARIO …]

Each study starts with an empty cache of plans, and with its map and the solver ready.
"""

import os
import sys
import tempfile
import time
from collections.abc import Iterator

from benchmarks.scenarios import print_table
from drt_core import Scenario, load_scenario, solve
from drt_core.demand.seeded_days import days_of
from drt_core.editing.promises import with_usual_promises
from drt_core.editing.van_type import van_type_of, with_vans
from drt_core.folders import cache_folder
from drt_core.model.clock import write_clock
from drt_core.presentation.findings.fleet_findings import answer
from drt_core.presentation.findings.walking_findings import walking_answer, walking_range
from drt_core.roads.area_lookup import area_for
from drt_core.routing.solvers.search import Search
from drt_core.studies.days.day_planner import DayPlanner
from drt_core.studies.days.day_tables import vehicles
from drt_core.studies.days.questions import study_fleets, study_walking

_RIDERS = 60
_MANY_STEPS = 750  # about ten times the usual


def _cases() -> Iterator[tuple[str, Scenario]]:
    if sys.argv[1:]:
        yield from ((path, load_scenario(path)) for path in sys.argv[1:])
        return
    service = load_scenario("service")
    trains = [
        {"kind": kind, "time": write_clock(time_s + later_s)}
        for time_s in range(6 * 3600, 20 * 3600, 1800)
        for kind, later_s in (("departure", 0), ("arrival", 600))
    ]
    zone = Scenario(area=service.area, hub=service.hub, trains=trains, forecast={"within_m": 6000})
    kind = van_type_of(zone)
    yield "A forecast round Nendeln", with_vans(with_usual_promises(zone), kind, 1)
    yield "service", service
    yield "demo", load_scenario("demo")


def _planner(scenario: Scenario, riders: float | None, effort: float = 1) -> DayPlanner:
    (cache_folder("") / "days.sqlite").unlink(missing_ok=True)  # in the temporary folder
    search = Search(iterations=_MANY_STEPS if scenario.takes_bookings and effort > 1 else None)
    return DayPlanner(days_of(scenario, area_for(scenario), 0, riders), search, effort=effort)


def _fleets(name: str, scenario: Scenario) -> Iterator[dict[str, object]]:
    sizes: list[int] = []
    for effort in (1, 10):
        planner, times_s, started_s = _planner(scenario, _RIDERS, effort), [], time.perf_counter()
        for study in study_fleets(planner, sizes, other_demand=False):
            times_s.append(time.perf_counter() - started_s)
            sizing = study.usual
        sizes, size = list(sizing.plans), sizing.chosen
        print(name, answer(sizing), flush=True)
        yield {
            "Case": name,
            "Search": f"× {effort}",
            "Plans": planner.solved,
            "First answer (s)": round(times_s[0], 1),
            "All days (s)": round(times_s[-1], 1),
            "Fleets": [vehicles(sizing, each) for each in sizes],
            "Days on target": [sizing.days_met(each) for each in sizes],
            "Answer": vehicles(sizing, size),
            "Cost per rider": round(sizing.cost_per_rider(size), 2),
        }


def _walking_in_the_demo() -> None:
    demo = load_scenario("demo")
    planner = _planner(demo, None)
    for size in (len(demo.cars), None):
        *_, study = study_walking(planner, size)
        print(walking_answer(study), walking_range(study), flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.environ["DRT_CACHE_DIR"] = folder
        solve(load_scenario("service"), iterations=1)
        print_table("30 days of 60 riders", [row for case in _cases() for row in _fleets(*case)])
        if not sys.argv[1:]:
            _walking_in_the_demo()
