"""Run a page without a browser."""

from streamlit.testing.v1 import AppTest

from drt_core.dashboard.state.workspace import Workspace
from drt_core.folders import shipped_root


def opened(page, scenario, **address):
    workspace = Workspace("local")
    workspace.create(scenario)
    app = AppTest.from_file(str(shipped_root() / "pages" / f"{page}.py"), default_timeout=120)
    app.session_state.workspace = workspace
    app.query_params.update(address)
    return settled(app), workspace


def settled(app):
    """Takes an app, or one of its widgets. It runs until no job has news for the page."""
    app, drawn = app.run(), []
    workspace = app.session_state.workspace
    while (jobs := list(workspace.jobs.values())) != drawn:
        for job in (drawn := jobs):
            job.wait(120)
        app.run()
    assert not app.exception
    assert "drt-text error" not in text_of(app), text_of(app).partition("drt-text error")[2][:300]
    return app


def field(app, label):
    return next(each for each in app.text_input if each.label == label)


def text_of(app):
    return " ".join(element.proto.body for element in app.get("html"))


def button(app, label):
    """The last, since a section may have the same name."""
    return [each for each in app.button if each.label == label][-1]
