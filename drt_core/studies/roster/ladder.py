"""A ladder of rosters, from one van to so many that no more would help.

How many are refused in a half hour depends mostly on the vans on duty then. So the days are run
with 1, 2, 3 … vans all day, and each rung is the cheapest roster that, going by those runs,
refuses a little fewer than the rung below. That is only a guess at a good shape: whether a roster
is enough is always found by running it.
"""

import json
import math
from collections.abc import Iterator, Sequence
from functools import cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from drt_core.editing.shift_fitting import HALF_HOUR_S, as_shifts
from drt_core.limits import MAX_CARS
from drt_core.model.matrices import Floats, Ints
from drt_core.model.scenario import Scenario
from drt_core.model.shift import Roster, Shift
from drt_core.studies.days.day_cache import recall, remember
from drt_core.studies.days.day_planner import Variant
from drt_core.studies.days.questions import USUAL
from drt_core.studies.roster.half_hours import (
    Span,
    first_van_shifts,
    least_shift_s,
    on_duty,
)
from drt_core.studies.roster.roster_days import RosterDay, RosterPlanner

_FEWER = 0.87  # a rung refuses this share of what the one below does, of those whom vans can save
_LAST_PERSONS = 0.02  # a day; a rung that leaves fewer unsaved gains nothing
_MORE_VANS = 1.4  # from one fleet that is run all day to the next, once that is over one van
_LENGTHENED_RUNGS = 4
_GAP = 0.025  # of the further vans' cost; proving the last of it takes ten times as long


class Ladder:
    """Rosters by their rung. Rung 0 is one van, and `top` is the most vans on duty all day."""

    def __init__(self, scenario: Scenario, first: tuple[Shift, ...], refused: Floats) -> None:
        """Take the `first` van's shifts, and a day's `refused` by vans from 1 and half hour."""
        self._first, self._least_s = first, least_shift_s(scenario)
        rates = scenario.rates_of(scenario.cars[0])
        self._van_cost = round(rates.cost_per_day / (rates.cost_per_hour / 2 or 1))  # in half hours
        self._half_hours = np.flatnonzero(on_duty((first,)))
        # By further van and half hour. Chance aside, no van saves more than the one before it.
        saved = np.maximum(-np.diff(refused[:, self._half_hours], axis=0), 0)
        self._saved = np.sort(saved, axis=0)[::-1]
        # Beyond this rung the runs see no gain, but vans that only just come in time still miss
        # some. So the last few rungs lengthen its shifts.
        self._last_fitted = self.rung_for(_LAST_PERSONS)
        self.top = self._last_fitted + _LENGTHENED_RUNGS + 1 if saved.any() else 0
        self.roster = cache(self._roster)

    def rung_for(self, unsaved: float) -> int:
        """Return the rung that should refuse so many persons a day more than the top one."""
        share = max(unsaved, _LAST_PERSONS) / max(self._saved.sum(), _LAST_PERSONS)
        return max(round(math.log(share, _FEWER)), 0)

    def _roster(self, rung: int) -> Roster:
        if rung <= 0 or not self.top:
            return (self._first,)
        if rung >= self.top:
            return (self._first,) * (len(self._saved) + 1)
        if rung > self._last_fitted:
            return self._lengthened(self.roster(rung - 1))
        question = (
            f"rung {rung} {self._first} {self._least_s, self._van_cost, self._saved.tolist()}"
        )
        if (further := recall(question)) is None:
            wanted = (1 - _FEWER**rung) * self._saved.sum()
            remember(question, further := json.dumps(self._cheapest_cover(wanted).tolist()))
        return (self._first, *vans_for(np.array(json.loads(further)), self._least_s))

    def _lengthened(self, roster: Roster) -> Roster:
        """Return the roster with its further vans out half an hour sooner and later."""
        vans, may_run = on_duty(roster[1:]), on_duty(roster[:1])
        vans = sliding_window_view(np.pad(vans, 1), 3).max(axis=1)
        return (self._first, *vans_for(vans * may_run, self._least_s))

    def _cheapest_cover(self, wanted: float) -> Ints:
        """Return the further vans of each half hour that save `wanted` persons for the least."""
        from scipy import sparse  # too slow to import with the page
        from scipy.optimize import Bounds, LinearConstraint, milp

        times, (n_vans, n_times) = self._half_hours, self._saved.shape
        least = self._least_s // HALF_HOUR_S
        # A longer shift is two of these in a row.
        shifts = np.array(
            [
                (times >= start) & (times < start + length)
                for n, start in enumerate(times)
                for length in range(least, 2 * least)
                if start + length - 1 in times[n + length - 1 : n + length]
            ],
            float,
        ).T
        # The columns: how often each shift is worked, the further vans, and which savings are made.
        savings = sparse.hstack([sparse.eye(n_times)] * n_vans)
        rows = sparse.bmat(
            [
                [shifts, None, -savings],  # a saving takes a van on duty
                [-shifts, np.ones((n_times, 1)), None],  # no more are on duty than there are
                [None, None, self._saved.reshape(1, -1)],
            ]
        )
        n_whole, n_savings = shifts.shape[1] + 1, self._saved.size
        found = milp(
            np.r_[shifts.sum(axis=0), self._van_cost, np.zeros(n_savings)],
            constraints=LinearConstraint(rows, np.r_[np.zeros(2 * n_times), wanted], np.inf),
            integrality=np.r_[np.ones(n_whole), np.zeros(n_savings)],
            bounds=Bounds(0, np.r_[np.full(n_whole, n_vans), np.ones(n_savings)]),
            options={"mip_rel_gap": _GAP},
        )
        vans = np.zeros(times[-1] + 1, np.int64)
        worked = np.repeat(np.arange(n_whole - 1), found.x[: n_whole - 1].round().astype(int))
        vans[times] = self._best_placed(shifts.T.astype(np.int64), worked)
        return vans

    def _best_placed(self, shifts: Ints, worked: Ints) -> Ints:
        """Return the vans on duty once each `worked` shift lies where it saves most.

        Of rosters that cost the same, the programme takes any that saves enough.
        """
        vans, lengths = shifts[worked].sum(axis=0), shifts.sum(axis=1)
        most, half_hours = vans.max(), np.arange(len(vans))
        for number in [*range(len(worked))] * 2:
            vans -= shifts[worked[number]]
            saves = np.where(vans < most, self._saved[np.minimum(vans, most - 1), half_hours], -1e9)
            gains = np.where(lengths == lengths[worked[number]], shifts @ saves, -np.inf)
            if gains.max() > gains[worked[number]]:
                worked[number] = gains.argmax()
            vans += shifts[worked[number]]
        return np.asarray(vans)


def vans_for(vans: Ints, least_s: int) -> Roster:
    """Return a roster with so many vans on duty in each half hour, the longest day first.

    The van that came out last goes home first, unless that would make a shift too short.
    """
    changes = np.diff(vans, prepend=0, append=0).tolist()

    def shifts_s(goes_home: int) -> Iterator[Span]:
        out_s: list[float] = []
        for half_hour, change in enumerate(changes):
            out_s += [half_hour * HALF_HOUR_S] * change
            for _ in range(-change):
                yield out_s.pop(goes_home), half_hour * HALF_HOUR_S

    nested = list(shifts_s(-1))
    spans_s = nested if all(end - start >= least_s for start, end in nested) else shifts_s(0)
    days: list[list[Span]] = [[] for _ in range(vans.max())]
    for start_s, end_s in sorted(spans_s, key=lambda span: (span[0], -span[1])):
        next(day for day in days if not day or day[-1][1] <= start_s).append((start_s, end_s))
    return tuple(sorted(map(as_shifts, days), key=lambda own: -sum(each.hours for each in own)))


def _fleet_sizes() -> Iterator[int]:
    size = 1
    while True:
        yield size
        size = min(max(size + 1, math.floor(size * _MORE_VANS)), MAX_CARS)


def ladder_for(
    planner: RosterPlanner, n_days: int, variant: Variant = USUAL
) -> tuple[Ladder, list[RosterDay]]:
    """Return the ladder of the first so many days, and each day with all the vans that help it."""
    scenario = planner.days.own
    all_hours = first_van_shifts(scenario)

    def runs_of(number: int) -> dict[int, RosterDay]:
        """Run a day with ever more vans, until nobody is refused or more vans save nobody."""
        runs, fewest = {}, math.inf
        for size in _fleet_sizes():
            runs[size] = planner.run((all_hours,) * size, number, variant)
            if not 0 < (refused := runs[size].plan.left_behind_persons) < fewest:
                break
            fewest = refused
        return runs

    days = planner.each(runs_of, range(n_days))
    fullest = [runs[max(runs)] for runs in days]
    sizes = range(1, max(map(max, days)) + 1)
    refused = np.mean([_by_size(runs, sizes) for runs in days], axis=0)
    # Riders who name no train may come at any time of the hours of service.
    has_only_trains = all(day.has_only_trains for day in fullest)
    riders = np.sum([day.riders for day in fullest], axis=0) if has_only_trains else None
    return Ladder(scenario, first_van_shifts(scenario, riders), refused), fullest


def _by_size(runs: dict[int, RosterDay], sizes: Sequence[int]) -> Floats:
    """Return a day's refused by fleet and half hour, filled in between the fleets that ran."""
    known = np.array([day.refused for day in runs.values()])
    return np.transpose([np.interp(sizes, list(runs), column) for column in known.T])
