"""Made-up commuters who would take riders on their own way: where they live, work and when.

Their hours are their own, and are not chosen to suit any train or rider.
"""

import math
from collections.abc import Sequence
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from drt_core.demand.homes import homes_of, spots_near
from drt_core.demand.seeded_days import source_of
from drt_core.model.car import Car
from drt_core.model.clock import write_clock
from drt_core.model.matrices import Floats
from drt_core.model.option_terms import OptionTerms
from drt_core.model.place import Place
from drt_core.model.scenario import Scenario
from drt_core.model.travel import MatrixNetwork, Network
from drt_core.roads.prepared_area import Area

# When commuters set off by habit, in hours: a bell curve, cut off at twice its deviation.
LEAVE_HOME_H, LEAVE_WORK_H = NormalDist(7.5, 0.75), NormalDist(17.25, 1)
FLEXIBLE_MIN = 15  # each sets off up to this much sooner or later for a rider
BY_THE_HUB_MIN = 5  # the most that going by the hub adds to anyone's own way
_TAIL = NormalDist().cdf(-2)
_WORKPLACES = 40
_STREAM = 2**20  # of random numbers, and beyond the number of any day


class Commute(NamedTuple):
    """One commuter's trip to work or home, as a private car with one run."""

    car: Car
    is_homeward: bool
    hub: Place  # the one that it passes
    to_hub_s: float  # from its origin, in traffic
    own_s: float  # its direct drive
    stands_for: dict[str, str]  # the ids of its two ends in a scenario's own matrices


def network_of(scenario: Scenario, area: Area | None) -> Network:
    """Return a scenario's own matrices, or else the area's roads."""
    if scenario.matrices:
        return MatrixNetwork(scenario.matrices)
    assert area
    return area.network(scenario)


def commutes_of(
    scenario: Scenario, area: Area | None, terms: OptionTerms, seed: int
) -> list[Commute]:
    """Return both trips of each commuter who has a road. More commuters keep the first ones.

    They live as the riders do. Each works at least as far off as the nearest hub is, on a way that
    passes near it; or by the hub itself, where the map has no such place.
    """
    uniforms = np.random.default_rng([seed, _STREAM]).random((_WORKPLACES + terms.neighbours, 5))
    hubs, places = scenario.all_hubs(), _like_homes(scenario, area, uniforms[:, :2])
    if not places:
        return []
    travel = network_of(scenario, area).travel([*hubs, *places], 0)
    drive_s = travel.drive_s * (scenario.settings.traffic_factor / travel.traffic_factor)

    def way_s(start: Place, end: Place) -> float:
        return float(drive_s[travel.index[start.id], travel.index[end.id]])

    def passes(start: Place, hub: Place, end: Place) -> bool:
        legs_s, own_s = (way_s(start, hub), way_s(hub, end)), way_s(start, end)
        return max(legs_s) <= own_s and sum(legs_s) - own_s <= BY_THE_HUB_MIN * 60

    commutes = []
    draws = zip(places[_WORKPLACES:], uniforms[_WORKPLACES:, 2:].tolist(), strict=True)
    for number, (home, (where, *when)) in enumerate(draws, 1):
        hub = min(hubs, key=lambda each: way_s(home, each))
        if way_s(home, hub) + way_s(hub, home) == math.inf:
            continue
        able = [p for p in places[:_WORKPLACES] if passes(home, hub, p) and passes(p, hub, home)]
        work = able[int(where * len(able))] if able else hub
        ends = [(f"neighbour-{number}-home", home), (f"neighbour-{number}-work", work)]
        for is_homeward in (False, True):
            own = dict(ends[::-1] if is_homeward else ends)
            car = _car(number, own, is_homeward, when[is_homeward], terms.neighbour_seats)
            (start, end), stands_for = own.values(), {new: old.id for new, old in own.items()}
            ways_s = way_s(start, hub), way_s(start, end)
            commutes.append(Commute(car, is_homeward, hub, *ways_s, stands_for))
    return commutes


def _like_homes(scenario: Scenario, area: Area | None, uniforms: Floats) -> Sequence[Place]:
    """Return a place for each two uniform numbers. Matrices know only the riders' own."""
    parties = scenario.demand
    if area and scenario.forecast and source_of(scenario) == "forecast":
        points = list(homes_of(scenario, scenario.forecast, area).spots.draw(uniforms[:, 0]))
    else:
        rows = (uniforms[:, 0] * len(parties)).astype(int).tolist() if parties else []
        if scenario.matrices or not (area and rows):
            return [parties[row] for row in rows]
        spots = spots_near(scenario, parties, area, wide=True)
        points = [spots[row].draw(uniforms[n, 1]) for n, row in enumerate(rows)]
    return [
        Place(id=f"neighbour-{number}", lat=float(lat), lon=float(lon))
        for number, (lat, lon) in enumerate(points)
    ]


def _car(number: int, ends: dict[str, Place], is_homeward: bool, when: float, seats: int) -> Car:
    rush_h, way = (LEAVE_WORK_H, "home") if is_homeward else (LEAVE_HOME_H, "to work")
    habit_min = round(60 * rush_h.inv_cdf(_TAIL + when * (1 - 2 * _TAIL)))
    origin, destination = (Place(id=new, lat=at.lat, lon=at.lon) for new, at in ends.items())
    return Car(
        id=f"N{number}-{'home' if is_homeward else 'out'}",
        name=f"Neighbour {number}, {way}",
        seats=seats,
        origin=origin,
        destination=destination,
        depart_earliest=write_clock(60 * (habit_min - FLEXIBLE_MIN)),
        depart_latest=write_clock(60 * (habit_min + FLEXIBLE_MIN)),
        cost_per_day=0,
    )
