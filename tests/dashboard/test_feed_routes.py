from streamlit.testing.v1 import AppTest

from drt_core.dashboard.state.workspace import Workspace
from drt_core.model.place import Place
from drt_core.model.scenario import Scenario
from tests.dashboard.apps import button, settled, text_of
from tests.tiny_feed import HUB, bus_feed

BUSES = ("buses.zip", bus_feed("1 H N1", "1 N1 H", "2 B N1"), "application/zip")


def page():
    import streamlit as st

    from drt_core.dashboard.data_page import trains_step
    from drt_core.dashboard.sensitivity_page.feed_routes import take_from_feed

    draw = trains_step.choose if st.session_state.get("trains") else take_from_feed
    draw(st.session_state.workspace)


def started(trains=False):
    workspace = Workspace("local")
    workspace.create(Scenario(hub=Place(id="M", lat=HUB[0], lon=HUB[1])))
    app = AppTest.from_function(page, default_timeout=60)
    app.session_state.workspace, app.session_state.trains = workspace, trains
    return settled(app), workspace


def test_routes_are_used_added_and_undone():
    app, workspace = started()
    settled(app.file_uploader[0].set_value(BUSES))
    settled(app.multiselect[0].select("1 to N1"))
    settled(button(app, "Use these routes").click())
    settled(app.multiselect[0].select("2 to N1"))
    assert "only one direction" in text_of(app)
    settled(button(app, "Add").click())
    assert [line.name for line in workspace.scenario.lines] == ["1 to N1", "2 to N1"]
    workspace.undo()
    assert [line.name for line in workspace.scenario.lines] == ["1 to N1"]


def test_the_feed_that_gave_the_trains_is_offered():
    app, workspace = started(trains=True)
    settled(app.file_uploader[0].set_value(BUSES))
    settled(button(app, "Meet 1 departure and 1 arrival").click())
    assert workspace.scenario.trains
    app.session_state.trains = False
    assert settled(app).multiselect[0].options == ["1 to N1", "2 to N1"]
