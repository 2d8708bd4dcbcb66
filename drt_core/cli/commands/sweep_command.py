"""Solve a scenario over a grid of settings. Run it again to resume after an interruption."""

import argparse
from pathlib import Path

from drt_core.api.sweeps import sweep
from drt_core.cli.arguments import (
    add_budget,
    add_scenario,
    open_scenario,
    planning_options,
)
from drt_core.errors import InputError
from drt_core.folders import write_file
from drt_core.words import counted


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_scenario(parser)
    parser.add_argument("--walk", metavar="0,200,400", help="values of max_walk_m")
    parser.add_argument("--fleet", metavar="3,4,5", help="values of fleet_size")
    parser.add_argument(
        "--vary",
        action="append",
        default=[],
        metavar="SETTING=A,B",
        help="values of any numeric setting, of seats, or of hour_worth",
    )
    parser.add_argument("--out", type=Path, required=True, metavar="TABLE.csv")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run the cells on this Dask cluster")
    add_budget(parser, "each cell")


def run(args: argparse.Namespace) -> None:
    from drt_core.files.exports.spreadsheets import table_csv

    axes = _axes(args)
    table = sweep(open_scenario(args)[0], axes, scheduler=args.scheduler, **planning_options(args))
    write_file(args.out, table_csv(table, "utf-8"))
    print(table.attrs["finding"])
    cells = counted(len(table), "cell")
    print(f"Wrote {args.out}: {cells}, {table.attrs['reused']} of them from before.")


def _axes(args: argparse.Namespace) -> dict[str, list[float]]:
    from drt_core.studies.sweep import parse_values

    given = [("max_walk_m", args.walk), ("fleet_size", args.fleet)]
    given += [text.partition("=")[::2] for text in args.vary]
    axes = {key: parse_values(text, key) for key, text in given if text is not None}
    if not axes:
        raise InputError("Name what to sweep, with --walk, --fleet or --vary.")
    return axes
