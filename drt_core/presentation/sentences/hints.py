"""Where a plan keeps every rule and would still look silly, with the change that would mend it."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from drt_core.editing.edits import change_car
from drt_core.editing.promises import USUAL
from drt_core.editing.shift_fitting import widened
from drt_core.figures.result import Journey, Result
from drt_core.model.car import Car
from drt_core.model.clock import show_clock
from drt_core.model.scenario import Scenario
from drt_core.routing.problem import or_unlimited
from drt_core.routing.reasons.out_of_reach import outside_shifts
from drt_core.routing.reasons.reason_wording import shifts_in_words
from drt_core.words import agreeing, counted, money

_LONG_WAIT_MIN = 20
_LONG_DETOUR_MIN = 20
_NEXT_DOOR_M = 300
_TOO_TIGHT_S = 60
_TIME_LIMITS = ("max_wait_min", "max_detour_min")


class Hint(NamedTuple):
    """A remark on what looks silly in a plan, and perhaps an edit that mends it."""

    text: str
    key: str = ""  # the setting that would mend it, for those who work with files
    offer: str = ""  # what a button that mends it says
    mend: Callable[[Scenario], Scenario] | None = None


def hints_for(result: Result) -> list[Hint]:
    """Return what looks silly in a plan, the gravest first."""
    hints, journeys = [_outside_shifts(result)], result.ridden
    if journeys:
        checks = (_long_wait, _short_ride, _long_detour, _no_time_in_hand)
        hints += [check(result, journeys) for check in checks]
    return [hint for hint in hints if hint]


def _outside_shifts(result: Result) -> Hint | None:
    """Offer to lengthen one van's shifts for the riders who travel while no van is on duty."""
    p, scenario = result.problem, result.scenario
    riders, needed_s, nearest = 0, [], set()
    for number, party in enumerate(p.parties):
        reason = outside_shifts(p, number) if party.id in result.left_behind else None
        if reason and reason.needed_s and reason.car is not None:
            riders += party.persons
            needed_s.append(reason.needed_s)
            nearest.add(p.car_of(reason.car).id)
    # A copy that the slider adds has no shifts of its own to change.
    vans = [van for van in scenario.cars if van.id in nearest]
    if not vans:
        return None

    def copies_of(van: Car) -> int:
        return sum(car.id.startswith(f"{van.id}#") for car in p.fleet)

    def added_cost(van: Car) -> float:
        longer = van.replace(shifts=widened(van.shifts, needed_s))
        return (1 + copies_of(van)) * (scenario.standing_cost(longer) - scenario.standing_cost(van))

    van = min(vans, key=added_cost)
    shifts, cost = widened(van.shifts, needed_s), money(added_cost(van), scenario.rates.currency)
    who = f"{van.label} and its {counted(copies_of(van), 'copy')}" if copies_of(van) else van.label
    text = (
        f"No shift covers the {agreeing(riders, 'trip')} of {counted(riders, 'rider')}. "
        f"{who} could work {shifts_in_words(shifts)}, for {cost} more a day."
    )
    return Hint(text, "", "Use these shifts", partial(change_car, car_id=van.id, shifts=shifts))


def _promise(text: str, key: str, offer: str) -> Hint:
    # With only one of these, the waiting would just move from the hub into the car, or back.
    keys = _TIME_LIMITS if key in _TIME_LIMITS else [key]

    def mend(scenario: Scenario) -> Scenario:
        # The paper's model keeps time in hand by itself; with a promise it needs a buffer for that.
        buffer_min = scenario.settings.buffer_min
        if not (buffer_min or scenario.is_service):
            buffer_min = USUAL["buffer_min"]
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
