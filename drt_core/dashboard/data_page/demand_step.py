"""Describe the demand once: its zone, its homes, and its riders a day."""

import math
from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from drt_core.dashboard.data_page import table_input, zone_files
from drt_core.dashboard.data_page.steps import lacks_a_step, way_on
from drt_core.dashboard.parts.live_map import show_shaded_map
from drt_core.dashboard.parts.log_picker import logged_days
from drt_core.dashboard.parts.map_events import Event
from drt_core.dashboard.parts.text import say
from drt_core.dashboard.parts.widgets import acting, bound, bound_choice, bound_field
from drt_core.dashboard.state.workspace import Workspace
from drt_core.demand.homes import Homes, homes_of
from drt_core.demand.sample import has_own_riders, usual_forecast, with_forecast, with_sample
from drt_core.demand.seeded_days import days_of, source_of
from drt_core.demand.trips import train_shares, trains_of
from drt_core.editing.edits import FIXED_PLACES, with_study
from drt_core.editing.logged_days import has_own_booking_times, with_drawn_bookings
from drt_core.errors import InputError
from drt_core.limits import MAX_ZONE_M
from drt_core.model.clock import parse_clock, write_clock
from drt_core.model.forecast import REAL_HABITS, Forecast
from drt_core.model.scenario import Scenario
from drt_core.presentation.findings.day_sources import days_story, trips_per_resident, zone_doubts
from drt_core.presentation.maps.shading import zone_shading
from drt_core.presentation.sentences.habit_wording import origins_in_words
from drt_core.presentation.sentences.log_wording import habits_in_words
from drt_core.roads.geo import area_km2, rings_of, shape_of, zone_of
from drt_core.roads.prepared_area import Area

_HOMES = {"buildings": "Houses", "streets": "Streets", "population": "A population file"}
_USUAL_WIDEST_KM = 10.0
_FIELD_PX = 220


def describe(workspace: Workspace) -> None:
    """Draw the Demand step: where the days come from, and the forecast's form and map."""
    scenario = workspace.scenario
    if scenario.matrices:
        say(f"{FIXED_PLACES} Until then, many days are drawn from its own riders.", "info")
        _spread(workspace)
    elif not lacks_a_step(workspace, "Map area") and (area := workspace.area()):
        if has_own_riders(scenario) and _source(workspace, area) != "forecast":
            return
        if not lacks_a_step(workspace, "Trains"):
            _forecast(workspace, area)


def _source(workspace: Workspace, area: Area) -> str:
    scenario = workspace.scenario
    labels = {"log": "The booking log, as it was"} if scenario.log else {}
    labels |= {"riders": "Riders like the present ones", "forecast": "A zone and a guess at demand"}

    def change(before: Scenario, source: str) -> Scenario:
        if source == "forecast":
            return with_forecast(before)
        return with_study(before, source=source)

    source = source_of(scenario)
    choice = bound_choice(workspace, "day-source", labels, source, change)
    st.radio("The days of a study come from", horizontal=True, **choice)
    if source != "forecast":
        say(days_story(days_of(scenario, area)), "info")
        with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
            if source == "riders":
                _spread(workspace)
            if not has_own_booking_times(scenario):
                st.toggle(
                    "Make up booking times",
                    help="Riders then book as the day runs, on the Plan page and on every day of "
                    f"a study. {habits_in_words(REAL_HABITS)}",
                    **bound(workspace, "drawn", scenario.study.drawn_bookings, with_drawn_bookings),
                )
        logged_days(workspace)
    return source


def _spread(workspace: Workspace) -> None:
    """Draw the spread between days that are like the scenario's own, which one day cannot show."""

    def change(before: Scenario, percent: float) -> Scenario:
        return with_study(before, day_spread_percent=percent)

    bound_field(workspace, workspace.scenario.study, "day_spread_percent", change, width=_FIELD_PX)


def _changer(name: str) -> Any:
    return lambda scenario, value: with_forecast(scenario, **{name: value})


def _forecast(workspace: Workspace, area: Area) -> None:
    scenario, forecast = workspace.scenario, usual_forecast(workspace.scenario)
    try:
        homes, fault = homes_of(scenario, forecast, area), ""
    except InputError as error:
        homes, fault = None, str(error)
    stage, side = st.columns([1, 1], gap="medium")
    with stage:
        zone = zone_of(forecast, [(hub.lat, hub.lon) for hub in scenario.all_hubs()])
        spots = homes.spots if homes else (np.empty((0, 2)), np.empty(0))
        on_event = partial(_take_drawing, workspace)
        show_shaded_map(
            workspace, "zone", zone_shading(zone, *spots), picks="zone", on_event=on_event
        )
    with side, st.container(key="form"):
        with st.container():
            if fault:
                say(fault, "error")
            if homes and (doubts := zone_doubts(scenario, forecast, area, homes)):
                say("\n".join(doubts), "warning")
        _riders(workspace, forecast)
        with st.container():
            trips = trips_per_resident(forecast.riders_per_day, homes) if homes else ""
            say(f"Someone who rides there and back counts twice. {trips}".strip(), "soft")
        _habits(workspace, forecast)
        _zone(workspace, forecast, area)
        _homes(workspace, forecast, area, homes)
        _hours(workspace, forecast)
        _take(workspace, area, bool(fault) or st.session_state.get("awaits_population") is scenario)


def _take_drawing(workspace: Workspace, event: Event) -> None:
    drawn = Forecast.from_dict({"zone": [event["corners"]]}, "The zone").zone
    if not (rings := rings_of(shape_of(drawn))):
        raise InputError("Those corners lie in one line. Draw the zone round its homes.")
    workspace.edit(lambda scenario: with_forecast(scenario, zone=rings, zone_name=None))


def _riders(workspace: Workspace, forecast: Forecast) -> None:
    both_ways = len({train.from_hub for train in trains_of(workspace.scenario)}) > 1
    names = ["riders_per_day", "from_hub_percent", "cannot_walk_percent"]
    if not both_ways:
        names.remove("from_hub_percent")
    for column, name in zip(st.columns(len(names)), names, strict=True):
        with column:
            bound_field(workspace, forecast, name, _changer(name))


def _habits(workspace: Workspace, forecast: Forecast) -> None:
    def change(scenario: Scenario, value: float, name: str) -> Scenario:
        own = usual_forecast(scenario)
        along = {  # either notice pushes the other, so that they never cross
            "notice_min": {"least_notice_min": min(own.least_notice_min, value)},
            "least_notice_min": {"notice_min": max(own.notice_min, value)},
        }
        return with_forecast(scenario, **{name: value}, **along.get(name, {}))

    before = forecast.booked_before_percent
    gist = (
        f"{forecast.persons_per_booking:g} persons a booking, "
        f"{'all' if before == 100 else f'{before:g} %'} book a day ahead, "
        f"{forecast.no_show_percent:g} % no-shows, days ± {forecast.day_spread_percent:g} %"
    )
    names = ["booked_before_percent", "notice_min", "least_notice_min"]
    names += ["persons_per_booking", "no_show_percent", "day_spread_percent"]
    with st.expander(f"Habits: {gist}", key="booking-habits"):
        for column, name in zip([*st.columns(3), *st.columns(3)], names, strict=True):
            with column:
                is_idle = "notice" in name and before == 100
                bound_field(workspace, forecast, name, partial(change, name=name), disabled=is_idle)
        if origins := origins_in_words(workspace.scenario, forecast):
            say(origins, "soft")


def _zone(workspace: Workspace, forecast: Forecast, area: Area) -> None:
    if forecast.zone:
        with st.container(horizontal=True, vertical_alignment="center"):
            size = f"{area_km2(shape_of(forecast.zone)):,.1f} km²"
            say(f"They live in {forecast.zone_name or 'the drawn zone'}, {size}.")
            circle = partial(workspace.edit, partial(with_forecast, zone=(), zone_name=None))
            st.button("Take a circle instead", on_click=acting(workspace, circle))
    else:
        km = forecast.within_m / 1000
        widest_km = _USUAL_WIDEST_KM if km < _USUAL_WIDEST_KM else MAX_ZONE_M / 1000
        st.slider(
            "They live this near the hub, unless you draw a zone on the map",
            *(min(0.5, km), widest_km),
            step=0.25,
            format="%g km",
            **bound(
                workspace,
                f"within-{widest_km}",
                km,
                lambda scenario, new: with_forecast(scenario, within_m=1000 * new),
            ),
        )
    with st.expander("A zone from a GIS file"):
        zone_files.zone(workspace, area)


def _homes(workspace: Workspace, forecast: Forecast, area: Area, homes: Homes | None) -> None:
    def change(scenario: Scenario, kind: str) -> Scenario:
        has_none = kind == "population" and not forecast.population
        st.session_state.awaits_population = has_none and scenario
        return scenario if has_none else with_forecast(scenario, homes=kind)

    kind = forecast.homes
    if st.session_state.get("awaits_population") is workspace.scenario:
        kind = "population"
    st.radio(
        "Homes are spread like",
        horizontal=True,
        help="The map's houses by their size, its residential streets by their length, or your "
        "own points or polygons by their people.",
        **bound_choice(workspace, "homes", _HOMES, kind, change),
    )
    if homes and homes.are_often_unmapped and kind == "buildings":
        share = f"{100 * homes.unmapped:.0f} %"
        say(
            f"About {share} of the houses are missing from the map. Their streets stand in.", "soft"
        )
    if kind != "population":
        return
    if forecast.population and forecast.homes == kind:
        say(f"The residents are those of {forecast.population.source}.", "soft")
    is_open = not forecast.population or table_input.is_in_its_box("people")
    with st.expander("Points or polygons with a count of people", is_open):
        zone_files.population(workspace, area)


def _hours(workspace: Workspace, forecast: Forecast) -> None:
    from drt_core.presentation.charts.day_charts import (
        trains_chart,  # the other sections open without Altair
    )

    scenario = workspace.scenario
    times_h = [train.time_s / 3600 for train in trains_of(scenario)]
    span = math.floor(min(times_h)), math.floor(max(times_h)) + 1
    first, last = (
        parse_clock(time) // 3600 if time else usual
        for time, usual in zip((forecast.first_train, forecast.last_train), span, strict=True)
    )
    ends = min(first, last, span[0]), max(first, last, span[1])

    def change(before: Scenario, hours: tuple[int, int]) -> Scenario:
        start, end = (
            None if hour == usual else write_clock(3600 * hour)
            for hour, usual in zip(hours, span, strict=True)
        )
        return with_forecast(before, first_train=start, last_train=end)

    left, right = st.columns(2, gap="medium", vertical_alignment="center")
    hours = bound(workspace, f"demand-hours-{ends}", (min(first, last), max(first, last)), change)
    left.slider("They take the trains of", *ends, format="%02d:00", **hours)
    with right:
        bound_field(workspace, forecast, "rush_hours", _changer("rush_hours"))
    chart = trains_chart(train_shares(scenario, forecast), forecast.riders_per_day)
    st.altair_chart(chart, width="stretch")


def _take(workspace: Workspace, area: Area, has_a_fault: bool) -> None:
    scenario = workspace.scenario

    def into_a_copy() -> None:
        workspace.create(with_sample(workspace.scenario, area).replace(description=None))
        workspace.tell("success", f"The made-up riders are in “{workspace.scenario.name}”.")

    if has_own_riders(scenario):
        with st.container(horizontal=True, vertical_alignment="center"):
            say("Studies use this demand. The Plan page keeps your own riders.", "soft")
            copy = acting(workspace, into_a_copy)
            st.button("Put a made-up day into a copy", on_click=copy, disabled=has_a_fault)
    elif scenario.demand:
        say("The riders are made up. The Plan page shows one such day, of middling size.", "soft")
    else:
        take = acting(workspace, lambda: workspace.edit(lambda s: with_sample(s, area)))
        with way_on():
            st.button("Use this demand", type="primary", on_click=take, disabled=has_a_fault)
