"""How many cars, and does walking help, over many days."""

import math
from itertools import pairwise

import pytest

from drt_core.demand.seeded_days import days_of
from drt_core.errors import CancelledError
from drt_core.presentation.findings import fleet_findings
from drt_core.presentation.findings.walking_findings import walking_answer
from drt_core.presentation.report.document import write_report
from drt_core.routing.assemble import assemble_plan
from drt_core.routing.problem import build_problem
from drt_core.routing.solvers.search import Search
from drt_core.studies.days import day_planner
from drt_core.studies.days.day_planner import DayPlanner
from drt_core.studies.days.day_tables import days_table, trips_of
from drt_core.studies.days.questions import question_of, study_fleets, study_walking
from drt_core.studies.days.walking_gains import gains
from tests.tiny import on_a_line, solved

# Nothing but the seats is scarce, so the right answer is a matter of counting.
SEATS = on_a_line([{"km": 3}] * 12, [{"km": 4, "seats": 2}]).replace(study={"days": 10})


@pytest.fixture(autouse=True)
def _empty_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("DRT_CACHE_DIR", str(tmp_path))


def planner_for(scenario, **search):
    return DayPlanner(days_of(scenario, None), Search(iterations=1, **search))


def last(scenario, sizes=(), other_demand=False):
    return list(study_fleets(planner_for(scenario), sizes, other_demand))[-1]


def riders_by_day(sizing):
    return sorted(map(len, sizing.riders))


@pytest.mark.parametrize(("percent", "days_in_10"), [(100, 10), (95, 9), (60, 5)])
def test_the_answer_is_the_smallest_fleet_that_meets_the_target(percent, days_in_10):
    target = SEATS.study.replace(riders_percent=percent, days_in_10=days_in_10)
    sizing = last(SEATS.replace(study=target)).usual
    seats = math.ceil(riders_by_day(sizing)[days_in_10 - 1] * percent / 100)
    assert sizing.answer == math.ceil(seats / 2)
    assert sizing.answer - 1 in sizing.plans


def test_the_sentence_agrees_with_the_table_and_answers_fill_in():
    found = list(study_fleets(planner_for(SEATS)))
    study, sizing = found[-1], found[-1].usual
    assert (found[0].usual.n_days, sizing.n_days, study.doing) == (3, 10, "")
    table = days_table(sizing)
    own, short = (table[table["fleet_size"] == sizing.answer - n] for n in (0, 1))
    each = own["service_cost"].sum() / own["served_persons"].sum()
    percent = math.floor(sorted(short["served_percent"])[1])
    assert fleet_findings.answer(sizing) == (
        f"Eight cars carry at least 95 % of riders on 9 of the 10 days tried, "
        f"for €{each:.2f} a rider. Seven carry {percent} % on as many days."
    )
    assert study.others["half"].answer < sizing.answer < study.others["twice"].answer


def test_riders_out_of_reach_are_counted_apart():
    parties = [{"km": 3}] * 5 + [{"km": 3, "persons": 3}, {"km": 9, "arrive_by": "00:01"}] * 2
    sizing = last(on_a_line(parties, [{"km": 4, "seats": 2}]).replace(study={"days": 4})).usual
    table = days_table(sizing)
    assert "riders in reach" in fleet_findings.answer(sizing)
    for number, day in enumerate(sizing.riders):
        beyond = sum(p.persons for p in day if p.persons == 3 or p.arrive_by)
        assert set(table[table["day"] == str(number + 1)]["out_of_reach_persons"]) == {beyond}
    trips = trips_of(sizing.plans[sizing.answer], sizing.riders)
    assert sum(trip[4] for trip in trips) == table["out_of_reach_persons"].sum() / len(sizing.plans)
    assert "out of reach of any fleet, mostly because" in fleet_findings.out_of_reach(sizing)


def test_a_target_that_no_fleet_meets_ends_the_search():
    too_short = SEATS.with_settings(min_route_km=50).replace(study={"days": 2})
    sizing = last(too_short).usual
    assert (sizing.answer, max(sizing.plans) < 10) == (None, True)
    assert fleet_findings.answer(last(SEATS, [2, 3]).usual).startswith("No fleet of these carries")


def test_a_larger_fleet_is_never_worse_even_if_its_search_fails(monkeypatch):
    honest = day_planner.solve_cell

    def erratic(scenario, travel, search):
        if scenario.settings.fleet_size % 2:
            return assemble_plan(build_problem(scenario, travel), (), "hybrid")
        return honest(scenario, travel, search)

    monkeypatch.setattr(day_planner, "solve_cell", erratic)
    plans = last(SEATS.with_settings(use_every_car=True), [2, 3, 8, 9, 12]).usual.plans
    for day in zip(*plans.values(), strict=True):
        assert all(larger.rank <= smaller.rank for smaller, larger in pairwise(day))
        assert day[1].figures["served_persons"] == 4


def test_a_stopped_study_resumes_to_the_same_table(tmp_path):
    whole = days_table(last(SEATS).usual)
    (tmp_path / "days.sqlite").write_bytes(b"damaged" * 100)
    stopped = planner_for(SEATS, cancelled=lambda: stopped.solved >= 5)
    with pytest.raises(CancelledError):
        list(study_fleets(stopped))
    resumed = planner_for(SEATS)
    *_, study = study_fleets(resumed, other_demand=False)
    assert resumed.reused >= 5
    assert days_table(study.usual).equals(whole)


def test_a_van_with_two_shifts_counts_once_and_the_list_of_vans_is_no_new_question():
    van = {"km": 0, "returns": True, "max_runs": 9, "seats": 2}
    shifts = [van | {"arrive_latest": "12:00"}, van | {"depart_earliest": "12:00"}]
    parties = [{"km": 9, "earliest": f"{h}:00", "latest": f"{h}:05"} for h in (7, 7, 7, 17)]
    one = on_a_line(parties, shifts).replace(study={"days": 3})
    depot = {"origin": one.hub, "destination": one.hub}
    one = one.replace(cars=[car.replace(**depot) for car in one.cars])
    sizing = last(one).usual
    assert all(size % 2 == 0 for size in sizing.plans)
    assert fleet_findings.fleet_name(sizing, 4) == "2 vans"
    two = one.replace(cars=[*one.cars, *(car.replace(id=f"{car.id}b") for car in one.cars)])
    assert question_of(two) == question_of(one) != question_of(one.with_settings(dwell_s=1))


def test_a_larger_fleet_that_is_cheaper_is_named_with_the_reason():
    van = {"km": 0, "returns": True, "max_runs": 9, "seats": 30, "cost_per_hour": 75}
    parties = [{"km": 5, "earliest": f"{h}:00", "latest": f"{h}:05"} for h in (7, 17)] * 5
    study = last(on_a_line(parties, [van], cost_weight=5).replace(study={"days": 2}))
    sizing = study.usual
    assert sizing.answer == 1
    assert fleet_findings.cheaper_fleet(sizing).startswith("Two vans would cost less")
    assert "A real operator pays whole shifts." in " ".join(fleet_findings.assumptions(study))
    paid = on_a_line(parties, [van | {"cost_per_day": 2000}], cost_weight=5)
    assert fleet_findings.cheaper_fleet(last(paid.replace(study={"days": 2})).usual) == ""


def test_walks_gain_what_they_save_on_each_day():
    pairs = [{"km": km} for km in (3, 3.04, 3.08, 3.12)]
    scenario = on_a_line(pairs, [{"km": 4, "seats": 20}], dwell_s=300).replace(study={"days": 5})
    *_, study = study_walking(planner_for(scenario), size=1)
    saved = gains(study)["saved_min"]
    doors, walks = ([p.objective_min for p in s.plans[1]] for s in (study.doors, study.walks))
    assert list(saved) == pytest.approx(
        [d - w for d, w in zip(doors, walks, strict=True)], abs=0.01
    )
    assert saved.median() > 0
    assert f"travel {saved.median():.1f} minutes" in walking_answer(study)


def test_the_report_opens_with_the_answer_unless_that_would_give_homes_away():
    study, result = last(SEATS), solved(SEATS, 1)
    page = write_report(result, result, None, study=study).decode()
    parts = (
        fleet_findings.answer(study.usual),
        "<svg",
        "Every trip is known the evening before",
        "The plan in figures",
    )
    places = [page.index(part, page.index("<body>")) for part in parts]
    assert places == sorted(places)
    assert "Service cost per year" not in page
    anonymous = [write_report(result, result, None, True, study=each) for each in (study, None)]
    assert anonymous[0] == anonymous[1]
