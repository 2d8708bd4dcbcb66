"""Where in a zone people live: the spots from which homes are drawn, each with its weight."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
import shapely

from drt_core.errors import InputError
from drt_core.model.distance import Point
from drt_core.model.forecast import Forecast, Population
from drt_core.model.matrices import Floats, Ints
from drt_core.model.party import Party
from drt_core.model.scenario import Scenario
from drt_core.roads.access.kerbs import Kerbs
from drt_core.roads.access.ways_out import FARTHEST_FROM_ROAD_M
from drt_core.roads.geo import corners, shape_of, zone_of
from drt_core.roads.prepared_area import Area

NEAR_M = 300
_NEIGHBOURS, _FARTHEST_MOVE_M = 12, 2000  # known homes that a wide move may pass
_APART_M = 25  # between the spots along a street
_SETBACK_M = 10  # homes stand a little way off it
_BY_A_STREET_M = 80
_CROW_PER_WALK = 0.6
_MUCH = 0.1  # of a zone
_NOTICEABLE = 0.02  # of its people
# A point of a population stands for the homes that are nearer to it than to any other, up to this
# share of the way to the next one. That takes in the corners of a grid's cells.
_CELL_SHARE, _WIDEST_CELL_M = 0.75, 1500


class Spots(NamedTuple):
    """Points at which homes may stand, each with a weight for how likely it is."""

    points: Floats  # (lat, lon)
    weights: Floats

    def where(self, chosen: Any) -> "Spots":
        return Spots(self.points[chosen], self.weights[chosen])

    def inside(self, shape: Any) -> "Spots":
        return self.where(shapely.intersects_xy(shape, *self.points.T) & (self.weights > 0))

    def draw(self, uniforms: Floats) -> Floats:
        """Return a point for each uniform number from 0 to 1, as likely as its weight."""
        return np.asarray(self.points[pick(self.weights, uniforms)].round(6))


class Homes(NamedTuple):
    """The spots of a forecast's zone, and how far they can be trusted."""

    spots: Spots
    doubts: tuple[str, ...]  # what the user should know before trusting them
    unmapped: float  # the share that stands on streets whose houses the map lacks
    residents: float = 0  # of the zone, where a population is known

    @property
    def are_often_unmapped(self) -> bool:
        return self.unmapped >= _MUCH


def pick(weights: Any, uniforms: Any) -> Ints:
    """Return an index for each uniform number from 0 to 1, as likely as its weight."""
    totals = np.cumsum(weights)
    return np.asarray(np.searchsorted(totals[:-1], uniforms * totals[-1], side="right"))


def homes_of(scenario: Scenario, forecast: Forecast, area: Area) -> Homes:
    """Return where a forecast's riders may live, or raise an `InputError` if nowhere."""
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
    spots, kind = _of_the_map(area, kerbs), forecast.homes
    people = None
    if population := forecast.population:
        people = _spread(population, spots["buildings"], kerbs.ground.roads.scale).inside(zone)
    if people and kind == "population":
        homes = people.where(kerbs.gaps_m(people.points) <= FARTHEST_FROM_ROAD_M)
        if (
            roadless := people.weights.sum() - homes.weights.sum()
        ) > _NOTICEABLE * people.weights.sum():
            share = f"{100 * roadless / people.weights.sum():.0f} %"
            doubts.append(
                f"{share} of the zone's people live beyond the map's roads, and get no riders."
            )
        if not len(homes.points):
            raise InputError(
                "The population file has nobody by this zone's roads. Choose another zone or file."
            )
    elif not len((homes := spots[kind].inside(zone)).points):
        houses = "houses or " if kind == "buildings" else ""
        raise InputError(
            f"The map has no {houses}residential streets in this zone. Choose one with homes in it."
        )
    guessed = spots["unmapped"].inside(zone).weights.sum() / homes.weights.sum()
    residents = float(people.weights.sum()) if people else 0
    return Homes(homes, tuple(doubts), guessed if kind == "buildings" else 0, residents)


def spots_near(
    scenario: Scenario, parties: Sequence[Party], area: Area, wide: bool = False
) -> list[Spots]:
    """Return for each party the homes round its own, or its own where the map shows none.

    `wide` reaches as far as the parties' homes lie apart there, but hardly changes the distance to
    the hub, since a town's many houses would else draw in those who live outside it.
    """
    from scipy.spatial import KDTree  # too slow to import with the Plan page

    kerbs = area.network(scenario).tables.kerbs
    own, scale = np.array([(p.lat, p.lon) for p in parties]), kerbs.ground.roads.scale
    spots, tree = _of_the_map(area, kerbs)["buildings"], _tree_of_homes(area, kerbs)
    radii_m = np.full(len(own), NEAR_M)
    if wide:
        homes = np.unique(own, axis=0) * scale
        apart_m = KDTree(homes).query(own * scale, [min(_NEIGHBOURS + 1, len(homes))])[0][:, 0]
        radii_m = apart_m.clip(NEAR_M, _FARTHEST_MOVE_M)
    stops = None
    # Street corners are listed for each day anew, wherever its riders live.
    if scenario.stops and not (scenario.settings.door_stops or scenario.study.corners):
        stops = KDTree(np.array([(stop.lat, stop.lon) for stop in scenario.stops]) * scale)
    near = []
    for party, point, radius_m in zip(parties, own, radii_m, strict=True):
        rows = np.array(tree.query_ball_point(point * scale, radius_m, return_sorted=True), int)
        hub = scenario.hub_by_id(party.hub) or party
        metres = np.vstack([point * scale, tree.data[rows]])  # its own first
        to_hub_m = np.hypot(*(metres - scale * (hub.lat, hub.lon)).T)
        fits = np.abs(to_hub_m[1:] - to_hub_m[0]) <= NEAR_M
        if stops:  # or the move would take riders out of reach of the stops listed for them
            gaps_m = stops.query(metres)[0]
            fits &= gaps_m[1:] <= max(gaps_m[0], _CROW_PER_WALK * scenario.settings.max_walk_m)
        near.append(spots.where(rows[fits]) if fits.any() else Spots(point[None], np.ones(1)))
    return near


@lru_cache(maxsize=2)
def _tree_of_homes(area: Area, kerbs: Kerbs) -> Any:
    from scipy.spatial import KDTree

    return KDTree(_of_the_map(area, kerbs)["buildings"].points * kerbs.ground.roads.scale)


@lru_cache(maxsize=2)
def _of_the_map(area: Area, kerbs: Kerbs) -> dict[str, Spots]:
    """Return the map's spots by kind: "streets", "buildings" and "unmapped".

    Many maps have the houses of some streets only. The other streets count as if as dense.
    """
    from scipy.spatial import KDTree

    streets, scale = _along_streets(kerbs), kerbs.ground.roads.scale
    houses = Spots(area.homes[:, :2], area.homes[:, 2])
    to_house_m = KDTree(houses.points * scale).query(streets.points * scale)[0]
    to_street_m = KDTree(streets.points * scale).query(houses.points * scale)[0]
    is_mapped, unmapped = to_house_m <= _BY_A_STREET_M, streets.where(to_house_m > _BY_A_STREET_M)
    if is_mapped.any():
        density = (
            houses.weights[to_street_m <= _BY_A_STREET_M].sum() / streets.weights[is_mapped].sum()
        )
        unmapped = Spots(unmapped.points, density * unmapped.weights)
    both = Spots(*map(np.concatenate, zip(houses, unmapped, strict=True)))
    return {"streets": streets, "buildings": both, "unmapped": unmapped}


def _along_streets(kerbs: Kerbs) -> Spots:
    """Return spots along the residential streets, each weighted by the metres it stands for."""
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
    return Spots(points, lengths_m[line] / counts[line])


def _spread(population: Population, spots: Spots, scale: Floats) -> Spots:
    """Share each cell's people among the map's homes in it, or else leave them at its middle."""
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
