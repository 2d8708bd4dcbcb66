"""How many ride on a drawn day, which days of a log are taken, and where homes are."""

from collections import Counter

import numpy as np
import pytest

from drt_core import InputError, Scenario
from drt_core.demand import day_counts
from drt_core.demand.day_counts import low_discrepancy
from drt_core.demand.homes import Homes, homes_of, spots_near
from drt_core.demand.sample import (
    following,
    has_own_riders,
    with_drivers,
    with_forecast,
    with_sample,
)
from drt_core.demand.seeded_days import days_of, source_of
from drt_core.editing.logged_days import packed
from drt_core.model.clock import parse_clock
from drt_core.model.distance import M_PER_DEGREE
from drt_core.model.forecast import Forecast
from drt_core.model.party import Party
from drt_core.planning import problem_for
from drt_core.presentation.findings.day_sources import days_story
from drt_core.presentation.sentences.log_wording import booking_times_in_words
from tests.tiny import on_a_line
from tests.tiny_map import LAT, LON, TinyMap, place

HUB = place(0, 0)
TRAINS = [{"kind": "departure", "time": "07:30"}, {"kind": "arrival", "time": "17:30"}]
DESCRIBED = Scenario(hub=HUB, trains=TRAINS, forecast={"riders_per_day": 13.5})


def party(east_m, name="D1", **more):
    return Party(**place(east_m, 0).to_dict() | {"id": name} | more)


@pytest.fixture(scope="module")
def area(tmp_path_factory):
    """Two streets of 490 m, joined by a main road. The western one has five like houses."""
    town = TinyMap()
    town.way((-990, 0), (-500, 0))
    town.way((-500, 0), (0, 0), (500, 0), highway="tertiary")
    town.way((500, 0), (990, 0))
    for east_m in range(-950, -500, 100):
        corners = ((-5, 15), (5, 15), (5, 25), (-5, 25), (-5, 15))
        town.line(*((east_m + x, y) for x, y in corners), building="house")
    return town.area(tmp_path_factory.mktemp("map"))


def logged(sizes, **study):
    """On day n, each party has n + 1 persons."""
    days = [
        packed(f"day{n}", [party(10 * k, f"P{k}", persons=n + 1) for k in range(size)])
        for n, size in enumerate(sizes)
    ]
    return Scenario(hub=HUB, log={"source": "log.csv", "days": days}, study=study)


def test_chances_step_by_the_golden_ratio_from_the_middle():
    assert low_discrepancy(np.arange(3)) == pytest.approx([0.5, 0.118034, 0.736068], abs=1e-6)


def test_days_come_from_what_is_asked_for_or_else_a_log_a_forecast_or_the_riders():
    both = logged([1]).replace(forecast={})
    with_matrices = on_a_line([{"km": 1}], []).replace(forecast={}, log=both.log)
    scenarios = [both, both.replace(study={"source": "forecast"}), with_matrices]
    scenarios.append(DESCRIBED.replace(study={"source": "log"}))
    assert list(map(source_of, scenarios)) == ["log", "forecast", "riders", "forecast"]


def test_the_number_of_parties_is_poisson(area):
    def quantiles(days, scale=1):
        counts = sorted(len(days.scenario(day, scale).demand) for day in range(34))
        return [counts[rank] for rank in (5, 17, 25)]  # about 16 %, 51 % and 75 %

    # 13.5 riders are 10 parties. Poisson(10) is 7 from 13 % to 22 %, 10 from 46 % to 58 %, and
    # 12 from 70 % to 79 %.
    days = days_of(DESCRIBED.replace(study={"days": 34}), area)
    assert (days.names[-2:], days.title(0)) == (["33", "34"], "Day 1")
    assert quantiles(days) == [7, 10, 12]
    assert quantiles(days, 0.1)[:2] == [0, 1]  # Poisson(1) is 0 up to 37 %, and 1 up to 74 %
    pairs = on_a_line([{"km": 1, "persons": 2}] * 2, []).replace(study={"days": 34})
    assert quantiles(days_of(pairs, None, riders=20)) == [7, 10, 12]
    with pytest.raises(InputError, match="the limit is 5,000"):
        days.scenario(0, 600)


def test_a_drawn_day_is_marked_as_made_up_and_follows_the_seed(area):
    day = days_of(DESCRIBED, area).scenario(0)
    assert (day.made_up, day.forecast, day.demand[0].id) == (True, None, "D1")
    assert day == days_of(DESCRIBED, area, 0).scenario(0) != days_of(DESCRIBED, area, 1).scenario(0)


def test_with_matrices_a_trip_moves_among_the_places_of_its_hub():
    parties = [{"km": km, "persons": km} for km in range(1, 11)]
    own = on_a_line([*parties, {"km": 49, "persons": 49, "hub": "M2"}], [], hubs=[50])
    days = days_of(own, None, riders=104 * 30)  # 30 times its own
    kms = {persons: set() for persons in (*range(1, 11), 49)}
    for day in map(days.scenario, range(3)):
        metres = days.network(day).travel([], 0)
        for each in day.demand:
            km = round((each.lat - 47) * 111)
            assert metres.drive_m[metres.index["M"], metres.index[each.id]] == 1000 * km
            kms[each.persons].add(km)
    assert (kms[5], kms[49]) == (set(range(1, 11)), {49})


def test_a_logs_days_are_taken_at_random_and_not_from_its_start(area):
    scenario = logged([1] * 28, days=7)
    taken = [days_of(scenario, area, seed).names for seed in (0, 0, 1)]
    assert taken[0] == taken[1] != taken[2]
    numbers = sorted(int(name.removeprefix("day")) for name in set(taken[0]))
    assert (len(numbers), numbers[-1] - numbers[0] > 7) == (7, True)
    assert len({number % 7 for number in numbers}) > 1
    days = days_of(scenario, area)
    assert days.riders_per_day == pytest.approx(sum(numbers) / 7 + 1)
    assert [f"day{days.scenario(n).demand[0].persons - 1}" for n in range(7)] == days.names
    assert (days.title(0), days.scenario(0).made_up) == (days.names[0], False)


def test_a_quieter_day_is_a_part_of_its_own_and_a_busier_one_borrows(area):
    days = days_of(logged([10, 10]), area)
    first = days.names.index("day0")

    def persons(scale):
        return Counter(each.persons for each in days.scenario(first, scale).demand)

    assert [persons(scale) for scale in (1, 2, 3)] == [{1: 10}, {1: 10, 2: 10}, {1: 20, 2: 10}]
    # Of 10 with even chances, up to 3 remain on 17 % of days, and up to 4 and 5 on 38 and 62 %.
    assert [len(days.scenario(number, 0.5).demand) for number in (0, 1)] == [5, 3]
    half = days.scenario(first, 0.5)
    assert (half.made_up, days.is_made_up()) == (True, False)
    assert [each.lon for each in half.demand] == sorted({each.lon for each in half.demand})
    assert len(days_of(logged([3]), area).scenario(0, 2).demand) == 6
    assert days_of(logged([0]), area).scenario(0, 2).demand == ()


def test_a_given_number_of_riders_goes_round_the_logs_days(area):
    days = days_of(logged([2, 2], days=4), area, riders=6)  # its own days have 2 and 4
    drawn = [days.scenario(n) for n in range(4)]
    assert [len(day.demand) for day in drawn] == [2 * 6 / 3] * 4
    assert [day.demand[0].persons for day in drawn] in ([1, 2, 1, 2], [2, 1, 2, 1])
    assert (days.title(3), drawn[0].made_up) == ("Day 4", True)


def test_a_sample_is_the_first_day_and_follows_what_it_was_drawn_from(area):
    sample = with_sample(DESCRIBED, area)
    assert sample.demand == days_of(DESCRIBED, area).scenario(0).demand
    assert len(sample.forecast.sample) == 16  # as in the files that users have saved
    edited = sample.replace(demand=sample.demand[1:])
    own = [has_own_riders(each) for each in (DESCRIBED, sample, edited, logged([1]))]
    assert own == [False, False, True, True]
    assert [with_forecast(each).study.source for each in (sample, edited)] == [None, "forecast"]
    changes = {"forecast": sample.forecast.replace(within_m=900), "trains": TRAINS[:1]}
    changes |= {"hub": place(10, 0), "hubs": [place(20, 0)], "area": {"id": "other"}}
    for key, value in changes.items():
        after = sample.replace(**{key: value})
        opened = []
        following(sample, after, opened.append)
        assert opened == [after], key
    promised = following(sample, sample.with_settings(max_wait_min=10), lambda _: area)
    assert [any(p.latest for p in each.demand) for each in (sample, promised)] == [True, False]
    later = sample.replace(trains=TRAINS[1:])
    assert all(each.from_hub for each in following(sample, later, lambda _: area).demand)
    for after in (
        sample.replace(name="B"),
        edited.replace(trains=TRAINS[1:]),
        later.replace(study={"source": "riders"}),
        later.replace(forecast=later.forecast.replace(last_train="06:00")),
    ):
        assert following(sample, after, lambda _: area) is after


def test_a_sample_keeps_the_trains_that_the_riders_named(area):
    east = place(400, 0)
    riders = [party(600, arrive_by="07:30")]
    riders += [party(700, "D2", direction="from_hub", earliest="17:30", hub=east.id)]
    sample = with_sample(Scenario(hub=HUB, hubs=[east], demand=riders), area)
    assert [(call.kind, call.time, call.hub) for call in sample.trains] == [
        ("departure", "07:30", None),
        ("arrival", "17:30", east.id),
    ]


def test_drivers_travel_round_their_own_train(area):
    trains = [{"kind": "departure", "time": "07:30"}, {"kind": "arrival", "time": "06:00"}]
    home, there = with_drivers(DESCRIBED.replace(trains=trains), area, 2, 3).cars  # 0.5 and 0.118
    assert (there.destination, there.depart_earliest, there.arrive_latest) == (
        HUB,
        "06:40",
        "07:40",
    )
    assert (home.origin, home.depart_earliest, home.depart_latest) == (HUB, "06:00", "06:20")
    early = DESCRIBED.replace(trains=[{"kind": "departure", "time": "00:30"}])
    assert with_drivers(early, area, 1, 3).cars[0].depart_earliest == "00:00"


def metres(spots):
    """East and north of the hub."""
    return (spots.points[:, ::-1] - (LON, LAT)) * M_PER_DEGREE


def test_streets_have_a_spot_for_every_25_metres(area):
    homes = homes_of(DESCRIBED, Forecast(homes="streets"), area)
    east_m, north_m = metres(homes.spots).T
    middles = 500 + 24.5 * (np.arange(20) + 0.5)
    assert homes.spots.weights == pytest.approx([490 / 20] * 40, rel=0.01)
    assert np.sort(east_m) == pytest.approx([*-middles[::-1], *middles], abs=10.1)
    assert -10.1 < north_m.min() < -5 < 5 < north_m.max() < 10.1
    assert (homes.doubts, homes.unmapped) == ((), 0)


def test_a_street_without_mapped_houses_counts_as_if_as_dense(area):
    homes = homes_of(DESCRIBED, Forecast(), area)
    is_east = metres(homes.spots)[:, 0] > 0
    assert ((~is_east).sum(), is_east.sum()) == (5, 20)
    assert np.average(is_east, weights=homes.spots.weights) == pytest.approx(0.5, abs=0.001)
    assert homes.unmapped == pytest.approx(0.5, abs=0.001)
    assert [Homes(None, (), share).are_often_unmapped for share in (0.09, 0.1)] == [False, True]


def box(west_m, east_m, south_m=-50, north_m=50):
    corners = ((west_m, south_m), (east_m, south_m), (east_m, north_m), (west_m, north_m))
    return [[(place(*corner).lat, place(*corner).lon) for corner in corners]]


def peopled(area, *points, districts=()):
    cells = [(place(x, y).lat, place(x, y).lon, people) for x, y, people in points]
    population = {"source": "census", "points": cells, "districts": districts}
    homes = homes_of(DESCRIBED, Forecast(homes="population", population=population), area)
    east_m = metres(homes.spots)[:, 0].round()
    return dict(zip(east_m, homes.spots.weights.round(1), strict=True)), homes.doubts


def test_a_cells_people_go_to_the_homes_within_three_quarters_of_the_way_to_the_next(area):
    # The western cells reach 120 m. The others reach 75 m and no home, so their people stay.
    west, east = [(-960, 20, 4), (-960, 20, 2), (-800, 20, 8)], [(0, 0, 5), (100, 0, 1)]
    assert peopled(area, *west, *east) == ({-950: 4 + 2, -850: 4, -750: 4, 0: 5, 100: 1}, ())


def test_a_districts_people_go_to_its_homes_or_else_to_its_middle(area):
    districts = [{"people": 9, "rings": box(-1000, -700)}, {"people": 4, "rings": box(-100, 100)}]
    assert peopled(area, districts=districts)[0] == {-950: 3, -850: 3, -750: 3, 0: 4}
    mixed = peopled(area, (-550, 20, 7), (-450, 20, 0), districts=districts)[0]
    assert mixed == {-950: 3, -850: 3, -750: 3, -550: 7, 0: 4}


def test_people_far_from_any_road_are_left_out_and_named_from_two_in_a_hundred(area):
    def doubts(far):
        near = [{"people": 100 - far, "rings": box(-100, 100)}]
        return peopled(area, (0, 2500, far), districts=near)[1]

    assert doubts(2) == ()
    assert doubts(80)[0].startswith("80 % of the zone's people")
    with pytest.raises(InputError, match="nobody by this zone's roads"):
        doubts(100)


def test_a_zone_that_reaches_beyond_the_map_says_by_how_much(area):
    (doubt,) = homes_of(DESCRIBED, Forecast(zone=box(-1000, 29000)), area).doubts
    assert doubt.startswith("80 % of the zone")  # 24 km of 30


def test_a_rider_moves_to_homes_within_300_metres_and_stays_in_reach_of_a_stop(area):
    def near(**more):
        scenario = Scenario(hub=HUB, demand=[party(-960), party(0, "D2")], **more)
        return [
            sorted(metres(spots)[:, 0].round())
            for spots in spots_near(scenario, scenario.demand, area)
        ]

    stops = [place(-1000, 20)]
    assert near() == near(stops=stops) == [[-950, -850, -750], [0]]
    # A walk of 400 m is taken to be 240 m as the crow flies.
    assert near(stops=stops, settings={"door_stops": False}) == [[-950, -850], [0]]
    assert near(stops=[place(-700, 20)], settings={"door_stops": False, "max_walk_m": 0})[0] == [
        -950,
        -850,
        -750,
    ]
    day = days_of(Scenario(hub=HUB, demand=[party(-960)]), area, riders=30).scenario(0)
    assert {round((each.lon - LON) * M_PER_DEGREE) for each in day.demand} == {-950, -850, -750}
    alone = days_of(Scenario(hub=HUB, demand=[party(0)]), area, riders=9).scenario(0)
    assert {each.lon for each in alone.demand} == {LON}


def test_a_day_is_driven_on_its_own_matrices_or_else_on_the_map(area):
    own = on_a_line([{"km": 1}], [])
    for scenario, follows_roads in ((DESCRIBED, True), (own, False)):
        days = days_of(scenario, area)
        assert days.network(days.scenario(0)).follows_roads == follows_roads
    near_houses = own.replace(demand=[party(-960)])
    drawn = days_of(near_houses, area, riders=9).scenario(0)
    assert {each.lon for each in drawn.demand} == {party(-960).lon}


def test_a_day_may_have_as_many_parties_as_the_limit(area, monkeypatch):
    monkeypatch.setattr(day_counts, "MAX_PARTIES", 3)
    assert len(days_of(logged([3]), area).scenario(0).demand) == 3


def test_a_population_counts_only_if_chosen_and_a_zone_needs_homes(area):
    population = {"source": "census", "points": [(LAT, LON, 1)]}
    streets = homes_of(DESCRIBED, Forecast(homes="streets", population=population), area)
    assert len(streets.spots.points) == 40
    with pytest.raises(InputError, match="no houses or residential streets"):
        homes_of(DESCRIBED, Forecast(within_m=100), area)


def test_only_houses_by_a_residential_street_set_its_density(tmp_path):
    town = TinyMap()
    town.way((-1000, 0), (-960, 0))
    town.way((-960, 0), (0, 0), (500, 0), highway="tertiary")
    town.way((500, 0), (620, 0))
    for east_m in (-980, -400):
        corners = ((-5, 15), (5, 15), (5, 25), (-5, 25), (-5, 15))
        town.line(*((east_m + x, y) for x, y in corners), building="house")
    # One house for 40 m makes three for the 120 m without any. The far house makes five in all.
    homes = homes_of(DESCRIBED, Forecast(), town.area(tmp_path))
    assert homes.unmapped == pytest.approx(3 / 5, abs=0.01)


def booking(**habits):
    scenario = DESCRIBED.with_settings(buffer_min=5, dwell_s=30, traffic_factor=2)
    return with_forecast(scenario, riders_per_day=600, **habits)


def test_how_riders_book_changes_nobodys_trip_and_no_shows_only_add(area):
    def parties(**habits):
        return days_of(booking(**habits), area, 3).scenario(2).demand

    plain, booked = parties(), parties(booked_before_percent=45)
    assert tuple(each.replace(booked_at=None) for each in booked) == plain
    assert sum(not each.booked_at for each in booked) / len(booked) == pytest.approx(0.45, abs=0.07)
    few, more = (parties(booked_before_percent=45, no_show_percent=share) for share in (5, 20))
    assert (few[: len(booked)], more[: len(few)]) == (booked, few)
    assert all(each.no_show for each in more[len(booked) :])
    assert len(more) / len(booked) == pytest.approx(1.2, abs=0.03)


@pytest.mark.parametrize("notice_min", [15, 45])
def test_notice_counts_to_the_last_pick_up_on_the_real_roads(area, notice_min):
    scenario = booking(booked_before_percent=0, notice_min=notice_min).replace(hub=place(0, 90))
    day = days_of(scenario, area).scenario(0)
    problem, notices_min = problem_for(day, area.network(day)), []
    for node, (each, rider) in enumerate(zip(problem.parties, problem.riders, strict=True)):
        due_s = rider.windows(problem.rules)[1].closes_s - 30 - problem.drive_s[node, rider.hub]
        end_s = each.train_s if each.from_hub else due_s
        notices_min.append((end_s - parse_clock(each.booked_at or "00:00")) / 60)
    assert problem.riders[0].hub_walk_s > 60
    assert min(notices_min) >= 15
    assert np.median(notices_min) == pytest.approx(notice_min, rel=0.1)
    assert notice_min > 15 or max(notices_min) < 16


def test_a_sample_with_bookings_follows_the_traffic(area):
    for percent, follows in ((100, False), (0, True)):
        before = with_sample(with_forecast(DESCRIBED, booked_before_percent=percent), area)
        after = following(before, before.with_settings(traffic_factor=3), lambda _: area)
        assert (after.demand != before.demand, has_own_riders(after)) == (follows, False)
        assert before.version == 2 + follows
        assert ("from the forecast" in booking_times_in_words(before)) == follows


def test_only_a_new_forecast_starts_from_real_services(area):
    new = with_forecast(DESCRIBED.replace(forecast=None))
    assert "45 % book on an earlier day, and the others typ" in days_story(days_of(new, area))
    assert "All book by the evening before" in days_story(days_of(with_forecast(DESCRIBED), area))


def test_copies_and_logged_days_keep_bookings_and_no_shows_are_no_riders(area):
    own = [party(-900, booked_at="06:30", persons=2), party(-800, "D2", no_show=True, persons=3)]
    log = {"source": "log.csv", "days": [packed("Mon", own)]}
    for scenario in (Scenario(hub=HUB, demand=own), Scenario(hub=HUB, log=log)):
        days = days_of(scenario, area)
        kinds = {(p.persons, p.booked_at, p.no_show) for p in days.scenario(0, 10).demand}
        assert (days.riders_per_day, kinds) == (2, {(2, "06:30", False), (3, None, True)})
        assert "for 2 persons on average. Another 100 % book, and do not" in days_story(days)
