"""Which fleet meets a target, on days whose plans are known."""

import math

import pytest

from drt_core.presentation.findings import fleet_findings
from drt_core.presentation.report import fleet_section
from drt_core.studies.days.day_planner import Variant
from drt_core.studies.days.day_tables import days_table, out_of_reach_percent, trips_of
from drt_core.studies.days.questions import FleetStudy, study_fleets, study_walking
from drt_core.studies.days.sizing import day_counts, plan_fleets, size_fleet
from tests.studies.counted_days import ONE_SEAT, SeatCounter, plan, sizing_of
from tests.tiny import on_a_line


@pytest.mark.parametrize(
    ("n_days", "days_in_10", "wanted"),
    [(3, 9, 3), (10, 9, 9), (11, 9, 10), (30, 9, 27), (3, 5, 2), (1, 1, 1), (7, 10, 7)],
)
def test_a_part_of_a_required_day_is_a_whole_day(n_days, days_in_10, wanted):
    assert sizing_of({1: [plan(1)] * n_days}, days_in_10=days_in_10).days_wanted == wanted


def test_the_answer_meets_the_target_on_enough_days():
    plans = {
        1: [plan(10, 10), plan(20), plan(15, 5)],
        2: [plan(19, 1), plan(20), plan(18, 2)],  # 95 %, 100 % and 90 %
        3: [plan(20), plan(20), plan(19, 1, beyond=7)],
    }
    sizing = sizing_of(plans)  # 95 % on 2.7 days, and so on all three
    assert [sizing.days_met(size) for size in plans] == [1, 2, 3]
    assert [sizing.sure_percent(size) for size in plans] == [50, 90, 95]
    assert (sizing.answer, sizing.chosen, sizing.is_complete) == (3, 3, True)
    on_two = sizing_of(plans, days_in_10=5, names=list("abcd"))
    assert (on_two.answer, on_two.chosen, on_two.sure_percent(1)) == (2, 2, 75)
    assert not on_two.is_complete


def test_a_near_miss_is_a_miss():
    assert sizing_of({1: [plan(949, 51), plan(950, 50)]}).days_met(1) == 1


def test_without_an_answer_the_smallest_of_the_best_is_chosen():
    sizing = sizing_of({1: [plan(0, 4)], 2: [plan(3, 1)], 3: [plan(3, 1)]})
    assert (sizing.answer, sizing.chosen, sizing.carries_anyone) == (None, 2, True)
    nobody = sizing_of({1: [plan(0, beyond=2)]})
    assert (nobody.answer, math.isnan(nobody.cost_per_rider(1))) == (None, True)


def test_costs_are_shared_by_all_riders_and_a_year_has_the_days_of_service(monkeypatch):
    plans = {1: [plan(10, service_cost=100), plan(30, service_cost=140)]}
    sizing = sizing_of(plans, ONE_SEAT.replace(rates={"days_per_year": 200}))
    assert (sizing.mean(1, "service_cost"), sizing.cost_per_rider(1)) == (240 / 2, 240 / 40)
    assert "€24,000 over 200 days" in fleet_findings.what_it_costs(sizing)
    monkeypatch.setattr(fleet_section, "fleet_charts", lambda _: [])
    monkeypatch.setattr(fleet_section, "demand_chart", lambda _: None)
    monkeypatch.setattr(fleet_findings, "assumptions", lambda _: [])
    ((_, row),) = fleet_section.fleet_part(FleetStudy(sizing, {}, "", 1))["rows"]
    assert row["Per year"] == "€24,000"


def test_the_table_has_a_row_for_each_day_in_the_order_of_their_names():
    busy = plan(2, 1, beyond=4, objective_min=7.5, on_foot_persons=5, service_cost=1.23456)
    sizing = sizing_of({3: [busy, plan(0, beyond=1), plan(0, 2)]}, names=["10", "9", "11"])
    table = days_table(sizing).set_index("day")
    assert list(table.index) == ["9", "10", "11"]
    wanted = {"fleet_size": 3, "persons": 2 + 1 + 4 + 5, "unserved_persons": 5, "vehicles": 3}
    wanted |= {"objective_min": 7.5, "service_cost": 1.235, "out_of_reach_persons": 4}
    assert table.loc["10", list(wanted)].to_dict() == wanted
    assert list(table["served_percent"].fillna(-1)) == [-1, 66.67, 0]
    assert list(days_table(sizing_of({1: [plan(2, 2), plan(2)]}))["served_percent"]) == [50, 100]


def test_those_out_of_reach_are_a_share_of_all_who_need_a_ride():
    plans = {1: [plan(0, 9), plan(0)], 2: [plan(5, 1, beyond=3), plan(11)]}
    assert out_of_reach_percent(sizing_of(plans)) == 100 * 3 / 20
    assert out_of_reach_percent(sizing_of({1: [plan(0, beyond=1)]})) == 100
    assert out_of_reach_percent(sizing_of({1: [plan(0)]})) == 0


def test_trips_leave_out_those_on_foot():
    riders = on_a_line([{"km": 0, "persons": n} for n in (2, 3, 4, 5)], []).demand
    day = plan(2)._replace(left_behind=[1], out_of_reach=[(2, 4, "no road")], on_foot=[3])
    assert trips_of([day], [riders]) == [
        (47, 9.5, 2, 0, 0),
        (47, 9.5, 3, 3, 0),
        (47, 9.5, 4, 0, 4),
    ]


@pytest.mark.parametrize(
    ("n_days", "counts"),
    [(2, [2]), (4, [4]), (5, [3, 5]), (14, [3, 8, 14]), (72, [*range(3, 70, 6), 72])],
)
def test_answers_come_after_three_days_and_then_every_few(n_days, counts):
    assert list(day_counts(SeatCounter([1] * n_days))) == counts


@pytest.mark.parametrize(
    ("need", "sizes"),
    [
        (1, [1, 2, 3]),
        (2, [1, 2, 3, 4]),
        (3, [1, 2, 3, 4]),
        (7, [5, 6, 7, 8]),
        (8, [5, 7, 8, 10]),  # from here on, neighbours are two cars apart
        (16, [12, 15, 16, 19]),
        (54, [46, 53, 54]),
        (60, [51, 59, 60]),  # the largest there is
    ],
)
def test_the_answer_is_shown_with_its_neighbours(need, sizes):
    sizing = size_fleet(SeatCounter([need], riders_percent=100), Variant(), 1, in_context=True)
    assert (sizing.answer, list(sizing.plans)) == (need, sizes)


def test_each_day_has_its_own_need():
    planner = SeatCounter([0, 10, 5, 20, 15], riders_percent=80, days_in_10=7)
    planner.reused = 3  # as after an earlier question
    sizing = size_fleet(planner, Variant(), 5, in_context=False)
    assert sizing.needs == [1, 8, 4, 16, 12]
    assert list(sizing.plans) == [12]  # 3.5 days of the five, and so the fourth smallest
    assert size_fleet(SeatCounter([2, 9], most=3), Variant(), 2, False).needs == [2, None]


def test_given_fleets_are_planned_once_and_stand_in_order():
    planner = SeatCounter([4, 9])
    sizing = plan_fleets(planner, Variant(), 2, [9, 1, 9])
    assert [(size, sizing.total(size, "served_persons")) for size in sizing.plans] == [
        (1, 1 + 1),
        (9, 4 + 9),
    ]
    assert planner.solved == 2 * 2


def test_a_study_goes_on_to_half_and_twice_the_demand():
    steps = list(study_fleets(SeatCounter([6] * 5)))
    # The work is 1 for the usual demand, 1/4 for half and 1 for twice. Each reports at 3 days of 5.
    done = [0.6, 1, 1 + 0.6 / 4, 1.25, 1.25 + 0.6, 2.25, 2.25]
    assert [step.share for step in steps] == pytest.approx([each / 2.25 for each in done])
    assert [step.doing for step in (*steps[:2], steps[-1])] == [
        "3 of 5 days",
        "The answer stands",
        "",
    ]
    assert list(steps[-1].usual.plans) == [4, 5, 6, 7]
    others = {name: list(sizing.plans) for name, sizing in steps[-1].others.items()}
    assert others == {"half": [3], "twice": [12]}


@pytest.mark.parametrize(("riders", "others"), [(2000, ["half", "twice"]), (2001, ["half"])])
def test_a_demand_near_the_limit_is_not_doubled(riders, others):
    planner = SeatCounter([2])
    planner.days.riders_per_day = riders
    *_, study = study_fleets(planner, [9])
    assert (list(study.usual.plans), list(study.others)) == ([9], others)


def test_walks_and_doors_are_compared_at_a_fleet_that_is_enough_for_both():
    first, last = study_walking(SeatCounter([4] * 5))
    assert (first.doing, first.share, last.doing, last.share) == ("3 of 5 days", 0.6, "", 1)
    assert (last.size, list(last.walks.plans), list(last.doors.plans)) == (5, [4, 5], [5])
    assert (last.walks.needs, last.doors.needs) == ([4] * 5, [5] * 5)
    assert next(study_walking(SeatCounter([4]), size=2)).size == 2


def test_the_days_after_which_it_answers_do_not_go_by_the_cores():
    planner = SeatCounter([3] * 20)
    planner.workers = 16
    assert list(day_counts(planner)) == [3, 8, 13, 18, 20]
