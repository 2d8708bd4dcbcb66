"""What studies of many days have found, so that they resume. A fault in it only costs time."""

import hashlib
import sqlite3
from contextlib import closing, suppress

from drt_core.folders import cache_folder
from drt_core.studies.release import release_digest

_MOST_KEPT = 30_000
_BUSY_WAIT_S = 20


def recall(question: str) -> str | None:
    """Return the answer that is kept for a question, or None."""
    return _ask(("SELECT answer FROM answers WHERE question = ?", _key(question)))


def remember(question: str, answer: str) -> None:
    _ask(
        ("REPLACE INTO answers VALUES (?, ?)", _key(question), answer),
        (f"DELETE FROM answers WHERE rowid <= last_insert_rowid() - {_MOST_KEPT}",),
    )


def _ask(*statements: tuple[str, ...]) -> str | None:
    """Run statements on the cache, and return the first cell of the last one's answer.

    Each statement is a query and its values.
    """
    path, row = cache_folder("") / "days.sqlite", None
    try:
        with closing(sqlite3.connect(path, _BUSY_WAIT_S)) as db, db:
            db.execute("PRAGMA synchronous = OFF")
            db.execute("CREATE TABLE IF NOT EXISTS answers (question TEXT PRIMARY KEY, answer)")
            for query, *values in statements:
                row = db.execute(query, values).fetchone()
    except sqlite3.OperationalError:  # locked, or the disk is full
        pass
    except sqlite3.DatabaseError:
        with suppress(OSError):
            path.unlink()
    return row[0] if row else None


def _key(question: str) -> str:
    return hashlib.sha256(f"{release_digest()} {question}".encode()).hexdigest()
