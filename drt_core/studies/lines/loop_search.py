"""Search for the loops that reach the most riders, each within its time for a round.

It takes some calls out and puts the most useful ones in, again and again, and keeps the best.
"""

import math
from collections.abc import Callable
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from drt_core.model.matrices import Floats, Ints
from drt_core.roads.graph.streets import Flags
from drt_core.studies.lines.line_ground import Drives

_STEPS = 800
_SHARE_A_MINUTE = 0.0015  # of all riders, whom a minute's detour must reach to be worth it
_WARMTH = 0.004  # at first, a step that loses this share of riders is often kept
_USUAL_SPACING_M, _MOST_PASSED = 600, 3  # each leg leaves time for the stops on its way
_LEAST_SPACING_M = 250
_ON_THE_WAY_S = 2
_A_KINK_S = 20
_NO_WAY_S = 1e7


class Round(NamedTuple):
    """One loop of a search."""

    hub: int
    longest_s: float
    calls: tuple[int, ...] = ()


class LoopSearch:
    """Improves loops for the riders who can walk to each stop."""

    def __init__(
        self, drives: Drives, stop_s: float, reaches: Flags, shares: Floats, hubs: Ints, seed: int
    ) -> None:
        """`reaches` has a row for each stop and a column for each party.

        Each party has its share of all riders, and its hub's number among the calls.
        """
        self._drives, self._stop_s, self._shares, self._hubs = drives, stop_s, shares, hubs
        self._reaches = np.vstack([reaches, np.zeros_like(reaches[:1])])  # the last is for hubs
        self._stops_of_party = self._reaches.T * shares[:, None].astype(np.float32)
        stops = (drives.drive_m / _USUAL_SPACING_M).clip(1, _MOST_PASSED)
        self._legs_s = np.minimum(drives.drive_s + stop_s * stops, _NO_WAY_S)
        self._legs_back_s = self._legs_s.T.copy()
        self._is_of_use = np.count_nonzero(self._reaches, axis=1)[drives.stop_of] > 0
        self._rng = np.random.default_rng(seed)

    def _seconds(self, own: Round) -> float:
        path = (own.hub, *own.calls, own.hub)
        return float(self._legs_s[path[:-1], path[1:]].sum()) if own.calls else 0

    def _reached(self, loops: list[Round]) -> Flags:
        reached = np.zeros(len(self._shares), bool)
        for own in loops:
            stops = self._drives.stop_of[list(own.calls)]
            reached |= self._reaches[stops].any(axis=0) & (self._hubs == own.hub)
        return reached

    def _worth(self, loops: list[Round]) -> float:
        minutes = sum(map(self._seconds, loops)) / 60
        return float(self._shares[self._reached(loops)].sum()) - _SHARE_A_MINUTE * minutes

    def share_beyond(self, longest_s: float) -> float:
        """Return the share of riders who have a stop, but none that so short a round can reach."""
        beyond = self._reaches.any(axis=0)
        for hub in np.unique(self._hubs):
            near = self._drives.stop_of[self._legs_s[hub] + self._legs_back_s[hub] <= longest_s]
            beyond &= ~(self._reaches[near].any(axis=0) & (self._hubs == hub))
        return float(self._shares[beyond].sum())

    def with_a_loop(
        self, loops: list[Round], longest_s: float, check: Callable[[], None]
    ) -> list[Round]:
        """Return these loops and one more, from the hub at which it adds most, all improved."""
        starts = [
            self._filled([*loops, Round(h, longest_s)]) for h in np.unique(self._hubs).tolist()
        ]
        best = now = max(starts, key=self._worth)
        best_worth = worth = self._worth(now)
        for step in range(_STEPS):
            check()
            tried = self._filled(self._ruined(now))
            allowed = _WARMTH * (1 - step / _STEPS) * math.log(1 - self._rng.random())
            if (tried_worth := self._worth(tried)) >= worth + allowed:
                now, worth = tried, tried_worth
                if worth > best_worth:
                    best, best_worth = now, worth
        return best

    def _ruined(self, loops: list[Round]) -> list[Round]:
        """Return the loops without a stretch of one or two of them, which may be a whole loop."""
        loops, rng = list(loops), self._rng
        for number in rng.permutation(len(loops))[: rng.integers(1, 3)]:
            calls = loops[number].calls
            length = int(rng.integers(1, 5) if rng.random() < 0.7 else rng.integers(len(calls) + 1))
            start = int(rng.integers(max(len(calls) - length, 0) + 1))
            loops[number] = loops[number]._replace(calls=calls[:start] + calls[start + length :])
        return loops

    def _filled(self, loops: list[Round]) -> list[Round]:
        """Return the loops with further calls, those first that reach the most for their time."""
        loops, stop_of, rng = list(loops), self._drives.stop_of, self._rng
        waiting = ~self._reached(loops)
        gains = {
            hub: self._stops_of_party[waiting & (self._hubs == hub)].sum(axis=0)
            for hub in {own.hub for own in loops}
        }
        detours = [self._detours(own) for own in loops]
        # Going by time alone, no loop would ever set out for a distant estate.
        bias, start_s = rng.uniform(0.7, 1, len(stop_of)), rng.choice([20, 60, 300, 3000])
        while True:
            extra_s = np.array([seconds for seconds, _ in detours])
            gain = np.array([gains[own.hub][stop_of] for own in loops])
            merit = np.where(gain > 1e-6, bias * gain / (extra_s + start_s), 0)
            # An empty loop's first call must pay for the whole way out, so it is let off.
            has_calls = np.array([bool(own.calls) for own in loops])[:, None]
            merit[has_calls & (gain < _SHARE_A_MINUTE * extra_s / 60)] = 0
            number, call = divmod(int(merit.argmax()), len(stop_of))
            if not merit[number, call]:
                return loops
            own, place = loops[number], detours[number][1][call]
            loops[number] = own._replace(calls=(*own.calls[:place], call, *own.calls[place:]))
            detours[number] = self._detours(loops[number])
            newly = waiting & self._reaches[stop_of[call]] & (self._hubs == own.hub)
            gains[own.hub] = gains[own.hub] - self._stops_of_party[newly].sum(axis=0)
            gains[own.hub][stop_of[call]] = 0
            waiting &= ~newly

    def _detours(self, own: Round) -> tuple[Floats, Ints]:
        """Return the least time that each call would add to a loop, and its place there."""
        starts, ends = [own.hub, *own.calls], [*own.calls, own.hub]
        legs_s = self._legs_s[starts, ends] if own.calls else np.zeros(1)
        extra_s = self._legs_s[starts] + self._legs_back_s[ends] - legs_s[:, None]
        least_s = extra_s.min(axis=0).clip(0)
        least_s[least_s > own.longest_s - legs_s.sum()] = np.inf
        return least_s, extra_s.argmin(axis=0)

    def finished(self, loops: list[Round], kink_share: float) -> list[list[int]]:
        """Return each loop's stops in order, with those that it passes anyway.

        It leaves the straight way only to reach `kink_share` of riders more than the time is worth.
        """
        loops = list(map(self._with_passed_stops, loops))
        for number in range(len(loops) if kink_share else 0):
            while straighter := self._without_a_kink(loops, number, kink_share):
                loops[number] = straighter
        calls = (list(self._with_passed_stops(own).calls) for own in loops)
        return [self._drives.stop_of[own].tolist() for own in calls]

    def _without_a_kink(self, loops: list[Round], number: int, kink_share: float) -> Round | None:
        """Return a loop without the one or two calls that are least worth their detour, if any."""
        own, drive_s = loops[number], self._drives.drive_s
        path, share = (own.hub, *own.calls, own.hub), self._shares[self._reached(loops)].sum()
        best, most = None, 0.0
        for start, length in product(range(len(own.calls)), (1, 2)):
            if length >= len(own.calls) or start + length > len(own.calls):
                continue
            way = path[start : start + length + 2]
            if (saved_s := drive_s[way[:-1], way[1:]].sum() - drive_s[way[0], way[-1]]) < _A_KINK_S:
                continue
            shorter = own._replace(calls=own.calls[:start] + own.calls[start + length :])
            others = [*loops[:number], self._with_passed_stops(shorter), *loops[number + 1 :]]
            lost = share - self._shares[self._reached(others)].sum()
            if (gain := kink_share + _SHARE_A_MINUTE * saved_s / 60 - lost) > most:
                best, most = others[number], gain
        return best

    def _with_passed_stops(self, own: Round) -> Round:
        """Return a loop that also calls at the stops on its way, while its time allows."""
        _, drive_s, drive_m = self._drives
        path, calls = (own.hub, *own.calls, own.hub), []
        spare_s = own.longest_s - drive_s[path[:-1], path[1:]].sum() - self._stop_s * len(own.calls)
        for here, end in pairwise(path):
            while spare_s >= self._stop_s + _ON_THE_WAY_S:
                extra_s = drive_s[here] + drive_s[:, end] - drive_s[here, end]
                is_apart = np.minimum(drive_m[here], drive_m[:, end]) >= _LEAST_SPACING_M
                passed = np.flatnonzero((extra_s <= _ON_THE_WAY_S) & is_apart & self._is_of_use)
                if not len(passed):
                    break
                here = int(passed[drive_s[here, passed].argmin()])
                spare_s -= self._stop_s + extra_s[here]
                calls.append(here)
            calls.append(end)
        return own._replace(calls=tuple(calls[:-1]))
