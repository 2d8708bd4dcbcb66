"""Make a scenario from tables or GIS files of riders and cars, or from a booking log."""

import argparse
from functools import partial
from pathlib import Path

from drt_core.api.table_import import import_tables
from drt_core.cli.arguments import amount, point_from
from drt_core.cli.table_flags import (
    add_table_flags,
    choices_from,
    columns_from,
)
from drt_core.model.scenario_file import save_scenario
from drt_core.words import counted, vehicle_noun

_PASSED_ON = (
    *("cars", "stops", "trains", "name", "day", "sheet", "cars_sheet", "stops_sheet", "encoding"),
    *("tolerance_min", "margin_min", "hub_radius_m", "skip_faulty", "vans", "draw_bookings"),
)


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
    number("--margin", dest="margin_min", help="with --trains or vans, the buffer; default 5")
    number("--hub-radius", dest="hub_radius_m", metavar="M", help="of a trip's end; default 300")
    add("--skip-faulty", action="store_true", help="leave out rows with a fault, and go on")
    add("--draw-bookings", action="store_true", help="make up booking times if there are none")
    add("--vans", action=argparse.BooleanOptionalAction, help="the cars are vans, with shifts")


def run(args: argparse.Namespace) -> None:
    scenario = import_tables(
        args.demand,
        hub=point_from(args.hub, "--hub"),
        columns=columns_from(args),
        **choices_from(args),
        **{name: getattr(args, name) for name in _PASSED_ON},
    )
    save_scenario(scenario, args.out)
    parts = [counted(len(scenario.demand), "party")]
    parts.append(counted(len(scenario.cars), vehicle_noun(scenario.cars)))
    if scenario.stops:
        parts.append(counted(len(scenario.stops), "stop"))
    if scenario.log:
        parts.append(f"a log of {len(scenario.log.days):,} days")
    print(f"Wrote {args.out}: {', '.join(parts)}.")
