"""Rostered vans, from the file to the exports, with figures that are worked out by hand."""

import json

import pytest

from drt_core import InputError, evaluate, plan_days, solve, sweep
from drt_core.figures.plan_figures import cost_parts, figures_of
from drt_core.files.exports.plan_exports import EXPORTS
from drt_core.model.scenario_file import dump_scenario, parse_scenario
from drt_core.model.shift import write_shifts
from drt_core.presentation.charts.timeline_chart import timeline_specs
from drt_core.presentation.plan_tables import all_tables
from drt_core.presentation.sentences.hints import hints_for
from drt_core.presentation.sentences.plan_summary import headline
from drt_core.presentation.sentences.stories import day_story, run_sheet
from drt_core.routing.assemble import adopt_plan
from drt_core.routing.reasons.out_of_reach import out_of_reach
from drt_core.routing.verifier import broken_rules
from tests.tiny import on_a_line, problem_of, shifts, solved, split_shift_service

RIDERS_MIN = 5.5 + 4.5  # each drive, and its dwell


def with_van(scenario, **changes):
    return scenario.replace(cars=[scenario.cars[0].replace(**changes)])


def test_a_split_shift_is_one_van_that_is_paid_for_both_shifts():
    result = solved(split_shift_service())
    assert [(route.car, route.shift) for route in result.plan.routes] == [("R1", 0), ("R1", 1)]
    assert cost_parts(result) == pytest.approx((50, 180, 9))
    assert result.plan.objective_min == pytest.approx(RIDERS_MIN + 2 * 239)
    figures = figures_of(result)
    assert (figures["cars_used"], figures["paid_hours"], figures["vehicle_km"]) == (1, 6, 18)
    assert figures["riders_per_hour"] == pytest.approx(2 / (19 / 60))  # out for 10.5 and 8.5 min
    assert "served by 1 van on 2 runs" in headline(result)


def test_a_van_that_stays_in_is_paid_and_one_beyond_the_fleet_is_not():
    result = solved(split_shift_service(fleet_size=3))
    assert figures_of(result)["service_cost"] == pytest.approx(239 + 2 * 230)
    assert figures_of(result)["paid_hours"] == 18
    assert result.idle == dict.fromkeys(
        ("R1#2", "R1#3"), "not needed on this day, though its shifts are paid"
    )
    assert solve(split_shift_service(fleet_size=0)).objective_min == 0


def test_with_no_riders_the_roster_is_the_whole_objective_and_its_bound():
    plan = solve(split_shift_service().replace(demand=()))
    assert (plan.objective_min, plan.lower_bound_min, plan.optimal) == (460, 460, True)


def test_using_every_car_counts_vans_and_not_shifts():
    plan = solve(split_shift_service(fleet_size=2, use_every_car=True), iterations=20)
    assert ({route.car for route in plan.routes}, plan.idle) == ({"R1", "R1#2"}, ())


@pytest.mark.parametrize("van", [{"max_runs": 2}, {"shifts": shifts("06:00-07:00")}])
def test_a_van_that_ends_away_from_its_depot_has_no_trip_of_its_own(van):
    rates = {"cost_per_km": 1, "cost_per_hour": 0}
    result = solved(on_a_line([{"km": 3}], [{"km": 5} | van | rates], cost_weight=1))
    assert figures_of(result)["service_cost"] == pytest.approx(5)
    assert result.plan.objective_min == pytest.approx(3.5 + 5)
    assert figures_of(solved(on_a_line([{"km": 3}], [{"km": 5} | rates])))["service_cost"] == 0


def test_limits_on_runs_and_length_hold_for_each_shift():
    scenario = with_van(split_shift_service(max_route_km=10), max_runs=1)
    assert len(solve(scenario, iterations=10).routes) == 2
    assert parse_scenario(dump_scenario(scenario), "file").cars[0].max_runs == 1


@pytest.mark.parametrize("solver", ["paper", "exact"])
def test_other_solvers_decline_shifts(solver):
    scenario = on_a_line([{"km": 1}], [{"km": 0, "max_runs": 1, "shifts": shifts("06:00-09:00")}])
    with pytest.raises(InputError, match=r"cannot plan rostered vans \(shifts\)\. Use hybrid"):
        solve(scenario, solver=solver)


@pytest.mark.parametrize(
    ("shift", "rule"), [(None, "shift"), (2, "shift"), (-1, "shift"), (0, "arrival")]
)
def test_the_verifier_sees_a_run_in_the_wrong_shift(shift, rule):
    result = solved(split_shift_service())
    first, second = result.plan.routes
    plan = result.plan.model_copy(update={"routes": (second.model_copy(update={"shift": shift}),)})
    scenario = result.scenario.replace(demand=result.scenario.demand[1:])
    assert first.shift == 0
    assert rule in [each.rule for each in broken_rules(scenario, result.problem.travel, plan)]


def test_the_verifier_sees_an_early_start_and_an_unpaid_van():
    result = solved(split_shift_service())

    def rules(scenario):
        return [each.rule for each in broken_rules(scenario, result.problem.travel, result.plan)]

    assert rules(with_van(result.scenario, shifts=shifts("07:20-10:20 16:00-19:00"))) == [
        "departure"
    ]
    assert rules(result.scenario.with_settings(fleet_size=2)) == ["objective"]


def test_a_rider_between_the_shifts_is_told_why_and_the_hint_mends_it():
    scenario = split_shift_service()
    scenario = scenario.replace(demand=[scenario.demand[0].replace(arrive_by="12:33")])
    result = solved(scenario)
    assert result.unserved["D1"] == (
        "no shift covers this trip; R1 would be out from 12:09 to 12:20, and is on duty "
        "06:00–09:00 and 16:00–19:00"
    )
    [hint] = hints_for(result)
    assert hint.text.endswith("for €90.00 more a day.")  # three hours at 30
    mended = hint.mend(scenario)
    assert write_shifts(mended.cars[0].shifts) == "06:00-09:00, 12:00-15:00, 16:00-19:00"
    assert not solved(mended).unserved


def test_a_shift_that_ends_just_too_soon_is_lengthened_by_half_an_hour():
    scenario = split_shift_service()
    late = scenario.replace(demand=[scenario.demand[1].replace(earliest="18:55")])
    [hint] = hints_for(solved(late))
    assert hint.text == (
        "No shift covers the trip of 1 rider. R1 could work 06:00–09:00 and 16:00–19:30, for "
        "€15.00 more a day."
    )
    assert out_of_reach(problem_of(late), ["D2"]) == {"D2": "they travel outside the vans' shifts"}


def test_a_plan_follows_its_shifts_when_an_earlier_one_is_added():
    result = solved(split_shift_service())
    longer = with_van(result.scenario, shifts=shifts("02:00-03:00 06:00-09:00 16:00-19:00"))
    plan = adopt_plan(problem_of(longer), result.plan)
    assert [route.shift for route in plan.routes] == [1, 2]
    assert plan.objective_min == pytest.approx(result.plan.objective_min + 2 * 30)


def test_the_plan_cache_tells_rosters_apart():
    scenario = split_shift_service()
    van, (early, late) = scenario.cars[0], scenario.cars[0].shifts
    two = [van.replace(shifts=[early]), van.replace(id="R2", shifts=[late])]
    others = [with_van(scenario, cost_per_hour=31), with_van(scenario, cost_per_day=51)]
    keys = {problem_of(each).key for each in (scenario, scenario.replace(cars=two), *others)}
    assert len(keys) == 4


def test_sheets_tables_timeline_and_exports_show_one_van_with_its_shifts():
    result = solved(split_shift_service(fleet_size=2))
    [day] = result.days
    assert day_story(day) == (
        "2 riders on 2 runs, 18.0 km. On duty 06:00–09:00 and 16:00–19:00, which is 6 h."
    )
    assert [(line.time, line.action) for line in run_sheet(result, day) if not line.aboard] == [
        ("07:16", "Leave, on the shift 06:00–09:00"),
        ("07:27", "Set down 1 rider"),
        ("07:27", "Arrive"),
        ("17:30", "Leave, on the shift 16:00–19:00"),
        ("17:34", "Set down D2"),
        ("17:38", "Arrive"),
    ]
    tables = all_tables(result)
    assert list(tables["runs"]["Shift"]) == ["06:00–09:00", "16:00–19:00"]
    for name in ("cars", "idle cars"):
        row = tables[name].iloc[0]
        assert (row["Shifts"], row["Cost before km (EUR)"]) == ("06:00–09:00 and 16:00–19:00", 230)
    bands = [
        [(row["Car"], row["When"]) for row in rows if row.get("What") == "On duty, and paid"]
        for spec in timeline_specs(result)
        for rows in [spec["datasets"][spec["layer"][0]["data"]["name"]]]
    ]
    assert bands == [[(v, when) for v in ("R1", "R1#2")] for when in ("06:00–09:00", "16:00–19:00")]
    features = [
        each["properties"] for each in json.loads(EXPORTS["geojson"].write(result))["features"]
    ]
    assert [each["km"] for each in features if each["kind"] == "route"] == [18]
    assert [each["shift"] for each in features if each["kind"] == "run"] == list(
        tables["runs"]["Shift"]
    )


def test_both_reports_count_vans_and_name_the_idle_one_that_is_paid(tmp_path):
    evaluation = evaluate(split_shift_service(fleet_size=2), iterations=5)
    for anonymous in (False, True):
        evaluation.report(tmp_path / "report.html", anonymous=anonymous)
        assert "1 of the 2 paid vans carries 2 riders" in (tmp_path / "report.html").read_text(
            "utf-8"
        )


def test_sweeps_and_studies_count_vans_and_pay_each_fleets_own_roster():
    scenario = with_van(split_shift_service(), cost_per_km=0, seats=30)
    table = sweep(scenario, {"fleet_size": [1, 2, 3]}, iterations=5)
    assert list(table["service_cost"]) == [230, 460, 690]
    days = plan_days(scenario, days=3, fleet=[1, 3], iterations=5).table
    paid = days[["fleet_size", "vehicles", "paid_hours", "service_cost"]].drop_duplicates()
    assert paid.to_numpy().tolist() == [[1, 1, 6, 230], [3, 3, 18, 690]]
    assert list(days["objective_min"] - days["total_min"]) == pytest.approx(
        [460, 1380] * 3, abs=0.01
    )


@pytest.mark.parametrize(
    ("van", "fault"),
    [
        ({"shifts": shifts("06:00-10:00 09:00-12:00")}, "06:00-10:00 and 09:00-12:00 overlap"),
        ({"shifts": shifts("16:00-19:00 06:00-09:00")}, "put shifts in order"),
        ({"shifts": shifts("07:00-06:30")}, "shifts[0]: 07:00–06:30 ends before it starts"),
        ({"shifts": shifts("07:00-07:00")}, "ends as it starts"),
        ({"shifts": [{"from": "07:00"}]}, "shifts[0].to: is missing"),
        ({"shifts": [{"from": "07:00", "too": "09:00"}]}, "the nearest known one is 'to'"),
        ({"shifts": shifts("01:00-02:00") * 7}, "the limit is 6"),
        ({"shifts": "06:00-09:00"}, "must be a list"),
        ({"shifts": shifts("06:00-09:00"), "arrive_latest": "10:00"}, "in place of arrive_latest"),
    ],
)
def test_a_faulty_roster_is_refused_with_its_place(van, fault):
    with pytest.raises(InputError, match=r"^cars\[0\] \(R1\)") as caught:
        on_a_line([], [{"km": 0} | van])
    assert fault in str(caught.value)


def test_a_shift_may_cross_midnight():
    night = {"km": 0, "returns": True, "shifts": shifts("22:00-02:00"), "cost_per_km": 0}
    result = solved(on_a_line([{"km": 5, "arrive_by": "25:00"}], [night]))
    assert (write_shifts(result.scenario.cars[0].shifts), result.unserved) == ("22:00-26:00", {})
    assert figures_of(result)["service_cost"] == 4 * 12
