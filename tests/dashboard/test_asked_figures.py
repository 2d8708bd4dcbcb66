"""The steps ask for traffic, time to leave the train and money, and mark what is not yet set."""

import pytest

from drt_core.dashboard.state.workspace import Workspace
from drt_core.demand.sample import has_own_riders
from drt_core.editing.placeholders import placeholders, with_traffic, with_van_rate
from drt_core.editing.van_type import ready_for_vans, van_type_of, with_vans
from drt_core.files.imports.train_lists import typed_calls
from drt_core.presentation.sentences import small_print
from drt_core.presentation.sentences.small_print import placeholder_note
from drt_core.roads.usual_speed import free_speed_kmh
from tests.dashboard.apps import button, field, opened, text_of
from tests.files.reading import BASE
from tests.tiny_map import TinyMap, place

pytestmark = pytest.mark.usefixtures("fresh_store")
WITH_TRAINS = BASE.replace(trains=typed_calls("07:30, 08:00", "departure"))
WITH_A_VAN = with_vans(WITH_TRAINS, van_type_of(WITH_TRAINS), 1)


def number(app, label):
    return next(each for each in app.number_input if each.label.startswith(label))


def prices(scenario):
    return {(van.cost_per_hour, van.cost_per_day, van.cost_per_km) for van in scenario.vans()}


def test_the_note_names_what_nobody_has_set():
    own_day = with_van_rate(WITH_A_VAN, "cost_per_day", 120)  # the placeholder's own figure
    own_km = with_van_rate(with_traffic(own_day, 1), "cost_per_km", 0)
    all_in = with_van_rate(own_day, "cost_per_hour", 36)
    assert list(map(placeholder_note, (WITH_A_VAN, own_km, all_in, with_traffic(all_in, 1.4)))) == [
        "The vans' rates and the traffic are placeholders.",
        "The vans' hourly rate is a placeholder.",
        "The traffic is a placeholder.",
        "",
    ]
    assert prices(all_in) == {(36, 120, 0)}
    assert "€0.60 a km (placeholder), €36.00 an hour (placeholder) and €120 a day," in (
        small_print.van_in_words(own_day)
    )


def test_the_assumptions_mark_placeholders_and_list_overhead_and_fare():
    rows = dict(small_print.assumptions(WITH_A_VAN.replace(rates={"fare": 2.5}), True))
    assert (rows["Overhead"], rows["Fare"]) == ("not set", "€2.50, in a budget only")
    marked = [label for label, value in rows.items() if "placeholder" in value]
    assert marked == ["Traffic factor (×)", "Rates of V1", "Traffic"]
    own = with_van_rate(with_traffic(WITH_A_VAN, 1), "cost_per_hour", 80)
    assert "placeholder" not in str(small_print.assumptions(own, True))


def test_the_speed_is_that_of_the_drives_from_the_corners(tmp_path):
    town = TinyMap()
    town.way((0, 0), (1000, 0), (1200, 0), maxspeed="50")
    network = town.area(tmp_path).network()
    assert free_speed_kmh(network, place(0, 0)) is None
    town.way((1000, 0), (1000, 100))
    assert free_speed_kmh(town.area(tmp_path).network(), place(0, 0)) == pytest.approx(40, abs=0.1)


def test_traffic_is_chosen_with_the_area_and_an_own_factor_stays():
    def choice():
        return next(each for each in app.selectbox if "traffic" in each.label)

    app, workspace = opened("data", BASE, section="Map area")
    assert choice().options[0].startswith("Placeholder: empty roads, ")
    choice().set_value("1.9").run()
    assert (workspace.scenario.settings.traffic_factor, len(choice().options)) == (1.9, 5)
    button(app, "Fit or type a factor").click().run()
    number(app, "Traffic factor").set_value(1).run()
    assert choice().options[0].startswith("Your own factor, ")
    assert "traffic_factor" not in placeholders(workspace.scenario)


def test_only_the_dashboard_gives_time_to_leave_the_train_and_a_typed_0_stays():
    workspace = Workspace("local")
    workspace.create_empty("New", None)
    assert (workspace.scenario.settings.exit_min, ready_for_vans(BASE).settings.exit_min) == (2, 0)
    app, workspace = opened("data", WITH_TRAINS.with_settings(exit_min=2), section="Trains")
    number(app, "Time to leave").set_value(0).run()
    button(app, "Vans").click().run()
    button(app, "Use these vans").click().run()
    assert (len(workspace.scenario.cars), workspace.scenario.settings.exit_min) == (1, 0)


def test_first_vans_bring_corners_and_an_hourly_rate_is_all_in():
    app, workspace = opened("data", WITH_TRAINS.replace(forecast={}), section="Vans")
    assert number(app, "All-in").placeholder == "36 (placeholder)"
    number(app, "All-in").set_value(80).run()
    field(app, "Fare").set_value("2,5").run()
    number(app, "Shortest shift").set_value(4).run()
    scenario = workspace.scenario
    assert (prices(scenario), scenario.rates.fare) == ({(80, 0, 0)}, 2.5)
    assert (scenario.study.min_shift_h, scenario.settings.exit_min) == (4, 2)
    assert (scenario.study.corners, has_own_riders(scenario)) == (True, False)
    assert scenario.stops
    app.toggle[0].set_value(False).run()
    assert (workspace.scenario.study.corners, workspace.scenario.stops) == (False, ())
    field(app, "Overhead (%)").set_value("a lot").run()
    assert "must be a number" in text_of(app)
    field(app, "Fare").set_value("").run()
    assert workspace.scenario.rates.fare is workspace.scenario.rates.overhead_percent is None
