"""The four options in a real browser: python -m benchmarks.options [MAP LAT LON]

The study starts with an empty cache of days, and with its map and the dispatcher ready. An edit is
timed inside the page, from letting go of the mouse until the whole page has been drawn anew.
"""

import os
import statistics
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from benchmarks.roster import new_study
from benchmarks.scenarios import print_table
from drt_core import load_scenario, solve
from drt_core.demand.sample import with_sample
from drt_core.roads.area_lookup import area_for
from drt_core.storage.library import Library
from tests.driver import Visitor, chromium, dashboard

_STOPWATCH = """{
  const times = (window.times = {});
  const app = parent.document.querySelector("[data-test-script-state]");
  addEventListener("mouseup", () => (times.pressed = Date.now()), true);
  new MutationObserver(() => requestAnimationFrame(() => (times.drawn = Date.now())))
    .observe(app, { attributeFilter: ["data-test-script-state"] });
}"""
_STAGES = {
    "Taxis": ".drt-table",
    "A suggested line": ".drt-table >> text=A fixed line",
    "The verdict": "text=against the vans",
    "The crossings": "text=least a rider",
}
_LONGEST_MS = 400_000


def edit_s(visitor: Any, act: Callable[[], None]) -> float:
    act()
    visitor.settle()
    return float(visitor.on_map("times.drawn - times.pressed")) / 1000


def measure(visitor: Any, url: str, library: Library) -> dict[str, list[float]]:
    town = new_study()
    area = area_for(town)
    saved = library.add(with_sample(town.replace(area={"id": area.id, "name": "Town"}), area))
    visitor.context.set_default_timeout(_LONGEST_MS)
    visitor.open(f"{url}/plan?scenario={saved.id}")
    visitor.wait_for_routes()
    visitor.go_to("Sensitivity")
    timings, started_s = {}, time.perf_counter()
    visitor.page.get_by_text("Best option?", exact=True).click()
    for stage, selector in _STAGES.items():
        visitor.page.locator(selector).first.wait_for()
        timings[stage] = [time.perf_counter() - started_s]
    visitor.settle()
    timings["Everything"] = [time.perf_counter() - started_s]
    visitor.on_map(_STOPWATCH)
    line = library.open(saved.id).scenario.lines[0]
    stops = [(f"{line.id}/{stop.id}", stop.lat + 0.002, stop.lon) for stop in line.stops[2:12:2]]
    return timings | {
        "Drag a stop": [edit_s(visitor, partial(visitor.drag, *stop)) for stop in stops],
        "Add a stop": [
            edit_s(visitor, partial(visitor.click_at, lat - 0.004, lon)) for _, lat, lon in stops
        ],
    }


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch, chromium() as browser:
        folder = Path(scratch)
        os.environ |= {"DRT_CACHE_DIR": f"{folder}/cache", "DRT_DATA_DIR": f"{folder}/data"}
        (folder / "data").mkdir()
        solve(load_scenario("service"), iterations=1)
        with dashboard(folder) as address:
            store = Library(folder / "data" / "planner.sqlite", "local")
            results = measure(Visitor(browser), address, store)
    print_table(
        "Seconds",
        [
            {"step": step, "median": round(statistics.median(s), 2), "worst": round(max(s), 2)}
            for step, s in results.items()
        ],
    )
