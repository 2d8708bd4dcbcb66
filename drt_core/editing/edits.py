"""Changing and deleting what is in a scenario. Each edit returns a new one."""

from collections.abc import Iterable, Sequence
from itertools import count, islice
from typing import Any, Literal

from drt_core.editing.booking_times import notice_ends_s, with_booking_moved
from drt_core.editing.train_choice import on_nearest_train
from drt_core.errors import InputError
from drt_core.limits import MAX_SET_DOWN_M
from drt_core.model.bus_line import BusLine
from drt_core.model.car import CAR_TIMES, Car
from drt_core.model.clock import DAY_S, parse_clock, write_clock
from drt_core.model.distance import apart_m
from drt_core.model.map_area import Box
from drt_core.model.party import PARTY_TIMES
from drt_core.model.place import Place, SetDown
from drt_core.model.scenario import Scenario
from drt_core.model.settings import Rates
from drt_core.roads.geo import contains
from drt_core.words import listed

_A_NUDGE_M = 150
FIXED_PLACES = (
    "This scenario brings its own travel matrices, which know only its present places. "
    "To add or move a place, switch it to the road map under Data › Map area."
)


def taken_ids(scenario: Scenario) -> set[str]:
    taken = scenario.places().keys() | {car.id for car in scenario.cars}
    return taken.union(scenario.matrices.ids) if scenario.matrices else taken


def fresh_ids(scenario: Scenario, prefix: str, number: int = 1) -> list[str]:
    """Return ids such as D1 and D2 that the scenario does not use yet."""
    taken = taken_ids(scenario)
    names = (f"{prefix}{serial}" for serial in count(1))
    return list(islice((name for name in names if name not in taken), number))


def cars_at(scenario: Scenario, place_id: str | None) -> list[Car]:
    """Return the cars that start or end at a place."""
    return [car for car in scenario.cars if place_id in (car.origin.id, car.destination.id)]


def check_movable(scenario: Scenario) -> None:
    """Raise an `InputError` if the scenario's own matrices fix its places."""
    if scenario.matrices:
        raise InputError(FIXED_PLACES)


def spot(lat: float, lon: float) -> dict[str, float]:
    """Return a point as a place's keys, rounded to about 10 cm."""
    return {"lat": round(lat, 6), "lon": round(lon, 6)}


def move_place(scenario: Scenario, place_id: str, lat: float, lon: float) -> Scenario:
    return change_place(scenario, place_id, **spot(lat, lon))


def change_place(scenario: Scenario, place_id: str, **changes: Any) -> Scenario:
    """Change a place wherever it is used, since one id names one place."""
    if changes.keys() & {"lat", "lon"}:
        check_movable(scenario)

    def changed(place: Any) -> Any:
        if place is None or place.id != place_id:
            return place
        return place.replace(**{k: v for k, v in changes.items() if k in type(place).model_fields})

    cars = [
        car.replace(origin=changed(car.origin), destination=changed(car.destination))
        if place_id in (car.origin.id, car.destination.id)
        else car
        for car in scenario.cars
    ]
    demand = [changed(party) for party in scenario.demand]
    hub, hubs = changed(scenario.hub), list(map(changed, scenario.hubs))
    return scenario.replace(
        hub=hub,
        hubs=hubs,
        set_downs=kept_set_downs(scenario, [hub, *hubs]),
        stops=list(map(changed, scenario.stops)),
        demand=demand,
        cars=cars,
    )


def kept_set_downs(scenario: Scenario, new_hubs: Iterable[Place | None]) -> list[SetDown]:
    """Return the set-down points whose hubs are still there, and at most nudged."""
    old, new = ({hub.id: hub for hub in hubs if hub} for hubs in (scenario.all_hubs(), new_hubs))
    return [
        each
        for each in scenario.set_downs
        if (hub := new.get(each.hub))
        and apart_m((hub.lat, hub.lon), (old[hub.id].lat, old[hub.id].lon)) <= _A_NUDGE_M
        and each.gap_m(hub) <= MAX_SET_DOWN_M
    ]


def with_lines_of_hubs(scenario: Scenario, further_hubs: Iterable[Place]) -> Scenario:
    """Keep the lines of these hubs, and the main hub's, which then no longer name it."""
    main_id, ids = scenario.hub and scenario.hub.id, {None, *(hub.id for hub in further_hubs)}
    lines = (line.replace(hub=None) if line.hub == main_id else line for line in scenario.lines)
    return _with_lines_left(scenario, [line for line in lines if line.hub in ids])


def with_lines_within(scenario: Scenario, box: Box) -> Scenario:
    """Take the stops beyond a box off the lines, and drop the lines that lose all of theirs."""
    lines = []
    for line in scenario.lines:
        stops = [stop for stop in line.stops if contains(box, stop.lat, stop.lon)]
        if stops or not line.stops:
            lines.append(line.replace(stops=stops))
    return _with_lines_left(scenario, lines)


def _with_lines_left(scenario: Scenario, lines: list[BusLine]) -> Scenario:
    if tuple(lines) == scenario.lines:
        return scenario
    return (scenario if lines else with_options(scenario, suggested=None)).replace(lines=lines)


def leaves_a_set_down(before: Scenario, after: Scenario) -> bool:
    """Return whether a hub has moved so far as to lose its set-down point."""
    old = {hub.id: (hub.lat, hub.lon) for hub in before.all_hubs() if before.set_down_of(hub.id)}
    return any(
        hub.id in old and old[hub.id] != (hub.lat, hub.lon) and not after.set_down_of(hub.id)
        for hub in after.all_hubs()
    )


def move_set_down(scenario: Scenario, hub_id: str, lat: float, lon: float) -> Scenario:
    check_movable(scenario)
    if (hub := next((hub for hub in scenario.all_hubs() if hub.id == hub_id), None)) is None:
        return scenario  # deleted while its point was dragged
    point = SetDown(hub=hub_id, **spot(lat, lon))
    if (gap_m := point.gap_m(hub)) > MAX_SET_DOWN_M:
        raise InputError(
            f"That is {gap_m / 1000:,.1f} km from the hub. Its set-down point must be within "
            f"{MAX_SET_DOWN_M / 1000:g} km, since riders walk from there."
        )
    others = forget_set_down(scenario, hub_id).set_downs
    return scenario.replace(set_downs=(*others, point))


def forget_set_down(scenario: Scenario, hub_id: str) -> Scenario:
    return scenario.replace(set_downs=[each for each in scenario.set_downs if each.hub != hub_id])


def turn_round(scenario: Scenario, party_id: str) -> Scenario:
    """Send a party the other way, with the train nearest its own and the same notice.

    It loses its other times.
    """
    party = next(party for party in scenario.demand if party.id == party_id)
    train = None if party.train_s is None else write_clock(party.train_s)
    direction, train_key = ("to_hub", "arrive_by") if party.from_hub else ("from_hub", "earliest")
    times = dict.fromkeys(PARTY_TIMES) | {train_key: train}
    if train:
        turned = party.replace(direction=direction, **times)
        later_min = round((notice_ends_s(scenario, turned) - notice_ends_s(scenario, party)) / 60)
        times["booked_at"] = with_booking_moved(party, 60 * later_min).booked_at
    return on_nearest_train(
        change_place(scenario, party_id, direction=direction, **times), party_id
    )


def change_vans(scenario: Scenario, **changes: Any) -> Scenario:
    cars = [car.replace(**changes) if car.is_van else car for car in scenario.cars]
    return scenario.replace(cars=cars)


def change_car(scenario: Scenario, car_id: str, **changes: Any) -> Scenario:
    """Change some of one car's keys. An arrival just after midnight may be given as 00:10."""

    def changed(car: Car) -> Car:
        times = past_midnight({key: changes.get(key, getattr(car, key)) for key in CAR_TIMES})
        return car.replace(**changes | ({} if changes.get("shifts") else times))

    return scenario.replace(
        cars=[changed(car) if car.id == car_id else car for car in scenario.cars]
    )


def past_midnight(car: dict[str, Any]) -> dict[str, Any]:
    """Read an arrival at 00:10, after a departure at 23:40, as the 24:10 that files need."""
    leaves = car.get("depart_earliest") or car.get("depart_latest")
    return car | {
        key: write_clock(parse_clock(car[key]) + DAY_S)
        for key in ("arrive_earliest", "arrive_latest")
        if leaves and car.get(key) and parse_clock(leaves) - parse_clock(car[key]) >= DAY_S / 2
    }


def delete_car(scenario: Scenario, car_id: str) -> Scenario:
    return with_cars(scenario, [car for car in scenario.cars if car.id != car_id])


def with_cars(scenario: Scenario, cars: Sequence[Car]) -> Scenario:
    """Return the scenario with this list of cars, and a `fleet_size` that follows the change.

    A new car joins those in use, and no spare car or copy steps in for one that is gone.
    """
    size, old_ids = scenario.settings.fleet_size, {car.id for car in scenario.cars}
    if size is None:
        return scenario.replace(cars=cars)
    if len(cars) == len(old_ids):  # the same cars, in their old order, though perhaps with new ids
        by_id, renamed = {car.id: car for car in cars}, (c for c in cars if c.id not in old_ids)
        return scenario.replace(cars=[by_id.get(car.id) or next(renamed) for car in scenario.cars])
    spare_ids = {car.id for car in scenario.cars[size:]}
    in_use = [car for car in cars if car.id not in spare_ids]
    spare = [car for car in cars if car.id in spare_ids]
    copies = max(size - len(old_ids), 0) if old_ids & {car.id for car in cars} else 0
    size = len(in_use) + copies if spare or copies else None
    return scenario.replace(
        cars=in_use + spare, settings=scenario.settings.replace(fleet_size=size)
    )


def usual_destination(car: Car, hub: Place | None) -> Place:
    """Return where a car ends by default: a van at its depot, and a private car at the hub."""
    return car.origin if car.is_van else hub or car.origin


def delete_place(scenario: Scenario, place_id: str) -> Scenario:
    """Delete a party, a stop, a hub or a car's end, with what depends on it.

    Cars that start here go too, as do a hub's lines, unless it is the main hub. Cars that end here
    get their usual end.
    """
    if any(party.id == place_id for party in scenario.demand):
        return scenario.replace(demand=[p for p in scenario.demand if p.id != place_id])
    if going := [party.label for party in scenario.demand if party.hub == place_id]:
        raise InputError(
            f"This is the hub of {listed(going)}. Give them another hub, or delete them first."
        )
    hubs = [hub for hub in scenario.hubs if hub.id != place_id]
    if any(line.hub == place_id for line in scenario.lines):
        scenario = with_lines_of_hubs(scenario, hubs)
    scenario = forget_set_down(scenario, place_id).replace(
        hubs=hubs,
        stops=[stop for stop in scenario.stops if stop.id != place_id],
        trains=[call for call in scenario.trains if call.hub != place_id],
    )
    hub = scenario.hub
    if hub and hub.id == place_id:
        check_movable(scenario)
        hub = None
    else:
        for car in scenario.cars:
            scenario = delete_car(scenario, car.id) if car.origin.id == place_id else scenario
    cars = [
        car.replace(destination=usual_destination(car, hub))
        if car.destination.id == place_id
        else car
        for car in scenario.cars
    ]
    return scenario.replace(hub=hub, cars=cars)


def with_real(scenario: Scenario, kind: Literal["riders", "cars"]) -> Scenario:
    """Mark all riders, or all cars, as the user's own.

    The scenario stays made up while any of the other kind is.
    """
    other, others = ("cars", scenario.cars) if kind == "riders" else ("riders", scenario.demand)
    remains = scenario.made_up and scenario.made_up_only != kind and bool(others)
    return scenario.replace(made_up=remains, made_up_only=other if remains else None)


def with_made_up(scenario: Scenario, kind: Literal["riders", "cars"]) -> Scenario:
    """Mark the riders, or the cars, as made up, since some of them are invented."""
    others_are = scenario.made_up and scenario.made_up_only != kind
    return scenario.replace(made_up=True, made_up_only=None if others_are else kind)


def with_options(scenario: Scenario, **changes: Any) -> Scenario:
    """Return the scenario with some terms of its other options changed."""
    return scenario.replace(options=scenario.options.replace(**changes))


def with_options_of(scenario: Scenario, other: Scenario) -> Scenario:
    """Return the scenario with another's lines, taxi fares and terms of the other options."""

    def own(record: Scenario | Rates) -> dict[str, Any]:
        return {key: getattr(record, key) for key in record.keys_affecting("options")}

    return scenario.replace(**own(other), rates=scenario.rates.replace(**own(other.rates)))


def with_study(scenario: Scenario, **changes: Any) -> Scenario:
    """Return the scenario with some keys of its study changed."""
    return scenario.replace(study=scenario.study.replace(**changes))
