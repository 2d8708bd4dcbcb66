"""Start Streamlit on the shipped app. Its settings are in .streamlit/config.toml beside app.py."""

import importlib
import sys
import threading

from streamlit.web import cli

from drt_core.folders import shipped_root


def serve(flags: list[str]) -> None:
    print("Starting the planner. Press Ctrl+C here to stop it.", file=sys.stderr)
    # The browser takes seconds to load Streamlit; the planner's own imports can run meanwhile.
    # Not the map's, though: a component registers itself only when imported by a page.
    threading.Thread(
        target=importlib.import_module, args=[f"{__package__}.frame"], daemon=True
    ).start()
    cli.main(["run", str(shipped_root() / "app.py"), *flags], prog_name="drt app")
