"""A party: people who travel together between one place and a hub."""

from typing import Literal, Self

from pydantic import Field, model_validator

from drt_core.limits import (
    MAX_PERSONS,
    MAX_WALK_M,
)
from drt_core.model.clock import window_s
from drt_core.model.place import Place
from drt_core.model.record import Clock, Count, Id, Number, service_key

Direction = Literal["to_hub", "from_hub"]


class Party(Place):
    """People who travel together between one place and a hub."""

    persons: Count = Field(1, ge=1, le=MAX_PERSONS)
    earliest: Clock | None = None
    latest: Clock | None = None
    arrive_by: Clock | None = None
    max_walk_m: Number | None = Field(None, ge=0, le=MAX_WALK_M)
    hub: Id | None = service_key(None)  # the main hub if absent
    direction: Direction = service_key("to_hub")

    @model_validator(mode="after")
    def _check_times(self) -> Self:
        return self._check_windows(("earliest", "latest"), ("earliest", "arrive_by"))

    @property
    def board_window_s(self) -> tuple[float, float]:
        return window_s(self.earliest, self.latest)

    @property
    def arrive_by_s(self) -> float:
        return window_s(self.earliest, self.arrive_by)[1]

    @property
    def from_hub(self) -> bool:
        return self.direction == "from_hub"

    @property
    def train_s(self) -> float | None:
        """When its train is in, or when it leaves. None if it names no train."""
        if self.from_hub:
            return self.board_window_s[0] if self.earliest else None
        return self.arrive_by_s if self.arrive_by else None


PARTY_TIMES = ("earliest", "latest", "arrive_by")
