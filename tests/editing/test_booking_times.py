"""The notice that a party gives: to when it counts, how it is drawn, and what edits do to it."""

import math

import pytest

from drt_core import InputError, Scenario
from drt_core.editing.additions import add_party
from drt_core.editing.booking_times import notice_ends_s, with_drawn_notice
from drt_core.editing.edits import turn_round
from drt_core.editing.midnight import on_one_day
from drt_core.editing.train_choice import meet_trains, on_train
from drt_core.model.distance import M_PER_DEGREE
from drt_core.model.forecast import Forecast

HOUR_S = 3600
HUB = {"id": "M", "lat": 47, "lon": 9}


def with_party(**keys):
    """A party whose rough drive is 2,500 m at 30 km/h, which is 5 minutes."""
    party = {"id": "D", "lat": 47 + 2500 / 1.3 / M_PER_DEGREE, "lon": 9} | keys
    return Scenario(hub=HUB, demand=[party], settings={"buffer_min": 4, "dwell_s": 60})


@pytest.mark.parametrize(
    ("keys", "end_min"),
    [
        ({"arrive_by": "08:00"}, 470),
        ({"arrive_by": "08:00", "latest": "07:30"}, 450),
        ({"earliest": "07:00"}, 420),
        ({"direction": "from_hub", "earliest": "08:00", "latest": "08:30"}, 480),
        ({}, math.inf),
    ],
)
def test_notice_ends_at_the_last_pick_up_or_the_trains_arrival(keys, end_min):
    scenario = with_party(**keys)
    assert notice_ends_s(scenario, scenario.demand[0]) == pytest.approx(60 * end_min, abs=1)


@pytest.mark.parametrize(
    ("habits", "end_s", "uniforms", "booked_at"),
    [
        ({}, 8 * HOUR_S, (0.45, 0.5), "07:15"),
        ({}, 8 * HOUR_S, (0.44, 0.5), None),
        ({}, 8 * HOUR_S + 59, (0.9, 0), "07:45"),
        ({}, 8 * HOUR_S + 1, (0.9, 0.8), "06:45"),  # 15 + 30 √4 minutes
        ({"notice_min": 15}, 8 * HOUR_S, (0.9, 0.99), "07:45"),
        ({}, 45 * 60, (0.9, 0.5), "00:00"),
        ({}, 44 * 60, (0.9, 0.5), None),
        ({}, math.inf, (0.9, 0.5), None),
    ],
)
def test_notice_is_drawn_round_its_median(habits, end_s, uniforms, booked_at):
    forecast = Forecast(booked_before_percent=45, **habits)
    [party] = with_drawn_notice(with_party().demand, [end_s], forecast, [uniforms])
    assert party.booked_at == booked_at


def test_the_usual_notice_cannot_be_less_than_the_shortest():
    with pytest.raises(InputError, match=r"forecast: the usual notice \(notice_min, 45\) cannot"):
        Scenario.from_dict({"forecast": {"least_notice_min": 60}})


@pytest.mark.parametrize(
    ("keys", "train_h", "booked_at"),
    [
        ({"arrive_by": "08:00"}, 17, "16:15"),
        ({"arrive_by": "08:00"}, 0.5, None),
        ({"earliest": "07:45", "latest": "08:00"}, 9, "07:15"),
        ({"earliest": "07:45", "latest": "08:00"}, 6, "05:15"),
        ({}, 6, None),
    ],
)
def test_a_booking_moves_with_its_train(keys, train_h, booked_at):
    [party] = with_party(booked_at="07:15", **keys).demand
    assert on_train(party, train_h * HOUR_S).booked_at == booked_at


def test_a_party_that_meets_an_earlier_arrival_keeps_its_notice():
    scenario = with_party(direction="from_hub", earliest="17:40", booked_at="17:20")
    met = meet_trains(scenario.replace(trains=[{"kind": "arrival", "time": "17:05"}]))
    assert met.moved[0].booked_at == "16:45"


def test_a_party_that_is_turned_round_keeps_its_notice():
    scenario = with_party(direction="from_hub", earliest="08:00", booked_at="07:45")
    turned = turn_round(scenario, "D")
    assert turned.demand[0].booked_at == "07:35"
    assert turn_round(turned, "D") == scenario


@pytest.mark.parametrize(("before", "after"), [("00:05", "24:05"), ("23:50", "23:50")])
def test_a_booking_goes_past_midnight_with_its_trip(before, after):
    car = {"id": "V", "seats": 4, "origin": HUB, "destination": HUB}
    car |= {"shifts": [{"from": "22:00", "to": "26:00"}]}
    [party] = on_one_day(with_party(arrive_by="00:50", booked_at=before).replace(cars=[car]))[1]
    assert (party.arrive_by, party.booked_at) == ("24:50", after)


def test_a_click_invents_no_booking():
    scenario = with_party(arrive_by="08:00", booked_at="07:15", no_show=True)
    added = add_party(scenario, 47.01, 9, like=["D"]).demand[1]
    assert (added.arrive_by, added.booked_at, added.no_show) == ("08:00", None, False)
