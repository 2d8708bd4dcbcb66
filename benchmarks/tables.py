"""Importing 2,000 rows, and sweeping an 11 × 5 grid of the demo on two threads."""

import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from benchmarks.scenarios import print_table, private_cars
from drt_core import load_scenario, solve
from drt_core.files.exports.scenario_tables import frame_of
from drt_core.files.exports.spreadsheets import table_csv, tables_workbook
from drt_core.files.imports.importing import import_table
from drt_core.files.tables.table import find_table
from drt_core.planning import open_network
from drt_core.routing.solvers.search import Search
from drt_core.storage.memory import PlanMemory
from drt_core.studies.sweep import Sweep


def import_s(content: bytes) -> float:
    started_s = time.perf_counter()
    reading = import_table(load_scenario("demo"), find_table("riders", content, "riders"))
    assert len(reading.scenario.demand if reading.scenario else ()) == 2000
    return time.perf_counter() - started_s


def sweep_s() -> float:
    demo = load_scenario("demo")
    solve(demo, iterations=1)  # loads the map and the kernels
    started_s = time.perf_counter()
    axes = {"max_walk_m": range(0, 1001, 100), "fleet_size": range(4, 9)}
    sweep = Sweep(demo, open_network(demo), axes)
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(2) as executor:
        list(sweep.run(executor, PlanMemory(Path(folder, "cells"), ""), Search(threads=1)))
    return time.perf_counter() - started_s


if __name__ == "__main__":
    riders = frame_of(private_cars(2000), "riders")
    timings = {
        "import CSV": import_s(table_csv(riders)),
        "import Excel": import_s(tables_workbook({"riders": riders})),
        "sweep 11 × 5": sweep_s(),
    }
    print_table("Seconds", [{"step": step, "s": round(s, 2)} for step, s in timings.items()])
