"""The flags that all commands which read tables share."""

import argparse
from typing import Any


def add_table_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--sheet", metavar="NAME", help="the sheet or layer to read; else the likeliest")
    add("--encoding", help="of text tables, such as cp1250; guessed if not given")
    add("--crs", metavar="EPSG:CODE", help="of projected coordinates, unless the file names it")
    add("--swap", action="store_true", help="the tables have latitude and longitude swapped")
    add(
        "--column",
        action="append",
        default=[],
        metavar="HEADER=KEY",
        help="say what a column means, such as Gruppe=persons; no KEY leaves it out",
    )
    add(
        "--time-unit",
        choices=("clock", "seconds", "minutes", "hours", "days"),
        help="what a bare number is: 630 on a clock, so many after midnight, or Excel's days",
    )
    add("--date-order", choices=("day-first", "month-first"), help="for dates like 03/04/2031")
    add("--timezone", metavar="ZONE", help="into which UTC and Unix times go; else the hub's")
    add("--keep-cancelled", action="store_true", help="take cancelled trips too")
    add("--keep-hidden", action="store_true", help="take the rows that a filter hides too")


def choices_from(args: argparse.Namespace) -> dict[str, Any]:
    """Return the flags that say how a table's cells are read, as keyword arguments."""
    names = ("crs", "swap", "time_unit", "date_order", "timezone", "keep_cancelled", "keep_hidden")
    return {name: getattr(args, name) for name in names}


def columns_from(args: argparse.Namespace) -> dict[str, str]:
    """Return the key that `--column` gives each header."""
    return dict(assignment.rpartition("=")[::2] for assignment in args.column)
