"""A train's departure from a hub, or its arrival there."""

from typing import Literal

from drt_core.model.clock import parse_clock
from drt_core.model.record import Clock, Id, Record, Text

CallKind = Literal["departure", "arrival"]


class TrainCall(Record):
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
        """Its line and its other end, such as "S3 to Buchs". Empty if only its time is known."""
        way, end = ("to", self.destination) if self.kind == "departure" else ("from", self.origin)
        return " ".join(filter(None, [self.line, end and f"{way} {end}"]))
