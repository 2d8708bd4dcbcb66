"""A made-up town on one road, whose bus can be worked out by hand."""

from drt_core.studies.lines.boarding import Passengers
from drt_core.studies.lines.line_ground import ground_of
from drt_core.studies.options.needed_trips import needed_trips
from tests.tiny import on_a_line, shifts

BUS = {"seats": 10, "cost_per_hour": 60, "cost_per_day": 100, "cost_per_km": 1, "co2_g_per_km": 500}


def bus_town(*parties, stops=(3, 6), trains=(), has_line=True, **settings):
    """A kilometre takes a minute, and a bus stands 30 s at a stop. So a round takes 13 minutes.

    It is at the first stop after 3 minutes, and at the second after 6½.
    """
    van = {"km": 0, "returns": True, "shifts": shifts("05:00-22:00"), "seats": 8}
    settings = {"dwell_s": 90, "buffer_min": 5, "exit_min": 2} | settings
    town = on_a_line(parties, [van], stops=stops, **settings)
    line = {"id": "L", "stops": [stop.id for stop in town.stops]}
    calls = [{"kind": kind, "time": time} for kind, time in trains]
    return town.replace(lines=[line] if has_line else [], trains=calls, options={"bus": BUS})


def passengers_of(town, parties=None):
    ground = ground_of(town, None)
    trips = needed_trips(town, ground.network, town.demand if parties is None else parties)
    return Passengers(trips, ground, town.options.line_walk_m)


def out(km, train="07:30", **more):
    return {"km": km, "arrive_by": train} | more


def home(km, train="17:00", **more):
    return {"km": km, "direction": "from_hub", "earliest": train} | more
