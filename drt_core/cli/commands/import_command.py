"""Make a scenario from tables or GIS files of riders and cars, or from a booking log."""

import argparse
from dataclasses import replace
from functools import partial
from pathlib import Path

from drt_core.cli.arguments import amount, point_from
from drt_core.cli.table_flags import (
    add_table_flags,
    choices_from,
    open_table,
    stop_for,
    tell_findings,
)
from drt_core.editing.edits import fresh_ids
from drt_core.editing.promises import USUAL
from drt_core.editing.train_choice import with_calls
from drt_core.errors import InputError
from drt_core.model.place import Place
from drt_core.model.scenario import Scenario
from drt_core.model.scenario_file import save_scenario
from drt_core.words import counted

_NO_ID_YET = "\0"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--demand", type=Path, required=True, metavar="TABLE", help="the riders, or a booking log")
    add("--cars", type=Path, metavar="TABLE")
    add("--stops", type=Path, metavar="TABLE", help="listed stops, to which bookings may refer")
    add("--trains", type=Path, metavar="TABLE", help="as from drt trains; riders move to them")
    add("--hub", required=True, metavar="LAT,LON")
    add("--out", type=Path, required=True, metavar="SCENARIO")
    add("--name", default="Imported scenario")
    add("--day", metavar="YYYY-MM-DD", help="which one to plan; the scenario keeps the others")
    add_table_flags(parser)
    add("--cars-sheet", metavar="NAME")
    add("--stops-sheet", metavar="NAME")
    number = partial(add, type=amount, metavar="MIN")
    number("--tolerance", dest="tolerance_min", help="round one wished time; default 10")
    number("--margin", default=USUAL["buffer_min"], help="with --trains, the buffer; default 5")
    number("--hub-radius", dest="hub_radius_m", metavar="M", help="of a trip's end; default 300")
    add("--skip-faulty", action="store_true", help="leave out rows with a fault, and go on")
    add("--vans", action=argparse.BooleanOptionalAction, help="the cars make many runs")


def run(args: argparse.Namespace) -> None:
    from drt_core.files.imports.importing import import_day, read_stops
    from drt_core.files.imports.rows_by_day import read_rows_by_day
    from drt_core.files.imports.train_lists import calls_in
    from drt_core.files.tables.columns import Kind

    lat, lon = point_from(args.hub, "--hub")
    hub = Place(id=_NO_ID_YET, lat=lat, lon=lon)
    scenario = Scenario.from_dict({"name": args.name, "hub": hub}, "--name")
    choices, obstacles = replace(choices_from(args), meet_trains=True), []
    stops: list[Place] = []
    if args.trains:
        scenario = with_calls(
            scenario, None, calls_in(open_table("trains", args.trains, None, args))
        )
        scenario = scenario.with_settings(buffer_min=args.margin)
    if args.stops:
        table = open_table("stops", args.stops, args.stops_sheet, args)
        stops, findings = read_stops(scenario, table, choices)
        stop_for(tell_findings(table, findings))
    files: dict[Kind, tuple[Path | None, str | None]] = {
        "riders": (args.demand, args.sheet),
        "cars": (args.cars, args.cars_sheet),
    }
    for kind, (path, sheet) in files.items():
        try:
            if path:
                table = open_table(kind, path, sheet, args)
                rows = read_rows_by_day(scenario, table, choices, stops=stops)
                reading = import_day(scenario, rows, choices)
                obstacles += tell_findings(table, reading.findings)
                scenario = reading.scenario or scenario
                choices = replace(choices, day=reading.day or choices.day)  # the cars' day too
        except InputError as error:
            obstacles.append(str(error))
    stop_for(obstacles)
    save_scenario(_with_named_hub(scenario, hub), args.out)
    parts = [counted(len(scenario.demand), "party"), counted(len(scenario.cars), "car")]
    parts += [counted(len(scenario.stops), "stop")] * bool(scenario.stops)
    parts += [f"a log of {len(scenario.log.days):,} days"] if scenario.log else []
    print(f"Wrote {args.out}: {', '.join(parts)}.")


def _with_named_hub(scenario: Scenario, hub: Place) -> Scenario:
    """The hub is named last, so that it takes no id of the tables', unless they mean the hub."""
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
