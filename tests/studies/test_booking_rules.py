"""What notice and the pick-up window buy, and that dispatched days stay as they fell."""

import pytest

from drt_core import evaluate, solve, sweep
from drt_core.cli.main import main
from drt_core.demand.seeded_days import days_of
from drt_core.model.plan import parse_plan
from drt_core.model.scenario_file import save_scenario
from drt_core.presentation.findings.booking_rule_findings import (
    luck_note,
    rules_answer,
    window_answer,
)
from drt_core.presentation.report.document import write_report
from drt_core.routing.assemble import solution_from
from drt_core.routing.solvers.search import Search
from drt_core.studies.days.booking_rules import (
    FLEET,
    NOTICE,
    WINDOW,
    RuleStudy,
    rule_table,
    study_rules,
)
from drt_core.studies.days.day_planner import DayPlanner, Variant
from drt_core.studies.days.day_plans import DayPlan
from tests.routing.solvers.test_dispatch_properties import busy_day
from tests.routing.test_bookings import day
from tests.tiny import problem_of, solved

pytestmark = pytest.mark.usefixtures("fresh_store")
LATE = {"km": 5, "arrive_by": "07:30", "booked_at": "07:21"}  # 3½ min of notice; 5 are needed


def counted_study(notice, window):
    """Days of 20 riders, with those refused on each under each rule."""

    def plans(refused, sooner):
        figures = [
            {"served_persons": 20 - n, "unserved_persons": n, "total_min": 10 * (20 - n)}
            for n in refused
        ]
        return [DayPlan((), 1, 0, f, [], [], [], sooner) for f in figures]

    rules = {(NOTICE, value): plans(own, min(value // 6, 20)) for value, own in notice.items()}
    rules |= {(WINDOW, value): plans(own, 0) for value, own in window.items()}
    return RuleStudy(days_of(day(LATE), None, riders=20), rules, "", 1)


def test_a_rule_is_named_only_if_its_gain_is_more_than_chance():
    now = [4, 4, 2, 2]
    study = counted_study(
        {0: now, 30: [0, 4, 2, 2], 60: [2, 3, 1, 0], 1440: [1, 0, 0, 0]},
        {5: [6, 6, 4, 4], 10: now, 20: [4, 4, 2, 1]},
    )
    table = rule_table(study, NOTICE)
    assert list(table["refused_percent"]) == [15, 10, 7.5, 1.25]
    # At 30 min the days gain 1 ± 3.18, and at 60 min 1.5 ± 0.92.
    assert list(table["is_sure"]) == [False, False, True, True]
    assert plain(rules_answer(study)) == (
        "On 4 made-up days of about 20 riders with 1 van, 15.0 % are refused, 3.0 a day. The "
        "shortest "
        "notice that surely helps is 1 h. It makes that 7.5 %, if the 50 % who book later keep to "
        "it. If all booked by the evening before, it would be 1.2 %."
    )
    assert plain(window_answer(study)) == (
        "Riders are now told a pick-up window of 10 min. One of 5 min would refuse 25.0 %. A "
        "longer one makes no sure difference."
    )


def test_a_gain_that_more_notice_loses_again_is_not_urged():
    now = [4] * 10
    study = counted_study({0: now, 30: [3] * 10, 60: [5] * 10, 1440: [0] * 10}, {10: now})
    study.plans[FLEET, 2] = study.plans[NOTICE, 30]
    assert "surely" not in rules_answer(study)
    assert plain(rules_answer(study)).endswith("one more van and no new rule, it would be 15.0 %.")


def test_the_full_report_gives_the_answer_and_the_anonymous_one_does_not():
    study, result = counted_study({0: [2, 2], 1440: [0, 0]}, {10: [2, 2]}), solved(day(LATE), None)
    full, anonymous = (
        write_report(result, result, None, each, rules=study).decode() for each in (False, True)
    )
    assert "10.0 % are refused" in plain(full)
    assert "booking rules?" not in anonymous


def plain(text):
    return text.replace("\N{NO-BREAK SPACE}", " ")


def test_few_days_are_not_taken_to_show_that_a_rule_makes_no_difference():
    few, many = (
        counted_study(
            {0: [1, 0] * n, 60: [0, 1] * n, 1440: [0] * 2 * n}, {5: [0, 1] * n, 10: [1, 0] * n}
        )
        for n in (2, 5)
    )
    assert "no sure difference" not in rules_answer(few) + window_answer(few)
    assert luck_note(few).startswith("With so few days")
    assert "up to 1 h of notice makes no sure difference" in rules_answer(many)
    assert window_answer(many).endswith("Others from 5 to 10 min make no sure difference.")
    assert "within about 3.8 points" in luck_note(many)  # 2.262 × 1.054 ÷ √10 riders of 20


def test_no_rule_is_urged_where_nobody_is_refused():
    study = counted_study(dict.fromkeys((0, 60, 1440), [0] * 4), dict.fromkeys((5, 10), [0] * 4))
    assert rules_answer(study).endswith("nobody is refused, so notice would buy nothing there.")


def test_notice_cures_bookings_that_come_too_late_and_the_window_does_not():
    scenario = day(LATE, LATE | {"km": 5.01}).replace(study={"days": 3})
    scenario = scenario.replace(cars=[scenario.cars[0].replace(seats=20)])
    *_, study = study_rules(DayPlanner(days_of(scenario, None), Search()))
    notice = rule_table(study, NOTICE)
    assert list(notice["refused_percent"]) == [100, 0, 0, 0, 0, 0, 0]
    assert list(notice["sooner_percent"]) == [0, *[100] * 6]
    assert set(rule_table(study, WINDOW)["refused_percent"]) == {100}


def test_a_day_runs_alike_in_a_study_in_a_sweep_and_on_its_own():
    scenario = busy_day(0)
    planner = DayPlanner(days_of(scenario, None), Search())
    for size in (1, 3, 2):
        own = planner.days.scenario(0).with_settings(fleet_size=size)
        assert planner.best(Variant(), 0, size).solution == solution_from(
            problem_of(own), solve(own)
        )
    walks_m = [0, 200, 400]
    alone = [solve(scenario.with_settings(max_walk_m=m)).objective_min for m in walks_m]
    assert list(sweep(scenario, {"max_walk_m": walks_m})["objective_min"]) == alone


def test_foresight_from_the_command_and_the_api(tmp_path):
    save_scenario(day(LATE), path := tmp_path / "late.json")
    for flags, unserved in (([], 1), (["--foresight"], 0)):
        main(
            ["solve", str(path), "--iterations", "4", "--out", str(tmp_path / "plan.json"), *flags]
        )
        assert len(parse_plan((tmp_path / "plan.json").read_bytes(), "").unserved) == unserved
    assert evaluate(path, foresight=True, iterations=4).figures.loc["served_persons", "value"] == 1
