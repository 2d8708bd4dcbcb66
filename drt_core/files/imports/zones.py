"""A service's zone, and where people live, from a map layer or a table."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import shapely

from drt_core.errors import InputError
from drt_core.files.tables import cells
from drt_core.files.tables.coordinates import to_places
from drt_core.files.tables.import_findings import Choices, Findings, Offer
from drt_core.files.tables.left_out import leave_out
from drt_core.files.tables.notation import notation_of
from drt_core.files.tables.projections import to_degrees
from drt_core.files.tables.row_values import RowValues, check_header, read_rows
from drt_core.files.tables.table import Table
from drt_core.limits import MAX_CORNERS, MAX_POPULATION_CELLS, MAX_TEXT_LENGTH
from drt_core.model.distance import M_PER_DEGREE, Point
from drt_core.model.forecast import Population, Rings
from drt_core.model.map_area import Box
from drt_core.roads.geo import centre_of, corners, rings_of
from drt_core.words import counted

_WKT = re.compile(r"(?i)(srid=\d+;)?\s*((multi)?polygon\s*z?\s*\([-+\d\s.,()e]+\))\s*")
_TOLERANCE_DEG = 8 / M_PER_DEGREE
_MOST_DEGREES = 1000


class Zone(NamedTuple):
    """A named polygon from a file, in degrees."""

    name: str
    shape: Any


def read_zones(table: Table, box: Box, choices: Choices) -> tuple[list[Zone], Findings]:
    """Read the table's polygons that reach into the map, and return them with the findings."""
    rows, findings = _rows(table, centre_of(box), choices)
    drawn = [row for row in rows if "shape" in row.values]
    if not findings.is_blocked and not drawn:
        findings.refuse("has no polygon. A zone needs its outline; points or open lines give none")
    zones = [
        Zone(f"{row.values.get('name') or f'{table.row_word.capitalize()} {row.number}'}", shape)
        for row in _on_the_map(drawn, box, findings)
        for shape in [row.values["shape"]]
    ]
    return zones, findings


def joined(zones: Sequence[Zone]) -> Rings:
    """Merge zones into one simplified outline."""
    rings = rings_of(shapely.union_all([zone.shape for zone in zones]).simplify(_TOLERANCE_DEG))
    if sum(map(len, rings)) > MAX_CORNERS:
        raise InputError(f"The zone has more than {MAX_CORNERS:,} corners. Simplify it first.")
    return rings


def read_population(table: Table, box: Box, choices: Choices) -> tuple[Population | None, Findings]:
    """Read where people live on the map, and return that with the findings.

    Without a column that counts people, each row is one home.
    """
    rows, findings = _rows(table, centre_of(box), choices)
    if findings.is_blocked:
        return None, findings
    if table.has("people"):
        _count_people(rows, findings)
    rows = _on_the_map(_without_faults(rows, choices, findings), box, findings)
    people = [row.values.get("people", 0) if table.has("people") else 1 for row in rows]
    if len(rows) > MAX_POPULATION_CELLS:
        findings.refuse(
            f"has {len(rows):,} places on this map, and the limit is {MAX_POPULATION_CELLS:,}. "
            "Sum them up on a grid first"
        )
    elif not findings.is_blocked and not sum(people):
        findings.refuse("counts nobody on this map", table.header_of("people") or "")
    if findings.is_blocked:
        return None, findings
    points, districts = [], []
    for row, count in zip(rows, people, strict=True):
        shape = row.values.get("shape")
        if shape and (rings := rings_of(shape.simplify(_TOLERANCE_DEG))):
            if count:
                districts.append({"people": count, "rings": rings})
        else:  # also where nobody lives, so that the neighbours' people stay out of there
            points.append((round(row.values["lat"], 6), round(row.values["lon"], 6), count))
    given = {"source": table.source[-MAX_TEXT_LENGTH:], "points": points, "districts": districts}
    return Population.from_dict(given, table.source), findings


def _rows(table: Table, near: Point, choices: Choices) -> tuple[list[RowValues], Findings]:
    """Read the table's rows, each with its place and any outline as `shape`, in degrees."""
    table, findings = _with_shapes(table), Findings()
    check_header(table, findings)
    if findings.is_blocked:
        return [], findings
    rows = read_rows(table, notation_of(table, choices, findings))
    for row in rows:
        row.require("lat", "lon")
    to_places(table, rows, near, choices, findings)
    findings.notes = [note for note in findings.notes if not note.startswith("Check ")]
    for row in [] if findings.is_blocked or not table.shapes else rows:
        if not row.faults and (shape := _outline(table.shapes[row.number - 1], choices, findings)):
            row.values["shape"] = shape
    return rows, findings


def _with_shapes(table: Table) -> Table:
    """Turn a column of WKT polygons into what a map layer has: shapes, and a point for each."""
    found = (
        place
        for _, row in table.rows[:20]
        for place, cell in enumerate(row[: len(table.header)])
        if isinstance(cell, str) and _WKT.fullmatch(cell)
    )
    if table.shapes or (place := next(found, None)) is None:
        return table
    rows, shapes = [], [None] * table.rows[-1][0]
    for number, row in table.rows:
        wkt = _WKT.fullmatch("".join(map(str, row[place : place + 1])))
        if wkt and (shape := shapely.from_wkt(wkt[2], on_invalid="ignore")):
            shapes[number - 1], (x, y) = shape, shapely.get_coordinates(shape).mean(axis=0)
            row = [*row[:place], f"{wkt[1] or ''}POINT({x:f} {y:f})", *row[place + 1 :]]
        rows.append((number, row))
    columns = [None if key in ("lat", "lon", "position") else key for key in table.columns]
    columns[place] = "position"
    return replace(table, columns=columns, rows=rows, shapes=shapes)


def _outline(geometry: Any, choices: Choices, findings: Findings) -> Any:
    """Return a geometry as a valid polygon in degrees, or None if it cannot be one.

    A line that ends where it starts counts as a polygon.
    """

    def in_degrees(points: Any) -> Any:
        points = points if choices.swap else points[:, ::-1]
        system = findings.system
        is_in_it = system and system.is_projected == (np.abs(points).max() > _MOST_DEGREES)
        return to_degrees(system, points) if is_in_it else points

    if geometry is None or geometry.is_empty or "Point" in geometry.geom_type:
        return None
    shape = shapely.transform(shapely.force_2d(geometry), in_degrees)
    if not (np.abs(shapely.get_coordinates(shape)) <= [90, 180]).all():
        return None
    if "Line" in shape.geom_type:
        shape = shapely.build_area(shapely.node(shape))
    return shapely.make_valid(shape).buffer(0)


def _on_the_map(rows: list[RowValues], box: Box, findings: Findings) -> list[RowValues]:
    area = shapely.box(*np.ravel(corners(box)))
    shapes = [row.values.get("shape") or shapely.Point(row.point()) for row in rows]
    kept = [row for row, shape in zip(rows, shapes, strict=True) if area.intersects(shape)]
    if rows and not kept:
        lat, lon = rows[0].values["lat"], rows[0].values["lon"]
        findings.refuse(f"has nothing on this map; its first place is at {lat:.3f}, {lon:.3f}")
    elif beyond := len(rows) - len(kept):
        findings.notes.append(
            f"Left out {counted(beyond, rows[0].table.row_word)} beyond this map."
        )
    return kept


def _count_people(rows: list[RowValues], findings: Findings) -> None:
    """Parse each row's count of people, taking a blank or negative count as nobody.

    Statistics offices write a count that they keep secret as a number below 0.
    """
    texts = [re.sub(r"[\s'’]", "", row.values.get("people", "")) for row in rows]
    marks = [mark for mark in ",." if _groups_thousands(mark, texts)]
    unknown = 0
    for row, text in zip(rows, texts, strict=True):
        plain = "".join(letter for letter in text if letter not in marks)
        try:
            count = -1 if cells.is_blank(plain) else cells.read_number(plain)
        except ValueError as error:
            row.fault("people", str(error))
            continue
        row.values["people"], unknown = round(max(count, 0), 3), unknown + (count < 0)
    findings.notes += [f"Read “{mark}” in the counts as a thousands separator." for mark in marks]
    if unknown:
        findings.notes.append(f"Took {counted(unknown, 'count')}, blank or below 0, as nobody.")


def _groups_thousands(mark: str, texts: list[str]) -> bool:
    grouped = re.compile(rf"[1-9]\d{{0,2}}(\{mark}\d{{3}})+([^\d\{mark}]\d+)?")
    with_it = [text for text in texts if mark in text]
    # Where every count has three digits after the mark, those are its decimals.
    return 0 < len(with_it) < len(texts) and all(map(grouped.fullmatch, with_it))


def _without_faults(rows: list[RowValues], choices: Choices, findings: Findings) -> list[RowValues]:
    if not (faults := [fault for row in rows for fault in row.faults]):
        return rows
    rows, sentence = leave_out(rows, lambda row: row.faults, "a fault", findings)
    if not choices.skip_faulty:
        findings.faults, findings.left_out = faults, []
        sentence = "Some rows have a fault."
    findings.offers["skip_faulty"] = Offer(sentence, choices.skip_faulty)
    return rows
