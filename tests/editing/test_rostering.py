"""Where a van's shifts come from: typing, a table, the riders' times, or a version 2 file."""

import pytest

from drt_core.editing.additions import add_party, add_van_at
from drt_core.editing.edits import change_vans
from drt_core.editing.shift_fitting import shifts_for, with_trains_in
from drt_core.editing.version_2_vans import count_vehicles, with_rostered_vans
from drt_core.files.exports.scenario_tables import editable_frame, own_table
from drt_core.files.exports.spreadsheets import table_csv
from drt_core.files.imports.edited_tables import apply_frame
from drt_core.files.imports.importing import import_table
from drt_core.files.tables.shift_cells import read_shifts
from drt_core.files.tables.table import find_table
from drt_core.model.shift import write_shifts
from drt_core.presentation.sentences.plan_summary import headline
from tests.files.reading import BASE, read, said
from tests.tiny import on_a_line, solved, split_shift_service

TWO = "05:30-09:30, 15:30-19:30"
RIDERS = [{"km": 5, "arrive_by": "07:00"}, {"km": 5, "direction": "from_hub", "earliest": "17:00"}]


def hours(scenario):
    return [write_shifts(car.shifts) for car in scenario.cars]


def split_at_noon(**settings):
    """One van as version 2 has a split shift."""
    van = {"km": 0, "returns": True, "max_runs": 9, "cost_per_day": 25}
    halves = [("05:00", "12:00"), ("12:00", "20:00")]
    cars = [van | {"depart_earliest": start, "arrive_latest": end} for start, end in halves]
    return on_a_line(RIDERS, cars, max_wait_min=5, **settings)


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        (TWO, TWO),
        ("15:30 - 19:30; 5:30–9:30", TWO),
        ("0530-0930 1530-1930", TWO),
        ("5.30-9.30 and 3:30-7:30 pm", TWO),
        ("6-9,16-19,", "06:00-09:00, 16:00-19:00"),
        ("06:00-01:00", "06:00-25:00"),
        ("20:00-23:00, 00:30-02:00", "20:00-23:00, 24:30-26:00"),
    ],
)
def test_shifts_are_read_as_people_type_them(typed, expected):
    assert write_shifts(read_shifts(typed)) == expected


@pytest.mark.parametrize(
    ("typed", "fault"),
    [
        ("mornings", "write shifts like 05:30-09:30"),
        ("06:00", "write shifts like"),
        ("06:00-09:00, 16:00", "write shifts like"),
        ("09:00-06:00", "ends before it starts"),
        ("6-10, 9-12", "overlap"),
        (",".join(f"{h}:00-{h}:30" for h in range(5, 12)), "a van can have 6"),
    ],
)
def test_what_is_no_roster_is_refused(typed, fault):
    with pytest.raises(ValueError, match=fault):
        read_shifts(typed)


@pytest.mark.parametrize(
    ("times_h", "expected"),
    [
        ([], "06:00-09:00, 16:00-19:00"),
        ([7.2], "05:30-09:00"),
        ([6, 9, 12, 15], "05:00-16:00"),
        ([0.25], "00:00-02:00"),
    ],
)
def test_fitted_shifts_cover_the_trains_and_leave_long_lulls_unpaid(times_h, expected):
    assert write_shifts(shifts_for([3600 * hour for hour in times_h])) == expected


def test_a_new_van_is_rostered_and_a_new_rider_travels_within_its_shifts():
    scenario = BASE.replace(demand=[{"id": "A", "lat": 47.1, "lon": 9.5, "arrive_by": "08:30"}])
    scenario = add_van_at(scenario, BASE.hub)
    assert hours(add_van_at(scenario, BASE.hub)) == ["07:00-10:00"] * 2
    assert add_party(scenario, 47.1, 9.51, "from_hub").demand[-1].earliest == "08:30"


@pytest.mark.parametrize(
    ("header", "cells", "expected"),
    [
        ("Shift", f'"{TWO}"', TWO),
        ("shifts", "06:00-14:00", "06:00-14:00"),
        ("Shift", "06:00-14:00", "06:00-14:00"),
        ("Shift start,Shift end", "06:00,14:00", "06:00-14:00"),
        ("Shift start", "05:00", "05:00-09:00, 16:00-19:00"),
        ("Seats", "8", "06:00-09:00, 16:00-19:00"),
        ("max_runs,depart_earliest,arrive_latest", "5,06:00,14:00", "06:00-14:00"),
        ("End lat,End lon,Shift", "47.2,9.5,06:00-14:00", "06:00-14:00"),
    ],
)
def test_every_imported_van_is_rostered_and_assumed_hours_are_told(header, cells, expected):
    reading = read(f"Van,Depot lat,Depot lon,{header}\nV,47.1,9.5,{cells}", "cars")
    assert hours(reading.scenario) == [expected]
    assert ("not given in full" in said(reading)) == (header in ("Shift start", "Seats"))


def test_imported_vans_take_the_rates_and_shifts_of_the_scenarios_own():
    own = change_vans(
        add_van_at(BASE, BASE.hub), cost_per_hour=85, cost_per_day=0, shifts=read_shifts("6-10")
    )
    table = find_table("cars", b"Van,lat,lon\nNew,47.1,9.5", "vans.csv", None, None)
    [van] = import_table(own, table).scenario.cars
    assert (van.id, own.standing_cost(van)) == ("New", 4 * 85)


def test_trains_can_be_cut_to_those_that_the_shifts_can_meet():
    calls = [
        ("departure", "06:20"),
        ("departure", "06:30"),
        ("arrival", "08:30"),
        ("arrival", "08:40"),
    ]
    scenario = BASE.replace(trains=[{"kind": kind, "time": time} for kind, time in calls])
    kept = with_trains_in(scenario, read_shifts("6-9, 16-19")).trains
    assert [call.time for call in kept] == ["06:30", "08:30"]


def test_a_faulty_cell_of_shifts_is_named():
    [message] = read('Van,lat,lon,Shift\nV,47.1,9.5,"6:00-10:00, 9:00-12:00"', "cars").messages()
    assert "column Shift: '6:00-10:00, 9:00-12:00' cannot be worked by one van" in message


@pytest.mark.parametrize("scenario", [split_shift_service(), split_at_noon()])
def test_exported_vans_come_back_as_they_were(scenario):
    table = table_csv(own_table(scenario, "cars")).decode("utf-8-sig")
    assert read(table, "cars").scenario.cars == scenario.cars


def test_the_table_editor_takes_shifts_and_leaves_older_vans_alone():
    scenario = split_at_noon()
    frame = editable_frame(scenario, "cars")
    assert apply_frame(scenario, frame, "cars") == (scenario, True)
    frame.loc[0, "shifts"] = TWO
    edited, as_typed = apply_frame(scenario, frame, "cars")
    assert (hours(edited), edited.cars[1], as_typed) == ([TWO, ""], scenario.cars[1], False)


def test_a_version_2_split_shift_keeps_its_cars_and_cost_but_is_told_as_one_van():
    result = solved(split_at_noon(cost_weight=1))
    assert "served by 1 van" in headline(result)
    assert result.plan.format == "drt-plan/2"
    assert result.plan.objective_min == pytest.approx(11 + 2 * (25 + 10 * 0.3 + 10.5 / 60 * 12))


def test_it_becomes_one_rostered_van_with_a_break_and_the_whole_rate_for_a_day():
    rostered = with_rostered_vans(split_at_noon(fleet_size=4))
    assert hours(rostered) == ["05:00-08:30, 15:30-20:00"]
    assert (rostered.cars[0].cost_per_day, rostered.settings.fleet_size) == (50, 2)
    assert not solved(rostered).unserved


def test_cars_that_cannot_be_one_van_stay_apart():
    scenario = split_at_noon()
    early, late = scenario.cars
    elsewhere = {"id": "S9", "lat": 47.1, "lon": 9.5}
    for other in (
        late.replace(origin=elsewhere, destination=elsewhere),
        late.replace(seats=8),
        late.replace(depart_earliest="11:59"),
    ):
        assert count_vehicles([early, other]) == 2
        assert (
            len(with_rostered_vans(scenario.replace(matrices=None, cars=[early, other])).cars) == 2
        )
    rostered = with_rostered_vans(scenario).cars[0]
    assert count_vehicles([rostered.replace(shifts=[each]) for each in rostered.shifts]) == 2
