"""Zones and populations from files."""

import json

import pytest
import shapely
from hypothesis import given, settings

from drt_core import InputError
from drt_core.files.archives import zipped
from drt_core.files.imports.zones import joined, read_population, read_zones
from drt_core.files.tables.import_findings import Choices
from drt_core.files.tables.table import find_table
from drt_core.roads.geo import shape_of
from drt_core.roads.prepared_area import SHIPPED_BOX
from tests.files.reading import DAMAGE, as_bytes, damaged
from tests.files.test_gis import written

HOLED = shapely.box(9.5, 47.15, 9.53, 47.18) - shapely.box(9.51, 47.16, 9.52, 47.17)
ZONE = HOLED | shapely.box(9.55, 47.2, 9.56, 47.21)
COLUMNS = {"name": ["Ours", "Far"], "POP2021": [1200, 5]}


def layer(ending, crs=2056, **options):
    files = written(ending, crs, [ZONE, shapely.box(8, 47, 8.1, 47.1)], COLUMNS, **options)
    return zipped(files) if ending == "shp" else files[f"homes.{ending}"]


ESRI_RINGS = [shapely.get_coordinates(r).tolist() for r in shapely.get_rings(ZONE.geoms)]
FORMS = {
    "shapefile": lambda: layer("shp"),
    "geopackage": lambda: layer("gpkg"),
    "geojson": lambda: layer("geojson", 4326),
    "kml": lambda: layer("kml", 4326, driver="KML"),
    "wkt": lambda: f'name;POP2021;shape\nOurs;1200;"{ZONE.wkt}"',
    "esri": lambda: json.dumps(
        {"features": [{"attributes": {"POP2021": 1200}, "geometry": {"rings": ESRI_RINGS}}]}
    ),
}


def zones(content, **choices):
    return read_zones(find_table("zones", as_bytes(content), "z"), SHIPPED_BOX, Choices(**choices))


def people(content, **choices):
    table = find_table("people", as_bytes(content), "p")
    population, findings = read_population(table, SHIPPED_BOX, Choices(**choices))
    return population or " ".join(findings.messages(table))


def is_the_zone(rings):
    return (shapely.transform(shape_of(rings), lambda p: p[:, ::-1]) ^ ZONE).area < ZONE.area / 500


@pytest.mark.parametrize("form", FORMS)
def test_a_layer_gives_its_zone_with_holes_and_islands_and_its_people(form):
    content = FORMS[form]()
    [zone], findings = zones(content)
    assert not findings.is_blocked
    assert is_the_zone(joined([zone]))
    [district] = people(content).districts
    assert (district.people, is_the_zone(district.rings)) == (1200, True)


def test_a_closed_line_is_a_zone_and_points_are_none():
    assert zones(shapely.to_geojson(HOLED))[0][0].shape.area == pytest.approx(HOLED.area)
    line = {"type": "Feature", "geometry": json.loads(shapely.to_geojson(HOLED.exterior))}
    assert zones(json.dumps(line))[0][0].shape.area == pytest.approx(9e-4)
    assert "has no polygon" in zones("lat,lon\n47.16,9.5")[1].faults[0].problem


@pytest.mark.parametrize(
    ("counts", "expected"),
    [
        ("1,200|35", [1200, 35]),
        ("1.200|35", [1200, 35]),
        ("1.200|0.350", [1.2, 0.35]),
        ("1.234|5.678", [1.234, 5.678]),
        ("1 200|3,5", [1200, 3.5]),
        ("-999|7", [0, 7]),
        ("|7", [0, 7]),
    ],
)
def test_counts_are_read_as_their_column_writes_them(counts, expected):
    rows = (f"47.1{n};9.5;{count}" for n, count in enumerate(counts.split("|")))
    found = people("\n".join(["lat;lon;Einwohner", *rows]))
    assert [point[2] for point in found.points] == expected


def test_faults_name_their_place_and_can_be_left_out():
    table = "lat,lon,population\n47.1,9.5,4\n47.2,9.5,many\n,9.5,3"
    assert "p, row 3, column population: 'many' is not a number" in people(table)
    assert people(table, skip_faulty=True).points == ((47.1, 9.5, 4),)
    assert "has nothing on this map" in people("lat,lon,population\n51.5,-3,4")
    assert "counts nobody" in people("lat,lon,population\n47.1,9.5,0")
    assert "counts nobody" in people("lat,lon,population")
    assert "counts nobody" in people("lat,lon,population\n,9.5,3\n47.1,9.5,x", skip_faulty=True)
    assert people("lat,lon,population\n9.5,47.1,4", swap=True).points == ((47.1, 9.5, 4),)


@settings(max_examples=60)
@given(DAMAGE)
def test_a_damaged_file_gives_a_result_or_our_own_words(damage):
    for form in ("wkt", "esri"):
        try:
            outcome = people(damaged(FORMS[form](), *damage))
        except InputError as error:
            outcome = str(error)
        assert outcome
