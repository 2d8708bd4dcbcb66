"""Import the service's zone, or where people live, from a file."""

from dataclasses import replace
from pathlib import PurePath
from typing import Any

import streamlit as st

from drt_core.dashboard.data_page import table_input
from drt_core.dashboard.data_page.table_input import Upload
from drt_core.dashboard.parts.text import say
from drt_core.dashboard.state.memos import remembered
from drt_core.dashboard.state.workspace import Workspace
from drt_core.demand.sample import with_forecast
from drt_core.errors import InputError
from drt_core.files.imports.zones import joined, read_population, read_zones
from drt_core.files.tables.columns import Kind
from drt_core.limits import MAX_TEXT_LENGTH
from drt_core.roads.prepared_area import Area
from drt_core.words import listed

_FILES = "GeoJSON, KML, a GeoPackage, a zipped shapefile, or a table"


def _upload(workspace: Workspace, kind: Kind) -> Upload | None:
    taken = st.session_state.get(f"taken-{kind}")
    # After a look elsewhere its choices are gone, and it would be taken anew without them.
    if taken and not (taken[0] == workspace.saved.id and table_input.is_in_its_box(kind)):
        table_input.used_up(kind)
    if (file := table_input.table_file(kind, _FILES)) is None:
        st.session_state.pop(f"taken-{kind}", None)
        return None
    try:
        return table_input.read_upload(kind, kind, file, st.container())
    except InputError as error:
        say(str(error), "error")
        return None


def _read(upload: Upload, area: Area, read: Any) -> Any:
    """Read an upload with `read`, and show the importer's questions, faults and notes.

    Return what the file holds, or None while a question or a fault blocks the import.
    """
    top, own = st.container(), table_input.assigned(upload)
    found, findings = remembered(
        f"{own.table.kind} read",
        (own.id, own.table.rows, own.table.columns, own.choices, area.id),
        "Reading the places",
        lambda: read(own.table, area.box, own.choices),
    )
    with top:
        table_input.offers_and_faults(own, findings)
        table_input.remarks(findings)
    return None if findings.is_blocked else found


def _use(workspace: Workspace, kind: Kind, **changes: Any) -> None:
    """Apply what was read from a file to the scenario's forecast, unless that is done already.

    It is applied at once, so that a file is never shown yet unused, and only once, so that the
    change can be undone.
    """
    if st.session_state.get(f"taken-{kind}") != (taken := (workspace.saved.id, changes)):
        st.session_state[f"taken-{kind}"] = taken
        with workspace.action():
            workspace.edit(lambda scenario: with_forecast(scenario, **changes))
        st.rerun()


def zone(workspace: Workspace, area: Area) -> None:
    """Let the user upload polygons, and make the chosen ones the forecast's zone."""
    if (upload := _upload(workspace, "zones")) is None:
        return
    top = st.container()
    if not (zones := _read(upload, area, read_zones)):
        return
    name = PurePath(upload.table.source).stem
    if len(zones) > 1:
        names = sorted({zone.name for zone in zones})
        label = f"Which of its {len(zones):,} polygons?"
        if wanted := top.multiselect(label, names, placeholder="All", key=f"zones-{upload.id}"):
            zones, name = [zone for zone in zones if zone.name in wanted], listed(wanted, 3)
    _use(workspace, "zones", zone=joined(zones), zone_name=name[:MAX_TEXT_LENGTH])


def population(workspace: Workspace, area: Area) -> None:
    """Let the user upload where people live, and make that the forecast's population."""
    if (upload := _upload(workspace, "people")) is None:
        return
    top, table = st.container(), upload.table
    others = [n for n, key in enumerate(table.columns) if key in (None, "people")]
    guess = next((n for n in others if table.columns[n]), None if others else -1)
    column = top.selectbox(
        "Which column counts the people?",
        [*others, -1],
        None if guess is None else [*others, -1].index(guess),
        lambda n: table.header[n] if n >= 0 else "None: each row is one home",
        f"people-{upload.id}",
    )
    if column is None:
        return
    columns = [
        "people" if n == column else None if key == "people" else key
        for n, key in enumerate(table.columns)
    ]
    counting = Upload(f"{upload.id}-{column}", replace(table, columns=columns))
    if found := _read(counting, area, read_population):
        _use(workspace, "people", population=found, homes="population")
