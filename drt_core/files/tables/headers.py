"""Guess what each column means, from its header and, where that is not enough, from its cells."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import TypeVar

from drt_core.files.readers.sheet import Cell, Row
from drt_core.files.tables import cells, time_cells
from drt_core.files.tables.columns import COLUMNS, REPEATABLE_KEYS, Kind
from drt_core.files.tables.shift_cells import has_several_shifts, read_shifts
from drt_core.files.tables.time_cells import TimeUnit
from drt_core.limits import MAX_PERSONS
from drt_core.model.party import PARTY_TIMES

Value = TypeVar("Value")
_Candidate = tuple[int, str]  # a rank and a key

_OTHER_UNITS = re.compile(r"\b(km|mi|miles?|ft|feet|yd|min|minutes)\b")
_TIME_UNITS: dict[TimeUnit, str] = {
    "minutes": "min|mins|minutes?",
    "seconds": "s|secs?|seconds?",
    "clock": "hhmm|hhmmss",
}
_AFTER_A_TIME = re.compile(
    rf"(in)?({'|'.join(_TIME_UNITS.values())}|utc|gmt|local|unix|epoch|ms)((after|since)midnight)?$"
)
_TIMED = ("time", "window", "duration", "minutes")
_DRAWN, _BY_ITS_END = -1, 9  # ranks: a layer's own geometry, and a header like "Actual Pickup Time"
_TRIP_TIMES = (*PARTY_TIMES, "window", "pickup_time", "dropoff_time")
_BOOKING_KEYS = {"booked_at", "booked_on"}
_SHAPEFILE_LETTERS = 10
_SAMPLE_ROWS = 200


def squeezed(header: object) -> str:
    """Reduce a header to lower-case letters and digits, without accents or a bracketed unit.

    A unit that changes the meaning, such as km or min, is kept.
    """
    text = unicodedata.normalize("NFKD", str(header)).casefold()
    text = re.sub(
        r"[(\[].*?[)\]]", lambda unit: unit[0] if _OTHER_UNITS.search(unit[0]) else "", text
    )
    return unicodedata.normalize("NFC", "".join(filter(str.isalnum, text)))


def words_of(header: str) -> list[str]:
    """Split a header into lower-case words, also at the capitals of camelCase."""
    return re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header).casefold())


def unit_in(header: str) -> TimeUnit | None:
    """Return the time unit that a header names, as in "earliest (min)" or "depart_s"."""
    words = [w for w in words_of(header) if w not in ("after", "since", "midnight")]
    last = words[-1] if words else ""
    if "".join(words) in ("timemin", "twmin", "windowmin", "pickupmin"):  # the least, not minutes
        return None
    return next((unit for unit, names in _TIME_UNITS.items() if re.fullmatch(names, last)), None)


def lon_comes_first(header: object) -> bool:
    return bool(re.search("(lon|lng|long|longitude)lat|经纬", squeezed(header)))


@lru_cache(maxsize=5000)
def _candidates(kind: Kind, header: str) -> list[_Candidate]:
    """Return the column keys that a header may mean, with their ranks, likeliest first."""
    columns, name = COLUMNS[kind], squeezed(header)

    def named(text: str) -> list[_Candidate]:
        found = [(c.ranks[text], key) for key, c in columns.items() if text in c.ranks]
        # Anything fits a column of text, so at the same rank it comes last.
        return sorted(found, key=lambda each: (each[0], columns[each[1]].content == "text"))

    if name.startswith("geometry") and named(name[8:]):
        return [(_DRAWN, key) for _, key in named(name[8:])]
    if found := named(name):
        return found
    if name == "featureid":
        return [(_BY_ITS_END, "id")] if "id" in columns else []
    bare = _AFTER_A_TIME.sub("", name)
    if found := [each for each in named(bare) if columns[each[1]].content in _TIMED]:
        return found
    if len(header) == _SHAPEFILE_LETTERS:
        cut_off = [key for key in columns if key.startswith(header.lower())]
        if len(cut_off) == 1:
            return [(1, cut_off[0])]
    endings = {
        "pickup_time": "(pickup|departure)(date)?time|(actual|scheduled|planned)pickup",
        "dropoff_time": "dropoff(date)?time|(actual|scheduled|planned|requested)dropoff",
        "people": r"^(pop(ulation)?|einwohner)(\d{2,4}|tot(al)?)",
        "status": "status|(booking|trip|ride|request|order)state",
    }
    return [
        (_BY_ITS_END + ("actual" in name), key)
        for key, ending in endings.items()
        if key in columns and re.search(f"({ending})$", bare if key != "status" else name)
    ]


def known_columns(kind: Kind, header: Sequence[Cell]) -> int:
    """Count the different columns that a row would name if it were the header."""
    named = (_candidates(kind, cell[:200]) for cell in header if isinstance(cell, str))
    return len({found[0][1] for found in named if found})


def guess_columns(kind: Kind, header: Sequence[Cell], rows: Sequence[Row]) -> list[str | None]:
    """Return the key that each column most likely means, or None where it is not known."""
    columns, options, dated = COLUMNS[kind], [], []
    sample = rows[:: len(rows) // _SAMPLE_ROWS + 1]
    for place, cell in enumerate(header):
        own = [c for _, row in sample for c in row[place : place + 1] if not cells.is_blank(c)]
        found = _candidates(kind, str(cell)[:200])
        fitting = [(rank, key) for rank, key in found if _fits(kind, key, own)]
        if any(columns[key].content in ("date", "time") for _, key in fitting):
            fitting = [each for each in fitting if each[1] != "day_name"]
        if {key for _, key in fitting} >= _BOOKING_KEYS:  # a workbook's date is a time at midnight
            are_dates = own and all(map(_is_only_a_date, own))
            unfit = ("booked_at",) if are_dates else ("booked_on", "date")
            fitting = [each for each in fitting if each[1] not in unfit]
        dated.append(bool(fitting) and any(getattr(_moment(c), "date", None) for c in own[:10]))
        # A sure name keeps its meaning when no cell fits, so that the cells' faults are told.
        options.append(fitting or [each for each in found if each[0] <= 0])
    guesses = _allot(options, set())
    options = _bookings_apart(options, guesses, dated)
    # Beside a latitude, a "location" is a name and not coordinates; nor is a stop's id needed.
    needless = {key for key, column in columns.items() if set(column.fills) & set(guesses)}
    for stop, *coordinates in (
        ("pickup_stop", "lat", "position"),
        ("dropoff_stop", "dropoff_lat", "dropoff"),
    ):
        needless |= {stop} if set(coordinates) & set(guesses) else set()
    needless |= {"day_name"} if "date" in guesses else set()
    needless |= set() if set(_TRIP_TIMES) & set(guesses) else {"booked_at"}
    needless |= set() if "booked_at" in set(_allot(options, needless)) else {"booked_on"}
    guesses = _allot(options, needless)
    if "pickup_stop" in columns and not {"lat", "position", "pickup_stop"} & set(guesses):
        ends = dict.fromkeys(("from", "start", "von"), "pickup_stop")
        ends |= dict.fromkeys(("to", "end", "nach"), "dropoff_stop")
        guesses = [ends.get(squeezed(h), key) for h, key in zip(header, guesses, strict=True)]
    return guesses


def _bookings_apart(
    options: list[list[_Candidate]], guesses: list[str | None], dated: list[bool]
) -> list[list[_Candidate]]:
    """Keep a "Booking date" or a "Request time" from being the trip's, where others give it."""
    may_be = [any(key in _BOOKING_KEYS for _, key in found) for found in options]
    columns = zip(guesses, dated, may_be, strict=True)
    given = {
        "date" for key, has_date, may in columns if key in _TRIP_TIMES and has_date and not may
    }
    has_window = "window" in guesses or {"earliest", "latest"} <= set(guesses)
    if has_window and (given or "date" in guesses or not any(dated)):  # or it names the day
        given.add("pickup_time")
    return [
        [each for each in found if not (may and each[1] in given)]
        for found, may in zip(options, may_be, strict=True)
    ]


def _allot(options: list[list[_Candidate]], needless: set[str]) -> list[str | None]:
    """Give each key to the column whose header fits it best.

    If two headers are both sure matches, both get the key, which is later reported as a fault.
    """
    guesses: list[str | None] = [None] * len(options)
    best: dict[str, int] = {}
    claims = [(rank, place, key) for place, own in enumerate(options) for rank, key in own]
    for rank, place, key in sorted(claims, key=lambda claim: claim[:2]):
        is_free = key not in best or rank == best[key] == 0 or key in REPEATABLE_KEYS
        if guesses[place] is None and key not in needless and is_free:
            guesses[place], best[key] = key, rank
    return guesses


def _fits(kind: Kind, key: str, sample: list[Cell]) -> bool:
    test = _TESTS.get(COLUMNS[kind][key].content)
    return not (test and sample) or any(_tried(test, cell) for cell in sample)


def _tried(read: Callable[..., Value], cell: Cell, **options: bool) -> Value | None:
    try:
        return read(cell, **options)
    except (ValueError, OverflowError):
        return None


def _moment(cell: Cell) -> time_cells.Moment | None:
    return _tried(time_cells.read_time, cell) or _tried(time_cells.read_time, cell, day_first=False)


def _is_time(cell: Cell) -> bool:
    return bool(time_cells.bare_number(cell) or _moment(cell))


def _is_only_a_date(cell: Cell) -> bool:
    date = _tried(time_cells.read_date, cell) or _tried(time_cells.read_date, cell, day_first=False)
    moment = _moment(cell)
    return bool(date) and not (moment and moment.date and moment.seconds)


def _is_window(cell: Cell) -> bool:
    return has_several_shifts(cell) or all(map(_is_time, time_cells.split_window(cell)))


def _is_pair(cell: Cell) -> bool:
    return bool([cells.read_coordinate(part) for part in cells.split_pair(cell, False)])


_TESTS: dict[str, Callable[[Cell], bool]] = {
    "count": lambda cell: 0 <= cells.read_amount(cell) <= MAX_PERSONS,  # no customer's number
    "time": _is_time,
    "date": _is_only_a_date,
    "pair": _is_pair,
    "window": _is_window,
    "shifts": lambda cell: bool(read_shifts(cell)),
}
