"""Find the area that a scenario or a user asks for: prepared before, in a file, or online."""

import hashlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from drt_core.errors import InputError
from drt_core.folders import cache_folder, write_file
from drt_core.jobs import Reporter, silent
from drt_core.model.scenario import AreaRef, Box, Scenario
from drt_core.roads.area import (
    SHIPPED,
    SHIPPED_BOX,
    Area,
    collector_paused,
    keep_extract,
    open_area,
)
from drt_core.roads.extract import Extract
from drt_core.roads.geo import box_for_places, check_area_size, contains
from drt_core.roads.osm_file import extent_of, read_osm


def area_for(scenario: Scenario, osm: Path | None = None, report: Reporter = silent) -> Area:
    """This follows the scenario's `area.file`. For a stranger's scenario use `known_area`."""
    ref = scenario.area or AreaRef()
    if osm is None:
        if area := known_area(scenario, report):
            return area
        osm = Path(ref.file) if ref.file else None
    if osm:
        box = ref.box
        if box is None and scenario.hub:
            box = box_for_places(scenario.hub, scenario.places().values())
        return area_from_file(osm, box, report)
    if ref.box:
        return area_from_server(ref.box, report)
    if ref.place:
        return area_of_place(ref.place, report)
    raise InputError(
        "There are no roads for this scenario: it lies outside the shipped map of Liechtenstein. "
        "Name a map file with --osm, or an area to download with --place or --box."
    )


def known_area(scenario: Scenario, report: Reporter = silent) -> Area | None:
    """The scenario's area if it is on this computer. It reads no path and calls no server."""
    ref = scenario.area or AreaRef()
    if ref.id:
        with suppress(InputError):
            return open_area(ref.id, report)
    if ref.file or ref.box or ref.place:
        return None
    anchor = next(iter(scenario.places().values()), None)
    if anchor is None or contains(SHIPPED_BOX, anchor.lat, anchor.lon):
        return open_area(str(SHIPPED.id), report)
    return None


def backdrop_for(scenario: Scenario, osm: Path | None = None) -> Area | None:
    """The area to draw on. A scenario with its own matrices needs none, and fetches none."""
    return known_area(scenario) if scenario.matrices and not osm else area_for(scenario, osm)


def area_from_file(path: Path, box: Box | None, report: Reporter = silent) -> Area:
    if box:
        check_area_size(box)
    if not path.is_file():
        raise InputError(f"There is no map file {path}.")

    def read() -> Extract:
        if path.suffix.lower() == ".graphml":
            from drt_core.roads.graphml import read_graphml  # brings osmnx

            return read_graphml(path, box)
        chosen = box or extent_of(path, report)
        check_area_size(chosen)
        return read_osm(path, chosen, report)

    status = path.stat()
    return _once(f"{path.resolve()} {status.st_size} {status.st_mtime_ns} {box}", read, report)


def area_from_server(box: Box, report: Reporter = silent) -> Area:
    check_area_size(box)

    def fetch() -> Extract:
        from drt_core.roads.download import download  # brings osmnx

        return download(box, report)

    return _once(f"download {box}", fetch, report)


def area_of_place(place: str, report: Reporter = silent) -> Area:
    def fetch() -> Extract:
        from drt_core.roads.download import download, search_places  # brings osmnx

        return download(search_places(place)[0].box, report)

    return _once(f"place {place}", fetch, report)


def _once(request: str, fetch: Callable[[], Extract], report: Reporter) -> Area:
    """Answer the same request from the cache from now on."""
    note = cache_folder("requests") / hashlib.sha256(request.encode(errors="replace")).hexdigest()
    with suppress(OSError, ValueError):
        return open_area(str(AreaRef(id=note.read_text()).id), report)
    with collector_paused():
        area = keep_extract(fetch(), report)
    write_file(note, area.id.encode())
    return area
