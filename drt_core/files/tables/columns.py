"""The columns that tables can have, and the many names that people give them."""

from typing import Literal, NamedTuple

# Trips are observed ones, and people a population.
Kind = Literal["riders", "cars", "stops", "hubs", "trains", "trips", "zones", "people"]
_Amount = Literal["count", "metres", "rate", "minutes", "duration"]
_Word = Literal["text", "direction", "call", "status", "flag"]
Content = Literal[_Amount, _Word, "lat", "lon", "pair", "time", "window", "date"]


class Column(NamedTuple):
    label: str
    content: Content
    fills: tuple[str, ...]  # a pair and a window fill two other columns
    ranks: dict[str, int]  # by name. Names of rank 0 are sure; the others yield to a lower rank.


def _column(label: str, content: Content, *names: str, fills: str = "") -> Column:
    ranks = {name: rank for rank, own in reversed(list(enumerate(names))) for name in own.split()}
    return Column(label, content, tuple(fills.split()), ranks)


def _joined(firsts: str, seconds: str) -> str:
    """Each word of one list with each of the other, in both orders."""
    return "".join(f" {a}{b} {b}{a}" for a in firsts.split() for b in seconds.split()) + " "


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
_EARLY, _LATE = "earliest from start after min", "latest to until end before max"
_DEPART = "depart departure departuretime leave dep"
_ARRIVE = "arrive arrival arrivaltime arr"
_BOARD = "pickup pickuptime boarding board window time timewindow tw"
_AT = "time datetime timestamp at ts zeit"
_WISHED = "requested desired wished preferred wanted booked promised"
_PICK_UP_TIME = _joined("pickup departure depart boarding start started origin abfahrts", _AT)
_PICK_UP_TIME += "pickup departure depart abfahrt"
_DROP_OFF_TIME = _joined("dropoff alighting end ended destination", _AT) + "dropoff"
_ID = "id no nr ref code 编号"
_ROW_ID = "index fid objectid"
_NAME = "name fullname label displayname 姓名 名称 氏名 名前 이름 성명 имя фио название"


def _place(title: str, prefix: str, pair_key: str, *ends: str) -> dict[str, Column]:
    """One place's columns. `ends` are the words that go with "lat", the surest first; _ is none."""

    def names(own: str, words: str) -> str:
        return _joined(words, own) + own * ("_" in words)

    def axis(key: Literal["lat", "lon"], label: str, degrees: str, metres: str) -> Column:
        nested = _joined(" ".join(ends), "location point position coords stop station geo")
        ranked = [names(own, words) for own in (degrees, metres) for words in ends]
        label = f"{title} {label}".strip().capitalize()
        return _column(label, key, *ranked, _joined(nested, f"{degrees} {metres}"))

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
        _joined("service operating travel trip ride pickup departure", "date day") + "betriebstag",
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
        + _joined("cancel cancellation", "reason"),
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
        _joined(_PICK_UP, _STOP) + "stopid stopcode",
        _joined(_PICK_UP, _STOP_NAME) + "stop haltestelle pickup origin source",
    ),
    "dropoff_stop": _column(
        "Drop-off stop's id",
        "text",
        "",
        _joined("dropoff do destination dest to end alight alighting ziel ausstieg", _STOP),
        _joined(_DROP_OFF, _STOP_NAME) + "dropoff destination ziel",
    ),
    "pickup_time": _column(
        "Pick-up time, wished or actual",
        "time",
        "",
        _joined(_WISHED, f"{_PICK_UP_TIME} time") + "wunschzeit",
        _PICK_UP_TIME,
        "time datetime timestamp when zeit uhrzeit 时间 時刻 시간 время date datum",
        "requesttime rqtime",
    ),
    "dropoff_time": _column("Drop-off time, wished or actual", "time", "", _DROP_OFF_TIME),
}
_PLACES = {
    "id": _column("Id", "text", _ID + _joined("stop hub", "id"), "stopcode hubcode", _ROW_ID),
    "name": _column(
        "Name", "text", f"{_NAME} stop" + _joined("stop hub", "name"), "station haltestelle"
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
            f"{_ID} demandpoint demandpoints" + _joined("party point demand", "id no"),
            _joined("booking request trip ride order", "id no nr ref number reference")
            + "booking request",
            _joined("rider passenger customer person user client", "id no"),
            f"stopid {_ROW_ID}",
        ),
        "name": _column(
            "Name",
            "text",
            f"{_NAME} rider party" + _joined("rider passenger party", "name"),
            "passenger person customer client customername clientname fahrgast",
            "stopname",
        ),
        **_TRIP,
        "persons": _column(
            "Persons",
            "count",
            "persons passengers pax people riders size count demand personen anzahl 人数 인원 "
            "partysize groupsize"
            + _joined(
                "numberof noof num number count", "persons passengers people riders passenger"
            ),
            "passenger person seats fahrgaste",
        ),
        "earliest": _column(
            "Earliest pick-up",
            "time",
            "earliest from start ready von fruhestens 最早 最早时间" + _joined(_EARLY, _BOARD),
            _joined("earliest", _DEPART),
        ),
        "latest": _column(
            "Latest pick-up",
            "time",
            "latest to until end bis spatestens 最晚 最晚时间" + _joined(_LATE, _BOARD),
            _joined("latest", _DEPART) + "canceltime",
        ),
        "window": _window(
            "Pick-up window",
            "earliest",
            "latest",
            "window timewindow timewindows zeitfenster 时间窗"
            + _joined("pickup boarding", "window timewindow"),
            "pickuptime pickup time",
        ),
        "tolerance_min": _column("Tolerance (min)", "minutes", "tolerance flexibility toleranz"),
        "arrive_by": _column(
            "At the hub by",
            "time",
            "arriveby arrivalby train traintime deadline due latestarrival hubby atthehubby "
            "latestarrivaltime latestdropoff latestdropofftime",
            _joined(_WISHED, _ARRIVE),
            "arrival arrivaltime ankunft ankunftszeit 到达时间",
        ),
        "max_walk_m": _column(
            "Longest walk (m)",
            "metres",
            "maxwalk maxwalkm walk walkm walklimit "
            "longestwalk maxwalkdistance maxwalkingdistance maximumwalkingdistance",
        ),
        "direction": _column("Direction", "direction", "direction richtung"),
        "hub": _column("Hub", "text", "hub hubid"),
        "hub_name": _column("Hub's name", "text", "hubname"),
        "hub_lat": _column("Hub's latitude", "lat", _joined("hub", _LAT)),
        "hub_lon": _column("Hub's longitude", "lon", _joined("hub", _LON)),
        **_OF_ANY_ROW,
    },
    "cars": {
        "id": _column(
            "Id",
            "text",
            f"{_ID} car vehicle sharedcar fahrzeug 车辆" + _joined("car vehicle", "id no"),
            "van" + _joined("van", "id no"),
            _ROW_ID,
        ),
        "name": _column(
            "Name",
            "text",
            f"{_NAME} driver fahrer 司机" + _joined("driver car", "name"),
            _joined("vehicle van", "name"),
        ),
        "seats": _column(
            "Seats",
            "count",
            "seats seat capacity places freeseats numberofseats q "
            "maximumcapacity sitze platze 座位 座位数",
            "sitzplatze maxpassengers passengers availableseats totalseats vehiclecapacity",
        ),
        "origin_id": _column("Origin id", "text", _joined(_ORIGIN, "id"), _joined(_DEPOT, "id")),
        "origin_name": _column(
            "Origin name", "text", _joined(f"{_ORIGIN} {_DEPOT}", "name"), _DEPOT
        ),
        **_place("Origin", "origin_", "origin", f"_ {_ORIGIN}", _DEPOT),
        "destination_id": _column("Destination id", "text", _joined(_DESTINATION, "id")),
        "destination_name": _column("Destination name", "text", _joined(_DESTINATION, "name")),
        **_place("Destination", "destination_", "destination", _DESTINATION),
        "depart_earliest": _column(
            "Earliest departure",
            "time",
            _joined(_EARLY, _DEPART),
            _joined("shift service duty available", "start starts starttime from begin begintime"),
            "schichtbeginn starttime start from",
        ),
        "depart_latest": _column("Latest departure", "time", _joined(f"{_LATE} by", _DEPART)),
        "depart_window": _window(
            "Departure window",
            "depart_earliest",
            "depart_latest",
            _joined(_DEPART, "window timewindow"),
        ),
        "arrive_earliest": _column("Earliest arrival", "time", _joined(_EARLY, _ARRIVE)),
        "arrive_latest": _column(
            "Latest arrival",
            "time",
            _joined(f"{_LATE} by", _ARRIVE),
            _joined("shift service duty available", "end ends endtime to until finish"),
            "schichtende endtime end to until",
        ),
        "arrive_window": _window(
            "Arrival window",
            "arrive_earliest",
            "arrive_latest",
            _joined(_ARRIVE, "window timewindow"),
        ),
        "shift": _window("Shift", "depart_earliest", "arrive_latest", "", "shift schicht hours"),
        "max_runs": _column("Most runs", "count", "maxruns mostruns"),
        "cost_per_km": _column("Cost per km", "rate", "costperkm"),
        "cost_per_hour": _column("Cost per hour", "rate", "costperhour"),
        "cost_per_day": _column("Cost per day", "rate", "costperday"),
        "co2_g_per_km": _column("CO₂ per km (g)", "rate", "co2gperkm co2perkm"),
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
            "poblacion habitants habitantes 人口 " + _joined("total tot all", "population pop p"),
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
        "dropoff_time": _column("Drop-off time", "time", "", _DROP_OFF_TIME, _ARRIVE),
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
