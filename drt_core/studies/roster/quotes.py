"""Whether a scenario still asks what its study answered."""

import hashlib

from drt_core.editing.rosters import as_studied, has_only_vans
from drt_core.model.scenario import Scenario
from drt_core.model.study import Quote
from drt_core.studies.days.questions import question_of


def roster_question(scenario: Scenario) -> str:
    """Return a digest of all that a roster study rests on, whichever of its rosters is picked."""
    studied = as_studied(scenario)
    study = studied.study.replace(pick=None, confirmed=None)
    spread = scenario.observed_traffic and scenario.observed_traffic.spread
    return f"{question_of(studied.replace(study=study))} {spread}"


def quote_question(scenario: Scenario) -> str:
    text = f"{roster_question(scenario)} {scenario.study.pick}"
    return hashlib.sha256(text.encode()).hexdigest()[:32]


def current_quote(scenario: Scenario) -> Quote | None:
    """Return the yearly figure that the scenario keeps, unless an edit has outdated it."""
    quote = scenario.study.quote
    is_current = quote and has_only_vans(scenario) and quote.question == quote_question(scenario)
    return quote if is_current else None
