"""What lies in the way of someone who sets off across open ground."""

from collections.abc import Iterator
from enum import IntEnum
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from drt_core.garbage_collector import collector_paused
from drt_core.model.distance import Point, m_per_degree
from drt_core.model.matrices import Floats, Ints
from drt_core.roads.geo import centre_of
from drt_core.roads.graph.streets import Flags
from drt_core.roads.osm.car_rules import GATES, is_road
from drt_core.roads.osm.extract import Extract, Tags, is_set
from drt_core.roads.osm.foot_rules import is_expressway, is_overhead_or_below
from drt_core.roads.osm.tag_amounts import storey


class ObstacleKind(IntEnum):
    FENCE = 0  # or a wall or a brook. Few maps show a garden's gate or a plank, so there may be one
    SHORE = 1
    RIVER = 2
    RAILS = 3
    MOTORWAY = 4
    CLIFF = 5


_IN_WORDS = {
    ObstacleKind.SHORE: "water",
    ObstacleKind.RIVER: "water",
    ObstacleKind.RAILS: "a railway",
}
_IN_WORDS |= {ObstacleKind.MOTORWAY: "a motorway or expressway", ObstacleKind.CLIFF: "a cliff"}
_KINDS = {
    "barrier": dict.fromkeys(
        ("wall", "fence", "hedge", "retaining_wall", "city_wall"), ObstacleKind.FENCE
    )
    | dict.fromkeys(("ditch", "jersey_barrier", "cable_barrier", "yes"), ObstacleKind.FENCE),
    "waterway": dict.fromkeys(("stream", "drain", "ditch"), ObstacleKind.FENCE)
    | dict.fromkeys(("river", "canal", "tidal_channel"), ObstacleKind.RIVER)
    | dict.fromkeys(("riverbank", "dock"), ObstacleKind.SHORE),
    "natural": {
        "water": ObstacleKind.SHORE,
        "coastline": ObstacleKind.SHORE,
        "cliff": ObstacleKind.CLIFF,
    },
    "landuse": {"reservoir": ObstacleKind.SHORE},
    "railway": dict.fromkeys(
        ("rail", "light_rail", "subway", "narrow_gauge", "funicular", "preserved"),
        ObstacleKind.RAILS,
    ),
}
_OPENINGS = GATES | {"entrance", "wicket_gate", "kissing_gate", "stile", "turnstile"}
_OPENING_M = 15  # a fence counts as open this far on each side of a gate from which no path leads
_POND_M = 60  # across; one walks round anything smaller
_TOUCH_M = 0.3  # to stand on a line, or to walk up to it, is not to cross it
_AMID_M = 20  # a place this near may lie between the tracks, or be a boat by the shore


class Crossings(NamedTuple):
    """The obstacles that each of several straight lines from one place crosses."""

    counts: Ints  # line × kind
    barred: Flags  # there is no way across, not even as the last resort

    @property
    def fences(self) -> Ints:
        return self.counts[:, ObstacleKind.FENCE]

    @property
    def grave(self) -> Flags:
        """For each line, whether it crosses anything worse than a fence."""
        return np.asarray(self.counts.sum(axis=1) > self.fences)

    def in_words(self, line: int) -> str:
        """Name an obstacle worse than a fence that this line crosses."""
        return next(words for kind, words in _IN_WORDS.items() if self.counts[line, kind])


class Obstacles:
    """A spatial index of an area's fences, water, railways, motorways and cliffs."""

    def __init__(self, steps: Floats, kinds: Ints, scale: Floats) -> None:
        self._steps, self._kinds, self._scale = steps, kinds, scale

    @cached_property
    def _tree(self) -> shapely.STRtree:
        with collector_paused():
            return shapely.STRtree(shapely.linestrings(self._steps * self._scale))

    def between(self, start: Floats, ends: Floats) -> Crossings:
        """Return what the straight lines from `start` to each end cross. Points are in metres."""
        counts = np.zeros((len(ends), len(ObstacleKind)), np.int64)
        barred = np.zeros(len(ends), bool)
        ways = ends - start
        inset = ways * (_TOUCH_M / np.maximum(np.hypot(*ways.T), 2 * _TOUCH_M))[:, None]
        lines = shapely.linestrings(np.stack([start + inset, ends - inset], axis=1))
        line, step = self._tree.query(lines, "intersects")
        if not len(line):
            return Crossings(counts, barred)
        np.add.at(counts, (line, self._kinds[step]), 1)
        near = self._kinds[self._tree.query(shapely.Point(start), "dwithin", _AMID_M)]
        for kind in _IN_WORDS:
            if kind == ObstacleKind.RIVER or kind not in near:
                barred |= counts[:, kind] > 0
        barred |= counts[:, ObstacleKind.SHORE] > 1
        return Crossings(counts, barred)


def find_obstacles(extract: Extract) -> tuple[Floats, Ints]:
    """Return the line segments of all obstacles, each as two (lat, lon), and their kinds."""
    points, scale = extract.points, m_per_degree(centre_of(extract.box)[0])
    on_a_way = {n for way in extract.ways.values() if "highway" in way.tags for n in way.nodes}
    openings = {
        node
        for node, tags in extract.node_tags.items()
        if (tags.get("barrier") in _OPENINGS or "entrance" in tags) and node not in on_a_way
    }
    kind_of: dict[tuple[Point, ...], ObstacleKind] = {}  # a shore may be mapped twice
    for nodes, kind in _lines(extract):
        steps = [(points[a], points[b]) for a, b in pairwise(nodes) if a in points and b in points]
        if steps and kind == ObstacleKind.SHORE and nodes[0] == nodes[-1]:
            if (np.ptp(steps, axis=(0, 1)) * scale).max() < _POND_M:
                continue
        elif steps and kind == ObstacleKind.FENCE and (gates := openings.intersection(nodes)):
            steps = _opened(steps, [points[gate] for gate in gates], scale)
        kind_of |= {tuple(sorted(step)): kind for step in steps}
    return np.reshape(list(kind_of), (-1, 2, 2)), np.array(list(kind_of.values()), np.int64)


def _opened(
    steps: list[tuple[Point, Point]], gates: list[Point], scale: Floats
) -> list[tuple[Point, Point]]:
    gaps = shapely.buffer(shapely.multipoints(gates * scale), _OPENING_M)
    left = shapely.get_parts(shapely.difference(shapely.linestrings(steps * scale), gaps))
    ends = (shapely.get_coordinates(part) / scale for part in left if not part.is_empty)
    return [(tuple(each[0]), tuple(each[-1])) for each in ends]


def _lines(extract: Extract) -> Iterator[tuple[list[int], ObstacleKind]]:
    for way in extract.ways.values():
        if (kind := _kind(way.tags)) is not None:
            yield way.nodes, kind
    for relation in extract.relations.values():
        if (kind := _kind(relation.tags)) is not None:
            yield from ((way.nodes, kind) for way in extract.outlines(relation))


def _kind(tags: Tags) -> ObstacleKind | None:
    kind = next((kinds[tags[key]] for key, kinds in _KINDS.items() if tags.get(key) in kinds), None)
    if is_road(tags):
        kind = ObstacleKind.MOTORWAY if is_expressway(tags) else None
    if kind is None or is_overhead_or_below(tags):
        return None
    if is_set(tags, "covered") or is_set(tags, "embedded"):
        return None
    underground = tags.get("railway") == "subway" and storey(tags.get("layer", "")) < 0
    return None if underground else kind
