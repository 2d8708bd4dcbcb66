"""All three solvers on tiny random scenarios, in which each rule is on or off by chance."""

from functools import cache

import pytest

from drt_core.errors import BrokenPlanError
from drt_core.planning import run_solver
from drt_core.routing.assemble import assemble_plan, plan_score, solution_from
from drt_core.routing.solvers.exact import packing, pricer, proof
from drt_core.routing.solvers.paper_parameters import PaperParameters
from drt_core.routing.solvers.search import Search
from tests.tiny import (
    PRICES,
    PROMISES,
    ROSTERED,
    SERVICE,
    exhaustive_score,
    problem_of,
    random_scenario,
)

ONE_RUN = [
    *((seed, ()) for seed in range(50)),
    *((seed, PROMISES + PRICES) for seed in range(50, 110)),
]
SERVICES = [(seed, SERVICE) for seed in range(120)]
ROSTERS = [(seed, ROSTERED) for seed in range(100)]


@cache
def case(seed, keys):
    parties = 4 if keys in (SERVICE, ROSTERED) else 5 + (seed % 8 == 1)
    problem = problem_of(random_scenario(seed, parties, 2 + seed % 3 // 2, keys))
    return problem, exhaustive_score(problem)


@pytest.mark.parametrize(("seed", "keys"), ONE_RUN + SERVICES + ROSTERS)
def test_hybrid_finds_the_optimum(seed, keys):
    problem, best = case(seed, keys)
    plan = run_solver(problem, "hybrid", Search(iterations=100 if keys == ROSTERED else 30))
    assert plan_score(problem, plan) == pytest.approx(best, abs=1e-3)


def test_the_tiny_rosters_use_second_shifts_both_shifts_and_none():
    problems = [case(*each)[0] for each in ROSTERS]
    plans = [run_solver(problem, "hybrid", Search(iterations=4)) for problem in problems]
    used = [
        {route.shift for route in plan.routes if route.car == van.id}
        for problem, plan in zip(problems, plans, strict=True)
        for van in problem.fleet
        if van.shifts
    ]
    assert min(used.count(shifts) for shifts in (set(), {1}, {0, 1})) >= 5


def test_the_tiny_services_use_all_that_a_service_can_do():
    plans = [run_solver(case(*each)[0], "hybrid", Search(iterations=4)) for each in SERVICES]
    routes = [route for plan in plans for route in plan.routes]
    counts = [
        sum(len(plan.routes) > len({route.car for route in plan.routes}) for plan in plans),
        sum(bool(plan.on_foot) for plan in plans),
        sum(route.direction == "from_hub" and len(route.stops) > 1 for route in routes),
        sum(route.hub == "M2" for route in routes),
        sum(stop.at.startswith("B") for route in routes for stop in route.stops),
    ]
    assert min(counts) >= 5, counts


@pytest.mark.parametrize(("seed", "keys"), ONE_RUN)
@pytest.mark.parametrize("packed_up_to", [0, 6], ids=["highs", "packing"])
def test_exact_proves_the_optimum_with_no_help_from_hybrid(seed, keys, packed_up_to, monkeypatch):
    monkeypatch.setattr(packing, "MOST_CARS", packed_up_to)
    monkeypatch.setattr(proof._Proof, "_find_first_plan", lambda _: None)
    problem, best = case(seed, keys)
    plan = run_solver(problem, "exact", Search(iterations=1000))
    assert plan_score(problem, plan) == pytest.approx(best, abs=1e-3)
    assert plan.optimal
    assert plan.lower_bound_min == plan.objective_min


@pytest.mark.parametrize(("seed", "keys"), ONE_RUN[::3])
@pytest.mark.parametrize("rounds", [1, 3, 6])
def test_a_proof_that_is_cut_short_never_claims_too_much(seed, keys, rounds, monkeypatch):
    monkeypatch.setattr(proof._Proof, "_find_first_plan", lambda _: None)
    problem, best = case(seed, keys)
    plan = run_solver(problem, "exact", Search(iterations=rounds))
    assert plan.lower_bound_min is None or plan.lower_bound_min <= best.objective_min + 1e-3
    assert not plan.optimal or plan_score(problem, plan) == pytest.approx(best, abs=1e-3)


def test_a_false_bound_ends_the_proof_with_an_error(demo, monkeypatch):
    true_bound = pricer.Pricer.bound
    monkeypatch.setattr(pricer.Pricer, "bound", lambda *given: true_bound(*given) + 1000)
    with pytest.raises(BrokenPlanError, match="above a known plan"):
        run_solver(demo.problem, "exact", Search(iterations=3))


def test_a_bound_above_its_plan_is_not_cut_down_to_fit(demo):
    solution, above_min = solution_from(demo.problem, demo.plan), demo.plan.objective_min + 0.1
    with pytest.raises(BrokenPlanError, match="lower bound"):
        assemble_plan(demo.problem, solution, "exact", lower_bound_min=above_min)


@pytest.mark.parametrize("keys", [(), PROMISES])
def test_the_papers_algorithm_keeps_every_rule_and_is_often_optimal(keys):
    search, optimal = Search(paper=PaperParameters(population=60, generations=20)), 0
    for problem, best in (case(seed, keys) for seed in range(30)):
        score = plan_score(problem, run_solver(problem, "paper", search))
        assert not score.beats(best, by_min=1e-3)
        optimal += score == pytest.approx(best, abs=1e-3)
    assert optimal >= 11
