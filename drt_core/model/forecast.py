"""Demand as a description, from which days are drawn, and what is asked of those days."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from drt_core.limits import (
    MAX_CORNERS,
    MAX_POPULATION_CELLS,
    MAX_RIDERS_A_DAY,
    MAX_ZONE_M,
)
from drt_core.model.clock import DAY_S, window_s
from drt_core.model.declarations import declare
from drt_core.model.record import Clock, Number, Record, Text

# Not `Number`, whose check would run in Python for each corner of a large zone.
_Lat = Annotated[float, Field(ge=-90, le=90)]
_Lon = Annotated[float, Field(ge=-180, le=180)]
_People = Annotated[float, Field(ge=0, le=1e9)]
_Ring = Annotated[tuple[tuple[_Lat, _Lon], ...], Field(min_length=3)]
Rings = tuple[_Ring, ...]  # a ring inside another is a hole


def _check_corners(*outlines: Rings) -> None:
    if (corners := sum(len(ring) for rings in outlines for ring in rings)) > MAX_CORNERS:
        raise ValueError(f"has {corners:,} corners; the limit is {MAX_CORNERS:,}")


def day_spread() -> Any:
    """Declare how much the days' mean demand varies."""
    return declare(
        0,
        label="Spread between days",
        unit="%",
        help="How much busier or quieter a typical day is than the average, beyond what chance "
        "alone would make it: weekdays, weather and events. At one rural service, it is 8 %.",
        limits=(0, 100),
        since=3,
    )


class District(Record):
    """An area of a population file, with the number of people who live in it."""

    people: _People
    rings: Rings = Field(min_length=1)


class Population(Record):
    """Where people live, as counts at points or in districts.

    For placing riders only the proportions matter. Trips per resident take the counts as people.
    """

    source: Text
    points: tuple[tuple[_Lat, _Lon, _People], ...] = Field((), max_length=MAX_POPULATION_CELLS)
    districts: tuple[District, ...] = Field((), max_length=MAX_POPULATION_CELLS)

    @model_validator(mode="after")
    def _check_size(self) -> Self:
        _check_corners(*(district.rings for district in self.districts))
        return self


class Forecast(Record):
    """A description of demand: how many ride on a day, when, and where they live."""

    riders_per_day: Number = declare(
        60,
        label="Riders a day",
        help="On average. Someone who rides to the hub and later home counts twice.",
        limits=(1, MAX_RIDERS_A_DAY),
    )
    from_hub_percent: Number = declare(
        50,
        label="Going home",
        unit="%",
        help="The share of riders who come off a train. The others go to one.",
        limits=(0, 100),
    )
    cannot_walk_percent: Number = declare(
        10,
        label="Cannot walk",
        unit="%",
        help="They are served at their door, whatever the longest walk.",
        limits=(0, 100),
    )
    rush_hours: bool = declare(
        True,
        label="Most ride in the rush hours",
        help="To the hub round 07:30, and home round 17:30. If off, every train gets the "
        "same share.",
    )
    booked_before_percent: Number = declare(
        100,
        label="Book on an earlier day",
        unit="%",
        help="The others book as the day runs, and are answered at once. At 100, every trip is "
        "known the evening before. At one rural service, about 45 % book that early.",
        limits=(0, 100),
        since=3,
    )
    notice_min: Number = declare(
        45,
        label="Usual notice on the day",
        unit="min",
        help="Half of those who book on the day do so at least this long before their last "
        "possible pick-up, or before their train is in.",
        limits=(0, DAY_S // 60),
        since=3,
    )
    least_notice_min: Number = declare(
        15,
        label="Shortest notice",
        unit="min",
        help="Nobody books later than this.",
        limits=(0, DAY_S // 60),
        since=3,
    )
    no_show_percent: Number = declare(
        0,
        label="No-shows",
        unit="%",
        help="For every 100 riders, this many more book and are called at, but do not turn up.",
        limits=(0, 100),
        since=3,
    )
    persons_per_booking: Number = declare(
        1.35,
        label="Persons a booking",
        help="On average. The smaller the parties, the more calls the same riders take.",
        limits=(1, 10),
        since=3,
    )
    day_spread_percent: Number = day_spread()
    first_train: Clock | None = None
    last_train: Clock | None = None
    within_m: Number = Field(3000, ge=100, le=MAX_ZONE_M)  # of a hub, where there is no zone
    zone: Rings = ()
    zone_name: Text | None = None
    homes: Literal["buildings", "streets", "population"] = "buildings"
    population: Population | None = None
    # A digest of the scenario's riders, if they were drawn from this. Until they are edited, they
    # follow the description.
    sample: Text | None = None

    @model_validator(mode="after")
    def _check_parts(self) -> Self:
        window_s(self.first_train, self.last_train)
        _check_corners(self.zone)
        if self.homes == "population" and self.population is None:
            raise ValueError('homes is "population", but the key population is missing')
        if self.notice_min < self.least_notice_min:
            raise ValueError(
                f"the usual notice (notice_min, {self.notice_min:g}) cannot be less than the "
                f"shortest (least_notice_min, {self.least_notice_min:g})"
            )
        return self


# What real services have seen. A file's defaults are a day that is known in advance.
REAL_HABITS = Forecast(
    booked_before_percent=45, no_show_percent=0.6, persons_per_booking=1.25, day_spread_percent=8
)
