"""What walks save against door to door, on days whose plans are known."""

import pytest

from drt_core.presentation.findings.walking_findings import walking_answer, walking_range
from drt_core.studies.days.questions import WalkingStudy
from drt_core.studies.days.walking_gains import gains
from tests.studies.counted_days import ONE_SEAT, plan, sizing_of

DOOR = plan(10, objective_min=80, total_min=80, service_cost=100)


def study_of(walk, door=DOOR, needs=(2, 3), n_days=1, door_stops=True):
    scenario = ONE_SEAT.with_settings(door_stops=door_stops)
    both = (
        sizing_of({3: [day] * n_days}, scenario, [need] * n_days)
        for day, need in zip((walk, door), needs, strict=True)
    )
    return WalkingStudy(*both, 3, "", 1)


def with_walks(minutes, cost):
    return plan(10, objective_min=minutes, total_min=minutes, service_cost=cost, walkers=4)


@pytest.mark.parametrize("door_stops", [True, False])
def test_a_saving_is_what_door_to_door_takes_more(door_stops):
    assert gains(study_of(with_walks(60.126, 90), door_stops=door_stops)).to_dict("records") == [
        {"day": "1", "served_persons": 10, "more_served_persons": 0, "walkers": 4}
        # 80 − 60.126 = 19.874, which is 24.8425 % of 80
        | {"saved_min": 19.87, "saved_percent": 24.84, "saved_cost": 10, "saved_vehicles": 1}
    ]


def test_no_minutes_either_way_is_no_saving():
    instant = with_walks(0, 90)
    assert list(gains(study_of(instant, instant))["saved_percent"]) == [0]


def test_a_saving_reads_as_less():
    study = study_of(with_walks(60, 90), n_days=5)
    assert "20.0 minutes (25.0 %) less than" in walking_answer(study)
    assert "€10.00 a day less" in walking_answer(study)
    change = walking_range(study).replace("−", "-")
    assert ("-20" in change, "+" in change) == (True, False)
    assert "save a car on 5 of the 5 days" in change


@pytest.mark.parametrize("door_stops", [True, False])
def test_a_loss_counts_like_a_gain(door_stops):
    study = study_of(with_walks(90, 130), needs=(3, 2), door_stops=door_stops)
    row = gains(study).iloc[0]
    assert list(row["saved_min":]) == [80 - 90, -100 * 10 / 80, 100 - 130, 2 - 3]
    assert "10.0 minutes (12.5 %) more than" in walking_answer(study)
    assert "€30.00 a day more" in walking_answer(study)


def test_minutes_do_not_compare_where_other_numbers_ride_or_nobody_does():
    study = study_of(with_walks(60, 90), plan(7, 3, total_min=50), needs=(2, None))
    row = gains(study).iloc[0]
    assert row["more_served_persons"] == 10 - 7
    assert row["saved_min":].isna().all()
    assert "carries 3.0 riders a day more" in walking_answer(study)
    assert gains(study_of(plan(0), plan(0))).iloc[0]["saved_min":"saved_cost"].isna().all()
