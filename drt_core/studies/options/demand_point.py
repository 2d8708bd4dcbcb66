"""An option's figures at one level of demand, for a chart of cost against demand."""

from typing import NamedTuple


class DemandPoint(NamedTuple):
    cost_per_rider: float
    carried_percent: float
    journey_min: float
