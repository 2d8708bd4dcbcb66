"""Put one day of a table into a scenario, or say everything that stands in the way."""

import datetime as dt
import re
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import PurePath
from typing import Any

from drt_core.editing import edits
from drt_core.editing.edits import with_study
from drt_core.editing.logged_days import (
    day_in_words,
    has_own_booking_times,
    parties_of,
    with_drawn_bookings,
    without_log,
)
from drt_core.editing.midnight import on_one_day, times_s
from drt_core.editing.train_choice import meet_trains
from drt_core.editing.van_type import ready_for_vans
from drt_core.errors import InputError
from drt_core.files.imports.rows_by_day import RowsByDay, read_rows_by_day
from drt_core.files.tables.columns import KEYS
from drt_core.files.tables.import_findings import Choices, Fault, Findings, Offer, SkippedRow
from drt_core.files.tables.service_days import DAY_STARTS_S
from drt_core.files.tables.table import Table
from drt_core.limits import MAX_TEXT_LENGTH
from drt_core.model.booking_log import BookingLog, LogDay, LoggedDay
from drt_core.model.car import Car
from drt_core.model.distance import Point
from drt_core.model.forecast import REAL_HABITS
from drt_core.model.party import Party
from drt_core.model.place import Place
from drt_core.model.scenario import MOST_ENTRIES, Scenario
from drt_core.presentation.sentences.log_wording import day_with_counts, habits_in_words
from drt_core.presentation.sentences.small_print import promises_in_words
from drt_core.presentation.sentences.train_moves import moves_story
from drt_core.words import agreeing, counted, listed

USUAL = Choices()


@dataclass
class Reading:
    """What an import made of a table: its findings, and the scenario if nothing is in the way."""

    table: Table
    findings: Findings
    scenario: Scenario | None = None  # None while anything stands in the way
    day: str = ""
    entries: tuple[Any, ...] = ()

    def messages(self) -> list[str]:
        return self.findings.messages(self.table)


def import_table(base: Scenario, table: Table, choices: Choices = USUAL) -> Reading:
    return import_day(base, read_rows_by_day(base, table, choices), choices)


def read_stops(
    base: Scenario, table: Table, choices: Choices, near: Point | None = None
) -> tuple[list[Place], Findings]:
    """Read a table of stops in which to look ids up. It may be longer than a scenario's list."""
    bare = Scenario(hub=base.hub and base.hub.replace(id="\0"))
    result = read_rows_by_day(bare, table, replace(choices, add=False), near)
    findings = _with_row_faults(result, "", choices)
    stops: Any = result.days.get("", [])
    return [] if findings.is_blocked else stops, findings


def import_day(base: Scenario, rows: RowsByDay, choices: Choices) -> Reading:
    """Put the chosen day's entries in place of all of their kind in `base`, or `add` them."""
    table, key = rows.table, KEYS[rows.table.kind]
    day = _day(rows, choices.day)
    reading = Reading(table, findings := _with_row_faults(rows, day, choices), day=day or "")
    _offer_days(rows, day, choices.day, findings)
    if day is None or findings.is_blocked:
        return reading
    kept, own = getattr(base, key) if choices.add else (), rows.days[day]
    size = len(kept) + (own.parties if isinstance(own, LogDay) else len(own))
    if size > MOST_ENTRIES[key]:
        limit = f"the limit is {MOST_ENTRIES[key]:,}"
        when = " on one day" if day else ""
        findings.refuse(f"that makes {size:,} rows of {table.kind}{when}; {limit}")
        return reading
    entries = parties_of(own) if isinstance(own, LogDay) else own
    try:
        changed = _with_list(base.replace(matrices=None), rows, (*kept, *entries), choices)
        if not _points(changed) <= _points(base):
            edits.check_movable(base)
        if not choices.as_typed and table.kind in ("riders", "cars"):
            changed = _fitted_in(base, changed, rows, day, entries, choices, findings)
        reading.scenario = changed.replace(matrices=base.matrices)
        reading.entries = getattr(changed, key)[len(kept) :]
    except InputError as error:
        findings.refuse(str(error))
    return reading


def _day(rows: RowsByDay, asked: str | None) -> str | None:
    """Return the table's day that is meant, or None where that is not yet known."""
    if asked in rows.days:
        return asked
    if len(rows.days) != 1:
        return next((d for d in rows.days if d.casefold() == str(asked).casefold()), None)
    [(only, entries)] = rows.days.items()
    if not (asked and only) or isinstance(entries, LogDay):
        return only
    with suppress(ValueError):
        # A night has two dates, and either names it.
        gap = (dt.date.fromisoformat(asked) - dt.date.fromisoformat(only)).days
        timed = (entry for entry in entries if isinstance(entry, Party | Car))
        hours = [time_s // 3600 for entry in timed for time_s in times_s(entry)]
        is_late = max(hours, default=0) >= (22 if rows.table.kind == "cars" else 24)
        if (gap == 1 and is_late) or (gap == -1 and max(hours, default=24) * 3600 <= DAY_STARTS_S):
            return only
    return None


def _offer_days(rows: RowsByDay, day: str | None, asked: str | None, findings: Findings) -> None:
    options = {
        name: day_with_counts(own)
        if isinstance(own, LogDay)
        else f"{day_in_words(name)}: {counted(len(own), rows.table.row_word)}"
        for name, own in rows.days.items()
    }
    days = counted(len(options), "day")
    if day is None and options:
        lead = f"The table has no day {asked}, but" if asked else "The table has"
        findings.ask("day", f"{lead} {days}, and a plan is for one.", options)
    elif len(options) > 1:
        keeps = " The scenario keeps them all." if rows.table.kind == "riders" else ""
        text = f"Took {day_in_words(day or '')}, one of {days}.{keeps}"
        findings.offers["day"] = Offer(text, day, options)


def _with_row_faults(rows: RowsByDay, day: str | None, choices: Choices) -> Findings:
    """Return the table's findings with the faults of its rows.

    Only the chosen day's faults stand in the way. Other faulty rows stay out of the log.
    """
    own = rows.findings
    findings = Findings([*own.notes], {**own.offers}, [*own.faults], [*own.left_out], own.busiest)
    passed: dict[int | None, Fault] = {}
    for name, faults in rows.faults.items():
        if name in (None, day) and not choices.skip_faulty:
            findings.faults += faults
        else:
            passed |= {fault.row: fault for fault in reversed(faults)}
    word = rows.table.row_word
    if passed and (choices.skip_faulty or (day is not None and rows.table.kind == "riders")):
        first = passed[min(passed, key=lambda row: row or 0)].in_words(rows.table)
        when = "" if choices.skip_faulty else " on other days"
        text = f"Left out {counted(len(passed), word)} with a fault{when}. The first: {first}."
        findings.left_out += [
            SkippedRow(fault.row or 0, "", f"{fault.column} {fault.value!r} {fault.problem}")
            for fault in passed.values()
        ]
        if choices.skip_faulty:
            findings.offers["skip_faulty"] = Offer(text, True)
        else:
            findings.notes.append(text)
    if faulty := {fault.row for fault in findings.faults} - {None}:
        verb = agreeing(len(faulty), "has a fault", "have faults")
        findings.offers["skip_faulty"] = Offer(f"{counted(len(faulty), word)} {verb}.", False)
    return findings


def _with_list(
    base: Scenario, rows: RowsByDay, entries: tuple[Any, ...], choices: Choices
) -> Scenario:
    key = KEYS[rows.table.kind]
    if key == "cars":  # the number of cars available belongs to the list that it was set for
        return edits.with_cars(
            base if choices.add else base.with_settings(fleet_size=None), entries
        )
    hubs = entries if key == "hubs" else (*base.hubs, *rows.hubs)
    ids = {None, *(hub.id for hub in (base.hub, *hubs) if hub)}
    changes = {
        "hubs": hubs,
        "stops": base.stops if rows.stops is None else rows.stops,
        "trains": [call for call in base.trains if call.hub in ids],
        "set_downs": edits.kept_set_downs(base, [base.hub, *hubs]),
    }
    if key == "hubs":
        base = edits.with_lines_of_hubs(base, hubs)
    return base.replace(**changes | {key: entries})


def _fitted_in(
    base: Scenario,
    scenario: Scenario,
    rows: RowsByDay,
    day: str,
    entries: list[Any],
    choices: Choices,
    findings: Findings,
) -> Scenario:
    """Apply what follows from new riders or cars: their log, their trains and their night."""
    kind: Any = rows.table.kind
    if _says_made_up(rows.table):
        scenario = edits.with_made_up(scenario, kind)
    elif not set(getattr(base, KEYS[kind])) & set(getattr(scenario, KEYS[kind])):
        scenario = edits.with_real(scenario, kind)
    if kind == "riders":
        if days := rows.log_days:
            log = BookingLog(source=PurePath(rows.table.source).name[:MAX_TEXT_LENGTH], days=days)
            scenario = scenario.replace(log=log, logged_day=LoggedDay(day=day))
        elif not choices.add:
            scenario = without_log(scenario)
    if not rows.is_exact:
        scenario, moved = on_one_day(scenario)
        if moved:
            others = "cars" if isinstance(moved[0], Party) else "riders"
            findings.notes.append(
                f"The times of {listed(entry.label for entry in moved)} are now past 24:00, in "
                f"the same night as the {others}."
            )
    if scenario.vans() and not base.vans() and not scenario.settings.cost_weight:
        scenario = ready_for_vans(scenario)
        findings.notes.append(
            "As for any new van service, plans now weigh cost, and keep the usual promises. "
            + promises_in_words(scenario)
        )
    if kind == "riders" and base.trains:
        met = meet_trains(scenario, entries)
        if met.moved or met.stranded:
            text = (
                moves_story(met)
                if rows.meets_trains
                else "Riders keep their times, also between trains."
            )
            findings.offers["meet_trains"] = Offer(text, rows.meets_trains)
        scenario = met.scenario if rows.meets_trains else scenario
    return _with_bookings(scenario, rows, choices, findings) if kind == "riders" else scenario


def _with_bookings(
    scenario: Scenario, rows: RowsByDay, choices: Choices, findings: Findings
) -> Scenario:
    """Offer to draw booking times for a log that has none, and draw them if that is chosen."""
    are_drawn = rows.has_drawn_bookings or (choices.add and scenario.study.drawn_bookings)
    scenario = with_study(scenario, drawn_bookings=are_drawn)
    if has_own_booking_times(scenario) or rows.has_booking_times:
        if choices.draw_bookings:
            findings.notes.append("No booking times were drawn, since there are some already.")
    elif choices.draw_bookings:
        text = f"Made up booking times: {habits_in_words(REAL_HABITS)}"
        findings.offers["draw_bookings"] = Offer(text, True)
        return with_drawn_bookings(scenario)
    elif rows.log_days or rows.table.has("pickup_time", "dropoff_time"):
        text = "No column says when trips were booked, so all count as known the evening before."
        findings.offers["draw_bookings"] = Offer(text, False)
    return scenario


def _says_made_up(table: Table) -> bool:
    """Return whether a table says that its rows are made up, as our own exports do."""
    word = "riders" if table.kind == "riders" else "cars|vans"
    cells = (str(cell) for _, row in table.rows[:1] for cell in row)
    return any(re.match(rf"The [^.]*\b({word})\b[^.]* made up\.", cell) for cell in cells)


def _points(scenario: Scenario) -> set[tuple[str, float, float]]:
    return {(place.id, place.lat, place.lon) for place in scenario.places().values()}
