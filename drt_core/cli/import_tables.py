"""Make a scenario from tables of riders and cars (CSV, TSV, Excel, ODS or GeoJSON)."""

import argparse
import sys
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from drt_core.errors import InputError
from drt_core.folders import read_file
from drt_core.limits import MAX_TABLE_BYTES
from drt_core.model.scenario import Place, Scenario
from drt_core.model.scenario_file import save_scenario
from drt_core.words import counted, listed

if TYPE_CHECKING:
    from drt_core.exchange.table import Table


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--demand", type=Path, required=True, metavar="TABLE", help="the riders")
    parser.add_argument("--cars", type=Path, metavar="TABLE")
    parser.add_argument("--hub", required=True, metavar="LAT,LON")
    parser.add_argument("--out", type=Path, required=True, metavar="SCENARIO")
    parser.add_argument("--name", default="Imported scenario")
    parser.add_argument("--encoding", help="of text tables, such as cp1250; guessed if not given")
    parser.add_argument(
        "--swap", action="store_true", help="the tables have latitude and longitude swapped"
    )
    parser.add_argument(
        "--column",
        action="append",
        default=[],
        metavar="HEADER=KEY",
        help="say what a column means, such as Gruppe=persons; no KEY leaves it out",
    )


def run(args: argparse.Namespace) -> None:
    from drt_core.exchange.columns import Kind
    from drt_core.exchange.importing import import_table
    from drt_core.exchange.table import find_table
    from drt_core.model.edits import fresh_ids

    lat, _, lon = args.hub.partition(",")
    hub = Place.from_dict({"id": "\0", "lat": lat, "lon": lon or None}, "--hub (write LAT,LON)")
    scenario, faults = Scenario.from_dict({"name": args.name, "hub": hub}, "--name"), []
    paths: dict[Kind, Path] = {"riders": args.demand}
    if args.cars:
        paths["cars"] = args.cars
    for kind, path in paths.items():
        try:
            table = find_table(kind, read_file(path, MAX_TABLE_BYTES), str(path), args.encoding)
            reading = import_table(scenario, _assigned(table, args.column), swap=args.swap)
        except InputError as error:
            faults.append(str(error))
            continue
        for note in reading.notes:
            print(f"{path}: {note}", file=sys.stderr)
        faults += reading.messages()
        faults += ["Add --swap to exchange them."] * reading.looks_swapped
        scenario = reading.scenario or scenario
    if faults:
        raise InputError("nothing was written.\n" + "\n".join(faults))
    # The hub is named last, so that it never takes an id that the tables use.
    named = hub.replace(id=fresh_ids(scenario, "M")[0] if "M" in scenario.places() else "M")
    cars = [
        car.replace(**{end: named for end in ("origin", "destination") if getattr(car, end) == hub})
        for car in scenario.cars
    ]
    save_scenario(scenario.replace(hub=named, cars=cars), args.out)
    print(
        f"Wrote {args.out}: {counted(len(scenario.demand), 'party', 'parties')}, "
        f"{counted(len(cars), 'car')}."
    )


def _assigned(table: "Table", assignments: list[str]) -> "Table":
    from drt_core.exchange.columns import COLUMNS

    columns = list(table.columns)
    for header, _, key in (assignment.rpartition("=") for assignment in assignments):
        if not header or (key and not any(key in known for known in COLUMNS.values())):
            raise InputError(
                f"--column needs HEADER=KEY, with a key from {listed(COLUMNS[table.kind], 30)}."
            )
        if header in table.header and (not key or key in COLUMNS[table.kind]):
            columns[table.header.index(header)] = key or None
    return replace(table, columns=columns)
