"""Preparing an area and timing its roads, beside one networkx Dijkstra for each point (Unix).

Usage: python -m benchmarks.roads FILE LAT LON, where LAT and LON are the hub's.
"""

import os
import resource
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import networkx as nx
import numpy as np

from benchmarks.made_up import make_up_demand
from benchmarks.scenarios import print_table
from drt_core import Scenario
from drt_core.jobs import silent
from drt_core.model.place import Place
from drt_core.roads import prepared_area as area_module
from drt_core.roads.area_lookup import area_from_file
from drt_core.roads.geo import box_around
from drt_core.roads.graph.street_graphs import street_graph
from drt_core.roads.osm.osm_file import read_osm

rows: list[dict[str, object]] = []


@contextmanager
def timed(what: str) -> Iterator[None]:
    started_s = time.perf_counter()
    yield
    peak_mb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
    rows.append({"step": what, "s": round(time.perf_counter() - started_s, 3), "peak MB": peak_mb})


def measure(path: Path, hub: Place) -> None:
    with timed("first preparation"):
        area_from_file(path, None)
    area_module._open.clear()
    with timed("from the cache"):
        area = area_from_file(path, None)
    network, zone = area.network(Scenario(hub=hub)), box_around([(hub.lat, hub.lon)], 6000)
    network.travel([hub], 0)  # loads the kernel
    # Half of the 160 made-up origins stand in for the 80 cars' destinations.
    scenario = make_up_demand(Scenario(hub=hub), network, zone, 201, 160)
    *places, added = scenario.places().values()
    with timed(f"all matrices, {len(places)} places"):
        network.travel(places, 400)
    with timed("one place added"):
        network.travel([*places, added], 400)
    graph = street_graph(read_osm(area_module.source_path(area.id), area.box, silent), "drive")
    nodes = list(graph)
    points = np.array([(graph.nodes[node]["y"], graph.nodes[node]["x"]) for node in nodes])
    starts = [nodes[np.hypot(*(points - (p.lat, p.lon)).T).argmin()] for p in places]
    with timed("networkx, driving times only"):
        for start in starts:
            nx.single_source_dijkstra_path_length(graph, start, weight="travel_time")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.environ["DRT_CACHE_DIR"] = os.environ["DRT_DATA_DIR"] = folder
        measure(Path(sys.argv[1]), Place(id="M", lat=float(sys.argv[2]), lon=float(sys.argv[3])))
    print_table(Path(sys.argv[1]).name, rows)
