"""From a hub and its trains to an answer, and one of its days."""

import pytest

from drt_core.dashboard.state.study_days import open_day
from drt_core.dashboard.state.study_jobs import FLEETS, fleet_study
from drt_core.dashboard.state.workspace import Workspace
from drt_core.editing.edits import delete_place
from drt_core.files.imports.train_lists import typed_calls
from tests.dashboard.apps import button, field, opened, settled, text_of
from tests.files.reading import BASE
from tests.tiny import on_a_line

pytestmark = pytest.mark.usefixtures("fresh_store")
WITH_TRAINS = BASE.replace(trains=typed_calls("07:30, 08:00", "departure"))


def done(app):
    return [each.label for each in app.button if str(each.key).endswith("-done")]


def test_the_steps_lead_on_and_keep_to_one_scenario():
    app, workspace = opened("data", WITH_TRAINS, section="Make up riders")
    scenario_id = workspace.saved.id
    assert done(app) == ["Map area", "Trains"]
    button(app, "Use this demand").click().run()
    app.number_input[0].set_value(8).run()
    assert 0 < len(workspace.scenario.demand) < 10
    button(app, "Next: Vans").click().run()
    app.number_input[0].set_value(5).run()
    field(app, "Hours of service").set_value("6:00-7:45").run()
    assert "These hours miss 1 train, such as the 08:00" in text_of(app)
    button(app, "Fit them to the trains").click().run()
    assert {(van.seats, van.shifts[-1].end) for van in workspace.scenario.cars} == {(5, "09:30")}
    assert (done(app), workspace.saved.id) == (
        ["Map area", "Trains", "Demand", "Vans"],
        scenario_id,
    )


def test_a_population_file_weighs_the_homes_and_own_riders_stay():
    rider = {"id": "A", "lat": 47.16, "lon": 9.51}
    app, workspace = opened("data", WITH_TRAINS.replace(demand=[rider]), section="Demand")
    app.radio[0].set_value("forecast").run()
    app.radio[1].set_value("population").run()
    app.file_uploader[-1].set_value(("p.csv", b"lat,lon,n\n47.165,9.512,70", "text/csv")).run()
    next(box for box in app.selectbox if "counts the people" in box.label).set_value(2).run()
    scenario = workspace.scenario
    assert (scenario.forecast.homes, len(scenario.demand)) == ("population", 1)
    assert "for each 1,000 of the zone&#x27;s 70 residents" in text_of(app)
    button(app, "Trains").click().run()
    button(app, "Demand").click().run()
    assert (workspace.scenario, "Still open" in text_of(app)) == (scenario, False)


def test_a_day_opens_with_the_studys_plan_and_leaves_the_scenario_as_it_was():
    scenario = on_a_line([{"km": 3}] * 5, [{"km": 4, "seats": 2}]).replace(study={"days": 3})
    app, workspace = opened("sensitivity", scenario, question="How many cars?")
    assert "cars carry at least 95 % of riders on all 3 days tried" in text_of(app)
    job, sizing = workspace.jobs[FLEETS], fleet_study(workspace).usual
    size, count = min(sizing.plans), len(workspace.library.listings())
    open_day(workspace, sizing, 2, size)
    assert (
        workspace.finished_plan().result.plan.objective_min == sizing.plans[size][2].objective_min
    )
    workspace.edit(lambda day: day.with_settings(fleet_size=9))
    settled(app)
    assert (workspace.scenario, workspace.jobs[FLEETS]) == (scenario, job)
    assert len(workspace.library.listings()) == count

    open_day(workspace, sizing, 2, size)
    workspace.edit(lambda day: delete_place(day, "D1"))
    workspace.end_visit()
    assert "is in your list, as “Untitled, Day 3”" in workspace.notices[-1].text
    another_tab = Workspace("local")
    assert (another_tab.scenario, fleet_study(another_tab).usual.answer) == (
        scenario,
        sizing.answer,
    )
