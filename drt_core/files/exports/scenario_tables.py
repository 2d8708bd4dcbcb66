"""A scenario's lists as tables to edit, to export or to use as templates, and the way back."""

import re
from typing import Any

import pandas as pd

from drt_core.files.tables.columns import COLUMNS, KEYS, Kind
from drt_core.files.tables.table import OWN_SHEET, Table
from drt_core.model.car import CAR_TIMES, Car
from drt_core.model.clock import NIGHT_ENDS_S, parse_clock
from drt_core.model.party import Party
from drt_core.model.place import Place
from drt_core.model.scenario import Scenario
from drt_core.model.scenario_file import load_example
from drt_core.model.shift import write_shifts
from drt_core.presentation.plan_tables import with_note

_TEMPLATE_ROWS = 3
_RECORDS: dict[Kind, type[Party | Car]] = {"riders": Party, "cars": Car}
_DTYPES = dict.fromkeys(("text", "time", "direction", "shifts"), "string")
_DTYPES |= {"count": "Int64", "flag": "boolean"}


def frame_of(
    scenario: Scenario, kind: Kind, of_ends: tuple[str, ...] = ("lat", "lon")
) -> pd.DataFrame:
    """Return one of a scenario's lists as a frame. A car's ends get the columns `of_ends`."""
    record = _RECORDS.get(kind, Place)
    keys = [
        part
        for key in record.model_fields
        if scenario.shows(record, key)
        for part in (
            [f"{key}_{own}" for own in of_ends] if key in ("origin", "destination") else [key]
        )
    ]
    keys.sort(key=lambda key: key == "hub")
    entries = [
        entry.to_dict() | {key: getattr(entry, key) for key in entry.newer_keys()}
        for entry in getattr(scenario, KEYS[kind])
    ]
    for entry in entries:
        if "shifts" in entry:
            entry["shifts"] = write_shifts(entry["shifts"]) or None
    frame = pd.json_normalize(entries, sep="_").reindex(columns=keys)
    return frame.astype({key: _DTYPES.get(COLUMNS[kind][key].content, "float64") for key in keys})


def editable_frame(scenario: Scenario, kind: Kind) -> pd.DataFrame:
    """Return `frame_of` with vans' shifts in front, and without windows that no car can have."""
    frame = frame_of(scenario, kind)
    if kind == "cars" and scenario.vans():
        frame.insert(list(frame).index("seats") + 1, "shifts", frame.pop("shifts"))
        if all(car.shifts for car in scenario.cars):
            return frame.drop(columns=list(CAR_TIMES))
    return frame


def table_of(frame: pd.DataFrame, kind: Kind) -> Table:
    """Return an edited frame as a table to import, without its empty rows."""
    grid = [
        ["" if pd.isna(cell) else cell for cell in row] for row in frame.astype(object).to_numpy()
    ]
    rows = [(number, cells) for number, cells in enumerate(grid, 1) if any(c != "" for c in cells)]
    labels = [COLUMNS[kind][key].label for key in frame.columns]
    return Table(kind, f"The table of {kind}", labels, list(frame.columns), rows)


def own_tables(scenario: Scenario) -> dict[str, pd.DataFrame]:
    """Return tables of riders, cars and stops, with all that an import needs to restore them."""
    kinds: tuple[Kind, ...] = ("riders", "cars", "stops")
    return {OWN_SHEET.format(kind): own_table(scenario, kind) for kind in kinds}


def own_table(scenario: Scenario, kind: Kind) -> pd.DataFrame:
    frame = frame_of(scenario, kind, ("id", "name", "lat", "lon"))
    if kind == "riders" and any(party.hub for party in scenario.demand):
        hubs = [party.hub and scenario.hub_by_id(party.hub) for party in scenario.demand]
        for key in ("name", "lat", "lon"):
            frame[f"hub_{key}"] = [getattr(hub, key, None) for hub in hubs]
    if "shifts" in frame and frame["shifts"].isna().all():
        del frame["shifts"]  # so that a scenario without any keeps the columns that it had
    by_content = {key: COLUMNS[kind][key].content for key in frame.columns}
    times = [t for key in by_content if by_content[key] == "time" for t in frame[key].dropna()]
    if "shifts" in frame:
        times += [shift.start for car in scenario.cars for shift in car.shifts]
    if "booked_at" in frame or any(parse_clock(time) < NIGHT_ENDS_S for time in times):
        frame["exact_times"] = "yes"  # or they might be taken for those of another day
    if "booked_at" in frame and scenario.study.drawn_bookings:
        frame["drawn_bookings"] = "yes"
    for key in (key for key, content in by_content.items() if content in ("rate", "metres")):
        frame[key] = frame[key].astype(object).map(_unmistakable)
    return with_note(frame, scenario, "note")


def _unmistakable(amount: Any) -> Any:
    """Add a 0 to an amount such as 1.125, which could else be read as a thousand and more."""
    return f"{amount}0" if re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", str(amount)) else amount


def template(kind: Kind) -> pd.DataFrame:
    """Return the first rows of a shipped example, as a table to fill in."""
    example = load_example("service" if kind == "stops" else "demo")
    return frame_of(example, kind).head(_TEMPLATE_ROWS)
