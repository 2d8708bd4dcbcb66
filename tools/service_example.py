"""Draw data/service.json: python -m tools.service_example

Seeds for the bookings are tried from 0, and the first that passes `_is_telling` is kept.
"""

from itertools import count
from pathlib import Path

import numpy as np

from benchmarks.made_up import make_up_demand
from drt_core import Scenario, save_scenario, solve
from drt_core.editing.additions import add_van_at
from drt_core.editing.booking_times import UNIFORMS_PER_BOOKING, with_drawn_notice
from drt_core.editing.edits import change_vans
from drt_core.editing.mapped_stops import with_bus_stops
from drt_core.editing.promises import with_usual_promises
from drt_core.model.forecast import Forecast
from drt_core.model.map_area import Box
from drt_core.model.party import Party
from drt_core.model.place import Place
from drt_core.planning import problem_for
from drt_core.roads.prepared_area import SHIPPED, Area, open_area

_FILE = Path(__file__).parents[1] / "data" / "service.json"
_STATION = Place(id="M", name="Nendeln station", lat=47.200363, lon=9.541756)
_DEPOT = Place(id="S1", name="Depot in Eschen", lat=47.2075, lon=9.5285)
_VILLAGES = Box(south=47.214, west=9.5, north=47.246, east=9.565)
_PARTIES, _VANS, _WALK_M = 40, 2, 500
# How many riders in forty take each train, on average.
_LEAVING = {"06:30": 5, "07:30": 9, "08:30": 5, "09:30": 3, "11:30": 2}
_COMING_IN = {"07:35": 3, "08:35": 2, "10:35": 3, "11:35": 3, "12:35": 5}
_CANNOT_WALK = 0.1
_RIDERS_SEED = 7  # its day has no more riders a van-hour than real services carry
_HABITS = Forecast(booked_before_percent=30, notice_min=35)


def _draw(area: Area, seed: int) -> Scenario:
    rng = np.random.default_rng(seed)
    empty = Scenario(
        name="Vans to Nendeln station",
        description="Two vans link Ruggell, Schellenberg, Gamprin and Mauren with hourly trains, "
        "from early morning to midday, and take bookings as they come. The streets and bus stops "
        "are real; the people, their bookings, the trains and the rates are made up.",
        area=SHIPPED,
        hub=_STATION,
        settings={"max_walk_m": _WALK_M, "door_stops": False, "traffic_factor": 1.2, "dwell_s": 45},
    )
    homes = make_up_demand(
        with_usual_promises(empty), area.network(empty), _VILLAGES, _PARTIES, 0, seed=seed
    )
    scenario = with_bus_stops(homes, area)
    travel = area.network(scenario).travel([*scenario.demand, *scenario.stops], _WALK_M)
    trains = [{"arrive_by": time} for time in _LEAVING]
    trains += [{"direction": "from_hub", "earliest": time} for time in _COMING_IN]
    shares = np.array([*_LEAVING.values(), *_COMING_IN.values()]) / _PARTIES
    demand = []
    for row, home in enumerate(scenario.demand):
        at_the_door = rng.random() < _CANNOT_WALK or travel.walk_m[row, _PARTIES:].min() > _WALK_M
        party = {key: getattr(home, key) for key in ("id", "lat", "lon", "persons")}
        party |= trains[rng.choice(len(trains), p=shares)] | {
            "max_walk_m": 0 if at_the_door else None
        }
        demand.append(Party.from_dict(party))
    scenario = scenario.replace(demand=demand)
    for _ in range(_VANS):
        scenario = add_van_at(scenario, _DEPOT)
    return change_vans(scenario, shifts=[{"from": "05:30", "to": "13:30"}])


def _booked(area: Area, scenario: Scenario, seed: int) -> Scenario:
    """Return the scenario with booking times, and with one party that does not turn up."""
    rng, problem = np.random.default_rng(seed), problem_for(scenario, area.network(scenario))
    ends_s = map(problem.last_call_s, range(_PARTIES))
    uniforms = rng.random((_PARTIES, UNIFORMS_PER_BOOKING)).tolist()
    demand = with_drawn_notice(scenario.demand, ends_s, _HABITS, uniforms)
    absent = rng.choice([n for n, party in enumerate(demand) if party.persons == 1])
    demand[absent] = demand[absent].replace(no_show=True)
    return scenario.replace(demand=demand)


def _is_telling(scenario: Scenario) -> bool:
    """Return whether short notice keeps some from a ride, but no more than one in ten."""
    persons = {party.id: party.travellers for party in scenario.demand}
    refused, with_foresight = (
        sum(persons[entry.id] for entry in solve(scenario, foresight=knows).unserved)
        for knows in (False, True)
    )
    print(f"{refused} refused; {with_foresight} with foresight")
    return with_foresight < refused <= sum(persons.values()) / 10


if __name__ == "__main__":
    shipped = open_area(str(SHIPPED.id))
    riders = _draw(shipped, _RIDERS_SEED)
    seed = next(seed for seed in count() if _is_telling(_booked(shipped, riders, seed)))
    save_scenario(_booked(shipped, riders, seed), _FILE)
    print(f"Wrote {_FILE}, with the bookings of seed {seed}.")
