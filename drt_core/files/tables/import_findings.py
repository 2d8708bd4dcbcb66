"""What the user may decide about a table, and what the importer has to tell them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, get_args

from drt_core.errors import InputError
from drt_core.files.tables.table import Table
from drt_core.files.tables.time_cells import TimeUnit
from drt_core.model.distance import Point

DateOrder = Literal["day-first", "month-first"]


@dataclass(frozen=True)
class Choices:
    """The user's decisions on how to import a table.

    None leaves a choice to the importer, which says what it took, or asks.
    """

    add: bool = False  # to those of its kind that are there, rather than in their place
    day: str | None = None
    swap: bool = False
    crs: str | None = None
    time_unit: TimeUnit | None = None
    date_order: DateOrder | None = None
    timezone: str | None = None
    tolerance_min: float = 10
    hub_radius_m: float = 300
    keep_cancelled: bool = False
    keep_hidden: bool = False
    skip_faulty: bool = False
    vans: bool | None = None
    meet_trains: bool | None = None
    draw_bookings: bool = False  # booking times, for riders who have none
    as_typed: bool = False  # from the table editor, where every row and time stays as it is

    @classmethod
    def given(cls, **choices: Any) -> "Choices":
        """Return these choices, with the default for each that is None."""
        for name, options in (("time_unit", TimeUnit), ("date_order", DateOrder)):
            if choices.get(name) not in (None, *get_args(options)):
                raise InputError(f"{name} must be one of {', '.join(get_args(options))}.")
        return cls(**{name: value for name, value in choices.items() if value is not None})


class Fault(NamedTuple):
    """A problem that blocks an import, in one cell or, without a row, in the whole table."""

    row: int | None
    column: str
    value: str
    problem: str

    def in_words(self, table: Table) -> str:
        if self.row:
            column = f"column {self.column}" if self.column else ""
            place = [table.source, f"{table.row_word} {self.row}", column]
        else:
            place = [table.source, self.column]
        value = f"{self.value!r} " if self.value else ""
        return f"{', '.join(filter(None, place))}: {value}{self.problem}"


class Offer(NamedTuple):
    """A choice that matters for this table, and that the user may make or change."""

    text: str  # what was found and done; or, while it `is_open`, what has to be decided
    taken: Any = None
    options: Mapping[Any, str] = {}
    is_open: bool = False


class SkippedRow(NamedTuple):
    """A row that was left out of an import, and why."""

    row: int
    id: str
    why: str


class Busiest(NamedTuple):
    """Where most trips start or end, which is likely the hub."""

    point: Point
    name: str | None
    trips: int


@dataclass
class Findings:
    """All that an import has to tell the user: notes, offers, faults and skipped rows."""

    notes: list[str] = field(default_factory=list)
    offers: dict[str, Offer] = field(default_factory=dict)  # by a field of `Choices`, or "stops"
    faults: list[Fault] = field(default_factory=list)
    left_out: list[SkippedRow] = field(default_factory=list)
    busiest: Busiest | None = None
    system: Any = None  # from which places were turned into degrees

    @property
    def is_blocked(self) -> bool:
        return bool(self.faults) or any(offer.is_open for offer in self.offers.values())

    def messages(self, table: Table) -> list[str]:
        """Return a message for each open question and each fault that blocks the import."""
        asked = [f"{table.source}: {offer.text}" for offer in self.offers.values() if offer.is_open]
        return asked + [fault.in_words(table) for fault in self.faults]

    def refuse(self, problem: str, column: str = "") -> None:
        """Record a fault of the whole table, or of one of its columns."""
        self.faults.append(Fault(None, column, "", problem))

    def ask(self, choice: str, text: str, options: Mapping[Any, str] = {}) -> None:
        """Record a question that the user must answer before the import can go on."""
        self.offers[choice] = Offer(text, None, options, is_open=True)
