"""Edit or delete whatever is selected on the map."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from drt_core.dashboard.frame import Current
from drt_core.dashboard.text import say
from drt_core.dashboard.widgets import acting, as_typed, bound, from_typed
from drt_core.dashboard.workspace import Workspace
from drt_core.errors import InputError
from drt_core.exchange.cells import read_time
from drt_core.exchange.columns import COLUMNS, Kind
from drt_core.limits import MAX_PERSONS, MAX_TEXT_LENGTH
from drt_core.model import edits
from drt_core.model.clock import parse_clock, write_clock
from drt_core.model.scenario import Car, Named, Party, Place, Scenario
from drt_core.results.result import Result
from drt_core.results.stories import day_story, party_story

_Change = Callable[..., Scenario]


def editor(workspace: Workspace, current: Current) -> None:
    scenario = workspace.scenario
    place = scenario.places().get(workspace.selected or "")
    result = current.planned.result if current.planned and not current.stale else None
    if place is None:
        hint = (
            "Click a marker to edit it, or drag it. Click a car in the legend to follow its route."
        )
        with st.container():
            say(hint, "soft")
        return
    with st.container(border=True):
        if isinstance(place, Party):
            _party(workspace, place, result)
        elif place not in (*scenario.all_hubs(), *scenario.stops):
            _cars(workspace, place, result)
        else:
            kind = "Hub" if place in scenario.all_hubs() else "Stop"
            say(kind, "label")
            _fields(workspace, place, "riders", ["name"], edits.change_place)
            _delete(
                workspace, f"Delete the {kind.lower()}", lambda s: edits.delete_place(s, place.id)
            )


def _party(workspace: Workspace, party: Party, result: Result | None) -> None:
    say(f"Rider {party.label}", "label")
    if result:
        say(party_story(result, party), "soft")
    names = ["name", "persons", "earliest", "latest", "arrive_by", "max_walk_m"]
    _fields(workspace, party, "riders", names, edits.change_place)
    _delete(workspace, "Delete this rider", lambda s: edits.delete_place(s, party.id))


def _cars(workspace: Workspace, place: Place, result: Result | None) -> None:
    cars = {car.id: car for car in edits.cars_at(workspace.scenario, place.id)}
    car: Car = next(iter(cars.values()))
    if len(cars) > 1:
        car = cars[st.selectbox("Car", cars, format_func=lambda car_id: cars[car_id].label)]
    else:
        say(f"Car {car.label}", "label")
    workspace.selected_car = car.id
    if result and car.id in result.idle:
        say(f"Idle: {result.idle[car.id]}.", "soft")
    for day in result.days if result else ():
        if day.car.id == car.id:
            say(day_story(day), "soft")
    _fields(workspace, car, "cars", ["name", "seats", *edits.CAR_TIMES], edits.change_car)
    hub = workspace.scenario.hub
    if place.id != car.origin.id and hub:
        _delete(
            workspace,
            "End at the hub instead",
            lambda s: edits.change_car(s, car.id, destination=hub),
        )
    _delete(workspace, "Delete this car", lambda s: edits.delete_car(s, car.id))


def _fields(
    workspace: Workspace, entry: Named, kind: Kind, names: list[str], change: _Change
) -> None:
    for first in range(0, len(names), 2):
        pair = names[first : first + 2]
        for column, name in zip(st.columns(len(pair), gap="small"), pair, strict=True):
            with column:
                _field(workspace, entry, kind, name, change)


def _field(workspace: Workspace, entry: Named, kind: Kind, name: str, change: _Change) -> None:
    label, content = COLUMNS[kind][name][:2]

    def apply(scenario: Scenario, typed: Any) -> Scenario:
        value = from_typed(typed) if content == "metres" else None if typed == "" else typed
        try:
            if content == "time" and value:
                value = write_clock(parse_clock(write_clock(read_time(value).seconds)))
            return change(scenario, entry.id, **{name: value})
        except ValueError as error:
            fault = error if isinstance(error, InputError) else f"{typed!r} {error}"
            raise InputError(
                f"{entry.label}, {label.lower()}: {fault}. Nothing was changed."
            ) from None

    value, key = getattr(entry, name), f"selected-{kind}-{entry.id}-{name}"
    if content == "count":
        st.number_input(
            label, int(kind == "riders"), MAX_PERSONS, **bound(workspace, key, value, apply)
        )
    elif content == "metres":
        st.text_input(
            label, placeholder="Like all", **bound(workspace, key, as_typed(value), apply)
        )
    else:
        hint, longest = ("Any time", None) if content == "time" else (None, MAX_TEXT_LENGTH)
        st.text_input(
            label, placeholder=hint, max_chars=longest, **bound(workspace, key, value or "", apply)
        )


def _delete(workspace: Workspace, label: str, change: Callable[[Scenario], Scenario]) -> None:
    st.button(
        label, icon=":material/delete:", on_click=acting(workspace, lambda: workspace.edit(change))
    )
