"""What planning needs to know about getting from place to place, whatever the source."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, Protocol

import numpy as np

from drt_core.model.matrices import Floats, Matrices
from drt_core.model.place import Place

LONG_HUB_WALK_MIN = 2  # from here on, the walk from the set-down point is named


class OffRoad(NamedTuple):
    """The reason why no car can use a place."""

    gap_m: float  # to the nearest road
    outside_area: bool = False
    on_other_roads: bool = False  # which are not joined to a hub's
    cut_off_by: str | None = None  # what lies between it and the road, in words


@dataclass(frozen=True, eq=False)
class Travel:
    """Driving and walking between places, as square matrices in the order of `ids`.

    Infinity means that there is no way.
    """

    ids: tuple[str, ...]
    drive_s: Floats
    drive_m: Floats
    walk_m: Floats  # from the row's place to the column's kerb
    traffic_factor: float = 1  # the factor that `drive_s` already includes
    off_road: Mapping[str, OffRoad] = field(default_factory=dict)
    on_other_roads: frozenset[str] = frozenset()  # places that walk to the hub's from their own

    @cached_property
    def index(self) -> dict[str, int]:
        return {place_id: row for row, place_id in enumerate(self.ids)}


class Kerb(NamedTuple):
    """The point on a street at which a car stands for a place."""

    lat: float
    lon: float
    street: str | None


class Line(NamedTuple):
    """The path of a drive or a walk."""

    points: Floats  # one (lat, lon) row for each vertex
    progress: Floats  # the share of the travel time used at each vertex, from 0 to 1

    @classmethod
    def between(cls, start: Place, end: Place) -> "Line":
        """Return the straight line between two places."""
        return cls(np.array([[start.lat, start.lon], [end.lat, end.lon]]), np.array([0.0, 1.0]))


class Network(Protocol):
    """A source of travel times, and of the lines that they were measured along."""

    @property
    def follows_roads(self) -> bool: ...

    def travel(self, places: Sequence[Place], walk_reach_m: float) -> Travel:
        """Return matrices that cover `places`. Walks beyond `walk_reach_m` may be left out."""

    def kerb(self, place: Place) -> Kerb:
        """Return where a car stands for `place`: the place itself if it is off the road."""

    def drive_line(self, start: Place, end: Place) -> Line:
        """Return the path of the drive from the kerb of `start` to that of `end`."""

    def walk_line(self, start: Place, end: Place) -> Line:
        """Return the path of the walk from the place `start` to the kerb of `end`."""


@dataclass(frozen=True)
class MatrixNetwork:
    """A network made of a scenario's own matrices. They hold no paths, so lines are straight."""

    matrices: Matrices
    follows_roads = False

    def travel(self, places: Sequence[Place], walk_reach_m: float) -> Travel:
        own = self.matrices
        return Travel(own.ids, own.drive_s, own.drive_m, own.walk_m, own.traffic_factor)

    def kerb(self, place: Place) -> Kerb:
        return Kerb(place.lat, place.lon, None)

    def drive_line(self, start: Place, end: Place) -> Line:
        return Line.between(start, end)

    def walk_line(self, start: Place, end: Place) -> Line:
        return self.drive_line(start, end)
