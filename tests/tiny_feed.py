"""Made-up GTFS feeds round one hub: one with each trap, and one of any bus trips."""

from drt_core.files.archives import zipped
from drt_core.model.clock import write_clock
from drt_core.model.distance import m_per_degree

HUB = 47.17, 9.51
FILES = {
    "stops.txt": """\ufeffstop_id,stop_name,stop_lat,stop_lon,parent_station
S,Central,47.1701,9.51,
P1,Central 1,47.17,9.51,S
P2,Central 2,47.174,9.51,S
N,North,47.26,9.51,
Z,South,47.14,9.51,
""",
    "routes.txt": "route_id,route_short_name,route_long_name,route_type\nR,S3,,109\nB,,Ring,3\n",
    "trips.txt": """route_id, service_id, trip_id, trip_headsign
R,week,through,Far North
R,week,starts,
R,week,ends,
R,week,no pickup,
R,week,night,
R,week,blank,
R,extra,holiday,
B,week,often,
""",
    "stop_times.txt": """\
trip_id,arrival_time,departure_time,stop_id,stop_sequence,pickup_type,drop_off_type
through,7:40:00,7:40:00,N,10
through,07:20:00,07:20:00,Z,1
through,07:29:00,07:30:00,P1,2
starts,08:00:00,08:00:00,P2,1
starts,08:10:00,08:10:00,N,2
ends,17:00:00,17:00:00,N,1
ends,17:10:00,17:10:00,P1,2

no pickup,18:00:00,18:00:00,N,1,0,0
no pickup,18:10:00,18:10:00,P1,2,1,0
no pickup,18:20:00,18:20:00,Z,3,0,0
night,24:05:00,24:05:00,N,1
night,24:15:00,24:15:00,P1,2
blank,09:00:00,09:00:00,Z,1
blank,,,P1,2,0,1
blank,09:20:00,09:20:00,N,3
holiday,10:00:00,10:00:00,P1,1
holiday,10:10:00,10:10:00,N,2
often,00:00:00,00:00:00,Z,1
often,00:05:00,00:05:00,P1,2
""",
    "frequencies.txt": "trip_id,start_time,end_time,headway_secs\noften,12:00:00,13:00:00,1800\n",
    "calendar.txt": "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,"
    "start_date,end_date\nweek,1,1,1,1,1,0,0,20310101,20310131\n",
    "calendar_dates.txt": "service_id,date,exception_type\nweek,20310101,2\nextra,20310101,1\n",
}


def feed(folder="", **changes):
    files = FILES | {f"{name}.txt": text for name, text in changes.items()}
    return zipped(
        {
            folder + n: t.encode() if isinstance(t, str) else t
            for n, t in files.items()
            if t is not None
        }
    )


# In km north and east of the hub. B is a bus station.
BUS_STOPS = {"H": (0, 0), "B": (-0.4, 0), "NE": (1, 1), "E1": (0, 1), "E2": (0, 2)}
BUS_STOPS |= {f"N{km}": (km, 0) for km in range(1, 5)}


def bus_feed(*trips, leg_min=5, blank=False, long_name="", route_type=3, folder=""):
    """Each trip is a route and its stops, such as "2 H N1". `blank` times only its two ends."""
    stops = ["stop_id,stop_name,stop_lat,stop_lon"]
    for name, km in BUS_STOPS.items():
        lat, lon = HUB + km / m_per_degree(HUB[0]) * 1000
        stops.append(f"{name},{name},{lat},{lon}")
    routes = ["route_id,route_short_name,route_long_name,route_type"]
    listed = ["route_id,service_id,trip_id"]
    times = ["trip_id,arrival_time,departure_time,stop_id,stop_sequence"]
    for number, (route, *calls) in enumerate(map(str.split, trips)):
        routes.append(f"{route},{route},{long_name},{route_type}")
        listed.append(f"{route},week,{number}")
        for n, stop in enumerate(calls):
            is_blank = blank and 0 < n < len(calls) - 1
            time = "" if is_blank else write_clock(3600 * (6 + number) + 60 * leg_min * n)
            times.append(f"{number},{time},{time},{stop},{n}")
    tables = {"stops": stops, "routes": routes, "trips": listed, "stop_times": times}
    return feed(folder, **{name: "\n".join(rows) for name, rows in tables.items()})
