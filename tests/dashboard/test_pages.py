"""Every page and section in every kind of state. The browser tests cover the map itself."""

import pytest
from streamlit.testing.v1 import AppTest

from drt_core import Scenario, load_scenario
from drt_core.dashboard.parts import widgets
from drt_core.dashboard.parts.map_events import apply_edit, new_events
from drt_core.dashboard.state.workspace import Workspace
from drt_core.editing.edits import change_car
from drt_core.editing.version_2_vans import with_rostered_vans
from drt_core.errors import InputError
from drt_core.folders import shipped_root
from tests.dashboard.apps import button, field, opened, settled, text_of
from tests.tiny import RELEASED_SERVICE, on_a_line, shifts, small_service

pytestmark = pytest.mark.usefixtures("fresh_store")
PAGES = ["plan", "data", "sensitivity", "solver", "present"]
ELSEWHERE = {"id": "M", "lat": 1, "lon": 1}
STATES = {
    "blank": Scenario(),
    "no map": Scenario.from_dict({"hub": ELSEWHERE}),
    "own matrices": on_a_line(
        [{"km": 1, "latest": "07:00"}, {"km": 1.1}], [{"km": 2}], dwell_s=300
    ),
    "service": small_service(),
    "bookings": on_a_line(
        [
            {"km": 5, "arrive_by": "07:30", "booked_at": "07:21"},
            {"km": 3, "arrive_by": "08:30", "booked_at": "07:00", "no_show": True},
            {"km": 4, "direction": "from_hub", "earliest": "09:00"},
        ],
        [{"km": 0, "returns": True, "shifts": shifts("06:00-12:00")}],
    ),
    "nobody served": on_a_line([{"km": 1, "persons": 9}], [{"km": 2}]),
}


@pytest.mark.parametrize("state", STATES)
@pytest.mark.parametrize("page", PAGES)
def test_each_page_opens_first_and_shows_all_its_sections(page, state, monkeypatch):
    monkeypatch.setattr("drt_core.studies.sweep.cell_iterations", lambda _: 1)
    app, _ = opened(page, STATES[state].replace(study={"days": 1}))
    for key in [each.key for each in app.button if str(each.key).startswith("section-")]:
        if "How many" not in key:
            assert "drt-text" in text_of(settled(app.button(key=key).click()))
    for option in app.segmented_control[0].options if app.segmented_control else ():
        app.segmented_control[0].set_value(option)
        assert "drt-text" in text_of(settled(app))


@pytest.mark.parametrize("page", PAGES[2:])
def test_an_empty_scenario_says_what_to_do_next(page):
    assert "for want of a hub" in text_of(opened(page, Scenario())[0])


def test_the_entry_script_opens_the_plan_page_on_the_demo():
    app = AppTest.from_file(str(shipped_root() / "app.py"), default_timeout=120)
    assert "Morning trains at Schaan" in text_of(settled(app))


def test_going_back_to_a_slider_value_shows_the_same_plan():
    app, workspace = opened("plan", load_scenario("paper"))
    plans = []
    for cars in (4, 3, 4):
        app.slider[1].set_value(cars)
        settled(app)
        plans.append(workspace.planning().value.result.plan)
    assert plans[0] == plans[2]
    assert [len(plan.unserved) > 0 for plan in plans] == [False, True, False]


def test_notice_and_a_booking_time_can_be_changed_and_only_where_riders_book():
    app, workspace = opened("plan", STATES["bookings"])
    assert "1 rider refused" in text_of(app)
    notice = next(each for each in app.select_slider if each.label.startswith("Notice"))
    assert "rider refused" not in text_of(settled(notice.set_value("30 min").run()))
    workspace.undo()
    workspace.selected = "D1"
    field(app.run(), "Booked at").set_value("7:18").run()
    assert "Booked 07:18. Told: be at" in text_of(settled(app))
    plain, _ = opened("plan", STATES["service"])
    assert not [each for each in plain.select_slider if each.label.startswith("Notice")]


def test_the_proof_button():
    app, _ = opened("plan", STATES["own matrices"])
    next(button for button in app.button if button.label == "Could it be better?").click()
    assert "Proven best" in text_of(settled(app))


def test_the_solver_page_runs_all_three():
    app, _ = opened("solver", STATES["own matrices"])
    app.slider[0].set_value(1).run()
    next(button for button in app.button if button.label == "Run").click()
    table = settled(app).dataframe[0].value
    assert list(table["Solver"]) == ["hybrid", "paper", "exact"] * 2
    assert list(table["Best (min)"]) == list(table["Bound (min)"])


def test_only_hybrid_is_offered_for_a_service():
    assert "Could it be better?" not in [
        b.label for b in opened("plan", STATES["service"])[0].button
    ]
    app, _ = opened("solver", STATES["service"])
    assert [box.disabled for box in app.checkbox] == [False, True, True]


@pytest.mark.parametrize(("place", "kind"), [("B1", "stop"), ("M2", "hub")])
def test_a_listed_stop_and_a_further_hub_can_be_selected(place, kind):
    app, workspace = opened("plan", STATES["service"])
    workspace.selected = place
    field(app.run(), "Name").set_value("Post office").run()
    assert workspace.scenario.places()[place].name == "Post office"
    assert f"Delete the {kind}" in [button.label for button in app.button]


def test_a_bad_time_is_refused_and_nothing_changes():
    app, workspace = opened("plan", STATES["own matrices"])
    workspace.selected = "D1"
    field(app.run(), "Earliest pick-up").set_value("7:30 am").run()
    assert "07:30–07:00 ends before it starts" in text_of(app)
    assert workspace.scenario.demand[0].earliest is None


def test_a_limit_can_be_set_and_emptied_again():
    app, workspace = opened("plan", STATES["own matrices"])
    for typed, stored in (("7,5", 7.5), ("", None)):
        field(app, "Longest trip of a car (km)").set_value(typed).run()
        assert workspace.scenario.settings.max_route_km == stored


def test_a_widget_starts_from_the_scenarios_value_so_a_run_cut_short_cannot_change_it():
    app, workspace = opened("plan", STATES["own matrices"])
    key = app.slider[0].key
    app.slider[0].set_value(100).run()
    assert app.slider[0].key == key
    workspace.undo()
    assert (list(app.run().slider[0].proto.default), app.slider[0].proto.set_value) == (
        [400],
        False,
    )
    assert app.slider[0].key != key


def test_repeated_map_events_are_applied_once():
    workspace = Workspace("local")
    clicks = [
        {"number": n, "type": "rider", "lat": 47.16, "lon": 9.5 + n / 1000} for n in (1, 2, 3)
    ]
    for message in (clicks[:1], clicks[:2], clicks[:2], clicks):
        for event in new_events(workspace, {"frame": "f", "events": message}):
            apply_edit(workspace, event)
    assert len(workspace.scenario.demand) == 25 + 3


def test_the_map_stays_when_the_hub_is_dragged_beyond_it():
    workspace = Workspace("local")
    workspace.create(Scenario())
    apply_edit(workspace, {"type": "hub", "lat": 48, "lon": 9})
    assert workspace.area().id == "liechtenstein"


def test_two_tabs_never_overwrite_each_other_in_silence():
    first, second, idle = (Workspace("local") for _ in range(3))
    first.edit(lambda scenario: scenario.with_settings(dwell_s=1))
    second.edit(lambda scenario: scenario.with_settings(dwell_s=2))
    idle.catch_up()
    assert "its own copy" in second.notices[0].text
    assert (idle.scenario, idle.saved.id) == (first.scenario, first.saved.id)
    assert Workspace("local", second.saved.id).scenario.settings.dwell_s == 2


def test_an_edit_cancels_the_search_that_it_outdates():
    workspace = Workspace("local")
    old = workspace.planning()
    workspace.edit(lambda scenario: scenario.with_settings(dwell_s=1))
    assert old.cancelled()
    workspace.planning().wait(120)
    assert workspace.planning().value.result.scenario.settings.dwell_s == 1


def test_the_balance_slider_comes_forward_for_a_service_and_sets_both_weights():
    app, workspace = opened("plan", STATES["service"])
    for words, weights in (("Cost only", (0, 1)), ("A rider's hour is worth €20", (1, 3))):
        app.select_slider[0].set_value(words).run()
        settings = workspace.scenario.settings
        assert (settings.rider_weight, settings.cost_weight) == weights
    assert "Service cost per rider" in text_of(settled(app))
    assert [box.label for box in opened("plan", STATES["own matrices"])[0].expander] == [
        "More settings"
    ]


def test_a_new_scenario_makes_promises_and_an_older_one_is_offered_them():
    app, workspace = opened("plan", on_a_line([{"km": 0.08}, {"km": 2}], [{"km": 3}]))
    assert workspace.scenario.settings.walk_to_hub_m is None
    next(button for button in app.button if button.label.startswith("Let those")).click()
    settled(app)
    assert workspace.planning().value.result.plan.on_foot == ("D1",)
    workspace.create_empty("Mine", None)
    assert workspace.scenario.settings.max_wait_min == 10


def test_a_rider_can_be_turned_round_and_sent_to_another_hub():
    app, workspace = opened("plan", STATES["service"])
    workspace.selected = "D1"
    app.run().radio[0].set_value("from_hub").run()
    app.selectbox[0].set_value("M2").run()
    party = workspace.scenario.demand[0]
    assert (party.direction, party.hub, party.earliest) == ("from_hub", "M2", "07:00")


def test_a_van_that_starts_at_the_hub_can_be_edited_there():
    workspace = Workspace("local")
    apply_edit(workspace, {"type": "van", "at": "M"})
    app, opened_workspace = opened("plan", workspace.scenario)
    opened_workspace.selected = workspace.selected
    field(app.run(), "Shifts").set_value("5:30-9:30, 15:30-19:30").run()
    [van] = opened_workspace.scenario.vans()
    assert van.on_duty_s == [(19_800, 34_200), (55_800, 70_200)]
    field(app, "Shifts").set_value("6-10, 9-12").run()
    assert "06:00-10:00 and 09:00-12:00 overlap. Nothing was changed." in text_of(app)
    assert opened_workspace.scenario.vans() == (van,)
    button(app, "Add another van here").click().run()
    field(app, "Shifts").set_value("10-14").run()
    assert [each.rostered_hours for each in opened_workspace.scenario.vans()] == [8, 4]


def test_the_vans_step_changes_only_what_is_typed():
    scenario = with_rostered_vans(load_scenario(RELEASED_SERVICE))
    scenario = change_car(scenario, "V2", shifts=[{"from": "06:00", "to": "10:00"}])
    app, workspace = opened("data", scenario, section="Vans")
    assert "The vans differ" not in text_of(app)  # a roster's may differ in their shifts
    next(each for each in app.number_input if "hourly" in each.label).set_value(85).run()
    vans = [(van.rostered_hours, van.cost_per_hour) for van in workspace.scenario.cars]
    assert vans == [(8, 85), (4, 85), (8, 85)]


def test_vans_without_shifts_are_offered_some_and_undo_takes_them_back():
    app, workspace = opened("plan", load_scenario(RELEASED_SERVICE))
    before = workspace.scenario
    assert "would cost €1,224 a day" in text_of(app)  # 3 × (120 + 8 h × 36)
    button(app, "Roster the vans").click().run()
    assert "V1, V2 and V3: 05:30–13:30." in text_of(app)
    assert [van.rostered_hours for van in workspace.scenario.cars] == [8, 8, 8]
    assert "Roster the vans" not in [each.label for each in app.button]
    workspace.undo()
    assert workspace.scenario == before


def test_a_change_that_nobody_made_edits_nothing(monkeypatch):
    monkeypatch.setattr(widgets.st, "session_state", state := {})
    workspace = Workspace("local")

    def dwell():
        value = workspace.scenario.settings.dwell_s
        widget = widgets.bound(workspace, "k", value, lambda s, new: s.with_settings(dwell_s=new))
        state[widget["key"]] = value
        return widget

    replaced = dwell()
    workspace.edit(lambda scenario: scenario.with_settings(dwell_s=1))
    for widget in (dwell(), replaced):
        widget["on_change"]()
    assert (workspace.scenario.settings.dwell_s, len(workspace.undo_stack)) == (1, 1)


def test_a_set_down_point_must_be_on_a_street_and_is_not_lost_in_silence(demo):
    workspace = Workspace("local")
    point = {"type": "set-down", "id": "M"}
    with pytest.raises(InputError, match="Cars cannot stop there"):
        apply_edit(workspace, point | {"lat": 47.1765, "lon": 9.4985})
    assert workspace.scenario.set_downs == ()
    apply_edit(workspace, point | {"lat": 47.1684, "lon": 9.5076})
    apply_edit(workspace, {"type": "move", "id": "M", "lat": 47.16, "lon": 9.51})
    assert "left your set-down point behind" in workspace.notices[-1].text
