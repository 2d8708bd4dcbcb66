import re
from collections import Counter

import numpy as np
import pytest

from drt_core import solve
from drt_core.model.clock import write_clock
from drt_core.routing.assemble import solution_from
from drt_core.routing.reasons.causes import Cause
from drt_core.routing.reasons.idle import why_idle
from drt_core.routing.reasons.unserved import why_unserved
from drt_core.routing.segments import duty_objective_min
from drt_core.routing.solution import Duty
from tests.tiny import SERVICE, on_a_line, problem_of, random_scenario, valid_days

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
    (
        {"arrive_by": "06:48"},
        LEAVES,
        {"buffer_min": 5},
        "D1 would reach the hub at 06:52, counting the 5 min buffer, after 06:48",
        ("party", "arrive_by", "06:52"),
    ),
    (
        {"latest": "06:42"},
        LEAVES,
        {"buffer_min": 5},
        "before 06:42; the earliest is 06:46, counting the 5 min buffer (R1)",
        ("party", "latest", "06:46"),
    ),
    (
        {"arrive_by": "07:00"},
        {"arrive_latest": "06:40"},
        {"max_wait_min": 10},
        "D1 would wait 20 min at the hub, over the limit of 10",
        ("settings", "max_wait_min", 20),
    ),
    (
        {"direction": "from_hub", "earliest": "06:30"},
        LEAVES,
        {"max_wait_min": 10},
        "D1 would wait 16 min at the hub, over the limit of 10",
        ("settings", "max_wait_min", 16),
    ),
    (
        {"direction": "from_hub", "arrive_by": "06:50"},
        LEAVES,
        {},
        "D1 would get off at 06:52, after 06:50",
        ("party", "arrive_by", "06:52"),
    ),
    (
        {"latest": "06:30", "arrive_by": "07:00"},
        {},
        {"max_wait_min": 10, "max_detour_min": 5},
        "D1 would have a detour of 14.5 min, over the limit of 5",
        ("settings", "max_detour_min", 14.5),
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


def granting(problem, reason):
    """The scenario as a user would edit it after reading the reason, with its fleet written out."""
    scenario = problem.scenario
    parties = {party.id: dict(party) for party in scenario.demand}
    cars, settings = [dict(car) for car in problem.fleet], dict(scenario.settings)
    for rule, party, _, needed in sorted(reason.breaches, key=lambda breach: breach.needed):
        if rule in settings:
            settings[rule] = needed
        elif party is None:
            cars[reason.car][rule] = (
                needed if rule in ("seats", "max_runs") else write_clock(needed)
            )
        else:
            parties[problem.parties[party].id][rule] = write_clock(needed)
    return scenario.replace(demand=list(parties.values()), cars=cars, settings=settings)


def test_every_reason_is_true_and_short_whatever_the_settings():
    seen = Counter()
    for seed in range(300):
        scenario = random_scenario(seed, 1 + seed % 3, 2, SERVICE * (seed % 4 > 0))
        plan, p = solve(scenario, iterations=4), problem_of(scenario)
        solution = solution_from(p, plan)
        riders = {day.vehicle: set(day.riders) for day in solution}
        for entry in (*plan.unserved, *plan.idle):
            assert len(entry.reason) < 260
            assert not re.search(r"\. |nan|inf|None", entry.reason)
        for reason in (*why_unserved(p, solution).values(), *why_idle(p, solution).values()):
            seen.update([reason.cause, *(breach.rule for breach in reason.breaches)])
            assert reason.cause != Cause.SEARCH_TOO_SHORT
            if reason.breaches:
                wanted = riders.get(reason.car, set()) | {reason.party}
                if reason.cause in (Cause.NO_CAR_SUITS, Cause.NO_CAR_IN_TIME):
                    wanted = {reason.party}
                eased = problem_of(granting(p, reason))
                assert wanted not in [set(day.riders) for day, _ in valid_days(p, reason.car)]
                assert wanted in [set(day.riders) for day, _ in valid_days(eased, reason.car)]
            if reason.cause == Cause.NO_PARTY_SUITS:
                assert all(len(day.riders) > 1 for day, _ in valid_days(p, reason.car))
                assert all(
                    duty_objective_min(p, Duty(reason.car, d.runs)) is None for d in solution
                )
            elif reason.cause in (Cause.NO_CAR_SUITS, Cause.NO_CAR_IN_TIME):
                days = (day for car in range(p.n_vehicles) for day, _ in valid_days(p, car))
                assert [reason.party] not in [day.riders for day in days]
    rules = "seats latest arrive_by arrive_latest depart_latest arrive_earliest max_wait_min"
    rules += " max_detour_min max_route_min max_route_km min_route_km max_runs"
    assert [rule for rule in rules.split() if not seen[rule]] == []


def test_a_party_that_lacks_only_a_seat_is_not_told_that_its_trip_is_too_short():
    parties = [{"km": 5, "persons": 4}, {"km": 1}]
    plan = solve(
        on_a_line(parties, [{"km": 0}, {"km": 0, "seats": 1}], min_route_km=8), iterations=10
    )
    assert plan.unserved[0].reason == "to add it, R1 would need 5 seats, not 4"


def test_a_car_whose_twin_carries_the_parties_is_simply_not_needed():
    scenario = on_a_line([{"km": 2}, {"km": -2}], [{"km": 0}] * 2, min_route_km=7)
    assert solve(scenario, iterations=10).idle[0].reason.startswith("not needed")


def test_many_late_riders_still_make_one_short_sentence():
    parties = [{"km": 2 + n / 100, "arrive_by": "06:30"} for n in range(13)]
    parties.append({"km": 3, "earliest": "07:00"})
    [left] = solve(on_a_line(parties, [{"km": 4, "seats": 20}], dwell_s=0), iterations=10).unserved
    assert (
        left.reason
        == "R1 has room, but with this party too, 13 parties would reach the hub up to 33 min late"
    )


def test_a_van_that_is_out_of_runs():
    parties = [{"km": 2, "persons": 2, "arrive_by": train} for train in ("07:00", "08:00")]
    scenario = on_a_line(
        [*parties, {"km": 2, "arrive_by": "09:00"}], [{"km": 0, "max_runs": 2}], max_wait_min=5
    )
    assert solve(scenario, iterations=10).unserved[0].reason.endswith("R1 would need 3 runs, not 2")


def test_the_nearest_listed_stop_is_named():
    [left] = solve(
        on_a_line([{"km": 3}], [{"km": 0}], stops=[1, 2.36], door_stops=False), iterations=2
    ).unserved
    assert left.reason == (
        "cars do not stop at its door, and the nearest stop, B2, is a walk of 640 m, "
        "over the limit of 400"
    )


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


def test_a_car_with_one_run_cannot_also_go_the_other_way():
    parties = [{"km": 5, "persons": 2}, {"km": 5, "direction": "from_hub"}]
    [left] = solve(on_a_line(parties, [{"km": 6}]), iterations=5).unserved
    assert "makes only one run, which goes the other way" in left.reason


def test_a_van_is_not_said_to_make_only_one_run():
    parties = [{"km": 5, "persons": 2}, {"km": 8, "hub": "M2"}]
    van = {"km": 6, "max_runs": 5, "returns": True}
    scenario = on_a_line(parties, [van], hubs=[9])
    matrices = scenario.to_dict()["matrices"]
    for hub, party in (("M", "D2"), ("M2", "D1")):
        matrices["drive_s"][matrices["ids"].index(hub)][matrices["ids"].index(party)] = None
    [left] = solve(scenario.replace(matrices=matrices), iterations=5).unserved
    assert "no road links it with its other stops" in left.reason
