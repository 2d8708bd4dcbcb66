import tomllib
from pathlib import Path

from packaging.requirements import Requirement


def test_the_last_numba_for_intel_macs_and_its_numpy_are_allowed():
    project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text("utf-8"))
    wanted = {r.name: r.specifier for r in map(Requirement, project["project"]["dependencies"])}
    assert "0.62.1" in wanted["numba"]
    assert "2.3.5" in wanted["numpy"]
