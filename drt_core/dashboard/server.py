"""Start Streamlit on the shipped app. Its settings are in .streamlit/config.toml beside app.py."""

import sys

from streamlit.web import cli

from drt_core.folders import shipped_root


def serve(flags: list[str]) -> None:
    print("Starting the planner. Press Ctrl+C here to stop it.", file=sys.stderr)
    cli.main(["run", str(shipped_root() / "app.py"), *flags], prog_name="drt app")
