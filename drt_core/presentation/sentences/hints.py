"""Where a plan keeps every rule and would still look silly, with the change that would mend it."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from drt_core.editing.promises import USUAL
from drt_core.editing.version_2_vans import LONG_BREAK_S, spans, split_shifts
from drt_core.figures.result import Journey, Result
from drt_core.model.clock import show_clock
from drt_core.model.scenario import Scenario
from drt_core.routing.problem import or_unlimited
from drt_core.words import counted, duration

_LONG_WAIT_MIN = 20
_LONG_DETOUR_MIN = 20
_NEXT_DOOR_M = 300
_TOO_TIGHT_S = 60
_TIME_LIMITS = ("max_wait_min", "max_detour_min")


class Hint(NamedTuple):
    text: str
    key: str = ""  # the setting that would mend it, for those who work with files
    offer: str = ""  # what a button that mends it says
    mend: Callable[[Scenario], Scenario] | None = None


def hints_for(result: Result) -> list[Hint]:
    """The gravest first."""
    journeys = list(result.journeys.values())
    if not journeys:
        return []
    checks = (_long_wait, _short_ride, _long_detour, _paid_break, _no_time_in_hand)
    return [hint for check in checks if (hint := check(result, journeys))]


def _promise(text: str, key: str, offer: str) -> Hint:
    # With only one of these, the waiting would just move from the hub into the car, or back.
    keys = _TIME_LIMITS if key in _TIME_LIMITS else [key]

    def mend(scenario: Scenario) -> Scenario:
        # The paper's model keeps time in hand by itself; with a promise it needs a buffer for that.
        buffer_min = scenario.settings.buffer_min or USUAL["buffer_min"] * (not scenario.is_service)
        usual = {each: USUAL[each] for each in keys if not scenario.settings.keys_in_use([each])}
        return scenario.with_settings(**{"buffer_min": buffer_min} | usual)

    return Hint(text, key, offer.format(USUAL[key]), mend)


def _long_wait(result: Result, journeys: list[Journey]) -> Hint | None:
    j = max(journeys, key=lambda journey: journey.hub_wait_s)
    if result.scenario.settings.max_wait_min is not None or j.hub_wait_s <= _LONG_WAIT_MIN * 60:
        return None
    train = f"{'after' if j.from_hub else 'for'} the {show_clock(j.party.train_s or 0)} train"
    train = train if result.train_of(j.party) else "beyond the time that they named"
    text = f"{j.party.label} waits {j.hub_wait_s / 60:.0f} min at the hub {train}."
    return _promise(text, "max_wait_min", "Limit waits and detours")


def _short_ride(result: Result, journeys: list[Journey]) -> Hint | None:
    near = [
        (walk_m, j)
        for j in journeys
        if (walk_m := result.walk(j.party, j.hub)[1])
        <= min(_NEXT_DOOR_M, or_unlimited(j.party.max_walk_m))
    ]
    if result.scenario.settings.walk_to_hub_m is not None or not near:
        return None
    walk_m, j = min(near, key=lambda each: each[0])
    text = f"{j.party.label} is driven, although the hub is a walk of only {walk_m:.0f} m."
    return _promise(text, "walk_to_hub_m", "Let those within {} m walk")


def _long_detour(result: Result, journeys: list[Journey]) -> Hint | None:
    j = max(journeys, key=lambda journey: journey.detour_s)
    if result.scenario.settings.max_detour_min is not None or j.detour_s <= _LONG_DETOUR_MIN * 60:
        return None
    text = f"{j.party.label} rides {j.detour_s / 60:.0f} min longer than on the direct way."
    return _promise(text, "max_detour_min", "Limit waits and detours")


def _paid_break(result: Result, journeys: list[Journey]) -> Hint | None:
    """A long break is paid either by the hour, or by calling out a second van after it."""
    scenario = result.scenario
    days = [day for day in result.days if day.car.is_van]
    idle = [
        (end_s - start_s, start_s, end_s, day.car.label)
        for day in days
        for start_s, end_s in day.waits_s
        if end_s - start_s >= LONG_BREAK_S and scenario.rates_of(day.car).cost_per_hour
    ]
    if idle:
        length_s, start_s, end_s, van = max(idle)
        text = f"{van} stands idle for {duration(length_s / 60)} from {show_clock(start_s)}"
        return _split(scenario, f"{text}, and is paid for it.", start_s, end_s)
    for start_s, end_s in result.breaks_s:
        able = [day for day in days if spans(day.car, _middle_s(start_s, end_s))]
        before = {day.depart_s < start_s for day in able if scenario.rates_of(day.car).cost_per_day}
        if len(before) == 2:
            text = f"No van is out from {show_clock(start_s)} to {show_clock(end_s)}"
            return _split(scenario, f"{text}, and one could work before and after.", start_s, end_s)
    return None


def _middle_s(start_s: float, end_s: float) -> float:
    return round((start_s + end_s) / 2 / 1800) * 1800


def _split(scenario: Scenario, text: str, start_s: float, end_s: float) -> Hint:
    at_s = _middle_s(start_s, end_s)
    vans = {van.id for van in scenario.vans() if spans(van, at_s)}
    offer = f"Split the shifts at {show_clock(at_s)}"
    return Hint(text, "", offer, partial(split_shifts, van_ids=vans, at_s=at_s))


def _no_time_in_hand(result: Result, journeys: list[Journey]) -> Hint | None:
    tight = sum(
        j.party.persons
        for j in journeys
        if j.party.arrive_by and not j.from_hub and j.hub_wait_s < _TOO_TIGHT_S
    )
    if not tight or not result.scenario.is_service or result.scenario.settings.buffer_min:
        return None
    text = f"There is less than a minute to catch the train for {counted(tight, 'rider')}."
    return _promise(text, "buffer_min", "Keep {} min in hand")
