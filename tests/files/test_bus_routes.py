"""Bus routes from a feed, in a town whose stops lie on a grid of kilometres round the hub."""

import numpy as np
import pytest

from drt_core.errors import InputError
from drt_core.files.gtfs.bus_routes import on_the_map, read_bus_routes, with_routes
from drt_core.model.place import Place
from drt_core.model.scenario import Scenario
from drt_core.roads.area_lookup import known_area
from tests.tiny_feed import HUB, bus_feed, feed


def routes(*trips, is_on_the_map=lambda _: True, **more):
    return read_bus_routes(bus_feed(*trips, **more), "buses.zip", HUB, is_on_the_map)


def names(route):
    return " ".join(stop.name for stop in route.stops)


def test_both_directions_of_the_commonest_pattern_are_joined():
    (route,) = routes("2 H N1 N3", *["2 H N1 N2"] * 2, "2 N1 H", "2 N2 N1 H", long_name="Ring")
    assert (route.label, names(route), route.note) == ("2 Ring", "N1 N2 N1", "")
    assert route.legs_s.tolist() == [300, 300]
    assert route.round_s == pytest.approx(1200)
    line = route.as_line("L1")
    assert (line.name, line.buses, line.source) == ("2 Ring", 1, "buses.zip")
    assert (line.stops[0].lat, line.stops[0].lon) == (47.178993, 9.51)


def test_a_circular_route_starts_at_the_hub():
    (route,) = routes("C NE E1 H N1 NE")
    assert (route.label, names(route)) == ("C to NE", "N1 NE E1")
    assert route.legs_s.tolist() == [300, 300]


def test_a_route_through_the_hub_gives_both_arms():
    found = routes("7 N2 N1 H E1 E2", "7 E2 E1 H N1 N2", long_name="North – East")
    assert [(r.label, names(r)) for r in found] == [
        ("7 to E2", "E1 E2 E1"),
        ("7 to N2", "N1 N2 N1"),
    ]


def test_a_route_in_one_direction_gets_no_stops_on_the_other():
    east, north = routes("7 N2 N1 H E1 E2")
    assert (names(east), names(north)) == ("E1 E2", "N2 N1")
    assert "only one direction" in east.note


def test_a_bus_station_some_streets_away_is_a_stop():
    (route,) = routes("1 B N1 N2", "1 N2 N1 B", "9 N1 N2 N3")
    assert names(route) == "B N1 N2 N1 B"


def test_the_turn_to_the_bus_station_after_the_hub_is_no_arm():
    (route,) = routes("1 B H N1 N2", "1 N2 N1 H B")
    assert names(route) == "N1 N2 N1"


def test_stops_beyond_the_map_are_cut_off_and_counted():
    def has(stop):
        return stop[0] < 47.19 and stop[1] < 9.52  # to 2.2 km north

    (route,) = routes("5 H N1 N2 N3 N4", "5 N4 N3 N2 N1 H", "6 H E2", is_on_the_map=has)
    assert names(route) == "N1 N2 N2 N1"
    assert route.note == "5 to N4: 3 stops beyond the map area are left out."
    assert np.isnan(route.legs_s[1])
    assert route.round_s == pytest.approx(1200)


def test_a_stop_in_the_box_but_far_from_any_road_is_not_on_the_map():
    scenario = Scenario(hub=Place(id="M", lat=HUB[0], lon=HUB[1]))
    has = on_the_map(scenario, known_area(scenario))
    vaduz, mountain, zurich = (47.1393, 9.5215), (47.1755, 9.565), (47.378, 8.54)
    assert [has(stop) for stop in (vaduz, mountain, zurich)] == [True, False, False]


def test_a_line_keeps_the_nearest_stops_that_it_can_hold(monkeypatch):
    monkeypatch.setattr("drt_core.files.gtfs.bus_routes.MAX_LINE_STOPS", 2)
    (route,) = routes("5 H N1 N2", "5 N2 N1 H")
    assert names(route) == "N1 N1"
    assert "1 stop beyond what a line can hold is left out" in route.note


@pytest.mark.parametrize(("leg_min", "buses"), [(3, 1), (5, 2), (10, 3)])
@pytest.mark.parametrize("blank", [False, True])
def test_the_buses_keep_about_a_half_hourly_service(leg_min, buses, blank):
    (route,) = routes("5 H N1 N2 N3 N4", "5 N4 N3 N2 N1 H", leg_min=leg_min, blank=blank)
    assert route.round_s == pytest.approx(8 * 60 * leg_min, 0.001)
    assert route.as_line("L1").buses == buses


def test_labels_are_in_order_of_number():
    found = routes("10 H N1", "2 H N1", "2A H N1", route_type=704, folder="gtfs/")
    assert [route.label for route in found] == ["2 to N1", "2A to N1", "10 to N1"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"route_id", "is not a ZIP file"),
        (feed(stop_times=None), "has no stop_times.txt"),
        (bus_feed("S H N1", route_type=2), "has no bus routes"),
        (bus_feed("1 N1 N2"), "no bus route that calls within 800 m"),
        (bus_feed("1 H B"), "no bus route that calls within 800 m"),
        (bus_feed("1 H unknown"), "no bus route that calls within 800 m"),
    ],
)
def test_a_feed_without_a_route_says_why(content, message):
    with pytest.raises(InputError, match=message):
        read_bus_routes(content, "buses.zip", HUB)


def test_routes_replace_the_lines_or_join_them_once():
    one, two = routes("1 H N1", "2 H E1")
    scenario = with_routes(Scenario(hub=Place(id="M", lat=HUB[0], lon=HUB[1])), [one])
    both = with_routes(scenario, [one, two], add=True)
    assert [(line.id, line.name) for line in both.lines] == [("L1", "1 to N1"), ("L2", "2 to E1")]
    assert [(line.id, line.name) for line in with_routes(both, [two]).lines] == [("L1", "2 to E1")]
    with pytest.raises(InputError, match="31 lines; the limit is 30"):
        with_routes(scenario, [two] * 30, add=True)
