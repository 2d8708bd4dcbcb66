"""The trips of a forecast: who takes which train, from which home."""

from typing import NamedTuple

import numpy as np

from drt_core.demand.homes import Spots, pick
from drt_core.errors import InputError
from drt_core.model.clock import DAY_S, window_s, write_clock
from drt_core.model.distance import apart_m
from drt_core.model.forecast import Forecast
from drt_core.model.matrices import Floats
from drt_core.model.party import Party
from drt_core.model.place import Place
from drt_core.model.scenario import Scenario

UNIFORMS_PER_TRIP = 4  # random numbers for each trip
_PAIRS, _THREES = 0.25, 0.05  # of all parties, at 1.35 persons a booking
NO_TRAINS = "Riders are spread over the trains, and there are none yet. Choose them under Trains."
# A made-up commuters' day: the hour of each rush, and its width.
_TO_HUB_RUSH_H, _FROM_HUB_RUSH_H = (7.5, 1.1), (17.5, 1.3)
_BY_DAY, _BY_NIGHT, _DAYTIME_H = 0.2, 0.04, (6, 21)  # against the height of the rush
_LONGEST_GAP_S = 3600
# Where the scenario promises no longest wait, a rider would else be fetched hours too early.
_READY_BEFORE_S, _WAITS_AFTER_S = 3600, 1800


class TrainAtHub(NamedTuple):
    time_s: float
    from_hub: bool
    hub: Place


def trains_of(scenario: Scenario) -> list[TrainAtHub]:
    """Return the scenario's listed trains, or without any those that its riders name."""
    named = [(float(c.time_s), c.kind == "arrival", c.hub) for c in scenario.trains] or [
        (party.train_s, party.from_hub, party.hub) for party in scenario.demand if party.train_s
    ]
    trains = {TrainAtHub(s, way, hub) for s, way, at in named if (hub := scenario.hub_by_id(at))}
    return sorted(trains, key=lambda train: (*train[:2], train.hub.id))


def train_shares(scenario: Scenario, forecast: Forecast) -> dict[TrainAtHub, float]:
    """Return the share of its hub's riders that each train gets."""
    first_s, last_s = window_s(forecast.first_train, forecast.last_train)
    trains = [train for train in trains_of(scenario) if first_s <= train.time_s <= last_s]
    if not trains:
        hours = "No train runs within the hours of the demand. Widen them, or choose more trains."
        raise InputError(hours if trains_of(scenario) else NO_TRAINS)
    shares, home = dict[TrainAtHub, float](), forecast.from_hub_percent / 100
    for hub in scenario.all_hubs():
        ways = [[t for t in trains if (t.hub, t.from_hub) == (hub, way)] for way in (False, True)]
        for own, share in zip(ways, (1 - home, home), strict=True):
            if own:
                weights = _rush_weights(own) if forecast.rush_hours else np.ones(len(own))
                weights *= (share if all(ways) else 1) / weights.sum()
                shares |= dict(zip(own, weights.tolist(), strict=True))
    return {train: shares[train] for train in trains if shares[train]}


def _rush_weights(trains: list[TrainAtHub]) -> Floats:
    """Return a weight for each train, which is highest in the rush hour.

    Each train takes those who want to travel round its time, so a second one adds no riders.
    """
    times_s = np.array([train.time_s for train in trains], float)
    gaps_s = np.minimum(np.diff(times_s), _LONGEST_GAP_S) if len(trains) > 1 else np.ones(1)
    spans_s = (np.append(gaps_s[0], gaps_s) + np.append(gaps_s, gaps_s[-1]))[: len(trains)]
    hours = times_s % DAY_S / 3600
    peak_h, width_h = _FROM_HUB_RUSH_H if trains[0].from_hub else _TO_HUB_RUSH_H
    usual = np.where((hours >= _DAYTIME_H[0]) & (hours <= _DAYTIME_H[1]), _BY_DAY, _BY_NIGHT)
    return np.asarray(spans_s * (usual + np.exp(-(((hours - peak_h) / width_h) ** 2) / 2)))


def party_shares(mean: float) -> dict[int, float]:
    """Return the share of parties of each size: at a mean of 1.35 persons, 70, 25 and 5 %.

    At another, the two larger sizes grow or shrink together. From 2 on, nobody rides alone.
    """
    least = int(mean)
    scale = (mean - least) / (_PAIRS + 2 * _THREES)
    shares = 1 - scale * (_PAIRS + _THREES), scale * _PAIRS, scale * _THREES
    return dict(enumerate(shares, least))


def draw_trips(
    scenario: Scenario, forecast: Forecast, homes: Spots, uniforms: Floats
) -> list[Party]:
    """Return a party for each row of uniforms, at the nearest hub that has trains.

    Their ids are all alike.
    """
    trains: dict[Place, dict[TrainAtHub, float]] = {}
    for train, share in train_shares(scenario, forecast).items():
        trains.setdefault(train.hub, {})[train] = share
    shares = party_shares(forecast.persons_per_booking)
    sizes = np.array(list(shares))[pick(list(shares.values()), uniforms[:, 1])]
    cannot_walk = 100 * uniforms[:, 2] < forecast.cannot_walk_percent
    parties = []
    for row, (lat, lon) in enumerate(homes.draw(uniforms[:, 0]).tolist()):
        hub = min(trains, key=lambda own: apart_m((lat, lon), (own.lat, own.lon)))
        train = list(trains[hub])[int(pick(list(trains[hub].values()), uniforms[row, 3]))]
        party = {"id": "D", "lat": lat, "lon": lon, "persons": int(sizes[row])}
        party |= {"hub": None if hub == scenario.hub else hub.id}
        party |= {"max_walk_m": 0 if cannot_walk[row] else None}
        parties.append(Party.from_dict(party | _times(scenario, train)))
    return parties


def _times(scenario: Scenario, train: TrainAtHub) -> dict[str, str | None]:
    time, is_open = write_clock(train.time_s), scenario.settings.max_wait_min is None
    if train.from_hub:
        latest = write_clock(train.time_s + _WAITS_AFTER_S) if is_open else None
        return {"direction": "from_hub", "earliest": time, "latest": latest}
    earliest = write_clock(max(train.time_s - _READY_BEFORE_S, 0)) if is_open else None
    return {"arrive_by": time, "earliest": earliest}
