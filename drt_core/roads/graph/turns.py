"""Which edge may follow which, and at what delay.

Shortest paths run over states, not junctions. A state is the edge that a car is on, together with
the edges before it while it is part-way through a restriction that runs over several.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import networkx as nx
import shapely

from drt_core.roads.osm import car_rules, speeds
from drt_core.roads.osm.extract import Extract, Relation

GraphEdge = tuple[int, int, dict[str, Any]]
Trail = tuple[int, ...]  # edge numbers in driving order
_LONGEST_VIA = 30  # edges


class Turns:
    """The states of a street graph, and the turns that are allowed between them."""

    def __init__(self, graph: nx.MultiDiGraph, extract: Extract, driving: bool) -> None:
        self.nodes: dict[int, dict[str, Any]] = dict(graph.nodes(data=True))
        self.driving = driving
        self.edges: list[GraphEdge] = list(graph.edges(data=True))
        self.leaving: dict[int, list[int]] = defaultdict(list)
        self.streets_at: dict[int, set[int]] = defaultdict(set)
        self.of_way: dict[int, list[int]] = defaultdict(list)
        for number, (start, end, data) in enumerate(self.edges):
            self.leaving[start].append(number)
            self.of_way[data["osmid"]].append(number)
            for node in (start, end):
                self.streets_at[node].add(data["street"])
        self.banned: set[Trail] = set()
        self.headings = [_headings_deg(data) for _, _, data in self.edges] if driving else []
        for relation in extract.relations.values() if driving else ():
            self._ban(relation)
        partway = {trail[:end] for trail in self.banned for end in range(2, len(trail))}
        self.states: list[Trail] = [(edge,) for edge in range(len(self.edges))] + sorted(partway)

    def arcs(self) -> Iterator[tuple[int, int, float]]:
        """Yield (state, next state, delay in seconds) for each allowed turn, ordered by state."""
        number_of = {trail: number for number, trail in enumerate(self.states)}
        in_a_ban = {edge for trail in self.banned for edge in trail}
        for state, trail in enumerate(self.states):
            for following in self.leaving[self.edges[trail[-1]][1]]:
                if (delay_s := self._delay_s(trail[-1], following)) is None:
                    continue
                if following not in in_a_ban:  # nearly always, and far quicker
                    yield state, following, delay_s
                    continue
                endings = [(*trail[start:], following) for start in range(len(trail) + 1)]
                if self.banned.isdisjoint(endings):
                    yield state, next(number_of[e] for e in endings if e in number_of), delay_s

    def _delay_s(self, edge: int, following: int) -> float | None:
        (_, node, came), (_, _, goes) = self.edges[edge], self.edges[following]
        at, streets = self.nodes[node], len(self.streets_at[node])
        if came["street"] == goes["street"] and edge != following:
            dead_end = at["blocked"] or len(self.leaving[node]) == 1
            if not self.driving:
                return 0.0
            return speeds.U_TURN_S if dead_end or streets > 2 else None
        if at["blocked"]:
            return None
        if not self.driving:
            return 0.0
        angle_deg = abs((self.headings[following][0] - self.headings[edge][1] + 180) % 360 - 180)
        return float(at["delay_s"]) + (speeds.turn_delay_s(angle_deg) if streets > 2 else 0)

    def _ban(self, relation: Relation) -> None:
        kind = car_rules.turn_rule(relation.tags)

        def refs(role: str, of_kind: str = "w") -> set[int]:
            return {m.ref for m in relation.members if m.role == role and m.kind == of_kind}

        via_ways, via_nodes, to_ways = refs("via"), refs("via", "n"), refs("to")
        turning_back = any(value.endswith("u_turn") for value in relation.tags.values())
        named: set[Trail] = set()
        for edge in (edge for way in refs("from") for edge in self.of_way[way]) if kind else ():
            if via_ways or self.edges[edge][1] in via_nodes:
                for trail in self._through((edge,), via_ways):
                    named.update(
                        (*trail, last)
                        for last in self.leaving[self.edges[trail[-1]][1]]
                        if self._way(last) in to_ways and self._means(trail[-1], last, turning_back)
                    )
        if kind == "no":
            self.banned |= named
            return
        kept = {trail[:end] for trail in named for end in range(2, len(trail) + 1)}
        for trail in kept:
            others = self.leaving[self.edges[trail[-1]][0]]
            self.banned |= {(*trail[:-1], other) for other in others} - kept

    def _means(self, edge: int, following: int, turning_back: bool) -> bool:
        """Whether a turn restriction applies to going from `edge` into `following`.

        From a way into itself, a restriction means either the U-turn or going on, not both.
        """
        back = self.edges[edge][2]["street"] == self.edges[following][2]["street"]
        return self._way(edge) != self._way(following) or back == turning_back

    def _through(self, trail: Trail, via_ways: set[int]) -> Iterator[Trail]:
        """The trail's continuations that have used every via way."""
        if via_ways <= {self._way(edge) for edge in trail[1:]}:
            yield trail
        streets = {self.edges[edge][2]["street"] for edge in trail}
        for edge in self.leaving[self.edges[trail[-1]][1]] if len(trail) < _LONGEST_VIA else ():
            if self._way(edge) in via_ways and self.edges[edge][2]["street"] not in streets:
                yield from self._through((*trail, edge), via_ways)

    def _way(self, edge: int) -> int:
        return int(self.edges[edge][2]["osmid"])


def _headings_deg(data: dict[str, Any]) -> tuple[float, float]:
    """Return an edge's compass headings at its start and at its end."""
    points = shapely.get_coordinates(data["geometry"]).tolist()
    squeeze = math.cos(math.radians(points[0][1]))
    first, last = (
        math.degrees(math.atan2((lon_b - lon_a) * squeeze, lat_b - lat_a))
        for (lon_a, lat_a), (lon_b, lat_b) in (points[:2], points[-2:])
    )
    return first, last
