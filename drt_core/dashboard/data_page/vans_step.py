"""Describe the vans once, or make up private drivers."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from drt_core.dashboard.data_page.steps import lacks_a_step, way_on
from drt_core.dashboard.parts.frame import section
from drt_core.dashboard.parts.live_map import show_shaded_map
from drt_core.dashboard.parts.map_events import Event
from drt_core.dashboard.parts.settings_panel import rate, van_rate
from drt_core.dashboard.parts.shift_controls import offer_shifts, shifts_input
from drt_core.dashboard.parts.text import say
from drt_core.dashboard.parts.widgets import acting, bound, bound_field
from drt_core.dashboard.state.local_roads import required_network
from drt_core.dashboard.state.workspace import Workspace
from drt_core.demand.direct_ways import ways_to_hub_s
from drt_core.demand.sample import has_own_riders, with_drivers
from drt_core.demand.seeded_days import source_of
from drt_core.editing.additions import USUAL_SEATS
from drt_core.editing.corner_stops import with_corners, without_corners
from drt_core.editing.edits import (
    change_vans,
    check_movable,
    fresh_ids,
    spot,
    with_cars,
    with_study,
)
from drt_core.editing.fleet_sizes import likely_fleet
from drt_core.editing.placeholders import placeholders
from drt_core.editing.promises import with_usual_exit
from drt_core.editing.rosters import hours_for_the_trains, hours_of_service
from drt_core.editing.shift_fitting import service_times_s, with_trains_in
from drt_core.editing.van_type import are_one_type, van_type_of, with_vans
from drt_core.editing.version_2_vans import lacks_shifts, with_rostered_vans
from drt_core.errors import InputError
from drt_core.limits import MAX_CARS, MAX_PERSONS
from drt_core.model.car import CAR_RATES
from drt_core.model.clock import show_clock
from drt_core.model.forecast import REAL_HABITS
from drt_core.model.place import Place
from drt_core.model.scenario import Scenario
from drt_core.model.shift import Shift
from drt_core.presentation.maps.shading import Shading
from drt_core.presentation.sentences.names import fleet_in_words
from drt_core.presentation.sentences.small_print import marked_prices
from drt_core.roads.area_lookup import known_area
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


def _described(scenario: Scenario) -> Scenario:
    """Return the scenario with rostered vans: its own, or else those that the form shows.

    With its first vans it is a new study, which starts from what real services do.
    """
    if scenario.vans():
        return with_rostered_vans(scenario)
    kind = van_type_of(scenario)._replace(shifts=_fitted_hours(scenario))
    count = likely_fleet(with_vans(scenario.replace(cars=()), kind, 1))
    scenario = with_usual_exit(with_vans(scenario, kind, count))
    if source_of(scenario) == "riders" and not scenario.study.day_spread_percent:
        spread = {"day_spread_percent": REAL_HABITS.day_spread_percent}
        scenario = with_study(scenario, **spread)
    return _offering_corners(scenario, not scenario.matrices)


def _fitted_hours(scenario: Scenario) -> tuple[Shift, ...]:
    if scenario.matrices or not (area := known_area(scenario)):
        return hours_for_the_trains(scenario)
    ways_s = ways_to_hub_s(scenario, area.network(scenario), list(scenario.demand))
    return hours_for_the_trains(scenario, ways_s)


def _offering_corners(scenario: Scenario, offered: bool) -> Scenario:
    scenario = with_study(scenario, corners=offered)
    area = known_area(scenario) if offered else None
    return with_corners(scenario, area) if area else without_corners(scenario)


def _changed(scenario: Scenario, **changes: Any) -> Scenario:
    """Give every van these values, and leave whatever else is its own."""
    scenario = change_vans(_described(scenario), **changes)
    if "shifts" in changes:  # they are the hours of service again, and no longer a roster's
        return with_study(scenario, hours=())
    return scenario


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
    scenario = workspace.scenario
    with st.container():
        if any(map(lacks_shifts, scenario.cars)):
            offer_shifts(workspace)
            return
        if not are_one_type(scenario):
            say(
                f"The vans differ, and this shows {scenario.vans()[0].label}. A value that you "
                "change here goes to all of them. To change one alone, click its depot on the "
                "Plan page.",
                "info",
            )
    shown = _described(scenario)
    _seats_and_hours(workspace, shown)
    _missed_trains(workspace, shown)
    _money(workspace, shown)
    _corners_and_depot(workspace, shown)
    if private := scenario.private_cars():
        with st.container(horizontal=True, vertical_alignment="center"):
            say(f"The scenario also has {counted(len(private), 'private car')}.", "soft")
            _button(workspace, "Remove them", lambda s: with_cars(s, s.vans()))
    if not scenario.vans():
        with st.container() if private else way_on():
            _button(workspace, "Use these vans", _described, type="primary")


def _seats_and_hours(workspace: Workspace, shown: Scenario) -> None:
    def with_shortest(scenario: Scenario, hours: float) -> Scenario:
        scenario = _described(scenario)
        return with_study(scenario, min_shift_h=hours)

    kind, (seats, hours, shortest) = van_type_of(shown), st.columns([1, 2, 1])
    change = bound(workspace, "van-seats", kind.seats, lambda s, new: _changed(s, seats=new))
    seats.number_input("Seats for riders", min(kind.seats, 1), MAX_PERSONS, **change)
    with hours:
        shifts_input(
            workspace,
            "van-shifts",
            hours_of_service(shown),
            lambda s, new: _changed(s, shifts=new),
            label="Hours of service",
            help="Such as 05:30-09:30, 15:30-19:30. The study finds how many vans to roster, and "
            "when, within these hours.",
        )
    with shortest:
        bound_field(workspace, shown.study, "min_shift_h", with_shortest)


def _missed_trains(workspace: Workspace, shown: Scenario) -> None:
    """Point out the trains at which no van is on duty, and offer two cures."""
    shifts, times_s = [each for van in shown.vans() for each in van.shifts], service_times_s(shown)
    missed_s = [t for t in times_s if not any(each.start_s <= t <= each.end_s for each in shifts)]
    with st.container(gap="xsmall"):
        if not missed_s:
            return
        trains = counted(len(missed_s), "train")
        say(f"These hours miss {trains}, such as the {show_clock(missed_s[0])}.", "warning")
        with st.container(horizontal=True):
            _button(
                workspace,
                "Fit them to the trains",
                partial(_changed, shifts=_fitted_hours(shown)),
            )
            if shown.trains and shown.forecast and not has_own_riders(shown):
                _button(
                    workspace,
                    "Meet only the trains within them",
                    partial(with_trains_in, shifts=shifts),
                    help="The day's riders are then spread over those trains alone.",
                )


def _money(workspace: Workspace, shown: Scenario) -> None:
    """Draw the figures that every budget needs, what a van then costs, and the other rates."""

    def row(**widths: float) -> None:
        for column, name in zip(st.columns(list(widths.values())), widths, strict=True):
            with column:
                if name in CAR_RATES:
                    van_rate(workspace, name, _described)
                else:
                    rate(workspace, name)

    row(currency=1, cost_per_hour=1.6, overhead_percent=1.2, fare=1)
    van = shown.vans()[0]
    cost = money(shown.standing_cost(van), shown.rates.currency)
    text = (
        f"A van costs {marked_prices(shown, van)}. For {duration(60 * van.rostered_hours)} that "
        f"is {cost} a day{', before any km' if shown.rates_of(van).cost_per_km else ''}."
    )
    if "cost_per_hour" in placeholders(shown):
        text += " For scale, a published planning assumption is 70–110 USD an hour, all-in."
    say(text, "soft")
    with st.expander("Other costs, CO₂ and days a year"):
        row(cost_per_day=1, cost_per_km=1)
        row(co2_g_per_km=1, days_per_year=1)


def _corners_and_depot(workspace: Workspace, shown: Scenario) -> None:
    with st.container(
        horizontal=True, horizontal_alignment="distribute", vertical_alignment="center"
    ):
        bound_field(
            workspace,
            shown.study,
            "corners",
            lambda s, new: _offering_corners(_described(s), new),
            disabled=bool(shown.matrices),
        )
        at_the_hub = van_type_of(shown).depot == shown.hub
        _button(
            workspace,
            "Depot: at the hub" if at_the_hub else "Put the depot at the hub",
            lambda s: _changed(s, origin=s.hub, destination=s.hub),
            disabled=at_the_hub,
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
