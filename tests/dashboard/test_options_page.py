"""Best option? A suggested line follows its terms, and the user's own stays."""

from io import BytesIO

import pandas as pd
import pytest

from drt_core.dashboard.parts.downloads import _export
from drt_core.dashboard.state.compared_options import comparison_of
from drt_core.dashboard.state.workspace import ROSTER
from drt_core.editing.edits import with_options
from drt_core.editing.line_edits import remove_line
from drt_core.editing.suggested_lines import has_own_lines
from drt_core.model.scenario_file import dump_scenario, parse_scenario
from drt_core.studies.roster.quotes import current_quote
from tests.dashboard.apps import button, opened, settled, text_of
from tests.studies.peak_town import peak_town
from tests.tiny import on_a_line

pytestmark = pytest.mark.usefixtures("fresh_store")


def test_the_line_is_saved_and_only_a_suggested_one_is_replaced():
    app, workspace = opened("sensitivity", peak_town(), question="Best option?")
    rosters, quote = workspace.jobs[ROSTER], current_quote(workspace.scenario)
    assert list(comparison_of(workspace).options) == ["vans", "line", "taxi", "neighbours"]
    sent = parse_scenario(dump_scenario(workspace.scenario), "file")
    assert (len(sent.lines), has_own_lines(sent), len(workspace.undo_stack)) == (1, False, 0)

    workspace.edit(lambda s: remove_line(s, "L1"))
    workspace.edit(lambda s: with_options(s, line_percent=50))
    assert "There is no line." in text_of(settled(app))
    settled(button(app, "Suggest a line").click())
    assert len(workspace.scenario.lines) == 1
    assert (workspace.jobs[ROSTER], current_quote(workspace.scenario)) == (rosters, quote)


def test_taxi_fares_turn_the_verdict_without_a_new_study():
    app, workspace = opened("sensitivity", peak_town(), question="Which roster?")
    rosters = workspace.jobs[ROSTER]
    assert "Vans are not the best choice here. Taxis cost" in text_of(app)
    workspace.edit(lambda s: s.replace(rates=s.rates.replace(taxi_base=500)))
    assert "Taxis cost" not in text_of(settled(app))
    assert workspace.jobs[ROSTER] is rosters


def test_private_cars_are_not_asked_about_options():
    app, workspace = opened("sensitivity", on_a_line([{"km": 3}], [{"km": 4}]))
    assert "Best option?" not in app.get("button_group")[0].options
    assert comparison_of(workspace) is None


def test_the_workbook_has_the_options_of_the_page():
    _, workspace = opened("sensitivity", peak_town(), question="Best option?")
    sheet = pd.read_excel(
        BytesIO(_export(workspace, "xlsx")), "Options", engine="openpyxl"
    ).set_index("Option")
    taxis = comparison_of(workspace).options["taxi"]
    assert sheet.loc["Taxi vouchers", "Cost a year (EUR)"] == round(taxis.cost_per_year, 2)
    assert sheet["Best"].dropna().index.tolist() == ["Taxi vouchers"]
