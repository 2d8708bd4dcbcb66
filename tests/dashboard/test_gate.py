import asyncio
import tomllib
from concurrent.futures import ThreadPoolExecutor

import pytest
from starlette.datastructures import Headers
from starlette.responses import Response
from streamlit import config, net_util
from streamlit.testing.v1.util import patch_config_options
from streamlit.web import bootstrap
from streamlit.web.server import server_util
from streamlit.web.server.starlette import starlette_app

from drt_core.dashboard.hosting import gate, server
from drt_core.folders import shipped_root

HERE = "http://localhost:8501"
DIRECT = {"Host": "localhost:8501", "Origin": HERE}


@pytest.fixture(autouse=True)
def _on_loopback(monkeypatch):
    monkeypatch.delenv("DRT_SHARED", raising=False)
    monkeypatch.setattr(gate.Gate, "installed", False)
    with patch_config_options({"server.address": "127.0.0.1", "server.port": 8501}):
        yield


@pytest.mark.parametrize(
    ("headers", "url", "is_own"),
    [
        (DIRECT, f"{HERE}/plan", True),
        ({"Host": "[::1]:8501"}, "http://[::1]:8501", True),
        (DIRECT | {"X-Real-IP": "192.0.2.1"}, HERE, False),
        (DIRECT | {"Via": "1.1 proxy"}, HERE, False),
        ({"Host": "planner.example"}, HERE, False),
        (DIRECT | {"Origin": "https://planner.example"}, HERE, False),
        (DIRECT, "https://planner.example/plan", False),
        ({"Host": "localhost:8080"}, "http://localhost:8080", False),
        ({"Host": "localhost"}, "http://localhost", False),
        ({"Host": "localhost:port"}, HERE, False),
    ],
)
def test_only_a_direct_visit_is_the_computers_own_user(headers, url, is_own, monkeypatch):
    assert gate.is_own_user(Headers(headers), url) == is_own
    for setting in "01":
        monkeypatch.setenv("DRT_SHARED", setting)
        assert gate.is_own_user(Headers(headers), url) == (setting == "0")


def answer(headers, method="GET"):
    """The first message from behind the middleware that `drt app` puts first."""
    sent, (middleware, *_) = [], server._behind_the_gate()

    async def send(message):
        sent.append(message)

    scope = {"type": "http", "path": "/", "scheme": "http", "headers": Headers(headers).raw}
    app = middleware.cls(Response(), **middleware.kwargs)
    with ThreadPoolExecutor(1) as pool:  # Playwright may have a loop running on this thread
        pool.submit(asyncio.run, app(scope | {"method": method}, None, send)).result()
    return sent[0]


@pytest.mark.parametrize(
    ("options", "setting", "more", "status"),
    [
        ({}, "", {}, 403),
        ({}, "0", {}, 403),
        ({}, "1", {}, 200),
        ({}, "", {"X-Forwarded-For": "192.0.2.1"}, 200),
        ({"server.address": "0.0.0.0"}, "", {}, 200),
        ({"server.allowedHosts": ["planner.example"]}, "", {}, 200),
    ],
)
def test_a_foreign_name_is_refused_unless_the_planner_is_hosted(
    options, setting, more, status, monkeypatch
):
    monkeypatch.setenv("DRT_SHARED", setting)
    monkeypatch.setattr(config, "set_option", lambda *_: None)
    with patch_config_options({"server.allowedHosts": gate.OWN_NAMES} | options):
        assert answer({"Host": "planner.example"} | more)["status"] == status


def test_streamlit_run_has_the_same_names():
    settings = tomllib.loads((shipped_root() / ".streamlit" / "config.toml").read_text())
    assert settings["server"]["allowedHosts"] == gate.OWN_NAMES


def test_a_key_is_renewed_and_a_form_on_another_site_cannot_replace_it():
    page, key = DIRECT | {"Accept": "text/html"}, "a" * 32
    renewed = Headers(raw=answer(page | {"Cookie": f"drt_visitor={key}"})["headers"])
    assert renewed["Set-Cookie"].startswith(f"drt_visitor={key}; max-age=34560000;")
    assert "no-store" in renewed["Cache-Control"]
    assert "Set-Cookie" not in Headers(raw=answer(page, method="POST")["headers"])


def test_hosting_asks_no_outside_service_for_its_address(monkeypatch, capsys):
    asked = []
    monkeypatch.setattr(net_util, "get_external_ip", lambda: asked.append("outside"))
    monkeypatch.setattr(net_util, "get_internal_ip", lambda: None)
    monkeypatch.setattr(starlette_app, "create_streamlit_middleware", None)
    monkeypatch.setattr(server.cli, "main", lambda *_, **__: bootstrap._print_url(False))
    with patch_config_options({"server.address": "0.0.0.0", "server.headless": True}):
        server.serve([])
        assert not server_util.is_url_from_allowed_origins("https://elsewhere.example")
    assert "Local URL" in capsys.readouterr().out
    assert asked == []
