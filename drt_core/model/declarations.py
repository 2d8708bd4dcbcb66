"""Declare a record's key once. Files, forms, tables, imports, sweeps and caches all read this."""

from dataclasses import dataclass
from typing import Any, Literal

from pydantic import Field

_Amount = Literal["count", "metres", "rate", "minutes", "duration"]
_Word = Literal["text", "direction", "call", "status", "flag"]
_Time = Literal["time", "window", "shifts", "date"]
Content = Literal[_Amount, _Word, _Time, "lat", "lon", "pair"]  # of a table's cells
# What a change to a key outdates: a day's plan, a study's answer, its other options, or only words.
Effect = Literal["plan", "study", "options", "words"]


@dataclass(frozen=True)
class Key:
    """All that the planner knows about one key of a record, apart from its type and default."""

    label: str = ""
    unit: str = ""
    help: str = ""
    limits: tuple[float, float] | None = None
    if_empty: str = "No limit"  # what a form shows for an absent value
    since: int = 1  # the first version of the scenario file that has it
    of_service: bool = False  # using it takes a scenario beyond the paper's model
    of_bookings: bool = False  # it matters only where some riders book on the day
    affects: Effect = "plan"

    # Of a key that is a column of a table.
    content: Content | None = None
    headers: tuple[str, ...] = ()  # each a list of names that people give it, the surest first

    # Of a setting.
    panel: Literal["sliders", "promises", "service", "more"] = "more"  # on the Plan page
    usual: float | None = None  # what a new service starts with, in place of the default
    customary: tuple[float, ...] = ()  # the values that a sweep tries
    phrase: str = ""  # a value in a sentence, after the word "with"

    @property
    def title(self) -> str:
        """The label with its unit, such as "Longest walk (m)"."""
        return f"{self.label} ({self.unit})" if self.unit else self.label


def declare(default: Any = ..., *, max_length: int | None = None, **details: Any) -> Any:
    """Return a record's field that carries the `Key` with these details.

    A key that version 1 lacks is written only where it differs from its default, so that a file
    has the oldest version that can hold it.
    """
    key = Key(**details)
    least, most = key.limits or (None, None)
    field = Field(
        default,
        title=key.title or None,
        description=key.help or None,
        ge=least,
        le=most,
        max_length=max_length,
        exclude_if=(lambda value: value == default) if key.since > 1 else None,
    )
    field.metadata.append(key)
    return field


def joined(firsts: str, seconds: str) -> str:
    """Return headers made of each word of one list with each of the other, in both orders."""
    return "".join(f" {a}{b} {b}{a}" for a in firsts.split() for b in seconds.split()) + " "


# Words that the headers of several keys are made of.
EARLY, LATE = "earliest from start after min", "latest to until end before max"
DEPART = "depart departure departuretime leave dep"
ARRIVE = "arrive arrival arrivaltime arr"
WISHED = "requested desired wished preferred wanted booked promised"
