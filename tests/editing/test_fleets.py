import pytest

from drt_core import Scenario, load_scenario
from drt_core.editing.fleet_sizes import largest_fleet_to_offer, pattern_of, smallest_fleet
from drt_core.editing.local_currency import with_local_currency
from drt_core.editing.van_type import are_alike, van_type_of, with_fleet_size, with_vans
from drt_core.editing.version_2_vans import with_rostered_vans
from drt_core.model.shift import write_shifts
from tests.files.reading import BASE
from tests.tiny import RELEASED_SERVICE, on_a_line


@pytest.mark.parametrize("guess", [1, 7, 15, 16, 500])
def test_the_search_finds_the_smallest_fleet_or_the_end_of_all_gain_from_any_guess(guess):
    sizes = range(1, 101)
    assert smallest_fleet(sizes, guess, 1, lambda step: max(14 - step, 0)) == (False, 14)
    assert smallest_fleet(sizes, guess, 3, lambda step: max(14 - step, 2)) == (True, 12)


def test_the_slider_reaches_past_what_the_seats_need_and_past_its_own_value():
    scenario = on_a_line([{"km": 1}] * 60, [{"km": 2}] * 3)
    assert largest_fleet_to_offer(scenario) == 30
    assert largest_fleet_to_offer(scenario.with_settings(fleet_size=30)) > 30


def test_vans_for_two_peaks_get_two_shifts_and_read_back_as_they_were_described():
    times = ("06:30", "08:00", "16:30", "19:00")
    base = BASE.replace(trains=[{"kind": "departure", "time": time} for time in times])
    kind = van_type_of(base)
    assert write_shifts(kind.shifts) == "05:30-09:00, 15:30-20:00"
    scenario = with_vans(base, kind, 2)
    assert [(car.id, car.rostered_hours) for car in scenario.cars] == [("V1", 8), ("V2", 8)]
    assert (van_type_of(scenario), are_alike(scenario)) == (kind, True)
    assert (scenario.settings.cost_weight, scenario.settings.max_wait_min) == (5, 10)
    assert [car.id for car in with_vans(scenario, kind, 3).cars] == ["V1", "V2", "V3"]


def test_a_chosen_fleet_is_the_one_that_was_studied():
    service, demo = load_scenario(RELEASED_SERVICE), load_scenario("demo")
    unlike = service.replace(cars=[service.cars[0].replace(seats=4), *service.cars[1:]])
    rostered = with_rostered_vans(service)
    assert [car.id for car in with_fleet_size(rostered, 4).fleet()] == ["V1", "V2", "V3", "V4"]
    for scenario in (service, rostered, demo, unlike):
        studied = scenario.with_settings(fleet_size=7).fleet()
        assert pattern_of(with_fleet_size(scenario, 7).fleet()) == pattern_of(studied)


def test_a_new_town_gets_its_currency_where_the_placeholders_suit_it():
    towns = {"USD": (40.7, -73.7), "GBP": (51.6, -3), "EUR": (35.7, 139.7)}
    for currency, point in towns.items():
        assert with_local_currency(Scenario(), point).rates.currency == currency
    own = Scenario(rates={"cost_per_km": 1})
    assert with_local_currency(own, towns["USD"]) == own
