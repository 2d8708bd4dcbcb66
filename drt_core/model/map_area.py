"""The part of the map from which a scenario's roads come."""

from typing import Self

from pydantic import Field, model_validator

from drt_core.model.place import Latitude, Longitude
from drt_core.model.record import Record, Text


class Box(Record):
    south: Latitude
    west: Longitude
    north: Latitude
    east: Longitude

    @model_validator(mode="after")
    def _check_order(self) -> Self:
        if self.south >= self.north or self.west >= self.east:
            raise ValueError("south must be less than north, and west less than east")
        return self


class AreaRef(Record):
    """A reference to the streets on which a scenario stands.

    The first of id, file, box and place that works wins.
    """

    name: Text | None = None
    id: str | None = Field(None, pattern=r"^[a-z0-9-]{1,64}$")  # an area that was prepared before
    file: str | None = Field(None, max_length=1000)  # an extract on disk, cut to `box` if given
    box: Box | None = None
    place: Text | None = None  # a name to search for
