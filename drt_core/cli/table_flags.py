"""What the commands that read tables share: flags, and telling what was found."""

import argparse
import sys
from dataclasses import fields, replace
from pathlib import Path
from typing import TYPE_CHECKING

from drt_core.errors import InputError
from drt_core.folders import read_file
from drt_core.limits import MAX_TABLE_BYTES
from drt_core.words import listed

if TYPE_CHECKING:
    from drt_core.files.tables.columns import Kind
    from drt_core.files.tables.import_findings import Choices, Findings
    from drt_core.files.tables.table import Table

_MOST_MESSAGES = 200
# By choice, the flag that decides it.
_FLAGS = {
    "day": "--day",
    "swap": "--swap",
    "crs": "--crs",
    "time_unit": "--time-unit",
    "date_order": "--date-order",
    "timezone": "--timezone",
    "tolerance_min": "--tolerance",
    "hub_radius_m": "--hub-radius",
    "keep_cancelled": "--keep-cancelled",
    "keep_hidden": "--keep-hidden",
    "skip_faulty": "--skip-faulty",
    "vans": "--vans or --no-vans",
    "stops": "--stops",
}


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


def choices_from(args: argparse.Namespace) -> "Choices":
    from drt_core.files.tables.import_findings import Choices

    given = {field.name: getattr(args, field.name, None) for field in fields(Choices)}
    return Choices(**{key: value for key, value in given.items() if value is not None})


def open_table(kind: "Kind", path: Path, sheet: str | None, args: argparse.Namespace) -> "Table":
    from drt_core.files.readers.decoding import CODE_PAGES
    from drt_core.files.tables.columns import COLUMNS
    from drt_core.files.tables.table import find_table

    table = find_table(kind, read_file(path, MAX_TABLE_BYTES), str(path), args.encoding, sheet)
    if len(table.sheet_names) > 1:
        _tell(table, f"Read “{table.sheet_name}”, one of {listed(table.sheet_names, 12)}.")
    if table.encodings:
        first, *others = (f"{n} ({CODE_PAGES[n]}: {words})" for n, words in table.encodings)
        _tell(table, f"Read as {first}. --encoding chooses another, such as {'; '.join(others)}.")
    columns = list(table.columns)
    for header, _, key in (assignment.rpartition("=") for assignment in args.column):
        if not header or (key and not any(key in known for known in COLUMNS.values())):
            raise InputError(
                f"--column needs HEADER=KEY, with a key from {listed(COLUMNS[kind], 60)}."
            )
        if header in table.header and (not key or key in COLUMNS[kind]):
            # The user's word outranks a guess at another column.
            columns = [None if own == key != "status" else own for own in columns]
            columns[table.header.index(header)] = key or None
    return replace(table, columns=columns)


def _tell(table: "Table", text: str) -> None:
    print(f"{table.source}: {text}", file=sys.stderr)


def tell_findings(table: "Table", findings: "Findings") -> list[str]:
    """Print what was done, and return what stands in the way."""
    for note in findings.notes:
        _tell(table, note)
    obstacles = [fault.in_words(table) for fault in findings.faults[:_MOST_MESSAGES]]
    if more := findings.faults[_MOST_MESSAGES:]:
        obstacles.append(f"… and {len(more):,} more.")
    for choice, offer in findings.offers.items():
        flag = _FLAGS.get(choice)
        if offer.is_open:
            options = [f"  {flag} {key}   {words}" for key, words in offer.options.items()]
            cure = "Choose one:" if options else f"Add {flag}."
            obstacles += [f"{table.source}: {offer.text} {cure}", *options]
        elif choice == "skip_faulty" and not offer.taken:
            obstacles.append(f"{offer.text} {flag} leaves such rows out.")
        else:
            _tell(table, offer.text + f" See {flag}." * bool(flag))
    return obstacles


def stop_for(obstacles: list[str]) -> None:
    if obstacles:
        raise InputError("nothing was written.\n" + "\n".join(obstacles))
