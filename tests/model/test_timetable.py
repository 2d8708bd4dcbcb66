import itertools

import numpy as np
import pytest
from scipy.optimize import linprog

from drt_core import solve
from drt_core.model.clock import show_clock
from drt_core.model.timetable import best_timetable
from tests.tiny import every_tour, on_a_line, problem_of, random_scenario


def times_of(scenario):
    [route] = solve(scenario, iterations=10).routes
    moments = (route.depart_s, *(stop.board_s for stop in route.stops), route.hub_s, route.arrive_s)
    return [show_clock(moment) for moment in moments]


def test_the_first_pick_up_is_put_off_so_that_nobody_waits_on_board():
    parties = [{"km": 5, "earliest": "06:00", "latest": "07:30"}, {"km": 3, "earliest": "07:00"}]
    assert times_of(on_a_line(parties, [{"km": 6}], dwell_s=0)) == [
        "06:57",
        "06:58",
        "07:00",
        "07:03",
        "07:03",
    ]


def test_waiting_on_board_counts_when_it_cannot_be_avoided():
    parties = [{"km": 5, "earliest": "06:00", "latest": "06:50"}, {"km": 3, "earliest": "07:00"}]
    assert solve(on_a_line(parties, [{"km": 6}], dwell_s=0), iterations=10).objective_min == 13 + 3


def test_a_rider_who_names_only_a_train_is_not_collected_at_midnight():
    scenario = on_a_line([{"km": 5, "arrive_by": "08:00"}], [{"km": 6}], dwell_s=0)
    assert times_of(scenario) == ["07:51", "07:52", "07:57", "07:57"]


def test_a_driver_does_not_idle_for_nothing():
    car = {"km": 6, "depart_earliest": "06:00", "arrive_earliest": "07:00"}
    assert times_of(on_a_line([{"km": 5, "earliest": "06:00"}], [car], dwell_s=0)) == [
        "06:54",
        "06:55",
        "07:00",
        "07:00",
    ]


def test_a_window_across_midnight():
    party = {"km": 5, "earliest": "23:58", "latest": "00:10", "arrive_by": "00:04"}
    [route] = solve(on_a_line([party], [{"km": 6}], dwell_s=0), iterations=10).routes
    assert route.hub_s == 86_400 + 180


def test_parties_at_one_address_share_one_stop_and_one_dwell():
    plan = solve(on_a_line([{"km": 2}] * 3, [{"km": 3}], dwell_s=60, max_walk_m=0), iterations=10)
    assert [len(stop.riders) for stop in plan.routes[0].stops] == [3]
    assert plan.objective_min == 3 * (1 + 2)


def riding_by_linear_programme(p, tour):
    """Variables: departure, each boarding, hub, arrival."""
    path = [p.origin[tour.car], *(s.at for s in tour.pickups), p.hub, p.destination[tour.car]]
    legs = [
        p.drive_s[leg] + p.dwell_s * (0 < n < len(path) - 2)
        for n, leg in enumerate(itertools.pairwise(path))
    ]
    riders = [list(stop.riders) for stop in tour.pickups]
    bounds = [
        (p.depart_earliest_s[tour.car], p.depart_latest_s[tour.car]),
        *((p.earliest_s[r].max(), p.latest_s[r].min()) for r in riders),
        (0, min(p.arrive_by_s[r].min() for r in riders)),
        (p.arrive_earliest_s[tour.car], p.arrive_latest_s[tour.car]),
    ]
    persons = [p.persons[r].sum() for r in riders]
    costs = [0, *(-n for n in persons), sum(persons), 0]
    steps = -np.diff(np.eye(len(path)), axis=0)
    rule = (
        {"A_ub": steps, "b_ub": -np.array(legs)}
        if p.allow_waiting
        else {"A_eq": steps, "b_eq": -np.array(legs)}
    )
    return linprog(costs, bounds=bounds, **rule).fun


@pytest.mark.parametrize("seed", range(12))
def test_the_timetable_matches_a_linear_programme(seed):
    scenario = random_scenario(seed, parties=3)
    scenario = scenario.replace(cars=[car.replace(seats=9) for car in scenario.cars])
    p = problem_of(
        scenario.with_settings(min_route_km=0, max_route_km=None, max_route_min=None, walk_weight=0)
    )
    for tour in every_tour(p, 0):
        path = [p.origin[0], *(s.at for s in tour.pickups), p.hub, p.destination[0]]
        if np.isfinite(p.drive_s[path[:-1], path[1:]]).all():
            expected, timetable = riding_by_linear_programme(p, tour), best_timetable(p, tour)
            assert (timetable and timetable.objective_min * 60) == pytest.approx(expected)
