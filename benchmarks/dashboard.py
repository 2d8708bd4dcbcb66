"""The examples in a real browser: starts, clicks and sliders, timed inside the page."""

import statistics
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from benchmarks.dispatch import booked_service
from benchmarks.scenarios import print_table, private_cars
from drt_core import load_scenario
from drt_core.demand.sample import with_sample
from drt_core.roads.area_lookup import area_for
from drt_core.storage.library import Library
from tests.driver import Visitor, chromium, dashboard

# Notes the last press, and then the first frame painted after each kind of answer.
_STOPWATCH = """{
  const times = (window.times = {});
  const now = () => performance.timeOrigin + performance.now();
  const painted = (name) => requestAnimationFrame(() => (times[name] ??= now()));
  const press = () => Object.assign(times, { pressed: now(), marker: null, routes: null });
  addEventListener("mouseup", press, true);
  parent.addEventListener("keydown", press, true);
  new MutationObserver(() => painted("marker"))
    .observe(Drt.view.map.getPane("markerPane"), { childList: true });
  Drt.view.plugins.push({
    update: ({ stale }) => stale || Drt.view.channel.waiting.length || painted("routes"),
  });
}"""


def answer_s(visitor: Any, act: Callable[[], None]) -> dict[str, float]:
    act()
    visitor.settle()
    times = visitor.on_map("window.times")
    return {
        key: (times[key] - times["pressed"]) / 1000 for key in ("marker", "routes") if times[key]
    }


def measure(browser: Any, folder: Path) -> dict[str, list[float]]:
    fresh = {"NUMBA_CACHE_DIR": str(folder / "numba"), "DRT_CACHE_DIR": str(folder / "cache")}
    timings: dict[str, list[float]] = {}
    for start in ("first start ever", "warm start"):
        visitor, started_s = Visitor(browser), time.perf_counter()
        with dashboard(folder, DRT_DATA_DIR=str(folder / start), **fresh) as url:
            visitor.open(url)
            visitor.map.locator("[data-car]").first.wait_for(state="attached")
            timings[f"{start} to routes"] = [time.perf_counter() - started_s]
            visitor.settle()
            if start == "warm start":
                timings |= interact(visitor)
                library = Library(folder / start / "planner.sqlite", "local")
                timings |= edit_service(visitor, url, library)
                timings |= slide_notice(visitor, url, library)
                timings |= slide_large(visitor, url, library)
        visitor.context.close()
    return timings


def interact(visitor: Any) -> dict[str, list[float]]:
    visitor.on_map(_STOPWATCH)
    moves = [(0, "Home"), (1, "ArrowRight"), (0, "End"), (1, "ArrowRight"), (0, "Home"), (0, "End")]
    slides = [answer_s(visitor, partial(visitor.slide, *move)) for move in moves]
    drags = [
        answer_s(visitor, partial(visitor.drag, "D1", 47.171, 9.51 + n / 999)) for n in range(5)
    ]
    visitor.tool("Rider")
    clicks = [answer_s(visitor, partial(visitor.click_at, 47.165, 9.5 + n / 999)) for n in range(5)]
    return {
        "click to marker": [times["marker"] for times in clicks],
        "click to routes": [times["routes"] for times in clicks],
        "drag to routes": [times["routes"] for times in drags],
        "slider to routes": [times["routes"] for times in slides],
    }


def edit_service(visitor: Any, url: str, library: Library) -> dict[str, list[float]]:
    visitor.open(f"{url}/plan?scenario={library.add(load_scenario('service')).id}")
    visitor.wait_for_routes()
    visitor.on_map(_STOPWATCH)
    # No state comes twice, since a remembered plan would need no search.
    moves = [(slider, key) for key in ("ArrowRight", "End") for slider in (0, 1, 3)]
    slides = [answer_s(visitor, partial(visitor.slide, *move)) for move in moves]
    for _ in moves:
        visitor.tool("Undo")
    visitor.settle()
    drags = [
        answer_s(visitor, partial(visitor.drag, "D12", 47.24, 9.522 + n / 500)) for n in range(5)
    ]
    visitor.tool("Going home")
    clicks = [
        answer_s(visitor, partial(visitor.click_at, 47.212, 9.51 + n / 300)) for n in range(5)
    ]
    steps = {"click": clicks, "drag": drags, "slider": slides}
    return {f"service: {name} to routes": [t["routes"] for t in steps[name]] for name in steps}


def slide_notice(visitor: Any, url: str, library: Library) -> dict[str, list[float]]:
    described = booked_service("service", 150, 2)
    day = with_sample(described, area_for(described))
    visitor.open(f"{url}/plan?scenario={library.add(day).id}")
    visitor.wait_for_routes()
    visitor.on_map(_STOPWATCH)
    slides = [answer_s(visitor, partial(visitor.slide, 2, "ArrowRight")) for _ in range(6)]
    return {"notice slider to routes, 150 riders": [s["routes"] for s in slides]}


def slide_large(visitor: Any, url: str, library: Library) -> dict[str, list[float]]:
    timings = {}
    for parties in (200, 1000):
        visitor.open(f"{url}/plan?scenario={library.add(private_cars(parties)).id}")
        visitor.wait_for_routes()
        visitor.on_map(_STOPWATCH)
        slides = [answer_s(visitor, partial(visitor.slide, 1, "ArrowRight"))]
        timings[f"slider to a first plan, {parties} parties"] = [s["routes"] for s in slides]
    return timings


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch, chromium() as running:
        results = measure(running, Path(scratch))
    print_table(
        "Seconds",
        [
            {"step": step, "median": round(statistics.median(s), 2), "worst": round(max(s), 2)}
            for step, s in results.items()
        ],
    )
