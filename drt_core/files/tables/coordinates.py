"""Bring every place of a table into degrees, and notice those that are swapped or far away."""

import math
import re

import numpy as np

from drt_core.errors import InputError
from drt_core.files.tables.columns import DROP_OFF_KEYS
from drt_core.files.tables.import_findings import Choices, Findings, Offer
from drt_core.files.tables.left_out import named
from drt_core.files.tables.projections import system_of, systems_that_fit, to_degrees
from drt_core.files.tables.row_values import RowValues
from drt_core.files.tables.table import Table
from drt_core.model.distance import Point, m_per_degree
from drt_core.model.matrices import Floats

NEAR_KM = 150
_MOST_DEGREES = 1000  # anything larger is taken for metres or feet
_PREFIXES = ("", "dropoff_", "hub_", "origin_", "destination_")

_Spot = tuple[RowValues, str]  # a row, and the prefix of one of its places


def to_places(
    table: Table, rows: list[RowValues], near: Point | None, choices: Choices, findings: Findings
) -> None:
    """Convert the rows' coordinates to degrees in place, and report swapped or far ones."""
    spots = [(row, prefix) for row in rows for prefix in _PREFIXES if f"{prefix}lat" in row.values]
    spots = [(row, prefix) for row, prefix in spots if row.point(prefix)]
    if not spots:
        return
    given = np.array([row.point(prefix) for row, prefix in spots], float)
    given = given[:, ::-1] if choices.swap else given
    readings = _in_degrees(table, spots, given, near, choices, findings)
    if readings is None:
        return
    points, swapped = readings
    is_swapped = _look_swapped(points, swapped, near)
    if choices.swap:
        findings.offers["swap"] = Offer("Swapped latitude and longitude.", True)
    if 2 * is_swapped.sum() > len(spots):
        row, prefix = spots[int(is_swapped.argmax())]
        header, cell = row.source(f"{prefix}lat")
        findings.ask(
            "swap",
            f"Latitude and longitude look swapped in most rows, as in {table.row_word} "
            f"{row.number}, column {header}: {cell[:60]!r}.",
        )
        return
    for (row, prefix), (lat, lon), is_odd in zip(spots, points.tolist(), is_swapped, strict=True):
        if is_odd:
            row.fault(f"{prefix}lat", "and its other coordinate look swapped in this row")
            lat = lon = 0
        elif not (abs(lat) <= 90 and abs(lon) <= 180):
            key, most = ("lon", 180) if abs(lat) <= 90 else ("lat", 90)
            row.fault(prefix + key, f"is not between −{most} and {most} degrees")
            lat = lon = 0
        row.values[f"{prefix}lat"], row.values[f"{prefix}lon"] = lat, lon
    if near and not table.has(*DROP_OFF_KEYS):  # of trips, only those that touch a hub count
        is_far = _km(near, points) > NEAR_KM
        rows = [row for (row, _), own in zip(spots, is_far, strict=True) if own and not row.faults]
        if rows:
            findings.notes.append(f"Check {named(rows, f'over {NEAR_KM} km from the hub')}.")


def _in_degrees(
    table: Table,
    spots: list[_Spot],
    given: Floats,
    near: Point | None,
    choices: Choices,
    findings: Findings,
) -> tuple[Floats, Floats] | None:
    """Return the points in degrees, both as given and with their coordinates swapped.

    Return None while the user has yet to name the coordinate system.
    """
    is_large = np.abs(given).max(axis=1) > _MOST_DEGREES
    own = table.crs or _named_in(table, spots[0][0])
    system = None
    try:
        system = system_of(definition) if (definition := own or choices.crs) else None
        if system and system.is_geographic and is_large.all() and choices.crs:
            own, system = None, system_of(choices.crs)  # the file's own claim cannot be true
    except InputError as error:
        if not (own and choices.crs):
            findings.ask("crs", str(error))
            return None
        own, system = None, system_of(choices.crs)
    if 2 * is_large.sum() > len(spots) and not (system and system.is_projected):
        _ask_for_system(spots[int(is_large.argmax())], given[is_large], near, findings)
        return None
    # Beside a layer's projected geometry, or in a second table, places may well be in degrees.
    chosen = is_large if system and system.is_projected else ~is_large
    points, swapped = given.copy(), given[:, ::-1].copy()
    if system and chosen.any() and not system.equals("EPSG:4326", ignore_axis_order=True):
        points[chosen], swapped[chosen] = (to_degrees(system, p[chosen]) for p in (points, swapped))
        findings.system = system
        according_to = ", as the file says," if own else ""
        text = f"Turned the places from {system.name}{according_to} into degrees."
        if own:
            findings.notes.append(text)
        else:
            findings.offers["crs"] = Offer(text, choices.crs)
    return points, swapped


def _named_in(table: Table, row: RowValues) -> str | None:
    """Return the coordinate system that the table itself names, if any.

    It may stand in a column of its own, in a header, or in a cell such as SRID=27700;POINT(…).
    """
    texts = " ".join([*table.header, *map(str, row.cells)])
    code = re.search(r"(?i)(?:epsg[\s:_]*|srid=)(\d{4,6})", texts)
    return row.values.get("crs") or (code[1] if code else None)


def _ask_for_system(spot: _Spot, large: Floats, near: Point | None, findings: Findings) -> None:
    header, cell = spot[0].source(f"{spot[1]}lon")
    north, east = np.median(large, axis=0).tolist()
    options = systems_that_fit((north, east), near) if near else {}
    text = (
        f"{cell[:60]!r} in column {header} looks like projected metres, and the file does not say "
        "in which coordinate system."
    )
    if options:
        fitting = "; ".join(f"{code} ({name})" for code, name in options.items())
        text += f" These would put the places near the hub: {fitting}."
    findings.ask("crs", text, options)


def _look_swapped(points: Floats, swapped: Floats, near: Point | None) -> np.ndarray:
    if near is None:
        lats, lons = np.abs(points).T
        return np.asarray((lons <= 90) & (lats > 90) & (lats <= 180))
    own_km = _km(near, points)
    return (_km(near, swapped) < np.minimum(own_km / 3, NEAR_KM)) & (own_km > NEAR_KM / 3)


def _km(near: Point, points: Floats) -> Floats:
    with np.errstate(all="ignore"):
        km = np.hypot(*((points - near) * m_per_degree(near[0])).T) / 1000
    return np.where(np.isnan(km), math.inf, km)
