"""Riders, cars, stops and hubs as tables that stay in step with the map."""

from dataclasses import dataclass
from typing import Any

import pandas as pd
import streamlit as st

from drt_core.dashboard.parts.log_picker import day_picker
from drt_core.dashboard.parts.text import say
from drt_core.dashboard.parts.widgets import acting
from drt_core.dashboard.state.workspace import Workspace
from drt_core.editing import edits
from drt_core.editing.additions import place_hub
from drt_core.errors import InputError
from drt_core.files.exports.scenario_tables import editable_frame
from drt_core.files.imports.edited_tables import apply_frame
from drt_core.files.tables.columns import COLUMNS, KEYS, Kind
from drt_core.limits import MAX_TEXT_LENGTH
from drt_core.model.scenario import Scenario
from drt_core.presentation.plan_tables import DIRECTIONS
from drt_core.words import listed

_SERVICE_HELP = (
    " A rider's train is “At the hub by”, or from the hub “Earliest pick-up”. A van's shifts read "
    "like 05:30-09:30, 15:30-19:30."
)
_TITLES = {"stops": "Listed stops", "hubs": "Further hubs"}


@dataclass
class _Sheet:
    """The frame under a table editor, and what it shows.

    Streamlit keeps edits apart from the frame under them, so that must stay while they last.
    """

    key: str
    frame: pd.DataFrame
    shows: object  # what the frame with its edits stands for
    edited: bool = False


def editors(workspace: Workspace) -> None:
    """Draw the editable tables, and the main hub's form."""
    service_help = _SERVICE_HELP if workspace.shows_a_service else ""
    if workspace.scenario.has_bookings:
        service_help += " An empty “Booked at” means the evening before."
    with st.container(horizontal=True, vertical_alignment="center"):
        say(
            "Type into a cell, add a row at the end, or tick rows and press Delete. Times read "
            "like 06:30; an empty one means any time." + service_help,
            "soft",
        )
        for label, step, stack in (
            ("Undo", workspace.undo, workspace.undo_stack),
            ("Redo", workspace.redo, workspace.redo_stack),
        ):
            st.button(
                label,
                icon=f":material/{label.lower()}:",
                on_click=acting(workspace, step),
                disabled=not stack,
            )
    with st.container(width=420):
        day_picker(workspace)
    for kind in KEYS:
        with st.container():
            if kind in ("riders", "cars") or workspace.shows_a_service:
                _editor(workspace, kind)
    _hub(workspace)


def _entries(scenario: Scenario, kind: Kind) -> object:
    return getattr(scenario, KEYS[kind]), scenario.is_service


def _editor(workspace: Workspace, kind: Kind) -> None:
    sheet: _Sheet | None = st.session_state.get(f"sheet-{kind}")
    entries = _entries(workspace.scenario, kind)
    if sheet is None or sheet.shows != entries or sheet.key not in st.session_state:
        key = f"editor-{kind}-{workspace.saved.id}-{workspace.saved.revision}"
        sheet = st.session_state[f"sheet-{kind}"] = _Sheet(
            key, editable_frame(workspace.scenario, kind), entries
        )
    say(_TITLES.get(kind, kind.capitalize()), "label")
    edited = st.data_editor(
        sheet.frame,
        key=sheet.key,
        num_rows="dynamic",
        hide_index=True,
        placeholder="",
        height=min(35 * len(sheet.frame) + 110, 320),
        column_config={key: _column(workspace.scenario, kind, key) for key in sheet.frame.columns},
        on_change=lambda: setattr(sheet, "edited", True),
    )
    if kind == "cars" and (note := _on_the_slider(workspace.scenario)):
        say(note, "soft")
    if sheet.edited:
        try:
            changed, as_typed = apply_frame(workspace.scenario, edited, kind)
        except InputError as error:
            say(f"Not saved yet:\n{error}", "warning")
            return
        with workspace.action():
            workspace.edit(lambda _: changed)
        sheet.shows, sheet.edited = _entries(workspace.scenario, kind) if as_typed else None, False
        st.rerun()


def _on_the_slider(scenario: Scenario) -> str:
    size = len(scenario.fleet())
    spare, copies = scenario.cars[size:], scenario.fleet()[len(scenario.cars) :]
    if not (spare or copies):
        return ""
    effect = "leaves out" if spare else "adds copies:"
    cars = listed(car.label for car in spare or copies)
    return f"The slider on the Plan page stands at {size}, which {effect} {cars}."


def _column(scenario: Scenario, kind: Kind, key: str) -> Any:
    label, content = COLUMNS[kind][key][:2]
    if key in ("direction", "hub"):
        hubs = {hub.id: hub.label for hub in scenario.all_hubs()}
        labels = hubs if key == "hub" else DIRECTIONS
        return st.column_config.SelectboxColumn(
            label, options=list(labels), format_func=lambda value: labels[str(value)]
        )
    if content == "rate":
        return st.column_config.NumberColumn(label, help="Empty means the scenario's own rate.")
    if content == "flag":
        return st.column_config.CheckboxColumn(label)
    if content in ("text", "time", "shifts"):
        return st.column_config.TextColumn(label)
    return st.column_config.NumberColumn(
        label, format="%.6f" if content in ("lat", "lon") else "%d"
    )


def _hub(workspace: Workspace) -> None:
    hub = workspace.scenario.hub
    name_key, lat_key, lon_key = (f"hub-{part}-{hub}" for part in ("name", "lat", "lon"))

    def take() -> None:
        name, lat, lon = (st.session_state[key] for key in (name_key, lat_key, lon_key))
        if lat is None or lon is None:
            raise InputError("The hub needs a latitude and a longitude.")
        if hub and (hub.lat, hub.lon) == (lat, lon):
            workspace.edit(lambda s: edits.change_place(s, hub.id, name=name or None))
        else:
            workspace.edit(lambda s: place_hub(s, lat, lon, name or None))

    say("Main hub" if workspace.scenario.hubs else "Hub", "label")
    with st.form("hub", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        st.text_input("Name", (hub and hub.name) or "", MAX_TEXT_LENGTH, name_key)
        st.number_input("Latitude", -90.0, 90.0, hub.lat if hub else None, 0.001, "%.6f", lat_key)
        st.number_input(
            "Longitude", -180.0, 180.0, hub.lon if hub else None, 0.001, "%.6f", lon_key
        )
        st.form_submit_button("Set the hub", on_click=acting(workspace, take))
