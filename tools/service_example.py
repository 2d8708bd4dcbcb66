"""Draw data/service.json: python -m tools.service_example

Seeds are tried from 0, and the first that passes `_believable` is kept.
"""

from itertools import count
from pathlib import Path

import numpy as np

from benchmarks.made_up import make_up_demand
from drt_core import Scenario, save_scenario
from drt_core.editing.additions import add_van_at
from drt_core.editing.edits import change_vans
from drt_core.editing.mapped_stops import with_bus_stops
from drt_core.editing.promises import with_usual_promises
from drt_core.figures.plan_figures import figures_of
from drt_core.figures.result import Result
from drt_core.model.map_area import Box
from drt_core.model.party import Party
from drt_core.model.place import Place
from drt_core.planning import problem_for, run_solver
from drt_core.roads.prepared_area import SHIPPED, Area, open_area
from drt_core.routing.solvers.search import Search

_FILE = Path(__file__).parents[1] / "data" / "service.json"
_STATION = Place(id="M", name="Nendeln station", lat=47.200363, lon=9.541756)
_DEPOT = Place(id="S1", name="Depot in Eschen", lat=47.2075, lon=9.5285)
_VILLAGES = Box(south=47.214, west=9.5, north=47.246, east=9.565)
_PARTIES, _VANS, _WALK_M = 40, 3, 500
# How many riders in forty take each train, on average.
_LEAVING = {"06:30": 5, "07:30": 9, "08:30": 5, "09:30": 3, "11:30": 2}
_COMING_IN = {"07:35": 3, "08:35": 2, "10:35": 3, "11:35": 3, "12:35": 5}
_CANNOT_WALK = 0.1
_MOST_RIDERS_PER_PAID_HOUR = 5  # real services seldom carry more than about four


def _draw(area: Area, seed: int) -> Scenario:
    rng = np.random.default_rng(seed)
    empty = Scenario(
        name="Vans to Nendeln station",
        description="Three vans link Ruggell, Schellenberg, Gamprin and Mauren with hourly trains, "
        "from early morning to midday. The streets and bus stops are real; the people, train "
        "times and rates are made up.",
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
    return change_vans(scenario, depart_earliest="05:30", arrive_latest="13:30")


def _believable(area: Area, scenario: Scenario) -> bool:
    problem = problem_for(scenario, area.network(scenario))
    plan = run_solver(problem, "hybrid", Search(iterations=400))
    figures = figures_of(Result(problem, plan, area.network(scenario)))
    print({key: round(value, 1) for key, value in figures.items()})
    return (
        not plan.unserved
        and not plan.idle
        and figures["riders_per_paid_hour"] <= _MOST_RIDERS_PER_PAID_HOUR
    )


if __name__ == "__main__":
    shipped = open_area(str(SHIPPED.id))
    seed = next(seed for seed in count() if _believable(shipped, _draw(shipped, seed)))
    save_scenario(_draw(shipped, seed), _FILE)
    print(f"Wrote {_FILE}, from seed {seed}.")
