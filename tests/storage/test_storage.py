import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest

from drt_core import InputError, solve
from drt_core.errors import BrokenPlanError
from drt_core.routing.assemble import adopt_plan, assemble_plan
from drt_core.storage.copies import contents_of, differences
from drt_core.storage.library import Library
from drt_core.storage.memory import PlanMemory
from tests.tiny import on_a_line, problem_of, random_scenario

SCENARIO = random_scenario(1)


@pytest.fixture
def library(tmp_path):
    return Library(tmp_path / "store.sqlite", "me")


def test_an_edit_is_there_after_a_restart(library):
    saved = library.save(library.add(SCENARIO), SCENARIO.with_settings(dwell_s=7))
    assert Library(library.path, "me").open(saved.id) == saved


def test_adding_never_overwrites(library):
    assert [library.add(SCENARIO).scenario.name for _ in range(3)] == [
        "Untitled",
        "Untitled (2)",
        "Untitled (3)",
    ]


def test_the_slower_of_two_tabs_gets_a_copy(library):
    base = library.add(SCENARIO)
    first, second = (library.save(base, SCENARIO.with_settings(dwell_s=s)) for s in (1, 2))
    assert first.id == base.id != second.id
    assert [library.open(saved.id).scenario.settings.dwell_s for saved in (first, second)] == [1, 2]


def test_a_deleted_scenario_can_be_brought_back(library):
    saved = library.add(SCENARIO)
    library.set_deleted(saved.id, True)
    with pytest.raises(InputError):
        library.open(saved.id)
    library.set_deleted(saved.id, False)
    assert library.open(saved.id) == saved


def test_a_visitor_cannot_see_or_touch_anothers_work(library):
    mine, stranger = library.add(SCENARIO), Library(library.path, "stranger")
    assert stranger.listings() == []
    with pytest.raises(InputError):
        stranger.open(mine.id)
    stranger.set_deleted(mine.id, True)
    stranger.save(mine, SCENARIO.replace(name="taken"))
    assert library.open(mine.id) == mine


def test_a_kill_in_the_middle_of_a_save_leaves_the_last_whole_state(library):
    saved = library.add(SCENARIO)
    half_a_save = (
        "import os, pathlib, sys\nfrom drt_core.storage.database import transaction\n"
        "with transaction(pathlib.Path(sys.argv[1])) as db:\n"
        "    db.execute('UPDATE scenarios SET body = zeroblob(20000000)')\n    os._exit(9)"
    )
    assert (
        subprocess.run([sys.executable, "-c", half_a_save, library.path], check=False).returncode
        == 9
    )
    assert library.path.stat().st_size > 1_000_000  # the unfinished save did reach the disk
    assert library.open(saved.id) == saved


def test_a_newer_or_damaged_store_is_named_and_left_alone(library):
    with closing(sqlite3.connect(library.path)) as db:
        db.execute("PRAGMA user_version = 99")
    with pytest.raises(InputError, match="store version 99"):
        library.listings()
    library.path.write_bytes(b"junk" * 500)
    with pytest.raises(InputError, match="move it away"):
        library.listings()
    assert library.path.read_bytes() == b"junk" * 500


def test_memory_keeps_the_better_plan_and_its_proof(library):
    memory, problem = PlanMemory(library.path, "me"), problem_of(SCENARIO)
    good, nobody = solve(SCENARIO, iterations=20), assemble_plan(problem, (), "hybrid")
    assert memory.recall(problem) is None
    for plan in (nobody, good, solve(SCENARIO, solver="exact", iterations=100), nobody, good):
        memory.offer(problem, plan, settled=False)
    assert (memory.recall(problem).plan.routes, memory.recall(problem).plan.optimal) == (
        good.routes,
        True,
    )


def test_a_remembered_bound_above_a_new_plan_is_an_error_and_is_forgotten(library):
    scenario = on_a_line([{"km": 1}, {"km": -1}], [{"km": 0}] * 2)
    memory, problem = PlanMemory(library.path, "me"), problem_of(scenario)
    poor, good = (solve(scenario.with_settings(fleet_size=n), iterations=5) for n in (1, 2))
    false_bound = {"lower_bound_min": poor.objective_min}
    memory.offer(problem, poor.model_copy(update=false_bound), settled=True)
    with pytest.raises(BrokenPlanError, match="above a known plan"):
        memory.offer(problem, good, settled=True)
    assert memory.recall(problem).plan == good


def test_rates_make_a_new_problem_only_where_cost_has_a_weight():
    for weight, same in ((0, True), (5, False)):
        scenario = SCENARIO.with_settings(cost_weight=weight)
        dearer = scenario.replace(rates={"cost_per_km": 2})
        assert (problem_of(scenario).key == problem_of(dearer).key) == same


def test_a_rename_keeps_the_plan_but_any_rule_makes_a_new_problem():
    scenario = on_a_line([{"km": 1}, {"km": 1.2}], [{"km": 2}])
    key = problem_of(scenario).key
    assert (
        problem_of(scenario.replace(demand=[p.replace(name="x") for p in scenario.demand])).key
        == key
    )
    changes = [
        {"max_walk_m": 0},
        {"dwell_s": 1},
        {"traffic_factor": 2},
        {"fleet_size": 2},
        {"use_every_car": True},
    ]
    assert key not in {problem_of(scenario.with_settings(**change)).key for change in changes}


def test_a_copy_of_a_copy_gets_the_next_number(library):
    saved = library.add(SCENARIO.replace(name="Newport (2019)"))
    for _ in range(3):
        saved = library.add(saved.scenario)
    assert saved.scenario.name == "Newport (2019) (4)"
    library.add(SCENARIO.replace(name="Bus (12)"))
    titles = [library.title_for(name) for name in (saved.scenario.name, "Bus (12)")]
    assert titles == ["Newport (2019)", "Bus (12)"]
    names = [library.add(SCENARIO.replace(name="A (2) (2)")).scenario.name for _ in range(2)]
    assert names == ["A (2) (2)", "A (2)"]


def test_what_is_brought_back_does_not_share_its_name(library):
    old = library.add(SCENARIO)
    library.set_deleted(old.id, True)
    library.add(SCENARIO)
    library.bring_back(old.id)
    assert sorted(listing.name for listing in library.listings()) == ["Untitled", "Untitled (2)"]


def test_copies_are_told_apart():
    scenario = on_a_line([{"km": 1, "persons": 2}], [{"km": 2}])
    original = contents_of(scenario)
    changed = contents_of(scenario.replace(demand=()).with_settings(max_walk_m=250))
    assert original.in_words == "2 riders · 1 car · walks of up to 400 m"
    assert differences(changed, [("A", original), ("B", changed)]) == "The same as “B”."
    assert differences(changed, [("A", original)]) == (
        "Differs from “A” in its riders. Longest walk (m): 250, not 400."
    )


def test_a_better_plan_that_arrives_during_an_offer_is_not_lost(library, monkeypatch):
    memory, problem = PlanMemory(library.path, "me"), problem_of(SCENARIO)
    good, nobody = solve(SCENARIO, iterations=20), assemble_plan(problem, (), "hybrid")
    memory.offer(problem, nobody, settled=False)

    def overtaken(*arguments):
        monkeypatch.undo()
        memory.offer(problem, good, settled=True)
        return adopt_plan(*arguments)

    monkeypatch.setattr("drt_core.storage.memory.adopt_plan", overtaken)
    assert memory.offer(problem, nobody, settled=False).routes == good.routes != ()
    assert memory.recall(problem) == (good, True)
