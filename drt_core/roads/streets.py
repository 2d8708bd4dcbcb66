"""One mode's streets as flat arrays, which load fast and which the shortest-path kernel reads."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from drt_core.model.matrices import Floats, Ints

# A cost is one integer: hundredths of a second in the high bits, decimetres in the low ones. Sums
# are then exact and ties go to the shorter way, so searching from either end gives the same answer.
_DISTANCE_BITS = 26
UNREACHED = 2**61


def pack_cost(seconds: Floats | float, metres: Floats | float) -> Ints:
    centiseconds = np.rint(np.multiply(seconds, 100)).astype(np.int64)
    packed: Ints = (centiseconds << _DISTANCE_BITS) + np.rint(np.multiply(metres, 10)).astype(
        np.int64
    )
    return packed


def unpack_cost(cost: Ints) -> tuple[Floats, Floats]:
    """Seconds and metres; infinite where there is no way."""
    seconds, metres = (cost >> _DISTANCE_BITS) / 100, (cost & (2**_DISTANCE_BITS - 1)) / 10
    return np.where(cost < UNREACHED, seconds, np.inf), np.where(cost < UNREACHED, metres, np.inf)


class Streets(NamedTuple):
    # by directed edge
    time_s: Floats  # walkers take a second for a metre here
    length_m: Floats
    name: Ints  # into the area's list of names
    boardable: NDArray[np.bool_]  # has a kerb, and lies in the part that one can get to and from
    residential: NDArray[np.bool_]
    point_start: Ints
    points: Floats  # (lat, lon)
    # by state (see turns.py); the first states are the edges themselves
    edge_of: Ints
    arc_start: Ints
    # by arc
    arc_to: Ints
    arc_delay_s: Floats
