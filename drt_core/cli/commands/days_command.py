"""Plan many days with each fleet, and say how many cars it takes. Run it again to resume."""

import argparse
from functools import partial
from pathlib import Path
from typing import Any

from drt_core.api.many_days import plan_days
from drt_core.cli.arguments import (
    add_budget,
    add_scenario,
    amount,
    count,
    open_scenario,
    planning_options,
)
from drt_core.folders import write_file
from drt_core.words import counted


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_scenario(parser)
    add_study_flags(parser)
    parser.add_argument("--out", type=Path, required=True, metavar="TABLE.csv")
    add_budget(parser, "each day and fleet")


def add_study_flags(parser: Any, with_fleet: bool = True) -> None:
    """Add the flags of a study to a parser, or to a group of its flags."""
    add = parser.add_argument
    above_0 = partial(amount, may_be_0=False)
    add("--riders", type=above_0, metavar="N", help="persons on an average day; else its own")
    add("--days", type=count, metavar="N", help="default 30")
    if with_fleet:
        add("--fleet", metavar="2,3,4", help="numbers of cars or vans; else it finds its own")
    add("--target", type=above_0, dest="riders_percent", metavar="PERCENT", help="default 95")
    add("--days-in-10", type=count, metavar="N", help="on which to meet the target; default 9")
    add("--scheduler", metavar="ADDRESS", help="plan the days on this Dask cluster")


def study_options(args: argparse.Namespace) -> dict[str, Any]:
    """Return those flags of a study that were given, as arguments of `plan_days`."""
    from drt_core.studies.sweep import parse_values

    names = ("riders", "days", "riders_percent", "days_in_10", "scheduler")
    given = {name: getattr(args, name) for name in names}
    if (fleet := getattr(args, "fleet", None)) is not None:
        given["fleet"] = parse_values(fleet, "--fleet")
    return {name: value for name, value in given.items() if value is not None}


def run(args: argparse.Namespace) -> None:
    from drt_core.files.exports.spreadsheets import table_csv

    days = plan_days(open_scenario(args)[0], **study_options(args), **planning_options(args))
    write_file(args.out, table_csv(days.table, "utf-8"))
    print(days.summary)
    print(f"Wrote {args.out}: {counted(len(days.table), 'row')}.")
