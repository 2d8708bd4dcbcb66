"""What must hold for every dispatched day, tried on random ones with every rule on or off."""

import math
import random

import pytest

from drt_core import solve
from drt_core.model.clock import parse_clock, write_clock
from drt_core.planning import run_solver
from drt_core.routing.solvers.search import Search
from tests.tiny import ROSTERED, SERVICE, on_a_line, problem_of, random_scenario, shifts


def small_day(seed):
    rng = random.Random(seed)
    keys = rng.choice([(), SERVICE, ROSTERED, ROSTERED])
    scenario = random_scenario(seed, rng.choice([4, 8, 14]), rng.choice([1, 2, 4]), keys)
    demand = [
        party.replace(booked_at=write_clock(rng.randint(360, 410) * 60))
        if rng.random() < 0.8 or not number
        else party
        for number, party in enumerate(scenario.demand)
    ]
    if rng.random() < 0.5:
        scenario = scenario.with_settings(min_route_km=0, max_route_km=None, max_route_min=None)
    return scenario.replace(demand=demand).with_settings(pickup_window_min=rng.choice([0, 2, 10]))


def busy_day(seed):
    """Two vans for forty parties in three hours, so that some are refused and many replanned."""
    rng, parties = random.Random(seed), []
    for number in range(40):
        train_s = rng.randrange(14, 20) * 1800
        party = {"km": round(rng.uniform(-7, 7), 2), "persons": rng.choice([1, 1, 2])}
        way = {"direction": "from_hub", "earliest": write_clock(train_s + 300)}
        party |= rng.choice([{"arrive_by": write_clock(train_s)}, way])
        notice_s = rng.choice([10, 15, 20, 30, 60]) * 60
        parties.append(
            party | ({"booked_at": write_clock(train_s - notice_s)} if number % 4 else {})
        )
    vans = [{"km": 0, "returns": True, "shifts": shifts("06:00-11:00")}] * 2
    settings = {"max_wait_min": 10, "max_detour_min": 6, "cost_weight": 5, "layover_s": 60}
    return on_a_line(parties, vans, stops=[-5, -3, 2, 4, 6], **settings)


DAYS = [*((small_day, seed) for seed in range(60)), *((busy_day, seed) for seed in range(12))]


def booked_s(party):
    return parse_clock(party.booked_at) if party.booked_at else -math.inf


def known_by(time_s, scenario, plan):
    """Every answer that was given by then, and every call that was made."""
    known = {party.id for party in scenario.demand if booked_s(party) <= time_s}
    answers = {e.id: e for e in (*plan.offers, *plan.unserved) if e.id in known}
    set_off = [(run.car, run.depart_s) for run in plan.routes if run.depart_s < time_s]
    boarded = [
        (run.car, stop.at, on_s, stop.riders)
        for run in plan.routes
        for stop in run.stops
        if (on_s := stop.board_s or run.hub_s) < time_s
    ]
    return answers, set_off, boarded


def with_other_later_bookings(scenario, time_s, rng):
    """Some are never made, some are made at another time or for more, and the list is shuffled."""
    demand = []
    for party in scenario.demand:
        if booked_s(party) <= time_s:
            demand.append(party)
        elif rng.random() < 0.7:
            later = write_clock(time_s + rng.randint(1, 1800))
            changed = party.replace(booked_at=later, persons=rng.randint(1, 3))
            demand.insert(rng.randint(0, len(demand)), changed)
    return scenario.replace(demand=demand)


@pytest.mark.parametrize(("make", "seed"), DAYS)
def test_later_bookings_change_nothing_that_was_said_or_done_before(make, seed):
    scenario, rng = make(seed), random.Random(seed)
    time_s = rng.choice([booked_s(party) for party in scenario.demand if party.booked_at])
    other = with_other_later_bookings(scenario, time_s, rng)
    first, second = (known_by(time_s, each, solve(each, seed=seed)) for each in (scenario, other))
    assert first == second


@pytest.mark.parametrize("seed", range(4))
def test_whoever_is_accepted_rides_from_the_stop_and_in_the_window_that_they_were_told(seed):
    """What a party was told is taken from a day that ends with its booking."""
    scenario = busy_day(seed)
    plan = solve(scenario)
    rides = {
        rider: (stop.at, stop.board_s or run.hub_s)
        for run in plan.routes
        for stop in run.stops
        for rider in stop.riders
    }
    assert len(rides) > 25
    for time_s in sorted({booked_s(party) for party in scenario.demand})[1::3]:
        so_far = scenario.replace(demand=[p for p in scenario.demand if booked_s(p) <= time_s])
        for offer in solve(so_far).offers:
            stop, on_s = rides[offer.id]
            assert stop == offer.stop
            assert offer.from_s <= on_s <= offer.from_s + 600


def test_every_day_passes_the_verifier_at_any_effort_and_when_cancelled():
    searches = [
        Search(),
        Search(iterations=0),
        Search(cancelled=lambda: True),
        Search(seconds=0.01),
    ]
    plans = [
        run_solver(problem_of(small_day(seed)), "hybrid", searches[seed % 4])
        for seed in range(100, 340)
    ]
    assert sum(len(plan.offers) for plan in plans) > 600


def test_replanning_refuses_fewer_than_insertion_alone():
    problems = [problem_of(busy_day(seed)) for seed in range(12)]
    insertion, usual = (
        sum(len(run_solver(p, "hybrid", Search(iterations=steps)).unserved) for p in problems)
        for steps in (0, None)
    )
    assert usual < 0.9 * insertion
