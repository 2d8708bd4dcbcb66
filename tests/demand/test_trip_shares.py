"""Who takes which train, with the random numbers given."""

from math import exp

import numpy as np
import pytest

from drt_core import InputError, Scenario
from drt_core.demand.homes import Spots, pick
from drt_core.demand.sample import usual_forecast
from drt_core.demand.trips import draw_trips, party_shares, train_shares, trains_of
from drt_core.model.forecast import Forecast
from tests.tiny import on_a_line
from tests.tiny_map import place

EAST = place(1000, 0)


def with_trains(departures="", arrivals="", at_east="", **more):
    trains = [{"kind": "departure", "time": time} for time in departures.split()]
    trains += [{"kind": "arrival", "time": time} for time in arrivals.split()]
    trains += [{"kind": "departure", "time": time, "hub": EAST.id} for time in at_east.split()]
    return Scenario(hub=place(0, 0), hubs=[EAST], trains=trains, **more)


def shares(scenario, **forecast):
    return list(train_shares(scenario, Forecast(**forecast)).values())


def in_proportion(*weights):
    return pytest.approx([weight / sum(weights) for weight in weights])


def test_a_chance_falls_to_the_weight_that_it_lies_in():
    chances = np.array([0, 0.24, 0.25, 0.74, 0.75, 1])
    assert pick([1, 0, 2, 1], chances).tolist() == [0, 0, 2, 2, 3, 3]


def test_each_hubs_riders_are_split_by_direction_and_then_by_train():
    scenario = with_trains("07:00 08:00", "17:00", at_east="09:00")
    even = {"rush_hours": False, "from_hub_percent": 20}
    assert shares(scenario, **even) == pytest.approx([0.4, 0.4, 1, 0.2])
    assert shares(scenario, **even, first_train="08:00", last_train="09:00") == [1, 1]
    assert shares(scenario, rush_hours=False, from_hub_percent=100) == [1, 1]
    assert shares(with_trains("07:00", "17:00")) == [0.5, 0.5]
    with pytest.raises(InputError, match="Widen them"):
        shares(scenario, first_train="18:00")
    with pytest.raises(InputError, match="none yet"):
        shares(with_trains())


def test_a_train_gets_the_riders_of_the_time_round_it():
    def height(hours_off):  # a floor of a fifth, and a bell that is 1.1 h wide
        return 0.2 + exp(-0.5 * (hours_off / 1.1) ** 2)

    # The gaps are 30, 15 and 135 minutes, of which an hour counts. An end counts its gap twice.
    assert shares(with_trains("07:00 07:30 07:45 10:00")) == in_proportion(
        60 * height(0.5), 45 * height(0), 75 * height(0.25), 120 * height(2.5)
    )


def test_the_evening_rush_is_wider_and_few_ride_at_night():
    def bell(hour):
        return exp(-0.5 * ((hour - 17.5) / 1.3) ** 2)

    assert shares(with_trains(arrivals="05:00 06:00 17:30 21:00 22:00 31:00")) == in_proportion(
        0.04, 0.2, 1.2, 0.2 + bell(21), 0.04 + bell(22), 0.2
    )
    assert shares(with_trains(arrivals="12:00 17:30")) == in_proportion(0.2 + bell(12), 1.2)


def test_without_a_timetable_the_riders_name_the_trains():
    home = {"km": 1, "direction": "from_hub", "earliest": "07:00"}
    parties = [home, home, {"km": 1, "arrive_by": "07:00"}, {"km": 1, "arrive_by": "06:00"}]
    trains = trains_of(on_a_line([*parties, {"km": 1}], []))
    assert [train[:2] for train in trains] == [(21600, False), (25200, False), (25200, True)]


def drawn(scenario, *rows):
    """A row has the chances for the home, the size, being unable to walk, and the train."""
    homes = Spots(np.array([(p.lat, p.lon) for p in (place(100, 0), place(900, 0))]), np.ones(2))
    return draw_trips(scenario, Forecast(rush_hours=False), homes, np.array(rows))


def test_each_random_number_decides_one_thing():
    scenario = with_trains("07:00", "17:00", at_east="00:30")
    rows = [(0.4, 0.69, 0.0995, 0.4), (0.4, 0.71, 0.1, 0.6), (0.6, 0.96, 0.9, 0.1)]
    parties = drawn(scenario, *rows, (0.1, 0.94, 0.9, 0.9))
    assert [(p.persons, p.max_walk_m, p.hub, p.from_hub) for p in parties] == [
        (1, 0, None, False),
        (2, None, None, True),
        (3, None, EAST.id, False),
        (2, None, None, True),
    ]

    def times(parties):
        return [(p.earliest, p.latest, p.arrive_by) for p in parties]

    assert times(parties[:3]) == [
        ("06:00", None, "07:00"),
        ("17:00", "17:30", None),
        ("00:00", None, "00:30"),
    ]
    promised = drawn(scenario.with_settings(max_wait_min=5), *rows[:2])
    assert times(promised) == [(None, None, "07:00"), ("17:00", None, None)]


@pytest.mark.parametrize(
    ("mean", "shares"),
    [
        (1.35, {1: 0.7, 2: 0.25, 3: 0.05}),
        (1, {1: 1, 2: 0, 3: 0}),
        (1.07, {1: 0.94, 2: 0.05, 3: 0.01}),
        (2.7, {2: 0.4, 3: 0.5, 4: 0.1}),
    ],
)
def test_party_sizes_have_the_given_mean(mean, shares):
    assert party_shares(mean) == pytest.approx(shares)


@pytest.mark.parametrize(
    ("trains", "hours"),
    [("", (None, None)), ("05:00 22:00", (None, None)), ("05:00 22:00:01", ("06:00", "21:00"))],
)
def test_a_first_forecast_leaves_out_the_night_of_a_timetable_of_over_17_hours(trains, hours):
    forecast = usual_forecast(with_trains(trains))
    assert (forecast.first_train, forecast.last_train) == hours
