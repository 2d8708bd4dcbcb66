"""A comparison's table, for people and for a spreadsheet."""

import math

import pandas as pd

from drt_core.presentation.findings.option_findings import (
    NAMES,
    amount_in_words,
    carried_in_words,
    left_out_story,
    verdict,
)
from drt_core.presentation.sentences.budget_wording import yearly
from drt_core.studies.options.compared import Comparison
from drt_core.studies.options.option_figures import OptionFigures


def options_table(found: Comparison) -> pd.DataFrame:
    """Return a row in words for each option, by its kind. Minutes are those of an average rider."""
    rows, scenario = {}, found.scenario
    for kind, own in found.options.items():
        walk, ride, wait = _whole_minutes(own)
        row = {
            "Option": NAMES[kind],
            "Carried": carried_in_words(own.carried_percent),
            "Door to train": f"{walk + ride + wait} min" if own.riders else "–",
            "Walk + ride + wait": f"{walk} + {ride} + {wait}" if own.riders else "–",
            "A year": yearly(scenario, own.cost_per_year),
            "A rider": amount_in_words(found, own.cost_per_rider),
            "Subsidy": yearly(scenario, own.subsidy_per_year)
            if own.subsidy_per_year > 0
            else "Covered",
            "CO₂ a rider": f"{own.co2_kg_per_rider:.1f} kg" if own.riders else "–",
        }
        rows[kind] = row
    return pd.DataFrame.from_dict(rows, "index")


def _whole_minutes(option: OptionFigures) -> list[int]:
    """Return the parts of a journey, rounded so that they add up to the rounded whole."""
    if not option.riders:
        return [0, 0, 0]
    parts = list(map(math.floor, exact := option.minutes))
    for n in sorted(range(3), key=lambda n: parts[n] - exact[n])[: round(sum(exact)) - sum(parts)]:
        parts[n] += 1
    return parts


def table_note(found: Comparison) -> str:
    """Return what a reader needs to know to read the table."""
    taxi, rates = found.options["taxi"], found.scenario.rates
    note = "Minutes and amounts a rider are averages of those carried."
    if taxi.riders:  # which drives each way twice
        note += f" Driving oneself emits {taxi.co2_kg_per_rider / 2:.1f} kg a rider."
    return note + ("" if rates.fare else " No fare is set, so the subsidy is the whole cost.")


def options_sheet(found: Comparison) -> pd.DataFrame:
    """Return the comparison in numbers, for a spreadsheet."""
    currency, has_verdict = found.scenario.rates.currency, bool(verdict(found))
    return pd.DataFrame(
        {
            "Option": NAMES[kind],
            "Best": "yes" if has_verdict and kind == found.best else "",
            "Carried (%)": own.carried_percent,
            "Door to train (min)": own.journey_min,
            **{f"{part.capitalize()} (min)": m for part, m in own.minutes._asdict().items()},
            f"Cost a year ({currency})": own.cost_per_year,
            f"With taxis for the rest ({currency})": found.cost_for_all(kind),
            f"Cost a rider ({currency})": own.cost_per_rider,
            f"Subsidy a year ({currency})": own.subsidy_per_year,
            "CO₂ a rider (kg)": own.co2_kg_per_rider,
            "Left out": left_out_story(own),
        }
        for kind, own in found.options.items()
    ).round(2)
