"""The booking log that a scenario keeps, day by day."""

import hashlib
from functools import cached_property

from pydantic import Field

from drt_core.limits import MAX_LOG_DAYS
from drt_core.model.record import Count, Id, Record, Text


class LogDay(Record):
    """One day of a booking log: its counts, and its parties packed as CSV."""

    day: Id  # YYYY-MM-DD, or whatever the log calls it
    parties: Count = Field(ge=0)
    persons: Count = Field(ge=0)  # without no-shows
    rows: str  # CSV with a party's keys, which opens far faster than as many records

    def has(self, *keys: str) -> bool:
        """Whether any of its parties uses one of these keys."""
        return not set(keys).isdisjoint(self.rows[: self.rows.find("\n")].split(","))


class BookingLog(Record):
    """A table of bookings over many days, with the name of the file that it came from."""

    source: Text
    days: tuple[LogDay, ...] = Field(min_length=1, max_length=MAX_LOG_DAYS)

    @cached_property
    def digest(self) -> str:
        return hashlib.sha256(self.model_dump_json().encode()).hexdigest()

    @cached_property
    def has_bookings(self) -> bool:
        """Whether any party of any day books on that day, or does not turn up."""
        return any(day.has("booked_at", "no_show") for day in self.days)


class LoggedDay(Record):
    """A note of the log's day from which the scenario's riders were taken."""

    day: Id
    meets_trains: bool = False  # a day's wished times move to the trains when it is opened
