import math
import re

import pytest

from drt_core.figures.plan_figures import figures_alone, figures_of
from drt_core.presentation.comparison import figure_changes, fleet_story
from drt_core.presentation.figure_format import show, worth_showing
from drt_core.presentation.plan_tables import all_tables, cars_table
from drt_core.presentation.sentences.stories import party_story, run_sheet
from drt_core.presentation.sentences.verdicts import sharing_story, walking_story
from drt_core.words import money
from tests.tiny import on_a_line, small_service, solved, with_walks

RATES = {"cost_per_km": 1, "cost_per_hour": 60, "cost_per_day": 10, "co2_g_per_km": 300}
VAN = {"km": 0, "max_runs": 5, "returns": True} | RATES
# The van leaves at 06:48, is at the hub at 06:58, takes D2 home at 07:10, and is back at 07:16.
TWO_RUNS = on_a_line(
    [
        {"km": 5, "persons": 3, "arrive_by": "07:00"},
        {"km": 3, "direction": "from_hub", "earliest": "07:10"},
    ],
    [VAN],
    dwell_s=0,
    buffer_min=2,
    cost_weight=1,
    max_wait_min=5,
)


def test_a_vans_day_worked_by_hand():
    result = solved(TWO_RUNS.replace(rates={"days_per_year": 300}))
    expected = {
        "runs": 2, "paid_hours": 28 / 60, "riders_per_paid_hour": 4 / (28 / 60),
        "service_cost": 10 + 16 + 28, "service_cost_per_rider": 13.5,
        "service_cost_per_year": 54 * 300, "mean_hub_wait_min": 1.5, "longest_hub_wait_min": 2,
        "cars_on_road": 1, "co2_kg": 16 * 0.3,
    }  # fmt: skip
    assert {key: figures_of(result)[key] for key in expected} == pytest.approx(expected)
    assert math.isnan(figures_of(result)["extra_km"])
    assert sharing_story(result.scenario, figures_of(result), figures_alone(result)).startswith(
        "1 van carries 4 riders on 2 runs, for €54.00 this day or €13.50 a rider. Against driving "
        "alone, that adds 8 km"
    )


def test_each_journey_names_its_train_and_the_wait():
    result = solved(TWO_RUNS)
    stories = [party_story(result, party) for party in TWO_RUNS.demand]
    assert stories[0].endswith("at the hub 06:58, 2 min before the 07:00 train.")
    assert stories[1].startswith("Off the 07:10 train at the hub, no wait, board R1 at 07:10")


def test_a_run_sheet_says_when_to_set_off_after_a_wait():
    parties = [{"km": 5, "arrive_by": time} for time in ("07:00", "08:30")]
    result = solved(on_a_line(parties, [VAN], dwell_s=0, max_wait_min=0))
    calls = [(call.time, call.action) for call in run_sheet(result, result.days[0])]
    assert calls[3] == ("08:20", "Set off, after 1 h 20 min of waiting")


def test_the_longest_detour_is_that_of_the_promise():
    parties = [{"km": 5, "latest": "07:00", "earliest": "07:00"}, {"km": 7, "earliest": "07:01"}]
    figures = figures_of(solved(on_a_line(parties, [{"km": 5}], dwell_s=60)))
    assert figures["longest_detour_min"] == pytest.approx(2 + 1 + 2)


@pytest.mark.parametrize("size", [0, 3, 12])
def test_the_baseline_does_not_move_with_the_fleet(demo, size):
    result = solved(demo.scenario.with_settings(fleet_size=size), 5)
    assert figures_alone(result) == pytest.approx(figures_alone(demo))
    if size == 0:
        assert figures_of(result)["co2_kg"] == pytest.approx(figures_alone(demo)["co2_kg"])


def test_parked_vans_and_idle_copies_are_not_on_the_road():
    scenario = on_a_line([{"km": 5}], [{"km": 6}, VAN, VAN | {"max_runs": 1}], fleet_size=6)
    result = solved(scenario.with_settings(cost_weight=1))
    assert (figures_alone(result)["cars_on_road"], figures_alone(result)["road_km"]) == (2, 11)
    assert (figures_of(result)["cars_on_road"], figures_of(result)["road_km"]) == (1, 6)


def test_a_trip_out_and_a_trip_home_at_one_hub_are_one_car():
    home = {"direction": "from_hub"}
    parties = [{"km": 5}, {"km": 4}, {"km": 3} | home, {"km": -4, "hub": "M2"} | home]
    alone = figures_alone(solved(on_a_line(parties, [VAN], hubs=[-2])))
    assert (alone["cars_on_road"], alone["road_km"]) == (3, 14)


def test_a_long_way_to_ones_own_kerb_is_a_walk():
    result = solved(with_walks(on_a_line([{"km": 5}], [{"km": 6}]), D1_D1=839))
    figures = figures_of(result)
    assert (figures["longest_walk_m"], figures["far_from_kerb_persons"]) == (839, 1)
    assert "839 m" in walking_story(result.scenario, figures, figures)
    assert "D1 (839 m)" in list(all_tables(result)["stops"]["Walking there"])


@pytest.mark.parametrize("walk_m", [0, 400])
def test_neighbours_in_one_building_do_not_count_as_walkers(walk_m):
    scenario = on_a_line([{"km": 5}, {"km": 5}], [{"km": 6}], max_walk_m=walk_m)
    result = solved(with_walks(scenario, D1_D1=45, D1_D2=45, D2_D1=45, D2_D2=45))
    assert len(result.plan.routes[0].stops) == 1
    assert figures_of(result)["walkers"] == 0


def test_pages_show_one_cost_and_exports_keep_the_old_one(demo):
    shown = worth_showing(demo.scenario, figures_of(demo))
    assert [key for key in shown if "cost" in key and "service" not in key] == []
    assert "Cost" not in list(figure_changes(demo, demo)["Figure"])
    assert {"Cost", "Cost per rider", "Service cost"} <= set(all_tables(demo)["summary"]["Figure"])


def test_comparing_two_plans_mentions_cars_and_cost():
    dear = TWO_RUNS.replace(cars=[TWO_RUNS.cars[0].replace(cost_per_day=20)])
    assert fleet_story(solved(TWO_RUNS), solved(dear)) == (
        "1 van as before, and a service cost of €64.00 instead of €54.00."
    )


@pytest.mark.parametrize(
    ("amount", "currency", "expected"),
    [
        (12.5, "EUR", "€12.50"),
        (1234.6, "gbp", "£1,235"),
        (-3, "USD", "−$3.00"),
        (-0.001, "$", "$0.00"),
        (80, "JPY", "¥80"),
        (12.5, "CHF", "CHF 12.50"),
        (12.5, "zł", "12.50 zł"),
        (12.5, "", "12.50"),
    ],
)
def test_money_reads_as_its_currency_is_written(amount, currency, expected):
    assert money(amount, currency).replace("\N{NO-BREAK SPACE}", " ") == expected


def test_nothing_reads_as_minus_zero():
    assert show("extra_min", -0.01) == "0.0 min"
    scenario = on_a_line([{"km": 1}], [{"km": 2}], dwell_s=0)
    matrices = scenario.to_dict()["matrices"]
    matrices["drive_s"][2][0] += 1  # the direct way is a second slower than by the rider
    assert "-0" not in cars_table(solved(scenario.replace(matrices=matrices))).to_csv()


def test_no_place_goes_by_a_bare_code(demo, service):
    for result in (demo, service, solved(small_service())):
        texts = [call.place for day in result.days for call in run_sheet(result, day)]
        texts += " → ".join(cars_table(result)["Route"]).split(" → ")
        assert [text for text in texts if re.fullmatch(r"[SAOMB]\d*", text)] == []


def test_the_example_is_a_whole_service(service):
    figures, scenario = figures_of(service), service.scenario
    assert (figures["unserved_persons"], figures["cars_used"]) == (0, 3)
    assert {route.direction for route in service.plan.routes} == {"to_hub", "from_hub"}
    assert min(service.drive(party, scenario.hub)[1] for party in scenario.demand) > 2000
    assert figures["longest_hub_wait_min"] <= 10 + 5 + 1e-3
    assert figures["longest_detour_min"] <= 15 + 1e-3
    weighed_min = figures["total_min"] + 5 * figures["service_cost"]
    assert weighed_min == pytest.approx(service.plan.objective_min, abs=0.01)
