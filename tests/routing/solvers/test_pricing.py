from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from drt_core.planning import run_solver
from drt_core.routing.segments import duty_objective_min
from drt_core.routing.solvers import exact
from drt_core.routing.solvers.compiled_segments import compile_model
from drt_core.routing.solvers.exact.completion import plan_memory
from drt_core.routing.solvers.exact.partition import Duals, Goal
from drt_core.routing.solvers.exact.pricer import Effort, Pricer
from drt_core.routing.solvers.exact.proof_parameters import ProofParameters
from drt_core.routing.solvers.search import Search, start_tracking
from tests.tiny import PRICES, PROMISES, on_a_line, problem_of, random_scenario, valid_days


def priced(problem, prizes, remembered):
    """The pricing context, and the best route with room for only one."""
    model, tracker = compile_model(problem), start_tracking(problem, Search())
    memory = plan_memory(problem, model, ProofParameters(remembered_neighbours=remembered))
    with ThreadPoolExecutor(1) as pool:
        pricer = Pricer(problem, model, memory, tracker, pool)
        context = pricer.context_for(Goal(problem.persons.sum(), per_minute=1), Duals(prizes, 0, 0))
        return context, pricer.price(context, np.zeros(len(pricer.kinds)), Effort(0.5, 10**7, 1))[0]


@pytest.mark.parametrize("seed", range(16))
def test_pricing_returns_the_very_best_route_however_little_it_remembers(seed):
    scenario = random_scenario(seed, 6, 1, (PROMISES[:2] + PRICES) * (seed % 2))
    problem = problem_of(scenario.with_settings(fleet_size=1))
    prizes = np.random.default_rng(seed).uniform(10, 12, 6) * problem.persons * (1 + 4 * (seed % 2))
    best = min(
        [0, *(minutes - prizes[day.riders].sum() for day, minutes in valid_days(problem, 0))]
    )
    for remembered in (0, 2, 5):
        _, found = priced(problem, prizes, remembered)
        values = (duty_objective_min(problem, d) - prizes[d.riders].sum() for d, _ in found.days())
        assert found.least_value == pytest.approx(best)
        assert min(values, default=0) == pytest.approx(best)


def test_a_route_too_long_for_the_memory_is_still_priced_and_proven_rightly():
    # Fourteen parties on one road. The two at its ends pay best, and are far enough apart for a
    # route to forget one on its way to the other, and so to collect it twice.
    kms = [1 + number / 10 for number in range(14)]
    problem = problem_of(
        on_a_line([{"km": km} for km in kms], [{"km": 3, "seats": 5}] * 3, max_walk_m=0, dwell_s=0)
    )
    prizes = np.array([100.0, *[3.0] * 12, 100.0])
    forgetful, found = priced(problem, prizes, ProofParameters().remembered_neighbours)
    best = np.sort(kms - prizes)[:5].sum()
    assert forgetful.completions.min() < best - 50
    assert found.least_value == pytest.approx(best)
    plan = run_solver(problem, "exact", Search(iterations=500))
    assert (plan.optimal, plan.objective_min) == (True, pytest.approx(sum(kms)))


@pytest.mark.parametrize("seed", range(4))
def test_proofs_agree_whatever_the_size_of_the_memory(seed):
    problem = problem_of(random_scenario(seed, parties=14, cars=4))
    outcomes = [
        exact.solve(
            problem,
            Search(iterations=2000),
            tuning=ProofParameters(remembered_neighbours=size, heuristic_iterations_per_party=1),
        )
        for size in (1, 10, 13)
    ]
    assert all(outcome.optimal for outcome in outcomes)
    assert [o.lower_bound_min for o in outcomes] == pytest.approx(
        [outcomes[0].lower_bound_min] * 3, abs=1e-3
    )
