"""The places at which a suggested line may stop."""

import re
from collections.abc import Sequence

import numpy as np

from drt_core.editing.corner_stops import without_corners
from drt_core.editing.mapped_stops import gaps_m
from drt_core.limits import MAX_TEXT_LENGTH
from drt_core.model.distance import Point, apart_m, m_per_degree
from drt_core.model.place import Place
from drt_core.roads.access.street_corners import thinned
from drt_core.studies.lines.line_ground import LineGround, LineRoads

_MOST_STOPS = 350
_LEAST_APART_M = 120
_NO_STOP_WITHIN_M = 350  # only then does a corner stand in for one
_AT_THE_ROAD_M = 30
_LEAST_RIDE_M = 300
# A map names each pole, and a loop may pass on the other side.
_SIDE = re.compile(r",? \(?([NESW]{1,2}-bound|opposite|opp|adjacent|adj|before|after)\)?$", re.I)


def stop_choices(ground: LineGround, homes: Sequence[Place]) -> list[Place]:
    """Return the listed and mapped bus stops near these homes, and corners where there are none.

    Matrices know only their listed stops, or without any the homes themselves.
    """
    scenario = ground.scenario
    stops = list(without_corners(scenario).stops)
    if isinstance(ground, LineRoads):
        stops = _on_the_map(ground, stops, homes)
    elif not stops:
        unique = {home.id: home for home in homes}.values()
        stops = [Place(id=home.id, lat=home.lat, lon=home.lon) for home in unique]
    if len(stops) <= _MOST_STOPS and not isinstance(ground, LineRoads):
        return stops
    metres = np.reshape(_points(stops), (-1, 2)) * m_per_degree(homes[0].lat)
    apart_m: float = _LEAST_APART_M
    while len(kept := thinned(metres, apart_m)) > _MOST_STOPS:
        apart_m *= 1.15
    return [stops[number] for number in kept]


def _points(places: Sequence[Place]) -> list[Point]:
    return [(place.lat, place.lon) for place in places]


def _on_the_map(ground: LineRoads, listed: list[Place], homes: Sequence[Place]) -> list[Place]:
    scenario, roads, corners = ground.scenario, ground.roads, ground.network.corners

    def of_use(named: list[tuple[Point, str | None]]) -> list[tuple[Point, str | None]]:
        if not (points := [point for point, _ in named]):
            return []
        is_near = gaps_m(points, _points(homes)) <= scenario.options.line_walk_m
        is_near &= gaps_m(points, _points(scenario.all_hubs())) > _LEAST_RIDE_M
        return [
            (point, name)
            for (point, name), near in zip(named, is_near, strict=True)
            if near and (kerb := roads.kerb(point)) and apart_m(point, kerb.point) <= _AT_THE_ROAD_M
            if any(roads.fit[spot.edge] for spot in kerb.spots)
        ]

    mapped = [((stop.lat, stop.lon), stop.name) for stop in ground.area.bus_stops]
    known = of_use([*(((stop.lat, stop.lon), stop.name) for stop in listed), *mapped])
    others = of_use(list(zip(map(tuple, corners.points.tolist()), corners.names, strict=True)))
    if others:
        to_stop_m = gaps_m([point for point, _ in others], [point for point, _ in known])
        known += [each for each, m in zip(others, to_stop_m, strict=True) if m > _NO_STOP_WITHIN_M]
    stops = []
    for number, ((lat, lon), name) in enumerate(known, 1):
        stop = Place(id=f"LS{number}", lat=round(lat, 6), lon=round(lon, 6))
        name = _SIDE.sub("", name or "") or ground.network.kerb(stop).street or "Bus stop"
        stops.append(stop.replace(name=name[:MAX_TEXT_LENGTH]))
    return stops
