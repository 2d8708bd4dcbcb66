"""The best plan that can be made of listed routes."""

import numpy as np

from drt_core.routing.solution import Duty
from drt_core.routing.solvers.exact import packing
from drt_core.routing.solvers.exact.partition import Goal, Master
from drt_core.routing.solvers.exact.pricer import Bound, Pricer
from drt_core.routing.solvers.exact.pricing import Priced

_MOST_FOR_PACKING = 1_500_000
_MOST_FOR_HIGHS = 25_000  # on more routes it may overrun its time limit by far


def _packs(pricer: Pricer) -> bool:
    few_cars = len(pricer.model.cars) <= packing.MOST_CARS
    return few_cars and len(pricer.persons) <= packing.MOST_PARTIES


def most_routes(pricer: Pricer) -> int:
    """Return how many routes `choose` can handle for this problem."""
    return _MOST_FOR_PACKING if _packs(pricer) else _MOST_FOR_HIGHS


def choose(
    pricer: Pricer, goal: Goal, bound: Bound, listed: list[Priced], cutoff: float
) -> tuple[list[Duty] | None, float]:
    """Choose the best combination of the listed routes, by enumeration or with HiGHS.

    Return its duties, or None if none was found, and a lower bound on all combinations that is at
    most `cutoff`.
    """
    if not _packs(pricer):
        master = Master(goal, pricer.persons, pricer.kinds)
        master.add(day for routes in listed for day in routes.days())
        return master.choose(cutoff, pricer.tracker)

    persons, duals, bits = pricer.persons, bound.duals, 1 << np.arange(len(pricer.persons))
    offsets = np.cumsum([len(persons), *(len(routes.costs) for routes in listed)])
    options = np.zeros(offsets[-1], packing.OPTION)
    left, *by_kind = np.split(options, offsets[:-1])
    left["parties"], left["kind"], left["persons"] = bits, packing.LEFT_BEHIND, persons
    left["cost"] = goal.per_unserved_person * persons
    left["reduced"] = np.maximum(left["cost"] - duals.unserved * persons - duals.parties, 0)
    floors = np.minimum(bound.least_values + goal.per_day - duals.days, 0)
    for kind, (own, routes) in enumerate(zip(by_kind, listed, strict=True)):
        own["parties"], own["kind"] = routes.total(bits), kind
        own["cost"] = goal.per_day + goal.per_minute * routes.costs
        own["reduced"] = own["cost"] - routes.total(duals.parties) - duals.days - floors[kind]

    cars = np.array([len(cars) for cars in pricer.kinds.values()])
    limits = (int(goal.most_unserved), int(goal.fewest_days), float(bound.value), float(cutoff))
    allowance, halt = packing.Allowance(cars, *limits), pricer.tracker.halt
    job = pricer.pool.submit(packing.pack, options, len(persons), allowance, halt)
    [(chosen, cost)] = pricer.tracker.gather([job])
    kinds = zip(chosen.tolist(), options["kind"][chosen].tolist(), strict=True)
    days = [listed[kind].day(n - offsets[kind]) for n, kind in kinds if kind != packing.LEFT_BEHIND]
    return days if len(chosen) else None, -np.inf if halt[0] else cost
