"""Days and plans that are written out, or follow from counting seats. They need no search."""

from types import SimpleNamespace

from drt_core.planning import open_network
from drt_core.routing.solvers.search import Search
from drt_core.studies.days.day_planner import DayPlanner, Variant
from drt_core.studies.days.day_plans import FIGURES, DayPlan
from drt_core.studies.days.sizing import Sizing
from tests.tiny import on_a_line

ONE_SEAT = on_a_line([{"km": 3}], [{"km": 4, "seats": 1}])


def plan(served, behind=0, beyond=0, objective_min=0, **figures):
    own = {"served_persons": served, "unserved_persons": behind + beyond}
    beyond = [(0, beyond, "no road")] if beyond else []
    return DayPlan((), 0, objective_min, dict.fromkeys(FIGURES, 0) | own | figures, [], beyond, [])


def sizing_of(plans, scenario=ONE_SEAT, needs=(), names=None, riders=(), **target):
    names = names or [str(n) for n, _ in enumerate(next(iter(plans.values())), 1)]
    days = SimpleNamespace(own=scenario.replace(study=target), names=names)
    return Sizing(days, Variant(), plans, list(riders), list(needs))


def days_like(scenario, n_days=1, area=None):
    """The same riders on every day."""
    return SimpleNamespace(
        own=scenario,
        area=area,
        seed=0,
        asked_riders=None,
        names=[str(n + 1) for n in range(n_days)],
        riders_per_day=len(scenario.demand),
        scenario=lambda number, scale: scenario,
        network=open_network,
    )


class SeatCounter(DayPlanner):
    """Each car takes one of the day's riders. Door to door, one car is lost."""

    def __init__(self, riders, most=None, **target):
        super().__init__(days_like(ONE_SEAT.replace(study=target), len(riders)), Search())
        self.riders, self.most, self.workers, self.sizes = riders, most, 1, self.sizes[:60]

    def _day(self, variant, number):
        count = round(self.riders[number] * variant.scale)
        return ONE_SEAT.model_copy(update={"demand": ONE_SEAT.demand * count})

    def _plan(self, variant, number, size):
        riders = len(self.day(variant, number).demand)
        served = min(riders, size - variant.door_to_door, self.most or riders)
        self.solved += 1
        return plan(served, riders - served)._replace(least_fleet=served + variant.door_to_door)

    def each(self, work, items):
        return list(map(work, items))
