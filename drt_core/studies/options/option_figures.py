"""What one option does for a study's riders, in figures that are the same for all four."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from drt_core.model.option_terms import OptionKind
from drt_core.model.settings import Rates


class Minutes(NamedTuple):
    """The parts of a journey between a door and a train, or their sums over many riders."""

    walk: float  # to or from a stop, and between the hub's kerb and the hub
    ride: float
    wait: float  # at the stop and at the hub, with the buffer and the time to leave the train


class Served(NamedTuple):
    """What became of one party that needed a ride."""

    lat: float
    lon: float
    persons: int
    cause: str = ""  # why it is left out, to follow "because"; empty if it is carried


@dataclass(frozen=True, eq=False)
class OptionFigures:
    """One option on some days. No-shows, and those who go on foot, are in none of its figures."""

    kind: OptionKind
    rates: Rates  # for the overhead, the fare and the days of a year
    n_days: int
    parties: Sequence[Served]  # of all days
    person_min: Minutes  # of all who were carried, on all days
    running_cost: float  # of an average day, before the overhead
    co2_kg: float  # of an average day: all driving that the service adds
    vehicles: int  # buses, vans or commuters; of taxis, the most that a usual day needs at once

    @property
    def needing(self) -> float:
        """The persons who need a ride on an average day."""
        return sum(party.persons for party in self.parties) / self.n_days

    @property
    def left_out(self) -> Counter[str]:
        """The persons of all days who are not carried, by cause."""
        causes = Counter[str]()
        for party in self.parties:
            causes[party.cause] += party.persons
        del causes[""]
        return causes

    @property
    def riders(self) -> float:
        """The persons carried on an average day."""
        return sum(party.persons for party in self.parties if not party.cause) / self.n_days

    @property
    def carried_percent(self) -> float:
        return 100 * self.riders / (self.needing or math.nan)

    @property
    def minutes(self) -> Minutes:
        """The parts of the average journey."""
        persons = self.riders * self.n_days or math.nan
        return Minutes(*(part / persons for part in self.person_min))

    @property
    def journey_min(self) -> float:
        return sum(self.minutes)

    @property
    def cost_per_day(self) -> float:
        return self.rates.with_overhead(self.running_cost)

    @property
    def cost_per_year(self) -> float:
        return self.cost_per_day * self.rates.days_per_year

    @property
    def cost_per_rider(self) -> float:
        return self.cost_per_day / (self.riders or math.nan)

    @property
    def subsidy_per_year(self) -> float:
        return self.cost_per_year - (self.rates.fare or 0) * self.riders * self.rates.days_per_year

    @property
    def co2_kg_per_rider(self) -> float:
        return self.co2_kg / (self.riders or math.nan)
