"""Read all of a table's rows into entries, day by day. This is the slow part of an import."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from drt_core.editing.additions import USUAL_SEATS
from drt_core.editing.logged_days import packed
from drt_core.editing.van_type import VAN_SEATS
from drt_core.files.imports.booked_rows import settle_booking_times, usable_no_shows
from drt_core.files.imports.entry_builder import Builder, Entry, hub_ids
from drt_core.files.imports.imported_vans import are_all_vans
from drt_core.files.imports.time_windows import widen_to_windows
from drt_core.files.imports.trip_ends import look_up_stops, orient
from drt_core.files.tables.cells import read_direction, read_text
from drt_core.files.tables.columns import KEYS
from drt_core.files.tables.coordinates import to_places
from drt_core.files.tables.import_findings import Choices, Fault, Findings
from drt_core.files.tables.left_out import wanted_rows
from drt_core.files.tables.notation import notation_of
from drt_core.files.tables.row_values import RowValues, check_header, read_rows
from drt_core.files.tables.service_days import localise, sort_into_days
from drt_core.files.tables.table import Table
from drt_core.garbage_collector import collector_paused
from drt_core.limits import MAX_LOG_DAYS
from drt_core.model.booking_log import LogDay
from drt_core.model.distance import Point
from drt_core.model.place import Place
from drt_core.model.scenario import Scenario
from drt_core.words import agreeing, counted, listed

_MOST_STOPS_LISTED = 500  # of a table for looking up, such as a whole region's


@dataclass
class RowsByDay:
    """A table's entries and faults by day, before one day is put into a scenario."""

    table: Table
    findings: Findings
    # By day. Riders of several days are packed, since a log may be long.
    days: dict[str, list[Entry] | LogDay] = field(default_factory=dict)
    faults: dict[str | None, list[Fault]] = field(default_factory=dict)  # None: on any day
    stops: tuple[Place, ...] | None = None  # the scenario's listed ones, where they change
    hubs: Sequence[Place] = ()  # further ones that the table brings
    meets_trains: bool = False
    is_exact: bool = False  # its times stay as they are
    has_booking_times: bool = False  # even if all are of earlier days
    has_drawn_bookings: bool = False  # as one of our own exports may say

    @property
    def log_days(self) -> list[LogDay]:
        return [day for day in self.days.values() if isinstance(day, LogDay)]


def read_values(
    table: Table, near: Point | None, choices: Choices, findings: Findings
) -> list[RowValues]:
    """Return the wanted rows, in degrees and local time; none while a question is open."""
    findings.notes += table.notes
    check_header(table, findings)
    notation = notation_of(table, choices, findings)
    if unused := [h for h, key in zip(table.header, table.columns, strict=True) if not key]:
        word = agreeing(len(unused), "column")
        findings.notes.append(f"Not used: {word} {listed(unused, 12)}.")
    if findings.faults:
        return []
    rows = wanted_rows(table, read_rows(table, notation), choices, findings)
    to_places(table, rows, near, choices, findings)
    if findings.is_blocked:
        return []
    near = near or next(filter(None, (row.point() or row.point("origin_") for row in rows)), None)
    localise(table, rows, near, choices, findings)
    return rows


@collector_paused()
def read_rows_by_day(
    base: Scenario,
    table: Table,
    choices: Choices,
    near: Point | None = None,
    stops: Sequence[Place] = (),
) -> RowsByDay:
    """Read a table into entries for each of its days.

    `stops` are those that the table's ids refer to. `near` stands in for a missing hub.
    """
    table, key = _without_foreign_columns(base, table, stops), KEYS[table.kind]
    result = RowsByDay(table, findings := Findings())
    rows = read_values(table, (base.hub.lat, base.hub.lon) if base.hub else near, choices, findings)
    kept = getattr(base, key) if choices.add else ()
    # Not validated, since riders still name the hubs that a table of hubs is about to replace.
    rest = base.model_copy(update={key: kept})
    if table.kind == "riders":
        used = look_up_stops(table, rows, base.all_hubs(), [*base.stops, *stops], findings)
        if stops:
            result.stops = _listed_stops(base, stops, used, findings)
            rest = rest.model_copy(update={"stops": result.stops})
        rows = [] if findings.is_blocked else orient(table, rows, base, choices, findings)
    if findings.is_blocked:
        return result
    result.is_exact = choices.as_typed or any(row.values.get("exact_times") for row in rows)
    result.has_booking_times = any("booked_at" in row.values for row in rows)
    result.has_drawn_bookings = any(row.values.get("drawn_bookings") for row in rows)
    if not result.is_exact:
        rows = usable_no_shows(table, rows, findings)
    counts_from_midnight = getattr(findings.offers.get("time_unit"), "taken", "clock") != "clock"
    days = sort_into_days(table, rows, not (result.is_exact or counts_from_midnight), findings)
    if len(days) > MAX_LOG_DAYS:
        findings.refuse(f"has {len(days):,} days; the limit is {MAX_LOG_DAYS:,}")
        return result
    vans = table.kind == "cars" and are_all_vans(table, choices, findings)
    if table.kind == "riders":
        settle_booking_times(table, days, result.is_exact, findings)
        wished = table.has("pickup_time", "dropoff_time")
        result.meets_trains = bool(base.trains) and (
            wished if choices.meet_trains is None else choices.meet_trains
        )
        widen_to_windows(table, rows, result.meets_trains, choices, findings)
    _note_defaults(table, rows, vans, findings)
    builder = Builder(base, rest, kept, table, choices, vans)
    _build(result, builder, days)
    result.hubs = builder.hubs[len(rest.all_hubs()) :]
    findings.notes += builder.rosterer.notes()
    if builder.renamed:
        findings.notes.append(
            f"Changed {counted(builder.renamed, 'id')} that another trip or a stop also has."
        )
    return result


def _build(result: RowsByDay, builder: Builder, days: dict[str | None, list[RowValues]]) -> None:
    undated, is_riders = days.pop(None, []), result.table.kind == "riders"
    if is_riders and len(days) > 1:
        for row in undated:
            if not row.faults:
                row.fault("day_name" if result.table.has("day_name") else "date", "is missing")
        result.faults[None], undated = [fault for row in undated for fault in row.faults], []
    for name in sorted(map(str, days), key=lambda day: (len(day), day)) or [""]:
        # A car with no date is there on every day.
        copies = [replace(row) for row in undated]
        rows = sorted([*days.get(name, []), *copies], key=lambda row: row.number)
        entries = builder.day(rows)
        result.days[name] = packed(name, entries) if is_riders and len(days) > 1 else entries
        result.faults[name] = [fault for row in rows for fault in row.faults]


def _listed_stops(
    base: Scenario, stops: Sequence[Place], used: set[str], findings: Findings
) -> tuple[Place, ...]:
    if used and len(stops) > _MOST_STOPS_LISTED:
        findings.notes.append(f"Of {len(stops):,} stops, only those with a booking are listed.")
        stops = [stop for stop in stops if stop.id in used]
    return tuple({stop.id: stop for stop in (*base.stops, *stops)}.values())


def _note_defaults(table: Table, rows: list[RowValues], vans: bool, findings: Findings) -> None:
    seats = f"{VAN_SEATS if vans else USUAL_SEATS} seats"
    defaults = {"riders": {"persons": "1 person"}, "cars": {"seats": seats}}
    for key, default in defaults.get(table.kind, {}).items():
        lacking = [str(row.number) for row in rows if key not in row.values and not row.faults]
        if lacking and table.has(key):
            where = f"where none is given: {table.row_word} {listed(lacking)}"
            findings.notes.append(f"Took {default} {where}.")
        elif lacking:
            findings.notes.append(f"Took {default} for each {table.row_word}.")


def _without_foreign_columns(scenario: Scenario, table: Table, stops: Sequence[Place]) -> Table:
    """Unassign a "Direction", "Hub" or "Destination" column in which no cell makes sense.

    Such a column means something else.
    """
    hubs, doubtful = hub_ids(scenario), {"direction", "hub"}
    if table.has("lat", "position") and not stops:
        doubtful.add("dropoff_stop")
    known = {*hubs, *(name for stop in scenario.stops for name in (stop.id, stop.name))}

    def makes_sense(key: str, cell: object) -> bool:
        if key == "hub":
            return table.has("hub_lat") or read_text(cell) in hubs
        if key == "dropoff_stop":
            return read_text(cell) in known
        try:
            return bool(read_direction(cell))
        except ValueError:
            return False

    columns = list(table.columns)
    for place, key in enumerate(columns):
        if table.kind == "riders" and key and key in doubtful:
            filled = {cell for _, row in table.rows for cell in row[place : place + 1]} - {""}
            if filled and not any(makes_sense(key, cell) for cell in filled):
                columns[place] = None
    return replace(table, columns=columns)
