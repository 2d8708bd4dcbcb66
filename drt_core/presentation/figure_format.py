"""Write figures with their units, and choose those that are worth showing."""

import math
from typing import get_args

from drt_core.figures.definitions import DEFINITIONS, YEARLY, Figures, Topic
from drt_core.model.scenario import Scenario
from drt_core.model.travel import LONG_HUB_WALK_MIN
from drt_core.words import money


def as_shown(key: str, value: float) -> float:
    """Return a figure rounded as it is shown.

    Take differences of these, so that they add up for whoever checks them.
    """
    definition = DEFINITIONS[key]
    if key == YEARLY:  # one day says nothing about a year's last digits
        return float(f"{value:.3g}")
    return round(value, 0 if definition.unit == "$" and abs(value) >= 100 else definition.decimals)


def show(key: str, value: float, currency: str = "", sign: str = "") -> str:
    """Return a figure with its unit, or a dash if it has no value. `sign="+"` marks a change."""
    definition = DEFINITIONS[key]
    if math.isnan(value):
        return "–"
    number = f"{value:{sign}z,.{definition.decimals}f}".replace("-", "−")
    if sign and not number.strip("+0."):
        return "the same"
    if definition.unit == "$":
        whole = not definition.decimals or (sign and value % 1 == 0)
        return money(as_shown(key, value), currency, sign, False if whole else None)
    return f"{number} {definition.unit}".strip()


def heading(key: str, currency: str) -> str:
    """Return a figure's label with its unit, for a column or an axis of bare numbers."""
    label, unit = DEFINITIONS[key].label, DEFINITIONS[key].unit.replace("$", currency)
    says_it = unit == "min" and "minutes" in label.lower()
    return (
        label if says_it or unit in ("", *label.replace("-", " ").split()) else f"{label} ({unit})"
    )


# In the order of reading.
ON_PAGES = [
    key
    for topic in get_args(Topic)
    for key, definition in DEFINITIONS.items()
    if definition.topic == topic and definition.shown != "in exports"
]


def worth_showing(scenario: Scenario, *plans: Figures) -> list[str]:
    """Return the keys of the figures that say something about these plans."""

    def says_something(key: str) -> bool:
        match DEFINITIONS[key].shown:
            case "with vans":
                return bool(scenario.vans())
            case "with private cars":
                return bool(scenario.private_cars())
            case "if any":
                return any(figures[key] for figures in plans)
        return True

    return list(filter(says_something, ON_PAGES))


def long_hub_walk(figures: Figures) -> str:
    """Return the walk at the hub with its unit; empty if it is too short to name."""
    walk_min = figures.get("hub_walk_min", 0)
    return show("hub_walk_min", walk_min) if walk_min >= LONG_HUB_WALK_MIN else ""


def with_hub_walk(key: str, figures: Figures, shown: str) -> str:
    """Return `shown`, with a long walk at the hub added to the minutes per rider: "10.9 + 8.4 min".

    Without it, a far set-down point would seem to shorten every trip.
    """
    if key == "min_per_rider" and (walk := long_hub_walk(figures)):
        return f"{shown.removesuffix(' min')} + {walk}"
    return shown
