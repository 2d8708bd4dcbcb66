"""The slow step for a new area: from an extract to everything that the cache holds."""

import json
from typing import Any

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from drt_core.errors import InputError
from drt_core.jobs import Reporter
from drt_core.model.matrices import Ints
from drt_core.roads.access.mapped_hubs import find_bus_stops, find_facilities, hubs_of
from drt_core.roads.access.obstacles import find_obstacles
from drt_core.roads.access.station_entrances import find_stations
from drt_core.roads.base_map import draw_base_map
from drt_core.roads.graph.street_graphs import Mode, street_graph
from drt_core.roads.graph.streets import LANE, STREET, Streets
from drt_core.roads.graph.turns import Turns
from drt_core.roads.osm.buildings import find_homes
from drt_core.roads.osm.extract import Extract
from drt_core.roads.osm.speeds import CLASS_KMH

_LANES = ("service", "track")


def prepare(extract: Extract, report: Reporter) -> dict[str, Any]:
    """Compute all that the cache holds for an area, as arrays by name."""
    names: dict[str, int] = {}
    arrays: dict[str, Any] = {}
    steps: tuple[tuple[Mode, str, float], ...] = (
        ("drive", "roads", 0.55),
        ("walk", "footpaths", 0.7),
    )
    for mode, what, share in steps:
        report(f"Linking {what}", share)
        turns = Turns(street_graph(extract, mode), extract, driving=mode == "drive")
        streets = _flatten(turns, names) if turns.edges else None
        if streets is None or not (streets.open_sided & (streets.part >= 0)).any():
            raise InputError("There are no streets in this area that cars can use and stop in.")
        arrays |= {f"{mode}_{field}": array for field, array in streets._asdict().items()}
    report("Drawing the base map", 0.9)
    about: dict[str, Any] = {"box": extract.box.to_dict(), "names": list(names)}
    facilities = find_facilities(extract)
    about |= {"hubs": hubs_of(facilities, extract.box), "bus_stops": find_bus_stops(extract)}
    about["stations"] = find_stations(extract, facilities)
    arrays["homes"] = find_homes(extract)
    arrays["obstacle_steps"], arrays["obstacle_kinds"] = find_obstacles(extract)
    for key, value in (("about", about), ("base_map", draw_base_map(extract))):
        arrays[key] = np.frombuffer(json.dumps(value, separators=(",", ":")).encode(), np.uint8)
    return arrays


def _flatten(turns: Turns, names: dict[str, int]) -> Streets:
    edges = [data for _, _, data in turns.edges]

    def column(key: str) -> Any:
        return np.array([edge[key] for edge in edges])

    arcs = np.array(list(turns.arcs())).reshape(-1, 3)
    arc_from, arc_to = arcs[:, 0].astype(np.int64), arcs[:, 1].astype(np.int64)
    edge_of = np.array([trail[-1] for trail in turns.states])
    came, goes, restricted = edge_of[arc_from], edge_of[arc_to], column("restricted")
    street = column("street")
    if turns.driving:
        arc_restricted = restricted[goes] & ~restricted[came]
        part = _both_ways_round(_parts(arc_from, arc_to, len(edge_of))[: len(edges)], street)
    else:
        at_a_gate = np.array([turns.nodes[end]["restricted"] for _, end, _ in turns.edges])
        arc_restricted = restricted[goes] | (at_a_gate[came] & (street[came] != street[goes]))
        part = _parts(arc_from[~arc_restricted], arc_to[~arc_restricted], len(edges))
    points, owner = shapely.get_coordinates([e["geometry"] for e in edges], return_index=True)
    highway = column("highway")
    return Streets(
        time_s=column("travel_time"),
        length_m=column("length"),
        name=np.array([names.setdefault(edge["name"], len(names)) for edge in edges]),
        open_sided=column("open_sided"),
        unsafe=column("unsafe"),
        residential=np.isin(highway, ("residential", "living_street")),
        fits_a_bus=column("fits_a_bus"),
        rank=np.select(
            [np.isin(highway, _LANES), np.isin(highway, list(CLASS_KMH))], [LANE, STREET]
        ),
        part=part,
        point_start=np.searchsorted(owner, np.arange(len(edges) + 1)),
        points=points[:, ::-1].copy(),
        edge_of=edge_of,
        arc_start=np.searchsorted(arc_from, np.arange(len(edge_of) + 1)),
        arc_to=arc_to,
        arc_delay_s=arcs[:, 2].copy(),
        arc_restricted=arc_restricted,
    )


def _parts(arc_from: Ints, arc_to: Ints, n_states: int) -> Ints:
    links = coo_array((np.ones(len(arc_to)), (arc_from, arc_to)), shape=(n_states, n_states))
    part = connected_components(links, connection="strong")[1]
    # An edge that is a part of its own, such as a one-way dead end, leads nowhere and back.
    in_a_loop = np.bincount(part) > 1
    in_a_loop[part[arc_from[arc_from == arc_to]]] = True
    return np.where(in_a_loop[part], part, -1).astype(np.int64)


def _both_ways_round(part: Ints, street: Ints) -> Ints:
    """Give both directions of each street the same connected part.

    A ring with nowhere to turn would otherwise be a separate part in each direction.
    """
    lowest = np.full(street.max() + 1, part.max())
    np.minimum.at(lowest, street[part >= 0], part[part >= 0])
    return np.where(part >= 0, lowest[street], -1)
