"""Read one cell as people type it or spreadsheets store it.

A faulty cell raises `ValueError`, whose message says how to put it right.
"""

import math
import re
import unicodedata

from drt_core.files.readers.sheet import Cell

_NOTHING = {"", "-", "–", "—", "n/a", "na", "null", "none", "nat", "#n/a"}
_DECIMAL = re.compile(r"-?[0-9]{1,9}(\.[0-9]+)?")
_DEGREES = re.compile(
    r"([nsew]?)\s*([-+]?[\d.,]+)\s*[°ºo]?\s*(?:([\d.,]+)\s*['′’]\s*(?:([\d.,]+)\s*(?:[\"”]|''|′′))?)?\s*([nsew]?)"
)
_DIRECTIONS = dict.fromkeys(("tohub", "to", "tostation", "totrain", "hin"), "to_hub")
_DIRECTIONS |= dict.fromkeys(("fromhub", "from", "fromstation", "fromtrain", "home"), "from_hub")
_DIRECTIONS |= {"firstmile": "to_hub", "access": "to_hub"}
_DIRECTIONS |= dict.fromkeys(("lastmile", "egress", "rück", "zurück"), "from_hub")
_CALL_KINDS = {"dep": "departure", "abf": "departure", "arr": "arrival", "ank": "arrival"}


def is_blank(cell: Cell) -> bool:
    """Whether a cell is empty, or holds a placeholder such as "-" or "n/a"."""
    return isinstance(cell, str) and cell.casefold() in _NOTHING


def plain(cell: Cell) -> str:
    """Return a cell as normalised lower-case text, for matching."""
    text = unicodedata.normalize("NFKC", str(cell)).casefold().replace("−", "-")
    return text.strip().removeprefix("'")


def read_text(cell: Cell) -> str:
    """Read a cell as text, undoing what spreadsheets do to ids and names."""
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    if isinstance(cell, str) and (formula := re.fullmatch(r'="([^"]*)"', cell)):
        return formula[1]  # the way to keep 007 in Excel
    return re.sub(r"^'(?=\s*[=+\-@])", "", str(cell))  # our own CSVs guard names this way


def read_number(cell: Cell) -> float:
    text = plain(cell).replace(",", ".")
    if not re.fullmatch(r"[-+]?((\d+\.?\d*|\.\d+)(e[-+]?\d+)?|nan|inf(inity)?)", text):
        raise ValueError("is not a number")
    if not math.isfinite(number := float(text)):
        raise ValueError("is not a finite number")
    return number


def read_amount(cell: Cell) -> float:
    """Read a count, metres or money. Refuse 1,000, which might be a thousand or one."""
    text = re.sub(r"(?<=\d)[\s'](?=\d{3}\b)|\s*m$|\s*[€$£]\s*", "", plain(cell))
    if isinstance(cell, str) and re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", text):
        raise ValueError("could be read two ways; write it without a thousands separator")
    return read_number(text)


def read_direction(cell: Cell) -> str:
    if direction := _DIRECTIONS.get("".join(filter(str.isalpha, plain(cell))).replace("the", "")):
        return direction
    raise ValueError("is not a direction; write to_hub or from_hub")


def read_coordinate(cell: Cell) -> float:
    """Read a coordinate: degrees in any notation, or projected metres."""
    if type(cell) is float and math.isfinite(cell):
        return cell
    if _DECIMAL.fullmatch(text := str(cell)):
        return float(text)
    text = re.sub(r"(?<=\d)[ '’](?=\d{3}\b(?![.,]?\d*\s*[\"”]))", "", plain(cell))
    if re.fullmatch(r"-?\d{1,3}([.,]\d{3}){2,}([.,]\d+)?", text):
        raise ValueError(
            "has thousands separators; write degrees like 47.168, and metres like 5225100"
        )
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
    """Split a cell that holds both coordinates into its latitude and its longitude."""
    text = plain(cell)
    if point := re.fullmatch(r"(?:srid=\d+;)?point\s*z?\s*\(\s*(\S+)\s+([^\s)]+).*", text):
        return point[2], point[1]
    text = text.strip("()[] ")
    for separator in (r"\s*[;/|]\s*", r"\s*,\s+", r"(?<=[ns])[\s,]+(?=[\d-])", r"\s+", ","):
        if len(parts := re.split(separator, text)) == 2:
            if separator == "," and "." not in text:  # one number with a decimal comma
                break
            if re.search("[ew]", parts[0]) and re.search("[ns]", parts[1]):
                lon_first = True
            return (parts[1], parts[0]) if lon_first else (parts[0], parts[1])
    raise ValueError("is not a latitude and a longitude, such as 47.168, 9.508")


def read_flag(cell: Cell) -> bool:
    """Read a yes-or-no cell. Anything but a known way to say no counts as yes."""
    return plain(cell) not in ("0", "0.0", "false", "no", "n", "nein", "f", "falsch", "faux")


def read_call_kind(cell: Cell) -> str:
    if kind := _CALL_KINDS.get(plain(cell)[:3]):
        return kind
    raise ValueError("is neither departure nor arrival")
