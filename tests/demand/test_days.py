"""Seeded days: from a forecast, from a scenario's own riders, and from a booking log."""

from collections import Counter

import numpy as np
import pytest

from drt_core import InputError, Scenario, load_scenario
from drt_core.demand.homes import homes_of
from drt_core.demand.sample import (
    following,
    has_own_riders,
    with_drivers,
    with_forecast,
    with_sample,
)
from drt_core.demand.seeded_days import days_of
from drt_core.demand.trips import train_shares
from drt_core.editing.edits import move_place
from drt_core.files.imports.train_lists import typed_calls
from drt_core.model.distance import M_PER_DEGREE, apart_m
from drt_core.model.forecast import Forecast
from drt_core.roads.area_lookup import known_area
from tests.files.reading import read
from tests.tiny import RELEASED_SERVICE, small_service
from tests.tiny_map import LAT, LON, TinyMap, place

TRAINS = [*typed_calls("every 30 min from 6:00 to 20:00", "departure")]
TRAINS += typed_calls("every 30 min from 6:10 to 20:10", "arrival")


def ring(west_m, east_m):
    corners = ((west_m, -90), (east_m, -90), (east_m, 90), (west_m, 90))
    return [(place(*corner).lat, place(*corner).lon) for corner in corners]


@pytest.fixture(scope="module")
def area(tmp_path_factory):
    """A street of 2 km. The west has a house every 50 m, and the east none on the map."""
    town = TinyMap()
    town.way(*((east_m, 0) for east_m in range(-1000, 1001, 100)))
    town.way((0, 0), (0, 1000), highway="tertiary")

    def building(east_m, north_m, side_m=10, **tags):
        corners = ((0, 0), (side_m, 0), (side_m, side_m), (0, side_m), (0, 0))
        town.line(*((east_m + x, north_m + y) for x, y in corners), **{"building": "yes"} | tags)

    for east_m in range(-1000, 0, 50):
        building(east_m, 20)
    building(20, 400, building="garage")
    building(20, 500, side_m=60)
    building(20, 600, amenity="school")
    building(20, 700)
    building(10, 690, side_m=40, building=None, landuse="industrial")
    return town.area(tmp_path_factory.mktemp("map"))


def described(**forecast):
    return Scenario(hub=place(0, 0), trains=TRAINS, forecast=forecast, settings={"max_wait_min": 9})


def all_parties(days, scale=1):
    return [party for day in range(len(days.names)) for party in days.scenario(day, scale).demand]


def east_share(area, **forecast):
    spots = homes_of(described(), Forecast(**forecast), area).spots
    return np.average(spots.points[:, 1] > LON, weights=spots.weights)


def test_days_have_the_described_riders(area):
    days = days_of(described(riders_per_day=80, from_hub_percent=30, cannot_walk_percent=20), area)
    parties = all_parties(days)
    assert sum(party.persons for party in parties) / 30 == pytest.approx(80, rel=0.03)
    assert np.mean([party.from_hub for party in parties]) == pytest.approx(0.3, abs=0.03)
    assert np.mean([party.max_walk_m == 0 for party in parties]) == pytest.approx(0.2, abs=0.03)
    trains = {(call.kind == "arrival", call.time_s) for call in TRAINS}
    assert {(party.from_hub, party.train_s) for party in parties} <= trains
    counts = [len(days.scenario(day).demand) for day in range(30)]
    assert np.var(counts) == pytest.approx(np.mean(counts), rel=0.25)
    assert days.scenario(0).made_up_only == "riders"


def test_a_day_depends_on_its_seed_and_number_alone(area):
    day = days_of(described(), area).scenario(4).demand
    fewer_days = described().replace(study={"days": 5}).with_settings(max_walk_m=0)
    assert days_of(fewer_days, area).scenario(4).demand == day
    assert days_of(described(), area, seed=1).scenario(4).demand != day
    first = days_of(described(), area, seed=2**32).scenario(0).demand[0]
    assert first != days_of(described(), area).scenario(1).demand[0]
    assert days_of(described(), area).scenario(4, 2).demand[: len(day)] == day


def test_a_second_train_shares_the_rush_and_adds_no_riders():
    def share_before_noon(times, **forecast):
        scenario = described().replace(trains=typed_calls(times, "departure"))
        shares = train_shares(scenario, Forecast(**forecast))
        return sum(share for train, share in shares.items() if train.time_s < 12 * 3600)

    hourly = ", ".join(f"{hour}:00" for hour in range(6, 19))
    assert share_before_noon(hourly) > 0.65
    more = share_before_noon(f"{hourly}, 14:15, 14:30, 14:45")
    assert more == pytest.approx(share_before_noon(hourly))
    assert share_before_noon(hourly, rush_hours=False) == pytest.approx(6 / 13)
    assert share_before_noon(hourly, last_train="11:00") == pytest.approx(1)


def test_only_houses_count_and_streets_stand_in_where_the_map_lacks_them(area):
    assert len(area.homes) == 20
    assert east_share(area) == pytest.approx(0.5, abs=0.03)
    assert homes_of(described(), Forecast(), area).unmapped == pytest.approx(0.48, abs=0.03)


def test_riders_stay_in_the_zone_and_out_of_its_hole(area):
    parties = all_parties(days_of(described(zone=[ring(100, 900), ring(300, 700)[::-1]]), area))
    east_m = np.array([(party.lon - LON) * M_PER_DEGREE for party in parties])
    assert (np.abs(np.abs(east_m - 500) - 300) <= 101).all()
    near = all_parties(days_of(described(within_m=300), area))
    assert 250 < max(apart_m((LAT, LON), (party.lat, party.lon)) for party in near) <= 301


def test_a_population_weighs_the_homes_as_points_or_as_districts(area):
    points = [(LAT, place(east_m, 0).lon, n) for east_m, n in ((-500, 100), (0, 0), (500, 300))]
    districts = [{"people": 1, "rings": [ring(-999, -1)]}, {"people": 9, "rings": [ring(1, 999)]}]
    for cells, share in (({"points": points}, 0.75), ({"districts": districts}, 0.9)):
        population = {"source": "p"} | cells
        assert east_share(area, homes="population", population=population) == pytest.approx(share)
    far = {"source": "p", "points": [*points, (place(0, -2000).lat, LON, 400)]}
    homes = homes_of(described(), Forecast(homes="population", population=far), area)
    assert homes.doubts[0].startswith("50 % of the zone's people live beyond the map's roads")
    assert np.abs(homes.spots.points[:, 1] - LON).min() * M_PER_DEGREE > 249


@pytest.mark.parametrize(
    ("scenario", "expected"),
    [
        (described().replace(trains=()), "there are none yet"),
        (described(first_train="22:00"), "No train runs within the hours"),
        (described(zone=[[(1, 1), (1, 2), (2, 2)]]), "lies outside the map"),
        (described(zone=[ring(2000, 3000)]), "no houses or residential streets"),
        (Scenario(hub=place(0, 0)), "nothing to draw days from"),
    ],
)
def test_a_description_that_gives_no_days_says_why(area, scenario, expected):
    with pytest.raises(InputError, match=expected):
        days_of(scenario, area)


def test_new_riders_are_near_the_scenarios_own_and_have_their_mix():
    own = load_scenario(RELEASED_SERVICE)
    parties = all_parties(days_of(own, known_area(own), riders=100))
    assert sum(party.persons for party in parties) / 30 == pytest.approx(100, rel=0.03)

    def mix(parties):
        return {(party.direction, party.persons) for party in parties}

    assert mix(parties) == mix(own.demand)
    for party in days_of(own, known_area(own)).scenario(1).demand:  # a quiet day, of one lap
        alike = (each for each in own.demand if each.direction == party.direction)
        assert min(apart_m((party.lat, party.lon), (p.lat, p.lon)) for p in alike) <= 301
    assert len({(party.lat, party.lon) for party in parties}) > 10 * len(own.demand)


def test_with_matrices_new_riders_have_the_rows_of_their_places():
    own = small_service()
    day = days_of(own, None, riders=30).scenario(0)
    to_hub_s = dict(zip(day.matrices.ids, day.matrices.drive_s[:, 0], strict=True))
    for party in day.demand:
        assert to_hub_s[party.id] == pytest.approx(abs(party.lat - 47) * 111 * 60)
        assert (party.hub == "M2") == (party.lat < 47)


def test_logged_days_are_as_they_were_and_scale_with_real_bookings():
    rows = "".join(f"R{d}{n},2031-03-0{d},47.15{n},9.51{d}\n" for d in (3, 4) for n in range(2 * d))
    logged = read(f"id,date,lat,lon\n{rows}", day="2031-03-03").scenario
    days = days_of(logged, known_area(logged))
    first = days.scenario(number := days.names.index("2031-03-03"))
    assert (sorted(days.names), first.demand) == (["2031-03-03", "2031-03-04"], logged.demand)
    assert not first.made_up
    half, twice = (days.scenario(number, scale) for scale in (0.5, 2))
    assert {party.lon for party in half.demand} == {9.513}
    assert [party.lon == 9.513 for party in twice.demand] == [True] * 6 + [False] * 6
    assert twice.made_up


def test_the_sample_follows_its_description_until_it_is_edited(area):
    def edited(before, after):
        return following(before, after, lambda _: area)

    empty = described().replace(forecast=None)
    small = edited(empty, with_forecast(empty, riders_per_day=10))
    large = edited(small, with_forecast(small, riders_per_day=40))
    assert 0 < len(small.demand) < len(large.demand)
    one_train = edited(large, large.replace(trains=TRAINS[:1]))
    assert {party.arrive_by for party in one_train.demand} == {"06:00"}
    own = move_place(large, "D1", LAT, LON + 0.001)
    assert has_own_riders(own)
    assert edited(own, with_forecast(own, riders_per_day=5)).demand == own.demand


def test_a_sample_keeps_the_trains_of_the_riders_whom_it_replaces(demo):
    drawn = with_sample(with_forecast(demo.scenario, riders_per_day=1), known_area(demo.scenario))
    assert [call.time for call in drawn.trains] == ["07:12", "07:27"]


def test_made_up_drivers_go_both_ways(area):
    cars = with_drivers(described(), area, 10, 3).cars
    assert Counter(car.destination == place(0, 0) for car in cars) == {True: 5, False: 5}
    assert {(car.seats, car.is_van) for car in cars} == {(3, False)}
