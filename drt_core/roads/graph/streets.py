"""One mode's streets as flat arrays, which load fast and which the shortest-path kernel reads."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from drt_core.model.matrices import Floats, Ints

Flags = NDArray[np.bool_]
FOOTPATH, LANE, STREET = range(3)  # a lane is a drive, a service road or a track

# A cost is one integer: hundredths of a second in the high bits, decimetres in the low ones. Sums
# are then exact and ties go to the shorter way, so searching from either end gives the same answer.
# Above both it counts how often a way enters streets for access only, which are its last resort.
_DISTANCE_BITS, _TIME_BITS = 26, 27
ENTERS_RESTRICTED = 1 << (_DISTANCE_BITS + _TIME_BITS)
UNREACHED = 2**61


def pack_cost(seconds: Floats | float, metres: Floats | float) -> Ints:
    """Pack a time and a distance into one integer cost."""
    centiseconds = np.rint(np.multiply(seconds, 100)).astype(np.int64)
    packed: Ints = (centiseconds << _DISTANCE_BITS) + np.rint(np.multiply(metres, 10)).astype(
        np.int64
    )
    return packed


def unpack_cost(cost: Ints) -> tuple[Floats, Floats]:
    """Return the seconds and metres of packed costs, infinite where there is no way."""
    seconds = ((cost >> _DISTANCE_BITS) & (2**_TIME_BITS - 1)) / 100
    metres = (cost & (2**_DISTANCE_BITS - 1)) / 10
    return np.where(cost < UNREACHED, seconds, np.inf), np.where(cost < UNREACHED, metres, np.inf)


class Streets(NamedTuple):
    """One mode's street network, as arrays by edge, by state and by arc."""

    # by directed edge
    time_s: Floats  # walkers take a second for a metre here
    length_m: Floats
    name: Ints  # into the area's list of names
    open_sided: Flags  # one can step onto it from beside; on the roads, it has a kerb
    unsafe: Flags  # fast, and without a pavement
    residential: Flags
    fits_a_bus: Flags
    rank: Ints  # FOOTPATH, LANE or STREET
    # Within a part one can get everywhere: by car there and back, on foot without a private way.
    # -1 is for roads that lead nowhere and back, and for private ways.
    part: Ints
    point_start: Ints
    points: Floats  # (lat, lon)
    # by state (see turns.py); the first states are the edges themselves
    edge_of: Ints
    arc_start: Ints
    # by arc
    arc_to: Ints
    arc_delay_s: Floats
    arc_restricted: Flags  # into what is not for passing through, or by a private gate
