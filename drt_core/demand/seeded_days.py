"""A scenario's seeded days.

A day depends only on the seed and its own number, and at a lower demand it has the first of the
same riders. So more days, another fleet or another setting never change the luck of the draw.
"""

import math
import statistics
from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cache, partial
from itertools import cycle

import numpy as np

from drt_core.demand import trips
from drt_core.demand.day_counts import busyness, check_count, drawn_count, thinned_count
from drt_core.demand.direct_ways import ways_to_hub_s
from drt_core.demand.homes import homes_of
from drt_core.demand.new_riders import NewRiders
from drt_core.editing.booking_times import UNIFORMS_PER_BOOKING, notice_ends_s, with_drawn_notice
from drt_core.editing.corner_stops import with_corners
from drt_core.editing.edits import fresh_ids, with_made_up
from drt_core.editing.logged_days import day_in_words, logged_parties, without_log
from drt_core.errors import InputError
from drt_core.model.forecast import Forecast
from drt_core.model.party import Party
from drt_core.model.place import Place
from drt_core.model.scenario import Scenario, hub_of
from drt_core.model.study import DaySource
from drt_core.model.travel import MatrixNetwork, Network
from drt_core.roads.prepared_area import Area

_LENDERS = 8  # other days of a log, of about its size, after whose riders a day is topped up
# Each has random numbers of its own, so that none changes who rides.
_NO_SHOWS, _BOOKINGS, _NEW_RIDERS = 1, 2, 3


def source_of(scenario: Scenario) -> DaySource:
    """Return where a scenario's days come from: the source it asks for, or the first it has."""
    has: dict[DaySource, object] = {
        "log": scenario.log and not scenario.matrices,
        "forecast": scenario.forecast and not scenario.matrices,
        "riders": True,
    }
    wanted = scenario.study.source
    return wanted if wanted and has[wanted] else next(each for each in has if has[each])


class Days(ABC):
    """The numbered days of a study, each of which can be made into a scenario."""

    source: DaySource
    own_riders_per_day: float

    def __init__(
        self, scenario: Scenario, area: Area | None, seed: int, riders: float | None
    ) -> None:
        self.own, self.area, self.seed = scenario, area, seed
        self.asked_riders = riders  # a day, in place of the source's own mean
        self.names = [str(number + 1) for number in range(scenario.study.days)]
        self._empty = without_log(scenario).replace(demand=(), forecast=None, description=None)

    @property
    def riders_per_day(self) -> float:
        return self.asked_riders or self.own_riders_per_day

    @abstractmethod
    def _parties(self, number: int, riders: float) -> list[Party]:
        """Return the parties of a day, at a mean of `riders` a day.

        Each has the id of the party at whose place it stands, if any.
        """

    def is_made_up(self, scale: float = 1) -> bool:
        return True

    def title(self, number: int) -> str:
        return f"Day {self.names[number]}"

    def scenario(self, number: int, scale: float = 1) -> Scenario:
        """Return the scenario with the riders of that day, at `scale` times the demand."""
        day = self._with_riders(number, scale)
        return with_corners(day, self.area) if self.area and day.study.corners else day

    def _with_riders(self, number: int, scale: float) -> Scenario:
        parties, day = self._parties(number, scale * self.riders_per_day), self._empty
        if not self.is_made_up(scale):
            return day.replace(demand=parties)
        ids = fresh_ids(day.replace(matrices=None), "D", len(parties))
        if matrices := day.matrices:
            stands_for = {place: place for place in day.places()}
            stands_for |= {new: party.id for new, party in zip(ids, parties, strict=True)}
            matrices = matrices.for_places(stands_for)
        demand = [
            party.model_copy(update={"id": new, "name": None})
            for new, party in zip(ids, parties, strict=True)
        ]
        return with_made_up(day.replace(demand=demand, matrices=matrices), "riders")

    def places_of(self, number: int, day: Scenario, scale: float = 1) -> Sequence[Place]:
        """Return where each of a day's parties lives, under an id that any matrices know."""
        if not self.own.matrices:
            return day.demand
        places = self.own.places()
        return [places[party.id] for party in self._parties(number, scale * self.riders_per_day)]

    def network(self, day: Scenario) -> Network:
        if day.matrices:
            return MatrixNetwork(day.matrices)
        assert self.area
        return self.area.network(day)

    def _rng(self, number: int, *stream: int) -> np.random.Generator:
        # NumPy splits a seed over 32 bits in two, and its upper half would pass for a day's number.
        upper, lower = divmod(self.seed, 2**32)
        key = (upper,) if upper else ()
        return np.random.default_rng(
            np.random.SeedSequence([lower, number, *stream], spawn_key=key)
        )

    def _count(self, number: int, mean: float, spread_percent: float) -> int:
        count = drawn_count(busyness(self.seed, number), mean, spread_percent)
        check_count(count)
        return count


class ForecastDays(Days):
    """Days whose riders are drawn from the scenario's forecast."""

    source = "forecast"

    def __init__(self, scenario: Scenario, area: Area, seed: int, riders: float | None) -> None:
        super().__init__(scenario, area, seed, riders)
        self._empty = self._empty.replace(study=scenario.study.replace(drawn_bookings=False))
        self._roads = area.network(scenario)
        self.forecast = forecast = scenario.forecast or Forecast()
        self.own_riders_per_day = forecast.riders_per_day
        self.trains = trips.train_shares(scenario, forecast)
        self.homes = homes_of(scenario, forecast, area)

    def _parties(self, number: int, riders: float) -> list[Party]:
        parties = self._trips(number, riders)
        if no_shows := riders * self.forecast.no_show_percent / 100:
            absent = self._trips(number, no_shows, _NO_SHOWS)
            parties += [party.model_copy(update={"no_show": True}) for party in absent]
            check_count(len(parties))
        return parties

    def _trips(self, number: int, riders: float, *stream: int) -> list[Party]:
        """Return a day's parties from one stream of random numbers, with their booking times."""
        own, forecast, mean = self.own, self.forecast, riders / self.forecast.persons_per_booking
        count = self._count(number, mean, forecast.day_spread_percent)
        uniforms = self._rng(number, *stream).random((count, trips.UNIFORMS_PER_TRIP))
        parties = trips.draw_trips(own, forecast, self.homes.spots, uniforms)
        if forecast.booked_before_percent == 100:
            return parties
        rng = self._rng(number, *stream, _BOOKINGS)
        ways_s = ways_to_hub_s(own, self._roads, parties)
        ends_s = map(partial(notice_ends_s, own), parties, ways_s)
        chances = rng.random((len(parties), UNIFORMS_PER_BOOKING)).tolist()
        return with_drawn_notice(parties, ends_s, forecast, chances)


class SimilarDays(Days):
    """Days of new riders, who are like the scenario's own."""

    source = "riders"

    def __init__(
        self, scenario: Scenario, area: Area | None, seed: int, riders: float | None
    ) -> None:
        if not any(party.travellers for party in scenario.demand):
            raise InputError(
                "The scenario has no riders and no description of its demand, so there is nothing "
                "to draw days from."
            )
        super().__init__(scenario, area, seed, riders)
        self.own_riders_per_day = sum(party.travellers for party in scenario.demand)
        self._new = NewRiders(scenario, scenario.demand, None if scenario.matrices else area)

    def _parties(self, number: int, riders: float) -> list[Party]:
        mean = riders / self.own_riders_per_day * len(self.own.demand)
        count = self._count(number, mean, self.own.study.day_spread_percent)
        parties, rng = list[Party](), self._rng(number, _NEW_RIDERS)
        while len(parties) < count:
            parties += self._new.lap(rng, count - len(parties), is_first=not parties)
        return parties


class BookedDays(Days):
    """Days of the booking log: as they were booked, or scaled to another demand."""

    source = "log"

    def __init__(self, scenario: Scenario, area: Area, seed: int, riders: float | None) -> None:
        super().__init__(scenario, area, seed, riders)
        assert scenario.log
        self.log, wanted = scenario.log, scenario.study.days
        # At random, since every seventh day would always be a Monday.
        order = np.random.default_rng(seed).permutation(len(self.log.days)).tolist()
        if riders:
            self.log_days = [self.log.days[order[n % len(order)]] for n in range(wanted)]
        else:
            self.log_days = [self.log.days[number] for number in order[:wanted]]
            self.names = [day.day for day in self.log_days]
        self.own_riders_per_day = statistics.mean(day.persons for day in self.log_days) or 1
        self._booked = cache(partial(logged_parties, scenario))
        self._new = cache(lambda day: NewRiders(scenario, self._booked(day), area))

    def is_made_up(self, scale: float = 1) -> bool:
        return scale != 1 or bool(self.asked_riders)

    def title(self, number: int) -> str:
        return super().title(number) if self.asked_riders else day_in_words(self.names[number])

    def _parties(self, number: int, riders: float) -> list[Party]:
        """Return a day's bookings, thinned for fewer riders or topped up with new ones."""
        day, rng = self.log_days[number], self._rng(number, _NEW_RIDERS)
        parties, share = list(self._booked(day)), riders / self.own_riders_per_day
        if share < 1:
            count = thinned_count(busyness(self.seed, number), len(parties), share)
            return [parties[row] for row in sorted(rng.permutation(len(parties))[:count])]
        count = math.floor(len(parties) * share + rng.random())
        check_count(count)
        # Of about its size, so that a Sunday does not lend its hours to a Monday.
        others = [other for other in self.log.days if other is not day]
        others = sorted(others, key=lambda other: abs(other.parties - day.parties))[:_LENDERS]
        lenders = cycle([*(others[row] for row in rng.permutation(len(others))), day])
        while len(parties) < count:
            if self._booked(lender := next(lenders)):
                parties += self._new(lender).lap(rng, count - len(parties), is_first=False)
        return parties


def days_of(
    scenario: Scenario, area: Area | None, seed: int = 0, riders: float | None = None
) -> Days:
    """Return a scenario's days, from its log, its forecast or its own riders.

    `riders` overrules the mean of a day. Only a scenario with matrices needs no `area`.
    """
    hub_of(scenario)
    if (source := source_of(scenario)) == "riders":
        return SimilarDays(scenario, area, seed, riders)
    assert area
    return (BookedDays if source == "log" else ForecastDays)(scenario, area, seed, riders)
