"""A result without personal data: no names, no ids that might be names, and no homes.

A stop is somebody's front door and a car's origin is its driver's. So every place but a hub moves
to the middle of its grid cell, and the lines are drawn between those. Times and figures stay true.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from drt_core.model.assemble import assemble_plan, solution_from
from drt_core.model.distance import M_PER_DEGREE
from drt_core.model.problem import build_problem
from drt_core.model.scenario import Place
from drt_core.model.travel import Kerb, Line, Network, OffRoad, Travel
from drt_core.results.result import Result

CELL_M = 300
_CELL_DEG = CELL_M / M_PER_DEGREE
_A_STEP_DEG = 1e-6


@dataclass(frozen=True)
class _Nameless:
    """The same network, without street names."""

    network: Network

    @property
    def follows_roads(self) -> bool:
        return self.network.follows_roads

    def travel(self, places: Sequence[Place], walk_reach_m: float) -> Travel:
        return self.network.travel(places, walk_reach_m)

    def kerb(self, place: Place) -> Kerb:
        return self.network.kerb(place)._replace(street=None)

    def drive_line(self, start: Place, end: Place) -> Line:
        return self.network.drive_line(start, end)

    def walk_line(self, start: Place, end: Place) -> Line:
        return self.network.walk_line(start, end)


def anonymise(result: Result) -> Result:
    scenario, hub, travel = result.scenario, result.hub, result.problem.travel
    new_id = {place_id: f"Place {n}" for n, place_id in enumerate(travel.ids, 1)}
    new_id |= {party.id: f"Party {n}" for n, party in enumerate(scenario.demand, 1)}
    hubs = {each.id: f"Hub {n}" for n, each in enumerate(scenario.hubs, 2)} | {hub.id: "Hub"}
    new_id |= hubs
    hub_names = {each.id: each.name for each in scenario.all_hubs()}
    private_ends = {car.destination.id for car in scenario.private_cars()}
    lon_cell_deg = _CELL_DEG / max(math.cos(math.radians(hub.lat)), 0.01)

    def blurred(place: Any) -> Any:
        if place.id in hubs:
            return place.replace(id=hubs[place.id], name=hub_names[place.id])
        lat = min(max((place.lat // _CELL_DEG + 0.5) * _CELL_DEG, -90), 90)
        lon = min(max((place.lon // lon_cell_deg + 0.5) * lon_cell_deg, -180), 180)
        if place.id in private_ends:  # or a short trip would look like a van's, depot to depot
            lat -= math.copysign(_A_STEP_DEG, lat)
        return place.replace(id=new_id[place.id], name=None, lat=lat, lon=lon)

    cars = [
        car.replace(
            id=f"{'Van' if car.is_van else 'Car'} {n}",
            name=None,
            origin=blurred(car.origin),
            destination=blurred(car.destination),
        )
        for n, car in enumerate(scenario.cars, 1)
    ]
    demand = [blurred(party).replace(hub=hubs.get(party.hub or "")) for party in scenario.demand]
    nameless = scenario.replace(
        hub=blurred(hub),
        hubs=list(map(blurred, scenario.hubs)),
        set_downs=[each.replace(hub=hubs[each.hub]) for each in scenario.set_downs],
        stops=list(map(blurred, scenario.stops)),
        demand=demand,
        cars=cars,
        description=None,
        matrices=None,
    )
    off_road = {new_id[place_id]: OffRoad() for place_id in travel.off_road}
    ids = tuple(new_id[old] for old in travel.ids)
    travel = replace(travel, ids=ids, off_road=off_road, on_other_roads=frozenset())
    problem, old = build_problem(nameless, travel), result.plan
    solution = solution_from(result.problem, old)
    plan = assemble_plan(
        problem, solution, old.solver, lower_bound_min=old.lower_bound_min, optimal=old.optimal
    )
    return Result(problem, plan, _Nameless(result.network))
