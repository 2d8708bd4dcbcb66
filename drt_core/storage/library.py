"""One owner's named scenarios and pinned plans."""

import time
import uuid
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from drt_core.errors import InputError
from drt_core.limits import MAX_TEXT_LENGTH
from drt_core.model.json_file import parse_json
from drt_core.model.matrices import Matrices
from drt_core.model.plan import Plan, dump_plan, parse_plan
from drt_core.model.scenario import Scenario
from drt_core.model.scenario_file import dump_scenario, parse_scenario
from drt_core.storage.database import transaction


class Saved(NamedTuple):
    id: str
    revision: int
    scenario: Scenario


class Listing(NamedTuple):
    id: str
    name: str
    saved_at: float
    deleted: bool


@dataclass(frozen=True)
class Library:
    path: Path
    owner: str

    def listings(self) -> list[Listing]:
        """The one that was opened last comes first."""
        query = (
            "SELECT id, name, saved_at, deleted FROM scenarios WHERE owner = ? ORDER BY "
            "opened_at DESC"
        )
        with transaction(self.path) as db:
            return [Listing._make(row) for row in db.execute(query, [self.owner])]

    def add(self, scenario: Scenario) -> Saved:
        """Always a new entry, under a name of its own."""
        taken = {listing.name for listing in self.listings() if not listing.deleted}
        name, copies = scenario.name, 1
        while name in taken:
            copies += 1
            name = f"{scenario.name[: MAX_TEXT_LENGTH - 8]} ({copies})"
        saved, now = Saved(uuid.uuid4().hex[:16], 1, scenario.replace(name=name)), time.time()
        row = (saved.id, self.owner, name, *self._parts(saved.scenario), 1, now, now, 0)
        with transaction(self.path) as db:
            db.execute("INSERT INTO scenarios VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)", row)
        return saved

    def save(self, base: Saved, scenario: Scenario) -> Saved:
        """Save an edit of `base`. If someone else got there first, it becomes a new entry."""
        parts, now = self._parts(scenario), time.time()
        with transaction(self.path) as db:
            changed = db.execute(
                "UPDATE scenarios SET name = ?, body = ?, matrices = ?, saved_at = ?, "
                "opened_at = ?, "
                "revision = revision + 1 WHERE id = ? AND owner = ? AND revision = ? "
                "AND NOT deleted",
                (scenario.name, *parts, now, now, base.id, self.owner, base.revision),
            ).rowcount
        return Saved(base.id, base.revision + 1, scenario) if changed else self.add(scenario)

    def _parts(self, scenario: Scenario) -> tuple[bytes, str | None]:
        if scenario.matrices is None:
            return dump_scenario(scenario), None
        digest = scenario.matrices.digest
        with transaction(self.path) as db:
            if not db.execute("SELECT 1 FROM matrices WHERE digest = ?", [digest]).fetchone():
                body = scenario.matrices.model_dump_json().encode()
                db.execute("INSERT INTO matrices VALUES (?, ?)", (digest, body))
        return dump_scenario(scenario.replace(matrices=None)), digest

    def open(self, scenario_id: str) -> Saved:
        mine = (scenario_id, self.owner)
        with transaction(self.path) as db:
            row = db.execute(
                "SELECT name, revision, s.body, m.body FROM scenarios s LEFT JOIN matrices m "
                "ON matrices = digest WHERE id = ? AND owner = ? AND NOT deleted",
                mine,
            ).fetchone()
            db.execute(
                "UPDATE scenarios SET opened_at = ? WHERE id = ? AND owner = ?",
                (time.time(), *mine),
            )
        if row is None:
            raise InputError("That scenario is not in your list.")
        name, revision, body, matrices = row
        scenario = parse_scenario(body, name)
        if matrices:
            scenario = scenario.replace(
                matrices=Matrices.from_dict(parse_json(matrices, name), name)
            )
        return Saved(scenario_id, revision, scenario)

    def revision(self, scenario_id: str) -> int | None:
        query = "SELECT revision FROM scenarios WHERE id = ? AND owner = ? AND NOT deleted"
        with transaction(self.path) as db:
            row = db.execute(query, (scenario_id, self.owner)).fetchone()
        return row[0] if row else None

    def set_deleted(self, scenario_id: str, deleted: bool) -> None:
        query = "UPDATE scenarios SET deleted = ? WHERE id = ? AND owner = ?"
        with transaction(self.path) as db:
            db.execute(query, (deleted, scenario_id, self.owner))

    def pin(self, name: str, scenario: Scenario, plan: Plan) -> None:
        if not name.strip():
            raise InputError("Give the pinned plan a name.")
        row = (self.owner, name, dump_scenario(scenario), dump_plan(plan))
        with transaction(self.path) as db:
            if not db.execute("INSERT OR IGNORE INTO pins VALUES (?, ?, ?, ?)", row).rowcount:
                raise InputError(f"A plan is already pinned as “{name}”. Choose another name.")

    def pin_names(self) -> list[str]:
        query = "SELECT name FROM pins WHERE owner = ? ORDER BY rowid DESC"
        with transaction(self.path) as db:
            return [name for (name,) in db.execute(query, [self.owner])]

    def pinned(self, name: str) -> tuple[Scenario, Plan]:
        query = "SELECT scenario, plan FROM pins WHERE owner = ? AND name = ?"
        with transaction(self.path) as db:
            row = db.execute(query, (self.owner, name)).fetchone()
        if row is None:
            raise InputError(f"No plan is pinned as “{name}”.")
        return parse_scenario(row[0], name), parse_plan(row[1], name)

    def unpin(self, name: str) -> None:
        with transaction(self.path) as db:
            db.execute("DELETE FROM pins WHERE owner = ? AND name = ?", (self.owner, name))
