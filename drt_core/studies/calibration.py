"""Fit the traffic factor and the replay's spread to observed trips.

The factor is the median of observed ÷ free-road time, and the spread follows from the median
deviation of its logarithm. So neither is moved by a taxi that waited with its meter running.
"""

import math
import re
from typing import NamedTuple

import numpy as np
import pandas as pd

from drt_core.errors import InputError
from drt_core.jobs import Reporter, silent
from drt_core.model.clock import DAY_S, write_clock
from drt_core.model.observed_traffic import ObservedTraffic
from drt_core.model.scenario import Scenario
from drt_core.roads.network import RoadNetwork
from drt_core.words import counted, listed

Hours = tuple[int, int]  # in seconds; the end is left out, and may lie before the start

MOST_TRIPS = 2_000  # each takes a search of the roads
_LEAST_TRIPS, _ENOUGH_TRIPS = 5, 30
_SHORTEST_S = 30  # on free roads; below this a GPS's error is most of the trip
_FOLDS = 5
_SIGMA_PER_DEVIATION = 1.4826
_POOR_ERROR, _POOR_RATIO = 0.2, 1.25
_TRIPS_FOR_AN_HOUR = 15


class Doubts(NamedTuple):
    """The signs that one factor is a poor model. Each is None where the trips do not show it."""

    error: float | None  # the median, as a share of the observed time
    by_length: tuple[float, float] | None  # the factors of the shortest and the longest third
    by_hour: list[tuple[float, float]] | None  # (factor, start_s) of the quickest and slowest hour


class Fit(NamedTuple):
    """A traffic factor that was fitted to observed trips, and how well it does."""

    found: ObservedTraffic
    trips: pd.DataFrame  # free_min, observed_min, fitted_min and start_s
    error_min: float  # the median, on trips left out of the fit
    free_error_min: float  # the same for free roads
    doubts: Doubts
    notes: list[str]


def parse_hours(text: str) -> Hours:
    """Return hours such as "7-10" or "06:30-09:00" in seconds, or raise an `InputError`."""
    found = re.fullmatch(r"\s*(\d\d?)(?::([0-5]\d))?\s*[-–]\s*(\d\d?)(?::([0-5]\d))?\s*", text)
    if found:
        first_s, last_s = (int(found[n]) * 3600 + int(found[n + 1] or 0) * 60 for n in (1, 3))
        if first_s != last_s and max(first_s, last_s) <= DAY_S:
            return first_s, last_s
    raise InputError(f"{text[:40]!r} are no hours; write them like 7-10 or 06:30-09:00.")


def fit_traffic(
    trips: pd.DataFrame, network: RoadNetwork, hours: Hours | None, report: Reporter = silent
) -> Fit:
    """Fit one traffic factor and a spread to the trips that began within `hours`.

    `trips` are as `observed_trips.read_trips` returns them.
    """
    notes, total = [], len(trips)
    hours = None if hours == (0, DAY_S) else hours
    span = hours and "–".join(map(write_clock, hours))
    if hours:
        if total and trips["start_s"].isna().all():
            raise InputError("The trips have no pick-up time, so no hours can be chosen.")
        trips = trips[(trips["start_s"] - hours[0]) % DAY_S < (hours[1] - hours[0]) % DAY_S]
        notes.append(f"Of {counted(total, 'trip')}, {len(trips):,} began in {span}.")
    trips = _with_free_times(trips, network, notes, report)
    if len(trips) < _LEAST_TRIPS:
        raise InputError(
            " ".join([f"A fit needs {_LEAST_TRIPS} trips, but has {len(trips)}.", *notes])
        )
    free_min, observed_min = trips["free_min"].to_numpy(), trips["observed_min"].to_numpy()
    ratios = observed_min / free_min
    factor = round(float(np.median(ratios)), 2)
    if not 0.1 <= factor <= 10:
        raise InputError(
            f"The trips took {factor:,g} times as long as on free roads, which traffic cannot "
            "explain. Are these direct trips by car, and are their times read rightly?"
        )
    sigma = _SIGMA_PER_DEVIATION * float(np.median(np.abs(np.log(ratios / np.median(ratios)))))
    fold = np.random.default_rng(0).permutation(len(trips)) % _FOLDS
    without = np.array([np.median(ratios[fold != own]) for own in range(_FOLDS)])
    errors_min = np.abs(without[fold] * free_min - observed_min)
    error = float(np.median(errors_min / observed_min))
    doubts = _doubts(trips.assign(ratio=ratios), error)
    if len(trips) < _ENOUGH_TRIPS:
        notes.append(f"With fewer than {_ENOUGH_TRIPS} trips these figures are rough.")
    found = ObservedTraffic(
        factor=factor,
        spread=round(min(math.sqrt(math.expm1(min(sigma, 2) ** 2)), 2), 2),
        trips=len(trips),
        hours=span,
        error_percent=round(100 * error),
        is_poor=any(doubts),
    )
    free_error_min = float(np.median(np.abs(free_min - observed_min)))
    fitted = trips.assign(fitted_min=factor * free_min)
    return Fit(found, fitted, float(np.median(errors_min)), free_error_min, doubts, notes)


def _with_free_times(
    trips: pd.DataFrame, network: RoadNetwork, notes: list[str], report: Reporter
) -> pd.DataFrame:
    rows: list[tuple[float, float, float]] = []
    off_the_map = short = 0
    shuffled = trips.sample(frac=1, random_state=0).to_numpy().tolist()
    for done, (lat, lon, end_lat, end_lon, start_s, observed_s) in enumerate(shuffled):
        if len(rows) == MOST_TRIPS:
            notes.append(f"Took {MOST_TRIPS:,} of them at random.")
            break
        report("Timing the trips on free roads", max(done / len(trips), len(rows) / MOST_TRIPS))
        free_s = network.direct_drive_s((lat, lon), (end_lat, end_lon))
        off_the_map += math.isinf(free_s)
        short += free_s < _SHORTEST_S
        if _SHORTEST_S <= free_s < math.inf:
            rows.append((free_s / 60, observed_s / 60, start_s))
    causes = {"off this map's roads": off_the_map, "too short to tell anything": short}
    if left_out := [f"{counted(count, 'trip')} {why}" for why, count in causes.items() if count]:
        notes.append(f"Left out {listed(left_out)}.")
    return pd.DataFrame(rows, columns=["free_min", "observed_min", "start_s"])


def _doubts(trips: pd.DataFrame, error: float) -> Doubts:
    by_length = by_hour = None
    if len(trips) >= _ENOUGH_TRIPS:
        ratios, third = trips.sort_values("free_min")["ratio"], len(trips) // 3
        short, long = ratios.head(third).median(), ratios.tail(third).median()
        if max(short / long, long / short) > _POOR_RATIO:
            by_length = short, long
    hours = trips.groupby(trips["start_s"] // 3600 * 3600)["ratio"].agg(["median", "size"])
    factors = hours["median"][hours["size"] >= _TRIPS_FOR_AN_HOUR].sort_values()
    if len(factors) and factors.iloc[-1] > _POOR_RATIO * factors.iloc[0]:
        by_hour = [(factors.iloc[n], factors.index[n]) for n in (0, -1)]
    return Doubts(error if error > _POOR_ERROR else None, by_length, by_hour)


def with_fit(scenario: Scenario, fit: Fit) -> Scenario:
    fitted = scenario.with_settings(traffic_factor=fit.found.factor)
    return fitted.replace(observed_traffic=fit.found)
