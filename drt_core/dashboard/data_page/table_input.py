"""The controls that all table uploads share: sheet, columns, the importer's questions, faults."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import Any, NamedTuple
from zoneinfo import available_timezones

import pandas as pd
import streamlit as st

from drt_core.dashboard.parts.text import say
from drt_core.dashboard.parts.widgets import table
from drt_core.dashboard.state.memos import remembered
from drt_core.dashboard.state.tabs import forget_upload
from drt_core.files.readers.decoding import CODE_PAGES
from drt_core.files.readers.file_kinds import ENDINGS
from drt_core.files.tables.columns import COLUMNS, Kind
from drt_core.files.tables.import_findings import Choices, Findings, Offer
from drt_core.files.tables.table import Table, find_table
from drt_core.limits import MAX_TABLE_BYTES, MEGABYTE
from drt_core.words import counted

_MOST_FAULTS_SHOWN = 25
_CONTROL_PX = 300
_LABELS = {
    "swap": "Swap latitude and longitude",
    "crs": "Coordinate system",
    "time_unit": "What the numbers are",
    "date_order": "Order of day and month",
    "day": "Day",
    "skip_faulty": "Leave out rows with a fault",
    "timezone": "Time zone",
    "tolerance_min": "Tolerance (min)",
    "hub_radius_m": "At the hub if within (m)",
    "keep_cancelled": "Take cancelled trips back",
    "keep_hidden": "Take hidden rows back",
    "vans": "They are vans",
    "meet_trains": "Move riders to their trains",
    "draw_bookings": "Make up booking times",
}
_RANGES = {"tolerance_min": (0, 120, 5), "hub_radius_m": (0, 5000, 100)}


class Upload(NamedTuple):
    """An uploaded table, with an id under which the session keeps the user's choices."""

    id: str  # of the file and its sheet
    table: Table

    @property
    def choices(self) -> Choices:
        return Choices(**self._chosen)

    @property
    def _chosen(self) -> dict[str, Any]:
        chosen: dict[str, Any] = st.session_state.setdefault(
            f"choices-{self.id}", {"crs": st.session_state.get("last_crs")}
        )
        return chosen

    def chooser(self, choice: str, edition: int = 0) -> dict[str, Any]:
        """Return the `key` and `on_change` arguments for a widget that sets one choice.

        The choice is stored apart from the widget and outlasts it, since an open question may hide
        the other widgets.
        """
        key = f"choice-{choice}-{self.id}-{edition}"

        def note() -> None:
            self._chosen[choice] = st.session_state[key]

        return {"key": key, "on_change": note}


def uploader(slot: str, label: str, endings: list[str], most_bytes: int) -> Any:
    """Show an upload box and return its file, or None.

    The file is kept until `used_up` is called, although Streamlit empties the box when the user
    looks at another section.
    """
    key, held = _box(slot), f"held-{slot}"

    def hold() -> None:
        st.session_state[held] = st.session_state[key]

    shown = st.file_uploader(
        label, endings, key=key, on_change=hold, max_upload_size=most_bytes // MEGABYTE
    )
    file = shown or held_file(slot)
    if file and not shown:
        with st.container(horizontal=True, vertical_alignment="center"):
            say(f"Still open: {file.name}", "label")
            st.button("Close it", f"close-{slot}", on_click=used_up, args=[slot])
    return file


def held_file(slot: str) -> Any:
    """Return the file that the slot's upload box was given and that is not used up, or None."""
    return st.session_state.get(f"held-{slot}")


def _box(slot: str) -> str:
    return f"file-{slot}-{st.session_state.get(f'used-{slot}', 0)}"


def is_in_its_box(slot: str) -> bool:
    """Whether the slot's upload box still shows its file."""
    return bool(st.session_state.get(_box(slot)))


def used_up(slot: str) -> None:
    """Forget the slot's file and empty its upload box."""
    if file := st.session_state.pop(f"held-{slot}", None):
        forget_upload(file.file_id)
    st.session_state[f"used-{slot}"] = st.session_state.get(f"used-{slot}", 0) + 1


def table_file(slot: str, label: str) -> Any:
    """Show an upload box for any kind of table file, and return its file or None."""
    return uploader(slot, label, ENDINGS, MAX_TABLE_BYTES)


def read_upload(slot: str, kind: Kind, file: Any, controls: Any) -> Upload:
    """Read the table in an uploaded file, with the sheet and encoding that the user chose.

    The controls for those two choices go into the container `controls`.
    """
    sheet_key, encoding_key = (f"{part}-{slot}-{file.file_id}" for part in ("sheet", "encoding"))
    sheet, typed = st.session_state.get(sheet_key), st.session_state.get(encoding_key)
    encoding = typed and typed.partition(":")[0].strip()
    # What the file offers is kept apart, so that a wrong choice can be taken back.
    offered = st.session_state.setdefault(f"offered-{slot}-{file.file_id}", {})
    # Choosing what was guessed needs no second reading.
    encoding = None if encoding in dict(offered.get("readings", ())[:1]) else encoding
    sheet = None if sheet in offered.get("sheets", ())[1:] else sheet
    try:
        found = remembered(
            slot,
            (file.file_id, sheet, encoding),
            "Reading the file",
            lambda: find_table(kind, file.getvalue(), file.name, encoding, sheet),
        )
        offered.setdefault("sheets", (found.sheet_names, found.sheet_name))
        offered.setdefault("readings", found.encodings)
    finally:
        with controls:
            _sheet_and_encoding(offered, sheet_key, encoding_key)
    return Upload(f"{slot}-{file.file_id}-{found.sheet_name}", found)


def _sheet_and_encoding(offered: dict[str, Any], sheet_key: str, encoding_key: str) -> None:
    names, likeliest = offered.get("sheets", ((), ""))
    if len(names) > 1:
        st.selectbox("Sheet or layer", names, names.index(likeliest), key=sheet_key)
    labels = [f"{name}: {words}" for name, words in offered.get("readings", ())]
    if labels or "readings" not in offered:
        st.selectbox(
            "Which reading of its letters is right?" if labels else "Encoding of a text file",
            labels or ["utf-8", "utf-16", *CODE_PAGES],
            0 if labels else None,
            key=encoding_key,
            help="The file does not say how its letters are coded. You can also type an encoding.",
            placeholder="Find out by itself",
            accept_new_options=True,
        )


def assigned(upload: Upload, title: str = "What each column means") -> Upload:
    """Let the user say what each column means, and return the upload with those meanings."""
    found = upload.table
    columns, chosen = COLUMNS[found.kind], []
    keys = [None, *columns]
    lost = not found.has("lat", "position", "origin_lat", "origin", "pickup_stop")
    with st.expander(title, expanded=lost), st.container(horizontal=True):
        for number, (header, guess) in enumerate(zip(found.header, found.columns, strict=True)):
            with st.container(width=210, gap="xsmall"):
                say(header, "soft")
                meaning = st.selectbox(
                    f"Column {number + 1}",
                    keys,
                    index=keys.index(guess),
                    format_func=lambda key: columns[key].label if key else "Not used",
                    label_visibility="collapsed",
                    key=f"column-{upload.id}-{number}-{header}",
                )
            chosen.append(meaning)
    return upload._replace(table=replace(found, columns=chosen))


def offers_and_faults(
    upload: Upload, findings: Findings, beside: Callable[[str], None] = lambda _: None
) -> None:
    """Show the importer's offers, each with its control, and the table's faults.

    The order is fixed, so that no answer moves a control. `beside` is called with each choice's
    name, and may add to its control.
    """
    if getattr(findings.offers.get("skip_faulty"), "taken", True):  # they are of no one row
        _faults(upload, findings)
    for choice in (choice for choice in ("stops", *_LABELS) if choice in findings.offers):
        offer = findings.offers[choice]
        with st.container(
            horizontal=True, vertical_alignment="center", key=f"offer-{choice}-{upload.table.kind}"
        ):
            has_faults = choice == "skip_faulty" and not offer.taken
            say(offer.text, "warning" if offer.is_open or has_faults else "plain")
            if choice in _LABELS:
                with st.container(width=_CONTROL_PX, gap="xsmall"):
                    _control(upload, choice, offer)
                    beside(choice)
        if has_faults:
            _faults(upload, findings)


def _control(upload: Upload, choice: str, offer: Offer) -> None:
    label, own = _LABELS[choice], getattr(upload.choices, choice)
    if choice in _RANGES:
        least, most, step = _RANGES[choice]
        st.number_input(label, least, most, int(own), step, **upload.chooser(choice))
    elif choice in ("day", "crs", "time_unit", "date_order", "timezone"):
        labels, taken = dict(offer.options), offer.taken or own
        if choice == "crs":  # an entry that can be typed comes back as it is shown
            entries = [f"{code}: {name}" for code, name in labels.items()]
            if taken:
                entries.append(taken)
            labels = {entry: entry for entry in entries}
        elif choice == "timezone":
            labels = {zone: zone for zone in _zones()}
        st.selectbox(
            label,
            list(labels),
            list(labels).index(taken) if taken in labels else None,
            labels.__getitem__ if choice != "crs" else str,
            placeholder="Choose, or type a code like EPSG:27700" if choice == "crs" else "Choose",
            label_visibility="collapsed",
            accept_new_options=choice == "crs",
            # The browser sends a label back, which must not outlive the list that it is from.
            **upload.chooser(choice, hash(tuple(labels.values()))),
        )
    else:
        st.toggle(label, bool(offer.taken), **upload.chooser(choice))


@cache
def _zones() -> list[str]:
    """Return the names of all time zones, cached because listing them opens hundreds of files."""
    return sorted(available_timezones())


def _faults(upload: Upload, findings: Findings) -> None:
    if not findings.faults:
        return
    lines = [fault.in_words(upload.table) for fault in findings.faults[:_MOST_FAULTS_SHOWN]]
    lead = f"{counted(len(findings.faults), 'thing')} to put right. The scenario is unchanged."
    say("\n".join([lead, *lines]), "error")
    if len(findings.faults) > len(lines):
        with st.expander("All of them"):
            frame = pd.DataFrame(findings.faults).rename(columns=str.capitalize)
            table(
                frame.astype({"Row": "Int64"}),
                f"faults of {upload.table.kind}",
                None,
                frame.head(1000),
            )


def remarks(findings: Findings) -> None:
    """Show the importer's notes."""
    if findings.notes:
        say("\n".join(findings.notes), "soft")


def left_out(findings: Findings) -> None:
    """Show the rows that the importer left out, each with the reason."""
    if findings.left_out:
        with st.expander(f"What was left out ({len(findings.left_out):,})"):
            frame = pd.DataFrame(sorted(findings.left_out)).rename(columns=str.capitalize)
            table(frame, "left out", None, frame.head(1000))
