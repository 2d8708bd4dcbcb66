"""Which rows of a table of cars are vans, and the shifts that each of those gets."""

import re
from functools import cached_property

from drt_core.editing.shift_fitting import service_times_s, shifts_for, shifts_within
from drt_core.editing.version_2_vans import lacks_shifts
from drt_core.files.tables.import_findings import Choices, Findings, Offer
from drt_core.files.tables.table import Table
from drt_core.model.car import CAR_TIMES, Car
from drt_core.model.scenario import Scenario
from drt_core.model.shift import Shift, write_shifts
from drt_core.words import listed

_OF_VANS = re.compile(r"depot|garage|shift|schicht|\bvans?\b", re.IGNORECASE)
_OF_AN_EXPORT = {"origin_id", "destination_id", "max_runs", *CAR_TIMES}


def are_all_vans(table: Table, choices: Choices, findings: Findings) -> bool:
    """Return whether the whole table is of vans. If not, a row's runs or shifts can make it one."""
    if choices.as_typed or table.has("max_runs"):
        return False
    vans = choices.vans
    if vans is None:
        vans = table.has("shifts") or any(
            _OF_VANS.search(header.replace("_", " ")) for header in table.header
        )
    has_ends = table.has("destination", "destination_lat")
    if vans:
        text = (
            "Took them as vans, which make many runs and are paid for all their shifts. Where the "
            "table gives no rates, they have those of the scenario's first van, or else "
            "placeholders."
        )
        findings.offers["vans"] = Offer(text, True)
    elif choices.vans is not None or not has_ends:
        end = "" if has_ends else " and end at the hub"
        findings.offers["vans"] = Offer(
            f"Took them as private cars, which make one run{end}.", False
        )
    return vans


class Rosterer:
    """Gives shifts to the vans of one table, and notes what it had to assume for that."""

    def __init__(self, scenario: Scenario, table: Table, choices: Choices) -> None:
        self._scenario = scenario
        # Vans of a version 2 file are not new when they come back from an export or the editor.
        self._is_an_export = set(table.header) >= _OF_AN_EXPORT
        self._unchanged = {c.id for c in scenario.cars if choices.as_typed and lacks_shifts(c)}
        self._fitted: dict[str, list[str]] = {}  # vans' names, by their shifts
        self._cut: list[str] = []

    @cached_property
    def _usual(self) -> tuple[Shift, ...]:
        """The shifts of the scenario's first rostered van, or else those that its riders need."""
        own = next((car.shifts for car in self._scenario.cars if car.shifts), None)
        return own or shifts_for(service_times_s(self._scenario))

    def rostered(self, car: Car) -> Car:
        """Return a new van with its windows as shifts, and any other car as it is."""
        if not lacks_shifts(car) or self._is_an_export or car.id in self._unchanged:
            return car
        van = car.replace(shifts=shifts_within(*car.on_duty_s[0], self._usual))
        if not (car.depart_earliest and car.arrive_latest):
            self._fitted.setdefault(write_shifts(van.shifts), []).append(van.label)
        if car.depart_latest or car.arrive_earliest:
            self._cut.append(van.label)
        return van

    def notes(self) -> list[str]:
        source = "cover the rush hours"
        if any(car.shifts for car in self._scenario.cars):
            source = "follow those of the scenario's first van"
        elif self._fitted and service_times_s(self._scenario):
            source = "cover the riders' times"
        notes = [
            f"The hours of {listed(dict.fromkeys(vans))} are not given in full, so the shifts "
            f"{source}: {shifts}. A column “Shifts” sets others."
            for shifts, vans in self._fitted.items()
        ]
        if self._cut:
            notes.append(
                "A shift runs from the earliest departure to the latest arrival, so the other "
                f"times of {listed(dict.fromkeys(self._cut))} are not used."
            )
        return notes
