"""Lines in exports, and through all that stores or rebuilds a scenario."""

import io
import json
import zipfile

import openpyxl
import pandas as pd
import pytest

from drt_core.api.evaluation import Evaluation
from drt_core.dashboard.state.workspace import Workspace
from drt_core.editing import edits
from drt_core.files.bundle import dump_bundle, parse_upload
from drt_core.files.exports.scenario_tables import frame_of
from drt_core.files.imports.edited_tables import apply_frame
from drt_core.model.bus_line import BusLine
from drt_core.model.map_area import Box
from drt_core.model.place import Place
from drt_core.storage.copies import changes, contents_of
from tests.files.reading import read
from tests.tiny import on_a_line, shifts, solved

VAN = {"km": 0, "returns": True, "shifts": shifts("06:00-09:00")}
PLAIN = on_a_line([{"km": 5, "arrive_by": "07:30"}], [VAN], stops=[2, 5], hubs=[9], dwell_s=0)
NEAR, FAR = PLAIN.stops[0].replace(name="=1+1"), PLAIN.stops[1].replace(name="@far")
LINE = BusLine(id="L1", name="+ring", stops=(NEAR, FAR, NEAR), source="buses.zip")
TOWN = edits.with_options(PLAIN, neighbours=7, bus={"seats": 30}).replace(
    lines=[LINE], rates=PLAIN.rates.replace(taxi_base=4, taxi_per_km=1.5)
)


def exported(scenario, kind):
    Evaluation(solved(scenario)).export(file := io.BytesIO(), kind)
    return file


def sheets(scenario):
    return pd.read_excel(exported(scenario, "xlsx"), None, engine="openpyxl")


def features(scenario):
    return json.loads(exported(scenario, "geojson").getvalue())["features"]


def options_of(scenario):
    return scenario.lines, scenario.options, scenario.rates.taxi_base, scenario.rates.taxi_per_km


def test_the_workbook_gains_three_sheets_and_keeps_the_others():
    before, after = sheets(TOWN.replace(lines=())), sheets(TOWN)
    assert list(after) == [*before, "Lines", "Line stops", "Timetable 1"]
    assert all(after[name].equals(table) for name, table in before.items())
    assert after["Lines"].iloc[0, :5].tolist() == ["+ring", "hub M", 3, 10, 10]
    assert after["Line stops"].iloc[:, 1:4].to_numpy().tolist() == [
        [1, "=1+1", 2],
        [2, "@far", 5],
        [3, "=1+1", 8],
    ]
    trips = after["Timetable 1"].iloc[:, 3:].to_numpy().tolist()
    assert ["07:20", "07:22", "07:25", "07:28", "07:30"] in trips


def test_names_stay_text():
    book = openpyxl.load_workbook(exported(TOWN, "xlsx"))
    assert "f" not in {cell.data_type for sheet in book for row in sheet for cell in row}
    archive = zipfile.ZipFile(exported(TOWN, "csv"))
    assert b"'+ring,1,'=1+1," in archive.read("line-stops.csv")
    assert b",1. =1+1,2. @far," in archive.read("timetable-1.csv")


def test_geojson_gains_the_path_and_the_stops():
    *others, path, _, far, _ = features(TOWN)
    assert others == features(TOWN.replace(lines=()))
    assert (path["properties"]["kind"], path["properties"]["km"]) == ("line", 10)
    assert path["geometry"]["coordinates"][0] == path["geometry"]["coordinates"][-1] == [9.5, 47]
    own = {"kind": "line_stop", "line": "L1", "name": "@far", "number": 2, "minutes": 5}
    assert far["properties"] == own


def test_a_line_that_no_bus_can_drive_has_its_stops_and_says_why():
    lost = BusLine(id="L2", stops=(Place(id="X1", lat=48, lon=9.5),))
    town = TOWN.replace(lines=[lost, LINE, BusLine(id="empty")])
    tables = Evaluation(solved(town)).tables
    assert tables["lines"]["Line"].tolist() == ["+ring", "L2"]
    assert "lacks the bus stop X1" in tables["lines"]["No timetable, because"][1]
    assert (len(tables["line stops"]), "timetable 2" in tables) == (4, False)
    assert [each["properties"]["kind"] for each in features(town)].count("line_stop") == 4
    assert list(sheets(town.replace(lines=[lost])))[-2:] == ["Lines", "Line stops"]


@pytest.mark.parametrize("kind", ["xlsx", "csv"])
@pytest.mark.parametrize("table", ["riders", "cars", "stops"])
def test_an_export_imports_again_and_the_lines_stay(kind, table):
    again = read(exported(TOWN, kind).getvalue(), table, TOWN).scenario
    assert (again.stops, again.demand) == (TOWN.stops, TOWN.demand)
    assert options_of(again) == options_of(TOWN)


def test_the_store_and_the_bundle_keep_them(fresh_store):
    Workspace("local").create(TOWN)
    assert Workspace("local").scenario == TOWN
    assert parse_upload(dump_bundle(TOWN, None, None), "town.drt")[0] == TOWN


def test_a_studys_day_can_take_the_options_that_were_set_after_the_study():
    assert edits.with_options_of(PLAIN, TOWN) == TOWN


def test_a_copy_says_that_its_lines_differ():
    assert changes(contents_of(TOWN), contents_of(PLAIN))[0] == "lines and options"


def test_a_further_hub_takes_its_lines_with_it():
    town = TOWN.replace(lines=[LINE, LINE.replace(id="L2", hub="M2")], matrices=None)
    assert edits.delete_place(town, "M2").lines == (LINE,)
    renamed = frame_of(town, "hubs").assign(id="East")
    assert apply_frame(town, renamed, "hubs").scenario.lines == (LINE,)


def test_the_main_hub_leaves_its_lines_to_the_next():
    town = TOWN.replace(lines=[LINE.replace(hub="M")], matrices=None)
    assert edits.delete_place(town, "M").lines == (LINE,)


def test_a_new_area_keeps_only_its_own_stops():
    near = Box(south=46.9, west=9.4, north=47.03, east=9.6)
    assert edits.with_lines_within(TOWN, near).lines == (LINE.replace(stops=(NEAR, NEAR)),)
    suggested = edits.with_options(TOWN, suggested={"question": "q", "lines": "l"})
    elsewhere = edits.with_lines_within(suggested, Box(south=51, west=-3, north=52, east=-2))
    assert (elsewhere.lines, elsewhere.options) == ((), TOWN.options)


def test_the_anonymous_report_has_no_stop_at_a_home(demo):
    home = demo.scenario.demand[0]
    stop = Place(id="secret-id", name="Secret door", lat=home.lat, lon=home.lon)
    town = demo.scenario.replace(lines=[BusLine(id="L1", name="Secret line", stops=(stop,))])
    result = solved(town, iterations=5)
    Evaluation(result, result).report(file := io.BytesIO(), anonymous=True)
    page = file.getvalue().decode()
    assert "secret" not in page.lower()
    assert f"{home.lat},{home.lon}" not in page.replace(" ", "")
