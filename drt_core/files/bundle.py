"""The .drt file: a scenario with its map area and its plan, for a colleague who may be offline."""

import json
from pathlib import Path

from drt_core.errors import InputError
from drt_core.files.archives import open_zip, zipped
from drt_core.folders import check_size, read_file
from drt_core.jobs import Reporter, silent
from drt_core.limits import MAX_SCENARIO_BYTES
from drt_core.model.json_file import check_format, parse_json
from drt_core.model.map_area import AreaRef
from drt_core.model.plan import Plan, dump_plan, parse_plan
from drt_core.model.scenario import Scenario
from drt_core.model.scenario_file import dump_scenario, parse_scenario
from drt_core.presentation.sentences.small_print import CREDIT
from drt_core.roads.prepared_area import SHIPPED, keep_source, source_path

FORMAT = "drt-bundle/1"


def dump_bundle(scenario: Scenario, area_id: str | None, plan: Plan | None) -> bytes:
    """Return the bytes of a .drt file with the scenario, and with its area and plan if given."""
    files = {"manifest.json": json.dumps({"format": FORMAT, "credit": CREDIT}).encode()}
    area = AreaRef(id=area_id, name=scenario.area and scenario.area.name) if area_id else None
    files["scenario.json"] = dump_scenario(scenario.replace(area=area or _without_file(scenario)))
    if plan:
        files["plan.json"] = dump_plan(plan)
    if area_id and area_id != SHIPPED.id:  # every planner has the shipped one
        files["area.osm.pbf"] = source_path(area_id).read_bytes()
    return zipped(files)


def load_bundle(path: Path) -> tuple[Scenario, Plan | None]:
    return parse_upload(read_file(path, MAX_SCENARIO_BYTES), str(path))


def parse_upload(
    content: bytes, source: str, report: Reporter = silent
) -> tuple[Scenario, Plan | None]:
    """Read the scenario, and any plan, from someone else's .drt or scenario file.

    The scenario that is returned names no path to read.
    """
    check_size(len(content), MAX_SCENARIO_BYTES, source)
    files = {"scenario.json": content}
    if content.startswith(b"PK"):
        with open_zip(content, source) as archive:
            if "manifest.json" not in archive.namelist():
                raise InputError(f"{source} is not a {FORMAT} file: it has no manifest.")
            check_format(parse_json(archive.read("manifest.json"), source), FORMAT, source)
            parts = {"scenario.json"} | {"plan.json", "area.osm.pbf"} & set(archive.namelist())
            files = {name: archive.read(name) for name in parts}
    scenario = parse_scenario(files["scenario.json"], source)
    plan = parse_plan(files["plan.json"], source) if "plan.json" in files else None
    area = _without_file(scenario)
    if "area.osm.pbf" in files:
        area = AreaRef(id=keep_source(files["area.osm.pbf"], report).id, name=area and area.name)
    return scenario.replace(area=area), plan


def _without_file(scenario: Scenario) -> AreaRef | None:
    return scenario.area and scenario.area.replace(file=None)
