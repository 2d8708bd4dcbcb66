"""Coordinate systems. A definition may not name a file, and nothing is fetched."""

import re
import warnings
from functools import lru_cache
from typing import Any

import numpy as np

from drt_core.errors import InputError
from drt_core.model.distance import Point
from drt_core.model.matrices import Floats

_NAMES_A_FILE = re.compile(r"init\s*=|grids|file|model\s*=|extension|\+proj=pipeline", re.I)
_OWN_CODE = re.compile(r'(?:AUTHORITY|ID)\["(EPSG|ESRI)",\s*"?(\d+)"?\]\s*\]\s*$')
_MOST_SUGGESTIONS = 4
_NEAR_M = 40_000


@lru_cache(maxsize=20)
def system_of(definition: str) -> Any:
    """Return the coordinate system for a code such as EPSG:27700 or 27700, WKT or PROJ text."""
    import pyproj  # slow to import, and most tables are in degrees

    pyproj.network.set_network_enabled(False)  # type: ignore[attr-defined]
    text = definition.strip().removesuffix(".0")
    if code := _OWN_CODE.search(text) or re.fullmatch(r"(?i)(epsg)[\s_:-]*(\d+)(: .*)?", text):
        text = f"{code[1]}:{code[2]}"
    shown = repr(definition[:60])
    if _NAMES_A_FILE.search(text):
        raise InputError(f"The coordinate system {shown} refers to another file. Name its code.")
    try:
        with warnings.catch_warnings(action="ignore"):
            system = pyproj.CRS.from_user_input(f"EPSG:{text}" if text.isdigit() else text)
    except (pyproj.exceptions.ProjError, ValueError):
        system = None
    if system is None or not (system.is_projected or system.is_geographic):
        raise InputError(f"{shown} is no coordinate system of a map. Write it like EPSG:27700.")
    return system


def to_degrees(system: Any, points: Floats) -> Floats:
    """Convert rows of (northing, easting) to (lat, lon), infinite where that fails."""
    lons, lats = _transformer(system).transform(points[:, 1].tolist(), points[:, 0].tolist())
    return np.column_stack([lats, lons]).round(7)


@lru_cache(maxsize=20)
def _transformer(system: Any) -> Any:
    import pyproj

    try:
        with warnings.catch_warnings(action="ignore"):  # that a finer grid could be downloaded
            return pyproj.Transformer.from_crs(system, "EPSG:4326", always_xy=True)
    except pyproj.exceptions.ProjError:
        raise InputError(f"Places in {system.name} cannot be turned into degrees.") from None


@lru_cache(maxsize=20)
def systems_that_fit(point: Point, near: Point) -> dict[str, str]:
    """Return the coordinate systems in which a (northing, easting) lies close to `near`.

    The result maps codes to names, the likeliest first.
    """
    import pyproj

    lat, lon = near
    area = pyproj.aoi.AreaOfInterest(lon, lat, lon, lat)
    kinds = [pyproj.enums.PJType.PROJECTED_CRS]
    fitting = []
    for info in pyproj.database.query_crs_info("EPSG", kinds, area):
        try:
            with warnings.catch_warnings(action="ignore"):
                east, north = pyproj.Proj(f"EPSG:{info.code}")(lon, lat)
        except pyproj.exceptions.ProjError:
            continue
        if (gap := np.hypot(north - point[0], east - point[1])) < _NEAR_M:
            # Of those that fit about equally, today's datums are the likelier.
            is_old = not re.search("ETRS|WGS 84|NAD83|OSGB|SIRGAS|GDA|JGD|CGCS|CH1903", info.name)
            fitting.append((gap // 10_000, is_old, len(info.name), f"EPSG:{info.code}", info.name))
    return {code: name for *_, code, name in sorted(fitting)[:_MOST_SUGGESTIONS]}
