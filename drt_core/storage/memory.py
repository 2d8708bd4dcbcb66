"""The best plan found for each problem, so that going back to a setting shows the same plan."""

import time
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from drt_core.errors import BrokenPlanError, InputError
from drt_core.model.assemble import adopt_plan, plan_score
from drt_core.model.plan import Plan, dump_plan, parse_plan
from drt_core.model.problem import Problem
from drt_core.storage.database import transaction
from drt_core.storage.first_keys import first_key

_MOST_PLANS = 5_000  # for each owner; the ones unused for longest go first
_ROUNDING_MIN = 2e-4


class Remembered(NamedTuple):
    plan: Plan
    settled: bool  # a full search has run, so the Plan page need not search again


@dataclass(frozen=True)
class PlanMemory:
    path: Path
    owner: str

    def recall(self, problem: Problem) -> Remembered | None:
        """Verified and explained anew, since names may have changed."""
        mine = (self.owner, problem.key)
        with transaction(self.path) as db:
            own = "WHERE owner = ? AND problem = ?"
            db.execute(f"UPDATE plans SET used_at = ? {own}", (time.time(), *mine))
            row = db.execute(f"SELECT body, settled FROM plans {own}", mine).fetchone()
            if row is None and (former := first_key(problem)):
                row = db.execute(
                    f"SELECT body, settled FROM plans {own}", (self.owner, former)
                ).fetchone()
        try:
            stored = row and parse_plan(row[0], "a remembered plan")
        except InputError:
            return None
        if stored and (plan := adopt_plan(problem, stored)):
            return Remembered(_with_proof(plan, stored), bool(row[1]))
        return None

    def offer(self, problem: Problem, plan: Plan, *, settled: bool) -> Plan:
        """Keep the better of this plan and the remembered one, and return it."""
        if known := self.recall(problem):
            settled |= known.settled
            new, old = plan_score(problem, plan), plan_score(problem, known.plan)
            # Objectives are rounded, so the same plan may differ in its last digit.
            if not new.beats(old, by_min=_ROUNDING_MIN):
                plan = (
                    _with_proof(known.plan, plan) if new.shortfall == old.shortfall else known.plan
                )
            elif new.shortfall == old.shortfall:
                self.keep(problem, plan, settled=settled)  # first, so a false bound is forgotten
                plan = _with_proof(plan, known.plan.model_copy(update={"optimal": False}))
        self.keep(problem, plan, settled=settled)
        return plan

    def keep(self, problem: Problem, plan: Plan, *, settled: bool = True) -> None:
        row = (self.owner, problem.key, dump_plan(plan), settled, time.time())
        with transaction(self.path) as db:
            db.execute("INSERT OR REPLACE INTO plans VALUES (?, ?, ?, ?, ?)", row)
            db.execute(
                "DELETE FROM plans WHERE rowid IN (SELECT rowid FROM plans WHERE owner = ? "
                "ORDER BY used_at DESC LIMIT -1 OFFSET ?)",
                (self.owner, _MOST_PLANS),
            )


def _with_proof(plan: Plan, other: Plan) -> Plan:
    """Add what is proven about another plan that serves as many and is no better."""
    bound_min = max(filter(None, (plan.lower_bound_min, other.lower_bound_min)), default=None)
    if bound_min and bound_min > plan.objective_min + 10 * _ROUNDING_MIN:
        raise BrokenPlanError(
            f"A bound of {bound_min} lies above a known plan of {plan.objective_min}."
        )
    proof = {"lower_bound_min": bound_min and min(bound_min, plan.objective_min)}
    return plan.model_copy(update=proof | {"optimal": plan.optimal or other.optimal})
