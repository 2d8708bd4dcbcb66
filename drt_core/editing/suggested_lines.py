"""Tell the planner's suggested lines from the user's own, and keep either in a scenario."""

import hashlib
from collections.abc import Sequence
from typing import NamedTuple

from drt_core.editing.edits import with_options
from drt_core.model.bus_line import BusLine
from drt_core.model.option_terms import Suggested
from drt_core.model.scenario import Scenario


class Suggestion(NamedTuple):
    lines: tuple[BusLine, ...] = ()
    with_fewer: tuple[tuple[int, float], ...] = ()  # buses, each with the percent it would carry


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:32]


def _of_lines(lines: Sequence[BusLine]) -> str:
    return _digest("".join(line.model_dump_json() for line in lines))


def has_own_lines(scenario: Scenario) -> bool:
    """Return whether the user has drawn, changed or removed the lines, which then stay."""
    suggested = scenario.options.suggested
    return suggested.lines != _of_lines(scenario.lines) if suggested else bool(scenario.lines)


def wants_a_suggestion(scenario: Scenario, question: str) -> bool:
    """Return whether the scenario has neither lines of its own nor the answer to this question."""
    suggested = scenario.options.suggested
    return not (has_own_lines(scenario) or (suggested and suggested.question == _digest(question)))


def with_suggestion(scenario: Scenario, suggestion: Suggestion, question: str) -> Scenario:
    lines, with_fewer = suggestion
    mark = Suggested(question=_digest(question), lines=_of_lines(lines), with_fewer=with_fewer)
    return with_options(scenario.replace(lines=lines), suggested=mark)


def without_lines(scenario: Scenario) -> Scenario:
    """Return the scenario with no line, and open to a suggestion."""
    return with_options(scenario.replace(lines=()), suggested=None)
