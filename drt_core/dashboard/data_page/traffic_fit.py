"""Fit the traffic factor to a table of observed trips."""

from functools import partial

import streamlit as st

from drt_core.dashboard.data_page import table_input
from drt_core.dashboard.data_page.traffic_choice import traffic_choice
from drt_core.dashboard.parts.settings_panel import traffic_factor
from drt_core.dashboard.parts.text import say
from drt_core.dashboard.parts.widgets import acting
from drt_core.dashboard.state.local_roads import NO_MAP
from drt_core.dashboard.state.memos import remembered
from drt_core.dashboard.state.workspace import Workspace
from drt_core.files.imports.observed_trips import read_trips
from drt_core.presentation.findings.fit_findings import fit_story, fit_warning
from drt_core.presentation.sentences.small_print import traffic_in_words
from drt_core.roads.geo import centre_of
from drt_core.studies.calibration import Fit, fit_traffic, with_fit

_SLOT = "trips"


def calibrate(workspace: Workspace) -> None:
    """Draw the section that takes observed trips, and offers the factor fitted to them."""
    scenario, area = workspace.scenario, workspace.area()
    if area is None:
        say(NO_MAP, "info")
        return
    side, stage = st.columns([1, 2.4], gap="large")
    with side:
        file = table_input.table_file(_SLOT, "A table of observed direct trips")
        controls = st.container()
        if not scenario.matrices:
            traffic_choice(workspace, area)
        traffic_factor(workspace)
        say(traffic_in_words(scenario, not scenario.matrices), "soft")
    with stage:
        if file is None:
            say(
                "Real trips take longer than free roads would. Choose a table of direct trips by "
                "car in this area, such as a taxi firm's. Each row needs where the trip began and "
                "ended, and both its times or its duration. The planner then fits its traffic "
                "factor to them, and the spread for the reliability study.",
                "info",
            )
            return
        top = st.container()
        own = table_input.assigned(table_input.read_upload(_SLOT, "trips", file, controls))
        places = [*scenario.all_hubs(), *scenario.stops]
        trips, findings = remembered(
            "trips read",
            about := (own.table.rows, own.table.columns, own.choices, places, area.id),
            "Reading the trips",
            lambda: read_trips(own.table, centre_of(area.box), own.choices, places),
        )
        table_input.left_out(findings)
        with top:
            answer = st.container()
            table_input.offers_and_faults(own, findings)
            table_input.remarks(findings)
        if findings.is_blocked:
            return
        first_h, last_h = 0, 24
        if trips["start_s"].notna().any():
            first_h, last_h = controls.slider(
                "Trips that began in", 0, 24, (0, 24), format="%02d:00"
            )
        with answer:
            if first_h == last_h:
                say("Choose at least one hour.", "info")
                return
            hours = first_h * 3600, last_h * 3600
            fit = partial(fit_traffic, trips, area.network(scenario), hours)
            _result(workspace, remembered("fit", (about, hours), "Timing them on free roads", fit))


def _result(workspace: Workspace, fit: Fit) -> None:
    from drt_core.presentation.charts.traffic_fit_chart import (
        fit_chart,  # the other sections open without Altair
    )

    def take() -> None:
        workspace.edit(lambda scenario: with_fit(scenario, fit))
        workspace.tell("success", f"The traffic factor is now {fit.found.factor:g}.")

    words, chart = st.columns([1, 1.15], gap="medium")
    with words:
        say(fit_story(fit), "finding")
        if warning := fit_warning(fit):
            say(warning, "warning")
        is_taken = with_fit(workspace.scenario, fit) == workspace.scenario
        label = f"{'Using' if is_taken else 'Use'} the factor {fit.found.factor:g}"
        st.button(label, type="primary", on_click=acting(workspace, take), disabled=is_taken)
        say(" ".join(fit.notes), "soft")
    chart.altair_chart(fit_chart(fit.trips, fit.found.factor), width="stretch")
