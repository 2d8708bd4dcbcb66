"""Ten visitors slide at once on one server: their waits, and the server's memory."""

import hashlib
import statistics
import tempfile
import time
from pathlib import Path
from typing import Any

import numpy as np
import psutil

from benchmarks.scenarios import print_table, private_cars
from drt_core import Scenario, load_scenario
from drt_core.dashboard.hosting.gate import COOKIE, new_key
from drt_core.limits import MEGABYTE
from drt_core.storage.library import Library
from tests.driver import Visitor, chromium, dashboard

VISITORS = 10
_KEPT_S = 6  # how long the server keeps a closed tab here; it is usually 120
_SLIDES = 3
_PATIENCE_MS = 180_000
# From a key on the fleet's slider, until the routes of a plan for one more car are painted.
_STOPWATCH = """{
  let pressed, cars;
  const press = () => ([pressed, cars] = [performance.now(), Drt.view.state.cars.length]);
  const note = () => (parent.waited ??= (performance.now() - pressed) / 1000);
  parent.addEventListener("keydown", press, true);
  Drt.view.plugins.push({ update: (now) => now.cars.length > cars && requestAnimationFrame(note) });
}"""


def arrive(browser: Any, url: str, store: Path, scenario: Scenario) -> Any:
    visitor, key = Visitor(browser), new_key()
    Library(store, hashlib.sha256(key.encode()).hexdigest()).add(scenario)
    visitor.context.add_cookies([{"name": COOKIE, "value": key, "url": url}])
    visitor.context.set_default_timeout(_PATIENCE_MS)
    visitor.open(f"{url}/plan")
    visitor.map.locator("[data-car]").first.wait_for(state="attached")
    visitor.on_map(_STOPWATCH)
    return visitor


def slide_together(visitors: list[Any]) -> list[float]:
    for visitor in visitors:
        visitor.page.get_by_role("slider").nth(1).focus()
        visitor.page.evaluate("window.waited = null")
    for visitor in visitors:
        visitor.page.keyboard.press("ArrowRight")
    waits = (each.page.wait_for_function("window.waited", polling=250) for each in visitors)
    return [wait.json_value() for wait in waits]


def wave(browser: Any, url: Any, store: Path, name: str, count: int) -> dict[str, object]:
    server = psutil.Process(url.pid)
    scenario = load_scenario(name) if name == "demo" else private_cars(int(name))

    def memory_mb() -> int:
        return int(server.memory_info().rss / MEGABYTE)

    def cpu_s() -> Any:
        """The server's, and that of everything else, which is mostly the browsers."""
        own_s, whole = sum(server.cpu_times()[:2]), psutil.cpu_times()
        return np.array([own_s, whole.user + whole.system - own_s])

    before_mb = memory_mb()
    visitors = [arrive(browser, url, store, scenario) for _ in range(count)]
    waits_s, held_mb, worked_s = [], 0, cpu_s()
    for _ in range(_SLIDES):
        waits_s += slide_together(visitors)
        held_mb = max(held_mb, memory_mb())
    server_s, browsers_s = ((cpu_s() - worked_s) / len(waits_s)).round(1).tolist()
    for visitor in visitors:
        visitor.context.close()
    time.sleep(_KEPT_S + 6)
    return {
        "scenario": name,
        "visitors": count,
        "median s": round(statistics.median(waits_s), 1),
        "worst s": round(max(waits_s), 1),
        "CPU s a slide: server": server_s,
        "browser": browsers_s,
        "MB before": before_mb,
        "while sliding": held_mb,
        "after they left": memory_mb(),
        "threads after": server.num_threads(),
    }


if __name__ == "__main__":
    flags = ("--server.disconnectedSessionTTL", str(2 * _KEPT_S))
    waves = [
        ("demo", 1),
        ("demo", VISITORS),
        ("demo", VISITORS),
        ("300", VISITORS),
        ("300", VISITORS),
    ]
    with (
        tempfile.TemporaryDirectory() as scratch,
        chromium() as running,
        dashboard(Path(scratch), *flags, DRT_SHARED="1") as address,
    ):
        (data := Path(scratch, "data")).mkdir(exist_ok=True)
        rows = [wave(running, address, data / "planner.sqlite", *each) for each in waves]
    print_table("Visitors who slide at once", rows)
