"""GIS files, written by GDAL as QGIS would write them."""

import io
import json
import sqlite3
import tempfile
import zipfile
from functools import cache
from pathlib import Path

import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from drt_core import InputError
from drt_core.files.archives import zipped
from tests.files.reading import DAMAGE, damaged, outcome_of, read, said

RIDERS = {"name": ["Größe", "Café"], "persons": [2, 1], "arrive_by": ["07:30", "08:00"]}
POINTS = [(9.52, 47.15), (9.5, 47.16)]
SWISS = "2757840.9,1224207.4"  # the first of them in EPSG:2056


def written(ending, crs=2056, shapes=None, columns=RIDERS, **options):
    import geopandas

    layer = geopandas.GeoDataFrame(columns, geometry=shapes or shapely.points(POINTS), crs=4326)
    with tempfile.TemporaryDirectory() as folder:
        layer.to_crs(crs).to_file(Path(folder, f"homes.{ending}"), **options)
        return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


def records():
    return [
        {key: cells[n] for key, cells in RIDERS.items()} | {"pickup": {"lat": lat, "lng": lon}}
        for n, (lon, lat) in enumerate(POINTS)
    ]


def without(files, ending):
    return zipped({name: content for name, content in files.items() if not name.endswith(ending)})


FORMS = {
    "shapefile": lambda: zipped({f"a/{name}": c for name, c in written("shp").items()}),
    "old shapefile": lambda: without(written("shp", 21781, encoding="cp1252"), "cpg"),
    "geopackage": lambda: written("gpkg", 25832)["homes.gpkg"],
    "geojson": lambda: written("geojson", 3857)["homes.geojson"],
    "kml": lambda: written("kml", 4326, driver="KML")["homes.kml"],
    "kmz": lambda: zipped({"doc.kml": written("kml", 4326, driver="LIBKML")["homes.kml"]}),
    "records": lambda: json.dumps(records()),
    "wrapped records": lambda: json.dumps({"page": 1, "data": {"bookings": records()}}),
    "lines of records": lambda: "\n".join(map(json.dumps, records())),
    "polygons": lambda: zipped(
        written("shp", shapes=[shapely.Point(p).buffer(1e-4) for p in POINTS])
    ),
}


@cache
def sample(form):
    return FORMS[form]()


@pytest.mark.parametrize("form", FORMS)
def test_a_layer_gives_the_same_riders_in_any_format_and_system(form):
    reading = read(sample(form))
    assert reading.messages() == []
    parties = reading.scenario.demand
    assert {key: [getattr(party, key) for party in parties] for key in RIDERS} == RIDERS
    assert [(p.lon, p.lat) for p in parties] == [pytest.approx(p, abs=2e-5) for p in POINTS]


def test_a_line_is_a_cars_trip_and_a_shapefiles_short_names_are_understood():
    columns = {"depart_ear": ["06:00"], "depart_lat": ["06:30"], "cost_per_h": [20]}
    content = zipped(written("shp", shapes=[shapely.LineString(POINTS)], columns=columns))
    [car] = read(content, "cars").scenario.cars
    assert (car.depart_earliest, car.depart_latest, car.cost_per_hour) == ("06:00", "06:30", 20)
    assert (car.origin.lat, car.destination.lat) == pytest.approx((47.15, 47.16))


def test_projected_places_ask_for_their_system_and_suggest_those_that_fit():
    for content in (f"Easting,Northing\n{SWISS}", without(written("shp"), "prj")):
        offer = read(content).findings.offers["crs"]
        assert offer.is_open
        assert "EPSG:2056" in offer.options
        assert read(content, crs="2056").scenario.demand[0].lat == pytest.approx(47.15, abs=1e-4)
    assert "no coordinate system" in read(f"x,y\n{SWISS}", crs="EPSG:1").messages()[0]
    assert read(f"y,x\n{SWISS}", crs="2056").findings.offers["swap"].is_open


@pytest.mark.parametrize(
    "table",
    [
        f"x (EPSG:2056),y (EPSG:2056)\n{SWISS}",
        f"x,y,epsg\n{SWISS},2056",
        f'wkt,pax\n"SRID=2056;POINT({SWISS.replace(",", " ")})",1',
    ],
)
def test_a_table_may_name_its_own_system(table):
    reading = read(table)
    assert reading.scenario.demand[0].lon == pytest.approx(9.52, abs=1e-4)
    assert "as the file says" in said(reading)


def test_a_table_in_degrees_is_left_alone_by_the_system_of_another():
    assert read("lat,lon\n47.15,9.52", crs="2056").scenario.demand[0].lat == 47.15


def test_nothing_that_an_upload_points_to_is_read(tmp_path):
    (secret := tmp_path / "secret.csv").write_text("name,lat,lon\nsecret,47.1,9.5")
    pointer = f"<OGRVRTDataSource><OGRVRTLayer name='secret'><SrcDataSource>{secret}</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>"  # noqa: E501
    link = f"<kml><NetworkLink><Link><href>{secret}</href></Link></NetworkLink></kml>"
    entity = f'<!DOCTYPE kml [<!ENTITY e SYSTEM "{secret.as_uri()}">]><kml>&e;</kml>'
    for content, cause in (
        (zipped({"a.shp": pointer.encode()}), "no shapefile"),
        (zipped({"a.gpkg": pointer.encode()}), "no GeoPackage"),
        (zipped({"a.vrt": pointer.encode()}), "no workbook, shapefile"),
        (link, "only links to another file"),
        (entity, "entities"),
    ):
        with pytest.raises(InputError, match=cause):
            read(content)
    grid = f"+proj=utm +zone=32 +nadgrids={secret}".encode()
    assert "another file" in read(zipped(written("shp") | {"homes.prj": grid})).messages()[0]


def test_a_geopackages_view_is_never_run():
    db = sqlite3.connect(":memory:")
    db.deserialize(sample("geopackage"))
    db.executescript(
        "DROP TABLE homes; CREATE VIEW homes AS WITH RECURSIVE n(i) AS "
        "(SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT max(i) FROM n"
    )
    with pytest.raises(InputError, match="Views and rasters are not read"):
        read(db.serialize())
    db.close()


def test_a_lone_shp_says_what_is_missing_and_a_kmls_folders_can_be_chosen():
    with pytest.raises(InputError, match=r"ZIP with its \.dbf"):
        read(written("shp")["homes.shp"])
    mark = "<Folder><name>{0}</name><Placemark><name>{0}</name><Point><coordinates>9.5, 47.1"
    kml = "".join(f"{mark.format(n)}</coordinates></Point></Placemark></Folder>" for n in "AB")
    assert len(read(f"<kml>{kml}</kml>").scenario.demand) == 2
    assert [party.name for party in read(f"<kml>{kml}</kml>", sheet="B").scenario.demand] == ["B"]


@pytest.mark.parametrize("form", FORMS)
@settings(max_examples=40)
@given(damage=DAMAGE, data=st.data())
def test_a_damaged_layer_is_read_or_ends_in_our_own_message(form, damage, data):
    content = sample(form)
    assert outcome_of(damaged(content, *damage))
    if content[:2] == b"PK":  # also behind the ZIP's own checksum
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            files = {name: archive.read(name) for name in archive.namelist()}
        name = data.draw(st.sampled_from(sorted(files)))
        assert outcome_of(zipped(files | {name: damaged(files[name], *damage)}))
