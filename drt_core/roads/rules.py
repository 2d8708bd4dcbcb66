"""What OpenStreetMap's tags mean for a private car and for a walker."""

import re

from drt_core.roads.extract import Tags

# What a car averages between junctions where no limit is tagged.
_SPEED_KMH = {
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
_SHARE_OF_LIMIT = 0.8
_ZONE_KMH = {
    "urban": 50,
    "rural": 90,
    "trunk": 100,
    "motorway": 120,
    "living_street": 10,
    "walk": 7,
}
_ZONE_KMH |= {
    "nsl_single": 96,
    "nsl_dual": 112,
    "nsl_restricted": 48,
    "bicycle_road": 30,
    "none": 140,
}
_RURAL_KMH = {"de": 100, "at": 100, "ch": 80, "li": 80, "fr": 80, "nl": 80, "dk": 80, "no": 80}
_SURFACE_KMH = dict.fromkeys(("unpaved", "gravel", "dirt", "ground", "grass", "cobblestone"), 35)
_KM_PER_MILE = 1.609

_CAR_KEYS = ("motorcar", "motor_vehicle", "vehicle", "access")  # the most specific first
_FOOT_KEYS = ("foot", "access")
_OPEN = {"yes", "designated", "permissive", "destination", "official", "public", "unknown"}
_NO_THROUGH_SERVICE = {"driveway", "parking_aisle", "drive-through", "emergency_access"}
_MINOR = {"residential", "living_street", "service", "unclassified", "road"}
_PATHS = {"footway", "path", "steps", "pedestrian", "track", "cycleway", "bridleway", "corridor"}
_PATHS |= {"platform", "elevator"}
_MOTORWAYS = {"motorway", "motorway_link"}
_GATES = {"gate", "lift_gate", "swing_gate", "sliding_gate"}
_CARS_PASS = {"no", "cattle_grid", "toll_booth", "border_control", "entrance", "sally_port"}
_CARS_PASS |= {"height_restrictor", "arch", "kerb"}
_WALKERS_STOP = {"wall", "fence", "hedge"}
_NODE_DELAY_S = {"traffic_signals": 3.0, "stop": 2.0}

U_TURN_S = 25.0
_JUNCTION_S = 0.1
_TURN_S = 5.0  # on top, for a right angle or sharper


def _allowed(tags: Tags, keys: tuple[str, ...]) -> bool | None:
    """What the access tags say, or None if they say nothing."""
    value = next((tags[key] for key in keys if key in tags), None)
    return None if value is None else not _OPEN.isdisjoint(re.split(r"\s*;\s*", value))


def car_directions(tags: Tags) -> tuple[bool, bool]:
    """Whether a car may go along the way, and against it."""
    highway = tags.get("highway")
    if (
        highway not in _SPEED_KMH
        or tags.get("area") == "yes"
        or tags.get("service") in _NO_THROUGH_SERVICE
        or _allowed(tags, _CAR_KEYS) is False
    ):
        return False, False
    implied = highway == "motorway" or tags.get("junction") in ("roundabout", "circular")
    keys = (*(f"oneway:{mode}" for mode in _CAR_KEYS), "oneway")
    oneway = next((tags[key] for key in keys if key in tags), "yes" if implied else "no")
    if oneway == "reversible":  # the direction depends on the hour
        return False, False
    return oneway not in ("-1", "reverse"), oneway not in ("yes", "true", "1")


def is_walkable(tags: Tags) -> bool:
    highway = tags.get("highway")
    if highway in _MOTORWAYS or not (highway in _SPEED_KMH or highway in _PATHS):
        return False
    if tags.get("motorroad") == "yes":
        return tags.get("foot") in _OPEN
    return tags.get("foot") == "use_sidepath" or _allowed(tags, _FOOT_KEYS) is not False


def has_kerb(tags: Tags) -> bool:
    """Whether someone can step onto the way from beside it."""
    expressway = tags.get("oneway") == "yes" and (_limit_kmh(tags.get("maxspeed", "")) or 0) >= 90
    return not expressway and is_walkable(tags) and tags.get("tunnel", "no") == "no"


def is_residential(tags: Tags) -> bool:
    return tags.get("highway") in ("residential", "living_street")


def speed_kmh(tags: Tags, forward: bool) -> float:
    keys = ("maxspeed:forward" if forward else "maxspeed:backward", "maxspeed", "maxspeed:type")
    limits = (_limit_kmh(tags.get(key, "")) for key in (*keys, "zone:maxspeed", "source:maxspeed"))
    limit = next(filter(None, limits), None)
    speed = limit * _SHARE_OF_LIMIT if limit else _SPEED_KMH[tags["highway"]]
    return min(speed, _SURFACE_KMH.get(tags.get("surface", ""), speed))


def _limit_kmh(text: str) -> float | None:
    """Read 50, 30 mph, 50;30, DE:urban, DE:zone30 and the like."""
    text = text.lower().strip()
    country, _, zone = text.rpartition(":")
    if number := re.search(r"\d{1,3}(?:\.\d+)?", zone, re.ASCII):
        in_miles = "mph" in zone or country[:2] in ("gb", "uk", "us")
        return min(float(number[0]) * (_KM_PER_MILE if in_miles else 1), 140) or None
    return _RURAL_KMH.get(country, _ZONE_KMH[zone]) if zone == "rural" else _ZONE_KMH.get(zone)


def stops_cars(node: Tags, way: Tags) -> bool:
    barrier = node.get("barrier")
    if barrier is None:
        return False
    if node.get("locked") == "yes":
        return True
    if (allowed := _allowed(node, _CAR_KEYS)) is not None:
        return not allowed
    if barrier in _GATES:  # on a main road it is a level crossing or a snow gate, and stands open
        return way.get("highway") in _MINOR
    return barrier not in _CARS_PASS


def stops_walkers(node: Tags) -> bool:
    if "barrier" not in node:
        return False
    if (allowed := _allowed(node, _FOOT_KEYS)) is not None:
        return not allowed
    return node["barrier"] in _WALKERS_STOP or node.get("locked") == "yes"


def node_delay_s(node: Tags) -> float:
    return _NODE_DELAY_S.get(node.get("highway", ""), 0.0)


def turn_delay_s(angle_deg: float) -> float:
    """At a junction. Left and right cost alike, so the side of the road does not matter."""
    return _JUNCTION_S + _TURN_S * min(angle_deg / 100, 1) ** 2


def turn_rule(tags: Tags) -> str | None:
    """ "no" or "only" for a restriction that binds private cars."""
    if not {"motorcar", "motor_vehicle"}.isdisjoint(re.split(r"\s*;\s*", tags.get("except", ""))):
        return None
    if tags.get("type") not in ("restriction", *(f"restriction:{mode}" for mode in _CAR_KEYS)):
        return None
    keys = (*(f"restriction:{mode}" for mode in _CAR_KEYS), "restriction")
    value = next((tags[key] for key in keys if key in tags), "")
    kind = value.partition("_")[0]
    return kind if kind in ("no", "only") and not value.endswith("_on_red") else None
