"""What a scenario keeps of the real world beside its riders: trains, bookings and traffic."""

import hashlib
from functools import cached_property
from typing import Literal

from pydantic import Field

from drt_core.limits import MAX_LOG_DAYS
from drt_core.model.clock import parse_clock
from drt_core.model.record import Clock, Count, Id, Number, Record, Text

CallKind = Literal["departure", "arrival"]


class Call(Record):
    """A train that the service meets. Riders to the hub take a departure."""

    kind: CallKind
    time: Clock
    hub: Id | None = None  # the main hub if absent
    line: Text | None = None
    destination: Text | None = None
    origin: Text | None = None

    @property
    def time_s(self) -> int:
        return parse_clock(self.time)

    @property
    def in_words(self) -> str:
        """Such as "S3 to Buchs". Empty for a train of which only the time is known."""
        way, end = ("to", self.destination) if self.kind == "departure" else ("from", self.origin)
        return " ".join(filter(None, [self.line, end and f"{way} {end}"]))


class LogDay(Record):
    day: Id  # YYYY-MM-DD, or whatever the log calls it
    parties: Count = Field(ge=0)
    persons: Count = Field(ge=0)
    rows: str  # CSV with a party's keys, which opens far faster than as many records


class BookingLog(Record):
    source: Text
    days: tuple[LogDay, ...] = Field(min_length=1, max_length=MAX_LOG_DAYS)

    @cached_property
    def digest(self) -> str:
        return hashlib.sha256(self.model_dump_json().encode()).hexdigest()


class LoggedDay(Record):
    """Which day of the log the scenario's riders were taken from."""

    day: Id
    meets_trains: bool = False  # a day's wished times move to the trains when it is opened


class ObservedTraffic(Record):
    """What a fit to observed trips found."""

    factor: Number = Field(gt=0)
    spread: Number = Field(ge=0, le=2)
    trips: Count = Field(ge=1)
    hours: Text | None = None  # such as "07:00–10:00"; absent for the whole day
    error_percent: Number = Field(ge=0)  # the median, on trips left out of the fit
    is_poor: bool = False
