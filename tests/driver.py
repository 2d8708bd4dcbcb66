"""Start the dashboard and drive it in Chromium. The benchmarks and screenshots use this too."""

import os
import re
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager

from playwright.sync_api import expect, sync_playwright

CHROMIUM = os.environ.get("DRT_CHROMIUM") or next(
    filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None
)
PATIENCE_MS = 90_000  # a first start compiles
expect.set_options(timeout=PATIENCE_MS)


class Address(str):
    def __new__(cls, url, pid):
        address = super().__new__(cls, url)
        address.pid = pid  # of the server
        return address


@contextmanager
def dashboard(folder, *flags, **environment):
    """Yield the address of a server that runs in `folder`."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    start = [sys.executable, "-c", "from drt_core.cli.main import main; main()", "app"]
    flags = ["--server.port", str(port), "--server.headless", "true", *flags]
    environment = os.environ | {"DRT_DATA_DIR": str(folder / "data")} | environment
    with (folder / "server.log").open("a") as log:
        server = subprocess.Popen(
            [*start, *flags], cwd=folder, env=environment, stdout=log, stderr=log
        )
    try:
        while server.poll() is None:
            with socket.socket() as knock:
                if knock.connect_ex(("127.0.0.1", port)) == 0:
                    break
            time.sleep(0.05)
        yield Address(f"http://127.0.0.1:{port}", server.pid)
    finally:
        server.kill()
        server.wait()


@contextmanager
def chromium():
    no_lookups = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=[no_lookups])
        yield browser
        browser.close()


class Visitor:
    """One browser profile. It refuses every request that is not to loopback, and notes it."""

    def __init__(self, browser, width=1366, height=768, **options):
        self.context = browser.new_context(viewport={"width": width, "height": height}, **options)
        self.context.set_default_timeout(PATIENCE_MS)
        self.troubles = []
        self.context.route(re.compile(r"^(?!http://127\.0\.0\.1:|file:)"), self._refuse)
        self.page = self.context.new_page()
        self.page.on("pageerror", lambda error: self.troubles.append(error.stack))

    def _refuse(self, route):
        self.troubles.append(f"asked for {route.request.url}")
        route.abort()

    @property
    def map(self):
        return self.page.frame_locator("iframe").first

    def on_map(self, script):
        return self.map.locator("body").evaluate(f"() => {script}")

    def open(self, url):
        self.page.goto(url)
        self.page.locator(".drt-text").first.wait_for()

    def wait_for_routes(self):
        self.map.locator("[data-car]").first.wait_for(state="attached")
        self.settle()

    def settle(self):
        """Until the page has been at rest for a moment."""
        self.page.wait_for_function(
            """() => {
              const sent = [...document.querySelectorAll("iframe")]
                .map((frame) => frame.contentWindow.Drt?.view)
                .some((view) => view?.stale || view?.channel.waiting.length);
              const busy = document.querySelector(
                "[data-testid=stProgress], [data-test-script-state=running]");
              if (sent || busy || !window.calmSince) window.calmSince = performance.now();
              return performance.now() - window.calmSince > 500 && delete window.calmSince;
            }""",
            polling=50,
        )

    def press(self, text):
        self.page.get_by_text(text, exact=True).first.click()
        self.settle()

    def go_to(self, page_name):
        self.page.get_by_role("link", name=page_name).first.click()
        self.settle()

    def tool(self, name):
        self.map.get_by_role("button", name=name, exact=True).click()

    def marker(self, place_id):
        return self.map.locator(f'[data-id="{place_id}"]')

    def screen_point(self, lat, lon):
        frame = self.page.locator("iframe").first.bounding_box()
        point = self.on_map(f"Drt.view.map.latLngToContainerPoint([{lat}, {lon}])")
        return frame["x"] + point["x"], frame["y"] + point["y"]

    def click_at(self, lat, lon):
        self.page.mouse.click(*self.screen_point(lat, lon))

    def drag(self, place_id, lat, lon):
        self.marker(place_id).hover()
        self.page.mouse.down()
        self.page.mouse.move(*self.screen_point(lat, lon), steps=4)
        self.page.mouse.up()

    def slide(self, number, key):
        self.page.get_by_role("slider").nth(number).press(key)

    def figure(self, label):
        return self.page.locator(
            ".tile", has=self.page.get_by_text(label, exact=True)
        ).first.locator("b")
