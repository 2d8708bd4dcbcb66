"""Make a scenario from tables or GIS files of riders and cars, or from a booking log."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Literal, TypeAlias

from drt_core.api.messages import option
from drt_core.editing.edits import fresh_ids
from drt_core.editing.local_currency import with_local_currency
from drt_core.editing.logged_days import with_drawn_bookings
from drt_core.editing.promises import USUAL
from drt_core.editing.train_choice import with_calls
from drt_core.errors import InputError
from drt_core.model.place import Place
from drt_core.model.scenario import Scenario

if TYPE_CHECKING:
    import pandas as pd

    from drt_core.files.tables.columns import Kind

TableSource: TypeAlias = "str | Path | pd.DataFrame"
_NO_ID_YET = "\0"


def import_tables(
    demand: TableSource,
    *,
    hub: tuple[float, float],
    cars: "TableSource | None" = None,
    stops: "TableSource | None" = None,
    trains: "TableSource | None" = None,
    name: str = "Imported scenario",
    day: str | None = None,
    sheet: str | None = None,
    cars_sheet: str | None = None,
    stops_sheet: str | None = None,
    encoding: str | None = None,
    columns: Mapping[str, str | None] | None = None,
    crs: str | None = None,
    swap: bool = False,
    time_unit: Literal["clock", "seconds", "minutes", "hours", "days"] | None = None,
    date_order: Literal["day-first", "month-first"] | None = None,
    timezone: str | None = None,
    tolerance_min: float | None = None,
    margin_min: float | None = None,
    hub_radius_m: float | None = None,
    keep_cancelled: bool = False,
    keep_hidden: bool = False,
    skip_faulty: bool = False,
    vans: bool | None = None,
    draw_bookings: bool = False,
) -> Scenario:
    """Return a scenario made from tables, each a file or a pandas data frame.

    `hub` is a latitude and a longitude. The other arguments are the flags of `drt import`. What
    was assumed or left out is logged, and an open question or a faulty row raises an `InputError`.
    """
    from drt_core.api.table_reading import open_table, stop_for, tell_findings
    from drt_core.files.imports.importing import import_day, read_stops
    from drt_core.files.imports.rows_by_day import read_rows_by_day
    from drt_core.files.imports.train_lists import calls_in
    from drt_core.files.tables.import_findings import Choices

    choices = Choices.given(
        day=day and str(day),
        swap=swap,
        crs=crs,
        time_unit=time_unit,
        date_order=date_order,
        timezone=timezone,
        tolerance_min=tolerance_min,
        hub_radius_m=hub_radius_m,
        keep_cancelled=keep_cancelled,
        keep_hidden=keep_hidden,
        skip_faulty=skip_faulty,
        vans=vans,
        meet_trains=True,
        draw_bookings=draw_bookings,
    )
    opened = partial(open_table, encoding=encoding, columns=columns or {})
    point = dict(zip(("lat", "lon"), hub, strict=False))
    unnamed_hub = Place.from_dict({"id": _NO_ID_YET} | point, option("hub"))
    scenario = Scenario.from_dict({"name": name, "hub": unnamed_hub}, option("name"))
    scenario = with_local_currency(scenario, (unnamed_hub.lat, unnamed_hub.lon))
    if trains is not None:
        scenario = with_calls(scenario, None, calls_in(opened("trains", trains, None)))
        buffer_min = USUAL["buffer_min"] if margin_min is None else margin_min
        scenario = scenario.with_settings(buffer_min=buffer_min)
    listed_stops: list[Place] = []
    if stops is not None:
        table = opened("stops", stops, stops_sheet)
        listed_stops, findings = read_stops(scenario, table, choices)
        stop_for(tell_findings(table, findings))

    obstacles: list[str] = []
    sources: dict[Kind, tuple[TableSource | None, str | None]] = {
        "riders": (demand, sheet),
        "cars": (cars, cars_sheet),
    }
    for kind, (source, own_sheet) in sources.items():
        if source is None:
            continue
        try:
            table = opened(kind, source, own_sheet)
            rows = read_rows_by_day(scenario, table, choices, stops=listed_stops)
            reading = import_day(scenario, rows, choices)
        except InputError as error:  # the other table's faults are worth telling too
            obstacles.append(str(error))
            continue
        obstacles += tell_findings(table, reading.findings)
        scenario = reading.scenario or scenario
        choices = replace(choices, day=reading.day or choices.day)  # the cars' day too
    stop_for(obstacles)
    if margin_min is not None and scenario.vans():  # it overrules the usual buffer that they bring
        scenario = scenario.with_settings(buffer_min=margin_min)
    if draw_bookings and scenario.study.drawn_bookings:  # anew, by the buffer that vans bring
        scenario = with_drawn_bookings(scenario)
    return _with_named_hub(scenario, unnamed_hub)


def _with_named_hub(scenario: Scenario, hub: Place) -> Scenario:
    """Give the hub its id last, so that it takes none of the tables', unless they mean the hub."""
    ends = (end for car in scenario.cars for end in (car.destination, car.origin) if end != hub)
    own_id = fresh_ids(scenario, "M")[0] if "M" in scenario.places() else "M"
    named = next(
        (end for end in ends if (end.lat, end.lon) == (hub.lat, hub.lon)), hub.replace(id=own_id)
    )
    cars = [
        car.replace(**{end: named for end in ("origin", "destination") if getattr(car, end) == hub})
        for car in scenario.cars
    ]
    return scenario.replace(hub=named, cars=cars)
