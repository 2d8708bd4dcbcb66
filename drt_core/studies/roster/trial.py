"""A roster's figures over the days on which it was tried, with their uncertainty."""

import math
from dataclasses import dataclass

import numpy as np

from drt_core.model.matrices import Floats
from drt_core.model.scenario import Scenario
from drt_core.model.shift import Roster, van_hours
from drt_core.studies.days.day_plans import DayPlan
from drt_core.studies.days.sizing import days_wanted, meets
from drt_core.studies.roster.roster_days import RosterDay
from drt_core.studies.uncertainty import margin_of_ratio


@dataclass(frozen=True, eq=False)
class RosterTrial:
    """A roster and the days that it ran. Shares are of the riders within reach, unless named."""

    scenario: Scenario  # as it is studied
    roster: Roster
    days: list[RosterDay]

    @property
    def plans(self) -> list[DayPlan]:
        return [day.plan for day in self.days]

    def daily(self, figure: str) -> Floats:
        return np.array([plan.figures[figure] for plan in self.plans])

    def mean(self, figure: str) -> float:
        return float(self.daily(figure).mean())

    @property
    def riders(self) -> float:
        """The persons carried on an average day."""
        return self.mean("served_persons")

    @property
    def needing(self) -> float:
        """The persons who need a ride on an average day, also those out of reach."""
        return self.riders + self.mean("unserved_persons")

    @property
    def refused(self) -> Floats:
        """The persons refused on each day."""
        return np.array([plan.left_behind_persons for plan in self.plans], float)

    @property
    def van_hours(self) -> float:
        return van_hours(self.roster)

    @property
    def riders_per_van_hour(self) -> float:
        return self.riders / self.van_hours

    @property
    def running_cost(self) -> float:
        """All shifts and vans, and the kilometres of an average day."""
        rates = self.scenario.rates_of(self.scenario.cars[0])
        cost = rates.cost_per_hour * self.van_hours + rates.cost_per_day * len(self.roster)
        return cost + rates.cost_per_km * self.mean("vehicle_km")

    @property
    def cost_per_day(self) -> float:
        return self.scenario.rates.with_overhead(self.running_cost)

    @property
    def cost_per_year(self) -> float:
        return self.cost_per_day * self.scenario.rates.days_per_year

    @property
    def subsidy_per_year(self) -> float:
        rates = self.scenario.rates
        return self.cost_per_year - (rates.fare or 0) * self.riders * rates.days_per_year

    @property
    def cost_per_rider(self) -> float:
        return self.cost_per_day / (self.riders or math.nan)

    @property
    def carried_percent(self) -> float:
        """The share carried of all who need a ride, also of those out of reach."""
        return 100 * self.riders / (self.needing or math.nan)

    @property
    def carried_margin_percent(self) -> float:
        served = self.daily("served_persons")
        return 100 * margin_of_ratio(served, served + self.daily("unserved_persons"))

    @property
    def out_of_reach_percent(self) -> float:
        beyond = self.mean("unserved_persons") - float(self.refused.mean())
        return 100 * beyond / (self.needing or 1)

    @property
    def on_time_percent(self) -> float:
        """The share who catch their train in random traffic, of those who are carried to one."""
        for_trains = sum(day.for_trains for day in self.days)
        return 100 * sum(day.caught for day in self.days) / (for_trains or math.nan)

    @property
    def journey_min(self) -> float:
        minutes = float(np.mean([sum(day.person_min) for day in self.days]))
        return minutes / (self.riders or math.nan)

    @property
    def days_met(self) -> int:
        return sum(meets(self.scenario.study, plan) for plan in self.plans)

    @property
    def is_on_target(self) -> bool:
        return self.days_met >= days_wanted(self.scenario.study, len(self.days))

    @property
    def sure_percent(self) -> float:
        """The least share that it carries on as many days as the target asks for."""
        shares = sorted(plan.served_percent for plan in self.plans)
        return shares[-days_wanted(self.scenario.study, len(self.days))]
