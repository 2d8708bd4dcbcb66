"""A bus keeps to roads that fit it, and does not turn where it stops."""

import pytest

from drt_core.model.bus_line import BusLine
from drt_core.model.scenario import Scenario
from drt_core.roads.osm.car_rules import fits_a_bus
from drt_core.studies.lines.line_ground import LineRoads
from drt_core.studies.lines.stop_choices import stop_choices
from tests.tiny_map import TinyMap, place

MAIN = {"highway": "tertiary"}


def ring():
    """A main road round a block of 1,000 × 400 m, with the hub at its south-west corner."""
    town = TinyMap()
    town.way((0, 0), (500, 0), (1000, 0), (1000, 400), (500, 400), (0, 400), (0, 0), **MAIN)
    return town


def ground(town, folder):
    return LineRoads(Scenario(hub=place(0, 0)), town.area(folder))


def loop(town, folder, *stops):
    return ground(town, folder).loop(BusLine(id="L", stops=[place(*stop) for stop in stops]))


@pytest.mark.parametrize(
    ("tags", "fits"),
    [
        ({"highway": "residential"}, True),
        ({"highway": "service"}, False),
        ({"highway": "service", "bus": "yes"}, True),
        ({"highway": "living_street"}, False),
        ({"highway": "tertiary", "maxheight": "2.7"}, False),
        ({"highway": "tertiary", "maxweight": "3.5"}, False),
        ({"highway": "unclassified", "lanes": "1"}, False),
        ({"highway": "primary", "lanes": "1", "oneway": "yes"}, True),
        ({"highway": "unclassified", "surface": "gravel"}, False),
    ],
)
def test_which_ways_fit(tags, fits):
    assert fits_a_bus(tags) == fits


def test_a_bus_goes_on_round_the_block_where_a_car_would_turn(tmp_path):
    assert loop(ring(), tmp_path, (400, 0)).drive_m.sum() == pytest.approx(2800, abs=2)


@pytest.mark.parametrize(("more", "metres"), [({}, 1800), ({"maxheight": "2.5"}, 2800)])
def test_a_short_cut_under_a_low_bridge_is_not_taken(tmp_path, more, metres):
    town = ring()
    town.way((500, 0), (500, 400), **MAIN, **more)
    found = loop(town, tmp_path, (400, 0), (400, 400))
    assert (found.drive_m.sum(), found.awkward) == (pytest.approx(metres, abs=2), ())


def test_a_stop_deep_in_a_close_is_reached_but_marked_and_never_suggested(tmp_path):
    town = ring()
    town.way((500, 0), (500, -400))
    town.node((500, -350), highway="bus_stop", name="Close")
    town.node((800, 5), highway="bus_stop", name="High Street")
    assert loop(town, tmp_path, (500, -350)).awkward
    names = [stop.name for stop in stop_choices(ground(town, tmp_path), [place(520, -300)])]
    assert ("High Street" in names, "Close" in names) == (True, False)


def test_a_stop_is_served_from_the_carriageway_that_the_bus_is_on(tmp_path):
    town = TinyMap()
    town.way((0, 0), (1000, 0), (1000, 20), oneway="yes", **MAIN)
    town.way((1000, 20), (0, 20), (0, 0), oneway="yes", **MAIN)
    found = loop(town, tmp_path, (300, 22), (600, -2))
    assert found.drive_m.sum() == pytest.approx(2040, abs=2)  # and not twice round


@pytest.mark.parametrize(("factor", "seconds"), [(1, 20), (1.25, 20), (2, 30)])
def test_between_close_junctions_only_heavy_traffic_slows_a_bus_further(tmp_path, factor, seconds):
    town = TinyMap()
    town.way((0, 0), (200, 0), highway="primary", maxspeed="60")  # 15 s for a car, at 48 km/h
    scenario = Scenario(hub=place(0, 0)).with_settings(traffic_factor=factor)
    streets = LineRoads(scenario, town.area(tmp_path)).roads.shapes.streets
    assert streets.time_s == pytest.approx(seconds, abs=0.1)
