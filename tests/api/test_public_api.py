"""The public API, and that the commands give what it gives."""

import io
import json
from pathlib import Path

import folium
import numpy as np
import pandas as pd
import pytest

import drt_core
from drt_core import InputError, evaluate, import_tables, load_scenario, plan_days, solve, sweep
from drt_core.cli.main import main
from tests.tiny import split_shift_service, with_awkward_names

FORECAST = Path(__file__).parents[1] / "formats" / "scenario-2-forecast.json"
HUB = (47.16859, 9.50816)
RIDERS = "id,lat,lon,persons,arrive_by\nA,47.158,9.512,2,07:10\nB,47.175,9.515,1,17:10\n"
VANS = 'Van,Seats,Depot lat,Depot lon,Shift\nV1,8,47.16859,9.50816,"06:00-09:00, 16:00-19:00"\n'


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("riders.csv").write_text(RIDERS)
    Path("vans.csv").write_text(VANS)
    drt_core.save_scenario(split_shift_service(), "split.json")


def drt(line):
    assert main(line.split()) == 0


def test_figures_and_tables_are_data_frames():
    evaluation = evaluate(split_shift_service(), iterations=5)
    cost = evaluation.figures.loc["service_cost"]
    assert (cost["value"], cost["unit"], cost["label"]) == (239, "EUR", "Service cost")
    assert list(evaluation.tables["riders"]["Party"]) == ["D1", "D2"]
    assert "served by 1 van" in repr(evaluation)


def test_a_given_plan_is_kept_and_another_scenarios_is_refused():
    scenario = split_shift_service(fleet_size=2)
    plan = solve(scenario.with_settings(use_every_car=True), iterations=10)
    assert evaluate(scenario, plan).plan.routes == plan.routes
    with pytest.raises(InputError, match="only one of the two has D2"):
        evaluate(scenario.replace(demand=scenario.demand[:1]), plan)


def test_solve_draws_a_day_from_a_forecast_as_the_command_does(folder, caplog):
    plan = solve(load_scenario(FORECAST), iterations=5)
    assert "a day is drawn from its forecast" in caplog.text
    assert (bool(plan.routes), plan.optimal) == (True, False)
    drt(f"solve {FORECAST} --iterations 5 --out plan.json")
    assert json.loads(Path("plan.json").read_bytes()) == plan.model_dump(mode="json")
    assert evaluate(FORECAST, plan).plan.routes == plan.routes


def test_an_import_gives_vans_the_same_defaults_from_files_frames_and_the_command(folder, capsys):
    scenario = import_tables("riders.csv", hub=HUB, cars="vans.csv")
    settings = scenario.settings
    assert (settings.cost_weight, settings.layover_s, settings.buffer_min) == (5, 60, 5)
    assert (settings.max_wait_min, settings.max_detour_min, settings.walk_to_hub_m) == (10, 15, 400)
    assert scenario.rates.currency == "CHF"
    assert (
        import_tables(pd.read_csv("riders.csv"), hub=HUB, cars=pd.read_csv("vans.csv")) == scenario
    )
    drt("import --demand riders.csv --cars vans.csv --hub 47.16859,9.50816 --out new.json")
    assert load_scenario("new.json") == scenario
    drt("solve new.json --iterations 5")
    assert "3 of 3 riders served by 1 van on 2 runs" in capsys.readouterr().out
    assert (
        import_tables("riders.csv", hub=HUB, cars="vans.csv", margin_min=0).settings.buffer_min == 0
    )
    assert import_tables("riders.csv", hub=HUB).format == "drt-scenario/1"


def test_an_open_question_names_the_argument_in_python_and_the_flag_in_a_command(folder, capsys):
    Path("log.csv").write_text("lat,lon,date\n47.15,9.51,2031-01-13\n47.16,9.51,2031-01-14\n")
    with pytest.raises(InputError, match="day= 2031-01-13"):
        import_tables("log.csv", hub=HUB)
    assert main(["import", "--demand", "log.csv", "--hub", "47.17,9.5", "--out", "a.json"]) == 2
    assert "--day 2031-01-13" in capsys.readouterr().err


def test_sweeps_and_days_give_the_commands_tables(folder):
    drt("sweep split.json --fleet 1,2 --iterations 5 --out sweep.csv")
    table = sweep("split.json", {"fleet_size": np.arange(1, 3)}, iterations=5)
    assert table.to_csv(index=False).splitlines() == Path("sweep.csv").read_text().splitlines()
    assert "serves everyone has 1 van" in table.attrs["finding"]
    drt("days split.json --days 3 --fleet 1,2 --iterations 5 --out days.csv")
    days = plan_days("split.json", days=3, fleet=[1, 2], iterations=5)
    assert days.table.to_csv(index=False).splitlines() == Path("days.csv").read_text().splitlines()
    assert (days.fleet_size, days.summary[:15]) == (1, "One van carries")


def test_a_report_can_open_with_a_study_and_a_bundle_keeps_its_plan(folder):
    evaluation = evaluate("split.json", iterations=5)
    evaluation.report(file := io.BytesIO(), title="Mine", days=plan_days("split.json", days=2))
    assert b"<title>Mine</title>" in file.getvalue()
    assert b"How many vans, at what cost?" in file.getvalue()
    evaluation.export("sent.drt")
    assert evaluate("sent.drt").plan == evaluation.plan
    assert load_scenario("sent.drt").cars == evaluation.scenario.cars


def test_the_map_is_foliums_needs_no_other_file_and_keeps_names_as_text():
    shown = evaluate(with_awkward_names(load_scenario("demo")), iterations=2).map()
    assert isinstance(shown, folium.Map)
    page = shown.get_root().render()
    assert "<script src" not in page
    assert "<link" not in page
    assert "{{7*7}}" not in page
    assert "`hub` </script>" not in page
    assert "<iframe" in shown._repr_html_()


@pytest.mark.parametrize(
    ("call", "fault"),
    [
        (lambda: sweep("split.json", {}), "needs a setting"),
        (lambda: sweep("split.json", {"max_walk_m": ["far"]}), "'far' is not a number"),
        (lambda: sweep("split.json", {"walk": [1]}), "cannot be swept"),
        (lambda: plan_days("split.json", fleet=[1.5]), "fleet=: 1.5 is not a whole number"),
        (lambda: plan_days("split.json", riders=0), "must be above 0"),
        (lambda: plan_days("split.json", days=0), "must be at least 1"),
        (lambda: evaluate("split.json", seconds=0), "seconds must be a number above 0"),
        (lambda: evaluate("split.json", iterations=1).export("a.zip"), "Name the export's format"),
        (lambda: evaluate("split.json", iterations=1).report("no/a.html"), "folder does not exist"),
        (lambda: import_tables("riders.csv", hub=(95, 9)), "hub=: lat"),
        (lambda: import_tables("riders.csv", hub=HUB, time_unit="weeks"), "must be one of clock"),
    ],
)
def test_bad_input_raises_an_input_error(folder, call, fault):
    with pytest.raises(InputError, match=fault):
        call()
