"""Nothing that the user has is lost, outdated or left running."""

import io
import threading

import pandas as pd
import pytest
from streamlit.runtime.media_file_manager import MediaFileManager

from drt_core import load_scenario, solve
from drt_core.dashboard.parts.map_events import new_events
from drt_core.dashboard.parts.undo_keys import take_steps
from drt_core.dashboard.sensitivity_page import one_setting
from drt_core.dashboard.state import plan_jobs
from drt_core.dashboard.state.workspace import Workspace
from drt_core.editing.additions import place_hub
from drt_core.editing.edits import change_place, move_set_down
from drt_core.files.bundle import dump_bundle, parse_upload
from tests.dashboard.apps import button, opened, settled, text_of
from tests.tiny import on_a_line

pytestmark = pytest.mark.usefixtures("fresh_store")
TWO_WAYS = on_a_line([{"km": 1}, {"km": -1}], [{"km": 0}] * 2)


def section(app, name):
    app.segmented_control[0].set_value(name)
    return app.run()


def one_car(scenario):
    return scenario.with_settings(fleet_size=1)


def test_a_colleagues_worse_plan_does_not_replace_a_proven_one():
    app, workspace = opened("data", TWO_WAYS)
    problem = workspace.finished_plan().result.problem
    proven = workspace.memory.offer(problem, solve(TWO_WAYS, solver="exact"), settled=True)
    theirs = dump_bundle(TWO_WAYS, None, worse := solve(one_car(TWO_WAYS), iterations=5))
    app.file_uploader[0].set_value(("theirs.drt", theirs, "application/zip")).run()
    assert "You already had a better plan" in text_of(app)
    plan = workspace.finished_plan().result.plan
    assert (plan.optimal, plan.objective_min) == (True, proven.objective_min)
    assert plan.objective_min < worse.objective_min


def test_pin_it_pins_the_plan_of_an_edit_that_came_after_the_button_was_drawn():
    app, workspace = opened("sensitivity", TWO_WAYS)
    section(app, "Compare two plans")
    workspace.edit(one_car)
    button(app, "Pin it").click().run()
    scenario, plan = workspace.library.pinned("Plan 1")
    assert (scenario.settings.fleet_size, len(plan.routes)) == (1, 1)


@pytest.fixture
def makers(monkeypatch):
    """What each download button would call, by its file's name."""
    makers, add_deferred = {}, MediaFileManager.add_deferred

    def noting(manager, make, *arguments, **options):
        makers[options["file_name"]] = make
        return add_deferred(manager, make, *arguments, **options)

    monkeypatch.setattr(MediaFileManager, "add_deferred", noting)
    return makers


def test_a_click_straight_after_the_anonymous_switch_never_gives_the_full_report(makers):
    app, _ = opened("data", TWO_WAYS)
    settled(button(app, "Export").click())
    for wanted, name in ((True, "Untitled-report.html"), (False, "Untitled-report-anonymous.html")):
        drawn_before = makers[name]
        app.toggle[0].set_value(wanted).run()
        assert b"What this file reveals" in drawn_before()
    assert b"What this file reveals" not in makers["Untitled-report.html"]()


def test_downloads_and_solver_runs_take_such_an_edit_too(makers):
    app, workspace = opened("data", TWO_WAYS)
    settled(button(app, "Export").click())
    files = {name: make() for name, make in makers.items()}
    workspace.edit(one_car)
    tables = makers.pop("Untitled-tables.xlsx")  # they hold no setting, and get their own edit
    assert len(files) > 5
    assert [name for name, make in makers.items() if make() == files[name]] == []
    assert len(parse_upload(makers["Untitled.drt"](), "")[1].routes) == 1
    assert makers["Untitled-report.html"]().count(b'class="driver"') == 1
    workspace.edit(lambda scenario: change_place(scenario, "D1", name="Renamed"))
    assert pd.read_excel(io.BytesIO(tables()))["name"][0] == "Renamed"

    app, workspace = opened("solver", TWO_WAYS)
    app.slider[0].set_value(1).run()
    workspace.edit(one_car)
    button(app, "Run").click().run()
    assert workspace.jobs["trials"].about == workspace.finished_plan().result.problem.key
    workspace.rest()


def test_an_earlier_plans_tables_cannot_be_downloaded_while_the_new_one_is_made(monkeypatch):
    app, workspace = opened("plan", TWO_WAYS)
    assert not any(each.disabled for each in app.get("download_button"))
    go_on, run_solver = threading.Event(), plan_jobs.run_solver
    monkeypatch.setattr(plan_jobs, "run_solver", lambda *a: go_on.wait(60) and run_solver(*a))
    monkeypatch.setattr("drt_core.dashboard.parts.frame._PATIENCE_S", 0)
    workspace.edit(one_car)
    assert {each.disabled for each in app.run().get("download_button")} == {True}
    go_on.set()


def test_a_sweep_ends_when_its_stop_button_goes(monkeypatch):
    def endless(_sweep, _executor, _memory, _search, cancelled):
        while not cancelled():
            threading.Event().wait(0.01)
        yield from ()

    monkeypatch.setattr(one_setting.Sweep, "run", endless)
    monkeypatch.setattr(one_setting, "SMALL", 0)
    app, workspace = opened("sensitivity", TWO_WAYS)
    section(app, "How far to walk?")
    for outdate in (
        lambda: workspace.edit(one_car),
        lambda: app.text_input[0].set_value("0, 50").run(),
    ):
        button(app.run(), "Run the sweep").click().run()
        job = workspace.jobs["sweep-walk"]
        workspace.edit(lambda s: s.with_settings(max_walk_m=s.settings.max_walk_m + 1))
        assert not job.cancelled()  # it sweeps that setting anyway
        outdate()
        job.wait(60)
        assert not job.running


@pytest.mark.parametrize(("share", "story"), [(0.14, None), (0.95, "At most 5.3 % above")])
def test_a_stopped_proof_is_never_green_and_can_be_tried_again(share, story):
    app, workspace = opened("plan", TWO_WAYS)
    result = workspace.finished_plan().result
    bound = {"lower_bound_min": share * result.plan.objective_min}
    workspace.memory.offer(result.problem, result.plan.model_copy(update=bound), settled=True)
    workspace.replan()
    text = text_of(settled(app))
    assert "drt-text success" not in text
    assert story in text if story else "At most" not in text
    button(app, "Look longer for a proof").click()
    assert "Proven best" in text_of(settled(app))


def test_any_edit_that_loses_a_set_down_point_says_so(demo):
    workspace = Workspace("local")
    workspace.create(move_set_down(load_scenario("demo"), "M", 47.1684, 9.5076))
    workspace.edit(lambda scenario: place_hub(scenario, 47.16, 9.51))
    assert "left your set-down point behind" in workspace.notices[-1].text


def test_a_key_undoes_one_step_however_many_maps_have_been_opened_since():
    workspace = Workspace("local")
    for dwell_s in (1, 2, 3, 4):
        workspace.edit(lambda scenario, new=dwell_s: scenario.with_settings(dwell_s=new))
    steps = [{"number": number, "type": "undo", "onTheMap": False} for number in (1, 2)]
    take_steps(workspace, {"page": "p", "steps": steps[:1]})
    for frame in "abcdefghijklmnop":
        list(new_events(workspace, {"frame": frame, "events": [{"number": 1, "type": "hello"}]}))
    take_steps(workspace, {"page": "p", "steps": steps})
    assert workspace.scenario.settings.dwell_s == 2
    assert workspace.notices[-1].text == "Undid a change. Time at each stop (s): 2, not 3."
