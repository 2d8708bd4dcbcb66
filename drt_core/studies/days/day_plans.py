"""One day's plan with one fleet, cut down to numbers.

Such plans hold no place and no name, so a cache of them gives nobody's home away.
"""

from typing import Any, NamedTuple

from drt_core.figures.definitions import Figures
from drt_core.figures.plan_figures import figures_of
from drt_core.figures.result import Result
from drt_core.routing.assemble import solution_from
from drt_core.routing.problem import Problem
from drt_core.routing.reasons.out_of_reach import out_of_reach
from drt_core.routing.solution import Duty, Solution, Visit

FIGURES = (
    *("served_persons", "unserved_persons", "on_foot_persons", "service_cost", "cars_used", "runs"),
    *("total_min", "min_per_rider", "mean_hub_wait_min", "walkers", "paid_hours", "vehicle_km"),
)


class DayPlan(NamedTuple):
    solution: Solution
    least_fleet: int  # it is a plan for every fleet from this size on
    objective_min: float
    figures: Figures
    # Parties, by their place among the day's.
    left_behind: list[int]  # for want of cars
    out_of_reach: list[tuple[int, int, str]]  # each with its persons and the cause
    on_foot: list[int]
    sooner_persons: int = 0  # whom the rule on notice makes book before they would

    def with_idle_vans(self, hours: float, cost: float, cost_weight: float) -> "DayPlan":
        """Return the same plan for a fleet whose further vans stay in, and are paid this much."""
        paid = {
            "paid_hours": self.figures["paid_hours"] + hours,
            "service_cost": self.figures["service_cost"] + cost,
        }
        objective_min = round(self.objective_min + cost_weight * cost, 4)
        return self._replace(objective_min=objective_min, figures=self.figures | paid)

    @property
    def rank(self) -> tuple[float, float]:
        """A key by which the better of two plans sorts first."""
        return self.figures["unserved_persons"], self.objective_min

    @property
    def out_of_reach_persons(self) -> int:
        return sum(persons for _, persons, _ in self.out_of_reach)

    @property
    def left_behind_persons(self) -> int:
        return int(self.figures["unserved_persons"]) - self.out_of_reach_persons

    @property
    def served_percent(self) -> float:
        """The share served of those who need a ride, and whom some fleet could reach."""
        served = self.figures["served_persons"]
        return (
            100 * served / (served + self.left_behind_persons) if self.left_behind_persons else 100
        )


def day_plan_of(result: Result, widest: Problem | None = None) -> DayPlan:
    """Cut a result down to numbers. Out of reach are those whom the `widest` fleet cannot take."""
    problem, plan, figures = result.problem, result.plan, figures_of(result)
    causes = out_of_reach(widest or problem, result.unserved)
    parties = [(n, party) for n, party in enumerate(result.scenario.demand) if not party.no_show]
    sooner = sum(party.travellers for party in problem.parties if result.books_sooner(party))
    return DayPlan(
        solution_from(problem, plan),
        max((day.number + 1 for day in result.days), default=0),
        plan.objective_min,
        {key: float(figures[key]) for key in FIGURES},
        [n for n, party in parties if party.id in result.unserved and party.id not in causes],
        [(n, party.persons, causes[party.id]) for n, party in parties if party.id in causes],
        [n for n, party in parties if party.id in plan.on_foot],
        sooner,
    )


def day_plan_from(values: list[Any]) -> DayPlan:
    """Return the plan that JSON has made a list of."""
    days, least_fleet, objective_min, figures, left_behind, beyond, *rest = values
    solution = tuple(
        Duty(car, tuple(tuple(Visit(at, tuple(riders)) for at, riders in run) for run in runs))
        for car, runs in days
    )
    beyond = [tuple(each) for each in beyond]
    return DayPlan(solution, least_fleet, objective_min, figures, left_behind, beyond, *rest)
