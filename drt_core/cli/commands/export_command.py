"""Plan a scenario, and write the result for another program or for a colleague."""

import argparse
from pathlib import Path

from drt_core.cli.arguments import add_budget, add_scenario, planned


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
    _, evaluation = planned(args)
    evaluation.export(args.out, args.format)
    print(f"Wrote {args.out}.")
