"""Work out a party's place, direction and hub from a booking's pick-up and drop-off."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cache

import numpy as np

from drt_core.files.tables.columns import DROP_OFF_KEYS
from drt_core.files.tables.coordinates import NEAR_KM
from drt_core.files.tables.import_findings import Busiest, Choices, Findings, Offer
from drt_core.files.tables.left_out import leave_out
from drt_core.files.tables.row_values import RowValues
from drt_core.files.tables.table import Table
from drt_core.model.distance import Point, apart_m
from drt_core.model.place import Place
from drt_core.model.scenario import Scenario
from drt_core.words import counted

_ENDS = {"pickup_stop": "", "dropoff_stop": "dropoff_"}
_ONE_STOP_M = 300  # stops of one name that are this close are two sides of a street


def look_up_stops(
    table: Table,
    rows: list[RowValues],
    hubs: Sequence[Place],
    stops: Sequence[Place],
    findings: Findings,
) -> set[str]:
    """Give each end that is a stop's id or name its coordinates. Returns the ids that are used."""
    if not table.has(*_ENDS):
        return set()
    by_name = defaultdict(list)
    for place in (*hubs, *stops):
        by_name[place.label.casefold()].append(place)
    known = {
        name: first
        for name, (first, *others) in by_name.items()
        if all(apart_m((first.lat, first.lon), (o.lat, o.lon)) <= _ONE_STOP_M for o in others)
    }
    known |= {_as_a_number(stop.id): stop for stop in stops}
    known |= {place.id: place for place in (*hubs, *stops)}
    used, unknown = set(), None
    for row in rows:
        for key, prefix in _ENDS.items():
            if (text := row.values.get(key)) is None or row.point(prefix):
                continue
            stop = known.get(text) or known.get(text.casefold()) or known.get(_as_a_number(text))
            if stop:
                used.add(stop.id)
                row.values |= {f"{prefix}lat": stop.lat, f"{prefix}lon": stop.lon}
                row.values[f"{prefix}stop_name"] = stop.name
            else:
                unknown = unknown or (table.header_of(key), text)
                shared = text.casefold() in by_name
                row.fault(key, "is the name of several stops" if shared else "is no known stop")
    if unknown and used <= {hub.id for hub in hubs}:
        findings.ask(
            "stops",
            f"The places are not coordinates but names or ids, such as {unknown[1][:60]!r} in "
            f"column {unknown[0]}. They need a table of those stops, with their coordinates. "
            + ("The stops at hand have none of them." if stops else "Addresses are not looked up."),
        )
    return used


def _as_a_number(stop_id: str) -> str:
    """Return a stop's id without leading zeros or a final ".0".

    On its way through a spreadsheet, 007 turns into 7 or 7.0.
    """
    return stop_id.removesuffix(".0").lstrip("0") or "0"


def orient(
    table: Table, rows: list[RowValues], base: Scenario, choices: Choices, findings: Findings
) -> list[RowValues]:
    """Give each row its direction and hub, and return those that start or end at a hub.

    The other end of the trip becomes the row's place.
    """
    if not table.has(*DROP_OFF_KEYS):
        return rows
    hubs, busiest = base.all_hubs(), _busiest(rows)

    @cache
    def nearest(point: Point) -> tuple[float, int]:
        gaps = ((apart_m(point, (hub.lat, hub.lon)), n) for n, hub in enumerate(hubs))
        return min(gaps, default=(float("inf"), 0))

    # Where no row has both ends, a row gives only the one that is not the hub.
    is_one_ended = not any(row.point() and row.point("dropoff_") for row in rows)

    def touches_no_hub(row: RowValues) -> bool:
        start, end = row.point(), row.point("dropoff_")
        from_hub = start is None
        if start and end:
            (gap_m, number), from_hub = min((nearest(end), False), (nearest(start), True))
            if gap_m > choices.hub_radius_m:
                return not row.faults or (0, 0) not in (start, end)  # unless a place is faulty
            if (far_km := apart_m(start, end) / 1000) > NEAR_KM and not row.faults:
                prefix = "dropoff_" if from_hub else ""
                lat, lon = np.abs(np.subtract(start, end))
                problem = f"puts the place {far_km:,.0f} km from the hub"
                row.fault(prefix + ("lat" if lat > lon else "lon"), problem)
            row.values |= {"direction": "to_hub", "hub": hubs[number].id if number else None}
        elif not row.faults:
            for prefix in _ENDS.values():
                lacking = [
                    f"{prefix}{k}" for k in ("lat", "lon") if f"{prefix}{k}" not in row.values
                ]
                if len(lacking) == 1 or (lacking and not is_one_ended):
                    row.fault(lacking[0], "is missing")
        if from_hub and end:
            row.values |= {"lat": end[0], "lon": end[1], "direction": "from_hub"}
        return False

    kept, sentence = leave_out(rows, touches_no_hub, "no hub at either end", findings)
    within = f"within {choices.hub_radius_m:,g} m of {'a' if base.hubs else 'the'} hub"
    if rows and not kept:
        cause = f"No trip starts or ends {within}." if hubs else "The scenario has no hub yet."
        findings.ask("hub_radius_m", f"{cause} {_busiest_in_words(busiest, base)}")
        findings.busiest = busiest
        return kept
    home = sum(row.values.get("direction") == "from_hub" for row in kept)
    text = f"In all, trips to the hub: {len(kept) - home:,}; from it: {home:,}. {sentence}"
    findings.offers["hub_radius_m"] = Offer(text.strip(), choices.hub_radius_m)
    if is_one_ended and kept:
        findings.notes.append("No trip has both its ends, so the hub is taken as the other one.")
    if busiest and busiest.trips > 2 * len(kept):
        findings.busiest = busiest
        findings.notes.append(_busiest_in_words(busiest, base))
    return kept


def _busiest(rows: list[RowValues]) -> Busiest | None:
    ends = [
        (point, row, prefix)
        for row in rows
        for prefix in _ENDS.values()
        if (point := row.point(prefix))
    ]
    if not ends:
        return None
    # By squares of about 100 m, since a GPS never gives the same point twice.
    squares = [(round(lat, 3), round(lon, 3)) for (lat, lon), _, _ in ends]
    [(square, trips)] = Counter(squares).most_common(1)
    point, row, prefix = ends[squares.index(square)]
    return Busiest(point, row.values.get(f"{prefix}stop_name"), trips)


def _busiest_in_words(busiest: Busiest | None, base: Scenario) -> str:
    if busiest is None:
        return ""
    lat, lon = busiest.point
    place = f"{lat:.5f},{lon:.5f}"
    if busiest.name:
        place = f"{busiest.name} at {place}"
    text = f"The busiest place is {place}, with {counted(busiest.trips, 'trip')}"
    if base.hub:
        text += (
            f", {apart_m(busiest.point, (base.hub.lat, base.hub.lon)) / 1000:,.1f} km from the hub"
        )
    return f"{text}."
