"""Open a user's table with no dashboard to ask through: say what was found, and what is open."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

import pandas as pd

from drt_core.api.messages import note, option
from drt_core.errors import InputError
from drt_core.files.readers.decoding import CODE_PAGES
from drt_core.files.tables.columns import COLUMNS, Kind
from drt_core.files.tables.import_findings import Findings
from drt_core.files.tables.table import Table, find_table
from drt_core.folders import read_file
from drt_core.limits import MAX_TABLE_BYTES
from drt_core.words import listed

_MOST_MESSAGES = 200
_WITHOUT_AN_OPTION = ("meet_trains",)


def open_table(
    kind: Kind,
    source: str | Path | pd.DataFrame,
    sheet: str | None,
    encoding: str | None,
    columns: Mapping[str, str | None],
) -> Table:
    """Find the table in a file or a data frame. `columns` says what some of its headers mean."""
    if isinstance(source, pd.DataFrame):
        content = source.to_csv(index=any(source.index.names)).encode()
        table = find_table(kind, content, f"The table of {kind}", "utf-8", None)
    else:
        content = read_file(Path(source), MAX_TABLE_BYTES)
        table = find_table(kind, content, str(source), encoding, sheet)
    if len(table.sheet_names) > 1:
        _tell(table, f"Read “{table.sheet_name}”, one of {listed(table.sheet_names, 12)}.")
    if table.encodings:
        first, *others = (f"{n} ({CODE_PAGES[n]}: {words})" for n, words in table.encodings)
        choice = f"{option('encoding')} chooses another, such as {'; '.join(others)}"
        _tell(table, f"Read as {first}. {choice}.")
    keys = list(table.columns)
    for header, key in columns.items():
        if not header or (key and not any(key in known for known in COLUMNS.values())):
            choice = listed(COLUMNS[kind], 60)
            raise InputError(f"{option('columns')} needs HEADER=KEY, with a key from {choice}.")
        if header in table.header and (not key or key in COLUMNS[kind]):
            # The user's word outranks a guess at another column.
            keys = [None if own == key != "status" else own for own in keys]
            keys[table.header.index(header)] = key or None
    return replace(table, columns=keys)


def _tell(table: Table, text: str) -> None:
    note(f"{table.source}: {text}")


def tell_findings(table: Table, findings: Findings) -> list[str]:
    """Tell what was done, and return what stands in the way."""
    for text in findings.notes:
        _tell(table, text)
    obstacles = [fault.in_words(table) for fault in findings.faults[:_MOST_MESSAGES]]
    if more := findings.faults[_MOST_MESSAGES:]:
        obstacles.append(f"… and {len(more):,} more.")
    for choice, offer in findings.offers.items():
        name = option(choice)
        if offer.is_open:
            options = [f"  {name} {key}   {words}" for key, words in offer.options.items()]
            cure = "Choose one:" if options else f"Add {name}."
            obstacles += [f"{table.source}: {offer.text} {cure}", *options]
        elif choice == "skip_faulty" and not offer.taken:
            obstacles.append(f"{offer.text} {name} leaves such rows out.")
        else:
            _tell(
                table, offer.text if choice in _WITHOUT_AN_OPTION else f"{offer.text} See {name}."
            )
    return obstacles


def stop_for(obstacles: list[str]) -> None:
    """Raise an `InputError` that lists the obstacles, if there are any."""
    if obstacles:
        raise InputError("nothing was written.\n" + "\n".join(obstacles))
