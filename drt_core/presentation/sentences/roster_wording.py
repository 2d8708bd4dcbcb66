"""A roster, and a share that must not flatter, in words."""

import math
from itertools import groupby

from drt_core.model.clock import show_clock
from drt_core.model.scenario import Scenario
from drt_core.model.shift import Roster, Shift
from drt_core.model.study import Study
from drt_core.studies.roster.half_hours import on_duty
from drt_core.studies.uncertainty import days_to_say, range_of_share
from drt_core.words import agreeing, counted, listed, spelled

_ALL_DAY_H = 10
_MOST_SHIFTS_TOLD = 5
_ORDINALS = ("second", "third", "fourth", "fifth", "sixth")


def roster_in_words(roster: Roster) -> str:
    """Return a roster as a sentence's subject: "One van all day, and a second from … to …"."""
    groups = [(shifts, len(list(vans))) for shifts, vans in groupby(roster)]
    if len(groups) > 1 and sum(len(shifts) for shifts, _ in groups) > _MOST_SHIFTS_TOLD:
        vans = on_duty(roster)
        least = spelled(int(vans[vans > 0].min())).lower() if vans.any() else "one"
        return f"{spelled(len(roster))} vans, down to {least} in the quietest hours"
    parts, before = [], 0
    for shifts, count in groups:
        who = f"{spelled(count).lower()} more"
        if not before:
            who = f"{spelled(count)} {agreeing(count, 'van')}"
        elif count == 1 and before <= len(_ORDINALS):
            who = f"a {_ORDINALS[before - 1]}"
        parts.append(f"{who} {_hours(shifts, is_first=not before)}")
        before += count
    return ", ".join([*parts[:-1], f"and {parts[-1]}"]) if len(parts) > 1 else parts[0]


def _hours(shifts: tuple[Shift, ...], is_first: bool) -> str:
    if is_first and len(shifts) == 1 and shifts[0].hours >= _ALL_DAY_H:
        return "all day"
    return "from " + listed(f"{show_clock(s.start_s)} to {show_clock(s.end_s)}" for s in shifts)


def percent_down(value: float, decimals: int = 0) -> str:
    """Write a percentage rounded down, so that a missed target never seems to be met."""
    if math.isnan(value):
        return "–"
    return f"{math.floor(value * 10**decimals + 1e-9) / 10**decimals:.{decimals}f} %"


def goal_in_words(percent: float, out_of_reach_percent: float) -> str:
    """Return a share of riders, such as "at least 95 % of riders" or "all riders in reach"."""
    if percent == 100:
        return "all riders in reach" if out_of_reach_percent else "all riders"
    riders = "riders in reach" if out_of_reach_percent >= 0.5 else "riders"
    return f"at least {percent:g} % of {riders}"


def how_often(target: Study, days_met: int, n_days: int) -> str:
    """Return "on 9 days in 10" if there are days enough to say so, and else the days themselves."""
    if n_days >= days_to_say(target):
        return f"on {counted(target.days_in_10, 'day')} in 10"
    if days_met == n_days:
        return f"on all {n_days} days tried" if n_days > 1 else "on the one day tried"
    return f"on {days_met} of the {counted(n_days, 'day')} tried"


def in_the_long_run(target: Study, days_met: int, n_days: int) -> str:
    """Return a sentence on how often the target may be met, going by so many days."""
    low, high = (100 * share for share in range_of_share(days_met, n_days))
    story = f"In the long run that may be {math.floor(low)} to {math.ceil(high)} % of days."
    if n_days >= (needed := days_to_say(target)):
        return story
    if needed == math.inf:
        return f"{story} No number of days can show that it holds on every day."
    wanted = f"{counted(target.days_in_10, 'day')} in 10"
    return f"{story} It takes {math.ceil(needed)} days to say “{wanted}”."


def held_in_words(scenario: Scenario) -> str:
    """Return a sentence on the values that a study keeps although their sliders have moved."""
    if not scenario.study.held:
        return ""
    studied, kept = scenario.with_settings(**dict(scenario.study.held)), []
    old, new = studied.settings, scenario.settings
    if old.max_walk_m != new.max_walk_m:
        kept.append(f"walks of up to {old.max_walk_m:,g} m")
    if old.book_ahead_min != new.book_ahead_min:
        kept.append("its own rule on notice")
    if (old.rider_weight, old.cost_weight) != (new.rider_weight, new.cost_weight):
        kept.append("its own balance of time and cost")
    return f"The study keeps {listed(kept)}, although a slider has since moved." if kept else ""
