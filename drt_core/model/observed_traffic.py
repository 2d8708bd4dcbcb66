"""What a scenario keeps of a fit to observed trips."""

from pydantic import Field

from drt_core.model.record import Count, Number, Record, Text


class ObservedTraffic(Record):
    """The traffic factor, spread and error that a fit to observed trips found."""

    factor: Number = Field(gt=0)
    spread: Number = Field(ge=0, le=2)
    trips: Count = Field(ge=1)
    hours: Text | None = None  # such as "07:00–10:00"; absent for the whole day
    error_percent: Number = Field(ge=0)  # the median, on trips left out of the fit
    is_poor: bool = False
