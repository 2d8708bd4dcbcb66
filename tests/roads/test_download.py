import socket

import pytest

from drt_core import InputError, Scenario
from drt_core.errors import CancelledError
from drt_core.model.scenario import Box
from drt_core.roads.areas import area_for, area_from_server
from drt_core.roads.search import search_places
from tests.mock_server import mock_server
from tests.tiny_map import BOX, LAT, LON, block, measure


@pytest.fixture(autouse=True)
def _own_folders(tmp_path, monkeypatch):
    monkeypatch.setenv("DRT_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def server(monkeypatch):
    with mock_server() as running:
        monkeypatch.setenv("DRT_OVERPASS_URL", running.url)
        monkeypatch.setenv("DRT_NOMINATIM_URL", running.url)
        yield running


def test_a_download_equals_a_file_and_then_works_offline(server, tmp_path):
    town, resolver = block(oneway="yes", maxspeed="20 mph"), socket.getaddrinfo
    server.answers["map"] = (200, town.overpass_answer())
    downloaded = area_from_server(BOX)
    assert socket.getaddrinfo is resolver
    assert [path.name for path in tmp_path.iterdir()] == ["cache"]
    assert downloaded.id == town.area(tmp_path).id
    assert area_from_server(BOX).id == downloaded.id
    [(_, user_agent)] = server.requests
    assert user_agent.startswith("drt-planner")


def test_a_scenario_can_name_a_place(server):
    sides = [str(side) for side in (LAT, LAT + 0.001, LON, LON + 0.001)]
    server.answers["search"] = (200, [{"display_name": "Blockton", "boundingbox": sides}])
    server.answers["map"] = (200, block().overpass_answer())
    area = area_for(Scenario.from_dict({"area": {"place": "Blockton"}}))
    assert measure(area, (0, 0), (400, 0))[1] == pytest.approx(400, abs=1)


@pytest.mark.parametrize(
    ("answer", "expected"),
    [
        ((429, b"slow down"), r"too many requests \(429\)"),
        ((504, b""), r"too busy \(504\)"),
        ((500, b"oops"), r"refused the request \(500\)"),
        ((200, b""), "empty or unfinished"),
        ((200, b'{"elements": [{"ty'), "empty or unfinished"),
        ((200, {"elements": []}), "nothing in this box"),
        ((200, {"elements": [{"id": 1}]}), "cannot be read"),
        (
            (200, block().overpass_answer() | {"remark": "runtime error: Query timed out"}),
            "Query timed out",
        ),
        ((None, None), "did not answer in time"),
    ],
)
def test_a_failure_ends_in_a_plain_message_after_one_request(server, monkeypatch, answer, expected):
    if answer[0] is None:
        monkeypatch.setenv("DRT_DOWNLOAD_TIMEOUT_S", "0.5")
    server.answers["map"] = answer
    with pytest.raises(InputError, match=expected):
        area_from_server(BOX)
    assert len(server.requests) == 1


def test_no_connection():
    with pytest.raises(InputError, match="cannot be reached"):
        area_from_server(BOX)


def test_a_place_that_is_not_found(server):
    server.answers["search"] = (200, [])
    with pytest.raises(InputError, match="No place called 'Nowhere'"):
        search_places("Nowhere")


def test_a_download_can_be_cancelled_while_the_server_is_silent(server):
    server.answers["map"] = (None, None)

    def report(doing, share):
        if server.requests:
            raise CancelledError

    with pytest.raises(CancelledError):
        area_from_server(BOX, report)
    server.answers["map"] = (200, block().overpass_answer())
    assert area_from_server(BOX).box == BOX


def test_too_large_an_area_is_refused_without_asking(server):
    with pytest.raises(InputError, match="the limit is 60 × 60 km"):
        area_from_server(Box(south=0, west=0, north=1, east=1))
    assert server.requests == []
