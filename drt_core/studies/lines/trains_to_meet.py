"""The trains that a line's timetable is made for, each weighed by its riders."""

import math
from collections import Counter, defaultdict
from itertools import pairwise

import numpy as np

from drt_core.demand.seeded_days import source_of
from drt_core.demand.trips import TrainAtHub, train_shares, trains_of
from drt_core.editing.logged_days import parties_of
from drt_core.editing.rosters import hours_of_service
from drt_core.editing.shift_fitting import HALF_HOUR_S, service_times_s, shifts_for
from drt_core.model.party import Party
from drt_core.model.scenario import Scenario, hub_of

_LOGGED_DAYS_READ = 10
_QUIETEST = 0.3  # no train counts for less than this share of a usual one
_EVERY_S = 300


def trains_to_meet(scenario: Scenario) -> dict[TrainAtHub, float]:
    """Return all trains that riders take or that run in the vans' hours. A usual one weighs 1.

    Riders who name no train count as if one ran every few minutes. Where trains are that frequent,
    each direction's half hour weighs 1.
    """
    hours = hours_of_service(scenario) if scenario.vans() else shifts_for(service_times_s(scenario))
    riders = defaultdict[TrainAtHub, float](float)
    if source_of(scenario) == "forecast" and scenario.forecast:
        riders |= train_shares(scenario, scenario.forecast)
    else:
        times_s = [t for each in hours for t in range(each.start_s, each.end_s, _EVERY_S)]
        untimed = Counter[tuple[bool, str | None]]()
        for party in _known_parties(scenario):
            hub = scenario.hub_by_id(party.hub) or hub_of(scenario)
            if party.train_s is None:
                untimed[party.from_hub, party.hub] += party.persons
            else:
                riders[TrainAtHub(party.train_s, party.from_hub, hub)] += party.persons
        for (_, hub_id), persons in untimed.items():
            hub = scenario.hub_by_id(hub_id) or hub_of(scenario)
            for time_s in times_s:  # as arrivals, so that no trip leaves before the hours begin
                riders[TrainAtHub(time_s, True, hub)] += persons / len(times_s)
    for train in trains_of(scenario) if scenario.trains else ():
        if any(each.start_s <= train.time_s <= each.end_s for each in hours):
            riders[train] += 0
    half_hours = len({(train.time_s // HALF_HOUR_S, *train[1:]) for train in riders})
    usual = sum(riders.values()) / max(half_hours, 1) or 1
    least = _QUIETEST * half_hours / max(len(riders), 1)
    return {train: max(persons / usual, least) for train, persons in riders.items()}


def usual_gap_s(trains: dict[TrainAtHub, float]) -> float:
    """Return the time between trains of one direction that most riders see; infinite with one."""
    ordered = sorted(trains, key=lambda train: (train.hub.id, train.from_hub, train.time_s))
    if not (pairs := [(a, b) for a, b in pairwise(ordered) if a[1:] == b[1:]]):
        return math.inf
    gaps_s, weights = [b.time_s - a.time_s for a, b in pairs], [trains[b] for _, b in pairs]
    return float(np.quantile(gaps_s, 0.5, weights=weights, method="inverted_cdf"))


def _known_parties(scenario: Scenario) -> list[Party]:
    if source_of(scenario) != "log" or not scenario.log:
        return list(scenario.demand)
    days = scenario.log.days[:: math.ceil(len(scenario.log.days) / _LOGGED_DAYS_READ)]
    return [party for day in days for party in parties_of(day)]
