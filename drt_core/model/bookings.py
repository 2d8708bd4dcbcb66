"""The days of a booking log: packing one, and making one the scenario's."""

import csv
import datetime as dt
import io
from collections.abc import Sequence

from drt_core.errors import InputError
from drt_core.model.edits import check_movable
from drt_core.model.evidence import LogDay, LoggedDay
from drt_core.model.scenario import Party, Scenario
from drt_core.model.trains import meet_trains
from drt_core.words import counted


def packed(day: str, parties: Sequence[Party]) -> LogDay:
    usual = {key: field.default for key, field in Party.model_fields.items()}
    keys = [key for key in usual if any(getattr(party, key) != usual[key] for party in parties)]
    text = io.StringIO()
    rows = ([getattr(party, key) for key in keys] for party in parties)
    csv.writer(text, lineterminator="\n").writerows([keys, *rows])
    persons = sum(party.persons for party in parties)
    return LogDay(day=day, parties=len(parties), persons=persons, rows=text.getvalue())


def parties_of(day: LogDay) -> list[Party]:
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
    """A date with its weekday, since a Sunday says little about a Monday."""
    try:
        return f"{dt.date.fromisoformat(day):%a} {day}"
    except ValueError:
        return day


def day_with_counts(day: LogDay) -> str:
    parties = counted(day.parties, "party", "parties")
    return f"{day_in_words(day.day)}: {parties}, {counted(day.persons, 'rider')}"


def with_logged_day(scenario: Scenario, name: str) -> Scenario:
    """That day's riders take the place of the scenario's. Those of a deleted hub stay out."""
    check_movable(scenario)
    days = {each.day: each for each in (scenario.log.days if scenario.log else ())}
    if name not in days:
        raise InputError(f"The booking log has no day {name}.")
    hubs = {None, *(hub.id for hub in scenario.all_hubs())}
    meets = bool(scenario.logged_day and scenario.logged_day.meets_trains)
    opened = scenario.replace(
        demand=[party for party in parties_of(days[name]) if party.hub in hubs],
        logged_day=LoggedDay(day=name, meets_trains=meets),
    )
    return meet_trains(opened).scenario if meets else opened


def without_log(scenario: Scenario) -> Scenario:
    return scenario.replace(log=None, logged_day=None)
