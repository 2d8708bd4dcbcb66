"""The slow step for a new area: from an extract to everything that the cache holds."""

import json
from typing import Any

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from drt_core.errors import InputError
from drt_core.jobs import Reporter
from drt_core.roads.base_map import draw_base_map
from drt_core.roads.extract import Extract
from drt_core.roads.graphs import Mode, street_graph
from drt_core.roads.hubs import find_bus_stops, find_hubs
from drt_core.roads.streets import Streets
from drt_core.roads.turns import Turns

_SMALLEST_WALK_PART_M = 1500  # a loose scrap of footpath must not catch a rider


def prepare(extract: Extract, report: Reporter) -> dict[str, Any]:
    """Arrays by name."""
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
        if streets is None or not streets.boardable.any():
            raise InputError("There are no streets in this area that cars can use and stop in.")
        arrays |= {f"{mode}_{field}": array for field, array in streets._asdict().items()}
    report("Drawing the base map", 0.9)
    about = {"box": extract.box.to_dict(), "names": list(names), "hubs": find_hubs(extract)}
    about["bus_stops"] = find_bus_stops(extract)
    for key, value in (("about", about), ("base_map", draw_base_map(extract))):
        arrays[key] = np.frombuffer(json.dumps(value, separators=(",", ":")).encode(), np.uint8)
    return arrays


def _flatten(turns: Turns, names: dict[str, int]) -> Streets:
    edges = [data for _, _, data in turns.edges]

    def column(key: str) -> Any:
        return np.array([edge[key] for edge in edges])

    arcs = np.array(list(turns.arcs())).reshape(-1, 3)
    arc_from, arc_to = arcs[:, 0].astype(np.int64), arcs[:, 1].astype(np.int64)
    n_states, length_m = len(turns.states), column("length")
    links = coo_array((np.ones(len(arcs)), (arc_from, arc_to)), shape=(n_states, n_states))
    part = connected_components(links, connection="strong")[1][: len(edges)]
    # An edge that is a part of its own, such as a one-way dead end, leads nowhere and back.
    in_a_loop = np.bincount(part) > 1
    in_a_loop[part[arc_from[(arc_from == arc_to) & (arc_from < len(edges))]]] = True
    part_m = np.bincount(part, length_m) * in_a_loop
    least_m = part_m.max() if turns.driving else min(part_m.max(), 2 * _SMALLEST_WALK_PART_M)
    usable = (part_m[part] >= least_m) & in_a_loop[part]
    if not turns.driving:  # however small, a part with a road in it is where a kerb may be
        usable |= np.isin(part, part[column("residential")])
    points, owner = shapely.get_coordinates([e["geometry"] for e in edges], return_index=True)
    return Streets(
        time_s=column("travel_time"),
        length_m=length_m,
        name=np.array([names.setdefault(edge["name"], len(names)) for edge in edges]),
        boardable=column("kerb") & usable,
        residential=column("residential"),
        point_start=np.searchsorted(owner, np.arange(len(edges) + 1)),
        points=points[:, ::-1].copy(),
        edge_of=np.array([trail[-1] for trail in turns.states]),
        arc_start=np.searchsorted(arc_from, np.arange(n_states + 1)),
        arc_to=arc_to,
        arc_delay_s=arcs[:, 2].copy(),
    )
