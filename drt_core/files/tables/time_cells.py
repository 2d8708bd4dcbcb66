"""Read a time or a date from one cell.

A faulty cell raises `ValueError`, whose message says how to put it right.
"""

import datetime as dt
import re
from contextlib import suppress
from typing import Literal, NamedTuple

from drt_core.files.readers.sheet import Cell
from drt_core.files.tables.cells import plain
from drt_core.model.clock import DAY_S

# What a bare number means. Unix times are too large to be taken for anything else.
TimeUnit = Literal["clock", "seconds", "minutes", "hours", "days"]
LEAST_UNIX_S = 1e8

_UNIT_S = {"seconds": 1, "minutes": 60, "hours": 3600}
_NUMBER = re.compile(r"\d+([.,]\d+)?")
_ISO = re.compile(r"\d{4}-?\d\d-?\d\d[T ]\d\d:?\d\d[\d:.Z+-]*")
_TIME = re.compile(
    r"(?P<half>上午|下午|早上|晚上|午前|午後|오전|오후)?\s*(?P<hour>\d{1,2})"
    r"(?:\s*[:.h时点時시]\s*(?P<minute>\d\d)[分분]?(?:[:.](?P<second>\d\d)(?:[.,]\d+)?)?)?"
    r"\s*(?:(?P<m>[ap])\.?\s?m?\.?|h|hrs?|uhr)?"
    r"\s?(?P<utc>z|utc|gmt)?\s?(?P<offset>[+-]\d\d(?::?\d\d)?)?"
)
_AFTERNOON = ("p", "下午", "晚上", "午後", "오후")
_MONTHS = [
    "jan",
    "feb",
    "mar|mär|mrz",
    "apr",
    "may|mai",
    "jun",
    "jul",
    "aug",
    "sep",
    "oct|okt",
    "nov",
    "dec|dez",
]
_MONTH = rf"((?:{'|'.join(_MONTHS)})[a-z]*)\.?"
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+|(?:mo|di|mi|do|fr|sa|so)\.?,?\s+)?"
_END = r"[日일.]?(?:[t,_\s]+(?:at\s+)?|$)"
_YEAR_FIRST = re.compile(rf"{_WEEKDAY}(\d{{4}})[-/.年년]\s?(\d\d?)[-/.月월]\s?(\d\d?){_END}")
_YEAR_LAST = re.compile(rf"{_WEEKDAY}(\d\d?)[-/.]\s?(\d\d?)[-/.]\s?(\d{{4}}|\d\d){_END}")
_DAY_MONTH = re.compile(rf"{_WEEKDAY}(\d\d?)(?:st|nd|rd|th)?[-.\s]*{_MONTH}[-,\s]*(\d+){_END}")
_MONTH_DAY = re.compile(rf"{_WEEKDAY}{_MONTH}\s*(\d\d?)(?:st|nd|rd|th)?,?\s+(\d{{4}}){_END}")
_EXCEL_EPOCH = dt.date(1899, 12, 30)
_NO_TIME = "is not a time; write it like 06:30"


class Moment(NamedTuple):
    """A time of day, with the date and the UTC offset if the cell gives them."""

    seconds: int  # after midnight
    date: dt.date | None = None
    offset_s: int | None = None  # from UTC, where the cell states it


def is_iso(cell: Cell) -> bool:
    """Whether a cell holds a datetime, or a date and time in ISO 8601.

    Such a cell leaves nothing to guess, which is the fast path through most long logs.
    """
    return isinstance(cell, dt.datetime) or (isinstance(cell, str) and bool(_ISO.fullmatch(cell)))


def bare_number(cell: Cell) -> str | None:
    """Return a cell's text with a decimal point if it is just a number, and otherwise None."""
    text = plain(cell)
    return text.replace(",", ".") if _NUMBER.fullmatch(text) else None


def day_and_month(cell: Cell) -> tuple[int, int, int] | None:
    """Return the three numbers of a date that has its year last, in their written order."""
    text = plain(cell) if isinstance(cell, str) else ""
    found = _YEAR_LAST.match(text)
    if not found or re.fullmatch(r"\d\d?\.\d\d\.\d\d", text):  # 06.30.00 is a time
        return None
    return int(found[1]), int(found[2]), int(found[3])


def read_time(cell: Cell, unit: TimeUnit = "clock", day_first: bool = True) -> Moment:
    """Read a time in any common notation. `unit` says what a bare number means."""
    if isinstance(cell, dt.timedelta) and cell >= dt.timedelta(0):
        return Moment(round(cell.total_seconds()))
    if isinstance(cell, dt.time | dt.datetime):
        return _of_python(cell)
    if is_iso(cell):
        with suppress(ValueError):
            return _of_python(dt.datetime.fromisoformat(cell))
    number = bare_number(cell)
    if number and (moment := _of_number(number, unit, isinstance(cell, str))):
        return moment
    text = plain(cell)
    date, text = (None, text) if _TIME.fullmatch(text) else _split_date(text, day_first)
    match = _TIME.fullmatch(text.replace(",", "."))
    if not match or max(int(match["minute"] or 0), int(match["second"] or 0)) > 59:
        raise ValueError("has a date, but no time of day" if date and not text else _NO_TIME)
    hour, half = int(match["hour"]), match["m"] or match["half"]
    if half in _AFTERNOON and hour <= 23:
        hour = hour % 12 + 12
    elif half and hour > 12:
        raise ValueError(_NO_TIME)
    elif half:
        hour %= 12
    seconds = hour * 3600 + int(match["minute"] or 0) * 60 + int(match["second"] or 0)
    offset_s = 0 if match["utc"] else None
    if offset := match["offset"]:
        if not (date or match["utc"] or match["second"] or offset[0] == "+"):
            raise ValueError("is a window, but its column is for one time")
        minutes = int(offset[1:3]) * 60 + int(offset[3:].lstrip(":") or 0)
        offset_s = minutes * (-60 if offset[0] == "-" else 60)
    return _dated(Moment(seconds, date, offset_s))


def read_date(cell: Cell, day_first: bool = True) -> dt.date:
    if isinstance(cell, dt.date):
        return cell.date() if isinstance(cell, dt.datetime) else cell
    number = (bare_number(cell) or "").removesuffix(".0")
    if re.fullmatch(r"[3-6]\d{4}", number):
        return _EXCEL_EPOCH + dt.timedelta(int(number))
    if re.fullmatch(r"(19|20)\d{6}", number):
        return _date(int(number[:4]), int(number[4:6]), int(number[6:]))
    if date := _split_date(plain(cell), day_first)[0]:
        return date
    raise ValueError("is not a date; write it like 2031-01-14")


def _of_python(cell: dt.time | dt.datetime) -> Moment:
    seconds = round(cell.hour * 3600 + cell.minute * 60 + cell.second + cell.microsecond / 1e6)
    date, offset = cell.date() if isinstance(cell, dt.datetime) else None, cell.utcoffset()
    return _dated(Moment(seconds, date, None if offset is None else round(offset.total_seconds())))


def _dated(moment: Moment) -> Moment:
    if moment.date and moment.date.year <= 1904:  # a spreadsheet's way to say "no date"
        is_next_day = moment.date == dt.date(1900, 1, 1)
        return Moment(moment.seconds + DAY_S if is_next_day else moment.seconds)
    return moment


def _split_date(text: str, day_first: bool) -> tuple[dt.date | None, str]:
    if found := _YEAR_FIRST.match(text):
        year, month, day = map(int, found.groups())
    elif found := _YEAR_LAST.match(text):
        day, month, year = map(int, found.groups())
        day, month = (day, month) if day_first else (month, day)
    elif found := _DAY_MONTH.match(text):
        day, month, year = int(found[1]), _month(found[2]), int(found[3])
    elif found := _MONTH_DAY.match(text):
        day, month, year = int(found[2]), _month(found[1]), int(found[3])
    else:
        return None, text
    return _date(year + 2000 if year < 100 else year, month, day), text[found.end() :]


def _month(name: str) -> int:
    return next(number for number, names in enumerate(_MONTHS, 1) if name[:3] in names.split("|"))


def _date(year: int, month: int, day: int) -> dt.date:
    try:
        return dt.date(year, month, day)
    except (ValueError, OverflowError):
        raise ValueError("has a date that does not exist") from None


def _of_number(number: str, unit: TimeUnit, typed: bool) -> Moment | None:
    """Read a bare number as a time, or return None to leave it to `_TIME`, as for 7 or 06.30."""
    whole, _, decimals = number.partition(".")
    value = float(number)
    if value >= LEAST_UNIX_S:
        return _of_long_number(whole)
    if unit in _UNIT_S:
        return Moment(round(value * _UNIT_S[unit]))
    if unit == "days" and value >= 2:
        return _dated(Moment(round(value % 1 * DAY_S), _EXCEL_EPOCH + dt.timedelta(int(value))))
    is_a_share = len(decimals) > 2 or (
        whole == "0" and decimals and (len(decimals) != 2 or not typed)
    )
    if value < 2 and (is_a_share or unit == "days"):
        return Moment(round(value * DAY_S / 60) * 60 if len(decimals) < 6 else round(value * DAY_S))
    if value.is_integer() and (seconds := clock_digits_s(whole)) is not None:
        return Moment(seconds)
    if len(decimals) == 1 and len(whole) <= 2:
        if decimals >= "5":
            raise ValueError(f"could be read two ways; write it like {int(whole):02}:30")
        return Moment(int(whole) * 3600 + int(decimals) * 600)
    return None


def clock_digits_s(digits: str) -> int | None:
    """Return the seconds after midnight for a time without colons, or None if it is not one.

    For example, 630 and 063000 are both half past six.
    """
    found = re.fullmatch(r"([0-2]?\d)([0-5]\d)([0-5]\d)?", digits)
    return found and int(found[1]) * 3600 + int(found[2]) * 60 + int(found[3] or 0)


def _of_long_number(digits: str) -> Moment:
    """Read a compact date and time such as 203101140630, or a Unix time.

    A Unix time may be in seconds, or in their thousandths, millionths or billionths.
    """
    if re.fullmatch(r"20\d{10}(\d\d)?", digits):
        with suppress(ValueError):
            return _of_python(dt.datetime.fromisoformat(f"{digits[:8]}T{digits[8:]}"))
    if len(digits) not in (9, 10, 13, 16, 19):
        raise ValueError(_NO_TIME)
    return _of_python(dt.datetime.fromtimestamp(int(digits[:10]), dt.UTC))


def split_window(cell: Cell) -> tuple[str, str]:
    """Split a time window such as "06:30-07:00" into the texts of its start and its end."""
    text = plain(cell).strip("()[] ")
    for separator in (r"\s+(?:to|bis|-)\s+|\s*[–—~至到]\s*", r"\s*-+\s*", r"\s*[,;/]\s*"):
        if len(parts := re.split(separator, text)) == 2:
            start, end = parts
            # In "6:30–7:00 pm" the half of the day holds for both, unless noon lies between.
            half = re.search(r"[ap]\.?\s?m\.?$", end)
            if half and re.fullmatch(r"[\d:.]+", start):
                both = f"{start} {half[0]}"
                other = f"{start} {'am' if half[0][0] == 'p' else 'pm'}"
                start = both if read_time(both).seconds <= read_time(end).seconds else other
            return start, end
    raise ValueError("is not a window; write it like 06:30-07:00")
