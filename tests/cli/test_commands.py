import ast
import json
import re
from pathlib import Path

import pandas as pd
import pytest

from drt_core import Scenario, load_scenario, save_scenario
from drt_core.cli.main import main
from tests.mock_server import mock_server
from tests.tiny import on_a_line, small_service
from tests.tiny_map import block, place

ROOT = Path(__file__).parents[2]


@pytest.fixture(autouse=True)
def _elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def drt(command):
    try:
        return main(command.split())
    except SystemExit as stop:
        return stop.code


def objective(path):
    return json.loads(Path(path).read_text())["objective_min"]


def test_solve_prints_the_demo_and_writes_nothing(capsys, tmp_path):
    assert drt("solve demo --iterations 20") == 0
    assert "28 of 28 riders served" in capsys.readouterr().out
    assert list(tmp_path.iterdir()) == []


def test_a_service_is_solved_printed_and_exported(capsys):
    save_scenario(small_service(), "s.json")
    assert drt("solve s.json --iterations 20") == 0
    printed = capsys.readouterr().out
    assert "7 of 8 riders served by 2 vehicles on 4 runs" in printed
    assert "Near enough to go on foot: D7." in printed
    assert "R2: from M 07:35, 07:37 D5, 07:40 D4 at B1" in printed
    for kind in ("xlsx", "geojson", "gpx", "drt"):
        assert drt(f"export s.json --iterations 20 --format {kind} --out s.{kind}") == 0
    assert drt("solve s.drt --out a") == drt("solve s.json --iterations 20 --out b") == 0
    assert Path("a").read_bytes() == Path("b").read_bytes()


@pytest.mark.parametrize(
    ("solver", "key", "scenario"),
    [
        ("exact", "max_runs", on_a_line([{"km": 1}], [{"km": 2, "max_runs": 2}])),
        ("exact", "direction", on_a_line([{"km": 1, "direction": "from_hub"}], [{"km": 2}])),
        ("exact", "hubs", on_a_line([{"km": 1, "hub": "M2"}], [{"km": 2}], hubs=[3])),
        ("paper", "stops", on_a_line([{"km": 1}], [{"km": 2}], stops=[1])),
        ("paper", "door_stops", on_a_line([{"km": 1}], [{"km": 2}], door_stops=False)),
        ("paper", "cost_weight", on_a_line([{"km": 1}], [{"km": 2}], cost_weight=1)),
    ],
)
def test_a_solver_declines_what_is_outside_its_model(solver, key, scenario, capsys):
    save_scenario(scenario, "s.json")
    assert drt(f"solve s.json --solver {solver}") == 2
    assert f"({key})" in capsys.readouterr().err


def test_a_long_wait_at_the_hub_is_pointed_out(capsys):
    parties = [{"km": 5, "arrive_by": train} for train in ("07:00", "08:30")]
    save_scenario(on_a_line(parties, [{"km": 0}], cost_weight=5), "s.json")
    assert drt("solve s.json --iterations 5") == 0
    assert "waits 90 min at the hub" in capsys.readouterr().out


def test_matrices_of_a_service_hold_its_hubs_and_stops_and_the_walk_to_the_hub():
    demo = load_scenario("demo")
    further = [demo.hub.replace(id="M2", lat=47.1385, lon=9.5222)]
    demo = demo.replace(demand=[*demo.demand, {"id": "far", "lat": 47.148, "lon": 9.514}])
    stops = [{"id": "B1", "lat": 47.16, "lon": 9.511}]
    save_scenario(
        demo.replace(hubs=further, stops=stops).with_settings(walk_to_hub_m=3000), "s.json"
    )
    assert drt("matrix s.json --out m.json") == drt("solve m.json --iterations 2 --out a") == 0
    matrices = load_scenario("m.json").matrices
    walks_m = {
        p.id: matrices.walk_m[matrices.ids.index(p.id), 0]
        for p in demo.demand
        if p.max_walk_m is None
    }
    assert {"M2", "B1"} < set(matrices.ids)
    assert any(2100 < walk_m <= 3000 for walk_m in walks_m.values())
    assert json.loads(Path("a").read_text())["on_foot"] == [
        p for p, m in walks_m.items() if m <= 3000
    ]


def test_unserved_riders_are_no_error(capsys):
    assert drt("solve paper --solver paper --population 20 --generations 3") == 0
    assert "is not served: " in capsys.readouterr().out


def test_matrices_give_the_same_plan_as_the_roads_also_with_a_traffic_factor():
    assert load_scenario("demo").settings.traffic_factor != 1
    for command in (
        "matrix demo --out m.json",
        "solve m.json --iterations 100 --out a",
        "solve demo --iterations 100 --out b",
    ):
        assert drt(command) == 0
    assert objective("a") == pytest.approx(objective("b"), abs=0.02)


def test_a_colleagues_file_from_another_town_keeps_its_plan():
    Path("town.osm").write_bytes(block().xml())
    car = {"id": "R", "seats": 2, "origin": place(300, 0), "destination": place(0, 0)}
    save_scenario(Scenario(hub=place(0, 0), demand=[dict(place(100, 9))], cars=[car]), "s.json")
    assert drt("export s.json --osm town.osm --iterations 2 --format drt --out s.drt") == 0
    Path("town.osm").unlink()
    assert drt("solve s.drt --out plan") == drt("report s.drt --out r.html") == 0
    assert objective("plan") > 0


def test_a_box_on_the_command_line_is_downloaded(monkeypatch):
    save_scenario(Scenario(hub=place(0, 0), demand=[dict(place(100, 0))]), "s.json")
    with mock_server() as server:
        server.answers["map"] = (200, block().overpass_answer())
        monkeypatch.setenv("DRT_OVERPASS_URL", server.url)
        assert drt("matrix s.json --box -0.01,19.99,0.51,20.01 --out m.json") == 0
    assert load_scenario("m.json").matrices.drive_m[1, 0] == pytest.approx(100, abs=1)


def test_import_with_a_southern_hub_and_an_assigned_column():
    Path("r.csv").write_text("id;lat;lon;Gruppe\nM;-30,03;-51,22;3\n")
    Path("c.csv").write_text("lat,lon\n-30.04,-51.2\n")
    assert (
        drt(
            "import --demand r.csv --cars c.csv --hub -30.02,-51.23 --column Gruppe=persons "
            "--out s.json"
        )
        == 0
    )
    scenario = load_scenario("s.json")
    assert (scenario.demand[0].persons, scenario.cars[0].destination) == (3, scenario.hub)


def test_sweep_writes_its_table_and_reuses_it(capsys):
    save_scenario(on_a_line([{"km": 1}, {"km": 1.1}], [{"km": 2, "seats": 1}]), "s.json")
    for _ in range(2):
        assert drt("sweep s.json --walk 0,200 --fleet 1,2 --iterations 3 --out t.csv") == 0
    assert "4 of them from before" in capsys.readouterr().out
    table = pd.read_csv("t.csv")
    assert list(table.columns[:3]) == ["max_walk_m", "fleet_size", "unserved_persons"]
    assert list(table["objective_min"]) == [1.5, 3.1, 1.5, 3.1]


@pytest.mark.parametrize(
    ("command", "expected"),
    [
        ("solve missing.json", "Cannot read missing.json"),
        ("solve bad.json", "hub: is missing"),
        ("solve demo --seconds nan", "not a number above 0"),
        ("solve demo --box 1,2", "box.north: is missing"),
        ("solve demo --osm missing.pbf", "no map file"),
        ("solve demo --out no/folder.json", "folder does not exist"),
        ("solve demo --mutation-rate 3", "must be at most 1"),
        ("sweep demo --walk a,b --out t.csv", "not a list of numbers"),
        ("sweep demo --out t.csv", "Name what to sweep"),
        ("import --demand bad.json --hub 1,2 --out s.json", "not a GeoJSON"),
        ("import --demand bad.json --hub 47 --out s.json", "--hub"),
    ],
)
def test_bad_input_exits_with_2_and_a_message(command, expected, capsys, tmp_path):
    Path("bad.json").write_text("{}")
    assert drt(command) == 2
    assert expected in capsys.readouterr().err
    assert [path.name for path in tmp_path.iterdir()] == ["bad.json"]


def test_the_scenario_in_the_docs_is_served():
    text = (ROOT / "docs" / "formats.md").read_text("utf-8")
    Path("s.json").write_text(re.search(r"```json\n(.*?)```", text, re.S)[1])
    assert drt("solve s.json --iterations 2 --out plan") == 0
    assert objective("plan") > 0


def test_the_readmes_examples_run(capsys):
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / "README.md").read_text("utf-8"), re.S)
    exec("".join(blocks), {})
    printed = capsys.readouterr().out
    assert "R1" in printed
    assert "runs; 0 parties unserved" in printed


def test_the_api_pages_examples_run(capsys):
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / "docs" / "api.md").read_text("utf-8"), re.S)
    exec("".join(blocks), {})
    assert "8.0 paid hours" in capsys.readouterr().out
    assert "A van for Schaan" in Path("report.html").read_text("utf-8")
    assert Path("plan.xlsx").is_file()


def test_only_the_dashboard_imports_streamlit_and_only_drt_app_imports_the_dashboard():
    importers = set()
    for path in (ROOT / "drt_core").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            imported = isinstance(node, ast.Import | ast.ImportFrom) and ast.unparse(node)
            if (
                imported
                and re.search("streamlit|dashboard", imported)
                and "dashboard" not in path.relative_to(ROOT).parts
            ):
                importers.add(path.relative_to(ROOT).as_posix())
    assert importers == {"drt_core/cli/commands/app_command.py"}
