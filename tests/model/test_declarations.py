"""A key that is declared once shows up everywhere. `exit_min` is the example."""

import pytest

from drt_core import InputError
from drt_core.figures.plan_figures import figures_of
from drt_core.model.settings import Settings
from drt_core.presentation.findings.sweep_phrases import value_in_words
from drt_core.presentation.plan_tables import all_tables
from drt_core.presentation.sentences.stories import party_story
from drt_core.routing.verifier import broken_rules
from drt_core.studies.days.questions import question_of
from drt_core.studies.sweep import SWEEPABLE
from drt_core.studies.sweep_values import worth_varying
from tests.tiny import on_a_line, problem_of, solved


def off_the_train(**settings):
    parties = [{"km": 4, "direction": "from_hub", "earliest": "17:30"}]
    return on_a_line(parties, [{"km": 0}], hub_walk_m=80, max_wait_min=0, **settings)


def test_riders_get_time_to_leave_their_train():
    result = solved(off_the_train(exit_min=3))
    assert result.plan.routes[0].hub_s == 17.5 * 3600 + 3 * 60 + 60  # and 80 m at 80 m a minute
    assert result.plan.objective_min == 4 + 0.5  # the drive and the dwell alone
    assert figures_of(result)["longest_hub_wait_min"] == 0
    story = party_story(result, result.scenario.demand[0])
    assert "3 min to leave it, walk 80 m, no wait, board R1 at 17:34" in story


def test_the_verifier_sees_a_car_that_leaves_before_they_are_off():
    hasty = solved(off_the_train())
    broken = broken_rules(off_the_train(exit_min=3), hasty.problem.travel, hasty.plan)
    assert [each.rule for each in broken] == ["boarding"]


def test_it_leaves_trips_to_the_hub_alone():
    plain = on_a_line([{"km": 4, "arrive_by": "07:30"}], [{"km": 0}], layover_s=60)
    assert problem_of(plain.with_settings(exit_min=3)).key == problem_of(plain).key


def test_files_limits_exports_sweeps_and_cache_keys_follow_from_the_declaration():
    plain, slow = off_the_train(), off_the_train(exit_min=3)
    assert (plain.format, slow.format) == ("drt-scenario/2", "drt-scenario/3")
    assert "exit_min" not in plain.to_dict()["settings"]
    result = solved(slow)
    assert result.plan.format == "drt-plan/3"
    with pytest.raises(InputError, match="exit_min: -1 must be at least 0"):
        off_the_train(exit_min=-1)
    assert (
        dict(all_tables(result)["assumptions"].to_numpy())["Time to leave the train (min)"] == "3"
    )
    assert "exit_min" in worth_varying(slow)
    assert value_in_words(slow, "exit_min", 2) == "2 min to leave the train"
    assert problem_of(slow).key != problem_of(plain).key
    assert slow.digest("plan") != plain.digest("plan")
    assert question_of(slow) != question_of(plain)


def test_every_setting_has_a_label_and_help_and_every_number_its_limits_and_phrase():
    for name, key in Settings.declared().items():
        assert key.label, name
        assert key.help, name
        if name in SWEEPABLE:
            assert key.limits, name
            assert "{}" in key.phrase or name == "fleet_size", name  # which is told by its cars
