"""What a sweep of choices offers in exchange for what, and what a sweep of assumptions changes.

No value is called the best. A looser choice always gives a better plan, at a price that the plan
does not see, and a kinder assumption is not for the planner to pick.
"""

from drt_core.presentation.findings.sweep_phrases import (
    changes_in_words,
    outcome,
    terms,
    value_in_words,
    who_is_served,
)
from drt_core.presentation.sentences.names import unserved_word
from drt_core.studies.sweep import Sweep, SweepCell, Values, own_value
from drt_core.words import agreeing, counted, sentence_case

# A higher value of these allows more plans. The scarcest resources stand first.
CHOICES = (
    *("fleet_size", "seats", "max_route_km", "max_route_min"),
    *("max_detour_min", "max_wait_min", "max_walk_m"),
)
_AS_WELL = 1.01  # of the objective

_Line = list[tuple[float, SweepCell]]


def as_good(cell: SweepCell, other: SweepCell) -> bool:
    """Return whether a cell serves more than the other, or as many within 1 % of its objective."""
    if cell.score.shortfall != other.score.shortfall:
        return cell.score.shortfall < other.score.shortfall
    return cell.score.objective_min <= other.score.objective_min * _AS_WELL


def _cells(sweep: Sweep) -> dict[Values, SweepCell]:
    """Return the finished cells, with scores in which a refused no-show is not left behind."""
    return {
        values: cell._replace(score=cell.score._replace(unserved_persons=behind))
        for values, cell in sweep.cells.items()
        for behind in [int(cell.figures["unserved_persons"])]
    }


def line_of(sweep: Sweep, key: str, **fixed: float) -> _Line:
    """Return the finished cells along one axis, from its lowest value."""
    cells = ((sweep.changes(values), cell) for values, cell in _cells(sweep).items())
    line = [(changes[key], cell) for changes, cell in cells if changes.items() >= fixed.items()]
    return sorted(line, key=lambda step: step[0])


def _first_to_serve_most(line: _Line) -> int:
    return min(range(len(line)), key=lambda step: line[step][1].score.unserved_persons)


def choice_finding(sweep: Sweep, key: str) -> str:
    """Return how much of a choice it takes to serve the most, and what more of it gains."""
    scenario, line = sweep.scenario, line_of(sweep, key)
    words = [value_in_words(scenario, key, value) for value, _ in line]
    step, best = _first_to_serve_most(line), min((c for _, c in line), key=lambda c: c.score)
    ample = next(n for n, (_, cell) in enumerate(line) if as_good(cell, best))
    least = line[step][1]
    if not least.figures["served_persons"]:
        return "Nobody is served with any of these values."
    if ample == 0:
        return (
            f"Even with {words[0]}, the plan does as well as with {words[-1]}: "
            f"{outcome(scenario, least)}."
        )
    story = []
    if step:
        behind = counted(line[step - 1][1].score.unserved_persons, "rider is", "riders are")
        story.append(f"With {words[step - 1]}, {behind} {unserved_word(scenario)}.")
    story.append(
        f"With {words[step]}, the plan serves {who_is_served(least)}: {terms(scenario, least)}."
    )
    if ample > step:
        story.append(f"With {words[ample]}: {terms(scenario, line[ample][1])}.")
    if ample < len(line) - 1:
        story.append(f"Going on to {words[-1]} gains next to nothing.")
    return " ".join(story)


def effect_finding(sweep: Sweep, key: str) -> str:
    """Return the outcome at the scenario's own value of an assumption, and at both ends."""
    scenario, cells = sweep.scenario, dict(line_of(sweep, key))
    own = own_value(scenario, key)
    ends = [min(cells), max(cells)]
    values = dict.fromkeys([own, *ends] if own in cells else ends)
    effects = {value: _effect(sweep, key, cell) for value, cell in cells.items()}
    if len(cells) > 1 and len(same := set(effects.values())) == 1:
        low, high = (value_in_words(scenario, key, value) for value in (min(cells), max(cells)))
        return f"Nothing changes between {low} and {high}: {same.pop()}."
    sentences = []
    for value in values:
        as_now = ", as now" if value == own else ""
        sentences.append(f"With {value_in_words(scenario, key, value)}{as_now}: {effects[value]}.")
    return " ".join(sentences)


def dispatched_finding(sweep: Sweep, key: str) -> str:
    """Return what happened at the own value and at both ends, and between if more were served.

    It names no threshold, since on one dispatched day a looser value can do worse.
    """
    line = line_of(sweep, key)
    story, (value, best) = effect_finding(sweep, key), line[_first_to_serve_most(line)]
    told = (line[0][0], line[-1][0], own_value(sweep.scenario, key))
    if all(best.score.unserved_persons < c.score.unserved_persons for v, c in line if v in told):
        words = value_in_words(sweep.scenario, key, value)
        story += f" In between, with {words}, the plan serves {who_is_served(best)}."
    return story


def _effect(sweep: Sweep, key: str, cell: SweepCell) -> str:
    story = outcome(sweep.scenario, cell)
    figure = "on_foot_persons" if key == "walk_to_hub_m" else "walkers"
    if key.startswith("walk_") and cell.figures["served_persons"]:
        story += f"; {counted(int(cell.figures[figure]), 'rider walks', 'riders walk')}"
    return story


def grid_finding(sweep: Sweep) -> str:
    """Return what a sweep of several settings found."""
    choices = [key for key in CHOICES if key in sweep.axes]
    if len(sweep.axes) == len(choices) == 2:
        return _exchange(sweep, *choices)
    if len(sweep.axes) == 2 and choices:
        return _need_under(sweep, choices[0], next(k for k in sweep.axes if k not in choices))
    corners = dict.fromkeys((min(sweep.cells), max(sweep.cells)))
    return " ".join(
        f"With {changes_in_words(sweep.scenario, sweep.changes(values))}: "
        f"{outcome(sweep.scenario, sweep.cells[values])}."
        for values in corners
    )


def _need_under(sweep: Sweep, choice: str, assumption: str) -> str:
    """Return how much of a choice it takes at each end of an assumption."""
    scenario, assumed = sweep.scenario, [value for value, _ in line_of(sweep, assumption)]
    parts = []
    for value in dict.fromkeys((assumed[0], assumed[-1])):
        line = line_of(sweep, choice, **{assumption: value})
        need, cell = line[_first_to_serve_most(line)]
        parts.append(
            f"With {value_in_words(scenario, assumption, value)}, the plan serves "
            f"{who_is_served(cell)} with {value_in_words(scenario, choice, need)}: "
            f"{terms(scenario, cell, cars=choice != 'fleet_size')}."
        )
    return " ".join(parts)


def _exchange(sweep: Sweep, resource: str, lever: str) -> str:
    """Return how much of a resource, such as cars, a looser lever, such as walks, can replace."""
    scenario = sweep.scenario
    levers = dict.fromkeys(value for value, _ in line_of(sweep, lever))
    fewest_left = min(cell.score.unserved_persons for cell in _cells(sweep).values())
    full = [
        (pull, amount, cell)
        for pull in levers
        for amount, cell in line_of(sweep, resource, **{lever: pull})
        if cell.score.unserved_persons == fewest_left
    ]
    if not full[0][2].figures["served_persons"]:
        return "Nobody is served with any of these values."

    def words(pull: float, amount: float) -> str:
        have = value_in_words(scenario, resource, amount)
        if (lever, pull) == ("max_walk_m", 0) and scenario.settings.door_stops:
            return f"{have} door to door"
        link = "with" if resource == "fleet_size" else "and"
        return f"{have} {link} {value_in_words(scenario, lever, pull)}"

    def told(cell: SweepCell) -> str:
        return terms(scenario, cell, cars=resource != "fleet_size")

    strict = [each for each in full if each[0] == full[0][0]]
    # An amount that does no better than a smaller one is no yardstick.
    strict = [e for n, e in enumerate(strict) if not any(as_good(o[2], e[2]) for o in strict[:n])]
    swaps = [
        (new, old) for old in strict for new in full if new[1] < old[1] and as_good(new[2], old[2])
    ]
    if swaps:
        own = len(scenario.fleet()) if resource == "fleet_size" else own_value(scenario, resource)
        new, old = min(swaps, key=lambda pair: (pair[0][1], pair[1][1] != own, -pair[1][1]))
        verb = agreeing(new[1], "does", "do") if resource == "fleet_size" else "do"
        return (
            f"{sentence_case(words(*new[:2]))} {verb} as well as {words(*old[:2])}: "
            f"{told(new[2])}, against {told(old[2])}."
        )
    old, least = strict[0], min(full, key=lambda each: each[1])
    story = f"It takes {words(*old[:2])} to serve {who_is_served(old[2])}: {told(old[2])}."
    best = min((cell for *_, cell in full), key=lambda cell: cell.score)
    ample = min((each for each in full if as_good(each[2], best)), key=lambda each: each[1])
    others = [] if least is old else [least]
    if ample is not old and ample is not least:
        others.append(ample)
    more = [f"Or {words(*each[:2])}: {told(each[2])}." for each in others]
    return " ".join([story, *(more or ["Allowing more of either gains next to nothing."])])
