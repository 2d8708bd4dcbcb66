import json
from pathlib import Path

import pytest

from drt_core import Scenario, evaluate, plan_roster, save_scenario
from drt_core.cli.main import main
from tests.studies.peak_town import peak_town
from tests.tiny import on_a_line


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save_scenario(peak_town(), "s.json")


def test_the_file_the_words_the_report_and_the_exports_have_one_yearly_figure(capsys):
    assert main(["study", "s.json", "--out", "study.json"]) == 0
    study = json.loads(Path("study.json").read_bytes())
    vans = Scenario.from_dict(peak_town().to_dict() | {"cars": study["cars"]}).cars
    assert study["van_hours"] == sum(van.rostered_hours for van in vans)
    assert study["cost_per_year"] == pytest.approx(250 * study["cost_per_day"], abs=2)
    riders = study["cost_per_day"] / study["cost_per_rider"]
    assert study["subsidy_per_year"] == pytest.approx(study["cost_per_year"] - 500 * riders, abs=5)
    options = {option["kind"]: option for option in study["options"]}
    assert list(options) == ["vans", "line", "taxi", "neighbours"]
    assert options["vans"]["cost_per_year"] == study["cost_per_year"]
    # A taxi takes 10 min and a dwell of 30 s, for 5 + 2 × 10 km and 10 % overhead a party.
    assert options["taxi"]["journey_min"] == pytest.approx(10.5, abs=0.1)
    assert 27.5 / 4 < options["taxi"]["cost_per_rider"] < 27.5
    assert Scenario.from_dict(peak_town().to_dict() | {"lines": study["lines"]}).lines

    year = f"€{float(format(study['cost_per_year'], '.3g')):,.0f} a year"
    assert year in capsys.readouterr().out
    assert main(["report", "s.json", "--days", "3", "--iterations", "2", "--out", "r.html"]) == 0
    report = Path("r.html").read_text("utf-8")
    assert (year in report, "Service cost per year" in report) == (True, False)
    assert report.index("Vans are not the best choice") < report.index("The roster and its budget")

    def exported(scenario):
        return evaluate(scenario, iterations=2).figures.loc["service_cost_per_year", "value"]

    rostered = plan_roster("s.json").scenario
    assert exported(rostered) == study["cost_per_year"]
    assert exported(rostered.with_settings(fleet_size=1)) == study["cost_per_year"]
    assert exported(rostered.with_settings(traffic_factor=2)) != study["cost_per_year"]


def test_private_cars_have_no_roster(capsys):
    save_scenario(on_a_line([{"km": 3}], [{"km": 4}]), "cars.json")
    assert main(["study", "cars.json", "--out", "study.json"]) == 2
    assert "A study needs a van" in capsys.readouterr().err


def test_a_van_that_can_carry_nobody_is_told_so(capsys):
    save_scenario(peak_town("01:00-04:00"), "night.json")
    assert main(["study", "night.json", "--out", "study.json"]) == 0
    assert "they travel outside the vans' shifts" in capsys.readouterr().out
    assert json.loads(Path("study.json").read_bytes())["cost_per_rider"] is None
