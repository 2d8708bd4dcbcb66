"""How long parties take to their hub, without the matrix between all of them."""

import numpy as np

from drt_core.model.party import Party
from drt_core.model.scenario import Scenario
from drt_core.roads.graph.cost_tables import Site
from drt_core.roads.graph.streets import unpack_cost
from drt_core.roads.network import RoadNetwork
from drt_core.routing.problem import hub_walk_s


def ways_to_hub_s(scenario: Scenario, network: RoadNetwork, parties: list[Party]) -> list[float]:
    """Return each party's direct drive to its hub in traffic, with the walk from the hub's kerb.

    It is 0 for a party that comes from the hub, or that no road joins to it.
    """
    ways_s, tables, settings = np.zeros(len(parties)), network.tables, scenario.settings
    for hub in scenario.all_hubs():
        anchors = {
            row: tables.anchor(Site((party.lat, party.lon)))
            for row, party in enumerate(parties)
            if not party.from_hub and scenario.hub_by_id(party.hub) is hub
        }
        kerbs = {row: anchor.kerb for row, anchor in anchors.items() if not anchor.fault}
        set_down = scenario.set_down_of(hub.id)
        end = tables.anchor(Site((hub.lat, hub.lon), True, set_down.point if set_down else None))
        if kerbs and not end.fault:
            drives_s = unpack_cost(tables.cars.costs(list(kerbs.values()), [end.kerb]))[0][:, 0]
            walk_s = hub_walk_s(settings, network.travel([hub], 0), hub.id)
            ways_s[list(kerbs)] = drives_s * settings.traffic_factor + walk_s
    return list(np.where(np.isfinite(ways_s), ways_s, 0).tolist())
