import numpy as np
import pytest

from drt_core import InputError, load_scenario, solve
from drt_core.planning import SOLVERS, run_solver
from drt_core.routing.assemble import plan_score, solution_from
from drt_core.routing.segments import score_of
from drt_core.routing.solvers.genome import CAR, KERB, decode, encode
from drt_core.routing.solvers.hybrid.population import Individual, crossover, survivors
from drt_core.routing.solvers.paper_parameters import PaperParameters
from drt_core.routing.solvers.search import Search
from tests.tiny import SERVICE, on_a_line, problem_of, random_scenario


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_seed_and_iterations_fix_the_plan_on_any_number_of_threads(solver):
    problem = problem_of(random_scenario(4, parties=18, cars=6))
    plans = [
        run_solver(problem, solver, Search(seed=7, iterations=6, threads=n)) for n in (1, 2, 2)
    ]
    assert plans[0].routes
    assert plans[0] == plans[1] == plans[2]


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_cancelled_search_ends_and_is_no_worse_than_its_warm_start(solver, demo):
    start = solution_from(demo.problem, demo.plan)
    search = Search(iterations=10**8, warm_start=start, cancelled=lambda: True)
    assert plan_score(demo.problem, run_solver(demo.problem, solver, search)) <= plan_score(
        demo.problem, demo.plan
    )


def test_progress_reports_valid_solutions_that_never_get_worse(demo):
    reports = []
    run_solver(demo.problem, "hybrid", Search(iterations=40, on_progress=reports.append))
    scores = [report.score for report in reports]
    assert scores == sorted(scores, reverse=True)
    assert scores[0] > scores[-1]
    assert all(score_of(demo.problem, r.solution) == pytest.approx(r.score) for r in reports)


def test_a_warm_start_that_breaks_the_new_rules_is_repaired(demo):
    fewer_seats = demo.scenario.replace(cars=[car.replace(seats=2) for car in demo.scenario.cars])
    plan = solve(fewer_seats.with_settings(max_walk_m=0), iterations=20, warm_start=demo.plan)
    assert len(plan.routes) == 6
    assert all(len(stop.riders) == 1 for route in plan.routes for stop in route.stops)


@pytest.mark.parametrize("seed", range(4))
def test_each_route_goes_to_the_nearest_driver_who_can_do_it(seed):
    cars = [{"km": 0}, {"km": -4}, {"km": 3, "seats": 1}, {"km": 2}]
    plan = solve(on_a_line([{"km": 3, "persons": 2}, {"km": -3}], cars), iterations=10, seed=seed)
    assert {route.stops[0].at: route.car for route in plan.routes} == {"D1": "R4", "D2": "R2"}


def test_a_route_that_is_valid_only_with_many_stops_is_found():
    zigzag = [{"km": side} for side in (1, -1) * 4]
    scenario = on_a_line(zigzag, [{"km": 0, "seats": 8}] * 3, min_route_km=15.5, max_walk_m=0)
    assert [len(route.stops) for route in solve(scenario, iterations=60).routes] == [8]


def test_the_papers_three_cars_leave_four_behind_and_a_fourth_serves_them():
    for cars, behind in ((3, 4), (4, 0)):
        scenario = load_scenario("paper").with_settings(fleet_size=cars)
        assert plan_score(problem_of(scenario), solve(scenario, iterations=100))[:2] == (behind, 0)


def test_the_demo_serves_everyone_and_its_plan_is_provably_best(demo):
    proven = solve(demo.scenario, solver="exact", iterations=500)
    assert (proven.optimal, proven.unserved) == (True, ())
    assert proven.objective_min == demo.plan.objective_min


def test_the_paper_solver_stops_when_diversity_is_gone(demo):
    reports = []
    alike = PaperParameters(population=10, generations=5000, mutation_rate=0, least_diversity=0.2)
    run_solver(demo.problem, "paper", Search(paper=alike, on_progress=reports.append))
    assert 0 < reports[-1].iterations < 100


def test_crossover_takes_whole_runs_from_the_donor(demo):
    p, door = demo.problem, solve(demo.scenario.with_settings(max_walk_m=0), iterations=5)
    host, donor = (encode(p, solution_from(p, plan)) for plan in (door, demo.plan))
    child = crossover(host, donor, np.arange(25), p.all_vehicles.max_runs, np.random.default_rng(0))
    assert next(day for day in decode(p, donor) if day.vehicle == donor[CAR, 0]) in decode(p, child)
    assert ((child[KERB] == host[KERB]) & (host[KERB] != donor[KERB])).any()


def test_a_twin_gives_way_to_a_worse_but_different_individual(demo):
    genome = encode(demo.problem, solution_from(demo.problem, demo.plan))
    twins = [Individual.of((0, 0, 1.0), genome)] * 2
    stranger = Individual.of((9, 0, 1.0), encode(demo.problem, ()))
    assert [each.score[0] for each in survivors([*twins, stranger], 2, 0.1)] == [0, 9]


@pytest.mark.parametrize("seed", range(6))
def test_a_service_is_reported_truly_and_fixed_by_its_seed(seed):
    problem, reports = problem_of(random_scenario(seed, 40, 6, SERVICE)), []
    plan = run_solver(problem, "hybrid", Search(iterations=80, on_progress=reports.append))
    assert all(score_of(problem, r.solution) == pytest.approx(r.score) for r in reports)
    assert plan == run_solver(problem, "hybrid", Search(iterations=80, threads=1))


@pytest.mark.parametrize("seed", range(30))
def test_any_other_scenarios_plan_will_do_as_a_warm_start(seed):
    earlier = solve(random_scenario(seed + 100, 12, 4, SERVICE), iterations=4)
    scenario = random_scenario(seed, 12, 3, SERVICE)
    first = solve(scenario, iterations=4, warm_start=earlier)
    again, problem = solve(scenario, iterations=1, warm_start=first, seed=1), problem_of(scenario)
    assert not plan_score(problem, first).beats(plan_score(problem, again), by_min=1e-3)


@pytest.mark.parametrize("arguments", [{"solver": "magic"}, {"seconds": -1}, {"iterations": 0}])
def test_bad_arguments_are_named(arguments):
    with pytest.raises(InputError, match=next(iter(arguments))):
        solve(on_a_line([], []), **arguments)
