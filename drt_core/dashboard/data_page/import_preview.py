"""Import riders, cars or stops: a preview of what was understood, and then one button."""

from dataclasses import replace
from functools import partial
from pathlib import PurePath
from typing import Any

import pandas as pd
import streamlit as st

from drt_core.dashboard.data_page import table_input
from drt_core.dashboard.data_page.table_input import Upload
from drt_core.dashboard.parts.frame import section
from drt_core.dashboard.parts.log_picker import logged_days
from drt_core.dashboard.parts.text import say
from drt_core.dashboard.parts.widgets import acting
from drt_core.dashboard.state.memos import remembered
from drt_core.dashboard.state.workspace import Workspace
from drt_core.editing.additions import place_hub
from drt_core.editing.logged_days import day_in_words
from drt_core.files.exports.scenario_tables import editable_frame, template
from drt_core.files.exports.spreadsheets import table_csv, tables_workbook
from drt_core.files.imports.importing import Reading, import_day, read_stops
from drt_core.files.imports.rows_by_day import RowsByDay, read_rows_by_day
from drt_core.files.tables.columns import COLUMNS, KEYS, STOP_KEYS, Kind
from drt_core.files.tables.import_findings import Busiest
from drt_core.limits import MAX_TEXT_LENGTH
from drt_core.model.distance import Point
from drt_core.model.map_area import AreaRef
from drt_core.model.place import Place
from drt_core.model.scenario import Scenario
from drt_core.presentation.plan_tables import DIRECTIONS
from drt_core.presentation.sentences.small_print import CREDIT
from drt_core.roads.geo import box_around, centre_of, contains
from drt_core.words import counted, vehicle_noun

_KINDS: dict[str, Kind] = {"Riders": "riders", "Cars": "cars", "Stops": "stops"}
_NEEDS = {
    "riders": "a list of riders or a booking log. Each row needs a place: coordinates, or the id "
    "of a stop. With a pick-up and a drop-off, the hub's end gives the direction",
    "cars": "a list of cars or vans. Each row needs the coordinates of an origin or depot. "
    "A van's shifts read like 05:30-09:30, 15:30-19:30",
    "stops": "a list of stops, or a GTFS feed's stops.txt. Each row needs coordinates",
}
_LOOKED_UP = "looked-up"
_AROUND_A_NEW_HUB_M = 12_000


def upload(workspace: Workspace) -> None:
    """Draw the section in which a table is chosen, previewed and imported."""
    side, stage = st.columns([1, 2.4], gap="large")
    with side:
        kind = section("import-kind", _KINDS)
        file = table_input.table_file(kind, f"A table of {kind}")
        controls = st.container()
        if file is None:
            _templates(kind)
    with stage:
        if file is None:
            say(
                f"Choose {_NEEDS[kind]}. It can be CSV, Excel, JSON, KML, a GeoPackage or a zipped "
                "shapefile. You see a preview, and nothing changes until you confirm.",
                "info",
            )
            logged_days(workspace)
            return
        top = st.container()
        own = table_input.assigned(table_input.read_upload(kind, kind, file, controls))
        below = st.container()
        with top:
            stops = _stops(workspace, own, file, controls, below)
            reading = None if stops is None else _preview(workspace, own, stops)
        if reading:
            table_input.left_out(reading.findings)


def _templates(kind: Kind) -> None:
    rows = f"real bus stops. {CREDIT}" if kind == "stops" else "made-up rows"
    say(f"Templates, with {rows}", "soft")
    with st.container(horizontal=True):
        for label, ending, make in (
            ("CSV", "csv", lambda: table_csv(template(kind))),
            ("Excel", "xlsx", lambda: tables_workbook({kind: template(kind)})),
        ):
            st.download_button(
                label, make, f"{kind}.{ending}", on_click="ignore", icon=":material/download:"
            )


def _near(workspace: Workspace) -> Point | None:
    area = workspace.area()
    return centre_of(area.box) if area else None


def _stops(
    workspace: Workspace, bookings: Upload, their_file: Any, controls: Any, below: Any
) -> list[Place] | None:
    """Return the stops that the bookings refer to; None while their own table cannot be read."""
    if not bookings.table.has(*STOP_KEYS):
        return []
    with controls:
        file = table_input.table_file(_LOOKED_UP, "The table of the stops that it names")
    if file is None and bookings.table.has_a_sheet_of("stops"):
        file = their_file
    if file is None:
        return []
    own = table_input.read_upload(_LOOKED_UP, "stops", file, controls)
    with below:
        own = table_input.assigned(own, "What each column of the stops means")
    stops, findings = remembered(
        "stops read",
        (own.id, own.table.rows, own.table.columns, own.choices, workspace.scenario.hub),
        "Reading the stops",
        lambda: read_stops(workspace.scenario, own.table, own.choices, _near(workspace)),
    )
    table_input.offers_and_faults(own, findings)
    return None if findings.is_blocked else stops


def _preview(workspace: Workspace, own: Upload, stops: list[Place]) -> Reading:
    scenario, kind, choices = workspace.scenario, own.table.kind, own.choices
    if kind == "cars" and not choices.day and scenario.logged_day:
        choices = replace(choices, day=scenario.logged_day.day)
    slow_ones = replace(choices, day=None, skip_faulty=False, draw_bookings=False)  # read as before
    rows = remembered(
        "rows",
        (own.table.rows, own.table.columns, slow_ones, stops, workspace.saved[:2]),
        "Reading the rows",
        lambda: read_rows_by_day(scenario, own.table, slow_ones, _near(workspace), stops),
    )
    reading = import_day(scenario, rows, choices)
    findings, present = reading.findings, getattr(scenario, KEYS[kind])
    with st.container(horizontal=True, vertical_alignment="center"):
        _import_button(workspace, reading, bool(present) and not choices.add)
        if present:
            label = f"Add to the {len(present):,} that are there, instead of replacing them"
            st.toggle(label, choices.add, **own.chooser("add"))

    def beside(choice: str) -> None:
        if choice == "hub_radius_m" and findings.busiest:
            move = partial(_make_the_hub, workspace, findings.busiest, own.table.source)
            st.button("Make the busiest place the hub", on_click=acting(workspace, move))

    table_input.offers_and_faults(own, findings, beside)
    table_input.remarks(findings)
    if reading.scenario and reading.entries:
        _understood(reading.scenario, kind, len(reading.entries))
    elif not reading.day:
        _days(rows)
    return reading


def _in_words(reading: Reading) -> str:
    kind = reading.table.kind
    nouns = {"riders": "party", "stops": "stop"}
    return counted(len(reading.entries), nouns.get(kind) or vehicle_noun(reading.entries))


def _days(rows: RowsByDay) -> None:
    counts = [(day_in_words(day.day), day.parties, day.persons) for day in rows.log_days]
    if counts:
        frame = pd.DataFrame(counts, columns=["Day", "Parties", "Riders"])
        st.dataframe(frame, hide_index=True, height=min(35 * len(counts) + 38, 250), width=420)


def _import_button(workspace: Workspace, reading: Reading, replaces: bool) -> None:
    label = "Import"
    if reading.entries:
        label += f" {_in_words(reading)}"
        if replaces:
            label += " into a copy of the scenario"
    take = partial(_take, workspace, reading, replaces)
    st.button(label, type="primary", on_click=acting(workspace, take), disabled=not reading.entries)


def _understood(scenario: Scenario, kind: Kind, count: int) -> None:
    frame = editable_frame(scenario, kind).tail(count).dropna(axis=1, how="all")
    if "no_show" in frame and not frame["no_show"].any():
        del frame["no_show"]
    if "direction" in frame:
        frame["direction"] = frame["direction"].map(DIRECTIONS)
    frame = frame.rename(columns=lambda key: COLUMNS[kind][key].label)
    st.dataframe(frame, hide_index=True, placeholder="", height=min(35 * count + 38, 250))


def _make_the_hub(workspace: Workspace, busiest: Busiest, source: str) -> None:
    area = workspace.area()
    if not (area and contains(area.box, *busiest.point)):
        name = (busiest.name or PurePath(source).stem)[:MAX_TEXT_LENGTH]
        box = box_around([busiest.point], _AROUND_A_NEW_HUB_M)
        workspace.create_empty(name, AreaRef(name=name, box=box))
        workspace.tell(
            "success", f"That is not on this map, so it is in the new scenario “{name}”."
        )
    workspace.edit(lambda scenario: place_hub(scenario, *busiest.point, busiest.name))


def _take(workspace: Workspace, reading: Reading, replaces: bool) -> None:
    imported, kind = reading.scenario or workspace.scenario, reading.table.kind
    if replaces:
        workspace.create(imported.replace(description=None))
    else:
        workspace.edit(lambda _: imported)
    if crs := reading.findings.offers.get("crs"):  # the next table is likely from the same office
        st.session_state.last_crs = crs.taken
    for slot in (kind, _LOOKED_UP):
        table_input.used_up(slot)
    what = _in_words(reading)
    if reading.day:
        what += f" of {day_in_words(reading.day)}"
    if workspace.area() is None:
        step = "Choose its map next, under Map area"
    elif imported.hub is None:
        step = "Choose its hub next, under Map area"
    else:
        step = "See the Plan page"
    workspace.tell("success", f"Imported {what} into “{workspace.scenario.name}”. {step}.")
