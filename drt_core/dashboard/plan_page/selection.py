"""Edit or delete whatever is selected on the map."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import streamlit as st

from drt_core.dashboard.parts.frame import Current
from drt_core.dashboard.parts.shift_controls import shifts_input
from drt_core.dashboard.parts.text import say
from drt_core.dashboard.parts.widgets import acting, as_typed, bound, bound_choice
from drt_core.dashboard.state.workspace import Workspace
from drt_core.editing import edits
from drt_core.editing.additions import add_van_at
from drt_core.editing.train_choice import calls_for, on_nearest_train, put_on_train
from drt_core.errors import InputError
from drt_core.figures.result import Result
from drt_core.files.tables.cells import read_amount
from drt_core.files.tables.columns import COLUMNS, Kind
from drt_core.files.tables.time_cells import read_time
from drt_core.limits import MAX_TEXT_LENGTH
from drt_core.model.car import CAR_RATES, CAR_TIMES, Car
from drt_core.model.clock import parse_clock, show_clock, write_clock
from drt_core.model.party import Party
from drt_core.model.place import Named, Place
from drt_core.model.scenario import Scenario
from drt_core.model.shift import Shift
from drt_core.model.train_call import TrainCall
from drt_core.presentation.plan_tables import DIRECTIONS
from drt_core.presentation.sentences.long_ways import set_down_story
from drt_core.presentation.sentences.stories import day_story, party_story
from drt_core.words import vehicle_noun

_Change = Callable[..., Scenario]
# Fields in their order, each with its label where that is not the tables'.
_Fields = Mapping[str, str | None]

_TO_HUB: _Fields = {
    "arrive_by": "Train leaves at",
    "persons": None,
    "booked_at": None,
    "no_show": None,
    "earliest": None,
    "latest": None,
}
_FROM_HUB: _Fields = {
    "earliest": "Train is in at",
    "persons": None,
    "booked_at": None,
    "no_show": None,
    "latest": None,
    "arrive_by": "Home by",
}
# A party's hub and direction are chosen from a list instead.
_TYPED_KEYS = [
    name
    for name, key in Party.declared().items()
    if key.content and name not in ("hub", "direction")
]
_VAN_DETAILS: _Fields = dict.fromkeys(("max_runs", *CAR_RATES))


def editor(workspace: Workspace, current: Current) -> None:
    scenario = workspace.scenario
    place = scenario.places().get(workspace.selected or "")
    result = current.planned.result if current.planned and not current.stale else None
    if place is None:
        word = vehicle_noun(scenario.cars)
        with st.container():
            say(
                f"Click a marker to edit it, or drag it. Click a {word} in the legend to follow "
                "its route.",
                "soft",
            )
        return
    with st.container(border=True):
        if isinstance(place, Party):
            _party(workspace, place, result)
        elif place not in (*scenario.all_hubs(), *scenario.stops):
            _cars(workspace, place, edits.cars_at(scenario, place.id), result)
        else:
            if based := [car for car in scenario.cars if car.origin.id == place.id]:
                _cars(workspace, place, based, result)
            kind = "Hub" if place in scenario.all_hubs() else "Stop"
            say(kind, "label")
            _fields(workspace, place, "stops", {"name": None}, edits.change_place)
            if kind == "Hub" and not scenario.matrices:
                _set_down(workspace, place, result)
            _button(
                workspace, f"Delete the {kind.lower()}", lambda s: edits.delete_place(s, place.id)
            )


def _set_down(workspace: Workspace, hub: Place, result: Result | None) -> None:
    say(set_down_story(result, hub) if result else "", "soft")
    if workspace.scenario.set_down_of(hub.id):
        label = "Reset the set-down point"
        _button(workspace, label, lambda s: edits.forget_set_down(s, hub.id), "restart_alt")


def _party(workspace: Workspace, party: Party, result: Result | None) -> None:
    scenario, key = workspace.scenario, f"selected-{party.id}"
    say(f"Rider {party.label}", "label")
    _neighbours(workspace, party)
    if result:
        say(party_story(result, party), "soft")
    if workspace.shows_a_service:
        st.radio(
            "Direction",
            horizontal=True,
            label_visibility="collapsed",
            **bound_choice(
                workspace,
                f"{key}-direction",
                DIRECTIONS,
                party.direction,
                lambda s, _: edits.turn_round(s, party.id),
            ),
        )
    if scenario.hubs and (own := scenario.hub_by_id(party.hub)):

        def move(before: Scenario, hub_id: str) -> Scenario:
            is_main = before.hub and before.hub.id == hub_id
            moved = edits.change_place(before, party.id, hub=None if is_main else hub_id)
            return on_nearest_train(moved, party.id)

        hubs = {hub.id: hub.label for hub in scenario.all_hubs()}
        st.selectbox("Hub", **bound_choice(workspace, f"{key}-hub", hubs, own.id, move))
    fields = {**(_FROM_HUB if party.from_hub else _TO_HUB), "name": None}
    fields |= {name: None for name in _TYPED_KEYS if name not in fields}
    if not scenario.has_bookings:  # then these are of little interest, and go last
        del fields["no_show"]
        fields["booked_at"] = fields.pop("booked_at")
    if calls := calls_for(scenario, party):
        _train(workspace, party, calls, fields.pop("earliest" if party.from_hub else "arrive_by"))
    _fields(workspace, party, "riders", fields, edits.change_place)
    _button(workspace, "Delete this rider", lambda s: edits.delete_place(s, party.id))


def _neighbours(workspace: Workspace, party: Party) -> None:
    """Draw a choice among the parties at this place, as bookings from one stop share a marker."""
    here = [p for p in workspace.scenario.demand if (p.lat, p.lon) == (party.lat, party.lon)]
    if len(here) > 1:
        labels = {p.id: f"{p.label}, {DIRECTIONS[p.direction].lower()}" for p in here}
        key = f"neighbour-{hash((party.id, *labels.items()))}"
        st.selectbox(
            f"{len(here)} parties are at this place",
            list(labels),
            list(labels).index(party.id),
            labels.__getitem__,
            key,
            on_change=lambda: setattr(workspace, "selected", st.session_state[key]),
        )


def _train(workspace: Workspace, party: Party, calls: list[TrainCall], label: str | None) -> None:
    words: dict[str, list[str]] = {}
    for call in calls:
        words.setdefault(call.time, []).extend(filter(None, [call.in_words]))
    own = "" if party.train_s is None else write_clock(party.train_s)
    words.setdefault(own, ["not a listed train"])
    labels = {"": "No train"} | {
        time: " · ".join([show_clock(parse_clock(time)), *words[time][:2]])
        for time in sorted(filter(None, words))
    }

    def change(scenario: Scenario, time: str) -> Scenario:
        return put_on_train(scenario, party.id, parse_clock(time) if time else None)

    key = f"selected-{party.id}-train"
    st.selectbox(label or "", **bound_choice(workspace, key, labels, own, change))


def _cars(workspace: Workspace, place: Place, cars: list[Car], result: Result | None) -> None:
    ids = [car.id for car in cars]
    number = ids.index(workspace.selected_car) if workspace.selected_car in ids else 0
    noun = vehicle_noun([cars[number]])
    if len(cars) > 1:
        key = f"car-{hash((*ids, number))}"
        st.selectbox(
            noun.capitalize(),
            range(len(cars)),
            number,
            lambda n: cars[n].label,
            key,
            on_change=lambda: setattr(workspace, "selected_car", ids[st.session_state[key]]),
        )
    else:
        say(f"{noun.capitalize()} {cars[number].label}", "label")
    car, hub = cars[number], workspace.scenario.hub
    workspace.selected_car = car.id
    if result and car.id in result.idle:
        say(f"Idle: {result.idle[car.id]}.", "soft")
    for day in result.days if result else ():
        if day.car.id == car.id:
            say(day_story(day), "soft")
    if car.is_van:
        _van(workspace, car)
        add = acting(workspace, partial(_add_van_beside, workspace, car))
        st.button("Add another van here", icon=":material/add:", on_click=add)
    else:
        fields = dict.fromkeys(("name", "seats", *CAR_TIMES))
        _fields(workspace, car, "cars", fields, edits.change_car)
    if place.id != car.origin.id and hub:
        end = edits.usual_destination(car, hub)
        label = f"End at the {'hub' if end is hub else 'depot'} instead"
        _button(workspace, label, lambda s: edits.change_car(s, car.id, destination=end))
    label = f"Delete this {noun}"
    _button(workspace, label, lambda s: edits.delete_car(s, car.id))


def _add_van_beside(workspace: Workspace, van: Car) -> None:
    """Add a van at this one's depot, and select it, so that what is typed next is its own."""
    before = {car.id for car in workspace.scenario.cars}
    workspace.edit(lambda scenario: add_van_at(scenario, van.origin, like=van.id))
    workspace.selected_car = next(car.id for car in workspace.scenario.cars if car.id not in before)


def _van(workspace: Workspace, van: Car) -> None:
    """Draw a van's fields. One that has no shifts keeps its windows until some are typed."""

    def change(scenario: Scenario, shifts: tuple[Shift, ...]) -> Scenario:
        return edits.change_car(scenario, van.id, shifts=shifts)

    _fields(workspace, van, "cars", dict.fromkeys(("name", "seats")), edits.change_car)
    shifts_input(workspace, f"selected-cars-{van.id}-shifts", van.shifts, change)
    details = _VAN_DETAILS if van.shifts else {**dict.fromkeys(CAR_TIMES), **_VAN_DETAILS}
    with st.expander("Its runs and rates" if van.shifts else "Its hours, runs and rates"):
        _fields(workspace, van, "cars", details, edits.change_car)


def _fields(
    workspace: Workspace, entry: Named, kind: Kind, fields: _Fields, change: _Change
) -> None:
    names = list(fields)
    for first in range(0, len(names), 2):
        pair = names[first : first + 2]
        columns = st.columns(len(pair), gap="small", vertical_alignment="bottom")
        for column, name in zip(columns, pair, strict=True):
            with column:
                _field(
                    workspace, entry, kind, name, fields[name] or COLUMNS[kind][name].label, change
                )


def _field(
    workspace: Workspace, entry: Named, kind: Kind, name: str, label: str, change: _Change
) -> None:
    content = COLUMNS[kind][name].content
    is_amount = content in ("metres", "rate")

    def apply(scenario: Scenario, typed: Any) -> Scenario:
        value = None if str(typed).strip() == "" else typed
        try:
            if is_amount and value:
                value = read_amount(value)
            if content == "time" and value:
                value = write_clock(parse_clock(write_clock(read_time(value).seconds)))
            return change(scenario, entry.id, **{name: value})
        except ValueError as error:
            fault = error if isinstance(error, InputError) else f"{typed!r} {error}"
            raise InputError(
                f"{entry.label}, {label.lower()}: {fault}. Nothing was changed."
            ) from None

    value, key = getattr(entry, name), f"selected-{kind}-{entry.id}-{name}"
    declared = entry.declared()[name]
    hint = declared.if_empty if declared.content else None
    if content == "count" and declared.limits:
        least, most = map(int, declared.limits)
        st.number_input(label, least, most, **bound(workspace, key, value, apply))
    elif content == "flag":
        st.toggle(label, help=declared.help, **bound(workspace, key, value, apply))
    else:
        st.text_input(
            label,
            placeholder=hint,
            help=declared.help or None,
            max_chars=MAX_TEXT_LENGTH if content == "text" else None,
            **bound(workspace, key, as_typed(value) if is_amount else value or "", apply),
        )


def _button(
    workspace: Workspace, label: str, change: Callable[[Scenario], Scenario], icon: str = "delete"
) -> None:
    on_click = acting(workspace, lambda: workspace.edit(change))
    st.button(label, icon=f":material/{icon}:", on_click=on_click)
