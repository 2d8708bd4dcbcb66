"""All three solvers on tiny random scenarios, in which each rule is on or off by chance."""

from functools import cache

import pytest

from drt_core.model.assemble import plan_score
from drt_core.planning import run_solver
from drt_core.solvers.exact import packing, proof
from drt_core.solvers.paper_parameters import PaperParameters
from drt_core.solvers.search import Search
from tests.tiny import exhaustive_score, problem_of, random_scenario

SEEDS = range(80)


@cache
def case(seed):
    problem = problem_of(random_scenario(seed, parties=5 + seed % 2, cars=2 + seed % 3 // 2))
    return problem, exhaustive_score(problem)


@pytest.mark.parametrize("seed", SEEDS)
def test_hybrid_finds_the_optimum(seed):
    problem, best = case(seed)
    plan = run_solver(problem, "hybrid", Search(iterations=30))
    assert plan_score(problem, plan) == pytest.approx(best, abs=1e-3)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("packed_up_to", [0, 6], ids=["highs", "packing"])
def test_exact_proves_the_optimum_with_no_help_from_hybrid(seed, packed_up_to, monkeypatch):
    monkeypatch.setattr(packing, "MOST_CARS", packed_up_to)
    monkeypatch.setattr(proof._Proof, "_find_first_plan", lambda _: None)
    problem, best = case(seed)
    plan = run_solver(problem, "exact", Search(iterations=1000))
    assert plan_score(problem, plan) == pytest.approx(best, abs=1e-3)
    assert plan.optimal
    assert plan.lower_bound_min == plan.objective_min


@pytest.mark.parametrize("seed", range(30))
@pytest.mark.parametrize("rounds", [1, 3, 6])
def test_a_proof_that_is_cut_short_never_claims_too_much(seed, rounds):
    problem, best = case(seed)
    plan = run_solver(problem, "exact", Search(iterations=rounds))
    assert (plan.lower_bound_min or 0) <= best.objective_min + 1e-3
    assert not plan.optimal or plan_score(problem, plan) == pytest.approx(best, abs=1e-3)


def test_the_papers_algorithm_keeps_every_rule_and_is_often_optimal():
    search, optimal = Search(paper=PaperParameters(population=60, generations=20)), 0
    for problem, best in map(case, range(40)):
        score = plan_score(problem, run_solver(problem, "paper", search))
        assert score >= best._replace(objective_min=best.objective_min - 1e-3)
        optimal += score == pytest.approx(best, abs=1e-3)
    assert optimal >= 15
