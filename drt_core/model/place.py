"""Places on the map, and the id and name that a scenario's entries have."""

from typing import Annotated, Self

from pydantic import Field

from drt_core.model.clock import window_s
from drt_core.model.distance import Point, apart_m
from drt_core.model.record import Id, Number, Record, Text

Latitude = Annotated[Number, Field(ge=-90, le=90)]
Longitude = Annotated[Number, Field(ge=-180, le=180)]


class WindowError(ValueError):
    """The error for a time window that ends before it starts, with the keys of both ends."""

    def __init__(self, message: str, start_key: str, key: str) -> None:
        super().__init__(message)
        self.start_key, self.key = start_key, key


class Named(Record):
    """A record with an id, and perhaps a name to show in its place."""

    id: Id
    name: Text | None = None

    @property
    def label(self) -> str:
        return self.name or self.id

    def _check_windows(self, *pairs: tuple[str, str]) -> Self:
        for first, last in pairs:
            try:
                window_s(getattr(self, first), getattr(self, last))
            except ValueError as error:
                raise WindowError(f"{error} ({first} to {last})", first, last) from None
        return self


class Place(Named):
    lat: Latitude
    lon: Longitude


class SetDown(Record):
    """The point at which the user wants cars to stop for a hub."""

    hub: Id
    lat: Latitude
    lon: Longitude

    @property
    def point(self) -> Point:
        return self.lat, self.lon

    def gap_m(self, hub: Place) -> float:
        return apart_m((hub.lat, hub.lon), self.point)
