"""The Data page's trains, imports and traffic."""

from drt_core import load_scenario
from drt_core.editing.train_choice import with_calls
from drt_core.files.imports.train_lists import typed_calls
from drt_core.presentation.charts.timeline_chart import timeline_specs
from drt_core.presentation.maps.scene import plan_scene
from drt_core.presentation.sentences.stories import party_story
from tests.dashboard.apps import button, field, opened, text_of
from tests.files.reading import BASE
from tests.tiny import on_a_line, solved


def at(name, scenario):
    return opened("data", scenario, section=name)


def labelled(widgets, label):
    return next(each for each in widgets if each.label == label)


def upload(app, content):
    app.file_uploader[0].set_value(("t.csv", content, "text/csv"))
    return app.run()


def test_typed_trains_are_kept_and_riders_move_to_them():
    rider = {"id": "A", "lat": 47.16, "lon": 9.51, "arrive_by": "07:00"}
    app, workspace = at("Trains", BASE.replace(demand=[rider]))
    app.button_group(key="train-source").set_value("Typed times").run()
    field(app, "Departures, for riders to the hub").set_value("soon").run()
    assert "“soon” is not understood" in text_of(app)
    field(app, "Departures, for riders to the hub").set_value(
        "every 30 min from 6:12 to 8:00"
    ).run()
    button(app, "Meet 4 departures").click().run()
    assert "meets 4 departures at the hub." in text_of(app)
    button(app, "Move 1 party to a train").click().run()
    assert workspace.scenario.demand[0].arrive_by == "07:12"
    button(app, "Remove all").click().run()
    assert workspace.scenario.trains == ()


def test_a_log_of_another_town_offers_its_busiest_place_as_a_new_hub():
    app, workspace = at("Import", BASE)
    upload(app, b"o_lat,o_lon,d_lat,d_lon\n51.6,-3.01,51.589,-3\n51.589,-3,51.58,-2.99")
    assert button(app, "Import").disabled
    button(app, "Make the busiest place the hub").click().run()
    assert (workspace.scenario.hub.lat, workspace.scenario.name) == (51.589, "t")
    assert not button(app, "Import 2 parties").disabled


def test_faults_stand_in_full_and_a_guessed_code_page_can_be_changed():
    app, _ = at("Import", BASE)
    upload(app, "name,lat,lon,Pax\n山田太郎,47.1,9.5,1\nB,47.1,9.5,two".encode("euc_jp"))
    assert "t.csv, row 3, column Pax: &#x27;two&#x27; is not a number" in text_of(app)
    next(box for box in app.selectbox if "letters" in box.label).set_value(
        "euc_jis_2004: 山田太郎"
    ).run()
    next(each for each in app.toggle if "fault" in each.label).set_value(True).run()
    assert list(app.dataframe[0].value["Name"]) == ["山田太郎"]


def test_observed_trips_set_the_factor():
    app, workspace = at("Traffic", BASE)
    rows = "".join(f"47.15{n},9.512,47.17,9.51,{900 - 20 * n}\n" for n in range(8))
    upload(app, f"o_lat,o_lon,d_lat,d_lon,duration_s\n{rows}".encode())
    assert "8 trips took" in text_of(app)
    next(each for each in app.button if each.label.startswith("Use the factor")).click().run()
    scenario = workspace.scenario
    assert scenario.settings.traffic_factor == scenario.observed_traffic.factor > 1


def test_the_timeline_and_the_playback_show_trains_that_nobody_takes_too():
    scenario = on_a_line([{"km": 5, "arrive_by": "07:30"}], [{"km": 6}])
    calls = [call.replace(line="S3") for call in typed_calls("07:20 07:30 12:00", "departure")]
    result = solved(with_calls(scenario, None, calls))
    ticks = [
        (train["label"], train["taken"]) for train in plan_scene(result.scenario, result).trains
    ]
    assert ticks == [("07:20 departure: S3", False), ("07:30 departure: S3", True)]
    chart = str(timeline_specs(result))
    assert ("07:20 departure: S3" in chart, "12:00" in chart) == (True, False)


def test_a_time_between_the_listed_trains_is_not_called_a_train():
    scenario = on_a_line([{"km": 5, "arrive_by": "13:10"}], [{"km": 6}])
    assert "13:10 train" in party_story(solved(scenario), scenario.demand[0])
    result = solved(with_calls(scenario, None, typed_calls("07:30", "departure")))
    assert "train" not in party_story(result, result.scenario.demand[0])
    assert plan_scene(result.scenario, result).trains == []


def test_one_of_several_parties_at_a_stop_can_be_chosen():
    app, workspace = opened("plan", on_a_line([{"km": 5}, {"km": 5}], [{"km": 6}]))
    workspace.selected = "D1"
    next(b for b in app.run().selectbox if "at this place" in b.label).set_value("D2").run()
    assert "Rider D2" in text_of(app)


def test_booking_times_are_made_up_for_a_log_in_the_preview_and_taken_back_later():
    app, workspace = at("Import", load_scenario("service").replace(demand=(), matrices=None))
    upload(app, b"lat,lon,Pickup time\n" + b"47.2,9.53,09:00\n" * 20)
    labelled(app.toggle, "Make up booking times").set_value(True).run()
    button(app, "Import 20 parties").click().run()
    assert workspace.scenario.has_bookings
    app, workspace = at(
        "Demand", workspace.scenario.replace(study={"source": "riders", "drawn_bookings": True})
    )
    assert "Their booking times are made up" in text_of(app)
    labelled(app.toggle, "Make up booking times").set_value(False).run()
    assert not workspace.scenario.has_bookings


def test_the_shortest_notice_pushes_the_usual_one():
    scenario = load_scenario("service").replace(matrices=None, study={"source": "forecast"})
    app, workspace = at("Demand", scenario.replace(forecast={"booked_before_percent": 45}))
    labelled(app.number_input, "Shortest notice (min)").set_value(60).run()
    assert workspace.scenario.forecast.notice_min == 60


def test_party_size_and_the_spread_between_days_can_be_set():
    scenario = load_scenario("service").replace(matrices=None)
    app, workspace = at("Demand", scenario.replace(study={"source": "riders"}))
    labelled(app.number_input, "Spread between days (%)").set_value(12).run()
    assert "typically by 12 % beyond it" in text_of(app)
    labelled(app.radio, "The days of a study come from").set_value("forecast").run()
    labelled(app.number_input, "Persons a booking").set_value(2).run()
    assert workspace.scenario.forecast.persons_per_booking == 2
    assert "real services: the share booked earlier, no-shows and the spread" in text_of(app)
