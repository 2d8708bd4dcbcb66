"""GeoPackages, read from memory by SQLite alone.

Only plain tables are read. A view or a virtual table is a program, which could name other files.
"""

import sqlite3
from collections.abc import Iterator
from contextlib import closing
from typing import Any

import shapely

from drt_core.errors import InputError
from drt_core.files.readers.features import Feature, sheet_of_features
from drt_core.files.readers.sheet import Sheet

_ENVELOPE_BYTES = (0, 32, 48, 48, 64)
_MOST_LAYERS = 60


def read_geopackage(content: bytes, source: str) -> list[Sheet]:
    try:
        with closing(sqlite3.connect(":memory:")) as db:
            # Bytes 18 and 19 may ask for a write-ahead log, which memory cannot have.
            db.deserialize(content[:18] + b"\1\1" + content[20:])
            db.text_factory = lambda raw: raw.decode(errors="replace")
            db.execute("PRAGMA trusted_schema = OFF")
            sheets = list(_layers(db, source))
    except (sqlite3.Error, MemoryError, ValueError) as error:
        raise InputError(f"{source} is damaged, or no GeoPackage ({error}).") from None
    if not sheets:
        raise InputError(f"{source} has no layer of features. Views and rasters are not read.")
    return sheets


def _layers(db: sqlite3.Connection, source: str) -> Iterator[Sheet]:
    query = "SELECT name FROM sqlite_master WHERE type = 'table' AND rootpage > 0"
    plain = {name for (name,) in db.execute(query)}

    def rows(table: str) -> Iterator[dict[str, Any]]:
        if table in plain:
            quoted = table.replace('"', '""')
            # A generated column is a program too.
            stored = db.execute("SELECT name FROM pragma_table_info(?)", [table]).fetchall()
            names = [str(name) for (name,) in stored]
            columns = ", ".join('"' + name.replace('"', '""') + '"' for name in names)
            for row in db.execute(f'SELECT {columns} FROM "{quoted}"'):
                yield dict(zip(names, row, strict=True))

    systems = {row.get("srs_id"): _crs(row) for row in rows("gpkg_spatial_ref_sys")}
    drawn = {row.get("table_name"): row for row in rows("gpkg_geometry_columns")}
    for entry in list(rows("gpkg_contents"))[:_MOST_LAYERS]:
        name = str(entry.get("table_name"))
        if name in plain and entry.get("data_type") in ("features", "attributes"):
            layer = drawn.get(name, {})
            features = (_feature(row, layer.get("column_name")) for row in rows(name))
            yield sheet_of_features(name, features, source, systems.get(layer.get("srs_id")))


def _crs(system: dict[str, Any]) -> str | None:
    if str(system.get("organization")).upper() == "EPSG":
        return f"EPSG:{system.get('organization_coordsys_id')}"
    definition = str(system.get("definition"))
    return definition if "[" in definition and "undefined" not in definition.lower() else None


def _feature(row: dict[str, Any], column: Any) -> Feature:
    blob, geometry = row.pop(column, None), None
    if isinstance(blob, bytes) and len(blob) > 8 and (envelope := blob[3] >> 1 & 7) < 5:
        try:
            geometry = shapely.from_wkb(blob[8 + _ENVELOPE_BYTES[envelope] :], on_invalid="ignore")
        except NotImplementedError:  # a curve
            geometry = None
    return geometry, {key: cell for key, cell in row.items() if not isinstance(cell, bytes)}
