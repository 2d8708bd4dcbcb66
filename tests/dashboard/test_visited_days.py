"""A day of a study is open in one tab, while other tabs and other actions go on."""

import pytest

from drt_core import InputError
from drt_core.dashboard.state.tabs import Tabs
from drt_core.dashboard.state.workspace import Workspace
from drt_core.editing.edits import delete_place
from drt_core.editing.logged_days import without_log
from tests.dashboard.apps import button, opened, settled, text_of
from tests.files.reading import read
from tests.tiny import on_a_line

pytestmark = pytest.mark.usefixtures("fresh_store")
HOME = on_a_line([{"km": 1}, {"km": 2}, {"km": 3}], [{"km": 4}]).replace(name="Home")
DAY = HOME.replace(name="Day")


def dwelling(seconds):
    return lambda scenario: scenario.with_settings(dwell_s=seconds)


def without(place_id):
    return lambda scenario: delete_place(scenario, place_id)


def riders(scenario):
    return [party.id for party in scenario.demand]


def stored_days(tab):
    days = (each for each in tab.library.listings() if each.name.startswith("Day"))
    return [riders(tab.library.open(each.id).scenario) for each in days if not each.deleted]


def told(tab):
    return " ".join(notice.text for notice in tab.notices)


@pytest.fixture
def tab():
    """Its scenario has one undo step. Its day has lost D1, and can redo the loss of D2."""
    tab = Workspace("local")
    tab.create(HOME)
    tab.edit(dwelling(1))
    tab.visit_day(DAY, "Day 1")
    tab.edit(without("D1"))
    tab.edit(without("D2"))
    tab.undo()
    return tab


@pytest.fixture
def other(tab):
    return Workspace("local", tab.saved.id)


def erase(tab):
    scenario_id = tab.saved.id
    tab.delete(scenario_id)
    tab.library.delete_for_good(scenario_id)


ELSEWHERE = {
    "save": lambda other: other.edit(dwelling(2)),
    "rename": lambda other: other.edit(lambda scenario: scenario.replace(name="Renamed")),
    "delete": lambda other: other.delete(other.saved.id),
    "erase": erase,
}


@pytest.mark.parametrize("change", ELSEWHERE)
def test_another_tab_leaves_the_day_open_with_its_history(tab, other, change):
    ELSEWHERE[change](other)
    tab.catch_up()
    assert (bool(tab.visit), riders(tab.scenario)) == (True, ["D2", "D3"])
    tab.undo()
    assert tab.scenario == DAY
    tab.redo()
    tab.redo()
    tab.end_visit()
    tab.end_visit()
    assert (tab.visit, stored_days(tab)) == (None, [["D3"]])


def test_closing_the_day_catches_up_and_keeps_the_scenarios_history(tab, other):
    other.edit(dwelling(2))
    tab.end_visit()
    assert tab.saved == other.saved
    tab.undo()
    assert tab.scenario.settings.dwell_s == 1
    tab.undo()
    assert (tab.scenario, tab.saved.id) == (HOME, other.saved.id)


def test_closing_the_day_says_once_that_its_scenario_was_deleted(tab, other):
    other.delete(other.saved.id)
    tab.end_visit()
    assert "“Home” is no longer in your list" in told(tab)
    tab.notices.clear()
    tab.catch_up()
    assert tab.notices == []


WAYS_OUT = {
    "end": lambda tab: tab.end_visit(),
    "open": lambda tab: tab.open(tab.library.listings()[-1].id),
    "reopen": lambda tab: tab.open(tab.saved.id),
    "create": lambda tab: tab.create(HOME),
    "create empty": lambda tab: tab.create_empty("Empty", None),
    "delete": lambda tab: tab.delete(tab.saved.id),
    "next day": lambda tab: tab.visit_day(DAY, "Day 2"),
}


@pytest.mark.parametrize("way", WAYS_OUT)
def test_every_way_out_keeps_the_changed_day_once_and_says_so(tab, way):
    WAYS_OUT[way](tab)
    assert Workspace("local").saved.id == tab.saved.id
    assert stored_days(tab) == [["D2", "D3"]]
    assert "is in your list, as “Day”" in told(tab)


@pytest.mark.parametrize("way", WAYS_OUT)
def test_a_day_with_only_its_sliders_moved_is_not_kept(tab, way):
    tab.undo()
    tab.edit(dwelling(9))
    WAYS_OUT[way](tab)
    assert not any(each.name.startswith("Day") for each in tab.library.listings())
    assert "is in your list" not in told(tab)


def test_reopening_the_scenario_keeps_its_history(tab):
    tab.open(tab.saved.id)
    tab.undo()
    assert tab.scenario == HOME


def test_failing_to_open_another_scenario_leaves_the_day_open(tab):
    with pytest.raises(InputError):
        tab.open("unknown")
    assert (bool(tab.visit), riders(tab.scenario)) == (True, ["D2", "D3"])


@pytest.mark.parametrize(("undos", "kept"), [(0, ["D2", "D3"]), (1, ["D1", "D2", "D3"])])
def test_keep_it_saves_the_day_once_even_on_a_double_click(tab, undos, kept):
    for _ in range(undos):
        tab.undo()
    tab.create(tab.scenario)
    tab.create(tab.scenario)
    assert (tab.visit, tab.scenario.name, stored_days(tab)) == (None, "Day", [kept])


def test_a_tab_that_rests_keeps_its_day_and_one_that_is_closed_has_saved_it(tab):
    tab.finished_plan()
    assert (tab.rest(), riders(tab.scenario)) == (True, ["D2", "D3"])
    tabs = Tabs(lambda _: False, lambda _: None, kept_s=0)
    tabs.note_use("gone", tab)
    assert tabs.tidy(0)
    assert stored_days(Workspace("local")) == [["D2", "D3"]]


def test_undoing_a_day_does_not_erase_what_another_tab_made_of_it(tab, other):
    other.open(next(each.id for each in other.library.listings() if each.name == "Day"))
    other.edit(without("D3"))
    tab.undo()
    assert stored_days(tab) == [["D2"]]


def test_another_tabs_change_is_one_more_step_to_undo(tab, other):
    tab.end_visit()
    other.edit(dwelling(2))
    tab.catch_up()
    tab.undo()
    other.catch_up()
    assert other.scenario.settings.dwell_s == 1
    other.undo()
    assert (other.scenario.settings.dwell_s, other.saved.id) == (2, tab.saved.id)


def test_a_log_that_another_tab_erased_cannot_come_back_by_undo():
    log = "id,lat,lon,time\nA,47.1,9.5,2031-01-14 07:00\nSecret,47.1,9.5,2031-01-15 07:00"
    tab = Workspace("local")
    tab.create(read(log, day="2031-01-14").scenario)
    tab.edit(dwelling(1))
    Workspace("local").edit(without_log)
    tab.catch_up()
    tab.undo()
    assert b"Secret" not in tab.library.path.read_bytes()


def test_the_plan_page_still_shows_the_day_after_another_tabs_save():
    app, tab = opened("plan", HOME)
    tab.visit_day(DAY, "Day 1 of the study")
    tab.edit(without("D1"))
    Workspace("local", tab.saved.id).edit(dwelling(2))
    assert "Day 1 of the study" in text_of(settled(app))
    settled(button(app, "Keep it").click())
    assert (tab.visit, stored_days(tab)) == (None, [["D2", "D3"]])
