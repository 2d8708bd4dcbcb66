"""Run an installed wheel from an empty folder: python -m tools.check_wheel SITE_FOLDER"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.driver import Visitor, chromium, dashboard


def check(site: Path, scratch: Path) -> None:
    folder = scratch / "elsewhere"
    folder.mkdir()
    own = {"DRT_DATA_DIR": str(scratch / "data"), "DRT_CACHE_DIR": str(scratch / "cache")}
    own["PYTHONPATH"] = str(site)

    def run(*arguments: str | Path) -> str:
        command = [sys.executable, *arguments]
        return subprocess.check_output(command, cwd=folder, env=os.environ | own, text=True)

    root = run("-c", "from drt_core.folders import shipped_root; print(shipped_root())")
    assert root.startswith(str(site.resolve())), f"the checkout answered, not the wheel: {root}"
    print(run(site / "bin" / "drt", "solve", "demo"))
    run(site / "bin" / "drt", "report", "demo", "--out", scratch / "report.html")
    with chromium() as browser, dashboard(folder, **own) as url:
        visitor = Visitor(browser)
        visitor.open(url)
        visitor.wait_for_routes()
    assert visitor.troubles == [], visitor.troubles
    assert "URL: http://127.0.0.1" in (folder / "server.log").read_text(), "not on loopback alone"
    assert [path.name for path in folder.iterdir()] == ["server.log"], "it wrote into the folder"
    print("The wheel solves, reports and serves the dashboard from another folder.")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        check(Path(sys.argv[1]), Path(temporary))
