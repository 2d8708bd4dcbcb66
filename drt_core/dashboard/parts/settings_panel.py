"""The sliders, the promises to riders, the other settings, and the rates."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import streamlit as st

from drt_core.dashboard.parts.map_events import list_bus_stops
from drt_core.dashboard.parts.text import say
from drt_core.dashboard.parts.widgets import acting, as_typed, bound, field_input, from_typed
from drt_core.dashboard.state.workspace import Workspace
from drt_core.editing.corner_stops import without_corners
from drt_core.editing.fleet_sizes import largest_fleet_to_offer
from drt_core.editing.hour_worth import hour_worth, hour_worth_steps, with_hour_worth
from drt_core.editing.placeholders import (
    PRICES,
    TRAFFIC,
    placeholders,
    with_confirmed,
    with_traffic,
    with_van_rate,
)
from drt_core.editing.version_2_vans import count_vehicles
from drt_core.model.car import CAR_RATES
from drt_core.model.scenario import Scenario
from drt_core.model.settings import Rates, Settings
from drt_core.presentation.findings.booking_rule_findings import rule_label
from drt_core.presentation.sentences.small_print import balance_in_words
from drt_core.studies.days.booking_rules import NOTICE, values_of
from drt_core.words import plural, vehicle_noun

_WALK_STEP_M, _USUAL_LONGEST_M = 50, 1000
_ALL_IN = {
    "label": "All-in hourly rate",
    "help": "What an operator charges for an hour of one van, with its driver, breaks, fuel and "
    "upkeep. For scale, a published planning assumption is 70–110 USD.",
}


def _setting(workspace: Workspace, name: str, key: str, value: Any) -> dict[str, Any]:
    return bound(
        workspace,
        key,
        value,
        lambda scenario, new: scenario.with_settings(**{name: from_typed(new)}),
    )


def _input(workspace: Workspace, name: str) -> None:
    if name == TRAFFIC:
        traffic_factor(workspace)
        return
    value = getattr(workspace.scenario.settings, name)
    shown = as_typed(value) if Settings.model_fields[name].default is None else value
    field_input(Settings, name, **_setting(workspace, name, f"setting-{name}", shown))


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
    noun = vehicle_noun(scenario.cars).capitalize()
    if count_vehicles(scenario.cars) < len(scenario.cars):  # as in a version 2 file
        noun += " shift"
    most = largest_fleet_to_offer(scenario)
    st.slider(
        f"{plural(noun)} available",
        *(0, most),
        help=fields["fleet_size"].description,
        disabled=not scenario.cars,
        **_setting(workspace, "fleet_size", f"fleet-{most}", cars),
    )
    if scenario.has_booking_times:
        _notice(workspace)
    if workspace.shows_a_service and scenario.cars:
        _balance(workspace)


def _notice(workspace: Workspace) -> None:
    scenario, declared = workspace.scenario, Settings.declared()[NOTICE]
    steps = {rule_label(NOTICE, minutes): minutes for minutes in values_of(scenario, NOTICE)}
    st.select_slider(
        declared.label,
        list(steps),
        help=declared.help,
        **bound(
            workspace,
            f"notice-{hash(tuple(steps))}",
            rule_label(NOTICE, scenario.settings.book_ahead_min),
            lambda before, words: before.with_settings(book_ahead_min=steps[words]),
        ),
    )
    if scenario.settings.book_ahead_min:
        say("One day answers by luck. Sensitivity › Booking rules tries many.", "soft")


def _balance(workspace: Workspace) -> None:
    scenario = workspace.scenario
    # A currency is the user's text, and Streamlit reads Markdown here.
    currency = "".join(c for c in scenario.rates.currency if c.isalnum() or c in "$€£¥₹₩₺₪")
    steps = {balance_in_words(worth, currency): worth for worth in hour_worth_steps(scenario)}
    st.select_slider(
        "Riders' time or cost?",
        list(steps),
        help="To the left, riders get there soonest, whatever it costs. To the right, the plan "
        "saves money by pooling riders, within the promises. In between, it spends up to the "
        "amount shown to save one rider an hour.",
        **bound(
            workspace,
            f"balance-{hash(tuple(steps))}",
            balance_in_words(hour_worth(scenario), currency),
            lambda before, words: with_hour_worth(before, steps[words]),
        ),
    )


def _inputs(workspace: Workspace, *panels: str) -> None:
    """Draw the input of every setting that is declared for one of these panels."""
    for name, key in Settings.declared().items():
        if key.panel in panels and (workspace.scenario.has_booking_times or not key.of_bookings):
            _input(workspace, name)


def _bus_stops(workspace: Workspace) -> None:
    st.button(
        "List the map's bus stops",
        icon=":material/signpost:",
        width="stretch",
        help="Adds the bus stops near your riders, so that they can walk to them.",
        on_click=acting(workspace, lambda: list_bus_stops(workspace)),
    )


def other_settings(workspace: Workspace) -> None:
    scenario, in_front = workspace.scenario, workspace.shows_a_service
    has_stops = bool(without_corners(scenario).stops)
    if in_front:
        with st.expander("Promises to riders"):
            _inputs(workspace, "promises")
            if has_stops:
                _bus_stops(workspace)
        if scenario.demand and not (has_stops or scenario.matrices):
            _bus_stops(workspace)
    if scenario.vans():
        with st.expander("What the vans cost"):
            rate(workspace, "currency")
            for name in (*PRICES, "co2_g_per_km"):
                van_rate(workspace, name)
            rate(workspace, "days_per_year")
    with st.expander("More settings"):
        _inputs(workspace, "more")
        if in_front:
            _inputs(workspace, "service")
        if not in_front:
            _balance(workspace)
            say("Promises to riders", "label")
            _inputs(workspace, "promises")
            _bus_stops(workspace)


def marked(
    workspace: Workspace,
    key: str,
    value: float,
    is_placeholder: bool,
    change: Callable[[Scenario, float], Scenario],
) -> dict[str, Any]:
    """Return the arguments of `bound` for a number that may be a placeholder.

    That is shown in grey in an empty box, so that typing the same number makes it the user's own.
    """
    shown = None if is_placeholder else value
    arguments = bound(workspace, key, shown, lambda s, new: s if new is None else change(s, new))
    return arguments | {"placeholder": f"{value:g} (placeholder)" if is_placeholder else None}


def traffic_factor(workspace: Workspace) -> None:
    scenario = workspace.scenario
    factor, is_placeholder = scenario.settings.traffic_factor, TRAFFIC in placeholders(scenario)
    arguments = marked(workspace, f"setting-{TRAFFIC}", factor, is_placeholder, with_traffic)
    field_input(Settings, TRAFFIC, **arguments)


def rate(workspace: Workspace, name: str) -> None:
    """Draw the input for one of the scenario's general rates."""
    scenario, key = workspace.scenario, f"rate-{name}"
    value, is_optional = getattr(scenario.rates, name), Rates.model_fields[name].default is None

    def change(before: Scenario, new: Any) -> Scenario:
        rates = before.rates.replace(**{name: from_typed(new) if is_optional else new})
        after = before.replace(rates=rates)
        return after if after.vans() else with_confirmed(after, name)

    if name in PRICES and not scenario.vans():
        arguments = marked(workspace, key, value, name in placeholders(scenario), change)
    else:
        arguments = bound(workspace, key, as_typed(value) if is_optional else value, change)
    field_input(Rates, name, **arguments)


def van_rate(
    workspace: Workspace, name: str, with_vans: Callable[[Scenario], Scenario] = lambda own: own
) -> None:
    """Draw the input for a rate of all vans. `with_vans` gives them to a scenario that has none."""

    def change(before: Scenario, amount: float) -> Scenario:
        after = with_van_rate(before := with_vans(before), name, amount)
        if set(placeholders(before)) - {name, *placeholders(after)}:
            text = "The hourly rate is all-in, so no placeholder for a day or a km comes on top."
            workspace.tell("info", text)
        return after

    scenario = with_vans(workspace.scenario)
    value = getattr(scenario.rates_of(scenario.vans()[0]), name)
    arguments = marked(workspace, f"van-{name}", value, name in placeholders(scenario), change)
    field_input(Rates, name, **arguments | (_ALL_IN if name == "cost_per_hour" else {}))


def rates(workspace: Workspace) -> None:
    """Draw the inputs for all rates: in general, of the vans, and of private cars."""
    scenario = workspace.scenario

    def row(title: str, names: Sequence[str], draw: Callable[[Workspace, str], None]) -> None:
        say(title, "label")
        for column, name in zip(st.columns(len(CAR_RATES)), names, strict=False):
            with column:
                draw(workspace, name)

    row("In general", ["currency", "days_per_year"], rate)
    if scenario.vans():
        row("All vans", CAR_RATES, van_rate)
    own = [name for name in CAR_RATES if scenario.shows(Rates, name)]
    row("Private cars", own if scenario.private_cars() else ["co2_g_per_km"], rate)
