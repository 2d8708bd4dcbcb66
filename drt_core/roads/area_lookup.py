"""Find the area that a scenario or a user asks for: prepared before, in a file, or online."""

import hashlib
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from drt_core.errors import CancelledError, InputError
from drt_core.folders import cache_folder, write_file
from drt_core.garbage_collector import collector_paused
from drt_core.jobs import Reporter, silent
from drt_core.model.map_area import AreaRef, Box
from drt_core.model.place import Place
from drt_core.model.scenario import Scenario
from drt_core.roads.geo import box_for_places, check_area_size, contains, sides_km, zone_of
from drt_core.roads.osm.extract import Extract
from drt_core.roads.osm.osm_file import extent_of, read_osm
from drt_core.roads.prepared_area import (
    SHIPPED,
    SHIPPED_BOX,
    Area,
    delete_files,
    keep_extract,
    open_area,
    rules_version,
    store_extract,
)

_WHOLE = "with decoration, barriers and entrances:"
_UNDECORATED = "The map has all that planning needs, but no buildings or green land."


def area_for(scenario: Scenario, osm: Path | None = None, report: Reporter = silent) -> Area:
    """Return a scenario's area, reading a map file or downloading one if necessary.

    This reads the path in the scenario's `area.file`, so for a stranger's scenario use
    `known_area`.
    """
    ref = scenario.area or AreaRef()
    if osm is None:
        if area := known_area(scenario, report):
            return area
        osm = Path(ref.file) if ref.file else None
    if osm:
        box = ref.box
        if box is None and scenario.hub:
            box = box_for_places(scenario.hub, [*scenario.places().values(), *_zone_ends(scenario)])
        return area_from_file(osm, box, report)
    if ref.box:
        return area_from_server(ref.box, report)
    if ref.place:
        return area_of_place(ref.place, report)
    raise InputError(
        "There are no roads for this scenario: it lies outside the shipped map of Liechtenstein. "
        "Name a map file with --osm (osm= in Python), or an area to download with --place or --box."
    )


def _zone_ends(scenario: Scenario) -> list[Place]:
    hubs = [(hub.lat, hub.lon) for hub in scenario.all_hubs()]
    if not scenario.forecast or (zone := zone_of(scenario.forecast, hubs)).is_empty:
        return []
    south, west, north, east = zone.bounds
    return [Place.model_construct(id="?", lat=a, lon=b) for a, b in ((south, west), (north, east))]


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
    """Return the area in a map file, cut to `box` if given, preparing it on first use."""
    if box:
        check_area_size(box)
    if not path.is_file():
        raise InputError(f"There is no map file {path}.")

    def read() -> Extract:
        if path.suffix.lower() == ".graphml":
            from drt_core.roads.osm.graphml import read_graphml  # brings osmnx

            return read_graphml(path, box)
        chosen = box or extent_of(path, report)
        check_area_size(chosen)
        return read_osm(path, chosen, report)

    # Under new rules a file is read again, since they may need more of its tags.
    status = path.stat()
    request = f"{path.resolve()} {status.st_size} {status.st_mtime_ns} {box} {rules_version()}"
    if area := _recall(request, report):
        return area
    with collector_paused():
        area = keep_extract(read(), report)
    _remember(request, area.id)
    return area


def area_from_server(box: Box, report: Reporter = silent, renew: bool = False) -> Area:
    """Return the area in a box, downloading it unless that was done before.

    With `renew`, an earlier download that lacks something is used only if a new one fails.
    """
    check_area_size(box)
    request = f"download {box}"
    if area := _recall(f"{_WHOLE} {request}" if renew else request, report):
        return area
    try:
        return _download(box, request, report)
    except InputError as error:
        if area := _recall(request, report):
            return replace(area, remarks=(f"This is an earlier download of that box. {error}",))
        raise


@collector_paused()
def _download(box: Box, request: str, report: Reporter) -> Area:
    from drt_core.roads.osm.download import (
        decorate,
        download,  # brings osmnx
    )

    extract, remarks = download(box, report), []
    try:
        decorate(extract, report)
    except InputError as error:
        cause = str(error).partition(". ")[0].rstrip(".")
        remarks = [f"{_UNDECORATED} {cause}."]
    except (CancelledError, KeyboardInterrupt):
        _remember(request, store_extract(extract), [_UNDECORATED])
        raise
    area = keep_extract(extract, report)
    _remember(request, area.id, remarks)
    if not remarks:
        _remember(f"{_WHOLE} {request}", area.id)
    return replace(area, remarks=tuple(remarks))


def area_of_place(place: str, report: Reporter = silent) -> Area:
    """Search for a place by name, and return the area of the first match."""
    if area := _recall(request := f"place {place}", report):
        return area
    from drt_core.roads.osm.place_search import search_places  # brings osmnx

    first, *others = search_places(place)
    width_km, height_km = sides_km(first.box)
    taken = f"“{place}” was taken as {first.name} ({width_km:,.0f} × {height_km:,.0f} km)."
    if others:
        taken += f" It might also be {'; or '.join(other.name for other in others[:3])}."
    try:
        area = area_from_server(first.box, report)
    except InputError as error:
        raise InputError(f"{taken} {error}") from error
    area = replace(area, remarks=(taken, *area.remarks))
    _remember(request, area.id, area.remarks)
    return area


def remove_area(area_id: str) -> None:
    """Delete an area's files, and the notes of the requests for it, which name its place."""
    try:
        delete_files(area_id)
        for note in cache_folder("requests").iterdir():
            if note.read_bytes().partition(b"\n")[0] == area_id.encode():
                note.unlink()
    except OSError as error:
        raise InputError(f"Cannot remove {error.filename}: {error.strerror}.") from error


def _note(request: str) -> Path:
    """Return the path of the file that remembers a request's answer.

    The file holds the area's id, and then one remark on each line.
    """
    return cache_folder("requests") / hashlib.sha256(request.encode(errors="replace")).hexdigest()


def _recall(request: str, report: Reporter) -> Area | None:
    with suppress(OSError, ValueError):
        area_id, *remarks = _note(request).read_text("utf-8").splitlines()
        area = open_area(str(AreaRef(id=area_id).id), report)
        return replace(area, remarks=tuple(remarks))
    return None


def _remember(request: str, area_id: str, remarks: Sequence[str] = ()) -> None:
    write_file(_note(request), "\n".join([area_id, *remarks]).encode(errors="replace"))
