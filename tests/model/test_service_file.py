"""The keys that go beyond the paper's model, and the format versions that they bring."""

import json

import pytest

from drt_core import InputError, Scenario, solve
from drt_core.model.plan import dump_plan, parse_plan
from drt_core.model.scenario_file import dump_scenario, parse_scenario
from tests.tiny import on_a_line, small_service

PLAIN = on_a_line([{"km": 1}], [{"km": 2}]).replace(matrices=None).to_dict()
SPOT = {"id": "X", "lat": 47, "lon": 9}


def plain_with(part, **keys):
    document = json.loads(json.dumps(PLAIN))
    target = document[part] if part else document
    (target[0] if isinstance(target, list) else target).update(keys)
    return Scenario.from_dict(document)


@pytest.mark.parametrize(
    ("part", "key", "value", "default"),
    [
        ("", "hubs", [SPOT], []),
        ("", "stops", [SPOT], []),
        ("demand", "hub", "M", None),
        ("demand", "direction", "from_hub", "to_hub"),
        ("cars", "max_runs", 2, 1),
        ("cars", "cost_per_km", 0, None),
        ("cars", "co2_g_per_km", 1, None),
        ("rates", "cost_per_day", 1, 0),
        ("settings", "rider_weight", 2, 1),
        ("settings", "max_wait_min", 0, None),
        ("settings", "door_stops", False, True),
    ],
)
def test_any_new_key_makes_version_2_but_not_at_its_default(part, key, value, default):
    scenario = plain_with(part, **{key: value})
    assert scenario.to_dict()["format"] == "drt-scenario/2"
    assert parse_scenario(dump_scenario(scenario), "f") == scenario
    assert plain_with(part, **{key: default}).to_dict() == PLAIN


def test_the_version_follows_edits_both_ways():
    service = Scenario.from_dict(PLAIN).with_settings(layover_s=60)
    assert (service.format, service.with_settings(layover_s=0).format) == (
        "drt-scenario/2",
        "drt-scenario/1",
    )


@pytest.mark.parametrize(
    ("part", "keys", "message"),
    [
        ("demand", {"hub": "Q"}, r"demand\[0\] \(D1\).hub: 'Q' is not a hub; choose from 'M'"),
        ("demand", {"direction": "home"}, r"direction: 'home' must be 'to_hub' or 'from_hub'"),
        ("cars", {"max_runs": 101}, r"\(R1\).max_runs: 101 must be at most 100"),
        ("cars", {"max_runs": 0}, "must be at least 1"),
        ("settings", {"rider_weight": 0}, "rider_weight and cost_weight are both 0"),
        ("", {"stops": [SPOT, SPOT]}, "each stop needs its own id"),
        ("", {"stops": [SPOT | {"id": "D1"}]}, "the id 'D1' names two places"),
        ("", {"hubs": [PLAIN["hub"]]}, "each hub needs its own id"),
    ],
)
def test_a_fault_in_a_new_key_is_named(part, keys, message):
    with pytest.raises(InputError, match=message):
        plain_with(part, **keys)


def test_matrices_must_hold_the_listed_stops():
    with pytest.raises(InputError, match=r"matrices\.ids lacks X"):
        on_a_line([{"km": 1}], [{"km": 2}]).replace(stops=[SPOT])


def test_a_plan_of_version_2_names_each_runs_hub_and_direction():
    plan = solve(small_service(), iterations=20)
    written = json.loads(dump_plan(plan))
    assert (written["format"], written["on_foot"]) == ("drt-plan/2", ["D7"])
    assert [(r["car"], r["hub"], r["direction"], *r["stops"][0]) for r in written["routes"]] == [
        ("R1", "M", "to_hub", "at", "board_s", "riders"),
        ("R1", "M2", "to_hub", "at", "board_s", "riders"),
        ("R1", "M", "to_hub", "at", "board_s", "riders"),
        ("R2", "M", "from_hub", "at", "alight_s", "riders"),
    ]
    assert parse_plan(dump_plan(plan), "plan") == plan
