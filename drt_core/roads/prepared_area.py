"""A prepared area, and the two files behind it.

Its source is a small PBF in the data folder, named after its contents. Everything else is made
from that, lies in the cache folder, and is made again when it is missing, damaged or outdated.
"""

import hashlib
import json
import threading
import zipfile
import zlib
from collections import OrderedDict, defaultdict
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from drt_core.errors import InputError
from drt_core.folders import cache_folder, data_folder, replacing, shipped_root, write_file
from drt_core.garbage_collector import collector_paused
from drt_core.jobs import Reporter, silent
from drt_core.model.distance import m_per_degree
from drt_core.model.map_area import AreaRef, Box
from drt_core.model.matrices import Floats
from drt_core.model.scenario import Scenario
from drt_core.roads.access.kerbs import Ground
from drt_core.roads.access.mapped_hubs import Hub
from drt_core.roads.access.obstacles import Obstacles
from drt_core.roads.access.station_entrances import Entrance, Station
from drt_core.roads.geo import check_area_size
from drt_core.roads.graph.street_shapes import Shapes
from drt_core.roads.graph.streets import Streets
from drt_core.roads.network import RoadMap, RoadNetwork
from drt_core.roads.osm.extract import Extract
from drt_core.roads.osm.osm_file import read_osm, stated_box
from drt_core.roads.osm.pbf_writer import dump_pbf

SHIPPED = AreaRef(id="liechtenstein", name="Liechtenstein")
SHIPPED_BOX = Box(south=47.04, west=9.46, north=47.28, east=9.64)
_KEPT_OPEN = 4

_open: OrderedDict[Path, "Area"] = OrderedDict()
_locks: defaultdict[str, threading.Lock] = defaultdict(threading.Lock)


@dataclass(frozen=True, eq=False)
class Area:
    """A map area that is ready for planning: its roads, hubs, stops, homes and base map."""

    id: str
    box: Box
    hubs: tuple[Hub, ...]
    bus_stops: tuple[Hub, ...]
    road_map: RoadMap
    homes: Floats  # see buildings.py
    base_map: bytes  # JSON; see base_map.py
    remarks: tuple[str, ...] = ()  # what whoever asked for it should know

    def network(self, scenario: Scenario | None = None) -> RoadNetwork:
        return RoadNetwork(self.road_map, scenario)


def source_path(area_id: str) -> Path:
    if area_id == SHIPPED.id:
        return shipped_root() / "data" / "liechtenstein-2013-08-03.osm.pbf"
    return data_folder("areas") / f"{area_id}.osm.pbf"


def stored_ids() -> list[str]:
    """Return the ids of all stored areas but the shipped one."""
    sources = data_folder("areas").glob("[!.]*.osm.pbf")
    return sorted(path.name.removesuffix(".osm.pbf") for path in sources)


def stored_bytes(area_id: str) -> int:
    return sum(path.stat().st_size for path in _files(area_id) if path.exists())


def delete_files(area_id: str) -> None:
    with _locks[area_id]:
        _open.pop(_cache_path(area_id), None)
        for path in _files(area_id):
            path.unlink(missing_ok=True)


def _files(area_id: str) -> list[Path]:
    served = cache_folder("served").glob(f"{area_id}-*")  # its base map, for the browser
    return [source_path(area_id), _cache_path(area_id), *served]


def _cache_path(area_id: str) -> Path:
    return cache_folder("areas") / f"{area_id}.npz"


def keep_extract(extract: Extract, report: Reporter) -> Area:
    """Store an extract as an area's source, and return the prepared area."""
    check_area_size(extract.box)
    report("Saving the area", 0.45)
    return keep_source(dump_pbf(extract), report, extract)


def store_extract(extract: Extract) -> str:
    """Store an extract as an area's source without preparing it, and return the area's id."""
    content = dump_pbf(extract)
    write_file(source_path(_id_of(content)), content)
    return _id_of(content)


def _id_of(source: bytes) -> str:
    return hashlib.sha256(source).hexdigest()[:24]


def keep_source(content: bytes, report: Reporter = silent, extract: Extract | None = None) -> Area:
    """Store a source file, ours or a colleague's, and return the prepared area.

    A file that gives no area is not kept.
    """
    area_id = _id_of(content)
    path = source_path(area_id)
    was_there = path.exists()
    write_file(path, content)
    try:
        return open_area(area_id, report, extract)
    except BaseException:
        if not was_there:
            path.unlink(missing_ok=True)
        raise


def open_area(area_id: str, report: Reporter = silent, extract: Extract | None = None) -> Area:
    """Return an area from memory or from the cache, or else prepare it from its source.

    A caller who has just written the source can pass `extract` to save reading it again.
    """
    path = _cache_path(area_id)
    with _locks[area_id]:
        area = _open.pop(path, None) or _load(area_id, path)
        _open[path] = area = area or _prepare(area_id, path, report, extract)
        while len(_open) > _KEPT_OPEN:
            _open.popitem(last=False)
        return area


@cache
def rules_version() -> str:
    """Return a hash of this package's code, so that any change to it outdates cached areas."""
    sources = (path.read_bytes() for path in sorted(Path(__file__).parent.rglob("*.py")))
    return hashlib.sha256(b"".join(sources)).hexdigest()


def _load(area_id: str, path: Path) -> Area | None:
    try:
        with path.open("rb") as file, np.load(file) as stored:
            return _as_area(area_id, stored) if stored["version"] == rules_version() else None
    except (OSError, ValueError, KeyError, EOFError, RuntimeError, zipfile.BadZipFile, zlib.error):
        return None


@collector_paused()
def _prepare(area_id: str, path: Path, report: Reporter, extract: Extract | None) -> Area:
    source = source_path(area_id)
    if not source.is_file():
        raise InputError("The scenario's map area is not on this computer.")
    from drt_core.roads.prepare import prepare  # brings osmnx, which a cached area does not need

    if extract is None:
        box = SHIPPED_BOX if area_id == SHIPPED.id else stated_box(source)
        check_area_size(box)
        extract = read_osm(source, box, lambda doing, _: report(doing, 0.5))
    arrays = prepare(extract, report)
    with replacing(path) as draft:
        np.savez(draft, version=rules_version(), **arrays)
    return _as_area(area_id, arrays)


@collector_paused()
def _as_area(area_id: str, arrays: Any) -> Area:
    about = json.loads(arrays["about"].tobytes())
    box = Box(**about["box"])
    drive, walk = (
        Streets(*(arrays[f"{mode}_{field}"] for field in Streets._fields))
        for mode in ("drive", "walk")
    )
    hubs, bus_stops = (tuple(Hub(*each) for each in about[key]) for key in ("hubs", "bus_stops"))
    stations = [
        Station(tuple(centre), reach_m, [Entrance(*e) for e in doors], terminal and tuple(terminal))
        for centre, reach_m, doors, terminal in about["stations"]
    ]
    scale = m_per_degree(float(drive.points[:, 0].mean()))
    obstacles = Obstacles(arrays["obstacle_steps"], arrays["obstacle_kinds"], scale)
    ground = Ground(box, Shapes(drive, scale), Shapes(walk, scale), obstacles)
    road_map = RoadMap(ground, about["names"], stations)
    homes, base_map = arrays["homes"], arrays["base_map"].tobytes()
    return Area(area_id, box, hubs, bus_stops, road_map, homes, base_map)
