"""Describe the vans once, or make up private drivers."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

import streamlit as st

from drt_core.dashboard.data_page.steps import lacks_a_step, way_on
from drt_core.dashboard.parts.frame import section
from drt_core.dashboard.parts.live_map import show_shaded_map
from drt_core.dashboard.parts.map_events import Event
from drt_core.dashboard.parts.settings_panel import rate
from drt_core.dashboard.parts.text import say
from drt_core.dashboard.parts.widgets import acting, bound, field_input
from drt_core.dashboard.state.workspace import Workspace, required_network
from drt_core.demand.sample import with_drivers
from drt_core.demand.trips import train_shares, trains_of
from drt_core.editing.additions import USUAL_SEATS
from drt_core.editing.edits import check_movable, fresh_ids, spot, with_cars
from drt_core.editing.fleet_sizes import likely_fleet
from drt_core.editing.van_type import (
    RATES,
    VanType,
    are_alike,
    shift_for,
    van_count,
    van_type_of,
    with_vans,
)
from drt_core.errors import InputError
from drt_core.files.tables.time_cells import read_time
from drt_core.limits import MAX_CARS, MAX_PERSONS
from drt_core.model.clock import parse_clock, show_clock, write_clock
from drt_core.model.place import Place
from drt_core.model.scenario import Scenario
from drt_core.model.settings import Rates
from drt_core.presentation.maps.shading import Shading
from drt_core.presentation.sentences.names import fleet_in_words
from drt_core.roads.geo import box_around, corners
from drt_core.routing.reasons.reason_wording import off_road_in_words
from drt_core.words import counted, duration

_AROUND_M, _LONG_SHIFT_S = 500, 20 * 3600
_TIMES = {"start": "Shift starts", "end": "Shift ends", "split": "Split at"}
_SPLIT_HELP = (
    "For a long lull, as at midday. Each van is then back at its depot by this time, and is not "
    "paid by the hour until it goes out again."
)


def describe(workspace: Workspace) -> None:
    if lacks_a_step(workspace, "Map area"):
        return
    scenario = workspace.scenario
    stage, side = st.columns([1, 1], gap="medium")
    with side, st.container(key="form"):
        has_only_cars = bool(scenario.cars and not scenario.vans())
        form = section(
            f"fleet{'-of-cars' * has_only_cars}",
            {"Van service": _vans, "Private cars": _drivers},
            has_only_cars,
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


def _trains_s(scenario: Scenario) -> list[float]:
    """Those that riders may take."""
    with suppress(InputError):
        if scenario.forecast:
            return [train.time_s for train in train_shares(scenario, scenario.forecast)]
    own_s = [party.train_s for party in scenario.demand if party.train_s]
    return own_s if own_s and not scenario.log else [train.time_s for train in trains_of(scenario)]


def _kind(scenario: Scenario) -> VanType:
    return van_type_of(scenario, _trains_s(scenario))


def _count(scenario: Scenario) -> int:
    """Before there are any, a first guess."""
    if scenario.vans():
        return max(van_count(scenario), 1)
    one = with_vans(scenario.replace(cars=()), _kind(scenario), 1)
    return likely_fleet(one) // len(one.cars)


def _changed(scenario: Scenario, count: int | None = None, **changes: Any) -> Scenario:
    return with_vans(scenario, _kind(scenario)._replace(**changes), count or _count(scenario))


def _move_depot(workspace: Workspace, event: Event) -> None:
    def move(scenario: Scenario) -> Scenario:
        check_movable(scenario)
        place = {"id": fresh_ids(scenario, "S")[0], **spot(event["lat"], event["lon"])}
        depot = Place.from_dict(place)
        if fault := required_network(scenario).travel([depot], 0).off_road.get(depot.id):
            raise InputError(f"The depot stays where it is: that spot {off_road_in_words(fault)}.")
        return _changed(scenario, depot=depot)

    workspace.edit(move)


def _button(
    workspace: Workspace, label: str, change: Callable[[Scenario], Scenario], **looks: Any
) -> None:
    st.button(label, on_click=acting(workspace, lambda: workspace.edit(change)), **looks)


def _vans(workspace: Workspace) -> None:
    scenario, kind = workspace.scenario, _kind(workspace.scenario)
    with st.container():
        if not are_alike(scenario):
            say(
                "The vans have details of their own. A change here gives them all just these.",
                "warning",
            )
    seats, count, depot = st.columns(3, vertical_alignment="bottom")
    change = bound(workspace, "van-seats", kind.seats, lambda s, new: _changed(s, seats=new))
    seats.number_input("Seats for riders", min(kind.seats, 1), MAX_PERSONS, **change)
    count.number_input(
        "Vans to start with",
        *(1, max(MAX_CARS // 2, _count(scenario))),
        help="For the day on the Plan page. The next step finds how many it takes.",
        **bound(workspace, "van-count", _count(scenario), _changed),
    )
    with depot:
        at_the_hub = kind.depot == scenario.hub
        label = "Depot: at the hub" if at_the_hub else "Put the depot at the hub"
        _button(
            workspace,
            label,
            lambda s: _changed(s, depot=s.hub),
            disabled=at_the_hub,
            width="stretch",
        )
    _shift(workspace, kind)
    _rates(workspace, kind)
    if private := scenario.private_cars():
        with st.container(horizontal=True, vertical_alignment="center"):
            say(f"The scenario also has {counted(len(private), 'private car')}.", "soft")
            _button(workspace, "Remove them", lambda s: with_cars(s, s.vans()))
    if not scenario.vans():
        with st.container() if private else way_on():
            _button(workspace, "Use these vans", _changed, type="primary")


def _shift(workspace: Workspace, kind: VanType) -> None:
    def change(scenario: Scenario, typed: str, key: str) -> Scenario:
        own = _kind(scenario).shift
        try:
            time = (
                write_clock(parse_clock(write_clock(read_time(typed).seconds)))
                if typed.strip()
                else None
            )
        except ValueError as error:
            raise InputError(f"{_TIMES[key]}: {typed!r} {error}. Nothing was changed.") from None
        return _changed(scenario, shift=own._replace(**{key: time}).in_order())

    for column, (key, label) in zip(st.columns(3), _TIMES.items(), strict=True):
        column.text_input(
            label,
            placeholder="Not split" if key == "split" else "Any time",
            help=_SPLIT_HELP if key == "split" else None,
            **bound(
                workspace, f"shift-{key}", getattr(kind.shift, key) or "", partial(change, key=key)
            ),
        )
    trains_s, (start, end, _) = _trains_s(workspace.scenario), kind.shift
    beyond = [
        s
        for s in trains_s
        if (start and s <= parse_clock(start)) or (end and s >= parse_clock(end))
    ]
    with st.container(horizontal=True, vertical_alignment="center"):
        if start and end and (length_s := parse_clock(end) - parse_clock(start)) > _LONG_SHIFT_S:
            say(f"This shift lasts {duration(length_s / 60)}.", "warning")
        if beyond:
            trains = counted(len(set(beyond)), "train")
            say(f"The shift misses {trains}, such as the {show_clock(beyond[0])}.", "warning")
            _button(
                workspace, "Fit it to the trains", lambda s: _changed(s, shift=shift_for(trains_s))
            )


def _rates(workspace: Workspace, kind: VanType) -> None:
    def change(scenario: Scenario, amount: float, name: str) -> Scenario:
        return _changed(scenario, rates=_kind(scenario).rates | {name: amount})

    columns = [*st.columns(3), *st.columns(3)]
    for column, name in zip(
        columns, [*RATES[:3], "currency", "days_per_year", *RATES[3:]], strict=True
    ):
        with column:
            if name in RATES:
                edit = partial(change, name=name)
                field_input(Rates, name, **bound(workspace, f"vans-{name}", kind.rates[name], edit))
            else:
                rate(workspace, name)
    say(
        "The rates start as round placeholders: put in your own before you quote a cost. A van is "
        "paid by the hour from leaving its depot until it is back, waiting included. For an all-in "
        "hourly rate, set the cost per km to 0, and the cost per day to the least that a van is "
        "paid on top. Without that, many vans in short spells look cheap.",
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

    replaces = f", in place of the {fleet_in_words(scenario)}" * bool(scenario.cars)
    _button(workspace, f"Make them up{replaces}", make_up, type="primary")
