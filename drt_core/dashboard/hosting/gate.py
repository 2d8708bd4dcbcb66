"""Which requests the server takes, and which of them come from the computer's own user."""

import ipaddress
import os
import re
import secrets
from collections.abc import Mapping
from urllib.parse import urlsplit

from starlette.datastructures import MutableHeaders
from starlette.requests import HTTPConnection
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send
from starlette.websockets import WebSocketClose
from streamlit import config

COOKIE = "drt_visitor"
OWN_NAMES = ["localhost", "127.0.0.1", "::1"]  # as in .streamlit/config.toml
_KEPT_S = 400 * 86_400  # the longest that browsers allow; renewed at each visit
_FORWARDING = re.compile("forwarded|via|x-forwarded-.*|x-real-ip", re.IGNORECASE)
_REFUSAL = (
    "This planner was started for its own computer, and answers only as localhost. To share it "
    "under another name, start it with DRT_SHARED=1; see “Hosting” in its manual."
)


def is_hosted() -> bool:
    """Whether the server was started for others to use."""
    shared = os.environ.get("DRT_SHARED", "") not in ("", "0")
    return shared or not _is_loopback(config.get_option("server.address"))


def is_own_user(headers: Mapping[str, str], page_url: str | None) -> bool:
    """Whether a request comes from the user of the computer that the server runs on.

    Unless DRT_SHARED settles it, that is only a browser that went straight to this server's port on
    loopback. A proxy need not announce itself, but then the address that its visitors see is a
    different one.

    A proxy need not announce itself, but then the address that its visitors see is another.
    """
    if setting := os.environ.get("DRT_SHARED"):
        return setting == "0"
    if is_hosted() or _is_forwarded(headers):
        return False
    host = headers.get("Host")
    return all(
        map(_is_direct, filter(None, (host and f"//{host}", headers.get("Origin"), page_url)))
    )


def _is_forwarded(headers: Mapping[str, str]) -> bool:
    return any(map(_FORWARDING.fullmatch, headers))


def _is_direct(url: str) -> bool:
    name, port = _name_and_port(url)
    own_port = config.get_option("server.port")
    return _is_loopback(name) and (port == own_port if port else own_port in (80, 443))


def _name_and_port(url: str) -> tuple[str | None, int | None]:
    try:
        parts = urlsplit(url)
        return parts.hostname, parts.port
    except ValueError:
        return None, None


def _is_loopback(name: str | None) -> bool:
    try:
        return name == "localhost" or ipaddress.ip_address(name or "").is_loopback
    except ValueError:
        return False


def valid_key(sent: object) -> str | None:
    """Return `sent` if it has the form of a visitor's key, and otherwise None."""
    return sent if isinstance(sent, str) and re.fullmatch("[0-9a-f]{32}", sent) else None


def new_key() -> str:
    return secrets.token_hex(16)


def cookie_for(key: str) -> str:
    """Return the text of the cookie that stores a visitor's key."""
    return f"{COOKIE}={key}; max-age={_KEPT_S}; path=/; samesite=lax"


class Gate:
    """Middleware that turns foreign host names away, and gives each browser its key."""

    installed = False

    def __init__(self, app: ASGIApp, any_name: bool) -> None:
        self.app, self.any_name = app, any_name
        Gate.installed = True

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        app = self.app
        if scope["type"] != "lifespan":
            request = HTTPConnection(scope)
            if not self._admits(request):
                is_http = scope["type"] == "http"
                app = PlainTextResponse(_REFUSAL, 403) if is_http else WebSocketClose(1008)
            elif _is_a_page(request):
                send = _with_key(request, send)
        await app(scope, receive, send)

    def _admits(self, request: HTTPConnection) -> bool:
        """Whether to answer a request, judging by its host name and forwarding headers.

        A web page can have its own name lead here, but can add no header to a WebSocket.
        """
        name, _ = _name_and_port(f"//{request.headers.get('Host', '')}")
        return self.any_name or _is_loopback(name) or _is_forwarded(request.headers)


def _is_a_page(request: HTTPConnection) -> bool:
    wants_html = "text/html" in request.headers.get("Accept", "")
    is_a_map = "/component/" in request.scope["path"]
    return request.scope.get("method") == "GET" and wants_html and not is_a_map


def _with_key(request: HTTPConnection, send: Send) -> Send:
    """Wrap `send` so that the response sets the cookie with the visitor's key.

    The server sets it because Safari drops a cookie that a script has set after seven days.
    """
    cookie = f"{cookie_for(valid_key(request.cookies.get(COOKIE)) or new_key())}; httponly"
    if "https" in (request.scope["scheme"], request.headers.get("X-Forwarded-Proto")):
        cookie += "; secure"

    async def sending(message: Message) -> None:
        if message["type"] == "http.response.start":
            headers = MutableHeaders(scope=message)
            headers.append("Set-Cookie", cookie)
            headers["Cache-Control"] = "private, no-store"  # or a proxy would hand the key on
        await send(message)

    return sending
