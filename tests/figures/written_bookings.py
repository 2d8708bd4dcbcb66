"""A dispatched day that is written out by the clock, with each kind of booking."""

from dataclasses import replace

from drt_core.model.clock import parse_clock
from drt_core.model.plan import LeftOut, PickupOffer
from tests.figures.written_plans import route, written
from tests.tiny import on_a_line, shifts

_TRAIN, _HOME = {"arrive_by": "07:45"}, {"direction": "from_hub", "earliest": "08:00"}
_PARTIES = [
    {"km": 6, "persons": 2, "booked_at": "07:02"} | _TRAIN,
    {"km": 6.2} | _TRAIN,  # walks to D1
    {"km": 10, "persons": 3, "booked_at": "06:30", "no_show": True} | _TRAIN,
    {"km": 3.4, "booked_at": "07:40"} | _HOME,  # walks home from the listed stop
    {"km": 20, "booked_at": "07:10"} | _TRAIN,  # refused
    {"km": 20, "persons": 4, "booked_at": "07:11", "no_show": True} | _TRAIN,  # refused too
    {"km": 0.3, "booked_at": "07:15"} | _TRAIN,  # on foot
    {"km": 0.3, "no_show": True} | _TRAIN,
]
_TOLD = {"D1": "D1 07:24", "D2": "D1 07:20", "D3": "D3 07:20", "D4": "B1 08:00"}


def written_day(**settings):
    """A van drives 10 km out for a no-show, brings 3 riders in from 6 km, and takes 1 out 3 km.

    Its 26 km cost 1 each, and its 3 hours 10 each.
    """
    van = {"km": 0, "returns": True, "seats": 8, "shifts": shifts("06:00-09:00")}
    van |= {"cost_per_km": 1, "cost_per_hour": 10}
    scenario = on_a_line(_PARTIES, [van], stops=[3], dwell_s=0, walk_to_hub_m=400, **settings)
    scenario = scenario.replace(stops=[scenario.stops[0].replace(name="Mill Lane")])
    home = route("R1", "08:00 08:00 09:00", "08:03 D4", direction="from_hub", shift=0)
    home["stops"][0]["at"] = "B1"
    runs = [route("R1", "07:13 07:33 07:33", "07:23 D3", "07:27 D1 D2", shift=0), home]
    result = written(scenario, runs)
    offers = [
        PickupOffer(id=party, stop=stop, from_s=parse_clock(time))
        for party, told in _TOLD.items()
        for stop, time in [told.split()]
    ]
    why = "at the time of booking, no van was left that could go its way"
    refused = [LeftOut(id=party, reason=why) for party in ("D5", "D6")]
    answers = {"offers": tuple(offers), "unserved": tuple(refused), "on_foot": ("D7", "D8")}
    return replace(result, plan=result.plan.model_copy(update=answers))
