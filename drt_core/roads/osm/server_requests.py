"""Send one request through osmnx so that it fails fast, and never gives half an answer."""

import os
import socket
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import osmnx as ox
import requests
from osmnx import _errors

from drt_core.errors import CancelledError, InputError
from drt_core.jobs import Reporter

_USER_AGENT = "drt-planner (feeder-transit planning, through OSMnx)"
_CONNECT_S = 10
_RESOLVER = socket.getaddrinfo  # osmnx replaces it for the whole process
_this_thread = threading.local()


class Service(NamedTuple):
    """An OpenStreetMap web service, whose address an environment variable may override."""

    key: str  # in the names of its settings
    title: str
    default_url: str
    endpoint: str  # which osmnx adds to the address
    one_at_a_time: threading.Lock  # both services ask for this

    @property
    def url(self) -> str:
        given = os.environ.get(f"DRT_{self.key.upper()}_URL", self.default_url)
        return given.strip().rstrip("/").removesuffix(f"/{self.endpoint}")


OVERPASS = Service(
    "overpass", "The map server", ox.settings.overpass_url, "interpreter", threading.Lock()
)
NOMINATIM = Service(
    "nominatim", "The place search", ox.settings.nominatim_url, "search", threading.Lock()
)


class Bounds(NamedTuple):
    """The limits on one request's size and duration."""

    most_bytes: int
    most_s: float = float("inf")  # in all; a silent server is left sooner


@dataclass
class _Transfer:
    most_bytes: int
    received_bytes: int = 0
    abandoned: bool = False
    answer: Any = None
    error: Exception | None = None


def timeout_s() -> float:
    """Return how many seconds to wait for a silent server."""
    try:
        return float(os.environ.get("DRT_DOWNLOAD_TIMEOUT_S", 120))
    except ValueError:
        raise InputError("DRT_DOWNLOAD_TIMEOUT_S must be a number of seconds.") from None


def ask(
    service: Service, request: Callable[[], Any], bounds: Bounds, report: Reporter, what: str = ""
) -> Any:
    """Run an osmnx request within `bounds`, and return its answer or raise `InputError`.

    `request` runs on its own thread, so that it can be abandoned at once when the user cancels.
    That thread keeps the service's lock until the server is done with the request.
    """
    transfer, started_s, silence_s = _Transfer(bounds.most_bytes), time.monotonic(), timeout_s()

    def work() -> None:
        _this_thread.transfer = transfer
        try:
            _configure_osmnx(service, silence_s)
            transfer.answer = request()
        except Exception as error:
            transfer.error = error
        finally:
            socket.getaddrinfo = _RESOLVER
            service.one_at_a_time.release()

    def wait(doing: str) -> None:
        report(doing, 0.1)
        if time.monotonic() - started_s > bounds.most_s:
            raise InputError(f"{service.title} {_too_slow(bounds.most_s)}")

    while not service.one_at_a_time.acquire(timeout=0.1):
        wait("Waiting for the server to finish the last download")
    thread = threading.Thread(target=work, daemon=True)
    thread.start()
    try:
        while thread.is_alive():
            megabytes = transfer.received_bytes / 1e6
            wait(f"Downloading {what} ({megabytes:.1f} MB)" if megabytes else f"Asking for {what}")
            thread.join(0.1)
    finally:
        transfer.abandoned = True
    if error := transfer.error:
        raise InputError(f"{service.title} {_in_words(error, bounds, silence_s)}") from error
    return transfer.answer


def _configure_osmnx(service: Service, silence_s: float) -> None:
    settings: Any = ox.settings
    setattr(settings, f"{service.key}_url", service.url)
    settings.use_cache = False  # it would write into the current folder
    settings.overpass_rate_limit = False  # its check sleeps for a minute when there is no internet
    settings.doh_url_template = None
    settings.http_user_agent = _USER_AGENT
    settings.requests_timeout = (min(_CONNECT_S, silence_s), silence_s)
    settings.requests_kwargs = {"hooks": {"response": _receive}}


def _receive(response: requests.Response, **_: Any) -> None:
    """Read a response within the transfer's limits, raising on an HTTP error.

    This hook runs before osmnx sees the reply. Left alone, osmnx would retry a busy server without
    end.
    """
    if (transfer := getattr(_this_thread, "transfer", None)) is None:
        return  # the program round us uses osmnx too
    with response:  # closes the connection, however this ends
        response.raise_for_status()
        chunks = []
        for chunk in response.iter_content(1 << 16):
            chunks.append(chunk)
            transfer.received_bytes += len(chunk)
            if transfer.abandoned:
                raise CancelledError
            if transfer.received_bytes > transfer.most_bytes:
                raise OverflowError
    response._content = b"".join(chunks)


def _too_slow(waited_s: float) -> str:
    return f"did not answer in time ({waited_s:g} s). Try again later, or try a smaller box."


def _in_words(error: Exception, bounds: Bounds, silence_s: float) -> str:
    if isinstance(error, requests.HTTPError) and error.response is not None:
        status = error.response.status_code
        return {
            429: "has had too many requests (429). Wait a minute, then try again.",
            504: "is too busy (504). Try again later, or try a smaller box.",
        }.get(status, f"refused the request ({status}). Try again later.")
    if isinstance(error, requests.Timeout) or "timed out" in str(error):
        return _too_slow(silence_s)
    if isinstance(error, OverflowError):
        return f"sent more than {bounds.most_bytes / 1e6:.0f} MB. Choose a smaller box."
    if isinstance(
        error, _errors.InsufficientResponseError | requests.exceptions.ChunkedEncodingError
    ):
        return "sent an empty or unfinished answer. Try again later."
    return "cannot be reached. Check the internet connection, or open a map file instead."
