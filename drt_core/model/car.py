"""A car or a van, with its seats, its hours and its rates."""

from typing import Any, Self

from pydantic import model_validator

from drt_core.limits import (
    MAX_PERSONS,
    MAX_RUNS,
)
from drt_core.model.clock import window_s
from drt_core.model.declarations import ARRIVE, DEPART, EARLY, LATE, declare, joined
from drt_core.model.place import Named, Place
from drt_core.model.record import Clock, Count, Number
from drt_core.model.settings import Rates

CAR_TIMES = ("depart_earliest", "depart_latest", "arrive_earliest", "arrive_latest")
CAR_RATES = ("cost_per_km", "cost_per_hour", "cost_per_day", "co2_g_per_km")
_DUTY = "shift service duty available"


def _time(label: str, *headers: str) -> Any:
    """Declare one end of a car's window for leaving or arriving."""
    return declare(None, label=label, if_empty="Any time", content="time", headers=headers)


def _own_rate(name: str, label: str, headers: str) -> Any:
    """Declare a car's own value for one of the scenario's rates, which holds where it has none."""
    general = Rates.declared()[name]
    return declare(
        None,
        label=label,
        unit=general.unit,
        limits=general.limits,
        if_empty="Like all",
        since=2,
        of_service=True,
        content="rate",
        headers=(headers,),
    )


class Car(Named):
    """A private driver's car, or a van that drives only for the service."""

    seats: Count = declare(
        label="Seats",
        limits=(0, MAX_PERSONS),
        content="count",
        headers=(
            "seats seat capacity places freeseats numberofseats q "
            "maximumcapacity sitze platze 座位 座位数",
            "sitzplatze maxpassengers passengers availableseats totalseats vehiclecapacity",
        ),
    )
    origin: Place
    destination: Place
    depart_earliest: Clock | None = _time(
        "Earliest departure",
        joined(EARLY, DEPART),
        joined(_DUTY, "start starts starttime from begin begintime"),
        "schichtbeginn starttime start from",
    )
    depart_latest: Clock | None = _time("Latest departure", joined(f"{LATE} by", DEPART))
    arrive_earliest: Clock | None = _time("Earliest arrival", joined(EARLY, ARRIVE))
    arrive_latest: Clock | None = _time(
        "Latest arrival",
        joined(f"{LATE} by", ARRIVE),
        joined(_DUTY, "end ends endtime to until finish"),
        "schichtende endtime end to until",
    )
    max_runs: Count = declare(
        1,
        label="Most runs",
        limits=(1, MAX_RUNS),
        since=2,
        of_service=True,
        content="count",
        headers=("maxruns mostruns",),
    )
    cost_per_km: Number | None = _own_rate("cost_per_km", "Cost per km", "costperkm")
    cost_per_hour: Number | None = _own_rate("cost_per_hour", "Cost per hour", "costperhour")
    cost_per_day: Number | None = _own_rate("cost_per_day", "Cost per day", "costperday")
    co2_g_per_km: Number | None = _own_rate("co2_g_per_km", "CO₂ per km", "co2gperkm co2perkm")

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
