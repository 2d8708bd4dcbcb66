"""What a change to an assumption, a buffer or the walks would do to the roster and its budget."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from drt_core.demand.seeded_days import ForecastDays, days_of
from drt_core.editing.logged_days import has_own_booking_times, with_drawn_bookings
from drt_core.model.forecast import REAL_HABITS
from drt_core.model.matrices import Floats
from drt_core.model.settings import EVENING_BEFORE_MIN, Settings
from drt_core.studies.days.day_planner import Variant
from drt_core.studies.days.questions import DOOR_TO_DOOR, USUAL
from drt_core.studies.roster.climbing import ChosenRung, lowest_rung, usual_refused_percent
from drt_core.studies.roster.ladder import Ladder, ladder_for
from drt_core.studies.roster.roster_days import RosterPlanner, refused_percent
from drt_core.studies.roster.trial import RosterTrial
from drt_core.studies.uncertainty import margin_of_mean

ON_TIME_PERCENT = 95
SLOWER, DEARER, USUAL_OVERHEAD = 0.25, 0.2, 0.15  # the shares by which the what-ifs differ
_PAIRED_DAYS, _BUFFER_DAYS = 16, 10
_LONG_BUFFERS_MIN = (12, 15, 20, 30)


class Change(NamedTuple):
    """How much more it takes than the recommended roster. Not a number if no roster would do."""

    van_hours: float
    cost_per_year: float


class BufferOffer(NamedTuple):
    """The shortest buffer with which enough riders catch their train, or else the longest tried."""

    buffer_min: float
    on_time_percent: float
    price: Change


class WalksWorth(NamedTuple):
    """What walks gain against door to door. Each may be below 0."""

    more_carried: float  # persons a day, with the recommended roster
    margin: float  # of that, by chance
    door_to_door: Change  # to do as well without walks
    doors: RosterTrial  # the recommended roster without walks


class WhatIfs:
    """Answers questions round a recommended roster."""

    def __init__(
        self, choosing: RosterPlanner, trying: RosterPlanner, choice: ChosenRung, trial: RosterTrial
    ) -> None:
        self._choosing, self._trying, self._choice, self._trial = choosing, trying, choice, trial
        self._scenario, self._n_days = trial.scenario, min(len(choosing.days.names), _PAIRED_DAYS)

    def to_do_as_well(self, variant: Variant, planner: RosterPlanner | None = None) -> Change:
        """Return how much more roster it takes to carry as many as now, on the same days."""
        own = self._choosing.run_days(self._choice.roster, self._n_days)
        allowed_percent = max(refused_percent(own), usual_refused_percent(self._scenario.study))
        planner, roster = planner or self._choosing, self._choice.roster
        # Whoever the change brings within reach is better off even if they are refused.
        before, after = (
            RosterTrial(self._scenario, roster, days).out_of_reach_percent
            for days in (own, planner.run_days(roster, self._n_days, variant))
        )
        then = self._need(planner, variant, allowed_percent + max(before - after, 0))
        return Change(*(then - self._need(self._choosing, USUAL, allowed_percent)).tolist())

    def _need(self, planner: RosterPlanner, variant: Variant, allowed_percent: float) -> Floats:
        """Return the van-hours and the yearly cost at which just this share is refused.

        They are read off between two rungs, since a whole rung would be mostly luck.
        """

        def at(ladder: Ladder, rung: int) -> tuple[float, Floats]:
            days = planner.run_days(ladder.roster(rung), self._n_days, variant)
            trial = RosterTrial(self._scenario, ladder.roster(rung), days)
            return refused_percent(days), np.array([trial.van_hours, trial.cost_per_year])

        def on(ladder: Ladder) -> Floats | None:
            rung = lowest_rung(
                ladder, self._choice.rung, lambda n: at(ladder, n)[0] <= allowed_percent
            )
            (percent, need), (more_percent, less) = at(ladder, rung), at(ladder, max(rung - 1, 0))
            if percent > allowed_percent:
                return None
            share = (allowed_percent - percent) / (more_percent - percent) if rung else 0
            return need + share * (less - need)

        if (need := on(self._choice.ladder)) is None:  # it may take more vans than any rung has
            need = on(ladder_for(planner, self._n_days, variant)[0])
        return np.full(2, math.nan) if need is None else need

    def buffer(self) -> BufferOffer | None:
        """Return the buffer that mends too few catching their train; None if enough do."""
        if not self._trial.on_time_percent < ON_TIME_PERCENT:
            return None
        roster, n_days = self._trial.roster, min(len(self._trial.days), _BUFFER_DAYS)

        def on_time_percent(variant: Variant) -> float:
            days = self._trying.run_days(roster, n_days, variant)
            return RosterTrial(self._scenario, roster, days).on_time_percent

        # Fewer days are run, so allow for how they differ from all.
        luck = max(on_time_percent(USUAL) - self._trial.on_time_percent, 0)
        buffers_min = (*Settings.declared()["buffer_min"].customary, *_LONG_BUFFERS_MIN)
        if not (longer := [m for m in buffers_min if m > self._scenario.settings.buffer_min]):
            return None
        for buffer_min in longer:
            variant = Variant(settings=(("buffer_min", buffer_min),))
            if (percent := on_time_percent(variant) - luck) >= ON_TIME_PERCENT + 0.5:
                break
        return BufferOffer(buffer_min, percent, self.to_do_as_well(variant))

    def walks(self) -> WalksWorth | None:
        """Return what walks are worth, or None where nobody may be asked to walk."""
        if not self._scenario.settings.max_walk_m:
            return None
        trial = self._trial
        doors = replace(
            trial, days=self._trying.run_days(trial.roster, len(trial.days), DOOR_TO_DOOR)
        )
        more = trial.daily("served_persons") - doors.daily("served_persons")
        return WalksWorth(
            float(more.mean()), margin_of_mean(more), self.to_do_as_well(DOOR_TO_DOOR), doors
        )

    def prices(self) -> Iterator[tuple[str, Change]]:
        """Yield the what-ifs that change no roster: "rate", and "overhead" if none is counted."""
        trial, rates = self._trial, self._scenario.rates_of(self._scenario.cars[0])
        paid = rates.cost_per_hour * trial.van_hours * rates.days_per_year
        yield "rate", Change(0, rates.with_overhead(DEARER * paid))
        if rates.overhead_percent is None:
            yield "overhead", Change(0, USUAL_OVERHEAD * trial.cost_per_year)

    def traffic(self) -> Change:
        factor = min(self._scenario.settings.traffic_factor * (1 + SLOWER), 10)
        return self.to_do_as_well(Variant(settings=(("traffic_factor", factor),)))

    def later_bookings(self) -> Iterator[tuple[str, Change]]:
        """Yield what it takes if riders book later: "as usual" elsewhere, or "on the day"."""
        days = self._choosing.days
        own, name = days.own, "as usual"
        if own.settings.book_ahead_min >= EVENING_BEFORE_MIN:
            return
        if isinstance(days, ForecastDays):
            share = REAL_HABITS.booked_before_percent
            if not days.forecast.booked_before_percent:
                return
            if days.forecast.booked_before_percent <= share:
                share, name = 0, "on the day"
            own = own.replace(forecast=days.forecast.replace(booked_before_percent=share))
        elif own.study.drawn_bookings or has_own_booking_times(own):
            return
        else:
            own = with_drawn_bookings(own)
        later = days_of(own, days.area, days.seed, days.asked_riders)
        yield name, self.to_do_as_well(USUAL, self._choosing.with_other_bookings(later))

    def change_to(self, then: RosterTrial) -> Change:
        now = self._trial
        return Change(then.van_hours - now.van_hours, then.cost_per_year - now.cost_per_year)
