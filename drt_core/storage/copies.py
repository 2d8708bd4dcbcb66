"""Name the copies of a scenario, and tell them apart."""

import re
from collections.abc import Container, Sequence
from typing import NamedTuple

from drt_core.editing.hour_worth import hour_worth
from drt_core.editing.logged_days import day_in_words
from drt_core.limits import MAX_TEXT_LENGTH
from drt_core.model.scenario import Scenario
from drt_core.model.settings import Rates, Settings
from drt_core.presentation.sentences.names import fleet_in_words
from drt_core.presentation.sentences.small_print import WEIGHTS, balance_in_words, setting_in_words
from drt_core.words import counted, listed

_COPY_NUMBERS = re.compile(r"( \(\d{1,3}\))+$")  # not a year
_MOST_SETTINGS = 3


class Contents(NamedTuple):
    """A summary of a scenario, small enough to keep for every scenario in a list."""

    in_words: str
    area_id: str | None
    settings: dict[str, str]  # by title
    digests: dict[str, int]  # by what they are of


def stem(name: str) -> str:
    return _COPY_NUMBERS.sub("", name) or name


def in_order(name: str) -> tuple[str, int, str]:
    """Return a sort key for names, which puts the tenth copy after the ninth."""
    return stem(name).casefold(), len(name), name


def free_name(name: str, taken: Container[str]) -> str:
    base, number = stem(name)[: MAX_TEXT_LENGTH - 8], 1
    while name in taken:
        number += 1
        name = f"{base} ({number})"
    return name


def contents_of(scenario: Scenario) -> Contents:
    settings, area = scenario.settings.replace(fleet_size=len(scenario.fleet())), scenario.area
    parts = [
        counted(sum(party.travellers for party in scenario.demand), "rider"),
        fleet_in_words(scenario),
        f"walks of up to {settings.max_walk_m:,.0f} m",
        *([day_in_words(scenario.logged_day.day)] if scenario.logged_day else []),
        *([area.name] if area and area.name else []),
    ]
    values = {
        str(record.model_fields[key].title): setting_in_words(value)
        for record, given in ((Settings, settings), (Rates, scenario.rates))
        for key, value in given
        if key not in WEIGHTS
    }
    balance = balance_in_words(hour_worth(scenario), scenario.rates.currency)
    values["Time or cost"] = f"“{balance}”"
    things = {
        "riders": scenario.demand,
        "cars": scenario.cars,
        "stops": scenario.stops,
        "hubs": (scenario.all_hubs(), scenario.set_downs),
        "trains": scenario.trains,
        "demand": scenario.forecast,
        "target": scenario.study,
        "lines": scenario.lines,
        "options": scenario.options.replace(suggested=None),
        "map": area and area.id,
        "description": scenario.description,
    }
    digests = {name: hash(each) for name, each in things.items()}
    return Contents(" · ".join(parts), area.id if area else None, values, digests)


def changes(new: Contents, old: Contents) -> tuple[str, str]:
    """Return the names of the lists that differ, and a sentence for each setting that does.

    Either may be empty.
    """
    things = listed(name for name, own in new.digests.items() if own != old.digests[name])
    settings = [
        f"{title}: {own}, not {old.settings[title]}."
        for title, own in new.settings.items()
        if own != old.settings[title]
    ]
    if more := settings[_MOST_SETTINGS:]:
        settings[_MOST_SETTINGS:] = [f"And {counted(len(more), 'more setting')}."]
    return things, " ".join(settings)


def differences(copy: Contents, earlier: Sequence[tuple[str, Contents]]) -> str:
    """Say how a copy differs from its first earlier namesake, or which of them it equals."""
    for name, other in earlier:
        if not any(changes(copy, other)):
            return f"The same as “{name}”."
    name, original = earlier[0]
    things, settings = changes(copy, original)
    in_things = f" in its {things}" if things else ""
    return f"Differs from “{name}”{in_things}. {settings}".strip()
