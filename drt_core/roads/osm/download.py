"""Download a box: first what planning needs, then buildings and green land, which it may lack."""

from collections import OrderedDict
from typing import Any

from osmnx import _overpass

from drt_core.errors import InputError
from drt_core.jobs import Reporter
from drt_core.limits import MAX_UNPACKED_BYTES, MEGABYTE
from drt_core.model.map_area import Box
from drt_core.roads.geo import box_around, centre_of, check_area_size
from drt_core.roads.osm.extract import (
    Extract,
    Member,
    Relation,
    Way,
    as_stored,
    is_wanted_node,
    is_wanted_relation,
    kept_tags,
)
from drt_core.roads.osm.server_requests import OVERPASS, Bounds, ask, timeout_s

# Ways bring their nodes, and with them the signals, gates and doors.
_FOR_PLANNING = (
    'way["highway"]',
    'relation["type"~"^restriction"]',
    # What a walker cannot cross
    'way["railway"]',
    'way["waterway"]',
    'way["barrier"]',
    'wr["natural"~"^(water|coastline|cliff)$"]',
    'wr["landuse"="reservoir"]',
    'relation["waterway"~"^(riverbank|dock)$"]',
    # Hubs and stops
    'nwr["railway"~"^(station|halt)$"]',
    'node["railway"~"_entrance$"]',
    'nwr["public_transport"="station"]',
    'nwr["amenity"~"^(bus_station|ferry_terminal)$"]',
    'nwr["aeroway"~"^(aerodrome|terminal)$"]',
    'wr["building"~"^(train_station|transportation)$"]',
    'node["highway"="bus_stop"]',
    'node["public_transport"="platform"]["bus"="yes"]',
    'node["place"]',
)
# Each for a square of this side in the middle of the box.
_DECORATION_KM = {
    'way["building"]': 6,
    'wr["landuse"]': 20,
    'wr["leisure"~"^(park|garden|pitch|golf_course|playground)$"]': 20,
    'wr["natural"~"^(wood|scrub|grassland|heath|wetland)$"]': 20,
}
_DECORATION_BOUNDS = Bounds(most_bytes=80 * MEGABYTE, most_s=90)


def download(box: Box, report: Reporter) -> Extract:
    """Download from Overpass what planning needs in a box."""
    check_area_size(box)
    wanted = dict.fromkeys(_FOR_PLANNING, box)
    extract = _fetch(wanted, box, Bounds(MAX_UNPACKED_BYTES), report, "the roads")
    if not extract.points:
        raise InputError("The map server has nothing in this box. Is it in the right place?")
    return extract


def decorate(extract: Extract, report: Reporter) -> None:
    """Add buildings and green land. If that fails, the extract is as it was."""
    wanted = {selector: _middle(extract.box, km) for selector, km in _DECORATION_KM.items()}
    more = _fetch(wanted, extract.box, _DECORATION_BOUNDS, report, "buildings and green land")
    extract.points = more.points | extract.points
    extract.node_tags = more.node_tags | extract.node_tags
    extract.ways = more.ways | extract.ways
    extract.relations = more.relations | extract.relations


def _middle(box: Box, side_km: float) -> Box:
    square = box_around([centre_of(box)], side_km * 500)
    south, west = max(box.south, square.south), max(box.west, square.west)
    north, east = min(box.north, square.north), min(box.east, square.east)
    return Box(south=south, west=west, north=north, east=east)


def _fetch(
    wanted: dict[str, Box], box: Box, bounds: Bounds, report: Reporter, what: str
) -> Extract:
    union = "".join(f"{each}({b.south},{b.west},{b.north},{b.east});" for each, b in wanted.items())
    seconds = max(min(timeout_s(), bounds.most_s), 1)
    query = OrderedDict(data=f"[out:json][timeout:{seconds:.0f}];({union});(._;>;);out;")
    answer = ask(OVERPASS, lambda: _overpass._overpass_request(query), bounds, report, what)
    if remark := answer.get("remark"):
        raise InputError(
            f"The map server stopped before it was done ({str(remark)[:200]}). "
            "Try a smaller box, or again later."
        )
    try:
        return _as_extract(answer["elements"], box)
    except (AttributeError, KeyError, TypeError, ValueError):
        raise InputError("The map server sent an answer that cannot be read.") from None


def _as_extract(elements: list[dict[str, Any]], box: Box) -> Extract:
    extract = Extract(box)
    for element in elements:
        number, tags = int(element["id"]), kept_tags(element.get("tags", {}).items())
        if element["type"] == "node":
            extract.points[number] = as_stored(float(element["lat"]), float(element["lon"]))
            if is_wanted_node(tags):
                extract.node_tags[number] = tags
        elif element["type"] == "way":
            extract.ways[number] = Way([int(node) for node in element["nodes"]], tags)
        elif is_wanted_relation(tags):
            members = [
                Member(m["type"][0], int(m["ref"]), str(m["role"])) for m in element["members"]
            ]
            extract.relations[number] = Relation([m for m in members if m.kind in "nw"], tags)
    return extract
