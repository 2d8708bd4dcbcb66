"""What a replay under random traffic found, in words."""

import math

import pandas as pd

from drt_core.figures.result import Result
from drt_core.model.scenario import Scenario
from drt_core.presentation.sentences.booking_wording import BY_LUCK
from drt_core.presentation.sentences.verdicts import cost_change, cost_matters
from drt_core.studies.reliability import DAYS, Reliability
from drt_core.words import vehicle_noun

_ASSUMPTIONS = (
    "Each driving time is multiplied by two random factors: one shared by the whole day, and one "
    "for the leg alone. Both are log-normal with a mean of 1 and share the spread equally; the "
    "spread is the standard deviation of their product. A late run delays the car's next one. "
    "Cars keep their route and never board anyone before the planned minute, and riders wait. "
    f"Chances come from {DAYS:,} simulated days and are good to about one percentage point."
)


def replay_assumptions(result: Result) -> str:
    if not result.problem.is_dispatched:
        return _ASSUMPTIONS
    return (
        f"{_ASSUMPTIONS} To be collected in time includes the window that a rider was told. The "
        "day is replayed as it ran, with no planning anew after a delay."
    )


def reliability_finding(result: Result, reliability: Reliability) -> str:
    if not result.ridden:
        return "The plan serves nobody, so there is nothing to replay."
    if math.isnan(reliability.on_time_percent):
        return "No rider has a latest time or a train to catch, so nobody can be late."
    car, _, in_time, collected = reliability.cars.iloc[0]
    word, overall = (
        vehicle_noun(result.scenario.cars),
        f"{reliability.on_time_percent:.0f} % of riders",
    )
    story, chance = f"On an average day {overall} are collected in time", collected
    feat = "collects all its riders in time"
    if not math.isnan(reliability.in_time_percent):
        story, chance = f"On an average day {overall} who have a train to catch make it", in_time
        feat = "gets all its riders there in time"
    if chance >= 99.5:
        story += f", and no {word} stands out as weak."
    else:
        story += f"; the weakest {word} is {car}, which {feat} on {chance:.0f} % of days."
    if math.isnan(reliability.in_time_percent + reliability.collected_percent):
        return story
    share = f"{reliability.collected_percent:.0f} %"
    if result.problem.is_dispatched:
        return f"{story} {share} are collected in time, and within the window that they were told."
    return f"{story} Of pick-ups with a latest time, {share} keep it."


def buffer_finding(scenario: Scenario, buffers: pd.DataFrame) -> str:
    """Return which buffer makes the most riders punctual, and at what price."""
    story = _buffer_finding(scenario, buffers)
    return f"{story} {BY_LUCK}" if scenario.takes_bookings else story


def _buffer_finding(scenario: Scenario, buffers: pd.DataFrame) -> str:
    first = buffers.iloc[0]
    as_many = buffers[buffers["served_persons"] == first["served_persons"]]
    best = as_many[as_many["on_time_percent"].round() == as_many["on_time_percent"].round().max()]
    if best.empty or best.index[0] == 0:
        if scenario.takes_bookings:
            return "No buffer that serves as many riders makes more of them punctual."
        return "No buffer makes more riders punctual without leaving some behind."
    row = best.iloc[0]
    minutes = round(row["total_min"] - first["total_min"], 1)
    more = f"{abs(minutes):,} minutes {'less' if minutes < 0 else 'more'} in all"
    price = f"Riders are at the hub earlier and travel {more if minutes else 'no longer'}"
    if cost_matters(scenario):
        costs = ({"service_cost": each["service_cost"]} for each in (first, row))
        price += f", and {cost_change(scenario, *costs)}"
    return (
        f"Against none, a buffer of {row['buffer_min']:g} min raises the riders on time from "
        f"{first['on_time_percent']:.0f} % to {row['on_time_percent']:.0f} %. {price}."
    )
