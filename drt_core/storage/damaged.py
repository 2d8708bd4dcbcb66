"""Find one owner's damaged rows, and list, download, retry or erase those that are set aside."""

import io
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from typing import Any, NamedTuple

from drt_core.errors import InputError
from drt_core.model.plan import parse_plan
from drt_core.model.scenario_file import parse_scenario
from drt_core.storage import set_aside
from drt_core.storage.copies import free_name
from drt_core.storage.database import transaction, wipe_deleted
from drt_core.storage.library import SCENARIO_WITH_PARTS, Library
from drt_core.storage.memory import read_plan
from drt_core.storage.set_aside import HIDDEN, PIN, SCENARIO, as_bytes, as_text

_CHECKED_BYTES = 1_000_000  # of each kind of row, since a new tab waits for the check
_SCENARIO_SIZES = (
    "SELECT id, ifnull(length(s.body), 0) + ifnull(length(m.body), 0) + ifnull(length(l.body), 0) "
    f"FROM {SCENARIO_WITH_PARTS} WHERE owner = ? AND deleted != {HIDDEN} ORDER BY opened_at DESC"
)
_PIN_SIZES = (
    f"SELECT {as_text('name')}, ifnull(length(scenario), 0) + ifnull(length(plan), 0) "
    "FROM pins WHERE owner = ? ORDER BY rowid DESC"
)
# Plans of no scenario come first: an upgrade leaves damaged ones so, and nothing else reads them.
_PLAN_SIZES = (
    "SELECT problem, ifnull(length(body), 0) FROM plans WHERE owner = ?1 "
    "ORDER BY problem IN (SELECT problem FROM plan_uses WHERE owner = ?1), used_at DESC"
)


class Item(NamedTuple):
    """A scenario, pin or remembered plan that is set aside."""

    id: int
    kind: str
    name: str
    reason: str
    scenario_id: str | None

    @property
    def title(self) -> str:
        return set_aside.in_words(self.kind, self.name)


@lru_cache(maxsize=1000)
def check(library: Library) -> None:
    """Read the owner's latest rows, once in a process, which sets the damaged ones aside.

    Any other damaged row is set aside when it is first used.
    """
    for scenario_id in _keys_to_check(library, _SCENARIO_SIZES):
        with suppress(InputError):
            library.read(scenario_id)
    for name in _keys_to_check(library, _PIN_SIZES):
        with suppress(InputError):
            library.pinned(name)
    query = f"SELECT {as_bytes('body')} FROM plans WHERE owner = ? AND problem = ?"
    for problem in _keys_to_check(library, _PLAN_SIZES):
        for (body,) in _rows(library, query, problem):
            read_plan(library.path, library.owner, problem, body)


def _keys_to_check(library: Library, sizes_query: str) -> Iterator[str]:
    left_bytes = _CHECKED_BYTES
    for key, size_bytes in _rows(library, sizes_query):
        if size_bytes <= left_bytes:
            left_bytes -= size_bytes
            yield key


def _rows(library: Library, query: str, *values: object) -> list[Any]:
    """The rows of a query whose first parameter is the owner."""
    with transaction(library.path) as db:
        return db.execute(query, (library.owner, *values)).fetchall()


def items(library: Library) -> list[Item]:
    """What is set aside: scenarios first, then pins, then plans."""
    # A planner that does not know this table may have brought a scenario back.
    query = (
        "SELECT id, kind, name, reason, scenario_id FROM set_aside WHERE owner = ?1 AND "
        f"(kind != ?2 OR scenario_id IN (SELECT id FROM scenarios WHERE deleted = {HIDDEN})) "
        "ORDER BY kind != ?2, kind != ?3, id"
    )
    with transaction(library.path) as db:
        rows = db.execute(query, (library.owner, SCENARIO, PIN)) if set_aside.has_table(db) else ()
        return [Item._make(row) for row in rows]


def take_news(library: Library) -> list[str]:
    """Announce each item that the owner has not been told of, and note that they now have."""
    untold = "WHERE owner = ? AND NOT told"
    with transaction(library.path) as db:
        if not set_aside.has_table(db):
            return []
        rows = db.execute(f"SELECT kind, name FROM set_aside {untold}", [library.owner]).fetchall()
        db.execute(f"UPDATE set_aside SET told = 1 {untold}", [library.owner])
    return [set_aside.announcement(kind, name) for kind, name in rows]


def as_zip(library: Library, item: Item) -> bytes:
    """An archive of the item's parts, byte for byte as they are stored."""
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, body in _parts(library, item).items():
            archive.writestr(f"{name}.json", body)
    return content.getvalue()


def _parts(library: Library, item: Item) -> dict[str, bytes]:
    """The item's stored parts by name; none if it is gone, or is another owner's."""
    if item.kind == SCENARIO:
        columns = {"scenario": "s.body", "matrices": "m.body", "log": "l.body"}
        source, key = SCENARIO_WITH_PARTS, str(item.scenario_id)
    else:
        columns = {"scenario": "scenario", "plan": "plan"} if item.kind == PIN else {"plan": "plan"}
        source, key = "set_aside", str(item.id)
    query = f"SELECT {', '.join(map(as_bytes, columns.values()))} FROM {source}"
    return {
        name: body
        for row in _rows(library, f"{query} WHERE owner = ? AND id = ?", key)
        for name, body in zip(columns, row, strict=True)
        if body or name in ("scenario", "plan")
    }


def try_again(library: Library, item: Item) -> None:
    """Put a scenario or a pin back if it can now be read, as after an update of the planner."""
    if item not in items(library):
        return
    try:
        if item.kind == SCENARIO:
            _put_scenario_back(library, str(item.scenario_id))
        else:
            _put_pin_back(library, item)
    except InputError as error:
        raise InputError(f"{item.title} still cannot be read.") from error


def _put_scenario_back(library: Library, scenario_id: str) -> None:
    library.read(scenario_id)
    with transaction(library.path) as db:
        db.execute("UPDATE scenarios SET deleted = 1 WHERE id = ?", [scenario_id])
        set_aside.forget_scenario(db, scenario_id)
    library.bring_back(scenario_id)


def _put_pin_back(library: Library, item: Item) -> None:
    parts = _parts(library, item)
    parse_scenario(parts.get("scenario", b""), item.name)
    parse_plan(parts.get("plan", b""), item.name)
    name = free_name(item.name, library.pin_names())
    with transaction(library.path) as db:
        db.execute(
            "INSERT INTO pins SELECT owner, ?, scenario, plan, scenario_id FROM set_aside "
            "WHERE id = ?",
            (name, item.id),
        )
        db.execute("DELETE FROM set_aside WHERE id = ?", [item.id])


def erase(library: Library, item: Item) -> None:
    """Delete an item for good. A scenario takes its pins and plans with it."""
    if item not in items(library):
        return
    if item.kind == SCENARIO:
        library.delete_for_good(str(item.scenario_id))
        return
    with transaction(library.path) as db:
        db.execute("DELETE FROM set_aside WHERE id = ?", [item.id])
    wipe_deleted(library.path)
