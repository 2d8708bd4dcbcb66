"""Scenario files, and the examples that ship with the planner."""

import json
from pathlib import Path

from drt_core.errors import InputError
from drt_core.folders import check_size, read_file, shipped_root, write_file
from drt_core.limits import MAX_SCENARIO_BYTES
from drt_core.model.json_file import check_format, parse_json
from drt_core.model.scenario import Scenario

EXAMPLES = ("demo", "paper", "service")


def load_scenario(source: str | Path) -> Scenario:
    """Read a scenario file, or a shipped example: "demo", "paper" or "service"."""
    path = Path(source)
    if source in EXAMPLES and not path.is_file():
        return load_example(str(source))
    scenario = parse_scenario(read_file(path, MAX_SCENARIO_BYTES), str(path))
    if scenario.area and scenario.area.file:  # relative to the scenario, wherever it is run from
        extract = path.absolute().parent / scenario.area.file
        scenario = scenario.replace(area=scenario.area.replace(file=str(extract)))
    return scenario


def load_example(name: str) -> Scenario:
    return load_scenario(shipped_root() / "data" / f"{name}.json")


def save_scenario(scenario: Scenario, path: str | Path) -> None:
    """Write a scenario file."""
    write_file(Path(path), dump_scenario(scenario))


def parse_scenario(content: bytes, source: str) -> Scenario:
    check_size(len(content), MAX_SCENARIO_BYTES, source)
    document = parse_json(content, source)
    if isinstance(document, dict) and "features" in document:
        raise InputError(f"{source} is a map layer, not a scenario. Import it as riders or stops.")
    check_format(document, "drt-scenario/3", source)
    return Scenario.from_dict(document, source)


def dump_scenario(scenario: Scenario) -> bytes:
    """Return the content of a scenario file.

    It has one line for each place, car and matrix, which keeps files both readable and small.
    """

    def compact(value: object) -> str:
        return json.dumps(value, ensure_ascii=False)

    lines = []
    for key, value in scenario.to_dict().items():
        if key in ("hubs", "stops", "demand", "cars", "trains") and value:
            text = "[\n" + ",\n".join(f"    {compact(entry)}" for entry in value) + "\n  ]"
        elif key == "matrices":
            text = json.dumps(value, ensure_ascii=False, separators=(",", ":"))
        else:
            text = compact(value)
        lines.append(f'  "{key}": {text}')
    return ("{\n" + ",\n".join(lines) + "\n}\n").encode()
