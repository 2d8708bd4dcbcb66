"""A kerb is chosen by the way on foot."""

import math

import pytest

from drt_core import Scenario
from tests.tiny_map import TinyMap, block, measure, own_kerb, place


def two_streets(north_m=300):
    """Home Road along y = 0, and Back Road north of it. They meet only far to the east."""
    town = TinyMap()
    town.way((0, 0), (300, 0), (2000, 0), name="Home Road")
    town.way((2000, 0), (2000, north_m), (0, north_m), name="Back Road")
    return town


OBSTACLES = [
    {"waterway": "river"},
    {"waterway": "stream"},
    {"natural": "coastline"},
    {"natural": "cliff"},
    {"railway": "rail"},
    {"railway": "rail", "layer": "1"},
    {"barrier": "wall"},
    {"barrier": "fence"},
    {"highway": "motorway"},
    {"highway": "primary", "motorroad": "yes"},
]


@pytest.mark.parametrize("tags", OBSTACLES)
def test_nobody_crosses_an_obstacle_to_a_nearer_street(tmp_path, tags):
    town = two_streets(120)
    town.way((-500, 100), (1900, 100), **{"highway": None} | tags)
    assert own_kerb(town.area(tmp_path), (300, 85)) == (85, (300, 0))


@pytest.mark.parametrize(
    "tags",
    [
        {"railway": "rail", "bridge": "viaduct"},
        {"railway": "subway", "tunnel": "yes"},
        {"railway": "tram"},
        {"railway": "abandoned"},
        {"waterway": "stream", "tunnel": "culvert"},
    ],
)
def test_what_lies_above_or_below_is_not_in_the_way(tmp_path, tags):
    town = two_streets(120)
    town.line((-500, 100), (1900, 100), **tags)
    assert own_kerb(town.area(tmp_path), (300, 85)) == (35, (300, 120))


@pytest.mark.parametrize(
    "tags",
    [
        {"highway": "service", "service": "driveway"},
        {"highway": "service", "access": "private"},
        {"highway": "residential", "access": "private"},
        {"highway": "track"},
        {"highway": "footway", "foot": "private"},
    ],
)
def test_people_leave_by_their_own_way_and_not_across_the_fields(tmp_path, tags):
    town = two_streets()
    town.way((300, 0), (300, 200), **tags)
    area = town.area(tmp_path)
    assert own_kerb(area, (300, 200)) == (200, (300, 0))
    assert measure(area, (300, 200), (100, 0))[1:] == pytest.approx((200, 400), abs=1)


@pytest.mark.parametrize("gate", [{}, {"access": "private"}, {"locked": "yes"}])
def test_an_estate_is_left_by_its_gate(tmp_path, gate):
    town = two_streets(420)
    town.way((300, 0), (300, 20), (300, 380))
    town.node((300, 20), barrier="gate", **gate)
    town.line((100, 400), (500, 400), barrier="wall")
    assert own_kerb(town.area(tmp_path), (300, 380)) == (360, (300, 20))


def test_a_private_way_is_no_short_cut_for_others(tmp_path):
    town = two_streets()
    town.way((300, 0), (300, 100), access="private")
    town.way((300, 100), (300, 200), highway="footway")
    town.way((300, 200), (300, 300), access="private")
    town.elements[1]["nodes"].insert(2, town.node((300, 300)))
    area = town.area(tmp_path)
    assert measure(area, (300, 140), (200, 300))[2] == pytest.approx(260, abs=1)
    assert measure(area, (200, 0), (200, 300))[2] == math.inf


def test_a_garden_wall_has_a_gate_even_if_none_is_mapped(tmp_path):
    town = two_streets()
    town.line((280, 8), (320, 8), (320, 40), (280, 40), (280, 8), barrier="wall")
    assert own_kerb(town.area(tmp_path), (300, 25)) == (25, (300, 0))


def test_a_mapped_gate_opens_a_wall(tmp_path):
    town = two_streets(100)
    town.line((0, 8), (305, 8), (900, 8), barrier="wall")
    assert own_kerb(town.area(tmp_path), (300, 25)) == (75, (300, 100))
    town.node((305, 8), barrier="gate")
    assert own_kerb(town.area(tmp_path), (300, 25)) == (25, (300, 0))


def test_a_path_leads_to_the_kerb_at_its_end(tmp_path):
    town = two_streets()
    town.way((300, 0), (300, 220), (500, 220), highway="footway")
    assert own_kerb(town.area(tmp_path), (300, 215)) == (215, (300, 0))


def test_a_car_waits_where_a_path_meets_the_pavement(tmp_path):
    town = two_streets(900)
    town.way((300, 0), (300, 6), (600, 6), highway="footway")
    town.way((600, 6), (600, 206), highway="footway")
    area = town.area(tmp_path)
    assert own_kerb(area, (600, 206)) == (206, (600, 0))
    line = area.network().walk_line(place(600, 206), place(600, 206))
    assert line.points[-1] == pytest.approx((place(600, 0).lat, place(600, 0).lon), abs=1e-6)


def test_a_scrap_of_path_catches_nobody(tmp_path):
    town = two_streets()
    town.way((280, 100), (320, 100), highway="footway")
    assert own_kerb(town.area(tmp_path), (300, 100)) == (100, (300, 0))


@pytest.mark.parametrize(
    ("tags", "words"),
    [
        ({"waterway": "river"}, "water"),
        ({"natural": "coastline"}, "water"),
        ({"railway": "rail"}, "a railway"),
    ],
)
def test_a_place_that_is_cut_off_is_told_by_what(tmp_path, tags, words):
    town = two_streets()
    town.line((-900, -50), (3000, -50), **tags)
    assert f"cut off from the nearest road by {words}" in own_kerb(town.area(tmp_path), (300, -150))


@pytest.mark.parametrize(
    "tags",
    [
        {"highway": "motorway"},
        {"tunnel": "yes"},
        {"bridge": "yes"},
        {"bridge": "viaduct"},
        {"layer": "2"},
        {"level": "1"},
        {"highway": "primary", "embankment": "yes"},
        {"highway": "primary_link"},
        {"highway": "primary", "motorroad": "yes"},
        {"highway": "primary", "expressway": "yes", "sidewalk": "right"},
        {"highway": "trunk", "oneway": "yes"},
        {"highway": "trunk", "oneway": "yes", "maxspeed": "70"},
        {"highway": "primary", "oneway": "-1", "maxspeed": "50 mph"},
        {"highway": "primary", "oneway": "yes", "maxspeed:type": "GB:nsl_dual"},
        {"highway": "primary", "dual_carriageway": "yes", "maxspeed": "100"},
        {"highway": "trunk", "maxspeed": "120"},
        {"highway": "secondary", "foot": "no"},
    ],
)
def test_nobody_boards_on_a_viaduct_a_ramp_or_an_expressway(tmp_path, tags):
    town = two_streets()
    town.way((0, 300), (305, 300), (305, -900), (2000, -900), (2000, 0), **tags)
    assert own_kerb(town.area(tmp_path), (302, 15)) == (15, (302, 0))


@pytest.mark.parametrize("tags", [{"maxspeed": "50"}, {"sidewalk": "right"}])
def test_a_trunk_road_through_town_has_kerbs(tmp_path, tags):
    area = block(highway="trunk", oneway="yes", **tags).area(tmp_path)
    assert own_kerb(area, (200, -15)) == (15, (200, 0))


def test_a_kerb_right_under_a_bridge_is_not_on_it(tmp_path):
    town = two_streets()
    town.way((0, 300), (500, 300), (500, -900), bridge="yes")
    assert measure(town.area(tmp_path), (500, 0), (500, 300))[1] == pytest.approx(3300, abs=1)
    assert measure(town.area(tmp_path), (500, 0), (100, 300))[2] == math.inf


def test_one_boards_beside_a_fast_road_without_a_pavement_but_does_not_walk_along_it(tmp_path):
    town = TinyMap()
    town.way((0, 0), (500, 0), (900, 0), (2000, 0), highway="trunk", maxspeed="100", sidewalk="no")
    town.way((500, -300), (500, 0), (500, 300))
    town.way((900, 0), (900, 80), highway="service", service="driveway")
    area = town.area(tmp_path)
    assert own_kerb(area, (1500, 15)) == (15, (1500, 0))
    assert own_kerb(area, (900, 80)) == (80, (900, 0))
    assert own_kerb(area, (530, 10)) == (30, (500, 10))
    assert (
        measure(area, (900, 80), (500, 50))[2] == measure(area, (1500, 9), (1550, 9))[2] == math.inf
    )
    assert measure(area, (500, -50), (500, 50))[2] == pytest.approx(100, abs=1)


@pytest.mark.parametrize("island_m", [400, 3000])
@pytest.mark.parametrize("shore_is_mapped", [True, False])
def test_the_roads_are_those_that_the_hub_is_on(tmp_path, island_m, shore_is_mapped):
    town = TinyMap()
    town.way((-4000, 0), (4000, 0))
    town.way((0, 300), (island_m, 300))
    if shore_is_mapped:
        town.line((-4500, 50), (4500, 50), natural="coastline")
    area, island, mainland = town.area(tmp_path), (350, 310), (350, -10)
    assert own_kerb(area, island, hub=(50, 300)) == (10, (350, 300))
    assert "on another road network" in own_kerb(area, mainland, hub=(50, 300))
    assert "on another road network" in own_kerb(area, island, hub=(50, 0))
    both = area.network(Scenario(hub=place(50, 0), hubs=[place(50, 300)]))
    assert not both.travel([place(*island), place(*mainland)], 0).off_road


def test_a_hub_in_a_gated_yard_is_on_the_towns_roads(tmp_path):
    town = two_streets(900)
    town.way((300, 0), (300, 20), (300, 400), highway="service")
    town.node((300, 20), barrier="lift_gate")
    assert own_kerb(town.area(tmp_path), (300, 400), hub=(300, 400)) == (380, (300, 20))
