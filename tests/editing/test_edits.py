import itertools

import pytest

from drt_core import InputError, Scenario, load_scenario, solve
from drt_core.editing import additions, edits
from drt_core.files.exports.scenario_tables import frame_of, table_of
from drt_core.files.imports.importing import import_table
from drt_core.files.tables.import_findings import Choices
from tests.tiny import on_a_line, small_service

CLICKS = [
    (additions.place_hub, 47.1686, 9.5082),
    (additions.add_party, 47.066, 9.502),
    (additions.add_car, 47.21, 9.523),
]


@pytest.mark.parametrize("clicks", list(itertools.permutations(CLICKS)))
def test_three_clicks_in_any_order_give_a_plan(clicks):
    scenario = Scenario()
    for edit, lat, lon in clicks:
        scenario = edit(scenario, lat, lon)
    assert scenario.cars[0].destination == scenario.hub
    assert len(solve(scenario, iterations=5).routes) == 1


def test_a_new_rider_gets_times_that_fit_the_demo():
    assert (
        solve(additions.add_party(load_scenario("demo"), 47.163, 9.511), iterations=40).unserved
        == ()
    )


def test_a_shared_place_moves_for_every_car():
    moved = edits.move_place(load_scenario("paper"), "S1", 47.15, 9.51)
    assert [car.origin.lat == 47.15 for car in moved.cars] == [True, True, False]


@pytest.mark.parametrize("size", [0, 2, 3, 5])
def test_a_new_car_joins_the_cars_in_use(size):
    scenario = additions.add_car(load_scenario("paper").with_settings(fleet_size=size), 47.15, 9.51)
    assert len(scenario.fleet()) == size + 1
    assert "R4" in [car.id for car in scenario.fleet()]


def test_deleting_a_destination_sends_its_cars_to_the_hub():
    scenario = edits.delete_place(load_scenario("paper"), "S3")
    assert {car.destination for car in scenario.cars} == {scenario.hub}
    assert [car.id for car in edits.delete_place(scenario, "S1").cars] == ["R3"]


def test_an_arrival_after_midnight_is_put_on_the_next_day():
    scenario = on_a_line([], [{"km": 1, "depart_earliest": "23:40"}])
    assert edits.change_car(scenario, "R1", arrive_latest="00:20").cars[0].arrive_latest == "24:20"


def test_own_matrices_allow_deleting_but_say_what_to_do_about_moving():
    scenario = on_a_line([{"km": 1}], [{"km": 2}])
    assert edits.delete_place(scenario, "D1").demand == ()
    with pytest.raises(InputError, match="switch it to the road map"):
        edits.move_place(scenario, "D1", 47, 9)


@pytest.mark.parametrize("kind", ["riders", "cars", "stops", "hubs"])
def test_a_service_comes_back_from_its_tables_unchanged(kind):
    service = small_service()
    table = table_of(frame_of(service, kind), kind)
    assert import_table(service, table, Choices(as_typed=kind == "cars")).scenario == service


def test_a_stop_can_be_deleted_but_not_a_hub_that_riders_need():
    service = small_service()
    assert [stop.id for stop in edits.delete_place(service, "B1").stops] == ["B2"]
    with pytest.raises(InputError, match="hub of D6"):
        edits.delete_place(service, "M2")
