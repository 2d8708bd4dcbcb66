"""Run a page without a browser."""

from streamlit.testing.v1 import AppTest

from drt_core.dashboard.workspace import Workspace
from drt_core.folders import shipped_root


def opened(page, scenario):
    workspace = Workspace("local")
    workspace.create(scenario)
    app = AppTest.from_file(str(shipped_root() / "pages" / f"{page}.py"), default_timeout=120)
    app.session_state.workspace = workspace
    return settled(app), workspace


def settled(app):
    for _ in range(2):
        app.run()
        for job in list(app.session_state.workspace.jobs.values()):
            job.wait(120)
    assert not app.run().exception
    assert "drt-text error" not in text_of(app)
    return app


def field(app, label):
    return next(each for each in app.text_input if each.label == label)


def text_of(app):
    return " ".join(element.proto.body for element in app.get("html"))


def button(app, label):
    return next(each for each in app.button if each.label == label)
