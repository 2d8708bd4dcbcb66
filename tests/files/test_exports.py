import io
import json
import re
import zipfile
from pathlib import Path

import geopandas
import gpxpy
import openpyxl
import pandas as pd
import pytest
from hypothesis import given

from drt_core import InputError, Scenario
from drt_core.files.archives import zipped
from drt_core.files.bundle import dump_bundle, parse_upload
from drt_core.files.exports.plan_exports import EXPORTS
from drt_core.model.plan import parse_plan
from drt_core.model.scenario_file import dump_scenario
from drt_core.presentation.plan_tables import all_tables
from drt_core.roads.area_lookup import known_area
from drt_core.routing.assemble import adopt_plan
from tests.files.reading import DAMAGE, damaged
from tests.tiny import problem_of, solved, with_awkward_names
from tests.tiny_map import block, place

BUNDLE = (Path(__file__).parents[1] / "formats" / "bundle-1.drt").read_bytes


@pytest.fixture(scope="module")
def result(demo):
    scenario = with_awkward_names(demo.scenario)
    risky = [
        p.replace(name=name)
        for p, name in zip(scenario.demand[-3:], ["+1", "-1", "@a\x07"], strict=True)
    ]
    return solved(scenario.replace(demand=[*scenario.demand[:-3], *risky]))


def test_names_stay_text_in_the_workbook(result):
    book = openpyxl.load_workbook(io.BytesIO(EXPORTS["xlsx"].write(result)))
    assert book.sheetnames[:5] == ["Summary", "Riders", "Stops", "Cars", "Unserved"]
    cells = [cell for sheet in book for row in sheet for cell in row]
    assert {"=1+1", "+1", "-1", "@a", "重庆"} <= {cell.value for cell in cells}
    assert "f" not in {cell.data_type for cell in cells}


def test_names_stay_text_in_csv(result):
    riders = (
        zipfile.ZipFile(io.BytesIO(EXPORTS["csv"].write(result)))
        .read("riders.csv")
        .decode("utf-8-sig")
    )
    assert all(
        f",'{name}" in riders and f",{name}" not in riders for name in ("=1+1", "+1", "-1", "@a")
    )


def test_geojson_opens_with_the_library_that_qgis_uses(result):
    layer = geopandas.read_file(io.BytesIO(EXPORTS["geojson"].write(result)))
    assert set(layer["kind"]) == {"hub", "route", "stop", "walk"}
    routes_km = layer[layer["kind"] == "route"].to_crs(32632).length.sum() / 1000
    assert routes_km == pytest.approx(sum(day.km for day in result.days), rel=0.01)


def test_each_driver_gets_a_gpx_file(result):
    archive = zipfile.ZipFile(io.BytesIO(EXPORTS["gpx"].write(result)))
    for name, day in zip(archive.namelist(), result.days, strict=True):
        track = gpxpy.parse(archive.read(name).decode())
        assert (track.name, "/" in name) == (day.car.label, False)
        assert track.length_2d() / 1000 == pytest.approx(day.km, rel=0.01)
        assert len(track.waypoints) >= len(day.runs[0].route.stops) + 2


def test_the_plan_file_comes_back_unchanged(result):
    assert parse_plan(EXPORTS["plan"].write(result), "plan") == result.plan


def test_a_colleague_gets_the_same_plan_with_no_map_of_their_own(tmp_path, monkeypatch):
    area = block(oneway="yes", name="Mine").area(tmp_path)
    car = {"id": "R", "seats": 2, "origin": place(300, 0), "destination": place(0, 0)}
    mine = solved(
        Scenario(area={"id": area.id}, hub=place(0, 0), demand=[dict(place(100, 9))], cars=[car])
    )
    content = dump_bundle(mine.scenario, area.id, mine.plan)
    monkeypatch.setenv("DRT_DATA_DIR", str(tmp_path / "theirs"))
    monkeypatch.setenv("DRT_CACHE_DIR", str(tmp_path / "their-cache"))
    assert known_area(mine.scenario) is None
    scenario, plan = parse_upload(content, "a.drt")
    assert adopt_plan(problem_of(scenario), plan) == mine.plan


def test_an_upload_cannot_name_a_path_or_start_a_download(tmp_path):
    (tmp_path / "secret.osm").write_bytes(block().xml())
    area = {"file": str(tmp_path / "secret.osm"), "place": "Anywhere"}
    scenario, _ = parse_upload(dump_scenario(Scenario(area=area, hub=place(0, 0))), "a.json")
    assert scenario.area.file is None
    assert known_area(scenario) is None


def test_a_newer_bundle_is_refused_by_name():
    with pytest.raises(InputError, match="drt-bundle/2, which is newer"):
        parse_upload(
            zipped({"manifest.json": json.dumps({"format": "drt-bundle/2"}).encode()}), "a.drt"
        )


@given(DAMAGE)
def test_a_damaged_bundle_opens_or_ends_in_our_own_message(damage):
    try:
        outcome = parse_upload(damaged(BUNDLE(), *damage), "a.drt")[0].name
    except InputError as error:
        outcome = str(error)
    assert outcome == "Version 1" or "a.drt" in outcome


def test_a_services_exports_cover_every_run_both_ways(service):
    layer = geopandas.read_file(io.BytesIO(EXPORTS["geojson"].write(service)))
    runs = layer[layer["kind"] == "run"]
    assert list(runs["direction"]) == [route.direction for route in service.plan.routes]
    assert layer[layer["kind"] == "stop"]["persons"].sum() == runs["persons"].sum() == 56
    archive = zipfile.ZipFile(io.BytesIO(EXPORTS["gpx"].write(service)))
    for name, day in zip(archive.namelist(), service.days, strict=True):
        document = gpxpy.parse(archive.read(name).decode())
        assert len(document.tracks) == len(day.runs)
        assert document.length_2d() / 1000 == pytest.approx(day.km, rel=0.01)
    sheets = pd.read_excel(io.BytesIO(EXPORTS["xlsx"].write(service)), None, engine="openpyxl")
    assert len(sheets["Runs"]) == len(service.plan.routes)
    assert sheets["Riders"]["Train"].notna().all()


@pytest.mark.parametrize("kind", ["csv", "geojson", "gpx", "plan"])
def test_each_file_of_an_export_says_what_is_made_up(service, kind):
    files = [content := EXPORTS[kind].write(service)]
    if content.startswith(b"PK"):
        archive = zipfile.ZipFile(io.BytesIO(content))
        files = [file for file in map(archive.read, archive.namelist()) if file.count(b"\n") > 1]
    assert {bool(re.search(b"made.up", file)) for file in files} == {True}


def test_released_columns_keep_their_names_and_places(result):
    released = {
        "riders": "Party|Name|Persons|Car|Stop|Walk (m)|Leaves|Boards|At the hub|Walking (min)"
        "|Riding (min)",
        "stops": "Car|Stop|Time|At the door of|Street|Walking there|Persons",
        "cars": "Car|Route|Riders|Seats|Leaves|At the hub|Arrives|km|Minutes|Extra km"
        "|Extra minutes",
        "unserved": "Party|Name|Persons|Why",
        "idle cars": "Car|Seats|Why",
    }
    tables = all_tables(result)
    assert all("|".join(tables[name]).startswith(columns) for name, columns in released.items())
