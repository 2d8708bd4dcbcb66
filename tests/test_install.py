import re
import tomllib
from pathlib import Path

from packaging.requirements import Requirement

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
ALLOWED = {each.name: each.specifier for each in map(Requirement, PROJECT["dependencies"])}


def test_the_last_numba_for_intel_macs_and_its_numpy_are_allowed():
    assert "0.62.1" in ALLOWED["numba"]
    assert "2.3.5" in ALLOWED["numpy"]


def test_only_the_tested_series_of_numba_are_allowed():
    """0.62 has no wheel for Python 3.14, which therefore needs the later series."""
    releases = [f"0.{minor}.{patch}" for minor in range(55, 80) for patch in range(3)]
    allowed = list(ALLOWED["numba"].filter([*releases, "1.0.0"]))
    assert allowed == ["0.62.1", "0.62.2", "0.68.0", "0.68.1", "0.68.2"]


def test_the_numba_that_ci_pins_is_allowed():
    pins = (ROOT / ".ci" / "constraints.txt").read_text("utf-8")
    [pinned] = re.findall(r"^numba==(\S+)", pins, re.MULTILINE)
    assert pinned in ALLOWED["numba"]
