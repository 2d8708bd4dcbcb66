"""A line with its timetable, and one party's ride on it."""

from collections.abc import Callable
from typing import NamedTuple

from drt_core.editing.option_prices import Bus
from drt_core.model.bus_line import BusLine
from drt_core.model.distance import Point
from drt_core.model.matrices import Floats, Ints
from drt_core.model.place import Place
from drt_core.model.shift import Roster, van_hours
from drt_core.model.travel import Line


class Loop(NamedTuple):
    """A line's way round. It has a leg to each stop, and one back to the hub."""

    hub: Place
    kerbs: list[Point]  # where the bus stands for each stop
    drive_s: Floats  # of each leg, in traffic
    drive_m: Floats
    paths: Callable[[], list[Line]]  # of the legs, found only when they are drawn
    awkward: tuple[int, ...] = ()  # legs that need a lane or a turn that is unfit for a bus


class LineTimetable(NamedTuple):
    """When a line's buses run, and what that takes."""

    line: BusLine
    loop: Loop
    bus: Bus
    arrives_s: Floats  # after leaving the hub: at each stop, and last at the hub again
    departs_s: Ints  # from the hub, for each trip in order
    bus_of_trip: Ints  # from 0
    shifts: Roster  # of each bus that has a trip
    cycle_s: float = 0  # a round with the rest that follows it

    @property
    def round_s(self) -> float:
        return float(self.arrives_s[-1])

    @property
    def round_km(self) -> float:
        return float(self.loop.drive_m.sum()) / 1000

    @property
    def km(self) -> float:
        """Of all trips of a day."""
        return self.round_km * len(self.departs_s)

    @property
    def bus_hours(self) -> float:
        return van_hours(self.shifts)

    @property
    def cost(self) -> float:
        """Of a day, before the overhead: its buses, all hours of their shifts, and their km."""
        standing = (
            self.bus.cost_per_day * len(self.shifts) + self.bus.cost_per_hour * self.bus_hours
        )
        return standing + self.bus.cost_per_km * self.km


class BusRide(NamedTuple):
    """A party's journey by bus."""

    line: int  # among the timetables
    trip: int  # among that line's
    stop: int  # among its stops
    walk_m: float  # between the door and the stop
    leave_s: float  # the door, or the hub itself
    board_s: float
    alight_s: float
    arrive_s: float  # at the hub itself, or the door
