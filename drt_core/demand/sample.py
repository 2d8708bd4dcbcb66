"""The one day of a forecast that a scenario holds as its riders, and drivers to go with it."""

import hashlib
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np

from drt_core.demand.day_counts import low_discrepancy
from drt_core.demand.habits import fitted_habits
from drt_core.demand.homes import homes_of, pick
from drt_core.demand.seeded_days import days_of, source_of
from drt_core.demand.trips import train_shares, trains_of
from drt_core.editing.corner_stops import with_corners
from drt_core.editing.edits import fresh_ids, with_made_up
from drt_core.editing.logged_days import without_log
from drt_core.errors import InputError
from drt_core.model.car import Car
from drt_core.model.clock import write_clock
from drt_core.model.forecast import REAL_HABITS, Forecast
from drt_core.model.place import Place
from drt_core.model.scenario import Scenario
from drt_core.model.train_call import TrainCall
from drt_core.roads.prepared_area import Area

_ALL_DAY_S, _USUAL_HOURS = 17 * 3600, {"first_train": "06:00", "last_train": "21:00"}
_DRIVER_SEED = 1
_BEFORE_A_TRAIN = ("buffer_min", "dwell_s", "traffic_factor", "walk_speed_m_per_min")

_LEAVES_BEFORE_S, _THERE_AFTER_S, _WAITS_S = 3000, 600, 1200  # a driver, round their own train


def _digest(scenario: Scenario) -> str:
    riders = scenario.model_dump_json(include={"demand"})
    return hashlib.sha256(riders.encode()).hexdigest()[:16]


def has_own_riders(scenario: Scenario) -> bool:
    """Return whether any riders were placed, imported or edited, which no draw may replace."""
    sample = scenario.forecast and scenario.forecast.sample
    return bool(scenario.log or (scenario.demand and sample != _digest(scenario)))


def usual_forecast(scenario: Scenario) -> Forecast:
    """Return the scenario's forecast, or one to start from.

    That one is fitted to the scenario's log as far as it can be, and has the habits of real
    services otherwise. It leaves out a railway's night trains, which few feeder services meet.
    """
    if scenario.forecast:
        return scenario.forecast
    times_s = [train.time_s for train in trains_of(scenario)] or [0]
    is_all_day = max(times_s) - min(times_s) > _ALL_DAY_S
    return REAL_HABITS.replace(**fitted_habits(scenario), **_USUAL_HOURS if is_all_day else {})


def with_forecast(scenario: Scenario, **changes: Any) -> Scenario:
    """Return the scenario with these changes to its forecast, from which studies then draw."""
    forecast = usual_forecast(scenario).replace(**changes)
    study = scenario.study.replace(source="forecast" if has_own_riders(scenario) else None)
    return scenario.replace(forecast=forecast, study=study)


def with_sample(scenario: Scenario, area: Area) -> Scenario:
    """Replace the scenario's riders by its forecast's first day, which is of middling size."""
    forecast = usual_forecast(scenario)
    if not scenario.trains:  # the riders who name them are about to go
        calls = (
            TrainCall(
                kind="arrival" if way else "departure",
                time=write_clock(time_s),
                hub=None if hub == scenario.hub else hub.id,
            )
            for time_s, way, hub in trains_of(scenario)
        )
        scenario = scenario.replace(trains=list(calls))
    base = without_log(scenario).replace(
        forecast=forecast, study=scenario.study.replace(source=None, drawn_bookings=False)
    )
    day = days_of(base, area).scenario(0)
    drawn = with_made_up(base.replace(demand=day.demand, stops=day.stops), "riders")
    return drawn.replace(forecast=forecast.replace(sample=_digest(drawn)))


def following(
    before: Scenario, after: Scenario, area_of: Callable[[Scenario], Area | None]
) -> Scenario:
    """Return the edited scenario, with an outdated sample or list of corners renewed."""
    keys = ("forecast", "trains", "hub", "hubs", "area")
    is_outdated = any(getattr(before, key) != getattr(after, key) for key in keys)
    # Riders have windows of their own only while no longest wait is promised.
    is_outdated |= (before.settings.max_wait_min is None) != (after.settings.max_wait_min is None)
    if after.forecast and after.forecast.booked_before_percent < 100:  # notice ends at the pick-up
        is_outdated |= before.set_downs != after.set_downs or any(
            getattr(before.settings, key) != getattr(after.settings, key) for key in _BEFORE_A_TRAIN
        )
    if is_outdated and source_of(after) == "forecast" and not has_own_riders(after):
        with suppress(InputError):  # a description may be half done, which its own page says
            return with_sample(after, area) if (area := area_of(after)) else after
    has_moved = is_outdated or before.demand != after.demand
    has_moved |= before.settings.max_walk_m != after.settings.max_walk_m
    if has_moved and after.study.corners and after.hub and (area := area_of(after)):
        return with_corners(after, area)
    return after


def with_drivers(scenario: Scenario, area: Area, count: int, seats: int) -> Scenario:
    """Return the scenario with made-up private drivers in place of all cars.

    They live and travel as the riders do.
    """
    forecast, bare = usual_forecast(scenario), scenario.replace(cars=())
    shares = dict(
        sorted(train_shares(scenario, forecast).items(), key=lambda each: each[0].from_hub)
    )
    uniforms = np.random.default_rng(_DRIVER_SEED).random(count)
    homes = homes_of(scenario, forecast, area).spots.draw(uniforms).tolist()
    # Spread evenly, so that the first few of them are already on the right trains.
    numbers = pick(list(shares.values()), low_discrepancy(np.arange(count))).tolist()
    ids = zip(fresh_ids(bare, "R", count), fresh_ids(bare, "S", count), strict=True)
    cars = []
    for (car_id, home_id), (lat, lon), number in zip(ids, homes, numbers, strict=True):
        (time_s, from_hub, hub), home = list(shares)[number], Place(id=home_id, lat=lat, lon=lon)
        trip: dict[str, object] = {"origin": home, "destination": hub}
        times_s = {
            "depart_earliest": max(time_s - _LEAVES_BEFORE_S, 0),
            "arrive_latest": time_s + _THERE_AFTER_S,
        }
        if from_hub:
            trip = {"origin": hub, "destination": home}
            times_s = {"depart_earliest": time_s, "depart_latest": time_s + _WAITS_S}
        trip |= {key: write_clock(s) for key, s in times_s.items()}
        cars.append(Car.from_dict({"id": car_id, "seats": seats} | trip))
    return with_made_up(bare.with_settings(fleet_size=None).replace(cars=cars), "cars")
