"""The columns that tables can have, and the many names that people give them."""

import re
import unicodedata
from typing import Literal, NamedTuple

Kind = Literal["riders", "cars", "stops", "hubs"]
Content = Literal[
    "text", "count", "metres", "rate", "lat", "lon", "time", "direction", "pair", "window"
]


class Column(NamedTuple):
    label: str
    content: Content
    fills: tuple[str, ...]  # a pair and a window fill two other columns
    names: frozenset[str]


def _column(label: str, content: Content, names: str, *fills: str) -> Column:
    return Column(label, content, fills, frozenset(names.split()))


def _joined(firsts: str, seconds: str) -> str:
    """Each word of one list with each of the other, in both orders."""
    return " ".join(f"{a}{b} {b}{a}" for a in firsts.split() for b in seconds.split())


_LAT = "lat latitude y breite breitengrad 纬度 ycoord"
_LON = "lon lng long longitude x lange langengrad 经度 xcoord"
_PAIR = "coordinates coordinate coords location position latlon latlng latlong latitudelongitude "
_PAIR += "lonlat lnglat longlat longitudelatitude gps geometry wkt point koordinaten 坐标 经纬度"
_ORIGIN, _DESTINATION = "origin orig start from home o 起点", "destination dest end to work d 终点"
_EARLY, _LATE = "earliest from start after min", "latest to until end before max"
_DEPART, _ARRIVE = "depart departure departuretime leave dep", "arrive arrival arrivaltime arr"
_BOARD = "pickup pickuptime boarding board window time timewindow tw"
_NAME = "name fullname label displayname 姓名 名称"

_PLACES = {
    "id": _column("Id", "text", "id no nr ref code " + _joined("stop hub", "id code")),
    "name": _column("Name", "text", f"{_NAME} stop " + _joined("stop hub", "name")),
    "lat": _column("Latitude", "lat", f"{_LAT} " + _joined("stop", _LAT)),
    "lon": _column("Longitude", "lon", f"{_LON} " + _joined("stop", _LON)),
    "position": _column("Latitude and longitude", "pair", _PAIR, "lat", "lon"),
}

COLUMNS: dict[Kind, dict[str, Column]] = {
    "riders": {
        "id": _column(
            "Id",
            "text",
            "id no nr ref code 编号 demandpoint demandpoints "
            + _joined("party rider passenger point demand customer", "id no"),
        ),
        "name": _column(
            "Name", "text", f"{_NAME} rider party " + _joined("rider passenger party", "name")
        ),
        "lat": _column("Latitude", "lat", f"{_LAT} " + _joined("pickup home", _LAT)),
        "lon": _column("Longitude", "lon", f"{_LON} " + _joined("pickup home", _LON)),
        "position": _column("Latitude and longitude", "pair", _PAIR, "lat", "lon"),
        "persons": _column(
            "Persons",
            "count",
            "persons person passengers passenger pax people riders "
            "size count demand personen anzahl 人数 partysize groupsize "
            + _joined(
                "numberof noof num number count", "persons passengers people riders passenger"
            ),
        ),
        "earliest": _column(
            "Earliest pick-up",
            "time",
            "earliest from start ready von fruhestens 最早 最早时间 " + _joined(_EARLY, _BOARD),
        ),
        "latest": _column(
            "Latest pick-up",
            "time",
            "latest to until end bis spatestens 最晚 最晚时间 " + _joined(_LATE, _BOARD),
        ),
        "window": _column(
            "Pick-up window",
            "window",
            "window timewindow timewindows zeitfenster 时间窗 "
            + _joined("pickup boarding", "window timewindow"),
            "earliest",
            "latest",
        ),
        "arrive_by": _column(
            "At the hub by",
            "time",
            "arriveby arrivalby arrival arrivaltime train "
            "traintime deadline due latestarrival hubby atthehubby ankunft 到达时间",
        ),
        "max_walk_m": _column(
            "Longest walk (m)",
            "metres",
            "maxwalk maxwalkm walk walkm walklimit "
            "longestwalk maxwalkdistance maxwalkingdistance maximumwalkingdistance",
        ),
        "direction": _column("Direction", "direction", "direction richtung"),
        "hub": _column("Hub", "text", "hub hubid"),
    },
    "cars": {
        "id": _column(
            "Id",
            "text",
            "id no nr ref code car vehicle sharedcar fahrzeug 编号 车辆 "
            + _joined("car vehicle", "id no"),
        ),
        "name": _column(
            "Name", "text", f"{_NAME} driver fahrer 司机 " + _joined("driver car", "name")
        ),
        "seats": _column(
            "Seats",
            "count",
            "seats seat capacity places freeseats numberofseats q "
            "maximumcapacity sitze platze 座位 座位数",
        ),
        "origin_id": _column("Origin id", "text", _joined(_ORIGIN, "id")),
        "origin_lat": _column("Origin latitude", "lat", f"{_LAT} " + _joined(_ORIGIN, _LAT)),
        "origin_lon": _column("Origin longitude", "lon", f"{_LON} " + _joined(_ORIGIN, _LON)),
        "origin": _column(
            "Origin, both coordinates",
            "pair",
            f"origin start from 起点 {_PAIR} " + _joined(_ORIGIN, _PAIR),
            "origin_lat",
            "origin_lon",
        ),
        "destination_id": _column("Destination id", "text", _joined(_DESTINATION, "id")),
        "destination_lat": _column("Destination latitude", "lat", _joined(_DESTINATION, _LAT)),
        "destination_lon": _column("Destination longitude", "lon", _joined(_DESTINATION, _LON)),
        "destination": _column(
            "Destination, both coordinates",
            "pair",
            "destination dest end to 终点 " + _joined(_DESTINATION, _PAIR),
            "destination_lat",
            "destination_lon",
        ),
        "depart_earliest": _column("Earliest departure", "time", _joined(_EARLY, _DEPART)),
        "depart_latest": _column("Latest departure", "time", _joined(f"{_LATE} by", _DEPART)),
        "depart_window": _column(
            "Departure window",
            "window",
            _joined(_DEPART, "window timewindow"),
            "depart_earliest",
            "depart_latest",
        ),
        "arrive_earliest": _column("Earliest arrival", "time", _joined(_EARLY, _ARRIVE)),
        "arrive_latest": _column("Latest arrival", "time", _joined(f"{_LATE} by", _ARRIVE)),
        "arrive_window": _column(
            "Arrival window",
            "window",
            _joined(_ARRIVE, "window timewindow"),
            "arrive_earliest",
            "arrive_latest",
        ),
        "max_runs": _column("Most runs", "count", "maxruns mostruns"),
        "cost_per_km": _column("Cost per km", "rate", "costperkm"),
        "cost_per_hour": _column("Cost per hour", "rate", "costperhour"),
        "cost_per_day": _column("Cost per day", "rate", "costperday"),
        "co2_g_per_km": _column("CO₂ per km (g)", "rate", "co2gperkm co2perkm"),
    },
    "stops": _PLACES,
    "hubs": _PLACES,
}
# Where a scenario keeps each kind.
KEYS: dict[Kind, str] = {"riders": "demand", "cars": "cars", "stops": "stops", "hubs": "hubs"}
_OTHER_UNITS = re.compile(r"\b(km|mi|miles?|ft|feet|yd|min|minutes)\b")


def squeezed(header: object) -> str:
    """Letters and digits only, without accents, and without a unit in brackets."""
    text = unicodedata.normalize("NFKD", str(header)).casefold()
    text = re.sub(
        r"[(\[].*?[)\]]", lambda unit: unit[0] if _OTHER_UNITS.search(unit[0]) else "", text
    )
    return "".join(filter(str.isalnum, text))


def guess_columns(kind: Kind, header: list[object]) -> list[str | None]:
    """The column that each header names, if any."""
    columns, names = COLUMNS[kind], [squeezed(cell) for cell in header]

    def named(name: str) -> str | None:
        return next((key for key, column in columns.items() if name in column.names), None)

    # GeoJSON's geometry outranks properties that repeat it, and its feature id yields to theirs.
    drawn = [named(name[8:]) if re.fullmatch("geometry.+", name) else None for name in names]
    guesses = [
        key or (None if named(name) in drawn else named(name))
        for key, name in zip(drawn, names, strict=True)
    ]
    if "featureid" in names and "id" not in guesses:
        guesses[names.index("featureid")] = "id"
    # Beside its own latitude column, a "location" or an "origin" is a name, not coordinates.
    return [None if key and set(columns[key].fills) & set(guesses) else key for key in guesses]


def lon_comes_first(header: object) -> bool:
    return bool(re.search("(lon|lng|long|longitude)lat|经纬", squeezed(header)))
