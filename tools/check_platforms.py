"""Ask pip where every dependency has a wheel. It installs and runs nothing on those systems."""

import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

_PYTHONS = ("3.11", "3.12", "3.13", "3.14")


def _glibc_2_28(processor: str) -> list[str]:
    older = (f"manylinux_2_{minor}_{processor}" for minor in range(17, 29))
    return [*older, f"manylinux2014_{processor}"]


_SYSTEMS = {
    "Windows, x64": ["win_amd64"],
    "Windows, ARM": ["win_arm64"],
    "macOS 14, Apple silicon": ["macosx_14_0_arm64"],
    "macOS 12, Intel": ["macosx_12_0_x86_64"],
    "Linux, x64": _glibc_2_28("x86_64"),
    "Linux, ARM": _glibc_2_28("aarch64"),
    "Alpine Linux": ["musllinux_1_2_x86_64"],
}


def resolves(tags: list[str], python: str) -> bool:
    project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text("utf-8"))
    command = [sys.executable, "-m", "pip", "install", "--dry-run", "--ignore-installed"]
    command += ["--only-binary=:all:", f"--python-version={python}"]
    command += [*(f"--platform={tag}" for tag in tags), *project["project"]["dependencies"]]
    with tempfile.TemporaryDirectory() as target:
        return subprocess.run([*command, "--target", target], capture_output=True).returncode == 0


if __name__ == "__main__":
    for system, platform_tags in _SYSTEMS.items():
        found = [python for python in _PYTHONS if resolves(platform_tags, python)]
        print(f"{system}: {', '.join(found) or 'none'}", flush=True)
