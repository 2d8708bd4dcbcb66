"""What is asked of many days: where they come from, and the target that they must meet."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from drt_core.limits import MAX_CARS, MAX_DAYS, MAX_SHIFTS
from drt_core.model.declarations import declare
from drt_core.model.forecast import day_spread
from drt_core.model.record import Count, Number, Record, Text
from drt_core.model.settings import Settings
from drt_core.model.shift import Shift, check_order

DaySource = Literal["forecast", "log", "riders"]


RosterName = Literal["thrifty", "lean", "recommended", "generous", "own"]
_Shifts = Annotated[tuple[Shift, ...], Field(min_length=1, max_length=MAX_SHIFTS)]


class HeldSliders(Record):
    """The settings that a study keeps, although their sliders have since been moved."""

    max_walk_m: Number
    book_ahead_min: Number
    rider_weight: Number
    cost_weight: Number

    @model_validator(mode="after")
    def _check_limits(self) -> Self:
        Settings.model_validate(dict(self))
        return self


class Quote(Record):
    """The roster and the yearly figure that a study found, which travel with its scenario."""

    question: Text  # a digest of all that it rests on, so that an outdated one is never shown
    roster: tuple[_Shifts, ...] = Field(min_length=1, max_length=MAX_CARS)
    cost_per_year: Number = Field(ge=0)
    subsidy_per_year: Number


class Study(Record):
    """The settings of a study of many days: where they come from, and the fleet's target."""

    source: DaySource | None = None  # if absent, the first there is of log, forecast and riders
    # The riders, and each day of the log, came without booking times, and are given drawn ones.
    drawn_bookings: bool = declare(False, since=3)
    days: Count = declare(
        30,
        label="Days to plan",
        help="More days give a surer answer, and take longer.",
        limits=(1, MAX_DAYS),
    )
    riders_percent: Number = declare(
        95,
        label="Carry at least",
        unit="%",
        help="Of a day's riders, not counting those whom no fleet could reach.",
        limits=(1, 100),
    )
    days_in_10: Count = declare(
        9,
        label="On days in 10",
        help="A fleet that copes with every day stands idle on most.",
        limits=(1, 10),
    )
    min_shift_h: Number = declare(
        3,
        label="Shortest shift",
        unit="h",
        help="No van of a roster comes out for less than this.",
        limits=(0.5, 24),
        since=3,
    )
    corners: bool = declare(
        False,
        label="Offer street corners as stops",
        help="Riders may be asked to walk to a safe junction, which saves the van the side "
        "streets. Those who cannot walk are still served at their door.",
        since=3,
    )
    # For days that are drawn from the scenario's own riders. A forecast has its own.
    day_spread_percent: Number = day_spread()
    # Keys whose value the user has chosen, although it equals the planner's placeholder.
    confirmed: tuple[Text, ...] = declare((), since=3, max_length=20, affects="words")
    # The hours of service, where the first van has been given a roster's shorter ones.
    hours: tuple[Shift, ...] = declare((), since=3, max_length=MAX_SHIFTS)
    held: HeldSliders | None = declare(None, since=3)
    own_roster: tuple[_Shifts, ...] = declare((), since=3, max_length=MAX_CARS)
    pick: RosterName = declare("recommended", since=3)  # the roster whose budget is quoted
    quote: Quote | None = declare(None, since=3, affects="words")

    @model_validator(mode="after")
    def _check_shifts(self) -> Self:
        for shifts in (self.hours, *self.own_roster):
            check_order(shifts)
        return self
