import pytest
from playwright.sync_api import expect

from drt_core.presentation.report.document import write_report
from tests.tiny import AWKWARD_NAMES, on_a_line, shifts, solved

# All that an audience can see or point at.
PICTURE = """(() => {
  const shown = (selector) =>
    [...document.querySelectorAll(selector)].filter((node) => node.checkVisibility());
  const pins = [...Drt.view.markers.values()].filter((pin) => pin.getElement().checkVisibility());
  const panels = ".drt-feed, .drt-legend, .tally, .drt-steps option:checked, .drt-card";
  return {
    pins: Object.fromEntries(pins.map((pin) => [pin.data.id, [
      pin.getElement().innerHTML, [...pin.getElement().classList].sort(), pin.data.text]])),
    panels: [...document.querySelectorAll(panels)].map((node) => node.innerText),
    moving: shown(".drt-car, .drt-flash").map((node) => node.textContent).sort(),
    ticks: shown(".track i").map((node) => node.className),
    lines: shown(".leaflet-overlay-pane canvas").map((canvas) => canvas.toDataURL()),
  };
})()"""


def morning(later):
    """D1 books the evening before, and a no-show at 06:10. The `later` ones book from 06:30 on."""
    parties = [
        {"km": 5, "arrive_by": "07:30"},
        {"km": 3, "arrive_by": "07:30", "booked_at": "06:10", "no_show": True},
        *later,
    ]
    van = {"km": 0, "returns": True, "shifts": shifts("06:00-09:00"), "cost_per_km": 1}
    settings = {"door_stops": False, "max_wait_min": 10, "cost_weight": 2}
    return solved(on_a_line(parties, [van], stops=[5, 3, 8], **settings))


@pytest.fixture(scope="module")
def day():
    """D3 walks to the stop B3, and D4 lives too far out to be served."""
    walker = {"km": 8.2, "arrive_by": "07:30", "booked_at": "06:30", "name": AWKWARD_NAMES[0]}
    return morning(
        [walker | {"persons": 2}, {"km": 30, "arrive_by": "07:30", "booked_at": "06:50"}]
    )


def open_report(visitor, folder, result):
    """With the van's card open, and the same part of the map whatever the day."""
    report = folder / "report.html"
    report.write_bytes(write_report(result, result, None))
    visitor.page.goto(report.as_uri())
    visitor.page.get_by_role("button", name="R1", exact=True).dispatch_event("click")
    visitor.page.evaluate("""{
      Drt.view.movedByHand = true;
      Drt.view.map.invalidateSize().setView([47.04, 9.5], 11, { reset: true });
    } null""")


def picture_at(page, time_s):
    page.get_by_label("Time", exact=True).fill(str(round(time_s)))
    page.evaluate("new Promise((done) => requestAnimationFrame(() => setTimeout(done)))")
    return page.evaluate(PICTURE)


def test_nothing_gives_away_a_later_booking(visitor, tmp_path, day):
    pictures = []
    for result in (morning([]), day):
        open_report(visitor, tmp_path, result)
        pictures.append([picture_at(visitor.page, time_s) for time_s in (22190, 22220, 23399)])
    assert pictures[0] == pictures[1]
    assert [set(p["pins"]) - {"M", "O1"} for p in pictures[1]] == [
        *({"D1", "B1"}, {"D1", "B1", "D2", "B2"}, {"D1", "B1", "D2", "B2"})
    ]
    booked = picture_at(visitor.page, 23430)
    assert set(booked["pins"]) - {"M", "O1"} == {"D1", "B1", "D2", "B2", "D3", "B3"}
    assert booked["lines"] != pictures[1][-1]["lines"]
    assert booked["moving"] == [f"{AWKWARD_NAMES[0]} accepted"]


def test_scrubbing_back_shows_the_same_and_a_no_show_is_not_carried(visitor, tmp_path, day):
    open_report(visitor, tmp_path, day)
    page, missed_s = visitor.page, day.journeys["D2"].board_s
    times_s = [22190, 23410, 24610, missed_s - 5, missed_s + 5]
    forwards = [picture_at(page, time_s) for time_s in times_s]
    page.get_by_label("Time", exact=True).press("End")
    expect(page.locator(".tally")).to_have_text("3 arrived")
    assert [picture_at(page, time_s) for time_s in times_s[::-1]] == forwards[::-1]
    assert "D4 refused" in forwards[2]["moving"]
    assert "4 accepted" in " ".join(" ".join(forwards[3]["panels"]).split())
    assert "3 accepted" in " ".join(" ".join(forwards[4]["panels"]).split())
    assert forwards[4]["moving"] == ["D2 did not turn up", "R1 · 3/4"]
    page.get_by_role("button", name="Everyone drives alone").click()
    expect(page.locator(".drt-feed")).to_be_hidden()
    expect(page.locator('[data-id="D4"]')).not_to_have_attribute("hidden", "")


def test_playing_halts_at_each_booking_and_veils_how_the_day_ends(visit, visitor, day):
    visit("present", day.scenario)
    visitor.wait_for_routes()
    counts, story = visitor.map.locator(".drt-feed header b"), visitor.page.locator(".story")
    expect(counts).to_have_text(["1", "1", "0"])
    visitor.tool("Next booking")
    expect(counts).to_have_text(["2", "2", "0"])
    # Frames so long that each would leap the whole day.
    halts = visitor.on_map("""[0, 1].map(() => {
      const { playback } = Drt.view;
      playback.seek(playback.after(1000));
      return playback.time;
    })""")
    assert halts == [23400, 24600]
    visitor.map.get_by_label("Speed").select_option("10")
    visitor.tool("Play")
    expect(story).to_be_hidden()
    visitor.map.get_by_label("Speed").select_option("600")
    expect(visitor.map.locator(".tally")).to_have_text("3 arrived")
    expect(counts).to_have_text(["4", "3", "1"])
    expect(story).to_be_visible()
