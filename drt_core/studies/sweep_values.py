"""The values that a sweep tries unless the user names others. They follow from the scenario."""

import math
import statistics
from collections.abc import Iterable
from functools import cache
from weakref import WeakKeyDictionary

from drt_core.editing.fleet_sizes import likely_fleet, pattern_of, smallest_fleet, whole_fleets
from drt_core.editing.hour_worth import hour_worth_steps
from drt_core.errors import InputError
from drt_core.figures.result import Result
from drt_core.limits import MAX_PERSONS
from drt_core.model.scenario import Scenario
from drt_core.model.settings import Settings
from drt_core.planning import run_solver
from drt_core.routing.problem import Problem, build_problem
from drt_core.routing.reasons.out_of_reach import out_of_reach
from drt_core.routing.solvers.search import Search

# What real services use. The scenario's own value joins them, and widens the range if it must.
_CUSTOMARY = {name: key.customary for name, key in Settings.declared().items() if key.customary}
_SHARES = (0.5, 0.75, 1, 1.25, 1.5)
_A_GLANCE = 6  # iterations
_ENOUGH: WeakKeyDictionary[Result, int] = WeakKeyDictionary()
_FROM_THE_PLAN = ("min_route_km", "max_route_km", "max_route_min")


def worth_varying(scenario: Scenario) -> list[str]:
    """Return the keys that a sweep of this scenario offers."""
    keys = ("fleet_size", "seats", *_CUSTOMARY, *_FROM_THE_PLAN)
    return [key for key in keys if scenario.shows(Settings, key)]


def usual_values(result: Result, key: str, most: int = 10) -> list[float]:
    """Return the values of `key` to try. `most` limits the number of fleet sizes."""
    scenario, days = result.scenario, result.days
    match key:
        case "fleet_size":
            return _fleet_sizes(result, most)
        case "hour_worth":
            return hour_worth_steps(scenario)
        case "buffer_min":
            return list(_CUSTOMARY[key])
        case "seats":
            seats = statistics.median_high([car.seats for car in scenario.cars] or [4])
            return [n for n in _around(seats, _SHARES, fine=True) if 1 <= n <= MAX_PERSONS]
        case "min_route_km":
            shortest_km = min((day.km for day in days), default=2)
            values = [0, *_around(shortest_km, (1, 1.5, 2))]
        case "max_route_km":
            values = _around(max((day.km for day in days), default=10), _SHARES)
        case "max_route_min":
            driving_s = (sum(leg.arrive_s - leg.leave_s for leg in day.legs) for day in days)
            values = _around(max(driving_s, default=1200) / 60, (0.75, 1, 1.25, 1.5, 2))
        case _:
            values = list(_CUSTOMARY[key])
    if (own := getattr(scenario.settings, key)) is not None:
        values += [own, *_around(own, (0.75, 1.25))] if own > max(values) else [own]
    return [value for value in sorted(set(values)) if _allowed(scenario.settings, key, value)]


def _around(value: float, shares: Iterable[float], fine: bool = False) -> list[float]:
    """Return these shares of a value as whole numbers, with two leading digits unless `fine`."""
    step = 1 if fine else 10 ** max(math.floor(math.log10(max(value, 1))) - 1, 0)
    return sorted({math.ceil(value * share / step) * step for share in shares})


def _allowed(settings: Settings, key: str, value: float) -> bool:
    try:
        settings.replace(**{key: value})
    except InputError:
        return False
    return True


def _fleet_sizes(result: Result, most: int) -> list[float]:
    """Return sizes round the smallest fleet that serves all in reach, and the scenario's own."""
    if not result.scenario.cars:
        return [0]
    sizes, own = whole_fleets(result.scenario.cars), len(result.scenario.fleet())
    if result not in _ENOUGH:
        _ENOUGH[result] = _enough(result.problem, sizes)
    enough = _ENOUGH[result]
    stride = enough // (2 * most) + 1
    steps = [enough + offset * stride for offset in (0, -1, 1, -2, 2, 3, -3, 4, -4, 5, 6, 7)]
    near = [sizes[step] for step in steps if 0 <= step < min(2 * enough + 3, len(sizes))]
    return sorted([*dict.fromkeys([*near[:2], own or 1, *near[2:]])][:most])


def _enough(problem: Problem, sizes: list[int]) -> int:
    @cache
    def left_behind(step: int) -> int:
        posed = build_problem(
            problem.scenario.with_settings(fleet_size=sizes[step]), problem.travel
        )
        plan = run_solver(posed, "hybrid", Search().with_usual(posed, _A_GLANCE))
        unserved = {entry.id for entry in plan.unserved}
        in_reach = unserved - out_of_reach(posed, unserved).keys()
        return sum(party.travellers for party in posed.parties if party.id in in_reach)

    guess, kinds = likely_fleet(problem.scenario), len(pattern_of(problem.scenario.cars))
    return smallest_fleet(sizes, guess, kinds, left_behind).step
