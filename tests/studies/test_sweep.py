import re
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise, product

import pytest

from drt_core import InputError
from drt_core.planning import open_network
from drt_core.presentation.findings.sweep_findings import finding
from drt_core.routing.assemble import assemble_plan
from drt_core.routing.problem import build_problem
from drt_core.routing.solvers.search import Search
from drt_core.storage.memory import PlanMemory
from drt_core.studies import sweep as sweep_module
from drt_core.studies.frontier import frontier_of
from drt_core.studies.sweep import Sweep, sweep_table
from drt_core.studies.sweep_values import usual_values
from tests.tiny import on_a_line, solved

PAIRS = on_a_line([{"km": km} for km in (3, 3.1, 5, 5.25)], [{"km": 6, "seats": 2}], dwell_s=300)


@pytest.fixture
def run(tmp_path):
    def running(scenario, axes, iterations=10, stop_after=None):
        sweep = Sweep(scenario, open_network(scenario), axes)
        memory = PlanMemory(tmp_path / "cells.sqlite", "me")
        with ThreadPoolExecutor(2) as executor:
            list(
                sweep.run(
                    executor,
                    memory,
                    Search(iterations=iterations),
                    lambda: len(sweep.cells) == stop_after,
                )
            )
        return sweep

    return running


def test_no_curve_is_noise_even_with_a_solver_that_fails_in_half_the_cells(run, demo, monkeypatch):
    honest = sweep_module.solve_cell

    def erratic(scenario, travel, search):
        if (scenario.settings.fleet_size + scenario.settings.max_walk_m // 150) % 2:
            return assemble_plan(build_problem(scenario, travel), (), "hybrid")
        return honest(scenario, travel, search)

    monkeypatch.setattr(sweep_module, "solve_cell", erratic)
    cells = run(demo.scenario, {"max_walk_m": [0, 150, 300], "fleet_size": [4, 5, 6]}, 1).cells
    assert len(cells) == 9
    for tight, loose in product(cells, cells):
        if tight[0] <= loose[0] and tight[1] <= loose[1]:
            assert cells[loose].score <= cells[tight].score


def test_the_walk_sweep_says_where_the_plan_changes(run):
    sweep = run(PAIRS.with_settings(fleet_size=2), {"max_walk_m": [0, 200, 400, 600]})
    assert finding(sweep).startswith(
        "Walks of up to 400 m save 6.0 minutes; longer ones gain nothing."
    )
    assert "changes at 100 and 250" in finding(sweep)


def test_the_fleet_sweep_names_the_smallest_fleet_and_who_is_left(run):
    sweep = run(PAIRS, {"fleet_size": [1, 2, 3]})
    assert "serves everyone has 2 cars" in finding(sweep)
    assert list(sweep_table(sweep)["left_behind"]) == ["D3 and D4", "", ""]


def test_the_fleet_sweep_finds_its_own_range_and_counts_those_out_of_reach_apart(run):
    parties = [{"km": 3, "persons": 2}] * 15 + [{"km": 3, "persons": 9}]
    scenario = on_a_line(parties, [{"km": 4, "seats": 3}] * 2)
    story = finding(run(scenario, {"fleet_size": usual_values(solved(scenario), "fleet_size")}, 1))
    assert "serves everyone in reach has 15 cars" in story
    assert "9 riders are out of reach of any fleet, because their party is too large" in story


def test_seats_can_be_swept(run):
    assert list(sweep_table(run(PAIRS, {"seats": [1, 3, 4]}))["unserved_persons"]) == [3, 1, 0]


def test_a_stopped_sweep_resumes_with_its_finished_cells(run):
    axes = {"fleet_size": [1, 2, 3, 4]}
    assert not run(PAIRS, axes, stop_after=2).complete
    resumed = run(PAIRS, axes)
    assert (resumed.complete, resumed.reused) == (True, 2)


@pytest.mark.parametrize(
    ("axes", "expected"),
    [
        ({"speed": [1]}, "cannot be swept"),
        ({"fleet_size": [1.5]}, "whole number"),
        ({"max_walk_m": [-1]}, "at least 0"),
    ],
)
def test_bad_axes_are_named(run, axes, expected):
    with pytest.raises(InputError, match=expected):
        run(PAIRS, axes)


@pytest.mark.parametrize("key", ["walk_weight", "traffic_factor", "dwell_s"])
def test_an_assumption_gets_its_effect_and_no_best(run, key):
    scenario = PAIRS.with_settings(fleet_size=2)
    values = usual_values(solved(scenario), key)
    story = finding(run(scenario, {key: values}))
    assert min(values) >= 1
    assert getattr(scenario.settings, key) in values
    assert ", as now: " in story
    assert "best" not in story


def test_ranges_follow_the_scenario():
    result = solved(on_a_line([{"km": 30}], [{"km": 40, "seats": 16}], max_walk_m=2000))
    assert usual_values(result, "seats") == [8, 12, 16, 20, 24]
    assert usual_values(result, "max_route_km") == [20, 30, 40, 50, 60]
    assert usual_values(result, "max_walk_m")[-3:] == [1500, 2000, 2500]


def test_a_choice_says_what_is_enough(run):
    story = finding(run(PAIRS, {"seats": [3, 4, 16]}))
    assert story.startswith("With 3 seats in each car, 1 rider is left behind. With 4 seats")
    assert story.endswith("Going on to 16 seats in each car gains next to nothing.")


def test_walks_are_traded_against_cars(run):
    pair = on_a_line([{"km": 3}, {"km": 3.1}], [{"km": 6}], dwell_s=300, walk_speed_m_per_min=800)
    story = finding(run(pair, {"max_walk_m": [0, 200, 400], "fleet_size": [1, 2, 3]}))
    assert story.startswith("1 car with 200 m walks does as well as 2 cars door to door: ")


def test_an_assumption_beside_a_choice_says_what_each_end_needs(run):
    scenario = on_a_line([{"km": 3}, {"km": 5}], [{"km": 6}], max_route_min=9)
    story = finding(run(scenario, {"dwell_s": [30, 150], "fleet_size": [1, 2, 3]}))
    assert re.findall(r"With (\d+) s .*? everyone with (\d)", story) == [("30", "1"), ("150", "2")]


def test_the_frontier_runs_from_the_cheapest_plan_to_the_quickest(run):
    van = {"km": 0, "max_runs": 4, "returns": True}
    scenario = on_a_line([{"km": km} for km in (3, 4, 5, 6)], [van], dwell_s=120, max_walk_m=0)
    sweep = run(scenario, {"hour_worth": usual_values(solved(scenario), "hour_worth")})
    frontier = frontier_of(sweep)
    assert [point.cell.figures["runs"] for point in (frontier[0], frontier[-1])] == [1, 4]
    assert all(a.cost < b.cost and a.minutes > b.minutes for a, b in pairwise(frontier))
    assert finding(sweep).count("quickest plan: 6.5 min a rider, 1 van and €19.60.") == 1
    assert {"cost", "service_cost"} <= set(sweep_table(sweep))
