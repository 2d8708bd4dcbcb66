"""Take in an edited table, with the same effects as those edits have on the map."""

from contextlib import suppress
from typing import NamedTuple

import pandas as pd

from drt_core.editing import edits
from drt_core.errors import InputError
from drt_core.files.exports.scenario_tables import table_of
from drt_core.files.imports.importing import import_table
from drt_core.files.tables.columns import KEYS, Kind
from drt_core.files.tables.import_findings import Choices
from drt_core.model.scenario import Scenario

_MOST_FAULTS = 10


class Edited(NamedTuple):
    scenario: Scenario
    as_typed: bool  # false where the edit has also changed other cells


def apply_frame(scenario: Scenario, frame: pd.DataFrame, kind: Kind) -> Edited:
    """Return the scenario with an edited table in place of that list, or raise an `InputError`."""
    base = scenario if kind == "cars" else _with_what_follows(scenario, frame, kind)
    reading = import_table(base, table_of(frame, kind), Choices(as_typed=True))
    if (typed := reading.scenario) is None:
        raise InputError("\n".join(reading.messages()[:_MOST_FAULTS]))
    if kind == "cars":
        # A van's first shifts clear its windows, and a van whose cell is empty is given some.
        rostered, before = ({c.id for c in each.cars if c.shifts} for each in (typed, scenario))
        in_cells = frame["shifts"].fillna("").astype(bool).sum() if "shifts" in frame else 0
        as_typed = rostered <= before and in_cells == len(rostered)
        return Edited(edits.with_cars(scenario, typed.cars), bool(as_typed))
    after = _with_trains_kept(scenario, typed)
    return Edited(after, after is typed)


def _with_what_follows(scenario: Scenario, frame: pd.DataFrame, kind: Kind) -> Scenario:
    """Move, name or delete each edited place on which riders or cars may depend."""
    places = getattr(scenario, KEYS[kind])
    rows = {row["id"]: row for row in frame.astype(object).fillna("").to_dict("records")}
    in_use = {end.id for car in scenario.cars for end in (car.origin, car.destination)}
    in_use |= {hub.id for hub in scenario.hubs}
    for place in (place for place in places if place.id in in_use):
        if row := rows.get(place.id):
            with suppress(InputError):  # the importer finds it again, and names the cell
                changes = {"name": row["name"] or None, "lat": row["lat"], "lon": row["lon"]}
                changes = {key: new for key, new in changes.items() if new != getattr(place, key)}
                scenario = edits.change_place(scenario, place.id, **changes)
        elif len(frame) < len(places):
            scenario = edits.delete_place(scenario, place.id)
    return scenario


def _with_trains_kept(before: Scenario, after: Scenario) -> Scenario:
    """Turn round each party of which only the direction was changed, keeping it near its train."""
    old = {party.id: party for party in before.demand}
    for party in after.demand:
        was = old.get(party.id, party)
        if was.direction != party.direction and was.replace(direction=party.direction) == party:
            as_it_was = edits.change_place(after, party.id, direction=was.direction)
            after = edits.turn_round(as_it_was, party.id)
    return after
