import math

import pytest

from drt_core.figures.definitions import DEFINITIONS
from drt_core.figures.plan_figures import figures_alone, figures_of
from drt_core.presentation.comparison import figure_changes, rider_changes, winners_story
from drt_core.presentation.plan_tables import all_tables
from drt_core.presentation.sentences.stories import party_story
from drt_core.presentation.sentences.verdicts import proof_story, sharing_story, walking_story
from tests.tiny import on_a_line, small_service, solved

# D2 walks 80 m (1 min) to D1's stop. The car drives 6 km in 6 min and stands for 2.
SCENARIO = on_a_line(
    [{"km": 5, "persons": 2, "earliest": "07:00"}, {"km": 5.08, "earliest": "06:00"}],
    [{"km": 6}],
    dwell_s=120,
)


def test_figures_of_a_case_worked_by_hand():
    figures = figures_of(solved(SCENARIO))
    assert figures.keys() == DEFINITIONS.keys()
    assert figures == pytest.approx(
        {
            "served_persons": 3, "unserved_persons": 0, "min_per_rider": 22 / 3, "walk_min": 1,
            "ride_min": 21, "total_min": 22, "walkers": 1, "mean_walk_m": 80, "longest_walk_m": 80,
            "detour_percent": 100 * (21 / 15.08 - 1), "cars_used": 1,
            "vehicle_km": 6, "empty_km": 1,
            "riders_per_hour": 22.5, "occupancy_percent": 75, "extra_km": 0, "extra_min": 2,
            "cost": 3.4, "cost_per_rider": 3.4 / 3, "cars_on_road": 1, "road_km": 6, "co2_kg": 0.9,
            "service_cost": 0.4, "service_cost_per_rider": 0.4 / 3, "service_cost_per_year": 100,
            "runs": 1, "paid_hours": 2 / 60, "riders_per_paid_hour": 90, "longest_detour_min": 0,
            "mean_hub_wait_min": math.nan, "longest_hub_wait_min": math.nan,
            "far_from_kerb_persons": 0, "hub_walk_min": 0, "on_foot_persons": 0,
        },
        nan_ok=True, rel=1e-4,
    )  # fmt: skip
    assert figures_alone(solved(SCENARIO))["road_km"] == pytest.approx(16.08)


def test_a_journey_in_words():
    result = solved(SCENARIO)
    story = party_story(result, result.parties["D2"])
    assert (
        story == "Leave at 06:59, walk 80 m to the stop of D1, board R1 at 07:00, at the hub 07:07."
    )


def test_who_gains_and_who_loses():
    door, walking = solved(SCENARIO.with_settings(max_walk_m=0)), solved(SCENARIO)
    assert winners_story(rider_changes(door, walking)) == "Faster for 1 rider, by up to 1.1 min."
    assert "1.1 minutes (4.7 %) less" in walking_story(
        SCENARIO, figures_of(walking), figures_of(door)
    )


def test_serving_fewer_never_reads_as_better():
    full, short = (
        solved(SCENARIO),
        solved(SCENARIO.replace(cars=[SCENARIO.cars[0].replace(seats=2)])),
    )
    assert "do not compare" in walking_story(SCENARIO, figures_of(short), figures_of(full))
    assert (
        "does not compare"
        in figure_changes(full, short).set_index("Figure").loc["Passenger minutes", "Change"]
    )
    assert figures_of(short)["co2_kg"] > figures_of(full)["co2_kg"]


def test_bad_news_is_told():
    result = solved(on_a_line([{"km": 5}], [{"km": -1}]))
    assert "but adds 5 km" in sharing_story(
        result.scenario, figures_of(result), figures_alone(result)
    )


def test_a_gap_is_rounded_against_us():
    plan = solved(SCENARIO).plan
    assert proof_story(plan) is None
    assert proof_story(plan.model_copy(update={"lower_bound_min": 21.9})).startswith(
        "At most 0.5 % above"
    )
    assert proof_story(plan.model_copy(update={"lower_bound_min": 3})) is None


def test_an_empty_plan_has_figures_and_tables():
    result = solved(on_a_line([{"km": 1}], []))
    assert math.isnan(figures_of(result)["min_per_rider"])
    assert [len(table) for table in all_tables(result).values()][1:6] == [0, 0, 0, 1, 0]


def test_walking_pays_in_the_demo(demo):
    door = solved(demo.scenario.with_settings(max_walk_m=0), 60)
    assert figures_of(demo)["walkers"] >= 5
    assert demo.plan.objective_min < 0.95 * door.plan.objective_min


def test_journeys_of_a_service_count_the_way_between_kerb_and_hub():
    result = solved(small_service())
    assert [party_story(result, result.parties[party]) for party in ("D2", "D4", "D7")] == [
        "Leave at 06:53, walk 100 m to stop B1, board R1 at 06:54, get off at 06:59, "
        "walk 80 m, at hub M 07:00, just in time for the 07:00 train.",
        "Off the 07:34 train at hub M, walk 80 m, no wait, board R2 at 07:35, "
        "get off at stop B1 at 07:40, walk 200 m, there at 07:42.",
        "Needs no car: walks 300 m to hub M.",
    ]


def test_the_service_cost_and_the_riders_minutes_add_up_to_the_objective():
    result = solved(small_service())
    total_min = 2 * figures_of(result)["total_min"] + 5 * figures_of(result)["service_cost"]
    assert total_min == pytest.approx(result.plan.objective_min, abs=1e-3)
