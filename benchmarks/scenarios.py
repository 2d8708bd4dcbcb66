"""Made-up scenarios on the shipped map, and a table printer."""

import math

import numpy as np
import pandas as pd

from benchmarks.made_up import make_up_demand
from drt_core import Scenario, load_scenario
from drt_core.model.clock import write_clock
from drt_core.model.map_area import Box
from drt_core.model.party import Party
from drt_core.model.place import Place
from drt_core.model.scenario import hub_of
from drt_core.planning import open_network, problem_for
from drt_core.roads.prepared_area import SHIPPED, open_area
from drt_core.routing.problem import Problem

_SCHAAN_AND_VADUZ = Box(south=47.135, west=9.49, north=47.18, east=9.53)
_LOWLANDS = Box(south=47.10, west=9.48, north=47.25, east=9.56)
_FURTHER_HUBS = (
    Place(id="M2", name="Vaduz", lat=47.1385, lon=9.5222),
    Place(id="M3", name="Eschen", lat=47.2107, lon=9.5222),
)


def _made_up(zone: Box, parties: int, cars: int) -> Scenario:
    empty = Scenario(area=SHIPPED, hub=hub_of(load_scenario("demo")))
    return make_up_demand(empty, open_area(str(SHIPPED.id)).network(), zone, parties, cars, seed=1)


def like_the_paper(parties: int, cars: int | None = None) -> Scenario:
    """The paper's parties, cars and parameters, repeated, with four cars to 25 parties."""
    paper = load_scenario("paper")
    places = _made_up(_SCHAAN_AND_VADUZ, parties, cars or math.ceil(parties * 4 / 25))
    demand = [
        paper.demand[number % 25].replace(id=party.id, lat=party.lat, lon=party.lon)
        for number, party in enumerate(places.demand)
    ]
    end = paper.cars[0].destination.replace(id="End")
    fleet = [
        paper.cars[number % 3].replace(id=car.id, origin=car.origin, destination=end)
        for number, car in enumerate(places.cars)
    ]
    return places.replace(demand=demand, cars=fleet, settings=paper.settings)


def private_cars(parties: int) -> Scenario:
    """Three cars of 4 to 7 seats to every ten parties, all for one train."""
    scenario = _made_up(_LOWLANDS, parties, parties * 3 // 10)
    seats = np.random.default_rng(1).integers(4, 8, len(scenario.cars)).tolist()
    return scenario.replace(
        cars=[c.replace(seats=n) for c, n in zip(scenario.cars, seats, strict=True)]
    )


def van_service(parties: int) -> Scenario:
    """A day of half-hourly trains at three hubs. To 100 parties come 4 vans and 30 stops."""
    n_stops, rng = parties * 3 // 10, np.random.default_rng(1)
    places = _made_up(_LOWLANDS, parties + n_stops, 1)
    hubs = [hub_of(places), *_FURTHER_HUBS]

    def trip(party: Party) -> Party:
        hub = min(
            hubs, key=lambda hub: math.hypot(hub.lat - party.lat, 0.68 * (hub.lon - party.lon))
        )
        train = write_clock(6 * 3600 + 1800 * int(rng.integers(1, 27)))
        times = (
            {"direction": "from_hub", "earliest": train}
            if rng.random() < 0.5
            else {"arrive_by": train}
        )
        return Party.from_dict(
            {
                "id": party.id,
                "lat": party.lat,
                "lon": party.lon,
                "persons": party.persons,
                "hub": hub.id,
            }
            | times
        )

    shift = {"depart_earliest": "05:30", "arrive_latest": "20:30", "max_runs": 100}
    vans = [
        {
            "id": f"V{number + 1}",
            "seats": 8,
            "origin": hubs[number % 3],
            "destination": hubs[number % 3],
        }
        | shift
        for number in range(math.ceil(parties / 25))
    ]
    return places.replace(
        hubs=hubs[1:],
        stops=[
            Place(id=f"B{n}", lat=p.lat, lon=p.lon)
            for n, p in enumerate(places.demand[parties:], 1)
        ],
        demand=[trip(party) for party in places.demand[:parties]],
        cars=vans,
        rates={"cost_per_km": 0.5, "cost_per_hour": 35, "cost_per_day": 40},
        settings={
            "cost_weight": 5,
            "layover_s": 60,
            "max_detour_min": 12,
            "max_wait_min": 12,
            "walk_to_hub_m": 500,
        },
    )


def problem_of(scenario: Scenario) -> Problem:
    return problem_for(scenario, open_network(scenario))


def print_table(title: str, rows: list[dict[str, object]]) -> None:
    print(f"\n{title}\n{pd.DataFrame(rows).to_string(index=False)}", flush=True)
