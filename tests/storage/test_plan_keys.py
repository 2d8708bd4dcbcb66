"""Which problems share a remembered plan, and what is kept of two plans for one problem."""

import pytest

from drt_core.errors import BrokenPlanError
from drt_core.routing.assemble import assemble_plan
from drt_core.routing.solution import Duty, Visit
from drt_core.storage.memory import PlanMemory, is_better
from tests.tiny import on_a_line, problem_of, shifts, split_shift_service, with_walks

PAIR = on_a_line([{"km": 1}, {"km": 3}], [{"km": 4}], dwell_s=60)
RATES = ("cost_per_km", "cost_per_hour", "cost_per_day")


def key(scenario):
    return problem_of(scenario).key


def with_car(scenario, **changes):
    return scenario.replace(cars=[scenario.cars[0].replace(**changes)])


@pytest.mark.parametrize("rate", RATES)
def test_a_rate_changes_the_problem_only_where_cost_counts(rate):
    for scenario in (PAIR.with_settings(cost_weight=1), split_shift_service()):
        assert key(with_car(scenario, **{rate: 7})) != key(scenario)
        free = scenario.with_settings(cost_weight=0)
        assert key(with_car(free, **{rate: 7})) == key(free)


def test_all_that_a_solver_sees_is_in_the_key():
    def longer(table):
        matrices = PAIR.to_dict()["matrices"]
        matrices[table][0][1] += 1
        return PAIR.replace(matrices=matrices)

    others = [
        *(longer("drive_s"), longer("drive_m"), with_walks(PAIR, D1_D2=100)),
        *(with_car(PAIR, seats=5), with_car(PAIR, id="R9"), PAIR.with_settings(dwell_s=61)),
        PAIR.replace(demand=[PAIR.demand[0].replace(latest="09:00"), PAIR.demand[1]]),
        on_a_line([{"km": 1}, {"km": 3}], [{"km": 4}], stops=[9]),
    ]
    moved = others[-1].to_dict()
    moved["stops"][0]["id"] = moved["matrices"]["ids"][3] = "B9"
    others.append(type(PAIR).from_dict(moved))
    assert len({key(PAIR), *map(key, others)}) == 1 + len(others)
    assert key(with_car(PAIR, name="Ann").replace(name="B")) == key(PAIR)


def test_the_key_knows_which_van_has_which_shift():
    def vans(*rosters):
        return on_a_line([{"km": 1}], [{"km": 0, "shifts": shifts(text)} for text in rosters])

    def at_the_hub(scenario):
        return scenario.replace(cars=[car.replace(origin=scenario.hub) for car in scenario.cars])

    first = at_the_hub(vans("06:00-07:00 08:00-09:00", "10:00-11:00"))
    assert key(first) != key(at_the_hub(vans("06:00-07:00", "08:00-09:00 10:00-11:00")))


def test_only_a_rostered_van_has_a_standing_cost():
    service, car = split_shift_service(), PAIR.cars[0].replace(cost_per_day=9)
    assert (service.standing_cost(service.cars[0]), PAIR.standing_cost(car)) == (50 + 6 * 30, 0)


# The car calls at 3 km and then at 1 km, for rides of 5 and 2 minutes. The other way round they
# take 7 and 4.
PROBLEM = problem_of(PAIR)


def plan_of(*order, **proof):
    run = tuple(Visit(party, (party,)) for party in order)
    return assemble_plan(PROBLEM, (Duty(0, (run,)),), "hybrid", **proof)


@pytest.fixture
def memory(tmp_path):
    return PlanMemory(tmp_path / "store.sqlite", "me")


@pytest.mark.parametrize("step", [1, -1])
def test_the_better_plan_is_kept_with_the_higher_bound(memory, step):
    offers = [(plan_of(1, 0, lower_bound_min=3), False), (plan_of(0, 1, lower_bound_min=6), True)]
    for plan, settled in offers[::step]:
        memory.offer(PROBLEM, plan, settled=settled)
    plan, settled = memory.recall(PROBLEM)
    assert (plan.objective_min, plan.lower_bound_min) == (5 + 2, 6)
    assert (plan.optimal, settled) == (False, True)


def test_a_proof_about_a_worse_plan_is_not_handed_on(memory):
    memory.offer(PROBLEM, plan_of(0, lower_bound_min=2), settled=False)
    assert memory.offer(PROBLEM, plan_of(0, 1, optimal=True), settled=False).lower_bound_min is None
    assert not memory.offer(PROBLEM, plan_of(1, 0), settled=False).optimal
    assert memory.offer(PROBLEM, plan_of(1, 0, optimal=True), settled=False).optimal


def test_rounding_makes_no_plan_better_and_no_bound_false(memory):
    good = plan_of(1, 0)
    less = [good.model_copy(update={"objective_min": 7 - gap}) for gap in (0.0001, 0.001)]
    assert [is_better(PROBLEM, plan, good) for plan in less] == [False, True]
    memory.offer(PROBLEM, good, settled=False)
    assert memory.offer(PROBLEM, plan_of(0, 1, lower_bound_min=7.0019), settled=False) == (
        good.model_copy(update={"lower_bound_min": 7})
    )
    with pytest.raises(BrokenPlanError):
        memory.offer(PROBLEM, plan_of(0, 1, lower_bound_min=7.0021), settled=False)
