"""One tiny map for each thing that a naive router gets wrong."""

import numpy as np
import pytest

from drt_core.model.distance import m_per_degree
from drt_core.routing.reasons.reason_wording import off_road_in_words
from tests.tiny_map import TinyMap, block, measure, place

approx = pytest.approx


def crossroads():
    """From the south, the west arm is 200 m by a left turn, or more by turning round elsewhere."""
    town = TinyMap()
    ends = {"south": (0, -300), "north": (0, 300), "west": (-300, 0), "east": (500, 0)}
    return town, {name: town.way(end, (0, 0)) for name, end in ends.items()}


def test_signals_and_turns_take_time(tmp_path):
    town, _ = crossroads()
    straight_s = measure(town.area(tmp_path), (0, -100), (0, 100))[0]
    assert straight_s == approx(200 / 25 * 3.6, abs=0.5)
    assert measure(town.area(tmp_path), (0, -100), (-100, 0))[0] == approx(straight_s + 4, abs=0.2)
    town.node((0, 0), highway="traffic_signals")
    assert measure(town.area(tmp_path), (0, -100), (0, 100))[0] == approx(straight_s + 3, abs=0.1)


@pytest.mark.parametrize(
    ("kind", "to", "tags", "west_m", "east_m"),
    [
        ("no_left_turn", "west", {}, 800, 200),
        ("only_straight_on", "north", {}, 800, 800),
        ("no_left_turn", "west", {"except": "motorcar"}, 200, 200),
        ("no_left_turn", "west", {"type": "restriction:hgv"}, 200, 200),
    ],
)
def test_turn_restrictions(tmp_path, kind, to, tags, west_m, east_m):
    town, arms = crossroads()
    town.restriction(kind, arms["south"], (0, 0), arms[to], **tags)
    area = town.area(tmp_path)
    assert measure(area, (0, -100), (-100, 0))[1:] == approx((west_m, 200), abs=1)
    assert measure(area, (0, -100), (100, 0))[1] == approx(east_m, abs=1)


def test_a_restriction_over_a_way_binds_only_those_who_came_that_way(tmp_path):
    town = TinyMap()
    start, link = town.way((0, -300), (0, 0)), town.way((0, 0), (200, 0))
    end = town.way((200, 0), (200, -300))
    town.way((0, 0), (0, 300))
    town.way((200, 0), (200, 100))
    town.restriction("no_u_turn", start, [link], end)
    area = town.area(tmp_path)
    assert measure(area, (0, -100), (200, -100))[1] == approx(600, abs=1)
    assert measure(area, (0, 100), (200, -100))[1] == approx(400, abs=1)
    assert measure(area, (0, -100), (25, 0))[1] == approx(125, abs=1)


def test_a_place_snaps_along_the_street_and_walks_to_its_kerb(tmp_path):
    area = block(name="Short Way").area(tmp_path)
    assert measure(area, (100, -30), (130, 0))[1:] == approx((30, 60), abs=0.5)
    assert area.network().travel([place(100, -30)], 0).walk_m[0, 0] == approx(30, abs=0.5)
    assert area.network().kerb(place(100, -30)).street == "Short Way"


def test_a_kerb_behind_on_a_one_way_street_means_going_round(tmp_path):
    assert measure(block(oneway="yes").area(tmp_path), (130, 0), (100, 0))[1] == approx(1170, abs=1)


def test_nobody_boards_where_a_car_cannot_return_from(tmp_path):
    town = block(name="Short Way")
    town.way((200, 0), (200, -150), oneway="yes", name="Trap")
    area = town.area(tmp_path)
    assert area.network().kerb(place(200, -140)).street == "Short Way"
    assert area.network().travel([place(200, -140)], 0).walk_m[0, 0] == approx(140, abs=1)


def test_neighbours_across_a_river_walk_by_the_bridge(tmp_path):
    town = TinyMap()
    town.way((0, 0), (500, 0))
    town.way((0, 80), (500, 80))
    town.way((500, 0), (500, 80), bridge="yes")
    assert measure(town.area(tmp_path), (100, 0), (100, 80))[2] == approx(880, abs=1)


def test_far_places_are_named(tmp_path):
    travel = (
        block()
        .area(tmp_path)
        .network()
        .travel([place(200, -800), place(200, -9000), place(0, 0)], 0)
    )
    assert {place: off_road_in_words(fault) for place, fault in travel.off_road.items()} == {
        "200,-800": "is 800 m from the nearest road that cars can use",
        "200,-9000": "is outside the map area, 9.0 km from its nearest road",
    }
    assert np.isinf(travel.drive_s[2, :2]).all()


def test_the_drawn_line_is_the_path_that_was_timed(demo):
    places, network = list(demo.scenario.places().values())[::3], demo.network
    travel = network.travel(places, 2000)

    def length_m(line):
        return np.hypot(*(np.diff(line.points, axis=0) * m_per_degree(47.165)).T).sum()

    for (row, start), (column, end) in (
        (a, b) for a in enumerate(places) for b in enumerate(places)
    ):
        assert length_m(network.drive_line(start, end)) == approx(
            travel.drive_m[row, column], abs=4
        )
        if travel.walk_m[row, column] < 2000:
            assert length_m(network.walk_line(start, end)) == approx(
                travel.walk_m[row, column], abs=4
            )


def test_adding_a_place_gives_what_a_fresh_start_would(tmp_path, monkeypatch):
    town = block(oneway="yes")
    places = [place(x, y) for x, y in [(50, 5), (300, -8), (400, 90), (120, 210), (0, 0)]]
    network = town.area(tmp_path).network()
    network.travel(places[:-1], 0)
    asked, costs = [], network.tables.cars.costs
    monkeypatch.setattr(
        network.tables.cars, "costs", lambda a, b: asked.append((len(a), len(b))) or costs(a, b)
    )
    stepwise = network.travel(places, 0)
    assert asked == [(1, 5), (4, 1)]
    monkeypatch.setenv("DRT_CACHE_DIR", str(tmp_path / "other"))
    fresh = town.area(tmp_path).network().travel(places, 0)
    assert (stepwise.drive_s == fresh.drive_s).all()
    assert (stepwise.walk_m == fresh.walk_m).all()
