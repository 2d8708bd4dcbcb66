"""Booking logs. All rows are made up; the headers are those of common tools."""

import json

import pytest
from hypothesis import given

from drt_core import InputError, load_scenario
from drt_core.cli.main import main
from drt_core.editing.edits import delete_place
from drt_core.editing.logged_days import with_logged_day
from drt_core.files.exports.plan_exports import EXPORTS
from drt_core.files.exports.scenario_tables import own_tables
from drt_core.files.exports.spreadsheets import table_csv, tables_workbook
from drt_core.model.scenario_file import dump_scenario, parse_scenario
from tests.files.reading import BASE, DAMAGE, damaged, outcome_of, read, said, times
from tests.tiny import with_awkward_names

LOG = """Booking ID,Status,Passenger status,Passengers,Pickup ID,Dropoff ID,Actual Pickup Time,Actual Dropoff Time
1,Validated,Trip completed,2,1,0,2031-01-14 07:00:00,2031-01-14 07:12:00
20,Cancelled by client,Cancelled,1,2,0,2031-01-14 07:05:00,2031-01-14 07:20:00
21,Validated,No show,1,2,0,2031-01-14 07:05:00,
22,Validated,Trip completed,1,1,2,2031-01-14 09:00:00,2031-01-14 09:10:00
23,Validated,Trip completed,3,0,2,2031-01-14 17:33:00,2031-01-14 17:45:00
24,Validated,Trip completed,1,0,1,2031-01-15 00:20:00,2031-01-15 00:30:00
25,Validated,Trip completed,1,2,0,2031-01-15 06:40:00,2031-01-15 06:50:00
"""  # noqa: E501
STOPS = (
    "index,name,latitude,longitude\n0,Station,47.1701,9.5101\n1,Mill,47.15,9.52\n2,Post,47.14,9.5"
)
TUESDAY = {"stops": STOPS, "day": "2031-01-14"}


def trips(scenario):
    return [(p.id, p.lat, p.persons, p.direction, p.earliest) for p in scenario.demand]


def test_a_log_names_its_days_and_is_never_merged():
    reading = read(LOG, stops=STOPS)
    assert reading.scenario is None
    assert reading.findings.offers["day"].options == {
        "2031-01-14": "Tue 2031-01-14: 4 parties, 6 riders",  # one is a no-show
        "2031-01-15": "Wed 2031-01-15: 1 party, 1 rider",
    }
    assert "no day 2031-01-16" in read(LOG, stops=STOPS, day="2031-01-16").messages()[0]
    assert "2 days" in read("Day,lat,lon\nMon,47.1,9.5\nTue,47.1,9.5").messages()[0]


def test_a_days_trips_get_their_direction_and_the_others_are_counted_and_named():
    reading = read(LOG, **TUESDAY)
    assert trips(reading.scenario) == [
        ("D1", 47.15, 2, "to_hub", "06:50"),  # the stop 1 has its id
        ("21", 47.14, 1, "to_hub", "06:55"),
        ("23", 47.14, 3, "from_hub", "17:33"),
        ("24", 47.15, 1, "from_hub", "24:20"),
    ]
    assert [stop.name for stop in reading.scenario.stops] == ["Station", "Mill", "Post"]
    assert "Left out 1 row (cancelled): 20 (row 3)" in said(reading)
    assert "Kept 1 row (no-show): 21 (row 4)" in said(reading)
    assert "1 row (no hub at either end): 22 (row 5)" in said(reading)
    assert len(read(LOG, keep_cancelled=True, **TUESDAY).scenario.demand) == 5


def test_the_scenario_keeps_every_day_through_a_file():
    scenario = parse_scenario(dump_scenario(read(LOG, **TUESDAY).scenario), "s")
    wednesday = with_logged_day(scenario, "2031-01-15")
    assert wednesday == read(LOG, stops=STOPS, day="2031-01-15").scenario
    assert with_logged_day(wednesday, "2031-01-14") == scenario
    assert read("lat,lon\n47.1,9.5", base=scenario).scenario.log is None
    broken = json.loads(dump_scenario(scenario))
    broken["log"]["days"][1]["rows"] = "id,lat,lon\nA,north,9.5"
    with pytest.raises(InputError, match="day 2031-01-15, row 1: lat"):
        with_logged_day(parse_scenario(json.dumps(broken).encode(), "s"), "2031-01-15")


def test_only_the_chosen_days_faults_stand_in_the_way_and_they_can_be_left_out():
    log = LOG + "26,Validated,,1,99,0,2031-01-15 08:00:00,\n"
    fault = "t, row 9, column Pickup ID: '99' is no known stop"
    assert f"1 row with a fault on other days. The first: {fault}" in said(read(log, **TUESDAY))
    assert read(log, stops=STOPS, day="2031-01-15").messages() == [fault]
    assert len(read(log, stops=STOPS, day="2031-01-15", skip_faulty=True).scenario.demand) == 1


def test_ids_without_their_table_ask_for_it_and_names_do_as_well_as_ids():
    assert "'1' in column Pickup ID. They need a table" in read(LOG).messages()[0]
    [party] = read("From,To,Time\nstation,Mill,17:00", stops=STOPS).scenario.demand
    assert (party.lat, party.direction, party.earliest) == (47.15, "from_hub", "17:00")


def test_of_a_regions_stops_only_the_used_ones_are_listed():
    stops = "stop_id,stop_lat,stop_lon,location_type\ndoor,,,3\n"
    stops += "".join(f"s{n},47.1,{9 + n / 1e4},0\n" for n in range(2500))
    scenario = read("stop_id,pax\ns7,2\ns7,1", stops=stops).scenario
    assert ([s.id for s in scenario.stops], len(scenario.demand)) == (["s7"], 2)


def test_each_trip_gets_the_hub_that_it_touches_and_a_wrong_hub_is_told_the_busiest_place():
    table = "o_lat,o_lon,d_lat,d_lon\n47.1,9.5,47.2,9.54\n47.2,9.54,47.12,9.5\n47.1,9.5,47.17,9.51"
    base = BASE.replace(hubs=[{"id": "N", "lat": 47.2005, "lon": 9.54}])
    assert [(p.hub, p.direction, p.lat) for p in read(table, base=base).scenario.demand] == [
        ("N", "to_hub", 47.1),
        ("N", "from_hub", 47.12),
        (None, "to_hub", 47.1),
    ]
    [message] = read(table.rpartition("\n")[0]).messages()
    assert "within 300 m of the hub. The busiest place is 47.20000,9.54000, with 2 trips" in message
    assert len(read(table, hub_radius_m=5000).scenario.demand) == 3


@pytest.mark.parametrize(
    ("table", "options", "expected"),
    [
        (
            "request_id,o_lat,o_lon,d_lat,d_lon,departure_time,cancel_time,passengers\n"
            "r,47.15,9.52,47.17,9.51,61200,86399,2",
            {},
            ("17:00", "23:59:59", None),
        ),
        (
            "request_id,origin_y,origin_x,destination_y,destination_x,departure_time\n"
            "r,47.15,9.52,47.17,9.51,1970-01-01 00:02:00",
            {},
            ("00:00", "00:12", None),
        ),
        (
            "xdepartureTime;personId;vehicleId;fromLinkId;fromX;fromY;toLinkId;toX;toY;waitTime;"
            "arrivalTime;latestDepartureTime;latestArrivalTime\n"
            "25200.0;r;V;-5#2;539420.4;5221965.5;7;538647.7;5224183.3;60.0;25900.0;26400;27000.31",
            {"crs": "EPSG:25832"},
            ("07:00", "07:20", "07:30"),
        ),
        (
            "Booking ID,Pickup ID,name_pickup,Pickup Latitude,Pickup Longitude,Dropoff ID,Dropoff "
            "Latitude,Dropoff Longitude,Actual Pickup Time,Requested Pickup Time\n"
            "r,4,Mill,47.15,9.52,0,47.17,9.51,07:09,07:00",
            {},
            ("06:50", "07:10", None),
        ),
    ],
)
def test_the_headers_of_common_tools_need_no_help(table, options, expected):
    reading = read(table, **options)
    assert times(reading) == [expected]
    [party] = reading.scenario.demand
    assert (party.id, party.lat, party.lon) == (
        "r",
        *[pytest.approx(x, abs=1e-4) for x in (47.15, 9.52)],
    )


def test_one_person_may_book_twice_but_a_row_that_is_there_twice_is_a_fault():
    table = "personId,lat,lon,time\np,47.1,9.5,07:00\np,47.1,9.5,08:00\n"
    assert [party.id for party in read(table).scenario.demand] == ["p", "p-2"]
    assert "also the id in row 2" in read(table + "p,47.1,9.5,07:00").messages()[0]


def test_a_day_over_the_limit_is_refused_while_the_logs_other_days_open():
    log = "lat,lon,time\n" + "47.1,9.5,2031-01-14 07:00\n" * 5001 + "47.1,9.5,2031-01-15 07:00"
    assert "on one day; the limit is 5,000" in read(log, day="2031-01-14").messages()[0]
    assert read(log, day="2031-01-15").scenario.log.days[0].parties == 5001


@given(DAMAGE, DAMAGE)
def test_a_damaged_log_is_read_or_ends_in_our_own_message(of_the_log, of_the_stops):
    assert outcome_of(damaged(LOG, *of_the_log), **TUESDAY)
    assert outcome_of(LOG, stops=damaged(STOPS, *of_the_stops), day="2031-01-14")


def command(folder, *flags, **files):
    for name, content in files.items():
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        flags += (f"--{name}", str(folder / name))
    out = folder / "s.json"
    status = main(["import", "--hub", "47.17,9.51", "--out", str(out), *flags])
    return load_scenario(out) if status == 0 else status


def test_the_command_asks_for_a_day_and_takes_the_cars_of_that_day(tmp_path, capsys):
    cars = "id,lat,lon,depart_earliest\nA,47.1,9.5,2031-01-14 06:00\nB,47.1,9.5,2031-01-15 05:00"
    assert command(tmp_path, demand=LOG, stops=STOPS) == 2
    assert "--day 2031-01-15   Wed 2031-01-15: 1 party" in capsys.readouterr().err
    scenario = command(tmp_path, "--day", "2031-01-15", demand=LOG, stops=STOPS, cars=cars)
    assert [(car.id, car.depart_earliest) for car in scenario.cars] == [("B", "05:00")]
    assert command(tmp_path, demand="lat,lon,time\n47.1,9.5,2031-02-01 07:00", cars=cars) == 2
    assert "no day 2031-02-01" in capsys.readouterr().err


def with_every_key():
    scenario = with_awkward_names(load_scenario("service"))
    hub = scenario.hub.replace(lat=47.17, lon=9.51)
    first, second, third, *others = scenario.demand
    night = {"earliest": "00:20", "latest": None, "arrive_by": None, "direction": "from_hub"}
    late = {"earliest": "23:50", "latest": "00:10", "arrive_by": None, "max_walk_m": 0}
    private = {
        "id": "R",
        "seats": 3,
        "origin": {"id": "H", "name": "Home", "lat": 47.1, "lon": 9.5},
    }
    return scenario.replace(
        hub=hub,
        hubs=[{"id": "N", "name": "North", "lat": 47.2, "lon": 9.54}],
        demand=[
            *(
                first.replace(hub="N"),
                second.replace(hub=None, **night),
                third.replace(hub=None, **late),
            ),
            *(party.replace(hub=None) for party in others),
        ],
        cars=[
            *(car.replace(cost_per_km=1.125) for car in scenario.cars if car.origin.id != hub.id),
            private | {"destination": hub},
        ],
    )


@pytest.mark.parametrize("form", ["csv", "xlsx"])
def test_exported_riders_cars_and_stops_import_to_the_same_again(form, tmp_path):
    scenario = with_every_key()
    tables = own_tables(scenario)
    files = (
        [table_csv(t) for t in tables.values()] if form == "csv" else [tables_workbook(tables)] * 3
    )
    again = command(tmp_path, **dict(zip(("demand", "cars", "stops"), files, strict=True)))
    for key in ("demand", "cars", "stops", "hub", "hubs", "made_up", "made_up_only"):
        assert getattr(again, key) == getattr(scenario, key), key


@pytest.mark.parametrize("form", ["csv", "xlsx"])
def test_a_plans_export_can_be_imported_as_it_is(form, demo):
    scenario, content = demo.scenario, EXPORTS[form].write(demo)
    bare = scenario.replace(demand=(), cars=())
    again = read(content, "cars", read(content, base=bare).scenario).scenario
    assert (again.demand, again.cars) == (scenario.demand, scenario.cars)


def test_a_missing_end_is_a_fault_unless_each_row_gives_only_one():
    table = "o_lat,o_lon,d_lat,d_lon\n47.1,9.5,,\n,,47.12,9.5\n"
    parties = read(table).scenario.demand
    assert [(p.lat, p.direction) for p in parties] == [(47.1, "to_hub"), (47.12, "from_hub")]
    faults = read(f"{table}47.1,9.5,47.17,9.51\n,9.5,47.17,9.51").findings.faults
    assert [fault[:2] for fault in faults] == [(2, "d_lat"), (3, "o_lat"), (5, "o_lat")]


def test_a_stops_id_is_found_after_a_spreadsheet_made_a_number_of_it():
    stops = "id,lat,lon\n007,47.1,9.5\n8.0,47.2,9.5"
    assert [p.lat for p in read("stop,pax\n7.0,1\n8,1", stops=stops).scenario.demand] == [
        47.1,
        47.2,
    ]


@pytest.mark.parametrize(
    ("header", "kept", "gone"),
    [
        ("booking_state", "not cancelled", "CANCELED_BY_USER"),
        ("Cancelled", "FALSE", "TRUE"),
        ("Cancellation reason", "n/a", "ill"),
        ("Status", "gebucht", "storniert"),
    ],
)
def test_a_cancellation_is_told_in_many_ways(header, kept, gone):
    reading = read(f"id,lat,lon,{header}\nA,47.1,9.5,{kept}\nB,47.1,9.5,{gone}")
    assert [party.id for party in reading.scenario.demand] == ["A"]


def test_each_day_keeps_its_edits():
    tuesday = delete_place(read(LOG, **TUESDAY).scenario, "23")
    again = with_logged_day(with_logged_day(tuesday, "2031-01-15"), "2031-01-14")
    assert (again.demand, again.log.days[0].parties) == (tuesday.demand, 3)


def test_a_mistyped_place_far_away_is_named():
    [fault] = read("o_lat,o_lon,d_lat,d_lon\n47.1,19.5,47.17,9.51").messages()
    assert fault == "t, row 2, column o_lon: '19.5' puts the place 756 km from the hub"
    assert "1 row (over 150 km from the hub): row 2" in said(read("lat,lon\n47.1,19.5"))
