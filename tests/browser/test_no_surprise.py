import socket
import socketserver
import threading
from contextlib import contextmanager, suppress
from http.client import HTTPConnection
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from tests.driver import Visitor
from tests.tiny import on_a_line


@contextmanager
def silent_proxy(url):
    """On loopback. It passes every byte on, and adds no header."""

    def pump(source, sink):
        with suppress(OSError):
            while data := source.recv(1 << 16):
                sink.sendall(data)
            sink.shutdown(socket.SHUT_RDWR)

    class Relay(socketserver.BaseRequestHandler):
        def handle(self):
            with socket.create_connection(("127.0.0.1", urlsplit(url).port)) as server:
                threading.Thread(target=pump, args=[server, self.request], daemon=True).start()
                pump(self.request, server)

    with socketserver.ThreadingTCPServer(("127.0.0.1", 0), Relay) as proxy:
        proxy.daemon_threads = True
        threading.Thread(target=proxy.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{proxy.server_address[1]}"
        proxy.shutdown()


@pytest.mark.parametrize(("host", "status"), [("localhost", 101), ("rebound.example", 403)])
def test_a_foreign_host_name_gets_no_connection(url, host, status):
    port = urlsplit(url).port
    headers = {"Host": f"{host}:{port}", "Origin": f"http://{host}:{port}", "Upgrade": "websocket"}
    headers |= {"Connection": "Upgrade", "Sec-WebSocket-Version": "13"}
    connection = HTTPConnection("127.0.0.1", port)
    connection.request(
        "GET", "/_stcore/stream", headers=headers | {"Sec-WebSocket-Key": "A" * 22 + "=="}
    )
    assert connection.getresponse().status == status
    connection.close()


def test_visitors_behind_a_silent_proxy_are_kept_apart_by_a_cookie_from_the_server(
    browser, visitor, url, library
):
    private = library.add(on_a_line([], []).replace(name="The owner's own"))
    stranger = Visitor(browser)
    with silent_proxy(url) as outside:
        visitor.open(f"{outside}/data?scenario={private.id}")
        visitor.press("Start a new study")
        visitor.page.reload()
        expect(visitor.page.locator(".title").first).to_have_text("Data: New scenario")
        stranger.open(f"{outside}/data")
        stranger.settle()
        names = stranger.page.locator(".drt-text.label").all_text_contents()
        assert "Morning trains at Schaan" in names
        assert not {"New scenario", "The owner's own"} & set(names)
        [cookie] = [each for each in visitor.context.cookies() if each["name"] == "drt_visitor"]
        assert cookie["httpOnly"]
        assert cookie["value"] not in visitor.page.content()
        stranger.context.close()


def test_undo_straight_after_a_slider_but_not_while_typing(visit, visitor):
    saved, page = visit("plan", on_a_line([{"km": 1}], [{"km": 2}])), visitor.page
    visitor.wait_for_routes()
    for key, walk_m in (("Control+z", 400), ("Control+z", 400), ("Control+y", 350)):
        if key.endswith("z"):
            visitor.slide(0, "ArrowLeft")
        page.keyboard.press(key)
        page.wait_for_timeout(400)
        visitor.settle()
        assert saved().settings.max_walk_m == walk_m
        expect(page.get_by_role("slider").first).to_have_attribute("aria-valuetext", f"{walk_m} m")
    visitor.go_to("Data")
    page.get_by_label("Name", exact=True).press("Control+z")
    page.wait_for_timeout(400)
    page.locator(".title").first.click()
    page.keyboard.press("Control+z")
    expect(page.get_by_text("Undid a change. Longest walk (m): 400, not 350.")).to_be_visible()
    page.keyboard.press("Control+y")
    expect(page.get_by_text("Redid a change.")).to_be_visible()
    assert saved().settings.max_walk_m == 350


def test_a_reload_keeps_the_open_section_and_delete_for_good_asks_first(visit, visitor, library):
    gone = library.add(on_a_line([], []).replace(name="To be erased"))
    library.set_deleted(gone.id, True)
    visit("data", on_a_line([{"km": 1}], [{"km": 2}]))
    visitor.press("Import")
    visitor.press("Cars")
    visitor.page.reload()
    expect(visitor.page.get_by_text("A table of cars")).to_be_visible()
    visitor.press("Scenarios")
    visitor.press("Delete for good")
    assert gone.id in [listing.id for listing in library.listings()]
    visitor.press("Yes, delete for good")
    assert b"To be erased" not in library.path.read_bytes()
