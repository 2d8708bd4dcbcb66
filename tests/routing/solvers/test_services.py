"""What `hybrid` makes of services whose best plan can be worked out by hand."""

import pytest

from drt_core import solve
from tests.tiny import on_a_line

VAN = {"km": 0, "seats": 6, "max_runs": 20}


def cars_used(plan):
    return len({route.car for route in plan.routes})


@pytest.mark.parametrize("cost_weight", [0, 5])
def test_one_van_that_returns_does_four_trains(cost_weight):
    trains = ["07:00", "07:30", "08:00", "08:30"]
    parties = [{"km": 4, "persons": 3, "arrive_by": train} for train in trains * 2]
    scenario = on_a_line(parties, [VAN] * 6, max_wait_min=10, cost_weight=cost_weight)
    plan = solve(scenario.replace(rates={"cost_per_day": 40}), iterations=20)
    assert (plan.unserved, cars_used(plan)) == ((), 1)


def test_where_only_minutes_count_nobody_is_brought_hours_early_to_save_a_van():
    # Each rides alone, and a round trip takes 8.5 to 10.7 minutes.
    parties = [{"km": 4 + n / 10, "arrive_by": "08:00"} for n in range(12)]
    plan = solve(on_a_line(parties, [VAN] * 8, max_walk_m=0), iterations=20)
    assert len(plan.routes) == 12
    assert min(route.hub_s for route in plan.routes) >= 8 * 3600 - 20 * 60
    assert cars_used(plan) < 8


def test_a_van_sets_down_on_its_way_out_and_collects_on_its_way_back():
    parties = [
        {"km": 5, "direction": "from_hub", "earliest": "07:00"},
        {"km": 6, "arrive_by": "07:15"},
    ]
    out, back = solve(on_a_line(parties, [VAN], layover_s=60), iterations=10).routes
    assert (out.depart_s, out.hub_s, out.arrive_s) == (25_200, 25_200, 25_200 + 330)
    assert (back.depart_s, back.hub_s) == (26_100 - 60 - 390, 26_100)


def test_a_weight_on_cost_trades_riders_minutes_for_less_driving():
    parties, cars = [{"km": 5}, {"km": 4}], [{"km": 0}] * 2
    plans = [solve(on_a_line(parties, cars, cost_weight=w), iterations=10) for w in (0, 5)]
    assert [cars_used(plan) for plan in plans] == [2, 1]
    assert plans[1].objective_min == pytest.approx(6 + 4.5 + 5 * (10 * 0.3 + 11 / 60 * 12))


def test_a_van_is_called_out_where_the_riders_gain_more_than_its_day_costs():
    parties = [{"km": km, "persons": 3, "arrive_by": "08:00"} for km in (10, -10)]
    scenario = on_a_line(
        parties, [VAN | {"cost_per_km": 0, "cost_per_hour": 0}] * 3, max_wait_min=0, cost_weight=1
    )
    for per_day, vans in ((50, 2), (70, 1)):  # sharing costs three riders 20.5 minutes each
        assert (
            cars_used(solve(scenario.replace(rates={"cost_per_day": per_day}), iterations=20))
            == vans
        )


def test_a_bus_calls_at_the_one_stop_that_all_can_reach():
    parties = [{"km": km} for km in (2.7, 2.8, 3.2, 3.3) * 3]
    settings = {"door_stops": False, "rider_weight": 0, "cost_weight": 1}
    scenario = on_a_line(parties, [{"km": 0, "seats": 12}] * 2, stops=[2.5, 3, 3.5], **settings)
    [route] = solve(scenario, iterations=20).routes
    assert [(stop.at, len(stop.riders)) for stop in route.stops] == [("B2", 12)]


def test_riders_who_have_a_choice_of_stop_make_room_for_those_who_have_none():
    # Ten stops in a row, with four seats and four riders to each. Most can walk to two stops.
    parties = [
        {"km": 1 + stop / 2 + 0.25 * (n > 0 and stop < 9)} for stop in range(10) for n in range(4)
    ]
    settings = {
        "door_stops": False,
        "max_walk_m": 250,
        "max_detour_min": 0,
        "rider_weight": 0,
        "cost_weight": 1,
    }
    stops = [1 + stop / 2 for stop in range(10)]
    plan = solve(on_a_line(parties, [{"km": 0}] * 10, stops=stops, **settings), iterations=4)
    assert plan.unserved == ()


def test_several_runs_may_call_at_one_listed_stop():
    scenario = on_a_line(
        [{"km": 3, "persons": 4}] * 2, [{"km": 0}] * 2, stops=[3.1], door_stops=False
    )
    assert [route.stops[0].at for route in solve(scenario, iterations=5).routes] == ["B1", "B1"]


def test_a_stop_may_share_its_id_with_the_party_or_the_depot_that_is_there():
    scenario = on_a_line([{"km": 3}, {"km": 5.1}], [{"km": 5}], door_stops=False)
    same = [scenario.demand[0], scenario.cars[0].origin]
    scenario = scenario.replace(stops=[{"id": p.id, "lat": p.lat, "lon": p.lon} for p in same])
    plan = solve(scenario, iterations=5)
    assert [stop.at for stop in plan.routes[0].stops] == ["O1", "D1"]
    assert solve(scenario, iterations=1, warm_start=plan) == plan
