"""The file that `drt study` writes. docs/roster.md lists its keys, which stay."""

import math
from typing import Any

from drt_core.editing.placeholders import placeholders
from drt_core.editing.rosters import vans_of
from drt_core.model.scenario import Scenario
from drt_core.studies.roster.roster_study import RosterStudy
from drt_core.studies.roster.trial import RosterTrial

_OF_A_ROSTER = (
    *("van_hours", "cost_per_day", "cost_per_year", "subsidy_per_year", "cost_per_rider"),
    *("carried_percent", "carried_margin_percent", "out_of_reach_percent", "on_time_percent"),
    *("riders_per_van_hour", "days_met"),
)
_OF_AN_OPTION = ("carried_percent", "journey_min", "cost_per_rider")


def study_document(study: RosterStudy, scenario: Scenario) -> dict[str, Any]:
    """Return a study of this scenario as JSON has it. A figure that has no value is null."""

    def roster(trial: RosterTrial) -> dict[str, Any]:
        cars = [van.to_dict() for van in vans_of(scenario, trial.roster)]
        return {"cars": cars} | _figures(trial, _OF_A_ROSTER)

    return roster(study.answer) | {
        "days": len(study.answer.days),
        "currency": scenario.rates.currency,
        "placeholders": placeholders(scenario),
        "made_up": study.sets.described.is_made_up() or scenario.made_up,
        "options": [{"kind": "vans"} | _figures(study.answer, _OF_AN_OPTION)],
        "rosters": [{"name": name} | roster(trial) for name, trial in study.trials.items()],
    }


def _figures(trial: RosterTrial, keys: tuple[str, ...]) -> dict[str, Any]:
    values = {key: getattr(trial, key) for key in keys}
    return {key: round(value, 2) if math.isfinite(value) else None for key, value in values.items()}
