"""A car or a van, with its seats, its hours and its rates."""

from typing import Self

from pydantic import Field, model_validator

from drt_core.limits import (
    MAX_PERSONS,
    MAX_RUNS,
)
from drt_core.model.clock import window_s
from drt_core.model.place import Named, Place
from drt_core.model.record import Clock, Count, Number, service_key


class Car(Named):
    seats: Count = Field(ge=0, le=MAX_PERSONS)
    origin: Place
    destination: Place
    depart_earliest: Clock | None = None
    depart_latest: Clock | None = None
    arrive_earliest: Clock | None = None
    arrive_latest: Clock | None = None
    max_runs: Count = service_key(1, ge=1, le=MAX_RUNS)
    # Where absent, the scenario's rates hold.
    cost_per_km: Number | None = service_key(None, ge=0, le=1e7)
    cost_per_hour: Number | None = service_key(None, ge=0, le=1e8)
    cost_per_day: Number | None = service_key(None, ge=0, le=1e9)
    co2_g_per_km: Number | None = service_key(None, ge=0, le=10_000)

    @model_validator(mode="after")
    def _check_times(self) -> Self:
        return self._check_windows(
            ("depart_earliest", "depart_latest"), ("arrive_earliest", "arrive_latest")
        )

    @property
    def is_van(self) -> bool:
        """It drives only for the service. Any other car is a private driver's, who goes anyway."""
        start, end = self.origin, self.destination
        return self.max_runs > 1 or (start.lat, start.lon) == (end.lat, end.lon)

    @property
    def depart_window_s(self) -> tuple[float, float]:
        return window_s(self.depart_earliest, self.depart_latest)

    @property
    def arrive_window_s(self) -> tuple[float, float]:
        return window_s(self.arrive_earliest, self.arrive_latest)


CAR_TIMES = ("depart_earliest", "depart_latest", "arrive_earliest", "arrive_latest")
