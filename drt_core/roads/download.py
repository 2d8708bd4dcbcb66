"""Place search and map downloads through osmnx, made to fail fast and never by halves."""

import os
import socket
import threading
from collections import OrderedDict
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

import osmnx as ox
import requests
from osmnx import _errors, _nominatim, _overpass

from drt_core.errors import CancelledError, InputError
from drt_core.jobs import Reporter, silent
from drt_core.limits import MAX_UNPACKED_BYTES
from drt_core.model.scenario import Box
from drt_core.roads.extract import (
    Extract,
    Member,
    Relation,
    Way,
    as_stored,
    is_feature,
    is_wanted_relation,
    kept_tags,
)
from drt_core.roads.geo import box_around, check_area_size, sides_km

_DEFAULT_URLS = {"overpass": ox.settings.overpass_url, "nominatim": ox.settings.nominatim_url}
_USER_AGENT = "drt-planner (feeder-transit planning, through OSMnx)"
_CONNECT_S = 10
_SMALLEST_TOWN_KM = 6  # a search may find just a point
_WANTED = (
    'way["highway"]',
    'node["highway"="bus_stop"]',
    'node["public_transport"="platform"]["bus"="yes"]',
    'relation["type"~"^restriction"]',
    'nwr["railway"]',
    'way["waterway"]',
    'way["building"]',
    'wr["natural"]',
    'wr["landuse"]',
    'wr["leisure"]',
    'nwr["amenity"~"^(bus_station|ferry_terminal)$"]',
    'nwr["aeroway"="aerodrome"]',
    'nwr["public_transport"="station"]',
    'node["place"]',
)
_one_at_a_time = threading.Lock()  # both services ask for this
_this_thread = threading.local()


class FoundPlace(NamedTuple):
    name: str
    box: Box


@dataclass
class _Transfer:
    received_bytes: int = 0
    abandoned: bool = False
    answer: Any = None
    error: Exception | None = None


def _timeout_s() -> float:
    try:
        return float(os.environ.get("DRT_DOWNLOAD_TIMEOUT_S", 120))
    except ValueError:
        raise InputError("DRT_DOWNLOAD_TIMEOUT_S must be a number of seconds.") from None


@lru_cache(maxsize=200)  # Nominatim asks that the same search is not sent twice
def search_places(text: str) -> tuple[FoundPlace, ...]:
    def search() -> Any:
        return _nominatim._download_nominatim_element(text, limit=5, polygon_geojson=False)

    found = []
    try:
        for entry in _ask("The place search", search, min(_timeout_s(), 15), silent):
            south, north, west, east = map(float, entry["boundingbox"])
            box = box_around([(south, west), (north, east)], 1)
            margin_km = max(_SMALLEST_TOWN_KM - min(sides_km(box)), 1) / 2
            box = box_around([(south, west), (north, east)], margin_km * 1000)
            found.append(FoundPlace(str(entry["display_name"])[:200], box))
    except InputError:
        raise
    except (KeyError, TypeError, ValueError):
        raise InputError("The place search sent an answer that cannot be read.") from None
    if not found:
        raise InputError(f"No place called {text!r} was found. Try adding its region or country.")
    return tuple(dict.fromkeys(found))


def download(box: Box, report: Reporter) -> Extract:
    check_area_size(box)
    bounds = f"({box.south},{box.west},{box.north},{box.east})"
    wanted = "".join(f"{selector}{bounds};" for selector in _WANTED)
    query = f"[out:json][timeout:{max(_timeout_s(), 1):.0f}];({wanted});(._;>;);out;"

    def fetch() -> Any:
        return _overpass._overpass_request(OrderedDict(data=query))

    answer = _ask("The map server", fetch, _timeout_s(), report)
    if remark := answer.get("remark"):
        raise InputError(
            f"The map server stopped before it was done ({str(remark)[:200]}). "
            "Try a smaller box, or again later."
        )
    try:
        return _as_extract(answer["elements"], box)
    except InputError:
        raise
    except (AttributeError, KeyError, TypeError, ValueError):
        raise InputError("The map server sent an answer that cannot be read.") from None


def _as_extract(elements: list[dict[str, Any]], box: Box) -> Extract:
    if not elements:
        raise InputError("The map server has nothing in this box. Is it in the right place?")
    extract = Extract(box)
    for element in elements:
        number, tags = int(element["id"]), kept_tags(element.get("tags", {}).items())
        if element["type"] == "node":
            extract.points[number] = as_stored(float(element["lat"]), float(element["lon"]))
            if is_feature(tags):
                extract.node_tags[number] = tags
        elif element["type"] == "way":
            extract.ways[number] = Way([int(node) for node in element["nodes"]], tags)
        elif is_wanted_relation(tags):
            members = [
                Member(m["type"][0], int(m["ref"]), str(m["role"])) for m in element["members"]
            ]
            extract.relations[number] = Relation([m for m in members if m.kind in "nw"], tags)
    return extract


def _ask(service: str, request: Callable[[], Any], timeout_s: float, report: Reporter) -> Any:
    """Run `request` on its own thread, so that it can be left at once when the user cancels."""
    transfer = _Transfer()

    def work() -> None:
        _this_thread.transfer = transfer
        try:
            transfer.answer = request()
        except Exception as error:
            transfer.error = error

    while not _one_at_a_time.acquire(timeout=0.1):
        report("Waiting for another download", 0.0)
    resolver = socket.getaddrinfo  # osmnx replaces it for the whole process
    try:
        _configure_osmnx(timeout_s)
        thread = threading.Thread(target=work, daemon=True)
        thread.start()
        while thread.is_alive():
            megabytes = transfer.received_bytes / 1e6
            report(f"Downloading ({megabytes:.1f} MB)" if megabytes else "Asking the server", 0.1)
            thread.join(0.1)
    finally:
        transfer.abandoned, socket.getaddrinfo = True, resolver
        _one_at_a_time.release()
    if transfer.error:
        raise InputError(f"{service} {_in_words(transfer.error, timeout_s)}") from transfer.error
    return transfer.answer


def _configure_osmnx(timeout_s: float) -> None:
    settings: Any = ox.settings
    for service, default in _DEFAULT_URLS.items():
        setattr(settings, f"{service}_url", os.environ.get(f"DRT_{service.upper()}_URL", default))
    settings.use_cache = False  # it would write into the current folder
    settings.overpass_rate_limit = False  # its check sleeps for a minute when there is no internet
    settings.doh_url_template = None
    settings.http_user_agent = _USER_AGENT
    settings.requests_timeout = (min(_CONNECT_S, timeout_s), timeout_s)
    settings.requests_kwargs = {"hooks": {"response": _receive}}


def _receive(response: requests.Response, **_: Any) -> None:
    """Runs before osmnx sees a reply. Left alone, it would retry a busy server without end."""
    response.raise_for_status()
    transfer, chunks = getattr(_this_thread, "transfer", _Transfer()), []
    for chunk in response.iter_content(1 << 16):
        chunks.append(chunk)
        transfer.received_bytes += len(chunk)
        if transfer.abandoned:
            raise CancelledError
        if transfer.received_bytes > MAX_UNPACKED_BYTES:
            raise OverflowError
    response._content = b"".join(chunks)


def _in_words(error: Exception, timeout_s: float) -> str:
    if isinstance(error, requests.HTTPError) and error.response is not None:
        status = error.response.status_code
        return {
            429: "has had too many requests (429). Wait a minute, then try again.",
            504: "is too busy (504). Try again later, or try a smaller box.",
        }.get(status, f"refused the request ({status}). Try again later.")
    if isinstance(error, requests.Timeout) or "timed out" in str(error):
        return f"did not answer in time ({timeout_s:g} s). Try again later, or try a smaller box."
    if isinstance(error, OverflowError):
        return f"sent more than {MAX_UNPACKED_BYTES / 1e6:.0f} MB. Choose a smaller box."
    if isinstance(
        error, _errors.InsufficientResponseError | requests.exceptions.ChunkedEncodingError
    ):
        return "sent an empty or unfinished answer. Try again later."
    return "cannot be reached. Check the internet connection, or open a map file instead."
