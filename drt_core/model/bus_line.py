"""A fixed line, and the kind of bus that works it."""

from typing import Any

from pydantic import Field

from drt_core.limits import MAX_BUSES, MAX_LINE_STOPS, MAX_PERSONS
from drt_core.model.declarations import declare
from drt_core.model.place import Named, Place
from drt_core.model.record import Count, Id, Number, Record, Text
from drt_core.model.settings import Rates


def _rate(name: str, label: str) -> Any:
    general = Rates.declared()[name]
    return declare(None, label=label, unit=general.unit, limits=general.limits)


class BusType(Record):
    """A bus's seats and rates. What is absent follows from the van's: see option_prices.py."""

    seats: Count | None = declare(None, label="Seats", limits=(1, MAX_PERSONS))
    cost_per_hour: Number | None = _rate("cost_per_hour", "Cost an hour")
    cost_per_day: Number | None = _rate("cost_per_day", "Cost a day")
    cost_per_km: Number | None = _rate("cost_per_km", "Cost a km")
    co2_g_per_km: Number | None = _rate("co2_g_per_km", "CO₂ a km")


class BusLine(Named):
    """A loop from a hub along some stops and back. Its timetable follows from the trains."""

    hub: Id | None = None  # the main hub if absent
    # In the order of the round, without the hub. A stop that is passed twice stands twice.
    stops: tuple[Place, ...] = Field((), max_length=MAX_LINE_STOPS)
    buses: Count = declare(1, label="Buses", limits=(1, MAX_BUSES))
    bus: BusType | None = None  # where it differs from that of the scenario's options
    source: Text | None = None  # the feed from which it was taken
