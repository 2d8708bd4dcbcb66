import numpy as np

from drt_core.editing.option_prices import Bus
from drt_core.model.bus_line import BusLine
from drt_core.model.place import Place
from drt_core.model.scenario import Scenario
from drt_core.model.shift import Shift
from drt_core.presentation.line_tables import line_summary_table, stops_table, timetable_table
from drt_core.studies.lines.line_records import LineTimetable, Loop

HUB = Place(id="M", name="Central", lat=47.17, lon=9.51)
CHURCH, NAMELESS = (
    Place(id="a", name="Bus", lat=47.18, lon=9.51),
    Place(id="B2", lat=47.19, lon=9.5),
)
TIMETABLE = LineTimetable(
    BusLine(id="L1", name="Ring", stops=(CHURCH, NAMELESS, CHURCH), buses=3),
    Loop(HUB, [], np.array([150.0, 120, 120, 150]), np.array([1200.0, 900, 900, 1240]), list),
    Bus(25, 60, 0, 0, 500),
    np.array([150.0, 300, 450, 630]),
    np.array([7 * 3600, 7 * 3600 + 300, 24 * 3600 - 300]),
    np.array([0, 1, 0]),
    ((Shift.between(7 * 3600, 24.5 * 3600),), (Shift.between(7 * 3600, 10 * 3600),)),
)


def test_the_summary_has_a_row_for_each_line():
    table = line_summary_table(Scenario(hub=HUB), [TIMETABLE])
    assert table.to_numpy().tolist() == [["Ring", 3, 10, 4.2, 2, 3, "07:00", "23:55", 20.5]]
    two_hubs = Scenario(hub=HUB, hubs=(CHURCH,))
    assert line_summary_table(two_hubs, [TIMETABLE])["Hub"].tolist() == ["Central"]


def test_the_timetable_tells_stops_of_one_name_apart():
    table = timetable_table(TIMETABLE)
    assert "|".join(table) == "Trip|Bus|Leaves Central|1. Bus|2. Stop B2|3. Bus|Back at Central"
    assert table.to_numpy().tolist() == [
        [1, 1, "07:00", "07:02", "07:05", "07:07", "07:10"],
        [2, 2, "07:05", "07:07", "07:10", "07:12", "07:15"],
        [3, 1, "23:55", "23:57", "00:00", "00:02", "00:05"],
    ]


def test_the_stops_are_in_the_order_of_the_round():
    rows = stops_table(TIMETABLE).to_numpy().tolist()
    assert rows == [[1, "Bus", 2.5], [2, "Stop B2", 5], [3, "Bus", 7.5]]


def test_a_line_without_trips_has_empty_times():
    idle = TIMETABLE._replace(departs_s=np.array([], int), bus_of_trip=np.array([], int), shifts=())
    assert timetable_table(idle).shape == (0, 7)
    assert line_summary_table(Scenario(hub=HUB), [idle]).iloc[0, 4:].tolist() == [0, 0, "", "", 0]
