"""Taxi vouchers and the vans' figures, on a road where a kilometre takes a minute."""

import math

import pytest

from drt_core.demand.seeded_days import days_of
from drt_core.editing.option_prices import taxi_fares
from drt_core.editing.rosters import as_studied
from drt_core.files.tables.shift_cells import read_roster
from drt_core.model.clock import write_clock
from drt_core.planning import open_network
from drt_core.routing.reasons.out_of_reach import NO_ROAD, TOO_MANY
from drt_core.routing.solvers.search import Search
from drt_core.studies.options.needed_trips import needed_trips
from drt_core.studies.options.taxis import taxi_fare, taxi_option, taxi_times
from drt_core.studies.options.van_option import NO_VAN_AT_THE_HOUR, van_option
from drt_core.studies.roster.roster_days import RosterPlanner
from drt_core.studies.roster.trial import RosterTrial
from tests.studies.peak_town import peak_town
from tests.tiny import on_a_line, with_walks

OUT = {"km": 4, "persons": 2, "arrive_by": "07:30"}
HOME = {"km": 6, "direction": "from_hub", "earliest": "17:00"}


def town(*parties):
    """Each walk takes a minute at the hub, and two at the first party's door."""
    line = on_a_line(parties, [], hub_walk_m=80, dwell_s=60, buffer_min=5, exit_min=2)
    line = with_walks(line, D1_D1=160).replace(rates={"taxi_base": 3, "taxi_per_km": 2})
    return line, needed_trips(line, open_network(line), line.demand)


def test_taxis_cost_their_fares_and_drive_each_way_twice():
    taxis = taxi_option(*town(OUT, HOME), 1)
    assert taxis.running_cost == (3 + 8) + (3 + 12)
    assert taxis.person_min == pytest.approx((2 * 3 + 1, 2 * 5 + 7, 2 * 5 + 2))
    assert taxis.co2_kg == pytest.approx(20 * 0.15)
    assert (taxis.riders, taxis.carried_percent, taxis.vehicles) == (3, 100, 1)


def test_a_no_show_costs_the_base_fare_and_a_party_without_a_road_nothing():
    line, trips = town(OUT, OUT | {"no_show": True}, HOME)
    trips[2] = trips[2]._replace(direct_s=math.inf, direct_m=math.inf)
    assert [taxi_fare(taxi_fares(line), trip) for trip in trips] == [11, 3, 0]
    taxis = taxi_option(line, trips, 1)
    assert (taxis.running_cost, taxis.riders, taxis.left_out) == (14, 2, {NO_ROAD: 1})


@pytest.mark.parametrize(
    ("party", "times"),
    [
        (OUT, "07:17 07:19 07:24 07:25"),
        (OUT | {"latest": "07:10"}, "07:03 07:05 07:10 07:11"),
        (HOME, "17:02 17:03 17:10 17:12"),
        ({"km": 4, "earliest": "09:00", "latest": "09:20"}, "08:58 09:00 09:05 09:06"),
        ({"km": 4, "direction": "from_hub", "arrive_by": "12:00"}, "11:49 11:50 11:55 11:57"),
        ({"km": 4}, "06:58 07:00 07:05 07:06"),
    ],
)
def test_a_taxi_s_times(party, times):
    line, (trip,) = town(party)
    assert " ".join(map(write_clock, taxi_times(line, trip))) == times


def test_a_taxi_is_busy_on_its_way_back_and_the_median_day_counts():
    line, (first, second) = town(HOME, HOME | {"earliest": "17:10"})  # back at 17:16
    days = [first, second, first._replace(day=1), first._replace(day=2)]
    assert taxi_option(line, days[:2], 1).vehicles == 2
    assert taxi_option(line, days, 3).vehicles == 1
    assert taxi_option(line, [], 3).vehicles == 0


def test_the_vans_figures_are_the_trial_s():
    studied = as_studied(peak_town(more=[{"km": 3, "persons": 5, "arrive_by": "12:00"}]))
    planner, roster = RosterPlanner(days_of(studied, None), Search()), read_roster("06:00-20:00")
    trial = RosterTrial(studied, roster, planner.run_days(roster, 3))
    vans = van_option(trial, planner)
    for figure in ("carried_percent", "journey_min", "cost_per_year", "cost_per_rider"):
        assert getattr(vans, figure) == pytest.approx(getattr(trial, figure), rel=1e-12)
    assert set(vans.left_out) == {TOO_MANY, NO_VAN_AT_THE_HOUR}
    assert vans.minutes == pytest.approx((0, trial.journey_min, 0))  # nobody walks or waits
