"""Read the speed limits, sizes and levels that OpenStreetMap's tags hold as text."""

import re
from functools import lru_cache

_KM_PER_MILE = 1.609
_HIGHEST_KMH = 140
_IN_MILES = ("gb", "uk", "us")
_ZONE_KMH = {"urban": 50, "rural": 90, "trunk": 100, "motorway": 120, "living_street": 10}
_ZONE_KMH |= {"nsl_single": 96, "nsl_dual": 112, "nsl_restricted": 48, "bicycle_road": 30}
_ZONE_KMH |= {"walk": 7, "none": _HIGHEST_KMH}
_NATIONAL_KMH = {
    **dict.fromkeys(("de:rural", "at:rural"), 100),
    **dict.fromkeys(("ch:rural", "li:rural", "fr:rural", "nl:rural", "dk:rural", "no:rural"), 80),
    **dict.fromkeys(("ru:urban", "by:urban", "za:urban"), 60),
    "be-vlg:rural": 70,
    "gb:rural": 96,
    "uk:rural": 96,
    "za:rural": 100,
}
_NUMBER = r"(\d{1,6}(?:[.,]\d+)?)"
_SPEED = re.compile(rf"{_NUMBER} ?(mph|km/?h|kph)?", re.ASCII)
_ZONE = re.compile(r"([a-z]{2})(?:-\w+)?:(?:zone[:_ ]?)?(\d{1,3}|[a-z_]+)(?: ?(mph))?", re.ASCII)
_FEET = re.compile(rf"{_NUMBER} ?(?:'|′|ft|feet)(?: ?{_NUMBER} ?(?:\"|″|''|in)?)?", re.ASCII)
_WITH_UNIT = re.compile(rf"{_NUMBER} ?([a-z]*)", re.ASCII)
_METRES = {"": 1.0, "m": 1.0, "cm": 0.01}
_TONNES = {"": 1.0, "t": 1.0, "kg": 0.001, "st": 0.907, "lbs": 0.000454}


def _number(text: str | None) -> float:
    return float((text or "0").replace(",", "."))


@lru_cache(maxsize=1000)
def limit_kmh(text: str) -> float | None:
    """Read 50, 30 mph, walk, DE:urban and the like. Of 50;30 it takes the first."""
    text = re.split("[;|]", text.lower())[0].strip()
    if speed := _SPEED.fullmatch(text):
        kmh = _number(speed[1]) * (_KM_PER_MILE if speed[2] == "mph" else 1)
        return min(kmh, _HIGHEST_KMH) if kmh >= 1 else None
    return zone_kmh(text) or _ZONE_KMH.get(text)


@lru_cache(maxsize=1000)
def zone_kmh(text: str) -> float | None:
    """Read a country's code such as AT:urban or DE:zone30, and nothing else."""
    text = text.lower().strip()
    if not (code := _ZONE.fullmatch(text)):
        return None
    country, zone, miles = code.groups()
    if zone.isdigit():
        return limit_kmh(f"{zone} mph" if miles or country in _IN_MILES else zone)
    return _NATIONAL_KMH.get(text, _ZONE_KMH.get(zone))


def metres(text: str) -> float | None:
    """Read 2.1, 2,1 m, 6'6" and the like."""
    if feet := _FEET.fullmatch(text.lower().strip()):
        return 0.3048 * _number(feet[1]) + 0.0254 * _number(feet[2]) or None
    return _amount(text, _METRES)


def tonnes(text: str) -> float | None:
    """Read a weight such as 3.5, 3500 kg or 8000 lbs, in tonnes."""
    return _amount(text, _TONNES)


def _amount(text: str, units: dict[str, float]) -> float | None:
    """Read a number with one of these units, or return None. Zero is a slip, and gives None."""
    amount = _WITH_UNIT.fullmatch(text.lower().strip())
    return _number(amount[1]) * units[amount[2]] or None if amount and amount[2] in units else None


def storey(text: str) -> int:
    """Read a `layer` or a `level` tag, where 0 is the ground.

    Anything but one whole number gives 0 too, as for steps between two levels.
    """
    return int(text) if re.fullmatch(r"[+-]?\d{1,2}", text, re.ASCII) else 0
