import bz2
import gzip
import json

import osmnx as ox
import pytest

from drt_core import InputError, Scenario
from drt_core.folders import cache_folder
from drt_core.roads import area as area_module
from drt_core.roads.area import open_area, source_path
from drt_core.roads.areas import area_for, area_from_file
from drt_core.roads.demand import make_up_demand
from drt_core.roads.geo import box_around, contains
from tests.tiny_map import BOX, block, measure, place


def test_every_file_format_gives_the_same_area(tmp_path):
    town = block(oneway="yes")
    plain = town.area(tmp_path)
    forms = {"a.osm.gz": gzip.compress(town.xml()), "a.osm.bz2": bz2.compress(town.xml())}
    for name, content in (forms | {"a.osm.pbf": source_path(plain.id).read_bytes()}).items():
        (tmp_path / name).write_bytes(content)
        assert area_from_file(tmp_path / name, BOX).id == plain.id


@pytest.mark.parametrize("projected", [False, True])
def test_graphml_from_osmnx_gives_the_same_times(tmp_path, projected):
    town = block(oneway="yes", maxspeed="50")
    town.way((400, 0), (600, 0))
    town.way((0, 0), (-200, 0))
    (tmp_path / "a.osm").write_bytes(town.xml())
    graph = ox.graph_from_xml(tmp_path / "a.osm")
    ox.save_graphml(ox.project_graph(graph) if projected else graph, tmp_path / "a.graphml")
    saved, original = area_from_file(tmp_path / "a.graphml", None), town.area(tmp_path)
    for trip in (((0, 20), (500, 0)), ((500, 0), (0, 20))):
        assert measure(saved, *trip) == pytest.approx(measure(original, *trip), abs=0.3)


def test_a_clipped_extract_is_cut_at_its_missing_nodes(tmp_path):
    town = block()
    del town.nodes[200, 0]
    assert measure(town.area(tmp_path), (0, 20), (400, 20))[1] == pytest.approx(760, abs=1)


def test_only_the_box_is_kept_and_a_stray_place_does_not_burst_it(tmp_path):
    town = block()
    town.way((30_000, 0), (30_500, 0), name="Far Street")
    (tmp_path / "a.osm").write_bytes(town.xml())
    scenario = Scenario(hub=place(0, 0), demand=[dict(place(900_000, 0))])
    assert b"Far Street" not in area_for(scenario, tmp_path / "a.osm").base_map


def test_hubs_are_found_as_points_and_as_outlines(tmp_path):
    town = block()
    town.node((10, 10), railway="halt", name="Halt")
    town.way(
        (100, 50),
        (200, 50),
        (200, 150),
        (100, 150),
        (100, 50),
        highway=None,
        aeroway="aerodrome",
        name="Field",
    )
    halt, field = town.area(tmp_path).hubs
    assert (halt.name, halt.kind, field.kind) == ("Halt", "halt", "airport")
    assert (field.lat, field.lon) == pytest.approx((place(150, 100).lat, place(150, 100).lon))


@pytest.mark.parametrize("damage", ["cut off", "emptied", "outdated"])
def test_a_bad_cache_file_is_rebuilt(tmp_path, monkeypatch, damage):
    area = block(name=damage).area(tmp_path)
    path = cache_folder("areas") / f"{area.id}.npz"
    if damage == "outdated":
        monkeypatch.setattr(area_module, "rules_version", lambda: "newer")
    else:
        path.write_bytes(path.read_bytes()[: 500 * (damage == "cut off")])
    before = path.read_bytes()
    area_module._open.clear()
    assert measure(open_area(area.id), (0, 0), (400, 0)) == measure(area, (0, 0), (400, 0))
    assert path.read_bytes() != before


@pytest.mark.parametrize(
    ("name", "content", "expected"),
    [
        ("a.osm.pbf", b"nonsense", "damaged"),
        ("a.osm", block().xml()[:-200], "damaged"),
        ("a.osm.gz", gzip.compress(block().xml())[:-60], "damaged"),
        ("a.osm", b'<osm version="0.6"></osm>', "no map data"),
        ("a.osm", block().xml().replace(b"residential", b"footway"), "no streets"),
        ("a.graphml", b"<html>", "not a GraphML"),
        ("a.shp", b"", "not a map file"),
    ],
)
def test_a_bad_map_file_is_explained(tmp_path, name, content, expected):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(InputError, match=expected):
        area_from_file(tmp_path / name, None)


def test_a_scenario_elsewhere_says_how_to_get_its_roads():
    with pytest.raises(InputError, match="--osm"):
        area_for(Scenario(hub=place(0, 0)))


def test_the_shipped_area_has_its_station_and_a_full_base_map():
    area = open_area("liechtenstein")
    assert "Schaan-Vaduz" in [hub.name for hub in area.hubs]
    kinds = {feature[0] for feature in json.loads(area.base_map)["features"]}
    assert kinds >= {"street", "main", "water", "wood", "rail", "building", "path"}


def test_made_up_demand_is_seeded_marked_and_inside_its_zone(demo):
    zone, empty = box_around([(47.16, 9.512)], 400), Scenario(hub=demo.hub)
    one, same, other = (make_up_demand(empty, demo.network, zone, 30, 5, seed=s) for s in (1, 1, 2))
    assert one == same != other
    assert one.made_up
    assert all(contains(zone, party.lat, party.lon) for party in one.demand)
    with pytest.raises(InputError, match="no residential streets"):
        make_up_demand(empty, demo.network, box_around([(47.16, 9.56)], 100), 1, 1)
