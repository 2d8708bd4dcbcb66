"""Sweeps, frontiers and solver trials, on plans and scores that are given."""

import math
import time
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest

from drt_core import InputError
from drt_core.model.plan import Plan
from drt_core.planning import open_network
from drt_core.routing.assemble import assemble_plan
from drt_core.routing.problem import build_problem
from drt_core.routing.solution import Score
from drt_core.routing.solvers.search import Progress, Search
from drt_core.storage.memory import PlanMemory
from drt_core.studies import sweep as sweeps
from drt_core.studies import sweep_values
from drt_core.studies.door_to_door import door_to_door, no_worse_than, without_walks
from drt_core.studies.frontier import frontier_of
from drt_core.studies.sweep import (
    SWEEPABLE,
    Sweep,
    SweepCell,
    cell_iterations,
    own_value,
    parse_values,
    sweep_table,
    vary,
)
from drt_core.studies.sweep_values import usual_values
from drt_core.studies.trials import Trial, bound_of, curves, plan_trials, summary
from tests.figures.written_plans import route, written
from tests.tiny import on_a_line, problem_of, solved

# Five minutes at each stop. One of the two can walk 80 m, which takes a minute.
PAIR = on_a_line([{"km": 3}, {"km": 3.08}], [{"km": 4}], dwell_s=300)


def test_a_sweeps_values_are_read_and_applied():
    assert repr(parse_values(" 3, 4.5;6 ", "seats")) == "[3, 4.5, 6]"
    varied = vary(PAIR, {"hour_worth": 12, "seats": 7, "dwell_s": 9})
    assert (varied.settings.cost_weight, varied.cars[0].seats) == (60 / 12, 7)
    assert [own_value(varied, key) for key in ("hour_worth", "dwell_s", "seats")] == [12, 9, None]
    assert vary(PAIR, {"hour_worth": 0}).settings.rider_weight == 0
    assert SWEEPABLE["max_walk_m"].startswith("Longest walk")
    assert [cell_iterations(parties) for parties in (1, 50, 1000)] == [40, 200, 1500]


def test_a_sweep_has_up_to_two_thousand_cells():
    def sweep(rows):
        return Sweep(PAIR, open_network(PAIR), {"dwell_s": range(rows), "max_walk_m": range(40)})

    assert len(sweep(50).grid) == 2000
    with pytest.raises(InputError, match="up to 2,000 cells"):
        sweep(51)


def test_a_sweep_asks_for_the_longest_walk_of_any_cell():
    asked = []
    network = SimpleNamespace(travel=lambda places, reach_m: asked.append(reach_m))
    for axes in ({"max_walk_m": [0]}, {"max_walk_m": [0, 900]}, {"walk_to_hub_m": [300, 500]}):
        Sweep(PAIR, network, axes)
    assert asked == [0, 900, 500]


def test_cells_with_the_same_plans_are_solved_once_and_remembered(tmp_path, monkeypatch):
    honest, budgets = sweeps.solve_cell, []

    def solve(scenario, travel, search):
        budgets.append(search.iterations)
        return honest(scenario, travel, Search(iterations=1))

    def run(search, walks):
        sweep = Sweep(PAIR, open_network(PAIR), {"max_walk_m": walks})
        with ThreadPoolExecutor(1) as pool:
            assert len(list(sweep.run(pool, memory, search))) == len(walks)
        return sweep

    memory = PlanMemory(tmp_path / "store.sqlite", "me")
    monkeypatch.setattr(sweeps, "solve_cell", solve)
    run(Search(iterations=3), [0])
    sweep = run(Search(), [200, 0, 100])
    assert sweep.grid == [(0,), (100,), (200,)]
    assert (budgets, sweep.reused, sweep.complete) == ([3, 40], 1, True)
    assert not memory.recall(sweep.problem((100,))).settled
    sweep.cells = dict(reversed(sweep.cells.items()))
    table = sweep_table(sweep)
    assert list(table["max_walk_m"]) == [0, 100, 200]
    assert list(table["total_min"]) == [(10 + 3.08) + (5 + 3), 1 + 2 * 8, 1 + 2 * 8]


def test_the_yardstick_for_walking_calls_at_every_door():
    walks = solved(PAIR, 1)
    doors = door_to_door(walks, Search(iterations=1))
    assert (walks.plan.objective_min, doors.plan.objective_min) == (1 + 2 * 8, 13.08 + 8)
    assert no_worse_than(walks, doors) is walks
    assert no_worse_than(written(PAIR, [], ("D1", "D2")), doors).plan.objective_min == 21.08
    settings = without_walks(problem_of(PAIR.with_settings(door_stops=False))).scenario.settings
    assert (settings.max_walk_m, settings.door_stops) == (0, True)


def test_usual_values_lie_round_the_plans_own():
    scenario = on_a_line([{"km": 61}, {"km": 4}], [{"km": 61, "seats": 9}, {"km": 4, "seats": 2}])
    routes = [route("R1", "07:00 08:02 08:02", "07:00 D1")]
    routes += [route("R2", "07:00 07:05 07:05", "07:00 D2")]
    result = written(scenario, routes)
    assert usual_values(result, "seats") == [5, 7, 9, 12, 14]  # 9 × ½ to 1½, rounded up
    assert usual_values(result, "min_route_km") == [0, 4, 6, 8]
    assert usual_values(result, "max_route_km") == [31, 46, 61, 77, 92]
    assert usual_values(result, "max_route_min") == [46, 61, 77, 92, 122]
    on_the_spot = written(on_a_line([{"km": 0}] * 2, [{"km": 0}] * 2), routes)
    assert usual_values(on_the_spot, "max_route_km") == [0]
    idle = written(scenario.replace(cars=()), [])
    keys = ("seats", "min_route_km", "max_route_km", "max_route_min", "fleet_size")
    assert [usual_values(idle, key) for key in keys] == [
        [2, 3, 4, 5, 6],
        [0, 2, 3, 4],
        [5, 8, 10, 13, 15],
        [15, 20, 25, 30, 40],
        [0],
    ]


def test_the_scenarios_own_value_joins_the_usual_ones():
    def values(key, seats=4, **settings):
        return usual_values(
            written(on_a_line([], [{"km": 1, "seats": seats}], **settings), []), key
        )

    assert values("dwell_s", dwell_s=20) == [15, 20, 30, 45, 60, 90]
    assert values("dwell_s", dwell_s=90)[-2:] == [60, 90]
    assert values("dwell_s", dwell_s=205)[-4:] == [90, 160, 205, 260]  # 154 and 256, rounded up
    assert values("dwell_s", dwell_s=3600)[-3:] == [90, 2700, 3600]  # the limit
    assert [values("seats", seats) for seats in (0, 1, 1000)] == [[], [1, 2], [500, 750, 1000]]
    assert values("seats", 101) == [51, 76, 101, 127, 152]


@pytest.mark.parametrize(
    ("enough", "most", "sizes"),
    [
        (1, 10, [1, 2, 3]),
        (3, 10, [1, 2, 3, 4, 5, 6, 7]),
        (10, 1, [10]),
        (10, 3, [1, 8, 10]),
        (10, 5, [1, 8, 9, 10, 11]),
        (10, 7, [1, 8, 9, 10, 11, 12, 13]),
        (10, 13, [1, *range(6, 18)]),
        (21, 10, [1, *range(13, 30, 2)]),
    ],
)
def test_fleet_sizes_lie_round_the_one_that_is_enough(monkeypatch, enough, most, sizes):
    monkeypatch.setattr(sweep_values, "_enough", lambda problem, sizes: sizes.index(enough))
    assert usual_values(written(PAIR, []), "fleet_size", most) == sizes
    assert usual_values(written(PAIR.with_settings(fleet_size=0), []), "fleet_size", most) == sizes


def test_the_scenarios_own_fleet_is_always_among_the_sizes():
    # Seats for one: two cars are enough, since the party of three is out of reach.
    scenario = on_a_line([{"km": 3}, {"km": 3}, {"km": 3, "persons": 3}], [{"km": 4, "seats": 1}])
    for own, most, sizes in ((9, 10, [1, 2, 3, 4, 5, 9]), (9, 3, [1, 2, 9])):
        result = written(scenario.with_settings(fleet_size=own), [])
        assert usual_values(result, "fleet_size", most) == sizes
    none = written(scenario.with_settings(fleet_size=0), [])
    assert usual_values(none, "fleet_size", 3) == [1, 2, 3]


def test_a_cells_neighbours_are_the_nearest_finished_ones_on_each_axis():
    sweep = Sweep(
        PAIR, open_network(PAIR), {"dwell_s": [9, 1, 2, 3, 4, 8], "max_walk_m": [0, 5, 6]}
    )
    sweep.cells = dict.fromkeys(cell for cell in sweep.grid if cell != (4, 5))
    assert list(sweep._neighbours((3, 5))) == [(2, 5), (8, 5), (3, 0), (3, 6)]
    assert next(sweep._neighbours((8, 5))) == (3, 5)
    assert list(sweep._neighbours((8, 0))) == [(4, 0), (9, 0), (8, 5)]


def test_one_good_plan_is_handed_on_to_every_cell(tmp_path, monkeypatch):
    good = solved(PAIR, 1).plan

    def solve(scenario, travel, search):
        if scenario.settings.dwell_s == 300:
            time.sleep(0.15)  # so that it comes last, after the sweep has waited in vain
            return good
        return assemble_plan(build_problem(scenario, travel), (), "hybrid")

    monkeypatch.setattr(sweeps, "solve_cell", solve)
    sweep = Sweep(PAIR, open_network(PAIR), {"dwell_s": [100.02, 200, 300]})
    memory = PlanMemory(tmp_path / "store.sqlite", "me")
    with ThreadPoolExecutor(1) as pool:
        list(sweep.run(pool, memory, Search()))
    # A minute's walk, and for both a stop and three minutes' drive.
    assert list(sweep_table(sweep)["total_min"]) == [7 + 3.334, 7 + 6.667, 7 + 10]
    assert not memory.recall(sweep.problem((200,))).settled


def frontier(*cells, own=0):
    """A cell is its cost and minutes, and perhaps those left behind and served."""

    def cell(cost, minutes, behind=0, served=1):
        figures = {"service_cost": cost, "min_per_rider": minutes, "served_persons": served}
        return SweepCell(None, Score(behind, 0, 0), figures | {"unserved_persons": behind})

    sweep = SimpleNamespace(scenario=PAIR.with_settings(cost_weight=own), axes={"cost_weight": []})
    sweep.cells = {(number,): cell(*each) for number, each in enumerate(cells)}
    return [point.values[0] for point in frontier_of(sweep)]


def test_the_frontier_has_the_plans_that_none_beats_in_both():
    assert frontier((30, 5), (20, 9), (25, 9), (10, 20), (22, 10), (1, 1, 1)) == [3, 1, 0]
    assert frontier((10, 5), (10, 5.001), (10.001, 5), (10, 5), own=2) == [2]
    assert frontier((10, 5), (11, 4.999)) == [0]
    assert frontier(*[(10, 5)] * 3, own=1.5) == [1]
    assert frontier((10, 5), (10, 5), (10, 6), own=9) == [1]
    assert frontier((10, 5), (10.01, 4.99)) == [0, 1]
    assert frontier((0, math.nan, 2, 0)) == []


@pytest.mark.parametrize(
    ("inner", "kept"),
    [
        ([(103, 57)], []),
        ([(104, 57)], [1]),
        ([(103, 58), (103.5, 56)], [2]),
        ([(197, 11)], []),
        ([(196, 11)], [1]),
        ([(150, 30), (153, 29), (154, 28.5)], [1, 3]),
    ],
)
def test_points_within_four_hundredths_of_both_spans_are_one(inner, kept):
    # The spans are 100 and 48.5, so points differ from 4 in cost or 1.94 minutes.
    assert frontier((100, 58.5), *inner, (200, 10)) == [0, *kept, len(inner) + 1]


def trial(solver, *steps, service="a", behind=(), **proof):
    """A step is its seconds, its minutes, and perhaps the persons left behind."""
    history = [Progress(s, 0, Score(sum(left), 0, minutes), ()) for s, minutes, *left in steps]
    unserved = [{"id": party, "reason": ""} for party in behind]
    plan = Plan(objective_min=steps[-1][1], routes=(), unserved=unserved, **proof)
    return Trial(solver, service, problem_of(PAIR), Search(), history, plan)


TRIALS = [
    trial("hybrid", (0, 50), (2, 10.004)),
    trial("hybrid", (1, 1, 1), (2, 40), (3, 20)),
    trial("hybrid", (3, 33)),
    trial("hybrid", (5.1, 1, 1), behind=["D1"]),
    trial("exact", (0, 12), lower_bound_min=9.004, optimal=True),
    trial("paper", (1, 2, 2), behind=["D1", "D2"], lower_bound_min=3),
    trial("hybrid", (1, 99), service="b"),
    Trial("paper", "b", problem_of(PAIR), Search()),
]


def test_a_curve_begins_once_most_runs_serve_as_many_as_the_best():
    assert curves(TRIALS, "a").to_numpy().tolist() == [
        ["hybrid", 3, 10.004, 20, 33],
        ["hybrid", 5.1, 10.004, 20, 33],
        ["exact", 0.005, 12, 12, 12],
    ]


def test_the_summary_compares_only_runs_that_serve_as_many():
    assert (bound_of(TRIALS, "a"), bound_of(TRIALS, "b")) == (9.004, None)
    assert summary(TRIALS).fillna(-1).to_numpy().tolist() == [
        ["b", "hybrid", 1, "0", 99, 99, 99, -1, -1, False, 1],
        # The mean is 63.004 / 3 = 21.0013, or 2.33245 times the bound. The time is 13.1 s / 4.
        ["a", "hybrid", 4, "0–1", 10, 21, 33, 9, 133.24, False, 3.3],
        ["a", "exact", 1, "0", 12, 12, 12, 9, 33.27, True, 0],
        ["a", "paper", 1, "2", -1, -1, -1, 9, -1, False, 1],
    ]


def test_each_solver_but_the_exact_one_runs_with_every_seed():
    planned = plan_trials({"a": None}, {"hybrid": Search(), "exact": Search()}, 3)
    assert [(each.solver, each.search.seed) for each in planned] == [
        *(("hybrid", seed) for seed in (1, 2, 3)),
        ("exact", 1),
    ]


def test_a_solver_is_judged_by_where_its_runs_end():
    late = trial("hybrid", (0.5, 1, 1), (1, 9), (8, 7), optimal=True)
    assert curves([late], "a")[["Seconds", "Best"]].to_numpy().tolist() == [[1, 9], [8, 7]]
    silent = trial("hybrid", (1, 7))
    silent.history.clear()
    assert summary([late, silent])[["Proven", "Time (s)"]].to_numpy().tolist() == [[True, 8 / 2]]


def test_times_and_numbers_left_behind_run_upwards():
    assert list(curves([trial("hybrid", (1, 9), (8, 7))], "a")["Seconds"]) == [1, 8]
    runs = [trial("hybrid", (1, 1), behind=[party]) for party in ("D1", "D2")]
    for run in runs:
        run.problem = problem_of(on_a_line([{"km": 1, "persons": 8}, {"km": 1}], []))
    assert list(summary(runs)["Left behind"]) == ["1–8"]
