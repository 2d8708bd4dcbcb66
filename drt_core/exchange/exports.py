"""A result as a workbook, CSVs, GeoJSON and GPX."""

import json
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from gpxpy import gpx

from drt_core.exchange.archives import zipped
from drt_core.exchange.spreadsheets import file_stem, table_csv, tables_workbook, xml_safe
from drt_core.model.clock import show_clock
from drt_core.model.matrices import Floats
from drt_core.model.plan import dump_plan
from drt_core.results.result import CarDay, Result
from drt_core.results.stories import CREDIT, run_sheet
from drt_core.results.tables import all_tables


def _route_points(result: Result, day: CarDay) -> Floats:
    return np.concatenate(
        [result.network.drive_line(leg.start, leg.end).points for leg in day.legs]
    )


def _geojson(result: Result) -> bytes:
    features: list[dict[str, Any]] = []

    def add(kind: str, points: Any, **properties: Any) -> None:
        coordinates = np.flip(np.round(points, 6), -1)
        shape = "Point" if coordinates.ndim == 1 else "LineString"
        geometry = {"type": shape, "coordinates": coordinates.tolist()}
        features.append(
            {"type": "Feature", "geometry": geometry, "properties": {"kind": kind} | properties}
        )

    for hub in result.scenario.all_hubs():
        add("hub", (hub.lat, hub.lon), name=hub.label)
    for day in result.days:
        car, amounts = day.car.id, {"km": round(day.km, 2), "minutes": round(day.minutes, 1)}
        add(
            "route",
            _route_points(result, day),
            car=car,
            name=day.car.label,
            persons=day.persons,
            **amounts,
        )
        for number, stop in enumerate((leg.stop for leg in day.legs if leg.stop), 1):
            place, time, persons = (
                result.stops[stop.at],
                show_clock(stop.time_s),
                result.persons_at(stop),
            )
            kerb = result.network.kerb(place)[:2]
            add("stop", kerb, car=car, name=place.label, persons=persons, number=number, time=time)
    for j in (journey for journey in result.journeys.values() if journey.walks):
        line = result.network.walk_line(j.party, j.stop).points
        add(
            "walk", line, car=j.car.id, name=j.party.label, persons=j.party.persons, metres=j.walk_m
        )
    for party, reason in ((result.parties[i], why) for i, why in result.unserved.items()):
        add(
            "unserved",
            (party.lat, party.lon),
            name=party.label,
            persons=party.persons,
            reason=reason,
        )
    collection = {"type": "FeatureCollection", "attribution": CREDIT, "features": features}
    return json.dumps(collection, ensure_ascii=False).encode()


def _gpx(result: Result, day: CarDay) -> bytes:
    document, name = gpx.GPX(), xml_safe(day.car.label)
    document.name, document.description, document.creator = name, CREDIT, "drt-planner"
    places = [day.car.origin, *(leg.end for leg in day.legs)]
    for place, call in zip(places, run_sheet(result, day), strict=False):
        title, action = (xml_safe(t) for t in (f"{call.time} {call.place}", call.action))
        lat, lon, _ = result.network.kerb(place)
        document.waypoints.append(
            gpx.GPXWaypoint(round(lat, 6), round(lon, 6), name=title, description=action)
        )
    points = [gpx.GPXTrackPoint(*point) for point in _route_points(result, day).round(6).tolist()]
    document.tracks.append(gpx.GPXTrack(name))
    document.tracks[0].segments.append(gpx.GPXTrackSegment(points))
    return document.to_xml().encode()


def _gpx_zip(result: Result) -> bytes:
    names = (f"{day.number + 1}-{file_stem(day.car.label)}.gpx" for day in result.days)
    return zipped({name: _gpx(result, day) for name, day in zip(names, result.days, strict=True)})


def _csv_zip(result: Result) -> bytes:
    return zipped(
        {f"{file_stem(name)}.csv": table_csv(t) for name, t in all_tables(result).items()}
    )


class Export(NamedTuple):
    label: str
    ending: str
    write: Callable[[Result], bytes]


EXPORTS = {
    "xlsx": Export("Excel workbook", ".xlsx", lambda result: tables_workbook(all_tables(result))),
    "csv": Export("CSV tables", "-csv.zip", _csv_zip),
    "geojson": Export("GeoJSON for QGIS", ".geojson", _geojson),
    "gpx": Export("GPX for each driver", "-gpx.zip", _gpx_zip),
    "plan": Export("Plan as JSON", "-plan.json", lambda result: dump_plan(result.plan)),
}
