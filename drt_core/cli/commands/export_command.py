"""Plan a scenario, and write the result for another program or for a colleague."""

import argparse
from pathlib import Path

from drt_core.cli.arguments import add_budget, add_scenario, plan_scenario, search_from
from drt_core.folders import write_file


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_scenario(parser)
    parser.add_argument(
        "--format",
        required=True,
        choices=("xlsx", "csv", "geojson", "gpx", "drt"),
        help="csv and gpx are ZIP files; drt holds the scenario with its area and plan",
    )
    parser.add_argument("--out", type=Path, required=True, metavar="FILE")
    add_budget(parser, "the search")


def run(args: argparse.Namespace) -> None:
    from drt_core.files.bundle import dump_bundle
    from drt_core.files.exports.plan_exports import EXPORTS
    from drt_core.roads.area_lookup import backdrop_for

    result = plan_scenario(args, search_from(args))
    if args.format == "drt":
        area = backdrop_for(result.scenario, args.osm)
        content = dump_bundle(result.scenario, area.id if area else None, result.plan)
    else:
        content = EXPORTS[args.format].write(result)
    write_file(args.out, content)
    print(f"Wrote {args.out}.")
