"""Widgets that several views share."""

from collections.abc import Callable, Mapping
from typing import Any

import pandas as pd
import streamlit as st

from drt_core.dashboard.parts.text import say
from drt_core.dashboard.state.background import Job
from drt_core.dashboard.state.workspace import Workspace
from drt_core.files.exports.spreadsheets import file_stem, table_csv
from drt_core.model.record import Record
from drt_core.model.scenario import Scenario
from drt_core.presentation.plan_tables import with_note

_POLL_S, _CROWDED_POLL_S = 0.25, 1.0  # each look takes time from the searches
_LETTER_PX, _LETTERS_THAT_FIT = 6.2, 70


def acting(workspace: Workspace, action: Callable[[], object]) -> Callable[[], None]:
    """Return a callback that runs `action` and turns its failure into a notice."""

    def callback() -> None:
        with workspace.action():
            action()

    return callback


def confirmed_button(
    workspace: Workspace, label: str, key: str, warning: str, action: Callable[[], object]
) -> None:
    """Draw a button that warns and asks before it acts, for what cannot be undone."""
    with st.popover(label, key=f"ask-{key}"), st.container(width=380):
        say(warning)
        on_click = acting(workspace, action)
        st.button(f"Yes, {label.lower()}", f"confirm-{key}", type="primary", on_click=on_click)


def bound(
    workspace: Workspace, key: str, value: Any, change: Callable[[Scenario, Any], Scenario]
) -> dict[str, Any]:
    """Return arguments that make a widget show `value` and edit the scenario, also across undo.

    When the value changes from elsewhere, the widget is made anew under another key. Setting it
    through the session state is not safe: if that run is cut short, the browser keeps its old value
    and sends it back as if the user had chosen it.
    """
    shown: list[Any] = st.session_state.setdefault(f"{key}-shows", [value])  # by each edition
    if shown[-1] != value:
        shown.append(value)
    edition = len(shown) - 1

    def edit() -> None:
        entered = st.session_state[f"{key}-{edition}"]
        # After a run that was cut short, Streamlit reports changes that nobody made, even in
        # editions that have since been replaced.
        if entered != shown[edition]:
            shown[edition] = entered
            workspace.edit(lambda scenario: change(scenario, entered))

    return {"key": f"{key}-{edition}", "value": value, "on_change": acting(workspace, edit)}


def bound_choice(
    workspace: Workspace,
    key: str,
    labels: Mapping[str, str],
    value: str,
    change: Callable[[Scenario, Any], Scenario],
) -> dict[str, Any]:
    """Return the arguments of `bound` for a widget that picks one of `labels`."""
    arguments = bound(workspace, f"{key}-{hash(tuple(labels.items()))}", value, change)
    index = list(labels).index(arguments.pop("value"))
    return arguments | {"options": list(labels), "index": index, "format_func": labels.get}


def bound_field(
    workspace: Workspace,
    record: Record,
    name: str,
    change: Callable[[Scenario, Any], Scenario],
    **arguments: Any,
) -> None:
    """Draw the input for one of a record's values, which edits the scenario by `change`."""
    key = f"{type(record).__name__}-{name}"
    field_input(
        type(record), name, **bound(workspace, key, getattr(record, name), change), **arguments
    )


def as_typed(number: float | None) -> str:
    """Return an optional number for a text box, since a number box cannot be emptied."""
    return "" if number is None else f"{number:.10g}"


def from_typed(entered: Any) -> Any:
    """Return typed text with a decimal point for a comma, or None if it is empty."""
    return (entered.strip().replace(",", ".") or None) if isinstance(entered, str) else entered


def field_input(record: type[Record], name: str, **arguments: Any) -> Any:
    """Draw the input for a record's field, with the field's own label, help and limits."""
    field = record.model_fields[name]
    arguments = {"label": field.title, "help": field.description} | arguments
    if field.annotation is bool:
        return st.toggle(**arguments)
    if field.annotation is str:
        return st.text_input(**arguments)
    if field.default is None:
        return st.text_input(placeholder=record.declared()[name].if_empty, **arguments)
    number = int if field.annotation is int else float
    limits = {
        k: getattr(rule, k) for rule in field.metadata for k in ("ge", "le") if hasattr(rule, k)
    }
    low, high = number(limits["ge"]), number(limits["le"])
    step = 1 if number is int else 0.1 if field.default and field.default < 2 else 1.0
    shape = "%d" if number is int else "%g"
    return st.number_input(min_value=low, max_value=high, step=step, format=shape, **arguments)


def watch(job: Job[Any], drawn_version: int, name: str, stoppable: bool = True) -> None:
    """Show a job's progress, and redraw the page when it has more than `drawn_version` to show."""

    @st.fragment(run_every=_CROWDED_POLL_S if job.queue.is_crowded else _POLL_S)
    def progress() -> None:
        if job.version != drawn_version:
            st.rerun()
        with st.container(horizontal=True, vertical_alignment="center", key=f"progress-{name}"):
            st.progress(job.share, f"{job.doing} …")
            if stoppable:
                st.button("Stop", key=f"stop-{name}", on_click=job.cancel, disabled=job.cancelled())

    if job.running or job.version != drawn_version:
        progress()
    elif job.error:
        say(job.error, "error")


def table(
    frame: pd.DataFrame, name: str, about: Scenario | None, shown: pd.DataFrame | None = None
) -> None:
    """Draw a table, or the part of it that is `shown`, with a download of all of it.

    Streamlit's own download is hidden, since it does not guard formulas.
    """
    shown = frame if shown is None else shown
    # Streamlit would cut sentences off at 500 pixels.
    longest = {name: max((len(str(cell)) for cell in shown[name]), default=0) for name in shown}
    widths = {
        str(name): st.column_config.Column(width=int(_LETTER_PX * letters))
        for name, letters in longest.items()
        if letters > _LETTERS_THAT_FIT
    }
    st.dataframe(shown, hide_index=True, placeholder="–", column_config={**widths})
    st.download_button(
        "Download as CSV",
        lambda: table_csv(with_note(frame, about) if about else frame),
        f"{file_stem(name)}.csv",
        "text/csv",
        key=f"download-{name}",
        on_click="ignore",
        type="tertiary",
        icon=":material/download:",
        disabled=st.session_state.get("plan_pending", False),  # the table may be an earlier plan's
    )
