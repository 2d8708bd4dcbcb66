"""One owner's named scenarios and pinned plans."""

import sqlite3
import time
import uuid
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from drt_core.editing.logged_days import without_log
from drt_core.errors import InputError
from drt_core.model.booking_log import BookingLog
from drt_core.model.json_file import parse_json
from drt_core.model.matrices import Matrices
from drt_core.model.plan import Plan, dump_plan, parse_plan
from drt_core.model.record import Record
from drt_core.model.scenario import Scenario
from drt_core.model.scenario_file import dump_scenario, parse_scenario
from drt_core.storage import set_aside
from drt_core.storage.copies import Contents, contents_of, free_name, stem
from drt_core.storage.database import transaction, wipe_deleted
from drt_core.storage.set_aside import HIDDEN, as_bytes, as_text

LOCAL = "local"  # the owner who sits at the computer itself
SCENARIO_WITH_PARTS = (
    "scenarios s LEFT JOIN matrices m ON matrices = m.digest LEFT JOIN logs l ON log = l.digest"
)
_NOT_LISTED = "That scenario is not in your list."


class Saved(NamedTuple):
    id: str
    revision: int
    scenario: Scenario


class Listing(NamedTuple):
    id: str
    name: str
    saved_at: float
    deleted: bool
    revision: int


@dataclass(frozen=True)
class Library:
    path: Path
    owner: str

    def listings(self) -> list[Listing]:
        """Return the owner's scenarios, also the deleted ones, with the last opened first."""
        query = (
            f"SELECT id, {as_text('name')}, saved_at, deleted, revision FROM scenarios "
            f"WHERE owner = ? AND deleted != {HIDDEN} ORDER BY opened_at DESC"
        )
        with transaction(self.path) as db:
            return [Listing._make(row) for row in db.execute(query, [self.owner])]

    def _names(self) -> set[str]:
        return {listing.name for listing in self.listings() if not listing.deleted}

    def title_for(self, name: str) -> str:
        """Return a scenario's name as a report's title: without its number, if it is a copy.

        The number means nothing to a report's reader.
        """
        is_a_copy = sum(stem(listing.name) == stem(name) for listing in self.listings()) > 1
        return stem(name) if is_a_copy else name

    def contents(self, listing: Listing) -> Contents | None:
        """Return a summary of a listed scenario, or None if it cannot be read."""
        return _contents(self, listing.id, listing.revision)

    def add(self, scenario: Scenario) -> Saved:
        """Store a scenario as a new entry, under a name that no other one has."""
        name = free_name(scenario.name, self._names())
        saved, now = Saved(uuid.uuid4().hex[:16], 1, scenario.replace(name=name)), time.time()
        row = (saved.id, self.owner, name, *_parts(saved.scenario), now, now)
        with transaction(self.path) as db:
            db.execute(
                "INSERT INTO scenarios (id, owner, name, body, matrices, log, saved_at, "
                "opened_at, revision) VALUES (?, ?, ?, ?, ?, ?, ?, ?, 1)",
                row,
            )
            self._keep_what_it_needs(db, scenario, Scenario())
        return saved

    def save(self, base: Saved, scenario: Scenario) -> Saved:
        """Save an edit of `base`. If someone else got there first, it becomes a new entry."""
        parts, now = _parts(scenario), time.time()
        with transaction(self.path) as db:
            changed = db.execute(
                "UPDATE scenarios SET name = ?, body = ?, matrices = ?, log = ?, saved_at = ?, "
                "opened_at = ?, revision = revision + 1 "
                "WHERE id = ? AND owner = ? AND revision = ? AND NOT deleted",
                (scenario.name, *parts, now, now, base.id, self.owner, base.revision),
            ).rowcount
            self._keep_what_it_needs(db, scenario, base.scenario)
            has_another = base.scenario.log not in (None, scenario.log)
            dropped = has_another and _drop_unused(db, "logs", "log")
        if dropped and scenario.log is None:  # it held many people's homes
            wipe_deleted(self.path)
        return Saved(base.id, base.revision + 1, scenario) if changed else self.add(scenario)

    def _keep_what_it_needs(
        self, db: sqlite3.Connection, scenario: Scenario, before: Scenario
    ) -> None:
        """Store the scenario's area, matrices and log.

        A part that is new to this scenario replaces the stored one, which may be damaged.
        """
        if (area := scenario.area) and area.id:
            db.execute("REPLACE INTO areas VALUES (?, ?, ?)", (self.owner, area.id, area.name))
        for table, part, earlier in (
            ("matrices", scenario.matrices, before.matrices),
            ("logs", scenario.log, before.log),
        ):
            query = f"SELECT 1 FROM {table} WHERE digest = ?"
            if part and (part != earlier or not db.execute(query, [part.digest]).fetchone()):
                db.execute(
                    f"INSERT INTO {table} VALUES (?1, ?2) "
                    "ON CONFLICT (digest) DO UPDATE SET body = ?2 WHERE body IS NOT ?2",
                    (part.digest, part.model_dump_json().encode()),
                )

    def open(self, scenario_id: str) -> Saved:
        """Read a scenario that is not deleted, and note that it was opened last."""
        if self.revision(scenario_id) is None:
            raise InputError(_NOT_LISTED)
        saved = self.read(scenario_id)
        self.mark_opened(scenario_id)
        return saved

    def read(self, scenario_id: str) -> Saved:
        """Read a scenario, even a deleted one. If it is damaged, set it aside and raise."""
        with transaction(self.path) as db:
            row = db.execute(
                f"SELECT {as_text('name')}, revision, {as_bytes('s.body')}, "
                f"CASE WHEN matrices NOT NULL THEN {as_bytes('m.body')} END, "
                f"CASE WHEN log NOT NULL THEN {as_bytes('l.body')} END "
                f"FROM {SCENARIO_WITH_PARTS} WHERE id = ? AND owner = ?",
                (scenario_id, self.owner),
            ).fetchone()
        if row is None:
            raise InputError(_NOT_LISTED)
        name, revision, *parts = row
        try:
            return Saved(scenario_id, revision, _from_parts(*parts))
        except InputError as error:
            with transaction(self.path) as db:
                set_aside.hide_scenario(db, scenario_id, revision, str(error))
            raise InputError(set_aside.announcement(set_aside.SCENARIO, name)) from error

    def mark_opened(self, scenario_id: str) -> None:
        """Move a scenario to the front of `listings`."""
        query = "UPDATE scenarios SET opened_at = ? WHERE id = ? AND owner = ?"
        with transaction(self.path) as db:
            db.execute(query, (time.time(), scenario_id, self.owner))

    def withdraw(self, saved: Saved) -> None:
        """Remove an entry, unless someone has since changed it or pinned one of its plans."""
        with transaction(self.path) as db:
            db.execute(
                "DELETE FROM scenarios WHERE id = ?1 AND owner = ?2 AND revision = ?3 "
                "AND NOT EXISTS (SELECT 1 FROM pins WHERE scenario_id = ?1)",
                (saved.id, self.owner, saved.revision),
            )

    def revision(self, scenario_id: str) -> int | None:
        query = "SELECT revision FROM scenarios WHERE id = ? AND owner = ? AND NOT deleted"
        with transaction(self.path) as db:
            row = db.execute(query, (scenario_id, self.owner)).fetchone()
        return row[0] if row else None

    def set_deleted(self, scenario_id: str, deleted: bool) -> None:
        query = "UPDATE scenarios SET deleted = ? WHERE id = ? AND owner = ? AND deleted != ?"
        with transaction(self.path) as db:
            db.execute(query, (deleted, scenario_id, self.owner, HIDDEN))

    def bring_back(self, scenario_id: str) -> None:
        """Restore a deleted scenario, renamed if another one has taken its name."""
        taken = self._names()
        self.set_deleted(scenario_id, False)
        saved = self.open(scenario_id)
        if (name := free_name(saved.scenario.name, taken)) != saved.scenario.name:
            self.save(saved, saved.scenario.replace(name=name))

    def delete_for_good(self, scenario_id: str) -> None:
        """Erase a deleted scenario, its pins, and the plans, matrices and log that only it uses."""
        with transaction(self.path) as db:
            query = "DELETE FROM scenarios WHERE id = ? AND owner = ? AND deleted"
            if not db.execute(query, (scenario_id, self.owner)).rowcount:
                return
            db.execute(
                "DELETE FROM plans WHERE owner = ?1 "
                "AND problem NOT IN (SELECT problem FROM plan_uses WHERE owner = ?1)",
                [self.owner],
            )
            _drop_unused(db, "matrices", "matrices")
            _drop_unused(db, "logs", "log")
        wipe_deleted(self.path)

    def pin(self, name: str, scenario_id: str, scenario: Scenario, plan: Plan) -> None:
        if not name.strip():
            raise InputError("Give the pinned plan a name.")
        row = (self.owner, name, dump_scenario(without_log(scenario)), dump_plan(plan), scenario_id)
        with transaction(self.path) as db:
            if not db.execute("SELECT 1 FROM scenarios WHERE id = ?", [scenario_id]).fetchone():
                raise InputError("This scenario was deleted for good in another tab.")
            if not db.execute("INSERT OR IGNORE INTO pins VALUES (?, ?, ?, ?, ?)", row).rowcount:
                raise InputError(f"A plan is already pinned as “{name}”. Choose another name.")

    def pin_names(self, scenario_id: str | None = None) -> list[str]:
        """Return the names of the owner's pins, or of one scenario's, the newest first."""
        query = (
            f"SELECT {as_text('name')}, scenario_id FROM pins WHERE owner = ? ORDER BY rowid DESC"
        )
        with transaction(self.path) as db:
            pins = db.execute(query, [self.owner])
            return [name for name, own in pins if scenario_id in (None, own)]

    def pinned(self, name: str) -> tuple[Scenario, Plan]:
        """Return a pin's scenario and plan. If it is damaged, set it aside and raise."""
        query = (
            f"SELECT rowid, {as_bytes('scenario')}, {as_bytes('plan')} FROM pins "
            "WHERE owner = ? AND name = ?"
        )
        with transaction(self.path) as db:
            row = db.execute(query, (self.owner, name)).fetchone()
        if row is None:
            raise InputError(f"No plan is pinned as “{name}”.")
        row_id, scenario, plan = row
        try:
            return parse_scenario(scenario, "scenario.json"), parse_plan(plan, "plan.json")
        except InputError as error:
            with transaction(self.path) as db:
                set_aside.move_pin(db, row_id, (scenario, plan), str(error))
            raise InputError(set_aside.announcement(set_aside.PIN, name)) from error

    def unpin(self, name: str) -> None:
        with transaction(self.path) as db:
            db.execute("DELETE FROM pins WHERE owner = ? AND name = ?", (self.owner, name))


def _parts(scenario: Scenario) -> tuple[bytes, str | None, str | None]:
    """Return the scenario's file without its matrices and log, and the digests of those two."""
    matrices, log = scenario.matrices, scenario.log
    light = scenario.replace(matrices=None, log=None) if matrices or log else scenario
    return dump_scenario(light), matrices.digest if matrices else None, log.digest if log else None


def _from_parts(body: bytes, matrices: bytes | None, log: bytes | None) -> Scenario:
    """Put a stored scenario together. A part is None if it has none, and empty if it is lost."""
    scenario = parse_scenario(body, "scenario.json")
    if matrices is not None:
        scenario = scenario.replace(matrices=_parsed_part(Matrices, matrices, "matrices.json"))
    if log is not None:
        scenario = scenario.replace(log=_parsed_part(BookingLog, log, "log.json"))
    return scenario


def _parsed_part(record: type[Record], body: bytes, source: str) -> Record:
    if not body:
        raise InputError(f"{source} is missing from the store.")
    return record.from_dict(parse_json(body, source), source)


def _drop_unused(db: sqlite3.Connection, table: str, column: str) -> int:
    used = f"SELECT {column} FROM scenarios WHERE {column} NOT NULL"
    return db.execute(f"DELETE FROM {table} WHERE digest NOT IN ({used})").rowcount


@lru_cache(maxsize=1000)
def _contents(library: Library, scenario_id: str, revision: int) -> Contents | None:
    query = f"SELECT {as_bytes('body')} FROM scenarios WHERE id = ? AND owner = ? AND revision = ?"
    with transaction(library.path) as db:
        row = db.execute(query, (scenario_id, library.owner, revision)).fetchone()
    try:
        return contents_of(parse_scenario(row[0], "scenario.json")) if row else None
    except InputError:
        return None
