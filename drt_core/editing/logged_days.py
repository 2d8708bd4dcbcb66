"""The days of a booking log: packing one, making one the scenario's, and drawing its bookings."""

import csv
import datetime as dt
import io
import zlib
from collections.abc import Sequence

import numpy as np

from drt_core.editing.booking_times import UNIFORMS_PER_BOOKING, notice_ends_s, with_drawn_notice
from drt_core.editing.edits import check_movable
from drt_core.editing.train_choice import meet_trains
from drt_core.errors import InputError
from drt_core.model.booking_log import BookingLog, LogDay, LoggedDay
from drt_core.model.forecast import REAL_HABITS
from drt_core.model.party import Party
from drt_core.model.scenario import Scenario


def packed(day: str, parties: Sequence[Party]) -> LogDay:
    """Return a day of the log that holds these parties."""
    usual = {key: field.default for key, field in Party.model_fields.items()}
    keys = [key for key in usual if any(getattr(party, key) != usual[key] for party in parties)]
    text = io.StringIO()
    rows = ([getattr(party, key) for key in keys] for party in parties)
    csv.writer(text, lineterminator="\n").writerows([keys, *rows])
    persons = sum(party.travellers for party in parties)
    return LogDay(day=day, parties=len(parties), persons=persons, rows=text.getvalue())


def parties_of(day: LogDay) -> list[Party]:
    """Unpack the parties of a day of the log."""
    where = f"The booking log's day {day.day}"
    try:
        rows = list(csv.DictReader(io.StringIO(day.rows, newline="")))
    except csv.Error as error:
        raise InputError(f"{where} is damaged ({error}).") from None
    return [
        Party.from_dict({key: cell for key, cell in row.items() if cell}, f"{where}, row {number}")
        for number, row in enumerate(rows, 1)
    ]


def day_in_words(day: str) -> str:
    """Return a date with its weekday, since a Sunday says little about a Monday."""
    try:
        return f"{dt.date.fromisoformat(day):%a} {day}"
    except ValueError:
        return day


def with_logged_day(scenario: Scenario, name: str) -> Scenario:
    """Return the scenario with that day's riders in place of its own.

    Edits to the riders of the day that was open go into the log.
    """
    check_movable(scenario)
    log, shown = scenario.log, scenario.logged_day
    days = {each.day: each for each in (log.days if log else ())}
    if log is None or name not in days:
        raise InputError(f"The booking log has no day {name}.")
    if shown and shown.day in days and _opened(scenario, days[shown.day]).demand != scenario.demand:
        days[shown.day] = packed(shown.day, scenario.demand)
        scenario = scenario.replace(log=BookingLog(source=log.source, days=tuple(days.values())))
    return _opened(scenario, days[name])


def logged_parties(scenario: Scenario, day: LogDay) -> tuple[Party, ...]:
    """Return a day's parties, with their edits if it is the day that is open."""
    is_open = scenario.logged_day and scenario.logged_day.day == day.day
    return (scenario if is_open else _opened(scenario, day)).demand


def _opened(scenario: Scenario, day: LogDay) -> Scenario:
    """Return the scenario with this day's riders, except those of a hub that was deleted."""
    hubs = {None, *(hub.id for hub in scenario.all_hubs())}
    meets = bool(scenario.logged_day and scenario.logged_day.meets_trains)
    opened = scenario.replace(
        demand=[party for party in parties_of(day) if party.hub in hubs],
        logged_day=LoggedDay(day=day.day, meets_trains=meets),
    )
    opened = meet_trains(opened).scenario if meets else opened
    return _drawn(opened) if scenario.study.drawn_bookings and not day.has("booked_at") else opened


def has_own_booking_times(scenario: Scenario) -> bool:
    """Return whether any rider, of any day of the log, has a booking time that was given."""
    days = scenario.log.days if scenario.log else ()
    return not scenario.study.drawn_bookings and (
        any(party.booked_at for party in scenario.demand) or any(d.has("booked_at") for d in days)
    )


def with_drawn_bookings(scenario: Scenario, wanted: bool = True) -> Scenario:
    """Return the scenario with drawn booking times on every day of its log, or without any.

    The other days get theirs when they are opened, after their riders have met the trains.
    """

    def cleared(parties: Sequence[Party]) -> list[Party]:
        return [party.model_copy(update={"booked_at": None}) for party in parties]

    if log := scenario.log:
        days = [
            packed(d.day, cleared(parties_of(d))) if d.has("booked_at") else d for d in log.days
        ]
        scenario = scenario.replace(log=log.replace(days=days))
    study = scenario.study.replace(drawn_bookings=wanted)
    scenario = scenario.replace(demand=cleared(scenario.demand), study=study)
    return _drawn(scenario) if wanted else scenario


def _drawn(scenario: Scenario) -> Scenario:
    """Return the scenario with booking times as at real services, seeded by its day's name."""
    parties, name = scenario.demand, scenario.logged_day.day if scenario.logged_day else ""
    rng = np.random.default_rng(zlib.crc32(name.encode()))
    uniforms = rng.random((len(parties), UNIFORMS_PER_BOOKING)).tolist()
    ends_s = (notice_ends_s(scenario, party) for party in parties)
    return scenario.replace(demand=with_drawn_notice(parties, ends_s, REAL_HABITS, uniforms))


def without_log(scenario: Scenario) -> Scenario:
    return scenario.replace(log=None, logged_day=None)
