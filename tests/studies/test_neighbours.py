"""Neighbours' cars, on a road where a kilometre takes a minute."""

import pytest

from drt_core import load_scenario
from drt_core.demand.seeded_days import SimilarDays, days_of
from drt_core.errors import CancelledError
from drt_core.figures.plan_figures import figures_alone
from drt_core.model.car import Car
from drt_core.model.option_terms import OptionTerms
from drt_core.roads.area_lookup import area_for
from drt_core.routing.reasons.out_of_reach import TOO_MANY
from drt_core.routing.solvers.search import Search
from drt_core.routing.verifier import broken_rules
from drt_core.studies.options import neighbours
from drt_core.studies.options.commuters import BY_THE_HUB_MIN, Commute, commutes_of
from drt_core.studies.options.neighbours import (
    NO_HOUR,
    NOT_NEAR,
    TOO_LATE,
    neighbours_option,
    neighbours_result,
)
from tests.tiny import on_a_line

TRAIN = {"arrive_by": "07:30"}


@pytest.fixture(autouse=True)
def _empty_cache(tmp_path, monkeypatch):
    monkeypatch.setattr("drt_core.studies.days.day_cache.cache_folder", lambda _: tmp_path)


@pytest.fixture
def town(monkeypatch):
    """One commuter drives from 5 km out to 2 km beyond the hub at 07:15, and back at 17:15.

    Another goes from 20 km out to the hub at 10:00, and so has a far longer way of their own.
    """

    def make(*parties, **settings):
        settings |= {"dwell_s": 60, "max_wait_min": 10, "max_walk_m": 0}
        line = on_a_line(parties, [], stops=[5, -2, 20], **settings)
        home, work, far = line.stops

        def commute(name, start, end, hours, is_homeward, *ways_min):
            ends = {f"{name}-a": start, f"{name}-b": end}
            origin, destination = (at.replace(id=new) for new, at in ends.items())
            times = dict(zip(("depart_earliest", "depart_latest"), hours.split(), strict=True))
            car = Car(id=name, seats=3, origin=origin, destination=destination, **times)
            stands_for = {new: at.id for new, at in ends.items()}
            return Commute(car, is_homeward, line.hub, *(60 * m for m in ways_min), stands_for)

        commutes = [
            commute("out", home, work, "07:00 07:30", False, 5, 7),
            commute("home", work, home, "17:00 17:30", True, 2, 7),
            commute("far", far, line.hub, "09:45 10:15", False, 20, 20),
        ]
        monkeypatch.setattr(neighbours, "commutes_of", lambda *_: commutes)
        monkeypatch.setattr(SimilarDays, "_parties", lambda *_: list(line.demand))
        return line

    return make


def option(scenario, search=Search(), **terms):  # noqa: B008
    days = days_of(scenario, None)
    return neighbours_option(days, OptionTerms(**terms), scenario.rates, search, 2)


def test_commuters_are_paid_for_their_detours_alone(town):
    line = town({"km": 7} | TRAIN, {"km": 3, "direction": "from_hub", "earliest": "17:20"})
    cars = option(line)
    # Out: 4 km and 5 minutes more. Home: only the minute at the stop.
    assert cars.running_cost == pytest.approx(4 * 0.3 + 6 / 60 * 12)
    assert cars.co2_kg == pytest.approx(4 * 0.15)
    assert (cars.carried_percent, cars.minutes) == (100, pytest.approx((0, 6, 0)))


@pytest.mark.parametrize("booking", [{}, {"booked_at": "06:00"}])
@pytest.mark.parametrize(("detour_min", "carried"), [(9, 1), (8.9, 0)])
def test_the_longest_detour_holds_for_each_commuter(town, booking, detour_min, carried):
    line = town({"km": 9} | TRAIN | booking)  # 8 minutes out of the way, and one at the stop
    assert option(line, neighbour_detour_min=detour_min).riders == carried


def test_each_who_is_left_out_has_a_cause(town):
    line = town(
        {"km": 4, "arrive_by": "12:00"},
        {"km": 4, "direction": "from_hub", "earliest": "07:20"},
        {"km": 15} | TRAIN,
        {"km": 4, "persons": 4} | TRAIN,
        {"km": 1, "arrive_by": "07:40", "booked_at": "07:31"},
        {"km": 15, "no_show": True} | TRAIN,
    )
    assert option(line).left_out == {NO_HOUR: 4, NOT_NEAR: 2, TOO_MANY: 8, TOO_LATE: 2}


def test_days_are_kept_and_a_study_can_be_stopped(town, monkeypatch):
    line = town({"km": 7} | TRAIN)
    with pytest.raises(CancelledError):
        option(line, Search(cancelled=lambda: True))
    cost = option(line).running_cost
    monkeypatch.delattr(neighbours, "run_solver")
    assert option(line).running_cost == cost


def test_the_own_day_is_a_valid_plan_with_every_party(town):
    line = town({"km": 7} | TRAIN, {"km": 4, "arrive_by": "12:00"}, {"km": 0.2}, walk_to_hub_m=400)
    result = neighbours_result(line, None, Search())
    assert not broken_rules(result.scenario, result.problem.travel, result.plan)
    assert (*result.journeys, *result.unserved, *result.plan.on_foot) == ("D1", "D2", "D3")
    assert result.days[0].extra_min == pytest.approx(5)
    assert figures_alone(result)["cars_on_road"] == 2 + 2  # commuters, and parties


def test_more_commuters_keep_the_first_and_all_pass_near_the_hub():
    service = load_scenario("service")
    area = area_for(service)
    few, many = (commutes_of(service, area, OptionTerms(neighbours=n), 0) for n in (3, 12))
    assert (len(many), many[:6]) == (24, few)
    roads = area.network(service)
    for each in many:
        onward_s = roads.travel([each.hub, each.car.destination], 0).drive_s[0, 1]
        by_hub_s = each.to_hub_s + onward_s * service.settings.traffic_factor
        assert by_hub_s - each.own_s <= BY_THE_HUB_MIN * 60
