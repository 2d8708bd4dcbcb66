"""The store's tables, version by version. A new store takes every step; never change one."""

import json
import sqlite3
from collections import defaultdict
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any

# What reading a damaged row can raise: it is not JSON, has the wrong shape, or cannot be stored.
_DAMAGE = (
    ValueError,
    RecursionError,
    AttributeError,
    LookupError,
    TypeError,
    OverflowError,
    sqlite3.IntegrityError,
)

_VERSION_1 = """
CREATE TABLE IF NOT EXISTS scenarios (
    id TEXT PRIMARY KEY,
    owner TEXT NOT NULL,
    name TEXT NOT NULL,
    body BLOB NOT NULL,  -- a scenario file without its matrices
    matrices TEXT,
    revision INTEGER NOT NULL,
    saved_at REAL NOT NULL,
    opened_at REAL NOT NULL,
    deleted INTEGER NOT NULL DEFAULT 0
);
CREATE INDEX IF NOT EXISTS scenarios_by_owner ON scenarios (owner);
-- Matrices are large and no edit changes them, so they are written once.
CREATE TABLE IF NOT EXISTS matrices (digest TEXT PRIMARY KEY, body BLOB NOT NULL);
CREATE TABLE IF NOT EXISTS plans (
    owner TEXT NOT NULL,
    problem TEXT NOT NULL,
    body BLOB NOT NULL,
    settled INTEGER NOT NULL,
    used_at REAL NOT NULL,
    PRIMARY KEY (owner, problem)
);
CREATE INDEX IF NOT EXISTS plans_by_use ON plans (owner, used_at);
CREATE TABLE IF NOT EXISTS pins (
    owner TEXT NOT NULL,
    name TEXT NOT NULL,
    scenario BLOB NOT NULL,
    plan BLOB NOT NULL,
    PRIMARY KEY (owner, name)
)
"""
_VERSION_2 = """
-- Copies of a scenario share their plans.
CREATE TABLE plan_uses (
    owner TEXT NOT NULL,
    problem TEXT NOT NULL,
    scenario_id TEXT NOT NULL REFERENCES scenarios ON DELETE CASCADE,
    PRIMARY KEY (owner, problem, scenario_id),
    FOREIGN KEY (owner, problem) REFERENCES plans ON DELETE CASCADE
);
ALTER TABLE pins ADD COLUMN scenario_id TEXT REFERENCES scenarios ON DELETE CASCADE;
-- Visitors share an area's files, which stay for as long as anyone has a row here.
CREATE TABLE areas (owner TEXT NOT NULL, id TEXT NOT NULL, name TEXT, PRIMARY KEY (owner, id))
"""
_VERSION_3 = """
-- Like matrices, a booking log is large and is written once.
CREATE TABLE logs (digest TEXT PRIMARY KEY, body BLOB NOT NULL);
ALTER TABLE scenarios ADD COLUMN log TEXT
"""


def _run(db: sqlite3.Connection, script: str) -> None:
    """Run a script's statements one by one, since `executescript` would end the transaction."""
    for statement in script.split(";"):
        db.execute(statement)


def _to_version_1(db: sqlite3.Connection) -> None:
    _run(db, _VERSION_1)


def _to_version_2(db: sqlite3.Connection) -> None:
    """Note each owner's areas, and give each plan and pin to the likeliest scenario.

    Version 1 did not note whose they are. A damaged row stays as it is and matches nothing; it is
    set aside when it is next read.
    """
    _run(db, _VERSION_2)
    ids: dict[str, dict[str, set[Any]]] = defaultdict(dict)  # by owner, then by scenario
    traits: dict[str, dict[str, set[Any]]] = defaultdict(dict)
    for scenario_id, owner, body in db.execute("SELECT id, owner, body FROM scenarios"):
        with suppress(*_DAMAGE):
            scenario = json.loads(body)
            _note_area(db, owner, scenario.get("area"))
            ids[owner][scenario_id] = {party["id"] for party in scenario.get("demand") or ()}
            traits[owner][scenario_id] = _traits(scenario)
    for owner, problem, body in db.execute("SELECT owner, problem, body FROM plans"):
        with suppress(*_DAMAGE):
            for scenario_id in _likeliest(ids[owner], _party_ids(json.loads(body))):
                db.execute("INSERT INTO plan_uses VALUES (?, ?, ?)", (owner, problem, scenario_id))
    for row_id, owner, body in db.execute("SELECT rowid, owner, scenario FROM pins").fetchall():
        with suppress(*_DAMAGE):
            for scenario_id in _likeliest(traits[owner], _traits(json.loads(body)))[:1]:
                db.execute("UPDATE pins SET scenario_id = ? WHERE rowid = ?", (scenario_id, row_id))


def _to_version_3(db: sqlite3.Connection) -> None:
    _run(db, _VERSION_3)


def _note_area(db: sqlite3.Connection, owner: str, area: Any) -> None:
    if isinstance(area, dict) and isinstance(area.get("id"), str):
        name = area["name"] if isinstance(area.get("name"), str) else None
        db.execute("INSERT OR IGNORE INTO areas VALUES (?, ?, ?)", (owner, area["id"], name))


def _traits(scenario: Any) -> set[Any]:
    homes = {(party["lat"], party["lon"]) for party in scenario.get("demand") or ()}
    return homes | {scenario.get("name")}


def _party_ids(plan: Any) -> set[str]:
    stops = (stop for route in plan.get("routes", ()) for stop in route["stops"])
    served = {rider for stop in stops for rider in stop["riders"]}
    return served.union(
        (entry["id"] for entry in plan.get("unserved", ())), plan.get("on_foot", ())
    )


def _likeliest(candidates: Mapping[str, set[Any]], wanted: set[Any]) -> list[str]:
    shares = {
        key: len(own & wanted) / len(own | wanted)
        for key, own in candidates.items()
        if own & wanted
    }
    best = max(shares.values(), default=0)
    return [key for key, share in shares.items() if share == best]


UPGRADES: tuple[Callable[[sqlite3.Connection], None], ...] = (
    _to_version_1,
    _to_version_2,
    _to_version_3,
)
