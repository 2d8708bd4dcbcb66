"""Short distances on the globe."""

import math

import numpy as np

from drt_core.model.matrices import Floats

Point = tuple[float, float]  # (lat, lon)
M_PER_DEGREE = 111_195


def m_per_degree(lat: float) -> Floats:
    """Return the metres in a degree of latitude and of longitude, at this latitude.

    Multiplying (lat, lon) by it gives metres on a plane, which is true enough across one area.
    """
    return np.array([M_PER_DEGREE, M_PER_DEGREE * _squeeze(lat)])


def apart_m(one: Point, other: Point) -> float:
    """Return the straight-line distance between two nearby points."""
    return M_PER_DEGREE * math.hypot(one[0] - other[0], (one[1] - other[1]) * _squeeze(one[0]))


def _squeeze(lat: float) -> float:
    return max(math.cos(math.radians(lat)), 0.01)
