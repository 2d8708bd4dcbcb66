"""What one click adds to a scenario. Each new thing takes after those that are there."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any

from drt_core.editing.edits import (
    change_car,
    change_place,
    check_movable,
    fresh_ids,
    spot,
    with_cars,
)
from drt_core.editing.shift_fitting import EVENING_TRAIN_S, MORNING_TRAIN_S
from drt_core.editing.train_choice import on_nearest_train
from drt_core.editing.van_type import ready_for_vans, usual_van
from drt_core.editing.version_2_vans import with_rostered_vans
from drt_core.errors import InputError
from drt_core.model.car import CAR_TIMES, Car
from drt_core.model.clock import write_clock
from drt_core.model.distance import apart_m
from drt_core.model.party import PARTY_TIMES, Direction, Party
from drt_core.model.place import Place
from drt_core.model.scenario import Scenario

USUAL_SEATS = 4
_FIRST_TRAINS = {
    "to_hub": ("arrive_by", MORNING_TRAIN_S),
    "from_hub": ("earliest", EVENING_TRAIN_S),
}
_HEAD_START_S = 3600  # a first car may leave this long before the first rider is ready


def _new_place(scenario: Scenario, prefix: str, lat: float, lon: float) -> dict[str, Any]:
    check_movable(scenario)
    return {"id": fresh_ids(scenario, prefix)[0], **spot(lat, lon)}


def commonest(entries: Iterable[Any], keys: Sequence[str]) -> dict[str, Any]:
    """Return the combination of values for `keys` that most of the entries have."""
    patterns = Counter(tuple(getattr(entry, key) for key in keys) for entry in entries)
    return dict(zip(keys, patterns.most_common(1)[0][0], strict=True))


def nearest_hub(scenario: Scenario, lat: float, lon: float) -> Place | None:
    return min(
        scenario.all_hubs(),
        key=lambda hub: apart_m((lat, lon), (hub.lat, hub.lon)),
        default=None,
    )


def add_party(
    scenario: Scenario,
    lat: float,
    lon: float,
    direction: Direction = "to_hub",
    like: Sequence[str | None] = (),
) -> Scenario:
    """Add a party of one person, which uses the nearest hub.

    It takes its times from the first party of `like` that goes the same way, or else from most.
    """
    hub = nearest_hub(scenario, lat, lon)
    same_way = [party for party in scenario.demand if party.direction == direction]
    models = [party for party_id in like for party in same_way if party.id == party_id][:1]
    models = (
        models or [party for party in same_way if scenario.hub_by_id(party.hub) == hub] or same_way
    )
    times = commonest(models, PARTY_TIMES) if models else _first_times(scenario, direction)
    trip = {"direction": direction, "hub": hub.id if hub and hub != scenario.hub else None}
    party = Party.from_dict(_new_place(scenario, "D", lat, lon) | times | trip)
    added = scenario.replace(demand=(*scenario.demand, party))
    return on_nearest_train(added, party.id)


def _first_times(scenario: Scenario, direction: Direction) -> dict[str, Any]:
    """Return the times of a first party: the usual train, unless no car is out then."""
    train_key, train_s = _FIRST_TRAINS[direction]
    spans_s = [span_s for car in scenario.cars for span_s in car.on_duty_s]
    if not spans_s or any(start_s < train_s < end_s for start_s, end_s in spans_s):
        return {train_key: write_clock(train_s)}
    if shifts := [shift for car in scenario.cars for shift in car.shifts]:
        middles_s = ((shift.start_s + shift.end_s) // 120 * 60 for shift in shifts)
        return {train_key: write_clock(min(middles_s, key=lambda time_s: abs(time_s - train_s)))}
    hours = commonest(scenario.cars, CAR_TIMES)
    return {"earliest": hours["depart_earliest"], "latest": hours["arrive_latest"]}


def add_car(scenario: Scenario, lat: float, lon: float) -> Scenario:
    """Add a private car that is like most others, and ends at the nearest hub."""
    origin, others = _new_place(scenario, "S", lat, lon), scenario.private_cars()
    details: dict[str, Any] = {"seats": USUAL_SEATS}
    if others:
        details = commonest(others, ("seats",)) | commonest(others, CAR_TIMES)
    elif ready_s := min((party.board_window_s[0] for party in scenario.demand), default=0):
        details["depart_earliest"] = write_clock(max(ready_s - _HEAD_START_S, 0))
    ends = {"origin": origin, "destination": nearest_hub(scenario, lat, lon) or origin}
    car = Car.from_dict({"id": fresh_ids(scenario, "R")[0]} | ends | details)
    return with_cars(scenario, (*scenario.cars, car))


def add_van(scenario: Scenario, lat: float, lon: float) -> Scenario:
    depot = _new_place(scenario, "S", lat, lon)
    return add_van_at(scenario, Place.from_dict(depot))


def add_van_at(scenario: Scenario, depot: Place, like: str | None = None) -> Scenario:
    """Add a rostered van that is based here, and is like the van `like` or else like most."""
    van = usual_van(scenario, depot).van(fresh_ids(scenario, "V")[0])
    if others := with_rostered_vans(scenario).vans():
        models = [other for other in others if other.id == like] or others
        van = van.replace(**commonest(models, ("seats", *Car.service_keys())))
    elif not scenario.cars:
        scenario = ready_for_vans(scenario)
    return with_cars(scenario, (*scenario.cars, van))


def place_hub(scenario: Scenario, lat: float, lon: float, name: str | None = None) -> Scenario:
    """Put the main hub here: move it, or add it if there is none."""
    if scenario.hub:
        return change_place(scenario, scenario.hub.id, **spot(lat, lon), name=name or "Hub")
    hub = Place.from_dict(_new_place(scenario, "M", lat, lon) | {"name": name or "Hub"})
    # Private cars that were placed before there was a hub have been going nowhere.
    waiting = {car.id for car in scenario.private_cars() if car.destination == car.origin}
    cars = [car.replace(destination=hub) if car.id in waiting else car for car in scenario.cars]
    return scenario.replace(hub=hub, cars=cars)


def add_hub(scenario: Scenario, lat: float, lon: float, name: str | None = None) -> Scenario:
    """Add a further hub, or else the main one. Riders who are there already keep theirs."""
    if scenario.hub is None:
        return place_hub(scenario, lat, lon, name)
    named = {"name": name or f"Hub {len(scenario.hubs) + 2}"}
    return scenario.replace(hubs=(*scenario.hubs, _new_place(scenario, "M", lat, lon) | named))


def add_stops(scenario: Scenario, spots: Sequence[tuple[float, float, str | None]]) -> Scenario:
    """Add a listed stop for each (latitude, longitude, name)."""
    check_movable(scenario)
    stops = (
        {"id": stop_id, "name": name or None, **spot(lat, lon)}
        for stop_id, (lat, lon, name) in zip(
            fresh_ids(scenario, "B", len(spots)), spots, strict=True
        )
    )
    return scenario.replace(stops=(*scenario.stops, *stops))


def place_destination(scenario: Scenario, car_id: str | None, lat: float, lon: float) -> Scenario:
    """Put the destination of the named car here, or else that of the last private one."""
    cars = [car for car in scenario.cars if car.id == car_id] or scenario.private_cars()
    if not cars:
        raise InputError("Place a car first, then its destination. A van goes back to its depot.")
    return change_car(scenario, cars[-1].id, destination=_new_place(scenario, "A", lat, lon))
