from concurrent.futures import ThreadPoolExecutor
from itertools import product

import pytest

from drt_core import InputError
from drt_core.model.assemble import assemble_plan
from drt_core.model.problem import build_problem
from drt_core.planning import open_network
from drt_core.solvers.search import Search
from drt_core.storage.memory import PlanMemory
from drt_core.studies import sweep as sweep_module
from drt_core.studies.findings import finding, sweep_table
from drt_core.studies.sweep import Sweep
from tests.tiny import on_a_line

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
