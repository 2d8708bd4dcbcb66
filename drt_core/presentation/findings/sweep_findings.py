"""A sweep as a table, and the sentence that answers its question."""

import math
from collections import Counter
from functools import partial
from itertools import pairwise

from drt_core.presentation.findings.frontier_findings import frontier_finding
from drt_core.presentation.findings.sweep_phrases import terms, value_in_words, who_is_served
from drt_core.presentation.findings.trade_offs import (
    CHOICES,
    as_good,
    choice_finding,
    dispatched_finding,
    effect_finding,
    grid_finding,
    line_of,
)
from drt_core.presentation.sentences.booking_wording import BY_LUCK
from drt_core.presentation.sentences.names import unserved_word
from drt_core.presentation.sentences.verdicts import cost_change
from drt_core.routing.reasons.out_of_reach import because, out_of_reach
from drt_core.studies import frontier
from drt_core.studies.sweep import Sweep
from drt_core.words import counted, listed, plural, vehicle_noun

_MOST_OF_THE_GAIN = 0.9
_FEW_CHANGES = 6


def walk_changes_m(sweep: Sweep) -> list[int]:
    """Return the walks at which the plan gets better.

    Each better plan becomes possible at its longest walk, which may lie between two steps.
    """

    def needed_m(walk_m: float) -> float:
        journeys = sweep.result((walk_m,)).ridden
        return max((j.walk_m for j in journeys if j.walk_m > j.own_kerb_m), default=0)

    return [
        math.ceil(min(max(needed_m(walk_m), before_m), walk_m))
        for (before_m, before), (walk_m, cell) in pairwise(line_of(sweep, "max_walk_m"))
        if cell.score.beats(before.score)
    ]


def walk_finding(sweep: Sweep) -> str:
    line = line_of(sweep, "max_walk_m")
    (first_m, first), (last_m, last) = line[0], line[-1]
    if not last.score.beats(first.score):
        return f"Walks of up to {last_m:,.0f} m gain nothing over {first_m:,.0f} m here."
    if first.score.unserved_persons > last.score.unserved_persons:
        doors = "" if sweep.scenario.settings.door_stops else "Riders must use listed stops here. "
        return doors + choice_finding(sweep, "max_walk_m")
    steps_m = [f"{m:,}" for m in walk_changes_m(sweep)]
    changes = f"The plan changes at {listed(steps_m)}\N{NO-BREAK SPACE}m."
    if len(steps_m) > _FEW_CHANGES:
        changes = f"The plan changes {len(steps_m)} times on the way."
    gain = first.score.objective_min - last.score.objective_min
    if gain <= 0:
        return f"Longer walks put more cars to use, but save no minutes. {changes}"
    goal = first.score.objective_min - _MOST_OF_THE_GAIN * gain
    enough_m, enough = next((m, cell) for m, cell in line if cell.score.objective_min <= goal)
    saved = first.score.objective_min - enough.score.objective_min
    settings = sweep.scenario.settings
    unit = "minutes" if settings.walk_weight == settings.rider_weight == 1 else "weighted minutes"
    effect = f"Walks of up to {enough_m:,.0f} m save {saved:,.1f} {unit}"
    beyond = f"allowing {last_m:,.0f} m saves only {gain - saved:,.1f} more"
    if settings.cost_weight:  # the objective is then neither minutes nor money
        old, new = first.figures, enough.figures
        effect = (
            f"With walks of up to {enough_m:,.0f} m a trip takes {new['min_per_rider']:.1f} min, "
            f"against {old['min_per_rider']:.1f}, and {cost_change(sweep.scenario, old, new)}"
        )
        beyond = "longer ones gain little more"
    if enough_m == last_m:
        beyond = "longer ones may do more"
    elif gain - saved < 0.05:
        beyond = "longer ones gain nothing"
    return f"{effect}; {beyond}. {changes}"


def fleet_finding(sweep: Sweep) -> str:
    most, _ = line_of(sweep, "fleet_size")[-1]
    result = sweep.result((most,))
    problem, causes = result.problem, out_of_reach(result.problem, result.left_behind)
    beyond = sum(party.persons for party in problem.parties if party.id in causes)
    if not beyond:
        return _fleet_finding(sweep, 0)
    why = because(Counter(causes.values()))
    apart = f"{counted(beyond, 'rider is', 'riders are')} out of reach of any fleet, {why}."
    return f"{_fleet_finding(sweep, beyond)} {apart}"


def _fleet_finding(sweep: Sweep, beyond: int) -> str:
    scenario, line = sweep.scenario, line_of(sweep, "fleet_size")
    word, (most, last) = vehicle_noun(scenario.cars), line[-1]
    fleet = partial(value_in_words, scenario, "fleet_size")
    everyone = "everyone in reach" if beyond else "everyone"
    enough = [(size, cell) for size, cell in line if cell.score.unserved_persons <= beyond]
    if not enough:
        behind = counted(last.score.unserved_persons - beyond, "rider")
        fate = unserved_word(scenario)
        return f"No fleet of up to {fleet(most)} serves {everyone}: {behind} {fate}."
    size, cell = enough[0]
    finding = f"The smallest fleet found that serves {everyone} has {fleet(size)}"
    if not cell.figures["served_persons"]:
        return f"{finding}."
    finding += f", at {terms(scenario, cell, cars=False)}."
    if size == most:
        return finding
    if last.score.unserved_persons > cell.score.unserved_persons:  # a dispatched day's bad luck
        return f"{finding} With {fleet(most)} it serves {who_is_served(last)}."
    if as_good(cell, last):
        if scenario.settings.cost_weight and any(car.shifts for car in scenario.cars):
            return f"{finding} More {plural(word)} gain riders less than their shifts cost."
        return f"{finding} More {plural(word)} gain next to nothing."
    used = counted(int(last.figures["cars_used"]), word)
    return f"{finding} With {used} it is {terms(scenario, last, cars=False)}."


def finding(sweep: Sweep) -> str:
    """Return what a sweep found, in the words that suit its axes."""
    if any(cell.plan.offers for cell in sweep.cells.values()):
        return f"{_finding(sweep, is_dispatched=True)} {BY_LUCK}"
    return _finding(sweep, is_dispatched=False)


def _finding(sweep: Sweep, is_dispatched: bool) -> str:
    match list(sweep.axes):
        case [key] if is_dispatched and key not in ("fleet_size", *frontier.AXES):
            return dispatched_finding(sweep, key)
        case ["max_walk_m"]:
            return walk_finding(sweep)
        case ["fleet_size"]:
            return fleet_finding(sweep)
        case [key] if key in frontier.AXES:
            return frontier_finding(sweep)
        case [key]:
            return (choice_finding if key in CHOICES else effect_finding)(sweep, key)
    return grid_finding(sweep)
