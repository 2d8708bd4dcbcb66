"""A feed's tables, read piece by piece, with faults that name the file and the line."""

import csv
import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import PurePosixPath
from typing import IO

import pandas as pd

from drt_core.errors import InputError
from drt_core.files.archives import members, open_zip
from drt_core.files.readers.decoding import decode
from drt_core.folders import check_size
from drt_core.limits import MAX_FEED_BYTES, MAX_FEED_TABLE_BYTES, MAX_WORKBOOK_BYTES

_PIECE_ROWS = 250_000
_LONGEST_HEADER = 10_000
_TIME = re.compile(r"\s*(\d{1,3}):([0-5]?\d)(?::([0-5]?\d))?\s*", re.ASCII)
BLANK, NO_TIME = -1, -2


class Feed:
    """The tables of a GTFS feed in an open ZIP file."""

    def __init__(self, archive: zipfile.ZipFile, source: str) -> None:
        self.archive, self.source = archive, source
        paths = {name: PurePosixPath(name.replace("\\", "/").lower()) for name in members(archive)}
        folders = [path.parent for path in paths.values() if path.name == "stop_times.txt"]
        if len(folders) != 1:
            inner = [path.name for path in paths.values() if path.suffix == ".zip"]
            cause = f"holds {len(folders)} feeds" if folders else "has no stop_times.txt"
            cure = "Unpack it, and take one feed." if folders or inner else "It is no GTFS feed."
            raise InputError(f"{source} {cause}. {cure}")
        self._names = {path.name: name for name, path in paths.items() if path.parent in folders}

    def has(self, name: str) -> bool:
        return name in self._names and self.archive.getinfo(self._names[name]).file_size > 0

    def fault(self, name: str, row: int, problem: str) -> InputError:
        """Return an error that names the file and the line of a table's row."""
        return InputError(f"{self.source}: {name}, line {row + 2}: {problem}.")

    def table(self, name: str, needed: str, optional: str = "") -> pd.DataFrame:
        """Read a whole table, with every cell as trimmed text.

        `needed` and `optional` name its columns, separated by spaces. The index counts the lines
        below the header.
        """
        self._check(name, MAX_WORKBOOK_BYTES)
        text = decode(self.archive.read(self._names[name]), f"{self.source}: {name}").text
        pieces = list(self._parse(io.BytesIO(text.encode()), name, needed, optional, "str"))
        table = pd.concat(pieces)
        table = table.assign(**{key: table[key].str.strip() for key in table.columns})
        return table.loc[table.ne("").any(axis=1)]

    def pieces(self, name: str, needed: str, optional: str) -> Iterator[tuple[pd.DataFrame, float]]:
        """Yield a large table in pieces, each with the share of the file read so far.

        Columns are categorical, to save memory.
        """
        size = self._check(name, MAX_FEED_TABLE_BYTES)
        with self.archive.open(self._names[name]) as file:
            for piece in self._parse(file, name, needed, optional, "category"):
                yield piece, file.tell() / size

    def _check(self, name: str, most_bytes: int) -> int:
        if not self.has(name):
            raise InputError(f"{self.source} has no {name}, which every GTFS feed needs.")
        size = self.archive.getinfo(self._names[name]).file_size
        check_size(size, most_bytes, f"{self.source}: {name}")
        return size

    def _parse(
        self,
        file: IO[bytes],
        name: str,
        needed: str,
        optional: str,
        kind: str,
    ) -> Iterator[pd.DataFrame]:
        try:
            first = file.readline(_LONGEST_HEADER).decode("utf-8-sig", "replace").splitlines()
            header = [cell.strip(' "').lower() for cell in next(csv.reader(first), [])]
            if lacking := [key for key in needed.split() if key not in header]:
                raise InputError(f"{self.source}: {name} has no column {lacking[0]}.")
            keys = {header.index(k): k for k in f"{needed} {optional}".split() if k in header}
            file.seek(0)
            with pd.read_csv(
                file,
                usecols=list(keys),
                dtype=kind,
                na_filter=False,
                index_col=False,
                skip_blank_lines=False,
                skipinitialspace=True,
                encoding_errors="replace",
                chunksize=_PIECE_ROWS,
                low_memory=False,
            ) as reader:
                absent = pd.Series([""], dtype=kind).dtype
                for piece in reader:
                    piece.columns = [keys[place] for place in sorted(keys)]
                    blank = pd.Series("", piece.index, absent)
                    yield piece.assign(**{k: blank for k in optional.split() if k not in header})
        except (pd.errors.ParserError, csv.Error) as error:
            raise InputError(f"{self.source}: {name} is not valid CSV ({error}).") from None


@contextmanager
def open_feed(content: bytes, source: str) -> Iterator[Feed]:
    """Open a zipped GTFS feed, or raise an `InputError` if it is none or too large."""
    check_size(len(content), MAX_FEED_BYTES, source)
    if not content.startswith(b"PK"):
        raise InputError(f"{source} is not a ZIP file, as a GTFS feed is.")
    # Shapes can be most of a feed, and are never unpacked.
    with open_zip(content, source, 5 * MAX_FEED_TABLE_BYTES) as archive:
        yield Feed(archive, source)


def seconds_of(text: str) -> int:
    """Return a GTFS time in seconds, `BLANK` if it is empty, or `NO_TIME` if it is invalid."""
    if match := _TIME.fullmatch(text):
        return int(match[1]) * 3600 + int(match[2]) * 60 + int(match[3] or 0)
    return NO_TIME if text.strip() else BLANK
