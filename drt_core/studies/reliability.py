"""Replay a plan under random traffic."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from drt_core.figures.result import CarDay, Journey, Result
from drt_core.model.clock import show_clock
from drt_core.model.matrices import Floats
from drt_core.model.scenario import Scenario
from drt_core.studies.sweep import Sweep, sweep_table

DAYS = 4_000
COLLECTED, IN_TIME = "Collected in time (%)", "At the hub in time (%)"
_ALL_COLLECTED, _ALL_IN_TIME = "All collected in time (%)", "All on time (%)"
_USUAL_SPREAD, MOST_SPREAD = 0.3, 0.8
_ROUNDING_S = 0.01


class Reliability(NamedTuple):
    """The chances of being on time that a replay found, by party, by car and in all.

    Each share is of the persons served who have such a limit; not a number if none has.
    """

    riders: pd.DataFrame
    cars: pd.DataFrame  # the weakest first
    in_time_percent: float  # there by `arrive_by`, such as for their train
    collected_percent: float  # on board by `latest`, as told, and within the wait promised

    @property
    def on_time_percent(self) -> float:
        """The share that arrives in time; if nobody has such a time, that collected in time."""
        return self.collected_percent if math.isnan(self.in_time_percent) else self.in_time_percent


def spread_of(scenario: Scenario) -> float:
    """Return the spread of driving times to replay with: the observed one, or a usual one."""
    found = scenario.observed_traffic
    return min(found.spread, MOST_SPREAD) if found else _USUAL_SPREAD


def replay(result: Result, spread: float, days: int = DAYS, seed: int = 0) -> Reliability:
    """Drive a plan on many days of random traffic, and return how often riders are on time."""
    rng = np.random.default_rng(seed)
    sigma = math.sqrt(math.log(1 + spread**2) / 2)

    def factors() -> Floats:
        return rng.lognormal(-(sigma**2) / 2, sigma, days)

    of_the_day, riders, cars = factors(), [], []
    for day in result.days:
        on_s, off_s = _drive(result, day, lambda: of_the_day * factors())
        all_collected, all_in_time = [], []
        for rider, board_s in on_s.items():
            if (party := result.parties[rider]).no_show:
                continue
            last_s, due_s = _limits_s(result, result.journeys[rider])
            # A rider with no such limit is left out, rather than counted as always on time.
            collected = [board_s <= last_s + _ROUNDING_S] if last_s < math.inf else []
            in_time = [off_s[rider] <= due_s + _ROUNDING_S] if due_s < math.inf else []
            all_collected += collected
            all_in_time += in_time
            due = show_clock(party.arrive_by_s) if party.arrive_by else ""
            chances = map(_chance_percent, (collected, in_time, collected + in_time))
            riders.append((party.label, party.persons, day.car.label, due, *chances))
        cars.append(
            (day.car.label, day.persons, *map(_chance_percent, (all_in_time, all_collected)))
        )
    columns = ["Party", "Persons", "Car", "Due at the hub", COLLECTED, IN_TIME, "Both (%)"]
    by_rider = pd.DataFrame(riders, columns=columns)
    by_car = pd.DataFrame(cars, columns=["Car", "Riders", _ALL_IN_TIME, _ALL_COLLECTED])
    by_car = by_car.sort_values([_ALL_IN_TIME, _ALL_COLLECTED], kind="stable")
    overall = (_share(by_rider, column) for column in (IN_TIME, COLLECTED))
    return Reliability(by_rider.round(1), by_car.round(1), *overall)


def _chance_percent(events: list[Any]) -> float:
    """Return the share of days on which all events happen. Each is true or false for every day."""
    return 100 * float(np.all(events, axis=0).mean()) if events else math.nan


def _limits_s(result: Result, journey: Journey) -> tuple[float, float]:
    """Return a party's last moments for getting on and off. The buffer is there to be used up."""
    party, max_wait_min = journey.party, result.scenario.settings.max_wait_min
    last_s = min(party.board_window_s[1], result.told_s.get(party.id, (0, math.inf))[1])
    if not journey.from_hub:
        return last_s, party.arrive_by_s - journey.hub_walk_s
    promised_s = math.inf
    if party.train_s is not None and max_wait_min is not None:
        promised_s = journey.board_s - journey.hub_wait_s + max_wait_min * 60
    return min(last_s, promised_s), party.arrive_by_s


def _share(riders: pd.DataFrame, column: str) -> float:
    known = riders.dropna(subset=column)
    return float(np.average(known[column], weights=known["Persons"])) if len(known) else math.nan


def _drive(
    result: Result, day: CarDay, slowness: Callable[[], Floats]
) -> tuple[dict[str, Floats], dict[str, Floats]]:
    """Return when each party gets on, and off, on each random day. A late run delays the next."""
    settings, on_s, off_s = result.scenario.settings, dict[str, Floats](), dict[str, Floats]()
    clock_s: Floats = np.zeros(1)
    for run in day.runs:
        clock_s = np.maximum(clock_s, run.route.depart_s)
        everyone = [rider for stop in run.route.stops for rider in stop.riders]
        for leg in run.legs:
            clock_s = clock_s + (leg.arrive_s - leg.leave_s) * slowness()
            riders = leg.stop.riders if leg.stop else everyone
            if run.from_hub == (leg.stop is None):
                clock_s = np.maximum(clock_s, leg.stop.time_s if leg.stop else run.route.hub_s)
                on_s |= dict.fromkeys(riders, clock_s)
                clock_s = clock_s + (settings.dwell_s if leg.stop else 0)
            else:
                clock_s = clock_s + (settings.dwell_s if leg.stop else 0)
                off_s |= dict.fromkeys(riders, clock_s)
        clock_s = clock_s + settings.layover_s
    return on_s, off_s


def buffer_table(sweep: Sweep, spread: float) -> pd.DataFrame:
    """Return a sweep of the buffer as a table, with each plan replayed on the same random days."""
    table = sweep_table(sweep)
    replays = (replay(sweep.result((buffer_min,)), spread) for buffer_min in table["buffer_min"])
    return table.assign(on_time_percent=[replayed.on_time_percent for replayed in replays])
