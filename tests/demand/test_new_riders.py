"""New riders after known ones: they must pool no better than those of a known truth."""

from collections import Counter

import numpy as np
import pytest

from drt_core import Scenario, load_scenario
from drt_core.demand.day_counts import busyness, drawn_count, thinned_count
from drt_core.demand.new_riders import NewRiders
from drt_core.demand.other_trains import train_steps
from drt_core.demand.seeded_days import days_of
from drt_core.files.imports.train_lists import typed_calls
from drt_core.model.clock import write_clock
from drt_core.model.party import Party
from drt_core.roads.area_lookup import known_area
from tests.demand.known_truth import log_with_regulars, own_riders, planned, truth_round
from tests.tiny import on_a_line
from tests.tiny_map import place

HOURLY = Scenario(
    hub=place(0, 0), trains=typed_calls("every 60 min from 5:00 to 20:00", "departure")
)


def party(east_m, **more):
    return Party(**place(east_m, 0).to_dict() | more)


@pytest.mark.parametrize(
    ("sample", "riders"),
    [(own_riders, 40), (own_riders, 80), (log_with_regulars, 20), (log_with_regulars, 80)],
)
def test_plans_for_drawn_days_are_like_those_for_the_truth(sample, riders):
    truth = truth_round(load_scenario("service").hub, 1, riders_per_day=40, within_m=4000)
    area, numbers = known_area(truth), range(20)
    true = planned([days_of(truth, area, 0, riders)] * len(numbers), 2, 5)
    drawn = planned([days_of(sample(truth, area, n), area, 0, riders) for n in numbers], 2, 5)
    assert drawn["km a rider"] == pytest.approx(true["km a rider"], rel=0.08)
    assert drawn["Cost a rider"] == pytest.approx(true["Cost a rider"], rel=0.08)
    assert drawn["Walk (%)"] == pytest.approx(true["Walk (%)"], abs=3)
    assert drawn["Refused (%)"] == pytest.approx(true["Refused (%)"], abs=2)


def test_a_lap_uses_each_trip_and_each_home_once_and_keeps_the_directions_apart():
    ways = ["to_hub"] * 40 + ["from_hub"] * 5
    known = [party(100 * n, persons=n, direction=way) for n, way in enumerate(ways, 1)]
    lap = NewRiders(HOURLY, known, None).lap(np.random.default_rng(0), 99, is_first=True)
    assert sorted(each.persons for each in lap) == list(range(1, 46))
    assert {(p.id, p.direction) for p in lap} == {(p.id, p.direction) for p in known}
    ranks = {each.id: each.persons for each in known}
    assert 0 < max(abs(ranks[each.id] - each.persons) for each in lap) < 16


def test_a_trip_changes_train_only_within_chance_and_the_hours_in_which_riders_travel():
    riders = {6: 1, 7: 9, 8: 3, 10: 1, 16: 1, 17: 1}  # by the hour of their train
    known = [party(100, arrive_by=write_clock(3600 * hour)) for hour in Counter(riders).elements()]
    steps = train_steps(HOURLY, known)[0]
    # 1 and 9 differ by over 2 × √10, but 9 and 3 by under 2 × √12. Nobody rides round noon.
    assert [time_s / 3600 for time_s, step in steps if step == 1] == [7, 8, 9, 16]
    assert [time_s / 3600 for time_s, step in steps if step == -1] == [8, 9, 10, 17]


def test_a_window_and_a_booking_move_with_the_train_and_with_the_drive():
    # By the rough guess, 385 m as the crow flies take a minute.
    near = party(385, arrive_by="07:00", earliest="06:30", latest="06:50", booked_at="06:00")
    new = NewRiders(HOURLY, [near, party(3 * 385, arrive_by="08:00", persons=2)], None)
    rng = np.random.default_rng(0)
    drawn = [each for _ in range(60) for each in new.lap(rng, 2, True) if each.persons == 1]
    assert {(p.id == near.id, p.booked_at, p.earliest, p.latest, p.arrive_by) for p in drawn} == {
        (True, "06:00", "06:30", "06:50", "07:00"),
        (True, "07:00", "07:30", "07:50", "08:00"),
        (False, "05:58", "06:28", "06:48", "07:00"),
        (False, "06:58", "07:28", "07:48", "08:00"),
    }


def test_each_seed_has_counts_of_its_own_and_all_are_spread_evenly():
    own = on_a_line([{"km": 1}] * 40, [])
    counts = [
        [len(days_of(own, None, seed).scenario(n).demand) for n in range(3)] for seed in range(4)
    ]
    assert (counts[0][0], len(set(map(tuple, counts)))) == (40, 4)
    for seed in range(4):
        fifths = Counter(int(5 * busyness(seed, number)) for number in range(30))
        assert set(fifths.values()) <= {5, 6, 7}


@pytest.mark.parametrize(("spread", "variance"), [(0, 100), (1e-9, 100), (10, 200), (30, 1000)])
def test_a_spread_adds_its_square_to_the_variance_of_chance(spread, variance):
    counts = [drawn_count(busyness(0, number), 100, spread) for number in range(1000)]
    assert (np.mean(counts), np.var(counts)) == pytest.approx((100, variance), rel=0.03)


def test_own_riders_take_the_studys_spread():
    own = on_a_line([{"km": 1}] * 10, []).replace(study={"day_spread_percent": 100})
    # That is a geometric count: it stays under k with a chance of 1 − (10 / 11)^k.
    assert [len(days_of(own, None).scenario(n).demand) for n in range(3)] == [7, 1, 13]


def test_thinning_is_binomial():
    assert [thinned_count(busy, 2, 0.5) for busy in (0.2, 0.3, 0.7, 0.8)] == [0, 1, 1, 2]
    assert thinned_count(0.9, 0, 0.5) == 0
