"""A result as a workbook, CSVs, GeoJSON and GPX."""

import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import count
from typing import NamedTuple

import numpy as np
import pandas as pd
from gpxpy import gpx

from drt_core.figures.result import CarDay, Leg, Result
from drt_core.files.archives import zipped
from drt_core.files.exports.geojson_features import GeoJsonFeature, geojson_feature
from drt_core.files.exports.line_exports import ExportedLine, line_features, line_sheets
from drt_core.files.exports.scenario_tables import own_tables
from drt_core.files.exports.spreadsheets import file_stem, table_csv, tables_workbook, xml_safe
from drt_core.model.clock import show_clock
from drt_core.model.matrices import Floats
from drt_core.model.party import Party
from drt_core.model.place import Place
from drt_core.model.plan import dump_plan
from drt_core.presentation.findings.option_tables import options_sheet
from drt_core.presentation.plan_tables import all_tables, with_note
from drt_core.presentation.sentences.booking_wording import booked_in_words, told_clocks
from drt_core.presentation.sentences.long_ways import why_long
from drt_core.presentation.sentences.names import shift_name, train_times
from drt_core.presentation.sentences.small_print import CREDIT, made_up_note
from drt_core.presentation.sentences.stories import run_sheet, run_title
from drt_core.studies.options.compared import Comparison


class _Beside(NamedTuple):
    """What is exported beside the plan of one day."""

    lines: Sequence[ExportedLine]
    options: Comparison | None


def _points(result: Result, legs: Iterable[Leg]) -> Floats:
    return np.concatenate([result.network.drive_line(leg.start, leg.end).points for leg in legs])


def _day_features(result: Result, day: CarDay) -> Iterator[GeoJsonFeature]:
    amounts = {"persons": day.persons, "km": round(day.km, 2), "minutes": round(day.minutes, 1)}
    yield geojson_feature(
        "route", _points(result, day.legs), car=day.car.id, name=day.car.label, **amounts
    )
    numbers = count(1)
    for run in day.runs:
        trip = {"car": day.car.id, "run": run.number, "direction": run.route.direction}
        trip |= {"hub": result.hub_for(run.route).id, "train": train_times(result, run)}
        if run.route.shift is not None:
            trip["shift"] = shift_name(day.car, run)
        if result.has_many_runs:
            yield geojson_feature(
                "run",
                _points(result, run.legs),
                name=run_title(result, run),
                persons=run.persons,
                km=round(run.km, 2),
                time=show_clock(run.route.hub_s),
                **trip,
            )
        for stop in run.route.stops:
            place = result.stops[stop.at]
            yield geojson_feature(
                "stop",
                result.network.kerb(place)[:2],
                name=place.label,
                persons=result.persons_at(stop),
                number=next(numbers),
                time=show_clock(stop.time_s),
                **trip,
            )
            for j in (result.journeys[rider] for rider in stop.riders):
                if j.has_a_walk and not j.party.no_show:
                    line = result.network.walk_line(j.party, j.stop).points[
                        :: -1 if j.from_hub else 1
                    ]
                    who = {"name": j.party.label, "persons": j.party.persons, "metres": j.walk_m}
                    who |= {"long_because": why} if (why := why_long(result, j)) else {}
                    yield geojson_feature("walk", line, **who, **trip)


def _hub_feature(result: Result, hub: Place) -> GeoJsonFeature:
    feature = geojson_feature("hub", (hub.lat, hub.lon), name=hub.label, hub=hub.id)
    if result.network.follows_roads and hub.id not in result.problem.travel.off_road:
        lat, lon, _ = result.network.kerb(hub)
        feature["properties"] |= {"set_down_lat": round(lat, 6), "set_down_lon": round(lon, 6)}
        feature["properties"]["set_down_m"] = result.walk(hub, hub)[1]
    return feature


def _geojson(result: Result, beside: _Beside) -> bytes:
    def party(kind: str, p: Party, **more: str) -> GeoJsonFeature:
        who = {"name": p.label, "persons": p.persons, "direction": p.direction}
        if result.problem.is_dispatched:
            who["booked"] = booked_in_words(result, p).removeprefix("the ")
        if p.id in result.told_s:
            who["told_from"], who["told_until"] = told_clocks(result, p)
        return geojson_feature(kind, (p.lat, p.lon), **who, **more)

    features = [
        *(_hub_feature(result, hub) for hub in result.scenario.all_hubs()),
        *(feature for day in result.days for feature in _day_features(result, day)),
        *(
            party("unserved", result.parties[i], reason=why)
            for i, why in result.left_behind.items()
        ),
        *(party("on_foot", near) for near in result.on_foot),
        *(party("no_show", absent) for absent in result.no_shows),
        *(party("accepted", j.party) for j in result.ridden if j.party.id in result.told_s),
        *(feature for line in beside.lines for feature in line_features(line)),
    ]
    if note := made_up_note(result.scenario):  # on each feature, since a GIS shows nothing else
        for feature in features:
            feature["properties"]["note"] = note
    collection = {"type": "FeatureCollection", "attribution": CREDIT, "features": features}
    return json.dumps(collection, ensure_ascii=False).encode()


def _gpx(result: Result, day: CarDay) -> bytes:
    """Return a car's day as GPX, with a waypoint for each call and a track for each run.

    A whole day's track would cross itself too often to follow.
    """
    document, name = gpx.GPX(), xml_safe(day.car.label)
    document.name, document.creator = name, "drt-planner"
    document.description = f"{made_up_note(result.scenario)} {CREDIT}".strip()
    for call in run_sheet(result, day):
        title, action = (xml_safe(t) for t in (f"{call.time} {call.place}", call.action))
        lat, lon, _ = result.network.kerb(call.at)
        document.waypoints.append(
            gpx.GPXWaypoint(round(lat, 6), round(lon, 6), name=title, description=action)
        )
    for run in day.runs:
        legs = run.all_legs
        points = [gpx.GPXTrackPoint(*point) for point in _points(result, legs).round(6).tolist()]
        title = xml_safe(f": {run_title(result, run)}") if len(day.runs) > 1 else ""
        document.tracks.append(gpx.GPXTrack(name + title))
        document.tracks[-1].segments.append(gpx.GPXTrackSegment(points))
    return document.to_xml().encode()


def _gpx_zip(result: Result) -> bytes:
    names = (f"{day.number + 1}-{file_stem(day.car.label)}.gpx" for day in result.days)
    return zipped({name: _gpx(result, day) for name, day in zip(names, result.days, strict=True)})


def _tables(result: Result, beside: _Beside) -> dict[str, pd.DataFrame]:
    scenario, tables = result.scenario, all_tables(result) | own_tables(result.scenario)
    if beside.options:
        tables["Options"] = with_note(options_sheet(beside.options), scenario)
    return tables | line_sheets(scenario, beside.lines)


def _workbook(result: Result, beside: _Beside) -> bytes:
    return tables_workbook(_tables(result, beside))


def _csv_zip(result: Result, beside: _Beside) -> bytes:
    tables = _tables(result, beside)
    return zipped({f"{file_stem(name)}.csv": table_csv(table) for name, table in tables.items()})


class Export(NamedTuple):
    label: str
    ending: str
    content: Callable[[Result, _Beside], bytes]

    def write(
        self, result: Result, lines: Sequence[ExportedLine] = (), options: Comparison | None = None
    ) -> bytes:
        return self.content(result, _Beside(lines, options))


EXPORTS = {
    "xlsx": Export("Excel workbook", ".xlsx", _workbook),
    "csv": Export("CSV tables", "-csv.zip", _csv_zip),
    "geojson": Export("GeoJSON for QGIS", ".geojson", _geojson),
    "gpx": Export("GPX for each driver", "-gpx.zip", lambda result, _: _gpx_zip(result)),
    "plan": Export("Plan as JSON", "-plan.json", lambda result, _: dump_plan(result.plan)),
}
