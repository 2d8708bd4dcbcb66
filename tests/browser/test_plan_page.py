import pytest
from playwright.sync_api import expect

from drt_core import Scenario
from tests.driver import dashboard

VIEW = "[Drt.view.map.getCenter(), Drt.view.map.getZoom(), performance.timeOrigin]"
WALKS = "Drt.view.lines.filter((line) => line.feature.properties.kind === 'walk').length"


@pytest.fixture
def saved(visit, visitor, demo):
    reading = visit("plan", demo.scenario)
    visitor.wait_for_routes()
    return reading


def test_the_demo_fits_the_window_follows_a_car_and_answers_its_sliders(saved, visitor):
    expect(visitor.figure("Riders served")).to_have_text("28")
    for part in (visitor.page.locator("iframe"), visitor.page.get_by_role("slider").last):
        box = part.bounding_box()
        assert box["y"] + box["height"] <= 768
    expect(visitor.map.get_by_text("OpenStreetMap")).to_be_visible()
    colours = (
        "new Set(new Uint32Array(canvas.getContext('2d').getImageData(0, 0, canvas.width, "
        "canvas.height).data.buffer)).size"
    )
    for canvas in ("canvas.leaflet-tile", ".leaflet-overlay-pane canvas"):
        assert visitor.map.locator(canvas).first.evaluate(f"(canvas) => {colours}") > 50

    visitor.tool("R2")
    expect(visitor.map.locator(".drt-card")).to_contain_text("Set down")
    expect(visitor.marker("S1")).to_contain_class("faded")
    expect(visitor.marker("S2")).not_to_contain_class("faded")
    visitor.tool("R2")

    walks = visitor.on_map(WALKS)
    visitor.slide(0, "Home")
    expect(visitor.figure("Against door to door")).to_have_text("the same")
    visitor.settle()
    assert visitor.on_map(WALKS) < walks - 5
    visitor.slide(1, "End")
    expect(visitor.map.get_by_role("button", name="R6#2")).to_be_attached()
    visitor.slide(1, "Home")
    visitor.marker("D1").locator(".unserved").hover()
    expect(visitor.map.get_by_text("the fleet size is 0")).to_be_visible()


def test_no_quick_click_is_lost_or_doubled_and_the_view_stays(saved, visitor):
    view = visitor.on_map(VIEW)
    points = [visitor.screen_point(47.172, 9.4925 + n / 800) for n in range(9)]
    visitor.tool("Rider")
    for point in points[:8]:
        visitor.page.mouse.click(*point)
    visitor.page.mouse.dblclick(*points[8])
    visitor.settle()
    visitor.slide(0, "ArrowLeft")
    visitor.settle()
    assert len(saved().demand) == 25 + 9
    expect(visitor.map.locator(".drt-marker .rider")).to_have_count(25 + 9)
    assert visitor.on_map(VIEW) == view


def test_drag_edit_delete_undo_and_redo(saved, visitor):
    visitor.drag("S1", 47.171, 9.503)
    visitor.settle()
    origin = saved().cars[0].origin
    assert (origin.lat, origin.lon) == pytest.approx((47.171, 9.503), abs=2e-4)

    visitor.marker("D1").click()
    visitor.page.get_by_label("Latest pick-up").fill("7.04")
    visitor.page.keyboard.press("Enter")
    visitor.settle()
    assert saved().demand[0].latest == "07:04"
    visitor.press("Delete this rider")
    expect(visitor.marker("D1")).to_have_count(0)
    visitor.tool("Undo")
    expect(visitor.marker("D1")).to_have_count(1)
    visitor.tool("Redo")
    expect(visitor.marker("D1")).to_have_count(0)
    visitor.marker("S2").click()
    visitor.page.keyboard.press("Delete")
    visitor.settle()
    assert (len(saved().demand), len(saved().cars)) == (24, 5)


def test_three_clicks_on_an_empty_map_give_a_plan(visit, visitor):
    saved = visit("plan", Scenario())
    expect(visitor.map.locator(".drt-banner")).to_contain_text("Pick Hub")
    clicks = {
        "Hub": (47.1686, 9.5082),
        "Rider": (47.162, 9.512),
        "Car": (47.16, 9.515),
        "Car's destination": (47.172, 9.51),
    }
    for tool, point in clicks.items():
        visitor.tool(tool)
        visitor.click_at(*point)
    expect(visitor.figure("Riders served")).to_have_text("1")
    visitor.settle()
    assert saved().cars[0].destination.id == "A1"


def test_work_survives_a_killed_server(visitor, tmp_path):
    with dashboard(tmp_path, DRT_SHARED="1") as url:
        visitor.open(f"{url}/present")  # by its own link, on a fresh server
        visitor.wait_for_routes()
        visitor.slide(1, "ArrowLeft")
        expect(visitor.figure("Cars used")).to_have_text("5")
    with dashboard(tmp_path, DRT_SHARED="1") as url:
        visitor.open(url)
        expect(visitor.figure("Cars used")).to_have_text("5")


def test_the_set_down_point_is_drawn_placed_dragged_and_reset(saved, visitor):
    def drawn():
        return visitor.on_map("Drt.view.setDowns.ways.getLayers()[0].getLatLngs().at(-1)")

    automatic = drawn()
    visitor.marker("M").click()
    visitor.tool("Move the set-down point")
    visitor.click_at(47.1684, 9.5076)
    visitor.settle()
    [point] = saved().set_downs
    assert (point.lat, point.lon) == pytest.approx((47.1684, 9.5076), abs=5e-5)
    placed = drawn()
    assert placed["lng"] < automatic["lng"]
    visitor.drag("M set-down", 47.1679, 9.5074)
    visitor.settle()
    assert drawn()["lat"] < placed["lat"]
    visitor.page.keyboard.press("Delete")
    visitor.settle()
    assert (saved().set_downs, drawn()) == ((), automatic)
    assert saved().hub is not None
