import math
from statistics import NormalDist

import pytest

from drt_core.presentation.findings.reliability_findings import reliability_finding
from drt_core.studies.reliability import COLLECTED, replay
from tests.tiny import on_a_line, solved


def chance_percent(slack_ratio, spread):
    """That a log-normal factor with mean 1 stays under `slack_ratio`."""
    sigma = math.sqrt(math.log(1 + spread**2))
    return 100 * NormalDist(-(sigma**2) / 2, sigma).cdf(math.log(slack_ratio))


@pytest.mark.parametrize("spread", [0.1, 0.3, 0.6])
def test_one_leg_to_the_hub_matches_the_closed_form(spread):
    party = {"km": 10, "earliest": "07:00", "latest": "07:00", "arrive_by": "07:12"}
    riders = replay(
        solved(on_a_line([party], [{"km": 10}], dwell_s=0)), spread, days=200_000
    ).riders
    assert riders["At the hub in time (%)"][0] == pytest.approx(
        chance_percent(1.2, spread), abs=0.4
    )
    assert riders["Collected in time (%)"][0] == 100


def test_one_leg_to_the_rider_matches_the_closed_form():
    car = {"km": 11, "depart_earliest": "06:50", "depart_latest": "06:50"}
    riders = replay(
        solved(on_a_line([{"km": 1, "latest": "07:01"}], [car])), 0.3, days=200_000
    ).riders
    assert riders["Collected in time (%)"][0] == pytest.approx(chance_percent(1.1, 0.3), abs=0.4)


def test_without_spread_everyone_is_on_time(demo):
    assert replay(demo, 0).on_time_percent == 100


def test_a_buffer_buys_reliability_for_minutes(demo):
    buffered = solved(demo.scenario.with_settings(buffer_min=4), 60)
    assert replay(buffered, 0.3).on_time_percent > replay(demo, 0.3).on_time_percent + 3
    assert buffered.plan.objective_min > demo.plan.objective_min
    assert replay(demo, 0.3).cars["All on time (%)"].is_monotonic_increasing


def test_a_late_pick_up_is_not_called_a_missed_train():
    car = {"km": 11, "depart_earliest": "06:50", "depart_latest": "06:50"}
    result = solved(on_a_line([{"km": 1, "latest": "07:00", "arrive_by": "08:00"}], [car]))
    replayed = replay(result, 0.3)
    assert replayed.on_time_percent == replayed.cars["All on time (%)"][0] == 100
    assert replayed.collected_percent == pytest.approx(chance_percent(1, 0.3), abs=2)
    assert "no car stands out as weak" in reliability_finding(result, replayed)


def test_a_late_run_delays_the_next():
    out = {"km": 10, "earliest": "06:50", "latest": "06:50"}
    home = {"km": 1, "direction": "from_hub", "earliest": "07:00"}
    van = {"km": 10, "max_runs": 2}
    replayed = replay(solved(on_a_line([out, home], [van], dwell_s=0, max_wait_min=2)), 0.3)
    assert replayed.riders[COLLECTED][1] == pytest.approx(chance_percent(1.2, 0.3), abs=2)
