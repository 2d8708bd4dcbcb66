import bz2
import gzip
import json

import pytest

from drt_core import InputError, Scenario
from drt_core.folders import cache_folder
from drt_core.jobs import silent
from drt_core.roads import prepared_area as area_module
from drt_core.roads.area_lookup import area_for, area_from_file
from drt_core.roads.osm import osm_file
from drt_core.roads.prepared_area import open_area, source_path
from tests.tiny_map import BOX, block, measure, place


def test_every_file_format_gives_the_same_area(tmp_path):
    town = block(oneway="yes")
    plain = town.area(tmp_path)
    forms = {"a.osm.gz": gzip.compress(town.xml()), "a.osm.bz2": bz2.compress(town.xml())}
    for name, content in (forms | {"a.osm.pbf": source_path(plain.id).read_bytes()}).items():
        (tmp_path / name).write_bytes(content)
        assert area_from_file(tmp_path / name, BOX).id == plain.id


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


@pytest.mark.parametrize("mark", ['action="delete"', "action='delete'", 'visible="false"'])
@pytest.mark.parametrize("what", ["way", "node"])
def test_what_an_editor_has_deleted_is_gone(tmp_path, mark, what):
    town = block()
    number = town.elements[0]["id"] if what == "way" else town.node((200, 0))
    marked = town.xml().replace(
        b'%b id="%d"' % (what.encode(), number), f'{what} {mark} id="{number}"'.encode()
    )
    (tmp_path / "a.osm.gz").write_bytes(gzip.compress(marked))
    area = area_from_file(tmp_path / "a.osm.gz", BOX)
    assert measure(area, (0, 20), (400, 20))[1:] == pytest.approx((760, 760), abs=1)


def test_the_mark_is_also_found_in_utf_16(tmp_path):
    text = (
        block().xml().decode().replace("UTF-8", "UTF-16").replace("<way", '<way action="delete"', 1)
    )
    (tmp_path / "a.osm").write_text(text, "utf-16")
    assert len(osm_file.read_osm(tmp_path / "a.osm", BOX, silent).ways) == 1


def test_a_multipolygon_is_read_whole_or_not_at_all(tmp_path, monkeypatch):
    town = block()
    lake = [town.line((0, 500), (9000, 500)), town.line((9000, 500), (9000, 900))]
    lake.append(town.line((9000, 900), (0, 500)))
    woods = [
        [town.line((9000, y), (9500, y), (9500, y + 9), (9000, y))] for y in range(-900, 0, 30)
    ]
    for ways in [lake, *woods]:
        members = [{"type": "way", "ref": way, "role": "outer"} for way in ways]
        tags = {"type": "multipolygon", "natural": "water"}
        town.elements.append(
            {"type": "relation", "id": next(town.ids), "members": members, "tags": tags}
        )
    (tmp_path / "a.osm").write_bytes(town.xml())
    held = []
    for name in ("Way", "Relation"):
        make = getattr(osm_file, name)
        monkeypatch.setattr(
            osm_file, name, lambda *parts, make=make: held.append(1) or make(*parts)
        )
    extract = osm_file.read_osm(tmp_path / "a.osm", BOX, silent)
    assert len(held) == 2 + len(lake) + 1
    assert {node for way in lake for node in extract.ways[way].nodes} <= extract.points.keys()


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
