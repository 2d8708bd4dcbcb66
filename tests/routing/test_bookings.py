"""Dispatched days on one straight road, where a kilometre takes a minute and a stop 30 s."""

import pytest

from drt_core import InputError, solve
from drt_core.model.clock import parse_clock as at
from drt_core.model.plan import dump_plan, parse_plan
from drt_core.routing.assemble import adopt_plan
from drt_core.routing.retiming import changes_in_words, retime
from drt_core.routing.verifier import broken_rules
from tests.tiny import on_a_line, problem_of, shifts

VAN = {"km": 0, "returns": True, "shifts": shifts("06:00-12:00")}
HOME = {"direction": "from_hub"}


def day(*parties, van=VAN, **settings):
    return on_a_line(parties, [van], **{"max_wait_min": 10, "max_detour_min": 5} | settings)


def reasons(plan):
    return {entry.id: entry.reason for entry in plan.unserved}


def test_a_van_sets_off_only_once_the_booking_is_made():
    plan = solve(day({"km": 5, "arrive_by": "07:30", "booked_at": "07:18"}))
    (run,) = plan.routes
    assert (run.depart_s, run.stops[0].board_s) == (at("07:18"), at("07:23"))
    assert run.hub_s == at("07:28:30")
    assert plan.objective_min == 5.5
    assert plan.format == "drt-plan/3"


def test_a_booking_that_no_van_can_reach_in_time_is_refused_and_foresight_serves_it():
    late = day({"km": 5, "arrive_by": "07:30", "booked_at": "07:21"})
    assert reasons(solve(late)) == {
        "D1": "at the time of booking, no van could fit this trip in; with it, D1 would reach the "
        "hub 2 min late for 07:30"  # 07:21, 5 min out, 30 s and 5 min back, rounded up
    }
    known = solve(late, foresight=True, iterations=4)
    assert (known.unserved, known.offers) == ((), ())


def test_a_booking_after_the_last_possible_pick_up_is_told_so():
    plan = solve(day({"km": 5, "arrive_by": "07:30", "booked_at": "07:40"}))
    assert reasons(plan) == {"D1": "the booking came after the last possible pick-up, at 07:24"}


def test_the_window_ends_at_the_last_pick_up_that_makes_the_train():
    plan = solve(day({"km": 4.5, "arrive_by": "07:30", "booked_at": "06:00"}))
    assert plan.offers[0].model_dump() == {"id": "D1", "stop": "D1", "from_s": at("07:15")}
    assert plan.routes[0].hub_s == at("07:27")  # the van has nothing else to hurry for


def test_after_a_train_the_window_opens_when_the_riders_are_at_the_kerb():
    party = {"km": 4, "earliest": "08:00", "booked_at": "07:00"} | HOME
    plan = solve(day(party, exit_min=2, hub_walk_m=40))
    assert plan.offers[0].from_s == plan.routes[0].hub_s == at("08:02:30")
    assert plan.routes[0].arrive_s == at("12:00")  # it cannot know that nobody else will book


def test_whoever_books_first_keeps_the_seat():
    near = {"km": -9, "arrive_by": "07:30", "persons": 3}
    far = {"km": 9, "arrive_by": "07:30"}
    assert [*reasons(solve(day(near | {"booked_at": "06:31"}, far | {"booked_at": "06:30"})))] == [
        "D1"
    ]
    assert [*reasons(solve(day(far | {"booked_at": "06:30"}, near | {"booked_at": "06:30"})))] == [
        "D2"
    ]
    assert [*reasons(solve(day(near | {"booked_at": "06:00"}, far)))] == ["D1"]


def test_a_full_run_is_named_as_the_reason():
    first = {"km": 9, "arrive_by": "07:30", "persons": 3}
    plan = solve(day(first, first | {"persons": 2, "booked_at": "06:30"}))
    assert reasons(plan)["D2"].endswith(
        "had enough seats left; with it, R1 would need 5 seats, not 4"
    )


def test_a_promise_is_named_as_the_reason():
    first = {"km": 4, "earliest": "07:00", "booked_at": "06:00"} | HOME
    second = {"km": -3, "earliest": "06:56", "latest": "06:59", "booked_at": "06:30"}
    plan = solve(day(first, second | {"earliest": "06:59"}, pickup_window_min=2))
    assert reasons(plan)["D2"].endswith(  # at 06:59, 30 s there and 3 min back
        "D1 would be collected at 07:03, after being told 07:02 at the latest"
    )


def test_a_stop_is_added_to_a_run_that_is_under_way():
    first = {"km": 10, "earliest": "07:00", "latest": "07:00"}
    plan = solve(day(first, {"km": 4, "arrive_by": "07:12", "booked_at": "07:00:10"}))
    assert [(stop.at, stop.board_s) for stop in plan.routes[0].stops] == [
        ("D1", at("07:00")),
        ("D2", at("07:06:30")),
    ]
    assert [(each.from_s, each.calls) for each in plan.outlooks if each.run == 0] == [
        (0, ("D1", "M")),
        (at("07:00:10"), ("D1", "D2", "M")),
    ]


def test_a_van_does_not_turn_aside_from_the_call_that_it_is_driving_to():
    first = {"km": 10, "earliest": "07:00", "latest": "07:00"}
    second = {"km": 4, "arrive_by": "07:12", "booked_at": "07:01"}  # it has left for the hub
    assert [*reasons(solve(day(first, second)))] == ["D2"]


def test_a_rider_walks_to_a_neighbours_stop_if_there_is_time_to_get_there():
    first = {"km": 6, "earliest": "07:00", "latest": "07:00", "max_walk_m": 0}
    second = {"km": 6.32, "arrive_by": "07:06:30"}  # only 07:00 at the neighbour's makes that
    (_, offer) = solve(day(first, second | {"booked_at": "06:56"})).offers
    assert offer.stop == "D1"  # 320 m take 4 min
    assert [*reasons(solve(day(first, second | {"booked_at": "06:56:30"})))] == ["D2"]


def test_an_earlier_booking_changes_vans_to_make_room():
    small, large = VAN | {"seats": 1, "km": 1}, VAN
    first = {"km": -9, "arrive_by": "07:30", "booked_at": "06:00"}
    second = {"km": 9, "arrive_by": "07:30", "persons": 4, "booked_at": "06:30"}
    scenario = on_a_line([first, second], [large, small], max_wait_min=5, cost_weight=5)
    plan = solve(scenario)
    assert {run.car: run.stops[0].at for run in plan.routes} == {"R1": "D2", "R2": "D1"}
    assert plan.outlooks[0].model_dump(include={"car", "calls"}) == {
        "car": "R1",
        "calls": ("D1", "M"),
    }


def test_a_private_car_that_has_left_takes_nobody_who_books_later():
    car = {"km": 8, "depart_earliest": "07:00", "depart_latest": "07:05"}
    party = {"km": 4, "booked_at": "07:04"}
    plan = solve(on_a_line([party], [car]))
    assert (plan.routes[0].depart_s, plan.routes[0].hub_s) == (at("07:04"), at("07:12:30"))
    assert reasons(solve(on_a_line([party | {"booked_at": "07:06"}], [car]))) == {
        "D1": "at the time of booking, no car had a run left for this trip"
    }


def test_a_limit_on_the_day_counts_what_has_been_driven():
    trips = [{"km": 5, "arrive_by": f"{h}:30", "booked_at": f"{h}:00"} for h in ("07", "08", "09")]
    plan = solve(day(*trips, max_route_km=25))
    assert reasons(plan)["D3"].endswith("R1 would drive 30 km, over the limit of 25")


def test_without_a_longest_wait_nobody_is_fetched_hours_before_their_train():
    trips = [{"km": 5, "arrive_by": train, "booked_at": "06:00"} for train in ("11:00", "07:00")]
    plan = solve(on_a_line(trips, [VAN], cost_weight=5))
    assert [run.hub_s // 600 for run in plan.routes] == [at("06:50") // 600, at("10:50") // 600]


@pytest.mark.parametrize(
    ("notice_min", "booked_s"),
    [(0, {"D1": at("07:21")}), (2, {"D1": at("07:21")}), (30, {"D1": at("06:54")}), (480, {})],
)
def test_notice_counts_to_the_last_possible_pick_up(notice_min, booked_s):
    late = day({"km": 5, "arrive_by": "07:30", "booked_at": "07:21"}, book_ahead_min=notice_min)
    assert problem_of(late).booked_s == booked_s  # 07:24:30 is the last pick-up
    assert bool(solve(late, iterations=4).unserved) == (notice_min < 30)


@pytest.mark.parametrize("solver", ["paper", "exact"])
def test_the_other_solvers_decline_and_name_the_way_out(solver):
    scenario = on_a_line([{"km": 4, "booked_at": "07:00"}], [{"km": 8}])
    with pytest.raises(InputError, match=r"cannot take bookings as they come.*foresight"):
        solve(scenario, solver=solver)


def two_riders(**second):
    first = {"km": 6, "earliest": "07:00", "latest": "07:00", "max_walk_m": 0}
    return day(first, {"km": 6.32, "arrive_by": "07:06:30", "booked_at": "06:56"} | second)


def with_offer(plan, **changes):
    offers = (plan.offers[0], plan.offers[1].model_copy(update=changes))
    return plan.model_copy(update={"offers": offers})


def test_the_verifier_sees_each_broken_promise():
    scenario = two_riders()
    plan, travel = solve(scenario), problem_of(scenario).travel

    def broken(plan, scenario=scenario):
        return [(each.rule, each.subject) for each in broken_rules(scenario, travel, plan)]

    assert broken(plan) == broken(with_offer(plan, from_s=at("06:50"))) == []
    assert broken(with_offer(plan, from_s=at("06:49:59"))) == [("told", "D2")]
    assert broken(with_offer(plan, from_s=at("07:00:01"))) == [("told", "D2")]
    assert broken(with_offer(plan, stop="D2")) == [("promised_stop", "D2")]
    assert broken(plan.model_copy(update={"offers": plan.offers[:1]})) == [("offers", "")]
    assert broken(plan, two_riders(booked_at="06:56:01")) == [("booked", "D2")]


def test_the_verifier_sees_a_van_that_sets_off_before_the_booking():
    def booked(first, second, **settings):
        parties = [{"km": 10, "latest": "07:00"}, {"km": 4, "earliest": "07:06"}]
        parties = [p | {"booked_at": t} for p, t in zip(parties, (first, second), strict=True)]
        return day(parties[0] | {"earliest": "07:00"}, parties[1] | {"latest": "07:07"}, **settings)

    plan, travel = solve(booked("06:50", "07:00:30")), problem_of(booked(None, None)).travel
    for scenario, calls in (
        (booked("06:50:01", "07:00:30"), ["D1"]),
        (booked("06:50", "07:00:31"), ["D2"]),
        (booked("06:55", "07:05", book_ahead_min=10), []),
    ):
        broken = broken_rules(scenario, travel, plan)
        assert [(each.rule, each.subject) for each in broken] == [("foresight", c) for c in calls]


def test_a_stored_day_opens_as_it_ran_or_is_dispatched_anew():
    scenario = day({"km": 5, "arrive_by": "07:30", "booked_at": "07:18"})
    stored = parse_plan(dump_plan(solve(scenario)), "plan.json")
    assert (
        adopt_plan(problem_of(scenario), stored)
        == retime(problem_of(scenario), stored).plan
        == stored
    )
    slower = problem_of(scenario.with_settings(traffic_factor=1.5))
    assert adopt_plan(slower, stored) is None
    assert changes_in_words(slower, retime(slower, stored)) == (
        "The day was dispatched anew on today's roads and rules: D1 no longer fits."
    )


def test_all_that_shapes_a_dispatched_day_is_in_its_key():
    scenario = two_riders()
    others = [two_riders(booked_at="06:55"), two_riders(booked_at=None), two_riders(name="Other")]
    others += [
        scenario.with_settings(pickup_window_min=5),
        scenario.with_settings(book_ahead_min=60),
    ]
    assert len({problem_of(each).key for each in [scenario, *others]}) == 6
    assert problem_of(scenario.with_foresight()).key == problem_of(others[1]).key
