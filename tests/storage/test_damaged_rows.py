"""One row of a released store is damaged: it is set aside, and the rest opens."""

import io
import json
import shutil
import sqlite3
import zipfile
from contextlib import closing
from pathlib import Path

import pytest

from drt_core import InputError, solve
from drt_core.storage import damaged
from drt_core.storage.library import LOCAL, Library
from drt_core.storage.memory import PlanMemory
from tests.tiny import on_a_line, problem_of

FORMATS = Path(__file__).parents[1] / "formats"
STORES = ["store-1-plans", "store-2", "store-3"]
HEALTHY = on_a_line([{"km": 1}], [{"km": 2}]).replace(name="Healthy")
UNREADABLE = {
    "not JSON": b'{"Secret": ',
    "not UTF-8": b'{"name": "\xff\xfe"}',
    "empty": b"",
    "a list": b"[1]",
    "null": b"null",
    "deep": b"[" * 100_000,
    "NULL": None,
    "text": "Secret",
    "text that is not UTF-8": bytearray(b"\xff\xfeSecret\xff"),
    "an integer": 7,
}
SCENARIOS = UNREADABLE | {
    "no id": b'{"demand": [{"lat": 1, "lon": 2}]}',
    "no lat": b'{"demand": [{"id": "A", "lon": 2}]}',
    "unhashable": b'{"name": [], "demand": [{"id": [], "lat": {}, "lon": 2}]}',
    "area as text": b'{"area": "an id"}',
    "area id as a list": b'{"area": {"id": [], "name": {}}}',
    "half a character": b'{"area": {"id": "\\ud800"}, "demand": 1}',
    "huge number": b'{"area": {"id": 99999999999999999999999}}',
}
PLANS = UNREADABLE | {
    "no stops": b'{"routes": [{"car": "R1"}]}',
    "unhashable": b'{"routes": [{"stops": [{"riders": [[]]}]}]}',
    "no id": b'{"unserved": [{}]}',
    "no keys": b"{}",
}


def copy_of(store, folder):
    return Library(Path(shutil.copy(FORMATS / f"{store}.sqlite", folder)), LOCAL)


def run(library, statement, *values):
    with closing(sqlite3.connect(library.path)) as db, db:
        return db.execute(statement, values).fetchall()


def damage(library, table, column, body):
    """Overwrite the table's first row, and return the bytes that it then holds."""
    if body is None:
        with closing(sqlite3.connect(library.path)) as db, db:
            db.execute("PRAGMA writable_schema = ON")
            db.execute("UPDATE sqlite_master SET sql = replace(sql, 'BLOB NOT NULL', 'BLOB')")
    value = "CAST(? AS TEXT)" if isinstance(body, bytearray) else "?"
    run(library, f"UPDATE {table} SET {column} = {value} WHERE rowid = 1", body)
    return bytes(body) if isinstance(body, bytes | bytearray) else str(body or "").encode()


def files_of(library, item):
    with zipfile.ZipFile(io.BytesIO(damaged.as_zip(library, item))) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def found(library):
    damaged.check(library)
    [item] = damaged.items(library)
    return item


@pytest.mark.parametrize("store", STORES)
@pytest.mark.parametrize("fault", SCENARIOS)
def test_a_damaged_scenario_is_set_aside_with_its_bytes(tmp_path, store, fault):
    library = copy_of(store, tmp_path)
    [(name,)], pins = run(library, "SELECT name FROM scenarios"), run(library, "SELECT * FROM pins")
    body = damage(library, "scenarios", "body", SCENARIOS[fault])
    healthy = library.add(HEALTHY)
    assert files_of(library, found(library))["scenario.json"] == body
    assert [each.id for each in library.listings()] == [healthy.id]
    assert len([library.pinned(each) for each in library.pin_names()]) == len(pins)
    [sentence] = damaged.take_news(library)
    assert f"scenario “{name}”" in sentence
    assert damaged.take_news(library) == []
    assert run(library, "PRAGMA user_version") == [(3,)]


@pytest.mark.parametrize("store", STORES[:2])
@pytest.mark.parametrize(
    ("table", "column", "file", "fault"),
    [("pins", "scenario", "scenario.json", fault) for fault in SCENARIOS]
    + [("pins", "plan", "plan.json", fault) for fault in PLANS]
    + [("plans", "body", "plan.json", fault) for fault in PLANS],
)
def test_a_damaged_pin_or_plan_is_set_aside(tmp_path, store, table, column, file, fault):
    library = copy_of(store, tmp_path)
    body = damage(library, table, column, (SCENARIOS if column == "scenario" else PLANS)[fault])
    assert files_of(library, found(library))[file] == body
    assert library.open(library.listings()[0].id).scenario.demand
    assert run(library, f"SELECT * FROM {table}") == []


@pytest.mark.parametrize(
    ("store", "table"), [(STORES[0], "matrices"), (STORES[1], "matrices"), (STORES[2], "logs")]
)
@pytest.mark.parametrize("fault", [*UNREADABLE, "missing"])
def test_a_scenario_never_opens_without_its_matrices_or_log(tmp_path, store, table, fault):
    library = copy_of(store, tmp_path)
    if fault == "missing":
        run(library, f"DELETE FROM {table}")
    else:
        damage(library, table, "body", UNREADABLE[fault])
    with pytest.raises(InputError, match="Data › Scenarios › Set aside"):
        library.open(library.listings()[0].id)
    assert json.loads(files_of(library, found(library))["scenario.json"])["demand"]


def test_a_null_area_is_no_area(tmp_path):
    library = copy_of("store-1-plans", tmp_path)
    [(body,)] = run(library, "SELECT body FROM scenarios")
    damage(library, "scenarios", "body", json.dumps(json.loads(body) | {"area": None}))
    saved = library.open(library.listings()[0].id)
    assert run(library, "SELECT scenario_id FROM plan_uses") == [(saved.id,)]


def test_a_name_that_is_not_text_does_not_stop_the_list(tmp_path):
    for name in (b"\xffBus", bytearray(b"\xffBus")):
        library = copy_of("store-1-plans", tmp_path)
        damage(library, "scenarios", "name", name)
        assert [each.name for each in library.listings()] == ["\ufffdBus"]


@pytest.mark.parametrize("store", ["store-1", *STORES])
def test_a_healthy_store_has_nothing_set_aside(tmp_path, store):
    library = copy_of(store, tmp_path)
    library.listings()
    upgraded = library.path.read_bytes()
    damaged.check(library)
    assert (damaged.items(library), damaged.take_news(library)) == ([], [])
    assert library.path.read_bytes() == upgraded


def test_a_pin_and_a_plan_are_also_set_aside_when_they_are_read(tmp_path):
    library = copy_of("store-2", tmp_path)
    saved = library.open(library.listings()[0].id)
    damage(library, "pins", "plan", "Secret")
    damage(library, "plans", "body", "Secret")
    with pytest.raises(InputError, match="pinned plan “Pinned”"):
        library.pinned("Pinned")
    memory, problem = PlanMemory(library.path, LOCAL, saved.id), problem_of(saved.scenario)
    plan = memory.offer(problem, solve(saved.scenario, iterations=3), settled=True)
    assert memory.recall(problem).plan.routes == plan.routes
    assert [files_of(library, each)["plan.json"] for each in damaged.items(library)] == [
        b"Secret"
    ] * 2
    library.set_deleted(saved.id, True)
    library.delete_for_good(saved.id)
    assert b"Secret" not in library.path.read_bytes()


@pytest.mark.parametrize(
    ("table", "column"),
    [("scenarios", "body"), ("matrices", "body"), ("pins", "plan"), ("plans", "body")],
)
def test_only_the_owner_sees_it_and_can_erase_it(tmp_path, table, column):
    library = copy_of("store-1-plans", tmp_path)
    damage(library, table, column, b"Secret")
    stranger, item = Library(library.path, "stranger"), found(library)
    assert (damaged.items(stranger), damaged.take_news(stranger)) == ([], [])
    assert files_of(stranger, item) == {}
    damaged.try_again(stranger, item)
    damaged.erase(stranger, item)
    assert (damaged.items(library), b"Secret" in library.path.read_bytes()) == ([item], True)
    damaged.erase(library, item)
    assert (damaged.items(library), b"Secret" in library.path.read_bytes()) == ([], False)


def test_adding_the_same_matrices_again_mends_them(tmp_path):
    library = Library(tmp_path / "store.sqlite", LOCAL)
    first = library.add(HEALTHY)
    damage(library, "matrices", "body", b"junk")
    item = found(library)
    with pytest.raises(InputError, match="still cannot be read"):
        damaged.try_again(library, item)
    second = library.add(HEALTHY)
    assert library.open(second.id) == second
    damaged.try_again(library, item)
    assert library.open(first.id).scenario == HEALTHY.replace(name="Healthy (2)")
    assert damaged.items(library) == []


def test_a_pin_that_can_be_read_again_comes_back_under_a_free_name(tmp_path):
    library = copy_of("store-2", tmp_path)
    [(plan,)], pinned = run(library, "SELECT plan FROM pins"), library.pinned("Pinned")
    damage(library, "pins", "plan", b"junk")
    item, scenario_id = found(library), library.listings()[0].id
    library.pin("Pinned", scenario_id, *pinned)
    run(library, "UPDATE set_aside SET plan = ?", plan)
    damaged.try_again(library, item)
    assert library.pin_names(scenario_id) == ["Pinned (2)", "Pinned"]
    assert (library.pinned("Pinned (2)"), damaged.items(library)) == (pinned, [])


def test_a_remembered_plan_that_contradicts_its_own_bound_is_set_aside(tmp_path):
    library = copy_of("store-1-plans", tmp_path)
    plan = json.loads(run(library, "SELECT body FROM plans")[0][0])
    plan["routes"][0]["stops"] = []
    body = damage(library, "plans", "body", json.dumps(plan))
    scenario = library.open(library.listings()[0].id).scenario
    assert PlanMemory(library.path, LOCAL).recall(problem_of(scenario)) is None
    assert files_of(library, found(library)) == {"plan.json": body}
