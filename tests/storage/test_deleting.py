import pytest

from drt_core import InputError, Scenario, solve
from drt_core.editing.logged_days import without_log
from drt_core.folders import cache_folder
from drt_core.model.map_area import AreaRef
from drt_core.roads.prepared_area import open_area, source_path
from drt_core.storage.kept_areas import give_up_area, kept_areas
from drt_core.storage.library import LOCAL, Library
from drt_core.storage.memory import PlanMemory
from tests.files.reading import read
from tests.tiny import on_a_line, problem_of
from tests.tiny_map import block


@pytest.fixture
def library(tmp_path):
    return Library(tmp_path / "store.sqlite", LOCAL)


def named(rider_id):
    """Its own matrices hold the id too."""
    scenario = on_a_line([{"km": 1.234}], [{"km": 2}]).to_dict()
    scenario["demand"][0]["id"] = scenario["matrices"]["ids"][1] = rider_id
    return Scenario.from_dict(scenario)


def planned(library, saved):
    memory = PlanMemory(library.path, library.owner, saved.id)
    plan = solve(saved.scenario, iterations=3)
    return memory.offer(problem_of(saved.scenario), plan, settled=True)


def erase(library, saved):
    library.set_deleted(saved.id, True)
    library.delete_for_good(saved.id)


def test_deleting_for_good_leaves_no_trace_in_the_file(library):
    kept, saved = library.add(named("Kept")), library.add(named("Secret"))
    planned(library, kept)
    library.pin("Mine", kept.id, kept.scenario, planned(library, kept))
    for dwell_s in (1, 2, 3):
        saved = library.save(saved, saved.scenario.with_settings(dwell_s=dwell_s))
        library.pin(f"Pin {dwell_s}", saved.id, saved.scenario, planned(library, saved))
    library.delete_for_good(saved.id)
    assert library.open(saved.id) == saved  # it must be deleted first
    erase(library, saved)
    planned(library, saved)  # a search in another tab ends late
    assert not any(b"Secret" in path.read_bytes() for path in library.path.parent.iterdir())
    assert (library.open(kept.id), library.pin_names()) == (kept, ["Mine"])
    assert PlanMemory(library.path, LOCAL).recall(problem_of(kept.scenario))


def test_a_copy_keeps_the_plans_and_matrices_that_it_shares(library):
    first, copy = (library.add(named("Shared")) for _ in range(2))
    planned(library, first)
    memory, problem = PlanMemory(library.path, LOCAL, copy.id), problem_of(copy.scenario)
    memory.recall(problem)
    erase(library, first)
    assert memory.recall(problem)
    assert library.open(copy.id) == copy
    erase(library, copy)
    assert b"Shared" not in library.path.read_bytes()


def test_nobody_deletes_anothers_scenario_for_good(library):
    saved = library.add(named("Mine"))
    library.set_deleted(saved.id, True)
    Library(library.path, "stranger").delete_for_good(saved.id)
    library.bring_back(saved.id)
    assert library.open(saved.id) == saved


def test_an_area_goes_with_its_last_owner(library, tmp_path, fresh_store):
    area_id = block(name="Going Street").area(tmp_path).id
    first, second, stranger = (Library(library.path, owner) for owner in "abc")
    assert [area.id for area in kept_areas(library)] == [area_id]  # prepared by a command
    for each in (first, second):
        each.add(Scenario(area=AreaRef(id=area_id, name=f"Town {each.owner}")))
    assert [[area.name for area in kept_areas(each)] for each in (first, stranger, library)] == [
        ["Town a"],
        [],
        [],
    ]
    for each in (stranger, first, first):
        give_up_area(each, area_id)
    assert (kept_areas(first), open_area(area_id).id) == ([], area_id)
    give_up_area(second, area_id)
    with pytest.raises(InputError, match="not on this computer"):
        open_area(area_id)
    files = [path for path in cache_folder("").rglob("*") if path.is_file()]
    assert not any(
        area_id in path.name or path.read_bytes()[:24] == area_id.encode() for path in files
    )


def test_the_shipped_area_cannot_be_removed(library, fresh_store, monkeypatch):
    monkeypatch.setattr("drt_core.storage.kept_areas.remove_area", pytest.fail)
    library.add(Scenario(area=AreaRef(id="liechtenstein")))
    give_up_area(library, "liechtenstein")
    assert kept_areas(library) == []
    assert source_path("liechtenstein").exists()


def test_a_booking_log_is_stored_once_and_wiped_when_no_scenario_has_it(library):
    log = "id,lat,lon,time\nA,47.1,9.5,2031-01-14 07:00\nSecret,47.1,9.5,2031-01-15 07:00"
    logged = read(log, day="2031-01-14").scenario
    first, second = library.add(logged), library.add(logged)
    first = library.save(first, first.scenario.with_settings(dwell_s=1))
    assert library.path.read_bytes().count(b"Secret") == 1
    erase(library, second)
    assert library.open(first.id) == first
    forgetful = library.save(first, without_log(first.scenario))
    assert b"Secret" not in library.path.read_bytes()
    undone = library.save(forgetful, first.scenario)
    assert library.open(first.id).scenario.log == logged.log
    erase(library, undone)
    assert b"Secret" not in library.path.read_bytes()
