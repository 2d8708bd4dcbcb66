"""Which junctions are corners, what they are called, and which of them a day lists."""

import pytest

from drt_core import Scenario, load_scenario
from drt_core.editing import corner_stops
from drt_core.editing.corner_stops import with_corners, without_corners
from drt_core.editing.edits import move_place
from drt_core.model.distance import M_PER_DEGREE
from drt_core.presentation.maps.markers import markers_of
from drt_core.roads.area_lookup import area_for
from tests.tiny import solved
from tests.tiny_map import LAT, LON, TinyMap, place


def corners_of(area):
    found = area.network().corners
    metres = ((found.points - (LAT, LON)) * M_PER_DEGREE).round()[:, ::-1].tolist()
    return dict(zip(map(tuple, metres), found.names, strict=True))


def tee(main=(), side=()):
    town = TinyMap()
    town.way((-400, 0), (0, 0), (400, 0), **{"name": "High Street"} | dict(main))
    town.way((0, 0), (0, 200), **{"name": "Mill Lane"} | dict(side))
    town.way((400, 0), (400, -900), name="Long Way")
    return town


@pytest.mark.parametrize(
    ("main", "side", "name"),
    [
        ({"highway": "primary"}, {}, "High Street / Mill Lane"),
        ({}, {"highway": "tertiary"}, "Mill Lane / High Street"),
        ({}, {"name": None}, "Corner on High Street"),
        ({}, {"name": "High Street"}, "Corner on High Street"),
        ({"name": None}, {"name": None}, "Corner at 0.5000, 20.0000"),
        ({}, {"highway": "service"}, None),
        ({}, {"highway": "primary_link"}, None),
        ({}, {"bridge": "yes"}, None),
        ({"tunnel": "yes"}, {}, None),
        ({"highway": "motorway", "oneway": "no"}, {}, None),
        ({"highway": "primary", "maxspeed": "80"}, {}, None),
        ({"highway": "primary", "maxspeed": "70", "sidewalk": "no"}, {}, None),
        ({"highway": "primary", "maxspeed": "70"}, {}, "High Street / Mill Lane"),
        ({"foot": "no"}, {"foot": "no"}, None),
    ],
)
def test_only_a_safe_junction_of_streets_is_a_corner(tmp_path, main, side, name):
    assert corners_of(tee(main, side).area(tmp_path)) == ({(0, 0): name} if name else {})


def test_a_corner_without_names_is_called_after_a_street_near_it(tmp_path):
    town = tee({"name": None}, {"name": None})
    town.way((0, 200), (100, 200), name="Top Road")
    assert corners_of(town.area(tmp_path)) == {(0, 0): "Corner near Top Road"}


def test_a_fork_into_carriageways_and_a_network_apart_have_no_corner(tmp_path):
    town = tee()
    town.way((400, -900), (390, -1000), (400, -1400), name="Long Way", oneway="yes")
    town.way((400, -1400), (410, -1000), (400, -900), name="Long Way", oneway="yes")
    town.way((400, -1400), (400, -1500), name="Long Way")
    town.way((2000, 0), (2100, 0), (2200, 0), name="Island Road")
    town.way((2100, 0), (2100, 100), name="Pier")
    assert list(corners_of(town.area(tmp_path))) == [(0, 0)]


@pytest.fixture(scope="module")
def comb(tmp_path_factory):
    """A main road with a side street every 300 m, each with a crossroads 100 m up."""
    town = TinyMap()
    town.way(*((east, 0) for east in range(-300, 2101, 300)), highway="secondary", name="Main")
    for east in range(0, 1801, 300):
        town.way((east, 0), (east, 100), (east, 200), name=f"Side {east}")
        town.way((east - 50, 100), (east, 100), (east + 50, 100), name="Close")
    return town.area(tmp_path_factory.mktemp("comb"))


def day(*riders, **more):
    return Scenario(hub=place(-100, 0), demand=riders, **more)


def rider(east_m, north_m, **more):
    return place(east_m, north_m).to_dict() | more


def sides(scenario):
    return [stop.label.removeprefix("Main / Side ") for stop in scenario.stops]


def test_through_roads_come_first(comb):
    assert corners_of(comb) == {(east, 0): f"Main / Side {east}" for east in range(0, 1801, 300)}


def test_a_day_lists_every_corner_within_a_walk_and_no_other(comb):
    # From (900, 200) it is 200 m to one corner, 361 m to two, and 632 m to the next.
    listed = with_corners(day(rider(900, 200)), comb)
    assert sides(listed) == ["600", "900", "1200"]
    assert with_corners(listed, comb) == listed
    assert with_corners(listed.with_settings(max_walk_m=250), comb).stops == listed.stops[1:2]
    assert sides(with_corners(day(rider(900, 200, max_walk_m=0)), comb)) == []
    assert sides(with_corners(day(rider(0, 200)), comb)) == ["300"]  # none by the hub
    assert with_corners(listed.replace(demand=()), comb).stops == ()
    assert without_corners(listed) == day(rider(900, 200))


def test_own_stops_are_kept_and_not_doubled(comb, monkeypatch):
    listed = with_corners(day(rider(900, 200), stops=[place(620, 0)]), comb)
    assert sides(listed) == ["620,0", "900", "1200"]
    dragged = move_place(listed, listed.stops[1].id, place(1000, 0).lat, place(1000, 0).lon)
    assert sides(without_corners(dragged)) == ["620,0", "900"]
    assert with_corners(dragged, comb) == dragged
    monkeypatch.setattr(corner_stops, "MAX_STOPS", 2)
    assert sides(with_corners(listed, comb)) == ["620,0", "900"]


def test_the_corners_of_later_bookings_change_no_earlier_answer_and_stay_off_the_map():
    whole = load_scenario("service").replace(stops=()).with_settings(door_stops=True)
    early = [party for party in whole.demand if (party.booked_at or "") < "12:00"][:8]
    whole = whole.replace(demand=early + [p for p in whole.demand if (p.booked_at or "") > "12:00"])
    days = [with_corners(each, area_for(whole)) for each in (whole.replace(demand=early), whole)]
    first, second = (solved(each, iterations=None) for each in days)
    assert len(days[0].stops) < len(days[1].stops)
    ids = {party.id for party in early}
    assert list(first.plan.offers) == [offer for offer in second.plan.offers if offer.id in ids]
    used = {stop.at for route in second.plan.routes for stop in route.stops}
    shown = {each["id"] for each in markers_of(days[1], second) if each["kind"] == "listed"}
    assert shown == used & {stop.id for stop in days[1].stops} != set()
