"""Finding a roster, on days whose right answer is known."""

import math
from types import SimpleNamespace

import numpy as np
import pytest

from drt_core import load_scenario
from drt_core.editing.rosters import as_studied
from drt_core.errors import CancelledError
from drt_core.files.tables.shift_cells import read_roster
from drt_core.model.shift import van_hours, write_shifts
from drt_core.model.study import Study
from drt_core.roads.area_lookup import area_for
from drt_core.routing.solvers.search import Search
from drt_core.studies.days import day_planner
from drt_core.studies.roster import roster_study
from drt_core.studies.roster.climbing import is_safely_enough, lowest_rung
from drt_core.studies.roster.day_sets import DaySets, day_sets
from drt_core.studies.roster.half_hours import N_HALF_HOURS, by_half_hour, first_van_shifts, on_duty
from drt_core.studies.roster.ladder import Ladder, vans_for
from drt_core.studies.roster.roster_days import RosterPlanner
from drt_core.studies.roster.roster_study import study_rosters
from drt_core.studies.uncertainty import days_to_say, margin_of_ratio, range_of_share
from tests.studies.counted_days import days_like
from tests.studies.peak_town import day, peak_town, written_study


@pytest.fixture(autouse=True)
def _empty_cache(tmp_path, monkeypatch):
    monkeypatch.setattr("drt_core.studies.days.day_cache.cache_folder", lambda _: tmp_path)


@pytest.fixture
def on_like_days(monkeypatch):
    """Study a town whose every day is its own one."""

    def sets(scenario, *_):
        return DaySets(*[days_like(scenario, 3)] * 3)

    monkeypatch.setattr(roster_study, "day_sets", sets)
    monkeypatch.setattr(roster_study.WhatIfs, "later_bookings", lambda _: ())
    return lambda scenario: list(study_rosters(scenario, None, Search()))[-1]


def written(roster):
    return [write_shifts(shifts) for shifts in roster]


def test_a_second_van_comes_for_the_peak_alone_and_all_is_paid(on_like_days):
    study = on_like_days(peak_town())
    trial, (first, second) = study.answer, study.answer.roster
    # Each trip takes the half hour before its train. The last shift ends with the service.
    assert write_shifts(first) == "07:00-10:00, 11:30-14:30, 17:00-20:00"
    assert write_shifts(second) == "07:00-10:00"
    # (12 h × 30 + 2 vans × 50 + 4 trips × 20 km × 0.5) × 1.1
    assert (trial.van_hours, trial.cost_per_day) == (12, pytest.approx(550))
    assert trial.cost_per_year == pytest.approx(137_500)
    assert trial.subsidy_per_year == pytest.approx(137_500 - 10 * 2 * 250)
    assert (trial.carried_percent, trial.riders_per_van_hour) == (100, pytest.approx(10 / 12))
    assert trial.journey_min == pytest.approx(10.5)  # the dwell and the drive
    assert [(own.van_hours, own.carried_percent) for own in study.trials.values()] == [
        (9, 60),
        (12, 100),
        (18, 100),
    ]
    assert study.what_ifs["rate"].cost_per_year == pytest.approx(0.2 * 12 * 30 * 250 * 1.1)


def test_a_low_target_needs_no_second_van(on_like_days):
    town = peak_town()
    study = on_like_days(town.replace(study=town.study.replace(riders_percent=60)))
    assert (len(study.answer.roster), study.answer.carried_percent) == (1, 60)


def test_a_buffer_is_offered_where_trains_are_missed(on_like_days):
    study = on_like_days(peak_town())
    # With nothing in hand, a drive that is slower than planned misses. Two such legs of 10 min
    # with a spread of 30 % are 8 to 10 min late on one day in twenty.
    assert 40 < study.answer.on_time_percent < 60
    assert study.buffer.buffer_min in (8, 10, 12)
    assert study.buffer.on_time_percent >= 95
    assert on_like_days(peak_town(buffer_min=study.buffer.buffer_min)).buffer is None


def test_walks_are_worth_the_van_that_they_save(on_like_days):
    # Five minutes at each stop, and no detour: the two vanloads share only if they share a stop.
    town = peak_town(max_walk_m=400, dwell_s=300, max_detour_min=0)
    study = on_like_days(town.replace(cars=[town.cars[0].replace(seats=8)]))
    assert (len(study.answer.roster), study.walks.more_carried) == (1, 4)
    # Door to door refuses 40 % with one van, and nobody with a second for 3 h; 1.75 % may be.
    assert study.walks.door_to_door.van_hours == pytest.approx(3 * (1 - 1.75 / 40))


def test_those_who_book_too_late_for_any_van_make_the_target_hopeless(on_like_days):
    study = on_like_days(peak_town(more=[{"km": 10, "arrive_by": "12:00", "booked_at": "11:55"}]))
    assert study.hopeless_percent == pytest.approx(100 / 11)
    assert (len(study.answer.roster), study.answer.is_on_target) == (2, False)


def test_a_roster_cannot_put_riders_out_of_reach_by_going_home_early():
    planner = RosterPlanner(days_like(as_studied(peak_town("06:00-14:00"))), Search())
    mornings = planner.run(read_roster("06:00-09:00\n06:00-09:00"), 0).plan
    assert (mornings.left_behind_persons, mornings.out_of_reach_persons) == (1, 1)


def test_it_stops_resumes_and_gives_the_same_on_any_number_of_cores(monkeypatch, tmp_path):
    def answer(search=Search(), report=lambda *_: None):  # noqa: B008
        study = next(
            s for s in study_rosters(peak_town(), None, search, report=report) if s.has_all_rosters
        )
        return study, [(t.roster, t.cost_per_day, t.on_time_percent) for t in study.trials.values()]

    shares = []
    with pytest.raises(CancelledError):
        answer(Search(cancelled=lambda: len(shares) > 20), lambda _, share: shares.append(share))
    assert 0 < shares[-1] < 0.5
    resumed, figures = answer()
    assert resumed.trying.reused
    (tmp_path / "days.sqlite").unlink()
    monkeypatch.setattr(day_planner, "cpu_count", lambda: 16)
    afresh, on_16 = answer()
    assert (afresh.trying.reused, on_16) == (0, figures)


def test_no_day_both_chooses_and_tries():
    service = as_studied(load_scenario("service"))
    sets = day_sets(service, area_for(service), 0, None)
    choosing, trying = ({days.scenario(n).demand for n in range(5)} for days in sets[:2])
    assert (len(choosing), choosing & trying) == (5, set())

    log = load_scenario("tests/formats/scenario-2-log.json")
    days = [log.log.days[0].replace(day=f"Day {n}") for n in range(7)]
    log = log.replace(log=log.log.replace(days=days), logged_day=None, study={})
    choosing, trying = (set(days.names) for days in day_sets(log, area_for(log), 0, None)[:2])
    assert (len(choosing), len(trying), choosing & trying) == (3, 4, set())


@pytest.mark.parametrize(
    ("hours", "least_h", "expected"),
    [
        ("05:45-19:10", 3, "05:30-19:30"),
        ("06:00-08:00 16:00-20:00", 3, "06:00-09:00, 16:00-20:00"),
        ("06:00-08:00 09:30-10:00", 2.75, "06:00-12:30"),
    ],
)
def test_shifts_start_on_the_half_hour_and_are_long_enough(hours, least_h, expected):
    town = peak_town(hours).replace(study={"min_shift_h": least_h})
    assert write_shifts(first_van_shifts(town)) == expected


def test_a_train_that_nobody_took_still_has_a_van():
    trains = [{"kind": "arrival", "time": time} for time in ("07:30", "15:10", "22:00")]
    riders = by_half_hour([((7 * 3600, 7.5 * 3600), 1)])
    shifts = first_van_shifts(peak_town().replace(trains=trains), riders)
    assert write_shifts(shifts) == "07:00-10:00, 15:00-18:00"  # the 22:00 is after the service


def test_a_trip_is_shared_among_its_half_hours():
    assert list(by_half_hour([((1200, 3600), 4)])[:3]) == [1, 3, 0]


@pytest.mark.parametrize(
    "roster",
    [
        ["06:00-20:00", "06:30-09:30, 16:00-19:00", "16:00-19:00"],
        ["06:00-09:30", "08:30-11:30"],  # the later van may not go home first, after one hour
    ],
)
def test_vans_on_duty_become_shifts_again(roster):
    assert written(vans_for(on_duty(read_roster("\n".join(roster))), 3 * 3600)) == roster


def test_a_ladder_buys_the_greater_saving_first():
    town, refused = peak_town(), np.zeros((2, N_HALF_HOURS))
    refused[0, 14:20], refused[0, 32:38] = 1, 2  # by one van, at 07:00–10:00 and 16:00–19:00
    ladder = Ladder(town, town.cars[0].shifts, refused)
    assert written(ladder.roster(ladder.rung_for(6.5)))[1:] == ["16:00-19:00"]
    assert written(ladder.roster(ladder.rung_for(0)))[1:] == ["07:00-10:00, 16:00-19:00"]
    assert [van_hours(ladder.roster(rung)) for rung in (0, ladder.top)] == [14, 28]


def test_of_rosters_that_cost_the_same_a_rung_is_the_one_that_saves_most():
    town, refused = peak_town(), np.zeros((2, N_HALF_HOURS))
    refused[0, 12:40], refused[0, 25:31] = 1, 1.5  # any three hours would do for the first rung
    assert written(Ladder(town, town.cars[0].shifts, refused).roster(1))[1:] == ["12:30-15:30"]


@pytest.mark.parametrize("guess", [0, 3, 9, 20, 50])
@pytest.mark.parametrize("least", [0, 1, 7, 20, 21])
def test_the_lowest_rung_is_found_from_any_guess(guess, least):
    assert lowest_rung(SimpleNamespace(top=20), guess, lambda rung: rung >= least) == min(least, 20)


def test_a_roster_that_only_just_did_is_not_safely_enough():
    assert is_safely_enough(Study(), [day(98, 2)] * 29 + [day(93, 7)])
    assert not is_safely_enough(Study(), [day(98, 2)] * 14 + [day(95, 5)] * 13 + [day(91, 9)] * 3)
    assert not is_safely_enough(Study(), [day(100)] * 26 + [day(94, 6)] * 4)


def test_those_out_of_reach_count_against_the_share_but_not_the_target():
    trial = written_study([day(76, 4, 20, caught=57)] * 2).answer
    assert (trial.carried_percent, trial.out_of_reach_percent, trial.days_met) == (76, 20, 2)
    assert trial.on_time_percent == 75


def test_uncertainty_by_hand():
    assert range_of_share(30, 30) == (pytest.approx(0.05 ** (1 / 30)), 1)
    # The days lie 1 either side of 95 in 100: a standard error of 1, and t is 6.31 for two days.
    assert margin_of_ratio(np.array([94, 96]), np.array([100, 100])) == pytest.approx(0.0631, 1e-3)
    assert [days_to_say(Study(days_in_10=n)) for n in (5, 9, 10)] == [10, 20, math.inf]
