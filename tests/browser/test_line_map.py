"""Editing a fixed line on the map of a study's options."""

from playwright.sync_api import expect

from drt_core.editing.edits import with_study
from drt_core.editing.line_edits import add_line_stop
from drt_core.model.distance import apart_m
from drt_core.model.scenario_file import load_example

NAME = "</script><b>${x}"
RUGGELL, GAMPRIN, MAUREN = (47.2385, 9.527), (47.2205, 9.5095), (47.2185, 9.5435)


def test_a_stop_is_added_dragged_and_removed_while_the_view_stays(visit, visitor):
    scenario = add_line_stop(with_study(load_example("service"), days=10), *RUGGELL, NAME)
    saved, stops = visit("sensitivity", scenario), visitor.map.locator(".drt-marker .bus-stop")
    visitor.page.get_by_text("Best option?", exact=True).click()
    visitor.map.get_by_role("button", name="New loop").wait_for()
    visitor.settle()
    visitor.page.locator("iframe").first.scroll_into_view_if_needed()
    view = visitor.on_map("Drt.view.map.getBounds().toBBoxString()")

    def added():
        visitor.settle()
        return next(stop for stop in saved().lines[0].stops if stop.id == "LS2")

    visitor.click_at(*MAUREN)
    visitor.marker("L1/LS2").wait_for()
    assert apart_m(((first := added()).lat, first.lon), MAUREN) < 200
    visitor.drag("L1/LS2", *GAMPRIN)
    assert apart_m(((moved := added()).lat, moved.lon), GAMPRIN) < 200
    assert first.name not in (None, moved.name)

    visitor.marker("L1/LS1").click()
    expect(visitor.map.locator(".drt-remove strong")).to_have_text(NAME)
    visitor.tool("Remove")
    expect(stops).to_have_count(1)
    visitor.tool("Undo")
    expect(stops).to_have_count(2)
    visitor.tool("New loop")
    visitor.click_at(*MAUREN)
    visitor.marker("L2/LS3").wait_for()
    assert [len(line.stops) for line in saved().lines] == [2, 1]
    assert visitor.on_map("Drt.view.map.getBounds().toBBoxString()") == view
