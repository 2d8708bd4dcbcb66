import math

import numpy as np
import pytest

from drt_core import solve
from drt_core.model.breaches import broken, measure_breaches, severity
from drt_core.model.clock import write_clock
from drt_core.model.solution import Pickup, Tour
from drt_core.model.timetable import best_timetable
from tests.tiny import on_a_line, problem_of, random_scenario

LEAVES = {"depart_earliest": "06:40"}
# What stands in the way, the reason, and the change that the reason names.
CASES = [
    (
        {"latest": "06:40"},
        {"km": 12} | LEAVES,
        {},
        "no car can get there before 06:40; the earliest is 06:47 (R1)",
        ("party", "latest", "06:47"),
    ),
    ({"persons": 5}, {}, {}, "5 persons, but the largest car has 4 seats", ("car", "seats", 5)),
    (
        {"arrive_by": "06:44"},
        LEAVES,
        {},
        "D1 would reach the hub at 06:47, after 06:44",
        ("party", "arrive_by", "06:47"),
    ),
    (
        {},
        {"arrive_latest": "06:45"} | LEAVES,
        {},
        "would reach its destination at 06:47, after 06:45",
        ("car", "arrive_latest", "06:47"),
    ),
    (
        {},
        {},
        {"max_route_km": 5},
        "would drive 6 km, over the limit of 5",
        ("settings", "max_route_km", 6),
    ),
    (
        {},
        {},
        {"min_route_km": 8},
        "would drive 6 km, under the minimum of 8",
        ("settings", "min_route_km", 6),
    ),
    (
        {},
        {},
        {"max_route_min": 5},
        "would drive 6.5 min, over the limit of 5",
        ("settings", "max_route_min", 6.5),
    ),
    (
        {"earliest": "07:00"},
        {"depart_latest": "06:30"},
        {"allow_waiting": False},
        "would have to leave at 06:59, after 06:30",
        ("car", "depart_latest", "06:59"),
    ),
    (
        {"latest": "06:00"},
        {"arrive_earliest": "07:00"},
        {"allow_waiting": False},
        "destination at 06:05, before 07:00",
        ("car", "arrive_earliest", "06:05"),
    ),
]


@pytest.mark.parametrize(("party", "car", "settings", "reason", "cure"), CASES)
def test_granting_the_named_amount_serves_the_party(party, car, settings, reason, cure):
    parts = {"party": {"km": 5} | party, "car": {"km": 6} | car, "settings": dict(settings)}

    def plan():
        return solve(
            on_a_line([parts["party"]], [parts["car"]], **parts["settings"]), iterations=10
        )

    assert reason in plan().unserved[0].reason
    assert "D1 comes closest" in plan().idle[0].reason
    part, key, value = cure
    parts[part][key] = value
    assert plan().unserved == ()


@pytest.mark.parametrize("seed", range(60))
def test_lifting_every_named_breach_makes_a_trip_valid(seed):
    scenario = random_scenario(seed, parties=1, cars=1).with_settings(buffer_min=0, fleet_size=1)
    problem, tour = problem_of(scenario), Tour(0, (Pickup(0, (0,)),))
    breaches = broken(problem, 0, tour.pickups)
    if math.isinf(severity(measure_breaches(problem, 0, tour.pickups))):
        assert "no road" in solve(scenario, iterations=2).unserved[0].reason
        return
    assert (best_timetable(problem, tour) is None) == bool(breaches)
    party, car, settings = (
        dict(record) for record in (*scenario.demand, *scenario.cars, scenario.settings)
    )
    for rule, _, limit, needed, _ in breaches:
        rounded = math.ceil(needed) if needed > limit else math.floor(needed)
        if rule in settings:
            settings[rule] = rounded / (60 if rule.endswith("min") else 1000)
        else:
            (party if rule in party else car)[rule] = (
                rounded if rule == "seats" else write_clock(rounded)
            )
    lifted = scenario.replace(demand=[party], cars=[car], settings=settings)
    assert best_timetable(problem_of(lifted), tour)


def test_taken_seats_say_how_many_more_are_needed():
    parties = [{"km": 2, "persons": 4}, {"km": 3, "persons": 2}]
    [left] = solve(on_a_line(parties, [{"km": 4}]), iterations=10).unserved
    assert (
        left.reason
        == "all seats that could reach it are taken; to add it, R1 would need 6 seats, not 4"
    )


def test_a_free_seat_that_would_make_another_rider_late():
    parties = [{"km": 2, "persons": 2, "arrive_by": "06:30"}, {"km": 3, "earliest": "07:00"}]
    [left] = solve(on_a_line(parties, [{"km": 4}], dwell_s=0), iterations=10).unserved
    assert (
        left.reason
        == "R1 has room, but with this party too, D1 would reach the hub at 07:03, after 06:30"
    )


def test_no_road_leads_there():
    scenario = on_a_line([{"km": 2}], [{"km": 4}])
    drive_s = scenario.matrices.drive_s.copy()
    drive_s[[0, 2], 1] = np.inf
    plan = solve(
        scenario.replace(matrices=scenario.matrices.replace(drive_s=drive_s)), iterations=10
    )
    assert plan.unserved[0].reason.startswith("no road leads there")


def test_no_riders_and_no_cars_are_valid():
    assert solve(on_a_line([], [{"km": 1}])).idle[0].reason == "there are no riders"
    assert solve(on_a_line([{"km": 1}], [])).unserved[0].reason == "there are no cars"
    assert (
        solve(on_a_line([{"km": 1}], [{"km": 1}], fleet_size=0)).unserved[0].reason
        == "the fleet size is 0"
    )


def test_a_spare_car_is_not_needed():
    [idle] = solve(on_a_line([{"km": 1}], [{"km": 2}, {"km": 3}]), iterations=10).idle
    assert idle.reason.startswith("not needed")
