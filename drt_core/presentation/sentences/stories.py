"""One rider's journey and one car's day, in words."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from drt_core.figures.result import WORTH_A_WORD_M, CarDay, DrivenRun, Journey, Result
from drt_core.model.car import Car
from drt_core.model.clock import clock_minutes, show_clock
from drt_core.model.party import Party
from drt_core.model.place import Place
from drt_core.presentation.sentences.long_ways import LONG_FROM_HUB_M, why_long
from drt_core.presentation.sentences.names import (
    end_name,
    hub_name,
    run_name,
    set_down_name,
    shift_name,
    stop_name,
)
from drt_core.routing.reasons.reason_wording import shifts_in_words
from drt_core.words import counted, duration, listed

_A_PAUSE_MIN = 3


class SheetLine(NamedTuple):
    """One line of a driver's instructions."""

    time: str
    place: str
    action: str
    aboard: int
    at: Place
    run: int  # its serial number


def journey_story(result: Result, journey: Journey) -> str:
    j, street = journey, result.network.kerb(journey.stop).street
    board, hub = f"{j.car.label} at {show_clock(j.board_s)}", hub_name(result.scenario, j.hub)
    # A listed stop is named however near it is.
    at_the_door = j.walk_m < WORTH_A_WORD_M and not j.walks and isinstance(j.stop, Party)
    door = f"outside the door{f' in {street}' if street else ''}"
    where = (street or "the kerb") if j.stop.id == j.party.id else stop_name(result, j.stop)
    walk, hub_walk = f"walk {j.walk_m:,.0f} m", _hub_walk(result, j)
    if j.from_hub:
        start = _from_the_hub(result, j, hub, hub_walk)
        if at_the_door:
            return f"{start}, get off {door} at {show_clock(j.alight_s)}."
        alight = f"get off at {where} at {show_clock(j.alight_s)}"
        return f"{start}, {alight}, {walk}, there at {show_clock(j.arrive_s)}."
    arrive = f"at {hub} {show_clock(j.arrive_s)}{_to_the_train(result, j)}"
    if hub_walk:
        arrive = f"get off at {show_clock(j.alight_s)}, {hub_walk}, {arrive}"
    if at_the_door:
        return f"Board {board} {door}, {arrive}."
    return f"Leave at {show_clock(max(j.leave_s, 0))}, {walk} to {where}, board {board}, {arrive}."


def _hub_walk(result: Result, journey: Journey) -> str:
    walk_m = journey.hub_walk_s / 60 * result.scenario.settings.walk_speed_m_per_min
    return f"walk {walk_m:,.0f} m" if walk_m >= WORTH_A_WORD_M else ""


def _wait_min(journey: Journey, train_s: float) -> int:
    """Return the wait between the two times as they are shown, so that the sentence adds up."""
    return abs(clock_minutes(train_s) - clock_minutes(journey.hub_s))


def _to_the_train(result: Result, journey: Journey) -> str:
    if (own := result.train_of(journey.party)) is None:
        return ""
    train_s = own.time_s
    train, wait_min = f"the {show_clock(train_s)} train", _wait_min(journey, train_s)
    return f", {wait_min} min before {train}" if wait_min else f", just in time for {train}"


def _from_the_hub(result: Result, journey: Journey, hub: str, hub_walk: str) -> str:
    steps = [f"Leave {hub} at {show_clock(journey.leave_s)}", hub_walk]
    if train := result.train_of(journey.party):
        wait_min = _wait_min(journey, train.time_s + journey.exit_s)
        leaving = f"{journey.exit_s / 60:g} min to leave it" if journey.exit_s else ""
        wait = f"wait {wait_min} min" if wait_min else "no wait"
        steps = [f"Off the {show_clock(train.time_s)} train at {hub}", leaving, hub_walk, wait]
    board = f"board {journey.car.label} at {show_clock(journey.board_s)}"
    return ", ".join(filter(None, [*steps, board]))


def party_story(result: Result, party: Party) -> str:
    """Return a party's journey in words, or why it has none."""
    if party.id in result.unserved:
        return f"Not served: {result.unserved[party.id]}."
    if party.id not in result.journeys:
        hub, way = result.hub_for(party), "from" if party.from_hub else "to"
        walk_m = result.walk(party, hub)[1]
        name, onward_m = hub_name(result.scenario, hub), result.walk(hub, hub)[1]
        if LONG_FROM_HUB_M < onward_m < math.inf:  # the rule measures to the kerb, not to the hub
            name = f"the set-down point, which is {onward_m:,.0f} m from {name}"
        return f"Needs no car: walks {walk_m:,.0f} m {way} {name}."
    journey = result.journeys[party.id]
    story, why = journey_story(result, journey), why_long(result, journey)
    return f"{story} The walk is long because {why}." if why else story


def run_sheet(result: Result, day: CarDay) -> list[SheetLine]:
    """Return a driver's instructions, from leaving to arriving, for each shift in turn."""
    return [line for runs in day.duties for line in _duty_sheet(result, day.car, runs)]


def _duty_sheet(result: Result, car: Car, runs: list[DrivenRun]) -> list[SheetLine]:
    first, last, start = runs[0], runs[-1], end_name(result, car, car.origin)
    action = f"Leave, on the shift {shift_name(car, first)}" if car.shifts else "Leave"
    lines = [
        SheetLine(show_clock(first.route.depart_s), start, action, 0, car.origin, first.serial)
    ]
    for before, run in zip((None, *runs), runs, strict=False):
        done_s = before.route.arrive_s if before else run.route.depart_s
        pause_min = clock_minutes(run.route.depart_s) - clock_minutes(done_s)
        if pause_min >= _A_PAUSE_MIN and run.legs[0].distance_m:
            action = f"Set off, after {duration(pause_min)} of waiting"
            time = show_clock(run.route.depart_s)
            lines.append(lines[-1]._replace(time=time, action=action, run=run.serial))
        lines += _calls(result, run)
    if (end := car.destination).id != last.legs[-1].end.id:
        time, place = show_clock(last.route.arrive_s), end_name(result, car, end)
        lines.append(SheetLine(time, place, "Arrive", 0, end, last.serial))
    return lines


def _calls(result: Result, run: DrivenRun) -> Iterator[SheetLine]:
    def names(riders: list[str] | tuple[str, ...]) -> str:
        parties = (result.parties[rider] for rider in riders)
        return listed(
            (f"{p.label} ({p.persons})" if p.persons > 1 else p.label for p in parties), 99
        )

    for leg, aboard in zip(run.legs, [*(leg.aboard for leg in run.legs[1:]), 0], strict=True):
        if leg.stop:
            time_s, place = leg.stop.time_s, stop_name(result, leg.end)
            action = f"{'Set down' if run.from_hub else 'Collect'} {names(leg.stop.riders)}"
        else:
            time_s, place = run.route.hub_s, set_down_name(result, leg.end)
            action = f"Set down {counted(run.persons, 'rider')}"
            action = f"Collect {names(run.riders)}" if run.from_hub else action
        yield SheetLine(show_clock(time_s), place, action, aboard, leg.end, run.serial)


def run_title(result: Result, run: DrivenRun) -> str:
    return f"Run {run.number}, {run_name(result, run)}"


def day_story(day: CarDay) -> str:
    """Return a car's or a van's day in a sentence or two."""
    if day.car.is_van:
        work = f"{counted(day.persons, 'rider')} on {counted(len(day.runs), 'run')}"
        hours = f"Out from {show_clock(day.depart_s)} to {show_clock(day.arrive_s)}"
        minutes: float = clock_minutes(day.arrive_s) - clock_minutes(day.depart_s)
        if day.car.shifts:
            hours, minutes = f"On duty {shifts_in_words(day.car.shifts)}", 60 * day.paid_hours
        return f"{work}, {day.km:,.1f} km. {hours}, which is {duration(minutes)}."
    load = f"{day.persons} of {counted(day.car.seats, 'seat')}"
    story = f"{load}, {day.km:.1f} km in {day.minutes:.0f} min"
    if math.isnan(day.extra_km):
        return f"{story}."
    return (
        f"{story}: {day.extra_km:+z.1f} km and {day.extra_min:+z.0f} min on the driver's own trip."
    )
