"""The scenario: who wants to travel, which cars there are, and under which rules."""

import hashlib
from collections import Counter
from collections.abc import Iterable
from typing import Any, Literal, Self

from pydantic import PrivateAttr, field_validator, model_validator

from drt_core.errors import InputError
from drt_core.limits import (
    MAX_CARS,
    MAX_HUBS,
    MAX_LINES,
    MAX_PARTIES,
    MAX_SET_DOWN_M,
    MAX_STOPS,
    MAX_TRAINS,
)
from drt_core.model.booking_log import BookingLog, LoggedDay
from drt_core.model.bus_line import BusLine
from drt_core.model.car import CAR_RATES, Car
from drt_core.model.declarations import Effect, Key, declare
from drt_core.model.forecast import Forecast
from drt_core.model.map_area import AreaRef
from drt_core.model.matrices import Matrices
from drt_core.model.observed_traffic import ObservedTraffic
from drt_core.model.option_terms import OptionTerms
from drt_core.model.party import Party
from drt_core.model.place import Named, Place, SetDown
from drt_core.model.record import Record, Text
from drt_core.model.settings import EVENING_BEFORE_MIN, Rates, Settings
from drt_core.model.study import Study
from drt_core.model.train_call import TrainCall
from drt_core.words import listed

Format = Literal["drt-scenario/1", "drt-scenario/2", "drt-scenario/3"]
MOST_ENTRIES = {"demand": MAX_PARTIES, "cars": MAX_CARS, "stops": MAX_STOPS, "hubs": MAX_HUBS}


class Scenario(Record):
    """Who wants to travel, which cars there are, and under which rules. It is immutable."""

    format: Format = declare("drt-scenario/1", affects="words")  # follows the keys in use
    name: Text = declare("Untitled", affects="words")
    description: str | None = declare(None, max_length=2000, affects="words")
    # Riders or cars are invented, which every output then says. With the second, only those are.
    made_up: bool = declare(False, affects="words")
    made_up_only: Literal["riders", "cars"] | None = declare(None, since=2, affects="words")
    area: AreaRef | None = declare(None, affects="study")  # a day's plan goes by the roads found
    hub: Place | None = None  # absent only while a scenario is being drawn
    hubs: tuple[Place, ...] = declare((), since=2, of_service=True)  # further ones
    set_downs: tuple[SetDown, ...] = declare((), since=2, max_length=MAX_HUBS + 1)
    stops: tuple[Place, ...] = declare((), since=2, of_service=True)
    demand: tuple[Party, ...] = ()
    cars: tuple[Car, ...] = ()
    trains: tuple[TrainCall, ...] = declare((), since=2, max_length=MAX_TRAINS, affects="study")
    trains_source: Text | None = declare(None, since=2, affects="words")  # a feed's name and day
    settings: Settings = Settings()
    rates: Rates = Rates()
    forecast: Forecast | None = declare(None, since=2, affects="study")
    study: Study = declare(Study(), since=2, affects="study")
    lines: tuple[BusLine, ...] = declare((), since=3, max_length=MAX_LINES, affects="options")
    options: OptionTerms = declare(OptionTerms(), since=3, affects="options")
    observed_traffic: ObservedTraffic | None = declare(None, since=2, affects="words")
    logged_day: LoggedDay | None = declare(None, since=2, affects="study")
    log: BookingLog | None = declare(None, since=2, affects="study")
    matrices: Matrices | None = None
    _is_service: bool = PrivateAttr(False)

    @field_validator(*MOST_ENTRIES, mode="before")
    @classmethod
    def _check_count(cls, entries: Any, info: Any) -> Any:
        most = MOST_ENTRIES[info.field_name]
        if isinstance(entries, list | tuple) and len(entries) > most:
            raise ValueError(f"has {len(entries):,} entries; the limit is {most:,}")
        return entries

    @field_validator("lines", mode="before")
    @classmethod
    def _look_up_stops(cls, lines: Any, info: Any) -> Any:
        """Let a file name a line's stop by the id of a listed one."""
        known = {stop.id: stop for stop in info.data.get("stops", ())}

        def with_places(line: Any) -> Any:
            if not (isinstance(line, dict) and isinstance(stops := line.get("stops"), list)):
                return line
            if unknown := [s for s in stops if isinstance(s, str) and s not in known]:
                raise ValueError(f"{listed(map(repr, unknown))} is not among the listed stops")
            return line | {"stops": [known[s] if isinstance(s, str) else s for s in stops]}

        return list(map(with_places, lines)) if isinstance(lines, list) else lines

    @model_validator(mode="after")
    def _choose_format(self) -> Self:
        parts: tuple[Record, ...] = (self, self.settings, self.rates, *self.demand, *self.cars)
        parts += (self.study, self.forecast) if self.forecast else (self.study,)
        in_use = [
            part.declared()[name] for part in parts for name in part.keys_in_use(part.newer_keys())
        ]
        self._is_service = any(key.of_service for key in in_use)
        in_use += [Party.declared()["booked_at"]] if self.log and self.log.has_bookings else []
        version = max((key.since for key in in_use), default=1)
        self.__dict__["format"] = f"drt-scenario/{version}"  # the record is frozen
        return self

    @model_validator(mode="after")
    def _check_hubs(self) -> Self:
        _check_unique("hub", self.all_hubs())
        known = [hub.id for hub in self.all_hubs()]
        named = [(f"demand[{n}] ({p.id})", p.hub) for n, p in enumerate(self.demand) if p.hub]
        named += [(f"set_downs[{n}]", each.hub) for n, each in enumerate(self.set_downs)]
        named += [(f"trains[{n}]", call.hub) for n, call in enumerate(self.trains) if call.hub]
        named += [(f"lines[{n}]", line.hub) for n, line in enumerate(self.lines) if line.hub]
        for where, hub_id in named:
            if hub_id not in known:
                choice = f"choose from {listed(map(repr, known))}" if known else "there is none"
                raise ValueError(f"{where}.hub: {hub_id!r} is not a hub; {choice}")
        if len({each.hub for each in self.set_downs}) < len(self.set_downs):
            raise ValueError("set_downs: a hub has one set-down point at most")
        for number, each in enumerate(self.set_downs):
            if (gap_m := each.gap_m(self.all_hubs()[known.index(each.hub)])) > MAX_SET_DOWN_M:
                raise ValueError(
                    f"set_downs[{number}]: is {gap_m:,.0f} m from its hub; "
                    f"the limit is {MAX_SET_DOWN_M:,}"
                )
        return self

    @model_validator(mode="after")
    def _check_ids(self) -> Self:
        _check_unique("stop", self.stops)
        _check_unique("line", self.lines)
        _check_unique("party", self.demand)
        _check_unique("car", self.cars)
        _check_unique("car (with the copies that fleet_size adds)", self.fleet())
        places = self.places()
        for place in self._every_place():
            first = places[place.id]
            if (first.lat, first.lon) != (place.lat, place.lon):
                raise ValueError(
                    f"the id {place.id!r} names two places: {first.lat}, {first.lon} "
                    f"and {place.lat}, {place.lon}"
                )
        if self.matrices and (missing := places.keys() - self.matrices.ids):
            raise ValueError(
                f"matrices.ids lacks {listed(sorted(missing))}. Add their rows and columns, "
                "or leave the matrices out to use the road map"
            )
        return self

    def _every_place(self) -> list[Place]:
        ends = [place for car in self.cars for place in (car.origin, car.destination)]
        return [*self.all_hubs(), *self.demand, *self.stops, *ends]

    @property
    def is_service(self) -> bool:
        """Whether it goes beyond the paper's model."""
        return self._is_service

    @property
    def version(self) -> int:
        """The oldest version of the file format that can hold it. Its plans have the same."""
        return int(self.format.rpartition("/")[2])

    @property
    def has_bookings(self) -> bool:
        """Whether any party books on the day, or is known not to turn up."""
        return any(party.booked_at or party.no_show for party in self.demand)

    @property
    def has_booking_times(self) -> bool:
        """Whether any party would ask for its ride on the day."""
        return any(party.booked_at for party in self.demand)

    @property
    def takes_bookings(self) -> bool:
        """Whether any party would ask for its ride on the day, and the booking rules let it."""
        return self.settings.book_ahead_min < EVENING_BEFORE_MIN and self.has_booking_times

    def with_foresight(self) -> Self:
        """Return a copy in which every trip is known the evening before."""
        return (
            self.with_settings(book_ahead_min=EVENING_BEFORE_MIN) if self.takes_bookings else self
        )

    def shows(self, record: type[Record], key: str) -> bool:
        """Return whether a key is worth showing: those of a service or of bookings only in one."""
        declared = record.declared().get(key, Key())
        return (self.is_service or not declared.of_service) and (
            not declared.of_bookings or self.has_bookings
        )

    def digest(self, *effects: Effect) -> str:
        """Return a digest of every key that has one of these effects, as a cache's key."""
        wanted: dict[str, Any] = dict.fromkeys(self.keys_affecting(*effects), True)
        wanted |= {"settings": Settings.keys_affecting(*effects)}
        wanted |= {"rates": Rates.keys_affecting(*effects)}
        # These two are large, and keep a digest of their own.
        large = [getattr(self, name) for name in ("log", "matrices") if wanted.pop(name, False)]
        text = f"{[part and part.digest for part in large]} {self.model_dump_json(include=wanted)}"
        return hashlib.sha256(text.encode()).hexdigest()

    def all_hubs(self) -> tuple[Place, ...]:
        """Return every hub, the main one first."""
        return (self.hub, *self.hubs) if self.hub else self.hubs

    def hub_by_id(self, hub_id: str | None) -> Place | None:
        """Return the hub with this id. No id means the main hub."""
        return next((hub for hub in self.hubs if hub.id == hub_id), self.hub)

    def set_down_of(self, hub_id: str) -> SetDown | None:
        return next((each for each in self.set_downs if each.hub == hub_id), None)

    def vans(self) -> tuple[Car, ...]:
        return tuple(car for car in self.cars if car.is_van)

    def private_cars(self) -> tuple[Car, ...]:
        return tuple(car for car in self.cars if not car.is_van)

    def rates_of(self, car: Car) -> Rates:
        """Return the scenario's rates, overruled by those that the car has of its own."""
        own = {key: getattr(car, key) for key in CAR_RATES}
        return self.rates.model_copy(update={k: v for k, v in own.items() if v is not None})

    def places(self) -> dict[str, Place]:
        """Return each place once, by id: hubs, parties, listed stops, then the cars' ends."""
        places: dict[str, Place] = {}
        for place in self._every_place():
            places.setdefault(place.id, place)
        return places

    def fleet(self) -> tuple[Car, ...]:
        """Return the first `fleet_size` cars, going round the list again where it is shorter."""
        size = self.settings.fleet_size
        if size is None or not self.cars:
            return self.cars
        laps = (divmod(number, len(self.cars)) for number in range(size))
        return tuple(_on_lap(self.cars[index], lap) for lap, index in laps)

    def standing_cost(self, car: Car) -> float:
        """Return what a car costs a day whether or not it moves: 0 unless it is rostered."""
        if not car.shifts:
            return 0.0
        rates = self.rates_of(car)
        return rates.cost_per_day + rates.cost_per_hour * car.rostered_hours

    def with_settings(self, **changes: Any) -> Self:
        """Return a copy with some settings changed, such as `max_walk_m=0`."""
        return self.replace(settings=self.settings.replace(**changes))


def _on_lap(car: Car, lap: int) -> Car:
    if lap == 0:
        return car
    mark = f"#{lap + 1}"
    return car.model_copy(update={"id": car.id + mark, "name": car.name and car.name + mark})


def _check_unique(kind: str, entries: Iterable[Named]) -> None:
    counts = Counter(entry.id for entry in entries)
    if repeated := [repr(entry_id) for entry_id, times in counts.items() if times > 1]:
        raise ValueError(f"each {kind} needs its own id, but more than one has {listed(repeated)}")


def hub_of(scenario: Scenario) -> Place:
    """Return the main hub, or raise an `InputError` while there is none."""
    if scenario.hub is None:
        raise InputError("hub: is missing. A scenario needs the place where all riders are going.")
    return scenario.hub
