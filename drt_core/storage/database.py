"""Open the store, which is one SQLite file, and upgrade it.

Each change is one transaction, so a kill leaves the last whole state.
"""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from drt_core.errors import InputError
from drt_core.folders import data_folder
from drt_core.storage.upgrades import UPGRADES

VERSION = len(UPGRADES)
_BUSY_WAIT_S = 20


def default_path() -> Path:
    return data_folder("") / "planner.sqlite"


@contextmanager
def transaction(path: Path) -> Iterator[sqlite3.Connection]:
    with _connected(path) as connection, connection:
        connection.execute("BEGIN IMMEDIATE")
        [(version,)] = connection.execute("PRAGMA user_version")
        if version > VERSION:
            raise InputError(
                f"{path} was written by a newer planner (store version {version}; this one "
                f"reads {VERSION}). Update the planner to open it."
            )
        for reached, upgrade in enumerate(UPGRADES[version:], version + 1):
            upgrade(connection)
            connection.execute(f"PRAGMA user_version = {reached}")
        yield connection


def wipe_deleted(path: Path) -> None:
    """Rewrite the store, so that it keeps no trace of what was deleted.

    SQLite leaves deleted rows, and earlier states of a row, readable in its free pages.
    """
    with _connected(path) as connection:
        connection.execute("VACUUM")


def _decoded(text: bytes) -> str:
    """Decode leniently, so that one damaged name does not fail a whole query."""
    return text.decode(errors="replace")


@contextmanager
def _connected(path: Path) -> Iterator[sqlite3.Connection]:
    try:
        with closing(sqlite3.connect(path, _BUSY_WAIT_S, isolation_level=None)) as connection:
            connection.text_factory = _decoded
            connection.execute("PRAGMA foreign_keys = ON")
            yield connection
    except sqlite3.DatabaseError as error:
        raise InputError(
            f"Cannot use the store {path}: {error}. If the disk is full, free some room. If the "
            "file is damaged, move it away and a new one is made."
        ) from error
