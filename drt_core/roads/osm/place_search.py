"""Find a town by its name."""

import hashlib
import json
from contextlib import suppress
from typing import Any, NamedTuple

from osmnx import _nominatim

from drt_core.errors import InputError
from drt_core.folders import cache_folder, write_file
from drt_core.jobs import silent
from drt_core.limits import MEGABYTE
from drt_core.model.map_area import Box
from drt_core.roads.geo import box_around, sides_km
from drt_core.roads.osm.server_requests import NOMINATIM, Bounds, ask

_BOUNDS = Bounds(most_bytes=MEGABYTE, most_s=15)
_SMALLEST_TOWN_KM = 6  # a search may find just a point
_UNREADABLE = (KeyError, TypeError, ValueError)


class FoundPlace(NamedTuple):
    name: str
    box: Box


def search_places(text: str) -> tuple[FoundPlace, ...]:
    """Return the places that Nominatim finds for a name, or raise `InputError` if none."""
    if found := _answer(" ".join(text.split())):
        return found
    raise InputError(f"No place called {text!r} was found. Try adding its region or country.")


def _answer(text: str) -> tuple[FoundPlace, ...]:
    """Return the results of a search, from the disk cache or else from Nominatim.

    Nominatim asks that the same search is not sent twice, so an empty answer is kept too.
    """
    key = f"{NOMINATIM.url} {text.casefold()}".encode(errors="replace")
    path = cache_folder("searches") / hashlib.sha256(key).hexdigest()

    def search() -> Any:
        # Here, under the lock, so that two who ask at once send one request.
        with suppress(OSError, *_UNREADABLE):
            return _places(json.loads(path.read_bytes()))
        entries = _nominatim._download_nominatim_element(text, limit=5, polygon_geojson=False)
        with suppress(*_UNREADABLE):
            found = _places(entries)
            write_file(path, json.dumps(entries).encode())
            return found
        return None

    found: tuple[FoundPlace, ...] | None = ask(NOMINATIM, search, _BOUNDS, silent)
    if found is None:
        raise InputError("The place search sent an answer that cannot be read.")
    return found


def _places(entries: list[dict[str, Any]]) -> tuple[FoundPlace, ...]:
    found = []
    for entry in entries:
        south, north, west, east = map(float, entry["boundingbox"])
        box = box_around([(south, west), (north, east)], 1)
        margin_km = max(_SMALLEST_TOWN_KM - min(sides_km(box)), 1) / 2
        box = box_around([(south, west), (north, east)], margin_km * 1000)
        found.append(FoundPlace(str(entry["display_name"])[:200], box))
    return tuple(dict.fromkeys(found))
