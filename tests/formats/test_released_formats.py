"""One file of each format version. Never make them again: every release must open them."""

import hashlib
import json
import shutil
from pathlib import Path

import pytest

import drt_core
from drt_core import load_scenario
from drt_core.dashboard.state.local_roads import restore
from drt_core.editing.logged_days import with_logged_day
from drt_core.files.bundle import load_bundle
from drt_core.model.plan import dump_plan, parse_plan
from drt_core.roads.prepared_area import open_area, source_path
from drt_core.routing.assemble import adopt_plan
from drt_core.storage.library import Library
from drt_core.storage.memory import PlanMemory
from tests.tiny import RELEASED_SERVICE, problem_of
from tests.tiny_map import place

HERE = Path(__file__).parent


def holds(whole, part):
    if isinstance(part, dict):
        return all(key in whole and holds(whole[key], value) for key, value in part.items())
    if isinstance(part, list):
        return len(whole) == len(part) and all(map(holds, whole, part))
    return whole == part


def keys_of(document):
    if isinstance(document, dict):
        return set(document).union(*map(keys_of, document.values()))
    return set().union(*map(keys_of, document)) if isinstance(document, list) else set()


def test_scenario_1():
    path = HERE / "scenario-1.json"
    assert holds(load_scenario(path).to_dict(), json.loads(path.read_bytes()))


def test_scenario_2_with_a_forecast():
    path = HERE / "scenario-2-forecast.json"
    assert holds(load_scenario(path).to_dict(), json.loads(path.read_bytes()))


def test_scenario_3_with_a_roster():
    path = HERE / "scenario-3-roster.json"
    assert holds(load_scenario(path).to_dict(), json.loads(path.read_bytes()))


def test_scenario_3_with_a_line_and_options():
    path = HERE / "scenario-3-lines.json"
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


def test_store_1_learns_whose_its_pins_are(tmp_path):
    library = Library(Path(shutil.copy(HERE / "store-1.sqlite", tmp_path)), "local")
    pins = {each.deleted: library.pin_names(each.id) for each in library.listings()}
    assert pins == {False: ["Pinned"], True: []}


def test_store_1_learns_whose_its_plans_are(tmp_path):
    library = Library(Path(shutil.copy(HERE / "store-1-plans.sqlite", tmp_path)), "local")
    planned = library.open(library.listings()[0].id)
    for saved, remembered in ((library.add(drt_core.Scenario()), True), (planned, False)):
        library.set_deleted(saved.id, True)
        library.delete_for_good(saved.id)
        plan = PlanMemory(library.path, "local").recall(problem_of(planned.scenario))
        assert bool(plan) == remembered


def test_store_2(tmp_path):
    library = Library(Path(shutil.copy(HERE / "store-2.sqlite", tmp_path)), "local")
    [listing] = library.listings()
    scenario = library.open(listing.id).scenario
    assert scenario == load_scenario(HERE / "scenario-2.json")
    assert library.pin_names(listing.id) == ["Pinned"]
    remembered = PlanMemory(library.path, "local").recall(problem_of(scenario)).plan
    assert remembered.routes == library.pinned("Pinned")[1].routes != ()


def test_scenario_2():
    path = HERE / "scenario-2.json"
    assert holds(load_scenario(path).to_dict(), json.loads(path.read_bytes()))


def test_plan_2():
    content = (HERE / "plan-2.json").read_bytes()
    plan, scenario = parse_plan(content, "plan"), load_scenario(HERE / "scenario-2.json")
    assert holds(plan.model_dump(mode="json"), json.loads(content))
    assert adopt_plan(problem_of(scenario), plan).objective_min == plan.objective_min


def test_version_1_is_written_with_its_own_keys_alone():
    path = HERE / "scenario-1.json"
    assert load_scenario(path).to_dict() == json.loads(path.read_bytes())
    written = json.loads(dump_plan(drt_core.solve(load_scenario(path), iterations=5)))
    released = json.loads((HERE / "plan-1.json").read_bytes())
    assert keys_of(written) == keys_of(released)
    assert written["format"] == "drt-plan/1"


def test_a_plan_that_store_1_remembers_is_found_with_its_proof(tmp_path):
    library = Library(Path(shutil.copy(HERE / "store-1-plans.sqlite", tmp_path)), "local")
    scenario = library.open(library.listings()[0].id).scenario
    plan, settled = PlanMemory(library.path, "local").recall(problem_of(scenario))
    assert (settled, plan.optimal, plan.objective_min) == (True, True, 2 * 3 + 2)


def test_a_pinned_plan_that_missed_the_way_to_the_platform_still_opens_and_says_what_changed(
    tmp_path,
):
    library = Library(Path(shutil.copy(HERE / "store-1-plans.sqlite", tmp_path)), "local")
    scenario, pinned = library.pinned("Tight")
    result, changes = restore(scenario, pinned)
    assert [(r.car, [s.at for s in r.stops]) for r in result.plan.routes] == [
        ("R1", ["D2"]),
        ("R2", ["D3"]),
    ]
    assert "D1 no longer fits" in changes
    assert "the times of 2 parties moved" in changes


def test_area_1(fresh_store):
    content = (HERE / "area-1.osm.pbf").read_bytes()
    area_id = hashlib.sha256(content).hexdigest()[:24]
    source_path(area_id).write_bytes(content)
    travel = open_area(area_id).network().travel([place(100, 0), place(0, 0)], 0)
    assert travel.drive_m[0, 1] == pytest.approx(100, abs=1)


def test_the_public_names():
    assert {"InputError", "Plan", "Scenario", "load_scenario", "save_scenario", "solve"} <= set(
        drt_core.__all__
    )


def test_scenario_2_with_trains_a_log_and_traffic_also_in_store_3(tmp_path):
    path = HERE / "scenario-2-log.json"
    scenario = load_scenario(path)
    assert holds(scenario.to_dict(), json.loads(path.read_bytes()))
    library = Library(Path(shutil.copy(HERE / "store-3.sqlite", tmp_path)), "local")
    assert library.open(library.listings()[0].id).scenario == scenario
    [party] = with_logged_day(scenario, "2031-01-15").demand
    assert (party.id, party.lat, party.arrive_by) == ("25", 47.14, "07:00")


def test_scenario_3_and_plan_3():
    path, content = HERE / "scenario-3.json", (HERE / "plan-3.json").read_bytes()
    scenario, plan = load_scenario(path), parse_plan(content, "plan")
    assert holds(scenario.to_dict(), json.loads(path.read_bytes()))
    assert holds(plan.model_dump(mode="json"), json.loads(content))
    assert adopt_plan(problem_of(scenario), plan).routes == plan.routes
    assert plan.objective_min == 10 + 2 * 239


def test_the_service_example_as_it_was_released():
    scenario = load_scenario(RELEASED_SERVICE)
    assert holds(scenario.to_dict(), json.loads(RELEASED_SERVICE.read_bytes()))
    assert not any(car.shifts for car in scenario.cars)
    assert not scenario.has_bookings


def test_scenario_3_and_plan_3_with_bookings():
    path, content = HERE / "scenario-3-bookings.json", (HERE / "plan-3-bookings.json").read_bytes()
    scenario, plan = load_scenario(path), parse_plan(content, "plan")
    assert holds(scenario.to_dict(), json.loads(path.read_bytes()))
    assert holds(plan.model_dump(mode="json"), json.loads(content))
    assert adopt_plan(problem_of(scenario), plan) == plan
    assert [offer.id for offer in plan.offers] == ["D1", "D2"]
