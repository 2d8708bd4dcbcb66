import itertools
import re
import socket

import pytest

from drt_core import InputError, Scenario, save_scenario
from drt_core.cli.main import main
from drt_core.errors import CancelledError
from drt_core.model.distance import M_PER_DEGREE
from drt_core.model.map_area import Box
from drt_core.roads.area_lookup import area_from_server
from drt_core.roads.osm import download
from drt_core.roads.osm.place_search import search_places
from drt_core.roads.osm.server_requests import Bounds
from tests.mock_server import mock_server
from tests.tiny_map import BOX, LAT, LON, TinyMap, block, measure, place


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
    [(_, user_agent, _), _] = server.requests
    assert user_agent.startswith("drt-planner")


def test_a_named_place_says_which_it_took_also_from_the_cache(server, tmp_path, capsys):
    sides = [str(side) for side in (LAT, LAT + 0.001, LON, LON + 0.001)]
    names = ("Blockton, North", "Blockton, South")
    server.answers["search"] = (200, [{"display_name": n, "boundingbox": sides} for n in names])
    server.answers["map"] = (200, block().overpass_answer())
    save_scenario(Scenario(hub=place(0, 0)), tmp_path / "a.json")
    for _ in range(2):
        main(["solve", "a.json", "--place", "Blockton"])
        assert (
            "“Blockton” was taken as Blockton, North (6 × 6 km). It might also be Blockton, South."
        ) in capsys.readouterr().err
    assert len(server.requests) == 3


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


def test_a_search_is_not_sent_twice_even_if_it_found_nothing(server):
    server.answers["search"] = (200, [])
    for text in ("Nowhere", "nowhere "):
        with pytest.raises(InputError, match=f"No place called {text!r}"):
            search_places(text)
    assert len(server.requests) == 1


@pytest.mark.parametrize("ending", ["/api", "/api/", "/api/interpreter", "/api/interpreter/"])
def test_the_address_may_end_in_interpreter(server, monkeypatch, ending):
    monkeypatch.setenv("DRT_OVERPASS_URL", server.url + ending)
    server.answers["map"] = (200, block().overpass_answer())
    area_from_server(BOX)
    assert {path for path, *_ in server.requests} == {"/api/interpreter"}


def cancel_after(server, requests):
    def report(doing, share):
        if len(server.requests) >= requests:
            raise CancelledError

    return report


def test_after_cancelling_the_next_download_waits_until_the_server_is_done(server):
    server.answers["map"] = (None, None)
    with pytest.raises(CancelledError):
        area_from_server(BOX, cancel_after(server, 1))
    server.answers |= {"map": (200, block().overpass_answer()), "search": (200, [])}
    sent_while_waiting = []

    def report(doing, share):
        if doing.startswith("Waiting") and not server.closing.is_set():
            sent_while_waiting.append(len(server.requests))
            with pytest.raises(InputError, match="No place called"):  # which is another server
                search_places("Nowhere")
            server.closing.set()

    assert area_from_server(BOX, report).box == BOX
    assert sent_while_waiting == [1]


def house():
    town = TinyMap()
    town.ids = itertools.count(100)
    town.line((10, 10), (20, 10), (20, 20), (10, 10), building="yes")
    return town.overpass_answer()


def test_roads_come_first_and_decoration_only_for_the_middle(server):
    server.answers |= {"map": (200, block().overpass_answer()), "decoration": (200, house())}
    area = area_from_server(BOX)
    (*_, roads), (*_, decoration) = server.requests
    assert 'way["barrier"]' in roads
    assert '["building"]' not in roads
    south, _, north, _ = map(float, re.search(r'"building"]\((.*?)\)', decoration)[1].split(","))
    assert (north - south) * M_PER_DEGREE == pytest.approx(6000, abs=5)
    assert b'"building"' in area.base_map
    assert area.remarks == ()


@pytest.mark.parametrize(
    "failure", [(504, b""), (200, b"{"), (200, {"remark": "out of memory"}), (200, house())]
)
def test_failed_decoration_loses_nothing_and_can_be_tried_again(server, monkeypatch, failure):
    server.answers |= {"map": (200, block().overpass_answer()), "decoration": failure}
    with monkeypatch.context() as patch:
        patch.setattr(download, "_DECORATION_BOUNDS", Bounds(most_bytes=100))
        bare = area_from_server(BOX)
    assert measure(bare, (0, 0), (400, 0))[1] == pytest.approx(400, abs=1)
    assert "no buildings or green land. The map server" in bare.remarks[0]
    assert (area_from_server(BOX).remarks, len(server.requests)) == (bare.remarks, 2)
    server.answers["map"] = (504, b"")
    assert area_from_server(BOX, renew=True).id == bare.id
    server.answers |= {"map": (200, block().overpass_answer()), "decoration": (200, house())}
    assert b'"building"' in area_from_server(BOX, renew=True).base_map


def test_cancelling_the_decoration_keeps_the_roads(server):
    server.answers |= {"map": (200, block().overpass_answer()), "decoration": (None, None)}
    with pytest.raises(CancelledError):
        area_from_server(BOX, cancel_after(server, 2))
    assert measure(area_from_server(BOX), (0, 0), (400, 0))[1] == pytest.approx(400, abs=1)
    assert len(server.requests) == 2


def test_too_large_an_area_is_refused_without_asking(server):
    with pytest.raises(InputError, match="the limit is 60 × 60 km"):
        area_from_server(Box(south=0, west=0, north=1, east=1))
    assert server.requests == []
