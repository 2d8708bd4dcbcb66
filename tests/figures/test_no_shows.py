import pytest

from drt_core.figures.plan_figures import figures_alone, figures_of, stop_wait_min
from tests.figures.written_bookings import written_day


def test_no_shows_count_in_no_figure_on_riders():
    expected = {
        "served_persons": 4,
        "unserved_persons": 1,
        "on_foot_persons": 1,
        "ride_min": 3 * 6 + 3,
        "walk_min": (200 + 400) / 80,
        "mean_hub_wait_min": (3 * 12 + 0) / 4,
        "occupancy_percent": 100 * 4 / 16,
        "vehicle_km": 26,
        "empty_km": 10 + 4 + 3,
        "service_cost_per_rider": (26 + 30) / 4,
        "riders_per_paid_hour": 4 / 3,
        "cars_on_road": 2,  # the van, and D5
        "road_km": 26 + 20,
    }
    figures = figures_of(written_day())
    assert {key: figures[key] for key in expected} == pytest.approx(expected)


def test_no_shows_would_not_drive_alone_either():
    alone = figures_alone(written_day())
    assert (alone["served_persons"], alone["cars_on_road"]) == (5, 3)  # D4 drives one home
    assert alone["road_km"] == pytest.approx(6 + 6.2 + 3.4 + 20)


def test_the_wait_at_the_stop_counts_from_the_start_of_the_window():
    assert stop_wait_min(written_day()) == pytest.approx((2 * 3 + 7) / 3)


def test_a_no_show_is_called_at_and_never_aboard():
    result = written_day()
    assert [leg.aboard for leg in result.days[0].runs[0].legs] == [0, 0, 3]
    assert "D3" in result.journeys
    assert list(result.left_behind) == ["D5"]
