"""Where in a zone people live: the spots from which homes are drawn, each with its weight."""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
import shapely

from drt_core.errors import InputError
from drt_core.model.distance import Point
from drt_core.model.forecast import Forecast, HomeKind, Population
from drt_core.model.matrices import Floats, Ints
from drt_core.model.scenario import Scenario
from drt_core.roads.area import Area
from drt_core.roads.geo import corners, shape_of, zone_of
from drt_core.roads.kerbs import Kerbs

NEAR_M = 300
_APART_M = 25  # between the spots along a street
_SETBACK_M = 10  # homes stand a little way off it
_BY_A_STREET_M = 60
_WELL_MAPPED = 0.7  # the share of residential streets that have buildings
_CROW_PER_WALK = 0.6
_MUCH = 0.1  # of a zone
# A point of a population stands for the homes that are nearer to it than to any other, up to this
# share of the way to the next one. That takes in the corners of a grid's cells.
_CELL_SHARE, _WIDEST_CELL_M = 0.75, 1500


class Spots(NamedTuple):
    points: Floats  # (lat, lon)
    weights: Floats

    def where(self, chosen: Any) -> "Spots":
        return Spots(self.points[chosen], self.weights[chosen])

    def inside(self, shape: Any) -> "Spots":
        return self.where(shapely.intersects_xy(shape, *self.points.T) & (self.weights > 0))

    def draw(self, chances: Floats) -> Floats:
        return np.asarray(self.points[pick(self.weights, chances)].round(6))


class Homes(NamedTuple):
    spots: Spots
    kind: HomeKind
    doubts: tuple[str, ...]  # what the user should know before trusting them


def pick(weights: Any, chances: Any) -> Ints:
    """For each chance from 0 to 1 an index, as likely as its weight."""
    totals = np.cumsum(weights)
    return np.asarray(np.searchsorted(totals[:-1], chances * totals[-1], side="right"))


def homes_of(scenario: Scenario, forecast: Forecast, area: Area) -> Homes:
    hubs = tuple((hub.lat, hub.lon) for hub in scenario.all_hubs())
    where = {key: getattr(forecast, key) for key in ("within_m", "zone", "homes", "population")}
    return _homes(area, area.network(scenario).tables.kerbs, hubs, Forecast(**where))


@lru_cache(maxsize=2)
def _homes(area: Area, kerbs: Kerbs, hubs: tuple[Point, ...], forecast: Forecast) -> Homes:
    whole, doubts = zone_of(forecast, hubs), []
    zone = whole & shapely.box(*np.ravel(corners(area.box)))
    if not zone.area:
        raise InputError("The zone lies outside the map. Choose another zone, or another map area.")
    if (outside := 1 - zone.area / whole.area) > _MUCH:
        doubts.append(f"{100 * outside:.0f} % of the zone lies beyond the map, and gets no riders.")
    shapely.prepare(zone)
    spots, mapped = _of_the_map(area, kerbs), _mapped_share(area, kerbs, zone)
    best: HomeKind = "buildings" if mapped >= _WELL_MAPPED else "streets"
    kind = forecast.homes or best
    if forecast.population and kind == "population":
        homes = _spread(forecast.population, spots[best], kerbs.ground.roads.scale).inside(zone)
    else:
        homes = spots[kind].inside(zone)
    if not len(homes.points):
        raise InputError(_NONE[kind])
    if kind == "buildings" and best != kind:
        doubts.append(
            f"Only {100 * mapped:.0f} % of the zone's residential streets have their houses on "
            "this map, so the others get no riders. Streets would spread them better."
        )
    return Homes(homes, kind, tuple(doubts))


_NONE = {
    "buildings": "The map has no houses in this zone. Take its streets, or another zone.",
    "streets": "The map has no residential streets in this zone. Choose one with homes in it.",
    "population": "By the population file, nobody lives in this zone. Choose another zone or file.",
}


def spots_near(scenario: Scenario, area: Area) -> list[Spots]:
    """For each party, the homes round its own. Where the map shows none, that is its own."""
    from scipy.spatial import KDTree  # too slow to import with the Plan page

    kerbs = area.network(scenario).tables.kerbs
    own, scale = np.array([(p.lat, p.lon) for p in scenario.demand]), kerbs.ground.roads.scale
    round_them = shapely.multipoints(own).convex_hull.buffer(NEAR_M / scale.min())
    is_mapped = _mapped_share(area, kerbs, round_them) >= _WELL_MAPPED
    spots = _of_the_map(area, kerbs)["buildings" if is_mapped else "streets"]
    near = KDTree(spots.points * scale).query_ball_point(own * scale, NEAR_M, return_sorted=True)
    if scenario.stops and not scenario.settings.door_stops:
        # Or the move would take riders out of reach of the stops that were listed for them.
        stops = KDTree(np.array([(stop.lat, stop.lon) for stop in scenario.stops]) * scale)
        most_m = np.maximum(
            stops.query(own * scale)[0], _CROW_PER_WALK * scenario.settings.max_walk_m
        )
        gaps_m = stops.query(spots.points * scale)[0]
        near = [
            [row for row in rows if gaps_m[row] <= m] for rows, m in zip(near, most_m, strict=True)
        ]
    return [
        spots.where(rows) if rows else Spots(point[None], np.ones(1))
        for point, rows in zip(own, near, strict=True)
    ]


@lru_cache(maxsize=2)
def _of_the_map(area: Area, kerbs: Kerbs) -> dict[str, Spots]:
    roads = kerbs.ground.roads
    lines = roads.lines[roads.streets.residential & kerbs.usable]
    # A two-way street is there once in each direction.
    middles = shapely.get_coordinates(shapely.line_interpolate_point(lines, 0.5, normalized=True))
    lines = lines[np.unique(middles.round(1), axis=0, return_index=True)[1]]
    lengths_m = shapely.length(lines)
    counts = np.ceil(lengths_m / _APART_M).astype(int)
    line = np.repeat(np.arange(len(lines)), counts)
    along = (np.arange(len(line)) - (counts.cumsum() - counts)[line] + 0.5) / counts[line]
    on_street = shapely.line_interpolate_point(lines[line], along, normalized=True)
    setbacks_m = np.random.default_rng(0).uniform(-_SETBACK_M, _SETBACK_M, (len(line), 2))
    points = (shapely.get_coordinates(on_street) + setbacks_m) / roads.scale
    return {
        "streets": Spots(points, lengths_m[line] / counts[line]),
        "buildings": Spots(area.homes[:, :2], area.homes[:, 2]),
    }


def _mapped_share(area: Area, kerbs: Kerbs, zone: Any) -> float:
    """Many maps have the houses of some streets only, and those would get all the riders."""
    from scipy.spatial import KDTree

    streets, scale = _of_the_map(area, kerbs)["streets"].inside(zone), kerbs.ground.roads.scale
    if not (len(streets.points) and len(area.homes)):
        return float(len(area.homes) > 0)
    gaps_m = KDTree(area.homes[:, :2] * scale).query(streets.points * scale)[0]
    return float(np.average(gaps_m <= _BY_A_STREET_M, weights=streets.weights))


def _spread(population: Population, spots: Spots, scale: Floats) -> Spots:
    """Each cell's people go to the map's homes in it. Without any, they stay at its middle."""
    from scipy.spatial import KDTree

    points = np.reshape(population.points, (-1, 3))
    middles, same = np.unique(points[:, :2], axis=0, return_inverse=True)
    people = np.bincount(same.ravel(), points[:, 2])
    cell, spot = np.empty((2, 0), np.int64)
    if len(middles):
        tree = KDTree(middles * scale)
        reach_m = np.minimum(tree.query(middles * scale, 2)[0][:, 1], _WIDEST_CELL_M) * _CELL_SHARE
        gaps_m, nearest = tree.query(spots.points * scale)
        spot = np.flatnonzero(gaps_m <= reach_m[nearest])
        cell = nearest[spot]
    if districts := [each for each in population.districts if shape_of(each.rings).area]:
        shapes = [shape_of(each.rings) for each in districts]
        district, held = shapely.STRtree(shapely.points(spots.points)).query(shapes, "intersects")
        cell, spot = np.append(cell, district + len(middles)), np.append(spot, held)
        middles = np.vstack([middles, shapely.get_coordinates(shapely.point_on_surface(shapes))])
        people = np.append(people, [each.people for each in districts])
    totals = np.bincount(cell, spots.weights[spot], len(middles))
    shares = people[cell] * spots.weights[spot] / totals[cell]
    bare = totals == 0
    return Spots(np.vstack([spots.points[spot], middles[bare]]), np.append(shares, people[bare]))
