"""Drive an outline's plan between its squares, for figures that give no home away."""

import math
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np
import shapely

from drt_core.figures.result import Result
from drt_core.model.car import Car
from drt_core.model.distance import Point
from drt_core.model.plan import LeftOut, Plan
from drt_core.model.scenario import Scenario
from drt_core.presentation.report.outline import Outline, with_own_trip
from drt_core.roads.prepared_area import Area
from drt_core.routing.assemble import routes_of
from drt_core.routing.problem import build_problem


def estimated(outline: Outline, area: Area | None) -> Result | None:
    """Return the outline's plan as driven between its squares, or None where roads cannot tell.

    It may miss a window by a little, so nobody should drive it.
    """
    if area is None or not outline.follows_roads:
        return None
    scenario = _on_the_streets(outline, area).with_settings(walk_to_hub_m=None)
    network, settings = area.network(scenario), scenario.settings
    travel = network.travel(list(scenario.places().values()), settings.max_walk_m)
    # Walks between squares come out too long, and none was longer than allowed.
    walk_m = np.minimum(travel.walk_m, np.maximum(settings.max_walk_m, travel.walk_m.diagonal()))
    problem = build_problem(scenario, replace(travel, walk_m=walk_m))
    routes = tuple(route for day in sorted(outline.solution) for route in routes_of(problem, day))
    served = {rider for day in outline.solution for rider in day.riders}
    unserved = [
        LeftOut(id=p.id, reason="") for n, p in enumerate(problem.parties) if n not in served
    ]
    result = Result(
        problem, Plan(objective_min=0, routes=routes, unserved=tuple(unserved)), network
    )
    return result if all(math.isfinite(day.km) for day in result.days) else None


def _on_the_streets(outline: Outline, area: Area) -> Scenario:
    """Return the scenario with each place but the hubs at the middle of its square's streets.

    A square's own middle may lie in a field or a river.
    """
    scenario, roads = outline.scenario, area.road_map.ground.roads
    kerbs = area.network(scenario).tables.kerbs
    streets = roads.lines[kerbs.usable & roads.streets.residential]
    tree, hub_ids = shapely.STRtree(streets), {hub.id for hub in scenario.all_hubs()}

    @cache
    def spot(middle: Point) -> dict[str, float]:
        low, high = np.array(outline.grid.corners(middle)) * roads.scale
        inside = shapely.clip_by_rect(streets[tree.query(shapely.box(*low, *high))], *low, *high)
        inside = shapely.multilinestrings(shapely.get_parts(inside))
        if inside is None or not inside.length:
            metres = kerbs.nearest((low + high) / 2)
        else:
            metres = shapely.get_coordinates(shapely.shortest_line(inside, inside.centroid))[0]
        lat, lon = (metres / roads.scale).round(6).tolist()
        return {"lat": lat, "lon": lon}

    def moved(place: Any) -> Any:
        return place if place.id in hub_ids else place.replace(**spot((place.lat, place.lon)))

    def with_ends_moved(car: Car) -> Car:
        copy = car.replace(origin=moved(car.origin), destination=moved(car.destination))
        return with_own_trip(copy) if car.has_own_trip else copy

    return scenario.replace(
        demand=list(map(moved, scenario.demand)),
        stops=list(map(moved, scenario.stops)),
        cars=list(map(with_ends_moved, scenario.cars)),
    )
