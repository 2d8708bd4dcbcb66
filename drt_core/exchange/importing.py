"""Put a table's rows into a scenario, or say everything that stands in the way."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from pydantic import ValidationError

from drt_core.errors import InputError
from drt_core.exchange.cells import read_direction, read_text
from drt_core.exchange.columns import KEYS
from drt_core.exchange.records import Fault, RowValues, header_faults, read_rows
from drt_core.exchange.table import Table
from drt_core.model import edits
from drt_core.model.additions import USUAL_SEATS
from drt_core.model.distance import apart_m
from drt_core.model.record import plain_fault
from drt_core.model.scenario import MOST_ENTRIES, Car, Party, Place, Scenario, WindowError
from drt_core.words import counted, listed

_NEAR_KM = 150
_ID_PREFIXES = {"riders": "D", "cars": "R", "stops": "B", "hubs": "M"}


@dataclass
class Reading:
    table: Table
    scenario: Scenario | None = None  # None if there is any fault
    faults: list[Fault] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    looks_swapped: bool = False

    def messages(self) -> list[str]:
        lines = []
        for row, column, value, problem in self.faults:
            place = [self.table.source, f"{self.table.row_word} {row}" * bool(row)]
            place.append(f"column {column}" * bool(column) if row else column)
            lines.append(
                f"{', '.join(filter(None, place))}: {f'{value!r} ' * bool(value)}{problem}"
            )
        return lines


def import_table(
    base: Scenario,
    table: Table,
    *,
    add: bool = False,
    swap: bool = False,
    near: tuple[float, float] | None = None,
) -> Reading:
    """The table replaces all of its kind in `base`, or with `add` joins them."""
    table = _without_foreign_columns(base, table)
    reading = Reading(table, faults=header_faults(table), notes=list(table.notes))
    key, most = KEYS[table.kind], MOST_ENTRIES[KEYS[table.kind]]
    kept = getattr(base, key) if add else ()
    if len(kept) + len(table.rows) > most:
        problem = (
            f"that makes {len(kept) + len(table.rows):,} rows of {table.kind}; the "
            f"limit is {most:,}"
        )
        reading.faults.append(Fault(None, "", "", problem))
    if reading.faults:
        return reading
    rows = read_rows(table)
    _check_coordinates(reading, rows, swap, (base.hub.lat, base.hub.lon) if base.hub else near)
    _note_defaults(reading, rows)
    # Not validated, since riders still name the hubs that a table of hubs is about to replace.
    builder = _Builder(base, base.model_copy(update={key: kept}), table, rows)
    entries = [builder.entry(row) for row in rows]
    reading.faults += [fault for row in rows for fault in row.faults]
    if not reading.faults:
        try:
            changed = _with_list(base.replace(matrices=None), key, (*kept, *entries), add)
            if not _points(changed) <= _points(base):
                edits.check_movable(base)
            reading.scenario = changed.replace(matrices=base.matrices)
        except InputError as error:
            reading.faults.append(Fault(None, "", "", str(error)))
    return reading


def _with_list(base: Scenario, key: str, entries: tuple[Any, ...], add: bool) -> Scenario:
    if key == "cars":  # the number of cars available belongs to the list that it was set for
        return edits.with_cars(base if add else base.with_settings(fleet_size=None), entries)
    hubs = entries if key == "hubs" else base.hubs
    return base.replace(**{key: entries}, set_downs=edits.kept_set_downs(base, [base.hub, *hubs]))


def _without_foreign_columns(scenario: Scenario, table: Table) -> Table:
    """A "Direction" or a "Hub" in which no cell makes sense here is about something else."""
    hub_ids = _hub_ids(scenario)

    def makes_sense(key: str, cell: object) -> bool:
        if key == "hub":
            return read_text(cell) in hub_ids
        try:
            return bool(read_direction(cell))
        except ValueError:
            return False

    columns = list(table.columns)
    for place, key in enumerate(columns):
        if table.kind == "riders" and key in ("direction", "hub"):
            filled = [
                cell for _, row in table.rows for cell in row[place : place + 1] if cell != ""
            ]
            if filled and not any(makes_sense(key, cell) for cell in filled):
                columns[place] = None
    return replace(table, columns=columns)


def _hub_ids(scenario: Scenario) -> dict[str, str]:
    """By id or by name."""
    return {hub.label: hub.id for hub in scenario.all_hubs()} | {
        h.id: h.id for h in scenario.all_hubs()
    }


def _points(scenario: Scenario) -> set[tuple[str, float, float]]:
    return {(place.id, place.lat, place.lon) for place in scenario.places().values()}


def _note_defaults(reading: Reading, rows: list[RowValues]) -> None:
    table = reading.table
    unused = [header for header, key in zip(table.header, table.columns, strict=True) if not key]
    if unused:
        reading.notes.append(
            f"Not used: {'column' if len(unused) == 1 else 'columns'} {listed(unused, 12)}."
        )
    defaults = {"riders": {"persons": "1 person"}, "cars": {"seats": f"{USUAL_SEATS} seats"}}
    for key, default in defaults.get(table.kind, {}).items():
        if lacking := [str(row.number) for row in rows if key not in row.values and not row.faults]:
            reading.notes.append(
                f"Took {default} where none is given: {table.row_word} {listed(lacking)}."
            )


def _check_coordinates(
    reading: Reading, rows: list[RowValues], swap: bool, near: tuple[float, float] | None
) -> None:
    swapped, far, total = [], 0, 0
    for row in rows:
        for prefix in ("origin_", "destination_") if reading.table.kind == "cars" else ("",):
            keys = f"{prefix}lat", f"{prefix}lon"
            if not all(key in row.values for key in keys):
                continue
            if swap:
                row.values[keys[0]], row.values[keys[1]] = row.values[keys[1]], row.values[keys[0]]
            lat, lon, total = row.values[keys[0]], row.values[keys[1]], total + 1
            if max(abs(lat), abs(lon)) > 1000:
                problem = (
                    "looks like projected metres; export the places in degrees (WGS 84, EPSG:4326)"
                )
                row.fault(keys[abs(lon) > abs(lat)], problem)
                row.values |= dict.fromkeys(keys, 0)
            elif _km(near, lon, lat) < min(_km(near, lat, lon) / 3, _NEAR_KM) or (
                not near and abs(lon) <= 90 < abs(lat) <= 180
            ):
                if _km(near, lat, lon) > _NEAR_KM / 3:
                    swapped.append((row, keys))
            else:
                far += bool(near) and _km(near, lat, lon) > _NEAR_KM
    reading.looks_swapped = 2 * len(swapped) > total
    if reading.looks_swapped:
        row, keys = swapped[0]
        problem = "latitude and longitude look swapped, here and in most rows"
        reading.faults.append(Fault(row.number, *row.sources[keys[0]], problem))
    for row, keys in swapped:
        if not reading.looks_swapped:
            row.fault(keys[0], "latitude and longitude look swapped in this row")
        row.values |= dict.fromkeys(keys, 0)
    if far:
        reading.notes.append(f"More than {_NEAR_KM} km from the hub: {counted(far, 'place')}.")


def _km(near: tuple[float, float] | None, lat: float, lon: float) -> float:
    if near is None:
        return np.inf
    return apart_m(near, (lat, lon)) / 1000


class _Builder:
    """Makes parties, cars or places, and gives ids to whatever has none."""

    def __init__(self, old: Scenario, rest: Scenario, table: Table, rows: list[RowValues]) -> None:
        self.hub, self.hub_ids, self.kind = rest.hub, _hub_ids(rest), table.kind
        self.places = rest.places()
        self.row_of = {entry.id: 0 for entry in getattr(rest, KEYS[table.kind])}
        # A car's end keeps its id and name for as long as it stays where it is.
        ends = [end for car in old.cars for end in (car.origin, car.destination)]
        self.end_at = {(p.lat, p.lon): p for p in [*ends, *rest.all_hubs()]}
        self.old_cars = {car.id: car for car in old.cars}
        given = {v for row in rows for key, v in row.values.items() if key.endswith("id")}
        source = rest.model_copy(update={"cars": old.cars})

        def unused(prefix: str, scenario: Scenario) -> Iterator[str]:
            return (
                i
                for i in edits.fresh_ids(scenario, prefix, len(rows) + len(given))
                if i not in given
            )

        self.fresh = {"id": unused(_ID_PREFIXES[table.kind], rest)}
        self.fresh |= {"origin": unused("S", source), "destination": unused("A", source)}

    def entry(self, row: RowValues) -> Place | Car | None:
        values = dict(row.values)
        values["id"] = values.get("id") or next(self.fresh["id"])
        if (first := self.row_of.setdefault(values["id"], row.number)) != row.number:
            row.fault(
                "id", f"is also the id in row {first}" if first else "is already in the scenario"
            )
        if "hub" in values:
            values["hub"] = self.hub_ids.get(values["hub"])
            if values["hub"] is None:
                row.fault("hub", f"is not a hub; choose from {listed(self.hub_ids)}")
        if self.kind != "cars":
            place: Place | None = _validated(
                Party if self.kind == "riders" else Place, values, row, ""
            )
            if place:
                self._claim(place, row, "id")
            return place
        stand_in = Place(id="?", lat=0, lon=0)  # so that the row's other faults are found too
        origin = self._end(values, row, "origin", None) or stand_in
        usual_end = origin if values.get("max_runs", 1) > 1 else self.hub or origin
        destination = self._end(values, row, "destination", usual_end) or stand_in
        ends = {"origin": origin, "destination": destination}
        car: Car | None = _validated(
            Car, edits.past_midnight({"seats": USUAL_SEATS} | values | ends), row, ""
        )
        return car

    def _end(self, values: dict[str, Any], row: RowValues, role: str, default: Place | None) -> Any:
        given = {key: values.pop(f"{role}_{key}", None) for key in ("id", "lat", "lon")}
        point = given["lat"], given["lon"]
        if point == (None, None) and (given["id"] in self.places or (default and not given["id"])):
            return self.places.get(given["id"], default)
        own = getattr(self.old_cars.get(values["id"]), role, None)
        known = own if own and (own.lat, own.lon) == point else self.end_at.get(point)
        if known and given["id"] in (None, known.id):
            return known
        place = _validated(
            Place, given | {"id": given["id"] or next(self.fresh[role])}, row, f"{role}_"
        )
        if place:
            self.end_at.setdefault(point, place)
        return place and self._claim(place, row, f"{role}_id")

    def _claim(self, place: Any, row: RowValues, key: str) -> Any:
        first = self.places.setdefault(place.id, place)
        if (first.lat, first.lon) != (place.lat, place.lon) and not row.faults:
            row.fault(key, f"already names another place, at {first.lat}, {first.lon}")
        return place


def _validated(record: Any, values: dict[str, Any], row: RowValues, prefix: str) -> Any:
    try:
        return record.model_validate(values)
    except ValidationError as error:
        reported = {fault.column for fault in row.faults}
        for fault in error.errors():
            key = prefix + str(fault["loc"][0]) if fault["loc"] else ""
            problem = plain_fault(fault).removeprefix(f"{fault['input']!r} ")
            if isinstance(cause := fault.get("ctx", {}).get("error"), WindowError):
                key = cause.key
            if row.sources.get(key, (key,))[0] not in reported:
                row.fault(key, problem)
        return None
