"""Import a table: preview what was understood, assign columns, and see every fault at once."""

from dataclasses import replace
from functools import partial

import pandas as pd
import streamlit as st

from drt_core.dashboard.frame import section
from drt_core.dashboard.text import say
from drt_core.dashboard.widgets import acting, table
from drt_core.dashboard.workspace import Workspace
from drt_core.exchange.columns import COLUMNS, KEYS, Kind
from drt_core.exchange.frames import frame_of, template
from drt_core.exchange.importing import Reading, import_table
from drt_core.exchange.spreadsheets import table_csv, tables_workbook
from drt_core.exchange.table import Table, find_table
from drt_core.limits import MAX_TABLE_BYTES, MEGABYTE
from drt_core.model.edits import with_real
from drt_core.model.scenario import Scenario
from drt_core.results.notes import CREDIT
from drt_core.roads.geo import centre_of
from drt_core.words import counted

_ENDINGS = ["csv", "tsv", "txt", "xlsx", "xls", "ods", "geojson", "json"]
_ENCODINGS = ["utf-8", "utf-16", "windows-1252", "windows-1250", "windows-1251", "gb18030", "big5"]
_KINDS: dict[str, Kind] = {"Riders": "riders", "Cars": "cars", "Stops": "stops"}


def upload(workspace: Workspace) -> None:
    side, stage = st.columns([1, 2], gap="large")
    with side:
        kind = section("import-kind", _KINDS)
        key = f"table-{kind}-{workspace.saved.id}-{workspace.saved.revision}"
        file = st.file_uploader(
            f"A table of {kind}", _ENDINGS, key=key, max_upload_size=MAX_TABLE_BYTES // MEGABYTE
        )
        encoding = st.selectbox(
            "Encoding of a text file",
            _ENCODINGS,
            index=None,
            placeholder="Find out by itself",
            accept_new_options=True,
        )
        _templates(kind)
    with stage:
        if file is None:
            needed = (
                "a latitude and a longitude"
                if kind != "cars"
                else "the latitude and longitude of the car's origin"
            )
            say(
                f"Choose a file to see a preview. Each row needs {needed}; all else is optional. "
                "Nothing changes until you confirm.",
                "info",
            )
            return
        found = find_table(kind, file.getvalue(), file.name, encoding)
        if len(found.sheet_names) > 1 and (
            sheet := st.selectbox(
                "Sheet", found.sheet_names, index=None, placeholder="The likeliest one"
            )
        ):
            found = find_table(kind, file.getvalue(), file.name, encoding, sheet)
        _preview(workspace, _assign(found, file.file_id), file.file_id)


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


def _assign(found: Table, file_id: str) -> Table:
    columns, chosen = COLUMNS[found.kind], []
    keys = list(columns)
    with (
        st.expander("What each column means", expanded=None in found.columns),
        st.container(horizontal=True),
    ):
        for number, (header, guess) in enumerate(zip(found.header, found.columns, strict=True)):
            with st.container(width=190, gap="xsmall"):
                say(header, "soft")
                meaning = st.selectbox(
                    f"Column {number + 1}",
                    keys,
                    index=keys.index(guess) if guess else None,
                    format_func=lambda key: columns[key].label,
                    placeholder="Not used",
                    label_visibility="collapsed",
                    key=f"column-{file_id}-{number}-{header}",
                )
            chosen.append(meaning)
    return replace(found, columns=chosen)


def _preview(workspace: Workspace, found: Table, file_id: str) -> None:
    scenario, area, kind = workspace.scenario, workspace.area(), found.kind
    present = getattr(scenario, KEYS[kind])
    add = bool(present) and st.toggle(
        f"Add to the {len(present):,} that are there, instead of replacing them"
    )
    swap_key = f"swap-{file_id}"
    swap = bool(st.session_state.get(swap_key))
    reading = import_table(
        scenario, found, add=add, swap=swap, near=centre_of(area.box) if area else None
    )
    if reading.looks_swapped or swap:
        st.toggle("Swap latitude and longitude", key=swap_key)
    if reading.notes:
        say("\n".join(reading.notes), "info")
    if reading.scenario is None:
        _faults(reading)
        return
    replaces = bool(present) and not add
    take = partial(_take, workspace, reading.scenario, kind, replaces)
    label = f"Import {counted(len(found.rows), 'row')}{' into a copy of the scenario' * replaces}"
    st.button(label, type="primary", on_click=acting(workspace, take), disabled=not found.rows)
    understood = frame_of(reading.scenario, kind).tail(len(found.rows))
    st.dataframe(
        understood.rename(columns=lambda key: COLUMNS[kind][key].label),
        hide_index=True,
        placeholder="",
        height=280,
    )


def _faults(reading: Reading) -> None:
    say(
        f"{counted(len(reading.faults), 'thing')} to put right before this can be imported. The "
        "scenario is unchanged.",
        "error",
    )
    faults = pd.DataFrame(reading.faults).rename(columns=str.capitalize).astype({"Row": "Int64"})
    table(faults, "faults", None)


def _take(workspace: Workspace, imported: Scenario, kind: Kind, replaces: bool) -> None:
    before, after = (getattr(each, KEYS[kind]) for each in (workspace.scenario, imported))
    if (kind == "riders" or kind == "cars") and not set(before) & set(after):
        imported = with_real(imported, kind)
    if replaces:
        workspace.create(imported.replace(description=None))
    else:
        workspace.edit(lambda _: imported)
    workspace.tell(
        "success", f"Imported into “{workspace.scenario.name}”. The Plan page shows the result."
    )
