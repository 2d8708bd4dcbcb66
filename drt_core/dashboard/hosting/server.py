"""Start Streamlit on the shipped app. Its settings are in .streamlit/config.toml beside app.py."""

import importlib
import sys
import threading

from starlette.middleware import Middleware
from streamlit import config, net_util
from streamlit.web import cli
from streamlit.web.server.starlette import starlette_app

from drt_core.dashboard.hosting.gate import OWN_NAMES, Gate, is_hosted
from drt_core.folders import shipped_root

_streamlits_middleware = starlette_app.create_streamlit_middleware


def serve(flags: list[str]) -> None:
    """Run the dashboard's server until it is stopped. `flags` are passed on to Streamlit."""
    print("Starting the planner. Press Ctrl+C here to stop it.", file=sys.stderr)
    # The browser takes seconds to load Streamlit; the planner's own imports can run meanwhile.
    # Not the map's, though: a component registers itself only when imported by a page.
    threading.Thread(
        target=importlib.import_module, args=["drt_core.dashboard.parts.frame"], daemon=True
    ).start()
    forgo_address_lookup()
    # Streamlit offers middleware only to `st.App`, which opens no browser and no Unix socket.
    starlette_app.create_streamlit_middleware = _behind_the_gate
    cli.main(["run", str(shipped_root() / "app.py"), *flags], prog_name="drt app")


def forgo_address_lookup() -> None:
    """Stop Streamlit from asking an outside service for this computer's public address.

    Streamlit has no setting for this. It does so when it starts on every address, and whenever
    another site's page tries to connect.
    """
    net_util.get_external_ip = lambda: None  # type: ignore[assignment]


def _behind_the_gate() -> list[Middleware]:
    """Return Streamlit's middleware with the `Gate` in front of it.

    If the user has listed host names of their own, Streamlit is left to check those.
    """
    is_our_list = list(config.get_option("server.allowedHosts")) == OWN_NAMES
    if is_our_list:  # the gate also knows when they do not apply, and says why it refuses
        config.set_option("server.allowedHosts", [])
    any_name = is_hosted() or not is_our_list
    return [Middleware(Gate, any_name=any_name), *_streamlits_middleware()]
