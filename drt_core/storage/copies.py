"""Name the copies of a scenario, and tell them apart."""

import re
from collections.abc import Container
from typing import NamedTuple

from drt_core.limits import MAX_TEXT_LENGTH
from drt_core.model.scenario import Scenario
from drt_core.model.settings import Rates, Settings
from drt_core.results.names import fleet_in_words
from drt_core.results.notes import setting_in_words
from drt_core.words import counted, listed

_COPY_NUMBERS = re.compile(r"( \(\d{1,3}\))+$")  # not a year


class Contents(NamedTuple):
    """Small enough to keep for every scenario in a list."""

    in_words: str
    area_id: str | None
    settings: dict[str, str]  # by title
    digests: dict[str, int]  # by what they are of


def stem(name: str) -> str:
    return _COPY_NUMBERS.sub("", name) or name


def in_order(name: str) -> tuple[str, int, str]:
    """A key that puts the tenth copy after the ninth."""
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
        counted(sum(party.persons for party in scenario.demand), "rider"),
        fleet_in_words(scenario),
        f"walks of up to {settings.max_walk_m:,.0f} m",
        *([area.name] if area and area.name else []),
    ]
    values = {
        str(record.model_fields[key].title): setting_in_words(value)
        for record, given in ((Settings, settings), (Rates, scenario.rates))
        for key, value in given
    }
    things = {
        "riders": scenario.demand,
        "cars": scenario.cars,
        "stops": scenario.stops,
        "hubs": (scenario.all_hubs(), scenario.set_downs),
        "map": area,
        "description": scenario.description,
    }
    digests = {name: hash(each) for name, each in things.items()}
    return Contents(" · ".join(parts), area.id if area else None, values, digests)


def differences(copy: Contents, original: Contents, original_name: str) -> str:
    changed = [name for name, own in copy.digests.items() if own != original.digests[name]]
    settings = [
        f"{title}: {own}, not {original.settings[title]}"
        for title, own in copy.settings.items()
        if own != original.settings[title]
    ]
    if not (changed or settings):
        return f"The same as “{original_name}”."
    where = f" in its {listed(changed)}" if changed else ""
    more = [f"And {counted(len(settings) - 3, 'more setting')}"] * (len(settings) > 3)
    return ". ".join([f"Differs from “{original_name}”{where}", *settings[:3], *more]) + "."
