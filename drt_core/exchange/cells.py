"""One cell as people type it or spreadsheets store it. Faults raise `ValueError` with the cure."""

import datetime as dt
import math
import re
import unicodedata
from typing import Any, NamedTuple

from drt_core.model.clock import DAY_S

Cell = Any  # text, a number, or one of Python's times

_NOTHING = {"", "-", "–", "—", "n/a", "na", "null", "none"}
_TIME = re.compile(
    r"(?P<half>上午|下午|早上|晚上)?\s*(?P<hour>\d{1,2})(?:\s*[:.h时点]\s*(?P<minute>\d\d)分?"
    r"(?:[:.](?P<second>\d\d)(?:[.,]\d+)?)?)?\s*(?:(?P<m>[ap])\.?\s?m?\.?|h|hrs?|uhr)?"
    r"(?:z|\s?[+-]\d\d:\d\d|\s?utc)?"
)
_DATE = re.compile(r"(\d{1,4})[-/.年](\d{1,2})[-/.月](\d{1,4})日?[t,\s]+")
_DEGREES = re.compile(
    r"([nsew]?)\s*([-+]?[\d.,]+)\s*[°ºo]?\s*(?:([\d.,]+)\s*['′’]\s*(?:([\d.,]+)\s*(?:[\"”]|''|′′))?)?\s*([nsew]?)"
)
_DIRECTIONS = dict.fromkeys(("tohub", "to", "tostation", "totrain", "hin"), "to_hub")
_DIRECTIONS |= dict.fromkeys(("fromhub", "from", "fromstation", "fromtrain", "home"), "from_hub")
_EXCEL_EPOCH = dt.date(1899, 12, 30)


class Time(NamedTuple):
    seconds: int
    date: dt.date | str | None = None  # text where day and month cannot be told apart


def is_blank(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.casefold() in _NOTHING


def _plain(cell: Cell) -> str:
    text = unicodedata.normalize("NFKC", str(cell)).casefold().replace("−", "-")
    return text.strip().removeprefix("'")


def read_text(cell: Cell) -> str:
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    if isinstance(cell, str) and (formula := re.fullmatch(r'="([^"]*)"', cell)):
        return formula[1]  # the way to keep 007 in Excel
    return re.sub(r"^'(?=\s*[=+\-@])", "", str(cell))  # our own CSVs guard names this way


def read_number(cell: Cell) -> float:
    text = _plain(cell).replace(",", ".")
    if not re.fullmatch(r"[-+]?((\d+\.?\d*|\.\d+)(e[-+]?\d+)?|nan|inf(inity)?)", text):
        raise ValueError("is not a number")
    if not math.isfinite(number := float(text)):
        raise ValueError("is not a finite number")
    return number


def read_amount(cell: Cell) -> float:
    """A count, metres or money, where 1,000 might be a thousand or one."""
    text = re.sub(r"(?<=\d)[\s'](?=\d{3}\b)|\s*m$", "", _plain(cell))
    if isinstance(cell, str) and re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", text):
        raise ValueError("could be read two ways; write it without a thousands separator")
    return read_number(text)


def read_direction(cell: Cell) -> str:
    if direction := _DIRECTIONS.get("".join(filter(str.isalpha, _plain(cell))).replace("the", "")):
        return direction
    raise ValueError("is not a direction; write to_hub or from_hub")


def read_degrees(cell: Cell) -> float:
    text = _plain(cell)
    if re.fullmatch(r"-?\d{1,3}([.,' ]\d{3}){2,}([.,]\d+)?", text):
        raise ValueError("looks like projected metres, or degrees spoilt by thousands separators")
    if not (match := _DEGREES.fullmatch(text)):
        return read_number(cell)
    before, degrees, minutes, seconds, after = match.groups()
    size = (
        abs(read_number(degrees))
        + read_number(minutes or 0) / 60
        + read_number(seconds or 0) / 3600
    )
    return -size if degrees.startswith("-") or (before or after) in ("s", "w") else size


def split_pair(cell: Cell, lon_first: bool) -> tuple[str, str]:
    """Latitude and longitude from one cell."""
    text = _plain(cell)
    lon_first |= text.startswith("point")
    text = text.removeprefix("point").strip("()[] ")
    for separator in (r"\s*[;/|]\s*", r"\s*,\s+", r"(?<=[ns])[\s,]+(?=[\d-])", r"\s+", ","):
        if len(parts := re.split(separator, text)) == 2:
            if separator == "," and "." not in text:  # one number with a decimal comma
                break
            if re.search("[ew]", parts[0]) and re.search("[ns]", parts[1]):
                lon_first = True
            return (parts[1], parts[0]) if lon_first else (parts[0], parts[1])
    raise ValueError("is not a latitude and a longitude, such as 47.168, 9.508")


def read_time(cell: Cell) -> Time:
    if isinstance(cell, dt.timedelta) and cell >= dt.timedelta(0):
        return Time(round(cell.total_seconds()))
    if isinstance(cell, dt.time | dt.datetime):
        seconds = round(cell.hour * 3600 + cell.minute * 60 + cell.second + cell.microsecond / 1e6)
        return _dated(seconds, cell.date() if isinstance(cell, dt.datetime) else None)
    text = _plain(cell)
    if re.fullmatch(r"\d+([.,]\d+)?", text) and (
        time := _numeric_time(text, isinstance(cell, str))
    ):
        return time
    date: dt.date | str | None = None
    if dated := _DATE.match(text):
        text = text[dated.end() :]
        date = (
            dt.date(*map(int, dated.groups())) if len(dated[1]) == 4 else "/".join(dated.groups())
        )
    match = _TIME.fullmatch(text.replace(",", "."))
    if not match or max(int(match["minute"] or 0), int(match["second"] or 0)) > 59:
        raise ValueError("is not a time; write it like 06:30")
    hour, half = int(match["hour"]), match["m"] or match["half"]
    if half in ("p", "下午", "晚上") and hour <= 23:
        hour = hour % 12 + 12
    elif half and hour > 12:
        raise ValueError("is not a time; write it like 06:30")
    elif half:
        hour %= 12
    return _dated(hour * 3600 + int(match["minute"] or 0) * 60 + int(match["second"] or 0), date)


def _dated(seconds: int, date: dt.date | str | None) -> Time:
    if isinstance(date, dt.date) and date.year <= 1904:  # a spreadsheet's way to say "no date"
        return Time(seconds + DAY_S * (date == dt.date(1900, 1, 1)))
    return Time(seconds, date)


def _numeric_time(text: str, typed: bool) -> Time | None:
    """A bare number: 630, 6.3 for 06.30, or a spreadsheet's days. None leaves it to the pattern."""
    whole, _, decimals = text.replace(",", ".").partition(".")
    value = float(f"{whole}.{decimals or 0}")
    if 20_000 < value < 80_000 and decimals:
        return Time(round(value % 1 * DAY_S), _EXCEL_EPOCH + dt.timedelta(int(value)))
    if value < 2 and (
        len(decimals) > 2 or (whole == "0" and decimals and not (typed and len(decimals) == 2))
    ):
        return Time(round(value * DAY_S / 60) * 60 if len(decimals) < 6 else round(value * DAY_S))
    if value.is_integer() and len(whole) in (3, 4) and int(whole[-2:]) < 60:
        return Time(int(whole[:-2]) * 3600 + int(whole[-2:]) * 60)
    if len(decimals) == 1 and len(whole) <= 2:
        if decimals >= "5":
            raise ValueError(f"could be read two ways; write it like {int(whole):02}:30")
        return Time(int(whole) * 3600 + int(decimals) * 600)
    return None


def split_window(cell: Cell) -> tuple[str, str]:
    text = _plain(cell).strip("()[] ")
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
