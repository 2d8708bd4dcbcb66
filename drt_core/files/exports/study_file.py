"""The file that `drt study` writes. docs/roster.md lists its keys, which stay."""

import math
from typing import Any

from drt_core.editing.placeholders import placeholders
from drt_core.editing.rosters import vans_of
from drt_core.model.scenario import Scenario
from drt_core.studies.options.compared import Comparison
from drt_core.studies.roster.roster_study import RosterStudy
from drt_core.studies.roster.trial import RosterTrial

_OF_A_ROSTER = (
    *("van_hours", "cost_per_day", "cost_per_year", "subsidy_per_year", "cost_per_rider"),
    *("carried_percent", "carried_margin_percent", "out_of_reach_percent", "on_time_percent"),
    *("riders_per_van_hour", "days_met"),
)
_OF_AN_OPTION = (
    *("carried_percent", "journey_min", "cost_per_rider", "cost_per_year", "subsidy_per_year"),
    *("co2_kg_per_rider", "vehicles"),
)


def study_document(
    study: RosterStudy, scenario: Scenario, comparison: Comparison | None
) -> dict[str, Any]:
    """Return a study of this scenario as JSON has it. A figure that has no value is null."""

    def roster(trial: RosterTrial) -> dict[str, Any]:
        cars = [van.to_dict() for van in vans_of(scenario, trial.roster)]
        return {"cars": cars} | _figures(trial, _OF_A_ROSTER)

    return roster(study.answer) | {
        "days": len(study.answer.days),
        "currency": scenario.rates.currency,
        "placeholders": placeholders(scenario),
        "made_up": study.sets.described.is_made_up() or scenario.made_up,
        **(_of_options(comparison) if comparison else {}),
        "rosters": [{"name": name} | roster(trial) for name, trial in study.trials.items()],
    }


def _of_options(found: Comparison) -> dict[str, Any]:
    options = [
        {"kind": kind}
        | _figures(option, _OF_AN_OPTION)
        | {f"{part}_min": _number(value) for part, value in option.minutes._asdict().items()}
        | {
            "by_demand": [
                {"riders_per_day": _number(scale * found.riders_per_day)} | _figures(at, at._fields)
                for scale, at in sorted(found.by_demand.get(kind, {}).items())
            ]
        }
        for kind, option in found.options.items()
    ]
    return {
        "options": options,
        "best_option": found.best,
        "lines": [line.to_dict() for line in found.scenario.lines],
    }


def _figures(source: object, keys: tuple[str, ...]) -> dict[str, Any]:
    return {key: _number(getattr(source, key)) for key in keys}


def _number(value: float) -> float | None:
    return round(value, 2) if math.isfinite(value) else None
