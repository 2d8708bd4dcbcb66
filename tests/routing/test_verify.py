import pytest

from drt_core import solve
from drt_core.errors import BrokenPlanError
from drt_core.routing.assemble import assemble_plan
from drt_core.routing.solution import Duty, Visit
from drt_core.routing.verifier import broken_rules
from tests.tiny import on_a_line, problem_of

PARTY = {"km": 5, "persons": 2, "earliest": "07:00", "latest": "07:00"}
CAR = {"km": 6, "depart_latest": "06:50"}


def rules_broken(scenario, plan):
    return [found.rule for found in broken_rules(scenario, problem_of(scenario).travel, plan)]


def scenario_with(party=(), car=(), **settings):
    return on_a_line(
        [PARTY | dict(party), {"km": 5.05}], [CAR | dict(car)], **{"dwell_s": 120} | settings
    )


@pytest.mark.parametrize(
    ("stricter", "expected"),
    [
        (scenario_with(car={"seats": 2}), "load"),
        (scenario_with(max_walk_m=10), "walk"),
        (scenario_with(party={"earliest": "07:01", "latest": "07:02"}), "boarding"),
        (scenario_with(party={"arrive_by": "07:05"}), "getting_off"),
        (scenario_with(party={"arrive_by": "07:08"}, buffer_min=2), "getting_off"),
        (scenario_with(party={"arrive_by": "07:08"}, hub_walk_m=160), "getting_off"),
        (scenario_with(party={"arrive_by": "07:30"}, max_wait_min=20), "getting_off"),
        (scenario_with(cost_weight=1), "objective"),
        (scenario_with(door_stops=False), "stop"),
        (scenario_with(walk_to_hub_m=5000), "on_foot"),
        (scenario_with(party={"direction": "from_hub"}), "trip"),
        (scenario_with(party={"hub": "M2"}, hubs=[1]), "trip"),
        (scenario_with(car={"depart_latest": "06:40"}), "departure"),
        (scenario_with(car={"arrive_latest": "07:05"}), "arrival"),
        (scenario_with(allow_waiting=False), "leg"),
        (scenario_with(traffic_factor=1.1), "leg"),
        (scenario_with(min_route_km=7), "distance"),
        (scenario_with(max_route_km=5), "distance"),
        (scenario_with(max_route_min=0), "duration"),
        (scenario_with(walk_weight=2), "objective"),
        (scenario_with(fleet_size=0), "fleet"),
        (on_a_line([PARTY], [CAR]), "parties"),
    ],
)
def test_each_broken_rule_is_found(stricter, expected):
    plan = solve(scenario_with(), iterations=10)
    assert rules_broken(scenario_with(), plan) == []
    assert expected in rules_broken(stricter, plan)


def van_service(car=(), **settings):
    """Two parties are set down on the way out, and one is collected on the way back."""
    home = {"direction": "from_hub", "earliest": "07:00"}
    parties = [{"km": 2} | home, {"km": 4} | home, {"km": 4.5, "arrive_by": "07:12"}]
    van = {"km": 0, "max_runs": 2} | dict(car)
    return on_a_line(parties, [van], **{"max_wait_min": 1, "max_walk_m": 0} | settings)


@pytest.mark.parametrize(
    ("stricter", "expected"),
    [
        (van_service(car={"max_runs": 1}), "runs"),
        (van_service(layover_s=600), "sets_off"),
        (van_service(max_detour_min=0.4), "ride"),
        (van_service(hub_walk_m=40), "boarding"),
        (van_service(dwell_s=31), "leg"),
        (van_service(max_route_km=8), "distance"),
    ],
)
def test_each_broken_rule_of_a_service_is_found(stricter, expected):
    plan = solve(van_service(), iterations=10)
    assert (plan.unserved, rules_broken(van_service(), plan)) == ((), [])
    assert expected in rules_broken(stricter, plan)


def test_a_broken_solution_never_becomes_a_plan():
    twice = (Duty(0, ((Visit(1, (1,)), Visit(1, (1,))),)),)
    with pytest.raises(BrokenPlanError, match="named twice"):
        assemble_plan(problem_of(scenario_with()), twice, "hybrid")
