"""What the dashboard says and offers when the store holds a damaged row."""

import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from streamlit.testing.v1 import AppTest

from drt_core.dashboard.state.background import OUR_FAULT
from drt_core.dashboard.state.workspace import Workspace
from drt_core.folders import shipped_root
from drt_core.storage.database import default_path
from tests.dashboard.apps import button, settled, text_of

pytestmark = pytest.mark.usefixtures("fresh_store")
NEWS = "The scenario “Version 1” cannot be read. It is kept under Data › Scenarios › Set aside"


@pytest.fixture(autouse=True)
def _damaged_store(fresh_store):
    shutil.copy(Path(__file__).parents[1] / "formats" / "store-1.sqlite", default_path())
    with closing(sqlite3.connect(default_path())) as db, db:
        body = b'{"demand": [{"name": "Secret"}]}'
        db.execute("UPDATE scenarios SET body = ? WHERE NOT deleted", [body])
        db.execute("UPDATE scenarios SET deleted = 0")


def data_page(owner):
    app = AppTest.from_file(str(shipped_root() / "pages" / "data.py"), default_timeout=120)
    app.session_state.workspace = Workspace(owner)
    app.query_params["section"] = "Scenarios"
    return app


def test_the_owner_alone_is_told_once_and_can_delete_it_for_good():
    assert "Version 1" not in text_of(settled(data_page("stranger")))
    app = settled(data_page("local"))
    assert text_of(app).count(NEWS) == 1
    assert app.session_state.workspace.scenario.name == "Version 1 (2)"

    app = settled(data_page("local"))
    assert NEWS not in text_of(app)
    assert [each.label for each in app.get("download_button")] == ["Download"]
    assert "still cannot be read" in text_of(button(app, "Try again").click().run())
    button(app, "Yes, delete for good").click().run()
    assert (list(app.exception), list(app.get("download_button"))) == ([], [])
    assert b"Secret" not in default_path().read_bytes()


def test_a_fault_while_the_workspace_opens_shows_no_traceback(monkeypatch):
    app = data_page("local")
    monkeypatch.setattr(Workspace, "catch_up", lambda _: {}["fault"])
    app.run()
    assert not app.exception
    assert OUR_FAULT[:40] in text_of(app)
