"""A fixed line's timetable, riders and cost, and the loops that are suggested."""

from itertools import combinations, pairwise

import numpy as np
import pytest

from drt_core import InputError
from drt_core.editing.edits import with_options
from drt_core.editing.line_edits import set_buses
from drt_core.model.clock import show_clock
from drt_core.model.shift import write_shifts
from drt_core.studies.lines.boarding import BY_THE_HUB, CANNOT_WALK, FULL, NO_BUS, TOO_FAR
from drt_core.studies.lines.departures import Wish, best_departures
from drt_core.studies.lines.line_ground import ground_of
from drt_core.studies.lines.line_timetables import Scheduler, timetables_of
from drt_core.studies.lines.suggestion import suggested_lines
from drt_core.studies.options.line_option import line_option
from tests.studies.bus_town import bus_town, home, out, passengers_of
from tests.tiny import with_walks


def departures(town):
    return list(map(show_clock, timetables_of(town, None)[0].departs_s))


def fates(town, timetables=None):
    """The hub's departure time of each party's bus, or why it has none."""
    timetables = timetables or timetables_of(town, None)
    return [
        ride if isinstance(ride, str) else show_clock(timetables[ride.line].departs_s[ride.trip])
        for ride in passengers_of(town).rides(town, timetables)
    ]


def test_a_line_meets_both_trains_and_is_paid_for_two_whole_shifts():
    town = bus_town(out(6.16, persons=2), home(3.4))
    [timetable] = timetables_of(town, None)
    assert timetable.arrives_s.tolist() == [180, 390, 780]
    assert departures(town) == ["07:12", "17:02"]
    assert write_shifts(timetable.shifts[0]) == "07:00-10:00, 17:00-20:00"
    line = line_option(town, [timetable], passengers_of(town), 1)
    assert line.running_cost == 100 + 6 * 60 + 24
    assert line.co2_kg == 12
    # Two walk 2 min, are 2 early, ride 6½ and have 5 in hand. One waits 2, rides 3 and walks 5.
    assert line.person_min == pytest.approx((2 * 2 + 5, 2 * 6.5 + 3, 2 * 7 + 2))


def test_it_runs_for_trains_that_nobody_takes():
    town = bus_town(out(6), trains=[("departure", "07:30"), ("arrival", "12:00")])
    assert departures(town) == ["07:12", "12:02"]


def test_the_way_between_kerb_and_platform_moves_both_trips():
    assert departures(bus_town(out(6), home(3), hub_walk_m=240)) == ["07:09", "17:05"]


def test_one_bus_waits_for_the_second_of_two_close_trains_and_two_buses_meet_both():
    parties = home(3, "17:00", persons=2), home(3, "17:15", persons=2), out(3, "07:30")
    town = bus_town(*parties, stops=(3, 10))  # a round of 21 minutes
    assert departures(town) == ["07:04", "17:17"]
    assert departures(set_buses(town, "L", 2)) == ["07:04", "17:02", "17:17"]
    [timetable] = timetables_of(set_buses(town, "L", 5), None)
    assert (timetable.bus_of_trip.tolist(), timetable.bus_hours) == ([0, 0, 1], 9)


@pytest.mark.parametrize(
    ("party", "fate"),
    [
        (out(6, "07:30"), "07:12"),
        (out(6, "07:29:59"), NO_BUS),  # just missed, with the 5 minutes in hand
        (out(6, "07:55"), "07:12"),
        (out(6, "07:55:01"), NO_BUS),  # over half an hour at the hub
        (home(3, "17:00:01"), NO_BUS),  # the bus has just left
        (home(3, "16:30"), "17:02"),
        (home(3, "16:29:59"), NO_BUS),
        (out(6.6), "07:12"),
        (out(6.601), TOO_FAR),
        (out(6.5, max_walk_m=400), TOO_FAR),
        (out(6.05, max_walk_m=0), CANNOT_WALK),
        (out(6, max_walk_m=0), "07:12"),  # the stop is at the door
        (out(0.5), BY_THE_HUB),
        (out(6, persons=11), FULL),
        ({"km": 6, "earliest": "07:40", "latest": "07:50"}, "07:12"),
        ({"km": 6, "earliest": "07:50", "latest": "08:00"}, NO_BUS),
    ],
)
def test_who_is_carried_by_a_given_timetable(party, fate):
    timetables = timetables_of(bus_town(out(6), home(3)), None)
    assert fates(bus_town(party), timetables) == [fate]


def test_a_full_bus_leaves_those_at_the_later_stop_and_a_no_show_takes_no_seat():
    parties = out(6, persons=3), out(3, persons=8), out(6, persons=2), out(3, no_show=True)
    assert fates(bus_town(*parties)) == [FULL, "07:12", "07:12", "07:12"]


def test_both_directions_share_the_seats_of_one_trip():
    parties = home(6, "07:10", persons=8), out(3, persons=3), out(6, persons=10)
    assert fates(bus_town(*parties)) == ["07:12", FULL, "07:12"]


def test_whoever_finds_no_seat_at_the_hub_takes_the_next_bus():
    parties = home(3, persons=8), home(3, persons=8), home(3, "17:20", persons=2), out(3)
    town = bus_town(*parties)
    [timetable] = timetables_of(town, None)
    both = timetable._replace(departs_s=np.array([17 * 3600 + 120, 17 * 3600 + 1320]))
    assert fates(town, [both])[:3] == ["17:02", "17:22", "17:22"]


def test_a_rider_walks_farther_to_the_stop_with_the_shorter_journey():
    town = bus_town(out(3.2), home(3.21), stops=(3, 3.4))
    rides = passengers_of(town).rides(town, timetables_of(town, None))
    # The later stop is 54 s nearer the hub on the way there, and as much farther on the way home.
    assert [(ride.stop, ride.walk_m) for ride in rides] == [(1, 200), (0, 210)]


def test_crowding_seats_two_days_at_once():
    town = bus_town(out(6, persons=6), out(6, persons=6))
    riders = passengers_of(town)
    riders.trips[1] = riders.trips[1]._replace(day=1)
    assert riders.seated_when_crowded(town, timetables_of(town, None), 2, (1, 2)) == {1: 12, 2: 6}


def test_a_stop_without_a_road_is_named():
    town = bus_town(out(6))
    matrices = town.to_dict()["matrices"]
    matrices["drive_s"][matrices["ids"].index("B1")][matrices["ids"].index("B2")] = None
    with pytest.raises(InputError, match="no road leads from B1 to B2"):
        timetables_of(town.replace(matrices=matrices), None)


@pytest.mark.parametrize("seed", range(6))
def test_no_other_trips_cost_less(seed):
    rng = np.random.default_rng(seed)
    wishes = tuple(
        Wish(int(rng.integers(100, 130)), bool(n % 2), float(rng.integers(1, 5)), 10)
        for n in range(5)
    )

    odd = {0: 0, 1: 12, 2: 12, 13: 12, 14: 12}

    def cost(trips):
        total = 6 * len(trips) + sum(odd.get((b - a) % 15, 3) for a, b in pairwise(trips))
        for at, from_hub, weight, slack in wishes:
            waits = [w for t in trips if 0 <= (w := t - at if from_hub else at - t) <= slack]
            total += weight * min(waits, default=1000)
        return total

    every = (t for n in (1, 2, 3) for t in combinations(range(90, 141), n))
    spaced = (t for t in every if all(b - a >= 17 for a, b in pairwise(t)))
    assert cost(best_departures(wishes, 17).tolist()) == min(map(cost, spaced))


def suggested(town, **terms):
    town = with_options(town, **terms)
    riders = passengers_of(town)
    lines = suggested_lines(Scheduler(town, ground_of(town, None)), riders, riders).lines
    return sorted((sorted({stop.id for stop in line.stops}), line.buses) for line in lines)


def two_valleys():
    """Six riders 10 km north, three 10 km south, and one who cannot walk. No round does both."""
    parties = out(10.1, persons=6), out(-10.1, persons=3), out(10.2, max_walk_m=0)
    trains = [("departure", time) for time in ("07:00", "07:30", "08:00")]
    return bus_town(*parties, stops=(10, -10, 12), trains=trains, has_line=False)


@pytest.mark.parametrize(
    ("terms", "lines"),
    [
        ({}, [(["B1"], 1), (["B2"], 1)]),
        ({"line_percent": 60}, [(["B1"], 1)]),
        ({"line_percent": 100}, [(["B1"], 1), (["B2"], 1)]),  # as many as can be carried
        ({"buses": 1}, [(["B1"], 1)]),
        ({"line_walk_m": 50}, []),
    ],
)
def test_the_fewest_buses_that_carry_the_share(terms, lines):
    assert suggested(two_valleys(), **terms) == lines


def test_a_village_beyond_half_an_hour_gets_a_longer_loop():
    trains = [("departure", time) for time in ("07:00", "07:30", "08:00")]
    assert suggested(bus_town(out(20), stops=(20,), trains=trains, has_line=False)) == [(["B1"], 2)]


def test_each_hub_gets_its_own_loop():
    town = bus_town(out(3), out(33, hub="M2"), stops=(3, 33), hubs=(30,), has_line=False)
    riders = passengers_of(town)
    lines = suggested_lines(Scheduler(town, ground_of(town, None)), riders, riders).lines
    assert {(line.hub, line.stops[0].id) for line in lines} == {(None, "B1"), ("M2", "B2")}
    assert fates(town.replace(lines=lines)) == ["07:18", "07:18"]


def test_a_walk_goes_by_the_paths_and_not_as_the_crow_flies():
    assert fates(with_walks(bus_town(out(6.1)), D1_B2=700)) == [TOO_FAR]


def test_no_train_is_missed_for_the_sake_of_even_gaps():
    """Departures count most in the morning and arrivals later, so the best minute shifts."""
    wishes = []
    for n, minute in enumerate(range(360, 1200, 30)):
        out_weight = 2 if n < 10 else 0.3
        wishes += [
            Wish(minute - 32, False, out_weight, 24),
            Wish(minute + 13, True, 2.3 - out_weight, 29),
        ]
    trips = best_departures(tuple(wishes), 29).tolist()
    for at, from_hub, _, slack in wishes:
        assert any(0 <= (t - at if from_hub else at - t) <= slack for t in trips)


def test_no_bus_is_added_for_a_fraction_of_a_point():
    assert suggested(two_valleys(), line_percent=60.4) == [(["B1"], 1)]
