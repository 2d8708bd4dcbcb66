"""Make the pictures in docs/images from the running dashboard: python -m tools.screenshots"""

import tempfile
from pathlib import Path
from typing import Any

from benchmarks.large_files import log_rows
from tests.driver import Visitor, chromium, dashboard

IMAGES = Path(__file__).parents[1] / "docs" / "images"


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


if __name__ == "__main__":
    with (
        tempfile.TemporaryDirectory() as folder,
        chromium() as browser,
        dashboard(Path(folder)) as address,
    ):
        tour(Visitor(browser), address)
