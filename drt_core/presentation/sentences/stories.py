"""One rider's journey and one car's day, in words."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from drt_core.figures.result import WORTH_A_WORD_M, CarDay, DrivenRun, Journey, Leg, Result
from drt_core.model.car import Car
from drt_core.model.clock import clock_minutes, parse_clock, show_clock
from drt_core.model.party import Party
from drt_core.model.place import Place
from drt_core.presentation.sentences.booking_wording import (
    booked_in_words,
    told_clocks,
)
from drt_core.presentation.sentences.long_ways import LONG_FROM_HUB_M, why_long
from drt_core.presentation.sentences.names import (
    end_name,
    hub_name,
    marked,
    run_name,
    set_down_name,
    shift_name,
    stop_name,
)
from drt_core.routing.reasons.reason_wording import AT_BOOKING, shifts_in_words
from drt_core.words import counted, duration, listed, sentence_case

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
    """Return a served party's journey in words."""
    j = journey
    if j.party.id in result.told_s:
        return f"{_told(result, j)} {_no_show(result, j) or _as_it_went(result, j)}"
    if j.party.no_show:
        return _no_show(result, j)
    board, hub = f"{j.car.label} at {show_clock(j.board_s)}", hub_name(result.scenario, j.hub)
    at_the_door, where = _is_at_the_door(j), _stop_of(result, j)
    street = result.network.kerb(j.stop).street
    door = f"outside the door{f' in {street}' if street else ''}"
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


def _is_at_the_door(j: Journey) -> bool:
    # A listed stop is named however near it is.
    return j.walk_m < WORTH_A_WORD_M and not j.walks and isinstance(j.stop, Party)


def _stop_of(result: Result, j: Journey) -> str:
    if j.stop.id == j.party.id:
        return result.network.kerb(j.stop).street or "the kerb"
    return stop_name(result, j.stop)


def told_stop(result: Result, journey: Journey) -> str:
    """Return a journey's stop as its rider is told it."""
    return "your door" if _is_at_the_door(journey) else _stop_of(result, journey)


def _told(result: Result, j: Journey) -> str:
    """Return the answer to a booking, as the rider's phone would show it."""
    first, last = told_clocks(result, j.party)
    when = f"at {first}" if first == last else f"from {first} to {last}"
    stop = told_stop(result, j)
    if j.from_hub:
        goal = stop.removesuffix(".")  # such as "Main St."
        return f"Told: be at {hub_name(result.scenario, j.hub)} {when}, for a ride to {goal}."
    return f"Told: be at {stop} {when}."


def _no_show(result: Result, j: Journey) -> str:
    if not j.party.no_show:
        return ""
    place = hub_name(result.scenario, j.hub) if j.from_hub else _stop_of(result, j)
    where = "" if j.party.id in result.told_s else f" at {place}"
    return f"Did not turn up when {j.car.label} called{where} at {show_clock(j.board_s)}."


def _as_it_went(result: Result, j: Journey) -> str:
    """Return the journey that followed a booking, in the order in which it happened."""
    walk = f"walked {j.walk_m:,.0f} m" if j.walk_m >= WORTH_A_WORD_M or j.walks else ""
    hub_walk, arrival = _hub_walk(result, j, "walked"), show_clock(j.arrive_s)
    set_down = f"set down {show_clock(j.alight_s)}"
    if j.from_hub:
        train = result.train_of(j.party)
        before = [f"off the {show_clock(train.time_s)} train" if train else "", hub_walk]
        after = [set_down, walk, walk and f"there {arrival}"]
    else:
        there = f"at {hub_name(result.scenario, j.hub)} {arrival}{_to_the_train(result, j)}"
        before, after = [walk], [hub_walk and set_down, hub_walk, there]
    steps = (before, [f"collected {show_clock(j.board_s)} by {j.car.label}"], after)
    return " ".join(f"{sentence_case(', '.join(filter(None, s)))}." for s in steps if any(s))


def _hub_walk(result: Result, journey: Journey, verb: str = "walk") -> str:
    walk_m = journey.hub_walk_s / 60 * result.scenario.settings.walk_speed_m_per_min
    return f"{verb} {walk_m:,.0f} m" if walk_m >= WORTH_A_WORD_M else ""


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
    """Return a party's journey in words, or why it has none, after its booking if it has one."""
    story = _outcome(result, party)
    if party.no_show and party.id not in result.journeys:
        story += " A no-show, so not counted."
    return f"{_booking(result, party)} {story}" if result.problem.is_dispatched else story


def _booking(result: Result, party: Party) -> str:
    story = f"Booked {booked_in_words(result, party)}"
    if party.booked_at and result.books_sooner(party):
        notice = duration(result.scenario.settings.book_ahead_min)
        story += (
            f" instead of {show_clock(parse_clock(party.booked_at))}, to give {notice} of notice"
        )
    return f"{story}."


def refusal_in_words(result: Result, party_id: str) -> str:
    """Return an unserved party's reason, for a place where its booking time stands beside it."""
    return result.unserved[party_id].removeprefix(AT_BOOKING)


def _outcome(result: Result, party: Party) -> str:
    if party.id in result.unserved:
        verdict = "Refused" if result.problem.is_dispatched else "Not served"
        return f"{verdict}: {refusal_in_words(result, party.id)}."
    if party.id not in result.journeys:
        hub, way = result.hub_for(party), "from" if party.from_hub else "to"
        walk_m = result.walk(party, hub)[1]
        name, onward_m = hub_name(result.scenario, hub), result.walk(hub, hub)[1]
        if LONG_FROM_HUB_M < onward_m < math.inf:  # the rule measures to the kerb, not to the hub
            name = f"the set-down point, which is {onward_m:,.0f} m from {name}"
        return f"Needs no car: walks {walk_m:,.0f} m {way} {name}."
    journey = result.journeys[party.id]
    story, why = journey_story(result, journey), why_long(result, journey)
    return f"{story} The walk is long because {why}." if why and not party.no_show else story


def run_sheet(result: Result, day: CarDay) -> list[SheetLine]:
    """Return a driver's instructions, from leaving to arriving, for each shift in turn."""
    return [line for runs in day.duties for line in _duty_sheet(result, day.car, runs)]


def _duty_sheet(result: Result, car: Car, runs: list[DrivenRun]) -> list[SheetLine]:
    first, last, start = runs[0], runs[-1], end_name(result, car, car.origin)
    action = f"Leave, on the shift {shift_name(car, first)}" if car.shifts else "Leave"
    lines = [
        SheetLine(show_clock(first.route.depart_s), start, action, 0, car.origin, first.serial)
    ]

    def note_pause(done_s: float, leg: Leg, serial: int) -> None:
        pause_min = clock_minutes(leg.leave_s) - clock_minutes(done_s)
        if pause_min >= _A_PAUSE_MIN and leg.distance_m:
            action = f"Set off, after {duration(pause_min)} of waiting"
            lines.append(
                lines[-1]._replace(time=show_clock(leg.leave_s), action=action, run=serial)
            )

    for before, run in zip((None, *runs), runs, strict=False):
        note_pause(before.route.arrive_s if before else run.route.depart_s, run.legs[0], run.serial)
        lines += _calls(result, run)
    if last.onward and result.problem.is_dispatched:  # it stays out in case anybody books
        note_pause(last.loaded_s[1], last.onward, last.serial)
    if (end := car.destination).id != last.legs[-1].end.id:
        time, place = show_clock(last.route.arrive_s), end_name(result, car, end)
        lines.append(SheetLine(time, place, "Arrive", 0, end, last.serial))
    return lines


def _calls(result: Result, run: DrivenRun) -> Iterator[SheetLine]:
    def names(riders: list[str] | tuple[str, ...]) -> str:
        return listed((marked(result.parties[rider], with_size=True) for rider in riders), 99)

    for leg, aboard in zip(run.legs, [*(leg.aboard for leg in run.legs[1:]), 0], strict=True):
        if leg.stop:
            time_s, place = leg.stop.time_s, stop_name(result, leg.end)
            action = f"{'Set down' if run.from_hub else 'Collect'} {names(leg.stop.riders)}"
        else:
            time_s, place = run.route.hub_s, set_down_name(result, leg.end)
            action = f"Set down {counted(run.persons, 'rider')}" if run.persons else "Arrive empty"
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
