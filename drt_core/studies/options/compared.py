"""The options side by side: what each would cost if it carried everyone, and which is best."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

import numpy as np

from drt_core.model.distance import Point
from drt_core.model.option_terms import OptionKind
from drt_core.model.scenario import Scenario
from drt_core.model.study import RosterName
from drt_core.studies.lines.line_records import LineTimetable
from drt_core.studies.options.demand_point import DemandPoint
from drt_core.studies.options.option_figures import OptionFigures

LEAST_CARRIED_PERCENT = 60  # an option that carries fewer is an addition, and no alternative
MOST_SLOWER_MIN = 10  # than the vans; a slower one is not the same service
ABOUT_THE_SAME = 0.05  # of a cost
_STEPS = 200  # from the lowest demand to the highest
_LEAST_STEPS = 4  # a shorter lead is only where two curves cross


class Lead(NamedTuple):
    """A range of demand in which one option costs least a rider."""

    kind: OptionKind
    low: float  # times the forecast
    high: float


@dataclass(frozen=True, eq=False)
class Comparison:
    """All options that are known so far, for the same riders, trains and days."""

    scenario: Scenario  # as it is studied, with the lines that are compared
    riders_per_day: float  # of the forecast
    options: Mapping[OptionKind, OptionFigures]
    by_demand: Mapping[OptionKind, Mapping[float, DemandPoint]]
    timetables: Sequence[LineTimetable]
    fare_from: Mapping[Point, float]  # what a taxi charges for a trip of each home
    line_fault: str = ""  # why the scenario's lines cannot run
    rosters: Mapping[RosterName, OptionFigures] = field(default_factory=dict)  # all that were tried
    train_gap_s: float = math.inf  # the usual one

    def taxis_for_the_rest(self, option: OptionFigures) -> float:
        """Return what taxis for all whom an option leaves out would cost a year."""
        rates = self.scenario.rates
        fares = sum(self.fare_from.get((p.lat, p.lon), 0) for p in option.parties if p.cause)
        return rates.with_overhead(fares / option.n_days * rates.days_per_year)

    def cost_for_all(self, kind: OptionKind) -> float:
        """Return the yearly cost with those taxis, so that leaving riders out gains nothing."""
        return self.options[kind].cost_per_year + self.taxis_for_the_rest(self.options[kind])

    def is_an_alternative(self, kind: OptionKind) -> bool:
        """Return whether an option carries enough riders, quickly enough, to replace the vans."""
        option, vans = self.options[kind], self.options["vans"]
        is_slow = option.journey_min > vans.journey_min + MOST_SLOWER_MIN
        least_percent = min(LEAST_CARRIED_PERCENT, vans.carried_percent)
        return option.riders > 0 and option.carried_percent >= least_percent and not is_slow

    @cached_property
    def rival(self) -> OptionKind | None:
        """The alternative to vans that carries everyone for the least money."""
        others = (k for k in self.options if k != "vans" and self.is_an_alternative(k))
        return min(others, key=self.cost_for_all, default=None)

    @cached_property
    def best(self) -> OptionKind | None:
        """The option that carries everyone for the least money; None if two cost about the same."""
        if (rival := self.rival) is None:
            return "vans"
        vans, other = self.cost_for_all("vans"), self.cost_for_all(rival)
        if abs(vans - other) <= ABOUT_THE_SAME * max(vans, other):
            return None
        return "vans" if vans < other else rival

    def at(self, kind: OptionKind, scale: float) -> DemandPoint:
        """Return an option's figures at any demand, read off between those that were run."""
        scales, points = zip(*sorted(self.by_demand[kind].items()), strict=True)
        costs, *others = np.transpose(points)
        # A fixed cost that is shared among the riders is a straight line on these scales.
        cost, *rest = (
            float(np.interp(math.log(scale), np.log(scales), values))
            for values in (np.log(np.maximum(costs, 1e-9)), *others)
        )
        return DemandPoint(math.exp(cost), *rest)

    @property
    def leads(self) -> list[Lead]:
        """Which option costs least a rider at which demand, of those that carry most riders."""
        if len(known := self.by_demand.get("vans", ())) < 2:
            return []
        scales = np.geomspace(min(known), max(known), _STEPS + 1).tolist()

        def cheapest(scale: float) -> OptionKind:
            points = {
                kind: self.at(kind, scale)
                for kind, own in self.by_demand.items()
                if own and min(own) <= scale * 1.001 and scale <= max(own) * 1.001
            }
            least_percent = min(LEAST_CARRIED_PERCENT, points["vans"].carried_percent)
            able = (kind for kind, at in points.items() if at.carried_percent >= least_percent)
            return min(able, key=lambda kind: points[kind].cost_per_rider)

        runs = [(kind, list(own)) for kind, own in groupby(scales, cheapest)]
        long = [(kind, own[0]) for kind, own in runs if len(own) >= _LEAST_STEPS]
        starts = [(kind, next(own)[1]) for kind, own in groupby(long, lambda each: each[0])]
        ends = [scales[0], *(low for _, low in starts[1:]), scales[-1]]
        return [Lead(kind, *ends[n : n + 2]) for n, (kind, _) in enumerate(starts)]
