"""The OpenStreetMap objects that the planner uses. Files and downloads all become an `Extract`."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from drt_core.model.scenario import Box
from drt_core.roads.geo import contains

Tags = dict[str, str]

# An object is kept if it has one of these keys; the second list adds the tags that describe it.
FEATURE_KEYS = (
    *("highway", "railway", "waterway", "natural", "landuse", "leisure", "building", "barrier"),
    *("amenity", "aeroway", "public_transport", "place"),
)
_DETAIL_KEYS = frozenset(
    [
        "name",
        "ref",
        "type",
        "area",
        "oneway",
        "junction",
        "service",
        "access",
        "vehicle",
        "motor_vehicle",
        "motorcar",
        "foot",
        "locked",
        "maxspeed",
        "source:maxspeed",
        "zone:maxspeed",
        "surface",
        "tunnel",
        "motorroad",
        "sidewalk",
        "bus",
        "restriction",
        "except",
        "bollard",
        "kerb",
        "station",
    ]
)
_KEPT_KEYS = _DETAIL_KEYS | set(FEATURE_KEYS)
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
    """Ways may name nodes that are missing, as in any clipped file."""

    box: Box
    points: dict[int, tuple[float, float]] = field(default_factory=dict)  # (lat, lon) by node
    node_tags: dict[int, Tags] = field(default_factory=dict)
    ways: dict[int, Way] = field(default_factory=dict)
    relations: dict[int, Relation] = field(default_factory=dict)

    def inside(self, node: int) -> bool:
        return node in self.points and contains(self.box, *self.points[node])


def as_stored(lat: float, lon: float) -> tuple[float, float]:
    """With the seven decimals of a map file, so that saving an extract changes nothing."""
    return round(lat, 7), round(lon, 7)


def kept_tags(tags: Iterable[tuple[str, str]]) -> Tags:
    return {k: v[:250] for k, v in tags if k in _KEPT_KEYS or k.startswith(_KEPT_PREFIXES)}


def is_feature(tags: Tags) -> bool:
    return any(key in tags for key in FEATURE_KEYS)


def is_wanted_relation(tags: Tags) -> bool:
    kind = tags.get("type", "")
    return kind.startswith("restriction") or (kind == "multipolygon" and is_feature(tags))
