import pytest

from drt_core import solve
from drt_core.errors import BrokenPlanError
from drt_core.model.assemble import assemble_plan
from drt_core.model.solution import Pickup, Tour
from drt_core.model.verify import broken_rules
from tests.tiny import on_a_line, problem_of

PARTY = {"km": 5, "persons": 2, "earliest": "07:00", "latest": "07:00"}
CAR = {"km": 6, "depart_latest": "06:50"}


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
        (scenario_with(party={"arrive_by": "07:05"}), "time at the hub"),
        (scenario_with(party={"arrive_by": "07:08"}, buffer_min=2), "time at the hub"),
        (scenario_with(car={"depart_latest": "06:40"}), "departure"),
        (scenario_with(car={"arrive_latest": "07:05"}), "arrival"),
        (scenario_with(allow_waiting=False), "time to"),
        (scenario_with(traffic_factor=1.1), "time to"),
        (scenario_with(min_route_km=7), "distance"),
        (scenario_with(max_route_km=5), "distance"),
        (scenario_with(max_route_min=0), "duration"),
        (scenario_with(walk_weight=2), "objective"),
        (scenario_with(fleet_size=0), "outside the fleet"),
        (on_a_line([PARTY], [CAR]), "missing, unknown"),
    ],
)
def test_each_broken_rule_is_found(stricter, expected):
    plan = solve(scenario_with(), iterations=10)
    assert broken_rules(scenario_with(), problem_of(scenario_with()).travel, plan) == []
    assert expected in " ".join(broken_rules(stricter, problem_of(stricter).travel, plan))


def test_a_broken_solution_never_becomes_a_plan():
    twice = (Tour(0, (Pickup(1, (1,)), Pickup(1, (1,)))),)
    with pytest.raises(BrokenPlanError, match="named twice"):
        assemble_plan(problem_of(scenario_with()), twice, "hybrid")
