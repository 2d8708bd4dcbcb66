"""Where one goes into an area's stations and terminals."""

from collections.abc import Iterator
from typing import NamedTuple

from drt_core.model.distance import Point, apart_m
from drt_core.roads.access.mapped_hubs import Facility, Mapped, airfield_reach_m, mapped
from drt_core.roads.osm.extract import Extract, Tags, is_set
from drt_core.roads.osm.tag_amounts import storey

_AT_A_STATION_M = 100
_OWN_BUILDING_M = 100  # from the station to the building's outline
_OWN_ENTRANCE_M = 300
_SHARED_ENTRANCE_M = 50  # it belongs to each station that is this little farther than the nearest
_MOST_CORNERS = 24
_BUILDINGS = ("train_station", "transportation")
_RAILWAY_ENTRANCES = ("train_station_entrance", "railway_entrance", "subway_entrance")
_FOR_PASSENGERS = ("main", "yes", "secondary", "entrance")
# How much farther it may be to a main entrance than to one of these.
_SIDE_DOOR_M, _SUBWAY_STAIRS_M = 50, 100


class Entrance(NamedTuple):
    """A way into a station. `lesser_m` is its penalty against a main entrance."""

    lat: float
    lon: float
    lesser_m: float


class Station(NamedTuple):
    """A station, terminal or airfield, with its entrances."""

    centre: Point
    reach_m: float  # a hub within this of its centre is at it
    entrances: list[Entrance]
    terminal: Point | None = None  # for an airfield, the main one


def find_stations(extract: Extract, facilities: list[Facility]) -> list[Station]:
    buildings = list(mapped(extract, lambda tags: tags.get("building") in _BUILDINGS))
    railways = [each.site for each in facilities if each.kind in ("station", "halt")]
    stairs = [
        (door, min((apart_m(door.centre, site.centre) for site in railways), default=0))
        for door in mapped(extract, lambda tags: tags.get("railway") in _RAILWAY_ENTRANCES)
        if _lets_passengers_in(door.tags)
    ]
    stations = [
        Station(site.centre, airfield_reach_m(site), [], terminals[0].centre)
        for site, _, terminals in facilities
        if terminals
    ]
    sites = [each.site for each in facilities if not each.terminals]
    sites += [terminal for each in facilities for terminal in each.terminals]
    for site in sites:
        own = [site, *(each for each in buildings if _is_at(extract, each, site))]
        entrances = [door for each in own for door in _doors(extract, each)]
        if site in railways:
            entrances += _railway_entrances(site, stairs)
        if all(entrance.lesser_m >= _SUBWAY_STAIRS_M for entrance in entrances):
            entrances += [corner for each in own for corner in _corners(extract, each)]
        stations.append(Station(site.centre, max(site.radius_m, _AT_A_STATION_M), entrances))
    return stations


def _is_at(extract: Extract, building: Mapped, site: Mapped) -> bool:
    if apart_m(building.centre, site.centre) > building.radius_m + _OWN_BUILDING_M:
        return False
    points = [building.centre, *(extract.points[node] for node in building.nodes)]
    return any(apart_m(point, site.centre) <= _OWN_BUILDING_M for point in points)


def _lets_passengers_in(door: Tags) -> bool:
    shut = door.get("foot", door.get("access")) in ("no", "private")
    return not shut and door.get("entrance", "yes") in _FOR_PASSENGERS


def _entrance(point: Point, tags: Tags) -> Entrance:
    return Entrance(*point, 0 if tags.get("entrance") == "main" else _SIDE_DOOR_M)


def _doors(extract: Extract, outline: Mapped) -> Iterator[Entrance]:
    for node in outline.nodes:
        tags = extract.node_tags.get(node, {})
        if "entrance" in tags and _lets_passengers_in(tags):
            yield _entrance(extract.points[node], tags)


def _railway_entrances(site: Mapped, stairs: list[tuple[Mapped, float]]) -> Iterator[Entrance]:
    for door, nearest_m in stairs:
        if apart_m(door.centre, site.centre) <= min(
            nearest_m + _SHARED_ENTRANCE_M, _OWN_ENTRANCE_M
        ):
            elsewhere = door.tags["railway"] == "subway_entrance" and not _is_subway(site.tags)
            entrance = _entrance(door.centre, door.tags)
            yield entrance._replace(lesser_m=_SUBWAY_STAIRS_M) if elsewhere else entrance


def _is_subway(tags: Tags) -> bool:
    return tags.get("station") == "subway"


def _corners(extract: Extract, outline: Mapped) -> Iterator[Entrance]:
    """Yield a building's corners as stand-ins for its entrances.

    A building whose doors are not mapped is taken to have one on whichever side suits.
    """
    tags = outline.tags
    is_below = storey(tags.get("layer", "")) < 0 or tags.get("location") == "underground"
    if (is_set(tags, "building") or "aeroway" in tags) and not is_below:
        for node in outline.nodes[:: 1 + len(outline.nodes) // _MOST_CORNERS]:
            yield Entrance(*extract.points[node], _SIDE_DOOR_M)
