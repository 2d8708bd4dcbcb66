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
from drt_core.results.result import Result, Run
from drt_core.results.stories import CREDIT, run_sheet
from drt_core.results.tables import all_tables


def _route_points(result: Result, run: Run) -> Floats:
    return np.concatenate(
        [result.network.drive_line(leg.start, leg.end).points for leg in run.legs]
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

    add("hub", (result.hub.lat, result.hub.lon), name=result.hub.label)
    for run in result.runs:
        car, amounts = run.car.id, {"km": round(run.km, 2), "minutes": round(run.minutes, 1)}
        add(
            "route",
            _route_points(result, run),
            car=car,
            name=run.car.label,
            persons=run.persons,
            **amounts,
        )
        for number, stop in enumerate(run.route.stops, 1):
            party, time = result.parties[stop.at], show_clock(stop.board_s)
            persons = sum(result.parties[rider].persons for rider in stop.riders)
            kerb = result.network.kerb(party)[:2]
            add("stop", kerb, car=car, name=party.label, persons=persons, number=number, time=time)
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


def _gpx(result: Result, run: Run) -> bytes:
    document, name = gpx.GPX(), xml_safe(run.car.label)
    document.name, document.description, document.creator = name, CREDIT, "drt-planner"
    places = [run.car.origin, *(leg.end for leg in run.legs)]
    for place, call in zip(places, run_sheet(result, run), strict=False):
        title, action = (xml_safe(t) for t in (f"{call.time} {call.place}", call.action))
        lat, lon, _ = result.network.kerb(place)
        document.waypoints.append(
            gpx.GPXWaypoint(round(lat, 6), round(lon, 6), name=title, description=action)
        )
    points = [gpx.GPXTrackPoint(*point) for point in _route_points(result, run).round(6).tolist()]
    document.tracks.append(gpx.GPXTrack(name))
    document.tracks[0].segments.append(gpx.GPXTrackSegment(points))
    return document.to_xml().encode()


def _gpx_zip(result: Result) -> bytes:
    names = (f"{run.number + 1}-{file_stem(run.car.label)}.gpx" for run in result.runs)
    return zipped({name: _gpx(result, run) for name, run in zip(names, result.runs, strict=True)})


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
