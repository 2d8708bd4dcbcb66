"""Where hubs are listed, and where cars set down for them."""

import pytest

from drt_core import InputError, Scenario, load_scenario, save_scenario
from drt_core.editing import edits
from drt_core.files.exports.scenario_tables import frame_of, table_of
from drt_core.files.imports.importing import import_table
from tests.tiny_map import TinyMap, own_kerb, place

STATION = (500, 100)


def station_town():
    """The station's point lies between its tracks, nearer the back street than the front."""
    town = TinyMap()
    town.way((0, 0), (500, 0), (2000, 0), name="Front Street")
    town.way((2000, 0), (2000, 140), (0, 140), name="Back Street")
    for north_m in (95, 105):
        town.line((-500, north_m), (1900, north_m), railway="rail")
    town.node(STATION, railway="station", name="Central")
    return town


def hall(town, **tags):
    town.line((470, 20), (500, 20), (560, 20), (560, 80), (470, 80), (470, 20), **tags)


def test_without_entrances_the_nearest_side_serves(tmp_path):
    assert own_kerb(station_town().area(tmp_path), STATION, STATION) == (40, (500, 140))


@pytest.mark.parametrize(
    "door", [{"entrance": "main"}, {"entrance": "yes"}, {"railway": "train_station_entrance"}]
)
def test_cars_set_down_at_the_entrance(tmp_path, door):
    town = station_town()
    hall(town, building="train_station")
    town.node((500, 20), **door)
    town.node((470, 80), entrance="emergency")
    assert own_kerb(town.area(tmp_path), STATION, STATION) == (100, (500, 0))


def test_a_station_building_shows_the_side_of_the_entrance(tmp_path):
    town = station_town()
    hall(town, building="train_station")
    assert own_kerb(town.area(tmp_path), STATION, STATION) == (100, (500, 0))


def test_a_platform_leads_to_its_stairs(tmp_path):
    town = station_town()
    town.line((450, 100), (700, 100), railway="platform")
    town.way((700, 100), (700, 0), highway="steps", tunnel="yes")
    town.elements[0]["nodes"].insert(2, town.node((700, 0)))
    assert own_kerb(town.area(tmp_path), STATION, STATION) == (300, (700, 0))


def test_a_hub_that_is_placed_on_a_street_stays_there(tmp_path):
    town = station_town()
    hall(town, building="train_station")
    assert own_kerb(town.area(tmp_path), (520, 142), (520, 142)) == (2, (520, 140))


def airport(*terminals):
    town = TinyMap()
    town.way((-500, 0), (0, 0), (2500, 0))
    edge = [(0, 40), (2000, 60), (2000, 2050), (0, 2050), (0, 40)]
    town.line(*edge, aeroway="aerodrome", name="Field")
    for name, x in terminals:
        ring = [(x - 40, 70), (x, 70), (x + 40, 70), (x + 40, 160), (x - 40, 160), (x - 40, 70)]
        town.line(*ring, aeroway="terminal", name=name)
        town.node((x, 70), entrance="main")
    return town


def test_an_airport_is_listed_at_each_terminal(tmp_path):
    hubs = airport(("T1", 300), ("T2", 1500)).area(tmp_path).hubs
    assert [(hub.name, hub.kind) for hub in hubs] == [(f"Field, T{n}", "airport") for n in (1, 2)]
    assert (hubs[0].lat, hubs[0].lon) == pytest.approx((place(300, 106).lat, place(300, 106).lon))


@pytest.mark.parametrize("hub", [(300, 106), (1000, 1050), (1700, 1800)])
def test_anywhere_on_the_airfield_stands_for_the_terminal(tmp_path, hub):
    assert own_kerb(airport(("T1", 300)).area(tmp_path), hub, hub) == (106, (300, 0))


def test_an_airfield_without_a_terminal_is_reached_at_its_edge(tmp_path):
    area = airport().area(tmp_path)
    assert "no mapped terminal" in area.hubs[0].kind
    assert own_kerb(area, (1000, 1050), (1000, 1050)) == (40, (0, 0))


def with_set_down(east_m, north_m):
    hub, spot = place(*STATION).replace(id="M"), place(east_m, north_m)
    return edits.move_set_down(Scenario(hub=hub), "M", spot.lat, spot.lon)


def test_the_user_moves_the_set_down_point_and_the_walk_follows(tmp_path):
    town = station_town()
    town.way(STATION, (500, 0), highway="footway")
    area, scenario = town.area(tmp_path), with_set_down(800, -12)
    network, rider, depot = area.network(scenario), place(100, 0), place(*STATION)
    travel = network.travel([scenario.hub, rider, depot], 0)
    assert (travel.walk_m[0, 0], travel.drive_m[1, 0]) == pytest.approx((400, 700), abs=1)
    assert travel.drive_m[0, 2] == 0
    assert network.kerb(scenario.hub).street == "Front Street"
    assert own_kerb(area, STATION, STATION) == (100, (500, 0))


def test_a_set_down_point_brings_a_hub_far_from_any_road_into_reach(tmp_path):
    area, hub = station_town().area(tmp_path), place(500, -900).replace(id="M")
    assert "900 m from the nearest road" in own_kerb(area, (500, -900), (500, -900))
    scenario = edits.move_set_down(Scenario(hub=hub), "M", place(500, 0).lat, place(500, 0).lon)
    assert area.network(scenario).travel([hub], 0).walk_m[0, 0] == pytest.approx(900, abs=1)


def test_a_set_down_point_is_saved_and_goes_with_its_hub(tmp_path):
    scenario = with_set_down(800, 0)
    save_scenario(scenario, tmp_path / "a.json")
    assert load_scenario(tmp_path / "a.json") == scenario
    assert (scenario.format, scenario.is_service) == ("drt-scenario/2", False)
    assert edits.forget_set_down(scenario, "M").format == "drt-scenario/1"
    nudged, moved = (
        edits.move_place(scenario, "M", p.lat, p.lon) for p in (place(520, 90), place(0, 0))
    )
    assert nudged.set_downs == scenario.set_downs
    assert moved.set_downs == edits.delete_place(scenario, "M").set_downs == ()
    further = scenario.replace(hub=place(0, 0), hubs=[scenario.hub])
    emptied = table_of(frame_of(further, "hubs").iloc[:0], "hubs")
    assert import_table(further, emptied).scenario.set_downs == ()


@pytest.mark.parametrize(
    ("points", "expected"),
    [
        ([("X", 0)], r"set_downs\[0\].hub: 'X' is not a hub"),
        ([("M", 0), ("M", 9)], "one set-down point at most"),
        ([("M", 4000)], "is 3,500 m from its hub"),
    ],
)
def test_a_wrong_set_down_point_is_explained(points, expected):
    given = [{"hub": hub, "lat": place(x, 100).lat, "lon": place(x, 100).lon} for hub, x in points]
    with pytest.raises(InputError, match=expected):
        with_set_down(0, 0).replace(set_downs=given)
