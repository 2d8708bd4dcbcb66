"""The trips that any option is asked to carry, over some days."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from drt_core.demand.seeded_days import Days
from drt_core.model.matrices import Floats
from drt_core.model.party import Party
from drt_core.model.place import Place
from drt_core.model.scenario import Scenario
from drt_core.model.travel import Network
from drt_core.roads.graph.streets import unpack_cost
from drt_core.roads.network import RoadNetwork
from drt_core.routing.problem import hub_walk_s, or_unlimited

_FAR_FROM_HUB_M = 1500  # a longer walk to the hub is not looked for


class NeededTrip(NamedTuple):
    """A party that does not go on foot, with its own way between its door and its hub."""

    party: Party  # perhaps a no-show
    day: int
    home: Place  # its place, as the network knows it
    hub: Place
    kerb_walk_m: float  # between its door and its own kerb
    hub_walk_s: float  # between the hub's kerb and the hub
    direct_s: float  # the drive in its own direction, in traffic; infinite without a road
    direct_m: float
    on_foot_m: float  # the whole way to the hub's kerb; infinite if that is far


def needed_trips(
    scenario: Scenario,
    network: Network,
    parties: Sequence[Party],
    day: int = 0,
    homes: Sequence[Place] | None = None,
) -> list[NeededTrip]:
    """Return the trips of one day's parties in their order, without those who go on foot.

    `homes` stand for the parties where a scenario's own matrices know them by other ids.
    """
    homes, settings, trips = parties if homes is None else homes, scenario.settings, {}
    for hub in scenario.all_hubs():
        rows = [n for n, party in enumerate(parties) if scenario.hub_by_id(party.hub) is hub]
        walk_s = hub_walk_s(settings, network.travel([hub], 0), hub.id)
        ways = _ways(scenario, network, hub, [homes[row] for row in rows])
        for row, (to_s, to_m, from_s, from_m, kerb_m, foot_m) in zip(rows, ways, strict=True):
            party, near_m = parties[row], settings.walk_to_hub_m
            if near_m is None or foot_m > min(near_m, or_unlimited(party.max_walk_m)):
                drive = (from_s, from_m) if party.from_hub else (to_s, to_m)
                trips[row] = NeededTrip(party, day, homes[row], hub, kerb_m, walk_s, *drive, foot_m)
    return [trips[row] for row in sorted(trips)]


_known: WeakKeyDictionary[Days, dict[tuple[int, float], list[NeededTrip]]] = WeakKeyDictionary()


def trips_of_day(days: Days, number: int, scale: float = 1) -> list[NeededTrip]:
    """Return the trips of one of a study's days, which is drawn once for all options."""
    known = _known.setdefault(days, {})
    if (number, scale) not in known:
        day = days.scenario(number, scale)
        homes, network = days.places_of(number, day, scale), days.network(days.own)
        known[number, scale] = needed_trips(day, network, day.demand, number, homes)
    return known[number, scale]


def _ways(
    scenario: Scenario, network: Network, hub: Place, homes: list[Place]
) -> Iterator[list[float]]:
    """Yield for each home the seconds and metres to the hub and from it, and its two walks."""
    if not homes:
        return
    factor = scenario.settings.traffic_factor
    if isinstance(network, RoadNetwork):  # a matrix between all of them would take far longer
        reach_m = max(scenario.settings.walk_to_hub_m or 0, _FAR_FROM_HUB_M)
        ways = _on_roads(network, hub, homes, reach_m)
    else:
        travel = network.travel([hub, *homes], np.inf)
        own, at = [travel.index[home.id] for home in homes], travel.index[hub.id]
        drives = [
            m[leg] for leg in ((own, at), (at, own)) for m in (travel.drive_s, travel.drive_m)
        ]
        ways = np.array([*drives, travel.walk_m[own, own], travel.walk_m[own, at]])
        factor /= travel.traffic_factor
    ways[[0, 2]] *= factor
    yield from ways.T.tolist()


def _on_roads(network: RoadNetwork, hub: Place, homes: list[Place], reach_m: float) -> Floats:
    end, anchors = network.anchor(hub), [network.anchor(home) for home in homes]
    kerbs, cars = [anchor.kerb for anchor in anchors], network.tables.cars
    there, back = cars.costs(kerbs, [end.kerb])[:, 0], cars.costs([end.kerb], kerbs)[0]
    walks_m = [round(anchor.walk_m, 1) for anchor in anchors], network.walks_m(homes, end, reach_m)
    ways = np.array([*unpack_cost(there), *unpack_cost(back), *walks_m])
    ways[:, [bool(anchor.fault or end.fault) for anchor in anchors]] = np.inf
    return ways
