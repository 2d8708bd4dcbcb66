"""The inputs of each option: the line's share and buses, the taxis' fares, and the commuters."""

from functools import partial
from typing import Any

import streamlit as st

from drt_core.dashboard.parts.frame import link_to
from drt_core.dashboard.parts.settings_panel import marked
from drt_core.dashboard.parts.study_controls import WHICH_ROSTER
from drt_core.dashboard.parts.text import say
from drt_core.dashboard.parts.widgets import acting, as_typed, bound, field_input, from_typed
from drt_core.dashboard.sensitivity_page.feed_routes import take_from_feed
from drt_core.dashboard.state.workspace import Workspace
from drt_core.editing.edits import with_options
from drt_core.editing.line_edits import set_buses
from drt_core.editing.option_prices import bus_of, neighbour_rates, taxi_fares
from drt_core.editing.suggested_lines import has_own_lines, without_lines
from drt_core.limits import MAX_BUSES
from drt_core.model.bus_line import BusType
from drt_core.model.option_terms import OptionKind, OptionTerms
from drt_core.model.scenario import Scenario
from drt_core.model.settings import Rates


def inputs(workspace: Workspace, kind: OptionKind) -> None:
    """Draw one row with the inputs of this option."""
    with st.container(horizontal=True, vertical_alignment="bottom", key="option-inputs"):
        {"vans": _vans, "line": _line, "taxi": _taxis, "neighbours": _neighbours}[kind](workspace)


def _with_term(scenario: Scenario, value: Any, name: str) -> Scenario:
    return with_options(scenario, **{name: from_typed(value)})


def _term(workspace: Workspace, name: str, width: Any) -> None:
    value, edit = getattr(workspace.scenario.options, name), partial(_with_term, name=name)
    shown = as_typed(value) if name == "buses" else value
    field_input(OptionTerms, name, width=width, **bound(workspace, f"option-{name}", shown, edit))


def _amount(
    workspace: Workspace, label: str, own: Any, usual: float, change: Any, **more: Any
) -> None:
    """Draw the input for a price, which shows its placeholder until the user gives one."""
    arguments = marked(workspace, f"option-{label}", float(usual), own is None, change)
    st.number_input(label, min_value=0.0, step=1.0, format="%g", **arguments, **more)


def _vans(workspace: Workspace) -> None:
    link_to("sensitivity", "Their roster", question=WHICH_ROSTER)
    link_to("data", "Their prices, the fare and the overhead", section="Vans")


def _line(workspace: Workspace) -> None:
    if has_own_lines(workspace.scenario):
        st.button(
            "Suggest a line",
            help="In place of yours, which Undo brings back.",
            on_click=acting(workspace, lambda: workspace.edit(without_lines)),
        )
    else:
        _term(workspace, "line_percent", 140)
        _term(workspace, "buses", 80)
    with st.popover("Buses and prices", key="bus-terms"), st.container(width=420):
        _buses(workspace)
    if not workspace.scenario.matrices:
        take_from_feed(workspace)


def _buses(workspace: Workspace) -> None:
    scenario = workspace.scenario

    def change(before: Scenario, amount: float, name: str) -> Scenario:
        return with_options(before, bus=before.options.bus.replace(**{name: amount}))

    usual, columns = bus_of(scenario), st.columns(2)
    for number, (name, key) in enumerate(BusType.declared().items()):
        with columns[number % 2]:
            own, edit = getattr(scenario.options.bus, name), partial(change, name=name)
            _amount(workspace, key.title, own, getattr(usual, name), edit)
    with columns[1]:
        _term(workspace, "line_walk_m", "stretch")
    say("Your own hourly rate is all-in, unless you also give one for a day or a km.", "soft")
    for line in scenario.lines:
        with st.container(horizontal=True, vertical_alignment="center"):
            say(f"Buses on {line.label}")
            edit = partial(_with_buses, line_id=line.id)
            arguments = bound(workspace, f"buses-{hash(line.id)}", line.buses, edit)
            st.number_input(
                "Buses", 1, MAX_BUSES, label_visibility="collapsed", width=130, **arguments
            )


def _with_buses(scenario: Scenario, buses: int, line_id: str) -> Scenario:
    return set_buses(scenario, line_id, buses)


def _taxis(workspace: Workspace) -> None:
    scenario = workspace.scenario

    def change(before: Scenario, amount: float, name: str) -> Scenario:
        return before.replace(rates=before.rates.replace(**{name: amount}))

    for name, usual in zip(("taxi_base", "taxi_per_km"), taxi_fares(scenario), strict=True):
        key, edit = Rates.declared()[name], partial(change, name=name)
        own = getattr(scenario.rates, name)
        _amount(workspace, key.title, own, usual, edit, help=key.help, width=200)


def _neighbours(workspace: Workspace) -> None:
    _term(workspace, "neighbours", 210)
    _term(workspace, "neighbour_seats", 150)
    with st.popover("Detours and pay", key="neighbour-terms"), st.container(width=300):
        _term(workspace, "neighbour_detour_min", "stretch")
        terms, usual = workspace.scenario.options, neighbour_rates(workspace.scenario)
        for name, amount in (
            ("neighbour_per_km", usual.cost_per_km),
            ("neighbour_per_hour", usual.cost_per_hour),
        ):
            label, edit = OptionTerms.declared()[name].title, partial(_with_term, name=name)
            _amount(workspace, label, getattr(terms, name), amount, edit)
