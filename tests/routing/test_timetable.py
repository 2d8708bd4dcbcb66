import random
from collections import Counter

import numpy as np
import pytest
from scipy.optimize import linprog

from drt_core import solve
from drt_core.model.clock import show_clock
from drt_core.routing.problem import NO_WAY
from drt_core.routing.segments import duty_objective_min, run_segment
from drt_core.routing.solution import riders_of
from drt_core.routing.timetable import timetable
from tests.tiny import SERVICE, every_day, every_run, on_a_line, problem_of, random_scenario


def times_of(scenario):
    [route] = solve(scenario, iterations=10).routes
    moments = (route.depart_s, *(stop.board_s for stop in route.stops), route.hub_s, route.arrive_s)
    return [show_clock(moment) for moment in moments]


def test_the_first_pick_up_is_put_off_so_that_nobody_waits_on_board():
    parties = [{"km": 5, "earliest": "06:00", "latest": "07:30"}, {"km": 3, "earliest": "07:00"}]
    assert times_of(on_a_line(parties, [{"km": 6}], dwell_s=0)) == [
        "06:57",
        "06:58",
        "07:00",
        "07:03",
        "07:03",
    ]


def test_waiting_on_board_counts_when_it_cannot_be_avoided():
    parties = [{"km": 5, "earliest": "06:00", "latest": "06:50"}, {"km": 3, "earliest": "07:00"}]
    assert solve(on_a_line(parties, [{"km": 6}], dwell_s=0), iterations=10).objective_min == 13 + 3


def test_a_rider_who_names_only_a_train_is_not_collected_at_midnight():
    scenario = on_a_line([{"km": 5, "arrive_by": "08:00"}], [{"km": 6}], dwell_s=0)
    assert times_of(scenario) == ["07:51", "07:52", "07:57", "07:57"]


def test_a_driver_does_not_idle_for_nothing():
    car = {"km": 6, "depart_earliest": "06:00", "arrive_earliest": "07:00"}
    assert times_of(on_a_line([{"km": 5, "earliest": "06:00"}], [car], dwell_s=0)) == [
        "06:54",
        "06:55",
        "07:00",
        "07:00",
    ]


def test_a_window_across_midnight():
    party = {"km": 5, "earliest": "23:58", "latest": "00:10", "arrive_by": "00:04"}
    [route] = solve(on_a_line([party], [{"km": 6}], dwell_s=0), iterations=10).routes
    assert route.hub_s == 86_400 + 180


def test_parties_at_one_address_share_one_stop_and_one_dwell():
    plan = solve(on_a_line([{"km": 2}] * 3, [{"km": 3}], dwell_s=60, max_walk_m=0), iterations=10)
    assert [len(stop.riders) for stop in plan.routes[0].stops] == [3]
    assert plan.objective_min == 3 * (1 + 2)


def test_a_service_brings_riders_just_in_time_and_leaves_when_their_train_is_in():
    parties = [
        {"km": 5, "arrive_by": "07:00"},
        {"km": 5, "arrive_by": "08:30"},
        {"km": 3, "direction": "from_hub", "earliest": "09:10"},
    ]
    scenario = on_a_line(parties, [{"km": 0, "max_runs": 3}], max_wait_min=60, hub_walk_m=160)
    plan = solve(scenario, iterations=10)
    assert [show_clock(route.hub_s) for route in plan.routes] == ["06:58", "08:28", "09:12"]


def test_the_way_from_the_kerb_to_the_hub_counts_against_the_train_but_not_in_the_objective():
    party = {"km": 5, "earliest": "07:20", "arrive_by": "07:30"}
    plans = [
        solve(on_a_line([party], [{"km": 6}], dwell_s=0, hub_walk_m=m), iterations=5)
        for m in (400, 420)
    ]
    assert (plans[0].format, show_clock(plans[0].routes[0].hub_s)) == ("drt-plan/1", "07:25")
    assert plans[0].objective_min == 5
    assert "would reach the hub at 07:31, counting the 5 min walk" in plans[1].unserved[0].reason


class Programme:
    """A day as a linear programme, whose variables are the times of its calls."""

    def __init__(self, p, day):
        car, rules = p.vehicles[day.vehicle], p.rules
        self.nodes, self.bounds = [car.origin], [(car.depart_earliest_s, car.depart_latest_s)]
        stands_s, rides, self.hub_waits = [0], [], {}
        for run in day.runs:
            riders = [p.riders[rider] for rider in riders_of(run)]
            from_hub, first = riders[0].from_hub, len(self.nodes)
            calls = [(at, [p.riders[r] for r in using], 0) for at, using in run]
            calls.insert(0 if from_hub else len(run), (riders[0].hub, riders, 1))
            hub = first if from_hub else first + len(run)
            self.hub_waits[hub] = sum(r.persons for r in riders if r.has_train) * (
                1 if from_hub else -1
            )
            for node, using, at_hub in calls:
                spans = [rider.windows(rules)[at_hub] for rider in using]
                if not at_hub:
                    ends = (hub, len(self.nodes)) if from_hub else (len(self.nodes), hub)
                    rides.append((*ends, sum(rider.persons for rider in using)))
                self.nodes.append(node)
                self.bounds.append((max(s.opens_s for s in spans), min(s.closes_s for s in spans)))
            stands_s += [rules.dwell_s] * len(run) + [rules.layover_s]
        stands_s[-1] = 0
        self.nodes.append(car.destination)
        self.bounds.append((car.arrive_earliest_s, car.arrive_latest_s))
        unit, legs_s = (
            np.eye(len(self.nodes)),
            p.drive_s[self.nodes[:-1], self.nodes[1:]] + stands_s,
        )
        self.rows, self.limits = list(unit[:-1] - unit[1:]), list(-legs_s)
        if not rules.allow_waiting:
            self.rows, self.limits = [*self.rows, *(unit[1:] - unit[:-1])], [*self.limits, *legs_s]
        self.costs = rules.cost_weight * car.cost_per_s * (unit[-1] - unit[0])
        for on, off, persons in rides:
            self.costs += rules.rider_weight * persons * (unit[off] - unit[on]) / 60
            self.rows.append(unit[off] - unit[on])
            direct_s = rules.dwell_s + p.drive_s[self.nodes[on], self.nodes[off]]
            self.limits.append(min(direct_s + rules.max_detour_s, 1e7))
        self.waits = np.array([self.hub_waits.get(call, 0) for call in range(len(unit))])

    def least_cost(self):
        return linprog(self.costs, self.rows, self.limits, bounds=self.bounds).fun

    def least_waiting_at(self, cost):
        rows, limits = [*self.rows, self.costs], [*self.limits, cost + 1e-8]
        return linprog(self.waits, rows, limits, bounds=self.bounds).fun

    def allows(self, times_s):
        low, high = np.transpose(self.bounds)
        inside = ((low - 1e-5 <= times_s) & (times_s <= high + 1e-5)).all()
        return inside and (self.rows @ times_s <= np.add(self.limits, 1e-5)).all()


def all_times_s(p, day):
    runs = timetable(p, day)
    times_s = [runs[0].depart_s]
    for run, times in zip(day.runs, runs, strict=True):
        from_hub = p.riders[run[0].riders[0]].from_hub
        times_s += (times.hub_s, *times.stops_s) if from_hub else (*times.stops_s, times.hub_s)
    return np.array([*times_s, runs[-1].arrive_s])


def test_timetables_match_a_linear_programme():
    timed, rng = Counter(), random.Random(0)
    for seed in range(120):
        scenario = random_scenario(seed, 4, 1, SERVICE * (seed % 4 > 0))
        scenario = scenario.with_settings(
            min_route_km=0, max_route_km=None, max_route_min=None, fleet_size=1
        )
        p = problem_of(scenario.replace(cars=[car.replace(seats=12) for car in scenario.cars]))
        runs = list(every_run(p))
        runs = {run: run_segment(p, run) for run in rng.sample(runs, min(len(runs), 14))}
        days = [each for each in every_day(p, 0, runs) if each[1].busy_s < NO_WAY]
        fitting = [each for each in days if duty_objective_min(p, each[0]) is not None]
        for day, _ in [
            *rng.sample(days, min(len(days), 3)),
            *sorted(fitting, key=lambda each: -each[1].runs)[:4],
        ]:
            programme = Programme(p, day)
            least = programme.least_cost()
            assert (least is None) == (duty_objective_min(p, day) is None)
            timed[least is not None and len(day.runs)] += 1
            if least is not None:
                times_s = all_times_s(p, day)
                assert programme.allows(times_s)
                assert programme.costs @ times_s == pytest.approx(least, abs=1e-5)
                if p.scenario.is_service and p.rules.rider_weight:
                    assert programme.waits @ times_s == pytest.approx(
                        programme.least_waiting_at(least), abs=0.01
                    )
    assert min(timed[runs] for runs in (False, 1, 2, 3)) >= 10, timed
