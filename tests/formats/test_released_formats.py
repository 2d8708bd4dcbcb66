"""One file of each format version. Never make them again: every release must open them."""

import json
import shutil
from pathlib import Path

import drt_core
from drt_core import load_scenario
from drt_core.exchange.bundle import load_bundle
from drt_core.model.assemble import adopt_plan
from drt_core.model.plan import parse_plan
from drt_core.storage.library import Library
from tests.tiny import problem_of

HERE = Path(__file__).parent


def holds(whole, part):
    if isinstance(part, dict):
        return all(key in whole and holds(whole[key], value) for key, value in part.items())
    if isinstance(part, list):
        return len(whole) == len(part) and all(map(holds, whole, part))
    return whole == part


def test_scenario_1():
    path = HERE / "scenario-1.json"
    assert holds(load_scenario(path).to_dict(), json.loads(path.read_bytes()))


def test_plan_1():
    content = (HERE / "plan-1.json").read_bytes()
    assert holds(parse_plan(content, "plan").model_dump(mode="json"), json.loads(content))


def test_bundle_1():
    scenario, plan = load_bundle(HERE / "bundle-1.drt")
    assert [route.car for route in adopt_plan(problem_of(scenario), plan).routes] == ["R1"]


def test_store_1(tmp_path):
    library = Library(Path(shutil.copy(HERE / "store-1.sqlite", tmp_path)), "local")
    [kept] = [listing for listing in library.listings() if not listing.deleted]
    assert len(library.listings()) == 2
    assert (
        library.open(kept.id).scenario
        == library.pinned("Pinned")[0]
        == load_scenario(HERE / "scenario-1.json")
    )


def test_the_public_names():
    assert {"InputError", "Plan", "Scenario", "load_scenario", "save_scenario", "solve"} <= set(
        drt_core.__all__
    )
