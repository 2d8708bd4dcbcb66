"""Find the smallest fleet that meets the target, and plan the fleets round it on every day."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import product

from drt_core.demand.seeded_days import Days
from drt_core.editing.fleet_sizes import FleetNeed, likely_fleet, smallest_fleet
from drt_core.model.party import Party
from drt_core.model.study import Study
from drt_core.studies.days.day_planner import DayPlanner, Variant
from drt_core.studies.days.day_plans import DayPlan

_FIRST_DAYS, _FURTHER_DAYS = 3, 5  # between two answers
_STEPS_IN_A_FLEET = 8  # neighbours on a chart differ by about this share of the fleet


@dataclass(frozen=True, eq=False)
class Sizing:
    """The plans of some fleets, each on the same first days of a study."""

    days: Days
    variant: Variant
    plans: dict[int, list[DayPlan]]  # by fleet size from the smallest, then by day
    riders: list[Sequence[Party]]  # by day
    needs: list[int | None] = field(default_factory=list)  # each day's own size, if sought

    @property
    def target(self) -> Study:
        return self.days.own.study

    @property
    def n_days(self) -> int:
        return len(next(iter(self.plans.values())))

    @property
    def is_complete(self) -> bool:
        return self.n_days == len(self.days.names)

    @property
    def days_wanted(self) -> int:
        return days_wanted(self.target, self.n_days)

    def days_met(self, size: int) -> int:
        return sum(meets(self.target, plan) for plan in self.plans[size])

    def sure_percent(self, size: int) -> float:
        """Return the least share that this fleet carries on as many days as the target asks for."""
        return sorted(plan.served_percent for plan in self.plans[size])[-self.days_wanted]

    @property
    def carries_anyone(self) -> bool:
        return bool(self.total(max(self.plans), "served_persons"))

    @property
    def answer(self) -> int | None:
        """The smallest of these fleets that meets the target, or None."""
        if not self.carries_anyone:
            return None
        return next((size for size in self.plans if self.days_met(size) >= self.days_wanted), None)

    @property
    def chosen(self) -> int:
        """The answer, or without one the smallest fleet that does as well as any."""
        return self.answer or max(self.plans, key=self.sure_percent)

    def total(self, size: int, figure: str) -> float:
        return sum(plan.figures[figure] for plan in self.plans[size])

    def mean(self, size: int, figure: str) -> float:
        return self.total(size, figure) / self.n_days

    def cost_per_rider(self, size: int) -> float:
        served = self.total(size, "served_persons")
        return self.total(size, "service_cost") / served if served else math.nan


def meets(target: Study, plan: DayPlan) -> bool:
    return plan.served_percent >= target.riders_percent - 1e-9


def days_wanted(target: Study, n_days: int) -> int:
    return -(-n_days * target.days_in_10 // 10)


def day_counts(planner: DayPlanner) -> Iterator[int]:
    """Yield the numbers of days after which a study gives a new answer.

    They decide which plans are made, so they must not go by the number of cores.
    """
    n_days = len(planner.days.names)
    yield from range(_FIRST_DAYS, n_days - 1, max(_FURTHER_DAYS, n_days // 12))
    yield n_days


def plan_fleets(planner: DayPlanner, variant: Variant, n_days: int, sizes: Sequence[int]) -> Sizing:
    """Plan each of the first `n_days` days with each of these fleets."""
    cells = [c for c in product(range(n_days), sizes) if not planner.has(variant, *c)]
    planner.each(lambda cell: planner.best(variant, *cell), cells)
    plans = {
        size: [planner.best(variant, day, size) for day in range(n_days)]
        for size in sorted(set(sizes))
    }
    riders: list[Sequence[Party]] = [planner.day(variant, day).demand for day in range(n_days)]
    return Sizing(planner.days, variant, plans, riders)


def size_fleet(planner: DayPlanner, variant: Variant, n_days: int, in_context: bool) -> Sizing:
    """Find the smallest fleet that meets the target on the first `n_days` days.

    With `in_context`, the fleet one smaller and some further ones are planned too.
    """
    sizes, target = planner.sizes, planner.days.own.study
    first = planner.day(variant, 0)
    middling = _need(planner, variant, 0, likely_fleet(first))

    def need(day: int) -> FleetNeed:
        ratio = len(planner.day(variant, day).demand) / max(len(first.demand), 1)
        return _need(planner, variant, day, sizes[middling.step] * ratio)

    while True:
        needs = planner.each(need, range(n_days))
        step = sorted(needs)[days_wanted(target, n_days) - 1].step
        stride = (step + 1) // _STEPS_IN_A_FLEET + 1
        steps = [step - 1 - stride, step - 1, step, step + stride] if in_context else [step]
        if in_context and step < 2:
            steps.append(step + 2)
        wanted = [sizes[each] for each in steps if 0 <= each < len(sizes)]
        before = planner.solved + planner.reused
        sizing = plan_fleets(planner, variant, n_days, wanted)
        # A further plan may suit a smaller fleet too, and so change what a day needs.
        if planner.solved + planner.reused == before:
            own = [None if need.is_unmet else sizes[need.step] for need in needs]
            return replace(sizing, needs=own)


def _need(planner: DayPlanner, variant: Variant, day: int, guess: float) -> FleetNeed:
    def shortfall(step: int) -> int:
        plan = planner.best(variant, day, planner.sizes[step])
        return 0 if meets(planner.days.own.study, plan) else plan.left_behind_persons

    return smallest_fleet(planner.sizes, guess, len(planner.cars), shortfall)
