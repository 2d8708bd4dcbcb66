"""One SQLite file. Each change is one transaction, so a kill leaves the last whole state."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from drt_core.errors import InputError
from drt_core.folders import data_folder

VERSION = 1
_SCHEMA = f"""
BEGIN IMMEDIATE;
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
);
PRAGMA user_version = {VERSION};
COMMIT;
"""
_BUSY_WAIT_S = 20


def default_path() -> Path:
    return data_folder("") / "planner.sqlite"


@contextmanager
def transaction(path: Path) -> Iterator[sqlite3.Connection]:
    try:
        with closing(sqlite3.connect(path, _BUSY_WAIT_S, isolation_level=None)) as connection:
            [(version,)] = connection.execute("PRAGMA user_version")
            if version > VERSION:
                raise InputError(
                    f"{path} was written by a newer planner (store version {version}; this one "
                    f"reads {VERSION}). Update the planner to open it."
                )
            if version == 0:
                connection.executescript(_SCHEMA)
            connection.execute("BEGIN IMMEDIATE")
            with connection:
                yield connection
    except sqlite3.DatabaseError as error:
        raise InputError(
            f"Cannot use the store {path}: {error}. If the disk is full, free some room. If the "
            "file is damaged, move it away and a new one is made."
        ) from error
