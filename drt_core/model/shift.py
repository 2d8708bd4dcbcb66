"""A rostered van's shifts: the hours in which it may be out, and for which it is paid."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Self

from pydantic import ConfigDict, Field, model_validator

from drt_core.model.clock import DAY_S, NIGHT_ENDS_S, parse_clock, window_s, write_clock
from drt_core.model.record import Clock, Record


class Shift(Record):
    """A span of hours in which a rostered van is on duty.

    The van leaves its origin no earlier than `start`, and is at its destination by `end`. A file
    calls these two "from" and "to".
    """

    model_config = ConfigDict(serialize_by_alias=True)

    start: Clock = Field(alias="from")
    end: Clock = Field(alias="to")

    @classmethod
    def between(cls, start_s: float, end_s: float) -> Self:
        return cls.from_dict({"from": write_clock(start_s), "to": write_clock(end_s)})

    @model_validator(mode="after")
    def _carry_past_midnight(self) -> Self:
        """Write an end on the next day as the 26:00 that sorts after the start."""
        if self.start == self.end:
            raise ValueError(f"{self.start}–{self.end} ends as it starts")
        if self.end_s <= NIGHT_ENDS_S < self.start_s < DAY_S:  # such as 06:00 to 01:00
            end_s: float = self.end_s + DAY_S
        else:
            end_s = window_s(self.start, self.end)[1]
        self.__dict__["end"] = write_clock(parse_clock(write_clock(end_s)))  # the record is frozen
        return self

    @property
    def start_s(self) -> int:
        return parse_clock(self.start)

    @property
    def end_s(self) -> int:
        return parse_clock(self.end)

    @property
    def hours(self) -> float:
        return (self.end_s - self.start_s) / 3600


Roster = tuple[tuple[Shift, ...], ...]  # the shifts of each van


def van_hours(roster: Roster) -> float:
    return sum(shift.hours for shifts in roster for shift in shifts)


def check_order(shifts: Sequence[Shift]) -> None:
    """Raise a `ValueError` unless each shift starts once the one before it has ended."""
    for earlier, later in pairwise(shifts):
        if later.start_s < earlier.end_s:
            first, second = write_shifts([earlier]), write_shifts([later])
            if later.end_s > earlier.start_s:
                raise ValueError(f"{first} and {second} overlap")
            raise ValueError(
                f"{second} stands after {first}; put shifts in order, and write a time after "
                "midnight as 24:30"
            )


def write_shifts(shifts: Iterable[Shift]) -> str:
    """Return shifts as people type them, such as "05:30-09:30, 15:30-19:30"."""
    return ", ".join(f"{shift.start}-{shift.end}" for shift in shifts)
