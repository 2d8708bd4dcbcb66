import re
from pathlib import Path

import pandas as pd
import pytest

from drt_core import save_scenario
from drt_core.cli.main import main
from tests.tiny import small_service

FORECAST = str(Path(__file__).parents[1] / "formats" / "scenario-2-forecast.json")
COLUMNS = ["day", "fleet_size", "persons", "unserved_persons", "objective_min", "service_cost"]


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save_scenario(small_service(), "s.json")


def test_a_row_for_each_day_and_fleet_and_a_second_run_resumes(capsys):
    command = [
        "days",
        "s.json",
        "--riders",
        "12",
        "--days",
        "4",
        "--fleet",
        "1,2",
        "--out",
        "t.csv",
    ]
    assert main(command) == 0
    table = pd.read_csv("t.csv")
    assert list(table)[:6] == COLUMNS
    assert table[COLUMNS[:2]].values.tolist() == [[d, f] for d in (1, 2, 3, 4) for f in (1, 2)]
    assert (table.groupby("day")["persons"].nunique() == 1).all()
    assert "known the evening before" in capsys.readouterr().out
    assert main(command) == 0
    assert "8 of 8 plans are from before" in capsys.readouterr().err
    assert main([*command, "--seed", "1"]) == 0
    assert not pd.read_csv("t.csv").equals(table)


def test_a_forecast_alone_gives_a_report_that_opens_with_its_answer():
    assert main(["report", FORECAST, "--anonymous", "--iterations", "2", "--out", "r.html"]) == 0
    assert re.search(
        r"One van .* carries at least 90 % of riders on", Path("r.html").read_text("utf-8")
    )


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        (["--fleet", "1.5"], "--fleet: 1.5 is not a whole number"),
        (["--fleet", "two"], "--fleet: 'two' is not a list of numbers"),
        (["--target", "120"], "--target: riders_percent: 120.0 must be at most 100"),
        (["--days", "999"], "--days: days: 999 must be at most 400"),
        (["--riders", "9999"], "--riders: 9,999 must be at most 5,000"),
    ],
)
def test_bad_flags_are_named(flags, expected, capsys):
    assert main(["days", "s.json", *flags, "--out", "t.csv"]) == 2
    assert expected in capsys.readouterr().err
