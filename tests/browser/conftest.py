import os

import pytest

from drt_core.storage.library import Library
from tests.driver import CHROMIUM, Visitor, chromium, dashboard
from tests.mock_server import mock_server


@pytest.fixture(scope="package")
def browser():
    if CHROMIUM is None and not os.environ.get("CI"):
        pytest.skip("the browser tests need Chromium or Chrome on the PATH, or in DRT_CHROMIUM")
    with chromium() as running:
        yield running


@pytest.fixture(scope="package")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("dashboard")


@pytest.fixture(scope="package")
def map_server():
    with mock_server() as server:
        yield server


@pytest.fixture(scope="package")
def url(browser, folder, map_server, demo):
    (folder / "data").mkdir()
    with dashboard(
        folder, DRT_OVERPASS_URL=map_server.url, DRT_NOMINATIM_URL=map_server.url
    ) as address:
        yield address


@pytest.fixture
def library(url, folder):
    return Library(folder / "data" / "planner.sqlite", "local")


@pytest.fixture
def visitor(browser, folder):
    new = Visitor(browser)
    yield new
    new.context.close()
    assert new.troubles == []
    assert not any("Traceback" in log.read_text() for log in folder.glob("*.log"))


@pytest.fixture
def visit(visitor, url, library):
    """Open a page on a scenario. Returns a function that reads what is saved by now."""

    def opening(page, scenario):
        saved = library.add(scenario)
        visitor.open(f"{url}/{page}?scenario={saved.id}")
        return lambda: library.open(library.listings()[0].id).scenario

    return opening
