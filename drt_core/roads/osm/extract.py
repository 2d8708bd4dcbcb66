"""The OpenStreetMap objects that the planner uses. Files and downloads all become an `Extract`."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from drt_core.model.map_area import Box
from drt_core.roads.geo import contains

Tags = dict[str, str]

# An object is kept if it has one of these keys; the lists after it add the tags that describe it.
FEATURE_KEYS = (
    *("highway", "railway", "waterway", "natural", "landuse", "leisure", "building", "barrier"),
    *("amenity", "aeroway", "public_transport", "place", "entrance"),
)
ACCESS_KEYS = ("motorcar", "motor_vehicle", "vehicle", "access")  # the most specific first
NODE_KEYS = (*FEATURE_KEYS, *ACCESS_KEYS)  # a ban on a point needs no barrier
_DETAIL_KEYS = (
    *("name", "ref", "type", "area", "bus", "station", "restriction", "except"),
    *("oneway", "junction", "service", "foot", "hov", "locked", "bollard", "kerb"),
    *("impassable", "status", "construction", "disused", "abandoned", "proposed", "4wd_only"),
    *("width", "est_width", "maxwidth", "maxheight", "maxweight", "maxlength", "narrow", "lanes"),
    *("maxspeed", "source:maxspeed", "zone:maxspeed", "zone:traffic"),
    *("surface", "smoothness", "tracktype"),
    *("bridge", "tunnel", "layer", "level", "location", "covered", "embedded"),
    *("embankment", "cutting"),
    *("motorroad", "expressway", "dual_carriageway", "sidewalk"),
    *("sidewalk:both", "sidewalk:left", "sidewalk:right"),
    *("maxwidth:physical", "maxheight:physical"),
    *(f"{key}:{way}" for key in ACCESS_KEYS for way in ("forward", "backward")),
)
_KEPT_KEYS = frozenset((*NODE_KEYS, *_DETAIL_KEYS))
_KEPT_PREFIXES = ("maxspeed:", "restriction:", "oneway:")


class Way(NamedTuple):
    nodes: list[int]
    tags: Tags


class Member(NamedTuple):
    kind: str  # "n" or "w"
    ref: int
    role: str


class Relation(NamedTuple):
    members: list[Member]
    tags: Tags


@dataclass
class Extract:
    """The OpenStreetMap nodes, ways and relations of one box.

    Ways may name nodes that are missing, as in any clipped file.
    """

    box: Box
    points: dict[int, tuple[float, float]] = field(default_factory=dict)  # (lat, lon) by node
    node_tags: dict[int, Tags] = field(default_factory=dict)
    ways: dict[int, Way] = field(default_factory=dict)
    relations: dict[int, Relation] = field(default_factory=dict)

    def inside(self, node: int) -> bool:
        return node in self.points and contains(self.box, *self.points[node])

    def outlines(self, relation: Relation) -> list[Way]:
        """Return those of a relation's ways that the extract holds."""
        return [self.ways[m.ref] for m in relation.members if m.kind == "w" and m.ref in self.ways]


def as_stored(lat: float, lon: float) -> tuple[float, float]:
    """Round a point to a map file's seven decimals, so that saving an extract changes nothing."""
    return round(lat, 7), round(lon, 7)


def kept_tags(tags: Iterable[tuple[str, str]]) -> Tags:
    """Return only the tags that the planner uses, with long values cut short."""
    return {k: v[:250] for k, v in tags if k in _KEPT_KEYS or k.startswith(_KEPT_PREFIXES)}


def is_set(tags: Tags, key: str) -> bool:
    """Whether a tag is there and is not "no". Keys such as `bridge` say yes in many words."""
    return tags.get(key, "no") != "no"


def is_feature(tags: Tags) -> bool:
    return not tags.keys().isdisjoint(FEATURE_KEYS)


def is_wanted_node(tags: Tags) -> bool:
    return not tags.keys().isdisjoint(NODE_KEYS)


def is_wanted_relation(tags: Tags) -> bool:
    kind = tags.get("type", "")
    return kind.startswith("restriction") or (kind == "multipolygon" and is_feature(tags))
