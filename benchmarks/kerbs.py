"""How far buildings walk to their own kerb.

Usage: python -m benchmarks.kerbs FILE [FILE ...]
"""

import os
import sys
import tempfile
from pathlib import Path

import numpy as np

from benchmarks.scenarios import print_table
from drt_core.jobs import silent
from drt_core.model.distance import apart_m
from drt_core.model.place import Place
from drt_core.roads.area_lookup import area_from_file
from drt_core.roads.geo import contains
from drt_core.roads.osm.osm_file import read_osm
from drt_core.roads.prepared_area import Area, source_path

SAMPLE, FAR_M, ROUNDABOUT = 400, 400, 3


def buildings(area: Area) -> list[Place]:
    extract = read_osm(source_path(area.id), area.box, silent)
    outlines = (way.nodes[1:] for way in extract.ways.values() if "building" in way.tags)
    corners = ([extract.points[n] for n in nodes if n in extract.points] for nodes in outlines)
    centres = [np.mean(each, axis=0).round(6).tolist() for each in corners if each]
    centres = [centre for centre in centres if contains(area.box, *centre)]
    chosen = np.random.default_rng(0).permutation(len(centres))[:SAMPLE]
    return [Place(id=str(n), lat=centres[n][0], lon=centres[n][1]) for n in chosen]


def measure(path: Path) -> dict[str, object]:
    area = area_from_file(path, None)
    network, places = area.network(), buildings(area)
    walks_m = network.travel(places, 0).walk_m.diagonal() if places else np.zeros(0)
    straight_m = [apart_m((p.lat, p.lon), network.kerb(p)[:2]) for p in places]
    served = np.isfinite(walks_m)
    spots = np.reshape([(p.lat, p.lon) for p in places], (-1, 2)) * area.road_map.ground.roads.scale
    nearest_m = [np.hypot(*(network.tables.kerbs.nearest(spot) - spot)) for spot in spots]
    far = served & (walks_m > FAR_M)
    past_own, past_any = (
        far & (walks_m > ROUNDABOUT * np.array(m)) for m in (straight_m, nearest_m)
    )
    for row in np.flatnonzero(past_any):
        where = f"{places[row].lat}, {places[row].lon}"
        print(f"{path.name}: {where} walks {walks_m[row]:.0f} m for {nearest_m[row]:.0f} m")
    return {
        "extract": path.name,
        "buildings": len(places),
        "median m": round(float(np.median(walks_m[served]))) if served.any() else None,
        f"over {FAR_M} m": int(far.sum()),
        "and 3 × the line to it": int(past_own.sum()),
        "to the nearest": int(past_any.sum()),
        "no kerb": int((~served).sum()),
    }


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.environ["DRT_CACHE_DIR"] = os.environ["DRT_DATA_DIR"] = folder
        print_table("Walks to the own kerb", [measure(Path(name)) for name in sys.argv[1:]])
