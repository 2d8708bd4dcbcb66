"""What places, trains and cars are called. An id such as S6 never stands on its own for a place."""

import re

from drt_core.editing.version_2_vans import count_vehicles
from drt_core.figures.definitions import DEFINITIONS
from drt_core.figures.result import DrivenRun, Result, Train
from drt_core.model.car import Car
from drt_core.model.clock import show_clock
from drt_core.model.party import Party
from drt_core.model.place import Place
from drt_core.model.scenario import Scenario
from drt_core.routing.reasons.reason_wording import shifts_in_words
from drt_core.words import agreeing, counted, listed, plural, vehicle_noun

_A_CODE = re.compile(r"[A-Z]{0,2}[-_]?\d*")


def given_name(place: Place) -> str | None:
    """Return a place's name, or an id that reads like one; None for a code such as S6."""
    return place.name or (None if _A_CODE.fullmatch(place.id) else place.id)


def marked(party: Party, with_size: bool = False) -> str:
    """Return a party's name for a list of calls, such as "D4 (2)" or "D4 (no-show)"."""
    marks = [str(party.persons)] * (with_size and party.persons > 1) + ["no-show"] * party.no_show
    return f"{party.label} ({', '.join(marks)})" if marks else party.label


def unserved_word(scenario: Scenario) -> str:
    """Return the word for riders without a ride: "refused" or "left behind"."""
    return "refused" if scenario.takes_bookings else "left behind"


def hub_name(scenario: Scenario, hub: Place) -> str:
    return given_name(hub) or (f"hub {hub.id}" if scenario.hubs else "the hub")


def set_down_name(result: Result, hub: Place) -> str:
    """Return a hub's name with its street, for a driver who must know on which side to stop."""
    name, street = hub_name(result.scenario, hub), result.network.kerb(hub).street
    if street:
        return f"{name} ({street})"
    return f"{name} (at the marked set-down point)" if result.scenario.set_down_of(hub.id) else name


def stop_name(result: Result, stop: Place) -> str:
    street = result.network.kerb(stop).street
    if isinstance(stop, Party):
        return f"{street} ({stop.label})" if street else f"the stop of {stop.label}"
    return given_name(stop) or (f"{street} (stop {stop.id})" if street else f"stop {stop.id}")


def end_name(result: Result, car: Car, place: Place) -> str:
    """Return the name of the place at which a car starts or ends."""
    if hub := next((hub for hub in result.scenario.all_hubs() if hub.id == place.id), None):
        return hub_name(result.scenario, hub)
    if name := given_name(place):
        return name
    role = "depot" if car.is_van else "start" if place.id == car.origin.id else "destination"
    street = result.network.kerb(place).street
    return f"{street} ({role})" if street else f"the {role}"


def train_name(result: Result, train: Train) -> str:
    """Return a train as the goal or start of trips, such as "To the 07:30 train"."""
    name = f"{'From' if train.from_hub else 'To'} the {show_clock(train.time_s)} train"
    if not result.scenario.hubs:
        return name
    return f"{name} at {hub_name(result.scenario, result.hub_for(train))}"


def train_in_full(result: Result, train: Train) -> str:
    """Return a train with its line, such as "07:30 departure: S3 to Buchs"."""
    name = f"{show_clock(train.time_s)} {'arrival' if train.from_hub else 'departure'}"
    if result.scenario.hubs:
        name += f" at {hub_name(result.scenario, result.hub_for(train))}"
    return ": ".join(filter(None, [name, result.timetable.get(train)]))


def train_times(result: Result, run: DrivenRun) -> str:
    return listed((show_clock(train.time_s) for train in result.trains_met_by(run)), 4)


def run_name(result: Result, run: DrivenRun) -> str:
    """Return a run's hub and trains, such as "to Nendeln for the 07:30 train"."""
    hub, count = (
        hub_name(result.scenario, result.hub_for(run.route)),
        len(result.trains_met_by(run)),
    )
    way, link = ("from", "off") if run.from_hub else ("to", "for")
    trains = f" {link} the {train_times(result, run)} {agreeing(count, 'train')}" if count else ""
    return f"{way} {hub}{trains}"


def shift_name(car: Car, run: DrivenRun) -> str:
    """Return the hours of the shift in which a run lies; empty for a car that has none."""
    return "" if run.route.shift is None else shifts_in_words([car.shifts[run.route.shift]])


def fleet_in_words(scenario: Scenario) -> str:
    """Return the cars available, such as "3 vans", or for a version 2 file "1 van on 2 shifts"."""
    fleet = scenario.fleet()
    vehicles = count_vehicles(fleet)
    words = counted(vehicles, vehicle_noun(scenario.cars))
    return f"{words} on {len(fleet)} shifts" if vehicles < len(fleet) else words


def cars_used_in_words(scenario: Scenario, used: int) -> str:
    """Return how many cars carry riders, such as "6 cars" or "3 of the 5 paid vans"."""
    fleet = scenario.fleet()
    if used < len(fleet) and all(car.shifts for car in fleet):
        return f"{used:,} of the {len(fleet):,} paid vans"
    return counted(used, vehicle_noun(scenario.cars))


def figure_label(scenario: Scenario, key: str) -> str:
    if key == "unserved_persons":
        return f"Riders {unserved_word(scenario)}"
    if key == "cars_used":
        return f"{plural(vehicle_noun(scenario.cars)).capitalize()} used"
    if key == "cars_on_road" and scenario.vans():
        return "Vans and private cars"
    return DEFINITIONS[key].label
