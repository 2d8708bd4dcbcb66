"""What a booking rule buys: the same days and vans, with another notice or pick-up window."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from drt_core.demand.seeded_days import Days
from drt_core.model.scenario import Scenario
from drt_core.model.settings import Settings
from drt_core.studies.days.day_planner import DayPlanner, Variant
from drt_core.studies.days.day_plans import DayPlan
from drt_core.studies.days.sizing import day_counts
from drt_core.studies.uncertainty import margin_of_mean

NOTICE, WINDOW, FLEET = "book_ahead_min", "pickup_window_min", "fleet_size"


class RuleStudy(NamedTuple):
    """The plans of the first days of a study under each rule, and its progress."""

    days: Days
    plans: dict[tuple[str, float], list[DayPlan]]  # by a setting and its value, then by day
    doing: str
    share: float

    @property
    def n_days(self) -> int:
        return len(next(iter(self.plans.values())))


def values_of(scenario: Scenario, key: str) -> list[float]:
    """Return the values of a booking rule that are worth trying, with the scenario's own."""
    return sorted({*Settings.declared()[key].customary, getattr(scenario.settings, key)})


def study_rules(planner: DayPlanner) -> Iterator[RuleStudy]:
    """Yield ever fuller trials of the scenario's own fleet, changing one rule at a time.

    For scale, the present rules are also tried with one more van.
    """
    own, total = planner.days.own, len(planner.days.names)
    size = len(own.fleet())
    variants = {
        (key, value): Variant(
            settings=() if value == getattr(own.settings, key) else ((key, value),)
        )
        for key in (NOTICE, WINDOW)
        for value in values_of(own, key)
    }
    trials = {rule: (variant, size) for rule, variant in variants.items()}
    trials[FLEET, size + 1] = Variant(), size + 1
    for n_days in day_counts(planner):
        cells = [(v, day, n) for day in range(n_days) for v, n in dict.fromkeys(trials.values())]
        planner.each(lambda cell: planner.best(*cell), cells)
        plans = {
            rule: [planner.best(variant, day, vans) for day in range(n_days)]
            for rule, (variant, vans) in trials.items()
        }
        doing = f"{n_days} of {total} days" if n_days < total else ""
        yield RuleStudy(planner.days, plans, doing, n_days / total)


def rule_table(study: RuleStudy, key: str) -> pd.DataFrame:
    """Return a row for each value of a rule, with the share refused and how that differs from now.

    Shares are of the riders whom some fleet could reach. A change `is_sure` if it lies outside the
    95 % interval of chance, going by the days' differences. Among a dozen trials one would do that
    by luck, so the interval is never narrower than their median one, which is `chance_percent`.
    """
    own = study.plans[NOTICE, study.days.own.settings.book_ahead_min]
    table = pd.DataFrame(
        {"key": rule, "value": value} | _against(plans, own)
        for (rule, value), plans in study.plans.items()
    )
    chances = table["chance_percent"]
    usual = chances[(chances > 0) & (table["key"] != FLEET)].median()
    is_sure = table["more_percent"].abs() > np.fmax(chances, usual)
    table = table.assign(is_sure=is_sure, chance_percent=usual)
    return table[table["key"] == key].reset_index(drop=True)


def _against(plans: Sequence[DayPlan], own: Sequence[DayPlan]) -> dict[str, float]:
    def total(figure: str) -> float:
        return sum(plan.figures[figure] for plan in plans)

    refused = np.array([plan.left_behind_persons for plan in plans])
    more, n_days = refused - [plan.left_behind_persons for plan in own], len(plans)
    chance = margin_of_mean(more.astype(float), 0.975)
    riders = max(total("served_persons") + refused.sum(), 1)
    return {
        "refused_percent": 100 * refused.sum() / riders,
        "refused_a_day": refused.mean(),
        "more_percent": 100 * more.sum() / riders,
        "chance_percent": 100 * chance * n_days / riders,
        "sooner_percent": min(100 * sum(plan.sooner_persons for plan in plans) / riders, 100),
        "min_per_rider": total("total_min") / (total("served_persons") or math.nan),
    }
