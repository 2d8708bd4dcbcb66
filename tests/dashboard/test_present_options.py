"""Present, with and without a study's options."""

import pytest

from drt_core.presentation.findings.option_findings import NAMES
from drt_core.presentation.maps.alternatives import ALTERNATIVES
from tests.dashboard.apps import opened, settled, text_of
from tests.studies.peak_town import peak_town

pytestmark = pytest.mark.usefixtures("fresh_store")


def switch(app):
    return app.segmented_control(key="way")


@pytest.fixture
def studied():
    return opened("sensitivity", peak_town(), question="Which roster?")[1].scenario


@pytest.mark.parametrize("way", ALTERNATIVES)
def test_without_a_study_the_switch_is_between_the_plans_alternatives(way):
    app, _ = opened("present", peak_town(), way=way)
    assert (switch(app).options, switch(app).value) == ([*ALTERNATIVES.values()], ALTERNATIVES[way])


def test_each_option_stands_beside_its_own_figures_only(studied):
    app, _ = opened("present", studied)
    assert (switch(app).options, switch(app).value) == ([*NAMES.values()], NAMES["vans"])
    for kind, name in NAMES.items():
        text = text_of(settled(switch(app).set_value(name)))
        assert "From the study of" in text
        assert bool(app.select_slider or app.slider) == ("s journey" in text) == (kind == "vans")
        assert ("Timetable of" in text) == (kind == "line" and bool(studied.lines))


def test_released_addresses_still_work_with_a_study(studied):
    for way, label in (ALTERNATIVES | {"walks": NAMES["vans"]}).items():
        for address in (way, ALTERNATIVES[way]):
            assert switch(opened("present", studied, way=address)[0]).value == label
