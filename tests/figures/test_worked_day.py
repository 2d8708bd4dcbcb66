"""One day whose plan is written out here, so that every figure can be worked out on paper."""

import math

import pytest

from drt_core.figures.plan_figures import cost_parts, figures_alone, figures_of, rounded
from drt_core.figures.result import Train
from drt_core.model.clock import parse_clock as at
from drt_core.model.clock import write_clock
from drt_core.presentation.sentences.verdicts import cost_story, walking_story
from tests.figures.written_plans import route, written
from tests.tiny import on_a_line, shifts, with_walks

PARTIES = [
    {"km": 6, "persons": 2, "arrive_by": "07:30"},
    {"km": 6.4, "persons": 3, "arrive_by": "07:35"},  # walks 400 m to D1
    {"km": 3},  # 120 m from its own kerb
    {"km": 4, "persons": 2, "direction": "from_hub", "earliest": "17:30"},
    {"km": 5},
    {"km": 20, "persons": 4},  # left behind
    {"km": 0.2, "persons": 5},  # on foot
]
VAN = {"km": 0, "returns": True, "seats": 8, "shifts": shifts("06:00-09:00 16:00-19:00")}
CARS = [
    VAN | {"cost_per_day": 50, "cost_per_hour": 30, "cost_per_km": 0.5, "co2_g_per_km": 200},
    {"km": 2},  # a private car at the usual rates: 0.3 a km, 12 an hour and 150 g a km
    VAN | {"shifts": shifts("06:00-08:00"), "cost_per_day": 40, "cost_per_hour": 20},  # idle
    {"km": 7},  # idle, and drives to the hub all the same
]
DAY = with_walks(
    on_a_line(PARTIES, CARS, hub_walk_m=80, dwell_s=60, exit_min=2, walk_to_hub_m=300), D3_D3=120
).replace(rates={"days_per_year": 200})


ROUTES = [
    route("R1", "07:00 07:14 07:14", "07:03 D3", "07:07 D1 D2", shift=0),
    route("R1", "17:36 17:36 17:45", "17:41 D4", shift=1, direction="from_hub"),
    route("R2", "08:00 08:09 08:09", "08:03 D5"),
]


def result_of(scenario=DAY, routes=ROUTES, unserved=("D6",)):
    return written(scenario, routes, unserved)


def one_ride(scenario, stop="07:03 D1"):
    return result_of(scenario, [route("R1", "07:00 07:07 07:07", stop)], ())


def without_way(scenario, start, end):
    matrices = scenario.to_dict()["matrices"]
    matrices["drive_s"][matrices["ids"].index(start)][matrices["ids"].index(end)] = None
    return scenario.replace(matrices=matrices)


def test_every_figure_of_the_day():
    served = 2 + 3 + 1 + 2 + 1
    walk_min = 3 * 400 / 80 + 120 / 80
    ride_min = 2 * 7 + 3 * 7 + 11 + 2 * 5 + 6
    direct_min = 2 * 6 + 3 * 6.4 + 3 + 2 * 4 + 5
    van_km, car_km = 2 * 6 + 2 * 4, 3 + 5
    # The private driver is paid for 6 km and 7 minutes beyond their own 2 km in 2 minutes.
    parts = 50 + 40, 6 * 30 + 2 * 20 + 7 / 60 * 12, van_km * 0.5 + 6 * 0.3
    cost, own_trip, hours = sum(parts), 2 * 0.3 + 2 / 60 * 12, 6 + 2 + 7 / 60
    assert cost_parts(result_of()) == pytest.approx(parts)
    assert figures_of(result_of()) == pytest.approx(
        {
            "served_persons": served,
            "unserved_persons": 4,
            "on_foot_persons": 5,
            "walk_min": walk_min,
            "ride_min": ride_min,
            "total_min": walk_min + ride_min,
            "min_per_rider": (walk_min + ride_min) / served,
            "hub_walk_min": 80 / 80,
            "walkers": 3,
            "mean_walk_m": 400,
            "longest_walk_m": 400,
            "far_from_kerb_persons": 1,
            "detour_percent": 100 * (ride_min / direct_min - 1),
            "longest_detour_min": 11 - 1 - 3,
            # On the platform at 07:15; off the train at 17:32, and leaving for the van at 17:35.
            "mean_hub_wait_min": (2 * 15 + 3 * 20 + 2 * 3) / 7,
            "longest_hub_wait_min": 20,
            "cars_used": 2,
            "runs": 3,
            "vehicle_km": van_km + car_km,
            "empty_km": 3 + 4 + 3,
            "riders_per_hour": served / ((14 + 9 + 9) / 60),
            "paid_hours": hours,
            "riders_per_paid_hour": served / hours,
            "occupancy_percent": 100 * served / (8 + 8 + 4),
            "extra_km": 8 - 2,
            "extra_min": 9 - 2,
            "cost": cost + own_trip,
            "cost_per_rider": (cost + own_trip) / served,
            "service_cost": cost,
            "service_cost_per_rider": cost / served,
            "service_cost_per_year": cost * 200,
            "cars_on_road": 4,  # R1, R2, R4, and the party that was left behind
            "road_km": van_km + car_km + 7 + 20,
            "co2_kg": van_km * 0.2 + (car_km + 7 + 20) * 0.15,
        }
    )


def test_the_figures_if_everyone_drives():
    km = 6 + 6.4 + 3 + 4 + 5 + 20 + 2 + 7  # six parties and two private drivers
    minutes = 2 * 6 + 3 * 6.4 + (1.5 + 3) + 2 * 4 + 5 + 4 * 20
    assert figures_alone(result_of()) == pytest.approx(
        {"served_persons": 13, "min_per_rider": minutes / 13}
        | {"cars_on_road": 7, "road_km": km, "co2_kg": km * 0.15}  # one drives out and home
    )


def test_a_year_has_the_scenarios_days_of_service():
    # 200 × (90 + 221.40 + 11.80) = 64,640, which is shown to three digits
    assert "year" not in cost_story(result_of())  # one day is no budget


@pytest.mark.parametrize(
    ("minutes", "cost", "words"),
    [
        (60, 90, ("20.0 minutes (25.0 %) less", "€10 less")),
        (90, 130, ("10.0 minutes (12.5 %) more", "€30 more")),
    ],
)
def test_walks_are_said_to_save_only_what_they_save(minutes, cost, words):
    door = figures_of(result_of()) | {"total_min": 80, "service_cost": 100}
    story = walking_story(DAY, door | {"total_min": minutes, "service_cost": cost}, door)
    assert [part in story for part in words] == [True, True]


def test_a_day_without_riders_has_no_means():
    figures = figures_of(result_of(routes=[], unserved=()))
    assert (figures["longest_walk_m"], figures["service_cost"]) == (0, 50 + 6 * 30 + 40 + 2 * 20)
    assert all(math.isnan(figures[key]) for key in ("min_per_rider", "extra_km", "detour_percent"))


def test_a_driver_who_has_no_direct_way_is_paid_for_the_whole_trip():
    scenario = without_way(on_a_line([{"km": 3}], [{"km": 6}], dwell_s=60), "O1", "M")
    figures = figures_of(one_ride(scenario))
    assert figures["cost"] == figures["service_cost"] == pytest.approx(6 * 0.3 + 7 / 60 * 12)


def test_journeys_run_from_door_to_platform_and_back():
    journeys = result_of().journeys
    clocks = {
        rider: [write_clock(s) for s in (j.leave_s, j.board_s, j.alight_s, j.arrive_s, j.hub_s)]
        for rider, j in journeys.items()
    }
    assert clocks["D2"] == ["07:02", "07:07", "07:14", "07:15", "07:15"]
    assert clocks["D4"] == ["17:35", "17:36", "17:41", "17:41", "17:35"]
    assert list(journeys) == ["D3", "D1", "D2", "D4", "D5"]
    assert [j.total_min for j in journeys.values()] == [1.5 + 11, 7, 5 + 7, 5, 6]
    assert [j.hub_wait_s / 60 for j in journeys.values()] == [0, 15, 20, 3, 0]
    assert [j.detour_s / 60 for j in journeys.values()] == [7, 0, 0, 0, 0]
    assert [j.has_a_walk for j in journeys.values()] == [True, False, True, False, False]


@pytest.mark.parametrize(
    ("own_m", "stop_m", "walks", "is_far"),
    [
        (20, 30, False, False),
        (20, 31, True, False),
        (None, 11, True, False),
        (99, 99, False, False),
        (100, 100, False, True),
        (100, 111, True, False),
    ],
)
def test_a_walk_begins_ten_metres_past_ones_own_kerb(own_m, stop_m, walks, is_far):
    scenario = with_walks(on_a_line([{"km": 3}] * 2, [{"km": 0}]), D2_D2=own_m, D2_D1=stop_m)
    journey = one_ride(scenario, "07:03 D1 D2").journeys["D2"]
    assert (journey.walks, journey.far_from_kerb) == (walks, is_far)


def test_a_drive_has_its_direction_and_its_traffic():
    scenario = DAY.with_settings(traffic_factor=3)
    matrices = scenario.to_dict()["matrices"] | {"traffic_factor": 2}
    result = result_of(scenario.replace(matrices=matrices))
    assert result.drive(result.hub, result.parties["D1"]) == (360 * 3 / 2, 6000)
    one_way = result_of(without_way(without_way(DAY, "D4", "M"), "M", "D3")).journeys
    assert [(one_way[r].direct_s, one_way[r].detour_s) for r in ("D3", "D4")] == [
        (180, 420),
        (240, 0),
    ]


def legs_of(day):
    return [
        (leg.end.id, write_clock(leg.leave_s), write_clock(leg.arrive_s), leg.aboard)
        for leg in day.legs
    ]


def test_a_vans_day_is_its_runs_leg_by_leg():
    result = result_of()
    van, car = result.days
    assert legs_of(van) == [
        ("D3", "07:00", "07:03", 0),
        ("D1", "07:04", "07:07", 1),
        ("M", "07:08", "07:14", 6),
        ("O1", "07:14", "07:14", 0),
        ("M", "17:36", "17:36", 0),
        ("D4", "17:36", "17:40", 2),
        ("O1", "17:41", "17:45", 0),
    ]
    runs = [(r.serial, r.number, r.persons, r.km, r.loaded_s) for r in (*van.runs, *car.runs)]
    assert runs == [
        (0, 1, 6, 12, (at("07:03"), at("07:14"))),
        (1, 2, 2, 4, (at("17:36"), at("17:41"))),
        (2, 1, 1, 8, (at("08:03"), at("08:09"))),
    ]
    assert (van.depart_s, van.arrive_s, van.persons) == (at("07:00"), at("17:45"), 8)
    assert (van.direct_s, van.direct_m, van.waits_s) == (0, 0, [])
    assert (car.depart_s, car.arrive_s) == (at("08:00"), at("08:09"))
    assert [idle.id for idle in result.idle_cars] == ["R3", "R4"]
    assert result.spells_s == [(at("06:00"), at("09:00")), (at("16:00"), at("19:00"))]
    assert (result.has_many_runs, result_of(routes=ROUTES[1:]).has_many_runs) == (True, False)


def test_a_run_from_the_hub_empties_and_the_next_starts_where_it_ends():
    home = {"direction": "from_hub"}
    parties = [{"km": 2, "persons": 2} | home, {"km": 5} | home, {"km": 6}, {"km": 1}]
    scenario = on_a_line(parties, [{"km": 1, "returns": True, "max_runs": 3}], dwell_s=60)
    routes = [
        route("R1", "07:00 07:04 07:11", "07:07 D1", "07:11 D2", **home),
        route("R1", "07:12:59 07:21 07:21", "07:14 D3"),
        route("R1", "07:30 07:33 07:34", "07:31 D4"),
    ]
    result = result_of(with_walks(scenario, D1_D1=160), routes, ())
    (day,) = result.days
    assert [(end, aboard) for end, *_, aboard in legs_of(day)] == [
        *[("M", 0), ("D1", 3), ("D2", 1)],
        *[("D3", 0), ("M", 1)],
        *[("D4", 0), ("M", 1), ("O1", 0)],
    ]
    assert legs_of(day)[2] == ("D2", "07:07", "07:10", 1)
    assert (day.km, day.minutes, day.paid_hours) == (1 + 5 + 1 + 6 + 2 + 1, 34, 34 / 60)
    # Three minutes make a wait. The 2:59 at D2 do not.
    assert day.waits_s == [(at("07:01"), at("07:04")), (at("07:21"), at("07:30"))]
    assert day.runs[0].loaded_s == (at("07:04"), at("07:11"))
    assert result.journeys["D1"].arrive_s == at("07:07") + 160 / 80 * 60


def test_a_time_is_a_train_unless_the_timetable_knows_better():
    first, second, home = (
        Train(at(time), from_hub, "M")
        for time, from_hub in (("07:30", False), ("07:35", False), ("17:30", True))
    )
    result = result_of()
    assert result.trains == [first, second, home]
    assert result.trains_met_by(result.days[0].runs[0]) == [first, second]
    calls = [{"kind": "departure", "time": time} for time in ("07:30", "08:00")]
    listed = result_of(DAY.replace(trains=calls))
    assert listed.trains == [first, home]
    assert listed.trains_between(at("07:30"), at("08:00")) == [first, (at("08:00"), False, "M")]


def test_past_eighty_trains_only_those_with_riders_are_shown():
    calls = [{"kind": "departure", "time": write_clock(at("07:00") + 60 * n)} for n in range(81)]
    result = result_of(DAY.replace(trains=calls))
    assert len(result.trains_between(0, at("08:19"))) == 80
    assert [t.time_s for t in result.trains_between(0, at("08:20"))] == [at("07:30"), at("07:35")]


def test_rounding_leaves_no_minus_before_zero():
    assert [str(rounded(value)) for value in (1.26, -0.04)] == ["1.3", "0.0"]


def test_a_drivers_own_trip_is_no_cost_of_the_service():
    figures = figures_of(result_of())
    assert figures["cost"] - figures["service_cost"] == pytest.approx(2 * 0.3 + 2 / 60 * 12)


def test_a_rider_of_a_further_hub_is_measured_against_that_hub():
    scenario = on_a_line([{"km": 3, "hub": "M2"}], [{"km": 0}], hubs=[5])
    result = written(scenario, [route("R1", "07:00 07:06 07:11", "07:03 D1", hub="M2")])
    assert (result.journeys["D1"].direct_s, result.days[0].km) == (2 * 60, 3 + 2 + 5)
