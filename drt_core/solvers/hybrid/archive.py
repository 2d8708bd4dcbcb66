"""Remembers the routes of good children, and lets set partitioning breed from all at once."""

from drt_core.model.problem import Problem
from drt_core.model.timetable import score_of
from drt_core.solvers.genome import decode, encode
from drt_core.solvers.hybrid.population import Individual
from drt_core.solvers.partition import Goal, Master, with_costs
from drt_core.solvers.search import Tracker

_MOST_CHILDREN = 200
_MOST_ROUTES = 3_000
_TIME_SHARE = 0.1
_MOST_NODES = 50


class Archive:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.children: list[Individual] = []

    def keep(self, children: list[Individual]) -> None:
        self.children = sorted(self.children + children, key=lambda child: child.score)
        del self.children[_MOST_CHILDREN:]

    def recombine(self, tracker: Tracker) -> list[Individual]:
        """One individual made of archived routes, if they hold a better one than the best."""
        problem, best = self.problem, tracker.score
        tours = dict.fromkeys(tracker.solution)
        for child in self.children:
            if len(tours) < _MOST_ROUTES:
                tours |= dict.fromkeys(decode(child.genome))
        fewest_routes = len(tracker.solution) if problem.use_every_car else 0
        goal = Goal(best.unserved_persons, fewest_routes, per_person_second=1 / 60)
        master = Master(goal, problem.persons, {car: [car] for car in range(problem.n_cars)})
        master.add(with_costs(problem, tours))
        chosen, _ = master.choose(best.objective_min - 1e-3, tracker, _TIME_SHARE, _MOST_NODES)
        if chosen and (score := score_of(problem, tuple(chosen))) and score.beats(best):
            return [Individual.of(score, encode(tuple(chosen), problem.n_parties))]
        return []
