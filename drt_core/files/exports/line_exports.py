"""A scenario's fixed lines as an export's tables and map features."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from drt_core.errors import InputError
from drt_core.files.exports.geojson_features import GeoJsonFeature, geojson_feature
from drt_core.model.bus_line import BusLine
from drt_core.model.scenario import Scenario
from drt_core.presentation import line_tables
from drt_core.presentation.plan_tables import with_note
from drt_core.roads.prepared_area import Area
from drt_core.studies.lines.line_records import LineTimetable
from drt_core.studies.lines.line_timetables import timetables_of

_STOP_COLUMNS = ["Line", "Order", "Stop", line_tables.AFTER_LEAVING, "Latitude", "Longitude"]


class ExportedLine(NamedTuple):
    line: BusLine
    timetable: LineTimetable | None
    fault: str = ""  # why it has no timetable


def exported_lines(scenario: Scenario, area: Area | None) -> list[ExportedLine]:
    """Return each line that has stops. One that no bus can drive does not hold up the rest."""

    def timed(line: BusLine) -> ExportedLine:
        try:
            return ExportedLine(line, timetables_of(scenario.replace(lines=[line]), area)[0])
        except InputError as error:
            return ExportedLine(line, None, str(error))

    return [timed(line) for line in scenario.lines if line.stops]


def line_sheets(scenario: Scenario, lines: Sequence[ExportedLine]) -> dict[str, pd.DataFrame]:
    """Return the lines' summary, their stops, and each one's timetable by its number."""
    if not lines:
        return {}
    timetables = [each.timetable for each in lines if each.timetable]
    summary = line_tables.line_summary_table(scenario, timetables)
    if faults := [(each.line.label, each.fault) for each in lines if each.fault]:
        untimed = pd.DataFrame(faults, columns=["Line", "No timetable, because"])
        summary = pd.concat([summary.astype(object), untimed], ignore_index=True)
    stops = pd.concat(map(_stops, lines), ignore_index=True).reindex(columns=_STOP_COLUMNS)
    tables = {"lines": summary, "line stops": stops}
    for number, timetable in enumerate(timetables, 1):
        table = tables[f"timetable {number}"] = line_tables.timetable_table(timetable)
        table.insert(0, "Line", timetable.line.label)
    return {name: with_note(table, scenario) for name, table in tables.items()}


def _stops(each: ExportedLine) -> pd.DataFrame:
    stops = each.line.stops
    table = (
        line_tables.stops_table(each.timetable)
        if each.timetable
        else line_tables.stop_names_table(each.line)
    )
    return table.assign(
        Line=each.line.label,
        Latitude=[stop.lat for stop in stops],
        Longitude=[stop.lon for stop in stops],
    )


def line_features(each: ExportedLine) -> Iterator[GeoJsonFeature]:
    """Yield a line's path, and a point for each of its stops."""
    line, timetable, _ = each
    if timetable:
        yield geojson_feature(
            "line",
            np.concatenate([path.points for path in timetable.loop.paths()]),
            line=line.id,
            name=line.label,
            hub=timetable.loop.hub.id,
            km=round(timetable.round_km, 2),
            minutes=round(timetable.round_s / 60, 1),
            buses=len(timetable.shifts),
            trips=len(timetable.departs_s),
        )
    for n, stop in enumerate(line.stops):
        own = {"line": line.id, "name": line_tables.line_stop_name(stop), "number": n + 1}
        when = {"minutes": round(float(timetable.arrives_s[n]) / 60, 1)} if timetable else {}
        yield geojson_feature("line_stop", (stop.lat, stop.lon), **own, **when)
