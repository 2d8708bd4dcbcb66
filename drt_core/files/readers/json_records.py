"""GeoJSON, Esri's JSON, and plain lists of records, also one to a line."""

import re
from typing import Any

from drt_core.errors import InputError
from drt_core.files.readers.features import Feature, even_odd, geometry_of, sheet_of_features
from drt_core.files.readers.sheet import Cell, Sheet, sheet_of_records, tidy_rows, too_many_rows
from drt_core.limits import MAX_TABLE_ROWS
from drt_core.model.json_file import parse_json


def read_json(text: str, source: str) -> list[Sheet]:
    """Return a sheet for a JSON document's map layer, or for each of its lists of records."""
    if re.match(r"\s*\{.*\}\s*\n\s*\{", text[:20_000]):
        text = "[" + re.sub(r"\}(?=\s*\n\s*\{)", "},", text) + "]"
    document = parse_json(text.encode(errors="replace"), source)
    match document:
        case {"type": "Feature"}:
            return [sheet_of_features("", [_feature(document)], source)]
        case {"type": "Polygon" | "MultiPolygon"}:
            return [sheet_of_features("", [(geometry_of(document), {})], source, _crs(document))]
        case {"features": list(features)} | ([{"type": "Feature"}, *_] as features):
            return [sheet_of_features("", map(_feature, features), source, _crs(document))]
        case [list(), *_] if all(isinstance(row, list) for row in document):
            return [Sheet("", lambda: tidy_rows(enumerate(document, 1), source))]
    if not (lists := _lists(document, "")):
        raise InputError(f"{source} is JSON, but not a GeoJSON layer, nor a list of records.")
    if any(len(records) > MAX_TABLE_ROWS for records in lists.values()):
        raise too_many_rows(source)
    return [
        sheet_of_records(name, [_flat(record) for record in records], source, "record")
        for name, records in lists.items()
    ]


def _lists(value: Any, name: str) -> dict[str, list[Any]]:
    """The lists of records in a document, by their keys."""
    if isinstance(value, dict):
        return {k: v for key, part in value.items() for k, v in _lists(part, key).items()}
    return {name: value} if isinstance(value, list) and any(map(_is_record, value[:9])) else {}


def _is_record(value: Any) -> bool:
    return isinstance(value, dict)


def _flat(record: Any, prefix: str = "") -> dict[str, Cell]:
    """Flatten a nested record into cells by column name.

    For example, {"pickup": {"lat": 47}} has the column "pickup lat".
    """
    match record:
        case {"type": "Point", "coordinates": [x, y, *_]} if prefix:
            return {f"{prefix}x": x, f"{prefix}y": y}
        case dict():
            return {
                k: v for key in record for k, v in _flat(record[key], f"{prefix}{key} ").items()
            }
        case list():
            record = ", ".join(map(str, record))
    return {prefix.strip() or "value": record}


def _feature(feature: Any) -> Feature:
    given = feature if _is_record(feature) else {}
    attributes = given.get("properties") or given.get("attributes")
    attributes = _flat(attributes) if _is_record(attributes) else {}
    if "id" in given and "id" not in map(str.casefold, attributes):
        attributes = {"feature id": given["id"]} | attributes
    match shape := given.get("geometry"):
        case {"x": x, "y": y}:
            shape = {"type": "Point", "coordinates": [x, y]}
        case {"rings": list(rings)}:
            parts = [geometry_of({"type": "Polygon", "coordinates": [ring]}) for ring in rings]
            return even_odd(parts), attributes
    return geometry_of(shape), attributes


def _crs(document: Any) -> str | None:
    match document:
        case {"crs": {"properties": {"name": str(name)}}}:
            return name
        case {"spatialReference": {"latestWkid": int(code)} | {"wkid": int(code)}}:
            return f"ESRI:{code}" if code > 100_000 else f"EPSG:{code}"
    return None
