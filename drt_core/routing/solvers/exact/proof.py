"""Prove a plan best, level by level: unserved persons, idle cars, then minutes.

At each level, column generation gives a bound. Then every route that could still belong to a better
plan is listed, and the best choice among them is found.
"""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import Any

import numpy as np

from drt_core.errors import BrokenPlanError
from drt_core.limits import MAX_PROVABLE_PARTIES
from drt_core.routing.problem import Problem
from drt_core.routing.segments import score_of
from drt_core.routing.solution import Duty, Solution
from drt_core.routing.solvers import hybrid
from drt_core.routing.solvers.compiled_segments import compile_model
from drt_core.routing.solvers.exact.choice import choose, most_routes
from drt_core.routing.solvers.exact.completion import plan_memory
from drt_core.routing.solvers.exact.partition import Duals, Goal, Master, with_costs
from drt_core.routing.solvers.exact.pricer import Bound, Effort, Pricer
from drt_core.routing.solvers.exact.proof_parameters import ProofParameters
from drt_core.routing.solvers.search import Outcome, Progress, Search, start_tracking

DEFAULT_SECONDS = 60
_CLOSE = 1e-4  # minutes, persons or cars
_TUNING = ProofParameters()


def solve(problem: Problem, search: Search, *, tuning: ProofParameters = _TUNING) -> Outcome:
    """Find a plan and try to prove it optimal. Too large a problem goes to the hybrid solver."""
    if search.seconds is None and search.iterations is None:
        search = replace(search, seconds=DEFAULT_SECONDS)
    model = compile_model(problem)
    provable = problem.n_parties <= MAX_PROVABLE_PARTIES
    memory = plan_memory(problem, model, tuning) if provable else None
    if memory is None:
        return hybrid.solve(problem, search)
    tracker = start_tracking(problem, search)
    with ThreadPoolExecutor(search.threads) as pool:
        optimal = _Proof(problem, Pricer(problem, model, memory, tracker, pool), tuning).run()
    if optimal:  # the last bound may be a hair under the plan, or missing for a plan of 0 minutes
        tracker.lower_bound_min = max(
            tracker.lower_bound_min or -np.inf, tracker.score.objective_min
        )
    tracker.report()
    return Outcome(tracker.solution, tracker.lower_bound_min, optimal)


class _Proof:
    def __init__(self, problem: Problem, pricer: Pricer, tuning: ProofParameters) -> None:
        self.problem, self.pricer, self.tracker, self.tuning = (
            problem,
            pricer,
            pricer.tracker,
            tuning,
        )

    def run(self) -> bool:
        problem, tracker, possible = self.problem, self.tracker, self.pricer.possible
        self._compile()
        self._find_first_plan()
        everyone = int(problem.persons.sum())
        room = self.pricer.room.sum()
        fewest_unserved = everyone - min(room, problem.persons[possible.any(axis=0)].sum())
        serves_most = self._settle(Goal(everyone, per_unserved_person=1), fewest_unserved)

        unserved = tracker.score.unserved_persons
        uses_most, fewest_days = serves_most, 0
        if problem.rules.use_every_car and serves_most:
            most_cars = min(possible.any(axis=1).sum(), possible.any(axis=0).sum())
            uses_most = self._settle(Goal(unserved, per_day=-1), -most_cars)
            fewest_days = len(tracker.solution)
        # A short cut through a rider's street can cost less than the driver's own trip.
        least_min = -np.inf if problem.rules.cost_weight else 0
        return self._settle(Goal(unserved, fewest_days, per_minute=1), least_min) and uses_most

    def _compile(self) -> None:
        """Run each kernel once with nothing to do, so that compiling is off the clock."""
        halted = replace(self.tracker.search, cancelled=lambda: True, on_progress=None)
        hybrid.solve(self.problem, halted)
        self.tracker.halt[0] = 1
        duals = Duals(np.zeros(self.problem.n_parties), 0, 0)
        context = self.pricer.context_for(Goal(0), duals)
        zeros = np.zeros(len(self.pricer.kinds))
        listed = self.pricer.price(context, zeros, Effort(0.0, 0, 1))
        choose(self.pricer, Goal(0), Bound(0.0, duals, zeros), listed, 0.0)
        self.tracker.halt[0] = 0
        self.tracker.start_clock()

    def _find_first_plan(self) -> None:
        def take(progress: Progress) -> None:
            self.tracker.offer(progress.score, progress.solution)
            self.tracker.pulse()

        search = self.tracker.search
        seconds = search.seconds and search.seconds * self.tuning.heuristic_share
        work = self.tuning.heuristic_iterations_per_party * self.problem.n_parties
        hybrid.solve(
            self.problem, replace(search, seconds=seconds, iterations=work, on_progress=take)
        )

    def _settle(self, goal: Goal, floor: float) -> bool:
        """Improve the plan and the bound for one goal. True once they meet."""
        if floor > self._cutoff(goal):
            return True
        bound = self._generate_columns(goal)
        if bound is None:
            return False
        value, step = bound.value, max((self._cutoff(goal) - bound.value) / 8, _CLOSE)
        failures = 0
        while value < self._cutoff(goal) and not self._out_of_time(goal):
            reach = min(value + step, self._cutoff(goal)) + _CLOSE - bound.value
            if (within_reach := self._search_within(goal, bound, reach)) is None:
                step, failures = step / 4, failures + 1
            elif within_reach <= value:  # the choice was cut short
                break
            else:
                value, step = within_reach, step * 1.3
                self._publish(goal, value)
            if failures > self.tuning.shorter_tries:
                break
        return value >= self._cutoff(goal)

    def _cutoff(self, goal: Goal) -> float:
        """Return the value at or above which a bound shows that no plan is better."""
        return self._known(goal) - (_CLOSE if goal.per_minute else 1 - 100 * _CLOSE)

    def _known(self, goal: Goal) -> float:
        """Return the goal's value for the best plan so far."""
        score = self.tracker.score
        if goal.per_minute:
            return score.objective_min
        return score.unserved_persons if goal.per_unserved_person else -len(self.tracker.solution)

    def _out_of_time(self, goal: Goal) -> bool:
        return self.tracker.over or (
            not goal.per_minute and self.tracker.used > self.tuning.proof_share
        )

    def _publish(self, goal: Goal, value: float) -> None:
        if value > self._known(goal) + 10 * _CLOSE + 1e-9 * abs(value):
            raise BrokenPlanError(
                f"The exact solver's bound, {value:.4f}, lies above a known plan, "
                f"{self._known(goal):.4f}."
            )
        if goal.per_minute and value > (self.tracker.lower_bound_min or 0):
            self.tracker.lower_bound_min = value
            self.tracker.report()

    def _generate_columns(self, goal: Goal) -> Bound | None:
        master = Master(goal, self.problem.persons, self.pricer.kinds)
        master.add(with_costs(self.problem, self.tracker.solution))
        best: Bound | None = None
        smoothing, nodes = self.tuning.smoothing, self.tuning.first_nodes
        while not self._out_of_time(goal) and (relaxed := master.relax()):
            value, duals, car_duals = relaxed
            if best and best.value >= min(value - _CLOSE, self._cutoff(goal)):
                break
            priced_at = _between(best.duals, duals, smoothing) if best else duals
            context = self.pricer.context_for(goal, priced_at)
            thresholds = np.full(len(car_duals), priced_at.days - goal.per_day)
            found = self.pricer.price(
                context,
                thresholds,
                Effort(self.tuning.narrowing, nodes, self.tuning.routes_per_round),
            )
            if self.tracker.halt[0]:  # the completion bounds may be unfinished, so nothing is known
                break
            self.tracker.iterations += 1
            least_values = np.array([each.least_value for each in found])
            bound = Bound(self.pricer.bound(goal, priced_at, least_values), priced_at, least_values)
            if best is None or bound.value > best.value:
                best = bound
                self._publish(goal, bound.value)
            added = master.add(
                (day, cost)
                for each, car_dual in zip(found, car_duals, strict=True)
                for day, cost in each.days()
                if _reduced_cost(goal, duals, day, cost) - car_dual < -1e-7
            )
            if added:
                smoothing = self.tuning.smoothing
            elif not all(each.complete for each in found):
                nodes = min(nodes * 4, self.tuning.most_nodes)
            elif smoothing:
                smoothing = 0
            else:
                break
        return best

    def _search_within(self, goal: Goal, bound: Bound, reach: float) -> float | None:
        """Search all plans within `reach` of the bound. Return a new bound; None if too many."""
        context = self.pricer.context_for(goal, bound.duals)
        idle = bound.duals.days - goal.per_day
        thresholds = np.minimum(bound.least_values, idle) + reach
        most = most_routes(self.pricer)
        effort = Effort(0.0, self.tuning.most_nodes, min(2 * most // len(thresholds), most))
        found = self.pricer.price(context, thresholds, effort)
        self.tracker.iterations += 1
        whole = all(each.complete for each in found) and not self.tracker.halt[0]
        if not whole or sum(len(each.costs) for each in found) > most:
            return None
        days, value = choose(self.pricer, goal, bound, found, bound.value + reach)
        if days is not None:
            solution = self._hand_out_cars(days)
            if score := score_of(self.problem, solution):
                self.tracker.offer(score, solution)
        return value

    def _hand_out_cars(self, days: list[Duty]) -> Solution:
        free = {kind: iter(cars) for kind, cars in self.pricer.kinds.items()}
        return tuple(day._replace(vehicle=next(free[day.vehicle])) for day in days)


def _between(centre: Duals, latest: Duals, smoothing: float) -> Duals:
    def mix(old: Any, new: Any) -> Any:
        return smoothing * old + (1 - smoothing) * new

    return Duals(*map(mix, centre, latest))


def _reduced_cost(goal: Goal, duals: Duals, day: Duty, minutes: float) -> float:
    prizes = sum(duals.parties[rider] for rider in day.riders)
    return float(goal.per_day + goal.per_minute * minutes - prizes - duals.days)
