"""A scenario's seeded days.

A day depends only on the seed and its own number, and at a lower demand it has the first of the
same riders. So more days, another fleet or another setting never change the luck of the draw.
"""

import math
import statistics
from abc import ABC, abstractmethod
from functools import cached_property, lru_cache, partial
from typing import Any

import numpy as np

from drt_core.demand import trips
from drt_core.demand.direct_ways import ways_to_hub_s
from drt_core.demand.homes import homes_of, pick, spots_near
from drt_core.editing.booking_times import UNIFORMS_PER_BOOKING, notice_ends_s, with_drawn_notice
from drt_core.editing.edits import fresh_ids, with_made_up
from drt_core.editing.logged_days import day_in_words, logged_parties, without_log
from drt_core.errors import InputError
from drt_core.limits import MAX_PARTIES
from drt_core.model.distance import apart_m
from drt_core.model.forecast import Forecast
from drt_core.model.matrices import Floats
from drt_core.model.party import Party
from drt_core.model.scenario import Scenario, hub_of
from drt_core.model.study import DaySource
from drt_core.model.travel import MatrixNetwork, Network
from drt_core.roads.prepared_area import Area

_GOLDEN = (math.sqrt(5) - 1) / 2
_ALIKE = 8  # parties about as far from their hub, between whose places a trip may move
_LENDERS = 8  # other days of a log, from which a busier day borrows
# Each has random numbers of its own, so that none changes who rides.
_NO_SHOWS, _BOOKINGS = 1, 2


def low_discrepancy(number: Any) -> Any:
    """Return term `number` of a sequence whose first few are always spread evenly from 0 to 1.

    It starts in the middle.
    """
    return (0.5 + number * _GOLDEN) % 1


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

    def network(self, day: Scenario) -> Network:
        if day.matrices:
            return MatrixNetwork(day.matrices)
        assert self.area
        return self.area.network(day)

    def _uniforms(self, number: int, parties: float, each: int, *stream: int) -> Floats:
        """Return a row of random numbers for each of a Poisson count of parties.

        The days' counts are spread evenly over that distribution, so that thirty days have their
        due share of busy ones.
        """
        from scipy.special import pdtrik  # too slow to import with the Plan page

        uniform = low_discrepancy(number)
        count = math.ceil(pdtrik(uniform, parties)) if uniform > math.exp(-parties) else 0
        _check_count(count)
        return np.random.default_rng([self.seed, number, *stream]).random((count, each))


def _check_count(parties: int) -> None:
    if parties > MAX_PARTIES:
        raise InputError(
            f"A day would have {parties:,} parties, and the limit is {MAX_PARTIES:,}. "
            "Take fewer riders a day."
        )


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
            _check_count(len(parties))
        return parties

    def _trips(self, number: int, riders: float, *stream: int) -> list[Party]:
        """Return a day's parties from one stream of random numbers, with their booking times."""
        own, forecast, mean = self.own, self.forecast, riders / trips.MEAN_PARTY
        uniforms = self._uniforms(number, mean, trips.UNIFORMS_PER_TRIP, *stream)
        parties = trips.draw_trips(own, forecast, self.homes.spots, uniforms)
        if forecast.booked_before_percent == 100:
            return parties
        rng = np.random.default_rng([self.seed, number, *stream, _BOOKINGS])
        ways_s = ways_to_hub_s(own, self._roads, parties)
        ends_s = map(partial(notice_ends_s, own), parties, ways_s)
        chances = rng.random((len(parties), UNIFORMS_PER_BOOKING)).tolist()
        return with_drawn_notice(parties, ends_s, forecast, chances)


class SimilarDays(Days):
    """Days whose riders are copies of the scenario's own, each moved to a similar place."""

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
        # For each party, the homes to which its copies may move. None without a map.
        self.near = spots_near(scenario, area) if area and not scenario.matrices else None

    def _parties(self, number: int, riders: float) -> list[Party]:
        own = self.own.demand
        uniforms = self._uniforms(number, riders / self.own_riders_per_day * len(own), 2)
        models = pick(np.ones(len(own)), uniforms[:, 0]).tolist()
        return [self._moved(*each) for each in zip(models, uniforms[:, 1], strict=True)]

    def _moved(self, model: int, uniform: Floats) -> Party:
        party = self.own.demand[model]
        if self.near:
            lat, lon = self.near[model].draw(uniform).tolist()
            return party.model_copy(update={"lat": lat, "lon": lon})
        # Matrices know no other places. Two copies on one train at one door would be too easy.
        other = self._alike[model][int(uniform * len(self._alike[model]))]
        keys = ("id", "lat", "lon", "max_walk_m")
        return party.model_copy(update={key: getattr(other, key) for key in keys})

    @cached_property
    def _alike(self) -> list[list[Party]]:
        own = self.own.demand
        hubs = [self.own.hub_by_id(party.hub) or hub_of(self.own) for party in own]
        ids = np.array([hub.id for hub in hubs])
        far_m = np.array(
            [apart_m((p.lat, p.lon), (h.lat, h.lon)) for p, h in zip(own, hubs, strict=True)]
        )

        def alike(party: int) -> list[Party]:
            same_hub = np.flatnonzero(ids == ids[party])
            order = np.argsort(np.abs(far_m[same_hub] - far_m[party]), kind="stable")
            return [own[other] for other in same_hub[order[:_ALIKE]]]

        return [alike(party) for party in range(len(own))]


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
        self._booked = lru_cache(maxsize=None)(lambda day: logged_parties(scenario, day))

    def is_made_up(self, scale: float = 1) -> bool:
        return scale != 1 or bool(self.asked_riders)

    def title(self, number: int) -> str:
        return super().title(number) if self.asked_riders else day_in_words(self.names[number])

    def _parties(self, number: int, riders: float) -> list[Party]:
        """Return a day's bookings, thinned for fewer riders or topped up from other days."""
        own, rng = self._booked(self.log_days[number]), np.random.default_rng([self.seed, number])
        count = math.floor(len(own) * riders / self.own_riders_per_day + rng.random())
        _check_count(count)
        if count <= len(own):
            return [own[party] for party in sorted(rng.permutation(len(own))[:count])]
        others = [day for day in self.log.days if day is not self.log_days[number]]
        lenders = [others[n] for n in rng.permutation(len(others))[:_LENDERS]]
        pool = [party for day in lenders for party in self._booked(day)] or own
        return [*own, *(pool[n] for n in np.resize(rng.permutation(len(pool)), count - len(own)))]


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
