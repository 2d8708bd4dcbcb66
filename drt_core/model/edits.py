"""Changes that people make on the map. Each takes a scenario and returns a new one."""

from collections import Counter
from collections.abc import Iterable
from itertools import count, islice
from typing import Any

from drt_core.errors import InputError
from drt_core.model.clock import DAY_S, parse_clock, write_clock
from drt_core.model.scenario import Car, Named, Party, Place, Scenario
from drt_core.words import listed

PARTY_TIMES = ("earliest", "latest", "arrive_by")
CAR_TIMES = ("depart_earliest", "depart_latest", "arrive_earliest", "arrive_latest")
USUAL_SEATS = 4
FIXED_PLACES = (
    "This scenario brings its own travel matrices, which know only its present places. "
    "To add or move a place, switch it to the road map under Data › Map area."
)
_FIRST_WINDOW = {"earliest": "07:00", "latest": "08:00"}
_HEAD_START_S = 3600  # a first car may leave this long before the first rider is ready


def fresh_ids(scenario: Scenario, prefix: str, number: int = 1) -> list[str]:
    taken = scenario.places().keys() | {car.id for car in scenario.cars}
    if scenario.matrices:
        taken |= set(scenario.matrices.ids)
    names = (f"{prefix}{serial}" for serial in count(1))
    return list(islice((name for name in names if name not in taken), number))


def cars_at(scenario: Scenario, place_id: str | None) -> list[Car]:
    return [car for car in scenario.cars if place_id in (car.origin.id, car.destination.id)]


def check_movable(scenario: Scenario) -> None:
    if scenario.matrices:
        raise InputError(FIXED_PLACES)


def _spot(lat: float, lon: float) -> dict[str, float]:
    return {"lat": round(lat, 6), "lon": round(lon, 6)}


def _new_place(scenario: Scenario, prefix: str, lat: float, lon: float) -> dict[str, Any]:
    check_movable(scenario)
    return {"id": fresh_ids(scenario, prefix)[0], **_spot(lat, lon)}


def _commonest(entries: Iterable[Named], keys: tuple[str, ...]) -> dict[str, Any]:
    patterns = Counter(tuple(getattr(entry, key) for key in keys) for entry in entries)
    return dict(zip(keys, patterns.most_common(1)[0][0], strict=True))


def add_party(scenario: Scenario, lat: float, lon: float) -> Scenario:
    """One person, with the times that most others have."""
    times: dict[str, Any] = _FIRST_WINDOW
    if scenario.demand:
        times = _commonest(scenario.demand, PARTY_TIMES)
    elif scenario.cars:
        leaves = _commonest(scenario.cars, CAR_TIMES)
        if any(leaves.values()):
            times = {"earliest": leaves["depart_earliest"], "latest": leaves["arrive_latest"]}
    party = Party.from_dict(_new_place(scenario, "D", lat, lon) | times)
    return scenario.replace(demand=(*scenario.demand, party))


def add_car(scenario: Scenario, lat: float, lon: float) -> Scenario:
    """A car like most others that ends at the hub, and that joins the cars in use."""
    origin = _new_place(scenario, "S", lat, lon)
    details: dict[str, Any] = {"seats": USUAL_SEATS}
    if scenario.cars:
        details = _commonest(scenario.cars, ("seats",)) | _commonest(scenario.cars, CAR_TIMES)
    elif ready_s := min((party.board_window_s[0] for party in scenario.demand), default=0):
        details["depart_earliest"] = write_clock(max(ready_s - _HEAD_START_S, 0))
    ends = {"origin": origin, "destination": scenario.hub or origin}
    car = Car.from_dict({"id": fresh_ids(scenario, "R")[0]} | ends | details)
    size, cars = scenario.settings.fleet_size, list(scenario.cars)
    cars.insert(len(cars) if size is None else size, car)
    size = None if size is None or len(cars) == 1 or size + 1 == len(cars) else size + 1
    return scenario.replace(cars=cars, settings=scenario.settings.replace(fleet_size=size))


def place_hub(scenario: Scenario, lat: float, lon: float, name: str | None = None) -> Scenario:
    if scenario.hub:
        return change_place(scenario, scenario.hub.id, **_spot(lat, lon), name=name or "Hub")
    hub = Place.from_dict(_new_place(scenario, "M", lat, lon) | {"name": name or "Hub"})
    # Cars that were placed before there was a hub have been going nowhere.
    cars = [c.replace(destination=hub) if c.destination == c.origin else c for c in scenario.cars]
    return scenario.replace(hub=hub, cars=cars)


def place_destination(scenario: Scenario, car_id: str | None, lat: float, lon: float) -> Scenario:
    """For the named car, or else the last one."""
    if not scenario.cars:
        raise InputError("Place a car first, then its destination.")
    car = next((car for car in scenario.cars if car.id == car_id), scenario.cars[-1])
    return change_car(scenario, car.id, destination=_new_place(scenario, "A", lat, lon))


def move_place(scenario: Scenario, place_id: str, lat: float, lon: float) -> Scenario:
    return change_place(scenario, place_id, **_spot(lat, lon))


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
    return scenario.replace(
        hub=changed(scenario.hub),
        hubs=list(map(changed, scenario.hubs)),
        stops=list(map(changed, scenario.stops)),
        demand=demand,
        cars=cars,
    )


def change_car(scenario: Scenario, car_id: str, **changes: Any) -> Scenario:
    cars = [
        Car.from_dict(past_midnight(dict(car) | changes)) if car.id == car_id else car
        for car in scenario.cars
    ]
    return scenario.replace(cars=cars)


def with_service_keys_of(before: Scenario, edited: Scenario) -> Scenario:
    """Give riders and cars back, by id, the keys for which a table has no column."""
    if not before.is_service:
        return edited

    def restored(old: Iterable[Named], new: Iterable[Named]) -> list[Named]:
        keys = {
            entry.id: {key: getattr(entry, key) for key in entry.service_keys()} for entry in old
        }
        return [entry.replace(**keys.get(entry.id, {})) for entry in new]

    return edited.replace(
        demand=restored(before.demand, edited.demand), cars=restored(before.cars, edited.cars)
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
    cars, size = [car for car in scenario.cars if car.id != car_id], scenario.settings.fleet_size
    if size is not None and any(car.id == car_id for car in scenario.fleet()):
        size = None if size - 1 == len(cars) else size - 1
    return scenario.replace(cars=cars, settings=scenario.settings.replace(fleet_size=size))


def delete_place(scenario: Scenario, place_id: str) -> Scenario:
    """A party goes, and so do cars that start here. Cars that end here end at the hub instead."""
    if any(party.id == place_id for party in scenario.demand):
        return scenario.replace(demand=[p for p in scenario.demand if p.id != place_id])
    if going := [party.label for party in scenario.demand if party.hub == place_id]:
        raise InputError(f"This is the hub of {listed(going)}. Delete those riders first.")
    scenario = scenario.replace(
        hubs=[hub for hub in scenario.hubs if hub.id != place_id],
        stops=[stop for stop in scenario.stops if stop.id != place_id],
    )
    hub = scenario.hub
    if hub and hub.id == place_id:
        check_movable(scenario)
        hub = None
    else:
        for car in scenario.cars:
            scenario = delete_car(scenario, car.id) if car.origin.id == place_id else scenario
    cars = [
        car.replace(destination=hub or car.origin) if car.destination.id == place_id else car
        for car in scenario.cars
    ]
    return scenario.replace(hub=hub, cars=cars)
