"""A car or a van, with its seats, its hours and its rates."""

from typing import Any, Self

from pydantic import field_validator, model_serializer, model_validator

from drt_core.limits import (
    MAX_PERSONS,
    MAX_RUNS,
    MAX_SHIFTS,
)
from drt_core.model.clock import window_s
from drt_core.model.declarations import ARRIVE, DEPART, EARLY, LATE, declare, joined
from drt_core.model.place import Named, Place
from drt_core.model.record import Clock, Count, Number
from drt_core.model.settings import Rates
from drt_core.model.shift import Shift, check_order
from drt_core.words import listed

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
    shifts: tuple[Shift, ...] = declare(
        (),
        label="Shifts",
        help="Such as 05:30-09:30, 15:30-19:30. The van is paid for all these hours, whether or "
        "not it moves, and ends each shift back at its depot.",
        max_length=MAX_SHIFTS,
        if_empty="05:30-09:30, 15:30-19:30",
        since=3,
        of_service=True,
        content="shifts",
        headers=("shifts schichten", "roster dienstzeiten"),
    )

    @model_validator(mode="before")
    @classmethod
    def _allow_many_runs(cls, given: Any) -> Any:
        """Give a van with shifts as many runs as it can make, unless it names a limit."""
        if isinstance(given, dict) and given.get("shifts") and given.get("max_runs") is None:
            return given | {"max_runs": MAX_RUNS}
        return given

    @model_serializer(mode="wrap")
    def _keep_a_single_run(self, serialise: Any) -> Any:
        """Write a limit of one run beside shifts, where leaving it out would mean many."""
        document = serialise(self)
        return document | {"max_runs": self.max_runs} if "shifts" in document else document

    @field_validator("shifts")
    @classmethod
    def _check_shifts(cls, shifts: tuple[Shift, ...]) -> tuple[Shift, ...]:
        check_order(shifts)
        return shifts

    @model_validator(mode="after")
    def _check_times(self) -> Self:
        if self.shifts and (windows := self.keys_in_use(CAR_TIMES)):
            raise ValueError(f"has shifts, which stand in place of {listed(windows)}; drop one")
        return self._check_windows(
            ("depart_earliest", "depart_latest"), ("arrive_earliest", "arrive_latest")
        )

    def replace(self, **changes: Any) -> Self:
        """Return a validated copy with some fields changed.

        A car's first shifts take the place of its windows, and of its limit of one run.
        """
        if changes.get("shifts") and not self.shifts:
            runs = self.max_runs if self.is_van else None
            changes = {**dict.fromkeys(CAR_TIMES), "max_runs": runs, **changes}
        return super().replace(**changes)

    @property
    def is_van(self) -> bool:
        """Whether it drives only for the service. Any other car is a private driver's."""
        return bool(self.shifts) or self.max_runs > 1

    @property
    def has_own_trip(self) -> bool:
        """Whether its driver goes somewhere even with no rider."""
        start, end = self.origin, self.destination
        return not self.is_van and (start.lat, start.lon) != (end.lat, end.lon)

    @property
    def rostered_hours(self) -> float:
        """The hours of its shifts; 0 for a car that has none."""
        return sum(shift.hours for shift in self.shifts)

    @property
    def on_duty_s(self) -> list[tuple[float, float]]:
        """The times in which it may be out: each shift, or else the one that its windows span."""
        if self.shifts:
            return [(shift.start_s, shift.end_s) for shift in self.shifts]
        return [(self.depart_window_s[0], self.arrive_window_s[1])]

    @property
    def depart_window_s(self) -> tuple[float, float]:
        return window_s(self.depart_earliest, self.depart_latest)

    @property
    def arrive_window_s(self) -> tuple[float, float]:
        return window_s(self.arrive_earliest, self.arrive_latest)
