"""Coloured areas on a map: a zone, where its people live, and where riders are left behind."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from drt_core.model.distance import m_per_degree
from drt_core.model.matrices import Floats
from drt_core.presentation.maps.markers import Json
from drt_core.presentation.maps.palette import NEUTRAL, RIDING, WARNING
from drt_core.roads.geo import box_around, corners, rings_of

_HOME_SQUARES, _TRIP_SQUARES = 36, 14  # across the map
_LEAST_SIDE_M = 100
_HOMES = "#5d4a66"
# From which share of a square's riders left behind, its words, its colour and its opacity.
_LEFT_BEHIND = (
    (0.0, "Nobody left behind", RIDING, 0.13),
    (1e-9, "Under 1 in 10", WARNING, 0.2),
    (0.1, "1 in 10 or more", WARNING, 0.45),
    (0.25, "1 in 4 or more", WARNING, 0.78),
)
_OUT_OF_REACH = (0, "Mostly out of reach", NEUTRAL, 0.65)


class Shading(NamedTuple):
    """Coloured areas for a map, with their legend."""

    areas: list[Json]
    key: list[Json]
    box: list[list[float]] | None  # to show


def _area(rings: Any, colour: str, opacity: float, text: str = "", outline: bool = False) -> Json:
    return {"rings": rings, "colour": colour, "opacity": opacity, "text": text, "outline": outline}


def _squares(points: Floats, values: pd.DataFrame, across: int) -> list[tuple[Any, Any]]:
    """Sort points into a grid, and return each square's ring with the sums of the values in it."""
    scale = m_per_degree(float(np.median(points[:, 0])))
    # One rider with a mistyped place must not make the squares as large as the town.
    span_m = float(np.ptp(np.quantile(points * scale, [0.02, 0.98], axis=0), axis=0).max())
    side = _LEAST_SIDE_M * max(math.ceil(span_m / across / _LEAST_SIDE_M), 1) / scale
    sums = values.groupby(list(np.floor(points / side).T)).sum()
    ring = np.array([(0, 0), (0, 1), (1, 1), (1, 0)])
    return [
        ([((ring + place) * side).round(6).tolist()], row)
        for place, row in zip(sums.index, sums.itertuples(), strict=True)
    ]


def zone_shading(zone: Any, points: Floats, weights: Floats) -> Shading:
    """Return the zone's outline, and darker squares where more of its riders come from."""
    areas, key = [], []
    if len(points):
        squares = _squares(points, pd.DataFrame({"weight": weights}), _HOME_SQUARES)
        dense = float(np.quantile([row.weight for _, row in squares], 0.95))
        areas = [_area(r, _HOMES, round(0.55 * min(s.weight / dense, 1), 2)) for r, s in squares]
        key = [
            {"words": words, "colour": _HOMES, "opacity": opacity}
            for words, opacity in (("Many homes", 0.55), ("Few homes", 0.15))
        ]
    if zone.is_empty:
        return Shading(areas, key, None)
    outline = _area(rings_of(zone), RIDING, 0, outline=True)
    return Shading([*areas, outline], key, np.reshape(zone.bounds, (2, 2)).round(6).tolist())


def left_behind_shading(trips: Sequence[tuple[float, float, int, int, int]]) -> Shading:
    """Return squares that are darker where a larger share of riders is left behind.

    Each trip is a place with its persons, and those of them left behind and out of reach.
    """
    if not trips:
        return Shading([], [], None)
    table = pd.DataFrame(trips, columns=["lat", "lon", "riders", "behind", "beyond"])
    points, areas, used = table[["lat", "lon"]].to_numpy(), [], set()
    for rings, square in _squares(points, table, _TRIP_SQUARES):
        share = square.behind / max(square.riders - square.beyond, 1)
        shade = max(each for each in _LEFT_BEHIND if share >= each[0])
        shade = _OUT_OF_REACH if 2 * square.beyond > square.riders else shade
        text = f"{square.behind:,} of {square.riders:,} riders left behind"
        if square.beyond:
            text += f", and {square.beyond:,} out of reach"
        areas.append(_area(rings, *shade[2:], text))
        used.add(shade)
    key = [
        dict(zip(("words", "colour", "opacity"), shade[1:], strict=True))
        for shade in (*_LEFT_BEHIND, _OUT_OF_REACH)
        if shade in used
    ]
    low, high = np.quantile(points, [0.005, 0.995], axis=0).tolist()
    return Shading(areas, key, corners(box_around([tuple(low), tuple(high)], _LEAST_SIDE_M)))
