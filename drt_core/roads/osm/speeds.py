"""How fast a car goes along a road, and what holds it up."""

from drt_core.roads.osm.extract import Tags
from drt_core.roads.osm.tag_amounts import limit_kmh, metres, zone_kmh

# What a car averages between junctions where no limit is tagged.
CLASS_KMH = {
    "motorway": 90,
    "motorway_link": 45,
    "trunk": 80,
    "trunk_link": 40,
    "primary": 60,
    "primary_link": 30,
    "secondary": 52,
    "secondary_link": 25,
    "tertiary": 40,
    "tertiary_link": 20,
    "unclassified": 25,
    "residential": 25,
    "road": 25,
    "living_street": 10,
    "service": 15,
}
OPENED_KMH = {"track": 15, "pedestrian": 10, "busway": 25}  # only where a tag lets cars in
SHARE_OF_LIMIT = 0.8
# The most that a tag leaves of the speed, whatever the limit.
_CAPS_KMH = {
    "highway": {"residential": 60, "service": 40, "living_street": 25, "pedestrian": 15}
    | {"track": 30},
    "surface": dict.fromkeys(("paving_stones", "bricks", "metal", "compacted", "fine_gravel"), 60)
    | dict.fromkeys(("sett", "wood", "grass_paver", "pebblestone"), 40)
    | dict.fromkeys(("unpaved", "gravel", "dirt", "ground", "grass", "cobblestone"), 35)
    | dict.fromkeys(("unhewn_cobblestone", "earth", "clay", "sand", "rock"), 20)
    | {"mud": 10},
    "smoothness": {"intermediate": 80, "bad": 40, "very_bad": 20},
    "tracktype": {"grade1": 60, "grade2": 40, "grade3": 30, "grade4": 25, "grade5": 20},
    "oneway": {"alternating": 20},
}
_SINGLE_FILE_M, _SINGLE_FILE_KMH = 3.0, 40
_ZONE_KEYS = ("maxspeed:type", "zone:maxspeed", "zone:traffic", "source:maxspeed")
_NODE_DELAY_S = {"traffic_signals": 3.0, "stop": 2.0}
_BARRIER_DELAY_S = {"toll_booth": 15.0}

U_TURN_S = 25.0
_JUNCTION_S = 0.1
_TURN_S = 5.0  # on top, for a right angle or sharper


def tagged_limit_kmh(tags: Tags, forward: bool = True) -> float | None:
    """Return the speed limit that the tags give for one direction, or None."""
    for key in ("maxspeed:forward" if forward else "maxspeed:backward", "maxspeed"):
        if key in tags and (limit := limit_kmh(tags[key])):
            return limit
    # These keys also hold free text, such as the year of a survey.
    return next(filter(None, (zone_kmh(tags[key]) for key in _ZONE_KEYS if key in tags)), None)


def likely_limit_kmh(tags: Tags) -> float:
    """Return the higher of a road's tagged limits, or else a guess from its class."""
    limits = filter(None, (tagged_limit_kmh(tags, forward) for forward in (True, False)))
    return max(limits, default=_class_kmh(tags) / SHARE_OF_LIMIT)


def speed_kmh(tags: Tags, forward: bool) -> float:
    """Return the speed that a car averages on a road between junctions."""
    limit = tagged_limit_kmh(tags, forward)
    speeds = [limit * SHARE_OF_LIMIT if limit else _class_kmh(tags)]
    speeds += [caps[tags[key]] for key, caps in _CAPS_KMH.items() if tags.get(key) in caps]
    if advised := limit_kmh(tags.get("maxspeed:advisory", "")):
        speeds.append(advised)
    if _is_single_file(tags):
        speeds.append(_SINGLE_FILE_KMH)
    return min(speeds)


def _class_kmh(tags: Tags) -> float:
    return CLASS_KMH.get(tags["highway"]) or OPENED_KMH[tags["highway"]]


def _is_single_file(tags: Tags) -> bool:
    """Whether a two-way road is too narrow for oncoming cars to pass."""
    if tags.get("oneway", "no") != "no" or "junction" in tags:
        return False
    width_m = metres(tags["width"]) if "width" in tags else None
    return tags.get("narrow") == "yes" or (width_m is not None and width_m < _SINGLE_FILE_M)


def node_delay_s(node: Tags) -> float:
    delay_s = _NODE_DELAY_S.get(node.get("highway", ""), 0.0)
    return delay_s + _BARRIER_DELAY_S.get(node.get("barrier", ""), 0.0)


def turn_delay_s(angle_deg: float) -> float:
    """Return the delay for turning by this angle at a junction.

    Left and right cost alike, so it does not matter on which side of the road cars drive.
    """
    return _JUNCTION_S + _TURN_S * min(angle_deg / 100, 1) ** 2
