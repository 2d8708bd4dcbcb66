from playwright.sync_api import expect

from drt_core import Scenario
from drt_core.presentation.report.document import write_report
from drt_core.roads.area_lookup import known_area
from tests.driver import Visitor

FOCUS = "[...Drt.view.focus ?? []]"
OVERFLOW = """() => [...document.querySelectorAll("html, .stMain")]
  .map((part) => part.scrollWidth - part.clientWidth).filter(Boolean)"""


def test_a_van_service_is_built_from_an_empty_map_and_played_back(visit, visitor):
    saved, page = visit("plan", Scenario()), visitor.page
    visitor.press("Start from an empty map")

    def click(tool, *points):
        visitor.tool(tool)
        for point in points:
            visitor.click_at(*point)
        visitor.settle()

    visitor.on_map("void Drt.view.map.setView([47.169, 9.512], 13.5, { animate: false })")
    click("Hub", (47.1686, 9.5082))
    click("Van", (47.172, 9.5))
    click("Rider", (47.158, 9.513), (47.155, 9.512))
    page.get_by_label("Train leaves at").fill("8.00")
    page.keyboard.press("Enter")
    visitor.settle()
    click("Rider", (47.16, 9.518))
    click("Going home", (47.161, 9.508))
    click("Another hub", (47.1812, 9.5209))
    click("Rider", (47.175, 9.513))
    click("Stop", (47.1565, 9.5125))
    visitor.tool("List the map's bus stops near the riders")
    visitor.settle()

    scenario = saved()
    assert [hub.name for hub in scenario.all_hubs()] == ["Schaan-Vaduz", "Forst Hilti Bahnhof"]
    assert [p.arrive_by or p.earliest for p in scenario.demand[:4]] == [
        *("07:30", "08:00", "08:00", "17:30")
    ]
    assert len(scenario.stops) > 3
    expect(visitor.figure("Riders served")).to_have_text("5")
    expect(visitor.figure("Service cost")).to_contain_text("€")

    visitor.go_to("Present")
    visitor.wait_for_routes()
    visitor.map.get_by_label("Part of the day").select_option(
        "From the 17:30 train at Schaan-Vaduz"
    )
    boards_s = visitor.on_map("Drt.view.markers.get('D4').data.times[1]")
    visitor.map.get_by_label("Time", exact=True).fill(str(round(boards_s + 5)))
    expect(visitor.map.locator(".drt-car")).to_have_text("V1 · 1/8")
    visitor.map.get_by_label("Part of the day").select_option(index=0)
    visitor.map.get_by_label("Speed").select_option("600")
    visitor.tool("Play")
    expect(visitor.map.locator(".tally")).to_have_text("5 of 5 arrived", timeout=30_000)


def test_the_day_is_stepped_through_and_a_point_of_the_frontier_opens(visit, visitor, service):
    few = service.scenario.replace(demand=service.scenario.demand[:12])
    saved, steps = visit("plan", few), visitor.map.get_by_label("Part of the day")
    visitor.wait_for_routes()
    visitor.tool("Later")
    expect(steps).to_have_value("To the 06:30 train")
    expect(visitor.marker("D12")).not_to_contain_class("faded")
    expect(visitor.marker("D2")).to_contain_class("faded")
    steps.select_option("11:00 to 12:00")
    expect(visitor.marker("D3")).not_to_contain_class("faded")
    visitor.tool("V1")
    visitor.tool("Later")
    assert len(visitor.on_map(FOCUS)) == 1
    expect(visitor.map.locator(".drt-card th")).to_have_count(1)

    visitor.on_map("""{
      const { map, markers } = Drt.view;
      const at = map.latLngToContainerPoint(markers.get("D2").getLatLng());
      map.panBy(at.subtract([map.getSize().x - 12, 12]), { animate: false });
    }""")
    visitor.marker("D2").dispatch_event("mouseover")
    tip, frame = (
        part.bounding_box()
        for part in (visitor.map.get_by_role("tooltip"), visitor.page.locator("iframe"))
    )
    assert tip["y"] >= frame["y"]
    assert tip["x"] + tip["width"] <= frame["x"] + frame["width"]

    visitor.go_to("Sensitivity")
    visitor.press("Time or cost?")
    visitor.page.locator(".mark-symbol path").last.click()
    visitor.press("Make it current")
    assert saved().settings.cost_weight < few.settings.cost_weight


def test_present_and_the_report_fit_a_phone(browser, url, library, service, tmp_path):
    phone = Visitor(browser, 390, 844)
    phone.open(f"{url}/present?scenario={library.add(service.scenario).id}")
    phone.wait_for_routes()
    assert phone.page.evaluate(OVERFLOW) == []
    report = tmp_path / "report.html"
    report.write_bytes(write_report(service, service, known_area(service.scenario)))
    phone.page.goto(report.as_uri())
    phone.page.get_by_role("button", name="Later").click()
    assert phone.page.evaluate(OVERFLOW) == phone.troubles == []
    phone.context.close()
