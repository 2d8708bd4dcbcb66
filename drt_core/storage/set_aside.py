"""Move rows that cannot be read out of the way, within a transaction, and lose none of them.

A pin or a plan moves to the table `set_aside`. A scenario gets a row there too, but stays in its
own table, hidden, so that its pins, plans, matrices and log stay with it. The table is made when
it is first needed and is no part of the store's version, since a planner can do without it.
"""

import sqlite3

SCENARIO, PIN, PLAN = "scenario", "pin", "plan"
HIDDEN = 2  # in `scenarios.deleted`; a planner that knows only 0 and 1 lists it as deleted
_WHERE_IT_IS = "It is kept under Data › Scenarios › Set aside, to download or to delete for good."
_TABLE = """
CREATE TABLE IF NOT EXISTS set_aside (
    id INTEGER PRIMARY KEY AUTOINCREMENT,  -- never reused, so an outdated button hits nothing
    owner TEXT NOT NULL,
    kind TEXT NOT NULL,
    name TEXT NOT NULL,
    reason TEXT NOT NULL,
    scenario_id TEXT REFERENCES scenarios ON DELETE CASCADE,
    scenario BLOB,
    plan BLOB,
    told INTEGER NOT NULL DEFAULT 0
)
"""
_INSERT = "INSERT INTO set_aside (owner, kind, name, reason, scenario_id, scenario, plan)"


def as_bytes(column: str) -> str:
    """SQL that reads a column as bytes, even if it holds text, a number or NULL."""
    return f"CAST(ifnull({column}, '') AS BLOB)"


def as_text(column: str) -> str:
    """SQL that reads a column as text, even if it holds bytes or NULL."""
    return f"CAST(ifnull({column}, '') AS TEXT)"


def has_table(db: sqlite3.Connection) -> bool:
    return bool(db.execute("SELECT 1 FROM sqlite_master WHERE name = 'set_aside'").fetchone())


def in_words(kind: str, name: str) -> str:
    """What was set aside, for the start of a sentence. A plan goes by its scenario's name."""
    if kind == PLAN:
        return f"A remembered plan of “{name}”" if name else "A remembered plan"
    return f"The pinned plan “{name}”" if kind == PIN else f"The scenario “{name}”"


def announcement(kind: str, name: str) -> str:
    """The sentences that tell the owner what was set aside, and where it is."""
    return f"{in_words(kind, name)} cannot be read. {_WHERE_IT_IS}"


def hide_scenario(db: sqlite3.Connection, scenario_id: str, revision: int, reason: str) -> None:
    """Set a scenario aside, unless it has been saved anew since `revision`."""
    query = "UPDATE scenarios SET deleted = ?1 WHERE id = ?2 AND revision = ?3 AND deleted != ?1"
    if db.execute(query, (HIDDEN, scenario_id, revision)).rowcount:
        db.execute(_TABLE)
        forget_scenario(db, scenario_id)
        db.execute(
            f"{_INSERT} SELECT owner, ?, {as_text('name')}, ?, id, NULL, NULL "
            "FROM scenarios WHERE id = ?",
            (SCENARIO, _storable(reason), scenario_id),
        )


def forget_scenario(db: sqlite3.Connection, scenario_id: str) -> None:
    """Remove the note that a scenario is set aside."""
    db.execute("DELETE FROM set_aside WHERE kind = ? AND scenario_id = ?", (SCENARIO, scenario_id))


def move_pin(db: sqlite3.Connection, row_id: int, seen: tuple[bytes, bytes], reason: str) -> None:
    """Set a pin aside, if it still holds the scenario and the plan that were `seen`."""
    own = f"FROM pins WHERE rowid = ? AND {as_bytes('scenario')} = ? AND {as_bytes('plan')} = ?"
    db.execute(_TABLE)
    db.execute(
        f"{_INSERT} SELECT owner, ?, {as_text('name')}, ?, "
        f"(SELECT id FROM scenarios WHERE id = pins.scenario_id), scenario, plan {own}",
        (PIN, _storable(reason), row_id, *seen),
    )
    db.execute(f"DELETE {own}", (row_id, *seen))


def move_plan(db: sqlite3.Connection, owner: str, problem: str, seen: bytes, reason: str) -> None:
    """Set a remembered plan aside, if it is still the one that was `seen`."""
    own = f"FROM plans WHERE owner = ? AND problem = ? AND {as_bytes('body')} = ?"
    scenario_id, name = db.execute(
        f"SELECT id, {as_text('name')} FROM plan_uses u JOIN scenarios ON id = scenario_id "
        "WHERE u.owner = ? AND problem = ?",
        (owner, problem),
    ).fetchone() or (None, "")
    db.execute(_TABLE)
    db.execute(
        f"{_INSERT} SELECT owner, ?, ?, ?, ?, NULL, body {own}",
        (PLAN, name, _storable(reason), scenario_id, owner, problem, seen),
    )
    db.execute(f"DELETE {own}", (owner, problem, seen))


def _storable(reason: str) -> str:
    """The reason without any half characters that it quotes, which SQLite refuses."""
    return reason.encode(errors="replace").decode()
