"""Replay a plan under random traffic."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pandas as pd

from drt_core.model.matrices import Floats
from drt_core.results.result import CarDay, Result
from drt_core.studies.findings import sweep_table
from drt_core.studies.sweep import Sweep
from drt_core.words import counted

DAYS = 4_000
ASSUMPTIONS = (
    "Each driving time is multiplied by two random factors: one shared by the whole day, and one "
    "for the leg alone. Both are log-normal with a mean of 1 and share the spread equally; the "
    "spread is the standard deviation of their product. Cars leave on time, keep their route, "
    "and never board anyone before the planned minute. Riders wait for a late car. "
    f"Chances come from {DAYS:,} simulated days and are good to about one percentage point."
)
_ROUNDING_S = 0.01


class Reliability(NamedTuple):
    riders: pd.DataFrame
    cars: pd.DataFrame  # the weakest first
    on_time_percent: (
        float  # of the persons served: collected in their window and at the hub in time
    )


def replay(result: Result, spread: float, days: int = DAYS, seed: int = 0) -> Reliability:
    rng = np.random.default_rng(seed)
    sigma = math.sqrt(math.log(1 + spread**2) / 2)

    def factors() -> Floats:
        return rng.lognormal(-(sigma**2) / 2, sigma, days)

    of_the_day, riders, cars = factors(), [], []
    for day in result.days:
        on_s, off_s = _drive(result, day, lambda: of_the_day * factors())
        all_well = np.ones(days, dtype=bool)
        for rider, board_s in on_s.items():
            party, journey = result.parties[rider], result.journeys[rider]
            there_s = off_s[rider] + (0 if journey.from_hub else journey.hub_walk_s)
            collected = board_s <= party.board_window_s[1] + _ROUNDING_S
            in_time = there_s <= party.arrive_by_s + _ROUNDING_S
            all_well &= collected & in_time
            chances = (
                100 * float(days_.mean()) for days_ in (collected, in_time, collected & in_time)
            )
            riders.append(
                (party.label, party.persons, day.car.label, party.arrive_by or "", *chances)
            )
        cars.append((day.car.label, day.persons, 100 * float(all_well.mean())))
    columns = ["Party", "Persons", "Car", "Due at the hub", "Collected in time (%)"]
    by_rider = pd.DataFrame(riders, columns=[*columns, "At the hub in time (%)", "Both (%)"])
    by_car = pd.DataFrame(cars, columns=["Car", "Riders", "All on time (%)"])
    overall = np.average(by_rider["Both (%)"], weights=by_rider["Persons"]) if riders else math.nan
    by_car = by_car.sort_values("All on time (%)", kind="stable")
    return Reliability(by_rider.round(1), by_car.round(1), float(overall))


def _drive(
    result: Result, day: CarDay, slowness: Callable[[], Floats]
) -> tuple[dict[str, Floats], dict[str, Floats]]:
    """When each party gets on, and off, on each random day. A late run delays the next."""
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


def reliability_finding(result: Result, reliability: Reliability) -> str:
    served = [journey.party for journey in result.journeys.values()]
    if not served:
        return "The plan serves nobody, so there is nothing to replay."
    if not any(party.latest or party.arrive_by for party in served):
        return "No rider has a latest time or a train, so nobody can be late."
    car, riders, chance = reliability.cars.iloc[0]
    overall = f"On an average day {reliability.on_time_percent:.0f} % of riders are on time"
    if chance >= 99.5:
        return f"{overall}, and no car stands out as weak."
    return (
        f"{overall}; the weakest car is {car}, which gets all its {counted(int(riders), 'rider')} "
        f"there in time on {chance:.0f} % of days."
    )


def buffer_table(sweep: Sweep, spread: float) -> pd.DataFrame:
    """A sweep of the buffer, with each plan replayed on the same random days."""
    table = sweep_table(sweep)
    replays = (replay(sweep.result((buffer_min,)), spread) for buffer_min in table["buffer_min"])
    return table.assign(on_time_percent=[replayed.on_time_percent for replayed in replays])


def buffer_finding(buffers: pd.DataFrame) -> str:
    first = buffers.iloc[0]
    as_many = buffers[buffers["served_persons"] == first["served_persons"]]
    best = as_many[as_many["on_time_percent"].round() == as_many["on_time_percent"].round().max()]
    if best.empty or best.index[0] == 0:
        return "No buffer makes more riders punctual without leaving some behind."
    row = best.iloc[0]
    return (
        f"A buffer of {row['buffer_min']:g} min raises the riders on time from "
        f"{first['on_time_percent']:.0f} % to {row['on_time_percent']:.0f} %, "
        f"for {row['total_min'] - first['total_min']:z.1f} more passenger minutes."
    )
