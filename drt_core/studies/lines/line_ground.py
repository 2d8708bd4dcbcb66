"""What a line needs to know of a town, from its road map or from a scenario's own matrices."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from drt_core.errors import InputError
from drt_core.model.bus_line import BusLine
from drt_core.model.matrices import Floats, Ints, Matrices
from drt_core.model.place import Place
from drt_core.model.scenario import Scenario, hub_of
from drt_core.model.travel import Line, MatrixNetwork
from drt_core.roads.bus_roads import bus_roads
from drt_core.roads.graph.street_shapes import Snap
from drt_core.roads.graph.streets import ENTERS_RESTRICTED, unpack_cost
from drt_core.roads.prepared_area import Area
from drt_core.studies.lines.line_records import Loop

_SIDES_TRIED = 3  # of each stop, in a search for loops


class Drives(NamedTuple):
    """A bus's drives between calls. The hubs come first, then each stop in each direction."""

    stop_of: Ints  # by call; -1 for a hub
    drive_s: Floats  # in traffic; infinite where a bus should not go
    drive_m: Floats


class LineRoads:
    """A town as its road map shows it."""

    def __init__(self, scenario: Scenario, area: Area) -> None:
        self.scenario, self.area, self.network = scenario, area, area.network(scenario)
        self._hubs = {hub.id: self.network.anchor(hub).kerb.point for hub in scenario.all_hubs()}
        kerbs = self.network.tables.kerbs
        self.roads = bus_roads(kerbs, tuple(self._hubs.values()), scenario.settings.traffic_factor)

    def _kerb(self, stop: Place) -> Snap:
        if (kerb := self.roads.kerb((stop.lat, stop.lon))) is None:
            raise InputError(
                f"The bus stop {stop.label} is far from any road that leads to the hub. Move or "
                "remove it."
            )
        return kerb

    def loop(self, line: BusLine) -> Loop:
        hub = self.scenario.hub_by_id(line.hub) or hub_of(self.scenario)
        kerbs = list(map(self._kerb, line.stops))
        legs = self.roads.quickest_round(self.roads.at(self._hubs[hub.id]), kerbs)
        drive_s, drive_m = unpack_cost(np.array([leg.cost for leg in legs]))
        return Loop(
            hub,
            [leg.end.point for leg in legs[:-1]],
            drive_s,
            drive_m,
            lambda: list(map(self.roads.path, legs)),
            tuple(number for number, leg in enumerate(legs) if leg.is_awkward),
        )

    def walks_m(self, homes: Sequence[Place], stop: Place, reach_m: float) -> Floats:
        lat, lon = self._kerb(stop).point
        goal = self.network.anchor(Place(id=stop.id, lat=lat, lon=lon))
        return self.network.walks_m(homes, goal, reach_m)

    def drives(self, stops: Sequence[Place]) -> Drives:
        calls = [(-1, self.roads.at(kerb)) for kerb in self._hubs.values()]
        for number, stop in enumerate(stops):
            calls += [(number, side) for side in self.roads.sides(self._kerb(stop))[:_SIDES_TRIED]]
        snaps = [snap for _, snap in calls]
        drive_s, drive_m = unpack_cost(costs := self.roads.router.costs(snaps, snaps))
        drive_s[costs >= ENTERS_RESTRICTED] = np.inf
        stop_of = np.array([stop for stop, _ in calls])
        return Drives(stop_of, drive_s, drive_m)


class LineMatrices:
    """A town as a scenario's own matrices know it. A bus is as quick as a car there."""

    def __init__(self, scenario: Scenario, matrices: Matrices) -> None:
        self.scenario, self._matrices, self.network = scenario, matrices, MatrixNetwork(matrices)
        self._factor = scenario.settings.traffic_factor / matrices.traffic_factor
        self._row_of = {place_id: row for row, place_id in enumerate(matrices.ids)}

    def _rows(self, places: Sequence[Place]) -> list[int]:
        if lacking := [place.label for place in places if place.id not in self._row_of]:
            raise InputError(
                f"matrices.ids lacks the bus stop {lacking[0]}. Add its row and column, or leave "
                "the matrices out to use the road map."
            )
        return [self._row_of[place.id] for place in places]

    def loop(self, line: BusLine) -> Loop:
        hub = self.scenario.hub_by_id(line.hub) or hub_of(self.scenario)
        rows = self._rows(places := [hub, *line.stops, hub])
        return Loop(
            hub,
            [(stop.lat, stop.lon) for stop in line.stops],
            self._matrices.drive_s[rows[:-1], rows[1:]] * self._factor,
            self._matrices.drive_m[rows[:-1], rows[1:]],
            lambda: [Line.between(*leg) for leg in pairwise(places)],
        )

    def walks_m(self, homes: Sequence[Place], stop: Place, reach_m: float) -> Floats:
        walks_m = self._matrices.walk_m[self._rows(homes), self._rows([stop])[0]]
        return np.where(walks_m <= reach_m, walks_m, np.inf)

    def drives(self, stops: Sequence[Place]) -> Drives:
        hubs, own = self.scenario.all_hubs(), self._matrices
        between = np.ix_(*[self._rows([*hubs, *stops])] * 2)
        stop_of = np.append(np.full(len(hubs), -1), np.arange(len(stops)))
        return Drives(stop_of, own.drive_s[between] * self._factor, own.drive_m[between])


LineGround = LineRoads | LineMatrices


def ground_of(scenario: Scenario, area: Area | None) -> LineGround:
    """Return the scenario's own matrices if it has them, else its roads."""
    if scenario.matrices:
        return LineMatrices(scenario, scenario.matrices)
    assert area
    return LineRoads(scenario, area)
