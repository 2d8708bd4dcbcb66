"""The best plan found for each problem, so that going back to a setting shows the same plan."""

import sqlite3
import time
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from drt_core.errors import BrokenPlanError, InputError
from drt_core.model.plan import Plan, dump_plan, parse_plan
from drt_core.routing.assemble import adopt_plan, plan_score
from drt_core.routing.problem import Problem
from drt_core.storage.database import transaction
from drt_core.storage.first_keys import first_key
from drt_core.storage.set_aside import as_bytes, move_plan

_MOST_PLANS = 5_000  # for each owner; the ones unused for longest go first
_ROUNDING_MIN = 2e-4  # objectives are rounded, so the same plan may differ in its last digit
_OWN = "WHERE owner = ? AND problem = ?"


class Remembered(NamedTuple):
    plan: Plan
    settled: bool  # a full search has run, so the Plan page need not search again


class _Row(NamedTuple):
    problem: str
    body: bytes
    settled: bool


@dataclass(frozen=True)
class PlanMemory:
    path: Path
    owner: str
    scenario_id: str | None = None  # whose plans these are, so that they are deleted with it

    def recall(self, problem: Problem) -> Remembered | None:
        """Return the remembered plan for a problem, or None if there is no valid one.

        It is verified and explained anew, since names may have changed.
        """
        return self._verified(problem, self._look_up(problem))

    def offer(self, problem: Problem, plan: Plan, *, settled: bool) -> Plan:
        """Keep the better of this plan and the remembered one, and return it."""
        # Comparing is too slow to lock the store for, so it starts again if anyone was quicker.
        while True:
            row = self._look_up(problem)
            known = self._verified(problem, row) or Remembered(plan, settled)
            try:
                best = _better(problem, plan, known.plan)
            except BrokenPlanError:
                self._replace(problem, row, Remembered(plan, settled))  # forget the false bound
                raise
            if self._replace(problem, row, Remembered(best, settled or known.settled)):
                return best

    def _verified(self, problem: Problem, row: _Row | None) -> Remembered | None:
        stored = read_plan(self.path, self.owner, row.problem, row.body) if row else None
        if row is None or stored is None:
            return None
        if (plan := adopt_plan(problem, stored)) is None:
            return None
        try:
            return Remembered(_with_proof(plan, stored), bool(row.settled))
        except BrokenPlanError as error:  # its routes contradict its own bound
            with transaction(self.path) as db:
                move_plan(db, self.owner, row.problem, row.body, str(error))
            return None

    def _look_up(self, problem: Problem) -> _Row | None:
        with transaction(self.path) as db:
            if row := self._row(db, problem):
                self._note_use(db, row.problem)
        return row

    def _row(self, db: sqlite3.Connection, problem: Problem) -> _Row | None:
        query = f"SELECT problem, {as_bytes('body')}, settled FROM plans {_OWN}"
        row = db.execute(query, (self.owner, problem.key)).fetchone()
        row = row or db.execute(query, (self.owner, first_key(problem))).fetchone()
        return _Row._make(row) if row else None

    def _note_use(self, db: sqlite3.Connection, key: str) -> None:
        db.execute(f"UPDATE plans SET used_at = ? {_OWN}", (time.time(), self.owner, key))
        db.execute(
            "INSERT OR IGNORE INTO plan_uses SELECT owner, ?, id FROM scenarios "
            "WHERE id = ? AND owner = ?",
            (key, self.scenario_id, self.owner),
        )

    def _replace(self, problem: Problem, seen: _Row | None, new: Remembered) -> bool:
        """Store `new` in place of `seen`. Return False if the store no longer holds `seen`."""
        row = (self.owner, problem.key, dump_plan(new.plan), new.settled)
        with transaction(self.path) as db:
            exists = db.execute("SELECT 1 FROM scenarios WHERE id = ?", [self.scenario_id])
            if self.scenario_id and not exists.fetchone():
                return True  # a search has outlived its scenario, which must leave nothing
            if self._row(db, problem) != seen:
                return False
            db.execute(
                "INSERT INTO plans VALUES (?, ?, ?, ?, 0) ON CONFLICT (owner, problem) "
                "DO UPDATE SET body = excluded.body, settled = excluded.settled",
                row,
            )
            self._note_use(db, problem.key)
            db.execute(
                "DELETE FROM plans WHERE rowid IN (SELECT rowid FROM plans WHERE owner = ? "
                "ORDER BY used_at DESC LIMIT -1 OFFSET ?)",
                (self.owner, _MOST_PLANS),
            )
        return True


def is_better(problem: Problem, plan: Plan, other: Plan) -> bool:
    return plan_score(problem, plan).beats(plan_score(problem, other), by_min=_ROUNDING_MIN)


def read_plan(path: Path, owner: str, problem_key: str, body: bytes) -> Plan | None:
    """Parse a remembered plan. If it is damaged, set it aside and return None."""
    try:
        return parse_plan(body, "plan.json")
    except InputError as error:
        with transaction(path) as db:
            move_plan(db, owner, problem_key, body, str(error))
        return None


def _better(problem: Problem, new: Plan, old: Plan) -> Plan:
    """Return the better plan, or the old one in a tie, with all that is proven about either."""
    best, other = (new, old) if is_better(problem, new, old) else (old, new)
    if plan_score(problem, best).shortfall != plan_score(problem, other).shortfall:
        return best
    if is_better(problem, best, other):
        other = other.model_copy(update={"optimal": False})
    return _with_proof(best, other)


def _with_proof(plan: Plan, other: Plan) -> Plan:
    """Add what is proven about another plan that serves as many and is no better."""
    bound_min = max(filter(None, (plan.lower_bound_min, other.lower_bound_min)), default=None)
    if bound_min and bound_min > plan.objective_min + 10 * _ROUNDING_MIN:
        raise BrokenPlanError(
            f"A bound of {bound_min} lies above a known plan of {plan.objective_min}."
        )
    proof = {"lower_bound_min": bound_min and min(bound_min, plan.objective_min)}
    return plan.model_copy(update=proof | {"optimal": plan.optimal or other.optimal})
