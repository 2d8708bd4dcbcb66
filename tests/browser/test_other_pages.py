from playwright.sync_api import expect

from drt_core import Evaluation
from tests.tiny import AWKWARD_NAMES, on_a_line, with_awkward_names
from tests.tiny_map import LAT, LON, block

CARS = (
    "[...document.querySelectorAll('.drt-car')].map((car) => car.textContent + "
    "car.parentNode.style.transform)"
)


def test_playback_moves_and_fills_the_cars_without_a_rerun(visit, visitor, demo):
    visit("present", demo.scenario)
    visitor.wait_for_routes()
    sent = visitor.on_map("Drt.view.channel.sent")
    day = demo.days[0]
    visitor.map.get_by_label("Time", exact=True).fill(str(round(day.runs[0].route.hub_s - 20)))
    before = visitor.on_map(CARS)
    assert any(car.startswith(f"{day.persons}/{day.car.seats}") for car in before)
    visitor.map.get_by_label("Speed").select_option("300")
    visitor.tool("Play")
    expect(visitor.map.locator(".tally")).to_have_text("28 of 28 arrived")
    assert visitor.on_map(CARS) != before
    assert visitor.on_map("Drt.view.channel.sent") == sent
    visitor.press("Everyone drives alone")
    expect(visitor.figure("Cars on the road")).to_have_text("31")


def check_names_on_map(frame):
    for number, name in enumerate(AWKWARD_NAMES, 1):
        frame.locator(f'[data-id="D{number}"]').dispatch_event("click")
        assert frame.locator(".drt-card strong").text_content().startswith(f"{name} · ")
        expect(frame.locator(".drt-card")).to_contain_text("`hub` </script>")
    expect(frame.get_by_role("button", name="<i>${car}", exact=True)).to_be_attached()


def test_awkward_names_appear_as_typed_on_every_page_and_in_the_report(
    visit, visitor, demo, tmp_path
):
    scenario, page = with_awkward_names(demo.scenario), visitor.page
    visit("present", scenario)
    visitor.wait_for_routes()
    check_names_on_map(visitor.map)
    with page.expect_download() as download:
        page.get_by_role("button", name="Report").click()
    download.value.save_as(tmp_path / "report.html")
    for name in ("Data", "Sensitivity", "Solver", "Plan"):
        visitor.go_to(name)
        expect(page.locator(".drt-text.title").first).to_contain_text(scenario.name)
    for number, name in list(enumerate(AWKWARD_NAMES, 1))[::-3]:
        visitor.marker(f"D{number}").dispatch_event("click")
        expect(page.locator(".drt-text.label").first).to_have_text(f"Rider {name}")

    page.goto((tmp_path / "report.html").as_uri())
    assert page.title() == scenario.name
    check_names_on_map(page)
    assert set(AWKWARD_NAMES) <= set(page.locator("td").all_text_contents())
    expect(page.locator("canvas.leaflet-tile").first).to_be_attached()
    page.get_by_role("button", name="Everyone drives alone").click()
    page.get_by_role("button", name="Play").click()
    expect(page.locator(".drt-car.alone").first).to_be_attached()


def test_a_heat_map_cell_becomes_the_current_plan(visit, visitor):
    saved = visit("sensitivity", on_a_line([{"km": 1}, {"km": 1.1}], [{"km": 2, "seats": 1}]))
    visitor.press("Both together")
    visitor.page.locator(".mark-text text", has_text="1 left").first.click()
    visitor.press("Make it current")
    assert (saved().settings.max_walk_m, saved().settings.fleet_size) == (0, 1)


def test_a_pinned_plan_stands_beside_the_current_one(visit, visitor, demo):
    visit("sensitivity", demo.scenario)
    visitor.press("Compare two plans")
    visitor.page.get_by_label("Name for the current plan").fill("*six*")
    visitor.press("Pin it")
    visitor.slide(1, "ArrowLeft")
    expect(visitor.page.locator(".finding")).to_contain_text("Slower for")
    expect(visitor.page.locator(".finding")).to_contain_text("*six*")
    for frame, cars in enumerate((6, 5)):
        expect(visitor.page.frame_locator("iframe").nth(frame).locator("[data-car]")).to_have_count(
            cars
        )


def test_from_a_search_to_a_fleet_in_another_town(visit, visitor, demo, map_server):
    saved, page, town = visit("data", demo.scenario), visitor.page, block()
    town.node((0, 5), railway="station", name="<Central>")
    sides = [str(side) for side in (LAT, LAT + 0.002, LON, LON + 0.004)]
    map_server.answers["search"] = (200, [{"display_name": "Blockton, Far", "boundingbox": sides}])
    map_server.answers["map"] = (429, b"")
    visitor.press("Map area")
    page.get_by_label("Town or district").fill("Blockton")
    page.get_by_label("Town or district").press("Enter")
    # A map that finishes loading cuts the page's run short, and the search must outlast that.
    expect(
        page.get_by_text("Searching …").or_(page.get_by_text("Found", exact=True))
    ).to_be_visible()
    visitor.on_map("void Drt.view.channel.send({ type: 'hello' })")
    page.get_by_role("button", name="Download 6").click()
    expect(page.get_by_role("alert")).to_contain_text("too many requests")
    assert saved().demand == demo.scenario.demand

    map_server.answers["map"] = (200, town.overpass_answer())
    page.get_by_role("button", name="Download 6").click()
    expect(page.locator(".drt-text.title").first).to_have_text("Data: Blockton")
    visitor.settle()
    page.get_by_label("Use a station or airport as the hub").click()
    page.get_by_role("option", name="<Central>").click()
    visitor.settle()
    visitor.press("Next: Trains")
    visitor.press("Typed times")
    page.get_by_label("Departures, for riders").fill("07:30")
    page.get_by_label("Departures, for riders").press("Enter")
    visitor.press("Meet 1 departure")
    visitor.press("Next: Demand")
    visitor.tool("Draw a zone")
    for north, east in ((-4, -4), (6, -4), (6, 2), (-4, 2), (-4, -4)):
        visitor.click_at(LAT + north / 1000, LON + east / 1000)
    visitor.settle()
    assert LON + 0.001 < max(party.lon for party in saved().demand) < LON + 0.0023
    page.get_by_label("Riders a day", exact=True).fill("6")
    visitor.press("Next: Vans")
    visitor.press("Use these vans")
    page.get_by_text("Next: Which roster?").click()
    page.get_by_role("spinbutton", name="Days to plan").fill("2")
    page.keyboard.press("Enter")
    expect(page.locator(".finding")).to_contain_text("95 % of riders on all 2 days tried")
    visitor.settle()
    expect(page.locator(".mark-text", has_text="06:00–09:00")).to_be_visible()
    visitor.press("Open the hardest")
    visitor.wait_for_routes()
    expect(page.get_by_text("of the study, opened with its roster. The riders")).to_be_visible()


def test_import_with_a_swap_then_edit_in_the_table(visit, visitor, demo):
    saved, page = visit("data", demo.scenario), visitor.page
    visitor.press("Import")
    table = {"name": "r.csv", "mimeType": "text/csv", "buffer": b"id;lat;lon\n007;9,51;47,16\n"}
    page.locator("input[type=file]").set_input_files(table)
    expect(page.locator(".drt-text.warning")).to_contain_text("look swapped")
    visitor.press("Swap latitude and longitude")
    visitor.press("Import 1 party into a copy of the scenario")
    assert [(party.id, party.lat) for party in saved().demand] == [("007", 47.16)]

    expect(page.get_by_text("The cars are made up.")).to_be_visible()

    visitor.press("Riders and cars")
    for name in ("first", "second"):
        page.locator(".dvn-scroller").first.dblclick(position={"x": 190, "y": 52})
        page.locator("#portal textarea").fill(name)
        page.keyboard.press("Enter")
        visitor.settle()
        assert saved().demand[0].name == name
    page.get_by_role("button", name="Undo").click()
    visitor.settle()
    assert saved().demand[0].name == "first"


def test_a_notebook_shows_the_map_with_its_streets_and_playback(visitor, folder, demo):
    notebook = folder / "notebook.html"
    notebook.write_text(Evaluation(demo).map()._repr_html_(), "utf-8")
    visitor.page.goto(notebook.as_uri())
    expect(visitor.map.locator("[data-car]")).to_have_count(len(demo.problem.fleet))
    expect(visitor.map.get_by_role("button", name="Play")).to_be_visible()
    expect(visitor.map.locator("canvas.leaflet-tile").first).to_be_visible()
    assert visitor.troubles == []
