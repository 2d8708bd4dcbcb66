import itertools
import math

import pytest

from drt_core import InputError, Scenario, load_scenario, solve
from drt_core.editing import additions, edits
from drt_core.editing.hour_worth import hour_worth, hour_worth_steps, with_hour_worth
from drt_core.editing.mapped_stops import station_at, with_bus_stops
from drt_core.editing.promises import with_usual_promises
from drt_core.roads.area_lookup import known_area
from tests.tiny_map import block, place

HUB, NORTH, HOME = (47.1686, 9.5082), (47.2004, 9.5418), (47.158, 9.512)
CLICKS = [
    lambda s: additions.place_hub(s, *HUB),
    lambda s: additions.add_party(s, *HOME),
    lambda s: additions.add_party(s, *HOME, "from_hub"),
    lambda s: additions.add_van(s, 47.16, 9.515),
]


@pytest.mark.parametrize("order", list(itertools.permutations(range(4)))[::3])
def test_a_van_serves_both_ways_whatever_was_clicked_first(order):
    scenario = with_usual_promises(Scenario())
    for click in order:
        scenario = CLICKS[click](scenario)
    assert scenario.cars[0].destination == scenario.cars[0].origin
    assert [r.direction for r in solve(scenario, iterations=5).routes] == ["to_hub", "from_hub"]


def test_a_new_rider_takes_the_nearest_hub_and_a_train_of_its_direction():
    scenario = additions.add_hub(load_scenario("demo"), *NORTH)
    for point, direction in ((NORTH, "to_hub"), (HOME, "to_hub"), (NORTH, "from_hub")):
        scenario = additions.add_party(scenario, *point, direction, like=["D6"])
    trips = [(party.hub, party.arrive_by) for party in scenario.demand[-3:]]
    assert trips == [("M1", "07:27"), (None, "07:27"), ("M1", None)]


def test_cars_and_vans_take_after_their_own_kind_and_older_rules_stay():
    demo = load_scenario("demo")
    scenario = additions.add_van(demo, *HOME)
    scenario = edits.change_car(scenario, "V1", seats=16)
    scenario = additions.add_car(additions.add_van(scenario, *HUB), *HOME)
    assert [(car.seats, car.is_van) for car in scenario.cars[-2:]] == [(16, True), (6, False)]
    assert scenario.settings == demo.settings


def test_turning_a_rider_round_keeps_the_train():
    turned = edits.turn_round(load_scenario("demo"), "D1").demand[0]
    assert (turned.from_hub, turned.earliest, turned.latest) == (True, "07:12", None)


@pytest.mark.parametrize(("rate", "usual"), [(12, 12), (1800, 1200)])
def test_the_balance_runs_from_time_to_cost_in_any_currency(rate, usual):
    scenario = additions.add_van(Scenario(rates={"cost_per_hour": rate}), *HOME)
    steps = hour_worth_steps(scenario)
    assert (steps[0], hour_worth(scenario), steps[-1]) == (math.inf, usual, 0)
    assert scenario.settings.cost_weight == 60 / usual
    assert [hour_worth(with_hour_worth(scenario, step)) for step in steps] == steps


def test_one_stop_is_listed_for_both_its_poles_and_only_near_riders(tmp_path):
    town = block()
    for where, name in (((50, 5), "Post"), ((80, -5), "Post"), ((60, 8), None), ((300, 5), "Far")):
        town.node(where, highway="bus_stop", **({"name": name} if name else {}))
    scenario = Scenario(demand=[dict(place(-300, 0))])
    listed = with_bus_stops(scenario, area := town.area(tmp_path))
    assert [stop.name for stop in listed.stops] == ["Post"]
    assert with_bus_stops(listed, area) == listed
    with pytest.raises(InputError, match="Place some riders first"):
        with_bus_stops(Scenario(), area)


def test_a_hub_at_a_station_gets_its_name():
    area = known_area(Scenario())
    assert (station_at(area, *HUB), station_at(area, *HOME)) == ("Schaan-Vaduz", None)


def test_a_scenario_is_made_up_until_riders_and_cars_are_both_real():
    half = edits.with_real(load_scenario("demo"), "riders")
    assert (half.made_up, half.made_up_only, half.is_service) == (True, "cars", False)
    assert edits.with_real(half, "riders") == half
    assert Scenario.from_dict(half.to_dict()) == half
    real = edits.with_real(half, "cars")
    assert (real.made_up, real.format) == (False, "drt-scenario/1")
