"""When a study may use an earlier answer, and what it keeps of a day's plan."""

import json
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from types import SimpleNamespace

import pytest

from drt_core.editing.logged_days import packed, with_logged_day
from drt_core.errors import CancelledError, InputError
from drt_core.figures.result import Result
from drt_core.planning import open_network
from drt_core.routing.assemble import assemble_plan
from drt_core.routing.problem import build_problem
from drt_core.routing.solution import Duty, Visit
from drt_core.routing.solvers.search import Search
from drt_core.studies import release
from drt_core.studies.days import day_cache, day_planner
from drt_core.studies.days.day_planner import DayPlanner, Variant
from drt_core.studies.days.day_plans import day_plan_from, day_plan_of
from drt_core.studies.days.questions import question_of
from tests.studies.counted_days import ONE_SEAT, days_like, plan
from tests.tiny import on_a_line, problem_of, split_shift_service

USUAL = Variant()
TOWN = ONE_SEAT.replace(matrices=None)
FORECAST = TOWN.replace(forecast={}, trains=[{"kind": "departure", "time": "07:30"}])
OTHER_RIDERS = [TOWN.demand[0].replace(persons=2)]


@pytest.fixture(autouse=True)
def asked(tmp_path, monkeypatch):
    """An empty cache, and a search that serves nobody and notes what it was asked."""
    calls = []

    def solve(scenario, travel, search):
        calls.append((scenario, search))
        return assemble_plan(build_problem(scenario, travel), (), "hybrid")

    monkeypatch.setenv("DRT_CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(day_planner, "solve_cell", solve)
    return calls


def is_reused(scenario=ONE_SEAT, size=1, variant=USUAL, area="A", **search):
    days = days_like(scenario, area=SimpleNamespace(id=area))
    planner = DayPlanner(days, Search(**{"iterations": 5} | search))
    planner.best(variant, 0, size)
    assert sorted((planner.solved, planner.reused)) == [0, 1]
    return bool(planner.reused)


@pytest.mark.parametrize(
    "change",
    [
        *({"rates": {key: 7}} for key in ("cost_per_km", "cost_per_hour", "cost_per_day")),
        {"cars": [ONE_SEAT.cars[0].replace(cost_per_km=7)]},
        {"settings": {"dwell_s": 7}},
        {"demand": OTHER_RIDERS},
        {"matrices": on_a_line([{"km": 3}], [{"km": 4}], hub_walk_m=7).matrices},
    ],
)
def test_a_day_with_other_rates_rules_riders_or_roads_is_planned_anew(change):
    assert [is_reused(), is_reused(ONE_SEAT.replace(**change)), is_reused()] == [False, False, True]


def test_so_is_one_with_another_fleet_map_or_search():
    is_reused()
    others = [{"size": 2}, {"area": "B"}, {"seed": 1}, {"iterations": 6}, {"seconds": 1}]
    others += [{"variant": Variant(door_to_door=True)}]
    assert [other for other in others if is_reused(**other)] == []


def test_names_targets_and_the_length_of_a_year_need_no_new_plans():
    is_reused()
    assert is_reused(ONE_SEAT.replace(name="B", study={"days": 3}, rates={"days_per_year": 9}))
    assert is_reused(ONE_SEAT.with_settings(fleet_size=4, use_every_car=True))


def test_a_new_release_and_a_damaged_file_empty_the_cache(tmp_path, monkeypatch):
    (tmp_path / "days.sqlite").write_bytes(b"damaged" * 100)
    assert [is_reused(), is_reused()] == [False, True]
    monkeypatch.setattr(day_cache, "release_digest", lambda: "next")
    assert not is_reused()


def test_the_release_follows_the_code_that_shapes_a_plan(tmp_path, monkeypatch):
    monkeypatch.setattr(release, "__file__", str(tmp_path / "studies/release.py"))
    releases = {release.release_digest.__wrapped__()}
    for folder in ("model", "roads", "routing/solvers", "figures", "demand", "studies/days"):
        (tmp_path / folder).mkdir(parents=True)
        (tmp_path / folder / "rule.py").write_text("changed = True")
        releases.add(release.release_digest.__wrapped__())
    for file in ("planning.py", "studies/sweep.py"):
        (tmp_path / file).write_text("changed = True")
        releases.add(release.release_digest.__wrapped__())
    assert len(releases) == 1 + 6 + 2


def test_the_cache_keeps_its_newest_answers(tmp_path, monkeypatch):
    monkeypatch.setattr(day_cache, "_MOST_KEPT", 2)
    for question in "abc":
        day_cache.remember(question, question.upper())
    assert list(map(day_cache.recall, "abc")) == [None, "B", "C"]
    with closing(sqlite3.connect(tmp_path / "days.sqlite")) as db:
        assert db.execute("SELECT count(*) FROM answers").fetchone() == (2,)


@pytest.mark.parametrize(
    "change",
    [
        {"forecast": {"riders_per_day": 61}},
        {"forecast": {"from_hub_percent": 20}},
        {"study": {"riders_percent": 90}},
        {"study": {"days_in_10": 8}},
        {"study": {"days": 5}},
        {"study": {"source": "riders"}},
        {"trains": [{"kind": "departure", "time": "07:31"}]},
        {"rates": {"cost_per_km": 7}},
        {"rates": {"days_per_year": 7}},
        {"settings": {"dwell_s": 7}},
        {"cars": [TOWN.cars[0].replace(seats=2)]},
    ],
)
def test_another_forecast_target_or_price_is_another_question(change):
    assert question_of(FORECAST.replace(**change)) != question_of(FORECAST)


def test_the_day_on_show_and_the_number_of_cars_are_no_part_of_the_question():
    drawn = FORECAST.replace(demand=OTHER_RIDERS, forecast={"sample": "x"}, name="B")
    more = drawn.replace(cars=[*TOWN.cars, TOWN.cars[0].replace(id="R2")])
    assert question_of(more.with_settings(fleet_size=5)) == question_of(FORECAST)
    days = [packed("a", TOWN.demand), packed("b", OTHER_RIDERS)]
    logged = TOWN.replace(log={"source": "log.csv", "days": days})
    assert len({question_of(with_logged_day(logged, day)) for day in "ab"}) == 1
    shorter = logged.replace(log={"source": "log.csv", "days": days[:1]})
    assert question_of(shorter) != question_of(logged)


def test_riders_count_where_days_are_drawn_from_them_and_an_unused_forecast_does_not():
    log = {"source": "log.csv", "days": [packed("a", TOWN.demand)]}
    own = FORECAST.replace(study={"source": "riders"}, log=log)
    for scenario in (own, FORECAST.replace(trains=())):
        assert question_of(scenario.replace(demand=OTHER_RIDERS)) != question_of(scenario)
    assert question_of(own.replace(forecast={"riders_per_day": 9})) == question_of(own)


def test_door_to_door_has_no_walks_and_calls_at_every_door(asked):
    planner = DayPlanner(days_like(ONE_SEAT.with_settings(door_stops=False)), Search())
    for variant in (USUAL, Variant(door_to_door=True)):
        planner.best(variant, 0, 3)
    settings = [day.settings for day, _ in asked]
    assert [(s.max_walk_m, s.door_stops, s.fleet_size) for s in settings] == [
        (400, False, 3),
        (0, True, 3),
    ]
    with pytest.raises(InputError, match="no car"):
        DayPlanner(days_like(ONE_SEAT.replace(cars=())), Search())


@pytest.mark.parametrize(
    ("parties", "scale", "effort", "iterations"),
    [(1, 1, None, 20), (1, 1, 3, 60), (30, 0.5, None, 24), (60, 2, None, 24)],
)
def test_a_search_gets_four_iterations_for_five_parties(asked, parties, scale, effort, iterations):
    days = days_like(on_a_line([{"km": 3}] * parties, [{"km": 4}]))
    DayPlanner(days, Search(), **{"effort": effort} if effort else {}).best(Variant(scale), 0, 0)
    assert (asked[0][1].iterations, asked[0][1].threads) == (iterations, 1)


@pytest.mark.parametrize("budget", [(3, 2, None), (3, None, 7)])
def test_a_cluster_gets_the_users_own_budget(asked, budget):
    search = Search(**dict(zip(("seed", "seconds", "iterations"), budget, strict=True)))
    with ThreadPoolExecutor(1) as cluster:
        DayPlanner(days_like(ONE_SEAT), search, cluster).best(USUAL, 0, 1)
    ((day, sent),) = asked
    assert (sent.seed, sent.seconds, sent.iterations, sent.threads) == (*budget, 1)
    assert (day.matrices, day.settings.use_every_car) == (None, False)


def test_a_search_that_was_cut_short_is_not_kept(asked):
    with pytest.raises(CancelledError):
        is_reused(cancelled=lambda: bool(asked))
    assert asked[0][1].cancelled()
    assert not is_reused()


def test_one_failure_stops_the_other_searches(asked):
    planner = DayPlanner(days_like(ONE_SEAT), Search())
    planner.best(USUAL, 0, 1)
    with pytest.raises(ZeroDivisionError):
        planner.each(lambda number: 1 / number, [0])
    assert asked[0][1].cancelled()


@pytest.mark.parametrize("sizes", [(1, 2), (2, 1)])
def test_a_tie_goes_to_the_smaller_fleets_plan_whichever_was_found_first(sizes):
    planner = DayPlanner(days_like(ONE_SEAT), Search())
    planner._plan = lambda variant, day, size: plan(1, runs=size)
    for size in sizes:
        planner.best(USUAL, 0, size)
    assert planner.best(USUAL, 0, 2).figures["runs"] == 1


def test_a_plan_serves_other_fleets_at_their_own_roster():
    planner = DayPlanner(days_like(split_shift_service()), Search())
    good = plan(2, objective_min=2000, service_cost=700, paid_hours=18)._replace(least_fleet=2)
    planner._plan = lambda variant, day, size: good if size == 3 else plan(1, 1)
    found = [planner.best(USUAL, 0, size) for size in (3, 5, 2)]
    van = 50 + 6 * 30  # and a unit of money weighs 2 minutes
    assert [(p.figures["paid_hours"], p.figures["service_cost"], p.rank) for p in found] == [
        (18, 700, (0, 2000)),
        (18 + 2 * 6, 700 + 2 * van, (0, 2000 + 2 * 2 * van)),
        (18 - 6, 700 - van, (0, 2000 - 2 * van)),
    ]
    assert planner.best(USUAL, 0, 1).figures["served_persons"] == 1


def test_a_days_plan_is_kept_as_numbers():
    parties = [{"km": 0.1}, {"km": 3, "persons": 2}, {"km": 3, "persons": 9}, {"km": 5}]
    scenario = on_a_line(parties, [{"km": 4}] * 3, walk_to_hub_m=200)
    problem, solution = problem_of(scenario), (Duty(1, ((Visit(0, (0,)),),)),)

    def kept(solution):
        whole = assemble_plan(problem, solution, "hybrid")
        return day_plan_of(Result(problem, whole, open_network(scenario)))

    day = kept(solution)
    assert (day.solution, day.least_fleet, day.objective_min) == (solution, 2, 2 * 3.5)
    assert (day.on_foot, day.left_behind, day.out_of_reach[0][:2]) == ([0], [3], (2, 9))
    assert (day.left_behind_persons, day.served_percent) == (1, 100 * 2 / 3)
    assert kept(()).least_fleet == 0
    assert repr(day_plan_from(json.loads(json.dumps(day)))) == repr(day)
