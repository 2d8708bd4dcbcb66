"""Which cars are one van, which shifts a van gets, and how large a fleet is tried."""

import math

import pytest

from drt_core.editing.fleet_sizes import (
    largest_fleet_to_offer,
    likely_fleet,
    pattern_of,
    smallest_fleet,
    whole_fleets,
)
from drt_core.editing.logged_days import packed
from drt_core.editing.shift_fitting import (
    service_times_s,
    shifts_for,
    shifts_within,
    trip_times_s,
    widened,
)
from drt_core.editing.version_2_vans import count_vehicles, vehicles_by_size, with_rostered_vans
from drt_core.model.clock import parse_clock
from drt_core.model.shift import Shift, write_shifts
from tests.tiny import on_a_line, shifts

H = 3600
COMMUTERS = [{"km": 1, "arrive_by": "07:30"}, {"km": 1, "arrive_by": "17:30"}]


def van(first=None, last=None, **more):
    hours = {"depart_earliest": first, "arrive_latest": last}
    return {"km": 0, "returns": True, "max_runs": 9} | hours | more


EARLY, LATE = van("06:00", "12:00"), van("12:00", "18:00")


def cars(*entries):
    return on_a_line([], entries).cars


def rosters(*entries, **settings):
    scenario = with_rostered_vans(on_a_line(COMMUTERS, entries, **settings))
    return [write_shifts(car.shifts) for car in scenario.cars]


def test_shifts_share_a_van_only_at_one_depot_and_with_the_same_seats():
    early, late = cars(EARLY, LATE)
    assert (count_vehicles([early, late]), count_vehicles([])) == (1, 0)
    scenario = on_a_line([], [EARLY]).replace(matrices=None)
    for way in ("lat", "lon"):
        depot = late.origin.replace(**{way: getattr(late.origin, way) + 0.01})
        elsewhere = late.replace(origin=depot, destination=depot)
        assert count_vehicles([early, elsewhere]) == 2
        assert len(with_rostered_vans(scenario.replace(cars=[early, elsewhere])).cars) == 2
    assert count_vehicles([early, late.replace(seats=5)]) == 2


def test_vehicles_are_the_most_on_duty_at_once():
    fleet = cars(EARLY, LATE, van("11:00", "13:00"), van("13:00", "15:00"), van("07:00", "08:00"))
    assert vehicles_by_size(fleet) == [1, 1, 2, 2, 2]
    assert count_vehicles(cars(van("04:00", "05:00"), EARLY, EARLY)) == 2
    own = [LATE | {"km": 2, "returns": False, "max_runs": 1}, van(shifts=shifts("19:00-20:00"))]
    own += [EARLY | {"km": 2, "returns": False, "max_runs": 1}, van("05:00", "05:00")]
    assert vehicles_by_size(cars(EARLY, *own)) == [1, 2, 3, 4, 5]
    assert whole_fleets(cars(EARLY, LATE), 5) == [2, 4, 5]


def test_a_split_shift_becomes_one_van_with_both_day_rates():
    entries = [LATE | {"cost_per_day": 30}, EARLY | {"cost_per_day": 20}, {"km": 3}]
    scenario = with_rostered_vans(on_a_line([], entries, fleet_size=6))
    assert [car.cost_per_day for car in scenario.cars] == [30 + 20, None]
    assert scenario.settings.fleet_size == 2 + 2
    assert with_rostered_vans(on_a_line([], [EARLY])).cars[0].cost_per_day is None
    for other in ({"seats": 5}, {"max_runs": 8}, {"cost_per_km": 9}, {"depart_earliest": "11:59"}):
        assert len(rosters(EARLY, LATE | other)) == 2
    hourly = [van(f"{hour}:00", f"{hour}:30") for hour in range(10, 17)]
    assert [len(text.split(",")) for text in rosters(*hourly)] == [6, 1]


@pytest.mark.parametrize(
    ("hours", "roster"),
    [  # The riders' own shifts would be 06:00-09:00 and 16:00-19:00.
        ("05:00 12:00 12:00 20:00", "05:00-09:00, 16:00-20:00"),
        ("05:00 09:00 09:00 20:00", "05:00-09:00, 16:00-20:00"),
        ("05:00 16:00 16:00 20:00", "05:00-09:00, 16:00-20:00"),
        ("05:00 12:00 13:00 20:00", "05:00-12:00, 13:00-20:00"),
        ("09:00 12:00 12:00 20:00", "09:00-12:00, 12:00-20:00"),
        ("05:00 12:00 12:00 16:00", "05:00-12:00, 12:00-16:00"),
        ("05:00 08:00 08:00 20:00", "05:00-08:00, 08:00-20:00"),
        ("05:00 17:00 17:00 20:00", "05:00-17:00, 17:00-20:00"),
    ],
)
def test_two_cars_that_meet_in_the_lull_get_a_break(hours, roster):
    times = hours.split()
    assert rosters(van(*times[:2]), van(*times[2:])) == [roster]


@pytest.mark.parametrize(
    ("times", "roster"),
    [
        ("", "06:00-09:00, 16:00-19:00"),
        ("07:10", "05:30-09:00"),  # 90 minutes either way, out to the half hour
        ("07:00 07:40", "05:30-09:00"),
        ("07:00 09:00", "06:00-10:00"),
        ("07:00 10:59", "06:00-12:00"),
        ("07:00 11:00", "05:30-08:30, 09:30-12:30"),
        ("07:00 11:10", "05:30-08:30, 09:30-13:00"),
        ("07:10 11:10", "05:30-13:00"),  # a break of half an hour is none
        ("00:30 71:00", "00:00-02:00, 69:30-71:59"),
        (
            "02:00 08:00 13:00 19:00 25:00 31:00 37:00",  # one too many, so the closest join
            "00:30-03:30, 06:30-14:30, 17:30-20:30, 23:30-26:30, 29:30-32:30, 35:30-38:30",
        ),
    ],
)
def test_shifts_cover_the_trains_with_a_margin(times, roster):
    assert write_shifts(shifts_for([*map(parse_clock, times.split())])) == roster


@pytest.mark.parametrize(
    ("needed_h", "roster"),
    [
        ((8.9, 9.1), "06:00-09:30"),
        ((5.4, 5.6), "05:00-09:00"),
        ((10.5, 10.6), "06:00-11:00"),
        ((11, 11.2), "06:00-09:00, 11:00-14:00"),  # two hours off, so three of its own
        ((11, 14.2), "06:00-09:00, 11:00-14:30"),
        ((70, 70.2), "06:00-09:00, 70:00-71:59"),
    ],
)
def test_widened_shifts_keep_their_hours(needed_h, roster):
    needed_s = [tuple(H * hour for hour in needed_h)]
    assert write_shifts(widened(shifts_for([7.5 * H]), needed_s)) == roster


def test_a_short_shift_is_not_lengthened_without_need():
    short = [Shift.between(6 * H, 7 * H)]
    assert write_shifts(widened(short, [(6.8 * H, 7.2 * H)])) == "06:00-07:30"
    both = [*short, Shift.between(16 * H, 17 * H)]
    assert write_shifts(widened(both, [(6.8 * H, 7.2 * H)])) == "06:00-07:30, 16:00-17:00"


@pytest.mark.parametrize(
    ("start_h", "end_h", "roster"),
    [
        (0, math.inf, "06:00-09:00, 16:00-19:00"),
        (5, 20, "05:00-20:00"),
        (5, math.inf, "05:00-09:00, 16:00-19:00"),
        (9, math.inf, "09:00-19:00"),
        (0, 20, "06:00-09:00, 16:00-20:00"),
        (0, 16, "06:00-16:00"),
        (0, 5, "00:00-05:00"),
        (20, math.inf, "20:00-28:00"),  # a working day
        (70, math.inf, "70:00-71:59"),
    ],
)
def test_the_usual_shifts_fill_in_open_hours(start_h, end_h, roster):
    assert write_shifts(shifts_within(start_h * H, end_h * H, shifts_for([]))) == roster


def test_hours_that_end_before_any_shift_are_a_working_day():
    assert write_shifts(shifts_within(0, 12 * H, shifts_for([20 * H]))) == "04:00-12:00"


def test_riders_travel_at_their_train_or_in_the_middle_of_their_window():
    windows = [{"earliest": "06:00", "latest": "08:00"}, {"latest": "09:00"}, {}]
    windows += [{"earliest": "05:00"}, {"earliest": "05:00", "arrive_by": "10:00"}]
    scenario = on_a_line([{"km": 1} | window for window in windows], [])
    assert trip_times_s(scenario.demand) == [7 * H, 9 * H, 5 * H, 10 * H]


def test_a_service_runs_for_its_riders_its_forecast_and_ten_days_of_its_log():
    def hours(scenario):
        return [time_s / H for time_s in service_times_s(scenario)]

    trains = [{"kind": "departure", "time": f"{hour}:00"} for hour in (10, 11, 12, 13)]
    scenario = on_a_line(COMMUTERS, []).replace(trains=trains)
    assert (hours(scenario), hours(scenario.replace(demand=()))) == ([7.5, 17.5], [10, 11, 12, 13])
    forecast = {"first_train": "11:00", "last_train": "12:00"}
    assert hours(scenario.replace(forecast=forecast)) == [7.5, 11, 12, 17.5]
    days = [
        packed(f"d{n}", [scenario.demand[0].replace(arrive_by=f"{20 + n}:00")]) for n in range(11)
    ]
    logged = scenario.replace(log={"source": "log.csv", "days": days})
    assert hours(logged) == [7.5, 17.5, 20, 22, 24, 26, 28, 30]


@pytest.mark.parametrize(
    ("seats", "pattern"), [([], []), ([4, 4, 4], [4]), ([4, 8] * 2, [4, 8]), ([4, 8, 4], [4, 8, 4])]
)
def test_a_list_of_cars_is_cut_to_the_part_that_repeats(seats, pattern):
    fleet = [cars(EARLY)[0].replace(id=f"V{n}", seats=count) for n, count in enumerate(seats)]
    assert [(car.id, car.seats) for car in pattern_of(fleet)] == [
        (f"C{n}", count) for n, count in enumerate(pattern, 1)
    ]


def at_trains(*times, persons=1):
    return [{"km": 1, "arrive_by": time, "persons": persons} for time in times]


@pytest.mark.parametrize(
    ("parties", "fleet", "size"),
    [
        ([], [van()], 1),
        (COMMUTERS, [van(seats=0)], 1),
        (at_trains("07:00", "17:00", persons=4), [{"km": 2}], 2),  # a private car goes once
        (at_trains("07:00", "17:00", persons=4), [{"km": 2}, {"km": 2, "seats": 0}], 3),
        (at_trains("07:00", "07:30", persons=4), [van()], 1),
        (at_trains("07:00", "07:29", "09:00", persons=4), [van()], 2),
        (at_trains(*["07:00"] * 6), [van(seats=20)], 2),  # three parties a run
        (at_trains(*["07:00"] * 7), [van(seats=20)], 3),
        (at_trains(*["07:00"] * 7), [EARLY | {"seats": 20}, LATE | {"seats": 20}], 2 * 3),
        (at_trains(*["07:00"] * 4, "09:00"), [van(seats=20)], 2),
        ([*at_trains("09:00"), *[{"km": 1}] * 4], [van(seats=20)], 2),
        ([{"km": 1}] * 9, [van(), van(seats=8)], 1),
        ([{"km": 1}] * 9, [EARLY, LATE], 2),
        (at_trains(*["07:00"] * 4), [EARLY, LATE, van("18:00", "20:00")], 2 * 3),
        ([{"km": 1}] * 9, [van()], 1),  # without trains there is all day
        ([*at_trains("09:00"), *({"km": 1, "earliest": f"{h}:00"} for h in range(4))], [van()], 1),
    ],
)
def test_the_likely_fleet_seats_the_busiest_half_hour(parties, fleet, size):
    assert likely_fleet(on_a_line(parties, fleet)) == size


@pytest.mark.parametrize(
    ("listed", "persons", "size", "most"),
    [(1, 1, None, 6), (7, 1, None, 14), (1, 20, None, 10), (1, 1, 6, 12), (1, 1, 1600, 2000)],
)
def test_the_fleets_on_offer_go_well_beyond_the_need(listed, persons, size, most):
    scenario = on_a_line([{"km": 1, "persons": persons}], [{"km": 2}] * listed, fleet_size=size)
    assert largest_fleet_to_offer(scenario) == most


@pytest.mark.parametrize("kinds", [1, 3])
def test_the_smallest_fleet_is_found_from_any_guess(kinds):
    sizes = range(1, 14)
    for need in sizes:
        # Only every `kinds`-th car has a seat, the last of them at `need`.
        left = [max(math.ceil((need - size) / kinds), 0) for size in sizes]
        for guess in range(16):
            assert smallest_fleet(sizes, guess, kinds, left.__getitem__) == (False, need - 1)
            stuck = [short + 2 for short in left]
            assert smallest_fleet(sizes, guess, kinds, stuck.__getitem__) == (True, need - 1)


@pytest.mark.parametrize(
    ("guess", "need", "steps"),
    [(50.4, 50, {49, 48}), (50, 57, {49, 50, 52, 56, 55}), (50, 42, {49, 48, 47, 45, 41, 33})],
)
def test_the_search_strides_away_from_its_guess(guess, need, steps):
    tried = set()

    def shortfall(step):
        tried.add(step)
        return max(need - 1 - step, 0)

    smallest_fleet(range(1, 100), guess, 1, shortfall)
    assert steps <= tried
    assert (min(tried), max(tried)) == (min(steps), max(steps))


def test_a_private_car_and_a_rostered_van_stay_as_they_are():
    scenario = on_a_line(
        COMMUTERS, [{"km": 3}, van(shifts=shifts("01:00-02:00 03:00-04:00")), van()]
    )
    assert with_rostered_vans(scenario).cars[:2] == scenario.cars[:2]
