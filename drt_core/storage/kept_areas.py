"""The prepared areas that one owner has. Visitors share the files, but see only their own."""

from functools import cache
from typing import NamedTuple

from drt_core.errors import InputError
from drt_core.roads.area_lookup import remove_area
from drt_core.roads.geo import centre_of, sides_km
from drt_core.roads.osm.osm_file import stated_box
from drt_core.roads.prepared_area import source_path, stored_bytes, stored_ids
from drt_core.storage.database import transaction
from drt_core.storage.library import LOCAL, Library


class KeptArea(NamedTuple):
    id: str
    name: str
    size_bytes: int
    prepared_at: float


def kept_areas(library: Library) -> list[KeptArea]:
    """Return the owner's prepared areas, the newest first.

    The computer's own user also has those that no one claims, such as the command line's.
    """
    with transaction(library.path) as db:
        rows = db.execute("SELECT owner, id, name FROM areas").fetchall()
    names = {area_id: name for owner, area_id, name in rows if owner == library.owner}
    claimed = {area_id for _, area_id, _ in rows}
    areas = (
        KeptArea(
            each,
            names.get(each) or _where(each),
            stored_bytes(each),
            source_path(each).stat().st_mtime,
        )
        for each in stored_ids()
        if each in names or (library.owner == LOCAL and each not in claimed)
    )
    return sorted(areas, key=lambda area: -area.prepared_at)


@cache
def _where(area_id: str) -> str:
    """Describe an area by its size and centre, for when no scenario has given it a name."""
    try:
        box = stated_box(source_path(area_id))
    except InputError:
        return "A damaged area"
    (width_km, height_km), (lat, lon) = sides_km(box), centre_of(box)
    return f"{width_km:.0f} × {height_km:.0f} km round {lat:.2f}, {lon:.2f}"


def give_up_area(library: Library, area_id: str) -> None:
    """Take an area off the owner's list, and remove its files if no one else has it."""
    if area_id not in (area.id for area in kept_areas(library)):
        return
    with transaction(library.path) as db:
        db.execute("DELETE FROM areas WHERE owner = ? AND id = ?", (library.owner, area_id))
        if not db.execute("SELECT 1 FROM areas WHERE id = ?", [area_id]).fetchone():
            remove_area(area_id)
