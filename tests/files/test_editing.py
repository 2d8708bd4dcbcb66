"""An edit in a table has the effect that it has on the map."""

import pandas as pd
import pytest

from drt_core import InputError, load_scenario
from drt_core.editing import additions, edits
from drt_core.files.exports.scenario_tables import frame_of
from drt_core.files.imports.edited_tables import apply_frame
from drt_core.files.imports.importing import import_table
from drt_core.files.tables.import_findings import Choices
from drt_core.files.tables.table import find_table


def with_a_second_hub():
    """A van starts there, and a private car ends there."""
    scenario = additions.add_hub(load_scenario("demo"), 47.14, 9.52, "Vaduz")
    scenario = edits.change_car(scenario, "R1", destination=scenario.hubs[0])
    return additions.add_van_at(scenario, scenario.hubs[0])


@pytest.mark.parametrize("size", [None, 0, 3, 6, 8])
@pytest.mark.parametrize("rows", [[0], [5], [1, 4], [0, 1, 2, 3, 4, 5]])
def test_deleting_cars(size, rows):
    on_the_map = scenario = load_scenario("demo").with_settings(fleet_size=size)
    for row in rows:
        on_the_map = edits.delete_car(on_the_map, scenario.cars[row].id)
    in_the_table = apply_frame(scenario, frame_of(scenario, "cars").drop(rows), "cars").scenario
    assert in_the_table == on_the_map
    if size != 8:
        gone = {scenario.cars[row] for row in rows}
        assert list(in_the_table.fleet()) == [car for car in scenario.fleet() if car not in gone]


@pytest.mark.parametrize("size", [None, 0, 3, 6, 8])
def test_an_added_car_is_in_use(size):
    scenario = load_scenario("demo").with_settings(fleet_size=size)
    row = pd.DataFrame([{"id": "New", "origin_lat": 47.16, "origin_lon": 9.51}])
    frame = pd.concat([frame_of(scenario, "cars"), row], ignore_index=True)
    edited = apply_frame(scenario, frame, "cars").scenario
    found = find_table("cars", row.to_csv(index=False).encode(), "cars.csv")
    assert import_table(scenario, found, Choices(add=True)).scenario == edited
    assert "New" in [car.id for car in edited.fleet()]
    assert len(edited.fleet()) == len(scenario.fleet()) + 1
    frame.loc[6, "seats"] = 7  # the user goes on typing in the table's last row
    assert apply_frame(edited, frame, "cars") == (edits.change_car(edited, "New", seats=7), True)


def test_giving_a_spare_car_another_id_leaves_it_spare():
    scenario = load_scenario("demo").with_settings(fleet_size=3)
    frame = frame_of(scenario, "cars")
    frame.loc[5, "id"] = "Other"
    assert apply_frame(scenario, frame, "cars").scenario.fleet() == scenario.fleet()


def test_cars_follow_a_hub_that_is_moved_and_named():
    scenario = with_a_second_hub()
    frame = frame_of(scenario, "hubs").assign(lat=47.15, name="Post")
    on_the_map = edits.change_place(scenario, scenario.hubs[0].id, lat=47.15, name="Post")
    assert apply_frame(scenario, frame, "hubs") == (on_the_map, True)
    with pytest.raises(InputError, match="row 1, column Latitude"):
        apply_frame(scenario, frame.assign(lat=470), "hubs")


def test_deleting_a_hub():
    scenario = with_a_second_hub()
    hub_id, emptied = scenario.hubs[0].id, frame_of(scenario, "hubs").drop(0)
    assert apply_frame(scenario, emptied, "hubs").scenario == edits.delete_place(scenario, hub_id)
    with pytest.raises(InputError, match="This is the hub of D1"):
        apply_frame(edits.change_place(scenario, "D1", hub=hub_id), emptied, "hubs")


def test_a_rider_who_is_turned_round_keeps_the_train():
    scenario = load_scenario("service")
    frame, party = frame_of(scenario, "riders"), scenario.demand[0]
    frame.loc[0, "direction"] = "to_hub" if party.from_hub else "from_hub"
    assert apply_frame(scenario, frame, "riders") == (edits.turn_round(scenario, party.id), False)
