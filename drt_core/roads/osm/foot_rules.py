"""Where OpenStreetMap's tags let people walk, and get into a car."""

from typing import Literal

from drt_core.roads.osm.car_rules import (
    LOCAL,
    MINOR,
    OPEN,
    access,
    is_one_way,
    is_road,
    is_roundabout,
)
from drt_core.roads.osm.extract import Tags, is_set
from drt_core.roads.osm.speeds import likely_limit_kmh, tagged_limit_kmh
from drt_core.roads.osm.tag_amounts import storey

# "own" is for those who live or work there, to get out.
Use = Literal["public", "own", "closed"]

_PATHS = {"footway", "path", "steps", "pedestrian", "track", "cycleway", "bridleway", "corridor"}
_PATHS |= {"platform", "elevator"}
_FOOT_KEYS = ("foot", "access")
_FOOT_OPEN = OPEN | {"destination", "use_sidepath"}
_NO_PAVEMENT = ("no", "none")
_WALLS = {"wall", "fence", "hedge"}
_FAST_KMH = 60  # above this
_EXPRESS_KMH = 80  # from this, on a divided road
_TWO_WAY_EXPRESS_KMH = 110
_MANY_LANES = ("4", "5", "6", "7", "8")


def use_on_foot(tags: Tags) -> Use:
    """Return who may walk along a way: everyone, only its own people, or nobody."""
    if is_road(tags):
        if is_expressway(tags):
            welcome = tags.get("foot") in OPEN and not lacks_pavement(tags)
            if not (welcome or _has_pavement(tags)):
                return "closed"
        elif is_unsafe(tags):
            return "closed"
    elif tags.get("highway") not in _PATHS:
        return "closed"
    return _right_of_way(tags)


def _right_of_way(tags: Tags) -> Use:
    values = access(tags, _FOOT_KEYS)
    if not values or values & _FOOT_OPEN or (values & LOCAL and is_road(tags)):
        return "public"
    is_main_road = is_road(tags) and tags["highway"] not in MINOR
    return "closed" if is_main_road or tags.get("foot") == "no" else "own"


def _sides(tags: Tags) -> list[str | None]:
    both = tags.get("sidewalk:both", tags.get("sidewalk"))
    return [tags.get(f"sidewalk:{side}", both) for side in ("left", "right")]


def _has_pavement(tags: Tags) -> bool:
    return any(side in ("both", "left", "right", "yes") for side in _sides(tags))


def lacks_pavement(tags: Tags) -> bool:
    """Whether the tags say outright that neither side has a pavement."""
    return all(side in _NO_PAVEMENT for side in _sides(tags))


def is_unsafe(tags: Tags) -> bool:
    """Whether a road is fast and has no pavement.

    One may cross such a road, or get in beside it, but not walk along it.
    """
    return lacks_pavement(tags) and likely_limit_kmh(tags) > _FAST_KMH


def is_expressway(tags: Tags) -> bool:
    """Whether a road is a motorway, or is driven like one."""
    highway = tags["highway"]
    if highway.startswith("motorway") or is_set(tags, "motorroad") or is_set(tags, "expressway"):
        return True
    if highway in MINOR:
        return False
    limit = tagged_limit_kmh(tags)
    if is_one_way(tags) or is_set(tags, "dual_carriageway") or tags.get("lanes") in _MANY_LANES:
        is_slow = limit is not None and limit <= _FAST_KMH
        is_an_avenue = is_slow or _has_pavement(tags) or "motorroad" in tags or "expressway" in tags
        return (limit or 0) >= _EXPRESS_KMH or (highway.startswith("trunk") and not is_an_avenue)
    no_walkers = tags.get("foot") == "no" and likely_limit_kmh(tags) >= _EXPRESS_KMH
    return no_walkers or (limit or 0) >= _TWO_WAY_EXPRESS_KMH


def is_overhead_or_below(tags: Tags) -> bool:
    """Whether a way lies above or below the ground, so that one can pass under or over it."""
    if is_set(tags, "bridge") or is_set(tags, "tunnel") or storey(tags.get("level", "")):
        return True
    return tags.get("location") in ("underground", "overhead", "roof", "rooftop")


def is_at_ground_level(tags: Tags) -> bool:
    """Whether a way lies on the ground.

    A layer below 0 counts as the ground, since it is often just the street under a bridge.
    """
    return not is_overhead_or_below(tags) and storey(tags.get("layer", "")) <= 0


def has_kerb(tags: Tags) -> bool:
    """Whether a car may stop on this road, and someone step up to it from beside."""
    highway = tags["highway"]
    if highway.endswith("_link") or not is_at_ground_level(tags) or _right_of_way(tags) != "public":
        return False
    if highway not in MINOR and is_roundabout(tags):
        return False
    # A smaller road on an embankment may be a dyke with houses along it.
    if highway in ("trunk", "primary") and (is_set(tags, "embankment") or is_set(tags, "cutting")):
        return False
    return not (is_road(tags) and is_expressway(tags))


def use_of_barrier(node: Tags) -> Use:
    """Return who may pass a node on foot: everyone, only its own people, or nobody."""
    if "barrier" not in node:
        return "public"
    if values := access(node, _FOOT_KEYS):
        return "public" if values & _FOOT_OPEN else "own"
    if node["barrier"] in _WALLS:
        return "closed"
    return "own" if node.get("locked") == "yes" else "public"
