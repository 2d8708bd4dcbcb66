"""Make the pictures in docs/images from the running dashboard: python -m tools.screenshots"""

import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

from benchmarks.large_files import log_rows
from tests.driver import Visitor, chromium, dashboard

IMAGES = Path(__file__).parents[1] / "docs" / "images"
_BOOKINGS_SHOWN = 9
_ZONE = ((47.192, 9.535), (47.205, 9.495), (47.226, 9.495), (47.227, 9.562), (47.2, 9.555))


def tour(visitor: Any, url: str) -> None:
    def shoot(name: str) -> None:
        visitor.page.mouse.move(0, 0)
        visitor.settle()
        visitor.page.screenshot(path=IMAGES / f"{name}.png")

    visitor.open(url)
    visitor.wait_for_routes()
    shoot("plan")
    visitor.go_to("Present")
    visitor.wait_for_routes()
    scrubber = visitor.map.get_by_label("Time", exact=True)
    scrubber.fill(str(int(scrubber.get_attribute("min")) + 660))
    shoot("present")
    visitor.go_to("Sensitivity")
    visitor.press("Both together")
    visitor.page.locator(".mark-text text").nth(22).click()
    visitor.wait_for_routes()
    shoot("sensitivity")
    visitor.go_to("Solver")
    visitor.press("Run")
    shoot("solver")
    visitor.go_to("Data")
    visitor.press("Import")
    log = "\n".join(",".join(map(str, row)) for row in log_rows(20_000)).encode()
    visitor.page.locator("input[type=file]").set_input_files(
        {"name": "made-up bookings.csv", "mimeType": "text/csv", "buffer": log}
    )
    visitor.page.get_by_role("combobox", name="Day").click()
    visitor.page.get_by_role("option").nth(1).click()
    shoot("import")
    visitor.press("Scenarios")
    visitor.press("Example: a van service")
    visitor.go_to("Plan")
    visitor.wait_for_routes()
    visitor.map.get_by_label("Part of the day").select_option("To the 07:30 train")
    shoot("service")
    visitor.go_to("Present")
    for _ in range(_BOOKINGS_SHOWN):
        visitor.map.get_by_role("button", name="Next booking").click()
    shoot("bookings")
    visitor.go_to("Data")
    study(visitor, shoot)


def study(visitor: Any, shoot: Callable[[str], None]) -> None:
    """The one that the guide walks through."""
    page = visitor.page

    def enter(label: str, text: str) -> None:
        box = page.get_by_label(label).and_(page.locator("input")).first
        box.fill(text)
        box.press("Enter")
        visitor.settle()

    visitor.press("Start a new study")
    page.get_by_label("Use a station or airport as the hub").click()
    page.get_by_role("option", name="Nendeln").first.click()
    visitor.settle()
    page.get_by_label("How heavy is the traffic?").last.click()
    page.get_by_role("option", name="Small town").click()
    visitor.settle()
    visitor.press("Scenarios")
    enter("Name", "Vans for Nendeln")
    visitor.press("Trains")
    visitor.press("Typed times")
    enter("Departures, for riders", "every 30 min from 06:10 to 19:10")
    enter("Arrivals, for trips", "every 30 min from 06:20 to 19:20")
    page.get_by_role("button", name="Meet ").click()
    visitor.press("Next: Demand")
    page.get_by_role("spinbutton", name="Riders a day").fill("130")
    page.get_by_role("spinbutton", name="Riders a day").press("Enter")
    visitor.settle()
    visitor.tool("Draw a zone")
    for corner in (*_ZONE, _ZONE[0]):
        visitor.click_at(*corner)
    shoot("demand")
    visitor.press("Next: Vans")
    visitor.press("Use these vans")
    enter("All-in hourly rate", "80")
    enter("Overhead (%)", "10")
    enter("Fare", "3")
    visitor.context.set_default_timeout(600_000)
    visitor.press("Next: Which roster?")
    page.locator(".finding").wait_for()
    shoot("roster")
    visitor.press("Best option?")
    shoot("options")


if __name__ == "__main__":
    with (
        tempfile.TemporaryDirectory() as folder,
        chromium() as browser,
        dashboard(Path(folder)) as address,
    ):
        tour(Visitor(browser), address)
