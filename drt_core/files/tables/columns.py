"""The columns that tables can have, and the many names that people give them.

A party's and a car's own keys bring their columns from where they are declared.
"""

from typing import Literal, NamedTuple

from drt_core.model.car import Car
from drt_core.model.declarations import ARRIVE, DEPART, WISHED, Content, joined
from drt_core.model.party import BOOKED, Party
from drt_core.model.record import Record

# Trips are observed ones, and people a population.
Kind = Literal["riders", "cars", "stops", "hubs", "trains", "trips", "zones", "people"]


class Column(NamedTuple):
    """A column that a table can have, with the headers by which it is recognised."""

    label: str
    content: Content
    fills: tuple[str, ...]  # a pair and a window fill two other columns
    ranks: dict[str, int]  # by name. Names of rank 0 are sure; the others yield to a lower rank.


def _column(label: str, content: Content, *names: str, fills: str = "") -> Column:
    ranks = {name: rank for rank, own in reversed(list(enumerate(names))) for name in own.split()}
    return Column(label, content, tuple(fills.split()), ranks)


def _columns_of(record: type[Record]) -> dict[str, Column]:
    """Return a column for each key that the record declares as one."""
    return {
        name: _column(key.title, key.content, *key.headers)
        for name, key in record.declared().items()
        if key.content
    }


_LAT = "lat latitude breite breitengrad 纬度 緯度 위도 широта"
_LON = "lon lng long longitude lange langengrad 经度 経度 경도 долгота"
_Y, _X = (
    "y ycoord ycoordinate northing north hochwert",
    "x xcoord xcoordinate easting east rechtswert",
)
_PAIR = "coordinates coordinate coords location position latlon latlng latlong latitudelongitude "
_PAIR += "lonlat lnglat longlat longitudelatitude gps geometry wkt point koordinaten 坐标 经纬度"
_ORIGIN, _DEPOT = "origin orig start from home o 起点", "depot garage base"
_DESTINATION = "destination dest end to work d 终点"
_PICK_UP = "pickup pu origin orig o from start source board boarding einstieg 起点 上车"
_DROP_OFF = "dropoff do destination dest d to end target alight alighting ziel ausstieg 终点 下车"
_STOP = "id stop stopid stopcode stopno station stationid locationid haltestelle"
_STOP_NAME = "name stopname stationname location place point"
_AT = "time datetime timestamp at ts zeit"
_PICK_UP_TIME = joined("pickup departure depart boarding start started origin abfahrts", _AT)
_PICK_UP_TIME += "pickup departure depart abfahrt"
_DROP_OFF_TIME = joined("dropoff alighting end ended destination", _AT) + "dropoff"
_ID = "id no nr ref code 编号"
_ROW_ID = "index fid objectid"
_NAME = "name fullname label displayname 姓名 名称 氏名 名前 이름 성명 имя фио название"


def _place(title: str, prefix: str, pair_key: str, *ends: str) -> dict[str, Column]:
    """Return the columns for one place's coordinates.

    `ends` are the words that go with "lat" in a header, the surest first. An _ stands for no word.
    """

    def names(own: str, words: str) -> str:
        return joined(words, own) + (own if "_" in words else "")

    def axis(key: Literal["lat", "lon"], label: str, degrees: str, metres: str) -> Column:
        nested = joined(" ".join(ends), "location point position coords stop station geo")
        ranked = [names(own, words) for own in (degrees, metres) for words in ends]
        label = f"{title} {label}".strip().capitalize()
        return _column(label, key, *ranked, joined(nested, f"{degrees} {metres}"))

    both = f"{title}, both coordinates" if title else "Latitude and longitude"
    pairs = [names(_PAIR, words) for words in ends]
    return {
        f"{prefix}lat": axis("lat", "latitude", _LAT, _Y),
        f"{prefix}lon": axis("lon", "longitude", _LON, _X),
        pair_key: _column(both, "pair", *pairs, " ".join(ends), fills=f"{prefix}lat {prefix}lon"),
    }


def _window(label: str, first: str, last: str, *names: str) -> Column:
    return _column(label, "window", *names, fills=f"{first} {last}")


_OF_ANY_ROW = {
    "date": _column(
        "Date",
        "date",
        "",
        joined("service operating travel trip ride pickup departure", "date day") + "betriebstag",
        "date datum 日期 日付 날짜 дата",
        "day tag shiftdate startdate",
        "bookingdate requestdate",
    ),
    "day_name": _column(
        "Day's name or number", "text", "", "", "", "", "day tag weekday wochentag date datum"
    ),
    "status": _column("Status", "status", "status state 状态 状態 상태 статус"),
    "cancelled": _column(
        "Cancelled, yes or no",
        "flag",
        "cancelled canceled iscancelled iscanceled storniert cancelledat canceledat noshow "
        + joined("cancel cancellation", "reason"),
    ),
    "crs": _column("Coordinate system", "text", "crs epsg srid"),
    "exact_times": _column("Times as written, yes or no", "flag", "exacttimes"),
}
_TRIP = {
    **_place("", "", "position", "_ pickup home", f"{_PICK_UP} stop"),
    **_place("Drop-off", "dropoff_", "dropoff", "dropoff", _DROP_OFF),
    "pickup_stop": _column(
        "Pick-up stop's id",
        "text",
        "",
        joined(_PICK_UP, _STOP) + "stopid stopcode",
        joined(_PICK_UP, _STOP_NAME) + "stop haltestelle pickup origin source",
    ),
    "dropoff_stop": _column(
        "Drop-off stop's id",
        "text",
        "",
        joined("dropoff do destination dest to end alight alighting ziel ausstieg", _STOP),
        joined(_DROP_OFF, _STOP_NAME) + "dropoff destination ziel",
    ),
    "pickup_time": _column(
        "Pick-up time, wished or actual",
        "time",
        "",
        joined(WISHED, f"{_PICK_UP_TIME} time") + "wunschzeit",
        _PICK_UP_TIME,
        "time datetime timestamp when zeit uhrzeit 时间 時刻 시간 время date datum",
        "requesttime rqtime",
    ),
    "dropoff_time": _column("Drop-off time, wished or actual", "time", "", _DROP_OFF_TIME),
}
_PLACES = {
    "id": _column("Id", "text", _ID + joined("stop hub", "id"), "stopcode hubcode", _ROW_ID),
    "name": _column(
        "Name", "text", f"{_NAME} stop" + joined("stop hub", "name"), "station haltestelle"
    ),
    **_place("", "", "position", "_ stop", "hub"),
    "location_type": _column("Kind of place in a GTFS feed", "text", "locationtype"),
    "crs": _OF_ANY_ROW["crs"],
}

COLUMNS: dict[Kind, dict[str, Column]] = {
    "riders": {
        "id": _column(
            "Id",
            "text",
            f"{_ID} demandpoint demandpoints" + joined("party point demand", "id no"),
            joined("booking request trip ride order", "id no nr ref number reference")
            + "booking request",
            joined("rider passenger customer person user client", "id no"),
            f"stopid {_ROW_ID}",
        ),
        "name": _column(
            "Name",
            "text",
            f"{_NAME} rider party" + joined("rider passenger party", "name"),
            "passenger person customer client customername clientname fahrgast",
            "stopname",
        ),
        **_TRIP,
        **_columns_of(Party),
        "window": _window(
            "Pick-up window",
            "earliest",
            "latest",
            "window timewindow timewindows zeitfenster 时间窗"
            + joined("pickup boarding", "window timewindow"),
            "pickuptime pickup time",
        ),
        "booked_on": _column("Date of booking", "date", "", "", "", "", "", BOOKED),
        "drawn_bookings": _column("Made-up booking times, yes or no", "flag", "drawnbookings"),
        "tolerance_min": _column("Tolerance (min)", "minutes", "tolerance flexibility toleranz"),
        "hub_name": _column("Hub's name", "text", "hubname"),
        "hub_lat": _column("Hub's latitude", "lat", joined("hub", _LAT)),
        "hub_lon": _column("Hub's longitude", "lon", joined("hub", _LON)),
        **_OF_ANY_ROW,
    },
    "cars": {
        "id": _column(
            "Id",
            "text",
            f"{_ID} car vehicle sharedcar fahrzeug 车辆" + joined("car vehicle", "id no"),
            "van" + joined("van", "id no"),
            _ROW_ID,
        ),
        "name": _column(
            "Name",
            "text",
            f"{_NAME} driver fahrer 司机" + joined("driver car", "name"),
            joined("vehicle van", "name"),
        ),
        **_columns_of(Car),
        "origin_id": _column("Origin id", "text", joined(_ORIGIN, "id"), joined(_DEPOT, "id")),
        "origin_name": _column(
            "Origin name", "text", joined(f"{_ORIGIN} {_DEPOT}", "name"), _DEPOT
        ),
        **_place("Origin", "origin_", "origin", f"_ {_ORIGIN}", _DEPOT),
        "destination_id": _column("Destination id", "text", joined(_DESTINATION, "id")),
        "destination_name": _column("Destination name", "text", joined(_DESTINATION, "name")),
        **_place("Destination", "destination_", "destination", _DESTINATION),
        "depart_window": _window(
            "Departure window",
            "depart_earliest",
            "depart_latest",
            joined(DEPART, "window timewindow"),
        ),
        "arrive_window": _window(
            "Arrival window",
            "arrive_earliest",
            "arrive_latest",
            joined(ARRIVE, "window timewindow"),
        ),
        "shift": _window(
            "Shift",
            "depart_earliest",
            "arrive_latest",
            "",
            "shift schicht hours" + joined("shift duty working operating", "hours times"),
        ),
        **_OF_ANY_ROW,
    },
    "stops": _PLACES,
    "hubs": _PLACES,
    "zones": {
        "name": _column(
            "Name", "text", "", _NAME, "zone district area ward bezirk nom nome nombre"
        ),
        **_place("", "", "position", "_"),
        "crs": _OF_ANY_ROW["crs"],
    },
    "people": {
        "people": _column(
            "People who live there",
            "text",  # whether 1.234 has decimals follows from the whole column
            "",
            "population pop people residents inhabitants persons einwohner bevolkerung populacao "
            "poblacion habitants habitantes 人口 " + joined("total tot all", "population pop p"),
            "households homes dwellings haushalte housingunits",
            "weight count value",
        ),
        **_place("", "", "position", "_", "centroid centre center mid mp intpt"),
        "crs": _OF_ANY_ROW["crs"],
    },
    "trains": {
        "kind": _column("Departure or arrival", "call", "kind", "type"),
        "time": _column("Time", "time", "time zeit uhrzeit"),
        "line": _column("Line", "text", "line linie route"),
        "destination": _column("Destination", "text", "destination headsign to ziel"),
        "origin": _column("Origin", "text", "origin from"),
    },
    "trips": {
        **_TRIP,
        "dropoff_time": _column("Drop-off time", "time", "", _DROP_OFF_TIME, ARRIVE),
        "duration": _column(
            "Duration",
            "duration",
            "duration tripduration traveltime triptime ridetime drivetime fahrzeit dauer",
            "seconds minutes tripseconds tripminutes observed observedtime",
        ),
        **{key: _OF_ANY_ROW[key] for key in ("date", "status", "cancelled", "crs")},
    },
}
# Where a scenario keeps each kind of place or vehicle.
KEYS: dict[Kind, str] = {"riders": "demand", "cars": "cars", "stops": "stops", "hubs": "hubs"}
DROP_OFF_KEYS = ("dropoff_lat", "dropoff", "dropoff_stop")  # with one, the rows are whole trips
STOP_KEYS = ("pickup_stop", "dropoff_stop")
REPEATABLE_KEYS = ("status", "cancelled")  # several columns may have one of these
