"""Which roster? Picking and editing one, and what leaves the study alone."""

import re

import pytest

from drt_core.dashboard.state.quoted_roster import roster_study
from drt_core.dashboard.state.study_days import open_roster_day
from drt_core.dashboard.state.workspace import ROSTER, Workspace
from drt_core.editing.hour_worth import with_hour_worth
from drt_core.editing.rosters import hours_for_the_trains, hours_of_service
from drt_core.editing.van_type import van_type_of, with_vans
from drt_core.files.imports.train_lists import typed_calls
from drt_core.model.scenario_file import dump_scenario, parse_scenario
from drt_core.model.shift import van_hours, write_shifts
from drt_core.studies.roster.quotes import current_quote
from tests.dashboard.apps import button, opened, settled, text_of
from tests.files.reading import BASE
from tests.studies.peak_town import peak_town
from tests.tiny import on_a_line

pytestmark = pytest.mark.usefixtures("fresh_store")


def studied():
    return opened("sensitivity", peak_town(), question="How many cars?")  # its released address


def years_in(app):
    return set(re.findall(r"(€[\d,]+) a year(?:, or|\. A journey)", text_of(app)))


def test_sliders_and_taking_the_roster_leave_the_study_and_its_figure_alone():
    app, workspace = studied()
    job, quote, years = workspace.jobs[ROSTER], current_quote(workspace.scenario), years_in(app)
    assert (len(years), workspace.undo_stack.count(workspace.scenario)) == (1, 0)
    workspace.edit(lambda s: s.with_settings(max_walk_m=300, fleet_size=5, book_ahead_min=60))
    workspace.edit(lambda s: with_hour_worth(s, 0))
    assert "The study keeps walks of up to 0 m" in text_of(settled(app))
    assert (workspace.jobs[ROSTER], years_in(app)) == (job, years)

    sent = parse_scenario(dump_scenario(workspace.scenario), "file")
    assert current_quote(sent) == quote
    present, shown = opened("present", sent)
    assert (years_in(present), "other vans or settings" in text_of(present)) == (years, True)
    settled(button(present, "Use the study's").click())
    assert (years_in(present), "other vans or settings" in text_of(present)) == (years, False)
    assert shown.scenario.settings == peak_town().settings
    assert hours_of_service(shown.scenario) == peak_town().cars[0].shifts
    assert roster_study(Workspace("local")).answer.roster == job.value.answer.roster

    button(app, "Study the sliders' values").click().run()
    assert workspace.jobs[ROSTER] is not job


def test_an_edited_roster_is_tried_on_the_same_days_and_quoted():
    app, workspace = studied()
    before = roster_study(workspace).answer
    app.text_area[0].set_value("06:00-20:00\nmornings")
    button(app, "Try it on the same days").click().run()
    assert "Van 2: &#x27;mornings&#x27; cannot be read" in text_of(app)
    workspace.notices.clear()
    app.text_area[0].set_value("06:00-20:00")
    settled(button(app, "Try it on the same days").click())
    own = roster_study(workspace).answer
    assert (own.van_hours, van_hours(current_quote(workspace.scenario).roster)) == (14, 14)
    assert [day.riders.sum() for day in own.days] == [day.riders.sum() for day in before.days]

    settled(app.radio[0].set_value("recommended"))
    assert van_hours(current_quote(workspace.scenario).roster) == before.van_hours
    open_roster_day(workspace, roster_study(workspace), 1)
    served = workspace.finished_plan().figures["served_persons"]
    assert served == before.plans[1].figures["served_persons"]


def test_the_offered_buffer_is_taken_in_one_click():
    app, workspace = studied()
    offer = roster_study(workspace).buffer
    settled(button(app, f"Take a buffer of {offer.buffer_min:g} min").click())
    assert roster_study(workspace).answer.on_time_percent >= 95


def test_a_forecasts_day_takes_the_roster_and_real_riders_keep_their_vans():
    town = BASE.replace(trains=typed_calls("07:30, 08:00", "departure"), study={"days": 2})
    town = with_vans(town.replace(forecast={"riders_per_day": 2}), van_type_of(town), 3)
    _, workspace = opened("sensitivity", town, question="Which roster?")
    assert (
        tuple(van.shifts for van in workspace.scenario.cars)
        == roster_study(workspace).answer.roster
    )
    assert (len(workspace.scenario.cars), len(workspace.undo_stack)) == (1, 0)
    assert studied()[1].scenario.cars == peak_town().cars


def test_new_hours_of_service_just_reach_the_farthest_rider():
    def hours(km):
        riders = [{"km": km, "arrive_by": time} for time in ("06:00", "09:00", "12:00")]
        return write_shifts(hours_for_the_trains(on_a_line(riders, [])))

    # By road, 2 km as the crow flies take about 5 min each way, and 10 km about 18.
    assert (hours(2), hours(10)) == ("05:30-12:30", "05:00-13:00")
