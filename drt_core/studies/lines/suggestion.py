"""Suggest lines: the fewest buses whose loops carry the share of riders that is asked."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

import numpy as np

from drt_core.demand.trips import TrainAtHub
from drt_core.editing.suggested_lines import Suggestion
from drt_core.limits import MAX_BUSES, MAX_LINE_STOPS, MAX_TEXT_LENGTH
from drt_core.model.bus_line import BusLine
from drt_core.model.distance import apart_m
from drt_core.model.place import Place
from drt_core.studies.lines.boarding import FULL, NO_BUS, Passengers
from drt_core.studies.lines.line_timetables import Scheduler
from drt_core.studies.lines.loop_search import LoopSearch, Round
from drt_core.studies.lines.stop_choices import stop_choices
from drt_core.studies.lines.trains_to_meet import usual_gap_s
from drt_core.studies.options.line_option import line_option
from drt_core.studies.options.option_figures import OptionFigures

LEAST_GAIN_PERCENT = 2  # of all riders; no further bus is suggested for fewer
_A_MINUTE_PERCENT = 0.5  # of riders, who are worth as much as a minute on every journey
_KINK_SHARES = (
    0.006,
    0.003,
    0.001,
)  # a kink annoys all who are aboard; the strictest is tried first
_USUAL_CYCLE_S, _LONG_CYCLE_S, _LONGEST_CYCLE_S = 30 * 60, 40 * 60, 50 * 60
_MANY_BEYOND = 0.05  # of riders, whom a loop for one bus cannot reach
_MOST_LOOPS = 12


class Proposal(NamedTuple):
    """Some loops with their buses, and how they fare."""

    loops: list[Round]
    buses: list[int]
    lines: list[BusLine]
    figures: OptionFigures
    with_fewer: tuple[tuple[int, float], ...] = ()  # the buses and the percent of earlier steps

    @property
    def percent(self) -> float:
        return self.figures.carried_percent

    def carries(self, percent: float) -> bool:
        """Return whether it carries a share, in whole points: no bus is added for a fraction."""
        return self.percent > percent - 0.5


def suggested_lines(
    scheduler: Scheduler,
    drawn_for: Passengers,
    counted_on: Passengers,
    seed: int = 0,
    check: Callable[[], None] = lambda: None,
) -> Suggestion:
    """Return loops for some passengers, with as many buses as it takes for others.

    Loops suit those for whom they were drawn a little better, which would make the buses too few.
    There are none if no bus reaches anyone. `check` may raise to end the search.
    """
    if not all(any(t.party.travellers for t in each.trips) for each in (drawn_for, counted_on)):
        return Suggestion()
    if not (stops := stop_choices(scheduler.ground, [trip.home for trip in drawn_for.trips])):
        return Suggestion()
    search = _search(scheduler, drawn_for, stops, seed)
    designer = _Designer(scheduler, search, stops, counted_on, check)
    terms, cycles_s = scheduler.scenario.options, _cycles_s(scheduler.trains)
    found = [designer.grown([(cycle_s, 1)]) for cycle_s in cycles_s]
    if search.share_beyond(scheduler.longest_round_s(max(cycles_s))) > _MANY_BEYOND:
        found.append(designer.grown([(_USUAL_CYCLE_S, 1), (2 * _USUAL_CYCLE_S, 2)]))

    def is_enough(each: Proposal) -> bool:
        return each.carries(terms.line_percent)

    def rank(each: Proposal) -> tuple[bool, float, float]:
        buses, minutes = sum(each.buses), each.figures.journey_min
        if is_enough(each) and not terms.buses:
            return False, buses, minutes
        return True, LEAST_GAIN_PERCENT * buses + _A_MINUTE_PERCENT * minutes - each.percent, 0

    if not (best := min((each for each in found if each.percent), key=rank, default=None)):
        return Suggestion()
    straighter = (designer.proposal(best.loops, best.buses, share) for share in _KINK_SHARES)
    least_percent = terms.line_percent if is_enough(best) else best.percent - 1
    lines = next((each for each in straighter if each.percent >= least_percent), best).lines
    return Suggestion(tuple(lines), best.with_fewer)


def _search(scheduler: Scheduler, riders: Passengers, stops: list[Place], seed: int) -> LoopSearch:
    hubs = scheduler.scenario.all_hubs()
    persons = np.array([trip.party.travellers for trip in riders.trips])
    return LoopSearch(
        scheduler.ground.drives(stops),
        scheduler.stop_s,
        np.isfinite([riders.walks_m(stop) for stop in stops]),
        persons / persons.sum(),
        np.array([hubs.index(trip.hub) for trip in riders.trips]),
        seed,
    )


def _cycles_s(trains: dict[TrainAtHub, float]) -> list[float]:
    """Return the times from a bus's trip to its next that are worth trying for these trains."""
    gap_s = usual_gap_s(trains)
    return sorted(
        {
            _USUAL_CYCLE_S,
            _LONG_CYCLE_S // gap_s * gap_s
            if gap_s <= _LONG_CYCLE_S
            else min(gap_s, _LONGEST_CYCLE_S),
        }
    )


@dataclass(frozen=True)
class _Designer:
    """Adds one bus after another, each where it carries most."""

    scheduler: Scheduler
    search: LoopSearch
    stops: list[Place]
    passengers: Passengers
    check: Callable[[], None]

    def grown(self, kinds: list[tuple[float, int]]) -> Proposal:
        """Return loops with the buses that are asked, or else with enough.

        Each kind of loop is the time from a bus's trip to its next, and a number of buses.
        """
        terms, now = self.scheduler.scenario.options, self.proposal([], [])
        while terms.buses or not now.carries(terms.line_percent):
            if not (steps := self._steps(now, kinds, (terms.buses or MAX_BUSES) - sum(now.buses))):
                break
            best = max(steps, key=lambda step: (_gain(now, step), -step.figures.journey_min))
            is_worth_it = _gain(now, best) >= LEAST_GAIN_PERCENT or best.carries(terms.line_percent)
            if not (terms.buses or is_worth_it or not now.lines):
                break
            before = [(sum(now.buses), round(now.percent, 1))] if now.lines else []
            now = best._replace(with_fewer=(*now.with_fewer, *before))
        return now

    def _steps(self, now: Proposal, kinds: list[tuple[float, int]], spare: int) -> list[Proposal]:
        """Return the ways to add buses: on a new loop, or on one that lacks seats or trips."""
        steps = []
        for cycle_s, buses in kinds:
            if buses <= spare and len(now.loops) < _MOST_LOOPS:
                longest_s = self.scheduler.longest_round_s(cycle_s)
                loops = self.search.with_a_loop(now.loops, longest_s, self.check)
                if all(own.calls for own in loops):
                    steps.append(self.proposal(loops, [*now.buses, buses]))
        left_out, gain = now.figures.left_out, max((_gain(now, each) for each in steps), default=0)
        if spare and 100 * (left_out[FULL] + left_out[NO_BUS]) / now.figures.needing >= gain:
            for number in range(len(now.loops)):
                more = [own + (n == number) for n, own in enumerate(now.buses)]
                steps.append(self.proposal(now.loops, more))
        return steps

    def proposal(self, loops: list[Round], buses: list[int], kink_share: float = 0) -> Proposal:
        parts = zip(loops, self.search.finished(loops, kink_share), buses, strict=True)
        lines = [self._line(number, *each) for number, each in enumerate(parts, 1)]
        timetables = list(map(self.scheduler.timetable, lines))
        figures = line_option(self.scheduler.scenario, timetables, self.passengers, n_days=1)
        return Proposal(loops, buses, lines, figures)

    def _line(self, number: int, own: Round, calls: list[int], buses: int) -> BusLine:
        # A bus that turns just past a stop calls there once.
        stops = [self.stops[stop] for stop, _ in groupby(calls[:MAX_LINE_STOPS])]
        hub = self.scheduler.scenario.all_hubs()[own.hub]
        farthest = max(stops, key=lambda stop: apart_m((stop.lat, stop.lon), (hub.lat, hub.lon)))
        via = re.split(r" [/(]", farthest.name or "")[0]  # "High Street / Mill Lane"
        via = re.sub(r"^Corner (on|near|at) ", "", via)
        name = f"Loop {number}" + (via and f" via {via}")
        return BusLine(
            id=f"L{number}",
            name=name[:MAX_TEXT_LENGTH],
            hub=hub.id if own.hub else None,
            stops=tuple(stops),
            buses=buses,
        )


def _gain(before: Proposal, after: Proposal) -> float:
    """Return the points of all riders that each further bus carries."""
    return (after.percent - before.percent) / (sum(after.buses) - sum(before.buses))
