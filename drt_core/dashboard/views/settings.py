"""The two sliders, the other settings, and the rates."""

import math
from typing import Any

import streamlit as st

from drt_core.dashboard.widgets import as_typed, bound, field_input, from_typed
from drt_core.dashboard.workspace import Workspace
from drt_core.limits import MAX_CARS
from drt_core.model.scenario import Scenario
from drt_core.model.settings import Rates, Settings

_WALK_STEP_M, _USUAL_LONGEST_M = 50, 1000


def _setting(workspace: Workspace, name: str, key: str, value: Any) -> dict[str, Any]:
    return bound(
        workspace,
        key,
        value,
        lambda scenario, new: scenario.with_settings(**{name: from_typed(new)}),
    )


def sliders(workspace: Workspace) -> None:
    scenario, fields = workspace.scenario, Settings.model_fields
    walk_m, cars = round(scenario.settings.max_walk_m), len(scenario.fleet())
    # A slider whose ends move is a new widget to Streamlit, so the ends are part of its key.
    longest_m = _USUAL_LONGEST_M * max(math.ceil(walk_m / _USUAL_LONGEST_M), 1)
    st.slider(
        "Longest walk to a stop",
        *(0, longest_m),
        step=_WALK_STEP_M,
        format="%d m",
        help=fields["max_walk_m"].description,
        **_setting(workspace, "max_walk_m", f"walk-{longest_m}", walk_m),
    )
    most = min(max(2 * len(scenario.cars), len(scenario.cars) + 5, cars), MAX_CARS)
    st.slider(
        "Cars available",
        *(0, most),
        help=fields["fleet_size"].description,
        disabled=not scenario.cars,
        **_setting(workspace, "fleet_size", f"fleet-{most}", cars),
    )


def other_settings(workspace: Workspace) -> None:
    with st.expander("More settings"):
        for name, value in workspace.scenario.settings:
            if name != "fleet_size" and workspace.scenario.shows(Settings, name):
                shown = as_typed(value) if Settings.model_fields[name].default is None else value
                field_input(Settings, name, **_setting(workspace, name, f"setting-{name}", shown))


def rates(workspace: Workspace) -> None:
    shown = [rate for rate in workspace.scenario.rates if workspace.scenario.shows(Rates, rate[0])]
    for column, (name, value) in zip(st.columns(len(shown)), shown, strict=True):

        def change(scenario: Scenario, new: Any, name: str = name) -> Scenario:
            return scenario.replace(rates=scenario.rates.replace(**{name: new}))

        with column:
            field_input(Rates, name, **bound(workspace, f"rate-{name}", value, change))
