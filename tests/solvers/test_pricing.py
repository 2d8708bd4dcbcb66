from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from drt_core.model.timetable import best_timetable
from drt_core.solvers.evaluation import compile_model
from drt_core.solvers.exact.heads import plan_memory
from drt_core.solvers.exact.market import Effort, Pricer
from drt_core.solvers.partition import Duals, Goal
from drt_core.solvers.search import Search, start_tracking
from tests.tiny import every_tour, problem_of, random_scenario


@pytest.mark.parametrize("seed", range(25))
def test_pricing_returns_the_very_best_route_even_with_room_for_only_one(seed):
    problem = problem_of(random_scenario(seed, parties=6, cars=1).with_settings(fleet_size=1))
    prizes = np.random.default_rng(seed).uniform(10, 12, 6) * problem.persons

    def value(tour):
        timetable = best_timetable(problem, tour)
        riders = [rider for pickup in tour.pickups for rider in pickup.riders]
        return timetable.objective_min - prizes[riders].sum() if timetable else 0

    model, tracker = compile_model(problem), start_tracking(problem, Search())
    with ThreadPoolExecutor(1) as pool:
        pricer = Pricer(problem, model, plan_memory(model, 7), tracker, pool)
        market = pricer.open_market(Goal(0, per_person_second=1 / 60), Duals(prizes, 0, 0))
        [found] = pricer.price(market, np.zeros(1), Effort(0.5, 10**6, 1))
    best = min(0, *map(value, every_tour(problem, 0)))
    assert found.least_value == pytest.approx(best)
    assert min((value(tour) for tour, _ in found.tours()), default=0) == pytest.approx(best)
