"""KML's placemarks. Links to other files are never followed."""

import re
from contextlib import suppress
from typing import Any
from xml.etree import ElementTree

import shapely

from drt_core.errors import InputError
from drt_core.files.readers.features import Feature, even_odd, sheet_of_features
from drt_core.files.readers.sheet import Sheet

_ALL = "All folders"


def read_kml(text: str, source: str) -> list[Sheet]:
    """Return the placemarks as one sheet, and each folder's too if there are several folders."""
    if "<!ENTITY" in text:
        raise InputError(f"{source} defines XML entities, which KML does not need. Save it anew.")
    try:
        root = ElementTree.fromstring(re.sub(r"^\s*<\?xml[^>]*>", "", text))
    except (ElementTree.ParseError, ValueError) as error:
        raise InputError(f"{source} is not well-formed KML ({error}).") from None
    features = {mark: _feature(mark) for mark in root.iterfind(".//{*}Placemark")}
    if not features:
        problem = f"{source} is XML, but has no KML placemarks."
        if root.find(".//{*}NetworkLink") is not None:
            problem += " It only links to another file; export the places themselves."
        raise InputError(problem)
    folders = {
        folder.findtext("{*}name", "").strip() or f"Folder {number}": marks
        for number, folder in enumerate(root.iterfind(".//{*}Folder"), 1)
        if (marks := folder.findall("{*}Placemark"))
    }
    groups = {_ALL: list(features)} | folders if len(folders) > 1 else {"": list(features)}
    return [
        sheet_of_features(name, map(features.__getitem__, marks), source)
        for name, marks in groups.items()
    ]


def _feature(mark: ElementTree.Element) -> Feature:
    own = {"name": "{*}name", "address": "{*}address", "time": "{*}TimeStamp/{*}when"}
    attributes = {key: text for key, path in own.items() if (text := mark.findtext(path))}
    for data in mark.iterfind(".//{*}Data"):
        attributes[data.get("name", "")] = data.findtext("{*}value", "")
    for data in mark.iterfind(".//{*}SimpleData"):
        attributes[data.get("name", "")] = data.text or ""
    return _geometry(mark), attributes


def _geometry(mark: ElementTree.Element) -> Any:
    """Return a placemark's point, line or polygon.

    A polygon may come with a point, which is then its place, so both are returned together.
    """
    point, line, polygon = (_shape(mark, kind) for kind in ("Point", "LineString", "Polygon"))
    if point and polygon:
        return shapely.GeometryCollection([point, polygon])
    return point or line or polygon


def _shape(mark: ElementTree.Element, kind: str) -> Any:
    texts = (each.text for each in mark.iterfind(f".//{{*}}{kind}//{{*}}coordinates"))
    with suppress(ValueError, TypeError, shapely.errors.ShapelyError):
        shapes = [getattr(shapely, kind)(_corners(text)) for text in texts if text]
        return even_odd(shapes) if kind == "Polygon" else next(iter(shapes), None)
    return None


def _corners(text: str) -> list[tuple[float, ...]]:
    corners = re.sub(r"\s*,\s*", ",", text).split()
    return [tuple(map(float, corner.split(",")[:2])) for corner in corners]
