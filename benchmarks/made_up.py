"""Made-up riders and cars for one train, on which the benchmarks and the van example rest."""

from typing import Any

import numpy as np
import shapely

from drt_core.editing.edits import fresh_ids
from drt_core.errors import InputError
from drt_core.model.car import Car
from drt_core.model.clock import parse_clock, write_clock
from drt_core.model.map_area import Box
from drt_core.model.party import Party
from drt_core.model.place import Place
from drt_core.model.scenario import Scenario, hub_of
from drt_core.roads.geo import corners
from drt_core.roads.network import RoadNetwork

_PARTY_SIZES, _PARTY_SHARES = (1, 2, 3), (0.7, 0.25, 0.05)
_SEATS, _SEAT_SHARES = (3, 4, 6), (0.15, 0.65, 0.2)
_SETBACK_M = 10  # homes stand a little way off the street
_BOARDING_S = 35 * 60  # riders are ready from this long before the train


def make_up_demand(
    scenario: Scenario,
    network: RoadNetwork,
    zone: Box,
    n_parties: int,
    n_cars: int,
    seed: int = 0,
) -> Scenario:
    """Add parties who all want one train, and cars that end at the hub."""
    hub, rng = hub_of(scenario), np.random.default_rng(seed)
    train_s = parse_clock("07:30")
    homes = iter(_homes(network, zone, n_parties + n_cars, rng))
    parties = [
        Party(
            id=party_id,
            **next(homes),
            persons=int(rng.choice(_PARTY_SIZES, p=_PARTY_SHARES)),
            earliest=write_clock(train_s - _BOARDING_S + 300 * int(rng.integers(3))),
            latest=write_clock(train_s - 300),
            arrive_by=write_clock(train_s),
        )
        for party_id in fresh_ids(scenario, "D", n_parties)
    ]
    ids = zip(fresh_ids(scenario, "R", n_cars), fresh_ids(scenario, "S", n_cars), strict=True)
    cars = [
        Car(
            id=car_id,
            seats=int(rng.choice(_SEATS, p=_SEAT_SHARES)),
            origin=Place(id=origin_id, **next(homes)),
            destination=hub,
            depart_earliest=write_clock(train_s - _BOARDING_S - 900),
            arrive_latest=write_clock(train_s + 600),
        )
        for car_id, origin_id in ids
    ]
    return scenario.replace(
        demand=(*scenario.demand, *parties),
        cars=(*scenario.cars, *cars),
        made_up=True,
        made_up_only=None,
    )


def _homes(
    network: RoadNetwork, zone: Box, count: int, rng: np.random.Generator
) -> list[dict[str, Any]]:
    roads = network.map.ground.roads
    low, high = np.array(corners(zone)) * roads.scale
    streets = roads.lines[roads.streets.residential & network.tables.kerbs.usable]
    inside = shapely.get_parts(shapely.clip_by_rect(streets, *low, *high))
    lengths_m = shapely.length(inside)
    if not lengths_m.sum():
        raise InputError("There are no residential streets in this zone.")
    chosen = rng.choice(inside, count, p=lengths_m / lengths_m.sum())
    on_street = shapely.line_interpolate_point(chosen, rng.random(count), normalized=True)
    metres = shapely.get_coordinates(on_street) + rng.uniform(-_SETBACK_M, _SETBACK_M, (count, 2))
    points = (np.clip(metres, low, high) / roads.scale).round(6).tolist()
    return [{"lat": lat, "lon": lon} for lat, lon in points]
