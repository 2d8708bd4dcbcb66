"""Make parties, cars and places of a day's rows, and give ids to whatever has none."""

import re
from collections.abc import Iterator
from itertools import count
from typing import Any

from pydantic import ValidationError

from drt_core.editing import edits
from drt_core.editing.additions import USUAL_SEATS
from drt_core.editing.van_type import VAN_SEATS, van_rates, van_type_of
from drt_core.errors import InputError
from drt_core.files.imports.imported_vans import Rosterer
from drt_core.files.tables.columns import DROP_OFF_KEYS, STOP_KEYS
from drt_core.files.tables.import_findings import Choices
from drt_core.files.tables.row_values import RowValues
from drt_core.files.tables.service_days import time_keys
from drt_core.files.tables.table import Table
from drt_core.limits import MAX_CLOCK_H, MAX_RUNS
from drt_core.model.car import CAR_TIMES, Car
from drt_core.model.clock import write_clock
from drt_core.model.distance import apart_m
from drt_core.model.party import Party
from drt_core.model.place import Place, WindowError
from drt_core.model.record import plain_fault
from drt_core.model.scenario import Scenario
from drt_core.words import listed

Entry = Party | Car | Place

_ID_PREFIXES = {"riders": "D", "cars": "R", "stops": "B", "hubs": "M"}
_SAME_HUB_M = 150
_A_PERSONS_ID = re.compile("rider|passenger|customer|person|user|client|stop", re.I)


def hub_ids(scenario: Scenario) -> dict[str, str]:
    """Return each hub's id, by that id and by its name."""
    hubs = scenario.all_hubs()
    return {hub.label: hub.id for hub in hubs} | {hub.id: hub.id for hub in hubs}


class Builder:
    """Makes the entries of one table, a day at a time."""

    def __init__(
        self,
        old: Scenario,
        rest: Scenario,
        kept: tuple[Entry, ...],
        table: Table,
        choices: Choices,
        vans: bool,
    ) -> None:
        """Prepare to add to `rest`, which is `old` without the entries that the table replaces."""
        self.rest, self.kept, self.table, self.vans = rest, kept, table, vans
        self.hubs, self.hub_ids = list(rest.all_hubs()), hub_ids(rest)
        self.others, self.keys = rest.places(), time_keys(table)
        self.stop_ids = {stop.id for stop in rest.stops}
        # A car's end keeps its id and name for as long as it stays where it is.
        ends = [end for car in old.cars for end in (car.origin, car.destination)]
        self.end_at = {(p.lat, p.lon): p for p in [*ends, *rest.all_hubs()]}
        self.old_cars = {car.id: car for car in old.cars}
        self.reserved = edits.taken_ids(rest) | {end.id for end in ends}
        # One person may book several trips, and one booking may be there and back.
        self.ids_may_repeat = table.kind == "riders" and bool(
            table.has(*DROP_OFF_KEYS) or _A_PERSONS_ID.search(table.header_of("id") or "")
        )
        self.renamed, self.choices = 0, choices
        # Vans that name no rates take those of the vans that the scenario has.
        self._van_rates = van_type_of(old).rates if vans and old.vans() else van_rates(old.rates)
        self.rosterer = Rosterer(old, table, choices)

    def day(self, rows: list[RowValues]) -> list[Any]:
        """Return the entries of those of a day's rows that have no fault."""
        self.places = dict(self.others)
        self.first_row: dict[str, RowValues | None] = dict.fromkeys(e.id for e in self.kept)
        keys = ("id", "origin_id", "destination_id", "hub")
        self.taken = self.reserved | {row.values.get(key, "") for row in rows for key in keys}
        self.fresh = {"id": self._fresh(_ID_PREFIXES[self.table.kind]), "hub": self._fresh("M")}
        self.fresh |= {"origin": self._fresh("S"), "destination": self._fresh("A")}
        entries = ((self._entry(row), row) for row in rows)
        return [entry for entry, row in entries if not row.faults]

    def _fresh(self, prefix: str) -> Iterator[str]:
        for name in (f"{prefix}{serial}" for serial in count(1)):
            if name not in self.taken:
                self.taken.add(name)
                yield name

    def _entry(self, row: RowValues) -> Entry | None:
        values: dict[str, Any] = row.values | {"id": self._id(row)}
        for key in self.keys:
            if (time_s := values.pop(key, None)) is None:
                continue
            if 0 <= time_s < MAX_CLOCK_H * 3600:
                values[key] = write_clock(time_s)
            else:
                row.fault(key, "is not on the day of this row's other times, or is too late")
        if self.table.kind == "cars":
            return self._car(values, row)
        if self.table.kind == "riders":
            values["hub"] = self._hub(values, row)
        place = _validated(Party if self.table.kind == "riders" else Place, values, row, "")
        entry: Place | None = place and self._claim(place, row, "id")
        return entry

    def _id(self, row: RowValues) -> str:
        given: str = row.values.get("id") or next(self.fresh["id"])
        own = given
        if self.table.kind == "riders" and given in self.stop_ids and "id" in row.values:
            stop = self.others[given]
            # Bookings and stops are often both numbered from 1.
            is_the_stop = row.point() == (stop.lat, stop.lon) and not self.table.has(*STOP_KEYS)
            own = given if is_the_stop else f"D{given}"
        first = self.first_row.setdefault(own, row)
        if first is not row and first and self.ids_may_repeat and first.cells != row.cells:
            own = next(n for k in count(2) if (n := f"{own}-{k}") not in self.taken)
            self.taken.add(own)
        elif first is not row:
            where = f"the id in {row.table.row_word} {first.number}" if first else "in the scenario"
            row.fault("id", f"is {'also' if first else 'already'} {where}")
        self.renamed += own != given
        return own

    def _hub(self, values: dict[str, Any], row: RowValues) -> str | None:
        name = values.get("hub") or values.get("hub_name")
        if (point := row.point("hub_")) is None:
            if values.get("hub") and name not in self.hub_ids:
                row.fault("hub", f"is not a hub; choose from {listed(self.hub_ids)}")
            return self.hub_ids.get(name or "")
        near = [hub for hub in self.hubs if apart_m(point, (hub.lat, hub.lon)) <= _SAME_HUB_M]
        if hub := next((hub for hub in near if hub.id == name), None):
            return hub.id
        if near:
            return None if near[0] is self.rest.hub else near[0].id
        is_free = values.get("hub") and values["hub"] not in self.places
        own = {"id": values["hub"] if is_free else next(self.fresh["hub"]), "lat": point[0]}
        own |= {"lon": point[1], "name": values.get("hub_name")}
        if hub := _validated(Place, own, row, "hub_"):
            self.hubs.append(hub)
            self.places[hub.id] = self.others[hub.id] = hub
        return hub.id if hub else None

    def _car(self, values: dict[str, Any], row: RowValues) -> Car | None:
        old = self.old_cars.get(values["id"])
        if values.get("shifts") and self.choices.vans is False:
            row.fault("shifts", "are shifts, which only a van can have")
        elif values.get("shifts") and self.choices.as_typed and old and not old.shifts:
            # The editor still shows the windows and the one run that these shifts replace.
            values |= dict.fromkeys(CAR_TIMES if old.is_van else (*CAR_TIMES, "max_runs"))
        usual: dict[str, Any] = {"seats": USUAL_SEATS}
        if self.vans:
            usual = {"seats": VAN_SEATS, "max_runs": MAX_RUNS, **self._van_rates}
        values = usual | values
        stand_in = Place(id="?", lat=0, lon=0)  # so that the row's other faults are found too
        origin = self._end(values, row, "origin", None) or stand_in
        is_van = values.get("shifts") or values.get("max_runs", 1) > 1
        usual_end = origin if is_van else self.rest.hub or origin
        destination = self._end(values, row, "destination", usual_end) or stand_in
        ends = {"origin": origin, "destination": destination}
        car: Car | None = _validated(Car, edits.past_midnight(values | ends), row, "")
        try:
            return car and self.rosterer.rostered(car)
        except InputError as error:
            row.fault("arrive_latest", f"does not end a shift: {error}")
            return None

    def _end(self, values: dict[str, Any], row: RowValues, role: str, default: Place | None) -> Any:
        given: Any = {key: values.get(f"{role}_{key}") for key in ("id", "name", "lat", "lon")}
        point = given["lat"], given["lon"]
        if point == (None, None) and (given["id"] in self.places or (default and not given["id"])):
            return _plain_place(self.places.get(given["id"], default))
        if (other := self.others.get(given["id"])) and None not in point:
            if apart_m(point, (other.lat, other.lon)) <= _SAME_HUB_M and other in self.hubs:
                point = given["lat"], given["lon"] = other.lat, other.lon
            elif point != (other.lat, other.lon):
                given["id"] = None  # that id is another place's here
        own = getattr(self.old_cars.get(values["id"]), role, None)
        known = own if own and (own.lat, own.lon) == point else self.end_at.get(point)
        if known and given["id"] in (None, known.id) and given["name"] in (None, known.name):
            return known
        named = given | {"id": given["id"] or next(self.fresh[role])}
        if place := _validated(Place, named, row, f"{role}_"):
            self.end_at.setdefault(point, place)
        return place and self._claim(place, row, f"{role}_id")

    def _claim(self, place: Any, row: RowValues, key: str) -> Any:
        first = self.places.setdefault(place.id, place)
        if (first.lat, first.lon) != (place.lat, place.lon) and not row.faults:
            row.fault(key, f"already names another place, at {first.lat}, {first.lon}")
        return place


def _plain_place(place: Place | None) -> Place | None:
    return place and Place(id=place.id, name=place.name, lat=place.lat, lon=place.lon)


def _validated(record: Any, values: dict[str, Any], row: RowValues, prefix: str) -> Any:
    fields = record.__pydantic_fields__
    try:
        return record.model_validate({key: v for key, v in values.items() if key in fields})
    except ValidationError as error:
        reported = {fault.column for fault in row.faults}
        for fault in error.errors():
            key = prefix + str(fault["loc"][0]) if fault["loc"] else ""
            problem = plain_fault(fault).removeprefix(f"{fault['input']!r} ")
            if isinstance(cause := fault.get("ctx", {}).get("error"), WindowError):
                key, (header, cell) = cause.key, row.source(cause.start_key)
                same_cell = header == row.source(key)[0]
                problem = "ends before it starts" if same_cell else f"is before {header}, {cell}"
            lacks_a_stop = fault["type"] == "missing" and row.faults and row.table.has(*STOP_KEYS)
            if row.source(key)[0] not in reported and not lacks_a_stop:
                row.fault(key, problem)
        return None
