"""How far the anonymous report's estimates lie from the plan's own figures.

Usage: python -m benchmarks.anonymous [FILE LAT LON]...
"""

import os
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.made_up import make_up_demand
from benchmarks.scenarios import print_table, private_cars, van_service
from drt_core import Scenario, load_scenario, solve
from drt_core.figures.plan_figures import figures_of
from drt_core.figures.result import Result
from drt_core.model.map_area import AreaRef
from drt_core.model.place import Place
from drt_core.planning import open_network, problem_for
from drt_core.presentation.report.estimate import estimated
from drt_core.presentation.report.outline import outline_of
from drt_core.roads.area_lookup import area_from_file, known_area
from drt_core.roads.geo import box_around


def cases(towns: list[str]) -> Iterator[tuple[str, Scenario]]:
    yield from ((name, load_scenario(name)) for name in ("demo", "service", "paper"))
    yield from (("100 parties, cars", private_cars(100)), ("100 parties, vans", van_service(100)))
    for file, lat, lon in zip(towns[::3], towns[1::3], towns[2::3], strict=True):
        area, hub = area_from_file(Path(file), None), Place(id="M", lat=float(lat), lon=float(lon))
        empty = Scenario(area=AreaRef(id=area.id), hub=hub)
        zone = box_around([(hub.lat, hub.lon)], 2500)
        yield Path(file).name, make_up_demand(empty, area.network(empty), zone, 30, 12, seed=1)


def errors_percent(scenario: Scenario) -> dict[str, object]:
    network = open_network(scenario)
    result = Result(problem_for(scenario, network), solve(scenario, iterations=60), network)
    estimate = estimated(outline_of(result), known_area(scenario))
    assert estimate
    exact, rough = figures_of(result), figures_of(estimate)
    keys = ("min_per_rider", "road_km", "service_cost")
    return {key: round(100 * (rough[key] / exact[key] - 1)) for key in keys}


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.environ["DRT_CACHE_DIR"] = os.environ["DRT_DATA_DIR"] = folder
        rows = [{"case": name} | errors_percent(each) for name, each in cases(sys.argv[1:])]
    print_table("Errors (%)", rows)
