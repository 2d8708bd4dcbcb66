"""Describe the vans once, or make up private drivers."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from drt_core.dashboard.data_page.steps import lacks_a_step, way_on
from drt_core.dashboard.parts.frame import section
from drt_core.dashboard.parts.live_map import show_shaded_map
from drt_core.dashboard.parts.map_events import Event
from drt_core.dashboard.parts.settings_panel import rate
from drt_core.dashboard.parts.shift_controls import offer_shifts, shifts_input
from drt_core.dashboard.parts.text import say
from drt_core.dashboard.parts.widgets import acting, bound, field_input
from drt_core.dashboard.state.local_roads import required_network
from drt_core.dashboard.state.workspace import Workspace
from drt_core.demand.sample import has_own_riders, with_drivers
from drt_core.editing.additions import USUAL_SEATS
from drt_core.editing.edits import change_vans, check_movable, fresh_ids, spot, with_cars
from drt_core.editing.fleet_sizes import likely_fleet
from drt_core.editing.shift_fitting import service_times_s, shifts_for, with_trains_in
from drt_core.editing.van_type import (
    VanType,
    are_alike,
    van_type_of,
    with_van_count,
    with_vans,
)
from drt_core.editing.version_2_vans import count_vehicles, lacks_shifts, with_rostered_vans
from drt_core.errors import InputError
from drt_core.limits import MAX_CARS, MAX_PERSONS
from drt_core.model.car import CAR_RATES
from drt_core.model.clock import show_clock
from drt_core.model.place import Place
from drt_core.model.scenario import Scenario
from drt_core.model.settings import Rates
from drt_core.presentation.maps.shading import Shading
from drt_core.presentation.sentences.names import fleet_in_words
from drt_core.roads.geo import box_around, corners
from drt_core.routing.reasons.reason_wording import off_road_in_words
from drt_core.words import counted, duration, money

_AROUND_M = 500


def describe(workspace: Workspace) -> None:
    """Draw the Vans step: the form for vans or private cars, and the depot's map."""
    if lacks_a_step(workspace, "Map area"):
        return
    scenario = workspace.scenario
    stage, side = st.columns([1, 1], gap="medium")
    with side, st.container(key="form"):
        has_only_cars = bool(scenario.cars and not scenario.vans())
        form = section(
            "fleet-of-cars" if has_only_cars else "fleet",
            {"Van service": _vans, "Private cars": _drivers},
            default=1 if has_only_cars else 0,
        )
        form(workspace)
    with stage:
        picks = "spot" if form is _vans and not scenario.matrices else None
        places = [(place.lat, place.lon) for place in (*scenario.all_hubs(), *scenario.demand)]
        show_shaded_map(
            workspace,
            "depot",
            Shading([], [], corners(box_around(places, _AROUND_M))),
            picks=picks,
            on_event=partial(_move_depot, workspace),
            hint=picks and "Click the map to put the depot there",
        )


def _count(scenario: Scenario) -> int:
    """Return the number of vans in use, or before there are any a first guess."""
    if scenario.vans():
        return max(count_vehicles(car for car in scenario.fleet() if car.is_van), 1)
    return likely_fleet(with_vans(scenario.replace(cars=()), van_type_of(scenario), 1))


def _described(scenario: Scenario) -> Scenario:
    """Return the scenario with rostered vans: its own, or else those that the form shows."""
    if scenario.vans():
        return with_rostered_vans(scenario)
    return with_vans(scenario, van_type_of(scenario), _count(scenario))


def _changed(scenario: Scenario, **changes: Any) -> Scenario:
    """Give every van these values, and leave whatever else is its own."""
    return change_vans(_described(scenario), **changes)


def _move_depot(workspace: Workspace, event: Event) -> None:
    def move(scenario: Scenario) -> Scenario:
        check_movable(scenario)
        place = {"id": fresh_ids(scenario, "S")[0], **spot(event["lat"], event["lon"])}
        depot = Place.from_dict(place)
        if fault := required_network(scenario).travel([depot], 0).off_road.get(depot.id):
            raise InputError(f"The depot stays where it is: that spot {off_road_in_words(fault)}.")
        return _changed(scenario, origin=depot, destination=depot)

    workspace.edit(move)


def _button(
    workspace: Workspace, label: str, change: Callable[[Scenario], Scenario], **looks: Any
) -> None:
    st.button(label, on_click=acting(workspace, lambda: workspace.edit(change)), **looks)


def _vans(workspace: Workspace) -> None:
    scenario, kind = workspace.scenario, van_type_of(workspace.scenario)
    with st.container():
        if any(map(lacks_shifts, scenario.cars)):
            offer_shifts(workspace)
            return
        if not are_alike(scenario):
            say(
                f"The vans differ, and this shows {scenario.vans()[0].label}. A value that you "
                "change here goes to all of them. To change one alone, click its depot on the "
                "Plan page.",
                "info",
            )
    seats, count, depot = st.columns(3, vertical_alignment="bottom")
    change = bound(workspace, "van-seats", kind.seats, lambda s, new: _changed(s, seats=new))
    seats.number_input("Seats for riders", min(kind.seats, 1), MAX_PERSONS, **change)
    count.number_input(
        "Vans to start with",
        *(1, max(MAX_CARS, _count(scenario))),
        help="For the day on the Plan page. The next step finds how many it takes.",
        **bound(
            workspace,
            "van-count",
            _count(scenario),
            lambda s, new: with_van_count(_described(s), new),
        ),
    )
    with depot:
        at_the_hub = kind.depot == scenario.hub
        label = "Depot: at the hub" if at_the_hub else "Put the depot at the hub"
        _button(
            workspace,
            label,
            lambda s: _changed(s, origin=s.hub, destination=s.hub),
            disabled=at_the_hub,
            width="stretch",
        )
    _shifts(workspace, kind)
    _rates(workspace, kind)
    if private := scenario.private_cars():
        with st.container(horizontal=True, vertical_alignment="center"):
            say(f"The scenario also has {counted(len(private), 'private car')}.", "soft")
            _button(workspace, "Remove them", lambda s: with_cars(s, s.vans()))
    if not scenario.vans():
        with st.container() if private else way_on():
            _button(workspace, "Use these vans", _described, type="primary")


def _shifts(workspace: Workspace, kind: VanType) -> None:
    """Draw the box for the shifts, what they cost, and the trains that they miss."""
    scenario = workspace.scenario
    shifts_input(workspace, "van-shifts", kind.shifts, lambda s, new: _changed(s, shifts=new))
    vans = scenario.vans() or [kind.van("V")]
    shifts, times_s = [shift for van in vans for shift in van.shifts], service_times_s(scenario)
    missed_s = [t for t in times_s if not any(each.start_s <= t <= each.end_s for each in shifts)]
    cost = money(scenario.standing_cost(vans[0]), scenario.rates.currency)
    who = "Each van" if are_alike(scenario) else vans[0].label
    with st.container(gap="xsmall"):
        say(
            f"{who} is paid for {duration(60 * vans[0].rostered_hours)} a day. That is {cost} "
            "before it has driven a kilometre.",
            "soft",
        )
        if not missed_s:
            return
        trains = counted(len(missed_s), "train")
        say(f"The shifts miss {trains}, such as the {show_clock(missed_s[0])}.", "warning")
        with st.container(horizontal=True):
            _button(
                workspace, "Fit them to the trains", partial(_changed, shifts=shifts_for(times_s))
            )
            if scenario.trains and scenario.forecast and not has_own_riders(scenario):
                _button(
                    workspace,
                    "Meet only the trains within them",
                    partial(with_trains_in, shifts=shifts),
                    help="The day's riders are then spread over those trains alone.",
                )


def _rates(workspace: Workspace, kind: VanType) -> None:
    def change(scenario: Scenario, amount: float, name: str) -> Scenario:
        return _changed(scenario, **{name: amount})

    columns = [*st.columns(3), *st.columns(3)]
    for column, name in zip(
        columns, [*CAR_RATES[:3], "currency", "days_per_year", *CAR_RATES[3:]], strict=True
    ):
        with column:
            if name in CAR_RATES:
                edit = partial(change, name=name)
                field_input(Rates, name, **bound(workspace, f"vans-{name}", kind.rates[name], edit))
            else:
                rate(workspace, name)
    say(
        "The rates start as round placeholders: put in your own before you quote a cost. For an "
        "all-in hourly rate, set the costs per km and per day to 0.",
        "soft",
    )


def _drivers(workspace: Workspace) -> None:
    if lacks_a_step(workspace, "Trains") or (area := workspace.area()) is None:
        return
    scenario = workspace.scenario
    say(
        "Drivers who go to or from a train anyway, and take riders along. These are made up: they "
        "live in the zone of the demand. Real ones can be imported, or placed on the Plan page. "
        "Nothing changes until you press the button."
    )
    left, right = st.columns(2)
    count = left.number_input(
        "Drivers", 1, MAX_CARS, min(len(scenario.demand) // 2, MAX_CARS) or 10
    )
    seats = right.number_input("Free seats in each car", 1, MAX_PERSONS, USUAL_SEATS)

    def make_up(before: Scenario) -> Scenario:
        check_movable(before)
        return with_drivers(before, area, count, seats)

    replaces = f", in place of the {fleet_in_words(scenario)}" if scenario.cars else ""
    _button(workspace, f"Make them up{replaces}", make_up, type="primary")
